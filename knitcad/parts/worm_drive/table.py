"""The table that turns the take-down, and the two carriers on it that drive the cylinder."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.screws import GRIP_SAFETY, grip, least_preload
from knitcad.machining import Face, Step, Turning, clearing
from knitcad.machining.steps import FINE_TURNED
from knitcad.parts.worm_drive.joints import Joint, long, screw_sizes
from knitcad.parts.worm_drive.slewing import Loading, Slewing
from knitcad.standards.screws import Screw

HANGER_HOLES = 4  # between the two carriers, on their circle
_POST = 2.2  # screw diameters, and 2 mm: a wall round the sunk head
_WIDEST_CIRCLE = 4.0  # of the wall round the bearing
_HEAD_ROOM = 0.5
_LEAST_FOOT = 5.0  # mm of a carrier under its screw's head


@dataclass(frozen=True)
class Carriers:
    """Posts that are each held down by one screw, sunk in its top."""

    screw: Screw
    circle: float
    length: float

    @property
    def diameter(self) -> float:
        return _post(self.screw)

    @property
    def table_thickness(self) -> float:
        return float(self.screw.diameter)

    @cached_property
    def joint(self) -> Joint:
        """The longest screw that can be sunk, and that ends flush with the table's underside."""
        longest = self.length + self.table_thickness - self.screw.head_height - _HEAD_ROOM
        length = max((each for each in self.screw.lengths if each <= longest), default=self.screw.shortest)
        return Joint(self.screw, 2, self.circle, length - self.table_thickness)

    @property
    def capacity(self) -> float:
        """The force at a carrier's far end under which its foot neither slips nor lifts at one edge."""
        kern = (self.diameter**2 + self.screw.hole**2) / (8 * self.diameter)
        return min(grip(self.screw, 1), least_preload(self.screw) * kern / (GRIP_SAFETY * self.length))

    @cached_property
    def turning(self) -> Turning:
        sunk = (float(math.ceil(self.screw.head_diameter + 1)), round(self.length - self.joint.clamped, 6))
        bore = [Step(clearing(self.screw.diameter).diameter, self.joint.clamped, chamfer=0), Step(*sunk, fillet=0)]
        return Turning([Step(self.diameter, self.length, FINE_TURNED)], bore, faces=[Face(0, FINE_TURNED)])


def _post(screw: Screw) -> float:
    return float(math.ceil(_POST * screw.diameter + 2))


@dataclass(frozen=True)
class Output:
    """The greatest torque, in N·m, and the bearing that takes a carrier's force as well as the load `peak`."""

    torque: float
    slewing: Slewing
    peak: Loading

    def easy_circle(self, lever: float) -> float:
        """On which a carrier's force, so high above the bearing, does not overload it. It is never absurdly wide."""
        spare, widest = self.slewing.spare_force(self.peak, lever), _WIDEST_CIRCLE * self.slewing.outside
        return min(2e3 * self.torque / spare, widest) if spare > 0 else 0.0


def size_carriers(sheet: Worksheet, output: Output, inside: float, height: float) -> Carriers | None:
    """They stand outside the diameter `inside`, and either may have to pass the whole torque.

    The table's underside lies no more than `height` above the wheel's bearing.
    """
    torque, length, given = output.torque, sheet.settle("carrier_length"), sheet.inputs["carrier_circle"]

    def least_circle(screw: Screw) -> float:
        """Clear of the table's screws, and of each other's holes."""
        return float(math.ceil(max(inside + _post(screw) + 4, 2 * _post(screw))))

    def usual_circle(screw: Screw) -> float:
        return max(least_circle(screw), float(math.ceil(output.easy_circle(height + screw.diameter + length))))

    sizes = [Carriers(long(screw), given or usual_circle(screw), length) for screw in screw_sizes("socket", 6, 36)]
    sizes = [each for each in sizes if _LEAST_FOOT <= each.joint.clamped <= length - each.screw.head_height]
    carriers = next((each for each in sizes if 2e3 * torque / each.circle <= each.capacity), sizes[-1])
    circle = sheet.settle("carrier_circle", max(carriers.circle, float(math.ceil(2e3 * torque / carriers.capacity))))
    force = sheet.computed("carrier_force", 2e3 * torque / circle, "N", "on one that bears alone, at a start")
    advice = "A carrier would slip or rock on the table: enlarge `carrier_circle`, or shorten `carrier_length`."
    sheet.at_most("carrier_force", force, carriers.capacity, "N", advice)
    advice = "The carriers would stand on the table's screws: enlarge `carrier_circle`."
    has_room = sheet.at_least("carrier_circle", circle, least_circle(carriers.screw), "mm", advice)
    return Carriers(carriers.screw, circle, length) if has_room else None


@dataclass(frozen=True)
class Table:
    """It stands on z = 0, on its `boss` of that diameter and height if it has one."""

    carriers: Carriers
    joint: Joint
    bore: float
    boss: tuple[float, float] | None = None
    has_hangers: bool = True

    @property
    def diameter(self) -> float:
        return self.carriers.circle + self.carriers.diameter + 2

    @cached_property
    def turning(self) -> Turning:
        carriers = self.carriers
        steps = [*([Step(*self.boss, fillet=0)] if self.boss else []), Step(self.diameter, carriers.table_thickness)]
        count = carriers.joint.count + (HANGER_HOLES if self.has_hangers else 0)
        for_carriers = replace(carriers.joint, count=count).through()
        top = sum(step.length for step in steps if isinstance(step.length, float))
        faces = [Face(0, FINE_TURNED), Face(top, FINE_TURNED)]
        return Turning(steps, [Step(self.bore, chamfer=0)], [self.joint.clearance(), for_carriers], faces=faces)
