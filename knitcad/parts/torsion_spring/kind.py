"""A helical torsion spring that softens the start."""

from knitcad.calculation.kind import Kind
from knitcad.model.assembly import Model
from knitcad.parts.torsion_spring import answer, keys, sizing


def _model(sized: sizing.TorsionSpring) -> Model:
    from knitcad.parts.torsion_spring import shape

    return shape.model(sized)


KIND = Kind(__doc__, keys.PARAMS, sizing.size, _model, keys.conflicts, answer=answer.answer, glossary=answer.GLOSSARY)
