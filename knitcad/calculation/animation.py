"""A part in motion, as frames of a flat picture. Points are x + iy in mm, with y up, and turns are in radians."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from knitcad.calculation.worksheet import Plot
from knitcad.mechanics import Array

Look = Literal["metal", "sliding", "hollow", "butt", "yarn", "needle", "trace", "tick", "pointer"]


@dataclass(frozen=True, eq=False)
class Shape:
    """An outline or a line, turned about its origin and then moved `at`. For one that moves, those are arrays."""

    points: Array
    look: Look
    at: complex | Array = 0j
    turn: float | Array = 0.0
    width: float = 0.0  # of a line that stands for a wire


@dataclass(frozen=True)
class Label:
    text: str
    at: complex


@dataclass(frozen=True)
class Level:
    """A height that is marked right across the picture. Its text stands beside it."""

    height: float
    text: str = ""


@dataclass(frozen=True, eq=False)
class Strand:
    """A strip or wire that winds about an axis. Each array has a row for each pose.

    A point lies at its radius and angle from its own centre. Later stretches are drawn over earlier ones.
    """

    radii: Array
    angles: Array
    centres: Array
    stresses: Array  # MPa, from each point to the next; NaN where none is worked out
    width: float
    poses: Array  # for each frame. 2.25 is a quarter of the way from pose 2 to pose 3.
    is_coloured: bool = True  # by its stresses

    @property
    def points(self) -> Array:
        return self.centres + self.radii * np.exp(1j * self.angles)


@dataclass(frozen=True)
class Stage:
    """One picture, which shows what lies between two corners."""

    low: complex
    high: complex
    shapes: tuple[Shape, ...]
    labels: tuple[Label, ...] = ()
    levels: tuple[Level, ...] = ()
    strand: Strand | None = None


@dataclass(frozen=True, eq=False)
class Reading:
    """A number or some words for each frame."""

    label: str
    values: Array
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Cursor:
    """A point on a plot for each frame."""

    plot: Plot
    x: Array
    y: Array


@dataclass(frozen=True)
class Take:
    """One run. Its slider sets the first reading, and `still` is the frame that it opens and prints with."""

    name: str
    stages: tuple[Stage, ...]
    readings: tuple[Reading, ...]
    still: int
    cursor: Cursor | None = None


@dataclass(frozen=True)
class Animation:
    title: str
    caption: str
    takes: tuple[Take, ...]


def ring(radius: float) -> Array:
    """The points of a circle about the origin."""
    return radius * np.exp(1j * np.radians(np.arange(0, 360, 3)))


def corners(points: Array, margin: float = 0.0) -> tuple[complex, complex]:
    """Of the box round the points: lower left, and upper right."""
    x, y = points.real, points.imag
    return complex(x.min() - margin, y.min() - margin), complex(x.max() + margin, y.max() + margin)
