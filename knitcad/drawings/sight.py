"""Whether points can be seen, along −Z, past the triangles that face the eye.

The points are sorted into the cells of a grid. Each triangle is tested against the points of the cells that it crosses,
row by row. Large triangles go first: they hide most of what is hidden, and leave few points for the many small ones.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from knitcad.mechanics import Array

_CELLS_PER_POINT, _FEWEST_CELLS, _MOST_CELLS = 4, 5000, 200_000
_ROUNDS = (0.03, 0.2)  # of the triangles, from the largest: the grid is made anew after so many
_ONE_ROUND = 15_000  # triangles
_CHUNK = 8000  # triangles at a time, which keeps the arrays in the processor's cache
_ON_EDGE = 1e-9  # in shares of a triangle's sides
_SPILL = 1e-6  # in cells, so that rounding loses no point on a triangle's edge


def spread(counts: Array) -> tuple[Array, Array]:
    """For so many things in each group: the group of each, and its place in that group.

    >>> [each.tolist() for each in spread(np.array([2, 0, 1]))]
    [[0, 0, 2], [0, 1, 0]]
    """
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


class _Grid:
    """Points in the order of their cells, row after row."""

    def __init__(self, points: Array) -> None:
        self.low, size = points[:2].min(axis=1), np.ptp(points[:2], axis=1)
        across = math.sqrt(np.clip(_CELLS_PER_POINT * points.shape[1], _FEWEST_CELLS, _MOST_CELLS))
        self.cell = max(math.sqrt(size.prod()), size.max() / 4, 1.0) / across
        column, row = ((points[:2] - self.low[:, None]) / self.cell).astype(np.intp)
        self.columns, self.rows = column.max() + 1, row.max() + 1
        cells = row * self.columns + column
        self.order = cells.argsort()
        self.points = points.take(self.order, axis=1)
        counts = np.bincount(cells, minlength=self.rows * self.columns)
        self.firsts = np.concatenate([[0], counts.cumsum()])
        self.below = np.zeros((self.rows + 1, self.columns + 1), np.intp)  # how many lie below and left of each corner
        self.below[1:, 1:] = counts.reshape(self.rows, self.columns).cumsum(axis=0).cumsum(axis=1)

    def _span(self, low: Array, high: Array, limit: int) -> tuple[Array, Array]:
        """From coordinates in cells: the first cell, and the one after the last."""
        return (low - _SPILL).clip(0, limit).astype(np.intp), (high + 1 + _SPILL).clip(0, limit).astype(np.intp)

    def occupied(self, boxes: Array) -> Array:
        """Whether any point lies in the cells of each box. The rows are left, bottom, right and top."""
        low, high = ((corner - self.low[:, None]) / self.cell for corner in (boxes[:2], boxes[2:]))
        left, right = self._span(low[0], high[0], self.columns)
        bottom, top = self._span(low[1], high[1], self.rows)
        below, bottom, top = self.below.ravel(), bottom * (self.columns + 1), top * (self.columns + 1)
        return below[top + right] + below[bottom + left] > below[top + left] + below[bottom + right]

    def pairs(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Of a triangle and a point that may lie in it. `x` and `y` have a row for each corner.

        A triangle is taken as the parallelogram on its tallest side, which keeps a slanting sliver slim.
        """
        x, y, each = (x - self.low[0]) / self.cell, (y - self.low[1]) / self.cell, np.arange(x.shape[1])
        lowest, highest = y.argmin(axis=0), y.argmax(axis=0)
        bottom, top = y[lowest, each], y[highest, each]
        slope = (x[highest, each] - x[lowest, each]) / np.maximum(top - bottom, _SPILL)
        offsets = x - slope * y
        left, right = offsets.min(axis=0) + np.minimum(slope, 0), offsets.max(axis=0) + np.maximum(slope, 0)

        first_row, end_row = self._span(bottom, top, self.rows)
        triangle, row = spread(end_row - first_row)
        row += first_row[triangle]
        shift = slope[triangle] * row
        first, end = self._span(
            np.maximum(left[triangle] + shift, x.min(axis=0)[triangle]),
            np.minimum(right[triangle] + shift, x.max(axis=0)[triangle]),
            self.columns,
        )
        row *= self.columns
        first = self.firsts[row + first]
        stretch, point = spread(np.maximum(self.firsts[row + end] - first, 0))
        return triangle[stretch], point + first[stretch]


@dataclass(frozen=True)
class Sight:
    """What stands between the eye and a point."""

    vertices: Array  # rows of x, y and z
    screens: Array  # the triangles that face the eye, with a row for each corner
    planes: Array  # for each, the depth beyond which it is cut away
    covered: Any  # the cut faces
    slack: float

    @cached_property
    def _boxes(self) -> Array:
        x, y = (row.take(self.screens) for row in self.vertices[:2])
        return np.array([x.min(axis=0), y.min(axis=0), x.max(axis=0), y.max(axis=0)])

    @cached_property
    def _rounds(self) -> list[Array]:
        count = self.screens.shape[1]
        if count <= _ONE_ROUND:
            return [np.arange(count)]
        (x0, x1, x2), (y0, y1, y2) = (row.take(self.screens) for row in self.vertices[:2])
        ends = [int(share * count) for share in _ROUNDS]
        return np.split(np.argpartition((x2 - x0) * (y1 - y0) - (x1 - x0) * (y2 - y0), ends), ends)

    def sees(self, points: Array) -> Array:
        """`points` are rows of x, y and z."""
        seen = ~shapely.intersects_xy(self.covered, points[0], points[1])
        for triangles in self._rounds:
            if not seen.any():
                break
            left = np.flatnonzero(seen)
            grid = _Grid(points.take(left, axis=1))
            triangles = triangles[grid.occupied(self._boxes.take(triangles, axis=1))]
            for start in range(0, len(triangles), _CHUNK):
                seen[left[grid.order[self._hidden(grid, triangles[start : start + _CHUNK])]]] = False
        return seen

    def _hidden(self, grid: _Grid, triangles: Array) -> Array:
        """The points of the grid that these triangles hide."""
        corners = self.screens.take(triangles, axis=1)
        x, y, z = (row.take(corners) for row in self.vertices)
        k, point = grid.pairs(x, y)
        is_ahead = (z.max(axis=0) - self.slack)[k] > grid.points[2][point]
        k, point = k[is_ahead], point[is_ahead]

        dx, dy, dz = (row[1:] - row[0] for row in (x, y, z))
        with np.errstate(divide="ignore", invalid="ignore"):
            dx, dy = np.array([dx, dy]) / (dx[0] * dy[1] - dx[1] * dy[0])
            across, up = grid.points[0][point] - x[0][k], grid.points[1][point] - y[0][k]
            # The point's shares of the triangle's two sides.
            first, second = across * dy[1][k] - up * dx[1][k], up * dx[0][k] - across * dy[0][k]
            within = np.flatnonzero((first > -_ON_EDGE) & (second > -_ON_EDGE) & (first + second < 1 + _ON_EDGE))
        k, point = k[within], point[within]
        depth = z[0][k] + first[within] * dz[0][k] + second[within] * dz[1][k]
        return point[(depth > grid.points[2][point] + self.slack) & (depth < self.planes[triangles][k])]
