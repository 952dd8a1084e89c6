"""Searches over starts: the lightest of many springs, and the preloads and rates that a mechanism may use."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from knitcad.calculation.search import ranked, round_up
from knitcad.elements.springs.device import Rate
from knitcad.elements.springs.duty import Duty
from knitcad.elements.springs.runs import stepped
from knitcad.mechanics import Array

# Where nothing passes, the spring shown is a sound one that is too stiff, or else the one asked for: whirling, or weak.
_YIELDING = (("overload",), ("whirl",), ("bending_stress", "fatigue"))
T = TypeVar("T")
_PRELOAD_SHARES = (0.8, 0.9, 0.96, 1.0, 1.04, 1.1)  # of the run-up torque: less winds far, and more adds to the peak
_LEAST_WIND_UP = math.radians(15)  # at the motor shaft: a stiffer spring's preload is lost in the play of its ends
_SOFTEST = 0.01  # of the natural stiffness: softer springs gain nothing, or weigh more than the motor
_STIFFNESS_STEP = 1.15
_STRIDE = 4  # steps of stiffness that a first pass takes at once
_WORTHWHILE = 1.01  # a lower overload counts only if it is lower by this factor
_NEAR_BEST = 1.03  # the last few per cent of the best overload would double the steel


def lightest(
    duty: Duty, stiffness: Array, mass: Array, usage: Callable[[Array | slice, Array], tuple[T, dict[str, Array]]]
) -> tuple[T, list[str]]:
    """The lightest candidate that passes, and no conflict; or else the nearest, and the limits that conflict.

    `usage(pick, peaks)` gives the picked candidates' dimensions, and each limit's value over its allowance.
    """

    def confirmed(k: int) -> tuple[T, set[str]]:
        sizes, limits = usage(slice(k, k + 1), np.array([duty.peak(float(stiffness[k]))]))
        missed = {name for name, used in limits.items() if not used[0] <= 1 + 1e-9}
        return type(sizes)(*(float(field[0]) for field in vars(sizes).values())), missed

    peaks = duty.peaks(stiffness) if len(mass) > 1 else np.array([duty.peak(float(stiffness[0]))])
    order, conflict = ranked(usage(slice(None), peaks)[1], mass, _YIELDING)
    # The ranking used interpolated peaks, so the leaders are confirmed by simulations of their own.
    for k in order[: 60 if not conflict or "overload" in conflict else 0].tolist():
        sizes, missed = confirmed(k)
        if missed <= ({"overload"} if conflict else set()):
            return sizes, conflict if missed else []
    sizes, missed = confirmed(int(order[0]))
    return sizes, (conflict or sorted(missed)) if missed else []


def overload_detail(duty: Duty, stiffness: float, conflict: list[str]) -> str:
    if "overload" not in conflict:
        return ""
    best = duty.overload(stiffness)
    shown = f"is {best:.3f}, and that spring is shown: ask for that"
    if duty.preload:
        return f"The best overload that can be had {shown}, or allow more room."
    return f"With no preload, the best overload that can be had {shown}, allow more room, or give a `preload`."


@dataclass(frozen=True)
class Setting:
    """A preload with the stiffest spring that suits it. Peak, travel and overload are the worst in tolerance."""

    preload: float
    stiffness: float
    peak: float
    travel: float
    overload: float

    @property
    def energy(self) -> float:
        """Stored at the peak, the preload's included. The steel that a spring needs is in proportion to it."""
        return self.peak**2 / (2 * self.stiffness)


def _preloads(duty: Duty) -> list[float]:
    """To three figures, and never so low that the stop lifts while the machine runs."""
    step = 10.0 ** (math.floor(math.log10(duty.least_preload)) - 2)
    wanted = (max(share * duty.run_up_torque, duty.least_preload) for share in _PRELOAD_SHARES)
    return sorted({float(round_up(preload, step)) for preload in wanted})


