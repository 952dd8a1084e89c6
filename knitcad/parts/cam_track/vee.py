"""The path of a carriage whose stitch cams slide: straight flanks, and the same from either end.

Each stitch cam moves along its inner flank, so the channel beside the raising cam is the same at every setting.
Elsewhere the race is open, and a butt runs level until the next flank meets it.
"""

import cmath
import math
from dataclasses import dataclass

from knitcad.mechanics.cam_flanks import UNDERCUT_SHARE, Limits, Straight
from knitcad.mechanics.cam_laws import StraightLaw
from knitcad.mechanics.cam_path import Segment
from knitcad.parts.cam_track.channel import Channel
from knitcad.parts.cam_track.cycle import Cycle

HOLE_INSET = 7.0  # from a stitch cam's edges to its holes
HOLE_SPACING = 9.0
GUARD_BACK = 10.0
GUARD_LAND = 0.6  # the height of the flats that cut off its lower points, which would chip
GUARD_HOLES = 24.0  # the length of the guard's top edge, which leaves room for a screw and two dowels
RELIEF = 0.5  # by which the lower cam is hollowed deeper than the range needs, for a stitch cam at its stop
_USUAL_ANGLE = 45.0
_ARCS_SHARE = 0.9  # of a flank's height, at most: some of it must be straight
_CREST_RADIUS = 0.15  # of the stroke
_NOSE_FLAT = 1.0  # in butt thicknesses
_OVERLAP = 3.0  # by which a stitch cam's flanks reach past the highest butt that meets them
_LEAST_DEPTH = 0.2


@dataclass(frozen=True)
class Vee:
    """Points are from the carriage's left end, at the height of a butt at rest."""

    channel: Channel
    angle: float
    crest: float
    knock_over: float
    travel: float
    nose_radius: float
    crest_radius: float

    @classmethod
    def of(cls, cycle: Cycle, channel: Channel, travel: float, limits: Limits) -> "Vee":
        given: Straight = cycle.flank.straight
        angle = given.angle or min(_USUAL_ANGLE, limits.max_angle)
        travel = min(travel, max(cycle.knock_over - _LEAST_DEPTH, 0))
        per_height = _ARCS_SHARE / (1 - math.cos(math.radians(angle)))
        shallowest, least = cycle.knock_over - travel, limits.reach / UNDERCUT_SHARE
        nose = min(given.start_radius or math.inf, shallowest * per_height / 2)
        usual = max(_CREST_RADIUS * (cycle.crest + cycle.knock_over), least)
        crest = min(given.end_radius or usual, cycle.crest * per_height)
        return cls(channel, angle, cycle.crest, cycle.knock_over, travel, nose, crest)

    @property
    def way(self) -> complex:
        """Up the left stitch cam's inner flank."""
        return cmath.rect(1, math.radians(self.angle))

    @property
    def slope(self) -> float:
        return self.way.imag / self.way.real

    def shift(self, setting: float) -> complex:
        """Of the left stitch cam, when it is set so much higher."""
        return self.way * setting / self.way.imag

    def flank(self, height: float, end_radius: float) -> StraightLaw:
        """A rise from the nose."""
        return StraightLaw(height, self.angle, self.nose_radius, end_radius)

    @property
    def nose(self) -> tuple[complex, complex]:
        """The ends of the dwell under the left stitch cam."""
        outer = self.flank(self.knock_over, self.nose_radius).length
        for_hollow = self.channel.funnel.length + (2 * self.travel + _OVERLAP) / self.slope + _OVERLAP
        start = max(for_hollow, (self._highest_met + self.travel) / self.slope + _OVERLAP) + outer
        return complex(start, -self.knock_over), complex(
            start + _NOSE_FLAT * self.channel.butt.thickness, -self.knock_over
        )

    def inner_flank(self, height: float) -> complex:
        """The point at this height on the left stitch cam's inner flank, carried on as far as need be."""
        corner = self.nose[1] + self.nose_radius * math.tan(math.radians(self.angle) / 2)
        on_it = corner + complex(self.channel.swept.offset(self.slope))
        return on_it + self.shift(height - on_it.imag)

    def outer_flank(self, height: float) -> complex:
        return complex(sum(self.nose).real - self.inner_flank(height).real, height)

    @property
    def holes(self) -> tuple[complex, complex, complex]:
        """Of the left stitch cam: a dowel, its screw and a dowel, along the slot."""
        height = self.channel.half_width - self.knock_over + HOLE_INSET / self.way.real
        first = self.inner_flank(height) - HOLE_INSET / self.way.imag
        return first, first + HOLE_SPACING * self.way, first + 2 * HOLE_SPACING * self.way

    @property
    def ceiling(self) -> float:
        return self.crest + self.channel.half_width

    @property
    def guard_gap(self) -> float:
        """Along the ceiling, from a stitch cam's inner flank to the guard."""
        return self.channel.accuracy.joint / self.way.imag + GUARD_LAND / self.slope

    @property
    def _highest_met(self) -> float:
        """On a stitch cam's outer flank: at its deepest, it still brings down a butt at clearing height."""
        return self.ceiling + self.travel

    @property
    def stitch_top(self) -> float:
        return math.ceil(max(self.ceiling + self.travel + _OVERLAP, self.holes[2].imag + HOLE_INSET))

    @property
    def stitch_shoulder(self) -> float:
        """The height at which its outer flank ends."""
        return max(self._highest_met, self.holes[0].imag)

    @property
    def middle(self) -> float:
        """So far that the stitch cams clear each other at their highest, and the guard has room between them."""
        for_stitch = self.inner_flank(self.stitch_top + self.travel).real + _OVERLAP / 2
        for_guard = self.inner_flank(self.ceiling + GUARD_BACK).real + GUARD_HOLES / 2
        return float(math.ceil(max(for_stitch, for_guard, self.nose[1].real + self.rise(0).length + _OVERLAP)))

    def rise(self, setting: float) -> StraightLaw:
        return self.flank(self.crest + self.knock_over - setting, self.crest_radius)

    def path(self, setting: float = 0.0) -> list[Segment]:
        start, end = (point + self.shift(setting) for point in self.nose)
        down, up = self.flank(-start.imag, self.nose_radius), self.rise(setting)
        rest, top = complex(start.real - down.length), complex(end.real + up.length, self.crest)
        half = [Segment(0j, rest, None), Segment(rest, start, down), Segment(start, end, None), Segment(end, top, up)]
        back = [segment.reversed().moved(2 * self.middle) for segment in reversed(half)]
        return [*half, Segment(top, back[0].start, None), *back]
