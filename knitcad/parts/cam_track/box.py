"""What carries the cams of a cylinder: a box for each feeder, the slide in it, and the ring that they stand on."""

import math
from dataclasses import dataclass, replace

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.screws import tightening_torque
from knitcad.elements.seats import dowel_size, screw_hole, tapped_hole
from knitcad.machining import Hole, screw_play
from knitcad.model.fits import locating, loosest_grade, running
from knitcad.model.sizes import Limits, Size, either_way
from knitcad.parts.cam_track.channel import OVERTRAVEL
from knitcad.parts.cam_track.fits import fit_to_cylinder, settle_base
from knitcad.parts.cam_track.seats import SHORT_OF_FACE, Fixing, Seat, clamped_size, fit_screw_end, sunk_size
from knitcad.parts.cam_track.track import Track
from knitcad.standards.screws import (
    Dowel,
    Nut,
    Screw,
    SetScrew,
    Washer,
    dowels,
    nut_within,
    screw_within,
    set_screws,
    washer_for,
)
from knitcad.standards.threads import metric

PROUD = 0.2  # by which a slide stands out of its box, so that the stitch cams clear the box's face
POCKET_RADIUS = 2.0
ROOF = 6.0  # of the box over its slide, which takes the setting screw
FOOT, SPIGOT, RING = 8.0, 6.0, 14.0  # heights
SHIM = 1.0  # under the ring, as it is drawn
SLIDE_END = 3.0  # by which a slide passes its cams, so that its screws bear on solid metal
CONING = 0.01  # of the ring's seat, across the length of a foot
SEAT_RUN_OUT = 0.02  # of that seat to the cylinder's axis, at the ends of the feet
CHAMFER = 1.0  # of the box, over the fillet of the ring's spigot
GROOVE_DEPTH = 3.0  # under the foot, for the ring's dowel
PLACE = 0.04  # the zone of that groove, of that dowel, and of the slide's pocket
SLOT_PLACE = 0.04
_SLOT_SPARE, _SLOT_BAND = 0.11, 0.04  # on its length
_THIN_THREAD = 0.16  # by which the crests of a 6g thread of up to M4 may be under size
_CONING_SHARE = 0.8  # of the lean that a box is allowed; the rest is for the seat's run-out
_HEAD_SUNK = 0.6  # of a ring screw, under the seat
_SET_SCREWS_APART = 1.5  # diameters
_LEAST_WALL, _BEHIND_POCKET = 8.0, 4.0
_OVER_FOOT = 2.0  # from the foot to the lowest cam or pocket
_SPANNER_ROOM = 1.0
_END_ROOM = 0.5  # for the general tolerances of the lengths of a slide and its pocket
_FOOT_SCREW_SPACING, _TWO_FOOT_SCREWS_FROM = 120.0, 45.0
_RING_SCREW_SPACING, _FEWEST_RING_SCREWS = 200.0, 4
_FOOT_SCREW, _CLAMP_SCREW, _BOX_DOWEL = 6.0, 4.0, 4.0  # where there is room for them
_SLIDE_PER_CLAMP = 2.2  # the width of a slide over the diameter of its clamp screw, at least
_UNDER_HEAD = 0.8  # diameters of slide under a sunk head, at least
_LARGE_RING = 100.0  # the radius from which it takes M8 screws
_BORE_BAND = 0.5
_RING_RIM = 3.0  # outside the head of a ring screw
_SPIGOT_CLEARANCE = 0.5  # at least, to the cylinder


