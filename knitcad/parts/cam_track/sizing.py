"""From the needle or a typed path to a checked track, and then to the form that it is made in."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from knitcad.calculation.animation import Animation
from knitcad.calculation.search import first_passing
from knitcad.calculation.worksheet import Plot, Series, Worksheet
from knitcad.elements.cams.keys import LAWS
from knitcad.elements.cams.motion import butt_strength, needle_of, record_motion
from knitcad.mechanics.cam_flanks import MISFIT, misfit
from knitcad.mechanics.cam_laws import DERIVATIVES, StraightLaw
from knitcad.mechanics.cam_path import Segment
from knitcad.mechanics.knitting import needle_pitch
from knitcad.model.assembly import Model
from knitcad.parts.cam_track import keys
from knitcad.parts.cam_track.blocks import Blocks, design_blocks
from knitcad.parts.cam_track.brief import Brief, settle_brief
from knitcad.parts.cam_track.carriage import Carriage, FlatBlock, design_carriage, design_flat_block
from knitcad.parts.cam_track.channel import PRINTED_SPEED
from knitcad.parts.cam_track.joints import SlideSpan, slide_span
from knitcad.parts.cam_track.keys import KNIT, MISS, TUCK
from knitcad.parts.cam_track.layouts import Layouts
from knitcad.parts.cam_track.moves import Move
from knitcad.parts.cam_track.needle import Reach, check_knit
from knitcad.parts.cam_track.pattern import settle_pattern
from knitcad.parts.cam_track.plates import Plates, design_plates
from knitcad.parts.cam_track.track import Track
from knitcad.parts.cam_track.vee import Vee

Mounted = Plates | Blocks | Carriage | FlatBlock

_NAMES = {KNIT: "knit", TUCK: "tuck", MISS: "miss"}
_WHY_STRAIGHT = (
    "The flanks are straight because the stitch cams slide beside a raising cam that stays still, and only straight "
    "flanks leave the same channel at every setting. Give stitch_range = 0 for shock-free flanks and a fixed stitch."
)


def _plots(paths: dict[str, list[Segment]]) -> Iterator[Plot]:
    shares = np.linspace(0, 1, 81)

    def series(letter: str, order: int) -> Series:
        x = np.concatenate([s.start.real + shares * s.length for s in paths[letter]])
        y = np.concatenate([s.derivative(shares, order) + (0 if order else s.start.imag) for s in paths[letter]])
        return Series(_NAMES[letter] if len(paths) > 1 else "", x, y)

    for order, (title, unit) in enumerate(DERIVATIVES):
        curves = tuple(series(letter, order) for letter in paths)
        yield Plot(f"{title} over one feeder", "along the bed, mm", f"{title.lower()}, {unit}", curves)


def _how_to_ask_for(laws: list[str]) -> str:
    """Some laws are fitted to their neighbours, so `law` does not take them."""
    only_chosen = [name for name in dict.fromkeys(laws) if name not in ("dwell", *LAWS)]
    return f"{' and '.join(only_chosen)} can only be chosen: leave law out" if only_chosen else ""


def _record_path(sheet: Worksheet, segments: list[Segment]) -> bool:
    """Returns whether it closes."""
    levels = [segment.end.imag for segment in segments] + [0.0]
    sheet.settle("stroke", max(levels) - min(levels), "computed", "highest − lowest point")
    laws = [segment.law.name if segment.law else "dwell" for segment in segments]
    sheet.computed("segment_laws", laws, "", _how_to_ask_for(laws), "chosen")
    sheet.computed("segment_lengths", [s.length for s in segments], "mm", "", "chosen")
    sheet.computed("segment_heights", [s.rise for s in segments], "mm", "")
    for key in ("law", "steepness", "flank_angle", "start_radius", "end_radius"):
        sheet.settle(key)
    end = segments[-1].end.imag
    advice = f"The path ends {'above' if end > 0 else 'below'} its start. Make the falls add up to the rises."
    return sheet.at_most("path_closes", abs(end), 1e-6, "mm", advice)


def _check_straights(sheet: Worksheet, pairs: Sequence[tuple[Move, Segment]]) -> None:
    """What the whole track gives is held on its tallest flanks. A low one may have no room for that angle."""
    tallest = max(abs(segment.rise) for _, segment in pairs)
    misses = [
        misfit(segment.law, move.straight)
        for move, segment in pairs
        if isinstance(segment.law, StraightLaw) and (move.is_own or math.isclose(abs(segment.rise), tallest))
    ]
    if misses:
        advice = "A straight flank has no room for its angle and radii together: reduce a radius, or leave one out."
        sheet.at_most("flank_fits", max(misses), MISFIT, "mm", advice)


def _speed_limit(sheet: Worksheet, brief: Brief, entry_slope: float) -> float:
    """That the plastic sets, or the blow on entering a stitch cam that slides."""
    if brief.channel.is_printed:
        return PRINTED_SPEED
    if not brief.travel:
        return math.inf
    needle, strength = needle_of(sheet.inputs), butt_strength(sheet.inputs, brief.channel.butt)
    return max(strength - needle.drag, 0) / (needle.impact_force(entry_slope) - needle.drag)


def _check_motion(
    sheet: Worksheet, brief: Brief, segments: list[Segment], rival: list[Segment] | None, entry_slope: float
) -> bool:
    """Returns whether the butt can follow the path. `entry_slope` is what a butt meets in a stitch cam that slides."""
    channel, is_flat = brief.channel, keys.is_flat(sheet.inputs)
    advice = "Lengthen the steepest segment, shorten the `stroke`" + ("." if is_flat else ", or use fewer `feeders`.")
    speed_key = "carriage_speed" if is_flat else "cylinder_speed"
    further = "The butts hardly reach the cams: reduce `cylinder_gap`, or give the true `butt_length`."
    reaches = sheet.at_least("butt_engaged", channel.engaged, channel.least_engaged, "mm", further)
    if brief.speed and channel.is_printed:
        slower = f"Steel butts would wear a printed flank away: reduce `{speed_key}`, or make the cams of steel."
        sheet.at_most("printed_speed", brief.speed, PRINTED_SPEED, "m/s", slower)
    follows = record_motion(
        sheet, segments, channel.butt, channel.clearance, brief.speed,
        closed=True, advice=advice, speed_key=speed_key, rival=rival,
        speed_limit=_speed_limit(sheet, brief, entry_slope),
    )  # fmt: skip
    return follows and reaches


def _check_entry(sheet: Worksheet, brief: Brief, slope: float) -> None:
    """A butt that runs level is struck by the stitch cam's flare, or on a flat bed by its flank."""
    if brief.speed:
        force = needle_of(sheet.inputs).impact_force(brief.speed * slope)
        sheet.computed("entry_impact_force", force, "N", "F + v·tan α·√(m·c), on entering the stitch cam")
        advice = "The butt would break as it enters the stitch cam: run slower, or reduce the slope that it meets."
        sheet.at_most("entry_impact", force, butt_strength(sheet.inputs, brief.channel.butt), "N", advice)


