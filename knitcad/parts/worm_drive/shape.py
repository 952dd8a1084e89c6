"""The wheel and its worms in mesh, with as much round them as the design has sized."""

from dataclasses import replace

from knitcad.machining import made
from knitcad.model.assembly import Mate, Model, Piece, WormMesh
from knitcad.model.drawing import Dimension, Drawing, View, diameter, length
from knitcad.model.sizes import Size
from knitcad.parts.worm_drive import details, instructions
from knitcad.parts.worm_drive.animation import spins
from knitcad.parts.worm_drive.drive import WormDrive
from knitcad.parts.worm_drive.greasing import GreaseHole
from knitcad.parts.worm_drive.mounting_pieces import MOUNTING_MATES, housing_pieces, worm_pieces, worm_places
from knitcad.parts.worm_drive.rotor_pieces import nipple_piece, rotor_mates, rotor_pieces
from knitcad.standards import material

_LARGE_WHEEL = 500.0  # mm
_DETAILED = ("wheel", "centre", "hub", "ring", "housing")


def _pair(drive: WormDrive) -> list[Piece]:
    on_centre = [
        "Use a centrifugal or chill casting.",
        "Shrink the rim on its centre. Only then drill the holes through both, turn the throat, and cut the teeth.",
    ]
    sealed = ["Plunge-grind the seal's track, so that it has no lead."]
    seat = drive.rotor.slewing.bore if drive.rotor else None
    wheel, worm = drive.rim.blank(drive.wheel, seat), drive.shaft.blank(drive.wheel)
    return [
        made("wheel", wheel, drive.metal.material, notes=on_centre if drive.rotor else ()),
        made("worm", worm, material("case_hardened"), worm_places(drive), notes=sealed if drive.mounting else ()),
    ]


def _views(drive: WormDrive) -> tuple[View, ...]:
    """The plan is cut through the axes of the worms."""
    distance = drive.wheel.centre_distance
    axes = (0j, 1j * distance, -1j * distance)[: drive.worms + 1]
    sizes = [Dimension(0j, axis, "left") for axis in axes[1:]]
    if rotor := drive.rotor:
        top = rotor.table_bottom + rotor.table.turning.length
        carriers = rotor.table.carriers
        sizes += [
            diameter(Size(rotor.opening), top, "right", "clear"),
            diameter(carriers.circle, top + carriers.length, "right"),
        ]
        if drive.mounting:
            bottom = drive.mounting.housing.bottom
            sizes += [length(bottom, 0, -distance, text="(<>)"), length(bottom, top, -distance, text="(<>)")]
    plan = View("plan", cut=0.0, axes=(0j,), details=details.of_plan(drive))
    return plan, View("side", tuple(sizes), cut=0.0, axes=axes, details=details.of_section(rotor) if rotor else ())


def _on_larger_paper(piece: Piece) -> Piece:
    """The section of a large ring is narrow, and needs a larger scale than its diameter alone would get."""
    if piece.drawing and piece.name in _DETAILED:
        return replace(piece, drawing=replace(piece.drawing, least_paper="A1"))
    return piece


def _grease_holes(drive: WormDrive) -> list[GreaseHole]:
    in_post = drive.mounting.housing.casing.features if drive.mounting else ()
    in_hub = drive.rotor.freewheel.hub.features if drive.rotor and drive.rotor.freewheel else ()
    return [feature for feature in (*in_post, *in_hub) if isinstance(feature, GreaseHole)]


def model(drive: WormDrive) -> Model:
    pieces = _pair(drive)
    mates: list[Mate] = []
    if drive.rotor:
        pieces += rotor_pieces(drive.rotor)
        mates += rotor_mates(drive.rotor)
    if drive.rotor and drive.mounting:
        pieces += [*housing_pieces(drive.mounting, drive.rotor.neck.nominal), *worm_pieces(drive, drive.mounting)]
        mates += MOUNTING_MATES
    if holes := _grease_holes(drive):
        pieces.append(nipple_piece(holes))
    drawing = Drawing(_views(drive), instructions.data(drive), instructions.steps(drive), instructions.torques(drive))
    if drive.rotor and 2 * drive.wheel.pitch_radius > _LARGE_WHEEL:
        pieces = [_on_larger_paper(piece) for piece in details.on_large_rings(pieces, drive.rotor, drive.mounting)]
        drawing = replace(drawing, least_paper="A0")
    motion = WormMesh("worm", "wheel", drive.wheel, drive.shaft.thread_length)
    return Model(tuple(pieces), tuple(mates), (motion,), drawing, spins=spins(drive, pieces))
