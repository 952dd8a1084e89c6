"""The cams of a flat bed: plates under a carriage, with stitch cams in slots where they slide, or one grooved block."""

import math
from dataclasses import dataclass

import numpy as np

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.seats import dowel_size
from knitcad.model.fits import locating, running
from knitcad.model.sizes import Limits, Size, either_way
from knitcad.parts.cam_track import seats
from knitcad.parts.cam_track.blocks import check_floor, check_printer, usual_back
from knitcad.parts.cam_track.bolting import Bolting, boltings, check_bolting
from knitcad.parts.cam_track.channel import OVERTRAVEL, TIP_ROOM
from knitcad.parts.cam_track.fits import fit_channel, fit_tip
from knitcad.parts.cam_track.seats import Fixing, Seat
from knitcad.parts.cam_track.track import Track
from knitcad.parts.cam_track.vee import GUARD_BACK, RELIEF, Vee
from knitcad.standards.screws import Dowel, Washer, dowels, washer_for

SLOT_PLACE = 0.04  # the zone that holds a slot's middle plane
_SLOT_SPARE, _SLOT_BAND = 0.1, 0.08  # on its length
_LEAST_CARRIAGE = 6.0
_LARGEST_SCREW = 4.0  # whose washer has room between a stitch cam's dowels
_WASHER = 0.8  # its thickness at that size


@dataclass(frozen=True)
class Guides:
    """Two dowels in each stitch cam run in a slot of the carriage, and a screw between them clamps it."""

    vee: Vee
    dowel: Dowel
    washer: Washer

    @property
    def slot_width(self) -> Size:
        return Size(self.dowel.diameter, "E8")

    @property
    def _swept(self) -> float:
        """The length that the dowels pass over in the range."""
        first, _, last = self.vee.holes
        return abs(last - first + self.vee.shift(2 * self.vee.travel)) + self.dowel.diameter

    @property
    def slot_length(self) -> Size:
        """Over all. Its ends stop the cam just past the ends of its range."""
        return Size(round(self._swept + _SLOT_SPARE, 2), (0, _SLOT_BAND))

    @property
    def overrun(self) -> Limits:
        """Past either end of the range, as a height."""
        return ((self.slot_length - self._swept) / 2 + either_way(SLOT_PLACE)) * self.vee.way.imag


@dataclass(frozen=True)
class Carriage:
    """With no `fixing`, the cams are bare."""

    track: Track
    bottom: float
    top: float
    thickness: Size
    fixing: Fixing | None = None
    upper: Seat | None = None
    lower: Seat | None = None
    guides: Guides | None = None

    @property
    def screw_length(self) -> float:
        assert self.fixing
        engaged = self.fixing.engaged(self.thickness.nominal)
        return next(length for length in self.fixing.screw.lengths if length - engaged >= _LEAST_CARRIAGE)

    @property
    def plate_thickness(self) -> Size:
        assert self.fixing
        return seats.clamped_size(round(self.screw_length - self.fixing.engaged(self.thickness.nominal), 6))


@dataclass(frozen=True)
class FlatBlock:
    track: Track
    bottom: float
    top: float
    thickness: Size
    bolting: Bolting | None
    screws: tuple[complex, ...]

    @property
    def groove_depth(self) -> Size:
        return self.track.channel.accuracy.radial_size(self.track.channel.depth)


def guard_span(vee: Vee, height: float) -> tuple[float, float]:
    """The guard stands between the stitch cams' inner flanks, a joint's width from each."""
    left = vee.inner_flank(height).real + vee.channel.accuracy.joint / vee.way.imag
    return left, 2 * vee.middle - left


def _edges(track: Track, back: float, vee: Vee | None) -> tuple[float, float]:
    """The funnels at rest need no more room than the stitch does, unless that is shallow."""
    bottom, top = track.edges(0, back)
    mouth = track.channel.half_width + track.channel.funnel.mouth + back
    bottom, top = min(bottom - (track.travel + RELIEF if vee else 0.0), -math.ceil(mouth)), max(top, math.ceil(mouth))
    return bottom, vee.ceiling + GUARD_BACK if vee else top


