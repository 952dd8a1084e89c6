"""The pieces that turn with the wheel, in their places."""

from knitcad.elements.hardware import screw_piece, washer_piece
from knitcad.machining import made
from knitcad.mechanics import Array
from knitcad.model.assembly import Mate, Piece
from knitcad.model.bodies import Turned
from knitcad.model.placing import UPSIDE_DOWN, place
from knitcad.parts.roller_clutch import shape as clutch_shape
from knitcad.parts.roller_clutch.pockets import SIDE_PLAY
from knitcad.parts.worm_drive.freewheel import Freewheel, cover_gap
from knitcad.parts.worm_drive.greasing import GREASE, NIPPLE, NIPPLE_HEAD, GreaseHole
from knitcad.parts.worm_drive.joints import Joint
from knitcad.parts.worm_drive.rotor import Rotor
from knitcad.standards import material
from knitcad.standards.thrust_bearings import CrossedRollerBearing

SHARP_CORNERS = "Inner corners that are drawn sharp: R0.3 at most."
_BEARING_CORNER = 1 / 20  # of its width, and 0.6 mm at least


def _crossed_roller_piece(bearing: CrossedRollerBearing, places: list[Array]) -> Piece:
    """It stands on z = 0."""
    corner = max(_BEARING_CORNER * bearing.width, 0.6)
    bore, outer = bearing.bore, bearing.outer
    face = ((bore, corner), (bore + 2 * corner, 0.0), (outer - 2 * corner, 0.0), (outer, corner))
    body = Turned((*face, *((diameter, bearing.width - z) for diameter, z in reversed(face))))
    steel = material("bearing_steel")
    name = f"{bearing.designation}, grease holes in the inner ring, {GREASE}"
    return Piece("wheel_bearing", body, steel, name, places=tuple(places), listed_mass=bearing.mass, symbol="bearing")


def _bearing_pieces(rotor: Rotor) -> list[Piece]:
    """The wheel's bearing is clamped outside from below and inside from above, and the hub's the other way round."""
    slewing, steel = rotor.slewing, material("steel")
    inner, outer, to_head = slewing.inner_joint, slewing.outer_joint, slewing.under_head
    bottom, top = rotor.bearing_bottom, rotor.bearing_bottom + slewing.bearing.width
    bearings, inner_clamps, outer_clamps = [place(z=bottom)], [place(z=top)], [place(z=bottom) @ UPSIDE_DOWN]
    screws = [*inner.places(top + to_head), *outer.places(bottom - to_head, from_top=False)]
    if rotor.freewheel:
        bottom = rotor.freewheel.hub.bottom - slewing.proud
        top = bottom + slewing.bearing.width
        bearings.append(place(z=bottom))
        inner_clamps.append(place(z=bottom) @ UPSIDE_DOWN)
        outer_clamps.append(place(z=top))
        screws += [*inner.places(bottom - to_head, from_top=False), *outer.places(top + to_head)]
    return [
        _crossed_roller_piece(slewing.bearing, bearings),
        made("inner_clamp", slewing.inner_clamp, steel, inner_clamps, flat=True),
        made("outer_clamp", slewing.outer_clamp, steel, outer_clamps, flat=True),
        screw_piece("clamp_screw", slewing.screw, inner.length, screws),
    ]


def _table_pieces(rotor: Rotor) -> list[Piece]:
    table, steel = rotor.table, material("steel")
    carriers, top = table.carriers, rotor.table_bottom + table.turning.length
    uses = [f"No screw may enter a tapped hole by more than {carriers.table_thickness:g}."]
    if table.has_hangers:
        uses.append("Those at the top and the bottom of the end view take the carriers, and the others the hangers.")
    lugs = "Each carrier drives a radial slot or a lug of the cylinder. Either one bears the whole torque."
    posts = carriers.joint
    return [
        made("table", table.turning, steel, [place(z=rotor.table_bottom)], notes=uses, flat=not table.boss),
        screw_piece("table_screw", table.joint.screw, table.joint.length, table.joint.places(top)),
        made("carrier", carriers.turning, steel, posts.places(top), notes=[lugs]),
        screw_piece("carrier_screw", posts.screw, posts.length, posts.places(top + posts.clamped)),
    ]


