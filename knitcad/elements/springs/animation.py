"""A spring of either kind as it winds: through its simulated start, or else steadily up to its peak."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from knitcad.calculation.animation import Animation, Cursor, Label, Reading, Shape, Stage, Strand, Take, corners, ring
from knitcad.calculation.worksheet import Plot, Series
from knitcad.elements.springs.device import Rate, wind_up
from knitcad.elements.springs.duty import Duty
from knitcad.elements.springs.plots import wind_up_plot
from knitcad.elements.starts import device_history, run_up_history, thinned, until_steady
from knitcad.mechanics import Array, Num
from knitcad.mechanics.simulation import simulate

_FRAMES_A_SWING, _FEWEST_FRAMES, _MOST_FRAMES = 24, 400, 3000
_STEADY_FRAMES = 201
_PLOTTED = 1500  # points of a curve
_BETWEEN_SAMPLES = 0.005  # the share by which a peak may lie above the samples on either side of it
# The dial, in radii of what it goes round.
_TICK, _POINTER, _WORDS, _WORD_ROOM = (1.03, 1.09), (1.0, 1.1), 1.22, 0.1
_ROUND_THE_DIAL = 121  # points
_WORDS_APART = math.radians(6)


@dataclass(frozen=True, eq=False)
class Start:
    """Torques against time: the spring's at its own shaft, and in a mechanism the machine's at the motor's."""

    times: Array
    torques: Array
    period: float  # of the slowest swing
    machine: Array | None = None


@dataclass(frozen=True, eq=False)
class Frames:
    """The torque in each frame, and the wind-up from the free state. `times` is None where no start is shown."""

    duty: Duty
    rate: Rate
    torques: Array
    times: Array | None = None
    start: Start | None = None

    def angle_at(self, torques: Array) -> Array:
        spring = wind_up(self.rate)
        known = np.union1d([torque for _, torque in spring.points], [torques.min(), torques.max()])
        return np.interp(torques, known, [spring.angle_at(torque) for torque in known.tolist()])

    @property
    def angles(self) -> Array:
        return self.angle_at(self.torques)

    def pose_torques(self, spacing: float, most: int) -> Array:
        """Evenly from the least torque to the peak, about `spacing` radians apart."""
        count = min(math.ceil(np.ptp(self.angles) / spacing) + 1, most)
        return np.linspace(self.torques.min(), self.torques.max(), count)

    def poses(self, pose_torques: Array) -> Array:
        return np.interp(self.torques, pose_torques, np.arange(len(pose_torques)))


def _start(duty: Duty, rate: Rate) -> Start:
    if not duty.is_linear(rate):
        stepped = duty.device_chain(rate)
        times, _, _, spring, machine = device_history(stepped)
        return Start(times, duty.ratio * spring, stepped.slowest_period, machine if duty.device else None)
    chain = duty.chain_with(rate)
    history = run_up_history(chain)
    if duty.ratio * history.torques.max() < (1 - _BETWEEN_SAMPLES) * duty.peak(rate):
        history = simulate(chain, record=True).history or history
    history = until_steady(history)
    return Start(history.times, duty.ratio * history.torques[:, 0], chain.slowest_period)


def frames_of(duty: Duty, rate: Rate) -> Frames:
    """A start is shown if it is what winds the spring to the torque that it is checked at."""
    peak = duty.peak(rate)
    start = _start(duty, rate) if duty.is_simulated else None
    if start is None or start.torques.max() < (1 - _BETWEEN_SAMPLES) * peak or not np.ptp(start.torques):
        least = duty.preload if duty.preload < peak else 0.0
        return Frames(duty, rate, np.linspace(least, peak, _STEADY_FRAMES))
    duration, peak_time = start.times[-1], start.times[start.torques.argmax()]
    count = min(max(round(_FRAMES_A_SWING * duration / start.period), _FEWEST_FRAMES), _MOST_FRAMES)
    times = np.union1d(np.linspace(0, duration, count), [peak_time])
    torques = np.where(times == peak_time, peak, np.interp(times, start.times, start.torques))
    return Frames(duty, rate, torques, times, start)


