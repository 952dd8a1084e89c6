"""The summary of a spur gear."""

import math

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.elements.answer import ELEMENTS
from knitcad.parts.spur_gear import keys
from knitcad.standards import material

GLOSSARY = Glossary(__file__, keys.PARAMS, (ELEMENTS,))
_RESTS_ON = "allowable_contact_stress allowable_bending_stress load_factor"


def _mass(found: Findings) -> float:
    """The teeth are taken to fill half of their depth."""
    diameter, bore = (found["tip_diameter"] + found["root_diameter"]) / 2, found["bore"] or 0.0
    return material("steel").mass(math.pi / 4 * (diameter**2 - bore**2) * found["face_width"])


def answer(found: Findings, gear: object) -> Answer:
    achieves = found.first(
        found.carries + " {torque} against a mate of {mate_teeth} teeth, at {centre_distance} between the axes.",
        "Meets a mate of {mate_teeth} teeth, at {centre_distance} between the axes.",
        found.carries + " {torque}.",
    )
    sizes = found.each("{teeth} teeth of module {module:bare}", "Ø{tip_diameter:bare} × {face_width}")
    if found["bore"]:
        sizes += found.each("bore Ø{bore}")
    not_checked = [
        *found.unless("torque", "the teeth's strength, as no torque is given"),
        "the mate's strength",
        "wear",
    ]
    return Answer(achieves, sizes, not_checked, _mass(found) if gear else None, "estimated", _RESTS_ON)