@dataclass(frozen=True)
class Slide:
    """A bar that carries the stitch cams of every track, and lies in a pocket of the box."""

    middle: float  # its x
    width: Size
    thickness: Size  # on its centre line
    pocket_depth: Size
    bottom: float
    top: float
    room: float  # in the pocket, beyond each of its ends
    screw_length: float  # of those that hold the stitch cams
    counterbore_depth: Size
    clamp: Screw
    clamp_length: float
    slot_length: Size
    setting: SetScrew
    setting_length: float
    stop_length: float  # of the screw beside it, which stops the slide at the shortest stitch

    @property
    def locknut(self) -> Nut:
        return nut_within(self.setting.diameter)

    @property
    def screws_aside(self) -> float:
        """Of the setting screw and the stop screw, each from the slide's middle."""
        return _SET_SCREWS_APART * self.setting.diameter / 2

    @property
    def washer(self) -> Washer:
        return washer_for(self.clamp.diameter)

    @property
    def slot_width(self) -> float:
        """No wider than it is long."""
        return min(self.clamp.hole, round(self.slot_length.nominal - 0.1, 1))

    @property
    def pocket_width(self) -> Size:
        return Size(self.width.nominal, "H8")

    @property
    def wander(self) -> Limits:
        """Sideways."""
        return either_way((self.pocket_width - self.width).greatest / 2 + PLACE / 2)

    @property
    def face_error(self) -> Limits:
        return self.pocket_depth - self.thickness + PROUD


@dataclass(frozen=True)
class Box:
    """Radii are from the cylinder's axis. Its inner face seats the cams, and bears on the ring's spigot."""

    inner: float
    wall: float
    base: float  # the z of the ring's underside
    top: float
    screw_length: float
    slide: Slide | None
    foot_screw: Screw
    foot_screws: int
    foot_circle: float  # a radius
    foot_outer: float
    dowel: Dowel
    spigot: Size
    ring_bore: Size
    ring_screw: Screw
    ring_screws: int
    has_room: bool

    @property
    def bottom(self) -> float:
        return self.base + RING

    @property
    def outer(self) -> float:
        return self.inner + self.wall

    @property
    def wall_size(self) -> Size:
        return clamped_size(self.wall)

    @property
    def ring_hole(self) -> Hole:
        """Its screw's head is sunk, so that a box can be drawn out over it."""
        screw = self.ring_screw
        wide = math.ceil(screw.head_diameter + screw.hole - screw.diameter)
        return replace(screw_hole(screw), counterbore=(wide, self.ring_screw_depth))

    @property
    def ring_screw_depth(self) -> float:
        return self.ring_screw.head_height + _HEAD_SUNK

    @property
    def foot_screw_length(self) -> float:
        return max(length for length in self.foot_screw.lengths if length <= FOOT + RING - 1)

    @property
    def ring_circle(self) -> float:
        return math.ceil(self.foot_outer + self.ring_screw.head_diameter / 2 + _SPANNER_ROOM)

    @property
    def ring_outer(self) -> float:
        return math.ceil(self.ring_circle + self.ring_screw.head_diameter / 2 + _RING_RIM)

    @property
    def groove_width(self) -> Size:
        return Size(self.dowel.diameter, "E8")

    @property
    def wander(self) -> Limits:
        """Round the cylinder."""
        return either_way((self.groove_width - dowel_size(self.dowel)).greatest / 2 + PLACE)

    @property
    def lean(self) -> float:
        """Of its top, when the ring's seat is coned and out of square."""
        tilt = CONING / (self.foot_outer - self.inner) + SEAT_RUN_OUT / (2 * self.foot_outer)
        return tilt * (self.top - self.bottom)

    def seat_error(self, track: Track) -> Limits:
        """Of the radius on which the cams are seated: the spigot's, the form of the box's face, and its lean."""
        return (self.spigot - 2 * self.inner) / 2 + either_way(track.channel.accuracy.radial / 2 + self.lean)


