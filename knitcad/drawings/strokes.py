"""What a sheet is made of, in paper mm. Its DXF and its PDF are both written from these, so the two cannot differ."""

from dataclasses import dataclass
from typing import Literal

from knitcad.mechanics import Array
from knitcad.profiles.profile import Loop

Align = Literal["left", "centre", "right"]
ALIGNMENTS: tuple[Align, ...] = ("left", "centre", "right")  # in the order of their DXF codes
# Line weights in hundredths of a millimetre.
LAYERS = {
    "OUTLINE": 50,
    "FRAME": 35,
    "THIN": 18,
    "CENTRE": 18,
    "HIDDEN": 18,
    "HATCH": 13,
    "DIMENSIONS": 18,
    "TEXT": 18,
    "WARNING": 50,
}
DASHES = {"CENTRE": (8.0, 1.2, 0.8, 1.2), "HIDDEN": (2.0, 1.0)}
ARROW_LENGTH = 2.5
EXTENSION_GAP, EXTENSION_PAST = 1.0, 1.5  # an extension line's distance from the part, and its run past the arrow


@dataclass(frozen=True)
class Polyline:
    layer: str
    points: Array  # complex
    is_closed: bool = False


@dataclass(frozen=True)
class Contour:
    """Of lines and arcs."""

    layer: str
    loop: Loop


@dataclass(frozen=True)
class Circle:
    layer: str
    centre: complex
    radius: float


@dataclass(frozen=True)
class Triangle:
    layer: str
    corners: Array


@dataclass(frozen=True)
class Text:
    layer: str
    words: str
    at: complex  # on its base line
    height: float
    align: Align


@dataclass(frozen=True)
class Hatch:
    """Parallel lines wherever an odd number of the rings stand round a point."""

    layer: str
    rings: list[Array]
    is_rising: bool  # at 45°, or else falling
    spacing: float


@dataclass(frozen=True)
class Measurement:
    """A dimension: what it measures, for a CAD program, and how it is drawn."""

    layer: str
    ends: tuple[complex, complex]
    is_upright: bool
    tip: complex  # of the first arrow
    template: str  # of the label, in which <> stands for the measured length
    label: str
    label_at: complex  # its middle
    lines: list[Array]
    arrows: list[Triangle]


Stroke = Polyline | Contour | Circle | Triangle | Text | Hatch | Measurement


def coordinates(points: Array, times: float = 1.0) -> tuple[float, ...]:
    """Complex points as x, y, x, y and so on, for a format string to take in one go."""
    return tuple((points * times).view(float).tolist())
