"""What turns with the wheel: its steel centre, the clutch if there is one, and the table. The mid-plane is z = 0."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.machining import Face, Recess, Span, Step, Turning
from knitcad.machining.blank import Feature
from knitcad.machining.steps import FINE_TURNED
from knitcad.mechanics.wheel import Wheel
from knitcad.model.sizes import Size
from knitcad.parts.worm_drive.freewheel import Freewheel, size_freewheel
from knitcad.parts.worm_drive.hangers import Hangers
from knitcad.parts.worm_drive.joints import Joint, screw_sizes
from knitcad.parts.worm_drive.rim import Rim
from knitcad.parts.worm_drive.slewing import SEAT_LIMITS, Loading, Slewing
from knitcad.parts.worm_drive.table import Output, Table, size_carriers
from knitcad.standards import Material, material
from knitcad.standards.limits import grade_width
from knitcad.standards.screws import Screw

STEEL_EXPANSION = 11.5e-6
_SCREW_WALL = 2.4  # diameters, of a wall that is tapped from its end
_BETWEEN_CLAMPS = 3.0  # mm
_SPIGOT_WALL = 1 / 70  # of its diameter, and 6 mm at least, where the centre is hollowed out
_WORTH_HOLLOWING = 15.0  # mm of radius


@dataclass(frozen=True)
class Levels:
    """The centre begins at `bottom`, and what overhangs the housing must lie above `clear`."""

    bottom: float
    clear: float


def shrink_spigot(rim: Rim, interference: float) -> Size:
    lower = round(rim.bore.deviations[1] + float(round_up(interference, 0.001)), 3)
    return Size(rim.bore.nominal, (lower, round(lower + grade_width(rim.bore.nominal, 6), 3)))


@dataclass(frozen=True)
class Rotor:
    rim: Rim
    slewing: Slewing
    centre: Turning
    table: Table
    table_bottom: float
    freewheel: Freewheel | None

    @property
    def bearing_bottom(self) -> float:
        return self.centre.bottom - self.slewing.proud

    @property
    def opening(self) -> float:
        bore = self.freewheel.hub.inside[0].step.size.nominal if self.freewheel else self.slewing.opening
        return min(self.slewing.clear(bore), self.table.bore)

    @property
    def neck(self) -> Size:
        """What passes through the lid."""
        return (self.freewheel.ring if self.freewheel else self.centre).steps[-1].size

    @property
    def hangers(self) -> Hangers:
        in_hub = self.freewheel.hangers if self.freewheel else None
        return Hangers.in_hub(in_hub) if in_hub else Hangers.in_table(self.table)

    def from_one_carrier(self, torque: float) -> Loading:
        """On the wheel's bearing, if the far end of one carrier passes the whole torque."""
        carriers = self.table.carriers
        force, tip = 2e3 * torque / carriers.circle, self.table_bottom + self.table.turning.length + carriers.length
        return Loading(force, 0.0, force * (tip - self.bearing_bottom - self.slewing.bearing.width / 2) / 1e3)

    @cached_property
    def _turned(self) -> list[Turning]:
        """The steel rings that turn, without their holes."""
        rings = [self.centre, self.table.turning, self.slewing.outer_clamp]
        if freewheel := self.freewheel:
            clutch = freewheel.clutch
            rings += [freewheel.hub, freewheel.ring, clutch.star, clutch.cover, clutch.cover]
            rings += [self.slewing.outer_clamp, self.slewing.inner_clamp]
        return [replace(ring, features=()) for ring in rings]

    def mass_and_inertia(self, wheel: Wheel, metal: Material) -> tuple[float, float]:
        """In kg and kg·m². The rim counts as a ring up to its pitch circle, and the first bearing by half."""
        steel, bearing, carriers = material("steel"), self.slewing.bearing, self.table.carriers
        rim = Turning([Step(2 * wheel.pitch_radius, wheel.width)], self.rim.bore.nominal)
        bearings, posts = bearing.mass * (1.5 if self.freewheel else 0.5), 2 * carriers.turning.mass(steel)
        mass = rim.mass(metal) + bearings + posts + sum(ring.mass(steel) for ring in self._turned)
        lumps = bearings * (bearing.mean_diameter / 2e3) ** 2 + posts * (carriers.circle / 2e3) ** 2
        return mass, rim.inertia(metal) + lumps + sum(ring.inertia(steel) for ring in self._turned)


