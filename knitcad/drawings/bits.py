"""A view's lines cut into bits, each of which is either seen or hidden, and the seen ones joined again."""

import numpy as np
import shapely

from knitcad.drawings.sight import Sight, spread
from knitcad.mechanics import Array

_BLOT = 1.2  # grains: a shorter line is left out
_DECIMALS = 6  # of a mm, to which the ends of two lines must agree to be joined


class Bits:
    """`ends` are two rows of vertices. No bit is longer than `grain` in the view, and a line seen end on has none."""

    def __init__(self, vertices: Array, ends: Array, grain: float) -> None:
        start, end = (vertices.take(row, axis=1) for row in ends)
        lengths = np.hypot(end[0] - start[0], end[1] - start[1])
        self.grain, self.counts = grain, np.ceil(lengths / grain - 1e-6).astype(int)
        self.strides = (end - start) / np.maximum(self.counts, 1)
        self.segment, self.step = spread(self.counts)
        self.middles = start.take(self.segment, axis=1) + (self.step + 0.5) * self.strides.take(self.segment, axis=1)
        # Short segments that follow each other within half a grain of their line make one stretch.
        is_short = lengths < grain / 2
        follows = is_short[1:] & is_short[:-1] & (ends[0, 1:] == ends[1, :-1])
        follows &= np.diff(np.floor(lengths.cumsum() / (grain / 2))) == 0
        starts_stretch = np.concatenate([[True], ~follows])
        self.stretch = starts_stretch.cumsum()[self.segment] + (self.step > 0).cumsum()

    def seen(self, sight: Sight, is_left: Array) -> Array:
        """Of the bits that are not cut away. One in each stretch is looked at, and answers for all."""
        left = np.flatnonzero(is_left)
        firsts = np.flatnonzero(np.diff(self.stretch[left], prepend=-1))
        counts = np.diff(firsts, append=len(left))
        seen = np.zeros(len(is_left), bool)
        seen[left] = np.repeat(sight.sees(self.middles.take(left[firsts + counts // 2], axis=1)), counts)
        return seen

    def joined(self, seen: Array) -> Array:
        """As line strings. Runs that follow each other are joined here, since shapely takes far longer over it."""
        if not seen.any():
            return np.empty(0, object)
        first = np.flatnonzero(seen & ((self.step == 0) | ~np.roll(seen, 1)))
        last = np.flatnonzero(seen & ((self.step == self.counts[self.segment] - 1) | ~np.roll(seen, -1)))
        half = self.strides[:2, self.segment[first]] / 2
        runs = np.array([self.middles[:2, first] - half, self.middles[:2, last] + half]).round(_DECIMALS)
        is_first = np.concatenate([[True], (runs[0, :, 1:] != runs[1, :, :-1]).any(axis=0)])
        points = runs.transpose(2, 0, 1)[np.column_stack([is_first, np.ones_like(is_first)])]
        lines = shapely.linestrings(points, indices=np.repeat(is_first.cumsum() - 1, 1 + is_first))
        merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines)))
        return merged[shapely.length(merged) > _BLOT * self.grain]