def _slide(
    track: Track, fixing: Fixing, thickness: float, heights: tuple[float, float], seat: Seat, wall: float
) -> Slide:
    """For a box with this wall."""
    width, screw, accuracy = (seat.high - seat.low).real, fixing.screw, track.channel.accuracy
    engaged = fixing.engaged(thickness - PROUD)
    length = next((each for each in screw.lengths if each - engaged >= _UNDER_HEAD * screw.diameter), screw.lengths[-1])
    clamp = screw_within(min(_CLAMP_SCREW, width / _SLIDE_PER_CLAMP), "socket")
    to_face = wall + PROUD + washer_for(clamp.diameter).thickness
    clamp_length = max((each for each in clamp.lengths if each <= to_face - SHORT_OF_FACE), default=clamp.lengths[0])
    room = track.travel + OVERTRAVEL + POCKET_RADIUS + _END_ROOM
    reach = ROOF + room + track.travel + OVERTRAVEL
    long_enough = (each for each in set_screws() if each.longest >= reach + nut_within(each.diameter).height)
    setting = next(long_enough, set_screws()[-1])
    in_roof = [each for each in setting.lengths if each <= ROOF + room - track.travel]
    reach += nut_within(setting.diameter).height
    for_screws = (
        length - engaged + screw.head_height + SHORT_OF_FACE,
        to_face - clamp_length + clamp.diameter,
        2 * setting.diameter,
    )
    depth = float(round_up(max(for_screws), 0.5))
    return Slide(
        middle=(seat.low + seat.high).real / 2,
        width=Size(round(width, 6), "f7"),
        thickness=accuracy.radial_size(depth),
        pocket_depth=accuracy.radial_size(depth - PROUD),
        bottom=heights[0] - SLIDE_END,
        top=heights[1] + SLIDE_END,
        room=room,
        screw_length=length,
        counterbore_depth=sunk_size(round(depth - (length - engaged), 6)),
        clamp=clamp,
        clamp_length=clamp_length,
        slot_length=Size(round(2 * track.travel + clamp.diameter + _SLOT_SPARE, 6), (0, _SLOT_BAND)),
        setting=setting,
        setting_length=next((each for each in setting.lengths if each >= reach), setting.longest),
        stop_length=max(in_roof, default=setting.lengths[0]),
    )


def _behind_pocket(inner: float, wall: float, slide: Slide) -> float:
    """The metal behind a pocket's corner."""
    return inner + wall - math.hypot(inner + slide.pocket_depth.nominal, slide.width.nominal / 2)


def design_box(
    sheet: Worksheet, track: Track, fixing: Fixing, thickness: float, heights: tuple[float, float], seat: Seat | None
) -> Box:
    """`heights` are the lowest and the highest edge of the cams, and `seat` that of a stitch cam."""
    inner, engaged = track.radius + track.channel.gap + thickness, fixing.engaged(thickness)
    for length in fixing.screw.lengths:
        wall = round(length - engaged, 6)
        slide = _slide(track, fixing, thickness, heights, seat, wall) if seat else None
        if wall >= _LEAST_WALL and (slide is None or _behind_pocket(inner, wall, slide) >= _BEHIND_POCKET):
            break
    room = slide.room + SLIDE_END if slide else 0.0
    rest_height, has_room = settle_base(sheet, SHIM + RING + FOOT + _OVER_FOOT + room - heights[0])
    width = track.pitch - track.channel.accuracy.joint
    foot_screw = screw_within(min(_FOOT_SCREW, width / 2), "socket")
    heads = max(fixing.screw.head_height, slide.clamp.head_height + slide.washer.thickness if slide else 0)
    foot_circle = math.ceil(inner + wall + heads + _SPANNER_ROOM + foot_screw.head_diameter / 2)
    base, top = SHIM - rest_height, float(math.ceil(heights[1] + (room + ROOF if slide else 0)))
    steady = inner + (top - base - RING) * CONING / (_CONING_SHARE * track.channel.budget.lean)
    beside_cylinder = min(max(track.channel.gap, _SPIGOT_CLEARANCE), track.channel.gap + thickness / 2)
    grade = loosest_grade(2 * inner, 2 * track.channel.accuracy.radial)
    return Box(
        inner=inner,
        wall=wall,
        base=base,
        top=top,
        screw_length=length,
        slide=slide,
        foot_screw=foot_screw,
        foot_screws=max(2 if width >= _TWO_FOOT_SCREWS_FROM else 1, math.ceil(width / _FOOT_SCREW_SPACING)),
        foot_circle=foot_circle,
        foot_outer=math.ceil(max(foot_circle + foot_screw.head_diameter / 2 + _SPANNER_ROOM, steady)),
        dowel=max(
            (each for each in dowels() if each.diameter <= max(min(_BOX_DOWEL, width / 4), 2)), key=lambda d: d.diameter
        ),
        spigot=Size(round(2 * inner, 6), f"h{min(grade, 7)}"),
        ring_bore=Size(round(2 * (track.radius + beside_cylinder), 6), (0, _BORE_BAND)),
        ring_screw=screw_within(8 if track.radius >= _LARGE_RING else 6, "socket"),
        ring_screws=max(2 * math.ceil(math.pi * foot_circle / _RING_SCREW_SPACING), _FEWEST_RING_SCREWS),
        has_room=has_room,
    )


