"""A helical spring of round wire, with its legs."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from knitcad.mechanics import Array
from knitcad.profiles.slivers import KEPT

# Turns that touch make no valid solid, so a close-wound coil is modelled with this much air between them.
_AIR_SHARE = 0.005  # of the wire
_AIR = 0.002


@dataclass(frozen=True)
class Leg:
    """From the end of the helix, a bend of `sweep` towards the unit vector `inward`, then a straight length."""

    start: Array
    heading: Array
    inward: Array
    radius: float
    sweep: float
    straight: float

    def bend(self, angle: Array) -> tuple[Array, Array]:
        """Points and headings."""
        cos, sin = np.cos(angle)[..., None], np.sin(angle)[..., None]
        return (
            self.start + self.radius * (sin * self.heading + (1 - cos) * self.inward),
            cos * self.heading + sin * self.inward,
        )

    @property
    def knee(self) -> tuple[Array, Array]:
        """Where the straight length starts, and its heading."""
        return self.bend(np.array(self.sweep))

    @property
    def tip(self) -> Array:
        return self.knee[0] + self.straight * self.knee[1]


@dataclass(frozen=True)
class Coil:
    """The wire's middle starts at (mean/2, 0, wire/2) and rises along Z. `hand` is 1 for right and −1 for left."""

    wire: float
    mean: float
    pitch: float
    coils: float
    hand: int
    ends: str
    bend_radius: float
    leg_length: float

    @property
    def sweep(self) -> float:
        return math.tau * self.coils

    @property
    def rise(self) -> float:
        """The pitch as it is modelled. Turns lie a little closer than the pitch, by the cosine of their lead."""
        apart = self.wire * (1 + _AIR_SHARE) + _AIR
        return max(self.pitch, apart / math.sqrt(1 - (apart / (math.pi * self.mean)) ** 2))

    def helix(self, angle: Array) -> tuple[Array, Array]:
        """Points and headings."""
        cos, sin, rise = np.cos(angle), np.sin(angle), self.rise / math.tau
        radius = self.mean / 2
        points = np.stack([radius * cos, self.hand * radius * sin, self.wire / 2 + rise * angle], axis=-1)
        headings = np.stack([-radius * sin, self.hand * radius * cos, rise + 0 * angle], axis=-1)
        return points, headings / math.hypot(radius, rise)

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        if self.ends == "plain":
            return ()
        legs = []
        for angle, way in ((0.0, -1), (self.sweep, 1)):
            start, heading = self.helix(np.array(angle))
            heading = way * heading
            radial = start * [1, 1, 0] / (self.mean / 2)
            aim = {"tangent": heading, "radial": radial, "axial": np.array([0.0, 0.0, way])}[self.ends]
            sweep = 0.0 if self.ends == "tangent" else math.acos(aim @ heading)
            inward = (aim - heading * math.cos(sweep)) / math.sin(sweep) if sweep else radial
            # A coil that is nearly a straight wire hardly bends into an axial leg, and that bend must not be a sliver.
            radius = max(self.bend_radius, self.wire / 2 + 2 * KEPT / sweep) if sweep else self.bend_radius
            legs.append(Leg(start, heading, inward, radius, sweep, self.leg_length))
        return tuple(legs)

    @property
    def leg_radius(self) -> float:
        """From the axis to where a leg's straight length starts."""
        return math.hypot(*self.legs[0].knee[0][:2])

    @property
    def leg_angle(self) -> float:
        """About the axis, from the first leg to the second, the way that the wire runs. Whole turns are left out."""
        first, second = (leg.knee[0] if self.ends == "axial" else leg.knee[1] for leg in self.legs)
        turn = math.atan2(second[1], second[0]) - math.atan2(first[1], first[0])
        return round(self.hand * turn, 9) % round(math.tau, 9)

    @property
    def wire_length(self) -> float:
        body = self.coils * math.hypot(math.pi * self.mean, self.rise)
        return body + sum(leg.radius * leg.sweep + leg.straight for leg in self.legs)

    @property
    def volume(self) -> float:
        return math.pi * self.wire**2 / 4 * self.wire_length

    @property
    def extents(self) -> Array:
        turn = np.linspace(0, min(self.sweep, math.tau), 1441)
        stretches = [self.helix(turn), self.helix(self.sweep - turn)]
        for leg in self.legs:
            stretches += [leg.bend(np.linspace(0, leg.sweep, 361)), (leg.tip[None], leg.knee[1][None])]
        points, headings = (np.concatenate(column) for column in zip(*stretches, strict=True))
        reach = self.wire / 2 * np.sqrt(np.maximum(1 - headings**2, 0))
        return np.array([(points - reach).min(axis=0), (points + reach).max(axis=0)])
