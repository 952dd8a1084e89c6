"""The path of a butt's centre, as segments that follow each other from left to right."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from knitcad.mechanics import Array, Num
from knitcad.mechanics.cam_laws import Law

_INSIDE = 1e-9  # of a segment's length: a sample this far from a break lies on its own side of it


@dataclass(frozen=True)
class Segment:
    """From `start` to `end`, as length along the travel + i·height. A dwell has no law."""

    start: complex
    end: complex
    law: Law | None

    @property
    def length(self) -> float:
        return (self.end - self.start).real

    @property
    def rise(self) -> float:
        return (self.end - self.start).imag

    def derivative(self, shares: Num, order: int) -> Array:
        """Of the height above `start`, by the length, at these shares of the length."""
        if self.law is None:
            return np.zeros_like(shares, dtype=float)
        return self.rise / self.length**order * self.law(shares, order)

    def at(self, shares: Num) -> Array:
        return self.start + self.length * shares + 1j * self.derivative(shares, 0)

    def shares(self, count: int) -> Array:
        """`count` samples of each formula of the law, so that a step between two is seen from both sides."""
        spans = [(a, b) for a, b in pairwise(self.law.breaks if self.law else (0, 1)) if b - a > 2 * _INSIDE]
        return np.concatenate([np.linspace(a + _INSIDE, b - _INSIDE, count) for a, b in spans])

    def moved(self, shift: complex) -> "Segment":
        return Segment(self.start + shift, self.end + shift, self.law)

    def reversed(self) -> "Segment":
        """Mirrored in the Y axis, and so met from its other end."""
        return Segment(-self.end.conjugate(), -self.start.conjugate(), self.law and self.law.reversed())


def jumps(segments: Sequence[Segment], order: int, closed: bool = True) -> list[float]:
    """The step in a derivative where each segment begins. A path that is not `closed` starts from a dwell."""
    starts = [float(segment.derivative(0.0, order)) for segment in segments]
    ends = [float(segment.derivative(1.0, order)) for segment in segments]
    before = [ends[-1] if closed else 0.0, *ends[:-1]]
    return [round(abs(start - end), 12) for start, end in zip(starts, before, strict=True)]


def heights(segments: Sequence[Segment], x: Num) -> Array:
    """The path's height at each x. It is level before its start and after its end."""
    x = np.asarray(x, dtype=float)
    found = np.full(x.shape, segments[0].start.imag)
    for segment in segments:
        shares = (x - segment.start.real) / segment.length
        found[shares >= 1] = segment.end.imag
        if (is_on_it := (shares > 0) & (shares < 1)).any():
            found[is_on_it] = segment.start.imag + segment.derivative(shares[is_on_it], 0)
    return found
