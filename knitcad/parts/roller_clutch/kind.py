"""A roller overrunning clutch: star, ring, rollers, springs and covers."""

from knitcad.calculation.kind import Kind
from knitcad.model.assembly import Model
from knitcad.parts.roller_clutch import answer, keys, sizing


def _model(sized: sizing.Clutch) -> Model:
    from knitcad.parts.roller_clutch import shape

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
