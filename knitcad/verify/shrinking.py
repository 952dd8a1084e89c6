"""Meshes as solids, made smaller by their tolerance so that the facets of surfaces that merely touch cannot cross."""

from dataclasses import replace
from typing import Any

import numpy as np
from manifold3d import Manifold, Mesh64

from knitcad.errors import GeometryError
from knitcad.mechanics import Array
from knitcad.model.mesh import Mesh

SHRINK = 1.25  # mesh tolerances
_STIFFENING = 0.01  # holds a vertex still in the directions that its faces leave free


def manifold(vertices: Array, triangles: Array) -> Any:
    solid = Manifold(
        Mesh64(np.ascontiguousarray(vertices, dtype=float), np.ascontiguousarray(triangles, dtype=np.uint64))
    )
    if solid.is_empty():
        raise GeometryError("its mesh is not a closed solid")
    return solid


def inset(mesh: Mesh) -> Mesh:
    """Each vertex moves so that all the faces round it move inwards by the same amount, as nearly as they can.

    That is by least squares, in which each triangle counts by its angle at the vertex.
    """
    corners = mesh.triangles.T.copy()
    a, b, c = (mesh.vertices.T.take(corner, axis=1) for corner in corners)
    sides = b - a, c - b, a - c
    normals = np.cross(sides[0], sides[1], axis=0)
    twice_area = np.sqrt(np.einsum("ij,ij->j", normals, normals))
    angles = np.arctan2(twice_area, [-np.einsum("ij,ij->j", sides[k], sides[k - 1]) for k in range(3)])
    x, y, z = normals / (twice_area + 1e-300)

    def summed(values: Array) -> Array:
        return np.bincount(corners.ravel(), (angles * values).ravel(), len(mesh.vertices))

    xx, yy, zz = (summed(each * each) + _STIFFENING for each in (x, y, z))
    xy, xz, yz = summed(x * y), summed(x * z), summed(y * z)
    rows = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    # Cramer's rule is several times quicker than a solver, on so many small systems.
    cofactors = [np.cross(rows[k - 2], rows[k - 1], axis=0) for k in range(3)]
    moves = sum(cofactor * summed(each) for cofactor, each in zip(cofactors, (x, y, z), strict=True))
    moves = moves / (rows[0] * cofactors[0]).sum(axis=0)
    return replace(mesh, vertices=mesh.vertices - SHRINK * mesh.tolerance * moves.T)


def shrunk(mesh: Mesh) -> Any:
    return manifold(inset(mesh).vertices, mesh.triangles)
