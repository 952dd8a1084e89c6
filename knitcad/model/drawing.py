"""What a drawing sheet shows. Points are complex, in a view's own axes."""

from dataclasses import dataclass
from typing import Literal

from knitcad.profiles.profile import Profile

Side = Literal["left", "right", "top", "bottom", "inside"]
Rows = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Dimension:
    """Between two points: upright on the left, the right or inside the view, else level. `<>` is the measurement."""

    start: complex
    end: complex
    side: Side
    text: str = "<>"


@dataclass(frozen=True)
class View:
    """A `plan` looks down Z, with axes x and y. A `side` looks along +X, with axes z and y.

    `cut` is where a section plane crosses the line of sight. A `profile` is drawn in place of the solid.
    """

    direction: Literal["plan", "side"]
    dimensions: tuple[Dimension, ...] = ()
    cut: float | None = None
    profile: Profile | None = None
    axes: tuple[complex, ...] = ()  # centre marks in a plan; in a side view, the heights of centre lines
    pitch_circles: tuple[tuple[complex, float], ...] = ()
    caption: str = ""


@dataclass(frozen=True)
class LoadDiagram:
    """A spring's working points, as (name, wind-up in degrees, torque in N·m)."""

    points: tuple[tuple[str, float, float], ...]


@dataclass(frozen=True)
class Drawing:
    views: tuple[View, ...]
    data: Rows = ()
    notes: tuple[str, ...] = ()
    coordinates: Rows = ()  # a heading row, then figures
    load: LoadDiagram | None = None


def diameter(size: float, z: float, side: Side, fit: str = "", centre: float = 0.0) -> Dimension:
    """A diameter in a side view, or across a circle in a plan."""
    return Dimension(complex(z, centre - size / 2), complex(z, centre + size / 2), side, f"Ø<> {fit}".strip())


def length(first: float, last: float, height: float, side: Side = "bottom", text: str = "<>") -> Dimension:
    return Dimension(complex(first, height), complex(last, height), side, text)
