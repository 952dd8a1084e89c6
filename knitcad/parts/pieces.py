"""Pieces and dimensions that several kinds share: keys, screws, washers, shafts and keyed bores."""

import math
from dataclasses import replace
from itertools import pairwise

from knitcad.mechanics import Array
from knitcad.model.assembly import Piece, frame, place
from knitcad.model.bodies import Body, Keyseat, Machined, Prism, Turned, Wrapped
from knitcad.model.drawing import Dimension, Drawing, LoadDiagram, View, diameter, length
from knitcad.parts.fittings import Bolts
from knitcad.profiles.profile import Loop, Profile, bolt_circle, circle, hexagon, keyed_bore, stadium
from knitcad.standards import Thread, key_for, material

UPSIDE_DOWN = frame((1, 0, 0), (0, 0, -1))


def text(value: float, decimals: int = 3) -> str:
    return f"{round(value, decimals) + 0:.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{value:.0f}"


def plate_stock(body: Prism | Wrapped) -> str:
    low, high = body.profile.bounds
    thickness = body.top - body.bottom if isinstance(body, Prism) else body.outer - body.inner
    return f"Plate {text(thickness)} × {math.ceil((high - low).real + 4)} × {math.ceil((high - low).imag + 4)}"


def round_stock(body: Body) -> str:
    """With 2 mm or more to turn off every side."""
    size = body.extents[1] - body.extents[0]
    return f"Round Ø{5 * math.ceil((max(size[:2]) + 4) / 5)} × {math.ceil(size[2] + 4)}"


def load_diagram(stiffness: float, torque: float, peak: float) -> LoadDiagram:
    points = [("running", torque), *([("peak", peak)] if peak > 1.001 * torque else [])]
    return LoadDiagram(tuple((name, math.degrees(t / stiffness), t) for name, t in points))


def bore_with_keyway(bore: float) -> Loop:
    key = key_for(bore)
    return keyed_bore(bore, key.width, key.hub_depth)


def bolt_holes(bolts: Bolts, tapped: bool = False) -> tuple[Loop, ...]:
    """Tapped holes and screws are both modelled at the thread's nominal diameter."""
    return bolt_circle(bolts.count, bolts.circle, bolts.thread.diameter if tapped else bolts.thread.hole)


def keyway_dimensions(bore: float) -> tuple[Dimension, ...]:
    """In a plan."""
    key = key_for(bore)
    floor = bore / 2 + key.hub_depth
    return (
        diameter(bore, 0, "left", "H7"),
        Dimension(-0.5j * bore, complex(key.width / 2, floor), "right", "<> +0.2"),
        length(-key.width / 2, key.width / 2, floor, "top", "<> JS9"),
    )


def bolt_dimensions(bolts: Bolts, tapped: bool = False) -> tuple[Dimension, ...]:
    """In a plan, whose first hole is on +Y."""
    half = (bolts.thread.diameter if tapped else bolts.thread.hole) / 2
    label = f"{bolts.count}× {'M' if tapped else 'Ø'}<>"
    return diameter(bolts.circle, 0, "left"), length(-half, half, bolts.circle / 2, "top", label)


def turned_dimensions(body: Turned, fits: dict[float, str] | None = None, inside: bool = False) -> list[Dimension]:
    """Every diameter, and the length of every outer step, in a side view. A fit of "M" marks a thread."""
    low, high = min(body.levels), max(body.levels)
    bore = min(size for size, _ in body.outline)
    steps = [(a, *sorted((za, zb))) for (a, za), (b, zb) in pairwise((*body.outline, body.outline[0])) if a == b and a]
    dimensions = []
    for size, first, last in steps:
        fit, near_start = (fits or {}).get(size, ""), first - low <= high - last
        if inside:
            dimension = diameter(size, (first + last) / 2, "inside", fit)
        else:
            dimension = diameter(size, first if near_start else last, "left" if near_start else "right", fit)
        dimensions.append(replace(dimension, text="M<>") if fit == "M" else dimension)
    outer = [step for step in steps if step[0] > bore and step[2] - step[1] < high - low]
    # The longest step is left open, so that the chain of lengths does not close on the overall one.
    for size, first, last in sorted(outer, key=lambda step: step[2] - step[1])[:-1]:
        dimensions.append(length(first, last, -size / 2))
    ends = [-max(size for size, z in body.outline if z == level) / 2 for level in (low, high)]
    return [*dimensions, Dimension(complex(low, ends[0]), complex(high, ends[1]), "bottom")]


