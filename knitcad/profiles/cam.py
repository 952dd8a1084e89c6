"""Cam flanks: the butt's path, and the metal beside it."""

import math
from itertools import pairwise

import numpy as np
from numpy.polynomial import Polynomial

from knitcad.mechanics import Array, Num
from knitcad.mechanics.cam_laws import Law
from knitcad.profiles.curves import Curve, Spline


def flank_points(law: Law, start: complex, end: complex, offset: float, x: Num) -> Array:
    """Points `offset` above the path from `start` to `end` (below it if negative), at shares x of its length."""
    length, rise = (end - start).real, (end - start).imag
    heading = length + 1j * rise * law(x, 1)
    return start + length * x + 1j * rise * law(x) + 1j * offset * heading / np.abs(heading)


def _exact_half(law: Law, start: complex, end: complex) -> Spline:
    """The first half of a polynomial law as a Bézier curve, with no approximation."""
    power = law.half[0].polynomial(Polynomial([0, 0.5])).coef
    n = len(power) - 1
    heights = np.array([sum(math.comb(k, j) / math.comb(n, j) * power[j] for j in range(k + 1)) for k in range(n + 1)])
    return Spline.bezier(start + (end - start).real * np.linspace(0, 0.5, n + 1) + 1j * (end - start).imag * heights)


def flank(law: Law, start: complex, end: complex, offset: float) -> list[Curve]:
    if law.is_polynomial and not offset:
        half = _exact_half(law, start, end)
        return [half, half.reversed().moved(-1, start + end)]
    return [Spline.through(lambda x: flank_points(law, start, end, offset, x), a, b) for a, b in pairwise(law.breaks)]
