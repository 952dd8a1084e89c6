"""One feeder's needle path: the heights, laws and lengths that the file leaves out."""

import math
from dataclasses import dataclass

import numpy as np

from knitcad.design.params import Inputs
from knitcad.mechanics import Array
from knitcad.mechanics.cam_laws import GREATEST_STEEPNESS, Law, motion_law
from knitcad.parts.cam.sizing import shortest_length, steepest
from knitcad.parts.cam_track.keys import SEGMENT

_FROM_REST = "modified_sine"  # the gentlest slope among the laws that start at zero acceleration
_LEAST_DWELL = 0.5
_ROUNDING = 0.05  # mm by which typed lengths may miss the feeder's pitch


@dataclass(frozen=True)
class Segment:
    """From `start` to `end`, as length along the cylinder + i·height. A dwell has no law."""

    start: complex
    end: complex
    law: Law | None

    @property
    def length(self) -> float:
        return (self.end - self.start).real

    @property
    def rise(self) -> float:
        return (self.end - self.start).imag

    def derivative(self, shares: Array, order: int) -> Array:
        return self.rise / self.length**order * self.law(shares, order) if self.law else np.zeros_like(shares)


def listed(inputs: Inputs) -> tuple[Inputs, ...]:
    params = {param.key: param for param in SEGMENT}
    return inputs["segments"] or tuple(Inputs(params, {"motion": m}) for m in ("dwell", "rise", "fall", "dwell"))


def _rises(inputs: Inputs) -> list[float]:
    ways = [{"rise": 1, "dwell": 0, "fall": -1}[row["motion"]] for row in listed(inputs)]
    heights = [row["height"] or inputs["stroke"] for row in listed(inputs)]
    known = sum(way * height for way, height in zip(ways, heights, strict=True) if height)
    open_ways = sum(way for way, height in zip(ways, heights, strict=True) if not height)
    closing = max(-known / open_ways, 0.05) if open_ways else 0.0
    return [way * (height or closing) for way, height in zip(ways, heights, strict=True)]


def _law(row: Inputs, default: str, steepness: float = GREATEST_STEEPNESS) -> Law | None:
    name = row["law"] or ("shockless" if "steepness" in row else default)
    return None if row["motion"] == "dwell" else motion_law(name, row["steepness"] or steepness)


def _typed_length(row: Inputs, diameter: float) -> float | None:
    return row["length"] or (row["angle"] and math.radians(row["angle"]) * diameter / 2)


def least_lengths(
    inputs: Inputs, diameter: float, max_angle: float, reach: float, default: str = _FROM_REST
) -> list[float]:
    """As given, or else the shortest that pass. `reach` is from the path to the metal."""
    return [
        _typed_length(row, diameter)
        or (shortest_length(law, abs(rise), max_angle, reach, 0.05) if (law := _law(row, default)) else _LEAST_DWELL)
        for row, rise in zip(listed(inputs), _rises(inputs), strict=True)
    ]


def _laid_out(
    inputs: Inputs, diameter: float, pitch: float, max_angle: float, reach: float, default: str
) -> list[Segment]:
    rows, rises = listed(inputs), _rises(inputs)
    lengths = np.array(least_lengths(inputs, diameter, max_angle, reach, default))
    free = np.array([_typed_length(row, diameter) is None for row in rows])
    moving, spare = np.array(rises) != 0, pitch - lengths.sum()
    if spare > 0 and (free & moving).any():
        # Longer flanks are gentler, so they take the room first: up to twice their length if dwells take the rest.
        flanks = lengths[free & moving].sum()
        lengths[free & moving] *= 1 + (min(0.8 * spare, flanks) if (free & ~moving).any() else spare) / flanks
    if spare > 0 and (resting := free & ~moving).any():
        lengths[resting] += (pitch - lengths.sum()) / resting.sum()
    if abs(pitch - lengths.sum()) < _ROUNDING:
        lengths *= pitch / lengths.sum()
    segments, start = [], 0j
    for row, length, rise in zip(rows, lengths.tolist(), rises, strict=True):
        steepness = steepest(length, abs(rise), max_angle, reach) if rise else GREATEST_STEEPNESS
        segments.append(Segment(start, start + complex(length, rise), _law(row, default, steepness)))
        start = segments[-1].end
    if pitch - start.real >= _ROUNDING:
        segments.append(Segment(start, complex(pitch, start.imag), None))
    return segments


def jumps(segments: list[Segment], order: int) -> list[float]:
    """The step in a derivative of the path where each segment begins."""
    ends = [segment.derivative(np.array([0.0, 1.0]), order) for segment in segments]
    return [round(abs(float(ends[k][0] - ends[k - 1][1])), 12) for k in range(len(segments))]


def lay_out(inputs: Inputs, diameter: float, pitch: float, max_angle: float, reach: float) -> list[Segment]:
    """The shock-free law is the default only where it joins smoothly all round: never beside a dwell."""
    segments = _laid_out(inputs, diameter, pitch, max_angle, reach, "shockless")
    if max(jumps(segments, 2)) < 1e-9:
        return segments
    return _laid_out(inputs, diameter, pitch, max_angle, reach, _FROM_REST)
