"""Triangles that fill a face's outline in its parameter plane."""

import manifold3d
import numpy as np
import shapely
from scipy.spatial import Delaunay

from knitcad.mechanics import Array


def flat_triangles(rings: list[Array]) -> Array:
    """Without inner points. The outer ring runs counterclockwise and holes clockwise."""
    return np.asarray(manifold3d.triangulate([np.ascontiguousarray(ring) for ring in rings], 1e-10, False), dtype=int)


def _area(points: Array, triangles: Array) -> Array:
    (ax, ay), (bx, by) = ((points[triangles[:, k]] - points[triangles[:, 0]]).T for k in (1, 2))
    return (ax * by - ay * bx) / 2


def curved_triangles(rings: list[Array], cells: Array) -> tuple[Array, Array]:
    """Inner points and counterclockwise triangles, for rings scaled so that a triangle may be one unit across.

    `cells` is the number of grid cells each way. The triangles index the rings' points, then the inner ones.
    """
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
        rest = shapely.get_parts(shapely.constrained_delaunay_triangles(polygon - shapely.union_all(shapes[within])))
        index = {tuple(point): k for k, point in enumerate(points.tolist())}
        corners = shapely.get_coordinates(rest).reshape(-1, 4, 2)[:, :3].tolist()
        filling = np.array([[index[tuple(point)] for point in triangle] for triangle in corners], dtype=int)
        triangles = np.concatenate([triangles[within], filling.reshape(-1, 3)])
    return inner, np.where(_area(points, triangles)[:, None] < 0, triangles[:, ::-1], triangles)
