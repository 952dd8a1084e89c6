"""The cams that make a needle knit, round a cylinder or on a flat bed's carriage, with what carries them."""

from knitcad.calculation.kind import Kind
from knitcad.model.assembly import Model
from knitcad.parts.cam_track import answer, keys, sizing


def _model(sized: sizing.Mounted) -> Model:
    from knitcad.parts.cam_track import shape

    return shape.model(sized)


KIND = Kind[sizing.Mounted](
    __doc__,
    keys.PARAMS,
    sizing.size,
    _model,
    keys.conflicts,
    keys.PIECES,
    answer=answer.answer,
    glossary=answer.GLOSSARY,
)
