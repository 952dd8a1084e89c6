"""The pieces of a roller clutch, in their places. The star lies from z = 0 to its width."""

import math
from dataclasses import replace

from knitcad.elements.fittings import rotation
from knitcad.elements.hubs import shaft_rows
from knitcad.machining import Step, Turning, bought, made
from knitcad.mechanics import Array
from knitcad.model.assembly import Mate, Model, Piece
from knitcad.model.drawing import Detail, Drawing, Rows, View, diameter, length
from knitcad.model.placing import place
from knitcad.model.sizes import Size, text
from knitcad.parts.roller_clutch.clutch import BRIEF_SLIDING, STEADY_SLIDING, Clutch
from knitcad.parts.roller_clutch.pockets import SIDE_PLAY
from knitcad.parts.roller_clutch.spring import spring_piece
from knitcad.standards import Material, material

COVER_MATES = (Mate("cover", "star"), Mate("cover", "ring", SIDE_PLAY), Mate("roller", "cover", SIDE_PLAY))
_ROUND_POCKET, _POCKET_ACROSS = 1.3, 120.0  # the radius of its detail, in roller diameters; and mm of paper
LUBRICANT = "lithium grease NLGI 2, with no EP additives, graphite or MoS2"
GREASING = f"Fill the pockets a third full with {LUBRICANT}: those would let the rollers slip."


def locking(clutch: Clutch) -> Rows:
    """True whichever of the two drives."""
    return (("Locks when the ring turns on the star", f"{rotation(clutch.clockwise)}, in the end view"),)


def inner_pieces(clutch: Clutch, at: Array) -> tuple[Piece, Piece, Piece]:
    """The star, the rollers and their springs."""
    pockets, spring, way = clutch.pockets, clutch.spring, 1 if clutch.clockwise else -1
    star = made("star", clutch.star, clutch.steel, [at], locking(clutch), flat=True)
    turns = [at @ place(turn=math.tau * k / pockets.count) for k in range(pockets.count)]
    seats = [turn @ place(way * pockets.centre.real, pockets.centre.imag, SIDE_PLAY) for turn in turns]
    designation = f"Bearing roller DIN 5402 Ø{text(pockets.roller)} × {text(pockets.length)}"
    rollers = bought(
        "roller", Turning([Step(pockets.roller, pockets.length)]), material("bearing_steel"), designation, seats
    )
    left = pockets.walls[0] if clutch.clockwise else -pockets.walls[0] - spring.room
    behind = place(left, pockets.flat + pockets.corner + spring.height / 2, (pockets.width - spring.width) / 2)
    return star, rollers, replace(spring_piece(spring), places=tuple(turn @ behind for turn in turns))


def pocket_detail(clutch: Clutch, caption: str, axis: complex = 0j) -> Detail:
    """Of the pocket on +Y, in a plan in which the clutch turns about `axis`."""
    pockets, way = clutch.pockets, 1 if clutch.clockwise else -1
    centre = axis + complex(way * sum(pockets.walls) / 2, pockets.centre.imag)
    return Detail(centre, _ROUND_POCKET * pockets.roller, caption, _POCKET_ACROSS)


def ring_piece(clutch: Clutch, width: Size | float, at: Array) -> Piece:
    ring = replace(clutch.ring, steps=[replace(clutch.ring.steps[0], length=width)])
    notes = () if clutch.ring_bolts else ("Press the ring into an H7 bore, and only then grind its race.",)
    return made("ring", ring, clutch.steel, [at], notes=notes, flat=True)


def cover_piece(clutch: Clutch, at: Array, steel: Material) -> Piece:
    """A pair, held against the star. They keep the rollers in and locate the ring."""
    places = [at @ place(z=-clutch.cover.length), at @ place(z=clutch.pockets.width)]
    return made("cover", clutch.cover, steel, places, flat=True)


def inner_mates(clutch: Clutch) -> tuple[Mate, ...]:
    guide = (clutch.pockets.race - clutch.pockets.star_diameter) / 2
    touching = (("roller", "star"), ("roller", "ring"), ("spring", "roller"), ("spring", "star"))
    return (*(Mate(*pair) for pair in touching), Mate("star", "ring", guide))


def _mounting(clutch: Clutch) -> Rows:
    """What the machine must offer."""
    rpm = 6e4 / (math.pi * clutch.pockets.race)
    rows = [("Overruns at up to", f"{STEADY_SLIDING * rpm:.0f} rpm; {BRIEF_SLIDING * rpm:.0f} rpm for a minute")]
    if clutch.star_bolts:
        rows += [
            ("Spigot for the star", f"Ø{Size(clutch.bore, 'h6')}"),
            ("Screws of the star", clutch.star_bolts.words),
        ]
    else:
        rows += shaft_rows(Size(clutch.bore, "k6"), clutch.pockets.width)
    if clutch.ring_bolts:
        rows.append(("Screws of the ring", clutch.ring_bolts.words))
    return tuple(rows)


def _steps(clutch: Clutch) -> tuple[str, ...]:
    fixing = "Screw the ring to its hub" if clutch.ring_bolts else "Press the ring into its hub"
    holding = (
        "Screw the star and its covers to the machine"
        if clutch.star_bolts
        else "Clamp the star and its covers with a nut"
    )
    return (
        f"The ring's hub needs bearings of its own, with no more than 0.05 of end play, and must clear the covers' "
        f"Ø{clutch.cover.steps[0].size}. Put the first cover on the shaft.",
        f"{fixing}. The race must run true to the shaft within {text(2 * clutch.pockets.offset)} on the dial, "
        "with the play of the bearings.",
        "Fit the star with its arrow showing, and pointing the way in which the ring is to drive it.",
        f"Put a spring, then a roller, into each pocket. {GREASING} Renew it every 2000 hours.",
        f"Add the second cover. {holding}. "
        "Shim under the first cover until a 0.05 feeler enters on both sides of the ring.",
        "Check by hand that it locks one way and turns freely the other.",
    )


def model(clutch: Clutch) -> Model:
    pockets, cover = clutch.pockets, clutch.cover.length
    star, rollers, springs = inner_pieces(clutch, place())
    pieces = (
        star,
        ring_piece(clutch, clutch.ring_width, place(z=SIDE_PLAY)),
        rollers,
        springs,
        cover_piece(clutch, place(), material("bearing_steel")),
    )
    over_all = length(-cover, pockets.width + cover, -clutch.cover.steps[0].radius, text="(<>)")
    outside, pocket = diameter(clutch.ring.steps[0].size, 0, "left"), pocket_detail(clutch, "A pocket")
    views = (
        View("plan", (outside,), cut=pockets.width / 2, axes=(0j,), details=(pocket,)),
        View("side", (over_all,), cut=0.0, axes=(0j,)),
    )
    data = (("Greatest torque", f"{clutch.torque:.4g} N·m"), *locking(clutch), *_mounting(clutch))
    return Model(pieces, (*inner_mates(clutch), *COVER_MATES), drawing=Drawing(views, data, _steps(clutch)))
