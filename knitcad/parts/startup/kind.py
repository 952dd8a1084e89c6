"""The torques in a chain of masses and springs as its motor starts."""

from knitcad.calculation.kind import Kind
from knitcad.parts.startup import answer, keys, sizing

KIND: Kind[None] = Kind(
    __doc__, keys.PARAMS, sizing.size, conflicts=keys.conflicts, answer=answer.answer, glossary=answer.GLOSSARY
)
