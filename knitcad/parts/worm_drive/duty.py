"""The motors, and what they put on the mesh: running, at a start, and with one of them dead."""

import math
from dataclasses import dataclass, replace

import numpy as np

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.elements import drive
from knitcad.elements.fittings import rotation
from knitcad.mechanics import worm
from knitcad.mechanics.motor import rated_torque
from knitcad.mechanics.worm import Thread
from knitcad.standards import table
from knitcad.standards.motors import Motor, motor_for
from knitcad.standards.worms import WheelMaterial

BUSIER_SHARE = 0.55  # of the load, on one of two like motors whose slips differ by a fifth. Assumed.
_RESERVE = 1.2  # over a machine's running load, for the drive's idle loss
_USUAL_OVERLOAD = 3.0  # a starting torque of 2.2 times the rated one, and the overshoot of a stiff drive


@dataclass(frozen=True)
class Forces:
    """Of one mesh: the worm's torque in N·m, and in N along the worm, along the wheel's axis, and between the two."""

    torque: float
    thrust: float
    lift: float
    parting: float

    def __mul__(self, factor: float) -> "Forces":
        return Forces(factor * self.torque, factor * self.thrust, factor * self.lift, factor * self.parting)

    @property
    def across_wheel(self) -> float:
        return math.hypot(self.thrust, self.parting)


@dataclass(frozen=True)
class Duty:
    """`even` and `wheel_torque` are of one mesh, with the load shared evenly. `overload` is a start's, over that."""

    worms: int
    motor: Motor
    power: float
    speed: float
    wheel_speed: float
    sliding: float
    efficiency: float
    even: Forces
    wheel_torque: float
    overload: float

    @property
    def busier(self) -> float:
        return _busier(self.worms)

    @property
    def running(self) -> Forces:
        return self.even * self.busier

    @property
    def peak_factor(self) -> float:
        """A start, or else the whole load on one mesh."""
        return max(self.overload * self.busier, self.worms)

    @property
    def peak(self) -> Forces:
        return self.even * self.peak_factor

    @property
    def output_peak(self) -> float:
        """On the wheel, from all worms together."""
        return self.worms * self.wheel_torque * self.overload


def _friction(sheet: Worksheet, sliding: float, metal: WheelMaterial) -> float:
    if "friction" in sheet.inputs:
        return sheet.settle("friction")
    slow, running = table("worms.slow_worm_friction"), table("worms.worm_friction")
    speeds, frictions = (slow[column] + running[column] for column in ("sliding_speed", "friction"))
    friction = metal.friction_factor * float(np.interp(math.log(sliding), np.log(speeds), frictions))
    is_slow = sliding < running["sliding_speed"][0]
    if is_slow:
        sheet.note(
            f"Below {running['sliding_speed'][0]:g} m/s of sliding the oil film is thin, and the friction depends on "
            "the oil: confirm the efficiency, and do not count on self-locking to hold a load."
        )
    elif sliding > speeds[-1]:
        sheet.note(f"The friction figures end at {speeds[-1]:g} m/s of sliding, so the last of them is used.")
    source = (slow if is_slow else running)["source"]
    scaled = source if metal.friction_factor == 1 else f"{metal.friction_factor:g} × {source}"
    return sheet.settle("friction", friction, "assumed", scaled)


def _busier(worms: int) -> float:
    return 1.0 if worms == 1 else 2 * BUSIER_SHARE


def _machine_power(sheet: Worksheet) -> float | None:
    """In kW, if the drive takes the place of the motor of a machine whose running load is known."""
    if "power" in sheet.inputs or not sheet.drive.has("load_torque", "motor_speed"):
        return None
    return sheet.drive["load_torque"] / rated_torque(1.0, sheet.drive["motor_speed"])


def check_reserve(sheet: Worksheet, duty: Duty, idle_loss: float) -> None:
    """The machine's load is taken to include a mesh's friction, but not this drive's idle loss, in W."""
    if machine := _machine_power(sheet):
        needed = (machine + idle_loss / 1e3) * duty.busier / duty.worms
        advice = "The machine and the drive's own drag would overload a motor: give a larger `power`."
        sheet.at_most("motor_load", needed, duty.motor.power_at(duty.speed), "kW", advice)


def _motor(sheet: Worksheet, power: float, speed: float) -> Motor:
    """For one worm."""
    worms = sheet.inputs["worms"]
    with_reserve = _RESERVE * (_machine_power(sheet) or 0) * _busier(worms) / worms
    motor = motor_for(max(power, with_reserve), speed)
    if motor != motor_for(power, speed):
        sheet.note("The motors are larger than the machine's own, so they start it harder: use a soft starter.")
    sheet.computed("motor", motor.designation, "", "one for each worm", "chosen")
    advice = "No flange motor is strong enough: lower `power`, or raise `worm_speed`."
    sheet.at_least("motor_power", motor.power_at(speed), power, "kW", advice)
    if not motor.mains(speed):
        sheet.note(f"No motor runs at {speed:g} rpm on the mains: it needs a converter, and a fan of its own if slow.")
    return motor


