"""A pulley driven from the motor shaft through a torsion spring."""

from knitcad.calculation.kind import Kind
from knitcad.model.assembly import Model
from knitcad.parts.spring_coupling import answer, keys, sizing


def _model(sized: sizing.Coupling) -> Model:
    from knitcad.parts.spring_coupling import shape

    return shape.model(sized)


KIND = Kind(
    __doc__,
    keys.PARAMS,
    sizing.size,
    _model,
    keys.conflicts,
    keys.PIECES,
    answer=answer.answer,
    glossary=answer.GLOSSARY,
)