def _projected(clamped: str, screws: Joint) -> str:
    """A long screw magnifies the lean of its hole."""
    return f"The position of the holes for the {clamped}'s screws holds up to {screws.clamped:.0f} above their face."


def _clutch_pieces(freewheel: Freewheel) -> list[Piece]:
    clutch, at, screws = freewheel.clutch, place(z=freewheel.star_bottom), freewheel.ring_joint
    foot = "The height includes stock. At assembly, grind the foot as the assembly's sheet says."
    uses = [
        "The screws of the outer clamp are put in through the two plain holes.",
        _projected("table", freewheel.table.joint),
    ]
    if freewheel.hangers:
        uses.append("The inner circle of tapped holes in the flange's face takes the hangers of the take-down.")
    ring_notes = [foot]
    if freewheel.ring.threads:
        ring_notes.append("The tapped holes take eye bolts.")
    # The covers stay soft, since the ring clears them, and a thin disc warps as it is hardened.
    return [
        made("hub", freewheel.hub, material("steel"), notes=[*uses, SHARP_CORNERS]),
        made("ring", freewheel.ring, clutch.steel, notes=ring_notes),
        screw_piece("ring_screw", screws.screw, screws.length, screws.places(freewheel.ring.bottom + screws.clamped)),
        *clutch_shape.inner_pieces(clutch, at),
        clutch_shape.cover_piece(clutch, at, material("steel")),
    ]


def nipple_piece(holes: list[GreaseHole]) -> Piece:
    """Its head is drawn no wider than its thread."""
    body = Turned.stepped(-NIPPLE.diameter, (NIPPLE.drill, NIPPLE.diameter + NIPPLE_HEAD))
    name, places = f"Grease nipple DIN 3405 A, {NIPPLE.name}", tuple(hole.mouth for hole in holes)
    return Piece("nipple", body, material("steel"), name, places=places, unsectioned="z")


def rotor_pieces(rotor: Rotor) -> list[Piece]:
    rim, screws = rotor.rim, rotor.rim.joint
    under_rim = -rim.width / 2
    notes = ["Shrink the rim on. Only then drill and tap for its screws, finish the bearing seats, and hob the teeth."]
    if rotor.freewheel:
        notes.append(_projected("ring", rotor.freewheel.ring_joint))
    return [
        made("centre", rotor.centre, material("steel"), notes=[*notes, SHARP_CORNERS]),
        screw_piece("screw", screws.screw, screws.length, screws.places(under_rim - rim.washer.thickness, False)),
        washer_piece("washer", rim.washer, screws.places(under_rim, from_top=False)),
        *_bearing_pieces(rotor),
        *(_clutch_pieces(rotor.freewheel) if rotor.freewheel else ()),
        *_table_pieces(rotor),
    ]


def rotor_mates(rotor: Rotor) -> list[Mate]:
    rim, screws = rotor.rim, rotor.rim.joint
    in_hole = (screws.screw.hole - screws.screw.thread.drill) / 2
    touching = [
        ("wheel", "centre"),
        ("washer", "wheel"),
        ("screw", "centre"),
        ("wheel_bearing", "centre"),
        ("inner_clamp", "wheel_bearing"),
        ("outer_clamp", "wheel_bearing"),
        ("carrier", "table"),
    ]
    mates = [*(Mate(*pair) for pair in touching), Mate("screw", "wheel", min(in_hole, rim.washer.thickness))]
    if not rotor.freewheel:
        return [*mates, Mate("table", "centre")]
    flange = rim.flange_thickness
    touching = [("ring", "centre"), ("hub", "wheel_bearing"), ("hub", "cover"), ("cover", "star"), ("table", "cover")]
    apart = [
        Mate("ring", "wheel", flange),
        Mate("screw", "ring", flange - screws.engaged),
        Mate("cover", "ring", cover_gap(rotor.freewheel.clutch)),
        Mate("roller", "cover", SIDE_PLAY),
    ]
    return [*mates, *(Mate(*pair) for pair in touching), *apart, *clutch_shape.inner_mates(rotor.freewheel.clutch)]
