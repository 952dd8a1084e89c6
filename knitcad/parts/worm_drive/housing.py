"""The oil bath: a ring-shaped trough with a post for the wheel's bearing, and a bored block for each worm."""

import math
from dataclasses import dataclass
from functools import cached_property

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.machining import Corners, Face, Recess, Rectangle, Span, Step, Turning, tapped
from knitcad.machining.blank import Contour
from knitcad.machining.casings import FLOOR_LAP, Casing, CrossBores, EndHoles
from knitcad.machining.contours import towards
from knitcad.machining.eccentrics import SLOT_ANGLES
from knitcad.machining.steps import FINE_TURNED
from knitcad.mechanics.wheel import Wheel
from knitcad.model.sizes import Size
from knitcad.parts.worm_drive.duty import Duty
from knitcad.parts.worm_drive.joints import Joint, count_for, screw_sizes
from knitcad.parts.worm_drive.rim import Rim
from knitcad.parts.worm_drive.rotor import Levels
from knitcad.parts.worm_drive.seals import WIDEST_V_RING
from knitcad.parts.worm_drive.seats import Flange, least_reach
from knitcad.parts.worm_drive.shaft import COLLAR_GAP, Stations, check_span
from knitcad.parts.worm_drive.slewing import SEAT_LIMITS, Slewing
from knitcad.parts.worm_drive.supports import Supports
from knitcad.parts.worm_drive.teeth import thread_length
from knitcad.profiles.curves import Arc, Curve
from knitcad.profiles.profile import Loop
from knitcad.standards.catalogue import row_up_to
from knitcad.standards.screws import screw_within
from knitcad.standards.threads import MetricThread, metric

SHIM = 3.0  # mm
LID = 4.0  # mm
BORE_LIMITS = (-0.03, 0.03)  # of the place of a worm's bore
_ROUND_WHEEL, _LEAST_ROUND_WHEEL = 1 / 100, 3.0  # a share of its radius, and in mm
_SHORTEST_COLLAR = 2.0  # mm
_SPARE_SPAN = 4.0  # mm, so that a span that is chosen suits the same wheel with another shift
_ROUND_FLANGE = 1.0  # mm between a seat and the thickest wall that may be cast
_LARGE_BATH = 400.0  # mm of cavity, from which the oil needs wider holes
_ABOVE_OIL = 4.0  # mm from the oil to the wheel's bearing
_FLOOR = 1 / 100  # of the cavity's diameter, and 8 mm at least, where the floor is hollowed from beneath
_WORTH_HOLLOWING = 25.0  # mm of radius
_BESIDE_HOLLOW = 8.0  # mm of diameter, by which the hollow stops short of the wall and the post
_LOBED_BELOW = 0.9  # of the wall's radius: longer blocks merge with it into a rectangle
_SCREW_SHARE = 1 / 150  # of the cavity: smaller screws are a nuisance


def beside(radius: float, nearest: float) -> float:
    """How far along X a piece must lie to clear a circle about Z, if it comes as near as y = `nearest`."""
    return math.sqrt(max(radius**2 - max(nearest, 0) ** 2, 0))


