"""A track's paths, for which a mounting is then designed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from knitcad.mechanics.cam_path import Segment
from knitcad.mechanics.knitting import Knitting
from knitcad.parts.cam_track.channel import Channel
from knitcad.parts.cam_track.joints import SlideSpan
from knitcad.parts.cam_track.keys import KNIT


@dataclass(frozen=True)
class Track:
    """x runs along the bed, on a cylinder at its surface. z = 0 is the middle of the top butt at rest."""

    channel: Channel
    paths: Mapping[str, list[Segment]]  # one feeder's, for each letter of the pattern
    pattern: tuple[str, ...]  # for each track from the top, a letter for every feeder
    radius: float  # 0 on a flat bed
    travel: float  # of the stitch cam, either way
    slide: SlideSpan | None
    knitting: Knitting | None
    max_angle: float
    speed: float | None  # m/s
    known: frozenset[str]  # the keys that the design gives, and does not mark as assumed

    @property
    def segments(self) -> list[Segment]:
        return self.paths[KNIT]

    @property
    def feeders(self) -> int:
        return len(self.pattern[0])

    @property
    def pitch(self) -> float:
        return self.segments[-1].end.real

    @property
    def levels(self) -> tuple[float, float]:
        """The lowest and the highest of the path."""
        heights = [0.0, *(segment.end.imag for segment in self.segments)]
        return min(heights), max(heights)

    def edges(self, mouth: float, back: float) -> tuple[float, float]:
        """Of the cams below and above the channel, in whole tenths."""
        lowest, highest = self.levels
        beyond = self.channel.half_width + mouth + back
        return math.floor(10 * (lowest - beyond) + 1e-6) / 10, math.ceil(10 * (highest + beyond) - 1e-6) / 10

    def turn(self, feeder: float) -> float:
        return math.tau * feeder / self.feeders
