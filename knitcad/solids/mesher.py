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
from OCP.GeomAbs import GeomAbs_Circle, GeomAbs_Line, GeomAbs_Plane, GeomAbs_SurfaceOfExtrusion, GeomAbs_Torus
from OCP.gp import gp_Pnt, gp_Vec
from OCP.TopAbs import TopAbs_FORWARD, TopAbs_REVERSED, TopAbs_WIRE
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_IndexedMapOfShape

from knitcad.mechanics import Array
from knitcad.mechanics.wheel import Wheel
from knitcad.model.mesh import Mesh
from knitcad.solids import topology
from knitcad.solids.spacing import chords, curve_steps, grid_cells
from knitcad.solids.topology import Shape, Solid
from knitcad.solids.triangulation import curved_triangles, flat_triangles

_CREASE = math.cos(math.radians(8))


@dataclass
class _Edge:
    shape: Any
    least: int = 1  # segments that its faces ask for
    normals: list[Any] = field(default_factory=list)  # of its faces, at its middle
    at: Array = field(init=False)  # the parameters of its points
    points: Array = field(init=False)
    numbers: Array = field(init=False)  # of its points in the mesh


@dataclass
class _Use:
    """An edge in the outline of one face."""

    edge: _Edge
    trace: Any  # its curve in the face's (u, v), or None on a plane
    is_forward: bool

    def onward(self, values: Array) -> Array:
        """Those of the edge's points as the outline meets them, less the last, with which the next edge starts."""
        return values[:-1] if self.is_forward else values[:0:-1]

    def traced(self) -> Array:
        at = self.onward(self.edge.at)
        if self.trace.GetType() == GeomAbs_Line:
            line = self.trace.Line()
            return at[:, None] * line.Direction().Coord() + line.Location().Coord()
        return np.array([self.trace.Value(t).Coord() for t in at.tolist()])


@dataclass
class _Face:
    surface: Any
    is_reversed: bool
    rings: list[list[_Use]] = field(default_factory=list)
    cells: tuple[int, int] = (1, 1)
    steps: tuple[float, float] | None = None  # of u and v across a cell; None on a plane


def _in_frame(position: Any, x: Array, y: Array) -> Array:
    """Points given by their coordinates along the X and Y of one of the kernel's frames."""
    return (
        x[:, None] * position.XDirection().Coord()
        + y[:, None] * position.YDirection().Coord()
        + position.Location().Coord()
    )


def _on_curve(curve: Any, at: Array) -> Array:
    if curve.GetType() == GeomAbs_Circle:
        circle = curve.Circle()
        return _in_frame(circle.Position(), circle.Radius() * np.cos(at), circle.Radius() * np.sin(at))
    return np.array([curve.Value(t).Coord() for t in at.tolist()])


def _on_surface(surface: Any, places: Array) -> Array:
    if surface.GetType() == GeomAbs_Torus:
        torus, (u, v) = surface.Torus(), places.T
        radius, height = torus.MajorRadius() + torus.MinorRadius() * np.cos(v), torus.MinorRadius() * np.sin(v)
        level = _in_frame(torus.Position(), radius * np.cos(u), radius * np.sin(u))
        return level + height[:, None] * torus.Axis().Direction().Coord()
    return np.array([surface.Value(u, v).Coord() for u, v in places.tolist()])


def _normal(face: _Face, u: float, v: float) -> Any:
    du, dv = gp_Vec(), gp_Vec()
    face.surface.D1(u, v, gp_Pnt(), du, dv)
    return dv.Crossed(du) if face.is_reversed else du.Crossed(dv)


