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
from OCP.TopAbs import TopAbs_FORWARD, TopAbs_REVERSED, TopAbs_VERTEX, TopAbs_WIRE
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_IndexedMapOfShape

from knitcad.mechanics import Array, Num
from knitcad.mechanics.wheel import Wheel
from knitcad.model.mesh import Mesh
from knitcad.solids import topology
from knitcad.solids.spacing import chords, curve_steps, grid_cells
from knitcad.solids.topology import Shape, Solid
from knitcad.solids.triangulation import curved_triangles, flat_triangles

_CREASE = math.cos(math.radians(8))


@dataclass(slots=True)
class _Edge:
    shape: Any
    least: int = 1  # segments that its faces ask for
    normals: list[Any] = field(default_factory=list)  # of its faces, at its middle
    at: Array = field(init=False)  # the parameters of its points
    numbers: Array = field(init=False)  # of its points in the mesh


@dataclass(slots=True)
class _Use:
    """An edge in the outline of one face."""

    edge: _Edge
    is_forward: bool
    trace: Any = None  # its curve in the face's (u, v), or None on a plane
    line: tuple[complex, complex] | None = None  # a straight trace as u + iv: where it is at 0, and how fast it moves

    def onward(self, values: Array) -> Array:
        """Those of the edge's points as the outline meets them, less the last, with which the next edge starts."""
        return values[:-1] if self.is_forward else values[:0:-1]

    def traced(self) -> Array:
        """As u + iv."""
        at = self.onward(self.edge.at)
        if self.line:
            origin, speed = self.line
            return origin + speed * at
        return np.array([complex(*self.trace.Value(t).Coord()) for t in at.tolist()])


@dataclass
class _Face:
    surface: Any
    kind: Any
    is_reversed: bool
    rings: list[list[_Use]] = field(default_factory=list)
    cells: tuple[int, int] = (1, 1)
    steps: tuple[float, float] | None = None  # of u and v across a cell; None on a plane
    normal: Any = None  # of a plane


def _in_frame(position: Any, angles: Array, radius: Num) -> Array:
    """Points given by their polar coordinates in the X and Y of one of the kernel's frames."""
    axes = np.array([position.XDirection().Coord(), position.YDirection().Coord()])
    return _pairs(radius * np.exp(1j * angles)) @ axes + position.Location().Coord()


def _pairs(points: Array) -> Array:
    """Rows of two numbers from complex ones, without a copy."""
    return points.view(float).reshape(-1, 2)


def _on_curve(curve: Any, at: Array) -> Array:
    if curve.GetType() == GeomAbs_Circle:
        circle = curve.Circle()
        return _in_frame(circle.Position(), at, circle.Radius())
    return np.array([curve.Value(t).Coord() for t in at.tolist()])


def _on_surface(surface: Any, places: Array) -> Array:
    if surface.GetType() == GeomAbs_Torus:
        torus, (u, v) = surface.Torus(), places.T
        radius, height = torus.MajorRadius() + torus.MinorRadius() * np.cos(v), torus.MinorRadius() * np.sin(v)
        level = _in_frame(torus.Position(), u, radius)
        return level + height[:, None] * torus.Axis().Direction().Coord()
    return np.array([surface.Value(u, v).Coord() for u, v in places.tolist()])


