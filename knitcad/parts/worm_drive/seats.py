"""The two seats of a worm. Each is an eccentric in the housing's bore, so that turning both sets the backlash.

A seat is described about the worm's axis, from its mouth outwards, with its spigot's centre towards +Y.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.screws import check_grip, grip, least_preload, tightening_torque
from knitcad.elements.seats import bearing_housing
from knitcad.machining import Face, Hole, RadialHoles, Span, Step, Turning
from knitcad.machining.eccentrics import SLOT_ANGLES, Eccentric, RingGroove, SwingSlots
from knitcad.machining.steps import FINE_TURNED
from knitcad.mechanics.screws import grip_force
from knitcad.mechanics.worm import Thread
from knitcad.model.sizes import Size
from knitcad.parts.worm_drive.duty import Duty
from knitcad.parts.worm_drive.joints import Joint, screw_sizes
from knitcad.parts.worm_drive.seals import ORing
from knitcad.parts.worm_drive.shaft import STACK_LIMITS, Stations
from knitcad.parts.worm_drive.slewing import GRAVITY
from knitcad.parts.worm_drive.supports import Supports
from knitcad.standards.motors import Frame
from knitcad.standards.screws import Screw, Washer, screw_within, washer_for

SWING = 15.0  # degrees either way. Further, the worm would leave the mid-plane.
OFFSET_ERROR = 0.02  # mm either way
_WALL, _LEAST_WALL = 0.08, 4.0  # of a seat round its bearing: a share of the bearing's diameter, and in mm
_ROUND_THREAD = 3.0  # mm of diameter, for the worm to pass through the bore
_SEALING_LAND = 3.0  # mm between a slot and the bore
_ROUND_COUPLING = 4.0  # mm of diameter
_SEAL_SHOULDER = 4.0  # mm of diameter
_BEFORE_COUPLING = 3.0  # mm from the seal
_SET_SCREW_HOLE = 8.0
_CAP_SCREWS, _CAP_SCREW_SHARE = 6, 1 / 12  # and a share of the bearings' diameter
_ROUND_TAPPED = 1.5  # mm of wall
_RING_SETBACK = 4.0  # mm from the flange, past the lead-in of the housing's bore
_CAP_STOCK = (0.6, 0.7)  # mm on the cap's nose
_BEHIND_BEARING, _BEHIND_PER_SPAN = 2.0, 0.002  # for the floating bearing to move: in mm, and a share of the span
_SCREW_SAFETY = 1.5  # against the flange's lifting
_SCREW_SHARE = 1 / 16  # of the bore: smaller screws would not keep a flange oil-tight


def _wall(diameter: float) -> float:
    return float(math.ceil(max(_WALL * diameter, _LEAST_WALL)))


@dataclass(frozen=True)
class Flange:
    """What both seats have alike, and the housing is made to."""

    eccentric: Eccentric
    screw: Screw
    circle: float  # of the screws, about the spigot's centre
    cap_joint: Joint

    @property
    def bore(self) -> Size:
        return Size(self.eccentric.diameter.nominal, "H7")

    @property
    def washer(self) -> Washer:
        return washer_for(self.screw.diameter)

    @property
    def diameter(self) -> float:
        return float(math.ceil(self.circle + self.washer.outer + 2 * self.eccentric.offset.nominal + 2))

    @property
    def thickness(self) -> float:
        return float(max(math.ceil(1.25 * self.screw.diameter), 9))  # a seal's width, and its shoulder

    @cached_property
    def joint(self) -> Joint:
        clamped = self.thickness + self.washer.thickness
        return Joint(self.screw, len(SLOT_ANGLES), self.circle, clamped, "cast_iron", SLOT_ANGLES[0])

    @property
    def ring(self) -> ORing:
        return ORing(self.bore.nominal)

    def groove(self, spigot_length: float) -> RingGroove:
        """It lies beyond the holes for the cap's screws."""
        setback = float(math.ceil(max(_RING_SETBACK, self.cap_joint.drilled + 1 - self.thickness)))
        return RingGroove(self.eccentric, self.ring.floor, self.ring.width, setback, spigot_length)

    def slots(self, spigot_length: float) -> SwingSlots:
        top = spigot_length + self.thickness
        return SwingSlots(self.eccentric, self.screw.hole, self.circle, SWING, spigot_length, top)


def _lantern(supports: Supports) -> tuple[float, float]:
    """The bore and the outside of the tube round the coupling."""
    bore = float(max(supports.end.coupling.outer + _ROUND_COUPLING, supports.end.seal.outer + 2))
    return bore, bore + 2 * _wall(bore)


