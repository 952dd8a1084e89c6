"""Steel cams round a cylinder, assembled: on their boxes and slides, on a ring, with every screw and dowel."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np
import shapely

from knitcad.elements.hardware import dowel_piece, nut_piece, screw_piece, set_screw_piece, washer_piece
from knitcad.elements.screws import screw_length, tightening_torque
from knitcad.elements.seats import dowel_hole, screw_hole, tapped_hole
from knitcad.machining import Face, Step, Turning, bolt_circle, bought, made
from knitcad.machining.steps import FINE_TURNED
from knitcad.mechanics import Array
from knitcad.model.assembly import Mate, Model, Piece
from knitcad.model.butt_run import Pair
from knitcad.model.drawing import Drawing, View
from knitcad.model.placing import place
from knitcad.model.sizes import Size, text
from knitcad.parts.cam_track import box as sizes
from knitcad.parts.cam_track.box import Box, Slide
from knitcad.parts.cam_track.box_piece import (
    OUTWARDS,
    box_middle,
    box_origin,
    box_piece,
    clamp_heights,
    feeder_places,
    foot_screws,
    on_every_track,
    set_screws_along,
    setting_radius,
)
from knitcad.parts.cam_track.cam_pieces import Cam, cams, dowels_parallel_to, seat_place
from knitcad.parts.cam_track.drafting import cylinder_data, cylinder_piece, developed, sector_of, upright_section
from knitcad.parts.cam_track.fits import run_out
from knitcad.parts.cam_track.gap import WARMER
from knitcad.parts.cam_track.keys import KNIT
from knitcad.parts.cam_track.needle_table import height_words, needle_table
from knitcad.parts.cam_track.plates import Plates, Seats, entry
from knitcad.parts.cam_track.runs import Span, round_a_cylinder
from knitcad.parts.cam_track.slide_piece import across_slide, slide_piece
from knitcad.parts.cam_track.track import Track
from knitcad.profiles.curves import xy
from knitcad.standards import material
from knitcad.standards.screws import Screw
from knitcad.standards.threads import metric

_GAP_ERROR, _CLOSEST_POINTS = 5e-4, 0.02  # mm, where a gap is measured between points on two flanks
_DOWEL_PROUD = 2.5  # of the ring, in the groove under a box
_SHOWN_FEEDERS, _SHOWN_LENGTH = 3, 160.0  # in the developed view: so many, if they are no longer than this


def _all_round(plates: Plates, in_first_feeder: Sequence[Array]) -> list[Array]:
    return [feeder @ at for feeder in feeder_places(plates) for at in in_first_feeder]


def _pointing_out(plates: Plates, along: float, distance: float, aside: complex) -> Array:
    """On a line parallel to the radius at x = `along`, `aside` of it as distance + i·z."""
    return place(turn=along / plates.track.radius) @ place(distance, aside.real, aside.imag) @ OUTWARDS


def _upright(plates: Plates, along: float, radius: float, z: float) -> Array:
    return place(turn=along / plates.track.radius) @ place(radius, 0, z)


def _dowels(plates: Plates, box: Box, seats: Seats) -> Piece:
    radius, slide = plates.track.radius, box.slide
    thinnest = plates.stitch_thickness if slide else plates.thickness
    whole, seated = seats.fixing.dowel_lengths(thinnest.nominal)

    def standing(along: float, back: float, aside: complex) -> Array:
        return _pointing_out(plates, along, math.sqrt(back**2 - aside.real**2) - seated, aside)

    places, parallel = [], dowels_parallel_to(plates, seats.upper)
    for at in on_every_track(plates, seats.upper.dowels + seats.lower.dowels):
        along = at.real if parallel is None else parallel
        places.append(standing(along, box.inner, complex(radius * math.sin((at.real - along) / radius), at.imag)))
    if slide and seats.stitch:
        places += [
            standing(slide.middle, box.inner - sizes.PROUD, at)
            for at in across_slide(plates, slide, seats.stitch.dowels)
        ]
    return dowel_piece("dowel", seats.fixing.dowel, whole, _all_round(plates, places))


def _slide_hardware(plates: Plates, box: Box, slide: Slide, seats: Seats) -> Iterator[Piece]:
    assert seats.stitch
    sunk = box.inner + slide.pocket_depth.nominal - slide.counterbore_depth.nominal
    places = [_pointing_out(plates, slide.middle, sunk, at) for at in across_slide(plates, slide, seats.stitch.screws)]
    yield screw_piece("slide_screw", seats.fixing.screw, slide.screw_length, _all_round(plates, places))
    washers = _all_round(
        plates, [_pointing_out(plates, slide.middle, box.outer, 1j * z) for z in clamp_heights(plates)]
    )
    heads = [at @ place(z=slide.washer.thickness) for at in washers]
    yield screw_piece("clamp_screw", slide.clamp, slide.clamp_length, heads)
    yield washer_piece("washer", slide.washer, washers)
    stop, setting = set_screws_along(plates, box, slide)

    def in_roof(along: float, z: float) -> list[Array]:
        return _all_round(plates, [_upright(plates, slide.middle + along, setting_radius(box, slide), z)])

    yield set_screw_piece("setting_screw", slide.setting, slide.setting_length, in_roof(setting, slide.top), "flat")
    yield nut_piece("locknut", slide.locknut, in_roof(setting, box.top))
    shortest = in_roof(stop, slide.top + plates.track.travel)
    yield set_screw_piece("stop_screw", slide.setting, slide.stop_length, shortest, "flat")


def _ring(plates: Plates, box: Box) -> Iterator[Piece]:
    """With the screws and dowels that stand in it."""
    track, accuracy = plates.track, plates.track.channel.accuracy

    def bearing(x: float) -> float:
        return round(math.degrees((x - box_middle(plates)) / track.radius), 9)

    dowel_radius, screws = round(box.inner + box.wall / 2), foot_screws(plates)
    bolts = bolt_circle(box.ring_hole, box.ring_screws, 2 * box.ring_circle)
    reamed = replace(dowel_hole(box.dowel), position=sizes.PLACE)
    features = [
        bolt_circle(reamed, track.feeders, 2 * dowel_radius, bearing(box_middle(plates))),
        bolt_circle(tapped_hole(box.foot_screw), track.feeders * len(screws), 2 * box.foot_circle, bearing(screws[0])),
        bolts,
    ]
    steps = [Step(2 * box.ring_outer, Size(sizes.RING, (-0.1, 0.1))), Step(box.spigot, sizes.SPIGOT, datum="A")]
    seat = Face(sizes.RING, FINE_TURNED, flatness=accuracy.flank)
    at = place(z=box.base, turn=box_middle(plates) / track.radius - math.pi / 2)
    notes = (
        f"The face that the boxes stand on must be level within {text(sizes.CONING)} along any radius, from the "
        f"spigot out to R{text(box.foot_outer)}: grind it in one setting with the spigot.",
        "Drill the machine's bed from this ring, once that is centred on the cylinder.",
    )
    shape = Turning(steps, box.ring_bore, features, faces=[seat])
    yield made("ring", shape, material("steel"), [at], (), notes)
    passing = bolt_circle(screw_hole(box.ring_screw), box.ring_screws, 2 * box.ring_circle)
    shim = Turning([Step(2 * box.ring_outer, sizes.SHIM, chamfer=0)], [Step(box.spigot.nominal, chamfer=0)], [passing])
    stock = f"Laminated shim, {text(sizes.SHIM)} thick: cut to the ring, and peel or add to set its height"
    yield bought("shim", shim, material("steel"), stock, [at @ place(z=-sizes.SHIM)])
    on_foot = [_upright(plates, x, box.foot_circle, box.bottom + sizes.FOOT) for x in screws]
    yield screw_piece("box_screw", box.foot_screw, box.foot_screw_length, _all_round(plates, on_foot))
    whole = max(length for length in box.dowel.lengths if length <= sizes.RING + _DOWEL_PROUD)
    standing = _upright(plates, box_middle(plates), dowel_radius, box.bottom + _DOWEL_PROUD - whole)
    yield dowel_piece("box_dowel", box.dowel, whole, _all_round(plates, [standing]))
    under_head = sizes.RING - box.ring_screw_depth
    long_enough = screw_length(box.ring_screw, under_head + sizes.SHIM, "cast_iron")
    yield screw_piece(
        "ring_screw",
        box.ring_screw,
        long_enough,
        [at @ place(each.real, each.imag, under_head) for each in bolts.centres],
    )


def _mounting(plates: Plates, box: Box, seats: Seats) -> Iterator[Piece]:
    yield box_piece(plates, box)
    if box.slide:
        yield slide_piece(plates, box, box.slide)
    yield from _ring(plates, box)
    screws = on_every_track(plates, seats.upper.screws + seats.lower.screws)
    heads = [_pointing_out(plates, at.real, box.outer, 1j * at.imag) for at in screws]
    yield screw_piece("cam_screw", seats.fixing.screw, box.screw_length, _all_round(plates, heads))
    yield _dowels(plates, box, seats)
    if box.slide:
        yield from _slide_hardware(plates, box, box.slide, seats)
    lowest = plates.bottom - (len(plates.track.pattern) - 1) * plates.track_pitch
    yield cylinder_piece(plates.track, box.base, lowest + seats.back / 2, plates.top)


def _narrowest(plates: Plates, upper: Cam, lower: Cam) -> float:
    """Across the channel, at the cams' faces, in a straight line. On a small cylinder that cuts inside the faces."""
    from scipy.spatial import KDTree

    stretch = (plates.face / plates.track.radius, 1)

    def line(cam: Cam) -> shapely.LineString:
        return shapely.LineString([p for curve in cam.flanks[0] for p in xy(curve.at(curve.steps(1e-3))) * stretch])

    def rolled(flat: shapely.LineString, spacing: float) -> Array:
        along, height = shapely.get_coordinates(flat.segmentize(spacing)).T
        return np.column_stack([xy(plates.face * np.exp(1j * along / plates.face)), height])

    above, below = line(upper), line(lower)
    on_the_faces = float(above.distance(below))
    spacing = max(math.sqrt(8 * _GAP_ERROR * on_the_faces), _CLOSEST_POINTS)
    distances, _ = KDTree(rolled(above, spacing)).query(rolled(below, spacing))
    return min(on_the_faces, float(distances.min()))


