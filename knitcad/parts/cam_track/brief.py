"""All that is settled before a path is laid out: the bed, the channel, the needle and the stitch."""

import math
from dataclasses import dataclass, replace

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.cams.motion import limits_of
from knitcad.mechanics.cam_flanks import UNDERCUT_SHARE, Limits
from knitcad.mechanics.cam_laws import LEAST_STEEPNESS, motion_law
from knitcad.parts.cam_track.channel import OVERTRAVEL, Channel, settle_channel
from knitcad.parts.cam_track.cycle import Cycle
from knitcad.parts.cam_track.keys import is_flat, is_grooved
from knitcad.parts.cam_track.needle import Stitch, settle_stitch, settle_travel


@dataclass(frozen=True)
class Brief:
    diameter: float  # 0 on a flat bed
    speed: float | None
    channel: Channel
    limits: Limits
    stitch: Stitch | None
    travel: float  # of the stitch cam, either way
    cycle: Cycle | None  # where the path is chosen from the needle

    @property
    def overrun(self) -> float:
        """By which a stitch cam can be set past the short end of its range. On a cylinder a screw stops it there."""
        return OVERTRAVEL if self.travel and not self.diameter else 0.0

    @property
    def pause(self) -> float:
        """The dwell that each end of a sliding stitch cam takes."""
        return self.channel.flare(self.travel).length + self.channel.accuracy.joint

    @property
    def pause_at_crest(self) -> float:
        """The one before it, in which the raising cam also ends."""
        return self.pause + self.channel.lead_out


def _bridged(channel: Channel, limits: Limits, stroke: float) -> float:
    """The most of a nose's height that a flat butt can lose, by bridging the tip of the sharpest shock-free one."""
    law = motion_law("shockless", LEAST_STEEPNESS)
    bend = law.acceleration_factor * (math.tan(math.radians(limits.max_angle)) / LEAST_STEEPNESS) ** 2 / stroke
    nose_radius = max(1 / bend - limits.reach, 1 / (2 * bend))
    return channel.butt.corner.real**2 / (2 * nose_radius)


def _with_round_noses(limits: Limits, channel: Channel, max_jump: float) -> Limits:
    """For a path whose noses are so round that the two sides of each cross at no steeper slope than `max_jump`."""
    radius = limits.reach + channel.butt.corner.real / math.sin(math.atan(max_jump))
    return replace(limits, reach=max(limits.reach, UNDERCUT_SHARE * radius))


def settle_brief(sheet: Worksheet) -> Brief:
    inputs = sheet.inputs
    sheet.settle("bed")
    sheet.settle("construction", "groove" if is_grooved(inputs) else "plates", "default")
    if is_flat(inputs):
        diameter, speed = 0.0, sheet.settle("carriage_speed")
    else:
        diameter, speed = sheet.from_drive("cylinder_diameter"), sheet.from_drive("cylinder_speed")
    channel, stitch = settle_channel(sheet, diameter), settle_stitch(sheet)
    limits = limits_of(inputs, channel.butt, channel.clearance, speed)
    margin = channel.slack + (_bridged(channel, limits, stitch.knitting.clearing_height) if stitch else 0.0)
    travel = settle_travel(sheet, stitch, margin + (OVERTRAVEL if is_flat(inputs) else 0.0))
    cycle = Cycle.of(inputs, stitch, margin) if stitch and "segments" not in inputs else None
    limits = _with_round_noses(limits, channel, inputs["max_speed_jump"])
    return Brief(diameter, speed, channel, limits, stitch, travel, cycle)
