"""The strip's middle as a cubic B-spline r(θ), from its inner end at θ = 0.

A strip that winds round an arbor crosses each ray once a turn, so a point's neighbour is the point one turn further
on, and contact needs no search. Lengths are in mean radii of the free spring, and the strip's rigidity EI is 1.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from knitcad.mechanics import Array

GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)  # two points in each element
# The four weights of a uniform cubic B-spline, by rows of 1, x, x² and x³.
_CUBIC = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6
_DERIVATIVE = np.diag([1.0, 2.0, 3.0], 1)
_WEIGHTS = np.array([_CUBIC, _DERIVATIVE @ _CUBIC, _DERIVATIVE @ _DERIVATIVE @ _CUBIC]).transpose(0, 2, 1)
_ORDERS = np.arange(3)[:, None, None]
_FOUR = np.arange(4)


@dataclass(frozen=True)
class FreeSpiral:
    """The Archimedean spiral that the strip's middle follows with no load."""

    inner: float
    outer: float
    thickness: float
    sweep: float

    @property
    def growth(self) -> float:
        """Of the radius, for each radian."""
        return (self.outer - self.inner) / self.sweep

    def _arc(self, radius: Array) -> Array:
        """From the pole."""
        steep = radius / self.growth
        return self.growth / 2 * (steep * np.sqrt(steep * steep + 1) + np.arcsinh(steep))

    @cached_property
    def _start(self) -> float:
        return float(self._arc(np.array(self.inner)))

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        radii = np.geomspace(self.inner / 2, 2 * self.outer, 400)
        return self._arc(radii), radii

    @cached_property
    def length(self) -> float:
        return float(self._arc(np.array(self.outer))) - self._start

    def radii(self, along: Array) -> Array:
        """At these distances from the inner end: from a table, and then by one step of Newton's method."""
        arc = along + self._start
        radius = np.interp(arc, *self._table)
        return radius - (self._arc(radius) - arc) * self.growth / np.sqrt(radius * radius + self.growth**2)

    def curvature(self, radii: Array) -> Array:
        square = radii * radii + self.growth**2
        return (square + self.growth**2) / (square * np.sqrt(square))

    def curvature_rates(self, radii: Array) -> tuple[Array, Array]:
        """The first and the second derivative of the curvature, along the strip."""
        growth = self.growth
        square = radii * radii + growth**2
        scale = growth / (square * square * square)
        first = -scale * radii * (square + 3 * growth**2)
        second = scale * growth / np.sqrt(square) * (3 * square + 11 * growth**2 - 18 * growth**4 / square)
        return first, second


@dataclass(frozen=True)
class Samples:
    """Points of the spline. Each has four coefficients, and their weights in r and r′."""

    coefficients: Array  # 4, point
    weights: Array  # 2, 4, point

    def of(self, shape: Array) -> Array:
        """Rows of r and r′."""
        return (self.weights * shape[self.coefficients]).sum(axis=1)


def _weights(shares: Array, step: float, rows: int) -> Array:
    """Of an element's four coefficients, at these shares of it: in the first `rows` of r, r′ and r″."""
    return _WEIGHTS[:rows] @ np.vander(shares, 4, increasing=True).T / step ** _ORDERS[:rows]


@dataclass(frozen=True)
class Mesh:
    """Equal elements over the wound strip's sweep. A shape on it has three coefficients more than it has elements."""

    free: FreeSpiral
    sweep: float
    elements: int
    contacts: int  # points at which a coil may touch the next
    air: float = 0.0  # thicknesses that are left open at every contact

    @property
    def step(self) -> float:
        return self.sweep / self.elements

    def at(self, angles: Array) -> Samples:
        place = angles / self.step
        element = np.minimum(np.maximum(place.astype(int), 0), self.elements - 1)
        return Samples(element + _FOUR[:, None], _weights(place - element, self.step, 2))

    @cached_property
    def coefficients(self) -> Array:
        """A row of four for each element."""
        return np.arange(self.elements)[:, None] + _FOUR

    @cached_property
    def gauss_weights(self) -> Array:
        """In r, r′ and r″, of an element's coefficients, at each of its Gauss points. All elements have the same."""
        return _weights(GAUSS, self.step, 3)

    def at_gauss(self, shape: Array) -> Array:
        """Rows of r, r′ and r″, at every element's Gauss points in turn."""
        return (shape[self.coefficients] @ self.gauss_weights).reshape(3, -1)

    @cached_property
    def ends(self) -> Samples:
        return self.at(np.array([0.0, self.sweep]))

    @cached_property
    def neighbours(self) -> tuple[Samples, Samples]:
        """Pairs of points a turn apart: the inner of each, and the outer."""
        angles = np.linspace(0, self.sweep - math.tau, self.contacts)
        return self.at(angles), self.at(angles + math.tau)

    @cached_property
    def pairs(self) -> Array:
        """The eight coefficients of each pair of neighbours, as a column."""
        return np.concatenate([points.coefficients for points in self.neighbours])

    @cached_property
    def first_turn(self) -> Array:
        """The angles of the Gauss points that may touch the arbor. As many at the outer end may touch the drum."""
        angles = (np.arange(self.elements)[:, None] + GAUSS).ravel() * self.step
        return angles[: len(angles) - self.contacts + len(GAUSS)]

    @cached_property
    def wall_air(self) -> Array:
        """What is left open at each of those points: none at the clamps."""
        return self.air * self.free.thickness * np.minimum(self.first_turn, 1) ** 2

    @property
    def knots(self) -> Array:
        """The angle at which each coefficient counts most."""
        return np.arange(-1, self.elements + 2) * self.step
