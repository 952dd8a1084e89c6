"""Motion laws on the unit square. Each rises from s(0) = 0 to s(1) = 1; a fall is 1 − s."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyval

from knitcad.mechanics import Array, Num

LEAST_STEEPNESS, GREATEST_STEEPNESS = 4 / 3, 3 / 2
STANDARD_LAWS = ("harmonic", "cycloidal", "3-4-5", "4-5-6-7", "modified_sine", "modified_trapezoid")
# Straight over its middle half, with sines at its ends. It joins a dwell smoothly, in 72 % of a modified sine's length.
EVEN_SPEED_LAW = "modified_constant_velocity"
DERIVATIVES = (("Lift", "mm"), ("Speed", "mm/mm"), ("Acceleration", "mm/mm²"), ("Jerk", "mm/mm³"))
_GRID = np.linspace(0, 1, 4001)
_HALF_GRID = _GRID[_GRID <= 0.5]


def derivatives_of(polynomial: Polynomial) -> list[Array]:
    """Its coefficients, and those of each derivative up to that of the jerk."""
    found: list[Array] = [polynomial.coef]
    for _ in DERIVATIVES:
        last = found[-1]
        found.append(last[1:] * np.arange(1, len(last)) if len(last) > 1 else np.zeros(1))
    return found


class Law(ABC):
    name: str

    @abstractmethod
    def __call__(self, x: Num, order: int = 0) -> Array:
        """The rise, or its derivative of the given order, for 0 ≤ x ≤ 1."""

    @property
    @abstractmethod
    def breaks(self) -> list[float]:
        """Where one formula gives way to the next, with both ends."""

    @property
    @abstractmethod
    def speed_factor(self) -> float:
        """The greatest |s′|."""

    @property
    @abstractmethod
    def acceleration_factor(self) -> float:
        """The greatest |s″|."""

    def reversed(self) -> "Law":
        """The law as a butt meets it that runs the other way."""
        return self

    @cached_property
    def slopes_and_bends(self) -> tuple[Array, Array]:
        """s′ and s″ on a fine grid. A search for a length asks for them again and again."""
        return self(_GRID, 1), self(_GRID, 2)


@dataclass(frozen=True)
class Span:
    """From `start` on, s = polynomial(x) + amplitude·sin(frequency·x + phase)."""

    start: float
    polynomial: Polynomial
    amplitude: float = 0.0
    frequency: float = 0.0
    phase: float = 0.0

    @cached_property
    def _derivatives(self) -> list[Array]:
        return derivatives_of(self.polynomial)

    def __call__(self, x: Num, order: int = 0) -> Num:
        value = polyval(x, self._derivatives[order])
        if not self.amplitude:
            return value
        wave = np.sin(self.frequency * x + self.phase + order * math.pi / 2)
        return value + self.amplitude * self.frequency**order * wave


@dataclass(frozen=True)
class SmoothLaw(Law):
    """A law given by its first half; the second is s(x) = 1 − s(1 − x)."""

    name: str
    half: tuple[Span, ...]

    def __call__(self, x: Num, order: int = 0) -> Array:
        x = np.asarray(x, dtype=float)
        near = np.minimum(x, 1 - x)
        value = self.half[0](near, order)
        for span in self.half[1:]:
            value = np.where(near >= span.start, span(near, order), value)
        mirrored = 1 - value if order == 0 else (-1) ** (order + 1) * value
        return np.where(x <= 0.5, value, mirrored)

    @property
    def breaks(self) -> list[float]:
        starts = [span.start for span in self.half]
        return [*starts, 0.5, *(1 - start for start in reversed(starts))]

    @property
    def is_polynomial(self) -> bool:
        return len(self.half) == 1 and not self.half[0].amplitude

    @cached_property
    def slopes_and_bends(self) -> tuple[Array, Array]:
        """Of the first half, which the second mirrors."""
        return self(_HALF_GRID, 1), self(_HALF_GRID, 2)

    @cached_property
    def speed_factor(self) -> float:
        return float(self(0.5, 1))

    @cached_property
    def acceleration_factor(self) -> float:
        _, bends = self.slopes_and_bends
        rough = _HALF_GRID[np.argmax(np.abs(bends))]
        return float(np.abs(self(np.clip(rough + (_GRID - 0.5) / 2000, 0, 1), 2)).max())


@dataclass(frozen=True)
class StraightLaw(Law):
    """A straight flank at `angle` degrees between two arcs. It holds only for its own `height` and `length`.

    >>> round(StraightLaw(40.45, 45, 7, 14).length, 3)
    49.148
    """

    height: float
    angle: float
    start_radius: float
    end_radius: float
    name: str = "straight"

    @property
    def _slope(self) -> float:
        return math.tan(math.radians(self.angle))

    @cached_property
    def length(self) -> float:
        radii = self.start_radius + self.end_radius
        return self.height / self._slope + radii * math.tan(math.radians(self.angle) / 2)

    @cached_property
    def breaks(self) -> list[float]:
        share = math.sin(math.radians(self.angle)) / self.length
        first = self.start_radius * share
        return [0.0, first, max(first, 1 - self.end_radius * share), 1.0]

    def _arc(self, radius: float, along: Array, order: int) -> Array:
        """The height of an arc that starts level, or its derivative, `along` mm from there."""
        along = np.minimum(along, radius * math.sin(math.radians(self.angle)))
        below = np.sqrt(radius**2 - along**2)
        return (radius - below, along / below, radius**2 / below**3, 3 * radius**2 * along / below**5)[order]

    def __call__(self, x: Num, order: int = 0) -> Array:
        x = np.asarray(x, dtype=float)
        along, (_, first, second, _) = x * self.length, self.breaks
        corner = self.start_radius * math.tan(math.radians(self.angle) / 2)
        line = ((along - corner) * self._slope, self._slope, 0.0, 0.0)[order]
        leaving = self._arc(self.end_radius, self.length - along, order)
        leaving = self.height - leaving if order == 0 else (-1) ** (order + 1) * leaving
        value = np.where(x <= first, self._arc(self.start_radius, along, order), np.where(x < second, line, leaving))
        return value * self.length**order / self.height

    @property
    def speed_factor(self) -> float:
        return self._slope * self.length / self.height

    @property
    def acceleration_factor(self) -> float:
        bend = 1 / (min(self.start_radius, self.end_radius) * math.cos(math.radians(self.angle)) ** 3)
        return bend * self.length**2 / self.height

    def reversed(self) -> "StraightLaw":
        return StraightLaw(self.height, self.angle, self.end_radius, self.start_radius)


def shockless_coefficients(steepness: float) -> tuple[float, float, float, float]:
    """a, a₄, a₅, a₆ of the fall y = 1 − a·x²/2 + a₄x⁴ + a₅x⁵ + a₆x⁶ on 0 ≤ x ≤ ½, for 4/3 ≤ β ≤ 3/2.

    Outside that range y‴ = 960x(1 − 2x)((7β − 10)x + 3 − 2β) changes sign and the flank is wavy.

    >>> shockless_coefficients(1.5)
    (5.0, 0.0, 8.0, -8.0)
    """
    return 20 - 10 * steepness, 120 - 80 * steepness, 176 * steepness - 256, 160 - 112 * steepness


def _from_acceleration(name: str, pieces: list[tuple[float, float, float, float]]) -> SmoothLaw:
    """Integrate s″ = level + sin(frequency·x + phase), given as (start, level, frequency, phase), to s(½) = ½."""
    spans: list[Span] = []
    for start, level, frequency, phase in pieces:
        bare = Span(start, Polynomial([0, 0, level / 2]), -1 / frequency**2 if frequency else 0, frequency, phase)
        lift, slope = ((spans[-1](start, k) if spans else 0) - bare(start, k) for k in (0, 1))
        joined = bare.polynomial + Polynomial([lift - slope * start, slope])
        spans.append(Span(start, joined, bare.amplitude, frequency, phase))
    scale = 0.5 / spans[-1](0.5)
    return SmoothLaw(
        name, tuple(Span(s.start, s.polynomial * scale, s.amplitude * scale, s.frequency, s.phase) for s in spans)
    )


@lru_cache(maxsize=256)
def motion_law(name: str, steepness: float = GREATEST_STEEPNESS) -> SmoothLaw:
    """The named law. Only `shockless` has a steepness.

    >>> round(1 - float(motion_law("shockless", 4 / 3)(0.25)), 7), round(motion_law("modified_sine").speed_factor, 4)
    (0.8255208, 1.7596)
    """
    a, a4, a5, a6 = shockless_coefficients(steepness)
    polynomials: dict[str, list[float]] = {
        "shockless": [0, 0, a / 2, 0, -a4, -a5, -a6],
        "3-4-5": [0, 0, 0, 10, -15, 6],
        "4-5-6-7": [0, 0, 0, 0, 35, -84, 70, -20],
    }
    if name in polynomials:
        return SmoothLaw(name, (Span(0.0, Polynomial(polynomials[name])),))
    pi = math.pi
    accelerations: dict[str, list[tuple[float, float, float, float]]] = {
        "harmonic": [(0, 0, pi, pi / 2)],
        "cycloidal": [(0, 0, 2 * pi, 0)],
        "modified_sine": [(0, 0, 4 * pi, 0), (1 / 8, 0, 4 * pi / 3, pi / 3)],
        "modified_trapezoid": [(0, 0, 4 * pi, 0), (1 / 8, 1, 0, 0), (3 / 8, 0, 4 * pi, -pi)],
        EVEN_SPEED_LAW: [(0, 0, 8 * pi, 0), (1 / 16, 0, 8 * pi / 3, pi / 3), (1 / 4, 0, 0, 0)],
    }
    return _from_acceleration(name, accelerations[name])


def peak_angle(law: Law, length: float, stroke: float) -> float:
    """The steepest slope of the path, atan(β·h/d), in degrees.

    >>> round(peak_angle(motion_law("shockless", 4 / 3), 12, 12), 3)
    53.13
    """
    return math.degrees(math.atan(law.speed_factor * stroke / length))


def least_radius(law: Law, length: float, stroke: float) -> float:
    """The least radius of curvature of the path, (1 + y′²)^1.5/|y″|. A larger butt undercuts the metal.

    >>> round(least_radius(motion_law("shockless", 4 / 3), 12, 12), 6)
    1.8
    """
    if isinstance(law, StraightLaw):
        return min(law.start_radius, law.end_radius)
    slopes, bends = law.slopes_and_bends
    secants_squared = 1 + (slopes * (stroke / length)) ** 2
    curvatures = np.abs(bends) / (secants_squared * np.sqrt(secants_squared))
    return float(length**2 / stroke / curvatures.max())
