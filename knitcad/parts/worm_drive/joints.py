"""A circle of screws, with the holes and the length that follow from what it clamps."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.screws import check_engagement, check_grip, grip, screw_length
from knitcad.elements.seats import screw_hole, tapped_hole
from knitcad.machining import Hole, Holes, bolt_circle
from knitcad.machining.contours import towards
from knitcad.mechanics import Array
from knitcad.mechanics.screws import grip_force
from knitcad.model.placing import UPSIDE_DOWN, place
from knitcad.standards.screws import Head, Screw, Tapped, screws

_WIDEST_PITCH = 120.0  # mm, so that the faces stay closed between two screws
_HEAD_PITCH = 1.5  # head diameters from one screw to the next, at the least
_MOST = 96
_LONGEST = 20  # diameters: socket screws are stocked well beyond their standard's lengths
_ROUND_HEAD = 0.3  # mm of diameter
_CLOSER = 0.4  # of the usual tolerance of position
_EYE_BOLT = 1.75  # diameters: the length of an eye bolt's thread
_DRILL_POINT = 0.3  # diameters


def screw_sizes(head: Head, smallest: float, largest: float) -> list[Screw]:
    """M14 is left out, since few stock it."""
    return [screw for screw in screws(head) if smallest <= screw.diameter <= largest and screw.diameter != 14]


def long(screw: Screw) -> Screw:
    return replace(screw, longest=max(screw.longest, _LONGEST * screw.diameter))


def counterbore_for(screw: Screw) -> float:
    """The head goes as far astray as the shank does in its hole."""
    return float(math.ceil(screw.head_diameter + screw.hole - screw.diameter + _ROUND_HEAD))


def count_for(screw: Screw, circle: float, needed: float) -> int:
    """A multiple of four that is as many as are needed, or else as many as have room."""
    wanted = 4 * math.ceil(max(needed, math.pi * circle / _WIDEST_PITCH) / 4 - 1e-9)
    room = 4 * int(math.pi * circle / (_HEAD_PITCH * screw.head_diameter) / 4)
    return max(min(wanted, room, _MOST), 4)


@dataclass(frozen=True)
class Joint:
    """`first` is the first screw's angle from +Y, in degrees."""

    screw: Screw
    count: int
    circle: float
    clamped: float
    tapped: Tapped = "steel"
    first: float = 0.0
    slack: float = 0.0  # by which what is clamped may be thinner, so that the screws enter further
    floats: bool = False  # what is clamped is centred by a gauge, so the tapped holes are placed more closely

    @classmethod
    def for_torque(
        cls, screw: Screw, circle: float, clamped: float, torque: float, tapped: Tapped = "steel"
    ) -> "Joint":
        return cls(
            screw, count_for(screw, circle, grip_force(torque, circle) / grip(screw, 1)), circle, clamped, tapped
        )

    @cached_property
    def length(self) -> float:
        return screw_length(self.screw, self.clamped, self.tapped)

    @property
    def engaged(self) -> float:
        return round(self.length - self.clamped, 6)

    @property
    def staggered(self) -> "Joint":
        return replace(self, first=self.first + 180 / self.count)

    @property
    def blind_hole(self) -> Hole:
        return tapped_hole(self.screw, self.engaged + self.slack)

    @property
    def drilled(self) -> float:
        """How deep a blind hole reaches, to its point."""
        return (self.blind_hole.drilled_depth or 0.0) + _DRILL_POINT * self.screw.diameter

    @property
    def for_eye_bolts(self) -> "Joint":
        return replace(self, slack=max(math.ceil(_EYE_BOLT * self.screw.diameter) - self.engaged, self.slack))

    def _holes(self, hole: Hole, from_top: bool) -> Holes:
        if self.floats and hole.thread:
            hole = replace(hole, position=round(_CLOSER * hole.position_tolerance, 2))
        return bolt_circle(hole, self.count, self.circle, self.first, from_top)

    def clearance(self, from_top: bool = True, sunk: float = 0.0) -> Holes:
        """`sunk` is the depth of a counterbore for each head."""
        counterbore = (counterbore_for(self.screw), sunk) if sunk else None
        return self._holes(replace(screw_hole(self.screw), counterbore=counterbore), from_top)

    def blind(self, from_top: bool = True) -> Holes:
        return self._holes(self.blind_hole, from_top)

    def through(self, from_top: bool = True) -> Holes:
        return self._holes(tapped_hole(self.screw), from_top)

    def places(self, z: float, from_top: bool = True) -> list[Array]:
        """Of screws whose heads bear at this height."""
        centres = (self.circle / 2 * towards(self.first + 360 * k / self.count) for k in range(self.count))
        upright = [place(centre.real, centre.imag, z) for centre in centres]
        return upright if from_top else [at @ UPSIDE_DOWN for at in upright]

    def holds(self, torque: float) -> bool:
        return grip_force(torque, self.circle) <= grip(self.screw, self.count)

    def check_grip(self, sheet: Worksheet, name: str, torque: float, fix: str) -> bool:
        return check_grip(sheet, name, self.screw, self.count, grip_force(torque, self.circle), fix)

    def check_reach(self, sheet: Worksheet, name: str, fix: str) -> bool:
        """For screws that pass through so much that none may be made long enough."""
        return check_engagement(sheet, name, self.screw, self.engaged, self.tapped, fix)
