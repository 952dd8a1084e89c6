"""The summary of a torsion spring."""

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.elements.springs import answer as springs
from knitcad.parts.torsion_spring import keys

GLOSSARY = Glossary(__file__, keys.PARAMS, (springs.SPRINGS,))


def answer(found: Findings, spring: object) -> Answer:
    achieves = springs.start_of_spring(found) + found.each("At {stiffness}, the peak winds it {peak_angle}.")
    sizes = found.each("Ø{outer_diameter:bare} × {body_length}", "{coils} coils of Ø{wire_diameter} wire")
    not_checked = [*springs.start_not_checked(found), "the hubs that hold its legs", "wear"]
    return Answer(achieves, sizes, not_checked, found["mass"], rests_on=springs.RESTS_ON)
