"""The tables, the load diagram and the notes of a sheet. Paper mm."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from knitcad.drawings import lettering, symbols
from knitcad.drawings.pen import Pen
from knitcad.model.drawing import Drawing, LoadDiagram, Rows, Table
from knitcad.model.sizes import signed

WIDTH = 112.0
_TEXT, _LINE, _PADDING = 2.1, 3.4, 1.2
_SPARE = 1.06  # LibreCAD sets text wider than the PDF's font does
_BETWEEN = 2.0
_NOTE_INDENT, _NOTE_LINE = 6.0, 3.6
_WIDEST_NOTES = 240.0  # the eye loses its place in longer lines
_SHORTEST_COLUMN = 6  # lines
_Note = tuple[int, list[str]]  # its number and its lines
_LOAD_HEIGHT = 48.0


@dataclass(frozen=True)
class Item:
    """`draw` takes the pen and the upper left corner."""

    height: float
    draw: Callable[[Pen, complex], None]


def _folded(table: Table) -> Rows:
    if table.folds == 1:
        return table.rows
    heading, *body = table.rows
    count = -(-len(body) // table.folds)
    return (heading * table.folds, *(tuple(cell for row in body[k::count] for cell in row) for k in range(count)))


def _widths(rows: Rows) -> list[float]:
    """Each column gets what it needs and a share of what is spare. If that is too much, the widest give way."""
    columns = range(max(map(len, rows)))
    needs = [
        max(_SPARE * lettering.width(row[k], _TEXT) for row in rows if k < len(row)) + 2 * _PADDING for k in columns
    ]
    widest = max(needs)
    while sum(min(need, widest) for need in needs) > WIDTH:
        widest -= 0.5
    spare = (WIDTH - sum(min(need, widest) for need in needs)) / len(needs)
    return [min(need, widest) + spare for need in needs]


def _draw_table(title: str, cells: list[list[list[str]]], widths: list[float], pen: Pen, corner: complex) -> None:
    if title:
        pen.text(lettering.shortened(title, _TEXT, WIDTH - 2), corner + _PADDING - 1j * _LINE, _TEXT)
        corner -= 1j * (_LINE + 1)
    top = corner
    for row in cells:
        pen.line([corner, corner + WIDTH])
        for column, lines in enumerate(row):
            for k, line in enumerate(lines, 1):
                pen.text(line, corner + sum(widths[:column]) + _PADDING - 1j * (_LINE * k - 0.2), _TEXT)
        corner -= 1j * _row_height(row)
    pen.box(corner, top + WIDTH)
    for column in range(1, len(widths)):
        pen.line([top + sum(widths[:column]), corner + sum(widths[:column])])


def _row_height(row: list[list[str]]) -> float:
    return _LINE * max(1, *map(len, row)) + 1


def _table(table: Table) -> Item:
    rows = _folded(table)
    widths = _widths(rows)
    cells = [
        [
            lettering.wrapped(cell, _TEXT, (width - 2 * _PADDING) / _SPARE + 0.01)
            for cell, width in zip(row, widths, strict=False)
        ]
        for row in rows
    ]
    height = sum(map(_row_height, cells)) + (_LINE + 1 if table.title else 0) + _BETWEEN
    return Item(height, partial(_draw_table, table.title, cells, widths))


def _draw_load(load: LoadDiagram, pen: Pen, corner: complex) -> None:
    origin, size = corner + 6 - 42j, 38 + 32j
    most_angle, most_torque = max(angle for _, angle, _ in load.points), max(torque for _, _, torque in load.points)
    pen.line([origin + 1j * (size.imag + 3), origin, origin + size.real + 4], "FRAME")
    pen.text("torque", origin + 1j * (size.imag + 4) - 4, _TEXT)
    pen.text("wind-up", origin + size.real + 5 - 1j, _TEXT)
    level, curve = -10.0, [origin]
    for name, angle, torque in sorted(load.points, key=lambda point: point[1]):
        curve.append(point := origin + complex(size.real * angle / most_angle, size.imag * torque / most_torque))
        level = max(point.imag - origin.imag - 4, level + 4, 6)
        pen.line([complex(point.real, origin.imag), point, origin + complex(size.real + 4, level)])
        pen.text(f"{name}: {torque:.4g} N·m at {angle:.1f}°", origin + complex(size.real + 5, level - 1), _TEXT)
    pen.line(curve, "OUTLINE")


def _limits(drawing: Drawing) -> list[Table]:
    """Of every ISO 286 class that the sheet names."""
    classed = sorted(
        {(size.nominal, str(size), size.deviations) for size in drawing.sizes if isinstance(size.tolerance, str)}
    )
    rows = tuple((name, signed(upper), signed(lower)) for _, name, (lower, upper) in classed)
    return [Table("Limits, ISO 286", (("Size", "Upper", "Lower"), *rows), folds=min(len(rows), 2))] if rows else []


def panel_items(drawing: Drawing, more: Sequence[Table]) -> list[Item]:
    """`more` are the tables of the part as a whole: its list of pieces and its fits."""
    tables = [*more, Table("", drawing.data), *drawing.tables, *_limits(drawing)]
    items = [_table(table) for table in tables if table.rows]
    return [*items, Item(_LOAD_HEIGHT, partial(_draw_load, drawing.load))] if drawing.load else items


def _draw_notes(columns: list[list[_Note]], width: float, finish: float | None, pen: Pen, corner: complex) -> None:
    if finish:
        corner -= 1j * (symbols.FINISH_HEIGHT + 1)
        symbols.draw_finish(pen, finish, corner)
        pen.text("on every machined face that has no symbol.", corner + symbols.finish_width(finish) + 2 + 1.6j, _TEXT)
    for k, column in enumerate(columns):
        at = corner + k * width
        for number, lines in column:
            pen.text(f"{number}.", at - 1j * _NOTE_LINE, _TEXT)
            for line in lines:
                at -= 1j * _NOTE_LINE
                pen.text(line, at + _NOTE_INDENT, _TEXT)


def _in_columns(notes: list[_Note], count: int) -> list[list[_Note]]:
    """Each note goes whole into the column where its middle would fall if all were shared evenly."""
    columns: list[list[_Note]] = [[] for _ in range(count)]
    above, in_all = 0, sum(len(lines) for _, lines in notes)
    share = max(in_all / count, _SHORTEST_COLUMN)
    for number, lines in notes:
        columns[min(int((above + len(lines) / 2) / share), count - 1)].append((number, lines))
        above += len(lines)
    return columns


def notes_item(notes: Sequence[str], finish: float | None, room: float) -> Item:
    count = math.ceil(room / _WIDEST_NOTES)
    width = room / count
    wrapped = [lettering.wrapped(note, _TEXT, (width - _NOTE_INDENT) / _SPARE) for note in notes]
    columns = _in_columns(list(enumerate(wrapped, 1)), count)
    longest = max(sum(len(lines) for _, lines in column) for column in columns)
    height = _NOTE_LINE * longest + (symbols.FINISH_HEIGHT + 1 if finish else 0) + _BETWEEN
    return Item(height, partial(_draw_notes, columns, width, finish))
