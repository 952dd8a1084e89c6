"""The summary of a spiral drive."""

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.elements.answer import ELEMENTS
from knitcad.elements.springs import answer as springs
from knitcad.parts.roller_clutch import answer as clutch
from knitcad.parts.spiral_drive import keys
from knitcad.parts.spiral_spring import answer as spring

GLOSSARY = Glossary(
    __file__, keys.PARAMS, (springs.SPRINGS, ELEMENTS), {"spring_": spring.GLOSSARY, "clutch_": clutch.GLOSSARY}
)
_RESTS_ON = springs.RESTS_ON + " belt_ratio gear_ratio allowable_contact_stress allowable_bending_stress rotation"


def answer(found: Findings, drive: object) -> Answer:
    sizes = found.each(
        "{overall_length} long", "shafts {centre_distance} apart", "strip {spring_thickness:bare} × {spring_width}"
    )
    not_checked = [*springs.start_not_checked(found), "teeth, keys and shafts in a jam", "wear", "guards"]
    return Answer(springs.start_of_mechanism(found), sizes, not_checked, found["total_mass"], rests_on=_RESTS_ON)
