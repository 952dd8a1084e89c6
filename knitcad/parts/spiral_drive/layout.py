"""Where everything lies along the two shafts, and the shafts and small pieces that follow from that.

The drive shaft is the Z axis, with its collar's top at z = 0, and the intermediate shaft lies on +Y. The output plate
is below, and the pulley plate above. Both shafts are located in the pulley plate, and float in the other.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from knitcad.elements import fittings, screws, seats
from knitcad.machining import Face, Holes, KeySeat, Span, Step, Turning, threaded
from knitcad.machining.steps import FINE_TURNED
from knitcad.mechanics.screws import tightening_torque
from knitcad.model.sizes import Size
from knitcad.parts.roller_clutch.pockets import SIDE_PLAY
from knitcad.parts.spiral_drive import belt
from knitcad.parts.spiral_drive.barrel import Barrel
from knitcad.parts.spiral_drive.cage import Cage
from knitcad.parts.spiral_drive.demand import Demand, Torque
from knitcad.parts.spiral_drive.frame import SHOULDER, BearingPlate, Foot, circlip_of, held_length
from knitcad.parts.spiral_drive.gearing import OVERHANG, Gearing
from knitcad.parts.spiral_drive.linings import EDGE_BREAK, RUNOUT
from knitcad.parts.spiral_drive.seating import KeyedSeat, past_relief, seat_under
from knitcad.parts.spiral_drive.shafts import LoadedShaft, SideLoad
from knitcad.standards import size_down, table
from knitcad.standards.bearings import Bearing, LockNut, lock_nut_for
from knitcad.standards.bushes import lining
from knitcad.standards.screws import Screw, screw_within

CLEAR = 3.0  # mm between a turning piece and whatever it passes
SHORT = 1.0  # mm by which a seat stops short of what is clamped on it
WASHER_LIP = 6.0  # mm of the pinion's washer that the nut clamps
PINION_FLOAT = 2 * SIDE_PLAY
ALUMINIUM_KEY_PRESSURE = fittings.KEY_PRESSURE_IRON
_PRESSURE_ANGLE = math.radians(20)
_END_SCREW = 0.4  # of the seat whose end it holds a hub on
_OVER_TIPS = 1.1  # a pinion's tip diameter over its pitch diameter, with 20 teeth
_PAST_PLATE = 2.0  # mm from the output plate to the shoulder that its pinion bears on
_THINNEST_TAPPED = 10.0
_STEEL_FACE, _BRONZE_FACE = 100.0, 60.0  # MPa under a nut: low, since a hook spanner is no torque wrench
_PAST_KEYWAY = 0.9


@dataclass(frozen=True)
class Bearings:
    output: Bearing
    drive: Bearing
    pinion: Bearing
    pulley: Bearing


@dataclass(frozen=True)
class Outputs:
    """The machine's two pinions: the pitch diameter of the first, and the share of the torque that the second takes."""

    diameter: float
    share: float

    @property
    def take_down_diameter(self) -> float:
        return self.diameter * self.share ** (1 / 3)


def _tooth_load(z: float, torque: Torque, diameter: float) -> SideLoad:
    force = torque / (diameter * math.cos(_PRESSURE_ANGLE) / 2e3)
    return SideLoad(z, force.running, force.peak)


def _close(length: float) -> Size:
    """For a length in a stack that a nut or a screw clamps."""
    return Size(round(length, 6), (-0.1, 0.1))


def _end_screw(seat: KeyedSeat) -> Screw:
    return screw_within(max(_END_SCREW * seat.diameter, 3), "socket")


def _nut_torque(nut: LockNut, bore: float, outer: float, pressure: float) -> float:
    """What loads a ring-shaped face to `pressure`, less a chamfer on each side at its largest, and less a keyway."""
    lost = 2 * (EDGE_BREAK + 0.1)
    area = _PAST_KEYWAY * math.pi * ((outer - lost) ** 2 - (bore + lost) ** 2) / 4
    thread, friction = nut.thread, table("screws.tightening")["friction"]
    torque = tightening_torque(
        pressure * area, thread.diameter, thread.pitch, (thread.diameter + nut.face) / 2, friction
    )
    return float(f"{torque:.2g}")


def _thread_length(nut: LockNut) -> float:
    """The full thread starts under the bearing, and stands a pitch out of the nut."""
    return float(math.ceil(SHORT + nut.height + nut.thread.pitch))


