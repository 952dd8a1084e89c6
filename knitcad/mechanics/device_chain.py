"""A drive with a soft-start device in it, reduced to the motor shaft. SI units.

In order: the motor with the device's driving side; perhaps an overrunning clutch, and the inertia behind it; the spring
between its stops; the device's driven side; the drive's stiffness; and the load, with dry friction.
"""

import bisect
import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from knitcad.mechanics.motor import RPM, Curve, highest_torque, pull_up_torque, running_speed


class Piece(NamedTuple):
    """One straight piece of a curve: y = intercept + slope·x, from x = low to high."""

    low: float
    high: float
    intercept: float
    slope: float


class Polyline:
    """Straight between its points, and beyond them.

    >>> Polyline(((0, 44), (1, 64), (2, 104))).piece_at(5)
    Piece(low=1, high=inf, intercept=24.0, slope=40.0)
    """

    def __init__(self, points: Curve) -> None:
        self._corners = [x for x, _ in points[1:-1]]
        spans = pairwise([-math.inf, *self._corners, math.inf])
        self.pieces = []
        for (low, high), ((x0, y0), (x1, y1)) in zip(spans, pairwise(points), strict=True):
            slope = (y1 - y0) / (x1 - x0)
            self.pieces.append(Piece(low, high, y0 - slope * x0, slope))

    def piece_at(self, x: float) -> Piece:
        return self.pieces[bisect.bisect_right(self._corners, x)]

    def at(self, x: float) -> float:
        piece = self.piece_at(x)
        return piece.intercept + piece.slope * x


@dataclass(frozen=True)
class DeviceChain:
    """`spring` is torque against travel, and starts at (0, preload). With no preload there is no stop at 0."""

    curve: Curve
    motor_inertia: float  # with all that the motor turns rigidly
    spring: Curve
    driven_inertia: float
    drive_stiffness: float
    load_inertia: float
    load: float
    clutched_inertia: float = 0.0  # between the clutch and the spring; 0 where there is no clutch
    far_stop: float = math.inf
    ramp_time: float = 0.0

    @property
    def preload(self) -> float:
        return self.spring[0][1]

    @property
    def driving_inertia(self) -> float:
        return self.motor_inertia + self.clutched_inertia

    @cached_property
    def motor_line(self) -> Polyline:
        return Polyline(tuple((speed * RPM, torque) for speed, torque in self.curve))

    @cached_property
    def spring_line(self) -> Polyline:
        return Polyline(self.spring)

    @cached_property
    def running_speed(self) -> float | None:
        """None if the motor cannot start the load, or never stops gaining speed."""
        speed = running_speed(self.curve, self.load)
        return speed * RPM if speed is not None and pull_up_torque(self.curve, self.load) > self.load else None

    @property
    def least_run_up_time(self) -> float:
        """For all its inertia to reach the running speed, at the motor's highest torque. Zero where there is none."""
        if self.running_speed is None:
            return 0.0
        inertia = self.driving_inertia + self.driven_inertia + self.load_inertia
        return inertia * self.running_speed / (highest_torque(self.curve) - self.load)

    @cached_property
    def fastest_rate(self) -> float:
        """No motion is quicker than this, in rad/s: the sum of the squared frequencies bounds the highest."""
        stiffest = max(piece.slope for piece in self.spring_line.pieces)
        squares = self.drive_stiffness * (1 / self.driven_inertia + 1 / self.load_inertia)
        squares += stiffest * (1 / self.driving_inertia + 1 / self.driven_inertia)
        if self.clutched_inertia:
            # Behind a free clutch the spring is near its least travel.
            squares += self.spring_line.piece_at(0).slope / self.clutched_inertia
        braking = max(abs(piece.slope) for piece in self.motor_line.pieces) / self.motor_inertia
        return max(math.sqrt(squares), braking)

    @cached_property
    def rigid_period(self) -> float:
        """Of the load on the drive's stiffness, with the spring on its stop and the motor's speed held."""
        return math.tau * math.sqrt(self.load_inertia / self.drive_stiffness)

    @cached_property
    def slowest_period(self) -> float:
        """Of the heavier side on the spring and the drive's stiffness, with the other side held."""
        softest = min(piece.slope for piece in self.spring_line.pieces)
        heavier = max(self.driving_inertia, self.driven_inertia + self.load_inertia)
        return math.tau * math.sqrt(heavier * (1 / softest + 1 / self.drive_stiffness))
