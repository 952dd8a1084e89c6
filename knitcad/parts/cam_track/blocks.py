"""Grooved blocks round a cylinder, or one grooved ring, bolted along the axis."""

import math
from dataclasses import dataclass

import numpy as np

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.machining import screw_play
from knitcad.mechanics import Array
from knitcad.model.fits import locating
from knitcad.model.sizes import Limits, Size, either_way
from knitcad.parts.cam_track import seats
from knitcad.parts.cam_track.bolting import Bolting, boltings, check_bolting
from knitcad.parts.cam_track.channel import Channel, LeadIn
from knitcad.parts.cam_track.fits import (
    fit_channel,
    fit_step,
    fit_tip,
    fit_to_cylinder,
    run_out,
    settle_base,
    stack_tracks,
    track_room,
)
from knitcad.parts.cam_track.joints import fixed_joint
from knitcad.parts.cam_track.keys import TUCK
from knitcad.parts.cam_track.needle import bridging
from knitcad.parts.cam_track.track import Track

_GATE_ROOM = 1.0  # beside a butt that is drawn up through the gate
_GATE_ANGLE = 45.0  # of the ramp after it
_SHORTEST_BLOCK = 40.0
_MOST_KINDS = 30  # of block: each has a sheet, and a row and a balloon on the assembly's
_HEADINGS = 181  # in which a piece is tried on a printer's bed, and the points along each of its arcs
_STEEL_BACK, _PRINTED_BACK = 5.0, 8.0


@dataclass(frozen=True)
class Blocks:
    """The first block's joints are at `start`, and `feeders` pitches on. `screws` and `dowels` are x too."""

    track: Track
    feeders: int  # in each
    start: float
    base: float
    top: float
    track_pitch: float
    thickness: float
    gate: float  # the width of the slot at its entry, or 0
    bolting: Bolting | None
    screws: tuple[float, ...]
    dowels: tuple[float, ...]

    @property
    def count(self) -> int:
        return self.track.feeders // self.feeders

    @property
    def face(self) -> float:
        return self.track.radius + self.track.channel.gap

    @property
    def groove_depth(self) -> Size:
        return self.track.channel.accuracy.radial_size(self.track.channel.depth)

    @property
    def greatest_shim(self) -> float | None:
        """Under the blocks, with which the loop is still knocked over and a tuck still holds its own."""
        track, channel = self.track, self.track.channel
        if track.knitting is None:
            return None
        spare = [-track.levels[0] - bridging(track.segments, channel.swept) - track.knitting.yarn]
        if TUCK in track.paths:
            spare.append(track.knitting.tucking_heights[1] - max(each.end.imag for each in track.paths[TUCK]))
        return max(math.floor(10 * (min(spare) - channel.slack)) / 10, 0.0)

    @property
    def bolt_radius(self) -> float:
        """Midway between the groove's floor and the outside."""
        return round(self.face + (self.track.channel.depth + self.thickness) / 2, 1)


def gate_ramp(channel: Channel, top: float, max_angle: float) -> LeadIn:
    """From the block's top edge down to the groove, so that a needle that is left at any height is brought to rest."""
    mouth = top - channel.half_width
    return LeadIn(mouth, mouth / math.tan(math.radians(min(_GATE_ANGLE, max_angle))))


def gate_room(channel: Channel, top: float, max_angle: float) -> float:
    """The level length that a joint with a needle gate takes."""
    gate = channel.butt.thickness + _GATE_ROOM + gate_ramp(channel, top, max_angle).length
    return channel.accuracy.joint + gate + 2 * channel.lead_in.length


def usual_back(channel: Channel) -> float:
    return _PRINTED_BACK if channel.is_printed else _STEEL_BACK


