"""A sheet as DXF. The part stays at true size in the file: the frame and the lettering are scaled.

ezdxf writes the tables and the header, once for each scale. The thousands of entities are written here as tags, since
ezdxf takes longer to make and write them than all the rest of a sheet takes.
"""

import cmath
import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from knitcad.drawings import lettering, strokes
from knitcad.drawings.dimensioning import HEIGHT
from knitcad.drawings.strokes import ALIGNMENTS, DASHES, LAYERS, Stroke, coordinates
from knitcad.export.dxf import bulged_vertices, new_document, project_name, to_bytes
from knitcad.mechanics import Array

_VERSION = "R2010"
_TEXT_STYLE = "unicode"  # of LibreCAD's own fonts, which it looks up by name, this has the most letters
# LibreCAD passes over a file's definitions, and looks these names up in its own library.
_LINETYPES = {"CENTRE": "CENTER", "HIDDEN": "DASHED"}
_ANSI31_SPACING = 3.175  # of that hatching's lines at a scale of 1. They rise at 45°.
_DIMENSION_STYLE: dict[str, Any] = {
    "dimtxsty": _TEXT_STYLE,
    "dimtxt": HEIGHT,
    "dimasz": strokes.ARROW_LENGTH,
    "dimexo": strokes.EXTENSION_GAP,
    "dimexe": strokes.EXTENSION_PAST,
    "dimgap": 0.5,  # round the label
    "dimtad": 1,  # the label stands above the line,
    "dimtih": 0,  # and runs along it,
    "dimtoh": 0,  # outside the extension lines too
    "dimtmove": 2,  # a label that is moved gets no leader
    "dimtofl": 1,  # the line is drawn even where the arrows stand outside
    "dimdec": 3,  # decimals,
    "dimzin": 8,  # without trailing zeros
    "dimdsep": ord("."),
}
_LINEAR_WITH_PLACED_LABEL = 32 + 128  # a dimension's flags: it has a block of its own, and its label stays put
_CENTRED = 5  # the attachment point of a label
_VERTEX = " 10\n%.5f\n 20\n%.5f\n"


@dataclass(frozen=True)
class _Blank:
    """A file without entities."""

    text: str
    model_space: str  # handles
    block_table: str
    first_free: int


@cache
def _blank(scale: float, paper: complex) -> _Blank:
    document = new_document(_VERSION, "")
    for layer, lengths in DASHES.items():
        dashes = [length * (-1) ** k / scale for k, length in enumerate(lengths)]
        document.linetypes.add(_LINETYPES[layer], [sum(lengths) / scale, *dashes])
    for layer, weight in LAYERS.items():
        linetype = _LINETYPES.get(layer, "Continuous")
        document.layers.add(layer, color=1 if layer == "WARNING" else 7, linetype=linetype, lineweight=weight)
    document.styles.add(_TEXT_STYLE, font=lettering.FILE)
    style = document.dimstyles.new("SHEET", _DIMENSION_STYLE | {"dimscale": 1 / scale})
    # LibreCAD draws every dimension afresh, and takes its style from the header alone.
    style.copy_to_header(document)
    middle = paper / 2 / scale
    document.set_modelspace_vport(paper.imag / scale, (middle.real, middle.imag))
    text, first_free = to_bytes(document).decode(), int(document.entitydb.next_handle(), 16)
    return _Blank(text, document.modelspace().layout_key, document.block_records.head.dxf.handle, first_free)


def _spelled(words: str) -> str:
    """As DXF text, in which %% starts a control code, and so does a caret unless a space follows it."""
    return re.sub("%(?=%)", "% ", words).replace("^", "^ ")


