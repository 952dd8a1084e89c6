"""Lines, arcs and splines, each running from t = 0 to t = 1."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from knitcad.errors import GeometryError
from knitcad.mechanics import Array, Num

if TYPE_CHECKING:  # calc uses lines and arcs, and must not wait for scipy
    from scipy.interpolate import BSpline

FIT_TOLERANCE = 1e-5
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def cross(a: Num, b: Num) -> Num:
    return (np.conj(a) * b).imag


def xy(points: Num) -> Array:
    """Complex points as rows of x, y."""
    return np.stack([np.real(points), np.imag(points)], axis=-1)


def b_spline(knots: Array, poles: Array) -> BSpline:
    from scipy.interpolate import BSpline

    return BSpline(knots, poles, len(knots) - len(poles) - 1)


def fitted(curve: Callable[[Array], Array], tolerance: float = FIT_TOLERANCE) -> BSpline:
    """A spline within `tolerance` of a smooth function of 0 ≤ t ≤ 1, with more knots where it needs them."""
    from scipy.interpolate import make_interp_spline

    t = np.linspace(0, 1, 7)
    while len(t) < 2000:
        spline = make_interp_spline(t, curve(t), k=5)
        middles = (t[:-1] + t[1:]) / 2
        errors = np.abs(spline(middles) - curve(middles)).reshape(len(middles), -1).max(axis=1)
        if not (coarse := ~(errors <= tolerance / 2)).any():
            return spline
        t = np.union1d(t, middles[np.convolve(coarse, [1, 1, 1], "same") > 0])
    raise GeometryError("a curve is too sharp to follow with a spline")


@dataclass(frozen=True)
class Line:
    start: complex
    end: complex

    def at(self, t: Num) -> Num:
        return self.start + t * (self.end - self.start)

    def heading(self, t: Num) -> Num:
        return (self.end - self.start) / abs(self.end - self.start) + 0 * t

    def part(self, first: float, last: float) -> Line:
        return Line(self.at(first), self.at(last))

    def reversed(self) -> Line:
        return Line(self.end, self.start)

    def moved(self, turn: complex, shift: complex = 0) -> Line:
        return Line(self.start * turn + shift, self.end * turn + shift)

    def mirrored(self) -> Line:
        return Line(self.start.conjugate(), self.end.conjugate())

    def steps(self, tolerance: float) -> Array:
        return np.array([0.0, 1.0])

    @property
    def swept_area(self) -> float:
        return float(cross(self.start, self.end)) / 2


@dataclass(frozen=True)
class Arc:
    centre: complex
    radius: float
    angle: float
    sweep: float  # positive is counterclockwise

    @classmethod
    def between(cls, centre: complex, start: complex, end: complex, way: int = 0) -> Arc:
        """From `start` to `end`: the short way, or counterclockwise (1) or clockwise (−1)."""
        sweep = cmath.phase((end - centre) / (start - centre))
        if way * sweep < 0:
            sweep += way * math.tau
        return cls(centre, abs(start - centre), cmath.phase(start - centre), sweep)

    @property
    def start(self) -> complex:
        return self.centre + cmath.rect(self.radius, self.angle)

    @property
    def end(self) -> complex:
        return self.centre + cmath.rect(self.radius, self.angle + self.sweep)

    def at(self, t: Num) -> Num:
        return self.centre + self.radius * np.exp(1j * (self.angle + t * self.sweep))

    def heading(self, t: Num) -> Num:
        return 1j * math.copysign(1, self.sweep) * np.exp(1j * (self.angle + t * self.sweep))

    def part(self, first: float, last: float) -> Arc:
        return Arc(self.centre, self.radius, self.angle + first * self.sweep, (last - first) * self.sweep)

    def reversed(self) -> Arc:
        return self.part(1, 0)

    def moved(self, turn: complex, shift: complex = 0) -> Arc:
        return Arc(self.centre * turn + shift, self.radius * abs(turn), self.angle + cmath.phase(turn), self.sweep)

    def mirrored(self) -> Arc:
        return Arc(self.centre.conjugate(), self.radius, -self.angle, -self.sweep)

    def steps(self, tolerance: float) -> Array:
        step = min(math.sqrt(8 * tolerance / self.radius), 0.3)
        return np.linspace(0, 1, math.ceil(abs(self.sweep) / step) + 1)

    @property
    def swept_area(self) -> float:
        return (float(cross(self.centre, self.end - self.start)) + self.radius**2 * self.sweep) / 2


@dataclass(frozen=True, eq=False)
class Spline:
    """A B-spline with complex poles, turned and shifted. Copies share `memo`, so a gear pays for one tooth only."""

    base: BSpline
    turn: complex = 1
    shift: complex = 0
    memo: dict[Any, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def bezier(cls, poles: Array) -> Spline:
        return cls(b_spline(np.repeat([0.0, 1.0], len(poles)), poles.astype(complex)))

    @classmethod
    def through(
        cls, curve: Callable[[Array], Array], first: float = 0.0, last: float = 1.0, tolerance: float = FIT_TOLERANCE
    ) -> Spline:
        return cls(fitted(lambda t: curve(first + t * (last - first)).astype(complex), tolerance))

    def remembered(self, key: Any, compute: Callable[[], Any]) -> Any:
        if key not in self.memo:
            self.memo[key] = compute()
        return self.memo[key]

    @property
    def poles(self) -> Array:
        return self.base.c * self.turn + self.shift

    @cached_property
    def start(self) -> complex:
        return complex(self.poles[0])

    @cached_property
    def end(self) -> complex:
        return complex(self.poles[-1])

    def at(self, t: Num) -> Num:
        return self.base(t) * self.turn + self.shift

    def heading(self, t: Num) -> Num:
        velocity = self.base(t, 1) * self.turn
        return velocity / np.abs(velocity)

    def curvature(self, t: Num) -> Num:
        """Positive where the curve turns left."""
        velocity = self.base(t, 1)
        return cross(velocity, self.base(t, 2)) / np.abs(velocity) ** 3 / abs(self.turn)

    def part(self, first: float, last: float) -> Spline:
        return self if (first, last) == (0, 1) else Spline.through(self.at, first, last)

    def reversed(self) -> Spline:
        return self._derived("reversed", 1 - self.base.t[::-1], self.base.c[::-1]).moved(self.turn, self.shift)

    def mirrored(self) -> Spline:
        twin = self._derived("mirrored", self.base.t, self.base.c.conj())
        return twin.moved(self.turn.conjugate(), self.shift.conjugate())

    def _derived(self, key: str, knots: Array, poles: Array) -> Spline:
        return self.remembered(key, lambda: Spline(b_spline(knots, poles)))

    def moved(self, turn: complex, shift: complex = 0) -> Spline:
        return replace(self, turn=self.turn * turn, shift=self.shift * turn + shift)

    def pinned(self, pole: int, point: complex) -> Spline:
        """With its first (0) or last (−1) pole moved to a point close by."""
        poles = self.poles
        poles[pole] = point
        return Spline(b_spline(self.base.t, poles))

    def steps(self, tolerance: float) -> Array:
        def spaced() -> Array:
            t = np.union1d(np.linspace(0, 1, 200), self.base.t)
            density = np.sqrt(np.abs(self.base(t, 2)) / (8 * tolerance)) + 4
            count = np.concatenate([[0], np.cumsum(np.maximum(density[1:], density[:-1]) * np.diff(t))])
            return np.interp(np.linspace(0, count[-1], math.ceil(count[-1]) + 1), count, t)

        return self.remembered(("steps", tolerance), spaced)

    @property
    def swept_area(self) -> float:
        def of_base() -> float:
            knots = np.unique(self.base.t)
            half = np.diff(knots)[:, None] / 2
            t = knots[:-1, None] + half * (_NODES + 1)
            return float((cross(self.base(t), self.base(t, 1)) * half * _WEIGHTS).sum()) / 2

        shifted = (self.shift.conjugate() * (self.end - self.start)).imag / 2
        return abs(self.turn) ** 2 * self.remembered("area", of_base) + shifted


Curve = Line | Arc | Spline


def velocity(curve: Curve, t: float) -> complex:
    step = 1e-6
    return complex(curve.at(t + step) - curve.at(t - step)) / (2 * step)


def crossing(a: Curve, b: Curve) -> tuple[float, float] | None:
    """The t of each where the end of `a` crosses the start of `b`, by Newton's method. Both may run on a little."""
    s, t = 1.0, 0.0
    for _ in range(40):
        gap = complex(b.at(t) - a.at(s))
        if abs(gap) < 1e-10:
            return s, t
        along_a, along_b = velocity(a, s), velocity(b, t)
        if not (turn := float(cross(along_a, along_b))):
            return None
        s, t = s + float(cross(gap, along_b)) / turn, t + float(cross(gap, along_a)) / turn
        s, t = min(max(s, -0.2), 1.2), min(max(t, -0.2), 1.2)
    return None
