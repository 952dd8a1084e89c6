"""The needle and the stitch: what is assumed of them, and whether a path knits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from knitcad.calculation.worksheet import Worksheet
from knitcad.design.params import Inputs
from knitcad.mechanics.butts import Butt
from knitcad.mechanics.cam_path import Segment, heights
from knitcad.mechanics.knitting import Knitting, loop_length, needle_pitch, stitch_depth
from knitcad.parts.cam_track.keys import is_flat, is_grooved, names_smooth_law

# Assumed, as shares of the latch. The first two are near those of two hand-machine needles that were measured.
_HOOK, _WIRE, _LOOP_RISE = 0.22, 0.05, 0.08
_YARN_PER_PITCH, _YARN_PER_WIRE = 0.15, 0.5
_KNOCK_OVER_YARNS = 6.0  # a plain loop is about 17 yarn diameters long
_USUAL_TRAVEL = 0.3  # of the knock-over, either way
# Of clearing height beyond the worst case, for latches that differ and loops that ride high. Assumed.
_RESERVE_PER_LATCH, _LEAST_RESERVE = 0.05, 0.5
_LEAST_RANGE = 0.2
_SAMPLES = 41
_DEPTH_ROUNDING = 0.05


@dataclass(frozen=True)
class Stitch:
    knitting: Knitting
    depth: float | None  # None where a typed path sets it

    @property
    def knock_over(self) -> float:
        assert self.depth is not None
        return self.knitting.knock_over(self.depth)

    @property
    def clearing_reserve(self) -> float:
        """What a path should have in hand, since no setting of the stitch can win clearing height back."""
        return max(_RESERVE_PER_LATCH * self.knitting.latch, _LEAST_RESERVE)


@dataclass(frozen=True)
class Reach:
    """How high and how low a path takes the needle, over the whole range of its stitch cam."""

    least_top: float
    greatest_top: float
    knock_over: float  # of the path, at the middle setting
    least_knock_over: float

    @classmethod
    def of(
        cls, segments: Sequence[Segment], butt: Butt, on_slide: Sequence[int], travel: float, both_ways: bool = False
    ) -> "Reach":
        """`butt` has its play round it. A carriage must draw the loop after it clears, whichever way it runs."""
        tops = {k: _lifted(segments, s.end.real, butt, 1) for k, s in enumerate(segments) if s.rise >= 0}

        def top(setting: float) -> float:
            return max(height + (setting if k in on_slide else 0.0) for k, height in tops.items())

        ends = [segments[0].start, *(segment.end for segment in segments)]
        crest = ends.index(max(ends, key=lambda end: end.imag))
        sides = (ends[: crest + 1], ends[crest:]) if both_ways else (ends,)
        noses = [min(side, key=lambda end: end.imag) for side in sides]
        reached = max(_lifted(segments, nose.real, butt, -1) for nose in noses)
        return cls(top(-travel), top(travel), -max(nose.imag for nose in noses), -reached - travel)


def _lifted(segments: Sequence[Segment], x: float, butt: Butt, way: int) -> float:
    """The height to which a cam takes this butt, up or down, near x. A flat butt sweeps the tip off a nose."""
    flat, radius, pitch = butt.corner.real, butt.corner_radius, segments[-1].end.real
    round_corner = np.linspace(0, math.pi / 2, _SAMPLES)
    aside, relief = flat + radius * np.sin(round_corner), radius * (1 - np.cos(round_corner))
    columns = x + flat * np.linspace(-1, 1, _SAMPLES)
    passing = way * heights(segments, np.add.outer(columns, np.stack([-aside, aside])) % pitch) + relief
    return way * float(passing.min(axis=(1, 2)).max())


def bridging(segments: Sequence[Segment], butt: Butt) -> float:
    """The most by which a flat butt falls short of the end of a flank."""
    ends = ((s.end, int(math.copysign(1, s.rise))) for s in segments if s.law)
    return max((way * (end.imag - _lifted(segments, end.real, butt, way)) for end, way in ends), default=0.0)


def settle_stitch(sheet: Worksheet) -> Stitch | None:
    inputs, gauge = sheet.inputs, sheet.settle("gauge")
    if "latch_length" not in inputs:
        sheet.note("No needle is given, so it is not checked that this path knits: give latch_length.")
        return None
    latch = sheet.settle("latch_length")
    hook = sheet.settle("hook_length", round(_HOOK * latch, 2), "assumed")
    wire = sheet.settle("hook_wire", round(_WIRE * latch, 2), "assumed")
    loop_rise = sheet.settle("loop_rise", round(_LOOP_RISE * latch, 2), "assumed")
    usual_yarn = _YARN_PER_PITCH * needle_pitch(gauge) if gauge else _YARN_PER_WIRE * wire
    knitting = Knitting(latch, hook, wire, loop_rise, sheet.settle("yarn_diameter", round(usual_yarn, 3), "assumed"))
    if "stitch_length" in inputs:
        depth = stitch_depth(inputs["stitch_length"], needle_pitch(gauge))
        return Stitch(knitting, sheet.settle("stitch_depth", depth, "computed", "√(l² − p²)/2"))
    usual_depth = None if "segments" in inputs else round(wire + _KNOCK_OVER_YARNS * knitting.yarn, 2)
    return Stitch(knitting, sheet.settle("stitch_depth", usual_depth, "assumed"))


def _can_slide(inputs: Inputs) -> bool:
    if "segments" in inputs or is_grooved(inputs) or inputs["holes"] == 0:
        return False
    return not (is_flat(inputs) and names_smooth_law(inputs))


def settle_travel(sheet: Worksheet, stitch: Stitch | None, margin: float) -> float:
    """How far the stitch cam moves either way. Left out, it is what still knocks the loop over."""
    whole = 0.0
    if stitch and _can_slide(sheet.inputs):
        travel = min(_USUAL_TRAVEL * stitch.knock_over, stitch.knock_over - stitch.knitting.yarn - margin)
        whole = math.floor(20 * travel + 1e-9) / 10
    return float(sheet.settle("stitch_range", whole if whole >= _LEAST_RANGE else 0.0)) / 2


def _record_depth(sheet: Worksheet, stitch: Stitch, reach: Reach, travel: float) -> None:
    drawn = reach.knock_over + stitch.knitting.wire
    if stitch.depth is None:
        depth = sheet.settle("stitch_depth", drawn, "computed", "knock-over + hook_wire")
    else:
        depth = stitch.depth
        advice = f"The path draws the hook {drawn:.3g} mm deep. Change its heights, or the stitch that is asked for."
        sheet.at_most("stitch_depth", abs(drawn - depth), travel + _DEPTH_ROUNDING, "mm", advice)
    if gauge := sheet.inputs["gauge"]:
        pitch = needle_pitch(gauge)
        sheet.settle("stitch_length", loop_length(depth, pitch), "computed", "√(4h² + p²)")
        if travel:
            ends = [loop_length(max(drawn + shift, 0), pitch) for shift in (-travel, travel)]
            sheet.computed("stitch_lengths", ends, "mm", "at the ends of the range, before the yarn robs back")


def check_knit(sheet: Worksheet, stitch: Stitch, reach: Reach, travel: float, slack: float, overrun: float) -> None:
    """`slack` is how far a needle can fall short of its path, and `overrun` how far the stop lies past the range."""
    knitting = stitch.knitting
    _record_depth(sheet, stitch, reach, travel)
    short = knitting.clearing_height + slack - reach.least_top
    fix = "raise the path" if "segments" in sheet.inputs else "lengthen `stroke`, or leave it out"
    advice = f"The old loop does not clear the latch: {fix}. It needs {max(short, 0):.3g} mm more."
    sheet.at_least("clears_latch", reach.least_top - slack, knitting.clearing_height, "mm", advice)
    if 0 <= -short < stitch.clearing_reserve - _DEPTH_ROUNDING:
        is_chosen = "segments" not in sheet.inputs and "stroke" not in sheet.inputs
        sheet.note(
            f"At worst the loop clears the latch by only {-short:.2f} mm, where {stitch.clearing_reserve:.2g} is "
            f"usual: {'use fewer feeders' if is_chosen else 'raise the path'}, or measure the longest latch."
        )
    if "segments" in sheet.inputs:
        fix = "let the path fall further below its start" + (", on both sides" if is_flat(sheet.inputs) else "")
    else:
        fix = "deepen the stitch, or use a finer yarn"
    advice = f"The old loop is not knocked over: {fix}{', or narrow `stitch_range`' if travel else ''}."
    sheet.at_least("knocks_over", reach.least_knock_over - overrun - slack, knitting.yarn, "mm", advice)


def check_tuck(sheet: Worksheet, knitting: Knitting, reach: Reach, slack: float) -> None:
    low, high = knitting.tucking_heights
    advice = "A tucking needle does not open its latch: raise `tuck_height`, or narrow `stitch_range`."
    sheet.at_least("tuck_opens_latch", reach.least_top - slack, low, "mm", advice)
    advice = "A tucking needle drops its old loop off the latch: lower `tuck_height`, or narrow `stitch_range`."
    sheet.at_most("tuck_holds_loop", reach.greatest_top + slack, high, "mm", advice)
