"""The shape that stores least at a given wind-up, by a primal-dual interior-point method.

Each contact pushes with a force f at a gap g, where f·(g + f/k) = μ. The stiffness k is high enough to count as rigid,
and μ is lowered in stages until a contact that is open pushes with nothing.
"""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from knitcad.mechanics import Array
from knitcad.mechanics.rod.banded import band_for
from knitcad.mechanics.rod.energy import CLAMP, Bent, Quadrature
from knitcad.mechanics.rod.mesh import Mesh

_MOST_STEPS = 60  # in each stage
_SETTLED = 1e-6  # the descent that is left at the end, as a share of the energy stored
_BARRIERS = (1e-1, 4e-3, 1e-4)  # μ of all contacts together, as a share of the energy stored
_SINKING = 1e-3  # of the thickness: how far a contact gives under a force of the moment over the mean radius
_TIE = 1e7  # ties the distances along the strip to the lengths of its elements
_ENOUGH_DESCENT = 1e-4  # Armijo's share of the descent that a step promises
_BACKING_OFF = 2.5  # a step that gives too little descent is shortened by this factor
_SHORTEST_STEP = 1e-8
_ROUNDING = 1e-13  # of the merit
_EASING = 20  # a contact's force falls by at most this factor in one step
_FIRST_GAP = 0.01  # thicknesses: the least that any gap of the first guess counts as
_LEAST_SPREAD = 0.02  # of the way from tight coils to even ones, in the first guess
_LEFT_OF_STAGE = 1 / 3  # of its μ: the descent that may be left when an early stage ends
_LENGTH_STIFFNESS = 10.0  # over the length: what holds the strip to that, until the pull has been found
_LEAST_DAMPING = 1e-4  # of the moment times an element's angle
_MORE_DAMPING, _LESS_DAMPING = 6, 4  # factors: after an unstable shape, and at each new step
_NUDGE = 1e-6  # radians, for the derivative by the wind-up


class NoEquilibrium(Exception):
    """The iteration did not settle."""


@dataclass(frozen=True)
class Reaction:
    """What a clamp does to the strip. Moments are counterclockwise, and forces are x + iy."""

    moment: float
    force: complex


@dataclass(frozen=True)
class Equilibrium:
    bent: Bent
    torque: float
    arbor_push: complex  # of all the arbor's contacts on the strip

    def reaction(self, end: int) -> Reaction:
        """At the inner end (0) or the outer (1). The walls push radially, so the clamps pass all the torque."""
        mesh = self.bent.mesh
        radius, growth = (mesh.free.inner, mesh.free.outer)[end], mesh.free.growth
        by_radius, by_slope = -CLAMP * self.bent.slips[:, end]
        moment = -by_slope * (radius**2 + growth**2) / radius
        radial = by_radius + by_slope * growth / radius
        tangential = ((-self.torque, self.torque)[end] - moment) / radius
        return Reaction(float(moment), complex(radial, tangential) * cmath.exp(1j * end * mesh.sweep))


@dataclass(frozen=True)
class _Contact:
    stiffness: float
    barrier: float

    def forces(self, gaps: Array) -> Array:
        """The two roots have the product −k·μ, so the smaller is found from the larger with no loss of figures."""
        half, product = self.stiffness / 2 * gaps, self.stiffness * self.barrier
        larger = np.sqrt(half * half + product) + np.abs(half)
        return np.where(gaps > 0, product / larger, larger)

    def energy(self, forces: Array) -> float:
        return float(forces @ forces / (2 * self.stiffness) + self.barrier * np.log(forces).sum())


class _Pressed:
    """A shape, with the forces at its contacts and all that it stores."""

    def __init__(self, bent: Bent, contact: _Contact) -> None:
        self.bent, self.forces = bent, contact.forces(bent.gaps)
        self.energy = bent.energy + contact.energy(self.forces)


