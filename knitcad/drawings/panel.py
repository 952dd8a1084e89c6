"""The right-hand column of a sheet: tables, the load diagram, notes and the title block. Paper mm."""

from dataclasses import dataclass

from knitcad.drawings import lettering
from knitcad.drawings.pen import Pen
from knitcad.model.drawing import Drawing, LoadDiagram, Rows

WIDTH = 125.0
_ROW, _TEXT = 4.8, 2.2
_TITLE_HEIGHT = 36.0


@dataclass(frozen=True)
class Title:
    design: str
    name: str
    material: str
    stock: str
    mass: float
    quantity: int
    failed: tuple[str, ...]  # the names of failed checks


def _table(pen: Pen, rows: Rows, widths: list[float], corner: complex) -> complex:
    """From its upper left corner. Returns the corner for whatever follows."""
    if not rows:
        return corner
    depth = 1j * _ROW * len(rows)
    pen.box(corner - depth, corner + sum(widths))
    for k in range(1, len(rows)):
        pen.line([corner - 1j * _ROW * k, corner - 1j * _ROW * k + sum(widths)])
    for column, room in enumerate(widths):
        left = corner + sum(widths[:column])
        if column:
            pen.line([left, left - depth])
        for k, row in enumerate(rows):
            if column < len(row):
                pen.text(lettering.shortened(row[column], _TEXT, room - 2), left + 1.2 - 1j * (_ROW * k + 3.5), _TEXT)
    return corner - depth - 3j


def _coordinates(pen: Pen, rows: Rows, corner: complex) -> complex:
    """In three pairs of columns."""
    if not rows:
        return corner
    heading, *figures = rows
    count = -(-len(figures) // 3)
    folded = tuple(tuple(cell for row in figures[k::count] for cell in row) for k in range(count))
    return _table(pen, (heading * 3, *folded), [WIDTH / 6] * 6, corner)


def _load_diagram(pen: Pen, load: LoadDiagram, corner: complex) -> complex:
    origin, size = corner + 6 - 40j, 45 + 32j
    _, most_angle, most_torque = load.points[-1]
    pen.line([origin + 1j * (size.imag + 3), origin, origin + size.real + 4], "FRAME")
    pen.line([origin, origin + size], "OUTLINE")
    pen.text("torque", origin + 1j * (size.imag + 4) - 4, _TEXT)
    pen.text("wind-up", origin + size.real + 5 - 1j, _TEXT)
    level = -10.0
    for name, angle, torque in load.points:
        point = origin + complex(size.real * angle / most_angle, size.imag * torque / most_torque)
        level = max(point.imag - origin.imag, level + 4, 6)
        pen.line([complex(point.real, origin.imag), point, origin + complex(size.real + 4, level)])
        pen.text(f"{name}: {torque:.4g} N·m at {angle:.1f}°", origin + complex(size.real + 5, level - 1), _TEXT)
    return corner - 46j


def _title_block(pen: Pen, title: Title, scale: str, corner: complex) -> None:
    """From its lower left corner."""
    pen.box(corner, corner + WIDTH + 1j * _TITLE_HEIGHT)
    pen.text(lettering.shortened(title.name, 4, WIDTH - 4), corner + 2 + 29.5j, 4)
    pen.text(lettering.shortened(title.design, 2.5, WIDTH - 4), corner + 2 + 22.5j)
    rows = (
        (title.material, f"Scale {scale}"),
        (title.stock, f"Mass {title.mass:.3g} kg"),
        ("Sizes in mm. Tolerances ISO 2768-m.", f"Quantity {title.quantity}"),
        ("Break sharp edges. First-angle projection.", "knitcad"),
    )
    _table(pen, rows, [WIDTH - 38, 38], corner + 4j * _ROW)


def draw_panel(pen: Pen, drawing: Drawing, title: Title, items: Rows, scale: str, low: complex, top: float) -> None:
    corner = complex(low.real, top - (0 if items or drawing.data or drawing.coordinates else 3))
    corner = _table(pen, items, [9, 36, 9, WIDTH - 54], corner)
    corner = _table(pen, drawing.data, [WIDTH / 2] * 2, corner)
    corner = _coordinates(pen, drawing.coordinates, corner)
    if drawing.load:
        corner = _load_diagram(pen, drawing.load, corner)
    for number, note in enumerate(drawing.notes, 1):
        pen.text(f"{number}.", corner - 3j, _TEXT)
        for line in lettering.wrapped(note, _TEXT, WIDTH - 8):
            pen.text(line, corner + 5 - 3j, _TEXT)
            corner -= 4j
    _title_block(pen, title, scale, low)
    if title.failed:
        base = low + 1j * (_TITLE_HEIGHT + 2)
        pen.box(base, base + WIDTH + 13j, "WARNING")
        pen.text("FAILS ITS CHECKS: DO NOT MAKE", base + WIDTH / 2 + 7j, 3.8, "centre", "WARNING")
        pen.text(
            lettering.shortened(", ".join(title.failed), _TEXT, WIDTH - 4),
            base + WIDTH / 2 + 2j,
            _TEXT,
            "centre",
            "WARNING",
        )
