"""The strip as it winds, in the shapes and with the stresses that the rod gives."""

import math
from typing import NamedTuple

import numpy as np

from knitcad.calculation.animation import Animation, Shape, Strand, ring
from knitcad.elements.springs.animation import Dial, frames_of, spring_animation
from knitcad.elements.springs.duty import Duty
from knitcad.mechanics import Array
from knitcad.mechanics.hooks import INNER, OUTER, Hook
from knitcad.mechanics.rod.equilibrium import NoEquilibrium
from knitcad.parts.spiral_spring.proof import Bending, bending
from knitcad.parts.spiral_spring.spring import SpiralSpring

_POSE_SPACING, _MOST_POSES = math.radians(30), 13  # each pose costs a solution of the rod
_STRETCHES_A_TURN = 36  # at least
_ON_A_BEND = 4  # stretches
_CAPTION = (
    "Seen as if the arbor stood still. Shape and stress are the rod model's, with the coils' contact: "
    "{count} shapes are solved, and those between are interpolated."
)


class _Pose(NamedTuple):
    radii: Array
    angles: Array
    stresses: Array


def _hook_points(hook: Hook) -> Array:
    """From the working strip to the tip of the tab."""
    return np.append(hook.on_bend(np.linspace(0, 1, _ON_A_BEND + 1)[1:]), hook.on_tab(hook.tab))


def _pose(spring: SpiralSpring, bent: Bending, stretches: int) -> _Pose:
    """Equal stretches of the sweep, each with the stress of the rod's element that it lies in, and then the hooks."""
    angles = np.linspace(0, bent.shape.sweep, stretches + 1)
    elements = ((np.arange(stretches) + 0.5) / stretches * len(bent.stresses)).astype(int)
    radii, stresses = bent.shape.radii(angles)[0], bent.stresses[elements]
    if not spring.hooks:
        return _Pose(radii, angles, stresses)
    inner, outer = _hook_points(spring.hooks[INNER])[::-1], _hook_points(spring.hooks[OUTER])
    at_inner, at_outer = (np.full(_ON_A_BEND, stress) for stress in bent.hook_stresses)
    return _Pose(
        np.concatenate([np.abs(inner), radii, np.abs(outer)]),
        np.concatenate([np.angle(inner), angles, angles[-1] + np.angle(outer)]),
        np.concatenate([[np.nan], at_inner, stresses, at_outer, [np.nan]]),
    )


def _solved(spring: SpiralSpring, torques: Array) -> dict[float, Bending]:
    """The proof has solved the peak. Any other that does not settle is left to its neighbours."""
    found = {}
    for torque in torques.tolist():
        try:
            found[torque] = bending(spring.strip, spring.made_of.steel.modulus, spring.hooks, spring.rate, torque)
        except NoEquilibrium:
            continue
    return found


def animation(spring: SpiralSpring, duty: Duty, limit: float) -> Animation:
    """`limit` is the torque at the stress limit."""
    frames, strip = frames_of(duty, spring.rate), spring.strip
    solved = _solved(spring, frames.pose_torques(_POSE_SPACING, _MOST_POSES))
    peak = solved[max(solved)]
    elements, sweep = len(peak.stresses), peak.shape.sweep
    stretches = elements * math.ceil(_STRETCHES_A_TURN * sweep / math.tau / elements)
    poses = [_pose(spring, bent, stretches) for bent in solved.values()]
    radii, angles, stresses = (np.array(rows) for rows in zip(*poses, strict=True))

    # The outer end is on +X at the peak, as the dial is.
    centres = np.zeros(radii.shape, complex)
    strand = Strand(radii, angles - sweep, centres, stresses, strip.thickness, frames.poses(np.array(list(solved))))
    drum = max(radii.max(), strip.outer / 2) + strip.thickness
    seats = [Shape(ring(drum), "metal"), Shape(ring(strip.outer / 2), "hollow"), Shape(ring(strip.arbor / 2), "metal")]
    stage = Dial(0j, drum, way=1, peak=0.0).stage(frames, strand, seats)
    return spring_animation(frames, stage, limit, _CAPTION.format(count=len(solved)))
