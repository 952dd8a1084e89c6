"""What a build will make of one part, worked out before any file is touched."""

from dataclasses import dataclass, field
from typing import Any

from knitcad.calculation.results import PartResult
from knitcad.design.loader import Design, Part
from knitcad.errors import DesignError, GeometryError
from knitcad.model.assembly import Model, Piece
from knitcad.model.butt_run import ButtRun
from knitcad.model.mesh import Mesh
from knitcad.pipeline.calculate import Worked
from knitcad.profiles.kerf import KerfError, compensated
from knitcad.profiles.profile import Profile
from knitcad.report.page import Visuals

CUT_FILES = frozenset(["dxf"])


@dataclass(frozen=True)
class Made:
    """What a piece's solid hands on, so that no later job builds or measures it again."""

    mesh: Mesh
    probe: Mesh | None  # of a worm wheel's teeth
    mass: float


@dataclass(frozen=True)
class Plan:
    """It goes to other processes, so all of it must pickle."""

    design: Design
    part: Part
    result: PartResult
    formats: frozenset[str]
    model: Model | None
    cuts: dict[str, Profile]  # the true path of the beam, for each piece that has one
    masses: dict[str, float] = field(default_factory=dict)  # of each piece, once its job has measured it
    visuals: Visuals = field(default_factory=Visuals)

    @property
    def pieces(self) -> tuple[Piece, ...]:
        return self.model.pieces if self.model else ()

    def label(self, piece: Piece | None = None) -> str:
        return self.part.name + (f"-{piece.name}" if piece and piece.name else "")

    def path(self, folder: str, piece: Piece | None = None, suffix: str = "") -> str:
        return f"{folder}/{self.part.stem}{f'-{piece.name}' if piece and piece.name else ''}.{suffix or folder}"

    @property
    def needs_solids(self) -> bool:
        """Cut files alone need none, unless the solids are the only way to check that an assembly's pieces fit."""
        if self.model is None:
            return False
        runs = [motion for motion in self.model.motions if isinstance(motion, ButtRun) and not motion.datum]
        has_flat_cams = any(all(self.model.piece(name).flat for name in run.cams) for run in runs)
        return self.formats != CUT_FILES or (self.model.is_assembly and not has_flat_cams)

    @property
    def subjects(self) -> list[Piece | None]:
        """What gets a solid's files. None is the whole assembly."""
        if self.model is None:
            return []
        return [None, *self.model.pieces] if self.model.is_assembly else [*self.model.pieces]

    @property
    def drawn(self) -> list[Piece | None]:
        return [piece for piece in self.subjects if piece is None or piece.drawing]

    def files(self) -> list[str]:
        names = [self.path(folder, piece) for folder in ("step", "stl") for piece in self.subjects]
        names += [self.path("dxf", piece) for piece in self.subjects if piece and piece.flat]
        names += [self.path("drawings", piece, suffix) for piece in self.drawn for suffix in ("pdf", "dxf")]
        wanted = [name for name in names if name.partition("/")[0] in self.formats]
        if self.model and self.model.points:
            wanted.append(self.path("points", suffix="csv"))
        return wanted

    def bill(self) -> list[list[Any]]:
        """Rows of item, piece, quantity, material, mass of one, mass of all, source, and stock."""
        rows = []
        for item, piece in enumerate(self.pieces, 1):
            count, name = len(piece.places), piece.name or self.part.name
            each, together = (float(f"{self.masses[piece.name] * many:.5g}") for many in (1, count))
            rows.append([item, name, count, piece.material.name, each, together, piece.source, piece.stock])
        return rows


def _cut(design: Design, name: str, piece: Piece, profile: Profile) -> Profile:
    try:
        return compensated(profile, design.shop["kerf"])
    except KerfError as error:
        subject = f"{name}'s {piece.name}" if piece.name else name
        fix = f"a kerf of {design.shop['kerf']:g} mm would erase a feature of {subject} {error}: reduce it, or give 0"
        raise DesignError(design.source, [("shop.kerf", fix)]) from None


def plan(design: Design, worked: Worked, formats: frozenset[str]) -> Plan:
    """A fault in the geometry is kept in the part's result. A kerf that cannot be cut raises DesignError."""
    if worked.sized is not None:
        try:
            model = worked.model
            flats = ((piece, piece.flat) for piece in model.pieces if piece.flat and formats & {"dxf", "report"})
            cuts = {piece.name: _cut(design, worked.part.name, piece, flat) for piece, flat in flats}
            return Plan(design, worked.part, worked.result, formats, model, cuts)
        except (GeometryError, ArithmeticError, ValueError) as error:
            worked.result.error = f"{worked.part.name}: its outline could not be drawn: {error}"
    return Plan(design, worked.part, worked.result, formats, None, {})
