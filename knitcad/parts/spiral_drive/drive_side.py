"""The pieces on the drive shaft, in their places."""

import cmath
import math
from dataclasses import replace

from knitcad.elements import hardware
from knitcad.elements.fittings import rotation
from knitcad.machining import KeySeat, Step, Turning, bought, made
from knitcad.machining.contours import towards
from knitcad.machining.stock import plate_stock
from knitcad.mechanics import Array
from knitcad.model.assembly import Mate, Piece
from knitcad.model.placing import UPSIDE_DOWN, frame, place
from knitcad.model.sizes import Size, text
from knitcad.parts.spiral_drive.barrel import END_FLOAT, THRUST_RING, Barrel
from knitcad.parts.spiral_drive.drum import FIRST_SCREW, SCREWS, SIDE_ROOM, STEEL, Drum
from knitcad.parts.spiral_drive.layout import Layout
from knitcad.parts.spiral_drive.linings import SPIGOT
from knitcad.parts.spiral_drive.masses import ALUMINIUM, BRONZE, HARD_STEEL, NITRIDED
from knitcad.parts.spiral_drive.stop import Stop
from knitcad.parts.spiral_spring.shape import SLOT_NOTE, spring_piece
from knitcad.standards import Material
from knitcad.standards.bearings import LockNut
from knitcad.standards.screws import set_screws
from knitcad.standards.threads import metric

LINING_INSET = 0.5  # mm under the face of its bore
_TURNED_OVER = frame((-1, 0, 0), (0, 0, -1))  # about Y, so that a keyway stays there
PRESSED = "Press the lining in dry, 0.5 mm under the {}, with a stepped mandrel."


def _spring_axes(barrel: Barrel) -> Array:
    """The bush's place. The gear winds the spring by leading its outer end, so a clockwise one is turned over."""
    return place(z=barrel.bush_top) @ _TURNED_OVER if barrel.clockwise else place(z=barrel.bush_z)


def _drum_on_bush(drum: Drum) -> float:
    return cmath.phase(drum.arbor.turn / drum.turn)


def gear_turn(barrel: Barrel) -> float:
    """Radians by which the gear, the drum and the cover washer stand turned, with the spring on its stop."""
    return -_drum_on_bush(barrel.drum) if barrel.clockwise else _drum_on_bush(barrel.drum)


def _end_screws(drum: Drum, at: Array) -> Piece:
    """Each shoulder bears on the tab, and its dog stands in the tab's hole."""
    dogs, holes, thickness = drum.spring.screws, drum.end_holes, drum.spring.strip.thickness
    in_drum, dog = holes.metal - thickness / 2, min(dogs.dog / 2, thickness)
    places = [at @ holes.mouths[0].place(z, in_drum + dog) for z in holes.heights]
    if not dogs.thread:
        length = math.floor(2 * (in_drum + dog)) / 2
        return bought("end_screw", Turning([Step(dogs.dog, length)]), HARD_STEEL, f"{dogs.name} × {length:g}", places)
    thread, sizes = metric(dogs.thread), set_screws()[0].lengths + set_screws()[-1].lengths
    length = max((size for size in sizes if size <= in_drum + dog), default=min(sizes))
    shape = Turning(
        [Step(dogs.dog, dog, fillet=0), Step(thread.drill, length - dog, thread=thread, chamfer=0, fillet=0)]
    )
    name, grade = dogs.name.split(",")
    return bought("end_screw", shape, Material("Steel, hardened"), f"{name} × {length:g},{grade}", places)


def _spring_and_seats(barrel: Barrel) -> list[Piece]:
    drum, axes = barrel.drum, _spring_axes(barrel)
    drum_at = axes @ place(z=-SIDE_ROOM - SPIGOT, turn=_drum_on_bush(drum))
    spiral = spring_piece("spiral", drum.spring, wound=True)
    lobes = "Mill the outline before the bore is finished. Cut the slot with a slotting tool, as a keyway is cut."
    return [
        made("bush", drum.arbor.turning, STEEL, [axes], notes=(SLOT_NOTE,)),
        replace(spiral, places=(axes @ place(turn=cmath.phase(drum.arbor.turn)),)),
        made("drum", drum.turning, STEEL, [drum_at], notes=(lobes, SLOT_NOTE)),
        _end_screws(drum, drum_at),
    ]


def _barrel(barrel: Barrel) -> list[Piece]:
    drum, turn = barrel.drum, gear_turn(barrel)
    gear_at, cover_at = place(z=barrel.gear_z, turn=turn), place(z=barrel.cover_z, turn=turn)
    ways = [drum.screw_circle / 2 * towards(FIRST_SCREW + 360 * k / SCREWS) for k in range(SCREWS)]
    screws = [gear_at @ place(way.real, way.imag, barrel.thickness - drum.web) @ UPSIDE_DOWN for way in ways]
    screws += [cover_at @ place(way.real, way.imag, SPIGOT + drum.web) for way in ways]
    hub = barrel.gear_z + barrel.gear.bottom
    rings = [place(z=hub - THRUST_RING.nominal), place(z=barrel.bush_z - END_FLOAT - THRUST_RING.nominal)]
    return [
        made(
            "gear",
            barrel.gear,
            NITRIDED,
            [gear_at],
            notes=("The holes may lie at any angle to the teeth.", PRESSED.format("hub's outer face")),
        ),
        made("cover_washer", barrel.cover_washer, ALUMINIUM, [cover_at], notes=(PRESSED.format("spigot's face"),)),
        hardware.screw_piece("drum_screw", drum.screw, drum.screw_length(drum.web), screws),
        hardware.bush_piece("gear_lining", barrel.gear_lining, [place(z=hub + LINING_INSET)]),
        hardware.bush_piece("cover_lining", barrel.cover_lining, [place(z=barrel.cover_z + LINING_INSET)]),
        made("thrust_ring", barrel.thrust_ring, BRONZE, rings),
    ]


