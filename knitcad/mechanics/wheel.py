"""The worm wheel as the envelope of its worm.

The wheel turns about Z, and the worm's axis is parallel to X through (0, centre_distance, 0). An angle about Z is
counted from +Y towards +X, and one tooth space is centred on +Y in the mid-plane.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from knitcad.mechanics import Array, Num
from knitcad.mechanics.worm import CLEARANCE, Thread

_COARSE, _ZOOM = np.linspace(-1, 1, 49), np.linspace(-1, 1, 9)


@dataclass(frozen=True)
class Wheel:
    """`shift` moves the worm away from the wheel by so many modules. The wheel's pitch circle stays where it is."""

    thread: Thread
    teeth: int
    width: float
    outer_radius: float
    backlash: float
    shift: float = 0.0

    @property
    def pitch_radius(self) -> float:
        return self.thread.module * self.teeth / 2

    @property
    def centre_distance(self) -> float:
        return round(self.pitch_radius + self.thread.diameter / 2 + self.shift * self.thread.module, 9)

    @property
    def chordal_thickness(self) -> float:
        """Of a tooth in the mid-plane, square to its flanks, on the pitch circle."""
        angle = math.tau / self.teeth - float(self.space(self.pitch_radius, 0.0))
        rolling_lead = math.atan(self.thread.advance / (self.centre_distance - self.pitch_radius))
        return 2 * self.pitch_radius * math.sin(angle / 2) * math.cos(rolling_lead)

    @property
    def chord_distance(self) -> float:
        """From the axis to that chord, on the normal section's circle of curvature."""
        rolling_lead = math.atan(self.thread.advance / (self.centre_distance - self.pitch_radius))
        return self.pitch_radius - (self.chordal_thickness * math.cos(rolling_lead)) ** 2 / (8 * self.pitch_radius)

    @property
    def hob_radius(self) -> float:
        return self.thread.tip_radius + CLEARANCE * self.thread.module

    @property
    def gorge_radius(self) -> float:
        return self.thread.diameter / 2 - self.thread.module

    @property
    def throat_end(self) -> float:
        """The height at which the throat meets the outer cylinder."""
        return math.sqrt(max(self.gorge_radius**2 - max(self.centre_distance - self.outer_radius, 0) ** 2, 0))

    def root(self, z: Num) -> Num:
        return self.centre_distance - np.sqrt(np.maximum(self.hob_radius**2 - z**2, 0))

    def tip(self, z: Num) -> Num:
        throat = self.centre_distance - np.sqrt(np.maximum(self.gorge_radius**2 - z**2, 0))
        return np.minimum(throat, self.outer_radius)

    def envelope(self, radius: Num, z: Num, reach: float | None = None) -> tuple[Array, Array]:
        """The angle of the tooth space's +X edge at a radius and height, and whether the cutter's flank made it.

        The edge is the extreme, over the wheel's rotation, of the angle at which the cutter's flank passes the point.
        That also holds under an undercut, where the meshing equation is singular. The cutter is the worm thickened by
        the backlash, with tips at radius `reach`: the hob's if None. The −X edge is −envelope(radius, −z).
        """
        thread, distance = self.thread, self.centre_distance
        radius, z = (np.asarray(a, dtype=float)[..., None] for a in np.broadcast_arrays(radius, z))
        across = np.sqrt(np.maximum((reach or self.hob_radius) ** 2 - z**2, 0))
        limit = np.arccos(np.clip((distance - across) / radius, -1, 1))

        def passing(shares: Array) -> Array:
            turn = shares * limit
            towards = distance - radius * np.cos(turn)
            flank = thread.half_width(np.sqrt(towards**2 + z**2)) + self.backlash / 2
            flank = flank - thread.hand * thread.advance * np.arctan2(z, towards)
            return turn + (flank - radius * np.sin(turn)) / self.pitch_radius

        best, step = _COARSE[passing(_COARSE).argmax(axis=-1)][..., None], _COARSE[1] - _COARSE[0]
        for _ in range(3):
            shares = np.clip(best + step * _ZOOM, -1, 1)
            angles = passing(shares)
            best, step = np.take_along_axis(shares, angles.argmax(axis=-1)[..., None], -1), step / 4
        return angles.max(axis=-1), np.abs(best[..., 0]) < 1

    def space(self, radius: Num, z: Num) -> Array:
        """The angle across a tooth space."""
        return self.envelope(radius, z)[0] + self.envelope(radius, -z)[0]

    @cached_property
    def tip_thickness(self) -> float:
        """The thinnest place along a tooth's tip."""
        z = np.append(np.linspace(0, self.width / 2, 12), min(self.throat_end, self.width / 2))
        return float((self.tip(z) * (math.tau / self.teeth - self.space(self.tip(z), z))).min())

    def volume(self, bore: float) -> float:
        """The blank less its tooth spaces, by Gauss quadrature."""
        nodes, weights = np.polynomial.legendre.leggauss(24)
        nodes, weights = (nodes + 1) / 2, weights / 2
        corner, total = min(self.throat_end, self.width / 2), 0.0
        for low, high in ((0, corner), (corner, self.width / 2)):
            z = low + (high - low) * nodes[:, None]
            depth = self.tip(z) - self.root(z)
            radius = self.root(z) + depth * nodes**2
            spaces = (self.space(radius, z) * radius * 2 * nodes * depth) @ weights
            total += (
                2 * (high - low) * (math.pi * (self.tip(z[:, 0]) ** 2 - bore**2 / 4) - self.teeth * spaces) @ weights
            )
        return float(total)