def _across(plates: Plates, feeders: int) -> float:
    """From the end of a fixed cam to the start of the one that is so many feeders on, in a straight line."""
    track = plates.track
    between = plates.start + feeders * track.pitch - plates.end + track.channel.accuracy.joint
    return 2 * plates.face * math.sin(between / track.radius / 2)


def _is_patterned(track: Track) -> bool:
    return len(track.paths) > 1 or len(track.pattern) > 1


def _pairs(plates: Plates, made_cams: Sequence[Cam]) -> Iterator[Pair]:
    """Of a pattern's knitting cams: two that face each other, and the two of one track that are closest."""
    track, (upper, lower) = plates.track, made_cams[:2]
    yield Pair(("upper", "lower"), (upper.piece.places[0], lower.piece.places[0]), _narrowest(plates, upper, lower))
    knitting = [[feeder for feeder, letter in enumerate(row) if letter == KNIT] for row in track.pattern]
    steps = [
        ((after - feeder) % track.feeders, number, feeder)
        for number, feeders in enumerate(knitting)
        for feeder, after in permutations(feeders, 2)
    ]
    if steps:
        step, number, feeder = min(steps)
        first, second = (seat_place(plates, plates.start, number, k) for k in (feeder, feeder + step))
        yield from (Pair((name, name), (first, second), _across(plates, step)) for name in ("upper", "lower"))


