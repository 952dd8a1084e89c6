"""Outlines of plates and pockets. Angles are in degrees from +Y, counterclockwise as seen from +Z."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from knitcad.machining.blank import Contour
from knitcad.machining.marks import Marks, ViewMarks
from knitcad.model.drawing import Callout, Dimension, Surface, Table, measure
from knitcad.model.sizes import Size, as_size, text
from knitcad.profiles.curves import Arc
from knitcad.profiles.profile import Loop, rounded, stadium

_SMOOTH = math.radians(1)


def towards(angle: float) -> complex:
    return 1j * cmath.rect(1, math.radians(angle))


def bearing(angle: float, view: ViewMarks) -> str:
    """An angle as that view shows it."""
    seen = (-angle if view.direction == "under" else angle) % 360
    if not seen:
        return "at the top"
    return f"{text(seen, 2)}° left of top" if seen <= 180 else f"{text(360 - seen, 2)}° right of top"


def sharp_corners(loop: Loop, turning_left: bool) -> list[complex]:
    corners = []
    for before, after in zip((loop.curves[-1], *loop.curves), loop.curves, strict=False):
        turn = cmath.phase(complex(after.heading(0.0)) / complex(before.heading(1.0)))
        if (turn if turning_left else -turn) > _SMOOTH:
            corners.append(after.start)
    return corners


def highest_point(loop: Loop, view: ViewMarks) -> complex:
    """Where a leader from above best meets the outline."""
    return view.seen(max((complex(curve.at(0.5)) for curve in loop.curves), key=lambda point: point.imag))


@dataclass(frozen=True)
class Corners(Contour):
    """Any outline of lines and arcs. A table gives each numbered corner, and the radius of the arc that follows it."""

    outline: Loop
    error: float = 0.2  # mm either way

    @classmethod
    def rounded(cls, corners: Sequence[complex], radii: Sequence[float]) -> "Corners":
        return cls(rounded(corners, radii))

    @property
    def loop(self) -> Loop:
        return self.outline

    def mark(self, marks: Marks, view: ViewMarks, fixes: tuple[Surface, ...], words: str = "") -> None:
        first = 1 + len(marks.plan.labels) + len(marks.under.labels)
        rows: list[tuple[str, ...]] = [("No.", "x", "y", "R on")]
        for number, curve in enumerate(self.loop.curves, first):
            point = view.seen(curve.start)
            radius = text(curve.radius, 2) if isinstance(curve, Arc) else "–"
            rows.append((str(number), text(point.real, 2), text(point.imag, 2), radius))
            view.labels.append((point, str(number)))
        name = f"Corners {first} to {first + len(rows) - 2}"
        marks.tables.append(Table(f"{name}, from the centre lines, ±{self.error:g}", tuple(rows), fixes, folds=2))
        if words:
            view.callouts.append(Callout(highest_point(self.loop, view), (name, words)))


@dataclass(frozen=True)
class Rectangle(Contour):
    width: Size | float
    height: Size | float
    centre: complex = 0j
    radius: float = 0.0

    @cached_property
    def _corners(self) -> list[complex]:
        """Counterclockwise from the lower left."""
        x, y = as_size(self.width).nominal / 2, as_size(self.height).nominal / 2
        return [self.centre + corner for corner in (complex(-x, -y), complex(x, -y), complex(x, y), complex(-x, y))]

    @property
    def loop(self) -> Loop:
        return rounded(self._corners, [self.radius] * 4)

    def mark(self, marks: Marks, view: ViewMarks, fixes: tuple[Surface, ...], words: str = "") -> None:
        low_left, low_right, _, high_left = (view.seen(corner) for corner in self._corners)
        view.dimensions.append(measure(as_size(self.width), low_left, low_right, "bottom"))
        view.dimensions.append(measure(as_size(self.height), low_left, high_left, "left"))
        if self.centre.real:
            view.dimensions.append(Dimension(low_left, 0j, "bottom"))
        if self.centre.imag:
            view.dimensions.append(Dimension(low_left, 0j, "left"))
        lines = [f"4× R{text(self.radius)}"] if self.radius else []
        if lines or words:
            at = high_left + view.seen(1 - 1j) * self.radius * (1 - math.sqrt(0.5))
            view.callouts.append(Callout(at, (*lines, words) if words else tuple(lines), fixes=fixes))


@dataclass(frozen=True)
class _Slot(Contour):
    outline: Loop
    width: Size
    shape: str  # in words
    angle: float  # of its middle

    @property
    def loop(self) -> Loop:
        return self.outline

    def mark(self, marks: Marks, view: ViewMarks, fixes: tuple[Surface, ...], words: str = "") -> None:
        lines = (f"Slot {self.width} wide, round ends", self.shape, f"middle {bearing(self.angle, view)}", words)
        at = highest_point(self.loop, view)
        view.callouts.append(Callout(at, tuple(filter(None, lines)), sizes=(self.width,), fixes=fixes))


def slot(width: Size | float, length: float, radius: float, angle: float = 0.0, tangential: bool = False) -> Contour:
    """A straight slot, `length` over all, with its middle at `radius`. It is radial unless it is tangential."""
    width, way = as_size(width), towards(angle)
    loop = stadium(length, width.nominal).moved(1j * way if tangential else way, radius * way)
    shape = f"{text(length)} long, {'tangent to' if tangential else 'radial, centred on'} R{text(radius)}"
    return _Slot(loop, width, shape, angle)


def arc_slot(width: Size | float, radius: float, first: float, last: float) -> Contour:
    """The path of a cutter whose centre runs round Z at `radius`, from one angle to a greater one."""
    width = as_size(width)
    half, sweep = width.nominal / 2, math.radians(last - first)
    start, end = cmath.phase(towards(first)), cmath.phase(towards(last))
    loop = Loop.of(
        Arc(0j, radius + half, start, sweep),
        Arc(radius * towards(last), half, end, math.pi),
        Arc(0j, radius - half, end, -sweep),
        Arc(radius * towards(first), half, start + math.pi, math.pi),
    )
    return _Slot(loop, width, f"on R{text(radius)}, {text(last - first, 2)}° between centres", (first + last) / 2)
