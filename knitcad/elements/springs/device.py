"""What a start needs to know of a spring and of the mechanism round it, and what it finds."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from knitcad.mechanics.device_chain import Polyline
from knitcad.mechanics.motor import Curve


@dataclass(frozen=True)
class WindUp:
    """A spring's torque against its angle in radians, from the free state (0, 0). Straight between and beyond."""

    angles: tuple[float, ...]
    torques: tuple[float, ...]

    @cached_property
    def points(self) -> Curve:
        """Without any that fail to rise, as those of a numerical model may."""
        points = [(0.0, 0.0)]
        for angle, torque in zip(self.angles, self.torques, strict=True):
            last_angle, last_torque = points[-1]
            if angle > last_angle and torque > last_torque:
                points.append((float(angle), float(torque)))
        return tuple(points)

    @cached_property
    def _by_torque(self) -> Polyline:
        return Polyline(tuple((torque, angle) for angle, torque in self.points))

    def angle_at(self, torque: float) -> float:
        """
        >>> WindUp((0, 1, 2), (0, 10, 40)).angle_at(25)
        1.5
        """
        return self._by_torque.at(torque)

    def scaled(self, factor: float) -> "WindUp":
        return WindUp(self.angles, tuple(factor * torque for torque in self.torques))

    def from_stop(self, preload: float) -> Curve:
        """Torque against travel from a stop that holds the spring at `preload`.

        >>> WindUp((0, 1, 2), (0, 10, 40)).from_stop(5)
        ((0.0, 5), (0.5, 10.0), (1.5, 40.0))
        """
        stop = self.angle_at(preload)
        beyond = [torque for _, torque in self.points if torque > preload * (1 + 1e-6)] or [2 * preload]
        return ((0.0, preload), *((self.angle_at(torque) - stop, torque) for torque in beyond))


Rate = float | WindUp  # a number is the stiffness of a linear spring, in N·m/rad


def wind_up(rate: Rate) -> WindUp:
    return rate if isinstance(rate, WindUp) else WindUp((0.0, 1.0), (0.0, rate))


@dataclass(frozen=True)
class Device:
    """The mechanism round a spring. Its own inertias are reduced to the motor shaft."""

    driving_inertia: float
    driven_inertia: float
    clutched_inertia: float = 0.0  # the part of driving_inertia that lies behind an overrunning clutch
    rate_tolerance: float = 0.05  # either way, as a share
    preload_tolerance: float = 0.03
    far_stop: float = math.inf  # radians of travel at the spring's shaft
    stiffening: float = 0.0  # what the spring's mounting may add to its rate, as a share
    friction: float = 0.0  # what the mechanism's friction may add to the preload, as a share

    @property
    def rates(self) -> tuple[float, float]:
        """The upper and the lower limit, as factors."""
        return 1 + self.rate_tolerance + self.stiffening, 1 - self.rate_tolerance

    @property
    def preloads(self) -> tuple[float, float]:
        return 1 + self.preload_tolerance + self.friction, 1 - self.preload_tolerance


@dataclass(frozen=True)
class Loads:
    """What one start does. The machine's figures are at the motor shaft, and the rest at the spring's. SI units."""

    machine_peak: float
    overload: float  # the machine's peak over its load
    spring_peak: float
    spring_least: float  # each start takes the spring from here to its peak
    travel: float  # from the stop
    impact_speed: float = 0.0  # of the hardest return to the stop
    impact_energy: float = 0.0
    far_impact_energy: float = 0.0


def worst_of(cases: list[Loads]) -> Loads:
    greatest = Loads(*map(max, zip(*(vars(case).values() for case in cases), strict=True)))
    return replace(greatest, spring_least=min(case.spring_least for case in cases))
