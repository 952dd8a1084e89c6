"""The hook at each end of a spiral: a gentle bend, then a straight tab that is clamped in a slot.

Points are x + iy about the spring's axis, turned so that this end of the strip lies on +X. Sizes may be arrays.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from knitcad.mechanics import Num, springs

INNER, OUTER = 0, 1
BEND_RADIUS = 2.5  # thicknesses, at the middle of the strip: it adds 15 % to the stress, about what contact adds
TAB = 3.5  # thicknesses: the slot's walls then bear a twelfth of the strip's stress
SLOT_RUN_ON = 0.5  # mm beyond the tab's tip
SCREWS_AT = 0.7  # of the tab's length, where its moment has fallen to a fifth
_OUTER_BEND = math.radians(60)  # the tab leans as far as leaves the drum a stout lip
# The inner tab lies along a chord, to leave room for a shaft. A small arbor needs a steeper one, to keep its lip.
_INNER_BEND, _STEEP_INNER_BEND = math.radians(65), math.radians(75)
_SMALL_ARBOR = 13  # thicknesses
_HANDY_TAB = 4.5  # mm: thin strip gets a tab that will take a screw, if a quarter of the arbor's diameter allows


def tab_length(thickness: Num, arbor: Num) -> Num:
    return np.maximum(TAB * thickness, np.minimum(_HANDY_TAB, arbor / 4))


@dataclass(frozen=True)
class HookLoads:
    stress: float  # the greatest in the bend, MPa
    pressure: float  # the greatest on the slot's walls, MPa
    lip_moment: float  # N·mm at the slot's floor, in the wall that the tab's tip presses
    pull: float  # N along the slot


@dataclass(frozen=True)
class Hook:
    """`radius` is that of the strip's middle at this end, and `growth` the spiral's for each radian."""

    end: int
    radius: Num
    growth: Num
    thickness: Num
    tab: Num

    @cached_property
    def angle(self) -> Num:
        if self.end == OUTER:
            return _OUTER_BEND
        is_small = 2 * self.radius - self.thickness < _SMALL_ARBOR * self.thickness
        return np.where(is_small, _STEEP_INNER_BEND, _INNER_BEND)[()]

    @property
    def bend_radius(self) -> Num:
        return BEND_RADIUS * self.thickness

    @property
    def bend_length(self) -> Num:
        return self.angle * self.bend_radius

    @cached_property
    def heading(self) -> Num:
        """From the working strip into the bend. Both bends turn clockwise from it."""
        outwards = (self.growth + 1j * self.radius) / np.hypot(self.growth, self.radius)
        return outwards if self.end == OUTER else -outwards

    @property
    def centre(self) -> Num:
        return self.radius - 1j * self.heading * self.bend_radius

    def on_bend(self, share: Num) -> Num:
        return self.centre + 1j * self.heading * self.bend_radius * np.exp(-1j * share * self.angle)

    @cached_property
    def along(self) -> Num:
        """The way the tab points."""
        return self.heading * np.exp(-1j * self.angle)

    def on_tab(self, distance: Num, aside: Num = 0.0) -> Num:
        """From the tab's start. `aside` is towards the outside of the bend."""
        return self.on_bend(1.0) + self.along * (distance + 1j * aside)

    @property
    def slot_depth(self) -> Num:
        """From the tab's start."""
        return self.tab + SLOT_RUN_ON

    @property
    def nearest(self) -> Num:
        """The least radius that the slot reaches."""
        start = self.on_tab(0.0, -self.thickness / 2)
        return np.abs(start + self.along * np.clip(-(start / self.along).real, 0, self.slot_depth))

    @property
    def lip(self) -> Num:
        """The arbor's metal between the slot's floor and its surface, square to the slot."""
        corner = self.on_tab(self.slot_depth, self.thickness / 2) / self.along
        half_chord = np.sqrt(np.maximum((self.radius - self.thickness / 2) ** 2 - corner.real**2, 0))
        return half_chord - corner.imag

    def lip_moment(self, couple: Num) -> Num:
        """At the slot's floor. Each half of the tab presses with 1.5 M/L, a sixth of L from its end."""
        return 1.5 * couple / self.tab * (self.tab / 6 + SLOT_RUN_ON)

    def loads(self, width: float, moment: float, force: complex) -> HookLoads:
        """Under the moment (N·mm) and force (N) with which the hook holds the working strip.

        The tab is short and stiff, so the pressure on the slot's walls is taken as straight along it.
        """

        def moment_at(point: Num) -> Num:
            return moment + (np.conj(self.radius - point) * force).imag

        thickness, tab = self.thickness, self.tab
        greatest = np.abs(moment_at(self.on_bend(np.linspace(0, 1, 7)))).max()
        bending = 6 * greatest / (width * thickness**2) * springs.curved_bar_factor(BEND_RADIUS)
        couple, square = abs(moment_at(self.on_tab(tab / 2))), force / self.along
        pressure = (6 * couple / tab + abs(square.imag)) / (width * tab)
        stress = bending + abs(force) / (width * thickness)
        return HookLoads(float(stress), float(pressure), float(self.lip_moment(couple)), float(abs(square.real)))
