"""Grooved blocks round a cylinder, assembled on the machine's bed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from knitcad.elements.hardware import dowel_piece, screw_piece, washer_piece
from knitcad.machining import Hole, Holes, Step, Turning, bolt_circle, existing
from knitcad.machining.blank import Feature
from knitcad.machining.steps import FINE_TURNED
from knitcad.mechanics import Array
from knitcad.mechanics.cam_path import Segment
from knitcad.model.assembly import Mate, Model, Piece
from knitcad.model.drawing import Drawing, View
from knitcad.model.placing import place
from knitcad.model.sizes import text
from knitcad.parts.cam_track.blocks import Blocks, gate_ramp, letters_in
from knitcad.parts.cam_track.bolting import Bolting
from knitcad.parts.cam_track.channel import ABOVE, BELOW, LeadIn
from knitcad.parts.cam_track.drafting import (
    box_loop,
    cylinder_data,
    cylinder_piece,
    flank,
    grooved,
    sector_of,
    upright_section,
)
from knitcad.parts.cam_track.features import AxialHoles, Groove, HeldEnd, StandingPlate, shifted
from knitcad.parts.cam_track.fits import run_out
from knitcad.parts.cam_track.needle_table import height_words, needle_table
from knitcad.parts.cam_track.runs import round_a_cylinder
from knitcad.standards import material

_UNDER_SCREW = 2.0  # of bed beyond a screw's end, as it is drawn
_DRIFT_ROOM = 1.0  # on the diameter, above a dowel


def _letters(blocks: Blocks, block: int) -> tuple[str, ...]:
    return letters_in(blocks.track, blocks.feeders, block)


def _path(blocks: Blocks, letters: str) -> list[Segment]:
    """A block may begin before its first feeder's path does, and end after its last."""
    track, padded = blocks.track, letters[0] + letters + letters[-1]
    return [s.moved(k * track.pitch) for k, letter in enumerate(padded, -1) for s in track.paths[letter]]


def _span(blocks: Blocks) -> tuple[float, float]:
    half_joint = blocks.track.channel.accuracy.joint / 2
    return blocks.start + half_joint, blocks.start + blocks.feeders * blocks.track.pitch - half_joint


def _entry(blocks: Blocks) -> LeadIn:
    """Of the upper flank."""
    track = blocks.track
    return gate_ramp(track.channel, blocks.top, track.max_angle) if blocks.gate else track.channel.lead_in


def _groove(blocks: Blocks, letters: str, level: float) -> Groove:
    channel, (left, right), path = blocks.track.channel, _span(blocks), _path(blocks, letters)
    ramps, by = (channel.lead_in, channel.lead_in), complex(-blocks.start, level)
    upper = channel.led_in(path, ABOVE, left + blocks.gate, right, (_entry(blocks), channel.lead_in))
    lower = channel.led_in(path, BELOW, left, right, ramps)
    return Groove(shifted(upper, by), shifted(lower, by), blocks.groove_depth, channel.fillet, bool(blocks.gate))


def _holes(blocks: Blocks, bolting: Bolting) -> Iterator[AxialHoles]:
    def at(places: Sequence[float]) -> list[float]:
        return [x - blocks.start for x in places]

    if fixing := bolting.dowels:
        drift = (fixing.dowel.diameter + _DRIFT_ROOM, round(bolting.height - bolting.seated, 6))
        hole = replace(fixing.sliding, counterbore=drift)
        yield AxialHoles(hole, blocks.bolt_radius, at(blocks.dowels), blocks.top, bolting.height)
    yield AxialHoles(bolting.clearing, blocks.bolt_radius, at(blocks.screws), blocks.top, bolting.height)


def _turned(blocks: Blocks, block: int, x: float) -> Array:
    return place(turn=blocks.track.turn(block * blocks.feeders) + x / blocks.track.radius)


def _block(blocks: Blocks, name: str, letters: tuple[str, ...]) -> Piece:
    track, channel = blocks.track, blocks.track.channel
    left, right = (x - blocks.start for x in _span(blocks))
    features: list[Feature] = list(_holes(blocks, blocks.bolting)) if blocks.bolting else []
    for number, row in enumerate(letters):
        groove = _groove(blocks, row, -number * blocks.track_pitch)
        which = f", track {number + 1}" if len(letters) > 1 else ""
        features += [
            groove,
            flank(channel, groove.upper, f"Upper flank{which}"),
            flank(channel, groove.lower, f"Lower flank{which}"),
        ]
    features.append(HeldEnd(complex(right, blocks.base + 2), channel.accuracy.flank))
    outline = box_loop(complex(left, blocks.base), complex(right, blocks.top))
    sizes = (channel.accuracy.radial_size(blocks.face), blocks.thickness)
    shape = StandingPlate(outline, track.radius, *sizes, features, None if channel.is_printed else FINE_TURNED)
    places = [_turned(blocks, k, blocks.start) for k in range(blocks.count) if _letters(blocks, k) == letters]
    notes = [f"Mark it with its tracks, from the top: {', '.join(letters)}."] if len(track.paths) > 1 else []
    if channel.is_printed:
        notes.append("Print it on its underside, with supports in the groove.")
    return grooved(name, shape, channel, track.segments, places, notes)