def jack_z(barrel: Barrel, stop: Stop) -> float:
    return barrel.gear_z - barrel.drop - stop.thickness / 2


def _stop(barrel: Barrel, stop: Stop) -> list[Piece]:
    """Each peg stands in the hole that is nearest to its screw."""
    peg, height = stop.peg_centre(gear_turn(barrel)), stop.peg_length(barrel.drop)
    under = [place(at.real, at.imag, barrel.gear_z - height) for at in (peg, -peg)]
    jacks, nuts = [], []
    for mouth, centre in zip(stop.mouths(barrel.clockwise), (peg, -peg), strict=True):
        to_peg = ((mouth.at - centre) / mouth.outwards).real - stop.peg_diameter / 2
        jacks.append(mouth.place(jack_z(barrel, stop), to_peg))
        nuts.append(mouth.place(jack_z(barrel, stop)))
    length = stop.peg_screw_length(barrel.drop)
    notes = ("Mill the fingers along the grain of the plate, and polish their roots: they are springs.",)
    low, high = barrel.arm.profile.bounds
    arm = made("stop_arm", barrel.arm, STEEL, data=(("Drive shaft turns", rotation(barrel.clockwise)),), notes=notes)
    return [
        replace(arm, stock=plate_stock(Size(barrel.arm.length), high - low, is_faced=True)),
        hardware.set_screw_piece("stop_screw", stop.jack, stop.jack_length, jacks, "flat"),
        hardware.nut_piece("stop_nut", stop.nut, nuts),
        made("stop_peg", stop.peg(barrel.drop), HARD_STEEL, under),
        hardware.screw_piece("peg_screw", stop.peg_screw, length, [at @ UPSIDE_DOWN for at in under]),
    ]


def thread_note(nut: LockNut) -> str:
    return (
        f"The thread has no undercut: let it run out within {text(2 * nut.thread.pitch)} mm of its length, in the seat."
    )


def pieces(layout: Layout) -> list[Piece]:
    barrel, shaft = layout.barrel, layout.drive_shaft
    seats = (feature for feature in shaft.features if isinstance(feature, KeySeat))
    keys = zip(("output_key", "drive_key", "take_down_key"), seats, strict=True)
    return [
        made("drive_shaft", shaft, STEEL, notes=(thread_note(layout.nut),)),
        *(hardware.key_piece(name, seat, place()) for name, seat in keys),
        *_spring_and_seats(barrel),
        *_barrel(barrel),
        *(_stop(barrel, barrel.stop) if barrel.stop else [made("journal", barrel.arm, STEEL)]),
        made("washer", layout.washer, STEEL, [place(z=barrel.bush_top)]),
        hardware.lock_nut_piece("nut", layout.nut, [place(z=layout.located_top)]),
    ]


def mates(layout: Layout) -> list[Mate]:
    barrel = layout.barrel
    arm = "stop_arm" if barrel.stop else "journal"
    touching = [
        ("bush", "drive_shaft"), ("drive_key", "drive_shaft"), ("drive_key", "bush"), ("nut", "drive_shaft"),
        (arm, "drive_shaft"), (arm, "bush"), ("washer", "bush"), ("washer", "drive_bearing"), ("nut", "drive_bearing"),
        ("output_key", "drive_shaft"), ("take_down_key", "drive_shaft"), ("thrust_ring", "gear"),
        ("gear_lining", "gear"), ("gear_lining", arm), ("cover_lining", "cover_washer"), ("cover_lining", "washer"),
        ("drum", "gear"), ("drum", "cover_washer"), ("drum_screw", "drum"), ("end_screw", "drum"),
    ]  # fmt: skip
    if barrel.stop:
        touching += [("stop_screw", "stop_peg"), ("stop_screw", arm), ("stop_nut", arm), ("stop_peg", "gear")]
        touching += [("peg_screw", "stop_peg"), ("peg_screw", "gear")]
    return [
        *(Mate(*pair) for pair in touching),
        Mate("gear", "bush", barrel.gear_to_bush),
        Mate("cover_washer", "bush", SIDE_ROOM),
        Mate("washer", "cover_washer", barrel.cover_lining.wall),
        Mate("nut", "washer", layout.bearings.drive.width),
        Mate("spiral", "bush"),
        Mate("spiral", "drum"),
        Mate("spiral", "gear", SIDE_ROOM),
        Mate("spiral", "cover_washer", SIDE_ROOM),
        Mate("gear", "cover_washer", barrel.drum.length - 2 * SPIGOT),
    ]
