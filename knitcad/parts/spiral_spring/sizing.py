"""Sizing and checks of a spiral spring."""

import math
from functools import partial

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.springs.duty import Duty, spring_duty
from knitcad.elements.springs.plots import spring_plots
from knitcad.elements.springs.record import record_peak
from knitcad.elements.springs.steel import check_strength
from knitcad.mechanics import Num
from knitcad.mechanics.hooks import INNER
from knitcad.mechanics.rod.winding import LOCKED
from knitcad.parts.spiral_spring.animation import animation
from knitcad.parts.spiral_spring.choice import Choice, choose, is_ruled_out
from knitcad.parts.spiral_spring.ends import check_hooks
from knitcad.parts.spiral_spring.keys import MAX_COILS
from knitcad.parts.spiral_spring.proof import Peak, Proof, by_formula, prove
from knitcad.parts.spiral_spring.rule import WIND_UP_SHARE, Brief, Mounting
from knitcad.parts.spiral_spring.spring import SpiralSpring
from knitcad.parts.spiral_spring.steels import StripSteel, any_steel, strip_steel, yield_strength
from knitcad.parts.spiral_spring.strip import LEAST_ARBOR, LEAST_COILS, LEAST_GAP, Strip

_DIMENSIONS = ("thickness", "width", "strip_length", "inner_diameter", "outer_diameter")
_ASSUMED_MOTOR_TURNS, _PRELOADED_MOTOR_TURNS = 3, 0.5
_MOST_STIFFENING = 3.0  # past this slope, a small error in a diameter makes a large one in the torque
_MOST_IN_JAM = LOCKED / 2  # the slope in a jam, where the spring need not give but must not be solid
_MOST_CHOSEN_TURNS = 10.0  # at the peak, unless more are asked for; assumed
_MOST_ERROR = 2.0  # per cent of the wind-up, between the rod's two meshes


def _record_formulas(sheet: Worksheet, brief: Brief, strip: Strip) -> None:
    torque = brief.duty.torque
    stiffness = sheet.computed("stiffness", strip.stiffness(brief.steel.modulus), "N·m/rad", "C = Ebδ³/(12l)")
    turns = sheet.computed("working_turns", torque / stiffness / math.tau, "turns", "T/(2πC)")
    sheet.computed("required_width", strip.width * turns / (brief.turns or turns), "mm", "b = 12Tl/(Eδ³φ)")
    sheet.computed("stress", strip.stress(torque), "MPa", "σ = 6T/(bδ²)")


def _check_stress(sheet: Worksheet, made_of: StripSteel, strip: Strip, proof: Proof, duty: Duty) -> float:
    """Returns the greatest stress. Where the rod has none to give, the formula's is the least that it can be."""
    loads, steel = duty.loads(proof.rate), made_of.steel
    if peak := proof.peak:
        sheet.computed("peak_stress", peak.stress, "MPa", "6M/(bδ²) at the rod's greatest moment, at the peak torque")
        stress = sheet.computed("greatest_stress", peak.greatest_stress, "MPa", "in the coils or hooks, as curved bars")
        worst = proof.worst or peak
        if duty.device:
            how = "in the thinnest and softest strip, at the worst peak within the tolerances"
            stress = sheet.computed(
                "worst_stress", worst.greatest_stress * made_of.thinning(strip.thickness), "MPa", how
            )
        least = stress * (1 - worst.swing / worst.curved_stress)
    else:
        formula = "at least 6T/(bδ²) at the peak torque, which the rod does not reach"
        stress = sheet.computed("peak_stress", strip.stress(loads.spring_peak), "MPa", formula)
        least = strip.stress(loads.spring_least)
    allowed = float(steel.limit(strip.thickness, max(least, 0.0)))
    enough = float(round_up(strip.thickness * math.sqrt(stress / allowed), 0.1))
    advice = f"At this `width`, `thickness` must be {enough:g} mm or more; or leave both out to have them chosen."
    check_strength(sheet, steel, strip.thickness, stress, advice, round(least, 6))
    return stress


