"""Where round the cylinder one cam ends and the next begins: in dwells, so that every nose is whole."""

from collections.abc import Sequence
from dataclasses import dataclass

from knitcad.mechanics.cam_path import Segment

_USUAL_SLIDE = 18.0  # mm of stitch cam that leave its slide room for screws and dowels


def repeated(segments: Sequence[Segment]) -> list[Segment]:
    """The path from two feeders back to two ahead."""
    pitch = segments[-1].end.real
    return [segment.moved(k * pitch) for k in range(-2, 3) for segment in segments]


@dataclass(frozen=True)
class Level:
    """Dwells that follow each other."""

    left: float
    right: float
    is_at_rest: bool

    @property
    def length(self) -> float:
        return self.right - self.left


def _levels(segments: Sequence[Segment]) -> list[Level]:
    levels: list[Level] = []
    for dwell in (segment for segment in repeated(segments) if segment.law is None):
        joins = bool(levels) and abs(levels[-1].right - dwell.start.real) < 1e-6
        left = levels.pop().left if joins else dwell.start.real
        levels.append(Level(left, dwell.end.real, abs(dwell.start.imag) < 1e-6))
    return levels


def fixed_joint(segments: Sequence[Segment], room: float) -> tuple[float, bool]:
    """The x of the joint between two feeders, and whether the path is level for `room` about it.

    It is in a dwell at rest, as near the path's start as may be; else at the start.
    """
    at_rest = (level for level in _levels(segments) if level.is_at_rest and level.length >= room - 1e-9)
    places = [min(max(0.0, level.left + room / 2), level.right - room / 2) for level in at_rest]
    return (min(places, key=abs), True) if places else (0.0, False)


@dataclass(frozen=True)
class SlideSpan:
    """The stitch cam reaches from `entry` to `exit`, and the fixed cams from there to the next entry."""

    entry: float
    exit: float
    segments: tuple[int, ...]  # those that move with it
    room: float  # the level length that is left to it, at the end that has less


def slide_span(segments: Sequence[Segment], flare: float, joint: float, lead_out: float) -> SlideSpan | None:
    """It takes the flanks from the last dwell before the lowest point to the next one at rest, if there are such.

    The cam before it keeps `lead_out` of the first dwell.
    """
    lowest, levels = min((segment.end for segment in segments), key=lambda end: end.imag), _levels(segments)
    before = [level for level in levels if level.right < lowest.real - 1e-6]
    after = [level for level in levels if level.is_at_rest and level.left > lowest.real + 1e-6]
    if not before or not after:
        return None
    left, right, pitch = before[-1].right, after[0].left, segments[-1].end.real
    room = min(before[-1].length - lead_out, after[0].length)
    if after[0].right - left > pitch - 1e-6:
        room /= 2  # one dwell serves both ends
    entry = left - flare - joint / 2
    widening = min(max(_USUAL_SLIDE - (right - entry), 0), max(room - flare - joint, 0) / 2)
    starts = ((segment.start.real - left + 1e-6) % pitch for segment in segments)
    moving = tuple(k for k, start in enumerate(starts) if start < right - left)
    return SlideSpan(entry, right + joint / 2 + widening, moving, room)
