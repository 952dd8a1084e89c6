"""Triangles that fill a face's outline in its parameter plane."""

from itertools import pairwise

import manifold3d
import numpy as np
import shapely
from scipy.spatial import Delaunay

from knitcad.errors import GeometryError
from knitcad.mechanics import Array

_STRAIGHT = 1e-4  # of a cell: how far a point may lie off a rectangle's side


def flat_triangles(rings: list[Array]) -> Array:
    """Without inner points. The outer ring runs counterclockwise and holes clockwise."""
    return np.asarray(manifold3d.triangulate([np.ascontiguousarray(ring) for ring in rings], 1e-10, False), dtype=int)


def _area(points: Array, triangles: Array) -> Array:
    (ax, ay), (bx, by) = ((points[triangles[:, k]] - points[triangles[:, 0]]).T for k in (1, 2))
    return (ax * by - ay * bx) / 2


def _strip(lower: Array, upper: Array, along: Array) -> Array:
    """Counterclockwise triangles between two rows of points, each of which runs from left to right."""
    middles = np.concatenate([along[row[:-1]] + along[row[1:]] for row in (lower, upper)])
    is_lower = np.argsort(middles.round(6), kind="stable") < len(lower) - 1
    below, above = np.cumsum(is_lower), np.cumsum(~is_lower)
    return np.stack(
        [lower[below - is_lower], np.where(is_lower, lower[below], upper[above]), upper[above - ~is_lower]], axis=1
    )


def _sides(outline: Array) -> list[Array] | None:
    """If it is a rectangle, the points of its bottom, right, top and left sides, each in counterclockwise order."""
    u, v = outline.T
    on_side = [v < v.min() + _STRAIGHT, u > u.max() - _STRAIGHT, v > v.max() - _STRAIGHT, u < u.min() + _STRAIGHT]
    corners = [np.flatnonzero(on_side[k - 1] & on_side[k]) for k in range(4)]
    if any(len(corner) != 1 for corner in corners):
        return None
    sides = []
    for (first,), (last,) in pairwise([*corners, corners[0]]):
        sides.append(np.arange(first, first + (last - first) % len(outline) + 1) % len(outline))
    return sides if all(is_on[side].all() for is_on, side in zip(on_side, sides, strict=True)) else None


def _gridded(outline: Array, cells: tuple[int, int]) -> tuple[Array, Array] | None:
    """Rows of triangles along u, if the outline is a rectangle whose two ends are divided alike, as at a seam."""
    sides = _sides(outline)
    if sides is None or len(sides[1]) != len(sides[3]):
        return None
    bottom, right, top, left = sides[0], sides[1][1:-1], sides[2][::-1], sides[3][-2:0:-1]
    shares = np.arange(1, cells[0])[:, None] / cells[0]
    inner = (outline[left, None] * (1 - shares) + outline[right, None] * shares).reshape(-1, 2)
    along = np.concatenate([outline[:, 0], inner[:, 0]])
    if not len(left):
        return inner, _strip(bottom, top, along)
    rows = np.column_stack([left, len(outline) + np.arange(len(inner)).reshape(len(left), -1), right])
    a, b, c, d = rows[:-1, :-1], rows[:-1, 1:], rows[1:, 1:], rows[1:, :-1]
    between = np.stack([a, b, d, b, c, d], axis=-1).reshape(-1, 3)
    return inner, np.concatenate([_strip(bottom, rows[0], along), between, _strip(rows[-1], top, along)])


def curved_triangles(rings: list[Array], cells: tuple[int, int]) -> tuple[Array, Array]:
    """Inner points and counterclockwise triangles, for rings scaled so that a triangle may be one unit across.

    `cells` is the number of grid cells each way. The triangles index the rings' points, then the inner ones.
    """
    return (_gridded(rings[0], cells) if len(rings) == 1 else None) or _scattered(rings, cells)


def _scattered(rings: list[Array], cells: tuple[int, int]) -> tuple[Array, Array]:
    """For any outline: the Delaunay triangles of its points, and of those of the grid that lie well inside it."""
    polygon = shapely.Polygon(rings[0], rings[1:]) if len(rings[0]) > 2 else shapely.Polygon()
    outline = np.concatenate(rings)
    low, high = outline.min(axis=0), outline.max(axis=0)
    u, v = (np.linspace(low[k], high[k], cells[k] + 1)[1:-1] for k in (0, 1))
    inner = np.stack(np.meshgrid(u, v), axis=-1).reshape(-1, 2)
    if len(inner):
        inner = inner[shapely.contains_xy(polygon.buffer(-0.35, quad_segs=1), *inner.T)]
    points = np.concatenate([outline, inner])
    # A far frame keeps straight runs of the outline off the hull, where rounding would make slivers of them.
    frame = (low + high) / 2 + 4 * (high - low).max() * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    triangles = Delaunay(np.concatenate([points, frame])).simplices
    triangles = triangles[triangles.max(axis=1) < len(points)]
    shapely.prepare(polygon)
    triangles = triangles[shapely.contains_xy(polygon, *points[triangles].mean(axis=1).T)]
    if abs(np.abs(_area(points, triangles)).sum() / polygon.area - 1) > 1e-11:
        # Some triangles cross the outline. Drop them, and fill what is left with the outline as a constraint.
        shapes = shapely.polygons(points[triangles])
        within = shapely.covers(polygon, shapes)
        rest = shapely.get_parts(
            shapely.constrained_delaunay_triangles(polygon - shapely.coverage_union_all(shapes[within]))
        )
        index = {tuple(point): k for k, point in enumerate(points.tolist())}
        corners = shapely.get_coordinates(rest).reshape(-1, 4, 2)[:, :3].tolist()
        if any(tuple(point) not in index for triangle in corners for point in triangle):
            raise GeometryError("one of its faces has an outline that touches itself")
        filling = np.array([[index[tuple(point)] for point in triangle] for triangle in corners], dtype=int)
        triangles = np.concatenate([triangles[within], filling.reshape(-1, 3)])
    return inner, np.where(_area(points, triangles)[:, None] < 0, triangles[:, ::-1], triangles)
