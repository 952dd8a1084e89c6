"""From numpy to the kernel's curves, surfaces and shells."""

from collections.abc import Iterable
from typing import Any

import cadquery as cq
import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_Sewing
from OCP.BRepLib import BRepLib
from OCP.Geom import Geom_BSplineCurve, Geom_BSplineSurface, Geom_CylindricalSurface
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.gp import gp_Ax3, gp_Dir, gp_Pln, gp_Pnt, gp_Pnt2d, gp_Trsf
from OCP.ShapeExtend import ShapeExtend_WireData
from OCP.ShapeFix import ShapeFix_Wire
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopoDS import TopoDS
from scipy.interpolate import BSpline, make_interp_spline

from knitcad.errors import GeometryError
from knitcad.mechanics import Array, Num


def _filled(kind: Any, values: list[Any]) -> Any:
    array = kind(1, len(values))
    for k, value in enumerate(values, 1):
        array.SetValue(k, value)
    return array


def _knots(knots: Array) -> tuple[Any, Any]:
    values, counts = np.unique(knots, return_counts=True)
    return _filled(TColStd_Array1OfReal, values.tolist()), _filled(TColStd_Array1OfInteger, counts.tolist())


def xyz(flat: Num, z: Num) -> Array:
    """Rows of x, y, z from x + iy and z."""
    return np.stack(np.broadcast_arrays(np.real(flat), np.imag(flat), z), axis=-1).astype(float)


def curve(knots: Array, poles: Array) -> Any:
    """A B-spline curve in space, or in a surface's (u, v) if the poles have two columns."""
    degree = len(knots) - len(poles) - 1
    if poles.shape[1] == 2:
        points = _filled(TColgp_Array1OfPnt2d, [gp_Pnt2d(*pole) for pole in poles.tolist()])
        return Geom2d_BSplineCurve(points, *_knots(knots), degree)
    return Geom_BSplineCurve(_filled(TColgp_Array1OfPnt, [gp_Pnt(*p) for p in poles.tolist()]), *_knots(knots), degree)


def uv_line(start: Iterable[float], end: Iterable[float], first: float = 0.0, last: float = 1.0) -> Any:
    return curve(np.array([first, first, last, last]), np.array([list(start), list(end)]))


def surface(u_knots: Array, v_knots: Array, poles: Array) -> Any:
    rows, columns, _ = poles.shape
    net = TColgp_Array2OfPnt(1, rows, 1, columns)
    for i, j in np.ndindex(rows, columns):
        net.SetValue(i + 1, j + 1, gp_Pnt(*poles[i, j].tolist()))
    (u, u_counts), (v, v_counts) = _knots(u_knots), _knots(v_knots)
    return Geom_BSplineSurface(net, u, v, u_counts, v_counts, len(u_knots) - rows - 1, len(v_knots) - columns - 1)


def turning(sweep: float, poles: int) -> BSpline:
    """exp(i·sweep·t) for t from 0 to 1. Ten poles keep half a turn within 4e-7, and twelve a whole one within 2e-5.

    A rational circle would be exact, but the kernel's default integration then misses volumes by 0.1 %.
    """
    t = (1 - np.cos(np.linspace(0, np.pi, poles))) / 2
    return make_interp_spline(t, np.exp(1j * sweep * t), k=min(poles - 1, 9))


def screwed(knots: Array, poles: Array, sweep: float, rise: float) -> Any:
    """The surface that a B-spline sweeps as it turns about Z, by up to half a turn, and rises."""
    turn = turning(sweep, 10)
    shares = np.convolve(turn.t[1:-1], np.ones(turn.k) / turn.k, "valid")
    return surface(knots, turn.t, xyz(np.outer(poles[:, 0] + 1j * poles[:, 1], turn.c), poles[:, 2:] + rise * shares))


def whole_face(geometry: Any) -> cq.Face:
    return cq.Face(BRepBuilderAPI_MakeFace(geometry, 1e-7).Face())


def chained(edges: list[cq.Edge]) -> cq.Wire:
    """A closed wire of edges that follow one another. The kernel's own wire builder takes quadratic time."""
    data = ShapeExtend_WireData()
    for edge in edges:
        data.Add(edge.wrapped)
    joiner = ShapeFix_Wire()
    joiner.Load(data)
    joiner.ClosedWireMode = True
    joiner.FixConnected(1e-4)
    wire = joiner.Wire()
    wire.Closed(True)
    return cq.Wire(wire)


def flat_face(outer: cq.Wire, holes: Iterable[cq.Wire]) -> cq.Face:
    """A face in a plane z = constant, from counterclockwise wires."""
    maker = BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(0, 0, outer.startPoint().z), gp_Dir(0, 0, 1)), outer.wrapped, False)
    for hole in holes:
        maker.Add(TopoDS.Wire(hole.wrapped.Reversed()))
    return cq.Face(maker.Face())


def cylinder_face(radius: float, boundary: Iterable[Any]) -> cq.Face:
    """The patch of a cylinder about Z inside a counterclockwise chain of (angle, z) curves."""
    geometry = Geom_CylindricalSurface(gp_Ax3(), radius)
    edges = [BRepBuilderAPI_MakeEdge(trace, geometry).Edge() for trace in boundary]
    for edge in edges:
        BRepLib.BuildCurves3d_s(edge, 1e-6)
    wire = cq.Wire.assembleEdges([cq.Edge(edge) for edge in edges])
    return cq.Face(BRepBuilderAPI_MakeFace(geometry, wire.wrapped, True).Face())


def sewn(faces: Iterable[cq.Shape], tolerance: float = 2e-4) -> cq.Solid:
    sewing = BRepBuilderAPI_Sewing(tolerance)
    for face in faces:
        sewing.Add(face.wrapped)
    sewing.Perform()
    shells = cq.Shape.cast(sewing.SewedShape()).Shells()
    if sewing.NbFreeEdges() or len(shells) != 1:
        raise GeometryError(f"its faces do not close: {sewing.NbFreeEdges()} open edges, {len(shells)} shells")
    return cq.Solid.makeSolid(shells[0])


def location(matrix: Array) -> cq.Location:
    transform = gp_Trsf()
    transform.SetValues(*matrix[:3].ravel().tolist())
    return cq.Location(transform)
