"""The summary of a roller clutch."""

import math

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.elements.answer import ELEMENTS
from knitcad.parts.roller_clutch import keys
from knitcad.parts.roller_clutch.clutch import Clutch
from knitcad.standards import material

GLOSSARY = Glossary(__file__, keys.PARAMS, (ELEMENTS,))


def _mass(clutch: Clutch) -> float:
    """A pocket is taken to leave twice its roller's volume empty."""
    pockets, steel = clutch.pockets, material("steel")
    section = math.pi / 4 * (clutch.outer**2 - clutch.bore**2 - 2 * pockets.count * pockets.roller**2)
    return steel.mass(section * pockets.length) + 2 * clutch.cover.mass(steel)


def answer(found: Findings, clutch: Clutch | None) -> Answer:
    achieves = found.first(
        found.carries + " {torque} when the ring drives {rotation}; it runs free the other way.",
        found.carries + " {torque}.",
    )
    sizes = found.each(
        "Ø{outer_diameter}", "bore Ø{bore}", "{rollers} rollers of Ø{roller_diameter:bare} × {roller_length}"
    )
    not_checked = ["wear and the number of engagements", "the bearings that centre the ring"]
    if clutch and not clutch.ring_bolts:
        not_checked.insert(0, "the grip of the pressed ring")
    mass = _mass(clutch) if clutch else None
    return Answer(achieves, sizes, not_checked, mass, "estimated", "friction allowable_pressure")