def motor_rotation(thread: Thread) -> str:
    """As a nameplate says it, facing the shaft. A motor stands at the end of its worm that the wheel moves towards."""
    return rotation(thread.hand < 0)


def has_start(sheet: Worksheet) -> bool:
    """Whether the peak comes from a simulation, in which the drive's own inertia counts."""
    return "peak_torque" not in sheet.inputs and "motor_inertia" in sheet.drive and drive.has_motor(sheet.drive)


def _overload(sheet: Worksheet, torque: float, oversize: float, inertia: float) -> float:
    """Motors that are stronger than the load needs, by `oversize`, start it as much harder."""
    basis = drive.rated_torque(sheet.drive) or drive.running_torque(sheet.drive)
    overload, source, how = _USUAL_OVERLOAD, "assumed", "3 × the motors' rated torque"
    if has_start(sheet) and basis:
        heavier = {**sheet.drive.given, "load_inertia": sheet.drive["load_inertia"] + inertia}
        peak = drive.start_peak(replace(sheet, drive=replace(sheet.drive, given=heavier))) or 0.0
        overload, source, how = peak / basis, "drive", "a simulated start, with this drive's own inertia"
    return max(sheet.settle("peak_torque", overload * oversize * torque, source, how) / torque, 1.0)


def settle_duty(sheet: Worksheet, thread: Thread, teeth: int, metal: WheelMaterial, inertia: float) -> Duty:
    """`inertia` is the drive's own, at the worms."""
    power, speed = sheet.from_drive("power", "motor_power"), sheet.from_drive("worm_speed", "motor_speed")
    worms, ratio, lead = sheet.inputs["worms"], teeth / thread.starts, thread.lead_angle
    sliding = math.pi * thread.diameter * speed / 6e4 / math.cos(lead)
    sheet.computed("sliding_speed", sliding, "m/s", "π·d₁·n₁/cos γ")
    fastest = sheet.settle("max_sliding_speed", float(metal.sliding_speed), "assumed")
    advice = "The wheel would scuff: reduce `worm_diameter` or `worm_speed`."
    sheet.at_most("sliding_speed", sliding, fastest, "m/s", advice)
    friction = _friction(sheet, sliding, metal)
    sheet.computed("self_locking", lead <= math.atan(friction), "", "γ ≤ friction angle, while running")
    efficiency = sheet.settle("efficiency", worm.efficiency(lead, friction), "computed", "tan γ/tan(γ + ρ)")

    t1 = sheet.computed("worm_torque", rated_torque(power, speed) / worms, "N·m", "P/(n·ω₁), for each mesh")
    t2 = sheet.computed("wheel_torque", t1 * ratio * efficiency, "N·m", "T₁·u·η, for each mesh")
    thrust = sheet.computed("worm_thrust", 2e3 * t2 / (thread.module * teeth), "N", "F_t2 = 2T₂/d₂")
    parting = sheet.computed("separating_force", thrust * math.tan(thread.axial_angle), "N", "F_t2·tan α")
    motor = _motor(sheet, power / worms, speed)
    sheet.computed("motor_rotation", motor_rotation(thread), "", "of each, facing its shaft")
    overload = _overload(sheet, worms * t1, max(worms * motor.power_at(speed) / power, 1), inertia)
    even = Forces(t1, thrust, 2e3 * t1 / thread.diameter, parting)
    duty = Duty(worms, motor, power, speed, speed / ratio, sliding, efficiency, even, t2, overload)
    sheet.computed("peak_wheel_torque", duty.output_peak, "N·m", "of a start, from all worms together")
    return duty


def record_bearing_loads(sheet: Worksheet, duty: Duty, wheel_diameter: float) -> None:
    """The article's case for two worms, and its limit on their lift."""
    lift, alone = duty.worms * duty.even.lift, duty.worms * duty.even.across_wheel
    sheet.computed("radial_load_one_worm", alone, "N", "√(F_t2² + F_r²) on the wheel's bearing, one worm at full power")
    sheet.computed("tilting_moment_one_worm", lift * wheel_diameter / 2e3, "N·m", "lift × d₂/2")
    sheet.computed("radial_load_two_worms", 0.0, "N", "opposite forces cancel, if the motors share the load evenly")
    sheet.computed("radial_load_uneven", (2 * BUSIER_SHARE - 1) * alone, "N", "two worms that share the load 55 : 45")
    sheet.computed("axial_lift", lift, "N", "2·n·T₁/d₁")
    if weight := sheet.settle("supported_weight"):
        free = weight - sheet.settle("fabric_tension")
        least = worm.least_worm_diameter(duty.power, duty.speed, free)
        sheet.computed("min_worm_diameter", least, "mm", "2P/((Q − F)·ω₁)")
        advice = f"The worms would lift the machine: make `worm_diameter` {round_up(least, 0.1):g} mm or more."
        sheet.at_most("axial_lift", lift, free, "N", advice)
    else:
        sheet.note("No supported_weight is given, so the wheel's bearing is taken to carry the drive alone.")
