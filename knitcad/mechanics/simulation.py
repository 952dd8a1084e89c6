"""The start of a chain from rest, with breakaway, sticking and the overrunning clutch. SI units."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from knitcad.mechanics import Array
from knitcad.mechanics.chain import Chain, RampStage, Regime
from knitcad.mechanics.motor import RPM, torque_at
from knitcad.mechanics.stepping import Stepper

MAX_WORK = 60_000_000  # steps times states
MAX_EVENTS = 20_000
_RAMP_STAGES = 48  # each is linear; the error falls with the square of their number
Ending = Literal["duration", "bounded", "beating", "settled", "stalled", "unfinished"]


@dataclass(frozen=True)
class History:
    times: Array
    torques: Array
    speeds: Array
    twists: Array


@dataclass(frozen=True)
class Start:
    """How a run ended tells why its peaks are final.

    bounded: energy or the modes prove that no later torque is higher.
    beating: undamped modes go on for ever, and the peaks are the sum of their amplitudes, which they approach.
    settled: the speed is steady, and the peaks have stood for nine tenths of the run.
    """

    peaks: list[float]
    breakaway_times: list[float | None]
    time: float
    ending: Ending
    stuck_again: bool
    history: History | None


def _energy_ceiling(chain: Chain, state: Array) -> Array | None:
    """Energy measured from steady running can only fall, so no link can ever hold more than all of it."""
    if chain.running_speed is None:
        return None
    stiffness, inertia = np.array(chain.stiffnesses), np.array(chain.inertias)
    twists, speeds = state[: chain.links], state[chain.links : -1]
    doubled = inertia @ (speeds - chain.running_speed) ** 2 + stiffness @ (twists - chain.carried / stiffness) ** 2
    viscous = np.square(chain.damping or 0.0) * (1 / inertia[:-1] + 1 / inertia[1:])
    return chain.carried + np.sqrt(doubled * (stiffness + viscous))


class _Run:
    def __init__(self, chain: Chain, record: bool) -> None:
        self.chain = chain
        self.regime = chain.at_rest
        self.state = np.eye(2 * chain.links + 2)[-1]
        self.time = self.peak_time = 0.0
        self.peaks = np.zeros(chain.links)
        self.breakaway: list[float | None] = [0.0 if way else None for way in self.regime.sliding]
        self.stuck_again = False
        self.work = self.events = 0
        self.doublings = 6
        self.steppers: dict[Regime, Stepper] = {}
        self.samples: list[tuple[Array, Array, Array]] | None = [] if record else None

    @property
    def stepper(self) -> Stepper:
        if self.regime not in self.steppers:
            self.steppers[self.regime] = Stepper(self.chain.equations(self.regime), self.chain.slowest_period / 64)
        return self.steppers[self.regime]

    def advance(self, end: float) -> None:
        """Move on by one block of steps, or to the first event or `end` within it."""
        stepper = self.stepper
        left = (end - self.time) / stepper.step
        states = stepper.run(self.state, math.ceil(min(self.doublings, math.log2(left + 2))))
        self.work += states.size
        event = stepper.first_exit(states)
        index, share, guard = event or (len(states) - 2, 1.0, None)
        ends = left <= index + share
        if ends:
            index = min(int(left), index)
            share, guard = left - index, None
        states = states[: index + 2]
        states[-1] = stepper.within(states[index], share)
        peaks = stepper.peaks(states, share, self.peaks)
        if self.samples is not None:
            times = self.time + np.minimum(np.arange(index + 2), index + share) * stepper.step
            self.samples.append((times, states @ stepper.equations.torques.T, states[:, : self.chain.speeds.stop]))
        self.time = end if ends else self.time + (index + share) * stepper.step
        if (peaks > self.peaks * (1 + 1e-4)).any():
            self.peak_time = self.time
        self.state, self.peaks = states[-1].copy(), peaks
        self.doublings = 6 if event else min(self.doublings + 1, 12)
        if guard is not None:
            self._switch(stepper.equations.successors[guard])

    @property
    def is_exhausted(self) -> bool:
        return self.work > MAX_WORK or self.events > MAX_EVENTS

    def climb_ramp(self, duration: float) -> None:
        """Run through the soft starter's ramp, or as much of it as `duration` allows."""
        chain = self.chain
        stage_time = chain.ramp_time / _RAMP_STAGES
        self.state = np.insert(self.state, -1, 0.0)
        for stage in range(_RAMP_STAGES):
            full_torque = torque_at(chain.curve, self.state[chain.links] / RPM)
            self.regime = replace(self.regime, ramp=RampStage((stage + 0.5) * stage_time, full_torque))
            end = min((stage + 1) * stage_time, duration)
            while self.time < end and not self.is_exhausted:
                self.advance(end)
            self.doublings = 6
        self.regime = replace(self.regime, ramp=None)
        self.state = np.delete(self.state, -2)

    def _switch(self, regime: Regime) -> None:
        for mass, (before, now) in enumerate(zip(self.regime.sliding, regime.sliding, strict=True)):
            if before and not now:
                self.state[self.chain.links + mass] = 0.0
                self.stuck_again = True
            elif now and self.breakaway[mass] is None:
                self.breakaway[mass] = self.time
        if regime.overrunning and not any(self.chain.damping[:1]):
            self.state[0] = 0.0
        self.regime = regime
        self.events += 1

    def verdict(self) -> Ending | None:
        chain = self.chain
        if not chain.starts:
            return "stalled" if self.time > chain.ramp_time + 10 * chain.slowest_period or self.events > 2000 else None
        if None in self.breakaway:
            return None
        enough = self.peaks * (1 + 1e-7)
        if (ceiling := _energy_ceiling(chain, self.state)) is not None and (ceiling <= enough).all():
            return "bounded"
        if self.doublings > 6 and (modal := self.stepper.ceiling(self.state)):
            ceiling, lasting = modal
            if (ceiling <= enough).all():
                return "bounded"
            if lasting and self.time > 5 * chain.slowest_period:
                self.peaks = np.maximum(self.peaks, ceiling)
                return "beating"
        if chain.running_speed is not None and self.time > max(10 * self.peak_time, 30 * chain.slowest_period):
            speed = np.average(self.state[chain.links : -1], weights=chain.inertias)
            if abs(speed / chain.running_speed - 1) < 0.01:
                return "settled"
        return None


def simulate(chain: Chain, duration: float | None = None, record: bool = False) -> Start:
    """Run for `duration`, or else until the peaks have passed. The work is bounded: past it the run is unfinished.

    >>> chain = Chain((0.018, 0.072), (0.38,), (0, 22.1), ((0, 48.6), (1000, 48.6)))
    >>> round(simulate(chain).peaks[0], 2)
    85.46
    """
    run = _Run(chain, record)
    if chain.ramp_time:
        run.climb_ramp(duration or math.inf)
    ending: Ending | None = "duration" if duration is not None and run.time >= duration else None
    while ending is None:
        run.advance(duration or math.inf)
        if duration is None:
            ending = run.verdict()
        elif run.time >= duration:
            ending = "duration"
        if ending is None and run.is_exhausted:
            ending = "unfinished"
    history = None
    if run.samples is not None:
        times, torques, states = (np.concatenate(column) for column in zip(*run.samples, strict=True))
        history = History(times, torques, states[:, chain.speeds], states[:, : chain.links])
    return Start(run.peaks.tolist(), run.breakaway[1:], run.time, ending, run.stuck_again, history)
