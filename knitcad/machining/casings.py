"""An open casing: a floor with a post that is turned about Z, a wall of any outline round them, and bores along X."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from knitcad.machining.blank import OVERRUN, Blank, Contour, Feature
from knitcad.machining.holes import Hole
from knitcad.machining.marks import Marks, ViewMarks
from knitcad.machining.moments import Moments, Ring, lump, total
from knitcad.machining.steps import FINE_TURNED
from knitcad.machining.turning import Turning
from knitcad.machining.turning_marks import usual_runout
from knitcad.mechanics import Array
from knitcad.model.bodies import Placed, Prism, Tool, Turned
from knitcad.model.drawing import Callout, Dimension, Frame, Ruled, Threading, diameter, length, measure
from knitcad.model.placing import frame, place
from knitcad.model.sizes import Size
from knitcad.profiles.profile import Profile, circle

FLOOR_LAP = 1.0  # mm by which the post's first step, the floor, must reach into the wall
_MOUTH, _MOUTH_ANGLE = 2.5, 20.0  # the length and the degrees of the cone that leads an O-ring into a bore
_END_FACES = (-0.2, 0.2)
_END_VIEW = -math.inf  # its place among a sheet's sections


@dataclass(frozen=True)
class Casing(Blank):
    """The wall stands on the post's lower face, and is `height` tall."""

    post: Turning
    outline: Contour
    cavity: float
    height: float
    features: Sequence[Feature] = ()

    @property
    def _wall(self) -> Ring:
        return Ring(self.cavity / 2, math.inf, self.post.bottom, self.post.bottom + self.height)

    @property
    def rings(self) -> list[Ring]:
        return [*(replace(ring, outer=min(ring.outer, self.cavity / 2)) for ring in self.post.rings), self._wall]

    def _solids(self) -> tuple[Prism | Turned, ...]:
        wall = Prism(Profile(self.outline.loop, (circle(self.cavity),)), self._wall.bottom, self._wall.top)
        return (wall, *self.post._solids())

    def _plain_tools(self) -> list[Tool]:
        return self.post._plain_tools()

    def _plain_moments(self) -> Moments:
        wall = self.outline.within([self._wall], self._wall.bottom, self._wall.top)
        return wall + total(ring.moments for ring in self.rings[:-1])

    def _plain_profile(self) -> Profile:
        return Profile(self.outline.loop)

    def _plain_marks(self) -> Marks:
        marks, wall = self.post.marks(), self._wall
        floor = self.post.steps[0].size
        marks.side.dimensions = [each for each in marks.side.dimensions if each.size != floor or not each.is_upright]
        marks.side.dimensions.append(diameter(self.cavity, wall.top, "right"))
        low, _ = self._plain_profile().bounds
        marks.side.dimensions.append(length(wall.bottom, wall.top, low.imag))
        marks.levels.append(wall.top)
        level = (Frame("parallelism", usual_runout(self.cavity, 8), marks.datums[:1]),)
        for z, lean, words in ((wall.bottom, -1, ("In one setting with the post's foot",)), (wall.top, 1, ())):
            marks.side.callouts.append(Callout(complex(z, wall.inner + 2), words, 2 * FINE_TURNED, level, lean=lean))
        self.outline.mark(marks, marks.plan, (Ruled(self.outline.loop.curves),))
        return marks


def along_x(x: float, y: float, z: float) -> Array:
    """A placement at this point whose Z axis points away from the plane x = 0."""
    return place(x, y, z) @ frame((0, 0, 1), (math.copysign(1, x), 0, 0))


def _end_view(marks: Marks) -> ViewMarks:
    return marks.sections.setdefault(_END_VIEW, ViewMarks("side", None, "Seen from −X"))


