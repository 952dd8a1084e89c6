"""The parts of the kernel's shapes, and questions about them."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.BRepLib import BRepLib
from OCP.BRepTools import BRepTools
from OCP.GeomAbs import GeomAbs_Plane
from OCP.gp import gp
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID, TopAbs_VERTEX, TopAbs_WIRE
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopoDS import TopoDS, TopoDS_Compound, TopoDS_Wire
from OCP.TopTools import TopTools_IndexedMapOfShape

from knitcad.errors import GeometryError

# The kernel's bindings have no types of their own.
Shape: TypeAlias = Any
Solid: TypeAlias = Any
Face: TypeAlias = Any
Wire: TypeAlias = Any
Edge: TypeAlias = Any


def _parts(shape: Shape, kind: Any) -> list[Shape]:
    """Each once, in an order that is the same every time."""
    found = TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(shape, kind, found)
    return [found.FindKey(k) for k in range(1, found.Extent() + 1)]


def solids(shape: Shape) -> list[Solid]:
    return [TopoDS.Solid(part) for part in _parts(shape, TopAbs_SOLID)]


def shells(shape: Shape) -> list[Shape]:
    return [TopoDS.Shell(part) for part in _parts(shape, TopAbs_SHELL)]


def faces(shape: Shape) -> list[Face]:
    return [TopoDS.Face(part) for part in _parts(shape, TopAbs_FACE)]


def wires(shape: Shape) -> list[Wire]:
    return [TopoDS.Wire(part) for part in _parts(shape, TopAbs_WIRE)]


def edges(shape: Shape) -> list[Edge]:
    return [TopoDS.Edge(part) for part in _parts(shape, TopAbs_EDGE)]


def vertices(shape: Shape) -> list[Shape]:
    return [TopoDS.Vertex(part) for part in _parts(shape, TopAbs_VERTEX)]


def one_solid(shape: Shape) -> Solid:
    if len(found := solids(shape)) != 1:
        raise GeometryError(f"it is {len(found)} solids instead of one")
    return found[0]


def outer_wire(face: Face) -> Wire:
    return BRepTools.OuterWire_s(face)


def inner_wires(face: Face) -> list[Wire]:
    outer = outer_wire(face)
    return [wire for wire in wires(face) if not wire.IsSame(outer)]


def compound(shapes: Iterable[Shape]) -> Shape:
    builder, whole = BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(whole)
    for shape in shapes:
        builder.Add(whole, shape)
    return whole


def add(shape: Shape, parts: Iterable[Shape]) -> None:
    """Wires to a face, or faces to a shell. This changes every shape that holds it."""
    builder = BRep_Builder()
    shape.Free(True)
    for part in parts:
        builder.Add(shape, part)


def closed_wire(joined: Iterable[Edge]) -> Wire:
    """Of edges that share their vertices already."""
    wire = TopoDS_Wire()
    BRep_Builder().MakeWire(wire)
    add(wire, joined)
    wire.Closed(True)
    return wire


def first_corner(shape: Shape) -> tuple[float, float, float]:
    return BRep_Tool.Pnt_s(TopoDS.Vertex(TopExp_Explorer(shape, TopAbs_VERTEX).Current())).Coord()


def height(level: Shape) -> float:
    """Of a wire or a face that lies in a plane z = constant."""
    return first_corner(level)[2]


def is_flat(face: Face) -> bool:
    return BRepAdaptor_Surface(face, False).GetType() == GeomAbs_Plane


def is_level(face: Face) -> bool:
    """Whether it lies in a plane z = constant."""
    return is_flat(face) and BRepAdaptor_Surface(face, False).Plane().Axis().IsParallel(gp.OZ_s(), 1e-9)


def is_valid(shape: Shape) -> bool:
    """A flat face keeps no curves in its own (u, v). The check would work each out many times, so it is given them."""
    for face in filter(is_flat, faces(shape)):
        for edge in edges(face):
            BRepLib.BuildPCurveForEdgeOnPlane_s(edge, face)
    return BRepCheck_Analyzer(shape).IsValid()


def length(shape: Shape) -> float:
    """Of all its edges."""
    measured = GProp_GProps()
    BRepGProp.LinearProperties_s(shape, measured)
    return measured.Mass()


def area(face: Face) -> float:
    """Below zero if its outline runs the wrong way round."""
    measured = GProp_GProps()
    BRepGProp.SurfaceProperties_s(face, measured)
    return measured.Mass()


def centre(face: Face) -> tuple[float, float, float]:
    measured = GProp_GProps()
    BRepGProp.SurfaceProperties_s(face, measured)
    return measured.CentreOfMass().Coord()
