"""The start of a spring of either kind, as it goes on the spring's sheet: its figures, checks, notes and plots."""

import math
from functools import partial

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.drive import USUAL_TWIST, simulated
from knitcad.elements.springs.device import Rate, wind_up
from knitcad.elements.springs.duty import Duty
from knitcad.elements.springs.runs import stepped
from knitcad.elements.starts import check_start, device_plots, start_plots

_NO_HELP = 0.97  # a spring alone that leaves this share of the peak gets a note


def record_drive(sheet: Worksheet, duty: Duty) -> None:
    stiffness = duty.drive.stiffnesses[0]
    if duty.knows_stiffness:
        sheet.computed("drive_stiffness", stiffness, "N·m/rad", "", "drive")
    else:
        twist = f"the motor's highest torque twists the drive by {math.degrees(USUAL_TWIST):g}°"
        sheet.computed("drive_stiffness", stiffness, "N·m/rad", twist, "assumed")
    if duty.drive.ramp_time:
        sheet.computed("ramp_time", duty.drive.ramp_time, "s", "", "drive")


def _record_start(sheet: Worksheet, duty: Duty, rate: Rate) -> None:
    if duty.is_linear(rate):
        chain = duty.chain_with(rate)
        check_start(sheet, chain, simulated(chain).time, simulated(chain).ending != "unfinished")
        sheet.plots.append(partial(start_plots, chain, None, duty.ratio))
    else:
        with_device = duty.device_chain(rate)
        start = stepped(with_device)
        check_start(sheet, duty.drive, start.time, start.finished)
        sheet.plots.append(partial(device_plots, with_device, duty.drive, duty.ratio))
    sheet.computed("peak_torque_without_spring", duty.rigid_peak(), "N·m", "simulated start with no spring")
    peak = duty.simulated_peak(rate)
    if duty.given_peak and duty.device:
        advice = (
            "The simulated start exceeds the torque that the device is checked at: raise `peak_torque`, or omit it."
        )
        sheet.at_most("peak_torque", peak, duty.given_peak, "N·m", advice)
    elif duty.given_peak and peak > duty.given_peak:
        sheet.note(f"The simulated start reaches {peak:.4g} N·m, more than the peak_torque that is checked.")
    if duty.device is None and (duty.knows_stiffness or duty.drive.ramp_time or not duty.is_linear(rate)):
        record_drive(sheet, duty)
    if duty.device is None and peak > _NO_HELP * duty.rigid_peak():
        sheet.note("This spring is too stiff to lower the peak of a start. Give max_overload to get one that does.")


def _record_stop(sheet: Worksheet, duty: Duty, rate: Rate) -> None:
    loads, spring = duty.loads(rate), wind_up(rate)
    sheet.computed("preload_angle", math.degrees(spring.angle_at(duty.preload)), "deg", "from free to the stop")
    sheet.computed("travel", math.degrees(loads.travel), "deg", "from the stop to the peak torque")
    if duty.device is not None:
        return
    lift = max(spring.angle_at(duty.torque) - spring.angle_at(duty.preload), 0.0)
    sheet.computed("running_travel", math.degrees(lift), "deg", "from the stop, while the machine runs")
    if duty.preload < duty.least_preload:
        sheet.note(
            f"The spring leaves its stop as the machine runs: a preload of {duty.least_preload:.3g} N·m holds it."
        )
    sheet.note("The machine feels more than a preloaded spring's peak, by the inertia that the spring drives.")


def record_peak(sheet: Worksheet, duty: Duty, rate: Rate) -> float:
    """Record the start and its checks on the spring's sheet, and return the torque to check the spring at."""
    sheet.settle("preload", duty.preload, "chosen" if duty.device else "default")
    formula = "simulated start with this spring" if duty.chain else "no start is simulated: running torque, or preload"
    peak = sheet.settle("peak_torque", duty.peak(rate), "computed", formula)
    if duty.chain:
        _record_start(sheet, duty, rate)
    elif not duty.given_peak:
        sheet.note("Checked at running torque only. A start peaks at 2 to 4 times that: give the inertias in [drive].")
    if duty.preload:
        _record_stop(sheet, duty, rate)
    overload = sheet.computed("overload", peak / duty.load, "", "the spring's peak torque / load torque")
    if duty.max_overload:
        bounded = duty.loads(rate).overload if duty.device else overload
        sheet.at_most("overload", bounded, duty.max_overload, "", "Soften the spring, or raise `max_overload`.")
    return peak
