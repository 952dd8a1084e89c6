"""A spring of round wire, built from faces: a sweep by the kernel loses volume or fails on long coils.

Each face goes half way round the wire. Older meshers, as in FreeCAD 0.20, flatten one that goes all the way.
"""

import math
from itertools import pairwise

import numpy as np
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt, gp_Vec
from OCP.TopoDS import TopoDS

from knitcad.model.coil import Coil
from knitcad.model.placing import place, placed
from knitcad.solids import occ, topology
from knitcad.solids.topology import Face, Solid

# Eight poles keep the wire round to 2e-5 of its radius. In a thicker wire that is too wide a gap to sew to its ends.
_SECTION_POLES, _THICK_SECTION_POLES, _THICK_WIRE = 8, 10, 12.0


def _end(coil: Coil, index: int) -> list[Face]:
    """The faces of one leg and its cut end."""
    point, heading = coil.helix(np.array(index * coil.sweep))
    outward = point * [1, 1, 0] / coil.mean * coil.wire
    beside = np.cross(heading, outward)
    rim = occ.chained(occ.arc(point + way * outward, point + way * beside, point - way * outward) for way in (1, -1))
    faces = []
    if coil.legs:
        leg = coil.legs[index]
        if leg.sweep:
            axis = gp_Ax1(gp_Pnt(*(leg.start + leg.radius * leg.inward)), gp_Dir(*np.cross(leg.heading, leg.inward)))
            bend = BRepPrimAPI_MakeRevol(rim, axis, leg.sweep, True)
            faces += topology.faces(bend.Shape())
            rim = bend.LastShape()
        straight = BRepPrimAPI_MakePrism(rim, gp_Vec(*(leg.straight * leg.knee[1])), True)
        faces += topology.faces(straight.Shape())
        rim = straight.LastShape()
    return [*faces, occ.spanned(TopoDS.Wire(rim))]


def coil(body: Coil) -> Solid:
    start, heading = body.helix(np.array(0.0))
    rise = body.rise / math.tau
    radial = np.array([1.0, 0, 0])
    half = occ.turning(math.pi, _THICK_SECTION_POLES if body.wire > _THICK_WIRE else _SECTION_POLES)
    # The section stands square to the helix, not in an axial plane.
    spokes = body.wire / 2 * (np.outer(half.c.real, radial) + np.outer(half.c.imag, np.cross(heading, radial)))
    faces: list[Face] = []
    for first, last in pairwise(np.linspace(0, body.sweep, math.ceil(2 * body.coils) + 1).tolist()):
        for section in (start + spokes, start - spokes):
            poles = placed(section, place(z=rise * first, turn=body.hand * first))
            tube = occ.screwed(half.t, poles, body.hand * (last - first), rise * (last - first))
            faces.append(occ.whole_face(tube))
    return occ.sewn([*_end(body, 0), *faces, *_end(body, 1)])
