"""The places that the sheets enlarge, since a ring's section is small beside its diameter."""

from dataclasses import replace

from knitcad.machining import Turning
from knitcad.model.assembly import Piece
from knitcad.model.drawing import Detail, Direction
from knitcad.model.sizes import text
from knitcad.parts.roller_clutch.shape import pocket_detail
from knitcad.parts.worm_drive.drive import Mounting, WormDrive
from knitcad.parts.worm_drive.mounting_pieces import seat_frames
from knitcad.parts.worm_drive.rotor import Rotor

_MARGIN = 1.05  # of a detail's circle, over the diagonal of what it is to show
_ACROSS, _WIDEST = 120.0, 280.0  # mm of paper: a detail is no smaller than life, up to the second


def _round(low: complex, high: complex, caption: str) -> Detail:
    diameter = _MARGIN * abs(high - low)
    return Detail((low + high) / 2, diameter / 2, caption, min(max(diameter, _ACROSS), _WIDEST))


def _worm_ends(drive: WormDrive, mounting: Mounting) -> list[Detail]:
    at, housing, worm = mounting.stations, mounting.housing, seat_frames(drive)[0]
    outside = housing.reach + housing.flange.thickness

    def between(first: float, last: float, diameter: float, caption: str) -> Detail:
        start, end = (complex(*(worm @ (0, 0, z, 1))[:2]) for z in (first, last))
        return _round(start - 0.5j * diameter, end + 0.5j * diameter, caption)

    return [
        between(-at.thrust_mouth, -outside, housing.flange.cap_joint.circle, "Thrust bearings"),
        between(at.motor_mouth, outside, at.supports.end.bearing.outer, "Floating bearing and seal"),
    ]


def of_plan(drive: WormDrive) -> tuple[Detail, ...]:
    found = _worm_ends(drive, drive.mounting) if drive.mounting else []
    if drive.rotor and (freewheel := drive.rotor.freewheel):
        height = freewheel.star_bottom + freewheel.clutch.pockets.width / 2
        found.append(replace(pocket_detail(freewheel.clutch, f"Clutch, cut {text(height, 0)} higher"), cut=height))
    return tuple(found)


def of_section(rotor: Rotor) -> tuple[Detail, ...]:
    slewing = rotor.slewing
    low = complex(rotor.bearing_bottom - slewing.clamp_thickness, slewing.opening / 2)
    high = complex(rotor.centre.top + slewing.clamp_thickness, slewing.outside / 2)
    bearings = _round(low, high, "Crossed rollers and clamps")
    if not rotor.freewheel:
        return (bearings,)
    low = complex(-rotor.rim.width / 2, rotor.table.bore / 2)
    high = complex(rotor.table_bottom + rotor.table.turning.length, rotor.rim.flange / 2)
    return bearings, _round(low, high, "Rim, lid and clutch")


def _wall(turning: Turning, outside: float) -> Detail:
    """Of a ring's section, from its bore to this diameter."""
    bore = min(ring.inner for ring in turning.rings)
    return _round(complex(turning.bottom, bore), complex(turning.top, outside / 2), "")


def _with_detail(piece: Piece, direction: Direction, detail: Detail) -> Piece:
    assert piece.drawing
    first = next(view for view in piece.drawing.views if view.direction == direction)
    views = tuple(replace(view, details=(detail,)) if view is first else view for view in piece.drawing.views)
    return replace(piece, drawing=replace(piece.drawing, views=views))


def on_large_rings(pieces: list[Piece], rotor: Rotor, mounting: Mounting | None) -> list[Piece]:
    wanted: dict[str, tuple[Direction, Detail]] = {"centre": ("side", _wall(rotor.centre, rotor.rim.flange))}
    if mounting:
        wanted["housing"] = "side", _wall(mounting.housing.post, rotor.slewing.outside)
    if rotor.freewheel:
        wanted["star"] = "plan", pocket_detail(rotor.freewheel.clutch, "")
    return [_with_detail(piece, *wanted[piece.name]) if piece.name in wanted else piece for piece in pieces]
