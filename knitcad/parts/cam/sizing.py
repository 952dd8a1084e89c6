"""Sizing and checks of a cam."""

from dataclasses import dataclass
from functools import partial

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.cams.motion import settle_butt
from knitcad.mechanics.butts import Butt
from knitcad.parts.cam.animation import animation
from knitcad.parts.cam.copied import Copied, copy_flank
from knitcad.parts.cam.designed import Designed, design_flank
from knitcad.parts.cam.mounting import mount
from knitcad.parts.cam.plate import Mounting, Room


@dataclass(frozen=True)
class Cam:
    flank: Designed | Copied
    butt: Butt
    mounting: Mounting
    tolerance: float  # of the flank's profile
    radius: float | None  # of the cylinder, if it is known
    rotation: str  # of the cylinder, seen from above
    is_back_assumed: bool  # of a copy, whose old seat has a ledge already

    @property
    def is_mirrored(self) -> bool:
        """A curved cam's x runs counterclockwise, so the butts of a clockwise cylinder travel along −x."""
        return self.mounting.curving is not None and self.rotation == "clockwise"

    @property
    def is_turned_over(self) -> bool:
        """A flat cam on face A is drawn as the needles see it, so +x is clockwise."""
        return self.mounting.curving is None and self.rotation == "counterclockwise"


def size(sheet: Worksheet) -> Cam | None:
    butt = settle_butt(sheet)
    diameter, speed = sheet.from_drive("cylinder_diameter"), sheet.from_drive("cylinder_speed")
    flank: Designed | Copied
    if "points" in sheet.inputs:
        flank, exists = copy_flank(sheet, butt, speed), True
    else:
        flank, exists = design_flank(sheet, butt, speed)
    has_replacement = isinstance(flank, Copied) and flank.replacement is not None
    room = Room(flank.edge(butt), flank.side, flank.stroke, isinstance(flank, Designed), has_replacement)
    mounting = mount(sheet, room, diameter)
    is_back_assumed = isinstance(flank, Copied) and not sheet.inputs.is_known("back")
    if is_back_assumed:
        sheet.settle("back", mounting and mounting.back, "assumed", "the points say nothing of it")
        sheet.note("The back edge is assumed, and it sets the cam's height on its ledge. Measure it, and give back.")
    tolerance = sheet.settle("profile_tolerance")
    plain_hand = "counterclockwise" if sheet.inputs["wrap"] else "clockwise"
    rotation = sheet.settle("rotation", plain_hand, "assumed")
    if not (exists and mounting):
        return None
    cam = Cam(flank, butt, mounting, tolerance, diameter and diameter / 2, rotation, is_back_assumed)
    sheet.animations.append(partial(animation, cam))
    return cam
