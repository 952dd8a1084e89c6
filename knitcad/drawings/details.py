"""Enlarged details: the circle that marks one on its view, and the view that it becomes. Paper mm."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from knitcad.drawings.dimensioning import label
from knitcad.model.drawing import Callout, Detail, Dimension, View

SCALES = (50, 20, 10, 5, 2, 1, 1 / 2, 1 / 5, 1 / 10, 1 / 20, 1 / 50, 1 / 100, 1 / 200)  # ISO 5455
LETTERS = "DEFGHJKLMNPR"  # clear of the datums and the sections


@dataclass(frozen=True)
class Lettered:
    detail: Detail
    letter: str
    whole: View  # on which it is circled

    def times(self, scale: float) -> float:
        """How much larger it is drawn than the sheet's other views: one step of scale, and more if its room allows."""
        larger = [each for each in SCALES if each > scale] or [2 * scale]
        fitting = (each for each in larger if 2 * self.detail.radius * each <= self.detail.across)
        return max(fitting, default=min(larger)) / scale

    def smaller(self, scale: float) -> "Lettered":
        """By one step of scale, unless it is at its least."""
        across = 2 * self.detail.radius * scale * self.times(scale)
        return replace(self, detail=replace(self.detail, across=across - 1))

    def title(self, scale: float) -> str:
        title = f"{self.letter} ({ratio(scale * self.times(scale))})"
        return f"{title}  {self.detail.caption}".strip()

    def _shows(self, axis: complex) -> bool:
        off = axis - self.detail.centre
        return abs(off.imag if self.whole.is_lengthwise else off) < self.detail.radius

    def view(self, scale: float) -> View:
        """With every point moved to where the enlargement puts it."""
        detail, times = self.detail, self.times(scale)

        def moved(each: Dimension) -> Dimension:
            """Its text is written out, since a CAD program would measure the enlargement."""
            return replace(each, start=times * each.start, end=times * each.end, text=label(each, each.is_upright))

        def pointed(each: Callout) -> Callout:
            return replace(each, at=times * each.at, via=None if each.via is None else times * each.via)

        return View(
            self.whole.direction,
            tuple(map(moved, detail.dimensions)),
            axes=tuple(times * axis for axis in self.whole.axes if self._shows(axis)),
            caption=self.title(scale),
            callouts=tuple(map(pointed, detail.callouts)),
        )


def ratio(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"


def with_callouts_in_details(view: View) -> View:
    left, details = list(view.callouts), []
    for detail in view.details:
        within = [each for each in left if detail.cut is None and abs(each.at - detail.centre) < detail.radius]
        left = [each for each in left if each not in within]
        details.append(replace(detail, callouts=(*detail.callouts, *within)))
    return replace(view, callouts=tuple(left), details=tuple(details))


def lettered(views: Sequence[View]) -> list[Lettered]:
    found = [(view, detail) for view in views for detail in view.details]
    return [Lettered(detail, LETTERS[k], view) for k, (view, detail) in enumerate(found)]
