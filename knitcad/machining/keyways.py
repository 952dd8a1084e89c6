"""The keyway in a hub and the keyseat in a shaft, both on +Y, for a parallel key to DIN 6885."""

import math
from dataclasses import dataclass, replace

from knitcad.machining.blank import OVERRUN, Blank, Feature
from knitcad.machining.marks import Marks
from knitcad.machining.moments import Moments, common, lump, sampled
from knitcad.machining.turning_marks import usual_runout
from knitcad.mechanics import Array
from knitcad.model.bodies import Placed, Prism, Tool
from knitcad.model.drawing import Callout, Frame, length, measure
from knitcad.model.placing import frame, place
from knitcad.model.sizes import Size
from knitcad.profiles.profile import Loop, Profile, circle, keyed_bore, stadium
from knitcad.standards import Key, key_for

_KEY_FLANKS = 3.2  # Ra, µm


def _centred(marks: Marks, key: Key, at: complex) -> Callout:
    """A key enters only if its seat is centred on the axis."""
    frames = (Frame("symmetry", usual_runout(key.width, 10), marks.datums[-1:]),)
    return Callout(at, ("Both flanks; corners R0.2",), _KEY_FLANKS, frames)


@dataclass(frozen=True)
class Keyway(Feature):
    """In a bore of this diameter. It runs right through, so a broach or a slotter cuts it."""

    bore: float
    fit: str = "JS9"
    breaks_bore = True

    @property
    def key(self) -> Key:
        return key_for(self.bore)

    @property
    def width(self) -> Size:
        return Size(self.key.width, self.fit)

    @property
    def height(self) -> Size:
        """From the far wall of the bore to the keyway's floor."""
        return Size(round(self.bore + self.key.hub_depth, 6), (0, self.key.depth_tolerance))

    @property
    def _loop(self) -> Loop:
        half, floor = self.key.width / 2, self.bore / 2 + self.key.hub_depth
        return Loop.of(complex(-half, 0), complex(half, 0), complex(half, floor), complex(-half, floor))

    def tools(self, blank: Blank) -> list[Tool]:
        if not all(blank.walls((ring.bottom + ring.top) / 2)[0] for ring in blank.rings if math.isfinite(ring.outer)):
            raise ValueError("a keyway needs a bore that goes right through")
        return [Prism(Profile(self._loop), blank.bottom - OVERRUN, blank.top + OVERRUN)]

    def removed(self, blank: Blank) -> Moments:
        rings = [replace(ring, inner=max(ring.inner, self.bore / 2)) for ring in blank.rings]
        return common(sampled(self._loop), blank.bottom, blank.top, rings)

    def pierced(self, blank: Blank, holes: list[Loop]) -> list[Loop]:
        others = [hole for hole in holes if not hole.circle or hole.circle.centre]
        return [keyed_bore(self.bore, self.key.width, self.key.hub_depth), *others]

    def mark(self, blank: Blank, marks: Marks) -> None:
        corner = complex(self.key.width / 2, self.bore / 2 + self.key.hub_depth)
        marks.plan.dimensions.append(measure(self.height, -0.5j * self.bore, corner, "right"))
        marks.plan.dimensions.append(measure(self.width, -corner.conjugate(), corner, "top"))
        marks.plan.callouts.append(replace(_centred(marks, self.key, -corner.conjugate() - 0.5j), lean=-1))


@dataclass(frozen=True)
class KeySeat(Feature):
    """Round-ended, in a step of this diameter."""

    shaft: float
    middle: float
    length: float

    @property
    def key(self) -> Key:
        return key_for(self.shaft)

    @property
    def width(self) -> Size:
        return Size(self.key.width, "N9")

    @property
    def height(self) -> Size:
        """From the far side of the shaft to the seat's floor."""
        return Size(round(self.shaft - self.key.shaft_depth, 6), (-self.key.depth_tolerance, 0))

    @property
    def floor(self) -> float:
        """Its distance from the axis."""
        return self.shaft / 2 - self.key.shaft_depth

    @property
    def bottom(self) -> float:
        return self.middle - self.length / 2

    @property
    def top(self) -> float:
        return self.middle + self.length / 2

    @property
    def lying(self) -> Array:
        """The placement of what lies on its floor, with its length along X."""
        return place(0, self.floor, self.middle) @ frame((0, 0, 1), (0, 1, 0))

    @property
    def _ends(self) -> tuple[Tool, ...]:
        """The cutter at each end of its path. Its length fixes only these."""
        half = (self.length - self.key.width) / 2
        cutters = (Prism(Profile(circle(self.key.width, way * half)), -OVERRUN, 2 * self.key.width) for way in (-1, 1))
        return tuple(Placed(cutter, self.lying) for cutter in cutters)

    def tools(self, blank: Blank) -> list[Tool]:
        return [Placed(Prism(Profile(stadium(self.length, self.key.width)), 0, 2 * self.key.width), self.lying)]

    def removed(self, blank: Blank) -> Moments:
        width = self.key.width
        depth = self.key.shaft_depth - width**2 / (12 * self.shaft)  # the mean, under a round surface
        area = (self.length - width) * width + math.pi * width**2 / 4
        return lump(area * depth, 1j * (self.floor + depth / 2), self.middle)

    def mark(self, blank: Blank, marks: Marks) -> None:
        section = marks.section(self.middle)
        edge = complex(self.key.width / 2, math.sqrt(self.shaft**2 - self.key.width**2) / 2)
        section.dimensions.append(measure(self.width, -edge.conjugate(), edge, "top"))
        section.dimensions.append(measure(self.height, -0.5j * self.shaft, complex(-edge.real, self.floor), "left"))
        section.callouts.append(replace(_centred(marks, self.key, -edge.conjugate() - 0.5j), lean=-1))
        # The shaft's diameter would be lost in the keyseat, so it goes on the section.
        step = next(ring for ring in blank.rings if ring.bottom <= self.middle <= ring.top)
        for dimension in list(marks.side.dimensions):
            if dimension.side == "inside" and step.bottom < dimension.start.real < step.top:
                marks.side.dimensions.remove(dimension)
                moved = replace(dimension, start=-0.5j * self.shaft, end=0.5j * self.shaft, side="right")
                section.dimensions.append(moved)
        height = 0.0 if marks.side.direction == "top" else self.floor
        long = Size(self.length, (0, 0.2 if self.length <= 28 else 0.3))
        along = replace(length(self.bottom, self.top, height, text=f"<>{long.suffix}"), size=long)
        marks.side.dimensions.append(replace(along, fixes=self._ends))
        nearer = min((self.bottom, self.top), key=lambda z: min(abs(z - level) for level in marks.levels))
        marks.locate(nearer, 0.0)