def _mounting(blocks: Blocks, bolting: Bolting) -> Iterator[Piece]:
    track = blocks.track

    def all_round(along: Sequence[float], z: float) -> list[Array]:
        return [_turned(blocks, k, x) @ place(blocks.bolt_radius, 0, z) for k in range(blocks.count) for x in along]

    def circle_of(hole: Hole, count: int, x: float) -> Holes:
        return bolt_circle(hole, count, 2 * blocks.bolt_radius, math.degrees(x / track.radius) - 90)

    seat = blocks.base + bolting.clamped
    yield screw_piece("block_screw", bolting.screw, bolting.length, all_round(blocks.screws, seat + bolting.under_head))
    if bolting.washer:
        yield washer_piece("washer", bolting.washer, all_round(blocks.screws, seat))
    features = [circle_of(bolting.tapping, blocks.count * len(blocks.screws), blocks.screws[0])]
    if fixing := bolting.dowels:
        whole = next(length for length in fixing.dowel.lengths if length >= 2 * bolting.seated)
        yield dowel_piece("dowel", fixing.dowel, whole, all_round(blocks.dowels, blocks.base + bolting.seated - whole))
        features += [circle_of(fixing.holding, blocks.count, x) for x in blocks.dowels]
    thickness = bolting.engaged + _UNDER_SCREW
    shape = Turning([Step(2 * math.ceil(blocks.face + blocks.thickness), thickness)], 2 * blocks.face, features)
    level = height_words(track, "All of this face", -blocks.base)
    notes = ("Only what lies under the blocks is drawn. Drill and tap it so.", level)
    yield existing("bed", shape, material("aluminium"), "The machine's bed", [place(z=blocks.base - thickness)], notes)


def _steps(blocks: Blocks) -> Iterator[str]:
    track, bolting = blocks.track, blocks.bolting
    if bolting:
        yield f"Drill the bed from its sheet, about the cylinder's axis within {text(run_out(track))}."
        yield height_words(track, "The underside of the blocks", -blocks.base) + " Shim them to that."
        if bolting.dowels:
            yield f"Bond the dowels into the bed, {text(bolting.seated)} proud, and lower each block on to them."
        else:
            yield f"Set each block on the bed with a {text(track.channel.gap)} mm shim to the cylinder, evenly spaced."
        yield f"Tighten the screws to {bolting.torque:g} N·m. Turn the cylinder once by hand."
    if blocks.gate:
        yield "Put the needles in, and take them out, through the gate at a block's entry. Its ramp lowers them."
    else:
        yield "Set the butts to the groove as each block goes on. To change a needle, take off its block."
    most = "" if blocks.greatest_shim is None else f": at most {text(blocks.greatest_shim)}, or it does not knit"
    yield f"The stitch is fixed. To shorten it, put equal shims under every block{most}."


def model(blocks: Blocks) -> Model:
    track, channel = blocks.track, blocks.track.channel
    kinds = dict.fromkeys(_letters(blocks, k) for k in range(blocks.count))
    made = [_block(blocks, f"block_{k}" if k > 1 else "block", letters) for k, letters in enumerate(kinds, 1)]
    names, mates = [piece.name for piece in made], []
    pieces = [*made, cylinder_piece(track, blocks.base, blocks.base + 4, blocks.top)]
    if blocks.bolting:
        pieces[-1:-1] = _mounting(blocks, blocks.bolting)
        mates = [Mate(name, "bed") for name in names]
    if len(made) == 1 and blocks.count > 1:
        mates.append(Mate("block", "block", channel.accuracy.joint * blocks.face / track.radius))
    reach, end = channel.accuracy.joint / 2 + channel.lead_in.length, blocks.start + track.pitch
    ramps = [
        (blocks.start, blocks.start + blocks.gate + channel.accuracy.joint / 2 + _entry(blocks).length),
        (end - reach, end),
    ]
    run = round_a_cylinder(track, dict.fromkeys(names, 0.0), blocks.start, blocks.track_pitch, ramps)
    facing = blocks.screws[0] if blocks.screws else blocks.start + track.pitch / 2
    outer = blocks.face + blocks.thickness
    section = upright_section(track, blocks.base, blocks.top, outer, "a screw")
    views = (section, View("plan", axes=(0j,), caption="From above"))
    sector = sector_of(track, blocks.start, track.feeders, facing)
    data, needles = cylinder_data(track, blocks.track_pitch), needle_table(track, blocks.track_pitch)
    drawing = Drawing(views, data, tuple(_steps(blocks)), (needles,), sector=sector)
    return Model(tuple(pieces), tuple(mates), (run,), drawing)