def _check_slide(sheet: Worksheet, track: Track, box: Box, slide: Slide) -> bool:
    """Returns whether its two set screws bear on it."""
    sheet.fit("slide in its pocket", ("slide", "box"), slide.pocket_width - slide.width, running(0.005, 0.15))
    travel = (
        (slide.slot_length - slide.clamp.diameter + Limits(0, _THIN_THREAD)) / 2 + either_way(SLOT_PLACE) - track.travel
    )
    sheet.fit("slot beyond the range", ("clamp_screw", "box"), travel, running(0.01, OVERTRAVEL))
    sheet.fit("stitch cam to box", ("stitch", "box"), slide.face_error * -1 + PROUD, running(0.05))
    metal = box.wall_size - slide.pocket_depth + slide.thickness + slide.washer.thickness
    fit_screw_end(sheet, "clamp screw short of the cam", ("clamp_screw", "stitch"), metal, slide.clamp_length)
    sheet.computed("clamp_screw_tightening_torque", tightening_torque(slide.clamp), "N·m", "class 8.8, lightly oiled")
    sheet.computed("stitch_per_turn", metric(slide.setting.diameter).pitch, "mm", "of depth, at the setting screw")
    advice = "The slide is too narrow for its setting screw and its stop: use fewer `feeders`, or less `stitch_range`."
    across = 2 * slide.screws_aside + slide.setting.diameter
    return sheet.at_least("slide_width", slide.width.nominal, across, "mm", advice)


def check_box(sheet: Worksheet, track: Track, box: Box) -> bool:
    """Returns whether it can exist."""
    exists = _check_slide(sheet, track, box, box.slide) if box.slide else True
    dowel = dowel_size(box.dowel)
    sheet.fit("box over its dowel", ("box", "box_dowel"), box.groove_width - dowel, locating(0, 0.05))
    sheet.fit("dowel in the ring", ("box_dowel", "ring"), Size(dowel.nominal, "H7") - dowel, locating(-0.025, 0.02))
    fit_to_cylinder(sheet, track, "ring", "ring", box.ring_bore / 2 - (track.radius + track.channel.gap))
    ends = (track.channel.accuracy.of_a_face + box.wander) * 2 + track.channel.accuracy.joint
    sheet.fit("box to the next", ("box", "box"), ends, running(0.01))
    sunk = Size(box.ring_screw_depth) - box.ring_screw.head_height
    sheet.fit("ring screw under the seat", ("ring_screw", "ring"), sunk, running(0.1))
    sheet.computed("box_lean", box.lean, "mm", "at its top, from the coning and the run-out of the ring's seat")
    play = screw_play(screw_hole(box.foot_screw), tapped_hole(box.foot_screw))
    sheet.fit("box screw in its hole", ("box_screw", "box"), play, locating(0))
    sheet.computed("box_screw_tightening_torque", tightening_torque(box.foot_screw), "N·m", "class 8.8, lightly oiled")
    sheet.computed("outer_diameter", 2 * box.ring_outer, "mm", "of the ring")
    sheet.computed("overall_height", box.top - box.base + SHIM, "mm", "from under the ring's shim")
    room = track.pitch * box.foot_circle / track.radius - box.foot_screw.head_diameter
    advice = "The boxes are too narrow for the screws in their feet: use fewer `feeders`."
    return sheet.at_least("box_width", room, _SPANNER_ROOM, "mm", advice) and box.has_room and exists
