"""A cut file read back, and held against the true path."""

import math
import re
from pathlib import Path
from typing import Any

import ezdxf
import numpy as np
import shapely
from ezdxf.filemanagement import readfile
from ezdxf.lldxf.encoding import decode_dxf_unicode

from knitcad.errors import GeometryError
from knitcad.mechanics import Array
from knitcad.profiles.arcs import LARGEST_RADIUS
from knitcad.profiles.cubics import DEGREE
from knitcad.profiles.curves import Arc, Curve, Line, Spline, xy
from knitcad.profiles.profile import Loop, Profile, backwards
from knitcad.profiles.slivers import SHORTEST, reach

_UNITS = {4: 1.0, 1: 25.4}
_COMMENTS = re.compile(r"(?:999\n.*\n)*")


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
        from scipy.interpolate import BSpline  # a file with no spline must not wait for scipy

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
    if document.header.get("$MEASUREMENT") != int(scale == 1):
        raise GeometryError("its DXF declares units that $MEASUREMENT does not bear out")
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
            loop = Loop(tuple(chain))
            loops.append(loop if loop.area > 0 else Loop(tuple(backwards(chain))))
            chain = []
    if chain or not loops:
        raise GeometryError("its DXF has an open contour")
    outer, *holes = sorted(loops, key=lambda loop: -loop.area)
    return Profile(outer, tuple(holes))


def read_name(path: Path) -> str:
    """From the comments that open the file."""
    comments = _COMMENTS.match(path.read_text("utf-8", "replace"))
    spelled = "".join(comments[0].split("\n")[1::2]) if comments else ""
    # A letter past U+FFFF is escaped as two halves, which UTF-16 puts together.
    return decode_dxf_unicode(spelled).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _verify_segment(curve: Curve) -> None:
    if reach(curve) < SHORTEST:
        raise GeometryError(f"its DXF has a segment only {reach(curve):.2g} mm long")
    if isinstance(curve, Arc) and curve.radius > LARGEST_RADIUS:
        raise GeometryError(f"its DXF has an arc of {curve.radius / 1000:.3g} m radius")
    if isinstance(curve, Spline) and curve.base.k != DEGREE:
        raise GeometryError(f"its DXF has a spline of degree {curve.base.k}, not a cubic")


def _is_same_circle(loop: Loop, other: Loop, tolerance: float) -> bool:
    one, two = loop.circle, other.circle
    return bool(one and two and abs(one.centre - two.centre) + abs(one.radius - two.radius) <= tolerance)


def _strays(read: Profile, true: Profile, tolerance: float, fine: float) -> bool:
    """A circle is settled by its centre and radius, and any other contour point by point."""
    loops = [loop for loop in read.loops if not any(_is_same_circle(loop, other, tolerance) for other in true.loops)]
    if not loops:
        return False
    points: Array = np.concatenate([loop.points(fine) for loop in loops])
    near, _ = true.walls(fine).query(shapely.points(xy(points)), "dwithin", tolerance)
    return len(np.unique(near)) < len(points)


def verify_dxf(path: Path, true: Profile, tolerance: float, name: str) -> None:
    read = read_cut_path(path)
    for loop in read.loops:
        for curve in loop.curves:
            _verify_segment(curve)
    if len(read.holes) != len(true.holes):
        raise GeometryError(f"its DXF has {len(read.loops)} contours instead of {len(true.loops)}")
    fine = min(tolerance / 8, 0.001)
    if not (polygon := read.polygon(fine)).is_valid:
        raise GeometryError("its DXF has contours that cross")
    if abs(read.area - true.area) > tolerance * polygon.length:
        raise GeometryError(f"its DXF encloses {read.area:.6g} mm² instead of {true.area:.6g} mm²")
    if _strays(read, true, tolerance, fine):
        raise GeometryError(f"its DXF strays more than {tolerance:g} mm from the true curve")
    if (found := read_name(path)) != name:
        raise GeometryError(f"its DXF gives its name as {found!r}")
