"""STL files read back, as another program sees them: loose triangles, joined where their corners coincide."""

import numpy as np

from knitcad.errors import GeometryError
from knitcad.mechanics import Array
from knitcad.model.bodies import Body, extents, volumes
from knitcad.model.mesh import STL_HEADER, STL_TRIANGLE, Mesh, joined_triangles, lengths, repeated_rows, welded

_EXTENTS_SPARE = 0.002  # mm, for the recipe's own facets
_READERS_GRAIN = 1e-8  # mm within which a reader of STL joins corners


def _corners(data: bytes) -> Array:
    count = int.from_bytes(data[STL_HEADER - 4 : STL_HEADER], "little")
    if len(data) != STL_HEADER + count * STL_TRIANGLE.itemsize:
        raise GeometryError(f"its STL file does not hold the {count} triangles that it says it does")
    return np.frombuffer(data, STL_TRIANGLE, offset=STL_HEADER)["corners"]


def _verify_closed(triangles: Array, vertices: int) -> None:
    """Each edge must belong to two triangles, and run one way in one and the other way in the other."""
    start, end = triangles.ravel(), triangles[:, [1, 2, 0]].ravel()
    # An edge's number is even one way and odd the other, so that sorting puts its two uses side by side.
    uses = np.sort(2 * (np.minimum(start, end) * vertices + np.maximum(start, end)) + (start > end))
    first, second = uses[::2] // 2, uses[1::2] // 2
    if not np.array_equal(first, second) or (first[1:] == first[:-1]).any():
        raise GeometryError("its mesh is not watertight")
    if (uses[::2] == uses[1::2]).any():
        raise GeometryError("its mesh is not wound consistently")


def _bodies(triangles: Array, vertices: int) -> int:
    from scipy.sparse import coo_array, csgraph

    start, end = triangles[:, :2].ravel(), triangles[:, 1:].ravel()
    links = coo_array((np.ones(len(start)), (start, end)), shape=(vertices, vertices))
    return csgraph.connected_components(links, directed=False, return_labels=False)


def verify_stl(data: bytes, body: Body, tolerance: float) -> None:
    points, numbers = welded(_corners(data).reshape(-1, 3), _READERS_GRAIN)
    triangles = numbers.reshape(-1, 3)
    _verify_closed(triangles, len(points))
    if (bodies := _bodies(triangles, len(points))) != 1:
        raise GeometryError(f"its mesh has {bodies} bodies instead of 1")
    mesh = Mesh(points.astype(float), triangles, np.zeros(len(triangles), int), (), tolerance)
    normals = mesh.normals
    volume = np.einsum("ij,ij", normals, mesh.vertices.take(triangles[:, 0], axis=0)) / 6
    skin = tolerance * lengths(normals).sum() / 2
    if not any(abs(volume - calculated) <= skin for calculated in volumes(body)):
        raise GeometryError(f"its mesh holds {volume:.6g} mm³, but was calculated as {body.volume:.6g} mm³")
    bounds, allowed = mesh.bounds, 2 * tolerance + _EXTENTS_SPARE
    if all(np.abs(bounds - calculated).max() > allowed for calculated in extents(body)):
        raise GeometryError(f"its extents are {np.abs(bounds - body.extents).max():.4g} mm from those calculated")


def verify_assembly_stl(data: bytes, meshes: list[Mesh]) -> None:
    """Each mesh is watertight already. A reader finds them again if the same corners coincide, and no others."""
    corners, triangles = _corners(data), joined_triangles(meshes)
    if len(corners) != len(triangles):
        raise GeometryError(f"the assembly's mesh has {len(corners)} triangles instead of {len(triangles)}")
    wanted = np.concatenate([mesh.vertices for mesh in meshes], dtype=np.float32)
    points = wanted.copy()
    points[triangles] = corners
    if np.abs(points - wanted).max() > 0.01:
        raise GeometryError("the assembly's mesh does not hold its pieces in their places")
    if not np.array_equal(points.take(triangles, axis=0), corners) or repeated_rows(points, _READERS_GRAIN).size:
        raise GeometryError("the assembly's mesh is not watertight")