class _Writer:
    def __init__(self, blank: _Blank, scale: float) -> None:
        self.blank, self.scale = blank, scale
        self.handles = (f"{number:X}" for number in itertools.count(blank.first_free))
        self.block_records: list[str] = []
        self.blocks: list[str] = []

    def point(self, point: complex, code: int = 10) -> str:
        return f" {code}\n{point.real / self.scale:.5f}\n {code + 10}\n{point.imag / self.scale:.5f}\n"

    def vertices(self, points: Array) -> str:
        return _VERTEX * len(points) % coordinates(points, 1 / self.scale)

    def entity(self, kind: str, tags: str, layer: str, owner: str) -> str:
        return f"  0\n{kind}\n  5\n{next(self.handles)}\n330\n{owner}\n100\nAcDbEntity\n  8\n{layer}\n{tags}"

    def stroke(self, stroke: Stroke, owner: str) -> str:
        return self.entity(*self.tags(stroke), stroke.layer, owner)

    def tags(self, stroke: Stroke) -> tuple[str, str]:
        """Its type of entity, and what follows the tags that all entities share."""
        match stroke:
            case strokes.Polyline(_, points, is_closed):
                return (
                    "LWPOLYLINE",
                    f"100\nAcDbPolyline\n 90\n{len(points)}\n 70\n{is_closed:d}\n{self.vertices(points)}",
                )
            case strokes.Text(_, words, at, height, align):
                letters = f" 40\n{height / self.scale:.5f}\n  1\n{_spelled(words)}\n  7\n{_TEXT_STYLE}\n"
                placing = f" 72\n{ALIGNMENTS.index(align)}\n{self.point(at, 11)}"
                return "TEXT", f"100\nAcDbText\n{self.point(at)}{letters}{placing}100\nAcDbText\n"
            case strokes.Circle(_, centre, radius):
                return "CIRCLE", f"100\nAcDbCircle\n{self.point(centre)} 40\n{radius / self.scale:.5f}\n"
            case strokes.Triangle(_, corners):
                four = enumerate([*corners.tolist(), complex(corners[-1])], 10)
                return "SOLID", "100\nAcDbTrace\n" + "".join(self.point(corner, code) for code, corner in four)
            case strokes.Contour(_, loop):
                rows = [row for curve in loop.curves for row in bulged_vertices(curve)]
                vertices = "".join(f"{self.point(complex(x, y))} 42\n{bulge:.9f}\n" for x, y, bulge in rows)
                return "LWPOLYLINE", f"100\nAcDbPolyline\n 90\n{len(rows)}\n 70\n1\n{vertices}"
            case strokes.Hatch():
                return "HATCH", self.hatch(stroke)
            case strokes.Measurement():
                return "DIMENSION", self.dimension(stroke)

    def hatch(self, hatch: strokes.Hatch) -> str:
        turn, spacing = 0 if hatch.is_rising else 90, hatch.spacing / self.scale
        offset = cmath.rect(spacing, math.radians(turn + 135))
        plane = " 10\n0.0\n 20\n0.0\n 30\n0.0\n210\n0.0\n220\n0.0\n230\n1.0\n"
        rings = "".join(
            f" 92\n3\n 72\n0\n 73\n1\n 93\n{len(ring)}\n{self.vertices(ring)} 97\n0\n" for ring in hatch.rings
        )
        pattern = f" 75\n0\n 76\n1\n 52\n{turn}\n 41\n{spacing / _ANSI31_SPACING:.9f}\n 77\n0\n"
        line = f" 78\n1\n 53\n{turn + 45}\n 43\n0.0\n 44\n0.0\n 45\n{offset.real:.9f}\n 46\n{offset.imag:.9f}\n 79\n0\n"
        name = "  2\nANSI31\n 70\n0\n 71\n0\n"
        return f"100\nAcDbHatch\n{plane}{name} 91\n{len(hatch.rings)}\n{rings}{pattern}{line} 98\n0\n"

    def dimension(self, drawn: strokes.Measurement) -> str:
        name, angle, (start, end) = f"*D{len(self.blocks) + 1}", 90 if drawn.is_upright else 0, drawn.ends
        self.block(name, drawn, angle)
        places = f"{self.point(drawn.tip)}{self.point(drawn.label_at, 11)}"
        label = f" 70\n{_LINEAR_WITH_PLACED_LABEL}\n 71\n{_CENTRED}\n  1\n{_spelled(drawn.template)}\n"
        ends = f"100\nAcDbAlignedDimension\n{self.point(start, 13)}{self.point(end, 14)} 50\n{angle}\n"
        return f"100\nAcDbDimension\n280\n0\n  2\n{name}\n  3\nSHEET\n{places}{label}{ends}100\nAcDbRotatedDimension\n"

    def block(self, name: str, drawn: strokes.Measurement, angle: int) -> None:
        """The picture of a dimension, which most programs show without working it out again."""
        record, layer = next(self.handles), drawn.layer
        self.block_records.append(
            f"  0\nBLOCK_RECORD\n  5\n{record}\n330\n{self.blank.block_table}\n100\nAcDbSymbolTableRecord\n"
            f"100\nAcDbBlockTableRecord\n  2\n{name}\n340\n0\n 70\n0\n280\n1\n281\n0\n"
        )
        begin = f"100\nAcDbBlockBegin\n  2\n{name}\n 70\n1\n{self.point(0j)}  3\n{name}\n  1\n\n"
        letters = f" 40\n{HEIGHT / self.scale:.5f}\n 71\n{_CENTRED}\n  1\n{_spelled(drawn.label)}\n  7\n{_TEXT_STYLE}\n"
        parts = [self.entity("BLOCK", begin, "0", record)]
        for start, end in np.array(drawn.lines).tolist():
            parts.append(self.entity("LINE", f"100\nAcDbLine\n{self.point(start)}{self.point(end, 11)}", layer, record))
        parts += [self.stroke(arrow, record) for arrow in drawn.arrows]
        label = f"100\nAcDbMText\n{self.point(drawn.label_at)}{letters} 50\n{angle}\n"
        parts.append(self.entity("MTEXT", label, layer, record))
        for point in (drawn.tip, *drawn.ends):
            parts.append(self.entity("POINT", f"100\nAcDbPoint\n{self.point(point)}", "Defpoints", record))
        parts.append(self.entity("ENDBLK", "100\nAcDbBlockEnd\n", "0", record))
        self.blocks.append("".join(parts))


def _with_value(text: str, variable: str, value: str) -> str:
    """Of a header variable, which follows its name and its group code."""
    before, name, after = text.partition(f"\n{variable}\n")
    code, _, rest = after.split("\n", 2)
    return f"{before}{name}{code}\n{value}\n{rest}"


def _with_appended(text: str, part: str, end: str, additions: Sequence[str]) -> str:
    """At the end of a table or a section."""
    at = text.index(f"  0\n{end}\n", text.index(f"\n{part}\n"))
    return "".join([text[:at], *additions, text[at:]])


def dxf_bytes(name: str, scale: float, paper: complex, drawn: Sequence[Stroke]) -> bytes:
    blank = _blank(scale, paper)
    writer = _Writer(blank, scale)
    entities = [writer.stroke(stroke, blank.model_space) for stroke in drawn]
    text = _with_value(blank.text, "$HANDSEED", next(writer.handles))
    text = _with_appended(text, "SECTION\n  2\nENTITIES", "ENDSEC", entities)
    text = _with_appended(text, "SECTION\n  2\nBLOCKS", "ENDSEC", writer.blocks)
    text = _with_appended(text, "TABLE\n  2\nBLOCK_RECORD", "ENDTAB", writer.block_records)
    return _with_value(text, "$PROJECTNAME", project_name(name, _VERSION)).encode(errors="replace")
