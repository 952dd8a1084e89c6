"""Induction motors. Speeds are in rpm and torques in N·m."""

import math

import numpy as np

Curve = tuple[tuple[float, float], ...]
RPM = math.pi / 30


def rated_torque(power: float, speed: float) -> float:
    """T = P/ω, for P in kW.

    >>> round(rated_torque(2.2, 950), 3)
    22.114
    """
    return 1e3 * power / (speed * RPM)


def synchronous_speed(speed: float) -> float:
    """The 50 Hz, or else 60 Hz, field speed within 11 % above the rated speed; failing both, 5 % of slip.

    >>> synchronous_speed(950), synchronous_speed(1750)
    (1000.0, 1800.0)
    """
    for mains in (3000, 3600):
        pairs = math.ceil(mains / speed) - 1
        if 1 <= pairs <= 6 and speed >= 0.89 * mains / pairs:
            return mains / pairs
    return speed / 0.95


def nameplate_curve(rated: float, speed: float, synchronous: float, starting: float, breakdown: float) -> Curve:
    """Kloss's T = 2T_k/(s/s_k + s_k/s) from no load to breakdown, then straight to the starting torque at rest.

    Kloss's formula alone gives far too little torque at rest. It needs a breakdown torque above the rated one.

    >>> curve = nameplate_curve(22.1, 950, 1000, 48.6, 48.6)
    >>> curve[0], round(curve[1][0]), curve[-2:]
    ((0.0, 48.6), 792, ((950, 22.1), (1000, 0.0)))
    """
    slip, reserve = 1 - speed / synchronous, breakdown / rated
    critical = slip * (reserve + math.sqrt(reserve**2 - 1))
    slips = [s for s in np.geomspace(critical, slip, 5)[:-1].tolist() if s < 0.9]
    kloss = [(synchronous * (1 - s), 2 * breakdown / (s / critical + critical / s)) for s in slips]
    return ((0.0, starting), *kloss, (speed, rated), (synchronous, 0.0))


def torque_at(curve: Curve, speed: float) -> float:
    """Linear between the points and beyond them.

    >>> torque_at(((0, 40), (900, 20), (1000, 0)), 1100)
    -20.0
    """
    k = min(max(sum(n <= speed for n, _ in curve) - 1, 0), len(curve) - 2)
    (n0, t0), (n1, t1) = curve[k], curve[k + 1]
    return t0 + (t1 - t0) * (speed - n0) / (n1 - n0)


def pull_up_torque(curve: Curve, load: float) -> float:
    """The least torque from rest to the last point that exceeds the load. The motor starts if this exceeds the load.

    >>> pull_up_torque(((0, 40), (200, 18), (800, 45), (1000, 0)), 20)
    18
    """
    last = max((n for n, torque in curve if torque > load), default=0.0)
    return min([torque_at(curve, 0.0), *(torque for n, torque in curve if n <= last)])


def running_speed(curve: Curve, load: float) -> float | None:
    """Where the motor's torque falls to the load's, or None if it never does.

    >>> running_speed(((0, 40), (900, 20), (1000, 0)), 10)
    950.0
    """
    for k in range(len(curve) - 1):
        (n0, t0), (n1, t1) = curve[k], curve[k + 1]
        if t1 < t0 and (t1 <= load or k == len(curve) - 2):
            return n0 + (load - t0) * (n1 - n0) / (t1 - t0)
    return None