def _check_slide(sheet: Worksheet, brief: Brief, segments: list[Segment]) -> SlideSpan | None:
    channel = brief.channel
    span = slide_span(segments, channel.flare(brief.travel).length, channel.accuracy.joint, channel.lead_out)
    advice = (
        "The stitch cam's flares need a dwell before it, and one at rest after it: lengthen those, raise "
        "`entry_angle`, or narrow `stitch_range`."
    )
    has_room = sheet.at_least("stitch_entry", span.room if span else 0.0, brief.pause, "mm", advice)
    _check_entry(sheet, brief, channel.entry_slope)
    return span if has_room else None


def _check_needle(sheet: Worksheet, brief: Brief, segments: list[Segment], on_slide: Sequence[int]) -> None:
    if brief.stitch:
        reach = Reach.of(segments, brief.channel.swept, on_slide, brief.travel, both_ways=keys.is_flat(sheet.inputs))
        formula = "the path's highest point; it needs latch_length + loop_rise + yarn_diameter, and the play"
        sheet.computed("clearing_height", max(segment.end.imag for segment in segments), "mm", formula)
        check_knit(sheet, brief.stitch, reach, brief.travel, brief.channel.slack, brief.overrun)


def _track(sheet: Worksheet, brief: Brief, segments: list[Segment], feeders: int, slide: SlideSpan | None) -> Track:
    on_slide = slide.segments if slide else ()
    _check_needle(sheet, brief, segments, on_slide)
    pattern, paths = settle_pattern(sheet, brief, segments, feeders, on_slide)
    sheet.plots.append(partial(_plots, paths))
    knitting = brief.stitch.knitting if brief.stitch else None
    return Track(
        channel=brief.channel,
        paths=paths,
        pattern=pattern,
        radius=brief.diameter / 2,
        travel=brief.travel,
        slide=slide,
        knitting=knitting,
        max_angle=brief.limits.max_angle,
        speed=brief.speed,
        known=frozenset(filter(sheet.inputs.is_known, sheet.inputs.params)),
    )


