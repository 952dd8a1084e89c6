"""The room that the edges of cams leave a butt, and how it moves there. Points are distance along + i·height."""

import math
from collections.abc import Iterator

import numpy as np

from knitcad.mechanics import Array
from knitcad.mechanics.butts import Butt

FAR = 1e4  # mm: where there is no metal


def _metal(edges: Array, x: Array, path: Array) -> tuple[Array, Array]:
    """At each x, the nearest metal below the path and above it."""
    step, runs_right = x[1] - x[0], edges[:, 0].real < edges[:, 1].real
    first, last = np.where(runs_right, edges.T, edges.T[::-1])
    start, stop = (np.clip(np.ceil((end.real - x[0]) / step), 0, len(x)).astype(int) for end in (first, last))
    counts = stop - start
    edge = np.repeat(np.arange(len(counts)), counts)
    column = start[edge] + np.arange(len(edge)) - np.repeat(np.cumsum(counts) - counts, counts)
    run = (last - first)[edge]
    heights = first.imag[edge] + run.imag * (x[column] - first.real[edge]) / run.real
    below, above, is_above = np.full(len(x), -FAR), np.full(len(x), FAR), heights > path[column]
    np.maximum.at(below, column[~is_above], heights[~is_above])
    np.minimum.at(above, column[is_above], heights[is_above])
    return below, above


def windows(values: Array, reach: int) -> Iterator[tuple[int, Array]]:
    """The values as seen from each place, so many steps ahead."""
    padded = np.pad(values, reach, mode="edge")
    return ((ahead, padded[reach + ahead :][: len(values)]) for ahead in range(-reach, reach + 1))


def _ceiling(metal: Array, butt: Butt, step: float) -> Array:
    """Of the butt's middle, under metal at these heights."""
    ceiling = np.full(len(metal), FAR)
    for ahead, heights in windows(metal, round(butt.thickness / 2 / step)):
        into_corner = max(abs(ahead) * step - butt.corner.real, 0)
        outline = butt.corner.imag + math.sqrt(max(butt.corner_radius**2 - into_corner**2, 0))
        np.minimum(ceiling, heights - outline, out=ceiling)
    return ceiling


def room(edges: Array, butt: Butt, x: Array, path: Array) -> tuple[Array, Array]:
    """The floor and the ceiling of the butt's middle, about a path. `x` is evenly spaced, and `edges` are pairs."""
    below, above = _metal(edges, x, path)
    step = float(x[1] - x[0])
    return -_ceiling(-below, butt, step), _ceiling(above, butt, step)


def pushed(floor: Array, ceiling: Array, start: float) -> Array:
    """The heights of a butt that moves only when it is pushed, as a needle does."""
    heights, height = [], start
    for low, high in zip(floor.tolist(), ceiling.tolist(), strict=True):
        height = low if height < low else high if height > high else height
        heights.append(height)
    return np.array(heights)