def _mates(plates: Plates, made_cams: Sequence[Cam]) -> Iterator[Mate]:
    track, box = plates.track, plates.box
    joint = track.channel.accuracy.joint * plates.face / track.radius
    if not _is_patterned(track):
        yield Mate("upper", "lower", _narrowest(plates, *made_cams[:2]))
        if track.slide:
            yield Mate("stitch", "lower", joint)
        if track.feeders > 1:
            yield from (Mate(name, name, _across(plates, 1)) for name in ("upper", "lower"))
    if box:
        yield from (Mate(c.piece.name, "slide" if c.piece.name.endswith("stitch") else "box") for c in made_cams)
        yield Mate("box", "ring")
    if box and box.slide:
        yield from (Mate("slide", "box"), Mate("setting_screw", "slide"), Mate("stop_screw", "slide", track.travel))


def _ramps(plates: Plates) -> list[Span]:
    track = plates.track
    half_joint, flare, lead_in = track.channel.accuracy.joint / 2, entry(track).length, track.channel.lead_in.length
    joints = dict.fromkeys((plates.start, plates.end, plates.start + track.pitch))
    return [(joint - half_joint - lead_in, joint + half_joint + flare) for joint in joints]


def _kinds_shown_by(track: Track) -> int:
    """The feeders that it takes to show a cam of every kind."""
    return 1 + max(
        min(row.index(letter) for row in track.pattern if letter in row) for letter in set("".join(track.pattern))
    )