def _check_jam(sheet: Worksheet, spring: SpiralSpring, jammed: Peak | None, torque: float) -> None:
    made_of, thickness = spring.made_of, spring.strip.thickness
    sheet.computed("jam_torque", torque, "N·m", "the most that the belts pass before they slip")
    advice = "The coils lock before the belts slip in a jam: enlarge `outer_diameter`, or reduce `inner_diameter`."
    sheet.at_most("jam_room", jammed.stiffening if jammed else LOCKED, _MOST_IN_JAM, "", advice)
    if jammed:
        stress, allowed = jammed.greatest_stress * made_of.thinning(thickness), yield_strength(made_of.steel, thickness)
        advice = "The spring would take a set before the belts slip in a jam: enlarge `width` or `thickness`."
        sheet.at_most("jam_stress", stress, float(allowed), "MPa", advice)


def _check_steel(sheet: Worksheet, made_of: StripSteel, thickness: float) -> None:
    steel = made_of.steel
    sheet.computed("hardness", made_of.hardness[0], "HV", "the least that gives the tensile strength")
    sheet.computed("thickness_tolerance", made_of.thickness_tolerance, "mm", f"either way: {made_of.form}", "assumed")
    sheet.computed("rate_tolerance", 100 * made_of.rate_tolerance, "%", "either way: 3 × the thickness's, and 2 %")
    advice = f"{steel.name}, is not made so thick or thin: change `thickness`, or leave `material` out."
    if thickness < steel.smallest:
        sheet.at_least("steel_range", thickness, steel.smallest, "mm", advice)
    elif "material" in sheet.inputs:
        sheet.at_most("steel_range", thickness, steel.largest, "mm", advice)
    if made_of.strength > made_of.usual_strength:
        sheet.note(
            f"allowable_stress asks for a steel of {made_of.strength:.0f} MPa. Standard spring steel of this thickness "
            f"is sure of only {made_of.usual_strength:.0f} MPa: have the maker certify it."
        )


def _check_room(sheet: Worksheet, spring: SpiralSpring, proof: Proof, worst_peak: float) -> None:
    strip, peak_turns = spring.strip, worst_peak / spring.stiffness / math.tau
    sheet.computed("free_coils", round(float(strip.coils), 8), "", "of the Archimedean spiral of length l")
    sheet.computed("tight_coils", strip.tight_coils, "", "(√(ρ₁² + lδ/π) − ρ₁)/δ, with ρ₁ = (d₁ + δ)/2")
    available = float(strip.tight_coils - strip.coils)
    sheet.computed("available_turns", available, "turns", "tight coils − free coils")
    sheet.computed("peak_turns", peak_turns, "turns", "T/(2πC) at the peak torque")
    more_room = "enlarge `outer_diameter`, or reduce `inner_diameter`."
    advice = f"The strip goes solid on its arbor before the peak: {more_room}"
    has_room = sheet.at_least("room_to_wind", available, peak_turns, "turns", advice)
    if has_room and strip.is_spiral and proof.error < 1:
        slope = proof.peak.stiffening if proof.peak and proof.worst else LOCKED
        advice = f"The coils lock against each other before the peak, and the spring stops giving: {more_room}"
        sheet.at_most("coils_lock", slope, _MOST_STIFFENING, "", advice)


def _check_proportions(sheet: Worksheet, brief: Brief, strip: Strip) -> None:
    coils, thickness = float(strip.coils), strip.thickness
    gap = float(strip.pitch - thickness) if coils > 1e-6 else 0.0
    advice = "The free coils would rub: enlarge `outer_diameter`, or shorten `strip_length`."
    sheet.at_least("coil_gap", gap, LEAST_GAP * thickness, "mm", advice)
    advice = "Too few coils to bend evenly: ask for more `turns`, or reduce `outer_diameter`."
    sheet.at_least("free_coils", round(coils, 8), LEAST_COILS, "", advice)
    if coils > MAX_COILS:
        sheet.at_most("coil_limit", coils, MAX_COILS, "", "knitcad builds no longer spiral: shorten `strip_length`.")
    advice = "The strip is too thick for its arbor: enlarge `inner_diameter`, or reduce `thickness`."
    sheet.at_least("arbor", strip.arbor, LEAST_ARBOR * thickness, "mm", advice)
    if strip.width < thickness:
        advice = "A strip that is bent on its edge twists aside: enlarge `width`, or reduce `thickness`."
        sheet.at_least("flat_strip", strip.width, thickness, "mm", advice)
    if brief.mounting.core:
        advice = "The arbor's slot runs into its bore: enlarge `inner_diameter`, or reduce `thickness`."
        sheet.at_least("arbor_core", float(2 * strip.hooks[INNER].nearest), brief.mounting.core, "mm", advice)


