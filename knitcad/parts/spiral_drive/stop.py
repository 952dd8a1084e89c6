"""The stop that holds the preload, which also winds it in and sets it.

An arm on the drive shaft carries two opposite jack screws. Each pushes on a hardened peg, which may be screwed into any
hole of a ring in the gear. One screw holds the spring while the other's peg is moved on a hole, so the spring is wound
hand over hand, and is never held by anything that can slip.

The arm's two fingers are slender on purpose. They bend to take up the gear's return, which on a rigid stop would be a
blow of several times the preload.
"""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements import screws, seats
from knitcad.elements.shafts import START_SAFETY
from knitcad.machining import Corners, Step, Turning, tapped
from knitcad.machining.edge_holes import EdgeHoles, Mouth
from knitcad.mechanics import fatigue
from knitcad.mechanics.clutch import contact_pressure
from knitcad.model.sizes import Size
from knitcad.parts.spiral_drive.demand import Demand
from knitcad.profiles.profile import rounded
from knitcad.standards.screws import Nut, Screw, SetScrew, nut_within, screw_within, set_screws
from knitcad.standards.shaft_steels import bar_strength
from knitcad.standards.threads import metric

# Proportions, in diameters of the screws.
_PEG = 1.8  # its diameter: a ring wide enough for a screw's head to bear on
_HOLE_PITCH = 1.7
_ARM_THICKNESS, _BEYOND_SCREW = 1.6, 0.9
_DEEPEST_FINGER = 3.0
_CLEAR = 2.0  # mm between a peg and a finger, when its screw is drawn right back
USUAL_TRAVEL = math.radians(110)  # about the least that any stop leaves free
_MOST_HOLES = 48
_MODULUS = 210_000.0
_UNEVEN = 1.1  # the busier screw's share of the torque, over a half: the fingers give, and so share it. Assumed.
_ROOT_NOTCH = 1.2  # of a fillet whose radius is half the finger's depth
_ROUND_OF_SQUARE = 0.808  # the round bar that is as large as a square one for fatigue, in its side
_TIP_PRESSURE = 1500.0  # MPa, by Hertz, on a screw of 45 HRC; assumed
_STRONGER = "enlarge `stop_screw`, or lower `preload`"


