"""A sheet as PDF. reportlab writes the file and its fonts. The page's operators are written here, for speed."""

import cmath
import io
import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfgen.canvas import Canvas

from knitcad.drawings import lettering, strokes
from knitcad.drawings.dimensioning import HEIGHT
from knitcad.drawings.sheet import Sheet
from knitcad.drawings.strokes import ALIGNMENTS, DASHES, LAYERS, Stroke, coordinates
from knitcad.mechanics import Array

_STROKE, _CLOSE_AND_STROKE, _FILL, _CLIP = "S", "s", "f", "W* n"
_NOTE_AT, _NOTE_HEIGHT = 20 + 6j, 1.8  # paper mm
_ARC_FIT = 0.01  # paper mm
_HANDLE = 4 * (math.sqrt(2) - 1) / 3  # of a Bézier curve that follows a quarter of a unit circle
_UNIT_CIRCLE = np.array([1, *(1j**k * pole for k in range(4) for pole in (1 + _HANDLE * 1j, _HANDLE + 1j, 1j))])
_CIRCLE_PATH = "%.2f %.2f m " + "%.2f %.2f %.2f %.2f %.2f %.2f c " * 4
# Each sheet holds these beside ASCII, in this order, so that sheets have the same font and a book needs it once.
_USUAL_LETTERS = "Ø±°×·²³µ…≥≤"


def _path(points: Array) -> str:
    return ("%.2f %.2f m " + "%.2f %.2f l " * (len(points) - 1)) % coordinates(points)


def _style(layer: str) -> str:
    colour = "0.8 0 0" if layer == "WARNING" else "0 0 0"
    dashes = " ".join(map(str, DASHES.get(layer, ())))
    return f"{colour} RG {colour} rg {LAYERS[layer] / 100} w [{dashes}] 0 d"


def _hatching(hatch: strokes.Hatch) -> str:
    way = cmath.rect(1, math.radians(45 if hatch.is_rising else 135))
    points = np.concatenate(hatch.rings) / way
    levels = hatch.spacing * np.arange(points.imag.min() // hatch.spacing, points.imag.max() / hatch.spacing + 1)
    ends = (np.array([points.real.min(), points.real.max()]) + 1j * levels[:, None]) * way
    lines = "%.2f %.2f m %.2f %.2f l " * len(ends) % coordinates(ends.ravel())
    return f"q {''.join(f'{_path(ring)}h ' for ring in hatch.rings)}{_CLIP} {lines}{_STROKE} Q"


class _Printer:
    def __init__(self, canvas: Any) -> None:
        self.canvas, self.font = canvas, pdfmetrics.getFont(lettering.font())
        self.document = canvas._doc  # which numbers the letters of the font that it embeds
        self.font.splitString(_USUAL_LETTERS, self.document)
        self.letters: set[str] = set()

    def shown(self, font: str, letters: str) -> Iterable[str]:
        """At a size of 1."""
        if font == lettering.font():
            for subset, codes in self.font.splitString(letters, self.document):
                yield f"{self.font.getSubsetInternalName(subset, self.document)} 1 Tf <{codes.hex()}> Tj"
        else:
            yield f"{self.document.getInternalFontName(font)} 1 Tf <{letters.encode('utf-16-be').hex()}> Tj"

    def text(self, words: str, start: complex, height: float, way: complex = 1) -> str:
        self.letters.update(words)
        size = way * height / lettering.CAP_HEIGHT
        matrix = f"{size.real:.4f} {size.imag:.4f} {-size.imag:.4f} {size.real:.4f} {start.real:.2f} {start.imag:.2f}"
        return f"BT {matrix} Tm {' '.join(each for run in lettering.runs(words) for each in self.shown(*run))} ET"

    def lacking_letters_note(self, paper: complex) -> list[str]:
        """In the bottom margin, since a viewer without a font for them leaves them out in silence."""
        codes = " ".join(f"U+{ord(letter):04X}" for letter in sorted(filter(lettering.lacks, self.letters)))
        if not codes:
            return []
        note = f"This PDF does not hold every letter of the names. If some do not show, see the DXF. They are {codes}"
        note = lettering.shortened(note, _NOTE_HEIGHT, paper.real - 2 * _NOTE_AT.real)
        return [_style("TEXT"), self.text(note, _NOTE_AT, _NOTE_HEIGHT)]

    def operators(self, stroke: Stroke) -> str:
        match stroke:
            case strokes.Polyline(_, points, is_closed):
                return _path(points) + (_CLOSE_AND_STROKE if is_closed else _STROKE)
            case strokes.Text(_, words, at, height, align):
                before = 0 if align == "left" else ALIGNMENTS.index(align) / 2 * lettering.width(words, height)
                return self.text(words, at - before, height)
            case strokes.Circle(_, centre, radius):
                return _CIRCLE_PATH % coordinates(centre + radius * _UNIT_CIRCLE) + _CLOSE_AND_STROKE
            case strokes.Triangle(_, corners):
                return _path(corners) + _FILL
            case strokes.Contour(_, loop):
                return _path(loop.points(_ARC_FIT)) + _CLOSE_AND_STROKE
            case strokes.Hatch():
                return _hatching(stroke)
            case strokes.Measurement():
                way = 1j if stroke.is_upright else 1
                start = stroke.label_at - way * complex(lettering.width(stroke.label, HEIGHT), HEIGHT) / 2
                lines = "".join(map(_path, stroke.lines)) + _STROKE
                return " ".join(
                    [lines, *map(self.operators, stroke.arrows), self.text(stroke.label, start, HEIGHT, way)]
                )


def pdf_bytes(sheet: Sheet, title: str) -> bytes:
    stream, pen = io.BytesIO(), sheet.pen
    rl_config.useA85 = 0  # binary streams are smaller, and quicker to write
    size = (pen.paper.real * mm, pen.paper.imag * mm)
    canvas = Canvas(stream, size, invariant=True, initialFontName=lettering.font())
    canvas.setTitle(title)
    canvas.scale(mm, mm)
    canvas.setLineJoin(1)
    canvas.setLineCap(1)
    printer, page = _Printer(canvas), []
    for layer in LAYERS:
        page += [_style(layer), *(printer.operators(stroke) for stroke in pen.strokes if stroke.layer == layer)]
    canvas.addLiteral("\n".join([*page, *printer.lacking_letters_note(pen.paper)]))
    canvas.save()
    return stream.getvalue()
