"""Triangles on the faces of a solid.

The kernel's mesher refines at every knot of a spline, which for a long spring takes minutes and millions of
triangles. This one spaces its points by curvature alone. Faces share their edges' points, so the mesh of a closed
solid is watertight, and that of an open one is not.
"""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCP.BRepTools import BRepTools, BRepTools_WireExplorer
from OCP.GCPnts import GCPnts_QuasiUniformDeflection
from OCP.GeomAbs import GeomAbs_CurveType, GeomAbs_SurfaceType
from OCP.gp import gp_Pnt, gp_Vec
from OCP.TopAbs import TopAbs_FORWARD, TopAbs_REVERSED, TopAbs_WIRE
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_IndexedMapOfShape

from knitcad.mechanics import Array
from knitcad.mechanics.wheel import Wheel
from knitcad.model.mesh import Mesh
from knitcad.solids import topology
from knitcad.solids.topology import Shape, Solid
from knitcad.solids.triangulation import curved_triangles, flat_triangles

_ANGLE = 0.55  # radians of turning from one point to the next, at most
_CREASE = math.cos(math.radians(8))


@dataclass
class _Edge:
    shape: Any
    least: int = 1  # segments that its faces ask for
    normals: list[Array] = field(default_factory=list)
    at: list[float] = field(default_factory=list)
    points: Array = field(default_factory=lambda: np.empty(0))


@dataclass
class _Face:
    surface: Any
    reversed: bool
    rings: list[list[tuple[_Edge, Any, bool]]]  # each edge, its curve in (u, v), and whether it runs forwards
    steps: Array | None  # None on a plane
    cells: Array


def _derivatives(surface: Any, places: list[tuple[float, float]]) -> Array:
    point, vectors = gp_Pnt(), [gp_Vec() for _ in range(5)]
    rows = []
    for u, v in places:
        surface.D2(u, v, point, *vectors)
        rows.append([vector.Coord() for vector in vectors])
    return np.array(rows).transpose(1, 0, 2)


def _cells(surface: Any, tolerance: float, span: Array, low: Array) -> Array:
    """Grid cells each way. A cell's sag is (L·du² + N·dv² + 2M·du·dv)/8, by the second fundamental form."""
    free = surface.GetType() in (GeomAbs_SurfaceType.GeomAbs_BSplineSurface, GeomAbs_SurfaceType.GeomAbs_BezierSurface)
    shares = (0.04, 0.3, 0.5, 0.7, 0.96) if free else (0.04, 0.5, 0.96)
    du, dv, duu, dvv, duv = _derivatives(surface, [tuple(low + span * (a, b)) for a in shares for b in shares])
    normal = np.cross(du, dv)
    normal /= np.linalg.norm(normal, axis=1, keepdims=True) + 1e-300
    bends = np.array([np.abs((d * normal).sum(axis=1)).max() for d in (duu, dvv)]) * span**2
    twist = np.abs((duv * normal).sum(axis=1)).max() * span.prod()
    turning = [
        np.median(np.linalg.norm(np.cross(a, b), axis=1) / (a * a).sum(axis=1)) for a, b in ((du, duu), (dv, dvv))
    ]
    ways = max(int((bends > tolerance).sum()), 1)
    cells = np.maximum(np.sqrt(bends * ways / (8 * tolerance)), np.maximum(span * turning / _ANGLE, 1))
    if (excess := twist / (4 * tolerance * cells.prod())) > 1:
        cells = cells * math.sqrt(excess)
    return np.ceil(cells - 1e-6).astype(int)


