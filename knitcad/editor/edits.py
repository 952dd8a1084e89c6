"""What was typed in the form, put into the design's own text, so that its comments and layout stay."""

import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import tomlkit

from knitcad.design.loader import TABLES, locate, spelled
from knitcad.design.params import Param, Problem, fold
from knitcad.editor import grids
from knitcad.editor.statements import Keys, Statement, comments_in, dotted, joined, remark, setting, split
from knitcad.editor.typed import for_file, written
from knitcad.parts import KINDS
from knitcad.pipeline.templates import ASSUMED

# PART.KEY, or `name`, with the text of its field or the rows of its table.
Edits = Mapping[str, str | list[dict[str, Any]]]

TITLE = Param("name", "Shown on the report and the drawings; the file's name if left out.", label="Title")
_LISTS = ("numbers", "curve", "tables")  # that may be typed without their brackets


@dataclass(frozen=True)
class Table:
    """A part, `[drive]` or `[shop]`. `keys` are spelled as the file spells them."""

    keys: Keys
    kind: str
    params: tuple[Param, ...]
    given: Mapping[str, Any]

    @property
    def name(self) -> str:
        return self.keys[-1] if len(self.keys) > 1 else fold(self.keys[0])

    @property
    def path(self) -> str:
        """As a problem names it."""
        return f"parts.{self.name}" if len(self.keys) > 1 else self.name


def tables_of(document: dict[str, Any]) -> Iterator[Table]:
    """The parts, then the drive and the shop. A part of no known kind has no `params`."""
    for heading, parts in document.items():
        if fold(heading) == "parts" and isinstance(parts, Mapping):
            for name, given in parts.items():
                if isinstance(given, Mapping):
                    kind = fold(str(given.get(spelled(given, "kind"), "")))
                    yield Table((heading, name), kind, KINDS[kind].params if kind in KINDS else (), given)
    for name, params in TABLES.items():
        given = document.setdefault(spelled(document, name), {})
        yield Table((spelled(document, name),), "", params, given if isinstance(given, Mapping) else {})


@dataclass(frozen=True)
class Place:
    """Where an edit goes."""

    keys: Keys
    path: str
    param: Param


def place_of(document: dict[str, Any], target: str, source: str) -> Place:
    if target == TITLE.key:
        return Place((spelled(document, target),), target, TITLE)
    given, key = locate(document, target, source)
    table = next(table for table in tables_of(document) if table.given is given)
    param = next((param for param in table.params if param.key == fold(key)), Param(key, ""))
    return Place((*table.keys, key), f"{table.path}.{key}", param)


def _rows(typed: list[dict[str, Any]]) -> list[grids.Row]:
    return [grids.Row(**row) for row in typed if any(cell.strip() for cell in row["cells"])]


def _value(typed: str | list[dict[str, Any]], param: Param) -> str:
    """As TOML. Empty for an empty field."""
    if isinstance(typed, list):
        return grids.array_of(_rows(typed), param)
    if not (typed := typed.strip()):
        return ""
    if param is TITLE:
        return written(typed)
    return for_file(f"[{typed}]" if param.form in _LISTS and not typed.startswith("[") else typed)


def _replaced(old: Statement, value: str) -> list[Statement]:
    """Comments inside the old value that the new one lacks go above it. A template's mark goes with its figure."""
    if value != old.value:
        old = replace(old, after=old.after.replace(f"# {ASSUMED} ", "# ", 1))
    left_over = Counter(comments_in(old.value)) - Counter(comments_in(value))
    return [*(remark(f"{comment}\n") for comment in left_over.elements()), old.with_value(value)]


def _dropped(old: Statement) -> list[Statement]:
    """What has a comment is commented out, so that the comment is not lost."""
    return [remark(f"# {line}\n") for line in old.text.split("\n")[:-1]] if comments_in(old.text) else []


def _in_braces(old: Statement, keys: Keys, value: str) -> list[Statement]:
    """The key belongs to a table that is written on one line."""
    table = whole = tomlkit.value(old.value)
    *between, key = keys[len(old.keys) :]
    for name in between:
        table = table[name]  # type: ignore[index]
    assert isinstance(table, dict)
    if value:
        table[key] = tomlkit.value(value)
    elif key in table:
        del table[key]
    return _replaced(old, whole.as_string())


def _added(statements: list[Statement], keys: Keys, value: str) -> list[Statement]:
    """After the table's last key. A table that is not in the file yet goes at its end."""
    owner = keys[:-1]
    own = [
        number
        for number, each in enumerate(statements)
        if each.role != "remark" and each.is_within(owner) and len(each.table) <= len(owner)
    ]
    if own:
        return [*statements[: own[-1] + 1], setting(statements[own[-1]].table, keys, value), *statements[own[-1] + 1 :]]
    if not owner:
        first = next((number for number, each in enumerate(statements) if each.role != "remark"), 0)
        return [*statements[:first], setting((), keys, value), *statements[first:]]
    heading = Statement("heading", owner, owner, f"[{dotted(owner)}]\n")
    return [*statements, remark("\n"), heading, setting(owner, keys, value)]


def _with_key(statements: list[Statement], keys: Keys, value: str) -> list[Statement]:
    """An empty value takes the key out."""
    changed: list[Statement] = []
    is_placed = not value
    for each in statements:
        if each.role == "setting" and each.keys == keys and value:
            changed += _replaced(each, value)
            is_placed = True
        elif each.is_within(keys):  # the key itself, or its entries under headings of their own
            changed += _dropped(each)
        elif each.role == "setting" and each.keys == keys[: len(each.keys)]:
            changed += _in_braces(each, keys, value)
            is_placed = True
        else:
            changed.append(each)
    return changed if is_placed else _added(changed, keys, value)


def edited(text: str, edits: Edits, source: str) -> str:
    """Raises DesignError for an edit that has no place in the design."""
    if not edits:
        return text
    document, statements = tomllib.loads(text), split(text)
    for target, typed in edits.items():
        place = place_of(document, target, source)
        statements = _with_key(statements, place.keys, _value(typed, place.param))
    return joined(statements)


def cell_problems(text: str, edits: Edits, source: str) -> list[Problem]:
    problems = []
    for target, typed in edits.items():
        if isinstance(typed, list):
            place = place_of(tomllib.loads(text), target, source)
            problems += grids.cell_problems(_rows(typed), place.param, place.path)
    return problems
