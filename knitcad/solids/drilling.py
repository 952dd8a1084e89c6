"""Many plain holes through a turned ring, put in face by face.

A boolean tries each drill against every round face, since the box of such a face holds the whole piece.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepPrimAPI import BRepPrimAPI_MakeCylinder
from OCP.GeomAbs import GeomAbs_Circle
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt

from knitcad.model.bodies import Placed, Tool, Turned
from knitcad.profiles.curves import Line
from knitcad.solids import occ, topology
from knitcad.solids.topology import Solid, Wire

MANY = 24
_CLEAR = 0.05  # mm that a hole keeps from any edge and from the next hole


@dataclass(frozen=True)
class Bore:
    centre: complex
    radius: float
    bottom: float
    top: float


def _bore(stock: Turned, tool: Tool) -> Bore | None:
    """If the tool is a plain drill along Z, which goes in at one flat face and out at another, and meets no other."""
    if not (isinstance(tool, Placed) and isinstance(tool.shape, Turned) and abs(tool.at[2, 2]) == 1):
        return None
    diameters = {diameter for diameter, _ in tool.shape.outline} - {0}
    if len(tool.shape.outline) != 4 or len(diameters) != 1:
        return None
    centre, radius = complex(*tool.at[:2, 3]), diameters.pop() / 2
    near, far = abs(centre) - radius - _CLEAR, abs(centre) + radius + _CLEAR
    low, high = sorted(tool.at[2, 3] + tool.at[2, 2] * z for z in (min(tool.shape.levels), max(tool.shape.levels)))
    levels = []
    for curve in stock.loop.curves:
        points = curve.at(np.linspace(0, 1, 9))
        if points.imag.max() > near and points.imag.min() < far:
            is_flat = isinstance(curve, Line) and curve.start.real == curve.end.real
            if not (is_flat and points.imag.min() < near and points.imag.max() > far and low < curve.start.real < high):
                return None
            levels.append(curve.start.real)
    return Bore(centre, radius, *sorted(levels)) if len(levels) == 2 else None


def plain_bores(stock: Turned, cuts: Sequence[Tool]) -> dict[int, Bore]:
    """By their places among the cuts. None unless there are many, and all stand apart."""
    found = {k: bore for k, cut in enumerate(cuts) if (bore := _bore(stock, cut))} if len(cuts) >= MANY else {}
    centres, radii = np.array([b.centre for b in found.values()]), np.array([b.radius for b in found.values()])
    touching = np.abs(centres[:, None] - centres) < radii[:, None] + radii + _CLEAR
    return found if len(found) >= MANY and touching.sum() == len(found) else {}


def drilled(solid: Solid, bores: Sequence[Bore]) -> Solid:
    def ring(radius: float, centre: complex, z: float) -> Wire:
        return occ.chained([occ.ring(radius, centre, z)])

    faces = []
    for face in topology.faces(solid):
        if topology.is_flat(face):
            z, curves = topology.height(face), map(BRepAdaptor_Curve, topology.edges(face))
            radii = sorted(curve.Circle().Radius() for curve in curves if curve.GetType() == GeomAbs_Circle)
            *inner, outer = radii
            through = [
                ring(bore.radius, bore.centre, z)
                for bore in bores
                if min(abs(z - bore.bottom), abs(z - bore.top)) < 1e-7
                and max(inner, default=-1) < abs(bore.centre) < outer
            ]
            if through:
                face = occ.flat_face(ring(outer, 0j, z), [*(ring(radius, 0j, z) for radius in inner), *through])
        faces.append(face)
    for bore in bores:
        axes = gp_Ax2(gp_Pnt(bore.centre.real, bore.centre.imag, bore.bottom), gp_Dir(0, 0, 1))
        faces.append(BRepPrimAPI_MakeCylinder(axes, bore.radius, bore.top - bore.bottom).Face())
    return occ.sewn(faces)
