"""Bent strip: the spiral with its hooks, and the slots that take them."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from knitcad.mechanics import Num
from knitcad.mechanics.hooks import INNER, OUTER, SLOT_RUN_ON, Hook
from knitcad.mechanics.rod.winding import Shape
from knitcad.profiles.curves import Arc, Curve, Line, Spline, b_spline, fitted
from knitcad.profiles.profile import Loop, Profile, backwards

SLOT_PLAY = 0.01  # on each side of a tab: a push fit


def beside_curves(middle: Sequence[Arc | Line], offset: float) -> list[Curve]:
    """Lines and arcs moved `offset` to their left."""
    return [
        Arc(c.centre, c.radius - offset * math.copysign(1, c.sweep), c.angle, c.sweep)
        if isinstance(c, Arc)
        else c.moved(1, 1j * offset * c.heading(0))
        for c in middle
    ]


@dataclass(frozen=True)
class Spiral:
    """The strip's `middle` runs counterclockwise and outwards from +X. It has a hook at both ends, or at neither."""

    middle: Shape
    thickness: float
    hooks: tuple[Hook, ...]

    def _at(self, angle: Num) -> tuple[Num, Num]:
        """The point and the heading."""
        radius, growth = (part.reshape(np.shape(angle)) for part in self.middle.radii(np.ravel(angle)))
        way = np.exp(1j * angle)
        return radius * way, way * (growth + 1j * radius) / np.hypot(growth, radius)

    def face(self, offset: float) -> list[Curve]:
        """`offset` is towards the axis."""

        def beside(angle: Num) -> Num:
            point, heading = self._at(angle)
            return point + 1j * offset * heading

        # Short edges keep the kernel's mesher fast.
        breaks = np.linspace(0, self.middle.sweep, math.ceil(self.middle.sweep / math.pi) + 1)
        if not self.middle.is_free:
            return [Spline.through(beside, a, b) for a, b in pairwise(breaks)]
        # The edges of a free spiral are so alike that they share their knots, and are fitted all at once.
        together = fitted(lambda t: beside(breaks[:-1] + np.outer(t, np.diff(breaks))))
        return [Spline(b_spline(together.t, poles)) for poles in together.c.T]

    def hook(self, end: int) -> tuple[Arc, Line]:
        """The middle of the bend and of the tab, from the strip's end."""
        hook = self.hooks[end]
        point, heading = (complex(value) for value in self._at(end * self.middle.sweep))
        leaving = heading if end == OUTER else -heading
        centre = point - 1j * leaving * hook.bend_radius
        bend = Arc(centre, hook.bend_radius, cmath.phase(point - centre), -float(hook.angle))
        return bend, Line(bend.end, bend.end + float(hook.tab) * complex(bend.heading(1)))

    def profile(self) -> Profile:
        inner, outer = (self.hook(end) if self.hooks else () for end in (INNER, OUTER))
        left, right = (
            [*backwards(beside_curves(inner, -offset)), *self.face(offset), *beside_curves(outer, offset)]
            for offset in (self.thickness / 2, -self.thickness / 2)
        )
        return Profile(Loop.of(*right, *backwards(left)))

    def slot_corners(self, end: int, diameter: float) -> list[complex]:
        """The slot in the arbor (INNER) or the drum's bore (OUTER), from one side of its mouth round to the other.

        The first side is chamfered to clear the inside of the bend. The other runs straight out, and leaves a lip.
        """
        bend, tab = self.hook(end)
        along = complex(tab.heading(0))
        aside = 1j * along * (self.thickness / 2 + SLOT_PLAY)  # towards the outside of the bend
        floor = tab.end + SLOT_RUN_ON * along
        under_bend = bend.centre + (bend.start - bend.centre) * (1 - self.thickness / 2 / bend.radius)
        wall = (tab.start + aside) / along
        reach = math.sqrt(diameter**2 / 4 - wall.imag**2)
        lip = along * complex(math.copysign(reach, wall.real), wall.imag)
        return [under_bend / abs(under_bend) * diameter / 2, tab.start - aside, floor - aside, floor + aside, lip]

    def seat(self, end: int, diameter: float) -> Loop:
        """The arbor's outline, or the drum's bore, with its slot."""
        chamfer, *walls, lip = self.slot_corners(end, diameter)
        return Loop.of(Arc.between(0, lip, chamfer, -1 if end == INNER else 1), *walls)
