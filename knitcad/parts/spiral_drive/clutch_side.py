"""The pieces on the intermediate shaft, in their places."""

from collections.abc import Sequence
from dataclasses import replace

from knitcad.elements import hardware
from knitcad.elements.gaps import gap_between
from knitcad.machining import made
from knitcad.machining.contours import towards
from knitcad.mechanics import Array
from knitcad.model.assembly import Mate, Piece
from knitcad.model.placing import UPSIDE_DOWN, place
from knitcad.parts.roller_clutch.clutch import roller_sizes
from knitcad.parts.roller_clutch.pockets import SIDE_PLAY
from knitcad.parts.roller_clutch.shape import inner_mates, inner_pieces
from knitcad.parts.spiral_drive.cage import Cage
from knitcad.parts.spiral_drive.drive_side import LINING_INSET, PRESSED, gear_turn, thread_note
from knitcad.parts.spiral_drive.drum import STEEL
from knitcad.parts.spiral_drive.layout import PINION_FLOAT, Layout
from knitcad.parts.spiral_drive.linings import SPIGOT
from knitcad.parts.spiral_drive.masses import ALUMINIUM, BRONZE, NITRIDED
from knitcad.parts.spiral_drive.rating import BALANCE_GRADE
from knitcad.standards import Roller, material, stock_rollers


def _at(layout: Layout, z: float, turn: float = 0.0) -> Array:
    return place(0, layout.gearing.distance.nominal, z, turn)


def _cage(layout: Layout) -> list[Piece]:
    """It is turned so that its teeth mesh with the gear's."""
    cage, bolts = layout.cage, layout.cage.bolts
    at = _at(layout, layout.pinion_z, -gear_turn(layout.barrel) * layout.gearing.ratio)
    ways = (bolts.circle / 2 * towards(360 * k / bolts.count) for k in range(bolts.count))
    screws = [at @ place(way.real, way.imag, cage.cover_z + cage.cover.length) for way in ways]
    shaped = "Shape the teeth: the neck is too short for a hob."
    star, rollers, springs = inner_pieces(cage.clutch, _at(layout, layout.pinion_z + cage.star_z))
    pockets = cage.clutch.pockets
    if Roller(pockets.roller, pockets.length) not in stock_rollers():
        diameter, length = roller_sizes(pockets)
        rollers = replace(rollers, stock=f"Roller ground to order: Ø{diameter} × {length}, Ra 0.2, ends crowned")
    return [
        star,
        rollers,
        springs,
        made("ring", cage.ring, cage.clutch.steel, [at @ place(z=cage.pinion.length - SPIGOT)], flat=True),
        made("cover", cage.cover, NITRIDED, [at @ place(z=cage.cover_z)]),
        made("pinion", cage.pinion, NITRIDED, [at], notes=(shaped, PRESSED.format("toothed end"))),
        hardware.screw_piece("screw", bolts.screw, cage.screw_length, screws),
        hardware.bush_piece("pinion_lining", cage.lining, [at @ place(z=LINING_INSET)]),
    ]


def _pulley(layout: Layout) -> list[Piece]:
    top, steel = layout.pulley_z + layout.pulley.length, material("steel")
    anodised = replace(ALUMINIUM, treatment="Hard-anodise the grooves, 40 to 60 µm. Mask the bore and the keyway.")
    balanced = f"Balance to G{BALANCE_GRADE:g} at {layout.loaded_intermediate_shaft.speed:.0f} rpm, with half a key."
    head = _at(layout, top + layout.pulley_washer.length)
    return [
        made("pulley", layout.pulley, anodised, [_at(layout, layout.pulley_z)], notes=(balanced,)),
        hardware.key_piece("pulley_key", layout.pulley_keyseat, _at(layout, 0)),
        made("pulley_spacer", layout.pulley_spacer, steel, [_at(layout, layout.located_top)]),
        made("pulley_washer", layout.pulley_washer, steel, [_at(layout, top)]),
        hardware.screw_piece("pulley_screw", layout.pulley_screw, layout.pulley_screw_length, [head]),
    ]


def pieces(layout: Layout) -> list[Piece]:
    return [
        made(
            "intermediate_shaft",
            layout.intermediate_shaft,
            STEEL,
            [_at(layout, 0)],
            notes=(thread_note(layout.pinion_nut),),
        ),
        hardware.key_piece("clutch_key", layout.clutch_keyseat, _at(layout, 0)),
        *_cage(layout),
        made("pinion_washer", layout.pinion_washer, BRONZE, [_at(layout, layout.washer_z)]),
        hardware.lock_nut_piece("pinion_nut", layout.pinion_nut, [_at(layout, layout.lower_face) @ UPSIDE_DOWN]),
        *_pulley(layout),
    ]


def _pinion_to_shaft(cage: Cage, pieces: Sequence[Piece]) -> float:
    """Across the lining, unless the star's seat is larger than the journal and so stands nearer."""
    if cage.clutch.bore <= cage.lining.bore:
        return cage.lining.wall
    return gap_between(pieces, "pinion", "intermediate_shaft")


def mates(layout: Layout, pieces: Sequence[Piece]) -> list[Mate]:
    shaft = "intermediate_shaft"
    touching = (
        ("star", shaft), ("clutch_key", shaft), ("clutch_key", "star"), ("ring", "pinion"), ("cover", "ring"),
        ("screw", "cover"), ("screw", "pinion"), ("pinion_lining", "pinion"), ("pinion_lining", shaft),
        ("pinion_washer", shaft), ("pinion_washer", "pinion_bearing"), ("pinion_nut", "pinion_bearing"),
        ("pinion_nut", shaft), ("pulley", shaft), ("pulley_key", "pulley"), ("pulley_spacer", "pulley"),
        ("pulley_spacer", "pulley_bearing"), ("pulley_washer", "pulley"), ("pulley_screw", "pulley_washer"),
    )  # fmt: skip
    cage = layout.cage
    return [
        *(Mate(*pair) for pair in touching),
        *inner_mates(cage.clutch),
        Mate("pinion", shaft, _pinion_to_shaft(cage, pieces)),
        Mate("star", "pinion", SIDE_PLAY),
        Mate("star", "cover", SIDE_PLAY),
        Mate("pinion", "pinion_washer", PINION_FLOAT),
        Mate("pinion_nut", "pinion_washer", layout.bearings.pinion.width),
    ]
