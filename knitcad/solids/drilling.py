"""Holes put into a solid face by face.

A boolean tries each drill against every round face, since the box of such a face holds the whole piece. That takes
tens of milliseconds a hole, and this takes one.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress

import numpy as np
from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_Transform
from OCP.Geom import Geom_Circle, Geom_CylindricalSurface
from OCP.gp import gp, gp_Ax2, gp_Ax3, gp_Pnt
from OCP.TopoDS import TopoDS_Face
from scipy.interpolate import make_interp_spline

from knitcad.mechanics import Array
from knitcad.model.bodies import Turned
from knitcad.model.placing import placed
from knitcad.profiles.curves import FIT_TOLERANCE, fitted
from knitcad.solids import occ, topology
from knitcad.solids.drills import Crossing, Drill, Stretch, Target, laps_into, on_cylinder, stand_apart
from knitcad.solids.swept import turned
from knitcad.solids.topology import Edge, Solid

_FIT = 2 * FIT_TOLERANCE  # the most that a rim's curve in space and its traces on its two faces may differ
_SAME_LEVEL = 1e-6
# A rim is nearly a circle, which a spline of high degree follows with few poles. Its sites crowd towards the ends.
_RIM_SITES = (1 - np.cos(np.linspace(0, math.pi, 16))) / 2
_RIM_BASIS = make_interp_spline(_RIM_SITES, np.eye(len(_RIM_SITES)), k=9)
_BETWEEN_SITES = (_RIM_SITES[:-1] + _RIM_SITES[1:]) / 2


@lru_cache(maxsize=64)
def _plug(outline: tuple[tuple[float, float], ...]) -> tuple[Solid, dict[int, float]]:
    """The solid that would fill a hole, and the level of each of its flat faces."""
    plug = turned(Turned(outline))
    return plug, {k: topology.height(face) for k, face in enumerate(topology.faces(plug)) if topology.is_flat(face)}


def _open_square(solid: Solid, stretch: Stretch) -> None:
    """The hole's faces are its plug's, turned inside out. Where it opens, the plug's end gives the rim."""
    plug, levels = _plug(tuple((round(diameter, 9), round(z, 9)) for diameter, z in stretch.outline))
    faces = dict(
        enumerate(topology.faces(BRepBuilderAPI_Transform(plug, occ.transform(stretch.drill.at), True).Shape()))
    )
    for crossing in filter(None, (stretch.entry, stretch.exit)):
        end = next(k for k, level in levels.items() if abs(level - crossing.low) < _SAME_LEVEL)
        topology.add(crossing.face, [rim.Reversed() for rim in topology.wires(faces.pop(end))])
    topology.add(topology.shells(solid)[0], [face.Reversed() for face in faces.values()])


@dataclass(frozen=True)
class _Rim:
    edge: Edge
    level: float  # at which it starts and ends


def _fitted(rim: Callable[[Array], Array]) -> tuple[Array, Array]:
    """Knots and poles. Only a hole that is wide for its round face needs knots of its own."""
    poles = _RIM_BASIS.c @ rim(_RIM_SITES)
    if np.abs(_RIM_BASIS(_BETWEEN_SITES) @ poles - rim(_BETWEEN_SITES)).max() <= FIT_TOLERANCE / 2:
        return _RIM_BASIS.t, poles
    spline = fitted(rim)
    return spline.t, spline.c


def _rim(drill: Drill, radius: float, crossing: Crossing, wall: TopoDS_Face) -> _Rim:
    """The edge in which a hole's wall meets a face. It runs counterclockwise about the drill, from the wall's seam."""
    builder, level = BRep_Builder(), crossing.low
    if not crossing.cylinder:
        circle = Geom_Circle(gp_Ax2(gp_Pnt(0, 0, level), gp.DZ_s(), gp.DX_s()), radius)
        edge = BRepBuilderAPI_MakeEdge(circle.Transformed(occ.transform(drill.at))).Edge()
        builder.UpdateEdge(edge, occ.uv_line((0, level), (math.tau, level), 0, math.tau), wall, _FIT)
        return _Rim(edge, level)
    face_radius = crossing.cylinder.Radius()

    def traced(t: Array) -> Array:
        """The point, and its place on the wall and on the face, scaled to mm so that one tolerance serves."""
        angles = math.tau * t
        z, u, v = on_cylinder(drill, radius, angles, crossing.cylinder, level).T
        points = placed(occ.xyz(radius * np.exp(1j * angles), z), drill.at)
        return np.column_stack([points, angles * radius, z, (u + laps_into(crossing.face, u)) * face_radius, v])

    knots, poles = _fitted(traced)
    edge = BRepBuilderAPI_MakeEdge(occ.curve(knots, poles[:, :3])).Edge()
    builder.UpdateEdge(edge, occ.curve(knots, poles[:, 3:5] / [radius, 1]), wall, _FIT)
    builder.UpdateEdge(edge, occ.curve(knots, poles[:, 5:] / [face_radius, 1]), crossing.face, _FIT)
    return _Rim(edge, float(poles[0, 4]))


def _open_plain(solid: Solid, stretch: Stretch) -> None:
    """A hole of one diameter, which opens in a round face at one end or at both."""
    drill, builder, wall = stretch.drill, BRep_Builder(), TopoDS_Face()
    assert stretch.entry and stretch.exit
    radius = max(diameter for diameter, _ in stretch.outline) / 2
    builder.MakeFace(wall, Geom_CylindricalSurface(gp_Ax3(), radius).Transformed(occ.transform(drill.at)), 1e-7)
    low, high = (_rim(drill, radius, crossing, wall) for crossing in (stretch.entry, stretch.exit))
    corners = [topology.vertices(rim.edge)[0] for rim in (low, high)]
    for corner in corners:
        builder.UpdateVertex(corner, _FIT)
    seam = BRepBuilderAPI_MakeEdge(*corners).Edge()
    rising, falling = (occ.uv_line((u, low.level), (u, high.level), 0, high.level - low.level) for u in (math.tau, 0))
    builder.UpdateEdge(seam, rising, falling, wall, _FIT)
    builder.Add(wall, topology.closed_wire([low.edge, seam, high.edge.Reversed(), seam.Reversed()]))
    topology.add(stretch.entry.face, [topology.closed_wire([low.edge])])
    topology.add(stretch.exit.face, [topology.closed_wire([high.edge.Reversed()])])
    topology.add(topology.shells(solid)[0], [wall.Reversed()])


def simple_holes(solid: Solid, drills: Sequence[Drill]) -> dict[Drill, list[Stretch]]:
    """Those of the drills that cross the solid's faces simply, and meet no other that does."""
    if not drills or len(topology.shells(solid)) > 1:
        return {}
    target = Target(solid)
    found = {drill: stretches for drill in drills if (stretches := target.stretches(drill))}
    return dict(compress(found.items(), stand_apart(list(found)))) if found else {}


def open_holes(solid: Solid, holes: dict[Drill, list[Stretch]]) -> None:
    """The solid itself is changed."""
    for stretches in holes.values():
        for stretch in stretches:
            (_open_square if stretch.is_square else _open_plain)(solid, stretch)
