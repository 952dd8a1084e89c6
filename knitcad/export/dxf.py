"""Cut files: closed contours on one layer, and nothing else."""

import io
import math
from typing import Any

import ezdxf
from ezdxf.document import Drawing

from knitcad.design.params import Inputs
from knitcad.export.labels import one_line
from knitcad.profiles.arcs import as_arcs
from knitcad.profiles.curves import Arc, Line, Spline, xy
from knitcad.profiles.profile import Loop, Profile


def new_document(version: str, name: str, units: int = 4) -> Any:
    """Units are 4 for mm and 1 for inches. Left alone, ezdxf would declare metres."""
    # Fixed dates and identifiers make the same design give the same bytes.
    ezdxf.options.write_fixed_meta_data_for_testing = True
    document = Drawing.new(version)
    if version != "R12":
        document.units = units
        document.header["$MEASUREMENT"] = int(units == 4)
        document.header["$PROJECTNAME"] = one_line(name)[:255]
    return document


def to_bytes(document: Any) -> bytes:
    # ezdxf takes its CLASSES from a set, whose order changes from run to run.
    if document.dxfversion > "AC1009":
        document.classes.add_required_classes(document.dxfversion)
        document.classes.classes = dict(sorted(document.classes.classes.items()))
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def add_loop(space: Any, loop: Loop, layer: str, light: bool = False) -> None:
    """The `light` polyline is for drawings only: dxf2gcode gives its arcs to the wrong segments, and says nothing."""
    style = {"layer": layer}
    if circle := loop.circle:
        space.add_circle(xy(circle.centre), circle.radius, style)
    elif not any(isinstance(curve, Spline) for curve in loop.curves):
        # Past half a turn a bulge grows without bound, and some controllers refuse such arcs.
        halves = (
            [c.part(0, 0.5), c.part(0.5, 1)] if isinstance(c, Arc) and abs(c.sweep) > 3 else [c] for c in loop.curves
        )
        rows = [
            (c.start.real, c.start.imag, math.tan(c.sweep / 4) if isinstance(c, Arc) else 0.0)
            for two in halves
            for c in two
        ]
        add = space.add_lwpolyline if light else space.add_polyline2d
        add(rows, format="xyb", close=True, dxfattribs=style)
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
    if shop["dxf_curves"] == "splines":
        return path
    # A coarse tolerance could carry the arcs across a thin wall or a narrow gap.
    tolerance = shop["tolerance"]
    while tolerance > 0.005 and not as_arcs(path, tolerance).polygon(0.001).is_valid:
        tolerance /= 2
    return as_arcs(path, tolerance)


def cut_file(path: Profile, name: str, shop: Inputs) -> bytes:
    units, scale = (4, 1.0) if shop["dxf_units"] == "mm" else (1, 1 / 25.4)
    document = new_document(shop["dxf_version"], name, units)
    document.layers.add("CUT")
    cut = as_cut(path, shop).moved(scale)
    # Holes come first: once the outline is cut, the part is loose.
    for loop in (*cut.holes, cut.outer):
        add_loop(document.modelspace(), loop, "CUT")
    low, high = ((*xy(corner).round(6).tolist(), 0.0) for corner in cut.bounds)
    document.modelspace().reset_extents(low, high)
    data = to_bytes(document)
    if shop["dxf_version"] == "R12":
        # R12 has no place for units or a name. Newer readers honour these, and older ones pass over them.
        extra = f"  9\n$INSUNITS\n 70\n{units}\n999\n{one_line(name)[:255]}\n"
        data = data.replace(b"  0\nENDSEC\n", document.encode(extra) + b"  0\nENDSEC\n", 1)
    return data
