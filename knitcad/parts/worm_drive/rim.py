"""The wheel as a thin rim: its bore, and the screws that hold it under the flange of its centre."""

import math
from dataclasses import dataclass

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.bolt_circles import BoltCircle
from knitcad.machining import Face, Step, bolt_circle, clearing
from knitcad.machining.steps import FINE_TURNED
from knitcad.machining.worms import Gearing, WheelBlank
from knitcad.mechanics.wheel import Wheel
from knitcad.model.sizes import Size
from knitcad.parts.worm_drive.joints import Joint, screw_sizes
from knitcad.standards.screws import Screw, Washer, washer_for

_UNDER_TEETH = 1.0  # modules of metal between the roots and the holes
_HOLE_TO_BORE = 2.5  # holes, from the bolt circle's diameter to the bore
_LEAST_HOLE_TO_BORE = 2.0
_BESIDE_RING_HOLE = 3.5  # mm, so that the clutch's ring is not hardened right through there
_SCREW_SHARE = 1 / 120  # of the wheel's diameter: smaller screws are a nuisance
_RING_SCREW_SHARE = 1 / 50  # likewise, from M5 to M8: thinner screws are not made as long as a clutch's ring is tall
_FINE_BELOW = 120.0  # mm: a smaller bore needs closer limits, or shrinking it on would overstrain it
_LEAST_BORE = 3.0


@dataclass(frozen=True)
class Rim:
    """`flange` is the outside of the centre's flange."""

    bore: Size
    bolts: BoltCircle
    flange: float
    width: float

    @property
    def washer(self) -> Washer:
        return washer_for(self.bolts.screw.diameter)

    @property
    def joint(self) -> Joint:
        return Joint(self.bolts.screw, self.bolts.count, self.bolts.circle, self.width + self.washer.thickness)

    @property
    def flange_thickness(self) -> float:
        """The screws end inside it."""
        return float(math.ceil(max(self.joint.engaged, self.bolts.screw.diameter) + 2))

    @property
    def flange_top(self) -> float:
        return self.width / 2 + self.flange_thickness

    def blank(self, wheel: Wheel, seat: Size | None = None) -> WheelBlank:
        bolts, half = self.bolts, self.width / 2
        outside = Step(round(2 * float(wheel.tip(half)), 1), self.width)
        holes = bolt_circle(clearing(bolts.screw.diameter), bolts.count, bolts.circle)
        seated = Face(half, FINE_TURNED)
        return WheelBlank([outside], self.bore, [holes], faces=[seated], start=-half, gearing=Gearing(wheel), seat=seat)


def _outside_hole(sheet: Worksheet, wheel: Wheel, screw: Screw) -> float:
    """From a hole's centre to the roots: metal under the teeth, and room for a washer."""
    metal = max(_UNDER_TEETH * wheel.thread.module, _BESIDE_RING_HOLE if sheet.inputs["clutch"] else 0)
    return max(metal + screw.hole / 2, washer_for(screw.diameter).outer / 2) + 0.5


def _with_screw(sheet: Worksheet, wheel: Wheel, screw: Screw, torque: float) -> Rim:
    # A shift outwards is not counted on, so that the same bore suits the wheel without it.
    root = 2 * (float(wheel.root(0.0)) - max(wheel.shift, 0) * wheel.thread.module)
    outside = _outside_hole(sheet, wheel, screw)
    circle = max(math.floor(root - 2 * outside + 1e-9), 1)
    bore = sheet.inputs["wheel_bore"] or max(math.floor(circle - _HOLE_TO_BORE * screw.hole), _LEAST_BORE)
    circle = min(circle, math.ceil(bore + _HOLE_TO_BORE * screw.hole))
    count = sheet.inputs["bolts"] or Joint.for_torque(screw, circle, wheel.width, torque).count
    size = Size(float(bore), "H6" if bore < _FINE_BELOW else "H7")
    return Rim(size, BoltCircle(screw, count, float(circle)), float(math.floor(circle + 2 * outside - 1)), wheel.width)


def _band(rim: Rim) -> float:
    return rim.bolts.circle - rim.bore.nominal


def _spacing(rim: Rim) -> float:
    return rim.bolts.circle * math.sin(math.pi / rim.bolts.count)


def size_rim(sheet: Worksheet, wheel: Wheel, torque: float) -> Rim | None:
    """With the smallest screws that hold, or else the usual ones. None if the holes would break out or meet."""
    diameter = 2 * wheel.pitch_radius
    for_ring = min(max(_RING_SCREW_SHARE * diameter, 5), 8) if sheet.inputs["clutch"] else 0
    smallest = max(_SCREW_SHARE * diameter, wheel.width / 8, for_ring)
    rims = [_with_screw(sheet, wheel, screw, torque) for screw in screw_sizes("hexagon", 3, 36)]
    roomy = [rim for rim in rims if _band(rim) >= _LEAST_HOLE_TO_BORE * rim.bolts.screw.hole] or rims[:1]
    usual = [rim for rim in roomy if rim.bolts.screw.diameter >= smallest] or roomy[-1:]
    rim = next((rim for rim in usual if rim.bolts.holds(torque) and _spacing(rim) >= rim.washer.outer + 1), usual[0])
    bolts, screw = rim.bolts, rim.bolts.screw
    sheet.settle("wheel_bore", rim.bore.nominal)
    sheet.settle("bolts", bolts.count)
    bolts.check(sheet, "bolt", torque, "add `bolts`, or reduce `wheel_bore`")
    advice = "The rim has no room for its bolts: reduce `wheel_bore`."
    sheet.at_least("wheel_rim", _band(rim) / 2, _LEAST_HOLE_TO_BORE * screw.hole / 2, "mm", advice)
    advice = "The heads collide: use fewer `bolts`."
    spaced = sheet.at_least("bolt_spacing", _spacing(rim), rim.washer.outer + 1, "mm", advice)
    return rim if spaced and _band(rim) > screw.hole + 4 else None
