"""The tapped holes from which the take-down hangs, and by which the drive is lifted."""

import math
from dataclasses import dataclass

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.screws import least_preload
from knitcad.parts.worm_drive.joints import Joint
from knitcad.parts.worm_drive.slewing import Slewing
from knitcad.parts.worm_drive.table import HANGER_HOLES, Table
from knitcad.standards.screws import Screw

_PRYING = 3.0  # a screw's pull over its share of the weight, under a bracket that reaches into the opening. Assumed.


@dataclass(frozen=True)
class Hangers:
    """In the upper face of the piece `on`. No screw may enter further than `depth`."""

    on: str
    screw: Screw
    count: int
    circle: float
    depth: float

    @classmethod
    def in_table(cls, table: Table) -> "Hangers":
        carriers = table.carriers
        return cls("table", carriers.screw, HANGER_HOLES, carriers.circle, carriers.table_thickness)

    @classmethod
    def in_hub(cls, joint: Joint) -> "Hangers":
        return cls("hub", joint.screw, joint.count, joint.circle, joint.engaged + joint.slack)

    @property
    def words(self) -> str:
        return f"{self.count} × M{self.screw.diameter:g} on Ø{self.circle:g}, in the {self.on}, {self.depth:g} deep"

    def check(self, sheet: Worksheet, weight: float) -> None:
        advice = "The take-down would pull its hangers off: enlarge `wheel_bore`, `module` or `teeth`."
        sheet.at_most("hanger_screw_pull", _PRYING * weight / self.count, least_preload(self.screw), "N", advice)


def hub_joint(slewing: Slewing, weight: float) -> Joint:
    """Over the inner clamp's screws, and no more than those."""
    needed = 4 * math.ceil(_PRYING * weight / least_preload(slewing.screw) / 4)
    return Joint(slewing.screw, min(max(needed, 4), slewing.count), slewing.inner_joint.circle, 0).for_eye_bolts
