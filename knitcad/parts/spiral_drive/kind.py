"""A clutch and a gear pair, with a spiral spring inside the gear."""

from knitcad.calculation.kind import Kind
from knitcad.model.assembly import Model
from knitcad.parts.spiral_drive import answer, keys, sizing


def _model(sized: sizing.SpiralDrive) -> Model:
    from knitcad.parts.spiral_drive import shape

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