def _record_rod(sheet: Worksheet, brief: Brief, spring: SpiralSpring, peak: Peak, worst: Peak) -> None:
    sheet.computed("peak_angle", math.degrees(spring.peak_angle), "deg", "the rod's wind-up at the peak torque")
    sheet.computed("secant_stiffness", spring.peak / spring.peak_angle, "N·m/rad", "peak torque / the rod's wind-up")
    sheet.computed("side_force", peak.side_force, "N", "of the rod, between the arbor and the drum, at the peak")
    sheet.computed("end_moment", peak.end_moment, "N·m", "the greater of the two, at the peak")
    sheet.computed("end_force", peak.end_force, "N", "the greater of the two, at the peak")
    if brief.hooked:
        check_hooks(sheet, spring.strip, worst.hooks, float(spring.made_of.steel.static(spring.strip.thickness)))
    else:
        sheet.note(
            f"Each plain end needs a clamp of your own that holds {peak.end_moment:.3g} N·m and {peak.end_force:.0f} N "
            "without turning, beyond the working length. An end that can turn may double the stress."
        )


def _add_figures(sheet: Worksheet, spring: SpiralSpring, duty: Duty, proof: Proof, stress: float) -> None:
    steel, thickness = spring.made_of.steel, spring.strip.thickness
    limit = float(steel.limit(thickness, stress * spring.preload / spring.peak))
    nominal = limit * spring.strip.stress(spring.peak) / stress

    def least_mass(stiffness: Num, torque: Num) -> Num:
        """V = 6EU/σ², for a spring whose stress is as uneven as this one's."""
        return spring.material.mass(3e3 * steel.modulus * torque**2 / stiffness / nominal**2)

    limit_torque = spring.peak * limit / stress
    sheet.plots.append(partial(spring_plots, duty, spring.rate, spring.mass, limit_torque, least_mass))
    if proof.peak:
        sheet.animations.append(lambda _: animation(spring, duty, limit_torque))


def _fill(sheet: Worksheet, brief: Brief, strip: Strip) -> SpiralSpring:
    made_of = strip_steel(sheet.inputs, strip.thickness)
    duty, modulus = made_of.fitted(brief.duty), made_of.steel.modulus
    proof = (
        prove(strip, modulus, brief.hooked, duty, brief.mounting.jam) if strip.is_spiral else by_formula(strip, modulus)
    )

    _record_formulas(sheet, brief, strip)
    peak = record_peak(sheet, duty, proof.rate)
    side_force = proof.worst.side_force if proof.worst else 0.0
    moments = (each.end_moment if each else 0.0 for each in (proof.worst, proof.jammed))
    spring = SpiralSpring(
        strip, brief.hooked, made_of, proof.rate, duty.torque, duty.preload, peak, side_force, *moments
    )
    stress = _check_stress(sheet, made_of, strip, proof, duty)
    _check_steel(sheet, made_of, strip.thickness)
    worst_peak = duty.worst(proof.rate).spring_peak
    _check_room(sheet, spring, proof, worst_peak)
    is_length_free = not brief.turns and not any(key in sheet.inputs for key in ("strip_length", "outer_diameter"))
    if is_length_free and not duty.device:
        advice = "So long a strip is of no use in a machine: leave out `thickness` and `width`, or ease `max_overload`."
        sheet.at_most("long_wind_up", peak / spring.stiffness / math.tau, _MOST_CHOSEN_TURNS, "turns", advice)
    if brief.mounting.jam and proof.worst:
        _check_jam(sheet, spring, proof.jammed, float(brief.mounting.jam(worst_peak)))
    _check_proportions(sheet, brief, strip)
    if brief.turns:
        turns = (proof.rate.angle_at(duty.torque) if proof.peak else duty.torque / spring.stiffness) / math.tau
        advice = "The spring is stiffer than `turns` asks: lengthen `strip_length`, or reduce `width` or `thickness`."
        sheet.at_least("wind_up", turns, WIND_UP_SHARE * brief.turns, "turns", advice)
    if proof.peak or proof.error:
        advice = "The model of the strip does not settle, so nothing is proved: change `outer_diameter` a little."
        sheet.at_most("rod_converges", 100 * proof.error, _MOST_ERROR, "%", advice)
    if proof.peak:
        _record_rod(sheet, brief, spring, proof.peak, proof.worst or proof.peak)
    sheet.computed("cut_length", spring.cut_length, "mm", "strip length + hooks")
    sheet.computed("mass", spring.mass, "kg", "ρ·b·δ·cut length")
    _add_figures(sheet, spring, duty, proof, stress)
    return spring


