"""Recipes for solids. Each works out its own volume and extents, which the built solid is later held against."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeGuard

import numpy as np

from knitcad.mechanics import Array
from knitcad.model import facets
from knitcad.model.coil import Coil
from knitcad.model.facets import FINE, ROUGH, Faceting
from knitcad.model.worms import Worm, WormWheel
from knitcad.profiles.profile import Loop, Profile, rounded

_CLOSE = 5e-5  # mm from a turned outline to the polygon that it is measured on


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

    def facets(self, faceting: Faceting = FINE) -> Any:
        return facets.extruded(self.profile, self.bottom, self.top, faceting)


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
        start = self.loop.points(_CLOSE)
        end = np.roll(start, -1)
        squares = start.imag**2 + start.imag * end.imag + end.imag**2
        return abs(float(math.pi / 3 * (squares * (end - start).real).sum()))

    @property
    def extents(self) -> Array:
        points = self.loop.points(_CLOSE)
        corner = points.imag.max() * (1 + 1j)
        return box_of(np.array([-corner, corner]), points.real)

    @property
    def levels(self) -> list[float]:
        return [z for _, z in self.outline]

    def facets(self, faceting: Faceting = FINE) -> Any:
        return facets.revolved(self.loop, faceting)


@dataclass(frozen=True, eq=False)
class Placed:
    """A tool that does not stand along Z, or not on the axis. `at` is its 4×4 placement."""

    shape: Prism | Turned
    at: Array

    def facets(self, faceting: Faceting = FINE) -> Any:
        shape = self.shape
        if isinstance(shape, Turned):
            return facets.revolved(shape.loop, faceting, is_off_axis=True).transform(self.at[:3])
        return shape.facets(faceting).transform(self.at[:3])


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

    def facets(self, faceting: Faceting = FINE) -> Any:
        return facets.rolled(Profile(self.profile.outer), self.datum, self.inner, self.outer, faceting)


Tool = Prism | Turned | Placed | Wrapped


@dataclass(frozen=True)
class Measures:
    volume: float
    extents: Array  # the lowest and the highest corner


@dataclass(frozen=True)
class Machined:
    """Stock shapes joined together, less the cuts. Each cut reaches past the faces that it opens."""

    stock: tuple[Prism | Turned | Wrapped, ...]
    cuts: tuple[Tool, ...] = ()

    def _faceted(self, faceting: Faceting) -> tuple[Any, Any]:
        """Before the cuts, and after them."""
        stock = facets.joined([shape.facets(faceting) for shape in self.stock])
        return stock, facets.less(stock, [cut.facets(faceting) for cut in self.cuts])

    @cached_property
    def rough(self) -> Measures:
        """Rough facets stand proud of a round face. So on each side that no cut trims, the stock's own extent holds."""
        stock, solid = self._faceted(ROUGH)
        each, found = np.array([shape.extents for shape in self.stock]), facets.extents(solid)
        of_stock = np.array([each[:, 0].min(axis=0), each[:, 1].max(axis=0)])
        return Measures(solid.volume(), np.where(np.isclose(found, facets.extents(stock), rtol=0), of_stock, found))

    @cached_property
    def fine(self) -> Measures:
        _, solid = self._faceted(FINE)
        return Measures(solid.volume(), facets.extents(solid))

    @property
    def volume(self) -> float:
        return self.fine.volume

    @property
    def extents(self) -> Array:
        return self.fine.extents


Body = Prism | Turned | Machined | Wrapped | Coil | Worm | WormWheel


def _has_rough_measures(body: Body) -> TypeGuard[Machined]:
    """A rolled face's facets cannot keep step with a turned one's."""
    return isinstance(body, Machined) and not any(isinstance(shape, Wrapped) for shape in body.stock)


def volumes(body: Body) -> Iterator[float]:
    """The quickest first. Most solids agree with a machined body's rough measures, and spare it the fine ones."""
    if _has_rough_measures(body):
        yield body.rough.volume
    yield body.volume


def extents(body: Body) -> Iterator[Array]:
    """The quickest first, as with `volumes`."""
    if _has_rough_measures(body):
        yield body.rough.extents
    yield body.extents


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
