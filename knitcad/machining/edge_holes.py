"""Holes that are drilled into the edge of a piece, square to Z."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

from knitcad.machining.blank import Blank, Feature
from knitcad.machining.holes import Hole
from knitcad.machining.marks import Marks
from knitcad.machining.moments import Moments, lump, total
from knitcad.mechanics import Array
from knitcad.model.bodies import Placed, Tool
from knitcad.model.drawing import Callout, Threading, measure
from knitcad.model.placing import frame, place
from knitcad.model.sizes import Size, text

_HEIGHT_LIMITS = (-0.1, 0.1)  # each from the lower face, so that a row of holes keeps its pitch


@dataclass(frozen=True)
class Mouth:
    """Where a hole's axis meets the edge, as x + iy, and the way out of the metal there."""

    at: complex
    outwards: complex

    def place(self, z: float, depth: float = 0.0) -> Array:
        """A placement on the hole's axis, `depth` into the metal, whose Z axis points outwards."""
        at = self.at - depth * self.outwards
        return place(at.real, at.imag, z) @ frame((0, 0, 1), (self.outwards.real, self.outwards.imag, 0))


@dataclass(frozen=True)
class EdgeHoles(Feature):
    """At each mouth and each height. A through hole ends in the air, `metal` from its mouth.

    They are shown in a section through the highest of them, which is the end view itself unless they stand `apart`.
    """

    hole: Hole
    mouths: Sequence[Mouth]
    heights: Sequence[float]
    metal: float = 0.0
    apart: bool = False
    breaks_into: str = ""  # where a through hole must stop, if more metal lies beyond

    @property
    def _places(self) -> list[Array]:
        return [mouth.place(z) for mouth in self.mouths for z in self.heights]

    def tools(self, blank: Blank) -> list[Tool]:
        return [Placed(self.hole.tool(self.hole.size.nominal, self.metal), at) for at in self._places]

    def removed(self, blank: Blank) -> Moments:
        return total(
            lump(math.pi * size**2 / 4 * (last - first), mouth.at - (first + last) / 2 * mouth.outwards, z)
            for mouth in self.mouths
            for z in self.heights
            for size, first, last in self.hole.bores(self.metal)
        )

    def threads(self, blank: Blank) -> list[Threading]:
        return [thread for at in self._places for thread in self.hole.threading(at, self.metal or math.inf)]

    def mark(self, blank: Blank, marks: Marks) -> None:
        lines = self.hole.words(len(self._places))
        if self.breaks_into:
            lines.append(f"into the {self.breaks_into} only, and no further")
        for mouth in self.mouths:
            towards = round(math.degrees(cmath.phase(-mouth.outwards)), 1) % 360
            lines.append(f"from x {text(mouth.at.real, 2)}, y {text(mouth.at.imag, 2)}, at {text(towards, 1)}° to x")
        if self.hole.is_reamed:
            lines.append(f"each within Ø{text(self.hole.position_tolerance)} of its place")
        at = max((mouth.at for mouth in self.mouths), key=lambda point: point.imag)
        view = marks.section(max(self.heights)) if self.apart else marks.plan
        view.callouts.append(Callout(at, tuple(lines), sizes=self.hole.sizes, fixes=tuple(self.tools(blank))))
        view.cut = max(self.heights)
        for z in self.heights:
            if z not in marks.levels:
                from_bottom = Size(round(z - blank.bottom, 6), _HEIGHT_LIMITS)
                marks.side.dimensions.append(measure(from_bottom, complex(blank.bottom), complex(z), "bottom"))
                marks.levels.append(z)