@dataclass(frozen=True)
class Stop:
    """Described for a gear that winds counterclockwise. The screws lie along X, and push pegs at y = ±`radius`."""

    jack: SetScrew
    radius: float
    hub: float  # the width of the arm's middle
    finger: float  # its depth along the screw

    @property
    def size(self) -> float:
        return self.jack.diameter

    @property
    def peg_screw(self) -> Screw:
        return screw_within(self.size, "socket")

    @property
    def nut(self) -> Nut:
        return nut_within(self.size)

    @property
    def peg_diameter(self) -> float:
        return peg_diameter(self.size)

    @property
    def holes(self) -> int:
        return 2 * math.floor(math.pi * self.radius / (_HOLE_PITCH * self.size))

    @property
    def stroke(self) -> float:
        """Of a jack screw: from one hole to the next."""
        return 2 * self.radius * math.sin(math.pi / self.holes)

    @property
    def thickness(self) -> float:
        return float(math.ceil(_ARM_THICKNESS * self.size))

    @property
    def front(self) -> float:
        """From the Y axis to the face of a finger that looks at the peg."""
        return float(math.ceil(max((self.peg_diameter + self.stroke) / 2 + _CLEAR, self.hub / 2 - self.finger)))

    @property
    def back(self) -> float:
        return self.front + self.finger

    @property
    def jack_needs(self) -> float:
        """Run right out, it still fills its nut."""
        return self.back + (self.stroke - self.peg_diameter) / 2 + self.nut.height

    @cached_property
    def jack_length(self) -> float:
        needed = self.jack_needs
        return next((length for length in self.jack.lengths if length >= needed), self.jack.longest)

    @property
    def _tail(self) -> complex:
        """The far corner of a screw that is drawn right back."""
        return complex(self.radius + self.size / 2, (self.peg_diameter + self.stroke) / 2 + self.jack_length)

    @property
    def free_travel(self) -> float:
        """Radians that a peg may go on from its own screw, before it meets the back of the other."""
        return math.pi - cmath.phase(self._tail) - math.pi / self.holes - self.peg_diameter / 2 / self.radius

    @property
    def reach(self) -> float:
        """The radius that it sweeps, with a screw drawn right back."""
        return max(abs(self._tail), abs(complex(self.radius + self.size, self.back + self.nut.height)))

    def fits(self, room: float, travel: float) -> bool:
        """Whether its screws are made, it sweeps no more than `room`, and it leaves the gear free to `travel`."""
        return self.jack_needs <= self.jack_length + 1e-6 and self.reach <= room and travel <= self.free_travel + 1e-6

    @property
    def lever(self) -> float:
        return self.radius - self.hub / 2

    @property
    def _fillet(self) -> float:
        return float(min(max(math.ceil(self.finger / 2), 3), self.size + _CLEAR))

    def outline(self, clockwise: bool) -> Corners:
        """Each finger leaves the hub at a tangent."""
        tip, half = self.radius + math.ceil(_BEYOND_SCREW * self.size), self.hub / 2
        side = [
            complex(tip, -self.back),
            complex(tip, -self.front),
            complex(half, -self.front),
            complex(half, self.back),
        ]
        loop = rounded([*side, *(-corner for corner in side)], [0, 0, self._fillet, half] * 2)
        return Corners((loop.mirrored() if clockwise else loop).moved(1j))

    def mouths(self, clockwise: bool) -> list[Mouth]:
        """Where the jack screws enter the fingers."""
        outwards = -1 if clockwise else 1
        at = 1j * self.radius + self.back * outwards
        return [Mouth(at, outwards), Mouth(-at, -outwards)]

    def jack_holes(self, clockwise: bool, z: float) -> EdgeHoles:
        return EdgeHoles(tapped(metric(self.size)), self.mouths(clockwise), [z], self.finger + _CLEAR / 4)

    def peg_screw_length(self, drop: float) -> float:
        """`drop` is from the gear's face to the arm's. The peg stands past the whole of the jack screw's point."""
        return screws.screw_length(self.peg_screw, drop + (self.thickness + self.jack.flat_point) / 2 + 1)

    def peg_length(self, drop: float) -> float:
        return self.peg_screw_length(drop) - self.size

    def peg(self, drop: float) -> Turning:
        step = Step(Size(self.peg_diameter, "h11"), self.peg_length(drop), finish=0.8, chamfer=0.3)
        return Turning([step], seats.screw_hole(self.peg_screw).size)

    def peg_centre(self, gear_turn: float) -> complex:
        """In the hole that is nearest to +Y, when the gear is turned by so many radians."""
        return 1j * cmath.rect(self.radius, math.remainder(gear_turn, math.tau / self.holes))

    @property
    def stiffness(self) -> float:
        """N·m/rad, of two cantilevers. The hub, the screws and the pegs give too, so the true blow is softer."""
        return 2 * self.radius**2 * _MODULUS * self.thickness * self.finger**3 / (4 * self.lever**3) / 1e3

    def torque(self, demand: Demand) -> float:
        """The preload, and on top of it the hardest return taken up elastically."""
        return demand.preload + math.sqrt(2 * self.stiffness * demand.impact_energy)

    def force(self, demand: Demand) -> float:
        """On the busier peg."""
        return 1e3 * _UNEVEN * self.torque(demand) / (2 * self.radius)

    def winding_force(self, demand: Demand) -> float:
        """While the spring is wound in, one screw bears the whole preload."""
        return 1e3 * demand.preload / self.radius

    def greatest_force(self, demand: Demand) -> float:
        return max(self.force(demand), self.winding_force(demand))

    def safety(self, demand: Demand) -> float:
        """Of a finger's root: against a blow at every start, and against yielding under its greatest force."""
        steel, per_newton = (
            bar_strength("gear_steel", 2 * self.thickness),
            6 * self.lever / (self.thickness * self.finger**2),
        )
        endurance = fatigue.endurance_limit(steel.tensile, _ROUND_OF_SQUARE * math.sqrt(self.thickness * self.finger))
        half = _ROOT_NOTCH * per_newton * self.force(demand) / 2
        lasting = fatigue.goodman_safety(
            half, half, fatigue.fatigue_strength(steel.tensile, endurance, demand.starts), steel.tensile
        )
        return min(lasting, steel.yielding / (_ROOT_NOTCH * per_newton * self.greatest_force(demand)))


