"""Binary STL, in mm."""

import numpy as np
import trimesh

from knitcad.mechanics import Array
from knitcad.model.mesh import Mesh

_GRAIN = 1e-5  # mm


def _apart(meshes: list[Mesh]) -> Array:
    """The vertices of all bodies, in STL's single precision.

    A reader joins corners that coincide, which would fuse touching bodies into a mesh that is not watertight. So a
    corner that an earlier body has too moves by the least step that the format can hold.
    """
    points = np.concatenate([mesh.vertices for mesh in meshes]).astype(np.float32)
    while len(meshes) > 1:
        cells = np.rint(points.astype(float) / _GRAIN).astype(np.int64)
        order = np.lexsort(cells.T)
        repeats = order[1:][(np.diff(cells[order], axis=0) == 0).all(axis=1)]
        if not repeats.size:
            break
        points[repeats] += np.maximum(np.abs(np.spacing(points[repeats])), 2 * _GRAIN)
    return points


def stl_bytes(meshes: list[Mesh]) -> bytes:
    firsts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes[:-1])])
    triangles = np.concatenate([mesh.triangles + first for mesh, first in zip(meshes, firsts, strict=True)])
    return trimesh.exchange.stl.export_stl(trimesh.Trimesh(_apart(meshes), triangles, process=False))
