"""The start of a drive with a soft-start device, by leapfrog steps with impulses at the stops. SI units.

Each step kicks the speeds with the torques, and then lets the angles drift. The method neither adds nor removes the
energy of a vibration, so nothing is damped but by the stops, the clutch, the friction and the motor's own curve.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from knitcad.mechanics.device_chain import DeviceChain

RESTITUTION = 0.5  # of steel on steel at a stop; assumed
PHASE = 0.2  # radians of the fastest motion in one step
MAX_STEPS = 600_000
_OUT_OF_REACH = 3  # times MAX_STEPS: a run-up that needs so many cannot be finished, in any tolerance either
_GLIMPSE = 20_000  # steps of such a run, for a first idea of its peaks
_UP_TO_SPEED = 0.98  # share of the running speed at which the run-up is over
_NEW_PEAK = 1.002  # a peak must grow by this factor to prolong the run
_QUIET_PERIODS = 1.5  # of the slowest vibration, with no new peak, after the run-up
_ENDLESS_PERIODS = 10  # the same, for a motor that never comes to a running speed
_SEATED_PERIODS = 2  # of the drive's own vibration, on the stop, after the run-up


class Sample(NamedTuple):
    time: float
    motor_speed: float
    load_speed: float
    spring_torque: float
    machine_torque: float


class Impact(NamedTuple):
    """The energy is that of the two sides' relative motion, all of which the stop must take up."""

    energy: float = 0.0
    speed: float = 0.0


@dataclass(frozen=True)
class DeviceStart:
    machine_peak: float
    least_travel: float
    greatest_travel: float
    impact: Impact
    far_impact: Impact
    time: float
    finished: bool
    history: list[Sample]


class _Run:
    """Speeds are those of half a step ago. `driving` is the speed of the spring's driving end."""

    def __init__(self, chain: DeviceChain, phase: float) -> None:
        self.chain = chain
        self.step = phase / chain.fastest_rate
        self.time = self.travel = self.twist = 0.0
        first_torque = 0.0 if chain.ramp_time else chain.motor_line.at(0)
        self.motor = -first_torque / chain.motor_inertia * self.step / 2
        self.driving = self.driven = self.load = 0.0
        self.greatest_twist = self.least_travel = self.greatest_travel = 0.0
        self.impact = self.far_impact = Impact()
        self.seated_since = 0.0

    def advance(self, steps: int) -> None:
        """The state is held in local names, as a search runs this loop some hundred thousand times."""
        chain, step = self.chain, self.step
        motor_inertia, clutched_inertia = chain.motor_inertia, chain.clutched_inertia
        driving_inertia, driven_inertia = chain.driving_inertia, chain.driven_inertia
        device_inertia, overrunning_inertia = driving_inertia + driven_inertia, clutched_inertia + driven_inertia
        motor_kick, driven_kick = step / motor_inertia, step / driven_inertia
        friction, stiffness, ramp_time = chain.load * step / chain.load_inertia, chain.drive_stiffness, chain.ramp_time
        load_kick = stiffness * step / chain.load_inertia
        has_clutch = clutched_inertia > 0
        near_stop, far_stop = 0.0 if chain.preload else -math.inf, chain.far_stop
        time, travel, twist, seated_since = self.time, self.travel, self.twist, self.seated_since
        motor, driving, driven, load = self.motor, self.driving, self.driven, self.load
        greatest_twist, least_travel, greatest_travel = self.greatest_twist, self.least_travel, self.greatest_travel
        slowest, fastest, motor_intercept, motor_slope = chain.motor_line.piece_at(motor)
        shortest, longest, spring_intercept, spring_slope = chain.spring_line.piece_at(travel)
        spring_torque = spring_intercept + spring_slope * travel

        for _ in range(steps):
            if motor > fastest or motor < slowest:
                slowest, fastest, motor_intercept, motor_slope = chain.motor_line.piece_at(motor)
            motor_torque = motor_intercept + motor_slope * motor
            if time < ramp_time:
                motor_torque *= time / ramp_time

            # Friction can stop the load, but never reverses it.
            load += twist * load_kick
            load = load - friction if load > friction else load + friction if load < -friction else 0.0

            was_winding = driving - driven
            driven += (spring_torque - stiffness * twist) * driven_kick
            motor_alone = motor + motor_torque * motor_kick
            clutched_momentum = clutched_inertia * driving - spring_torque * step
            momentum = motor_inertia * motor_alone + clutched_momentum
            motor = driving = momentum / driving_inertia
            if motor_alone < motor and has_clutch:
                motor, driving = motor_alone, clutched_momentum / clutched_inertia

            if travel == near_stop and driving <= driven:
                # Pressed on its stop, the device turns as one body, which may overrun the motor too.
                driven_momentum = driven_inertia * driven
                motor = driving = driven = (momentum + driven_momentum) / device_inertia
                if motor_alone < motor and has_clutch:
                    motor = motor_alone
                    driving = driven = (clutched_momentum + driven_momentum) / overrunning_inertia
                twist += (driven - load) * step
            else:
                seated_since = time
                reached = travel + (driving - driven) * step
                twist += (driven - load) * step
                if reached < near_stop or reached > far_stop:
                    self.motor, self.driving, self.driven = motor, driving, driven
                    self.travel, self.twist = travel, twist
                    self._meet_stop(far_stop if reached > far_stop else near_stop, was_winding)
                    motor, driving, driven = self.motor, self.driving, self.driven
                    reached, twist = self.travel, self.twist
                travel = reached
                if travel > longest or travel < shortest:
                    shortest, longest, spring_intercept, spring_slope = chain.spring_line.piece_at(travel)
                spring_torque = spring_intercept + spring_slope * travel
                if travel > greatest_travel:
                    greatest_travel = travel
                elif travel < least_travel:
                    least_travel = travel

            time += step
            if twist > greatest_twist or -twist > greatest_twist:
                greatest_twist = abs(twist)

        self.time, self.travel, self.twist, self.seated_since = time, travel, twist, seated_since
        self.motor, self.driving, self.driven, self.load = motor, driving, driven, load
        self.greatest_twist, self.least_travel, self.greatest_travel = greatest_twist, least_travel, greatest_travel

    def _meet_stop(self, stop: float, was_winding: float) -> None:
        """Finish a drift that would pass a stop. A bounce too short for one step leaves the spring on the stop."""
        chain, step = self.chain, self.step
        winding = self.driving - self.driven
        is_far = winding > 0
        # The near stop throws the driving end forwards, and a clutch lets it go without the motor.
        alone = chain.clutched_inertia and (not is_far or self.driving > self.motor)
        struck = chain.clutched_inertia if alone else chain.driving_inertia
        reduced = struck * chain.driven_inertia / (struck + chain.driven_inertia)
        share = (stop - self.travel) / (winding * step)
        if share:
            # `winding` is the speed at the middle of the step, and the impact needs it at its own instant.
            speed = winding + (winding - was_winding) * (share - 0.5)
            impulse = (1 + RESTITUTION) * reduced * speed
            impact = Impact(reduced * speed**2 / 2, abs(speed))
            if is_far:
                self.far_impact, self.greatest_travel = max(self.far_impact, impact), stop
            else:
                self.impact = max(self.impact, impact)
        else:
            impulse = reduced * winding
        self.driving -= impulse / struck
        self.driven += impulse / chain.driven_inertia
        if not alone:
            self.motor = self.driving
        rest = (1 - share) * step
        self.twist += impulse / chain.driven_inertia * rest
        rebound = (self.driving - self.driven) * rest if share else 0.0
        self.travel = stop + (min(rebound, 0.0) if is_far else max(rebound, 0.0))

    def sample(self) -> Sample:
        spring_torque = self.chain.spring_line.at(self.travel)
        return Sample(self.time, self.motor, self.load, spring_torque, self.chain.drive_stiffness * self.twist)

    def peaks(self) -> tuple[float, ...]:
        return self.greatest_twist, self.greatest_travel, -self.least_travel, self.impact.speed

    def is_spent(self, running_speed: float) -> bool:
        """Seated for good, and with too little energy left above steady running to pass the machine's peak."""
        chain = self.chain
        if self.time - self.seated_since < _SEATED_PERIODS * chain.rigid_period:
            return False
        steady_twist = chain.load / chain.drive_stiffness
        doubled_energy = (
            chain.motor_inertia * (self.motor - running_speed) ** 2
            + (chain.clutched_inertia + chain.driven_inertia) * (self.driven - running_speed) ** 2
            + chain.load_inertia * (self.load - running_speed) ** 2
            + chain.drive_stiffness * (self.twist - steady_twist) ** 2
        )
        return steady_twist + math.sqrt(doubled_energy / chain.drive_stiffness) <= self.greatest_twist


