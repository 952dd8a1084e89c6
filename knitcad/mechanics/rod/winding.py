"""A spiral as it is wound: its torque curve, and its moments, forces and shape at any wind-up.

The rod is solved for its proportions alone. So springs that differ only in width, modulus or scale share the work.
"""

import cmath
import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from knitcad.mechanics import Array, springs
from knitcad.mechanics.rod.energy import Bent
from knitcad.mechanics.rod.equilibrium import Equilibrium, NoEquilibrium, Reaction, settle
from knitcad.mechanics.rod.mesh import GAUSS, FreeSpiral, Mesh

LOCKED = 25  # times the formula's rate: a spring that has stiffened so far has gone solid
_STRAIN_STEP = 0.0015  # between the points of a curve, while it is straight: 300 MPa in steel
_ROOM_STEP = 0.25  # and at most this share of the room to wind
_KINK = 1.3  # a step whose rate is more than this times the last one's is halved
_HALVINGS = 3
_BISECTIONS = 9
_OUT_OF_REACH = -10.0  # thicknesses of air: the strip may pass through its neighbours and its walls
_DRAWN_AIR = 0.02  # thicknesses between coils that touch, so that the shape makes a sound solid
_BETWEEN_CONTACTS = 8  # places at which a drawn shape is looked at, for each one at which its coils are held apart


@dataclass(frozen=True)
class Fineness:
    """Elements in each turn: `total` shared among the turns, within these bounds."""

    least: int
    most: int
    total: int


FOR_TORQUE = Fineness(8, 24, 80)
FOR_STRESS = Fineness(10, 48, 320)  # the moment peaks sharply at a contact, and the torque hardly feels that
_FOR_DRAWING = (FOR_STRESS, Fineness(20, 96, 640), Fineness(40, 192, 1280))  # each where the one before overlaps


@dataclass(frozen=True)
class Wound:
    """The strip's loads at one wind-up, in N·m and N. The arrays have an entry for each element."""

    angle: float
    torque: float
    along: Array  # from the inner end, as a share of the length
    moments: Array  # the greatest in each element
    radii: Array  # of the free strip's curve there, in thicknesses
    ends: tuple[Reaction, Reaction]  # each force as if its end lay on +X
    side_force: float  # between the arbor and the drum
    shape: "Shape"


@dataclass(frozen=True)
class Shape:
    """The strip's middle, in mm, from its inner end on +X."""

    mesh: Mesh
    coefficients: Array

    @property
    def sweep(self) -> float:
        return self.mesh.sweep

    @property
    def is_free(self) -> bool:
        return self.mesh.sweep == self.mesh.free.sweep

    def radii(self, angles: Array) -> tuple[Array, Array]:
        """The radius, and its growth for each radian."""
        radius, growth = self.mesh.at(angles).of(self.coefficients)
        return radius, growth

    def points(self, angles: Array) -> Array:
        return self.radii(angles)[0] * np.exp(1j * angles)


@lru_cache(maxsize=256)
def _settled(free: FreeSpiral, angle: float, fineness: Fineness, air: float) -> Equilibrium | None:
    """A mesh that does not settle is tried again with an element more."""
    sweep = free.sweep + angle
    turns = sweep / math.tau
    elements = math.ceil(turns * min(max(fineness.total / turns, fineness.least), fineness.most))
    for count in (elements, elements + 1):
        contacts = max(math.ceil(len(GAUSS) * count * (1 - 1 / turns)), 0)
        try:
            return settle(Mesh(free, sweep, count, contacts, air))
        except NoEquilibrium:
            continue
    return None


def _keeps_clear(bent: Bent) -> bool:
    """Whether half of the air is left everywhere. A thin strip on a large radius may lose it between contacts."""
    closely = replace(bent.mesh, contacts=_BETWEEN_CONTACTS * bent.mesh.contacts, air=bent.mesh.air / 2)
    return bool((Bent(closely, bent.shape).coil_gaps > 0).all())


