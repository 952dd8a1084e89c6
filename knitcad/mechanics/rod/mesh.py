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
_WEIGHTS = np.array([_CUBIC, _DERIVATIVE @ _CUBIC, _DERIVATIVE @ _DERIVATIVE @ _CUBIC])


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
        return (
            radius * np.hypot(radius, self.growth) / self.growth + self.growth * np.arcsinh(radius / self.growth)
        ) / 2

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        radii = np.geomspace(self.inner / 2, 2 * self.outer, 400)
        return self._arc(radii) - self._arc(np.array(self.inner)), radii

    @cached_property
    def length(self) -> float:
        return float(np.diff(self._arc(np.array([self.inner, self.outer])))[0])

    def curvature(self, along: Array) -> tuple[Array, Array]:
        """At these distances from the inner end, and its rate of change along the strip."""
        growth, radius = self.growth, np.interp(along, *self._table)
        excess = self._arc(radius) - self._arc(np.array(self.inner)) - along
        radius = radius - excess * growth / np.hypot(radius, growth)
        square = radius**2 + growth**2
        return (square + growth**2) / square**1.5, -growth * radius * (square + 3 * growth**2) / square**3


@dataclass(frozen=True)
class Samples:
    """Points of the spline. Each has four coefficients, and their weights in r, r′ and r″."""

    coefficients: Array  # point, 4
    weights: Array  # point, 3, 4

    def of(self, shape: Array) -> Array:
        """Rows of r, r′ and r″."""
        return np.einsum("pdk,pk->dp", self.weights, shape[self.coefficients])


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
        element = np.clip((angles / self.step).astype(int), 0, self.elements - 1)
        powers = np.vander(angles / self.step - element, 4, increasing=True)
        weights = (powers @ _WEIGHTS).transpose(1, 0, 2) / self.step ** np.arange(3)[:, None]
        return Samples(element[:, None] + np.arange(4), weights)

    @cached_property
    def gauss_angles(self) -> Array:
        return (np.arange(self.elements)[:, None] + GAUSS).ravel() * self.step

    @cached_property
    def gauss(self) -> Samples:
        return self.at(self.gauss_angles)

    @cached_property
    def ends(self) -> Samples:
        return self.at(np.array([0.0, self.sweep]))

    @cached_property
    def neighbours(self) -> tuple[Samples, Samples]:
        """Pairs of points a turn apart: the inner of each, and the outer."""
        angles = np.linspace(0, self.sweep - math.tau, self.contacts)
        return self.at(angles), self.at(angles + math.tau)

    @cached_property
    def walls(self) -> tuple[Samples, Samples]:
        """The points of the first turn, which may touch the arbor, and of the last, which may touch the drum."""
        return self.at(self.first_turn), self.at(self.sweep - self.first_turn)

    @cached_property
    def first_turn(self) -> Array:
        return self.gauss_angles[: len(GAUSS) * self.elements - self.contacts + len(GAUSS)]

    @property
    def knots(self) -> Array:
        """The angle at which each coefficient counts most."""
        return np.arange(-1, self.elements + 2) * self.step