def _developed(plates: Plates, made_cams: Sequence[Cam]) -> View:
    track, outlines, labels = plates.track, [], []
    shown = max(min(_SHOWN_FEEDERS, int(_SHOWN_LENGTH / track.pitch)), _kinds_shown_by(track))
    for number, row in enumerate(track.pattern):
        for feeder, letter in enumerate(row[:shown]):
            shift = complex(feeder * track.pitch, -number * plates.track_pitch)
            outlines += [loop.moved(1, shift) for cam in made_cams if cam.letter == letter for loop in cam.outlines]
            if len(track.paths) > 1:
                labels.append((shift + complex((plates.start + plates.end) / 2, plates.bottom + 4), letter))
    return developed(outlines, labels, track)


def _tightened(screw: Screw) -> str:
    return f"{tightening_torque(screw):g} N·m"


def _cam_steps(plates: Plates, box: Box, seats: Seats) -> Iterator[str]:
    fixing, (first, second) = seats.fixing, seats.upper.dowels
    seated = text(fixing.dowel_lengths((plates.stitch_thickness if box.slide else plates.thickness).nominal)[1])
    if dowels_parallel_to(plates, seats.upper) is not None or first.real == second.real:
        yield f"Bond the dowels into each box, {seated} proud, and screw its cams on ({_tightened(fixing.screw)})."
    else:
        yield (
            f"Screw the cams loosely to each box, drive the dowels {seated} into them from outside, and tighten "
            f"({_tightened(fixing.screw)}). Drive the dowels out to change a cam."
        )
    if box.slide:
        yield (
            f"Bond the dowels into each slide, {seated} proud, screw its stitch cams on ({_tightened(fixing.screw)}), "
            "and put it in its box, marked end up."
        )
        yield (
            "The stitch is at mid travel, as drawn, when the top edges of the top stitch cam and of the upper cam "
            f"beside it are level. Raise the slide until that edge is {text(plates.track.travel)} +0/−0.02 higher, "
            "by a dial, and bond the stop screw against the slide. That stop is the shortest stitch."
        )


def _feeler(track: Track) -> float:
    """The least gap of the cold machine."""
    return round(track.channel.gap_needed.least + track.channel.budget.heat, 2)