@dataclass(frozen=True)
class Housing:
    """`reach` is from x = 0 to the end faces of the blocks, and `feet` are the tapped holes in its underside."""

    worms: int
    centre_distance: float
    flange: Flange
    slewing: Slewing
    rim: Rim
    cavity: float
    feet: Joint
    reach: float
    oil_level: float

    @property
    def radius(self) -> float:
        """Of the wall's outside."""
        return _wall_radius(self.cavity, self.feet)

    @property
    def cast_error(self) -> float:
        return _cast_error(self.cavity)

    @property
    def bore_height(self) -> float:
        return -self.flange.eccentric.offset.nominal

    @cached_property
    def lid_joint(self) -> Joint:
        screw = screw_within(min(self.feet.screw.diameter, 6))
        return Joint(screw, count_for(screw, self.feet.circle, 0), self.feet.circle, LID, "cast_iron").staggered

    @cached_property
    def post_feet(self) -> Joint:
        """Under the post, so that the machine's frame carries the weight and the floor need not."""
        circle = self.slewing.inner_joint.circle
        screw = min(self.feet.screw, self.slewing.screw, key=lambda each: each.diameter)
        return Joint(screw, count_for(screw, circle, 0), circle, 0, "cast_iron")

    @property
    def _block(self) -> float:
        """From a bore's axis to the outside of its block."""
        flange = self.flange
        round_screws = flange.circle / math.sqrt(8) + 1.5 * flange.screw.diameter + self.cast_error
        return float(math.ceil(max(flange.bore.nominal / 2 + self.radius - self.cavity / 2, round_screws)))

    @cached_property
    def centre_bottom(self) -> float:
        """Level with the rim's underside, unless the bearing would then stand in the oil."""
        over_oil = math.ceil(self.oil_level + _ABOVE_OIL + self.slewing.proud + self.rim.width / 2)
        return max(over_oil, 0) - self.rim.width / 2

    @property
    def shoulder(self) -> float:
        """The height of the post's shoulder, on which the shim lies."""
        return round(self.centre_bottom - self.slewing.proud - SHIM, 6)

    @property
    def under_clamp(self) -> float:
        """The gap between the post and its clamp, which must outlast the thinnest shim."""
        return round(self.slewing.bearing.width_tolerance + 0.4, 2)

    @cached_property
    def bottom(self) -> float:
        under_screws = -self.rim.width / 2 - self.rim.washer.thickness - self.rim.bolts.screw.head_height - 3
        under_clamp = self.shoulder - self.slewing.clamp_thickness
        floor = min(self.bore_height - self.flange.bore.nominal / 2 - 1, under_screws, under_clamp)
        below_bores = max(self.bore_height - floor + self._floor_thickness, self._block)
        return round(self.bore_height - math.ceil(below_bores), 6)

    @property
    def _floor_thickness(self) -> float:
        return float(math.ceil(self.feet.drilled + 2))

    @property
    def floor(self) -> float:
        return round(self.bottom + self._floor_thickness, 6)

    @cached_property
    def top(self) -> float:
        over_bores = self.bore_height + max(self.flange.bore.nominal / 2 + self.lid_joint.drilled + 2, self._block)
        over_flange = self.rim.flange_top + 3
        return round(self.bottom + math.ceil(max(over_bores, over_flange) - self.bottom), 6)

    @property
    def levels(self) -> Levels:
        return Levels(self.centre_bottom, self.top + LID + max(self.lid_joint.screw.head_height, WIDEST_V_RING) + 3)

    @property
    def is_lobed(self) -> bool:
        """Whether it is round, with a block for each worm. Its outside then stays as cast."""
        return self.reach < _LOBED_BELOW * self.radius

    @property
    def _far(self) -> float:
        return self.centre_distance + self._block

    @cached_property
    def outline(self) -> Contour:
        reach, far, radius = self.reach, self._far, self.radius
        if not self.is_lobed:
            near = far if self.worms == 2 else radius
            return Rectangle(2 * reach, far + near, 0.5j * (far - near))
        foot = complex(reach, beside(radius, reach))
        block: list[Curve | complex] = [complex(reach, far), complex(-reach, far)]
        if self.worms == 1:
            return Corners(Loop.of(*block, Arc.between(0j, -foot.conjugate(), foot, 1)), self.cast_error)
        left, right = Arc.between(0j, -foot.conjugate(), -foot, 1), Arc.between(0j, foot.conjugate(), foot, 1)
        return Corners(Loop.of(*block, left, complex(-reach, -far), complex(reach, -far), right), self.cast_error)

    @cached_property
    def cooling_area(self) -> float:
        """m²: the sides, the top, and half of the underside, since that lies on the machine's frame."""
        points = self.outline.loop.points(1.0)
        perimeter = sum(abs(points[k] - points[k - 1]) for k in range(len(points)))
        plan = self.outline.loop.area - math.pi * self.slewing.opening**2 / 4
        return float(perimeter * (self.top - self.bottom) + 1.5 * plan) / 1e6

    @property
    def oil_volume(self) -> float:
        """Litres, round the post."""
        return math.pi / 4 * (self.cavity**2 - self.slewing.bearing.abutment**2) * (self.oil_level - self.floor) / 1e6

    @cached_property
    def post(self) -> Turning:
        slewing, abutment = self.slewing, self.slewing.bearing.abutment
        spigot = Size(round(SHIM + slewing.bearing.width - self.under_clamp, 6), SEAT_LIMITS)
        steps = [
            Step(self.cavity + 2 * FLOOR_LAP, self._floor_thickness),
            Step(abutment, round(self.shoulder - self.floor, 6), fillet=0),
            Step(slewing.spigot, spigot, datum="A", fillet=0),
        ]
        hollow = self._floor_thickness - math.ceil(max(_FLOOR * self.cavity, 8) + self.cast_error)
        is_hollowed = self.cavity - abutment > 2 * _WORTH_HOLLOWING and hollow > 3
        recesses = (
            [Recess(self.cavity - _BESIDE_HOLLOW, abutment + _BESIDE_HOLLOW, hollow, False, fillet=0)]
            if is_hollowed
            else []
        )
        spans = [Span(self.bottom, Size(round(self.shoulder - self.bottom, 6), (-0.11, 0.11)))]
        faces = [Face(self.bottom, 2 * FINE_TURNED), Face(self.shoulder, FINE_TURNED)]
        return Turning(steps, [Step(slewing.opening, chamfer=0)], (), recesses, spans, faces, self.bottom)

    @cached_property
    def bores(self) -> CrossBores:
        offsets = [Size(self.centre_distance, BORE_LIMITS)] * self.worms
        height = Size(round(self.bore_height - self.bottom, 6), BORE_LIMITS)
        return CrossBores(self.flange.bore, offsets, self.bottom, height, self.reach, self.cavity)

    @property
    def plug(self) -> MetricThread:
        return metric(10, 1) if self.cavity < _LARGE_BATH else metric(20, 1.5)

    @cached_property
    def plugs(self) -> tuple[EndHoles, ...]:
        """The drain, the hole whose lower edge is the oil's level, and the filler above that."""
        face, plug = self.radius if self.is_lobed else self.reach, self.plug
        holes = (
            (-face, self.floor + plug.diameter / 2 + 1, "drain, this side"),
            (face, self.oil_level + plug.drill / 2, "oil level, far side"),
            (face, self.top - plug.diameter / 2 - 4, "filler, far side"),
        )
        return tuple(EndHoles(tapped(plug), [x], [z + 0j], words, face - self.cavity / 2) for x, z, words in holes)

    @cached_property
    def casing(self) -> Casing:
        flange, axes = self.flange, (self.centre_distance, -self.centre_distance)[: self.worms]
        round_bore = [flange.circle / 2 * towards(angle) for angle in SLOT_ANGLES]
        centres = [complex(self.bore_height, y) + offset for y in axes for offset in round_bore]
        words = f"at both ends, on Ø{flange.circle:g} about each bore"
        for_seats = EndHoles(flange.joint.blind_hole, (-self.reach, self.reach), centres, words)
        upright = [self.slewing.inner_joint.blind(), self.lid_joint.blind(), self.feet.blind(from_top=False)]
        for_grease = self.slewing.grease_holes(self.shoulder + SHIM, self.slewing.opening)
        features = [*upright, self.post_feet.blind(from_top=False), *for_grease, self.bores, for_seats, *self.plugs]
        return Casing(self.post, self.outline, self.cavity, round(self.top - self.bottom, 6), features)

    def lid(self, neck: Size) -> Turning:
        """The gap round the neck throws the oil back. A V-ring covers it, and lifts to let the housing breathe."""
        bore = Size(neck.nominal + 2 + neck.nominal // 400, (0, 0.5))
        return Turning(
            [Step(2 * (self.radius - self.cast_error), LID)], [Step(bore, chamfer=0)], [self.lid_joint.clearance()]
        )

    @cached_property
    def shim(self) -> Turning:
        """It is made thicker than it is modelled, and ground to suit."""
        stock = round(self.slewing.bearing.width_tolerance + 0.4, 2)
        ring = Step(self.slewing.bearing.abutment, Size(SHIM, (stock, round(stock + 0.05, 2))))
        return Turning([ring], Size(self.slewing.bearing.bore, "D11"))


def _cast_error(cavity: float) -> float:
    return row_up_to("worms.as_cast", cavity)["error"]


def _wall_radius(cavity: float, feet: Joint) -> float:
    """The feet lie in the middle of the thinnest wall that may be cast."""
    return feet.circle - cavity / 2 + _cast_error(cavity)


def _feet(cavity: float, torque: float) -> Joint:
    """In the middle of the wall, which is as thick as they need."""
    for screw in screw_sizes("hexagon", min(max(_SCREW_SHARE * cavity, 5), 12), 24):
        joint = Joint.for_torque(screw, cavity + 2 * screw.diameter + 2, 0, torque, "cast_iron")
        if joint.holds(torque):
            break
    return joint.staggered


def _least_span(wheel: Wheel, supports: Supports, flange: Flange, cavity: float) -> float:
    """Both seats begin beyond the thread, and where the bore has left the cavity."""
    past_wheel = beside(cavity / 2, wheel.centre_distance - flange.bore.nominal / 2)
    past_thread, at_no_span = thread_length(wheel) / 2 + _SHORTEST_COLLAR, Stations(supports, 0.0)
    thrust_side = max(past_wheel, past_thread + COLLAR_GAP) - at_no_span.thrust_mouth
    motor_side = max(past_wheel, past_thread + COLLAR_GAP) - at_no_span.motor_mouth
    return float(round_up(2 * max(thrust_side, motor_side), 2.0))


def size_housing(
    sheet: Worksheet, wheel: Wheel, rim: Rim, slewing: Slewing, supports: Supports, flange: Flange, duty: Duty
) -> tuple[Housing, Stations] | None:
    outside, distance = float(wheel.tip(wheel.width / 2)), wheel.centre_distance
    cavity = 2.0 * math.ceil(outside + max(_ROUND_WHEEL * outside, _LEAST_ROUND_WHEEL))
    least = _least_span(wheel, supports, flange, cavity)
    span = sheet.settle("bearing_span", least + _SPARE_SPAN, formula="about the least that clears the wheel")
    fault = "The bearings' seats would stand in the wheel: lengthen `bearing_span`."
    is_long_enough = check_span(sheet, least, fault)
    taken = max(flange.bore.nominal / 2 + slewing.bearing.abutment / 2 + 3, flange.diameter / 2 * (duty.worms - 1) + 1)
    advice = "The worm's seats are too large for this wheel: enlarge `module` or `teeth`."
    if not sheet.at_most("seat_room", taken, distance, "mm", advice) or not is_long_enough:
        return None
    at, feet = Stations(supports, span), _feet(cavity, duty.output_peak)
    feet.check_grip(sheet, "foot_screw", duty.output_peak, "lower `peak_torque`")
    radius, screws = _wall_radius(cavity, feet), flange.joint
    past_wall = beside(radius + _cast_error(cavity) + _ROUND_FLANGE, distance - flange.diameter / 2) + 1
    nearest_hole = distance - flange.circle / math.sqrt(8) - screws.screw.diameter
    reach = max(least_reach(at, flange), past_wall, beside(radius, nearest_hole) + screws.drilled)
    if math.ceil(reach) >= _LOBED_BELOW * radius:
        reach = max(reach, radius)
    # The worm dips in the oil to its roots, and so do the lowest balls of its bearings.
    to_balls = min(bearing.bore + bearing.outer for bearing in (supports.pair, supports.end.bearing)) / 4
    oil_level = -float(math.floor(min(wheel.thread.root_radius, to_balls)))
    return Housing(duty.worms, distance, flange, slewing, rim, cavity, feet, float(math.ceil(reach)), oil_level), at
