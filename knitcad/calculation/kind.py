"""What a kind of part must offer. `Sized` is what its sizing hands to its shape, so mypy holds the two together."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.calculation.worksheet import Worksheet
from knitcad.design.params import Inputs, Param, Problems
from knitcad.model.assembly import Model

Sized = TypeVar("Sized")


def _no_conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    return iter(())


@dataclass(frozen=True)
class Kind(Generic[Sized]):
    """`size` fills in the worksheet, and returns None where no such part can exist.

    A kind's `model` imports its `shape` module only when it is called, so `calc` never pays for what that loads.
    """

    summary: str
    params: tuple[Param, ...]
    size: Callable[[Worksheet], Sized | None]
    model: Callable[[Sized], Model] | None = None  # None for a kind that is a calculation only
    conflicts: Callable[[Inputs, Inputs], Problems] = _no_conflicts  # among its keys, and with `[drive]`
    pieces: tuple[str, ...] = ()  # every piece that its assembly may have
    answer: Callable[[Findings, Sized | None], Answer] | None = None  # without it, `summary` and the first lengths
    glossary: Glossary | None = None  # without it, values and checks are labelled with their names in words
