"""Recipes for solids. Each works out its own volume and extents, which the built solid is later held against."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from knitcad.mechanics import Array
from knitcad.model import facets
from knitcad.model.coil import Coil
from knitcad.model.worms import Worm, WormWheel
from knitcad.profiles.profile import Loop, Profile, rounded

_FINE = 5e-5


def box_of(flat: Array, z: Array) -> Array:
    """The lowest and the highest corner of points given as x + iy and z."""
    return np.array([[f(flat.real), f(flat.imag), f(z)] for f in (np.min, np.max)])


@dataclass(frozen=True)
class Prism:
    profile: Profile
    bottom: float
    top: float

    @property
    def volume(self) -> float:
        return self.profile.area * (self.top - self.bottom)

    @property
    def extents(self) -> Array:
        return box_of(np.array(self.profile.bounds), np.array([self.bottom, self.top]))

    def facets(self) -> Any:
        return facets.extruded(self.profile, self.bottom, self.top)


@dataclass(frozen=True)
class Turned:
    """A closed outline of (diameter, z) corners, turned about Z. `radii` round the corners, one for each."""

    outline: tuple[tuple[float, float], ...]
    radii: tuple[float, ...] = ()

    @classmethod
    def stepped(cls, start: float, *steps: tuple[float, float], bore: float = 0.0) -> "Turned":
        """Steps of (diameter, length), rising from z = `start`."""
        outline, z = [(bore, start)], start
        for diameter, length in steps:
            outline = outline[:-1] if outline[-1] == (diameter, z) else [*outline, (diameter, z)]
            z += length
            outline.append((diameter, z))
        return cls((*outline, (bore, z)))

    @cached_property
    def loop(self) -> Loop:
        """The outline, as z + i·radius."""
        corners = [complex(z, diameter / 2) for diameter, z in self.outline]
        return rounded(corners, self.radii or [0.0] * len(corners))

    @property
    def volume(self) -> float:
        """A sum of cones."""
        start = self.loop.points(_FINE)
        end = np.roll(start, -1)
        squares = start.imag**2 + start.imag * end.imag + end.imag**2
        return abs(float(math.pi / 3 * (squares * (end - start).real).sum()))

    @property
    def extents(self) -> Array:
        points = self.loop.points(_FINE)
        corner = points.imag.max() * (1 + 1j)
        return box_of(np.array([-corner, corner]), points.real)

    @property
    def levels(self) -> list[float]:
        return [z for _, z in self.outline]

    def facets(self) -> Any:
        return facets.revolved(self.loop)


@dataclass(frozen=True, eq=False)
class Placed:
    """A tool that does not stand along Z, or not on the axis. `at` is its 4×4 placement."""

    shape: Prism | Turned
    at: Array

    def facets(self) -> Any:
        shape = self.shape
        tool = facets.revolved(shape.loop, is_off_axis=True) if isinstance(shape, Turned) else shape.facets()
        return tool.transform(self.at[:3])


@dataclass(frozen=True)
class Wrapped:
    """A profile rolled round Z: x is measured counterclockwise from +X at the `datum` radius, and y becomes z.

    Its edges are radial, from `inner` to `outer`. Its holes are round, and drilled radially.
    As a machined body's stock or cut, it has none.
    """

    profile: Profile
    datum: float
    inner: float
    outer: float

    @property
    def volume(self) -> float:
        total = self.profile.outer.area * (self.outer**2 - self.inner**2) / (2 * self.datum)
        for hole in self.profile.holes:
            across = math.sqrt(hole.area / math.pi) * np.cos(angles := np.arange(1, 9) * math.pi / 9)
            depth = np.sqrt(self.outer**2 - across**2) - np.sqrt(self.inner**2 - across**2)
            total -= hole.area * np.average(depth, weights=np.sin(angles) ** 2)
        return float(total)

    @property
    def extents(self) -> Array:
        low, high = self.profile.bounds
        ways = np.exp(1j * np.linspace(low.real, high.real, 4000) / self.datum)
        return box_of(np.outer([self.inner, self.outer], ways), np.array([low.imag, high.imag]))

    def facets(self) -> Any:
        return facets.rolled(Profile(self.profile.outer), self.datum, self.inner, self.outer)


Tool = Prism | Turned | Placed | Wrapped


@dataclass(frozen=True)
class Machined:
    """Stock shapes joined together, less the cuts. Each cut reaches past the faces that it opens."""

    stock: tuple[Prism | Turned | Wrapped, ...]
    cuts: tuple[Tool, ...] = ()

    @cached_property
    def _measures(self) -> tuple[float, Array]:
        return facets.measured([shape.facets() for shape in self.stock], [cut.facets() for cut in self.cuts])

    @property
    def volume(self) -> float:
        return self._measures[0]

    @property
    def extents(self) -> Array:
        return self._measures[1]


Body = Prism | Turned | Machined | Wrapped | Coil | Worm | WormWheel


def mesh_tolerance(body: Body) -> float:
    """0.005 mm, except where a doubly curved or very long surface would take too many triangles."""
    if isinstance(body, Coil):
        return body.wire * max(1 / 150, min(body.coils / 4000, 1 / 80))
    if isinstance(body, Worm):
        return max(body.thread.module / 160, 0.005)
    if isinstance(body, WormWheel):
        return max(body.wheel.thread.module / 160, 0.005)
    if isinstance(body, Prism):
        edge = np.abs(np.diff(body.profile.outer.points(0.1))).sum()
        return float(min(max(0.005, edge / 2e6), body.profile.area / edge / 10))
    return 0.005
