"""The summary of a pulley."""

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.elements.answer import ELEMENTS
from knitcad.parts.pulley import keys

GLOSSARY = Glossary(__file__, keys.PARAMS, (ELEMENTS,))


def answer(found: Findings, pulley: object) -> Answer:
    belts = "1 {section} belt" if found["grooves"] == 1 else "{grooves} {section} belts"
    achieves = [
        *found.first(found.carries + " {power} at {speed} on " + belts + ".", "Takes " + belts + "."),
        *found.each("The belts load the shaft with {belt_load}."),
    ]
    sizes = found.each("Ø{outer_diameter:bare} × {hub_length}", "datum Ø{diameter}", "bore Ø{bore}")
    not_checked = [*found.unless("torque", "the belts and the key, as no power is given"), "the shaft and its bearings"]
    return Answer(achieves, sizes, not_checked, found["mass"])
