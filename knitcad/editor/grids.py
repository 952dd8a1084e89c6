"""The keys that are edited as tables: their columns and rows, what is pasted into them, and which cell is wrong."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from knitcad.design.params import Param, Problem, fold
from knitcad.design.point_tables import Point, table_points
from knitcad.design.points import MAX_POINTS, TOO_MANY
from knitcad.design.values import read_value
from knitcad.editor.statements import comments_in, entry_comments
from knitcad.editor.typed import for_field, for_file, written

_PAIRS = {
    "points": (Param("x", "Along the travel.", "mm", -1e5, 1e5, label="x"),
               Param("y", "Along the needle.", "mm", -1e5, 1e5, label="y")),
    "curve": (Param("speed", "Of the motor.", "rpm", 0, 1e5), Param("torque", "At that speed.", "N·m", -1e6, 1e6)),
}  # fmt: skip
FORMS = (*_PAIRS, "tables", "words")
_NAMES_A_TRACK = re.compile(r"track (\d+) ")
_MOST_FAULTS = 50  # that are listed for one table


@dataclass
class Row:
    """A word has a cell for each of its letters. `comments` are the file's, and move with the row."""

    cells: list[str]
    comments: list[str] = field(default_factory=list)


def columns(param: Param) -> tuple[Param, ...]:
    """None for words, whose rows are as long as they need to be."""
    return _PAIRS.get(param.form, param.fields)


def _cells(entry: Any, param: Param) -> list[str] | None:
    if param.form == "words":
        return list("".join(entry.split())) if isinstance(entry, str) else None
    if param.form in _PAIRS:
        return list(map(for_field, entry)) if isinstance(entry, list) and len(entry) == 2 else None
    if not isinstance(entry, Mapping):
        return None
    given = {fold(key): value for key, value in entry.items()}
    cells = [for_field(given.pop(column.key, None)) for column in param.fields]
    return None if given or len(entry) != sum(map(bool, cells)) else cells


def rows_of(value: Any, source: str, param: Param) -> list[Row] | None:
    """From a value, and its text in the file. None if a table could not show all of it."""
    if value is None or (param.form == "points" and isinstance(value, str)):
        return []
    entries = value.strip("[] ").split(",") if param.form == "words" and isinstance(value, str) else value
    if not isinstance(entries, list):
        return None
    rows, comments = [], entry_comments(source)
    for number, entry in enumerate(entries):
        if (cells := _cells(entry, param)) is None:
            return None
        rows.append(Row(cells, comments.get(number, [])))
    return rows


def _entry(row: Row, param: Param) -> str:
    cells = [cell.strip() for cell in row.cells]
    if param.form == "words":
        return written("".join(cells))
    if param.form in _PAIRS:
        return "[" + ", ".join(map(for_file, cells)) + "]"
    pairs = (f"{column.key} = {for_file(cell)}" for column, cell in zip(param.fields, cells, strict=True) if cell)
    return "{ " + ", ".join(pairs) + " }"


def array_of(rows: Sequence[Row], param: Param) -> str:
    """As TOML, with a line for each row. Empty if there are none."""
    lines = []
    for row in rows:
        *above, beside = comments_in("\n".join(row.comments)) or [""]
        lines += [*above, f"{_entry(row, param)},  {beside}".rstrip()]
    return "[\n" + "".join(f"    {line}\n" for line in lines) + "]" if lines else ""


def _faults(row: Row, param: Param) -> Iterator[tuple[str, str]]:
    """Each with its column."""
    if param.form == "words":
        last = max(number for number, cell in enumerate(row.cells) if cell.strip())
        gaps = (number for number, cell in enumerate(row.cells[:last], 1) if not cell.strip())
        yield from ((str(number), "is empty: give it a letter, or close the gap") for number in gaps)
    for column, cell in zip(_PAIRS.get(param.form, ()), row.cells, strict=False):
        if not cell.strip():
            yield column.key, "is empty: give a number, or remove the row"
            continue
        try:
            read_value(cell.strip(), column)
        except ValueError as error:
            yield column.key, str(error)


def cell_problems(rows: Sequence[Row], param: Param, path: str) -> list[Problem]:
    """The faults that the design's reader would name without their cell, or could not see at all."""
    found = [(f"{path}[{k}].{key}", text) for k, row in enumerate(rows, 1) for key, text in _faults(row, param)]
    return found[:_MOST_FAULTS]


def at_its_row(problem: Problem) -> Problem:
    key, text = problem
    named = _NAMES_A_TRACK.match(text)
    return (f"{key}[{named[1]}]", text) if named else problem


@dataclass(frozen=True)
class Pasted:
    """`has_whole_rows` if the cells start in the first column, wherever they were pasted."""

    rows: list[list[str]]
    has_whole_rows: bool


def point_cells(points: Sequence[Point]) -> Pasted:
    return Pasted([[f"{x:.10g}", f"{y:.10g}"] for x, y in points], has_whole_rows=True)


def _under_headings(heading: list[str], lines: list[list[str]], param: Param) -> Pasted:
    """A heading is a column's key or its label. A unit after it, as in "Length, in", goes to each of its cells."""
    known = {fold(name): column.key for column in columns(param) for name in (column.key, column.label)}
    rows = [dict.fromkeys((column.key for column in columns(param)), "") for _ in lines]
    for place, title in enumerate(heading):
        name, unit = _name_and_unit(title)
        cells = [line[place] if place < len(line) else "" for line in lines]
        if name not in known and any(cells):
            raise ValueError(f"the column '{title}' is not known: head it one of {', '.join(rows[0])}, or leave it out")
        for row, cell in zip(rows, cells, strict=True):
            if cell:
                row[known[name]] = f"{cell} {unit}" if unit and cell[-1].isdigit() else cell
    return Pasted([list(row.values()) for row in rows], has_whole_rows=True)


def _name_and_unit(title: str) -> tuple[str, str]:
    name, *unit = re.split(r"[,(\[]", title, maxsplit=1)
    return fold(name), "".join(unit).strip(" )]")


def pasted(text: str, param: Param) -> Pasted:
    """Cells copied from a spreadsheet, or lines of CSV. Raises ValueError with the fix."""
    separator = next((mark for mark in "\t;" if mark in text), "," if param.form in ("tables", "words") else "\t")
    lines = [[cell.strip() for cell in line.split(separator)] for line in text.splitlines() if line.strip()]
    if not lines:
        return Pasted([], has_whole_rows=False)
    if param.form == "words":
        return Pasted([_letters(line) for line in lines], has_whole_rows=False)
    if param.form == "points" and not _is_bare_numbers(lines):
        try:
            return point_cells(table_points(text.encode(errors="replace"), MAX_POINTS))
        except OverflowError:
            raise ValueError(TOO_MANY) from None
    names = {fold(name) for column in columns(param) for name in (column.key, column.label)}
    if any(_name_and_unit(title)[0] in names for title in lines[0]):
        return _under_headings(lines[0], lines[1:], param)
    return Pasted(lines, has_whole_rows=False)


def _letters(cells: list[str]) -> list[str]:
    """An empty cell stays, to be shown as a gap."""
    return [letter for cell in cells for letter in list("".join(cell.split())) or [""]]


def _is_bare_numbers(lines: list[list[str]]) -> bool:
    """Two columns with no heading, or one column of numbers, need no interpreting."""
    width = max(map(len, lines))
    try:
        for cell in lines[0] if width > 1 else [cell for [cell] in lines]:
            read_value(cell, _PAIRS["points"][0])
    except ValueError:
        return False
    return width <= 2