def keyseat(shaft: float, middle: float, key_length: float) -> Keyseat:
    key = key_for(shaft)
    return Keyseat(key.width, middle - key_length / 2, middle + key_length / 2, shaft / 2 - key.shaft_depth)


def keyseat_views(
    seat: Keyseat, shaft: float, shoulder: float, side: list[Dimension], cut: float | None = None
) -> tuple[View, ...]:
    """A section through the keyseat, and the side view with the seat's length and place added."""
    across: tuple[Dimension, ...] = (
        length(-seat.width / 2, seat.width / 2, shaft / 2, "top", "<> N9"),
        Dimension(-0.5j * shaft, complex(0, seat.floor), "left", "<> −0.2"),
    )
    along = (length(seat.bottom, seat.top, shaft / 2, "top"), length(shoulder, seat.bottom, shaft / 2, "top"))
    # A diameter inside the view would be lost in the keyseat, so that one goes on the section.
    moved = [d for d in side if d.side == "inside" and seat.bottom < d.start.real < seat.top]
    across += tuple(diameter(shaft, 0, "right", d.text.removeprefix("Ø<>").strip()) for d in moved)
    plan = View("plan", across, cut=(seat.bottom + seat.top) / 2, axes=(0j,), caption="Section at the keyseat")
    return plan, View("side", (*(d for d in side if d not in moved), *along), cut=cut, axes=(0j,))


def key_piece(name: str, seat: Keyseat, shaft: float, at: Array) -> Piece:
    """The key that lies in a seat of the shaft placed `at`."""
    key, long = key_for(shaft), seat.top - seat.bottom
    body = Prism(Profile(stadium(long, key.width)), 0, key.height)
    lying = at @ place(0, seat.floor, (seat.top + seat.bottom) / 2) @ frame((0, 0, 1), (0, 1, 0))
    stock = f"Key DIN 6885 A {key.width:g} × {key.height:g} × {text(long)}"
    return Piece(name, body, material("steel"), stock, places=(lying,))


def screw_piece(name: str, thread: Thread, long: float, places: list[Array]) -> Piece:
    """The head stands on z = 0, and the shank goes down."""
    head, shank = (
        Prism(Profile(hexagon(thread.across_flats)), 0, thread.head),
        Turned.stepped(-long, (thread.diameter, long)),
    )
    stock = f"Screw ISO 4017 M{thread.diameter:g} × {long:g}"
    return Piece(name, Machined((head, shank)), material("fastener"), stock, places=tuple(places))


def nut_piece(name: str, thread: Thread, at: Array) -> Piece:
    body = Prism(Profile(hexagon(thread.across_flats), (circle(thread.diameter),)), 0, thread.nut)
    return Piece(name, body, material("fastener"), f"Nut ISO 4032 M{thread.diameter:g}", places=(at,))


def plain_washer_piece(name: str, thread: Thread, at: Array) -> Piece:
    body = Turned.stepped(0, (thread.washer_diameter, thread.washer_thickness), bore=thread.washer_bore)
    return Piece(name, body, material("steel"), f"Washer ISO 7089 {thread.diameter:g}", places=(at,))


def flat_piece(
    name: str, profile: Profile, thickness: float, steel: str, plan: tuple[Dimension, ...], places: list[Array],
    data: tuple[tuple[str, str], ...] = (), notes: tuple[str, ...] = (), circles: tuple[float, ...] = (),
) -> Piece:  # fmt: skip
    """A piece cut from plate. `circles` are diameters to draw as centre lines."""
    body = Prism(profile, 0, thickness)
    views = (
        View("plan", plan, profile=profile, axes=(0j,), pitch_circles=tuple((0j, size / 2) for size in circles)),
        View("side", (length(0, thickness, profile.bounds[0].imag),), cut=0.0, axes=(0j,)),
    )
    return Piece(name, body, material(steel), plate_stock(body), Drawing(views, data, notes), profile, tuple(places))


def disc_piece(name: str, outer: float, bore: float, thickness: float, at: Array) -> Piece:
    plan = (diameter(outer, 0, "left"), diameter(bore, 0, "left"))
    return flat_piece(name, Profile(circle(outer), (circle(bore),)), thickness, "steel", plan, [at])
