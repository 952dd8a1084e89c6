"""From numpy to the kernel's curves, surfaces and shells."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_Sewing,
)
from OCP.BRepLib import BRepLib
from OCP.GC import GC_MakeArcOfCircle
from OCP.Geom import Geom_BSplineCurve, Geom_BSplineSurface, Geom_CylindricalSurface
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.gp import gp_Ax2, gp_Ax3, gp_Circ, gp_Dir, gp_Pln, gp_Pnt, gp_Pnt2d, gp_Trsf
from OCP.ShapeExtend import ShapeExtend_WireData
from OCP.ShapeFix import ShapeFix_Solid, ShapeFix_Wire
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_ListOfShape
from scipy.interpolate import BSpline, make_interp_spline

from knitcad.errors import GeometryError
from knitcad.mechanics import Array, Num
from knitcad.solids import topology
from knitcad.solids.topology import Edge, Face, Shape, Solid, Wire


def _filled(kind: Any, values: list[Any]) -> Any:
    array = kind(1, len(values))
    for k, value in enumerate(values, 1):
        array.SetValue(k, value)
    return array


def _knots(knots: Array) -> tuple[Any, Any]:
    counts = Counter(knots.tolist())
    return _filled(TColStd_Array1OfReal, list(counts)), _filled(TColStd_Array1OfInteger, list(counts.values()))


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


@lru_cache(maxsize=16)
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


def segment(start: Iterable[float], end: Iterable[float]) -> Edge:
    return BRepBuilderAPI_MakeEdge(gp_Pnt(*start), gp_Pnt(*end)).Edge()


def arc(start: Iterable[float], middle: Iterable[float], end: Iterable[float]) -> Edge:
    return BRepBuilderAPI_MakeEdge(GC_MakeArcOfCircle(gp_Pnt(*start), gp_Pnt(*middle), gp_Pnt(*end)).Value()).Edge()


def ring(radius: float, centre: complex, z: float) -> Edge:
    """A whole circle, counterclockwise from +X."""
    axes = gp_Ax2(gp_Pnt(centre.real, centre.imag, z), gp_Dir(0, 0, 1), gp_Dir(1, 0, 0))
    return BRepBuilderAPI_MakeEdge(gp_Circ(axes, radius)).Edge()


def whole_face(geometry: Any) -> Face:
    return BRepBuilderAPI_MakeFace(geometry, 1e-7).Face()


def chained(edges: Iterable[Edge]) -> Wire:
    """A closed wire of edges that follow one another. The kernel's own wire builder takes quadratic time."""
    data = ShapeExtend_WireData()
    for edge in edges:
        data.Add(edge)
    joiner = ShapeFix_Wire()
    joiner.Load(data)
    joiner.ClosedWireMode = True
    joiner.FixConnected(1e-4)
    wire = joiner.Wire()
    wire.Closed(True)
    return wire


def flat_face(outer: Wire, holes: Iterable[Wire] = ()) -> Face:
    """A face in a plane z = constant, from counterclockwise wires."""
    maker = BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(0, 0, topology.height(outer)), gp_Dir(0, 0, 1)), outer, False)
    for hole in holes:
        maker.Add(TopoDS.Wire(hole.Reversed()))
    return maker.Face()


def counterclockwise(level: Wire) -> Wire:
    """A wire in a plane z = constant."""
    return level if topology.area(flat_face(level)) > 0 else TopoDS.Wire(level.Reversed())


def spanned(outline: Wire) -> Face:
    """The face within a wire that lies in any one plane."""
    return BRepBuilderAPI_MakeFace(outline, True).Face()


def polygon(corners: Array) -> Face:
    return spanned(chained(map(segment, corners, np.roll(corners, -1, axis=0))))


def cylinder_face(radius: float, boundary: Iterable[Any]) -> Face:
    """The patch of a cylinder about Z inside a counterclockwise chain of (angle, z) curves."""
    geometry, wire = Geom_CylindricalSurface(gp_Ax3(), radius), BRepBuilderAPI_MakeWire()
    edges = [BRepBuilderAPI_MakeEdge(trace, geometry).Edge() for trace in boundary]
    for edge in edges:
        BRepLib.BuildCurves3d_s(edge, 1e-6)
    wire.Add(_listed(edges))
    return BRepBuilderAPI_MakeFace(geometry, wire.Wire(), True).Face()


def sewn(faces: Iterable[Face], tolerance: float = 2e-4) -> Solid:
    sewing = BRepBuilderAPI_Sewing(tolerance)
    for face in faces:
        sewing.Add(face)
    sewing.Perform()
    shells = topology.shells(sewing.SewedShape())
    if sewing.NbFreeEdges() or len(shells) != 1:
        raise GeometryError(f"its faces do not close: {sewing.NbFreeEdges()} open edges, {len(shells)} shells")
    return ShapeFix_Solid().SolidFromShell(shells[0])


def _listed(shapes: Iterable[Shape]) -> Any:
    found = TopTools_ListOfShape()
    for shape in shapes:
        found.Append(shape)
    return found


def _boolean(operation: Any, shape: Shape, tools: Iterable[Shape]) -> Shape:
    operation.SetArguments(_listed([shape]))
    operation.SetTools(_listed(tools))
    operation.SetToFillHistory(False)
    operation.SetCheckInverted(False)
    operation.Build()
    if not operation.IsDone():
        raise GeometryError("the kernel could not join or cut its shapes")
    return operation.Shape()


def fused(shape: Shape, others: Iterable[Shape]) -> Shape:
    return _boolean(BRepAlgoAPI_Fuse(), shape, others)


def cut(shape: Shape, tools: Iterable[Shape]) -> Shape:
    return _boolean(BRepAlgoAPI_Cut(), shape, tools)


def unified(shape: Shape) -> Shape:
    """With neighbouring faces of one surface made one face, and so too with edges."""
    unifier = ShapeUpgrade_UnifySameDomain(shape, True, True, True)
    unifier.AllowInternalEdges(False)
    unifier.Build()
    return unifier.Shape()


def transform(matrix: Array) -> Any:
    found = gp_Trsf()
    found.SetValues(*matrix[:3].ravel().tolist())
    return found


def location(matrix: Array) -> Any:
    return TopLoc_Location(transform(matrix))
