"""Bent strip: the free spiral with its hooks, the slots that take them, and the clutch's accordion spring."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from knitcad.mechanics import Num
from knitcad.profiles.curves import Arc, Curve, Line, Spline
from knitcad.profiles.profile import Loop, Profile, backwards

SLOT_PLAY = 0.1  # on each side of a hook


def _side(middle: list[Arc | Line], offset: float) -> list[Curve]:
    """Lines and arcs moved `offset` to their left."""
    return [
        Arc(c.centre, c.radius - offset * math.copysign(1, c.sweep), c.angle, c.sweep)
        if isinstance(c, Arc)
        else c.moved(1, 1j * offset * c.heading(0))
        for c in middle
    ]


@dataclass(frozen=True)
class Spiral:
    """The strip's middle runs counterclockwise and outwards from (arbor + thickness)/2 on +X."""

    arbor: float
    outer: float
    thickness: float
    coils: float
    bend_radius: float  # at the middle of the strip; 0 for plain ends
    tab: float

    @property
    def sweep(self) -> float:
        return math.tau * self.coils

    def _middle(self, angle: Num) -> tuple[Num, Num]:
        """The point and the heading."""
        inner = (self.arbor + self.thickness) / 2
        growth = ((self.outer - self.thickness) / 2 - inner) / self.sweep
        radius, way = inner + growth * angle, np.exp(1j * angle)
        return radius * way, way * (growth + 1j * radius) / np.hypot(growth, radius)

    def _face(self, offset: float) -> list[Curve]:
        def beside(angle: Num) -> Num:
            point, heading = self._middle(angle)
            return point + 1j * offset * heading

        # Short edges keep the kernel's mesher fast.
        breaks = np.linspace(0, self.sweep, math.ceil(2 * self.coils) + 1)
        return [Spline.through(beside, a, b) for a, b in pairwise(breaks)]

    def _hook(self, angle: float, way: int) -> list[Arc | Line]:
        """From the strip's end, a square bend and a straight tab: outwards (way 1) or inwards (−1)."""
        if not self.bend_radius:
            return []
        point, heading = (complex(value) for value in self._middle(angle))
        centre = point - way * 1j * heading * self.bend_radius
        bend = Arc(centre, self.bend_radius, cmath.phase(point - centre), -math.pi / 2)
        return [bend, Line(bend.end, bend.end + self.tab * complex(bend.heading(1)))]

    @cached_property
    def hooks(self) -> tuple[list[Arc | Line], list[Arc | Line]]:
        return self._hook(0.0, -1), self._hook(self.sweep, 1)

    def profile(self) -> Profile:
        inner, outer = self.hooks
        left, right = (
            [*backwards(_side(inner, -offset)), *self._face(offset), *_side(outer, offset)]
            for offset in (self.thickness / 2, -self.thickness / 2)
        )
        return Profile(Loop.of(*right, *backwards(left)))

    def seat_gap(self, end: int) -> float:
        """From the strip to the arbor (end 0) or the housing (end 1). A steep spiral leaves its seat at a slant."""
        point, heading = self._middle(end * self.sweep)
        face = abs(point + 1j * (0.5 - end) * self.thickness * heading)
        return min(float(abs(face - (self.arbor, self.outer)[end] / 2)), SLOT_PLAY)

    def seat(self, end: int, diameter: float) -> Loop:
        """The arbor (end 0) or the housing's bore (end 1) with a slot for the hook, chamfered to clear its bend."""
        bend, tab = self.hooks[end]
        assert isinstance(bend, Arc)
        along = complex(tab.heading(0))
        inside = (bend.centre - tab.start) / self.bend_radius  # across the slot, towards the bend's centre
        half = self.thickness / 2 + SLOT_PLAY
        floor = tab.end + 0.5 * along

        def rim(point: complex) -> complex:
            """Where the line through `point` along the slot meets the seat's circle."""
            middle = (point / along).real
            reach = math.sqrt(middle**2 - abs(point) ** 2 + diameter**2 / 4)
            return point + along * min(-middle + reach, -middle - reach, key=abs)

        mouth = Arc.between(0, rim(bend.centre), rim(tab.start - half * inside), 1 if end == 0 else -1)
        return Loop.of(mouth, floor - half * inside, floor + half * inside, tab.start + half * inside)


def accordion(length: float, height: float, thickness: float) -> Profile:
    """Four upright leaves joined by three half turns, filling 0 ≤ x ≤ length and |y| ≤ height/2."""
    radius = (length - thickness) / 6
    level = height / 2 - radius - thickness / 2
    middle: list[Arc | Line] = []
    for k in range(4):
        x, up = thickness / 2 + 2 * radius * k, (-1) ** k
        start, end = (-height / 2 if k == 0 else -up * level), (-height / 2 if k == 3 else up * level)
        middle.append(Line(complex(x, start), complex(x, end)))
        if k < 3:
            middle.append(Arc(complex(x + radius, end), radius, math.pi, -up * math.pi))
    return Profile(Loop.of(*_side(middle, -thickness / 2), *backwards(_side(middle, thickness / 2))))
