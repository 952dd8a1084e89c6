"""Extruded, turned, machined and wrapped solids."""

import cmath
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge
from OCP.BRepPrimAPI import BRepPrimAPI_MakeCylinder, BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.GeomAbs import GeomAbs_Circle
from OCP.gp import gp, gp_Ax2, gp_Dir, gp_Pnt, gp_Vec

from knitcad.errors import GeometryError
from knitcad.mechanics import Array
from knitcad.model.bodies import Machined, Placed, Prism, Tool, Turned, Wrapped
from knitcad.profiles.curves import Arc, Curve, Line, Spline, fitted, xy
from knitcad.profiles.profile import Loop, Profile, circle
from knitcad.solids import occ, topology
from knitcad.solids.drilling import drilled, plain_bores
from knitcad.solids.topology import Edge, Face, Shape, Solid, Wire

_MANY_FLANKS = 30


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
    return _one(BRepPrimAPI_MakePrism(occ.flat_face(outer, holes), gp_Vec(0, 0, body.top - body.bottom), True).Shape())


def turned(body: Turned) -> Solid:
    outline = occ.chained(_line_or_arc(curve, lambda point: (point.imag, 0, point.real)) for curve in body.loop.curves)
    return _one(BRepPrimAPI_MakeRevol(occ.spanned(outline), gp.OZ_s(), math.tau, True).Shape())


def _tool(shape: Tool) -> Shape:
    if isinstance(shape, Placed):
        return _tool(shape.shape).Moved(occ.location(shape.at))
    if isinstance(shape, Wrapped):
        return wrapped(shape)
    return prism(shape) if isinstance(shape, Prism) else turned(shape)


def _one(shape: Shape) -> Solid:
    if len(solids := topology.solids(shape)) != 1:
        raise GeometryError(f"its cuts leave {len(solids)} solids instead of one")
    return solids[0]


def _toothed(body: Machined, teeth: Prism) -> Solid:
    """Booleans beside hundreds of flanks take seconds. So a plain blank is machined, and its rim swapped for the teeth.

    No cut may reach the teeth.
    """
    radius = float(np.abs(teeth.profile.outer.points(0.1)).max()) + 1.2345  # a size that no other edge has
    disc = Prism(Profile(circle(2 * radius), teeth.profile.holes), teeth.bottom, teeth.top)
    blank = machined(Machined(tuple(disc if shape is teeth else shape for shape in body.stock), body.cuts))
    toothed = prism(replace(teeth, profile=Profile(teeth.profile.outer)))
    faces = [face for face in topology.faces(toothed) if len(topology.edges(face)) <= 4]
    for face in topology.faces(blank):
        curves = map(BRepAdaptor_Curve, topology.edges(face))
        if not any(c.GetType() == GeomAbs_Circle and abs(c.Circle().Radius() - radius) < 1e-6 for c in curves):
            faces.append(face)
        elif topology.is_flat(face):
            outline = wire(teeth.profile.outer, topology.height(face))
            faces.append(occ.flat_face(outline, map(occ.counterclockwise, topology.inner_wires(face))))
    return occ.sewn(faces)


def machined(body: Machined) -> Solid:
    for shape in body.stock:
        if isinstance(shape, Prism) and len(body.stock) > 1 and len(shape.profile.outer.curves) > _MANY_FLANKS:
            return _toothed(body, shape)
    solid, *rest = (_tool(shape) for shape in body.stock)
    if rest:
        solid = occ.fused(solid, rest)
    bores = plain_bores(body.stock[0], body.cuts) if isinstance(body.stock[0], Turned) and not rest else {}
    if bores:
        solid = drilled(_one(solid), list(bores.values()))
    if cuts := [shape for k, shape in enumerate(body.cuts) if k not in bores]:
        solid = occ.cut(solid, map(_tool, cuts))
    return _one(occ.unified(solid) if rest else solid)


def _spline(curve: Curve) -> tuple[Array, Array]:
    """Knots and poles."""
    if isinstance(curve, Line):
        return np.array([0.0, 0, 1, 1]), np.array([curve.start, curve.end])
    spline = curve if isinstance(curve, Spline) else Spline.through(curve.at)
    return spline.base.t, spline.poles


def _wall(curve: Curve, body: Wrapped) -> Face:
    """The face that a radial line sweeps along one edge of the profile."""
    radii = np.array([body.inner, body.outer])
    if isinstance(curve, Line):
        (a, low), (b, high) = ((end.real / body.datum, end.imag) for end in (curve.start, curve.end))
        if abs(a - b) < 1e-12:
            corners = occ.xyz(radii[[0, 1, 1, 0]] * cmath.rect(1, a), np.array([low, low, high, high]))
            return occ.spanned(occ.chained(map(occ.segment, corners, np.roll(corners, -1, axis=0))))
        if abs(low - high) < 1e-9:
            inner, outer = (Arc(0j, float(radius), a, b - a) for radius in radii)
            return occ.flat_face(wire(Loop.of(outer, inner.reversed()), low))

    def rulings(t: Array) -> Array:
        points = curve.at(t)[:, None]
        return occ.xyz(radii * np.exp(1j * points.real / body.datum), points.imag)

    fit = fitted(rulings)
    return occ.whole_face(occ.surface(fit.t, np.array([0.0, 0, 1, 1]), fit.c))


def wrapped(body: Wrapped) -> Solid:
    curves = body.profile.outer.curves
    traces = [occ.curve(knots, xy(poles) / [body.datum, 1]) for knots, poles in map(_spline, curves)]
    skins = [occ.cylinder_face(radius, traces) for radius in (body.inner, body.outer)]
    solid = occ.sewn([*skins, *(_wall(curve, body) for curve in curves)])
    drills = []
    for hole in filter(None, (hole.circle for hole in body.profile.holes)):
        way = cmath.rect(1, hole.centre.real / body.datum)
        start = math.sqrt(body.inner**2 - hole.radius**2) - 0.5
        axis = gp_Ax2(gp_Pnt(*occ.xyz(way * start, hole.centre.imag)), gp_Dir(way.real, way.imag, 0))
        drills.append(BRepPrimAPI_MakeCylinder(axis, hole.radius, body.outer + 0.5 - start).Shape())
    return _one(occ.cut(solid, drills)) if drills else solid
