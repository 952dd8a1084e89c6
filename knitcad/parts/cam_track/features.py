"""What is machined into the pieces of a track, beyond the features that every kind has."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from knitcad.machining import CurvedPlate, Hole
from knitcad.machining.blank import OVERRUN, Blank, Feature
from knitcad.machining.curved import CurvedMarks, rolled_moments
from knitcad.machining.marks import Marks, ViewMarks
from knitcad.machining.moments import Moments, common, lump, sampled, total
from knitcad.mechanics import Array
from knitcad.model.bodies import Placed, Prism, Tool, Wrapped
from knitcad.model.drawing import Callout, Dimension, Frame, Surface, Threading, Zone
from knitcad.model.placing import place
from knitcad.model.sizes import Size, text
from knitcad.profiles.curves import Curve, Line
from knitcad.profiles.profile import Loop, Profile, backwards, circle

_RUN_OUT = 0.05  # of a groove's tool past each end. The two ends of a ring are only a joint apart.
_MOST_LISTED = 4  # holes whose places a callout gives


def _carried_on(curves: Sequence[Curve]) -> list[Curve]:
    """With the lines at both ends made a little longer."""
    first, *between, last = curves
    before, after = (_RUN_OUT * complex(line.heading(0.0)) for line in (first, last))
    return [Line(first.start - before, first.end), *between, Line(last.start, last.end + after)]


@dataclass(frozen=True)
class Groove(Feature):
    """Between two flanks that run out of both ends, in the face that looks at the needles.

    Each flank needs a `Flank` too, for its table. With a `gate`, the upper flank starts on the top edge, and
    the groove is open to that edge up to there.
    """

    upper: Sequence[Curve]
    lower: Sequence[Curve]
    depth: Size
    fillet: float  # the largest in the corners of its floor
    gate: bool = False

    @property
    def outline(self) -> Loop:
        return Loop.of(*self.lower, *backwards(self.upper), *self._over_gate(self.upper, self.lower))

    def _over_gate(self, upper: Sequence[Curve], lower: Sequence[Curve]) -> list[complex]:
        return [complex(lower[0].start.real, upper[0].start.imag)] if self.gate else []

    @property
    def _tool_outline(self) -> Loop:
        upper, lower = _carried_on(self.upper), _carried_on(self.lower)
        return Loop.of(*lower, *backwards(upper), *self._over_gate(upper, lower))

    def tools(self, blank: Blank) -> list[Tool]:
        profile, depth = Profile(self._tool_outline), self.depth.nominal
        if isinstance(blank, CurvedPlate):
            return [Wrapped(profile, blank.datum, blank.radii[0] - OVERRUN, blank.radii[0] + depth)]
        return [Prism(profile, blank.top - depth, blank.top + OVERRUN)]

    def removed(self, blank: Blank) -> Moments:
        if isinstance(blank, CurvedPlate):
            return rolled_moments(self.outline, blank.datum, blank.radii[0], blank.radii[0] + self.depth.nominal)
        return common(sampled(self.outline), blank.top - self.depth.nominal, blank.top, blank.rings)

    def mark(self, blank: Blank, marks: Marks) -> None:
        floor: Surface = self.tools(blank)[0]
        words = [f"Groove {self.depth} deep"]
        if isinstance(blank, CurvedPlate) and isinstance(marks, CurvedMarks):
            marks.shown.append(self.outline)
            floor = Zone((blank.radii[0] + self.depth.nominal,) * 2, (-math.inf, math.inf))
            words.append("in the inner face: the FAR side here")
            marks.show_from_inside()
        if self.fillet:
            words.append(f"floor corners R{text(self.fillet / 2)} to R{text(self.fillet)}")
        across = (self.upper[-1].start + self.lower[-1].start) / 2
        marks.face.callouts.append(Callout(across, tuple(words), lean=1, sizes=(self.depth,), fixes=(floor,)))
        if self.gate:
            marks.face.callouts.append(Callout(complex(self.upper[0].at(0.3)), ("Needle gate",), lean=-1))


@dataclass(frozen=True)
class AxialHoles(Feature):
    """In a curved plate, along the axis: on one radius, at these developed x, from z = `face` down through `metal`."""

    hole: Hole
    radius: float
    along: Sequence[float]
    face: float
    metal: float

    def _centres(self, blank: Blank) -> list[complex]:
        assert isinstance(blank, CurvedPlate)
        return [cmath.rect(self.radius, x / blank.datum) for x in self.along]

    def places(self, blank: Blank) -> list[Array]:
        return [place(centre.real, centre.imag, self.face) for centre in self._centres(blank)]

    def tools(self, blank: Blank) -> list[Tool]:
        return [Placed(self.hole.tool(OVERRUN, self.metal + OVERRUN / 10), at) for at in self.places(blank)]

    def removed(self, blank: Blank) -> Moments:
        return total(
            lump(math.pi * size**2 / 4 * (last - first), centre, self.face - (first + last) / 2)
            for centre in self._centres(blank)
            for size, first, last in self.hole.bores(self.metal)
        )

    def threads(self, blank: Blank) -> list[Threading]:
        return [thread for at in self.places(blank) for thread in self.hole.threading(at, self.metal)]

    def mark(self, blank: Blank, marks: Marks) -> None:
        hole, centres = self.hole, self._centres(blank)
        marks.plan.axes += centres
        bores = tuple(
            Prism(Profile(circle(size, centre)), self.face - last, self.face - first)
            for centre in centres
            for size, first, last in hole.bores(self.metal)
        )
        where = ", ".join(map(text, self.along))
        if len(self.along) > _MOST_LISTED:
            where = "as the developed view gives"
            ends = (complex(x, self.face) for x in self.along if x)
            marks.face.dimensions += [Dimension(0j, end, "top", is_exact=True) for end in ends]
        lines = (*hole.words(len(centres)), f"along the axis, on R{text(self.radius)}", f"at x = {where}")
        frames = (Frame("position", hole.position_tolerance, marks.datums),)
        at = max(centres, key=lambda centre: centre.imag) + 0.5j * hole.size.nominal
        marks.plan.callouts.append(Callout(at, lines, None, frames, sizes=hole.sizes, fixes=bores))


@dataclass(frozen=True)
class HeldEnd(Feature):
    """The right end of a piece, through the point `at`, which the next piece stands close to. It cuts nothing."""

    at: complex
    tolerance: float

    def tools(self, blank: Blank) -> list[Tool]:
        return []

    def removed(self, blank: Blank) -> Moments:
        return Moments()

    def mark(self, blank: Blank, marks: Marks) -> None:
        view = marks.face
        for k, dimension in enumerate(view.dimensions):
            if not dimension.is_upright and math.isclose(dimension.end.real, self.at.real, abs_tol=1e-6):
                view.dimensions[k] = replace(dimension, is_exact=True)
        view.callouts.append(Callout(self.at, frames=(Frame("profile", self.tolerance, marks.datums),), lean=1))


@dataclass(frozen=True)
class StandingPlate(CurvedPlate):
    """One that is bolted down on its underside, which is then datum B. Its inner face is datum A."""

    def _mark_faces(self, view: ViewMarks) -> None:
        super()._mark_faces(view)
        inner, outer = view.callouts[-2:]
        view.callouts[-2:] = [replace(inner, datum=outer.datum), replace(outer, datum="", finish=None)]

    def _plain_marks(self) -> CurvedMarks:
        marks = super()._plain_marks()
        view, (low, _) = marks.developed, Profile(self.outline).bounds
        view.callouts = [
            replace(callout, at=complex(callout.at.real, low.imag)) if callout.datum == "B" else callout
            for callout in view.callouts
        ]
        view.dimensions = [
            Dimension(0j, low, "left", is_exact=True) if each.is_upright and each.is_exact else each
            for each in view.dimensions
        ]
        return marks


def shifted(curves: Sequence[Curve], by: complex) -> list[Curve]:
    return [curve.moved(1, by) for curve in curves]
