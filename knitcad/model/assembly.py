"""Pieces, how they are placed, and what must hold between them."""

from dataclasses import dataclass, field
from typing import Literal

from knitcad.mechanics import Array
from knitcad.mechanics.wheel import Wheel
from knitcad.model.bodies import Body
from knitcad.model.butt_run import ButtRun
from knitcad.model.drawing import Drawing, Sign, Threading, Toothing
from knitcad.model.placing import place
from knitcad.profiles.profile import Profile
from knitcad.standards import Material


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
    threads: tuple[Threading, ...] = ()
    unsectioned: Literal["x", "z"] | None = None  # its own axis along which ISO 128 draws it whole in a section
    listed_mass: float | None = None  # of a bought piece whose solid is only its envelope
    is_existing: bool = False  # a piece of the user's machine
    is_template: bool = False  # its `flat` is a shape to check it against, and it is not cut to that
    teeth: tuple[Toothing, ...] = ()
    symbol: Sign | None = None  # stands in its sections for what its envelope holds

    @property
    def mass(self) -> float:
        return self.mass_of(self.body.volume)

    def mass_of(self, volume: float) -> float:
        return self.listed_mass or self.material.mass(volume)

    @property
    def source(self) -> str:
        if self.is_existing:
            return "existing"
        return "made" if self.drawing else "bought"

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


Motion = GearMesh | WormMesh | ButtRun


@dataclass(frozen=True)
class Spin:
    """Pieces that turn as one, counterclockwise about the Z axis of a placement, by `ratio` for a turn of the input.

    With several `axes`, each piece has an instance on each of them.
    """

    words: str
    pieces: tuple[str, ...]
    axes: tuple[Array, ...]
    ratio: float


@dataclass(frozen=True)
class Model:
    pieces: tuple[Piece, ...]
    mates: tuple[Mate, ...] = ()
    motions: tuple[Motion, ...] = ()
    drawing: Drawing | None = None  # of the assembly; its notes give the order of assembly
    points: dict[str, Array] = field(default_factory=dict)  # columns of the coordinate table
    spins: tuple[Spin, ...] = ()  # what the report's 3D view turns, the input first

    @property
    def is_assembly(self) -> bool:
        return bool(self.pieces[0].name)

    def piece(self, name: str) -> Piece:
        return next(piece for piece in self.pieces if piece.name == name)
