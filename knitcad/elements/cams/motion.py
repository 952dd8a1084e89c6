"""The motion of a needle along a path: recorded, checked, and set beside the best shock-free path in the same room."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from knitcad.calculation.worksheet import Worksheet
from knitcad.design.params import Inputs
from knitcad.mechanics.butts import Butt
from knitcad.mechanics.cam_flanks import UNDERCUT_SHARE, Limits, steepest
from knitcad.mechanics.cam_forces import (
    Motion,
    Needle,
    Trace,
    leverage,
    motion_along,
    peak_bend,
    speed_at_force,
    traces,
)
from knitcad.mechanics.cam_laws import StraightLaw, least_radius, motion_law
from knitcad.mechanics.cam_path import Segment, jumps
from knitcad.profiles.cam import pointed_noses

LOCKING_RESERVE = 10.0  # degrees that a flank keeps from jamming
USUAL_BUTT = Butt(3.0, 0.5, 0.1)  # of an industrial needle; assumed
BUTT_ENDURANCE = 600.0  # MPa of bending that hardened needle steel bears without end; assumed
_TOP_SPEED = "where the acceleration, the butt force or the impact reaches its limit; wear is not counted"
_LEAST_LEVER = 0.5  # mm: even a butt that is flush with its trick bends over some length
_NEEDLE_KEYS = ("friction", "butt_overhang", "trick_depth", "needle_mass", "needle_drag", "contact_stiffness")


def settle_butt(sheet: Worksheet) -> Butt:
    """A flat butt if any of its keys is given, or a needle with no butt at all; and else a round one."""
    inputs = sheet.inputs
    is_of_a_needle = "latch_length" in inputs and "butt_radius" not in inputs
    if not is_of_a_needle and not any(key in inputs for key in ("butt_height", "butt_thickness", "butt_corner_radius")):
        return Butt.round(sheet.settle("butt_radius"))
    source = "computed" if "butt_radius" in inputs else "assumed"
    height = sheet.settle("butt_height", 2 * inputs["butt_radius"], source)
    sheet.settle("butt_radius", height / 2, "computed", "half the butt's height")
    usual_thickness = height * USUAL_BUTT.thickness / USUAL_BUTT.height
    thickness = sheet.settle("butt_thickness", max(usual_thickness, 2 * (inputs["butt_corner_radius"] or 0)), "assumed")
    usual_corner = min(USUAL_BUTT.corner_radius, thickness / 2)
    return Butt(height, thickness, sheet.settle("butt_corner_radius", usual_corner, "assumed"))


def needle_of(inputs: Inputs) -> Needle:
    return Needle(
        mass=inputs["needle_mass"],
        drag=inputs["needle_drag"],
        cam_friction=inputs["friction"],
        trick_friction=inputs.given.get("trick_friction", inputs["friction"]),
        leverage=leverage(inputs["butt_overhang"], inputs["trick_depth"]),
        stiffness=inputs["contact_stiffness"],
    )


def _is_round(butt: Butt) -> bool:
    return butt == Butt.round(butt.corner_radius)


def butt_strength(inputs: Inputs, butt: Butt) -> float:
    """The force in N that a butt may take. A round one stands for a stamped one of the usual proportions, or size."""
    section = butt.section_modulus
    if _is_round(butt):
        section = USUAL_BUTT.section_modulus * max(butt.height / USUAL_BUTT.height, 1) ** 3
    return inputs["max_butt_force"] or BUTT_ENDURANCE * section / max(inputs["butt_overhang"], _LEAST_LEVER)


def limits_of(inputs: Inputs, butt: Butt, play: float, speed: float | None) -> Limits:
    """What a flank must keep to, to pass the checks of its angle, its undercut and its acceleration."""
    least_useful = inputs.params["max_angle"].low
    max_angle = min(inputs["max_angle"], max(needle_of(inputs).locking_angle - LOCKING_RESERVE, least_useful))
    max_bend = inputs["max_acceleration"] / (1e3 * speed**2) if speed else math.inf
    straight_bend = max_bend if "max_acceleration" in inputs else math.inf
    return Limits(max_angle, butt.grown(play / 2).corner_radius, max_bend, straight_bend)


def shock_free(segments: Sequence[Segment], limits: Limits) -> list[Segment]:
    """The path with each flank shock-free between the same ends, as steep as the limits allow."""

    def replaced(flank: Segment) -> Segment:
        steepness = steepest(flank.length, abs(flank.rise), limits.max_angle, limits.reach)
        return Segment(flank.start, flank.end, motion_law("shockless", steepness))

    return [replaced(segment) if segment.law else segment for segment in segments]


def _is_smooth(segment: Segment) -> bool:
    return not isinstance(segment.law, StraightLaw)


def _held_bend(inputs: Inputs, segments: Sequence[Segment]) -> float:
    """The greatest |y″| that max_acceleration bounds. Straight flanks work at many times its default."""
    held = segments if "max_acceleration" in inputs else filter(_is_smooth, segments)
    return max(map(peak_bend, held), default=0.0)


def _record_loads(sheet: Worksheet, prefix: str, motion: Motion, is_moving: bool) -> None:
    formula = "(F + m·v²·y″)/(cos α − μ₁·sin α − k·μ₂·(sin α + μ₁·cos α))"
    sheet.computed(f"{prefix}peak_butt_force", motion.butt_force, "N", formula if is_moving else "at a crawl")
    if is_moving:
        sheet.computed(f"{prefix}needle_speed", motion.needle_speed, "m/s", "v·max |y′|")
        sheet.computed(f"{prefix}needle_acceleration", motion.acceleration, "m/s²", "v²·max |y″|")
        sheet.computed(f"{prefix}impact_force", motion.impact_force, "N", "F + u·√(m·c), where the play is taken up")
        sheet.computed(f"{prefix}stray_impact_force", motion.stray_impact_force, "N", "the same at the steepest place")
        sheet.computed(f"{prefix}overshoot", motion.overshoot, "mm", "flight past a flank's end, with no guard cam")


def _slope_jumps(segments: Sequence[Segment], butt: Butt) -> list[float]:
    """Where each segment begins, as the cams are cut. A flat butt runs level while the point of a nose passes it."""
    steps, lap = jumps(segments, 1), segments[-1].end - segments[0].start
    all_round = [segment.moved(k * lap) for k in (-1, 0, 1) for segment in segments]
    joints = np.array([segment.start.real for segment in all_round])
    for side in (1, -1):
        for x, slope in pointed_noses(all_round, butt, side):
            nearest = int(np.argmin(np.abs(joints - x))) - len(segments)
            if 0 <= nearest < len(segments):
                steps[nearest] = max(steps[nearest], round(slope, 6))
    return steps


def _check_speed_jumps(sheet: Worksheet, steps: list[float]) -> None:
    formula = "where each segment begins; a flat butt has one where it bridges the point of a nose"
    sheet.computed("slope_jumps", steps, "", formula)
    advice = (f"The butt is jolted by the point of the nose where segment {np.argmax(steps) + 1} begins. Make the "
              "flanks there longer or rounder, or part them by a dwell as long as the butt is thick.")  # fmt: skip
    sheet.at_most("speed_jump", max(steps), sheet.settle("max_speed_jump"), "", advice)


def _check_acceleration_jumps(sheet: Worksheet, segments: Sequence[Segment], bend: float) -> None:
    steps = [step / bend for step in jumps(segments, 2)]
    sheet.computed("acceleration_jumps", steps, "", "as shares of the peak")
    if "max_jump" not in sheet.inputs:
        # An arc always starts with a step, which is no fault of a flank that was asked to be straight.
        are_smooth = [_is_smooth(segments[k - 1]) and _is_smooth(segment) for k, segment in enumerate(segments)]
        if not all(are_smooth):
            sheet.note(
                "Acceleration jumps at both ends of a straight flank's arcs. Give max_jump to have that checked."
            )
        steps = [step if is_smooth else 0.0 for step, is_smooth in zip(steps, are_smooth, strict=True)]
    advice = (f"The acceleration jumps where segment {np.argmax(steps) + 1} begins. "
              "Leave its law out, use modified_sine or cycloidal there, or raise `max_jump`.")  # fmt: skip
    sheet.at_most("acceleration_jump", max(steps), sheet.settle("max_jump"), "", advice)


def check_slope(sheet: Worksheet, angle: float, advice: str) -> None:
    needle = needle_of(sheet.inputs)
    sheet.computed("peak_angle", angle, "deg", "atan max |y′|")
    sheet.at_most("peak_angle", angle, sheet.settle("max_angle"), "deg", advice)
    for key in _NEEDLE_KEYS:
        sheet.settle(key)
    sheet.settle("trick_friction", needle.trick_friction, "assumed")
    formula = "90° − atan μ₁ − atan(k·μ₂), with k = 1 + 2·overhang/depth"
    locking = sheet.computed("locking_angle", needle.locking_angle, "deg", formula)
    sheet.at_most("pressure_angle", angle, locking - LOCKING_RESERVE, "deg", f"The butt is near jamming. {advice}")


@dataclass(frozen=True)
class Run:
    """How a butt runs past its cams: at `speed` m/s if that is known, and up to `play` off its path."""

    butt: Butt
    play: float
    speed: float | None
    speed_key: str = "cylinder_speed"
    speed_limit: float = math.inf  # that the cam's material sets

    def motion(self, inputs: Inputs, flanks: Sequence[Trace]) -> Motion:
        return motion_along(flanks, needle_of(inputs), self.speed or 0.0, self.play)

    def top_speed(self, inputs: Inputs, flanks: Sequence[Trace], held_bend: float) -> float:
        needle, strength = needle_of(inputs), butt_strength(inputs, self.butt)
        by_acceleration = math.sqrt(inputs["max_acceleration"] / (1e3 * held_bend)) if held_bend else math.inf
        blow = motion_along(flanks, needle, 1.0, self.play).impact_force - needle.drag  # at 1 m/s
        by_impact = max(strength - needle.drag, 0) / blow if blow else math.inf
        return min(by_acceleration, by_impact, speed_at_force(flanks, needle, strength), self.speed_limit)


def check_loads(sheet: Worksheet, run: Run, flanks: Sequence[Trace], held_bend: float, advice: str) -> None:
    """Forces, impact and top speed. `held_bend` is the greatest |y″| that max_acceleration bounds, or zero."""
    inputs, motion = sheet.inputs, run.motion(sheet.inputs, flanks)
    most_acceleration = sheet.settle("max_acceleration")
    formula = f"{BUTT_ENDURANCE:g} MPa × section modulus/overhang"
    strength = sheet.settle("max_butt_force", butt_strength(inputs, run.butt), "assumed", formula)
    _record_loads(sheet, "", motion, bool(run.speed))
    fastest = sheet.computed(f"max_{run.speed_key}", run.top_speed(inputs, flanks, held_bend), "m/s", _TOP_SPEED)
    slower = f"{advice} Or keep `{run.speed_key}` within {fastest:.3g} m/s." if fastest else advice
    if run.speed:
        sheet.computed("inertia_force", inputs["needle_mass"] * motion.acceleration, "N", "needle mass × acceleration")
        sheet.at_most("impact_force", motion.impact_force, strength, "N", f"The butt is struck too hard. {slower}")
        if held_bend:
            sheet.at_most("needle_acceleration", 1e3 * run.speed**2 * held_bend, most_acceleration, "m/s²", slower)
    if math.isfinite(motion.butt_force):  # a butt that jams has failed already
        sheet.at_most("butt_force", motion.butt_force, strength, "N", f"The butt would break. {slower}")


def record_rival(sheet: Worksheet, run: Run, rival: Sequence[Segment], is_held: bool) -> None:
    """The best shock-free path in the same room. Its acceleration is held to a limit if the path's own is."""
    inputs, flanks = sheet.inputs, traces(rival)
    motion = run.motion(inputs, flanks)
    sheet.computed("shockless_peak_angle", motion.peak_angle, "deg", "of the best shock-free path in the same room")
    _record_loads(sheet, "shockless_", motion, bool(run.speed))
    fastest = run.top_speed(inputs, flanks, motion.bend if is_held else 0.0)
    sheet.computed(f"shockless_max_{run.speed_key}", fastest, "m/s", _TOP_SPEED)


