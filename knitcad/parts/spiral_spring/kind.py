"""A flat spiral spring that softens the start."""

from knitcad.calculation.kind import Kind
from knitcad.model.assembly import Model
from knitcad.parts.spiral_spring import answer, keys, sizing
from knitcad.parts.spiral_spring.spring import SpiralSpring


def _model(sized: SpiralSpring) -> Model:
    from knitcad.parts.spiral_spring import shape

    return shape.model(sized)


KIND = Kind(__doc__, keys.PARAMS, sizing.size, _model, keys.conflicts, answer=answer.answer, glossary=answer.GLOSSARY)