def _stiffnesses(duty: Duty) -> list[float]:
    """From the stiffest down."""
    stiffest = duty.run_up_torque * duty.ratio / _LEAST_WIND_UP
    softest = min(_SOFTEST * duty.natural * duty.ratio**2, stiffest)
    count = 1 + math.ceil(math.log(stiffest / softest, _STIFFNESS_STEP))
    return [stiffest / _STIFFNESS_STEP**k for k in range(count)]


def _setting(duty: Duty, stiffness: float) -> Setting:
    worst = duty.worst(stiffness)
    return Setting(duty.preload, stiffness, worst.spring_peak, worst.travel, worst.overload)


def _trial(duty: Duty, stiffness: float, aim: float) -> tuple[bool, float]:
    """Whether the spring meets the aim, and how far it was seen to travel. A run ends as soon as it misses."""
    allowed, travel = aim * duty.drive.load, 0.0
    for limit, rate in duty.in_tolerance(stiffness):
        start = stepped(limit.device_chain(rate), give_up_above=allowed)
        travel = max(travel, start.greatest_travel / duty.ratio)
        if start.machine_peak > allowed:
            return False, travel
    return duty.given_peak is None or duty.simulated_peak(stiffness) <= duty.given_peak, travel


def _stiffest(duty: Duty, aim: float, max_travel: float) -> Setting | None:
    """Down the stiffnesses in strides, and then through those that the last stride passed over."""
    stiffnesses = _stiffnesses(duty)
    for at in range(0, len(stiffnesses), _STRIDE):
        meets, travel = _trial(duty, stiffnesses[at], aim)
        if meets or travel > max_travel:
            stride = stiffnesses[max(at - _STRIDE + 1, 0) : at + 1]
            setting = next((_setting(duty, each) for each in stride if _trial(duty, each, aim)[0]), None)
            return setting if setting and setting.travel <= max_travel else None
    return None


def _best_effort(duties: list[Duty], max_travel: float) -> Setting:
    """About the lowest overload that there is within the travel, or else the shortest travel."""
    best = _setting(duties[-1], _stiffnesses(duties[-1])[0])
    # The softest come first, so that a low overload is soon known and cuts the other runs short.
    for stiffness in reversed(_stiffnesses(duties[-1])[::_STRIDE]):
        for duty in reversed(duties):
            meets, travel = _trial(duty, stiffness, best.overload / _WORTHWHILE)
            if meets and travel <= max_travel and (setting := _setting(duty, stiffness)).travel <= max_travel:
                best = setting
    return best


def settings(duty: Duty, preload: float | None = None, max_travel: float = math.inf) -> list[Setting]:
    """For each of a few preloads, or the one given, the stiffest spring that meets the aim: least energy first.

    `duty` is a mechanism's, with a start to simulate. If no spring meets the aim, those that come nearest are given.
    """
    duties = [replace(duty, preload=each) for each in (_preloads(duty) if preload is None else [preload])]
    if duty.aim is None or not duty.drive.starts:
        return [_setting(duties[-1], _stiffnesses(duty)[0])]

    def meeting(aim: float) -> list[Setting]:
        found = (_stiffest(each, aim, max_travel) for each in duties)
        return sorted((setting for setting in found if setting), key=lambda setting: setting.energy)

    if found := meeting(duty.aim):
        return found
    nearest = _best_effort(duties, max_travel)
    return meeting(_NEAR_BEST * nearest.overload) or [nearest]


def best_preload(duty: Duty, rate: Rate) -> float:
    """For a spring that is settled: of the preloads that meet the aim, the one that stresses it least.

    If none does, the one with the least overload. With no start to simulate there is nothing to choose by, so 0.
    """
    if duty.chain is None:
        return 0.0

    def merit(preload: float) -> tuple[float, float]:
        preloaded = replace(duty, preload=preload)
        return max(preloaded.overload(rate), duty.aim or 0.0), preloaded.simulated_peak(rate)

    return min(_preloads(duty), key=merit)
