"""A spiral drive: the preload and the spring are chosen for the start, and the train to hold the spring.

Each depends on the other, through the train's inertia, its ratio and its shaft. So the spring is chosen for an estimate
of the train, and then confirmed with the real one.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from operator import itemgetter

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.springs import search
from knitcad.elements.springs.benefit import record_device
from knitcad.elements.springs.device import Device
from knitcad.elements.springs.duty import Duty, spring_duty
from knitcad.mechanics.motor import highest_torque
from knitcad.mechanics.rod.equilibrium import NoEquilibrium
from knitcad.parts.spiral_drive.barrel import BUSH_WALL, thrust_diameter
from knitcad.parts.spiral_drive.belt import jam_torque
from knitcad.parts.spiral_drive.demand import USUAL_SPEED, demand_of, motor_speed
from knitcad.parts.spiral_drive.keys import SHARED
from knitcad.parts.spiral_drive.layout import Layout
from knitcad.parts.spiral_drive.masses import Masses, masses_of
from knitcad.parts.spiral_drive.stop import USUAL_TRAVEL
from knitcad.parts.spiral_drive.train import Job, choose_train, shaft_sizes
from knitcad.parts.spiral_spring import keys as spring_keys
from knitcad.parts.spiral_spring import sizing as spring_sizing
from knitcad.parts.spiral_spring.proof import Jam
from knitcad.parts.spiral_spring.rule import Mounting
from knitcad.parts.spiral_spring.spring import SpiralSpring
from knitcad.parts.spiral_spring.strip import Strip

# For the first estimate. Inertias are in kg·m² at a peak of 1 N·m on the drive shaft, and grow as its 5/3 power.
_DRIVEN, _BARREL, _CAGE, _PULLEY = 6e-7, 3e-6, 1.4e-7, 3e-7
_SMALLEST_AS_PEAK = 25.0  # N·m: walls and screws have least sizes, so a small device is as heavy as for this much more
# The preload is set by the torque at which the stop lifts, which takes in the linings' friction when new. This share of
# the preload is allowed for that friction to grow: about half of the most that it can be.
_FRICTION = 0.04
_USUAL_PEAK = 1.2  # times the run-up torque
_FAR_OUT_OF_REACH = 2.0  # times the peak with no device, or the motor's: a greater preload is refused at once
_SHAFT_STEPS = 1  # sizes above the thinnest that might do, which the shaft usually comes to
_MOST_COILS_OF_A_FAILURE = 30  # at the preload: the kernel takes minutes to verify a strip with many more
_ROUNDS, _SPRINGS_TRIED, _PRELOADS_TRIED = 4, 3, 3
# Checks that another spring or another preload may mend.
_SPRINGS_FAULTS = (
    "spring_", "overload", "lowers_peak", "on_stop", "stop_travel", "bush_", "drive_key", "gear_holds", "clutch_room",
)  # fmt: skip


@dataclass(frozen=True)
class SpiralDrive:
    layout: Layout
    masses: Masses
    duty: Duty


@dataclass(frozen=True)
class _Plan:
    """What the spring is chosen for. `strip` is set once it is chosen."""

    gear_ratio: float
    device: Device
    shaft: float
    preload: float = 0.0
    stiffest: float | None = None
    strip: Strip | None = None
    shafts: tuple[float, float] = (0.0, 0.0)  # that the train came to
    flung: float = 0.0  # N·m that the belts' speed adds to a jam, at the drive shaft

    @property
    def has_train(self) -> bool:
        return any(self.shafts)


def _spring_sheet(sheet: Worksheet, plan: _Plan) -> Worksheet:
    return sheet.inner(spring_keys.PARAMS, "spring_", SHARED, ratio=sheet.inputs["belt_ratio"] * plan.gear_ratio)


def _duty(sheet: Worksheet, plan: _Plan) -> Duty:
    return spring_duty(_spring_sheet(sheet.trial(), plan), clutch=True).fitted(plan.device, plan.preload)


def _estimate(sheet: Worksheet) -> _Plan:
    inputs = sheet.inputs
    plan = _Plan(inputs["gear_ratio"], Device(0.0, 0.0), 0.0)
    if "pinion_teeth" in inputs:
        plan = replace(plan, gear_ratio=round(inputs["pinion_teeth"] * plan.gear_ratio) / inputs["pinion_teeth"])
    duty = _duty(sheet, plan)
    peak = duty.given_peak or (_USUAL_PEAK * duty.run_up_torque if duty.chain else duty.torque)
    size, belt = (peak + _SMALLEST_AS_PEAK) ** (5 / 3), inputs["belt_ratio"]
    clutched = size * (_BARREL / duty.ratio**2 + _CAGE / belt**2)
    device = Device(clutched + size * _PULLEY / belt**2, size * _DRIVEN / duty.ratio**2, clutched, friction=_FRICTION)
    shaft = inputs["shaft_diameter"] or shaft_sizes(peak)[: _SHAFT_STEPS + 1][-1]
    return replace(plan, device=device, shaft=shaft)


def _preloads(sheet: Worksheet, plan: _Plan) -> Iterator[_Plan]:
    """The most promising first. With no start to simulate there is nothing to choose one by."""
    given, duty = sheet.inputs["preload"], _duty(sheet, plan)
    if duty.chain is None or given == 0:
        yield replace(plan, preload=given or 0.0)
        return
    for setting in search.settings(duty, given, USUAL_TRAVEL)[:_PRELOADS_TRIED]:
        yield replace(plan, preload=setting.preload, stiffest=setting.stiffness)


def _jam(sheet: Worksheet, duty: Duty, flung: float) -> Jam | None:
    """With no start to simulate, the spring is rated for the torque that is given and no more."""
    if not duty.is_simulated:
        return None
    pulling = highest_torque(duty.drive.curve) * duty.ratio
    return partial(jam_torque, sheet.inputs["belt_ratio"], duty.torque, pulling, flung)


def _mounting(sheet: Worksheet, plan: _Plan, duty: Duty) -> Mounting:
    core, arbor = plan.shaft + 2 * BUSH_WALL, thrust_diameter(plan.shaft)
    return Mounting(core, arbor, plan.stiffest, _jam(sheet, duty, plan.flung))


def _spring(sheet: Worksheet, plan: _Plan) -> SpiralSpring | None:
    duty = _duty(sheet, plan)
    return spring_sizing.size(_spring_sheet(sheet, plan), duty, _mounting(sheet, plan, duty), plan.strip)


def _has_spring(sheet: Worksheet, plan: _Plan) -> bool:
    """False if the formulas alone rule out every strip."""
    duty = _duty(sheet, plan)
    return spring_sizing.may_pass(_spring_sheet(sheet, plan), duty, _mounting(sheet, plan, duty))


def _fill(sheet: Worksheet, plan: _Plan, brief: bool = True) -> tuple[SpiralSpring | None, Layout | None]:
    inputs = sheet.inputs
    spring = _spring(sheet, plan)
    if spring is None:
        return None, None
    duty = spring.made_of.fitted(_duty(sheet, plan))
    worst = record_device(sheet, duty, spring.rate, brief)
    speed = motor_speed(sheet.drive, duty)
    if speed is None:
        sheet.note(f"The motor is taken to run at {USUAL_SPEED:g} rpm, for the belts and bearings: give motor_speed.")
    demand = demand_of(duty, worst, spring.side_force, speed or USUAL_SPEED, spring.made_of.steel.starts)
    job = Job(spring, demand, inputs["belt_ratio"], plan.gear_ratio, inputs["rotation"] == "clockwise")
    try:
        return spring, choose_train(sheet, job, plan.shafts)
    except NoEquilibrium:
        advice = "The strip finds no shape at its preload, so no drum can be drawn: enlarge `spring_thickness`."
        sheet.require("preload_settles", False, advice)
        return spring, None


def _as_built(plan: _Plan, spring: SpiralSpring, layout: Layout) -> _Plan:
    ratio = layout.gearing.ratio
    device = masses_of(layout).device(layout.belts.ratio, ratio, spring.made_of.rate_tolerance)
    device = replace(device, friction=_FRICTION)
    shafts = layout.barrel.shaft, layout.cage.clutch.bore
    flung = layout.belts.flung_torque * layout.belts.ratio * ratio
    return replace(
        plan, gear_ratio=ratio, device=device, shaft=shafts[0], strip=spring.strip, shafts=shafts, flung=flung
    )


def _is_hopeless(trial: Worksheet) -> bool:
    """No other spring mends a motor that cannot start, or a run-up that is too long to simulate."""
    return any(check.name in ("spring_motor_starts", "spring_simulation_finished") for check in trial.result.failed)


def _settled(sheet: Worksheet, plan: _Plan) -> tuple[_Plan, Worksheet]:
    """Lay the train out round one spring until the start is simulated with the very inertias that come of it."""
    for _ in range(_ROUNDS):
        spring, layout = _fill(trial := sheet.trial(), plan)
        if spring is None or layout is None:
            return replace(plan, strip=spring.strip if spring else None), trial
        built = _as_built(plan, spring, layout)
        keeps_spring = built.gear_ratio == plan.gear_ratio and built.shaft <= plan.shaft
        is_simulated = "motor_inertia" in sheet.drive
        if built == plan or (keeps_spring and not is_simulated):
            return built, trial
        if _is_hopeless(trial):
            return plan, trial
        tried, plan = plan, built
    return tried, trial


def _second_thoughts(plan: _Plan, trial: Worksheet) -> _Plan:
    """The plan for choosing a spring again, now that a train has shown its inertias and its shaft."""
    shaft = trial.result.values["shaft_diameter"].value if "shaft_diameter" in trial.result.values else plan.shaft
    return replace(plan, shaft=shaft, strip=None, shafts=(0.0, 0.0))


def _attempts(sheet: Worksheet, plan: _Plan) -> Iterator[tuple[_Plan, Worksheet]]:
    """At one preload: each spring is chosen for what the train round the one before has shown.

    A spring whose shaft outgrew it has had no trial, and does not count. The shaft's sizes are few, so that ends.
    """
    tried = 0
    while True:
        settled, trial = _settled(sheet, plan)
        yield settled, trial
        second = _second_thoughts(settled, trial)
        if settled.has_train or second.shaft <= plan.shaft:
            tried += 1
        if tried == _SPRINGS_TRIED or (settled.has_train and not _has_spring(sheet, second)):
            return
        again = _spring(sheet.trial(), second)
        if again is None or again.strip == settled.strip:
            return
        plan = replace(second, strip=again.strip)


def _may_be_mended(trial: Worksheet) -> bool:
    """By another spring, or another preload."""
    return not _is_hopeless(trial) and any(check.name.startswith(_SPRINGS_FAULTS) for check in trial.result.failed)


def _choose(sheet: Worksheet, estimate: _Plan) -> _Plan:
    """The first plan that passes, or else the one that fails the fewest checks.

    A later preload begins with the shaft that the last train came to, and is passed over if the formulas rule out
    every strip for that train.
    """
    failures: list[tuple[tuple[bool, int], _Plan]] = []
    last = None
    for plan in _preloads(sheet, estimate):
        if last and not _has_spring(sheet, replace(last, preload=plan.preload, stiffest=plan.stiffest)):
            continue
        for settled, trial in _attempts(sheet, replace(plan, shaft=last.shaft) if last else plan):
            if trial.result.ok:
                return settled
            failures.append(((not settled.has_train, len(trial.result.failed)), settled))
            if not _may_be_mended(trial):
                return min(failures, key=itemgetter(0))[1]
            last = _second_thoughts(settled, trial)
    return min(failures, key=itemgetter(0))[1]


def _lifts(sheet: Worksheet, duty: Duty) -> bool:
    """False, with a failed check, if the preload is so great that no start comes near to lifting the stop."""
    preload = sheet.inputs["preload"]
    if not (preload and duty.chain and duty.chain.starts):
        return True
    most = _FAR_OUT_OF_REACH * max(duty.rigid_peak(), highest_torque(duty.chain.curve) * duty.ratio)
    advice = "No start would lift the spring off its stop, so it would do nothing: lower `preload`, or leave it out."
    return preload <= most or sheet.at_most("preload_lifts", preload, most, "N·m", advice)


def _is_worth_drawing(sheet: Worksheet, spring: SpiralSpring) -> bool:
    coils = spring.at_rest.sweep / math.tau
    if sheet.result.ok or coils <= _MOST_COILS_OF_A_FAILURE:
        return True
    advice = "So long a spring takes minutes to draw, which is done only if all else passes: ask for fewer `turns`."
    return sheet.at_most("drawn_coils", coils, _MOST_COILS_OF_A_FAILURE, "", advice)


def size(sheet: Worksheet) -> SpiralDrive | None:
    for key in ("belt_ratio", "gear_ratio", "rotation"):
        sheet.settle(key)
    estimate = _estimate(sheet)
    if not _lifts(sheet, _duty(sheet, estimate)):
        return None
    plan = _choose(sheet, estimate)
    spring, layout = _fill(sheet, plan, brief=False)
    if spring is None or layout is None:
        return None
    masses = masses_of(layout)
    sheet.computed("total_mass", masses.total, "kg", "of every piece, with the pulley, the bearings and their plates")
    sheet.computed("overall_length", layout.ends[1] - layout.ends[0], "mm", "along the shafts")
    return SpiralDrive(layout, masses, _duty(sheet, plan)) if _is_worth_drawing(sheet, spring) else None