@dataclass(frozen=True)
class Rod:
    """A strip between an arbor and a drum. Its torques are in N·m, and `rigidity` is EI in N·m·mm."""

    arbor: float
    outer: float
    thickness: float
    length: float
    rigidity: float

    @property
    def _scale(self) -> float:
        return (self.arbor + self.outer) / 4

    @property
    def _free(self) -> FreeSpiral:
        sizes = np.array([(self.arbor + self.thickness) / 2, (self.outer - self.thickness) / 2, self.thickness])
        inner, outer, thickness = np.round(sizes / self._scale, 10).tolist()
        coils = float(springs.free_coils(self.arbor, self.outer, self.thickness, self.length))
        return FreeSpiral(inner, outer, thickness, round(math.tau * coils, 10))

    def _state(self, angle: float, fineness: Fineness, air: float = 0.0) -> Equilibrium:
        if (state := _settled(self._free, angle, fineness, air)) is None:
            raise NoEquilibrium
        return state

    def torque(self, angle: float) -> float:
        return self._state(angle, FOR_TORQUE).torque * self.rigidity / self._scale

    def _rising(self, angle: float, torque: float, step: float) -> tuple[float, float]:
        """The step, and the torque after it. Coils may snap aside, so a step that loses torque is lengthened."""
        for longer in (step, 2 * step, 4 * step):
            if (reached := self.torque(angle + longer)) > torque:
                return longer, reached
        raise NoEquilibrium

    def curve(self, torque: float) -> tuple[list[float], list[float]]:
        """Angles and torques from the free state, until `torque` is reached or the strip goes solid.

        The steps do not depend on `torque`, so a longer curve begins with a shorter one.
        """
        free = self._free
        # No coil can lie closer than one that starts at the arbor's own surface.
        room = (
            math.tau * springs.tight_coils(2 * (free.inner - free.thickness), free.thickness, free.length) - free.sweep
        )
        straight = 2 * _STRAIN_STEP * free.length / free.thickness
        formula = self.rigidity / self.length
        angles, torques, last_rate, halvings = [0.0], [0.0], math.inf, 0
        while torques[-1] < torque and (len(angles) == 1 or last_rate < LOCKED * formula):
            step = min(max(straight, angles[-1] / 3), _ROOM_STEP * room) / 2**halvings
            step, reached = self._rising(angles[-1], torques[-1], step)
            rate = (reached - torques[-1]) / step
            if rate > _KINK * last_rate and halvings < _HALVINGS:
                halvings += 1
                continue
            angles.append(angles[-1] + step)
            torques.append(reached)
            last_rate = rate
        return angles, torques

    def first_contact(self, torque: float) -> float:
        """The torque at which the strip first touches itself or a wall, if that is less than about `torque`."""
        clear, touching = 0.0, torque * self.length / self.rigidity
        for _ in range(_BISECTIONS):
            middle = (clear + touching) / 2
            state = self._state(middle, FOR_TORQUE, _OUT_OF_REACH)
            overlaps = Bent(replace(state.bent.mesh, air=0.0), state.bent.shape).gaps.min() < 0
            clear, touching = (clear, middle) if overlaps else (middle, touching)
        return self.torque((clear + touching) / 2)

    def wound(self, angle: float, finely: bool = True) -> Wound:
        state = self._state(angle, FOR_STRESS if finely else FOR_TORQUE)
        bent, inner, outer = state.bent, state.reaction(0), state.reaction(1)
        # The moment is straight within an element, so it is greatest at one of the element's ends.
        first, second = bent.moments.reshape(-1, len(GAUSS)).T
        moments = np.abs(first + second) / 2 + np.abs(second - first) / (2 * np.ptp(GAUSS))
        moments[[0, -1]] = np.maximum(np.abs([first[0], second[-1]]), np.abs([inner.moment, outer.moment]))
        to_moment = self.rigidity / self._scale
        to_force = 1e3 * to_moment / self._scale
        return Wound(
            angle=angle,
            torque=state.torque * to_moment,
            along=bent.along.reshape(-1, len(GAUSS)).mean(axis=1) / bent.mesh.free.length,
            moments=moments * to_moment,
            radii=1 / (bent.free_curvature[:: len(GAUSS)] * bent.mesh.free.thickness),
            ends=(
                Reaction(inner.moment * to_moment, inner.force * to_force),
                Reaction(outer.moment * to_moment, outer.force * to_force * cmath.exp(-1j * bent.mesh.sweep)),
            ),
            side_force=abs(inner.force + state.arbor_push) * to_force,
            shape=Shape(bent.mesh, self._scale * bent.shape),
        )

    def shape(self, angle: float) -> Shape:
        """To be drawn: its coils touch nowhere."""
        if not angle:
            free = self._free
            mesh = Mesh(free, free.sweep, 1, 0)
            return Shape(mesh, self._scale * (free.inner + free.growth * mesh.knots))
        for fineness in _FOR_DRAWING:
            bent = self._state(angle, fineness, _DRAWN_AIR).bent
            if _keeps_clear(bent):
                return Shape(bent.mesh, self._scale * bent.shape)
        raise NoEquilibrium
