"""What a shape of the strip stores, in bending and at its clamps, and how far it is from touching.

The solver spends its time in numpy's calls, not in their arithmetic, so they are few, and each runs along the strip.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from knitcad.mechanics import Array
from knitcad.mechanics.rod.mesh import GAUSS, Mesh

CLAMP = 1e6  # stiffness of the clamps, against the strip's own of less than 1
_POINTS = len(GAUSS)
_TO_ELEMENTS_END = 1 - GAUSS
_EACH_POINT = np.ones(_POINTS)
_DDU = np.array([[0.0, 0, -1], [0, 2, 0], [-1, 0, 0]])[:, :, None]  # of u = r′² − r·r″, by r, r′ and r″
_IN_PLANE = np.diag([1.0, 1, 0])[:, :, None]  # r and r′, on which alone v depends


class Derivatives(NamedTuple):
    """Of what the strip stores for each θ, at each Gauss point. They are by r, r′ and r″.

    The Hessian is also by the distance along the strip, which keeps it local although a change of shape moves all the
    strip beyond it.
    """

    gradient: Array  # 3, point
    hessian: Array  # 4, 4, point
    lengthening: Array  # 3, point: the gradient of v


class Bent:
    """The strip in one shape. With v = ds/dθ and w the turning of its heading for each θ, its curvature is w/v.

    Its moment is the change of curvature at the same distance along the strip, and it stores half the square of that.
    """

    def __init__(self, mesh: Mesh, shape: Array) -> None:
        self.mesh, self.shape, free = mesh, shape, mesh.free
        self.weight = mesh.step / _POINTS
        self.r, self.r1, self.r2 = r, r1, r2 = mesh.at_gauss(shape)
        square = r * r + r1 * r1
        self.v = np.sqrt(square)
        self.w = 1 + (r1 * r1 - r * r2) / square
        lengths = self.weight * (self.v.reshape(-1, _POINTS) @ _EACH_POINT)
        reached = lengths.cumsum()
        self.along = (reached[:, None] - _TO_ELEMENTS_END * lengths[:, None]).ravel()
        self.free_radii = free.radii(self.along)
        self.free_curvature = free.curvature(self.free_radii)
        self.moments = self.w / self.v - self.free_curvature
        self.stretch = float(reached[-1]) - free.length

    @cached_property
    def slips(self) -> Array:
        """Of r and of r′ in the clamps, with a column for each end."""
        free = self.mesh.free
        return self.mesh.ends.of(self.shape) - np.array([[free.inner, free.outer], [free.growth, free.growth]])

    @cached_property
    def energy(self) -> float:
        bending = self.weight * float((self.moments * self.moments) @ self.v)
        return (bending + CLAMP * float(np.vdot(self.slips, self.slips))) / 2

    @cached_property
    def _under(self) -> tuple[Array, Array, Array]:
        """Under each contact between coils: r, r′/r, and the thicknesses over which a ray crosses the strip."""
        r, r1 = self.mesh.neighbours[0].of(self.shape)
        steepness = r1 / r
        return r, steepness, np.sqrt(1 + steepness * steepness)

    @property
    def coil_gaps(self) -> Array:
        outer, (r, _, slant) = self.mesh.neighbours[1], self._under
        above = (outer.weights[0] * self.shape[outer.coefficients]).sum(axis=0)
        return above - r - self.mesh.free.thickness * (slant + self.mesh.air)

    @cached_property
    def gaps(self) -> Array:
        """To the next coil, then to the arbor, and then to the drum. Both walls' run from their clamps."""
        mesh, on_wall = self.mesh, len(self.mesh.first_turn)
        arbor = self.r[:on_wall] - mesh.free.inner - mesh.wall_air
        drum = mesh.free.outer - mesh.wall_air - self.r[::-1][:on_wall]
        return np.concatenate([self.coil_gaps, arbor, drum])

    def opening(self) -> Array:
        """How each gap between coils grows with the coefficients of `Mesh.pairs`."""
        (inner, outer), (r, steepness, slant) = self.mesh.neighbours, self._under
        by_slope = self.mesh.free.thickness * steepness / (r * slant)
        by_inner = (by_slope * steepness - 1) * inner.weights[0] - by_slope * inner.weights[1]
        return np.concatenate([by_inner, outer.weights[0]])

    def derivatives(self, pull: float) -> Derivatives:
        """Of the energy of bending + pull × stretch."""
        r, r1, v, m, free = self.r, self.r1, self.v, self.moments, self.free_curvature
        slope, slopes_rate = self.mesh.free.curvature_rates(self.free_radii)
        # Here w = 1 + u/v², with u = r′² − r·r″.
        per_v = 1 / v
        excess = 2 * (self.w - 1) * per_v
        dv = np.array([r, r1, 0 * r]) * per_v
        dw = np.array([-self.r2, 2 * r1, -r]) * (per_v * per_v) - excess * dv

        # Lengthening an element slides the strip beyond it to where its free curvature differs.
        sliding = (-self.weight * m * slope * v).reshape(-1, _POINTS)
        behind = (sliding @ _EACH_POINT).cumsum()
        tension = (pull + behind[-1] - behind + sliding @ GAUSS).repeat(_POINTS) - m * (free + m / 2)

        # The Hessian is b⊗b/v + m·w″ + tension·v″, where b = v·(the gradient of the curvature),
        # v″ = (I − v′⊗v′)/v, and w″ = u″/v² − 2·(w′⊗v′ + v′⊗w′)/v − 2·(w − 1)·I/v², with I in the plane of r and r′.
        bending = dw - (self.w * per_v) * dv
        mixed = (2 * m * dw + tension / 2 * dv)[:, None] * dv
        by_shape = bending[:, None] * bending - mixed - mixed.transpose(1, 0, 2)
        hessian = np.empty((4, 4, len(r)))
        hessian[:3, :3] = (by_shape + _DDU * (m * per_v) + _IN_PLANE * (tension - m * excess)) * per_v
        hessian[3, :3] = hessian[:3, 3] = slope * (free * dv - dw)
        hessian[3, 3] = v * (slope * slope - m * slopes_rate)
        return Derivatives(m * dw + tension * dv, hessian, dv)


class Quadrature:
    """Sums what is known at the Gauss points over each element."""

    def __init__(self, mesh: Mesh) -> None:
        self.weight = mesh.step / _POINTS
        # From an element's four coefficients and the distances at its two ends, to r, r′, r″ and the distance.
        spread = np.zeros((4, _POINTS, 6))
        spread[:3, :, :4] = mesh.gauss_weights.transpose(0, 2, 1)
        spread[3, :, 4], spread[3, :, 5] = _TO_ELEMENTS_END, GAUSS
        self._to_vector = self.weight * spread[:3, :, :4]
        self._to_matrix = self.weight * (spread[:, None, :, :, None] * spread[None, :, :, None, :]).reshape(-1, 36)

    def vectors(self, gradient: Array) -> Array:
        """A row for each element, by its coefficients."""
        return (gradient.reshape(3, -1, _POINTS) @ self._to_vector).sum(axis=0)

    def matrices(self, hessian: Array) -> Array:
        """One for each element, by its coefficients and the distances at its ends."""
        by_element = hessian.reshape(16, -1, _POINTS).transpose(1, 0, 2).reshape(-1, 16 * _POINTS)
        return (by_element @ self._to_matrix).reshape(-1, 6, 6)