class _Newton:
    """Unknowns alternate between a coefficient of the shape and the distance along the strip at its knot."""

    def __init__(self, bent: Bent, moment: float, barrier: float) -> None:
        self.mesh = mesh = bent.mesh
        self.size = 2 * len(bent.shape)
        self.last_distance = self.size - 3
        self.quadrature = Quadrature(mesh)
        elements = np.hstack([2 * mesh.coefficients, 2 * mesh.coefficients[:, 1:3] + 1])
        self.band = band_for(
            self.size,
            (
                (elements[:, :, None], elements[:, None, :]),
                (2 * mesh.ends.coefficients[:, None], 2 * mesh.ends.coefficients),
                (2 * mesh.pairs[:, None], 2 * mesh.pairs),
            ),
        )
        # The unknown on which each entry of the elements', the clamps' and the contacts' loads acts.
        self.loaded = 2 * np.concatenate([mesh.coefficients, mesh.ends.coefficients, mesh.pairs], axis=None)
        self.clamps = CLAMP * (mesh.ends.weights[:, :, None] * mesh.ends.weights[:, None]).sum(axis=0)
        # An element's length, less the distance between its ends. Each step fills in the first four, by its shape.
        self.tie = np.tile([0.0, 0, 0, 0, 1, -1], (mesh.elements, 1))
        self.contact = _Contact(moment / (_SINKING * mesh.free.thickness), barrier)
        self.now = _Pressed(bent, self.contact)
        # The first guess may overlap itself, and the forces of that would be far too great.
        self.forces = self.contact.forces(np.maximum(bent.gaps, _FIRST_GAP * mesh.free.thickness))
        self.pull = self.damping = 0.0
        self.length_stiffness = _LENGTH_STIFFNESS / mesh.free.length
        self.least_damping = _LEAST_DAMPING * moment * mesh.step

    def merit(self, pressed: _Pressed) -> float:
        stretch = pressed.bent.stretch
        return pressed.energy + (self.pull + self.length_stiffness * stretch / 2) * stretch

    def by_family(self, values: Array) -> tuple[Array, Array, Array]:
        """Of the contacts between coils, on the arbor, and on the drum."""
        coils, on_wall = self.mesh.contacts, len(self.mesh.first_turn)
        return values[:coils], values[coils : coils + on_wall], values[coils + on_wall :]

    def _linearised(self, opening: Array, rates: Array) -> tuple[Array, Array]:
        """The gradient of the merit, and its Hessian. `rates` are the contacts' stiffnesses."""
        bent, quadrature = self.now.bent, self.quadrature
        gradient, hessian, lengthening = bent.derivatives(self.pull)
        coil_forces, arbor_forces, drum_forces = self.by_family(self.now.forces)
        coil_rates, arbor_rates, drum_rates = self.by_family(rates)
        # The walls push on r at Gauss points, so they are summed with the strip's own terms.
        first, last = slice(len(arbor_forces)), slice(-1, -1 - len(drum_forces), -1)
        gradient[0, first] -= arbor_forces / quadrature.weight
        gradient[0, last] += drum_forces / quadrature.weight
        hessian[0, 0, first] += arbor_rates / quadrature.weight
        hessian[0, 0, last] += drum_rates / quadrature.weight

        self.tie[:, :4] = quadrature.vectors(lengthening)
        elements = quadrature.matrices(hessian) + (_TIE * self.tie)[:, :, None] * self.tie[:, None, :]
        coils = (coil_rates * opening)[:, None] * opening
        clamping = CLAMP * (self.mesh.ends.weights * bent.slips[:, None]).sum(axis=0)
        loads = np.concatenate([quadrature.vectors(gradient), clamping, -coil_forces * opening], axis=None)
        return np.bincount(self.loaded, loads, self.size), self.band.assembled((elements, self.clamps, coils))

    def _solve(self, hessian: Array, loads: Array) -> Array:
        """Where the shape is unstable, it is damped until the step leads downhill."""
        shift = np.zeros(self.size)
        shift[[1, 3, -1]] = _TIE  # the inner end's distance, and the two that lie beyond the ends
        shift[self.last_distance] = self.length_stiffness
        self.damping = self.damping / _LESS_DAMPING if self.damping > self.least_damping else 0.0
        while self.damping < _TIE:
            shift[::2] = self.damping
            try:
                return self.band.solve(hessian, shift, loads)
            except np.linalg.LinAlgError:
                self.damping = max(_MORE_DAMPING * self.damping, self.least_damping)
        raise NoEquilibrium

    def _opened(self, opening: Array, change: Array) -> Array:
        """By how much a change of the coefficients opens each gap."""
        radii, on_wall = self.mesh.at_gauss(change)[0], len(self.mesh.first_turn)
        return np.concatenate(
            [(opening * change[self.mesh.pairs]).sum(axis=0), radii[:on_wall], -radii[::-1][:on_wall]]
        )

    def _downhill(self, change: Array, descent: float) -> _Pressed:
        """After as much of the change as gives some of the descent that it promises."""
        share, before = 1.0, self.merit(self.now)
        while share >= _SHORTEST_STEP:
            trial = _Pressed(Bent(self.mesh, self.now.bent.shape + share * change), self.contact)
            wanted = before - _ENOUGH_DESCENT * share * descent + _ROUNDING * abs(before)
            if trial.bent.r.min() > 0 and self.merit(trial) <= wanted:
                return trial
            share /= _BACKING_OFF
        raise NoEquilibrium

    def _step(self) -> float:
        """Moves the shape, and returns the descent that the full step promised."""
        bent, opening = self.now.bent, self.now.bent.opening()
        rates = 1 / (self.contact.barrier / self.now.forces / self.forces + 1 / self.contact.stiffness)
        gradient, hessian = self._linearised(opening, rates)
        loads = np.zeros((self.size, 2))
        loads[:, 0], loads[self.last_distance, 1] = -gradient, 1
        settling, yielding = self._solve(hessian, loads).T
        # The pull is changed by as much as brings the strip to its length.
        extra = float((bent.stretch + settling[self.last_distance]) / yielding[self.last_distance])
        move = settling - extra * yielding
        self.pull += extra - self.length_stiffness * bent.stretch
        descent = -float(gradient @ move) + extra * bent.stretch

        wanted = self.now.forces - rates * self._opened(opening, move[::2])
        self.now = self._downhill(move[::2], descent)
        self.forces = np.maximum(wanted, self.forces / _EASING)
        return descent

    def relax(self, barrier: float, enough: float) -> None:
        """Steps until no more than `enough` is left to gain."""
        self.contact = replace(self.contact, barrier=barrier)
        self.now = _Pressed(self.now.bent, self.contact)
        if not any(self._step() <= enough for _ in range(_MOST_STEPS)):
            raise NoEquilibrium

    def torque(self) -> float:
        """The derivative of the least energy by the wind-up. At the least, the shape may be held while it is taken."""
        meshes = (replace(self.mesh, sweep=self.mesh.sweep + way * _NUDGE) for way in (-1, 1))
        less, more = (self.merit(_Pressed(Bent(mesh, self.now.bent.shape), self.contact)) for mesh in meshes)
        return (more - less) / (2 * _NUDGE)