@dataclass(frozen=True)
class Dial:
    """It shows the wind-up outside a circle. `way` is 1 for a spring that winds counterclockwise."""

    centre: complex
    radius: float
    way: int
    peak: float  # the direction in which the peak lies

    def _turn(self, before_peak: Num) -> Num:
        return self.peak - self.way * before_peak

    def _labels(self, marks: dict[str, float]) -> list[Label]:
        """Each is moved on as far as it must be to clear the one before."""
        labels, taken = [], -math.inf
        for before_peak, words in sorted((math.remainder(angle, math.tau), words) for words, angle in marks.items()):
            taken = max(before_peak, taken + _WORDS_APART)
            labels.append(Label(words, self.centre + cmath.rect(_WORDS * self.radius, self._turn(taken))))
        return labels

    def stage(self, frames: Frames, strand: Strand, seats: Sequence[Shape] = ()) -> Stage:
        centre, radius, peak = self.centre, self.radius, float(frames.angles.max())
        marks = {"peak": 0.0, "free": peak}  # how far each lies before the peak
        if 0 < frames.duty.preload < frames.torques.max():
            marks["stop"] = peak - wind_up(frames.rate).angle_at(frames.duty.preload)
        arc = _TICK[0] * radius * np.exp(1j * self._turn(np.linspace(0, min(peak, math.tau), _ROUND_THE_DIAL)))
        shapes = (
            *seats,
            Shape(arc, "tick", centre),
            *(Shape(radius * np.array(_TICK, complex), "tick", centre, self._turn(mark)) for mark in marks.values()),
            Shape(radius * np.array(_POINTER, complex), "pointer", centre, self._turn(peak - frames.angles)),
        )
        labels = self._labels(marks)
        words = [label.at + _WORD_ROOM * radius * side for label in labels for side in (1 + 0.5j, -1 - 0.5j)]
        shown = np.concatenate([strand.points.ravel(), centre + ring(_POINTER[-1] * radius), words])
        return Stage(*corners(shown, strand.width), shapes, tuple(labels), strand=strand)


def _over_time(start: Start, times: Array, frames: Frames) -> Cursor:
    curve = thinned("spring", start.times, start.torques, _PLOTTED)
    running = Series("running torque", times[[0, -1]], np.full(2, frames.duty.torque), "dashed")
    plot = Plot("Torque in the spring", "time, s", "torque, N·m", (curve, running))
    return Cursor(plot, times, frames.torques)


def spring_animation(frames: Frames, stage: Stage, limit: float, caption: str) -> Animation:
    """`limit` is the torque at the stress limit."""
    assert stage.strand
    degrees, strand = np.degrees(frames.angles), stage.strand
    stresses = np.interp(strand.poses, np.arange(len(strand.stresses)), np.nanmax(strand.stresses, axis=1))
    readings = [
        Reading("Torque", frames.torques, "N·m"),
        Reading("Wind-up", degrees, "°"),
        Reading("Greatest stress", stresses, "MPa"),
    ]
    if (start := frames.start) and (times := frames.times) is not None:
        title, cursor = "The spring through the start", _over_time(start, times, frames)
        readings.insert(0, Reading("Time", times, "s"))
        if start.machine is not None:
            machine = np.interp(times, start.times, start.machine)
            readings.append(Reading("Machine's torque, at the motor shaft", machine, "N·m"))
    else:
        title = "The spring wound to its peak"
        cursor = Cursor(wind_up_plot(frames.duty, frames.rate, limit), degrees, frames.torques)
    take = Take("", (stage,), tuple(readings), int(frames.torques.argmax()), cursor)
    return Animation(title, f"{caption} It opens and prints at the peak.", (take,))