def _box_steps(plates: Plates, box: Box) -> Iterator[str]:
    torque = _tightened(box.foot_screw)
    if plates.track.feeders == 1:
        yield f"Lower the box over the cylinder with only its lowest cam, screw it down ({torque}), and fit the rest."
        yield "To put in or change a needle, lift out the cams above its butt."
        return
    yield (
        "Set the butts to the channel, push each box in over its dowel until it bears on the spigot, and screw it "
        f"down ({torque}). A {text(_feeler(plates.track))} feeler must pass between its top cam and the cylinder, "
        f"which leaves room for the cylinder to run {WARMER:g} K warmer. Oil the cams, and turn it once by hand."
    )
    yield "Never run it under power unless the machine's oiler feeds needle oil to the butts."
    yield (
        "Each box is a needle gate. Stop the needle behind it, take the screws out of its foot, and draw it outwards. "
        "Leave the new needle as high as its neighbours, and do not turn the cylinder until the box is back."
    )


def _steps(plates: Plates, box: Box, seats: Seats) -> Iterator[str]:
    track = plates.track
    height = height_words(track, "The face that the boxes stand on", -box.bottom)
    yield f"Put the ring on before the needles: it does not pass their butts. {height} Set it with the shim."
    yield (
        f"From the cylinder, clock the spigot within {text(run_out(track))} and that face within "
        f"{text(sizes.SEAT_RUN_OUT)}, with foil at the screws where it is low, and screw the ring down "
        f"({_tightened(box.ring_screw)}). Bond its dowels in, {text(_DOWEL_PROUD)} proud. "
        "Bond with an anaerobic retaining compound throughout."
    )
    yield from _cam_steps(plates, box, seats)
    yield from _box_steps(plates, box)
    if slide := box.slide:
        pitch = metric(slide.setting.diameter).pitch
        yield (
            "To set the stitch, slacken the locknut and the clamp screws, and lift the slide to its stop. Count the "
            f"setting screw's turns from where it touches: each is {text(pitch)} mm deeper. Mid travel is "
            f"{text(track.travel / pitch, 2)} turns, and the longest stitch {text(2 * track.travel / pitch, 2)} turns "
            f"({text(2 * track.travel)} mm). Hold the slide up against it, clamp ({_tightened(slide.clamp)}), and "
            "tighten the locknut."
        )


def _drawing(plates: Plates, made_cams: Sequence[Cam]) -> Drawing:
    track, box = plates.track, plates.box
    unrolled, data = _developed(plates, made_cams), cylinder_data(track, plates.track_pitch)
    needles = (needle_table(track, plates.track_pitch),)
    if box is None or plates.seats is None:
        steps = (
            "Fix the lower cams to a cam box, evenly spaced.",
            "Set each upper cam with a gauge of the channel's width.",
        )
        return Drawing((unrolled, View("plan", axes=(0j,), caption="From above")), data, steps, needles)
    sector = sector_of(track, plates.start, _kinds_shown_by(track), box_origin(plates))
    section = upright_section(track, box.bottom, box.top, box.ring_outer, "a slide" if box.slide else "a box")
    inside = View("side", cut=None if sector.last - sector.first < math.pi else 0.0, caption="From the cylinder")
    on_ring = View("plan", cut=box.bottom + _DOWEL_PROUD / 2, caption="Over the ring")
    notes = tuple(_steps(plates, box, plates.seats))
    return Drawing((unrolled, on_ring, section, inside), data, notes, needles, sector=sector)


def model(plates: Plates) -> Model:
    made_cams = list(cams(plates))
    mounting = list(_mounting(plates, plates.box, plates.seats)) if plates.box and plates.seats else []
    seams = {cam.piece.name: cam.seam for cam in made_cams}
    run = round_a_cylinder(plates.track, seams, plates.start, plates.track_pitch, _ramps(plates))
    if _is_patterned(plates.track):
        run = replace(run, pairs=tuple(_pairs(plates, made_cams)))
    pieces = (*(cam.piece for cam in made_cams), *mounting)
    return Model(pieces, tuple(_mates(plates, made_cams)), (run,), _drawing(plates, made_cams))