@dataclass(frozen=True)
class CrossBores(Feature):
    """Along X, through end faces at x = ±`reach`. `height` is from the face at `bottom` to their axes."""

    size: Size
    offsets: Sequence[Size]  # on +Y, and for a second bore on −Y
    bottom: float
    height: Size
    reach: float
    cavity: float

    @property
    def length(self) -> Size:
        return Size(2 * self.reach, _END_FACES)

    @property
    def _centres(self) -> list[complex]:
        """As z + iy."""
        z = self.bottom + self.height.nominal
        return [complex(z, way * offset.nominal) for way, offset in zip((1, -1), self.offsets, strict=False)]

    def tools(self, blank: Blank) -> list[Tool]:
        size, mouth = (
            self.size.nominal,
            self.size.nominal + 2 * (_MOUTH + OVERRUN) * math.tan(math.radians(_MOUTH_ANGLE)),
        )
        upper = ((size, self.reach - _MOUTH), (mouth, self.reach + OVERRUN), (0.0, self.reach + OVERRUN))
        bar = Turned((*((across, -z) for across, z in reversed(upper)), *upper))
        return [Placed(bar, along_x(0, centre.imag, centre.real)) for centre in self._centres]

    def removed(self, blank: Blank) -> Moments:
        """The cavity is taken as it is on the axis of a bore."""
        lengths = (2 * (self.reach - math.sqrt(max(self.cavity**2 / 4 - at.imag**2, 0))) for at in self._centres)
        area = math.pi * self.size.nominal**2 / 4
        return total(lump(area * long, 1j * at.imag, at.real) for long, at in zip(lengths, self._centres, strict=True))

    def mark(self, blank: Blank, marks: Marks) -> None:
        view, first = _end_view(marks), self._centres[0]
        for centre, offset in zip(self._centres, self.offsets, strict=True):
            view.dimensions.append(measure(offset, complex(centre.real, 0), centre, "left"))
            view.axes.append(centre)
        view.dimensions.append(measure(self.height, complex(self.bottom, first.imag), first, "top"))
        count = "" if len(self.offsets) == 1 else f"{len(self.offsets)}× "
        lines = (
            f"{count}Ø{self.size}, through, in one setting",
            f"lead-in {_MOUTH:g} × {_MOUTH_ANGLE:g}°, edges rounded",
            f"end faces {self.length} apart, square to it",
        )
        frames = (Frame("squareness", usual_runout(2 * self.reach, 6), marks.datums[-1:]),)
        at = first + self.size.nominal / 2
        tools = tuple(self.tools(blank))
        view.callouts.append(
            Callout(at, lines, FINE_TURNED, frames, lean=1, sizes=(self.size, self.length), fixes=tools)
        )


@dataclass(frozen=True)
class EndHoles(Feature):
    """Drilled along X, from faces at the given x. `centres` are z + iy, and a through hole goes `through` deep."""

    hole: Hole
    faces: Sequence[float]
    centres: Sequence[complex]
    words: str
    through: float = 0.0

    @property
    def places(self) -> list[Array]:
        return [along_x(x, centre.imag, centre.real) for x in self.faces for centre in self.centres]

    @property
    def _metal(self) -> float:
        return self.hole.drilled_depth or self.through

    def tools(self, blank: Blank) -> list[Tool]:
        return [Placed(self.hole.tool(OVERRUN, self.through + 2 * OVERRUN), at) for at in self.places]

    def removed(self, blank: Blank) -> Moments:
        volume = math.pi * self.hole.size.nominal**2 / 4 * self._metal
        return total(lump(volume, complex(at[0, 3], at[1, 3]), at[2, 3]) for at in self.places)

    def threads(self, blank: Blank) -> list[Threading]:
        return [thread for at in self.places for thread in self.hole.threading(at, self._metal)]

    def mark(self, blank: Blank, marks: Marks) -> None:
        view = _end_view(marks)
        heights = {round(centre.real, 6): centre for centre in sorted(self.centres, key=lambda centre: -centre.imag)}
        sideways = {round(centre.imag, 6): centre for centre in self.centres if centre.imag}
        for centre in heights.values():
            view.dimensions.append(Dimension(complex(blank.bottom, centre.imag), centre, "bottom", is_exact=True))
        view.dimensions += [Dimension(complex(at.real, 0), at, "right", is_exact=True) for at in sideways.values()]
        lines = (*self.hole.words(len(self.places)), self.words)
        frames = (Frame("position", self.hole.position_tolerance, marks.datums),)
        at, tools = min(self.centres, key=lambda centre: (centre.imag, centre.real)), tuple(self.tools(blank))
        view.callouts.append(Callout(at, lines, None, frames, lean=-1, sizes=self.hole.sizes, fixes=tools))