def simulate_device(
    chain: DeviceChain,
    duration: float | None = None,
    record: bool = False,
    phase: float = PHASE,
    give_up_above: float = math.inf,
) -> DeviceStart:
    """Run for `duration`, or else until the load is up to speed and the peaks have passed.

    A search may end a run as soon as the machine's torque passes `give_up_above`.

    >>> curve = ((0, 48.6), (792, 48.6), (950, 22.1), (1000, 0))
    >>> start = simulate_device(DeviceChain(curve, 0.02, ((0, 44), (1, 64)), 0.002, 1200, 0.072, 22.1))
    >>> round(start.machine_peak), round(math.degrees(start.greatest_travel))
    (61, 12)
    """
    run = _Run(chain, phase)
    block = math.ceil(chain.rigid_period / run.step / 2)
    running_speed = chain.running_speed
    quiet_time = chain.slowest_period * (_QUIET_PERIODS if running_speed else _ENDLESS_PERIODS)
    up_to_speed = running_speed is None
    is_out_of_reach = duration is None and _UP_TO_SPEED * chain.least_run_up_time > _OUT_OF_REACH * MAX_STEPS * run.step
    most_steps = _GLIMPSE if is_out_of_reach else MAX_STEPS
    history = [run.sample()] if record else []
    peaks, last_news, finished = run.peaks(), 0.0, False
    while not finished and run.time < most_steps * run.step:
        if record:
            for _ in range(block):
                run.advance(1)
                history.append(run.sample())
        else:
            run.advance(block)
        if duration is not None:
            finished = run.time >= duration
            continue
        has_grown = any(now > _NEW_PEAK * before for now, before in zip(run.peaks(), peaks, strict=True))
        if has_grown or not up_to_speed or run.time < chain.ramp_time:
            peaks, last_news = run.peaks(), run.time
        finished = run.time - last_news > quiet_time or chain.drive_stiffness * run.greatest_twist > give_up_above
        if running_speed:
            up_to_speed = up_to_speed or run.load >= _UP_TO_SPEED * running_speed
            finished = finished or (up_to_speed and run.is_spent(running_speed))
    machine_peak = chain.drive_stiffness * run.greatest_twist
    return DeviceStart(
        machine_peak, run.least_travel, run.greatest_travel, run.impact, run.far_impact, run.time, finished, history
    )