def record_motion(
    sheet: Worksheet,
    segments: Sequence[Segment],
    butt: Butt,
    play: float,
    speed: float | None,
    *,
    closed: bool,
    advice: str,
    speed_key: str = "cylinder_speed",
    rival: Sequence[Segment] | None = None,
    stray: float = 0.0,
    speed_limit: float = math.inf,
) -> bool:
    """Record and check a path, and return whether the butt can follow it.

    `play` is the clearance between the cams, and `stray` how much further off its path a butt may arrive. `advice` says
    how to make the path gentler. `rival` is the best shock-free path in the same room, where the kind knows a better
    one than that between the same ends. The joints of a `closed` path are checked too.
    """
    inputs, run, flanks = sheet.inputs, Run(butt, play + stray, speed, speed_key, speed_limit), traces(segments)
    limits, motion = limits_of(inputs, butt, play, speed), run.motion(inputs, flanks)
    check_slope(sheet, motion.peak_angle, advice)
    radius = min(least_radius(s.law, s.length, abs(s.rise)) for s in segments if s.law)
    sheet.computed("least_radius", radius, "mm", "min (1 + y′²)^1.5/|y″|")
    smaller = "`butt_radius`" if _is_round(butt) else "`butt_corner_radius`"
    rounder = f"The butt cannot follow a nose of the cam. {advice} Or reduce {smaller}."
    follows = sheet.at_most("undercut", limits.reach, UNDERCUT_SHARE * radius, "mm", rounder)
    if closed:
        _check_speed_jumps(sheet, _slope_jumps(segments, butt.grown(play / 2)) if follows else jumps(segments, 1))
        _check_acceleration_jumps(sheet, segments, motion.bend)
    held_bend = _held_bend(inputs, segments)
    check_loads(sheet, run, flanks, held_bend, advice)
    record_rival(sheet, run, rival or shock_free(segments, limits), bool(held_bend))
    return follows
