"""The keys that a design file marks as assumed, with a comment such as `starts = 100000  # assumed`."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import suppress

from knitcad.design.loader import TABLES, Design
from knitcad.design.params import fold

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


def marked_assumed(text: str, design: Design, overridden: Iterable[str] = ()) -> tuple[tuple[str, str], ...]:
    """Each as its part or table, and its key. A mark does not hold for an `overridden` PART.KEY."""
    tables = {"drive": design.drive, "shop": design.shop} | {name: part.inputs for name, part in design.parts.items()}
    replaced = {fold(target).removeprefix("parts.") for target in overridden}
    given = ((owner, key) for owner, key in _marks(text) if key in tables.get(owner, ()))
    return tuple((owner, key) for owner, key in given if fold(f"{owner}.{key}") not in replaced)
