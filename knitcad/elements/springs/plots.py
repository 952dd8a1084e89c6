"""The plots that both kinds of spring show."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from knitcad.calculation.worksheet import Plot, Series
from knitcad.elements.springs.device import Rate, wind_up
from knitcad.elements.springs.duty import Duty
from knitcad.mechanics import Num

_HEADROOM = 1.1  # the torque axis, over the highest torque that is marked
_FAR_LIMIT = 2  # the line is not drawn up to a stress limit beyond this many peaks
_OTHER_RATES = np.geomspace(1 / 8, 12, 25)  # of the design's, for the trade between peak and mass


def wind_up_plot(duty: Duty, rate: Rate, limit: float) -> Plot:
    spring, peak = wind_up(rate), duty.peak(rate)
    top = _HEADROOM * max(peak, min(limit, _FAR_LIMIT * peak))
    torques = [*(torque for _, torque in spring.points if torque < top), top]
    angles = [math.degrees(spring.angle_at(torque)) for torque in torques]
    marked = {"on its stop": duty.preload} if duty.preload else {}
    if duty.torque > duty.preload:
        marked["running"] = duty.torque
    marked["peak"] = peak
    marks = [Series(label, [math.degrees(spring.angle_at(t))], [t], "point") for label, t in marked.items()]
    lines = (Series("spring", angles, torques), Series("stress limit", [0, angles[-1]], [limit, limit], "dashed"))
    return Plot("Torque against wind-up", "wind-up, degrees", "torque, N·m", (*lines, *marks))


def _trade_plot(duty: Duty, rate: Rate, mass: float, mass_at: Callable[[Num, Num], Num]) -> Plot:
    """Linear springs about this one's secant rate, at its preload. A mechanism is judged by the machine's torque."""
    peak = duty.peak(rate)
    others = peak / wind_up(rate).angle_at(peak) * _OTHER_RATES
    peaks = duty.peaks(others)
    masses, bare, label = mass_at(others, peaks), duty.rigid_peak(), "peak torque, N·m"
    if duty.device:
        peaks = np.array([duty.loads(other).machine_peak for other in others.tolist()])
        peak, bare = duty.loads(rate).machine_peak, bare / duty.ratio
        label = "machine's peak torque, N·m"
    series = (
        Series("least steel, ends left out", masses, peaks),
        Series("this design", [mass], [peak], "point"),
        Series("without a spring", [np.min(masses), np.max(masses)], [bare, bare], "dashed"),
    )
    return Plot("Peak torque against spring mass", "spring mass, kg", label, series, log_x=True)


def spring_plots(
    duty: Duty, rate: Rate, mass: float, limit: float, mass_at: Callable[[Num, Num], Num]
) -> Iterator[Plot]:
    """`limit` is the torque at the stress limit. `mass_at(stiffness, peak)` is the least steel that bears that."""
    yield wind_up_plot(duty, rate, limit)
    if duty.is_simulated:
        yield _trade_plot(duty, rate, mass, mass_at)
