"""The summary of a spring coupling."""

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.elements.answer import ELEMENTS
from knitcad.elements.springs import answer as springs
from knitcad.parts.pulley import answer as pulley
from knitcad.parts.spring_coupling import keys
from knitcad.parts.torsion_spring import answer as spring

GLOSSARY = Glossary(
    __file__, keys.PARAMS, (springs.SPRINGS, ELEMENTS), {"spring_": spring.GLOSSARY, "pulley_": pulley.GLOSSARY}
)
_RESTS_ON = springs.RESTS_ON + " shaft_diameter max_shaft_load rotation"


def answer(found: Findings, coupling: object) -> Answer:
    sizes = found.each(
        "Ø{overall_diameter:bare} × {overall_length}",
        "wire Ø{spring_wire_diameter}",
        "pulley Ø{pulley_diameter:bare} for {pulley_grooves} × {pulley_section}",
    )
    not_checked = [*springs.start_not_checked(found), "wear", "guards"]
    return Answer(springs.start_of_mechanism(found), sizes, not_checked, found["total_mass"], rests_on=_RESTS_ON)
