"""The load on a spring of either kind, alone or in a mechanism: running, and at the peak of a start."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.drive import bare_drive, motor_curve, running_torque, simulated
from knitcad.elements.springs.device import Device, Loads, Rate, WindUp, wind_up, worst_of
from knitcad.elements.springs.runs import stepped
from knitcad.elements.starts import run_up_history
from knitcad.mechanics import Array
from knitcad.mechanics.chain import Chain
from knitcad.mechanics.device_chain import DeviceChain
from knitcad.mechanics.motor import highest_torque, never_rising

USEFUL_SHARE = 0.9  # a device must bring the peak down to this share of the bare drive's
HELPFUL_SHARE = 0.8  # and with no max_overload it is sized for this one, if that is within reach
SEATING_MARGIN = 1.1  # preload over running torque, so that the ripple of knitting does not lift the stop; assumed
STIFFNESS_DOUBT = 2.0  # an assumed drive stiffness may be out by this factor either way
_REACH_MARGIN = 1.1  # over the overload of a soft spring at its nominal rate, to leave room for the tolerances
_END_SHARE = 0.02  # of the smaller inertia: what holds each end of a spring that has no mechanism; assumed
_USUAL_SPEED = 100.0  # rad/s, as a scale where the motor has no running speed


@dataclass(frozen=True)
class Duty:
    """Torques, rates and angles are at the spring's own shaft.

    `chain` is the drive with no spring in it, or None where `[drive]` gives no inertias.
    """

    torque: float
    load: float
    ratio: float
    given_peak: float | None
    max_overload: float | None
    chain: Chain | None
    clutch: bool = False
    knows_stiffness: bool = False
    preload: float = 0.0
    device: Device | None = None

    def fitted(self, device: Device, preload: float) -> "Duty":
        """The duty of the same spring in a mechanism. With no preload there is no stop."""
        return replace(self, device=device, preload=preload)

    @property
    def is_simulated(self) -> bool:
        return self.chain is not None and self.given_peak is None

    @property
    def drive(self) -> Chain:
        assert self.chain
        return self.chain

    def with_drive_stiffness(self, factor: float) -> "Duty":
        return replace(self, chain=replace(self.drive, stiffnesses=(factor * self.drive.stiffnesses[0],)))

    def is_linear(self, rate: Rate) -> bool:
        """Whether the start is that of two masses on one linear link, which is solved exactly."""
        return self.device is None and not self.preload and not isinstance(rate, WindUp)

    def chain_with(self, rate: Rate) -> Chain:
        assert not isinstance(rate, WindUp)
        stiffness = rate / self.ratio**2
        if self.knows_stiffness:
            stiffness = 1 / (1 / stiffness + 1 / self.drive.stiffnesses[0])
        return replace(self.drive, stiffnesses=(stiffness,), clutch=self.clutch)

    def device_chain(self, rate: Rate) -> DeviceChain:
        drive, device = self.drive, self.device
        motor, load = drive.inertias
        end = _END_SHARE * min(motor, load)
        if device is None:
            # What holds the spring's ends is counted in the drive's inertias already.
            device = Device(end, end, end if self.clutch else 0.0)
            motor, load = motor - end, load - end
        from_stop = wind_up(rate).from_stop(self.preload)
        return DeviceChain(
            curve=drive.curve,
            motor_inertia=motor + device.driving_inertia - device.clutched_inertia,
            clutched_inertia=device.clutched_inertia,
            spring=tuple((travel * self.ratio, torque / self.ratio) for travel, torque in from_stop),
            far_stop=device.far_stop * self.ratio,
            driven_inertia=device.driven_inertia,
            drive_stiffness=drive.stiffnesses[0],
            load_inertia=load,
            load=drive.load,
            ramp_time=drive.ramp_time,
        )

    def simulated_peak(self, rate: Rate) -> float:
        if self.is_linear(rate):
            return simulated(self.chain_with(rate)).peaks[0] * self.ratio
        chain = self.device_chain(rate)
        return chain.spring_line.at(stepped(chain).greatest_travel) * self.ratio

    def peak(self, rate: Rate) -> float:
        """The torque at which the spring is checked."""
        peak = self.simulated_peak(rate) if self.is_simulated else self.given_peak or 0.0
        return max(peak, self.torque, self.preload)

    def loads(self, rate: Rate) -> Loads:
        """At the nominal rate and preload. With no start to simulate, the machine takes the spring's torque."""
        peak, spring = self.peak(rate), wind_up(rate)
        travel = spring.angle_at(peak) - spring.angle_at(self.preload)
        passed_on = self.given_peak or self.torque
        loads = Loads(passed_on / self.ratio, passed_on / self.load, peak, self.preload, travel)
        if self.chain is None:
            return loads
        if self.is_linear(rate):
            machine_peak = self.simulated_peak(rate) / self.ratio
            least = 0.0 if self.clutch else float(run_up_history(self.chain_with(rate)).torques.min())
        else:
            chain = self.device_chain(rate)
            start = stepped(chain)
            machine_peak, least = start.machine_peak, chain.spring_line.at(start.least_travel)
            loads = replace(
                loads,
                impact_speed=start.impact.speed / self.ratio,
                impact_energy=start.impact.energy,
                far_impact_energy=start.far_impact.energy,
            )
        overload = machine_peak / self.chain.load
        return replace(loads, machine_peak=machine_peak, overload=overload, spring_least=least * self.ratio)

    def in_tolerance(self, rate: Rate) -> list[tuple["Duty", Rate]]:
        """The spring at the limits of its rate and preload, the stiffest first, and then as drawn."""
        if self.device is None:
            return [(self, rate)]
        limits = [
            (replace(self, preload=self.preload * tighter), wind_up(rate).scaled(stiffer))
            for stiffer, tighter in product(self.device.rates, self.device.preloads)
        ]
        return [*limits, (self, rate)]

    def worst(self, rate: Rate) -> Loads:
        """The worst of each figure within the tolerances. The device's own loads allow for an assumed drive too."""
        worst = worst_of([duty.loads(its_rate) for duty, its_rate in self.in_tolerance(rate)])
        if self.chain is None or self.knows_stiffness or self.is_linear(rate):
            return worst
        doubts = [self.with_drive_stiffness(factor).loads(rate) for factor in (1 / STIFFNESS_DOUBT, STIFFNESS_DOUBT)]
        return replace(worst_of([worst, *doubts]), machine_peak=worst.machine_peak, overload=worst.overload)

    def overload(self, rate: Rate) -> float:
        """What `max_overload` bounds: a lone spring's own peak, or the machine's, at the worst of the tolerances."""
        if self.device is None:
            return self.peak(rate) / self.load
        return max(duty.loads(its_rate).overload for duty, its_rate in self.in_tolerance(rate))

    def _interpolated(self, figure: Callable[[float], float], stiffness: Array) -> Array:
        """Between simulations on a fixed grid, which later calls share. Stepped runs get a smaller grid."""
        per_decade, softest = (12, 1e-4) if self.is_linear(1.0) else (6, 1e-2)
        at_motor = np.clip(stiffness / self.ratio**2, self.natural * softest, self.natural * 100)
        where = per_decade * np.log10(at_motor)
        grid = np.arange(math.floor(where.min()), math.ceil(where.max()) + 1)
        return np.interp(where, grid, [figure(10 ** (k / per_decade) * self.ratio**2) for k in grid.tolist()])

    def peaks(self, stiffness: Array) -> Array:
        """`peak` for many candidates, interpolated."""
        if not self.is_simulated:
            return np.full(stiffness.shape, self.peak(0))
        return self._interpolated(self.peak, stiffness)

    def overloads(self, stiffness: Array) -> Array:
        """`overload` for many candidates, interpolated."""
        if self.device is None or self.chain is None:
            return self.peaks(stiffness) / self.load
        return self._interpolated(self.overload, stiffness)

    @property
    def natural(self) -> float:
        """The stiffness at the motor shaft that holds the motor's full-speed energy at its highest torque."""
        drive = self.drive
        return highest_torque(drive.curve) ** 2 / (drive.inertias[0] * (drive.running_speed or _USUAL_SPEED) ** 2)

    @property
    def run_up_torque(self) -> float:
        """What the spring carries while the motor's highest torque speeds up the whole drive as one body."""
        device = self.device or Device(0.0, 0.0)
        motor, load = self.drive.inertias
        driving, driven = motor + device.driving_inertia, load + device.driven_inertia
        carried = (highest_torque(self.drive.curve) * driven + self.drive.load * driving) / (driving + driven)
        return carried * self.ratio

    @property
    def least_preload(self) -> float:
        """The least that keeps the spring on its stop while the machine runs."""
        return SEATING_MARGIN * self.torque / (1 - (self.device.preload_tolerance if self.device else 0))

    def rigid_peak(self) -> float:
        """The peak with no spring. Where the drive's stiffness plays no part, the link swings some fifty times."""
        drive = self.drive
        if self.is_linear(1.0) and not self.knows_stiffness:
            motor, load = drive.inertias
            stiff = 1e5 * self.natural * motor**2 * load / (motor + load) ** 3
            drive = replace(drive, stiffnesses=(stiff,), clutch=self.clutch)
        return simulated(drive).peaks[0] * self.ratio

    def peak_to_beat(self) -> float:
        """The peak with no spring, less what it owes to a torque that rises with speed.

        Such a curve feeds the vibration of an undamped drive. A little damping may stop that, so it is no credit.
        """
        unfed = replace(self, chain=replace(self.drive, curve=never_rising(self.drive.curve)))
        return min(self.rigid_peak(), unfed.rigid_peak())

    @cached_property
    def aim(self) -> float | None:
        """The overload to size for. A mechanism must be of use, and is helpful unless it is told otherwise."""
        if self.device is None or self.chain is None or not self.chain.starts:
            return self.max_overload
        bare = self.peak_to_beat() / self.load
        if self.max_overload:
            return min(self.max_overload, USEFUL_SHARE * bare)
        soft = replace(self, preload=max(self.run_up_torque, self.least_preload))
        within_reach = _REACH_MARGIN * soft.loads(self.natural * self.ratio**2).overload
        return min(max(HELPFUL_SHARE * bare, within_reach), USEFUL_SHARE * bare)


def spring_duty(sheet: Worksheet, clutch: bool) -> Duty:
    drive, ratio = sheet.drive, sheet.settle("ratio")
    running = running_torque(drive)
    torque = sheet.settle("torque", running and running * ratio, "drive", "the drive's load or rated torque × ratio")
    load = drive["load_torque"] * ratio if "load_torque" in drive else torque
    return Duty(
        torque=torque,
        load=load,
        ratio=ratio,
        given_peak=sheet.inputs["peak_torque"],
        max_overload=sheet.settle("max_overload"),
        chain=bare_drive(drive, motor_curve(sheet), load / ratio) if "motor_inertia" in drive else None,
        clutch=clutch,
        knows_stiffness="drive_stiffness" in drive,
        preload=sheet.inputs["preload"] or 0.0,
    )
