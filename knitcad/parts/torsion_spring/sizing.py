"""Sizing and checks of a torsion spring."""

import math
from dataclasses import astuple, dataclass
from functools import partial

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.design.params import Inputs
from knitcad.elements.springs.duty import Duty, spring_duty
from knitcad.elements.springs.plots import spring_plots
from knitcad.elements.springs.record import record_peak
from knitcad.elements.springs.search import overload_detail
from knitcad.elements.springs.steel import check_strength
from knitcad.mechanics import Num, motor, torsion
from knitcad.model.coil import Coil
from knitcad.parts.torsion_spring import choice
from knitcad.parts.torsion_spring.animation import animation
from knitcad.parts.torsion_spring.keys import DIAMETERS, implied_wire
from knitcad.parts.torsion_spring.rating import BEND, HUB_SHARE, Rating, Winding
from knitcad.standards import Material, table

ASSUMED_ANGLE = 60.0
_LOOSE_MANDREL = 0.75  # of the loaded bore: on less, the coil sits far enough off centre to deserve a note


@dataclass(frozen=True)
class TorsionSpring:
    coil: Coil
    material: Material
    strength: float
    relief: float  # °C
    stiffness: float
    torque: float
    preload: float
    peak: float
    loaded_bore: float
    loaded_length: float
    mandrel: float


def shaft_speed(sheet: Worksheet, duty: Duty) -> float | None:
    speed = sheet.drive["motor_speed"]
    if not speed and "torque_curve" in sheet.drive:
        speed = motor.running_speed(sheet.drive["torque_curve"], duty.load / duty.ratio)
    return sheet.settle("speed", speed and speed / duty.ratio, "drive")


def coil_of(inputs: Inputs, winding: Winding) -> Coil:
    wire, mean, coils, pitch, leg = map(float, astuple(winding))
    return Coil(wire, mean, pitch, coils, 1 if inputs["hand"] == "right" else -1, inputs["ends"], BEND * wire, leg)


def _record_winding(sheet: Worksheet, winding: Winding) -> None:
    wire, mean = sheet.settle("wire_diameter", winding.wire), sheet.settle("mean_diameter", winding.mean)
    sheet.settle("outer_diameter", round(mean + wire, 9), "computed", "D + d")
    sheet.settle("inner_diameter", round(mean - wire, 9), "computed", "D − d")
    sheet.settle("index", winding.index, "computed", "c = D/d")
    sheet.settle("coils", winding.coils)
    sheet.settle("pitch", winding.pitch)
    for key in ("hand", "ends", "friction"):
        sheet.settle(key)
    sheet.settle("leg_length", winding.leg or None)
    sheet.computed("body_length", winding.body_length, "mm", "d + i·pitch")


def _check_body(sheet: Worksheet, rating: Rating, winding: Winding, peak: float, least: float) -> float:
    """The stress in the coils. Returns the torque at its limit."""
    wire, mean = float(winding.wire), float(winding.mean)
    factor = sheet.computed("curvature_factor", torsion.curvature_factor(mean / wire), "", "k = (4c − 1)/(4c − 4)")
    sheet.computed("stress", torsion.wire_stress(rating.running, wire, mean), "MPa", "σ = 32Tk/(πd³), while running")
    stress = sheet.computed("peak_stress", torsion.wire_stress(peak, wire, mean), "MPa", "σ at the peak torque")
    least_stress = stress * least / peak
    limit = max(float(rating.steel.limit(wire, least_stress)), 1.0)
    least_wire = wire * (stress / limit) ** (1 / 3)
    sheet.computed("required_wire_diameter", least_wire, "mm", "∛(32Tk/(π[σ])), at the peak torque")
    angle = math.radians(rating.angle) if rating.angle else rating.torque / rating.stiffness(winding)
    least_coils = rating.modulus * factor * angle / (math.tau * winding.index * limit)
    sheet.computed("required_coils", least_coils, "", "Ekφ/(2πc[σ]), for wire of just the required size")
    stronger = f"Make `wire_diameter` {least_wire:.3g} mm or more, or leave it and `coils` out to have them chosen."
    check_strength(sheet, rating.steel, wire, stress, stronger, least_stress)
    return peak * limit / stress


def _record_mandrel(sheet: Worksheet, bore: float) -> float:
    sheet.computed("loaded_inner_diameter", bore, "mm", "D·i/(i + φ/2π) − d, at the peak torque")
    largest = sheet.computed("largest_hub", HUB_SHARE * bore, "mm", "0.9 of the loaded inner diameter")
    step = 0.5 if largest > 10 else 0.05
    rounded_down = -float(round_up(-largest, step))
    return float(sheet.settle("hub_diameter", max(rounded_down, 2 * step), formula="the mandrel: largest_hub, rounded"))


