"""A preview's mesh of a flat piece, straight from its outline. For a spiral the kernel takes twenty times as long."""

import math

import numpy as np

from knitcad.mechanics import Array
from knitcad.model.bodies import Prism
from knitcad.model.mesh import Mesh
from knitcad.profiles.curves import xy
from knitcad.profiles.profile import Loop
from knitcad.solids.triangulation import flat_triangles

_CREASE = math.radians(8)  # a sharper turn of the outline is drawn as an edge
_BOTTOM, _TOP, _FIRST_WALL = 0, 1, 2  # the numbers of the faces


def _ring(loop: Loop, tolerance: float) -> tuple[Array, Array]:
    """Its points, and whether each is a corner."""
    points, corners = [], []
    for before, curve in zip((loop.curves[-1], *loop.curves), loop.curves, strict=False):
        own = curve.at(curve.steps(tolerance)[:-1])
        points.append(own)
        corners += [abs(np.angle(curve.heading(0.0) / before.heading(1.0))) > _CREASE, *[False] * (len(own) - 1)]
    return np.concatenate(points), np.array(corners)


def extruded(prism: Prism, tolerance: float) -> Mesh:
    outer, *holes = (_ring(loop, tolerance) for loop in prism.profile.loops)
    rings = [outer, *((points[::-1], corners[::-1]) for points, corners in holes)]  # the metal is on their left
    flat = xy(np.concatenate([points for points, _ in rings]))
    count = len(flat)  # from a vertex of the bottom to the one above it
    cap = flat_triangles([xy(points) for points, _ in rings])
    triangles, faces = [cap[:, ::-1], cap + count], [np.full(len(cap), _BOTTOM), np.full(len(cap), _TOP)]
    edges, first = [], 0
    for points, corners in rings:
        here = first + np.arange(len(points))
        ahead = np.roll(here, -1)
        triangles += [np.stack([here, ahead, ahead + count], 1), np.stack([here, ahead + count, here + count], 1)]
        faces += [_FIRST_WALL + first + np.cumsum(corners) % max(corners.sum(), 1)] * 2
        closed = np.append(here, first)
        edges += [closed, closed + count, *(np.array([corner, corner + count]) for corner in here[corners])]
        first += len(points)
    vertices = np.concatenate([np.column_stack([flat, np.full(count, z)]) for z in (prism.bottom, prism.top)])
    return Mesh(vertices, np.concatenate(triangles), np.concatenate(faces), tuple(edges), tolerance)
