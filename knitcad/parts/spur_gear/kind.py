"""An involute spur gear with a keyed bore."""

from knitcad.calculation.kind import Kind
from knitcad.model.assembly import Model
from knitcad.parts.spur_gear import answer, keys, sizing


def _model(sized: sizing.SpurGear) -> Model:
    from knitcad.parts.spur_gear import shape

    return shape.model(sized)


KIND = Kind(__doc__, keys.PARAMS, sizing.size, _model, keys.conflicts, answer=answer.answer, glossary=answer.GLOSSARY)
