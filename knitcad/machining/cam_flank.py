"""The working edge of a cam, and the outline of a plate that has one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from knitcad.machining.blank import Blank, Contour, Feature
from knitcad.machining.marks import Marks, ViewMarks
from knitcad.machining.moments import Moments
from knitcad.machining.plate import Plate
from knitcad.machining.steps import FINE_TURNED
from knitcad.model.bodies import Tool
from knitcad.model.drawing import Callout, Dimension, Frame, Ruled, Side, Surface, Table
from knitcad.model.sizes import Size, text
from knitcad.profiles.curves import Arc, Curve, Line, Spline
from knitcad.profiles.profile import JOIN, Loop, Profile

POLISHED = 0.4  # Ra, µm
_FEWEST_POINTS, _MOST_POINTS = 4, 10  # that the table gives of one curve
_TABLE_POINTS = 60  # of all curves together, so that the table has room on a sheet
_LONGEST_TABLE = 120  # rows: ten such tables have room on the largest paper
_TABLE = "In the table, each point is followed by a line, by an arc of the radius given, or by a smooth curve (~)."
_CUT_SHORT = "A table gives only the start of so long a flank. Cut it from the STEP file, and check it by the table."


def _rows(curve: Curve, tolerance: float, most: int) -> Iterator[tuple[complex, str]]:
    if isinstance(curve, Line):
        yield curve.start, "line"
    elif isinstance(curve, Arc):
        yield curve.start, f"R{text(curve.radius)}"
    else:
        count = int(np.clip(len(curve.steps(tolerance / 4)) - 1, _FEWEST_POINTS, most))
        yield from ((complex(point), "~") for point in curve.at(np.arange(count) / count))


@dataclass(frozen=True)
class Flank(Feature):
    """Curves that follow each other along an outline or a groove. It cuts nothing: it puts them on the sheet.

    `tolerance` is the width of the band, about the curves, that holds the face. Its leader ends at `pointed_at`, or
    else on the tallest curve.
    """

    curves: Sequence[Curve]
    tolerance: float
    title: str = "Flank"
    finish: float | None = POLISHED
    pointed_at: complex | None = None

    def tools(self, blank: Blank) -> list[Tool]:
        return []

    def removed(self, blank: Blank) -> Moments:
        return Moments()

    def holds(self, edge: Curve) -> bool:
        middle = edge.at(0.5)
        return any(abs(curve.at(0.5) - middle) < JOIN for curve in self.curves)

    def mark(self, blank: Blank, marks: Marks) -> None:
        splines = sum(isinstance(curve, Spline) for curve in self.curves)
        most = int(np.clip(_TABLE_POINTS // max(splines, 1), _FEWEST_POINTS, _MOST_POINTS))
        points = [row for curve in self.curves for row in _rows(curve, self.tolerance, most)]
        points.append((self.curves[-1].end, "end"))
        if len(points) > _LONGEST_TABLE:
            last, _ = points[_LONGEST_TABLE - 1]
            points[_LONGEST_TABLE - 1 :] = [(last, "see STEP")]
            marks.notes.append(_CUT_SHORT)
        rows = (("x", "y", "then"), *((f"{p.real:z.3f}", f"{p.imag:z.3f}", then) for p, then in points))
        fixes = (Ruled(tuple(self.curves), marks.developed_at),)
        marks.tables.append(Table(f"{self.title}: exact points, from the origin O", rows, fixes, folds=2))
        marks.notes.append(_TABLE)
        longest = max(self.curves, key=lambda curve: abs((curve.end - curve.start).imag) + 1e-3 * abs(curve.end.real))
        frames = (Frame("profile", self.tolerance, marks.datums),)
        at = complex(longest.at(0.5)) if self.pointed_at is None else self.pointed_at
        marks.face.callouts.append(Callout(at, (self.title,), self.finish, frames))


@dataclass(frozen=True)
class CamOutline(Contour):
    """Level and upright edges, and the flanks. The longest level edge is datum B, and the left end is datum C."""

    outline: Loop
    flanks: Sequence[Flank]

    @classmethod
    def of(cls, outline: Loop, features: Sequence[Feature]) -> "CamOutline":
        return cls(outline, [feature for feature in features if isinstance(feature, Flank)])

    @property
    def loop(self) -> Loop:
        return self.outline

    def _edges(self, way: complex) -> list[Line]:
        """Those along this direction that belong to no flank."""
        lines = [curve for curve in self.outline.curves if isinstance(curve, Line)]
        along = [line for line in lines if abs(((line.end - line.start) / way).imag) < JOIN]
        return [line for line in along if not any(flank.holds(line) for flank in self.flanks)]

    def mark(self, marks: Marks, view: ViewMarks, fixes: tuple[Surface, ...], words: str = "") -> None:
        """Only what it dimensions is fixed, so an edge that is neither that nor a flank fails the build's proof."""
        levels, uprights = self._edges(1), self._edges(1j)
        low, high = Profile(self.outline).bounds
        back = max(levels, key=lambda line: (round(abs(line.end - line.start), 6), line.start.imag))
        end = min(uprights, key=lambda line: line.start.real)
        corner = complex(end.start.real, back.start.imag)
        side: Side = "top" if math.isclose(corner.imag, high.imag, abs_tol=1e-3) else "bottom"
        view.labels.append((0j, "O"))
        if abs(corner.real) > JOIN:
            view.dimensions.append(Dimension(0j, end.at(0.5), "bottom", is_exact=True))
        if abs(corner.imag) > JOIN:
            view.dimensions.append(Dimension(0j, corner, "left", is_exact=True))
        across = {round(line.start.real, 5): line for line in uprights if abs(line.start.real - corner.real) > JOIN}
        up = {round(line.start.imag, 5): line for line in levels if abs(line.start.imag - corner.imag) > JOIN}
        view.dimensions += [Dimension(corner, line.at(0.5), side) for line in across.values()]
        view.dimensions += [Dimension(corner, line.at(0.5), "left") for line in up.values()]
        if not up:
            far = max(self.outline.points(1e-4), key=lambda point: abs(point.imag - corner.imag))
            view.dimensions.append(Dimension(corner, complex(far), "left", "(<>)"))
        # The flanks are no truer than the edge that they are measured from.
        flat = tuple(Frame("flatness", flank.tolerance / 2) for flank in self.flanks[:1] if flank.finish)
        at = complex(back.at(0.8 if back.start.real > low.real + JOIN else 0.2))
        view.callouts.append(Callout(at, (), FINE_TURNED if flat else None, flat, "B"))
        view.callouts.append(Callout(complex(end.at(0.5)), datum="C", lean=-1))
        marks.datums = (*marks.datums, "B", "C")


def flat_cam(outline: Loop, thickness: Size | float, features: Sequence[Feature], finish: float | None = None) -> Plate:
    return Plate(CamOutline.of(outline, features), thickness, features, finish)
