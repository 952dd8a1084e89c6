"""Pieces, how they are placed, and what must hold between them."""

import math
from dataclasses import dataclass, field

import numpy as np

from knitcad.mechanics import Array
from knitcad.mechanics.wheel import Wheel
from knitcad.model.bodies import Body
from knitcad.model.drawing import Drawing
from knitcad.profiles.profile import Profile
from knitcad.standards import Material


def place(x: float = 0, y: float = 0, z: float = 0, turn: float = 0) -> Array:
    """A 4×4 placement: turned counterclockwise about Z, then moved."""
    cos, sin = math.cos(turn), math.sin(turn)
    return np.array([[cos, -sin, 0, x], [sin, cos, 0, y], [0, 0, 1, z], [0, 0, 0, 1]], dtype=float)


def frame(x_axis: tuple[float, float, float], z_axis: tuple[float, float, float]) -> Array:
    """A 4×4 rotation that carries a piece's X and Z axes to these directions."""
    matrix = np.eye(4)
    matrix[:3, :3] = np.array([x_axis, np.cross(z_axis, x_axis), z_axis]).T
    return matrix


def placed(points: Array, matrix: Array) -> Array:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


@dataclass(frozen=True)
class Piece:
    """One distinct solid. It is made if it has a drawing, and otherwise bought under the designation `stock`."""

    name: str  # empty for a part that is a single solid
    body: Body
    material: Material
    stock: str
    drawing: Drawing | None = None
    flat: Profile | None = None
    places: tuple[Array, ...] = field(default_factory=lambda: (place(),))

    @property
    def mass(self) -> float:
        return self.material.mass(self.body.volume)

    def instance_names(self) -> list[str]:
        count = len(self.places)
        return [self.name] if count == 1 else [f"{self.name}-{k}" for k in range(1, count + 1)]


@dataclass(frozen=True)
class Mate:
    """Each instance of `piece` lies `gap` from the nearest instance of `other`."""

    piece: str
    other: str
    gap: float = 0.0


@dataclass(frozen=True)
class GearMesh:
    """Two spur gears whose teeth meet at height z, with this play along the pitch circle."""

    pinion: str
    gear: str
    teeth: tuple[int, int]
    z: float
    backlash: float


@dataclass(frozen=True)
class WormMesh:
    worm: str
    wheel: str
    geometry: Wheel
    thread_length: float


@dataclass(frozen=True)
class ButtRun:
    """A butt of this radius follows `path`, given as arc length at the `datum` radius + i·height, all the way round."""

    cams: tuple[str, ...]
    path: Array
    datum: float
    radius: float
    clearance: float
    joint_play: float  # the play that is added where the butt crosses from one cam to the next


Motion = GearMesh | WormMesh | ButtRun


@dataclass(frozen=True)
class Model:
    pieces: tuple[Piece, ...]
    mates: tuple[Mate, ...] = ()
    motions: tuple[Motion, ...] = ()
    drawing: Drawing | None = None  # of the assembly; its notes give the order of assembly
    points: dict[str, Array] = field(default_factory=dict)  # columns of the coordinate table

    @property
    def is_assembly(self) -> bool:
        return bool(self.pieces[0].name)

    def piece(self, name: str) -> Piece:
        return next(piece for piece in self.pieces if piece.name == name)
