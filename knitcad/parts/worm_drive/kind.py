"""One or two motors and worms on a ring-shaped wheel, in an oil bath, with the carriers that drive the cylinder."""

from knitcad.calculation.kind import Kind
from knitcad.model.assembly import Model
from knitcad.parts.worm_drive import answer, keys, sizing


def _model(sized: sizing.WormDrive) -> Model:
    from knitcad.parts.worm_drive import shape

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