def _pull(flange: Flange, duty: Duty, overhang: float) -> float:
    """On one screw: the thrust at one end of the worm, or the motor's weight at the other."""
    frame = duty.motor.frame
    rows_apart = flange.circle / math.sqrt(2)
    return max(duty.peak.thrust / 4, frame.mass * GRAVITY * (overhang + frame.length / 2) / (2 * rows_apart))


def _shear(flange: Flange, duty: Duty) -> float:
    """The motor's reaction, and the mesh's forces on the eccentric's lever, would turn the seat."""
    on_eccentric = math.hypot(duty.peak.parting, duty.peak.lift) * flange.eccentric.offset.nominal / 1e3
    return grip_force(duty.peak.torque + on_eccentric, flange.circle)


def _cap_pull(duty: Duty) -> float:
    return _SCREW_SAFETY * duty.peak.thrust / _CAP_SCREWS


def _cap_joint(supports: Supports, duty: Duty) -> Joint:
    outer = supports.pair.outer
    sizes = screw_sizes("socket", min(max(_CAP_SCREW_SHARE * outer, 3), 12), 16)
    screw = next((each for each in sizes if _cap_pull(duty) <= least_preload(each)), sizes[-1])
    return Joint(screw, _CAP_SCREWS, outer + 2 * screw.diameter + 1, max(_wall(outer), screw.diameter), slack=1.0)


def _cap_diameter(joint: Joint) -> float:
    return float(math.ceil(joint.circle + joint.screw.head_diameter + 1))


def size_flange(thread: Thread, supports: Supports, duty: Duty, offset: float) -> Flange:
    widest, cap = (
        max(supports.pair.outer, supports.end.bearing.outer, supports.end.seal.outer),
        _cap_joint(supports, duty),
    )
    round_bearings = widest + 2 * _wall(widest) + 2 * ORing(widest).depth
    round_cap_screws = cap.circle + cap.screw.diameter + 2 * _ROUND_TAPPED
    bore = float(math.ceil(max(2 * thread.tip_radius + _ROUND_THREAD, round_bearings, round_cap_screws) + 2 * offset))
    eccentric = Eccentric(Size(bore, "g6"), Size(offset, (-OFFSET_ERROR, OFFSET_ERROR)))
    for screw in screw_sizes("hexagon", min(max(_SCREW_SHARE * bore, 5), 20), 24):
        past_lantern = (
            max(_lantern(supports)[1], _cap_diameter(cap)) + washer_for(screw.diameter).outer + 2 * offset + 3
        )
        circle = float(math.ceil(max(bore + screw.hole + 2 * _SEALING_LAND, past_lantern)))
        flange = Flange(eccentric, screw, circle, cap)
        holds = _SCREW_SAFETY * _pull(flange, duty, duty.motor.frame.length) <= least_preload(screw)
        if holds and _shear(flange, duty) <= grip(screw, flange.joint.count):
            break
    return flange


def _bearing_floor(at: Stations) -> float:
    """From the worm's middle to the end of the floating bearing's bore, at the least."""
    return at.journal_end + _BEHIND_BEARING + _BEHIND_PER_SPAN * at.span


def least_reach(at: Stations, flange: Flange) -> float:
    """From the worm's middle to the housing's end faces, for the seats to hold their bearings and the seal."""
    past_nut = at.nut_end + 3 - flange.thickness
    past_seal = _bearing_floor(at) + 3 + at.supports.end.seal.width + 1 - flange.thickness
    return max(past_nut, past_seal, at.pair_end)


def thrust_seat(at: Stations, flange: Flange, reach: float) -> Turning:
    """The pair goes in from outside, and the cap clamps its outer rings on the shoulder at the mouth."""
    pair, spigot = at.supports.pair, round(reach - at.thrust_mouth, 6)
    shoulder = round(at.pair_shoulder - at.thrust_mouth, 6)
    bore = [Step(pair.housing_abutment, shoulder, chamfer=0), Step(bearing_housing(pair), datum="A", fillet=0)]
    steps = [flange.eccentric.step(spigot), Step(flange.diameter, flange.thickness)]
    to_flange = round(spigot - shoulder, 6)
    spans = [Span(shoulder, Size(long, STACK_LIMITS)) for long in (to_flange, to_flange + flange.thickness)]
    features = [flange.slots(spigot), flange.groove(spigot), flange.cap_joint.blind()]
    return Turning(steps, bore, features, spans=spans)


