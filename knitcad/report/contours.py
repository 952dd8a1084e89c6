"""Where a value, given at the corners of triangles, is above a level."""

import numpy as np
import shapely

from knitcad.mechanics import Array


def outlines_above(points: Array, triangles: Array, values: Array, level: float) -> list[Array]:
    """Closed loops of x + iy, to be filled by the even-odd rule."""
    # Both triangles at an edge name it in the same order, and so find the very same crossing on it.
    edges = np.sort(np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1).reshape(-1, 2))
    is_above = values[edges] >= level
    is_crossed = is_above[:, 0] != is_above[:, 1]
    (start, end), (first, last) = points[edges].T, values[edges].T
    crossings = start + (end - start) * (level - first) / np.where(is_crossed, last - first, 1.0)
    contour = crossings[is_crossed].reshape(-1, 2)  # a triangle is crossed twice, or not at all

    codes = edges[:, 0] * np.int64(len(points)) + edges[:, 1]
    _, which, uses = np.unique(codes, return_inverse=True, return_counts=True)
    on_rim = (uses[which] == 1) & is_above.any(axis=1)
    rim = np.where(is_above, points[edges], crossings[:, None])[on_rim]

    strokes = np.concatenate([contour, rim])
    if not len(strokes):
        return []
    loops = shapely.line_merge(shapely.multilinestrings(np.stack([strokes.real, strokes.imag], axis=-1)))
    return [shapely.get_coordinates(loop) @ np.array([1, 1j]) for loop in shapely.get_parts(loops)]