def _concentric(mesh: Mesh) -> Array:
    """A first guess of about the right length: even coils, and a last half turn that swings out to the drum."""
    free, angles = mesh.free, mesh.knots
    even = free.inner + (free.outer - free.inner) * angles / mesh.sweep
    tight = np.minimum(free.inner + free.thickness * angles / math.tau, even)
    swing = np.clip((angles - mesh.sweep) / math.pi + 1, 0, 1)
    closest = tight + (even - tight) * swing**2 * (3 - 2 * swing)
    short, long = (Bent(mesh, shape).stretch for shape in (closest, even))
    return closest + (even - closest) * max(short / (short - long), _LEAST_SPREAD)


def settle(mesh: Mesh) -> Equilibrium:
    wind_up = mesh.sweep - mesh.free.sweep
    if wind_up <= 0:  # the contacts' stiffness goes with it
        raise NoEquilibrium
    moment = wind_up / mesh.free.length
    energy = moment * wind_up / 2
    guess = Bent(mesh, _concentric(mesh))
    each_contact = energy / len(guess.gaps)
    newton = _Newton(guess, moment, _BARRIERS[0] * each_contact)
    for barrier in _BARRIERS:
        enough = _SETTLED if barrier == _BARRIERS[-1] else _LEFT_OF_STAGE * barrier
        newton.relax(barrier * each_contact, enough * energy)
    _, on_arbor, _ = newton.by_family(newton.now.forces)
    return Equilibrium(newton.now.bent, newton.torque(), complex(on_arbor @ np.exp(1j * mesh.first_turn)))
