"""What a piece's steps and features put on its sheet, gathered view by view."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from knitcad.model.drawing import Callout, Detail, Dimension, Direction, Table, View, length


def _once_each(dimensions: list[Dimension]) -> list[Dimension]:
    """Two features may each locate their holes from the same line."""

    def measured(each: Dimension) -> object:
        ends = (round(end.imag if each.is_upright else end.real, 6) for end in (each.start, each.end))
        return (each.is_upright, *sorted(ends), each.text) if each.is_exact else id(each)

    firsts: dict[object, Dimension] = {}
    for dimension in dimensions:
        firsts.setdefault(measured(dimension), dimension)
    return list(firsts.values())


@dataclass
class ViewMarks:
    direction: Direction
    cut: float | None = None
    caption: str = ""
    dimensions: list[Dimension] = field(default_factory=list)
    callouts: list[Callout] = field(default_factory=list)
    circles: list[tuple[complex, float]] = field(default_factory=list)
    axes: list[complex] = field(default_factory=lambda: [0j])
    labels: list[tuple[complex, str]] = field(default_factory=list)
    details: list[Detail] = field(default_factory=list)

    @property
    def is_used(self) -> bool:
        return bool(self.dimensions or self.callouts or self.circles or self.labels)

    def seen(self, point: complex) -> complex:
        """A point x + iy of the piece, in an end view's own axes."""
        return -point.conjugate() if self.direction == "under" else point

    def view(self) -> View:
        return View(
            self.direction,
            tuple(_once_each(self.dimensions)),
            self.cut,
            axes=tuple(dict.fromkeys(self.axes)),
            pitch_circles=tuple(dict.fromkeys(self.circles)),
            caption=self.caption,
            callouts=tuple(self.callouts),
            labels=tuple(self.labels),
            details=tuple(self.details),
        )


@dataclass
class Marks:
    """`datums` are what positions and run-outs refer to, and `levels` the heights of the faces that are dimensioned."""

    side: ViewMarks
    datums: tuple[str, ...]
    levels: list[float]
    plan: ViewMarks = field(default_factory=lambda: ViewMarks("plan"))
    under: ViewMarks = field(default_factory=lambda: ViewMarks("under", caption="Seen from the left end"))
    sections: dict[float, ViewMarks] = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    developed_at: float | None = None  # the radius at which a curved piece's outline is drawn flat

    @property
    def face(self) -> ViewMarks:
        """The view that shows a plate's outline."""
        return self.plan

    def end(self, from_top: bool) -> ViewMarks:
        return self.plan if from_top else self.under

    def section(self, z: float) -> ViewMarks:
        return self.sections.setdefault(z, ViewMarks("plan", z, "Section"))

    def locate(self, z: float, radius: float) -> None:
        """Dimension a feature's height from the nearest face."""
        nearest = min(self.levels, key=lambda level: abs(level - z))
        self.side.dimensions.append(length(min(nearest, z), max(nearest, z), -radius))

    def views(self) -> Iterator[View]:
        """In the order of first-angle projection."""
        for marks in (self.plan, self.side, self.under, *self.sections.values()):
            if marks.is_used:
                yield marks.view()