def _seats(track: Track, fixing: Fixing, count: int, back: float, vee: Vee | None) -> tuple[Seat, Seat]:
    bottom, top = _edges(track, back, vee)
    lower = Seat.along(fixing, count, 1j * bottom, complex(track.pitch, bottom + back))
    if vee is None:
        return Seat.along(fixing, count, 1j * (top - back), complex(track.pitch, top)), lower
    left, right = guard_span(vee, top)
    return Seat.along(fixing, 1, complex(left, vee.ceiling), complex(right, top)), lower


def _check_guides(sheet: Worksheet, carriage: Carriage, guides: Guides, fixing: Fixing, lower: Seat) -> None:
    channel, dowel = carriage.track.channel, dowel_size(guides.dowel)
    sheet.fit("guide dowel in its slot", ("guide_dowel", "carriage"), guides.slot_width - dowel, running(0.005, 0.05))
    held = Size(dowel.nominal, "H7") - dowel
    sheet.fit("guide dowel in the stitch cam", ("guide_dowel", "stitch"), held, locating(-0.025, 0.02))
    slides = either_way(((guides.slot_width - dowel).greatest + held.greatest + SLOT_PLACE) / 2)
    errors = channel.accuracy.of_a_face * 2 + slides + fixing.wander
    fit_channel(sheet, channel, "butt beside the stitch cam", ("stitch", "lower"), errors)
    sheet.fit("stitch cam to guard", ("stitch", "upper"), errors + channel.accuracy.joint, running(0.02))
    sheet.fit("slot beyond the range", ("guide_dowel", "carriage"), guides.overrun, locating(0, OVERTRAVEL))
    # At the deep stop the cam closes on the hollow's floor by its overrun, and on its outer flank by 2·cos α of that.
    spare = (guides.overrun * -1 + RELIEF) * min(2 * guides.vee.way.real, 1)
    fit_channel(sheet, channel, "butt under the stitch cam at its stop", ("stitch", "lower"), errors + spare)
    along = abs(guides.vee.shift(1.0))
    sheet.computed("slot_travel", 2 * guides.vee.travel * along, "mm", "stitch_range/sin α, along each slot")


def _settle_thickness(sheet: Worksheet, track: Track, behind: float) -> Size:
    least = float(round_up(max(track.channel.depth, behind), 0.5))
    thickness = sheet.settle("thickness", least if least > sheet.inputs["thickness"] else None)
    return track.channel.accuracy.radial_size(thickness)


