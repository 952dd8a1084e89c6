"""The checks and plots of a simulated start, shared by `startup` and the springs."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from knitcad.calculation.worksheet import Plot, Series, Worksheet
from knitcad.elements.drive import simulated
from knitcad.mechanics import Array
from knitcad.mechanics.chain import Chain
from knitcad.mechanics.device_chain import DeviceChain
from knitcad.mechanics.device_start import simulate_device
from knitcad.mechanics.motor import RPM, pull_up_torque
from knitcad.mechanics.simulation import History, simulate

_POINTS = 3000  # in one plot
_FEWEST_SWINGS, _MOST_SWINGS = 6, 300  # periods of the slowest vibration that are shown
_PAST_RUN_UP = 1.5  # the time shown, over that of the run-up
_STEADY = 0.01  # of its range: a curve that stays so near its end has settled


def check_start(sheet: Worksheet, chain: Chain, time: float, finished: bool) -> None:
    # A motor that only equals its load never gains speed, hence the small excess.
    sheet.at_least(
        "motor_starts",
        pull_up_torque(chain.curve, chain.load),
        chain.load * (1 + 1e-6),
        "N·m",
        "The motor cannot run this load up to speed: use one with more starting torque, or lighten the load.",
    )
    if not finished:
        advice = f"The run reached its limit of work at {time:.4g} s, so its peaks may be too low. "
        sheet.require("simulation_finished", False, advice + "Shorten the duration, or lump the stiffest links.")


def thinned(label: str, times: Array, values: Array, most: int) -> Series:
    """The highest and lowest point of each stretch, so that no peak is lost from the picture."""
    if (size := 2 * len(times) // most) > 2:
        blocks = values[: len(times) // size * size].reshape(-1, size)
        offsets = np.arange(len(blocks)) * size
        keep = np.unique(np.concatenate([offsets + blocks.argmax(1), offsets + blocks.argmin(1), [0, len(times) - 1]]))
        times, values = times[keep], values[keep]
    return Series(label, times, values)


def run_up_history(chain: Chain, duration: float | None = None) -> History:
    """For `duration`, or else long enough to show the first swings, and the load coming up to speed."""
    swings = min(simulated(chain).time, _FEWEST_SWINGS * chain.slowest_period) if duration is None else 0.0
    run_up = min(_PAST_RUN_UP * chain.run_up_time, chain.ramp_time + _MOST_SWINGS * chain.slowest_period)
    history = simulate(chain, duration or max(swings, run_up), record=True).history
    assert history is not None
    return history


def until_steady(history: History) -> History:
    """Less its quiet end, which is long where the motor has little torque to spare near its running speed."""
    curves = np.concatenate([history.torques, history.speeds], axis=1)
    is_astir = (np.abs(curves - curves[-1]) > _STEADY * np.ptp(curves, axis=0)).any(axis=1)
    if not is_astir.any():
        return history
    shown = history.times <= _PAST_RUN_UP * history.times[is_astir][-1]
    return History(*(column[shown] for column in vars(history).values()))


def start_plots(chain: Chain, duration: float | None = None, ratio: float = 1.0) -> Iterator[Plot]:
    history = run_up_history(chain, duration) if duration else until_steady(run_up_history(chain))
    most = _POINTS // len(chain.inertias)
    masses = ("motor", "load") if chain.links == 1 else [f"mass {k + 1}" for k in range(chain.links + 1)]
    torques = (thinned(f"link {k + 1}", history.times, ratio * t, most) for k, t in enumerate(history.torques.T))
    speeds = (thinned(m, history.times, w / RPM, most) for m, w in zip(masses, history.speeds.T, strict=True))
    yield Plot("Torque during the start", "time, s", "torque, N·m", tuple(torques))
    yield Plot("Speed during the start", "time, s", "speed at the motor shaft, rpm", tuple(speeds))


@lru_cache(maxsize=1)
def device_history(chain: DeviceChain) -> Array:
    """A row for each field of a `Sample`. The plots and the animation share it."""
    return np.array(simulate_device(chain, record=True).history).T


def device_plots(chain: DeviceChain, bare: Chain, ratio: float) -> Iterator[Plot]:
    """The start with a device, beside that of the `bare` drive. `ratio` is that of the spring's shaft."""
    times, motor, load, spring, machine = device_history(chain)
    without = run_up_history(bare, float(times[-1]))
    most = _POINTS // 3
    torques = (
        replace(thinned("machine, with no spring", without.times, without.torques[:, 0], most), style="faint"),
        thinned("machine", times, machine, most),
        thinned("spring" if ratio == 1 else f"spring / {ratio:.3g}", times, spring, most),
    )
    speeds = (thinned("motor", times, motor / RPM, most), thinned("load", times, load / RPM, most))
    yield Plot("Torque during the start", "time, s", "torque at the motor shaft, N·m", torques)
    yield Plot("Speed during the start", "time, s", "speed at the motor shaft, rpm", speeds)
