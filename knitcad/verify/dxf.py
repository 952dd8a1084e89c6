"""A cut file read back, and held against the true path."""

import math
from pathlib import Path
from typing import Any

import ezdxf
import numpy as np
import shapely
from ezdxf.filemanagement import readfile
from scipy.interpolate import BSpline

from knitcad.errors import GeometryError
from knitcad.mechanics import Array
from knitcad.profiles.curves import Arc, Curve, Line, Spline, xy
from knitcad.profiles.profile import Loop, Profile

_UNITS = {4: 1.0, 1: 25.4}


def _bulged(start: complex, end: complex, bulge: float) -> Curve:
    if not bulge:
        return Line(start, end)
    centre = (start + end) / 2 + 1j * (end - start) * (1 - bulge**2) / (4 * bulge)
    return Arc(centre, abs(start - centre), float(np.angle(start - centre)), 4 * math.atan(bulge))


def _curves(entity: Any) -> list[Curve]:
    kind, data = entity.dxftype(), entity.dxf
    if kind == "POLYLINE":
        rows = [vertex.format("xyb") for vertex in entity.vertices]
        pairs = zip(rows, rows[1:] + rows[: int(entity.is_closed)], strict=False)
        return [_bulged(complex(*a[:2]), complex(*b[:2]), a[2]) for a, b in pairs]
    if kind == "LINE":
        return [Line(complex(*data.start.vec2), complex(*data.end.vec2))]
    if kind in ("CIRCLE", "ARC"):
        start, sweep = (0, 360) if kind == "CIRCLE" else (data.start_angle, (data.end_angle - data.start_angle) % 360)
        return [Arc(complex(*data.center.vec2), data.radius, math.radians(start), math.radians(sweep))]
    if kind == "SPLINE":
        return [Spline(BSpline(np.array(entity.knots), np.array(entity.control_points) @ [1, 1j, 0], data.degree))]
    raise GeometryError(f"its DXF holds a {kind}, which is no part of a cut path")


def read_cut_path(path: Path) -> Profile:
    """The contours in mm, the largest as the outer one."""
    try:
        document = readfile(path)
    except (OSError, ezdxf.DXFError, StopIteration) as error:
        raise GeometryError(f"its DXF cannot be read back: {error}") from None
    if not (scale := _UNITS.get(document.header.get("$INSUNITS"))):
        raise GeometryError("its DXF does not declare mm or inches")
    loops: list[Loop] = []
    chain: list[Curve] = []
    for curve in (curve.moved(scale) for entity in document.modelspace() for curve in _curves(entity)):
        # An ARC always runs counterclockwise, so it may stand backwards in its chain.
        if len(chain) == 1 and min(abs(chain[0].end - end) for end in (curve.start, curve.end)) > 1e-5:
            chain = [chain[0].reversed()]
        if chain and abs(chain[-1].end - curve.start) > 1e-5:
            curve = curve.reversed()
            if abs(chain[-1].end - curve.start) > 1e-5:
                break
        chain.append(curve)
        if abs(curve.end - chain[0].start) <= 1e-5:
            loops.append(Loop.of(*chain))
            chain = []
    if chain or not loops:
        raise GeometryError("its DXF has an open contour")
    outer, *holes = sorted(loops, key=lambda loop: -loop.area)
    return Profile(outer, tuple(holes))


def verify_dxf(path: Path, true: Profile, tolerance: float) -> None:
    read = read_cut_path(path)
    if len(read.holes) != len(true.holes):
        raise GeometryError(f"its DXF has {len(read.loops)} contours instead of {len(true.loops)}")
    fine = min(tolerance / 8, 0.001)
    if not (polygon := read.polygon(fine)).is_valid:
        raise GeometryError("its DXF has contours that cross")
    if abs(read.area - true.area) > tolerance * polygon.length:
        raise GeometryError(f"its DXF encloses {read.area:.6g} mm² instead of {true.area:.6g} mm²")
    points: Array = np.concatenate([loop.points(fine) for loop in read.loops])
    near, _ = true.walls(fine).query(shapely.points(xy(points)), "dwithin", tolerance)
    if len(np.unique(near)) < len(points):
        raise GeometryError(f"its DXF strays more than {tolerance:g} mm from the true curve")