def thrust_cap(at: Stations, flange: Flange, reach: float) -> Turning:
    """From its nose outwards. The nose is made long, and ground to suit."""
    pair, screws = at.supports.pair, flange.cap_joint
    nose = Size(round(reach + flange.thickness - at.pair_end, 6), _CAP_STOCK)
    steps = [
        Step(Size(pair.outer, "d9"), nose, datum="A", fillet=0, chamfer=0.5),
        Step(_cap_diameter(screws), Size(screws.clamped, (0, 0.3))),
    ]
    bore = [Step(pair.housing_abutment, nose.nominal, chamfer=0, fillet=0), Step(0)]
    return Turning(steps, bore, [screws.clearance()])


def motor_joint(frame: Frame) -> Joint:
    thickness = float(math.ceil(frame.spigot_length + frame.screw))
    return Joint(screw_within(frame.screw), 4, frame.bolt_circle, thickness, "cast_iron", SLOT_ANGLES[0])


@dataclass(frozen=True)
class MotorSeat:
    """`coupling_start` and `motor_face` are from the worm's middle."""

    turning: Turning
    coupling_start: float
    motor_face: float


def motor_seat(at: Stations, flange: Flange, reach: float, frame: Frame, clear: float) -> MotorSeat:
    """It holds the floating bearing, the seal and the motor, whose flange must begin beyond `clear`."""
    end, screws = at.supports.end, motor_joint(frame)
    tube_start, tube_bore, tube = reach + flange.thickness, *_lantern(at.supports)
    for_screws = max(joint.length + joint.screw.head_height for joint in (screws, flange.joint)) + 2
    coupled = end.coupling.length - end.coupling.hub_length + frame.shaft_length
    least = max(tube_start + _BEFORE_COUPLING + coupled, max(clear, tube_start + for_screws) + screws.clamped)
    face = tube_start + math.ceil(least - tube_start)
    spigot, recess = round(reach - at.motor_mouth, 6), frame.spigot_length + 0.5
    for_bearing, for_seal = float(round_up(_bearing_floor(at) - at.motor_mouth, 1.0)), end.seal.width + 1.0
    steps = [
        flange.eccentric.step(spigot),
        Step(flange.diameter, flange.thickness),
        Step(tube, face - screws.clamped - tube_start, fillet=1.0),
        Step(frame.flange, screws.clamped),
    ]
    bore = [
        Step(bearing_housing(end.bearing), for_bearing, datum="A", fillet=0),
        Step(end.seal.outer - _SEAL_SHOULDER, round(spigot + flange.thickness - for_seal - for_bearing, 6), chamfer=0),
        Step(Size(end.seal.outer, "H8"), for_seal, fillet=0),
        Step(tube_bore, chamfer=0, fillet=0),
        Step(Size(frame.spigot, "H7"), recess, fillet=0),
    ]
    for_set_screw = RadialHoles(Hole(_SET_SCREW_HOLE), face - coupled + end.coupling.hub_length / 2 - at.motor_mouth)
    features = [flange.slots(spigot), flange.groove(spigot), screws.clearance(), for_set_screw]
    faces = [Face(spigot, FINE_TURNED), Face(face - at.motor_mouth, FINE_TURNED)]
    spans = [Span(0, Size(spigot, STACK_LIMITS)), Span(spigot, Size(round(face - reach, 6), STACK_LIMITS))]
    return MotorSeat(Turning(steps, bore, features, spans=spans, faces=faces), face - coupled, face)


def check_flange(sheet: Worksheet, flange: Flange, duty: Duty, overhang: float) -> None:
    """`overhang` is from the housing to the motor's face."""
    screw, fix = flange.screw, "lower `peak_torque`"
    sheet.computed("seat_screw_tightening_torque", tightening_torque(screw), "N·m", f"M{screw.diameter:g}, class 8.8")
    pull, advice = _SCREW_SAFETY * _pull(flange, duty, overhang), f"A seat would lift off the housing: {fix}."
    sheet.at_most("seat_screw_pull", pull, least_preload(screw), "N", advice)
    advice = f"The cap would lift off the thrust bearings: {fix}."
    sheet.at_most("cap_screw_pull", _cap_pull(duty), least_preload(flange.cap_joint.screw), "N", advice)
    check_grip(sheet, "seat_screw", screw, flange.joint.count, _shear(flange, duty), fix)
