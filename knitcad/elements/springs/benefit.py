"""What a soft-start mechanism does for the machine, beside no device at all and beside a soft starter."""

from dataclasses import replace

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.drive import simulated
from knitcad.elements.springs.device import Loads, Rate
from knitcad.elements.springs.duty import STIFFNESS_DOUBT, USEFUL_SHARE, Duty
from knitcad.elements.springs.record import record_drive
from knitcad.mechanics.chain import Chain

_SHORTEST_RAMP = 0.1  # s; assumed of a soft starter
_RAMP_PERIODS = 4  # a ramp that is this many of the drive's periods long hardly excites it


def _soft_started(drive: Chain) -> Chain:
    needed = round(max(_SHORTEST_RAMP, _RAMP_PERIODS * drive.slowest_period), 1)
    return replace(drive, ramp_time=max(drive.ramp_time, needed))


def _record_soft_starter(sheet: Worksheet, duty: Duty, machine_peak: float) -> None:
    chain = _soft_started(duty.drive)
    how = f"simulated with no device, the motor's torque rising over {chain.ramp_time:g} s"
    peak = sheet.computed("peak_torque_with_soft_starter", simulated(chain).peaks[0], "N·m", how)
    if peak < machine_peak:
        bare = duty.rigid_peak() / duty.ratio
        sheet.note(
            f"A soft starter with a ramp of {chain.ramp_time:g} s would hold the machine to {peak:.3g} N·m with no "
            f"device, against {machine_peak:.3g} N·m with this one and {bare:.3g} with neither."
        )


def _record_doubt(sheet: Worksheet, duty: Duty, rate: Rate) -> None:
    """How much the answer depends on a drive stiffness that is only assumed."""
    stiffness, overloads = duty.drive.stiffnesses[0], []
    for name, factor in (("softer", 1 / STIFFNESS_DOUBT), ("stiffer", STIFFNESS_DOUBT)):
        loads = duty.with_drive_stiffness(factor).loads(rate)
        how = f"simulated with a drive_stiffness of {factor * stiffness:g} N·m/rad"
        sheet.computed(f"machine_peak_torque_if_{name}", loads.machine_peak, "N·m", how)
        overloads.append(loads.overload)
    softer, stiffer = overloads
    sheet.note(
        f"drive_stiffness is assumed to be {stiffness:g} N·m/rad. At {stiffness / STIFFNESS_DOUBT:g} the machine's "
        f"overload is {softer:.2f}, and at {stiffness * STIFFNESS_DOUBT:g} it is {stiffer:.2f}: measure it, and give "
        "it in [drive]."
    )


def _check_benefit(sheet: Worksheet, duty: Duty, nominal: Loads, worst: Loads) -> None:
    bare = duty.peak_to_beat() / duty.ratio
    if duty.peak_to_beat() < USEFUL_SHARE * duty.rigid_peak():
        sheet.note(
            "The motor's torque rises with speed, which builds up vibration in an undamped drive with no device. "
            f"Damping may prevent that, so the device is judged against {bare:.4g} N·m, the peak with no such build-up."
        )
    if duty.drive.ramp_time:
        remedy = "The soft starter has done most of the work: leave the device out, or soften the spring."
    else:
        remedy = "Leave out `preload` and the spring's sizes to have them chosen, or use a soft starter."
    advice = f"The device lowers the machine's peak of {bare:.4g} N·m by less than a tenth. {remedy}"
    sheet.at_most("lowers_peak", nominal.machine_peak, USEFUL_SHARE * bare, "N·m", advice)
    if duty.max_overload:
        advice = (
            "A spring at the limits of its rate and preload passes on too much: soften it, or raise `max_overload`."
        )
        sheet.at_most("overload_in_tolerance", worst.overload, duty.max_overload, "", advice)


def record_device(sheet: Worksheet, duty: Duty, rate: Rate, brief: bool = False) -> Loads:
    """Record the machine's side of the start on a mechanism's sheet, and return the worst loads in tolerance.

    A `brief` record has every check, and leaves out the comparisons that cost simulations of their own.
    """
    device = duty.device
    assert device
    nominal, worst = duty.loads(rate), duty.worst(rate)
    sheet.settle("preload", duty.preload)
    sheet.computed("driving_inertia", device.driving_inertia, "kg·m²", "the device's own, at the motor shaft")
    sheet.computed("driven_inertia", device.driven_inertia, "kg·m²", "the device's own, at the motor shaft")
    how = "simulated, between the device and the load" if duty.chain else "no start is simulated: the torque checked"
    sheet.computed("machine_peak_torque", nominal.machine_peak, "N·m", f"{how}, at the motor shaft")
    if duty.chain:
        bare = duty.rigid_peak() / duty.ratio
        sheet.computed("peak_torque_without_device", bare, "N·m", "simulated, at the motor shaft")
        if duty.chain.starts and not brief:
            _record_soft_starter(sheet, duty, nominal.machine_peak)
    sheet.computed("machine_overload", nominal.overload, "", "the machine's peak torque / load torque")
    if duty.preload:
        advice = "The spring would hammer on its stop as the machine knits: raise `preload`, or make it 0 for no stop."
        sheet.at_least("on_stop", duty.preload, duty.least_preload, "N·m", advice)
    if duty.chain is None:
        sheet.note("Whether this device lowers the peak is not known: give motor_inertia and load_inertia in [drive].")
        return worst

    ranges = {"rate": device.rates, "preload": device.preloads}
    limits = ", ".join(f"{name} {high - 1:+.0%} to {low - 1:+.0%}" for name, (high, low) in ranges.items())
    sheet.computed("machine_overload_in_tolerance", worst.overload, "", f"the worst of {limits}")
    if duty.preload:
        sheet.computed("stop_impact_speed", worst.impact_speed, "rad/s", "the hardest return to the stop")
        sheet.computed("stop_impact_energy", worst.impact_energy, "J", "of the relative motion at that return")
    record_drive(sheet, duty)
    if duty.chain.starts:
        _check_benefit(sheet, duty, nominal, worst)
        if not duty.knows_stiffness and not brief:
            _record_doubt(sheet, duty, rate)
    return worst
