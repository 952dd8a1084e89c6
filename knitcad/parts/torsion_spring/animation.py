"""The coil as it winds: it gains turns and closes in, by the formulas that it is checked with."""

import math

import numpy as np

from knitcad.calculation.animation import Animation, Strand
from knitcad.elements.springs.animation import Dial, frames_of, spring_animation
from knitcad.elements.springs.duty import Duty
from knitcad.mechanics import Array, torsion
from knitcad.model.coil import Coil, Leg
from knitcad.parts.torsion_spring.rating import Rating, Winding

_POSE_SPACING, _MOST_POSES = math.radians(30), 9
_POINTS, _FEWEST_A_TURN, _MOST_A_TURN = 1200, 20, 48
_ON_A_BEND, _ON_A_STRAIGHT = 6, 4  # points
_NEARER = -0.62 - 0.2j  # where a millimetre along the axis goes in the picture
_CAPTION = "Seen from one end, at a slant, with the far leg held. The stress is that in the coils, all alike."


def _leg_points(leg: Leg) -> Array:
    """From the helix outwards."""
    bend = leg.bend(np.linspace(0, leg.sweep, _ON_A_BEND + 1)[1:])[0] if leg.sweep else np.empty((0, 3))
    return np.concatenate([bend, np.linspace(leg.knee[0], leg.tip, _ON_A_STRAIGHT + 1)[1:]])


def _free_wire(coil: Coil) -> tuple[Array, slice]:
    """Points of its middle from tip to tip, and which of them are the helix."""
    a_turn = min(max(_POINTS / coil.coils, _FEWEST_A_TURN), _MOST_A_TURN)
    helix = coil.helix(np.linspace(0, coil.sweep, math.ceil(a_turn * coil.coils) + 1))[0]
    first, last = map(_leg_points, coil.legs) if coil.legs else (helix[:0], helix[:0])
    return np.concatenate([first[::-1], helix, last]), slice(len(first), len(first) + len(helix))


def animation(duty: Duty, rating: Rating, winding: Winding, coil: Coil, limit: float) -> Animation:
    """`limit` is the torque at the stress limit."""
    stiffness = float(rating.stiffness(winding))
    frames = frames_of(duty, stiffness)
    pose_torques = frames.pose_torques(_POSE_SPACING, _MOST_POSES)
    torques, (wire, helix) = pose_torques[:, None], _free_wire(coil)
    across, numbers = wire[:, 0] + 1j * wire[:, 1], np.arange(len(wire))

    # The coils share their wind-up evenly, and what is left of the whole is the flex of the two legs.
    in_coils = np.interp(numbers, (helix.start, helix.stop - 1), (0, 1))
    in_legs = np.interp(numbers, (-1, helix.start, helix.stop - 1, len(wire)), (0, 0.5, 0.5, 1))
    body_angles = rating.body_angle(winding, torques)
    wound = body_angles * in_coils + (torques / stiffness - body_angles) * in_legs
    angles = np.unwrap(np.angle(across)) + coil.hand * wound
    angles = angles - angles[-1, -1] + math.pi  # at the peak the near tip points away from the coils behind it
    radii = np.abs(across) - (coil.mean - coil.wire - rating.bore(winding, torques)) / 2
    heights = wire[:, 2] + (rating.loaded_length(winding, torques) - winding.body_length) * in_coils
    stresses = np.full((len(torques), len(wire) - 1), np.nan)
    stresses[:, helix.start : helix.stop - 1] = torsion.wire_stress(np.abs(torques), coil.wire, coil.mean)

    strand = Strand(
        radii, angles, _NEARER * heights, stresses, coil.wire, frames.poses(pose_torques), is_coloured=False
    )
    dial = Dial(strand.centres[-1, -1], radii.max() + coil.wire, coil.hand, peak=math.pi)
    return spring_animation(frames, dial.stage(frames, strand), limit, _CAPTION)