class _Mesher:
    def __init__(self, shape: Shape, tolerance: float) -> None:
        self.tolerance = tolerance
        self.edges: list[_Edge] = []
        self.points: list[Array] = []
        self._edge_map, self._vertex_map = TopTools_IndexedMapOfShape(), TopTools_IndexedMapOfShape()
        TopExp.MapShapes_s(shape, TopAbs_VERTEX, self._vertex_map)
        self._count = self._vertex_map.Extent()
        corners = (TopoDS.Vertex(self._vertex_map.FindKey(k + 1)) for k in range(self._count))
        self.points.append(np.array([BRep_Tool.Pnt_s(corner).Coord() for corner in corners]))
        self._known: dict[Any, tuple[Array, Array]] = {}
        self._spare = gp_Pnt(), gp_Vec(), gp_Vec()  # for the kernel to write into

    def survey(self, shape: Any) -> _Face:
        """Find a face's outline, and tell its edges how finely it needs them divided."""
        face = TopoDS.Face(shape.Oriented(TopAbs_FORWARD))
        surface = BRepAdaptor_Surface(face, False)
        found = _Face(surface, surface.GetType(), shape.Orientation() == TopAbs_REVERSED)
        if found.kind == GeomAbs_Plane:
            found.normal = self._normal(found, 0j)
        else:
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

    def _normal(self, face: _Face, place: complex) -> Any:
        point, du, dv = self._spare
        face.surface.D1(place.real, place.imag, point, du, dv)
        return dv.Crossed(du) if face.is_reversed else du.Crossed(dv)

    def _use(self, shape: Any, face: Any, found: _Face) -> _Use:
        if (index := self._edge_map.Add(shape)) > len(self.edges):
            self.edges.append(_Edge(shape))
        edge = self.edges[index - 1]
        use = _Use(edge, shape.Orientation() == TopAbs_FORWARD)
        if not found.steps:
            edge.normals.append(found.normal)
            return use
        use.trace = trace = BRepAdaptor_Curve2d(shape, face)
        first, last = trace.FirstParameter(), trace.LastParameter()
        start, end = complex(*trace.Value(first).Coord()), complex(*trace.Value(last).Coord())
        if trace.GetType() == GeomAbs_Line:
            speed = (end - start) / (last - first)
            use.line, middle = (start - first * speed, speed), (start + end) / 2
        else:
            middle = complex(*trace.Value((first + last) / 2).Coord())
        # An edge on an extruded face bends at least as much as the face does, so its own spacing serves.
        if found.kind != GeomAbs_SurfaceOfExtrusion:
            cells = max(abs((end - start).real) / found.steps[0], abs((end - start).imag) / found.steps[1])
            edge.least = max(edge.least, math.ceil(cells - 0.01))
        edge.normals.append(self._normal(found, middle))
        return use

    def _add(self, points: Array) -> Array:
        """Returns their numbers."""
        self.points.append(points)
        self._count += len(points)
        return np.arange(self._count - len(points), self._count)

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
        edge.numbers = np.arange(self._count - 1, self._count - 1 + len(edge.at))
        edge.numbers[0] = self._vertex_map.FindIndex(TopExp.FirstVertex_s(edge.shape)) - 1
        edge.numbers[-1] = self._vertex_map.FindIndex(TopExp.LastVertex_s(edge.shape)) - 1
        if len(edge.at) > 2:
            self._add(_on_curve(curve, edge.at[1:-1]))

    def _fill_flat(self, face: _Face, on_edges: Array) -> Array:
        place = face.surface.Plane().Position()
        axes = np.array([place.XDirection().Coord(), place.YDirection().Coord()]).T
        rings = [np.concatenate([use.onward(use.edge.numbers) for use in ring]) for ring in face.rings]
        return np.concatenate(rings)[flat_triangles([on_edges[ring] @ axes for ring in rings])]

    def _fill_curved(self, face: _Face) -> Array:
        rings = [_pairs(np.concatenate([use.traced() for use in ring])) / face.steps for ring in face.rings]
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

    def fill(self, face: _Face, on_edges: Array) -> Array:
        triangles = self._fill_curved(face) if face.steps else self._fill_flat(face, on_edges)
        return triangles[:, ::-1] if face.is_reversed else triangles


def _is_crease(edge: _Edge) -> bool:
    a, b = edge.normals[0], edge.normals[-1]
    return a.Dot(b) < _CREASE * a.Magnitude() * b.Magnitude()


def tessellate(shape: Shape, tolerance: float) -> Mesh:
    mesher = _Mesher(shape, tolerance)
    faces = [mesher.survey(face) for face in topology.faces(shape)]
    for edge in mesher.edges:
        mesher.divide(edge)
    on_edges = np.concatenate(mesher.points)
    triangles = [mesher.fill(face, on_edges) for face in faces]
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
