"""The triangles of a verified solid. Assembly checks, STL, drawings and the report all use this one mesh."""

from dataclasses import dataclass, replace

import numpy as np

from knitcad.mechanics import Array
from knitcad.model.placing import placed

STL_HEADER = 84  # bytes, of which the last four count the triangles
STL_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_SCATTER = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9], dtype=np.uint64)


@dataclass(frozen=True)
class Mesh:
    """Vertices lie on the true surfaces, and triangles within `tolerance` of them."""

    vertices: Array
    triangles: Array
    faces: Array  # for each triangle, the face of the solid that it belongs to
    edges: tuple[Array, ...]  # chains of vertices along the edges where the surface has a crease
    tolerance: float

    def moved(self, matrix: Array) -> "Mesh":
        return replace(self, vertices=placed(self.vertices, matrix))

    @property
    def normals(self) -> Array:
        """Twice the area, along each triangle's outward normal."""
        a, b, c = (self.vertices.take(corner, axis=0) for corner in self.triangles.T)
        return np.cross(b - a, c - a)

    def spread(self, count: int) -> Array:
        """For each face a row of so many of its triangles, from its first to its last. Some may be the same."""
        order = np.argsort(self.faces, kind="stable")
        _, starts, counts = np.unique(self.faces[order], return_index=True, return_counts=True)
        return order[starts[:, None] + (np.linspace(0, 1, count) * (counts[:, None] - 1)).round().astype(int)]

    @property
    def bounds(self) -> Array:
        return np.array([(column.min(), column.max()) for column in self.vertices.T]).T


def lengths(vectors: Array) -> Array:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def joined_triangles(meshes: list[Mesh]) -> Array:
    """Those of all the meshes, as indices into all their vertices."""
    firsts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes[:-1])])
    return np.concatenate([mesh.triangles + first for mesh, first in zip(meshes, firsts, strict=True)], dtype=np.int32)


def _cells(points: Array, grain: float) -> tuple[Array, Array]:
    """The cell that each point falls in, and a key for it. Sorting one key for each is quicker than three."""
    cells = np.rint(points.astype(float) / grain).astype(np.int64)
    return cells, cells.view(np.uint64) @ _SCATTER


def welded(points: Array, grain: float) -> tuple[Array, Array]:
    """One point for each cell that holds any, and for each point the index of its cell's."""
    cells, keys = _cells(points, grain)
    order = np.argsort(keys)
    ordered = cells.take(order, axis=0)
    x, y, z = (ordered[1:] != ordered[:-1]).T
    is_new = np.concatenate([[True], x | y | z])
    numbers = np.empty(len(points), int)
    numbers[order] = np.cumsum(is_new) - 1
    return points.take(order[is_new], axis=0), numbers


def repeated_rows(points: Array, grain: float) -> Array:
    """Of the points that fall in one cell with an earlier point."""
    cells, keys = _cells(points, grain)
    ordered = np.sort(keys)
    suspects = np.flatnonzero(np.isin(keys, ordered[1:][ordered[1:] == ordered[:-1]]))
    order = suspects[np.lexsort(cells[suspects].T)]
    return order[1:][(np.diff(cells[order], axis=0) == 0).all(axis=1)]