def peg_diameter(size: float) -> float:
    return float(round(_PEG * size))


def jack_sizes(radius: float, given: int | None) -> list[SetScrew]:
    """From the smallest that does not need a needless number of holes."""
    if given:
        return [max((jack for jack in set_screws() if jack.diameter <= given), key=lambda jack: jack.diameter)]
    least = max(math.tau * radius / (_HOLE_PITCH * _MOST_HOLES), 4)
    return [jack for jack in set_screws() if jack.diameter >= least] or [set_screws()[-1]]


def slenderest(jack: SetScrew, radius: float, hub: float) -> Stop:
    """No finger is thinner than its screw, whose thread it must hold. Where this does not fit, none does."""
    return Stop(jack, radius, hub, float(jack.diameter))


def softest(stop: Stop, demand: Demand) -> Stop:
    """With its fingers deepened until they last.

    Under the preload alone, their safety grows at most as the square of their depth. That tells where to begin.
    """
    deepest = _DEEPEST_FINGER * stop.size
    least = stop.finger * math.sqrt(START_SAFETY / stop.safety(replace(demand, impact_energy=0.0)))
    stop = replace(stop, finger=min(max(stop.finger, float(math.floor(least))), deepest))
    while stop.finger < deepest and stop.safety(demand) < START_SAFETY:
        stop = replace(stop, finger=stop.finger + 1)
    return stop


def check_pegs(sheet: Worksheet, stop: Stop, force: float, drop: float) -> None:
    """None of these depends on the fingers or on the radius, but through `force`."""
    screws.check_grip(sheet, "stop_peg", stop.peg_screw, 1, force, _STRONGER)
    kern = (stop.peg_diameter**2 + stop.peg_screw.hole**2) / (8 * stop.peg_diameter)
    tipping, seated = force * (drop + stop.thickness / 2) / 1e3, screws.least_preload(stop.peg_screw) * kern / 1e3
    sheet.at_most("stop_peg_tilt", tipping, seated, "N·m", f"A peg would rock on the gear: {_STRONGER}.")
    pressure = contact_pressure(force, _MODULUS, stop.jack.flat_point, stop.peg_diameter)
    sheet.at_most("stop_pressure", pressure, _TIP_PRESSURE, "MPa", f"The pegs would dent the screws: {_STRONGER}.")


def check_stop(sheet: Worksheet, stop: Stop, demand: Demand, drop: float) -> None:
    sheet.settle("stop_screw", round(stop.size))
    sheet.computed("stop_radius", stop.radius, "mm", f"of the {stop.holes} holes for the pegs", "chosen")
    sheet.at_least(
        "stop_screw_length", stop.jack_length, stop.jack_needs, "mm", "None is made so long: enlarge `stop_screw`."
    )
    sheet.computed("stop_stiffness", stop.stiffness, "N·m/rad", "of the arm's two fingers")
    sheet.computed("stop_torque", stop.torque(demand), "N·m", "preload + √(2·stiffness·impact energy)")
    sheet.computed("stop_force", stop.force(demand), "N", "on the busier of the two pegs")
    advice = "A peg would strike the other finger at a start: raise `preload`, or make it 0 for no stop."
    sheet.at_most("stop_travel", math.degrees(demand.travel), math.degrees(stop.free_travel), "deg", advice)
    sheet.at_least("stop_arm_fatigue", stop.safety(demand), START_SAFETY, "", f"The arm would crack: {_STRONGER}.")
    check_pegs(sheet, stop, stop.greatest_force(demand), drop)
