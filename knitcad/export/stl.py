"""Binary STL, in mm."""

import io

import numpy as np

from knitcad.mechanics import Array
from knitcad.model.mesh import STL_HEADER, STL_TRIANGLE, Mesh, joined_triangles, repeated_rows

_GRAIN = 1e-5  # mm
_CHUNK = 8000  # triangles at a time, which stay in the cache


def _apart(meshes: list[Mesh]) -> Array:
    """The vertices of all bodies, in STL's single precision.

    A reader joins corners that coincide, which would fuse touching bodies into a mesh that is not watertight. So a
    corner that an earlier body has too moves by the least step that the format can hold.
    """
    points = np.concatenate([mesh.vertices for mesh in meshes], dtype=np.float32)
    while len(meshes) > 1 and (repeats := repeated_rows(points, _GRAIN)).size:
        points[repeats] += np.maximum(np.abs(np.spacing(points[repeats])), 2 * _GRAIN)
    return points


def _unit_normals(corners: Array) -> Array:
    a, b, c = np.ascontiguousarray(corners.transpose(1, 2, 0))
    normals = np.cross(b - a, c - a, axis=0)
    return (normals / np.maximum(np.sqrt(np.einsum("ij,ij->j", normals, normals)), 1e-30)).T


def stl_bytes(meshes: list[Mesh]) -> bytes:
    triangles, points = joined_triangles(meshes), _apart(meshes)
    file, records = io.BytesIO(), np.zeros(min(len(triangles), _CHUNK), STL_TRIANGLE)
    file.write(bytes(STL_HEADER - 4) + len(triangles).to_bytes(4, "little"))
    for start in range(0, len(triangles), _CHUNK):
        corners = points.take(triangles[start : start + _CHUNK], axis=0)
        chunk = records[: len(corners)]
        chunk["corners"], chunk["normal"] = corners, _unit_normals(corners)
        file.write(chunk.data)
    return file.getvalue()
