"""A closed shell put together from shared edges. For thousands of faces this is many times faster than sewing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from OCP.BRep import BRep_Builder
from OCP.gp import gp_Pnt
from OCP.TopAbs import TopAbs_FORWARD, TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shell, TopoDS_Solid, TopoDS_Vertex, TopoDS_Wire

from knitcad.solids.topology import Solid


@dataclass(frozen=True, eq=False)
class Edge:
    shape: Any
    start: Any
    end: Any


class Shell:
    def __init__(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._builder = BRep_Builder()
        self._here = TopLoc_Location()
        self._shell = TopoDS_Shell()
        self._builder.MakeShell(self._shell)

    def vertex(self, point: Iterable[float]) -> Any:
        vertex = TopoDS_Vertex()
        self._builder.MakeVertex(vertex, gp_Pnt(*point), self._tolerance)
        return vertex

    def edge(self, curve: Any, start: Any, end: Any, first: float = 0.0, last: float = 1.0) -> Edge:
        edge = TopoDS_Edge()
        self._builder.MakeEdge(edge, curve, self._tolerance)
        self._builder.Add(edge, start.Oriented(TopAbs_FORWARD))
        self._builder.Add(edge, end.Oriented(TopAbs_REVERSED))
        self._builder.Range(edge, first, last)
        return Edge(edge, start, end)

    def face(
        self, surface: Any, boundary: Sequence[tuple[Edge, Any]], outward: bool, holes: Iterable[Any] = ()
    ) -> None:
        """The boundary runs counterclockwise in (u, v), each edge with its curve there (None on a plane).

        `outward` tells whether the surface's own normal points out of the metal.
        """
        face, wire = TopoDS_Face(), TopoDS_Wire()
        self._builder.MakeFace(face, surface, 1e-7)
        self._builder.MakeWire(wire)
        for k, (edge, trace) in enumerate(boundary):
            following = boundary[(k + 1) % len(boundary)][0]
            if trace is not None:
                self._builder.UpdateEdge(edge.shape, trace, surface, self._here, self._tolerance)
            forward = edge.end is following.start or edge.end is following.end
            self._builder.Add(wire, edge.shape if forward else edge.shape.Reversed())
        wire.Closed(True)
        for loop in (wire, *holes):
            self._builder.Add(face, loop)
        self.add(face if outward else face.Reversed())

    def add(self, face: Any) -> None:
        self._builder.Add(self._shell, face)

    def solid(self) -> Solid:
        solid = TopoDS_Solid()
        self._shell.Closed(True)
        self._builder.MakeSolid(solid)
        self._builder.Add(solid, self._shell)
        return solid