def _centre(
    rim: Rim, slewing: Slewing, spigot: Size, bottom: float, neck: Step, bore: list[Step], holes: list[Feature]
) -> Turning:
    """`bore` and `holes` are those above the first bearing's seat."""
    under_flange, diameter = rim.width / 2, rim.bore.nominal
    steps = [Step(spigot, under_flange - bottom, fillet=0), Step(rim.flange, rim.flange_thickness), neck]
    seat = Step(slewing.bore, slewing.seat_length, datum="A", fillet=0)
    hollow = math.floor(diameter - 2 * max(_SPIGOT_WALL * diameter, 6))
    is_hollowed = hollow - slewing.outside >= 2 * _WORTH_HOLLOWING
    recesses = [Recess(hollow, slewing.outside, under_flange - bottom - 1, False, fillet=0)] if is_hollowed else []
    features = [rim.joint.through(from_top=False), slewing.outer_joint.blind(from_top=False), *holes]
    to_flange = Span(bottom, Size(round(under_flange - bottom, 6), SEAT_LIMITS))
    faces = [Face(under_flange, FINE_TURNED)]
    return Turning(steps, [seat, *bore], features, recesses, [to_flange], faces, bottom)


def _direct(sheet: Worksheet, rim: Rim, output: Output, spigot: Size, levels: Levels) -> Rotor | None:
    """The table is screwed to the centre's neck."""
    slewing, torque = output.slewing, output.torque
    bore = slewing.bearing.housing_abutment

    def neck_for(screw: Screw) -> float:
        return float(max(math.ceil(bore + 2 * _SCREW_WALL * screw.diameter), slewing.outside))

    sizes = screw_sizes("socket", slewing.screw.diameter, 24)
    fitting = [screw for screw in sizes if neck_for(screw) <= rim.bore.nominal] or sizes[:1]
    joints = [Joint.for_torque(screw, round((neck_for(screw) + bore) / 2), 0, torque) for screw in fitting]
    joint = next((joint for joint in joints if joint.holds(torque)), joints[-1])
    height = max(levels.clear - levels.bottom, slewing.bearing.width + joint.drilled + 3)
    carriers = size_carriers(sheet, output, neck_for(joint.screw), height)
    if not carriers:
        return None
    joint = replace(joint, clamped=carriers.table_thickness)
    joint.check_grip(sheet, "table_screw", torque, "enlarge `wheel_bore`, `module` or `teeth`")
    flange_top = rim.flange_top
    over_bearing = levels.bottom + slewing.bearing.width + max(joint.drilled, slewing.clamp_thickness) + 3
    top = float(math.ceil(max(levels.clear, over_bearing, flange_top + 2)))
    neck = Step(neck_for(joint.screw), top - flange_top, fillet=0)
    centre = _centre(rim, slewing, spigot, levels.bottom, neck, [Step(bore, chamfer=0)], [joint.blind()])
    centre = replace(centre, faces=[*centre.faces, Face(top, FINE_TURNED)])
    return Rotor(rim, slewing, centre, Table(carriers, joint, slewing.opening), top, None)


def _clutched(
    sheet: Worksheet, rim: Rim, output: Output, spigot: Size, levels: Levels, speed: float | None
) -> Rotor | None:
    """A second bearing in the centre carries the hub, and on it the star and the table."""
    slewing = output.slewing
    flange_top, seated = rim.flange_top, slewing.seat_length.nominal
    least_apart = 2 * slewing.clamp_thickness + _BETWEEN_CLAMPS
    apart = float(math.ceil(max(least_apart, flange_top + 2 - levels.bottom - 2 * seated)))
    upper_bearing = levels.bottom + seated + apart
    freewheel = size_freewheel(sheet, rim, output, levels.bottom, upper_bearing, levels.clear, speed)
    if not freewheel:
        return None
    neck = Step(slewing.outside, round(upper_bearing + seated - flange_top, 6), fillet=0)
    bore = [Step(slewing.bearing.housing_abutment, apart, chamfer=0), Step(slewing.bore, slewing.seat_length, fillet=0)]
    holes: list[Feature] = [slewing.outer_joint.blind(), freewheel.ring_joint.through()]
    centre = _centre(rim, slewing, spigot, levels.bottom, neck, bore, holes)
    centre = replace(centre, faces=[*centre.faces, Face(flange_top, FINE_TURNED)])
    return Rotor(rim, slewing, centre, freewheel.table, freewheel.table_bottom, freewheel)


def size_rotor(
    sheet: Worksheet, rim: Rim, output: Output, spigot: Size, levels: Levels, speed: float | None
) -> Rotor | None:
    if sheet.inputs["clutch"]:
        return _clutched(sheet, rim, output, spigot, levels, speed)
    return _direct(sheet, rim, output, spigot, levels)
