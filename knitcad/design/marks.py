"""The keys that a design file marks as assumed, with a comment such as `starts = 100000  # assumed`."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from knitcad.design.loader import TABLES, Design
from knitcad.design.params import Inputs, fold

_HEADING = re.compile(r"\s*\[.*\]\s*(#.*)?")
_MARKED = re.compile(r"""\s*["']?([\w -]+?)["']?\s*=[^#]*#\s*assumed\b""", re.IGNORECASE)


def _owner(heading: str) -> str | None:
    """The part or the table that a heading opens, or None if it is any other line in square brackets."""
    with suppress(ValueError, AttributeError):
        [(name, inner)] = tomllib.loads(heading).items()
        if fold(name) in TABLES:
            return fold(name)
        [(part, keys)] = inner.items()
        return None if keys else part
    return None


def _marks(text: str) -> Iterator[tuple[str, str]]:
    owner = None
    for line in text.splitlines():
        if _HEADING.fullmatch(line):
            owner = _owner(line)
        elif owner and (marked := _MARKED.match(line)):
            yield owner, fold(marked[1])


def with_marks(design: Design, text: str, overridden: Iterable[str] = ()) -> Design:
    """The design, with the keys that its text marks. A mark does not hold for an `overridden` PART.KEY."""
    replaced = {fold(target).removeprefix("parts.") for target in overridden}
    assumed = []
    for owner, key in _marks(text):
        is_given = (owner in TABLES or owner in design.parts) and key in design.inputs_of(owner)
        if is_given and fold(f"{owner}.{key}") not in replaced:
            assumed.append((owner, key))

    def marked(owner: str) -> Inputs:
        return replace(design.inputs_of(owner), assumed=frozenset(key for other, key in assumed if other == owner))

    parts = {name: replace(part, inputs=marked(name)) for name, part in design.parts.items()}
    return replace(design, drive=marked("drive"), shop=marked("shop"), parts=parts, assumed=tuple(assumed))