class _Mesher:
    def __init__(self, tolerance: float) -> None:
        self.tolerance = tolerance
        self.edges: list[_Edge] = []
        self.points: list[Array] = []
        self._count = 0
        self._edge_map, self._vertex_map = TopTools_IndexedMapOfShape(), TopTools_IndexedMapOfShape()
        self._corners: list[tuple[int, Array]] = []
        self._known: dict[Any, tuple[Array, Array]] = {}

    def survey(self, shape: Any) -> _Face:
        """Find a face's outline, and tell its edges how finely it needs them divided."""
        face = TopoDS.Face(shape.Oriented(TopAbs_FORWARD))
        found = _Face(BRepAdaptor_Surface(face, False), shape.Orientation() == TopAbs_REVERSED)
        if found.surface.GetType() != GeomAbs_Plane:
            left, right, bottom, top = BRepTools.UVBounds_s(face)
            found.cells = grid_cells(found.surface, (left, right), (bottom, top), self.tolerance)
            found.steps = (right - left) / found.cells[0], (top - bottom) / found.cells[1]
        wires = TopExp_Explorer(face, TopAbs_WIRE)
        while wires.More():
            walk, ring = BRepTools_WireExplorer(TopoDS.Wire(wires.Current()), face), []
            while walk.More():
                ring.append(self._use(walk.Current(), face, found))
                walk.Next()
            found.rings.append(ring)
            wires.Next()
        return found

    def _use(self, shape: Any, face: Any, found: _Face) -> _Use:
        if (index := self._edge_map.Add(shape)) > len(self.edges):
            self.edges.append(_Edge(TopoDS.Edge(shape.Oriented(TopAbs_FORWARD))))
        edge, trace, middle = self.edges[index - 1], None, (0.0, 0.0)
        if found.steps:
            trace = BRepAdaptor_Curve2d(shape, face)
            first, last = trace.FirstParameter(), trace.LastParameter()
            start, middle, end = (trace.Value(t).Coord() for t in (first, (first + last) / 2, last))
            cells = max(abs(end[0] - start[0]) / found.steps[0], abs(end[1] - start[1]) / found.steps[1])
            # An edge on an extruded face bends at least as much as the face does, so its own spacing serves.
            if found.surface.GetType() != GeomAbs_SurfaceOfExtrusion:
                edge.least = max(edge.least, math.ceil(cells - 0.01))
        edge.normals.append(_normal(found, *middle))
        return _Use(edge, trace, shape.Orientation() == TopAbs_FORWARD)

    def _add(self, points: Array) -> Array:
        """Returns their numbers."""
        self.points.append(points)
        self._count += len(points)
        return np.arange(self._count - len(points), self._count)

    def _corner(self, vertex: Any) -> tuple[int, Array]:
        if (index := self._vertex_map.Add(vertex)) > len(self._corners):
            point = np.array([BRep_Tool.Pnt_s(vertex).Coord()])
            self._corners.append((self._add(point)[0], point[0]))
        return self._corners[index - 1]

    def _parameters(self, curve: Any, least: int) -> Array:
        first, last, kind = curve.FirstParameter(), curve.LastParameter(), curve.GetType()
        if kind not in (GeomAbs_Circle, GeomAbs_Line):
            return curve_steps(curve, least, self.tolerance)
        count = least
        if kind == GeomAbs_Circle:
            count = max(least, chords(curve.Circle().Radius(), last - first, self.tolerance))
        return first + (last - first) / count * np.arange(count + 1)

    def divide(self, edge: _Edge) -> None:
        curve = BRepAdaptor_Curve(edge.shape)
        edge.at = self._parameters(curve, edge.least)
        edge.points, edge.numbers = np.empty((len(edge.at), 3)), np.empty(len(edge.at), int)
        edge.numbers[0], edge.points[0] = self._corner(TopExp.FirstVertex_s(edge.shape))
        edge.numbers[-1], edge.points[-1] = self._corner(TopExp.LastVertex_s(edge.shape))
        if len(edge.at) > 2:
            edge.points[1:-1] = _on_curve(curve, edge.at[1:-1])
            edge.numbers[1:-1] = self._add(edge.points[1:-1])

    def _fill_flat(self, face: _Face) -> Array:
        place = face.surface.Plane().Position()
        axes = np.array([place.XDirection().Coord(), place.YDirection().Coord()]).T
        rings = [np.concatenate([use.onward(use.edge.points) for use in ring]) @ axes for ring in face.rings]
        numbers = np.concatenate([use.onward(use.edge.numbers) for ring in face.rings for use in ring])
        return numbers[flat_triangles(rings)]

    def _fill_curved(self, face: _Face) -> Array:
        rings = [np.concatenate([use.traced() for use in ring]) / face.steps for ring in face.rings]
        order = [0]
        if len(rings) > 1:  # the outer one goes first
            order = sorted(range(len(rings)), key=lambda k: -np.ptp(rings[k], axis=0).prod())
        origin = rings[order[0]].min(axis=0)
        rings = [rings[k] - origin for k in order]
        # The teeth of a gear, and holes of one size, have the same outline in (u, v), and are triangulated once.
        key = face.cells, (np.concatenate(rings).round(3) + 0.0).tobytes()
        if key not in self._known:
            self._known[key] = curved_triangles(rings, face.cells)
        grid, triangles = self._known[key]
        numbers = [use.onward(use.edge.numbers) for k in order for use in face.rings[k]]
        if len(grid):
            numbers.append(self._add(_on_surface(face.surface, (grid + origin) * face.steps)))
        return np.concatenate(numbers)[triangles]

    def fill(self, face: _Face) -> Array:
        triangles = self._fill_curved(face) if face.steps else self._fill_flat(face)
        return triangles[:, ::-1] if face.is_reversed else triangles


def _is_crease(edge: _Edge) -> bool:
    a, b = edge.normals[0], edge.normals[-1]
    return a.Dot(b) < _CREASE * a.Magnitude() * b.Magnitude()


def tessellate(shape: Shape, tolerance: float) -> Mesh:
    mesher = _Mesher(tolerance)
    faces = [mesher.survey(face) for face in topology.faces(shape)]
    for edge in mesher.edges:
        mesher.divide(edge)
    triangles = [mesher.fill(face) for face in faces]
    owners = np.repeat(np.arange(len(faces)), [len(group) for group in triangles])
    creases = tuple(edge.numbers for edge in mesher.edges if _is_crease(edge))
    return Mesh(np.concatenate(mesher.points), np.concatenate(triangles), owners, creases, tolerance)


def tooth_probe(solid: Solid, mesh: Mesh, wheel: Wheel) -> Mesh:
    """A fine mesh of the faces that lie wholly within a pitch or so of +Y, on the toothed rim."""
    x, y, _ = mesh.vertices[mesh.triangles].mean(axis=1).T
    area = np.linalg.norm(mesh.normals, axis=1)
    x, y = (np.bincount(mesh.faces, area * axis) / np.bincount(mesh.faces, area) for axis in (x, y))
    share = np.arctan2(x, y) * wheel.teeth / math.tau
    chosen = np.flatnonzero((share > -0.42) & (share < 0.58) & (np.hypot(x, y) > 0.98 * wheel.root(0.0)))
    faces = topology.faces(solid)
    return tessellate(topology.compound(faces[k] for k in chosen.tolist()), wheel.thread.module / 5000)