def _record_ends(sheet: Worksheet, rating: Rating, winding: Winding, coil: Coil, peak: float) -> None:
    if coil.legs:
        sheet.computed("leg_angle", math.degrees(coil.leg_angle), "deg", "from leg to leg, when free")
        sheet.computed("leg_force", rating.leg_force(winding, peak), "N", "on each leg, and on the mandrel beside it")
        sheet.computed("leg_stress", rating.leg_stress(winding, peak), "MPa", "at the leg's root or bend, at the peak")
    if rating.speed:
        sheet.computed("clamped_whirl_speed", rating.clamped_whirl(winding), "rpm", "the free coil as a clamped beam")
        sheet.computed("whirl_speed", rating.whirl(winding), "rpm", "the same with loose ends, as it runs")


def record(sheet: Worksheet, duty: Duty, rating: Rating, grade: str, winding: Winding) -> TorsionSpring:
    """Fill in the sheet for one winding. In a mechanism it is checked at the worst of its tolerances."""
    _record_winding(sheet, winding)
    coil = coil_of(sheet.inputs, winding)
    formula = "C = Ed⁴/(64D(i + 2l/(3πD))), with the legs" if rating.legs_flex else "C = Ed⁴/(64Di)"
    stiffness = sheet.computed("stiffness", float(rating.stiffness(winding)), "N·m/rad", formula)
    sheet.computed("working_angle", math.degrees(duty.torque / stiffness), "deg", "φ = T/C")
    peak = record_peak(sheet, duty, stiffness)
    sheet.computed("peak_angle", math.degrees(peak / stiffness), "deg", "wind-up at the peak torque")
    worst = duty.worst(stiffness)
    if duty.device:
        peak = sheet.computed("peak_torque_in_tolerance", worst.spring_peak, "N·m", "at which the spring is checked")
    limit_torque = _check_body(sheet, rating, winding, peak, worst.spring_least)
    bore = float(rating.bore(winding, peak))
    mandrel = _record_mandrel(sheet, bore)
    length = float(rating.loaded_length(winding, peak))
    if winding.is_close_wound:
        sheet.computed("loaded_body_length", length, "mm", "d + (i + φ/2π)·pitch: leave it this much room")
    _record_ends(sheet, rating, winding, coil, peak)
    sheet.settle("max_outer_diameter")
    sheet.settle("max_body_length")
    for limit in rating.limits(winding, peak, worst.spring_least):
        limit.check(sheet)

    material = Material(rating.steel.name)
    sheet.computed("wire_length", coil.wire_length, "mm", "helix + legs")
    mass = sheet.computed("mass", material.mass(coil.volume), "kg", "ρ·πd²/4·wire length")

    def least_mass(other_stiffness: Num, torque: Num) -> Num:
        """Of a coil with this one's index and stress limit."""
        steel = material.mass(math.pi**2 / 4 * coil.wire**2 * coil.mean * coil.coils)
        return steel * (torque / limit_torque) ** 2 * stiffness / other_stiffness

    sheet.plots.append(partial(spring_plots, duty, stiffness, mass, limit_torque, least_mass))
    sheet.animations.append(lambda _: animation(duty, rating, winding, coil, limit_torque))
    relief = table("wire.wire")[grade]["relief"]
    strength, torques = float(rating.steel.strength(coil.wire)), (duty.torque, duty.preload, peak)
    return TorsionSpring(coil, material, strength, relief, stiffness, *torques, bore, length, mandrel)


def _advise(sheet: Worksheet, spring: TorsionSpring, rating: Rating, winding: Winding) -> None:
    if spring.coil.legs and spring.mandrel < _LOOSE_MANDREL * spring.loaded_bore:
        sheet.note(
            "The legs push the coil aside until it meets its mandrel: a hub_diameter near largest_hub centres it."
        )
    if spring.coil.ends in ("tangent", "radial") and not rating.legs_flex:
        sheet.note(
            "The legs are taken as gripped at their roots. Give leg_length, up to the load, to count their flex."
        )
    if winding.is_close_wound and not sheet.inputs["friction"]:
        sheet.note("Close-wound coils rub. Catalogues allow for that, as friction = true does.")


def size(sheet: Worksheet) -> TorsionSpring:
    inputs = sheet.inputs
    duty = spring_duty(sheet, clutch=False)
    aimless = "coils" not in inputs and not (duty.max_overload and duty.is_simulated)
    angle = sheet.settle("angle", ASSUMED_ANGLE if aimless else None, "assumed", "the article's least useful angle")
    speed = shaft_speed(sheet, duty)
    tried = []
    for grade in choice.grades(inputs):
        steel = choice.wire_steel(inputs, grade)
        rating = Rating(inputs, steel, duty.torque, max(duty.torque, duty.preload), angle, speed)
        winding, conflict = choice.choose(rating, duty)
        tried.append((grade, rating, winding, conflict))
        if not conflict:
            break
    else:
        grade, rating, winding, conflict = tried[0]
    spring = record(sheet, duty, rating, grade, winding)
    _advise(sheet, spring, rating, winding)
    has_section = implied_wire(inputs) and any(key in inputs for key in ("index", *DIAMETERS))
    if conflict and not (has_section and "coils" in inputs):
        sheet.no_size_passes(conflict, overload_detail(duty, spring.stiffness, conflict))
    return spring
