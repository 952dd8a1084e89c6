"""Each bought part as a piece of an assembly: a plain envelope of its catalogue size and mass.

A screw's thread is modelled at the tap drill, as its tapped hole is, so that the two touch without overlapping.
"""

from collections.abc import Sequence

from knitcad.machining import KeySeat
from knitcad.mechanics import Array
from knitcad.model.assembly import Piece
from knitcad.model.bodies import Body, Machined, Prism, Turned
from knitcad.model.drawing import Threading
from knitcad.model.placing import place
from knitcad.profiles.profile import Profile, circle, hexagon, stadium
from knitcad.standards import Material, material
from knitcad.standards.bearings import Bearing, LockNut
from knitcad.standards.bushes import Bush
from knitcad.standards.circlips import Circlip
from knitcad.standards.screws import Dowel, Nut, Screw, SetScrew, Washer
from knitcad.standards.threads import MetricThread, metric

Places = Sequence[Array]
_LINED_STEEL = Material("Steel, lined with bronze and PTFE")
_HARDENED = Material("Steel, hardened")
_SEAL_RECESS = 0.5  # mm under the faces of a bearing's rings
_RING_SHARE = 0.25  # of a bearing's radial height: what each ring's face takes
_SOCKET_DEPTH = 0.5  # of the thread's diameter
_CLIP_BAND = 0.7  # of a circlip's lug: the mean width of its ring


def _thread(thread: MetricThread, bottom: float, top: float) -> tuple[Threading, ...]:
    return (Threading(place(), thread.diameter, thread.drill, (bottom, top), True),)


def _with_socket(body: Turned, across_flats: float, face: float, depth: float) -> Body:
    return Machined((body,), (Prism(Profile(hexagon(across_flats)), face - depth, face + 1),))


def screw_piece(name: str, screw: Screw, length: float, places: Places) -> Piece:
    """The shank goes down from z = 0, where the head bears. A countersunk head is flush with z = 0."""
    core, head, depth = screw.thread.drill, screw.head_diameter, _SOCKET_DEPTH * screw.diameter
    thread_top = 0.0
    if screw.head == "hexagon":
        shapes = (
            Prism(Profile(hexagon(screw.across_flats)), 0, screw.head_height),
            Turned.stepped(-length, (core, length)),
        )
        body: Body = Machined(shapes)
    elif screw.head == "socket":
        turned = Turned.stepped(-length, (core, length), (head, screw.head_height))
        body = _with_socket(turned, screw.across_flats, screw.head_height, depth)
    else:
        thread_top = (core - head) / 2
        turned = Turned(((0, -length), (core, -length), (core, thread_top), (head, 0), (0, 0)))
        body = _with_socket(turned, screw.across_flats, 0, depth)
    threads = _thread(screw.thread, -length, thread_top)
    designation = screw.designation(length)
    return Piece(name, body, material("fastener"), designation, places=tuple(places), threads=threads, unsectioned="z")


def set_screw_piece(name: str, screw: SetScrew, length: float, places: Places, point: str = "cup") -> Piece:
    """Its point is at z = 0, and it stands up from there."""
    thread = metric(screw.diameter)
    depth = min(_SOCKET_DEPTH * screw.diameter, length / 2)
    body = _with_socket(Turned.stepped(0, (thread.drill, length)), screw.across_flats, length, depth)
    threads, designation = _thread(thread, 0, length), screw.designation(length, point)
    return Piece(name, body, _HARDENED, designation, places=tuple(places), threads=threads, unsectioned="z")


def nut_piece(name: str, nut: Nut, places: Places, on_screw: bool = True) -> Piece:
    """It stands on z = 0. A made shaft's thread is modelled at its full diameter, so a nut on one is bored to that."""
    bore = metric(nut.diameter).drill if on_screw else nut.diameter
    body = Prism(Profile(hexagon(nut.across_flats), (circle(bore),)), 0, nut.height)
    return Piece(name, body, material("fastener"), nut.designation, places=tuple(places), unsectioned="z")


def _ring(name: str, bore: float, outer: float, height: float, made_of: Material, what: str, places: Places) -> Piece:
    return Piece(name, Turned.stepped(0, (outer, height), bore=bore), made_of, what, places=tuple(places))


def lock_nut_piece(name: str, nut: LockNut, places: Places) -> Piece:
    """It stands on z = 0. Its face is coned back, so that it clears the bearing's outer ring."""
    bore, face, cone = nut.thread.diameter, nut.face, nut.height / 4
    body = Turned(((bore, 0), (face, 0), (nut.outer, cone), (nut.outer, nut.height), (bore, nut.height)))
    return Piece(name, body, material("steel"), nut.designation, places=tuple(places))


def washer_piece(name: str, washer: Washer, places: Places) -> Piece:
    return _ring(name, washer.bore, washer.outer, washer.thickness, material("steel"), washer.designation, places)


def dowel_piece(name: str, dowel: Dowel, length: float, places: Places) -> Piece:
    """It stands on z = 0."""
    body = Turned.stepped(0, (dowel.diameter, length))
    return Piece(name, body, _HARDENED, dowel.designation(length), places=tuple(places), unsectioned="z")


def circlip_piece(name: str, clip: Circlip, places: Places) -> Piece:
    """A closed ring that stands on z = 0, seated in its groove."""
    way = 1 if clip.place == "shaft" else -1
    bore, outer = sorted((clip.groove_diameter, clip.groove_diameter + 2 * way * _CLIP_BAND * clip.lug))
    body = Turned.stepped(0, (outer, clip.thickness), bore=bore)
    return Piece(name, body, _HARDENED, clip.designation, places=tuple(places), listed_mass=clip.mass / 1e3)


def bearing_piece(name: str, bearing: Bearing, places: Places) -> Piece:
    """It stands on z = 0."""
    bore, outer, width, ring = bearing.bore, bearing.outer, bearing.width, _RING_SHARE * (bearing.outer - bearing.bore)
    seal = ((bore + ring, 0.0), (bore + ring, _SEAL_RECESS), (outer - ring, _SEAL_RECESS), (outer - ring, 0.0))
    face = ((bore, 0.0), *seal, (outer, 0.0))
    corners = (*face, *((diameter, width - z) for diameter, z in reversed(face)))
    radii = tuple(bearing.corner if diameter in (bore, outer) else 0.0 for diameter, _ in corners)
    body, steel = Turned(corners, radii), material("bearing_steel")
    return Piece(
        name, body, steel, bearing.designation, places=tuple(places), listed_mass=bearing.mass, symbol="bearing"
    )


def bush_piece(name: str, bush: Bush, places: Places) -> Piece:
    """It stands on z = 0."""
    body = Turned.stepped(0, (bush.outer, bush.length), bore=bush.bore)
    return Piece(name, body, _LINED_STEEL, bush.designation, places=tuple(places))


def key_piece(name: str, seat: KeySeat, shaft_at: Array) -> Piece:
    """The key that lies in a seat of the shaft that is placed `shaft_at`."""
    key = seat.key
    body = Prism(Profile(stadium(seat.length, key.width)), 0, key.height)
    lying = shaft_at @ seat.lying
    designation = f"Key DIN 6885 A {key.width:g} × {key.height:g} × {seat.length:g}"
    return Piece(name, body, material("steel"), designation, places=(lying,), unsectioned="x")
