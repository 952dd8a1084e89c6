"""The summary of a spiral spring."""

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.elements.springs import answer as springs
from knitcad.parts.spiral_spring import keys

GLOSSARY = Glossary(__file__, keys.PARAMS, (springs.SPRINGS,))


def answer(found: Findings, spring: object) -> Answer:
    achieves = springs.start_of_spring(found)
    achieves += found.each("At {stiffness}, the peak winds it {peak_turns}, of {available_turns:bare} that fit.")
    sizes = found.each(
        "strip {thickness:bare} × {width:bare} × {strip_length}", "arbor Ø{inner_diameter}", "drum Ø{outer_diameter}"
    )
    not_checked = [*springs.start_not_checked(found), "the inertia of its drum and arbor", "wear between the coils"]
    return Answer(achieves, sizes, not_checked, found["mass"], rests_on=springs.RESTS_ON)
