"""One smooth surface fitted to the envelope of the worm."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import BSpline, NdBSpline

from knitcad.mechanics import Array, Num
from knitcad.mechanics.wheel import Wheel

_DEGREES = (4, 3)
# Poles across the face and up the tooth. The first net that is close enough is taken, which keeps the STEP file small.
_NETS = ((8, 8), (9, 10), (10, 12), (12, 14), (14, 17), (16, 20), (22, 28), (32, 40), (44, 56))
_INTRUSION = 0.0005  # mm that the fit may stand into the worm's path at the sample points
_CLOSE, _CLOSE_SHARE = 0.01, 0.985


@dataclass(frozen=True)
class Flank:
    """The +X side of the tooth space on +Y. u runs up the face; v runs from the root to a little past the tip."""

    wheel: Wheel
    knots: tuple[Array, Array]
    poles: Array

    @cached_property
    def _spline(self) -> NdBSpline:
        return NdBSpline(self.knots, self.poles, _DEGREES)

    def at(self, u: Num, v: Num) -> Array:
        return self._spline(np.stack(np.broadcast_arrays(u, v), axis=-1))

    def tip(self, u: Array) -> Array:
        """The v at which the surface leaves the blank."""
        wanted, v = self.wheel.tip((u - 0.5) * self.wheel.width), np.ones_like(u)
        for _ in range(6):
            here, below = (np.hypot(*self.at(u, w)[..., :2].T) for w in (v, v - 1e-6))
            v = v - (here - wanted) * 1e-6 / (here - below)
        return v

    def row(self, u: float) -> Array:
        """The poles of the curve at this u."""
        return BSpline(self.knots[0], self.poles, _DEGREES[0])(u)


def _radii(wheel: Wheel, z: Array, v: Array) -> Array:
    """The envelope leaves the root like a square root, so the radius goes with v²."""
    throat = wheel.tip(0.0)
    lift = (wheel.outer_radius - throat) * np.expm1(-1.5 * (z / wheel.throat_end) ** 2) / math.expm1(-1.5)
    return wheel.root(z) + (throat + lift + 0.03 * wheel.thread.module - wheel.root(z)) * v**2


def _basis(count: int, degree: int, at: Array) -> tuple[Array, Array]:
    knots = np.concatenate([[0.0] * degree, np.linspace(0, 1, count - degree + 1), [1.0] * degree])
    return knots, BSpline.design_matrix(at, knots, degree).toarray()


def _fit(wheel: Wheel, net: tuple[int, int]) -> tuple[Flank, float]:
    """The surface, and the share of the working flank that it follows closely."""
    u, v = (np.linspace(0, 1, 4 * count + 1) for count in net)
    z = (u[:, None] - 0.5) * wheel.width
    radius = _radii(wheel, z, v)
    hobbed, _ = wheel.envelope(radius, z)
    swept, working = wheel.envelope(radius, z, wheel.thread.tip_radius)
    reached = np.hypot(wheel.centre_distance - radius, z) < wheel.thread.tip_radius
    reached &= radius < wheel.tip(z) + 0.1 * wheel.thread.module
    (u_knots, across), (v_knots, up) = _basis(net[0], _DEGREES[0], u), _basis(net[1], _DEGREES[1], v)
    left, right = np.linalg.pinv(across), np.linalg.pinv(up).T

    # An undercut leaves a crease that no smooth surface follows. There the fit must take metal away, never add it.
    target, floor = radius * np.sin(hobbed), np.where(reached, radius * np.sin(swept) - _INTRUSION, -np.inf)
    for _ in range(200):
        x_poles = left @ target @ right
        x = across @ x_poles @ up.T
        if (short := np.maximum(floor - x, 0)).max() < _INTRUSION:
            break
        target = target + 1.8 * short
    x_poles = x_poles + short.max()
    x = x + short.max()
    y_poles = left @ np.sqrt(radius**2 - x**2) @ right
    poles = np.stack(np.broadcast_arrays(x_poles, y_poles, left @ z), axis=-1)
    working &= reached
    close = np.abs(np.arcsin(x / radius) - hobbed)[working] * radius[working] <= min(_CLOSE, wheel.thread.module / 300)
    return Flank(wheel, (u_knots, v_knots), poles), float(close.mean())


def fit_flank(wheel: Wheel) -> Flank:
    for net in _NETS:
        flank, share = _fit(wheel, net)
        if share >= _CLOSE_SHARE:
            break
    return flank
