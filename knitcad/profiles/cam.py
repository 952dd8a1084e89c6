"""Cam flanks: the edge of what a butt sweeps along its path."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.polynomial import Polynomial

from knitcad.mechanics import Array, Num
from knitcad.mechanics.butts import Butt
from knitcad.mechanics.cam_laws import SmoothLaw, StraightLaw
from knitcad.mechanics.cam_path import Segment
from knitcad.profiles.curves import Arc, Curve, Line, Spline

_SAMPLES = 129
_SHORTEST = 1e-6  # mm: a shorter stretch is a point
_EXACT = 1e-11  # mm
_MOST_STEPS = 60  # of a search; one takes about five


def touching(segment: Segment, butt: Butt, side: int, shares: Num) -> Array:
    """Where the butt touches the cam above it (`side` 1) or below it (−1), at these shares of a segment."""
    # The level ends of a flank belong to the corner that works along it.
    slope = segment.derivative(shares, 1)
    corner = complex(-np.sign(segment.rise) * butt.corner.real, butt.corner.imag)
    return segment.at(shares) + side * (corner + butt.corner_radius * (1j - slope) / np.hypot(1, slope))


def _share_at(curve: Callable[[Num], Num], x: Num, first: float = 0.0, last: float = 1.0) -> Array:
    """Where a curve that runs to the right passes x: between two of its samples, and then by false position."""
    shares = np.linspace(first, last, _SAMPLES)
    places = np.real(curve(shares))
    x = np.clip(x, places[0], places[-1])
    after = np.clip(np.searchsorted(places, x), 1, _SAMPLES - 1)
    low, high, short, beyond = shares[after - 1], shares[after], x - places[after - 1], places[after] - x
    for _ in range(_MOST_STEPS):
        share = low + (high - low) * short / np.maximum(short + beyond, _EXACT**2)
        miss = np.real(curve(share)) - x
        if np.all(np.abs(miss) < _EXACT):
            break
        low, short = np.where(miss < 0, (share, -miss), (low, short))
        high, beyond = np.where(miss < 0, (high, beyond), (share, miss))
    return np.asarray(share)


def _exact_half(law: SmoothLaw, start: complex, end: complex) -> Spline:
    """The first half of a polynomial law as a Bézier curve, with no approximation."""
    power = law.half[0].polynomial(Polynomial([0, 0.5])).coef
    n = len(power) - 1
    heights = np.array([sum(math.comb(k, j) / math.comb(n, j) * power[j] for j in range(k + 1)) for k in range(n + 1)])
    return Spline.bezier(start + (end - start).real * np.linspace(0, 0.5, n + 1) + 1j * (end - start).imag * heights)


@dataclass(frozen=True)
class _Stretch:
    """What the butt touches between two shares of a segment, within one formula of its law."""

    segment: Segment
    butt: Butt
    side: int
    first: float
    last: float

    def at(self, shares: Num) -> Array:
        return touching(self.segment, self.butt, self.side, shares)

    @cached_property
    def samples(self) -> Array:
        return self.at(np.linspace(self.first, self.last, _SAMPLES))

    @property
    def start(self) -> complex:
        return complex(self.samples[0])

    @property
    def end(self) -> complex:
        return complex(self.samples[-1])

    def share_at(self, x: float) -> float:
        if x <= self.start.real + _SHORTEST:
            return self.first
        if x >= self.end.real - _SHORTEST:
            return self.last
        return float(_share_at(self.at, x, self.first, self.last))

    def between(self, left: float, right: float) -> "_Stretch":
        return replace(self, first=self.share_at(left), last=self.share_at(right))

    def curve(self) -> Curve:
        law = self.segment.law
        if isinstance(law, StraightLaw):
            return self._line_or_arc(law, self.start, self.end)
        is_whole_half = (self.first, self.last) in ((0, 0.5), (0.5, 1))
        if isinstance(law, SmoothLaw) and law.is_polynomial and is_whole_half and not self.butt.corner_radius:
            ends = complex(self.at(0.0)), complex(self.at(1.0))
            half = _exact_half(law, *ends)
            return half if self.first == 0 else half.reversed().moved(-1, sum(ends))
        return Spline.through(self.at, self.first, self.last)

    def _line_or_arc(self, law: StraightLaw, start: complex, end: complex) -> Line | Arc:
        middle, (_, line_start, line_end, _) = (self.first + self.last) / 2, law.breaks
        if line_start < middle < line_end:
            return Line(start, end)
        way, reach = math.copysign(1, self.segment.rise), self.side * self.butt.corner_radius
        if middle <= line_start:
            return Arc.between(complex(self.at(0.0)) + 1j * (way * law.start_radius - reach), start, end)
        return Arc.between(complex(self.at(1.0)) - 1j * (way * law.end_radius + reach), start, end)


def _stretches(segment: Segment, butt: Butt, side: int) -> Iterator[_Stretch]:
    for first, last in pairwise(segment.law.breaks if segment.law else ()):
        if (last - first) * segment.length > _SHORTEST:
            yield _Stretch(segment, butt, side, first, last)


@dataclass(frozen=True)
class _Run:
    """Stretches that join without turning back, by flats where they are apart. It is level beyond its ends."""

    stretches: list[_Stretch]
    left: float
    right: float

    def _stretch_at(self, x: float) -> _Stretch:
        return next((stretch for stretch in self.stretches if x <= stretch.end.real), self.stretches[-1])

    def height(self, x: float) -> float:
        stretch = self._stretch_at(x)
        return float(stretch.at(stretch.share_at(x)).imag)

    def slope(self, x: float) -> float:
        stretch = self._stretch_at(x)
        return float(stretch.segment.derivative(stretch.share_at(x), 1))

    def heights(self, x: Array) -> Array:
        """The same, roughly, for many x."""
        points = np.concatenate([stretch.samples for stretch in self.stretches])
        return np.interp(x, points.real, points.imag)


def _runs(stretches: list[_Stretch]) -> list[_Run]:
    groups = [stretches[:1]]
    for before, stretch in pairwise(stretches):
        step = stretch.start - before.end
        if step.real > -_SHORTEST and abs(step.imag) < _SHORTEST:
            groups[-1].append(stretch)
        else:
            groups.append([stretch])
    runs = [_Run(group, group[0].start.real, group[-1].end.real) for group in groups]
    runs[0] = replace(runs[0], left=-math.inf)
    runs[-1] = replace(runs[-1], right=math.inf)
    return runs


def _crossing(before: _Run, after: _Run, side: int) -> float:
    """The x at which the later run takes over, as the one that reaches further into the metal."""
    low, high = sorted((max(before.left, after.left), min(before.right, after.right)))
    for _ in range(3):
        x = np.linspace(low, high, _SAMPLES)
        lead = side * (after.heights(x) - before.heights(x))
        step = int(np.clip(np.count_nonzero(lead < 0), 2, _SAMPLES - 2))
        low, high = float(x[step - 2]), float(x[step + 1])
    # The rough heights leave the crossing a little off. The secant method puts it right on the true curves.
    points = [(x, after.height(x) - before.height(x)) for x in (low, high)]
    for _ in range(8):
        (x0, miss0), (x1, miss1) = points[-2:]
        if abs(miss1) < 1e-10 or miss0 == miss1:
            break
        x2 = x1 - miss1 * (x1 - x0) / (miss1 - miss0)
        points.append((x2, after.height(x2) - before.height(x2)))
    return min(points, key=lambda point: abs(point[1]))[0]


def _uncovered(runs: list[_Run], side: int) -> list[_Run]:
    """The runs, each cut back to where it crosses its neighbours. One that they cover is dropped."""
    kept: list[_Run] = []
    for run in runs:
        crossing = run.left
        while kept:
            crossing = _crossing(kept[-1], run, side)
            if crossing > kept[-1].left + _SHORTEST:
                kept[-1] = replace(kept[-1], right=crossing)
                break
            kept.pop()
        kept.append(replace(run, left=crossing))
    return kept


def _joined(stretches: list[_Stretch], start: complex, end: complex) -> list[Curve]:
    """Their curves, with flats between them and out to both ends."""
    curves: list[Curve] = []
    reached = start
    for curve in (stretch.curve() for stretch in stretches):
        if curve.start.real - reached.real > _SHORTEST:
            curves.append(Line(reached, curve.start))
        curves.append(curve)
        reached = curve.end
    return [*curves, Line(reached, end)] if end.real - reached.real > _SHORTEST else curves


def swept(segments: Sequence[Segment], butt: Butt, side: int, closed: bool = False) -> list[Curve]:
    """The flank above a path (`side` 1) or below it (−1), from left to right over the path's length.

    A hollow gains a flat, and a nose is trimmed where its sides cross. A `closed` path repeats, and any other is level
    before and after. No radius of the path may be less than that of the butt's corners.
    """
    left, right = segments[0].start.real, segments[-1].end.real
    shifts = (left - right, 0, right - left) if closed else (0,)
    repeated = [segment.moved(shift) for shift in shifts for segment in segments]
    near = [s for s in repeated if s.end.real > left - butt.thickness and s.start.real < right + butt.thickness]
    stretches = [stretch for segment in near for stretch in _stretches(segment, butt, side)]
    if not stretches:
        level = segments[0].start.imag + side * butt.height / 2
        return [Line(complex(left, level), complex(right, level))]
    runs = [run for run in _uncovered(_runs(stretches), side) if run.right > left and run.left < right]
    cuts = [s.between(max(run.left, left), min(run.right, right)) for run in runs for s in run.stretches]
    kept = [stretch for stretch in cuts if (stretch.end - stretch.start).real > _SHORTEST]
    return _joined(kept, complex(left, runs[0].height(left)), complex(right, runs[-1].height(right)))


def pointed_noses(segments: Sequence[Segment], butt: Butt, side: int) -> list[tuple[float, float]]:
    """The x of each corner that `swept` leaves in a flank, and the slope of the steeper of its two sides."""
    stretches = [stretch for segment in segments for stretch in _stretches(segment, butt, side)]
    runs = _uncovered(_runs(stretches), side) if stretches else []
    return [
        (after.left, max(abs(before.slope(after.left)), abs(after.slope(after.left))))
        for before, after in pairwise(runs)
    ]


def cut(curves: Sequence[Curve], left: float, right: float) -> list[Curve]:
    """The part of a flank between two x."""
    parts = []
    for curve in curves:
        if curve.end.real > left + _SHORTEST and curve.start.real < right - _SHORTEST:
            first = 0.0 if curve.start.real > left - _SHORTEST else float(_share_at(curve.at, left))
            last = 1.0 if curve.end.real < right + _SHORTEST else float(_share_at(curve.at, right))
            parts.append(curve.part(first, last))
    return parts


def flank_heights(curves: Sequence[Curve], x: Num) -> Array:
    """The height of a flank at each x. It is level beyond its ends."""
    x = np.asarray(x, dtype=float)
    found = np.full(x.shape, curves[0].start.imag)
    for curve in curves:
        found[x >= curve.end.real] = curve.end.imag
        if (is_on_it := (x > curve.start.real) & (x < curve.end.real)).any():
            found[is_on_it] = np.imag(curve.at(_share_at(curve.at, x[is_on_it])))
    return found