@dataclass(frozen=True)
class Layout:
    barrel: Barrel
    cage: Cage
    belts: belt.Belts
    bearings: Bearings
    outputs: Outputs
    foot: Foot
    bearing_loads: tuple[float, ...]  # N at the peak, rounded up, in the order of `Bearings`

    @property
    def demand(self) -> Demand:
        return self.barrel.demand

    @property
    def gearing(self) -> Gearing:
        return self.barrel.gearing

    @property
    def pinion_z(self) -> float:
        return self.barrel.gear_z - OVERHANG

    @property
    def star_top(self) -> float:
        return round(self.pinion_z + self.cage.star_z + self.cage.clutch.pockets.width, 6)

    @cached_property
    def plates(self) -> tuple[BearingPlate, BearingPlate]:
        """The output plate and the pulley plate. Their feet are alike, so that they can be machined together."""
        bearings, distance = self.bearings, self.gearing.distance
        height = float(math.ceil(max(self.barrel.reach, self.cage.clutch.outer / 2) + 2 * CLEAR))
        output, drive, pinion, pulley = self.bearing_loads
        lower = BearingPlate((bearings.output, bearings.pinion), (output, pinion), distance, height, self.foot, False)
        upper = BearingPlate(
            (bearings.drive, bearings.pulley), (drive, pulley), distance, height, self.foot, True, lower.ends[0]
        )
        return lower, upper

    @cached_property
    def lower_face(self) -> float:
        """The outside of the output plate, with which its bearings are flush."""
        inside = min(self.barrel.bottom - CLEAR, self.pinion_z - PINION_FLOAT - WASHER_LIP - CLEAR)
        return math.floor(inside) - self.plates[0].thickness

    @cached_property
    def upper_face(self) -> float:
        """The outside of the pulley plate."""
        return math.ceil(max(self.barrel.top, self.pinion_z + self.cage.top) + CLEAR) + self.plates[1].thickness

    @property
    def located_top(self) -> float:
        """Of both bearings in the pulley plate."""
        return self.upper_face - SHOULDER

    # The drive shaft.

    @property
    def output_seat(self) -> KeyedSeat:
        return KeyedSeat.for_torque(seat_under(self.bearings.output.bore), self.demand.output.peak)

    @property
    def nut(self) -> LockNut:
        return lock_nut_for(self.bearings.drive.bore)

    @property
    def take_down_seat(self) -> KeyedSeat:
        diameter = size_down("shafts", self.nut.thread.undercut_diameter - 1)
        return KeyedSeat.for_torque(diameter, self.outputs.share * self.demand.output.peak)

    @cached_property
    def washer(self) -> Turning:
        """The cover washer's journal, between the bush and the bearing. Its end passes inside the bearing's circlip."""
        bearing, bush = self.bearings.drive, self.barrel.cover_lining
        whole = round(self.located_top - bearing.width - self.barrel.bush_top, 6)
        steps = [self.barrel.journal(bush, whole)]
        if bush.bore > bearing.abutment + 1:
            end = math.ceil(held_length(bearing) - bearing.width - circlip_of(bearing).margin + 1)
            steps = [self.barrel.journal(bush, round(whole - end, 6)), Step(bearing.abutment + 1, end)]
        return Turning(steps, [Step(Size(bearing.bore, "G7"), _close(whole), chamfer=EDGE_BREAK)])

    @property
    def main_seat(self) -> Size:
        """It slides, since the nut clamps what sits on it."""
        return Size(self.barrel.shaft, "h6")

    @cached_property
    def drive_shaft(self) -> Turning:
        lower, upper, first, last = self.bearings.output, self.bearings.drive, self.output_seat, self.take_down_seat
        collar = max(lower.abutment, math.ceil(1.15 * self.barrel.shaft + 2))
        seat_top = self.barrel.bush_top - SHORT
        steps = [
            Step(Size(first.diameter, "k6"), first.length),
            Step(seats.bearing_seat(lower), lower.width + _PAST_PLATE, datum="A", chamfer=0.5),
            Step(collar, round(-self.lower_face - lower.width, 6)),
            Step(self.main_seat, _close(seat_top), runout=RUNOUT),
            Step(seats.bearing_seat(upper), _close(self.located_top - SHORT - seat_top), datum="B"),
            threaded(self.nut.thread, _thread_length(self.nut)),
            Step(Size(last.diameter, "k6"), last.length),
        ]
        start = self.lower_face - _PAST_PLATE - first.length
        end = self.located_top - SHORT + _thread_length(self.nut) + last.length
        keys = (first.keyseat(start, 1), self.barrel.keyseat, last.keyseat(end, -1))
        ends = (
            Holes(seats.tapped_hole(screw := _end_screw(seat), 2 * screw.diameter), from_top=seat is last)
            for seat in (first, last)
            if seat.diameter >= _THINNEST_TAPPED
        )
        return Turning(steps, features=(*keys, *ends), faces=[Face(0, FINE_TURNED)], start=start)

    @cached_property
    def loaded_drive_shaft(self) -> LoadedShaft:
        shaft, barrel, demand = self.drive_shaft, self.barrel, self.demand
        taken_down = demand.output / (1 / self.outputs.share)
        loads = (
            _tooth_load(barrel.gear_z + self.gearing.face / 2, demand.spring, 2 * self.gearing.gear.gear.pitch_radius),
            _tooth_load(shaft.outside[0].middle, demand.output, self.outputs.diameter),
            _tooth_load(shaft.outside[-1].middle, taken_down, self.outputs.take_down_diameter),
        )
        supports = self.lower_face + self.bearings.output.width / 2, self.located_top - self.bearings.drive.width / 2
        stop = barrel.stop.torque(demand) if barrel.stop else 0.0

        def torque(z: float) -> Torque:
            """The preload passes from the bush to the arm through the shaft, under their key."""
            if z > barrel.keyseat.top:
                return taken_down
            if z > 0:
                return Torque(max(demand.output.running, demand.preload), max(demand.output.peak, stop))
            return demand.output

        return LoadedShaft(shaft, supports, loads, torque, demand.motor_speed / self.belts.ratio / self.gearing.ratio)

    # The intermediate shaft.

    @property
    def pinion_nut(self) -> LockNut:
        return lock_nut_for(self.bearings.pinion.bore)

    @property
    def washer_z(self) -> float:
        return self.lower_face + self.bearings.pinion.width

    @property
    def _above_lip(self) -> Size:
        return Size(round(self.pinion_z - PINION_FLOAT - self.washer_z - WASHER_LIP, 6), (-0.1, 0))

    @cached_property
    def pinion_washer(self) -> Turning:
        """A bronze sleeve from the bearing to the pinion, whose lip is clamped against the journal's shoulder."""
        bearing, above = self.bearings.pinion, self._above_lip
        outer = thrust_washer_diameter(self.cage.lining.outer)
        steps = [Step(bearing.abutment, SHORT), Step(outer, above.nominal + WASHER_LIP - SHORT)]
        if outer <= bearing.abutment:
            steps = [Step(bearing.abutment, above.nominal + WASHER_LIP)]
        bore = [Step(Size(bearing.bore, "F8"), WASHER_LIP, chamfer=EDGE_BREAK), Step(self.cage.lining.bore + 1, above)]
        return Turning(steps, bore)

    @cached_property
    def pulley_seat(self) -> KeyedSeat:
        torque = self.demand.motor.peak * self.belts.ratio
        return KeyedSeat.for_torque(seat_under(self.bearings.pulley.bore), torque, ALUMINIUM_KEY_PRESSURE)

    @cached_property
    def pulley(self) -> Turning:
        length = max(self.pulley_seat.length + SHORT, self.belts.grooves.width)
        return belt.pulley(self.belts, self.pulley_seat.diameter, length)

    @cached_property
    def pulley_z(self) -> float:
        """Just clear of the plate, unless it would then stand where the take-down's pinion is to go."""
        return float(math.ceil((self.upper_face if self.take_down_room else self.drive_shaft.top) + CLEAR))

    @property
    def take_down_room(self) -> float | None:
        """The largest diameter that passes beside the pulley. None if that is too little, so the pulley stands off."""
        room = math.floor(2 * (self.gearing.distance.nominal - CLEAR) - self.belts.grooves.outer)
        return room if room >= max(_OVER_TIPS * self.outputs.take_down_diameter, self.nut.outer) else None

    @cached_property
    def pulley_spacer(self) -> Turning:
        bearing = self.bearings.pulley
        bore = Step(Size(bearing.bore, "F8"), chamfer=0.3)
        return Turning([Step(bearing.abutment + 2, _close(self.pulley_z - self.located_top))], [bore])

    @property
    def pulley_screw(self) -> Screw:
        return _end_screw(self.pulley_seat)

    @cached_property
    def pulley_washer(self) -> Turning:
        disc = Step(belt.hub_diameter(self.pulley_seat.diameter) - 2, max(self.pulley_screw.diameter / 2, 3))
        return Turning([disc], seats.screw_hole(self.pulley_screw).size)

    @property
    def pulley_screw_length(self) -> float:
        return screws.screw_length(
            self.pulley_screw, self.pulley_washer.length + SHORT + self.pulley_screw.diameter / 2
        )

    @property
    def clutch_keyseat(self) -> KeySeat:
        """At the pinion's end of the star, well away from the collar."""
        clutch = self.cage.clutch
        length = fittings.round_key_length(clutch.bore, clutch.pockets.width - past_relief(clutch.bore))
        return KeySeat(clutch.bore, round(self.star_top - clutch.pockets.width + SHORT / 2 + length / 2, 6), length)

    @cached_property
    def intermediate_shaft(self) -> Turning:
        lower, upper, cage = self.bearings.pinion, self.bearings.pulley, self.cage
        shoulder, width = self.washer_z + WASHER_LIP, cage.clutch.pockets.width
        whole = round(self.star_top - shoulder, 6)
        journal = [Step(cage.journal, whole, lining().shaft_roughness, runout=RUNOUT, chamfer=EDGE_BREAK)]
        if cage.clutch.bore > cage.lining.bore:
            journal = [
                Step(
                    cage.journal, round(whole - width, 6), lining().shaft_roughness, runout=RUNOUT, chamfer=EDGE_BREAK
                ),
                Step(Size(cage.clutch.bore, cage.shaft_class), width, runout=RUNOUT, chamfer=0.3),
            ]
        end = round(self.pulley_z + self.pulley.length - SHORT, 6)
        collar_top, spacer_end = self.located_top - upper.width, self.pulley_z - SHORT
        steps = [
            threaded(self.pinion_nut.thread, _thread_length(self.pinion_nut)),
            Step(seats.bearing_seat(lower), round(shoulder - self.lower_face - SHORT, 6), datum="A", fillet=0.2),
            *journal,
            Step(Size(cage.collar, "h11"), _close(collar_top - self.star_top)),
            Step(seats.bearing_seat(upper), _close(spacer_end - collar_top), datum="B"),
            Step(Size(self.pulley_seat.diameter, "k6"), _close(end - spacer_end)),
        ]
        engaged = self.pulley_screw_length - self.pulley_washer.length - SHORT
        features = (self.clutch_keyseat, self.pulley_keyseat, Holes(seats.tapped_hole(self.pulley_screw, engaged)))
        start = self.lower_face + SHORT - _thread_length(self.pinion_nut)
        return Turning(steps, features=features, spans=[Span(shoulder, Size(whole, (0, 0.1)))], start=start)

    @property
    def pulley_keyseat(self) -> KeySeat:
        return self.pulley_seat.keyseat(self.pulley_z + self.pulley.length - SHORT, -1)

    @cached_property
    def loaded_intermediate_shaft(self) -> LoadedShaft:
        demand, belts = self.demand, self.belts
        mesh = self.barrel.gear_z + self.gearing.face / 2
        loads = (
            _tooth_load(mesh, self.cage.torque, 2 * self.gearing.pinion.gear.pitch_radius),
            SideLoad(self.pulley_z + belts.grooves.width / 2, belts.shaft_load, belts.shaft_load),
        )
        supports = self.lower_face + self.bearings.pinion.width / 2, self.located_top - self.bearings.pulley.width / 2

        def torque(z: float) -> Torque:
            return demand.motor / (1 / belts.ratio) if z >= self.clutch_keyseat.bottom else Torque(0.0, 0.0)

        return LoadedShaft(self.intermediate_shaft, supports, loads, torque, demand.motor_speed / belts.ratio)

    @property
    def nut_torques(self) -> tuple[float, float]:
        """N·m for the drive shaft's nut and the pinion's, from the narrowest face that each one clamps."""
        barrel, cage = self.barrel, self.cage
        on_bush = _nut_torque(self.nut, barrel.shaft, barrel.cover_lining.bore, _STEEL_FACE)
        return on_bush, _nut_torque(self.pinion_nut, self.bearings.pinion.bore, cage.lining.bore, _BRONZE_FACE)

    @property
    def ends(self) -> tuple[float, float]:
        """The lowest and the highest point of all."""
        screw = self.pulley_z + self.pulley.length + self.pulley_washer.length + self.pulley_screw.head_height
        return min(self.drive_shaft.bottom, self.intermediate_shaft.bottom), max(self.drive_shaft.top, screw)


def thrust_washer_diameter(lining_outer: float) -> float:
    """Of the pinion's washer, which bears on the pinion outside its lining."""
    return lining_outer + 6