def _settle_blocks(sheet: Worksheet, track: Track) -> int | None:
    """The feeders in each block."""
    shares = (k for k in range(1, track.feeders + 1) if track.feeders % k == 0)
    usual = next((k for k in shares if k * track.pitch >= _SHORTEST_BLOCK), track.feeders)
    count = sheet.settle("blocks", track.feeders // usual)
    if "feeders" not in sheet.inputs:
        advice = "No number of feeders that passes can be shared out among the blocks: use fewer `blocks`."
        sheet.at_most("blocks_divide", track.feeders % count, 0, "feeders", advice)
    return None if track.feeders % count else track.feeders // count


def letters_in(track: Track, feeders: int, block: int) -> tuple[str, ...]:
    """Those of each track in one block of so many feeders."""
    return tuple(row[block * feeders :][:feeders] for row in track.pattern)


def _check_kinds(sheet: Worksheet, track: Track, feeders: int) -> bool:
    kinds = {letters_in(track, feeders, block) for block in range(track.feeders // feeders)}
    advice = 'Too many blocks differ: shorten the `pattern`, use fewer `blocks`, or give `construction` = "plates".'
    return len(kinds) == 1 or sheet.at_most("block_kinds", len(kinds), _MOST_KINDS, "blocks", advice)


def _places(start: float, span: float, count: int, has_dowels: bool) -> tuple[list[float], list[float]]:
    """The screws are evenly spaced all round the cylinder. A dowel stands midway between each end and its screw."""
    screws = [start + span * (k + 0.5) / count for k in range(count)]
    inset = span / (4 * max(count, 1))
    return screws, [start + inset, start + span - inset] if has_dowels and count else []


def _wall(bolting: Bolting, span: float, count: int, behind_groove: float) -> float:
    walls = [(min(behind_groove, span / count) - bolting.counterbore) / 2]
    if bolting.dowels:
        walls.append(span / (4 * count) - (bolting.hole + bolting.dowels.dowel.diameter) / 2)
    return min(walls)


def _check_places(sheet: Worksheet, blocks: Blocks, bolting: Bolting) -> None:
    track, channel, accuracy = blocks.track, blocks.track.channel, blocks.track.channel.accuracy
    if bolting.dowels:
        face = either_way(accuracy.radial / 2) + bolting.wander
    else:
        # The shim touches the bore's highest spot, so the rest of the bore can only lie further off.
        face = Limits(0, accuracy.radial)
        play = screw_play(bolting.clearing, bolting.tapping)
        reach = (play - accuracy.radial - run_out(track)) / 2
        advice = "The screws would keep a block off its shim: enlarge `hole_diameter`."
        sheet.fit("block up to its shim", ("block_screw", "block"), reach, locating(0), advice)
    fit_to_cylinder(sheet, track, "block", "block", face)
    fit_tip(sheet, channel, ("cylinder", "block"), face + blocks.groove_depth)
    ends = accuracy.of_a_face + (bolting.wander if bolting.dowels else 0.0)
    sheet.fit("block to the next", ("block", "block"), ends * 2 + accuracy.joint, locating(0))
    fit_step(sheet, channel, "lead-in over the step", ("block", "block"), channel.lead_in, accuracy.of_a_face * 2)


def _settle_gate(sheet: Worksheet, track: Track, feeders: int, top: float) -> tuple[float, float]:
    """The x of the first joint, and the width of the gate there. A slot through several tracks would break floors."""
    channel = track.channel
    room = gate_room(channel, top, track.max_angle)
    middle, is_level = fixed_joint(track.segments, room)
    if is_level and len(track.pattern) == 1:
        start = middle - room / 2 + channel.lead_in.length + channel.accuracy.joint / 2
        return start, channel.butt.thickness + _GATE_ROOM
    advice = ("No needle could be taken out: use more `blocks`, so that one can be taken off, or give a single track "
              f"{room:.3g} mm of dwell at rest for a gate.")  # fmt: skip
    if sheet.at_least("needle_gate", track.feeders // feeders, 2, "blocks", advice):
        sheet.note(f"A needle is changed by taking off its block: a gate needs one track, and {room:.3g} mm at rest.")
    return fixed_joint(track.segments, channel.accuracy.joint + 2 * channel.lead_in.length)[0], 0.0


def _footprint(blocks: Blocks) -> Array:
    """Points round a block's underside."""
    arc = np.exp(1j * np.linspace(0, blocks.track.turn(blocks.feeders), _HEADINGS))
    return np.concatenate([blocks.face * arc, (blocks.face + blocks.thickness) * arc])


def check_printer(sheet: Worksheet, footprint: Array, fix: str) -> None:
    """`footprint` holds points round the face that a piece is printed on. It may be turned any way on the bed."""
    turned = np.outer(np.exp(1j * np.linspace(0, math.pi / 2, _HEADINGS)), footprint)
    least = math.ceil(np.maximum(np.ptp(turned.real, axis=1), np.ptp(turned.imag, axis=1)).min())
    sheet.settle("printer_bed", least, "computed", "the least square that a piece lies in")
    if "printer_bed" in sheet.inputs:
        sheet.at_most("fits_printer", least, sheet.inputs["printer_bed"], "mm", f"It is too large to print: {fix}.")


def design_blocks(sheet: Worksheet, track: Track) -> Blocks | None:
    inputs, channel = sheet.inputs, track.channel
    if (feeders := _settle_blocks(sheet, track)) is None:
        return None
    most = track_room(sheet, track, channel.lead_in.mouth)
    back = sheet.settle("back", max(min(usual_back(channel), most), inputs.params["back"].low))
    bottom, top = track.edges(channel.lead_in.mouth, back)
    start, gate = _settle_gate(sheet, track, feeders, top)
    track_pitch, exists = stack_tracks(sheet, track, top - bottom)
    rest_height, has_room = settle_base(sheet, (len(track.pattern) - 1) * track_pitch - bottom)
    span = feeders * track.pitch
    count = sheet.settle("holes", min(max(seats.usual_count(span), 2), inputs.params["holes"].high))
    fit_channel(sheet, channel, "butt in the groove", ("block", "block"), channel.accuracy.of_a_face * 2)

    def thickness_for(bolting: Bolting | None) -> float:
        behind = bolting.counterbore + 2 * bolting.usual_wall if bolting else back
        return float(inputs["thickness"] if "thickness" in inputs else round_up(channel.depth + behind, 0.5))

    def wall(bolting: Bolting) -> float:
        return _wall(bolting, span, count, thickness_for(bolting) - channel.depth)

    bolting = None
    if count:
        candidates = list(boltings(inputs, channel, top + rest_height, has_dowels=not channel.is_printed))
        bolting = seats.first_sound(candidates, lambda each: each.hole / 4 - wall(each))
    thickness = sheet.settle("thickness", thickness_for(bolting))
    screws, dowels = _places(start, span, count, bool(bolting and bolting.dowels))
    blocks = Blocks(
        track, feeders, start, -rest_height, top, track_pitch, thickness, gate, bolting, (*screws,), (*dowels,)
    )
    exists &= _check_kinds(sheet, track, feeders)
    exists &= check_floor(sheet, channel, thickness)
    if bolting:
        exists &= check_bolting(sheet, bolting, wall(bolting), 2 * track.radius, "bed")
        _check_places(sheet, blocks, bolting)
        if not bolting.dowels:
            advice = "One screw cannot keep a block from turning: give two `holes` or more."
            sheet.at_least("block_held", count, 2, "screws", advice)
    if channel.is_printed:
        check_printer(sheet, _footprint(blocks), "use more `feeders` or `blocks`, so that each is shorter")
    sheet.computed("outer_diameter", 2 * (blocks.face + thickness), "mm", "of the blocks")
    sheet.computed("overall_height", top + rest_height, "mm", "from their underside")
    return blocks if exists and has_room else None


def check_floor(sheet: Worksheet, channel: Channel, thickness: float) -> bool:
    """Returns whether the groove leaves the piece whole."""
    floor, least = thickness - channel.depth, usual_back(channel) / 4
    advice = "The groove leaves too thin a floor: enlarge `thickness`, or reduce `butt_length`."
    sheet.at_least("groove_floor", floor, least, "mm", advice)
    return floor > 0.1