def design_carriage(sheet: Worksheet, track: Track, vee: Vee | None) -> Carriage | None:
    inputs, channel = sheet.inputs, track.channel
    under_head = _WASHER if vee else 0.0
    screw = seats.screw_for(inputs["hole_diameter"]).diameter if "hole_diameter" in inputs else _LARGEST_SCREW
    thickness = _settle_thickness(sheet, track, screw + under_head + seats.SHORT_OF_FACE)
    count = sheet.settle("holes", min(seats.usual_count(track.pitch), inputs.params["holes"].high))
    if not count:
        fit_channel(sheet, channel, "butt between the cams", ("upper", "lower"), channel.accuracy.of_a_face * 2)
        return Carriage(track, *_edges(track, seats.bare_back(sheet), None), thickness)

    def walls(choice: tuple[Fixing, float]) -> tuple[float, float]:
        fixing, back = choice
        found = _seats(track, fixing, count, back, vee)
        room = min(seat.head_room(fixing, fixing.screw.head_diameter) for seat in found)
        return min(seat.wall(fixing) for seat in found), room

    engaged = min(thickness.nominal - seats.SHORT_OF_FACE - under_head, _LARGEST_SCREW)
    fixings = seats.fixings(inputs, engaged, channel.accuracy.position)
    choices = [(fixing, seats.backs(inputs, fixing, count)[0]) for fixing in fixings]
    fixing, back = seats.first_sound(
        choices, lambda c: max(c[0].least_wall - walls(c)[0], seats.HEAD_ROOM - walls(c)[1])
    )
    sheet.settle("back", back)
    sheet.settle("hole_diameter", fixing.hole)
    exists = seats.check_holes(sheet, fixing.hole, fixing.screw, *walls((fixing, back)), 0)
    guides = None
    if vee:
        dowel = next((each for each in dowels() if each.diameter >= fixing.hole), dowels()[-1])
        guides = Guides(vee, dowel, washer_for(fixing.screw.diameter))
        advice = "The stitch cam has no room for so large a screw between its dowels: reduce `hole_diameter`."
        exists &= sheet.at_most("clamp_size", fixing.screw.diameter, _LARGEST_SCREW + 1, "mm", advice)
    engaged = fixing.engaged(thickness.nominal) - (guides.washer.thickness if guides else 0)
    exists &= seats.check_fixing(sheet, fixing, engaged, "lower", "carriage")
    upper, lower = _seats(track, fixing, count, back, vee)
    carriage = Carriage(track, *_edges(track, back, vee), thickness, fixing, upper, lower, guides)
    strays = channel.accuracy.of_a_face * 2 + fixing.wander * (upper.lever + lower.lever)
    fit_channel(sheet, channel, "butt between the cams", ("upper", "lower"), strays)
    tip = thickness - channel.engaged
    sheet.fit("butt tip to carriage", ("lower", "carriage"), tip, running(TIP_ROOM / 3), "Enlarge `thickness`.")
    metal = thickness + carriage.plate_thickness
    seats.fit_screw_end(sheet, "cam screw short of the face", ("cam_screw", "lower"), metal, carriage.screw_length)
    if guides:
        _check_guides(sheet, carriage, guides, fixing, lower)
    return carriage if exists else None


def _flat_block(sheet: Worksheet, track: Track) -> FlatBlock | None:
    inputs, channel = sheet.inputs, track.channel
    thickness = _settle_thickness(sheet, track, channel.depth + usual_back(channel))
    exists = check_floor(sheet, channel, thickness.nominal)
    fit_channel(sheet, channel, "butt in the groove", ("block", "block"), channel.accuracy.of_a_face * 2)
    count = sheet.settle("holes", 2 * min(max(seats.usual_count(track.pitch), 2), inputs.params["holes"].high // 2))
    if not count:
        return FlatBlock(track, *_edges(track, seats.bare_back(sheet), None), thickness, None, ()) if exists else None
    columns = math.ceil(count / 2)

    def back_for(bolting: Bolting) -> float:
        return float(inputs["back"] or math.ceil(bolting.counterbore + 2 * bolting.usual_wall))

    def shortfall(bolting: Bolting) -> float:
        return max(bolting.hole / 4 - wall(bolting), bolting.screw.diameter / 2 - bolting.clamped)

    def wall(bolting: Bolting) -> float:
        return (min(back_for(bolting), track.pitch / columns) - bolting.counterbore) / 2

    bolting = seats.first_sound(list(boltings(inputs, channel, thickness.nominal, has_dowels=False)), shortfall)
    back = sheet.settle("back", back_for(bolting))
    bottom, top = _edges(track, back, None)
    rows = (bottom + back / 2, top - back / 2)
    screws = tuple(complex(track.pitch * (k // 2 + 0.5) / columns, rows[k % 2]) for k in range(count))
    exists &= check_bolting(sheet, bolting, wall(bolting), 0, "carriage")
    block = FlatBlock(track, bottom, top, thickness, bolting, screws)
    fit_tip(sheet, channel, ("block", "block"), block.groove_depth)
    return block if exists else None


def design_flat_block(sheet: Worksheet, track: Track) -> FlatBlock | None:
    block = _flat_block(sheet, track)
    if block and track.channel.is_printed:
        corners = np.array([complex(x, y) for x in (0, track.pitch) for y in (block.bottom, block.top)])
        check_printer(sheet, corners, "use a larger printer, or type shorter `segments`")
    return block