class _Mesher:
    def __init__(self, tolerance: float) -> None:
        self.tolerance = tolerance
        self.edge_map, self.vertex_map = TopTools_IndexedMapOfShape(), TopTools_IndexedMapOfShape()
        self.edges: list[_Edge] = []
        self.corners: list[int] = []
        self.points: list[tuple[float, float, float]] = []
        self.known: dict[bytes, tuple[Array, Array]] = {}

    def survey(self, shape: Any) -> _Face:
        face = TopoDS.Face(shape.Oriented(TopAbs_FORWARD))
        surface = BRepAdaptor_Surface(face, False)
        found = _Face(surface, shape.Orientation() == TopAbs_REVERSED, [], None, np.ones(2, int))
        if surface.GetType() != GeomAbs_SurfaceType.GeomAbs_Plane:
            low, high = np.reshape(BRepTools.UVBounds_s(face), (2, 2)).T
            found.cells = _cells(surface, self.tolerance, high - low, low)
            found.steps = (high - low) / found.cells
        wires = TopExp_Explorer(face, TopAbs_WIRE)
        while wires.More():
            walk, ring = BRepTools_WireExplorer(TopoDS.Wire(wires.Current()), face), []
            while walk.More():
                ring.append(self._use(walk.Current(), face, found))
                walk.Next()
            found.rings.append(ring)
            wires.Next()
        return found

    def _use(self, shape: Any, face: Any, found: _Face) -> tuple[_Edge, Any, bool]:
        if (index := self.edge_map.Add(shape)) > len(self.edges):
            self.edges.append(_Edge(TopoDS.Edge(shape.Oriented(TopAbs_FORWARD))))
        edge, trace, middle = self.edges[index - 1], None, (0.0, 0.0)
        if found.steps is not None:
            trace = BRepAdaptor_Curve2d(shape, face)
            first, last = trace.FirstParameter(), trace.LastParameter()
            start, middle, end = (trace.Value(t).Coord() for t in (first, (first + last) / 2, last))
            cells = max(abs(b - a) / step for a, b, step in zip(start, end, found.steps.tolist(), strict=True))
            edge.least = max(edge.least, math.ceil(cells - 0.01))
        du, dv = gp_Vec(), gp_Vec()
        found.surface.D1(*middle, gp_Pnt(), du, dv)
        edge.normals.append(np.array(du.Crossed(dv).Coord()) * (-1 if found.reversed else 1))
        return edge, trace, shape.Orientation() == TopAbs_FORWARD

    def _corner(self, vertex: Any) -> int:
        if (index := self.vertex_map.Add(vertex)) > len(self.corners):
            self.corners.append(len(self.points))
            self.points.append(BRep_Tool.Pnt_s(vertex).Coord())
        return self.corners[index - 1]

    def divide(self, edge: _Edge) -> None:
        curve = BRepAdaptor_Curve(edge.shape)
        first, last, kind = curve.FirstParameter(), curve.LastParameter(), curve.GetType()
        at, count = [], edge.least
        if kind == GeomAbs_CurveType.GeomAbs_Circle:
            step = min(math.sqrt(8 * self.tolerance / curve.Circle().Radius()), _ANGLE)
            count = max(count, math.ceil((last - first) / step))
        elif kind != GeomAbs_CurveType.GeomAbs_Line:
            spaced = GCPnts_QuasiUniformDeflection(curve, self.tolerance)
            own = [spaced.Parameter(k) for k in range(1, spaced.NbPoints() + 1)]
            if len(own) - 1 > count:
                at = own if max(np.diff(own)) < 1.5 * (last - first) / count else []
                count = len(own) - 1
        edge.at = at or np.linspace(first, last, count + 1).tolist()
        start, end = self._corner(TopExp.FirstVertex_s(edge.shape)), self._corner(TopExp.LastVertex_s(edge.shape))
        edge.points = np.array([start, *self._add([curve.Value(t).Coord() for t in edge.at[1:-1]]), end])

    def _add(self, points: list[tuple[float, float, float]]) -> range:
        self.points += points
        return range(len(self.points) - len(points), len(self.points))

    def fill(self, face: _Face) -> Array:
        numbers = [
            np.concatenate([e.points[:-1] if ahead else e.points[:0:-1] for e, _, ahead in r]) for r in face.rings
        ]
        inner: Any = ()
        if face.steps is None:
            place = face.surface.Plane().Position()
            axes = np.array([place.XDirection().Coord(), place.YDirection().Coord()]).T
            triangles = flat_triangles([np.array([self.points[k] for k in ring]) @ axes for ring in numbers])
        else:
            rings = [
                np.array([c.Value(t).Coord() for e, c, ahead in ring for t in (e.at[:-1] if ahead else e.at[:0:-1])])
                / face.steps
                for ring in face.rings
            ]
            order = np.argsort([-np.ptp(ring, axis=0).prod() for ring in rings], kind="stable")
            origin = rings[order[0]].min(axis=0)
            rings, numbers = [rings[k] - origin for k in order], [numbers[k] for k in order]
            # The teeth of a gear have the same outline in (u, v), and are triangulated once.
            key = face.cells.tobytes() + np.concatenate(rings).round(3).tobytes()
            if key not in self.known:
                self.known[key] = curved_triangles(rings, face.cells)
            grid, triangles = self.known[key]
            inner = self._add([face.surface.Value(u, v).Coord() for u, v in ((grid + origin) * face.steps).tolist()])
        triangles = np.concatenate([*numbers, np.array(inner, dtype=int)])[triangles]
        return triangles[:, ::-1] if face.reversed else triangles


def _is_crease(edge: _Edge) -> bool:
    a, b = edge.normals[0], edge.normals[-1]
    return bool(a @ b < _CREASE * math.sqrt((a @ a) * (b @ b)))


def tessellate(shape: Shape, tolerance: float) -> Mesh:
    mesher = _Mesher(tolerance)
    faces = [mesher.survey(face) for face in topology.faces(shape)]
    for edge in mesher.edges:
        mesher.divide(edge)
    triangles = [mesher.fill(face) for face in faces]
    owners = np.repeat(np.arange(len(faces)), [len(group) for group in triangles])
    creases = tuple(edge.points for edge in mesher.edges if _is_crease(edge))
    return Mesh(np.array(mesher.points), np.concatenate(triangles), owners, creases, tolerance)


def tooth_probe(solid: Solid, mesh: Mesh, wheel: Wheel) -> Mesh:
    """A fine mesh of the faces that lie wholly within a pitch or so of +Y, on the toothed rim."""
    x, y, _ = mesh.vertices[mesh.triangles].mean(axis=1).T
    area = np.linalg.norm(mesh.normals, axis=1)
    x, y = (np.bincount(mesh.faces, area * axis) / np.bincount(mesh.faces, area) for axis in (x, y))
    share = np.arctan2(x, y) * wheel.teeth / math.tau
    chosen = np.flatnonzero((share > -0.42) & (share < 0.58) & (np.hypot(x, y) > 0.98 * wheel.root(0.0)))
    faces = topology.faces(solid)
    return tessellate(topology.compound(faces[k] for k in chosen.tolist()), wheel.thread.module / 5000)
