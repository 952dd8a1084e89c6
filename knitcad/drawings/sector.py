"""A sector of an assembly whose pieces repeat round Z, so that its sheet can be drawn at a scale that reads."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from knitcad.mechanics import Array
from knitcad.model.assembly import Piece
from knitcad.model.drawing import Sector
from knitcad.model.mesh import Mesh
from knitcad.model.placing import place, placed
from knitcad.verify.shrinking import manifold

_CREASE = math.cos(math.radians(25))


def _is_within(sector: Sector, point: Array) -> bool:
    return (cmath.phase(complex(point[0], point[1])) - sector.first) % math.tau <= sector.last - sector.first


def _creases(mesh: Mesh) -> tuple[Array, ...]:
    normals = mesh.normals / (np.linalg.norm(mesh.normals, axis=1, keepdims=True) + 1e-300)
    sides = np.sort(mesh.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    one, other = np.lexsort(sides.T).reshape(-1, 2).T
    return tuple(sides[one[(normals[one // 3] * normals[other // 3]).sum(axis=1) < _CREASE]])


def _cut_out(sector: Sector, mesh: Mesh) -> Mesh:
    solid = manifold(mesh.vertices, mesh.triangles)
    for inwards in (1j * cmath.rect(1, sector.first), -1j * cmath.rect(1, sector.last)):
        solid = solid.trim_by_plane((inwards.real, inwards.imag, 0), 0)
    found = solid.to_mesh64()
    triangles = np.asarray(found.tri_verts, dtype=int)
    bare = Mesh(np.asarray(found.vert_properties), triangles, np.zeros(len(triangles), int), (), mesh.tolerance)
    return replace(bare, edges=_creases(bare))


def in_sector(sector: Sector | None, piece: Piece, mesh: Mesh) -> tuple[Piece, Mesh]:
    """The instances whose middles lie in it. A piece that stands about the axis is cut down to it."""
    if sector is None:
        return piece, mesh
    places: Sequence[Array] = piece.places
    if sector.last - sector.first < math.pi:
        middle = mesh.bounds.mean(axis=0)
        middles = [placed(middle, at) for at in places]
        if math.hypot(*middles[0][:2]) < 1:
            [at], places = places, [place()]
            threads = (replace(thread, at=at @ thread.at) for thread in piece.threads)
            piece = replace(piece, threads=tuple(each for each in threads if _is_within(sector, each.at[:3, 3])))
            mesh = _cut_out(sector, mesh.moved(at))
        else:
            places = [at for at, each in zip(places, middles, strict=True) if _is_within(sector, each)]
    return replace(piece, places=tuple(place(turn=-sector.facing) @ at for at in places)), mesh
