"""Extruded and turned solids."""

import math
from collections.abc import Callable

from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.gp import gp, gp_Vec

from knitcad.model.bodies import Prism, Turned
from knitcad.profiles.curves import Arc, Curve, Line, Spline
from knitcad.profiles.profile import Loop
from knitcad.solids import occ, topology
from knitcad.solids.topology import Edge, Face, Shape, Solid, Wire


def edge(curve: Curve, z: float) -> Edge:
    if isinstance(curve, Spline):
        return BRepBuilderAPI_MakeEdge(occ.curve(curve.base.t, occ.xyz(curve.poles, z))).Edge()
    if isinstance(curve, Arc) and abs(curve.sweep) >= math.tau:
        return occ.ring(curve.radius, curve.centre, z)
    return _line_or_arc(curve, lambda point: (point.real, point.imag, z))


def _line_or_arc(curve: Curve, in_space: Callable[[complex], tuple[float, float, float]]) -> Edge:
    if isinstance(curve, Line):
        return occ.segment(in_space(curve.start), in_space(curve.end))
    return occ.arc(in_space(curve.start), in_space(complex(curve.at(0.5))), in_space(curve.end))


def wire(loop: Loop, z: float) -> Wire:
    return occ.chained(edge(curve, z) for curve in loop.curves)


def prism(body: Prism) -> Solid:
    outer, *holes = (wire(loop, body.bottom) for loop in body.profile.loops)
    return topology.one_solid(
        BRepPrimAPI_MakePrism(occ.flat_face(outer, holes), gp_Vec(0, 0, body.top - body.bottom), True).Shape()
    )


def section(body: Turned) -> Face:
    """Its outline, on the +X side of the plane y = 0."""
    edges = (_line_or_arc(curve, lambda point: (point.imag, 0, point.real)) for curve in body.loop.curves)
    return occ.spanned(occ.chained(edges))


def revolved(upright: Shape) -> Solid:
    return topology.one_solid(BRepPrimAPI_MakeRevol(upright, gp.OZ_s(), math.tau, True).Shape())


def turned(body: Turned) -> Solid:
    return revolved(section(body))
