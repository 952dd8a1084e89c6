"""A stitch or raising cam, designed or copied, flat or curved to the cylinder."""

from knitcad.calculation.kind import Kind
from knitcad.model.assembly import Model
from knitcad.parts.cam import answer, keys, sizing


def _model(sized: sizing.Cam) -> Model:
    from knitcad.parts.cam import shape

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