def _faults(sheet: Worksheet, brief: Brief, strip: Strip) -> set[str]:
    """The checks that a strip fails, but for that which no spring can mend. A mechanism's aim counts as one."""
    trial, duty = sheet.trial(), brief.duty
    spring = _fill(trial, brief, strip)
    faults = {check.name.removeprefix(sheet.prefix) for check in trial.result.failed} - {"motor_starts"}
    if duty.device and duty.aim and spring.made_of.fitted(duty).overload(spring.rate) > duty.aim:
        faults.add("overload")
    return faults


def _explain(sheet: Worksheet, duty: Duty, choice: Choice, spring: SpiralSpring, faults: set[str]) -> None:
    """Only what the formulas rule out is said not to exist."""
    best = ""
    if faults == {"overload"}:
        overload = spring.made_of.fitted(duty).overload(spring.rate)
        best = f"The best overload found is {overload:.3f}, and that spring is shown: ask for that, or allow more room."
    if choice.conflict:
        sheet.no_size_passes(choice.conflict, best)
    else:
        shown = "The nearest is shown: ease a limit, or leave out a dimension that is given."
        sheet.note(f"The rod passed none of the most promising springs. {best or shown}")


def _settle_turns(sheet: Worksheet, duty: Duty) -> float:
    """For a spring whose stiffness nothing else fixes."""
    if duty.preload > duty.torque:
        turns = _PRELOADED_MOTOR_TURNS / duty.ratio * duty.torque / duty.preload
        return sheet.settle("turns", turns, "assumed", "half a motor turn at the preload")
    return sheet.settle("turns", _ASSUMED_MOTOR_TURNS / duty.ratio, "assumed", "three motor turns")


def _brief(sheet: Worksheet, duty: Duty, mounting: Mounting) -> Brief:
    inputs = sheet.inputs
    aimless = "strip_length" not in inputs and not mounting.stiffest and not (duty.aim and duty.is_simulated)
    turns = _settle_turns(sheet, duty) if aimless else sheet.settle("turns")
    return Brief(duty, any_steel(inputs), turns, inputs["ends"] == "hooks", mounting)


def may_pass(sheet: Worksheet, duty: Duty, mounting: Mounting) -> bool:
    """False if the formulas alone show that `size` would find no spring. It takes a fraction of the time."""
    return not is_ruled_out(sheet.inputs, _brief(sheet.trial(), duty, mounting))


def size(
    sheet: Worksheet, duty: Duty | None = None, mounting: Mounting | None = None, strip: Strip | None = None
) -> SpiralSpring | None:
    """A mechanism gives its own `duty` and its `mounting`.

    It may also give the `strip` that an earlier call chose, to have that checked with no search.
    """
    inputs = sheet.inputs
    own_duty = spring_duty(sheet, clutch=True)
    duty = duty or own_duty
    brief = _brief(sheet, duty, mounting or Mounting())
    if inputs.has(*_DIMENSIONS):
        strip = Strip(*(float(inputs[key]) for key in _DIMENSIONS))
    is_searched = strip is None
    choice = Choice(strip) if strip else choose(inputs, brief, partial(_faults, sheet, brief))

    strip = choice.strip
    sheet.settle("thickness", strip.thickness)
    sheet.settle("width", strip.width)
    origin = ("computed", "l = πi(ρ₁ + ρ₂)") if choice.is_articles else ("chosen", "l = Ebδ³/(12C)")
    sheet.settle("strip_length", strip.length, *origin)
    sheet.settle("inner_diameter", strip.arbor)
    sheet.settle("outer_diameter", strip.outer, formula="leaves room to wind")
    sheet.settle("ends")
    spring = _fill(sheet, brief, strip)
    if is_searched and not choice.is_articles and (faults := _faults(sheet, brief, strip)):
        _explain(sheet, duty, choice, spring, faults)
    return spring if strip.is_spiral and (not brief.hooked or strip.hooks[INNER].lip > 0) else None
