"""A flat bed's cams, assembled. They lie about x = 0 on the carriage, with their faces up, as on the bench."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from knitcad.elements.hardware import dowel_piece, screw_piece, washer_piece
from knitcad.elements.screws import tightening_torque
from knitcad.machining import Hole, Holes, Plate, Pocket, Rectangle, clearing, existing, flat_cam, made
from knitcad.machining.blank import Blank, Contour, Feature
from knitcad.machining.marks import Marks, ViewMarks
from knitcad.machining.steps import FINE_TURNED, GROUND
from knitcad.mechanics import Array
from knitcad.mechanics.cam_path import Segment
from knitcad.model.assembly import Mate, Model, Piece
from knitcad.model.drawing import Callout, Dimension, Drawing, Frame, Rows, Surface, View, length
from knitcad.model.placing import UPSIDE_DOWN, frame, place
from knitcad.model.sizes import Size, text
from knitcad.parts.cam_track.carriage import SLOT_PLACE, Carriage, FlatBlock, Guides, guard_span
from knitcad.parts.cam_track.channel import ABOVE, BELOW
from knitcad.parts.cam_track.drafting import KEEP_FLANKS, box_loop, flank, grooved, path_data, speed_data
from knitcad.parts.cam_track.features import Groove, shifted
from knitcad.parts.cam_track.needle_table import height_words, needle_table
from knitcad.parts.cam_track.runs import along_a_flat_bed
from knitcad.parts.cam_track.seats import Fixing, Seat
from knitcad.parts.cam_track.track import Track
from knitcad.parts.cam_track.vee import GUARD_LAND, RELIEF, Vee
from knitcad.profiles.curves import Curve, Line
from knitcad.profiles.profile import Loop, stadium
from knitcad.standards import material

_TURNED_OVER = frame((-1, 0, 0), (0, 0, -1))  # about Y
_MARGIN = 12.0  # of carriage above and below its cams, for the screws that hold it to its rails
_RAIL_SCREW = 5.0
_STITCH_LAND = 1.5  # the height of the flat that cuts off a stitch cam's upper point, which would chip
_UNDER_SCREW = 2.0


@dataclass(frozen=True)
class _GuideSlot(Contour):
    width: Size
    length: Size
    centre: complex
    way: complex

    @property
    def loop(self) -> Loop:
        return stadium(self.length.nominal, self.width.nominal).moved(self.way, self.centre)

    def mark(self, marks: Marks, view: ViewMarks, fixes: tuple[Surface, ...], words: str = "") -> None:
        slant = text(math.degrees(math.asin(abs(self.way.imag))), 2)
        lines = (f"Slot {self.width} × {self.length}, {words}", f"at {slant}° to the long edge, exact")
        frames, at = (Frame("position", SLOT_PLACE, marks.datums),), self.centre + self.way * self.length.nominal / 2
        view.callouts.append(Callout(at, lines, FINE_TURNED, frames, sizes=(self.width, self.length), fixes=fixes))
        view.axes.append(self.centre)
        view.dimensions.append(Dimension(0j, self.centre, "top", is_exact=True))
        if self.centre.real > 0:
            view.dimensions.append(Dimension(0j, self.centre, "left", is_exact=True))


@dataclass(frozen=True)
class _Locating(Holes):
    """Dowel holes, which take over from the edges as what later features refer to."""

    def mark(self, blank: Blank, marks: Marks) -> None:
        super().mark(blank, marks)
        marks.datums = ("A", self.datum)


def _centred(track: Track, points: Sequence[complex]) -> list[complex]:
    return [point - track.pitch / 2 for point in points]


def _led_in(track: Track, path: list[Segment], side: int) -> list[Curve]:
    channel = track.channel
    return shifted(channel.led_in(path, side, 0, track.pitch, (channel.funnel, channel.funnel)), -track.pitch / 2)


def _cam_holes(carriage: Carriage, seat: Seat | None) -> list[Feature]:
    if carriage.fixing is None or seat is None:
        return []
    return [
        _Locating(carriage.fixing.sliding, _centred(carriage.track, seat.dowels), datum="D"),
        Holes(carriage.fixing.tapping, _centred(carriage.track, seat.screws)),
    ]


def _cam(carriage: Carriage, name: str, outline: Loop, features: list[Feature], places: Sequence[Array] = ()) -> Piece:
    track, guides = carriage.track, carriage.guides
    data = path_data(track.channel, () if guides else track.segments)
    if guides:
        data += (("Flanks", f"straight, {text(guides.vee.angle, 1)}°"),)
    shape = flat_cam(outline, carriage.thickness, features, GROUND)
    return made(name, shape, track.channel.made_of, places, data, [KEEP_FLANKS])


def _long_cam(carriage: Carriage, side: int) -> Piece:
    """Beside stitch cams that slide, the lower one makes room for them at their deep stop."""
    track, guides = carriage.track, carriage.guides
    curves = _led_in(track, guides.vee.path(-track.travel - RELIEF) if guides else track.segments, side)
    name, edge, seat = (
        ("upper", carriage.top, carriage.upper) if side == ABOVE else ("lower", carriage.bottom, carriage.lower)
    )
    outline = Loop.of(*curves, complex(curves[-1].end.real, edge), complex(curves[0].start.real, edge))
    return _cam(carriage, name, outline, [*_cam_holes(carriage, seat), flank(track.channel, curves)])


def _guard(carriage: Carriage, vee: Vee) -> Piece:
    channel = carriage.track.channel
    foot, head = (complex(guard_span(vee, y)[1] - vee.middle, y) for y in (vee.ceiling + GUARD_LAND, carriage.top))
    corner = complex(foot.real, vee.ceiling)
    right = [Line(-corner.conjugate(), corner), Line(corner, foot), Line(foot, head)]
    left = Line(-head.conjugate(), -foot.conjugate())
    flanks = [flank(channel, right, "Flank and right side"), flank(channel, [left], "Left side")]
    return _cam(carriage, "upper", Loop.of(*right, left), [*_cam_holes(carriage, carriage.upper), *flanks])


def _stitch_cam(carriage: Carriage, fixing: Fixing, guides: Guides) -> Piece:
    """The left one, about its screw. The right one is the same piece turned over."""
    vee, channel, (first, origin, last) = guides.vee, carriage.track.channel, guides.vee.holes
    tall = vee.flank(vee.stitch_top + vee.knock_over + vee.nose_radius + channel.butt.height, vee.nose_radius)
    (start, end), up = vee.nose, complex(tall.length, tall.height)
    path = [Segment(start - up.conjugate(), start, tall), Segment(start, end, None), Segment(end, end + up, tall)]
    left, right = vee.outer_flank(vee.stitch_shoulder).real, vee.inner_flank(vee.stitch_top - _STITCH_LAND).real
    curves = shifted(channel.flank(path, ABOVE, left, right), -origin)
    top = vee.stitch_top - origin.imag
    outline = Loop.of(*curves, complex(curves[-1].end.real, top), complex(curves[0].start.real, top))
    held = Hole(Size(guides.dowel.diameter, "H7"), position=fixing.position)
    features = [
        _Locating(held, [first - origin, last - origin], datum="D"),
        Holes(fixing.tapping),
        flank(channel, curves),
    ]
    at = origin - vee.middle
    places = [place(at.real, at.imag), place(-at.real, at.imag, carriage.thickness.nominal) @ _TURNED_OVER]
    return _cam(carriage, "stitch", outline, features, places)


def _both_sides(vee: Vee, points: Sequence[complex]) -> list[complex]:
    left = [point - vee.middle for point in points]
    return [*left, *(-point.conjugate() for point in left)]


def _fixed_holes(carriage: Carriage) -> tuple[list[complex], list[complex]]:
    assert carriage.upper and carriage.lower
    screws, dowels = (carriage.upper.screws + carriage.lower.screws), (carriage.upper.dowels + carriage.lower.dowels)
    return _centred(carriage.track, screws), _centred(carriage.track, dowels)


def _plate(carriage: Carriage, fixing: Fixing) -> Piece:
    track, guides, (screws, dowels) = carriage.track, carriage.guides, _fixed_holes(carriage)
    top = max(carriage.top, guides.vee.stitch_top + track.travel) if guides else carriage.top
    height, width = math.ceil(top - carriage.bottom + 2 * _MARGIN), math.ceil(track.pitch)
    centre = 1j * (carriage.bottom - _MARGIN + height / 2)
    features: list[Feature] = [
        Holes(fixing.holding, [at - centre for at in dowels], datum="B"),
        Holes(fixing.clearing(), [at - centre for at in screws]),
    ]
    if guides:
        ways = (guides.vee.way, -guides.vee.way.conjugate())
        for at, way in zip(_both_sides(guides.vee, guides.vee.holes[1:2]), ways, strict=True):
            features.append(Pocket(_GuideSlot(guides.slot_width, guides.slot_length, at - centre, way)))
    corner = complex(width - _MARGIN, height - _MARGIN) / 2
    features.append(Holes(clearing(_RAIL_SCREW), [corner, -corner.conjugate(), -corner, corner.conjugate()]))
    shape = Plate(Rectangle(width, height, radius=3), carriage.plate_thickness, features, FINE_TURNED)
    notes = ("The cams lie on the face that is seen. The four holes in the corners are for the carriage's rails.",)
    return made(
        "carriage", shape, material("steel"), [place(0, centre.imag, -carriage.plate_thickness.nominal)], (), notes
    )


def _hardware(carriage: Carriage, fixing: Fixing) -> Iterator[Piece]:
    (screws, dowels), under, guides = _fixed_holes(carriage), -carriage.plate_thickness.nominal, carriage.guides
    heads = [place(at.real, at.imag, under) @ UPSIDE_DOWN for at in screws]
    whole, seated = fixing.dowel_lengths(carriage.thickness.nominal)
    if guides:
        first, screw, last = guides.vee.holes
        washers = [place(at.real, at.imag, under) @ UPSIDE_DOWN for at in _both_sides(guides.vee, [screw])]
        heads += [at @ place(z=guides.washer.thickness) for at in washers]
    yield screw_piece("cam_screw", fixing.screw, carriage.screw_length, heads)
    yield dowel_piece("dowel", fixing.dowel, whole, [place(at.real, at.imag, seated - whole) for at in dowels])
    if guides:
        yield washer_piece("washer", guides.washer, washers)
        whole, seated = replace(fixing, dowel=guides.dowel).dowel_lengths(carriage.thickness.nominal)
        places = [place(at.real, at.imag, seated - whole) for at in _both_sides(guides.vee, [first, last])]
        yield dowel_piece("guide_dowel", guides.dowel, whole, places)


def _steps(carriage: Carriage) -> Iterator[str]:
    fixing, guides = carriage.fixing, carriage.guides
    if fixing:
        seated, torque = fixing.dowel_lengths(carriage.thickness.nominal)[1], tightening_torque(fixing.screw)
        yield f"Bond the dowels into the carriage, {text(seated)} proud, and screw the fixed cams on ({torque:g} N·m)."
        yield "Bond with an anaerobic retaining compound, and keep the cams oiled."
    if fixing and guides:
        whole, seated = replace(fixing, dowel=guides.dowel).dowel_lengths(carriage.thickness.nominal)
        yield (
            "The stitch cams are alike: turn one over, to make a left and a right. Bond two guide dowels into the "
            f"back of each, {text(whole - seated)} proud, and clamp them in their slots."
        )
        middle = abs(guides.vee.shift(carriage.track.travel))
        yield (
            "To set the stitch, slacken a clamp screw, and gauge from the lower end of its slot to the nearer dowel: "
            f"0 is the longest stitch, {middle:.1f} mid travel, as drawn, and {2 * middle:.1f} the shortest. Set both "
            "alike: the leading cam draws every old loop to its own depth again."
        )


def _drawing(track: Track, steps: Sequence[str], bottom: float) -> Drawing:
    channel, half = track.channel, track.pitch / 2
    data: Rows = (("Width of the channel, where level", f"{text(2 * channel.half_width)} mm"), ("Knits", "both ways"))
    riding = (
        f"Carry it on rails that keep the cams' faces {text(channel.gap)} ±{text(channel.gap / 2)} from the bed. "
        f"{height_words(track, 'The lower back edge', -bottom)} Both hold all along the bed, with the rails' play."
    )
    sizes = (length(-half, half, bottom), Dimension(complex(-half, bottom), complex(-half), "left"))
    views = (View("plan", sizes, axes=(0j,)), View("side", cut=0.0), View("under", caption="From the back"))
    notes = (*steps, riding, "Change needles beside the carriage.")
    return Drawing(views, (data if track.knitting else data[:1]) + speed_data(track), notes, (needle_table(track),))


def plates_model(carriage: Carriage) -> Model:
    track, fixing, guides = carriage.track, carriage.fixing, carriage.guides
    cams = [_guard(carriage, guides.vee) if guides else _long_cam(carriage, ABOVE), _long_cam(carriage, BELOW)]
    if fixing and guides:
        cams.append(_stitch_cam(carriage, fixing, guides))
    names = [cam.name for cam in cams]
    mounting = [_plate(carriage, fixing), *_hardware(carriage, fixing)] if fixing else []
    mates = [Mate(name, "carriage") for name in names if fixing]
    if guides:
        mates.append(Mate("stitch", "upper", track.channel.accuracy.joint))
    run = along_a_flat_bed(track, names, carriage.thickness.nominal, guides.vee if guides else None)
    return Model((*cams, *mounting), tuple(mates), (run,), _drawing(track, list(_steps(carriage)), carriage.bottom))


def block_model(block: FlatBlock) -> Model:
    track, channel, bolting = block.track, block.track.channel, block.bolting
    upper, lower = (_led_in(track, track.segments, side) for side in (ABOVE, BELOW))
    groove = Groove(upper, lower, block.groove_depth, channel.fillet)
    outline = box_loop(complex(-track.pitch / 2, block.bottom), complex(track.pitch / 2, block.top))
    centres = _centred(track, block.screws)
    features: list[Feature] = [Holes(bolting.clearing, centres)] if bolting else []
    features += [groove, flank(channel, groove.upper, "Upper flank"), flank(channel, groove.lower, "Lower flank")]
    notes = ("Print it on its back.",) if channel.is_printed else ()
    pieces = [grooved("block", flat_cam(outline, block.thickness, features), channel, track.segments, notes=notes)]
    steps, mates = [], []
    if bolting:
        seats = [place(at.real, at.imag, bolting.clamped) for at in centres]
        heads = [at @ place(z=bolting.under_head) for at in seats]
        pieces.append(screw_piece("block_screw", bolting.screw, bolting.length, heads))
        if bolting.washer:
            pieces.append(washer_piece("washer", bolting.washer, seats))
        middle, thickness = 0.5j * (block.bottom + block.top), bolting.engaged + _UNDER_SCREW
        size = Rectangle(math.ceil(track.pitch), math.ceil(block.top - block.bottom))
        plate = Plate(size, thickness, [Holes(bolting.tapping, [at - middle for at in centres])])
        under = ("Only what lies under the block is drawn. Drill and tap it so.",)
        at = [place(0, middle.imag, -thickness)]
        pieces.append(existing("carriage", plate, material("aluminium"), "The machine's carriage", at, under))
        steps, mates = [f"Screw the block to the carriage ({bolting.torque:g} N·m)."], [Mate("block", "carriage")]
    run = along_a_flat_bed(track, ["block"], block.thickness.nominal, None)
    return Model(tuple(pieces), tuple(mates), (run,), _drawing(track, steps, block.bottom))
