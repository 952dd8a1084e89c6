"""Cut files: closed contours on one layer, and nothing else."""

import io
import math
from typing import Any

import ezdxf
from ezdxf.document import Drawing

from knitcad.design.params import Inputs
from knitcad.export.labels import one_line
from knitcad.profiles.arcs import as_arcs, without_flat_arcs
from knitcad.profiles.cubics import as_cubics
from knitcad.profiles.curves import Arc, Curve, Line, Spline, xy
from knitcad.profiles.profile import Loop, Profile

_MM, _INCHES = 4, 1  # as $INSUNITS has them
_LONGEST_STRING = 255
_CUBIC_FIT = 0.001  # mm. A spline needs few poles more for it than for a coarse tolerance.


def _spelled(name: str, version: str) -> list[str]:
    """Each letter as it is written. Before R2007 a file is in a code page, so all but ASCII are escaped."""
    is_unicode = version not in ("R12", "R2000", "R2004")

    def spelled(letter: str) -> str:
        if letter != "\\" and (letter.isascii() or is_unicode):
            return letter
        return "".join(f"\\U+{unit}" for unit in letter.encode("utf-16-be").hex(" ", 2).upper().split())

    return [spelled(letter) for letter in one_line(name)]


def _name_comment(name: str, version: str) -> str:
    """In as many lines as it takes."""
    lines = [""]
    for letter in _spelled(name, version):
        if len((lines[-1] + letter).encode()) > _LONGEST_STRING:
            lines.append("")
        lines[-1] += letter
    return "".join(f"999\n{line}\n" for line in lines)


def project_name(name: str, version: str) -> str:
    """Outside a comment, a caret starts a control code unless a space follows it."""
    return "".join(_spelled(name[:_LONGEST_STRING], version)).replace("^", "^ ")


def new_document(version: str, name: str, units: int = _MM) -> Any:
    """Left alone, ezdxf would declare metres."""
    # Fixed dates and identifiers make the same design give the same bytes.
    ezdxf.options.write_fixed_meta_data_for_testing = True
    document = Drawing.new(version)
    if version != "R12":
        document.units = units
        document.header["$MEASUREMENT"] = int(units == _MM)
        document.header["$PROJECTNAME"] = project_name(name, version)
    return document


def to_bytes(document: Any) -> bytes:
    # ezdxf takes its CLASSES from a set, whose order changes from run to run.
    if document.dxfversion > "AC1009":
        document.classes.add_required_classes(document.dxfversion)
        document.classes.classes = dict(sorted(document.classes.classes.items()))
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def bulged_vertices(curve: Curve) -> list[tuple[float, float, float]]:
    """Rows of x, y and bulge. Past half a turn a bulge grows without bound, and some controllers refuse such arcs."""
    if not isinstance(curve, Arc):
        return [(curve.start.real, curve.start.imag, 0.0)]
    is_halved = abs(curve.sweep) > 3
    arcs = [curve.part(0, 0.5), curve.part(0.5, 1)] if is_halved else [curve]
    return [(arc.start.real, arc.start.imag, math.tan(arc.sweep / 4)) for arc in arcs]


def add_loop(space: Any, loop: Loop, layer: str) -> None:
    """Never as a lightweight polyline: dxf2gcode gives its arcs to the wrong segments, and says nothing."""
    style = {"layer": layer}
    if circle := loop.circle:
        space.add_circle(xy(circle.centre), circle.radius, style)
    elif not any(isinstance(curve, Spline) for curve in loop.curves):
        rows = [row for curve in loop.curves for row in bulged_vertices(curve)]
        space.add_polyline2d(rows, format="xyb", close=True, dxfattribs=style)
    else:
        for curve in loop.curves:
            if isinstance(curve, Line):
                space.add_line(xy(curve.start), xy(curve.end), style)
            elif isinstance(curve, Arc):
                start, end = sorted(math.degrees(angle) for angle in (curve.angle, curve.angle + curve.sweep))
                space.add_arc(xy(curve.centre), curve.radius, start % 360, end % 360, dxfattribs=style)
            else:
                space.add_open_spline(xy(curve.poles).tolist(), curve.base.k, curve.base.t.tolist(), style)


def as_cut(path: Profile, shop: Inputs) -> Profile:
    path = without_flat_arcs(path, shop["tolerance"])
    if shop["dxf_curves"] == "splines":
        return as_cubics(path, min(shop["tolerance"] / 2, _CUBIC_FIT))
    # A coarse tolerance could carry the arcs across a thin wall or a narrow gap.
    tolerance = shop["tolerance"]
    while tolerance > 0.005 and not as_arcs(path, tolerance).polygon(0.001).is_valid:
        tolerance /= 2
    return as_arcs(path, tolerance)


def cut_file(path: Profile, name: str, shop: Inputs, is_template: bool = False) -> bytes:
    layer = "TEMPLATE_NOT_THE_PART" if is_template else "CUT"
    units, scale = (_MM, 1.0) if shop["dxf_units"] == "mm" else (_INCHES, 1 / 25.4)
    document = new_document(shop["dxf_version"], name, units)
    document.layers.add(layer)
    cut = as_cut(path, shop).moved(scale)
    # Holes come first: once the outline is cut, the part is loose.
    for loop in (*cut.holes, cut.outer):
        add_loop(document.modelspace(), loop, layer)
    low, high = ((*xy(corner).round(6).tolist(), 0.0) for corner in cut.bounds)
    document.modelspace().reset_extents(low, high)
    data = to_bytes(document)
    if shop["dxf_version"] == "R12":
        # R12 has no place for units. Newer readers honour these, and older ones pass over them.
        declared = f"  9\n$INSUNITS\n 70\n{units}\n  9\n$MEASUREMENT\n 70\n{int(units == _MM)}\n"
        data = data.replace(b"  0\nENDSEC\n", declared.encode() + b"  0\nENDSEC\n", 1)
    # The comment stands first: inside the header some readers take it for the value of the variable before it.
    return _name_comment(name, shop["dxf_version"]).encode() + data