def _on_a_cylinder(layouts: Layouts, sheet: Worksheet, feeders: int) -> Mounted | None:
    brief = settle_brief(sheet)
    sheet.settle("feeders", feeders, formula="the most that pass")
    pitch = sheet.computed("feeder_pitch", layouts.pitch(feeders), "mm", "π·D/feeders")
    if gauge := sheet.inputs["gauge"]:
        sheet.computed("needles", round(math.pi * brief.diameter / needle_pitch(gauge)), "", "π·D·gauge/25.4")
    path = layouts.path_for(pitch)
    if path in layouts.last_resorts:
        sheet.note("A shock-free stitch cam has no room at so many feeders, so the flanks are straight.")
    segments = path.lay_out(pitch)
    exists = _record_path(sheet, segments)
    length = segments[-1].end.real
    most = layouts.most_feeders() if length > pitch * (1 + 1e-9) else None
    advice = f"The path is too long: use {f'at most {most}' if most else 'fewer'} `feeders`, or shorten it."
    exists &= sheet.at_most("feeders_fit", length, pitch, "mm", advice)
    _check_straights(sheet, list(zip(path.moves, segments, strict=False)))
    exists &= _check_motion(sheet, brief, segments, layouts.rival(path, pitch), brief.channel.entry_slope)
    slide = _check_slide(sheet, brief, segments) if brief.travel else None
    track = _track(sheet, brief, segments, feeders, slide)
    mounted = design_blocks(sheet, track) if keys.is_grooved(sheet.inputs) else design_plates(sheet, track)
    return mounted if exists and (slide or not brief.travel) else None


def _on_a_flat_bed(sheet: Worksheet) -> Mounted | None:
    brief = settle_brief(sheet)
    vee = Vee.of(brief.cycle, brief.channel, brief.travel, brief.limits) if brief.cycle and brief.travel else None
    if vee:
        assert brief.cycle
        segments = vee.path()
        if not brief.cycle.flank.law:
            sheet.note(_WHY_STRAIGHT)
        _check_straights(sheet, [(brief.cycle.flank, max(segments, key=lambda segment: segment.rise))])
        _check_entry(sheet, brief, vee.slope)
    else:
        path = Layouts.of(sheet.inputs, brief).paths[0]
        segments = path.lay_out(path.roomy_length())
        _check_straights(sheet, list(zip(path.moves, segments, strict=False)))
    sheet.settle("feeders", 1, "computed")
    sheet.computed("carriage_length", segments[-1].end.real, "mm", "of its cams")
    exists = _record_path(sheet, segments)
    exists &= _check_motion(sheet, brief, segments, None, vee.slope if vee else 0.0)
    track = _track(sheet, brief, segments, 1, None)
    mounted = design_flat_block(sheet, track) if keys.is_grooved(sheet.inputs) else design_carriage(sheet, track, vee)
    return mounted if exists and (vee is None or vee.travel == brief.travel) else None


def _mount(sheet: Worksheet) -> Mounted | None:
    inputs = sheet.inputs
    if "latch_length" in inputs:
        harder = replace(inputs.params["max_acceleration"], default=keys.KNITTING_ACCELERATION)
        sheet = replace(sheet, inputs=replace(inputs, params={**inputs.params, harder.key: harder}))
    if keys.is_flat(inputs):
        return _on_a_flat_bed(sheet)
    layouts = Layouts.of(sheet.inputs, settle_brief(sheet.trial()))
    if "feeders" in inputs:
        return _on_a_cylinder(layouts, sheet, inputs["feeders"])
    return first_passing(sheet, layouts.counts(), partial(_on_a_cylinder, layouts))


def _animation(mounted: Mounted, model: Model) -> Animation:
    from knitcad.parts.cam_track.animation import animation  # it loads shapely

    return animation(mounted.track, mounted.track_pitch if isinstance(mounted, Plates | Blocks) else 0.0, model)


def size(sheet: Worksheet) -> Mounted | None:
    if mounted := _mount(sheet):
        sheet.animations.append(partial(_animation, mounted))
    return mounted
