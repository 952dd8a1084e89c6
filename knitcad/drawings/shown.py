"""The bodies that a sheet shows. What depends on a piece's mesh alone is worked out once, for all instances and views.

Points are held as three rows of x, y and z, since numpy gathers from a row far faster than from a column.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from knitcad.mechanics import Array
from knitcad.model.drawing import Sign, Threading, Toothing
from knitcad.model.mesh import Mesh
from knitcad.verify.shrinking import manifold

_EDGE_ON = 1e-4  # the cosine below which a triangle does not face the eye


@dataclass(frozen=True)
class Sides:
    """Of all triangles. The creases come first, in the order of their chains."""

    ends: Array  # two rows of vertices
    beside: Array  # two rows of triangles
    creases: int


class Hull:
    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.vertices = np.ascontiguousarray(mesh.vertices.T)
        self.triangles = np.ascontiguousarray(mesh.triangles.T, dtype=np.intp)

    @cached_property
    def normals(self) -> Array:
        """Of unit length."""
        first, second, third = (self.vertices.take(corner, axis=1) for corner in self.triangles)
        (ax, ay, az), (bx, by, bz) = second - first, third - first
        normals = np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])
        return normals / (np.sqrt(np.einsum("ij,ij->j", normals, normals)) + 1e-12)

    @cached_property
    def sides(self) -> Sides:
        """In a closed mesh, each side runs up in vertex numbers in one triangle, and down in its neighbour."""
        count, starts, ends = self.vertices.shape[1], self.triangles.ravel(), self.triangles[[1, 2, 0]].ravel()
        codes = np.minimum(starts, ends) * count + np.maximum(starts, ends)
        rising, falling = (half[codes[half].argsort()] for half in map(np.flatnonzero, (starts < ends, starts > ends)))
        chains = self.mesh.edges or (np.empty(0, int),)
        crease_ends = np.array([np.concatenate([chain[part] for chain in chains]) for part in np.s_[:-1, 1:]], np.intp)
        crease_codes = np.minimum(*crease_ends) * count + np.maximum(*crease_ends)
        creases = np.searchsorted(codes[rising], crease_codes).clip(max=len(rising) - 1)
        is_side = codes[rising[creases]] == crease_codes
        is_smooth = np.ones(len(rising), bool)
        is_smooth[creases[is_side]] = False
        order, smooth = np.concatenate([creases[is_side], np.flatnonzero(is_smooth)]), rising[is_smooth]
        return Sides(
            np.concatenate([crease_ends[:, is_side], [starts[smooth], ends[smooth]]], axis=1),
            np.array([rising[order], falling[order]]) % self.triangles.shape[1],
            int(is_side.sum()),
        )

    @cached_property
    def solid(self) -> Any:
        return manifold(self.mesh.vertices, self.mesh.triangles)

    def facing(self, eye: Array) -> Array:
        """Whether each triangle faces that direction."""
        return eye @ self.normals > _EDGE_ON

    def lines(self, facing: Array) -> Array:
        """The ends of the outlines of curved faces, and of the creases beside a triangle that faces the eye."""
        sides = self.sides
        one, other = facing.take(sides.beside)
        is_line = one != other
        is_line[: sides.creases] |= one[: sides.creases]
        return sides.ends.compress(is_line, axis=1)


@dataclass(frozen=True)
class Shown:
    """One instance of a piece. Its threads, teeth and axis are given where it stands."""

    item: int
    hull: Hull
    at: Array
    threads: tuple[Threading, ...] = ()
    unsectioned: Array | None = None  # the direction along which a section leaves it whole
    teeth: tuple[Toothing, ...] = ()
    is_envelope: bool = False  # of a bought piece, so that a section says nothing of what it holds
    symbol: Sign | None = None

    def moved(self, matrix: Array) -> "Shown":
        threads = tuple(replace(thread, at=matrix @ thread.at) for thread in self.threads)
        axis = None if self.unsectioned is None else matrix[:3, :3] @ self.unsectioned
        teeth = tuple(replace(each, at=matrix @ each.at) for each in self.teeth)
        return replace(self, at=matrix @ self.at, threads=threads, unsectioned=axis, teeth=teeth)

    @cached_property
    def vertices(self) -> Array:
        return self.at[:3, :3] @ self.hull.vertices + self.at[:3, 3:]

    @cached_property
    def bounds(self) -> tuple[Array, Array]:
        return self.vertices.min(axis=1), self.vertices.max(axis=1)

    @property
    def lies_across(self) -> bool:
        """In a view's axes: whether a section would run along it, and so leaves it whole."""
        return self.unsectioned is not None and abs(self.unsectioned[2]) < 0.5


def extent(bodies: list[Shown], axes: Array) -> tuple[complex, complex]:
    """The lower left and upper right corners of them all, in the first two of these axes."""
    corners = []
    for body in bodies:
        matrix = axes[:2] @ body.at
        flat = matrix[:, :3] @ body.hull.vertices
        corners += [flat.min(axis=1) + matrix[:, 3], flat.max(axis=1) + matrix[:, 3]]
    return complex(*np.min(corners, axis=0)), complex(*np.max(corners, axis=0))
