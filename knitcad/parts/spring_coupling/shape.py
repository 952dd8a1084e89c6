"""The coupling's pieces in their places, and the sheet of its assembly. It is drawn before the spring is wound."""

import cmath
import math
from dataclasses import replace

from knitcad.elements import hardware
from knitcad.elements.fittings import rotation
from knitcad.elements.gaps import gap_between
from knitcad.machining import existing, made
from knitcad.model.assembly import Mate, Model, Piece
from knitcad.model.drawing import Detail, Drawing, View, diameter, length
from knitcad.model.placing import place
from knitcad.parts.spring_coupling import instructions
from knitcad.parts.spring_coupling.layout import (
    ALUMINIUM,
    BRONZE,
    END_FLOAT,
    STEEL,
    THRUST_WASHER,
    Layout,
)
from knitcad.parts.spring_coupling.masses import POLYURETHANE
from knitcad.parts.spring_coupling.motor import CHAMFER_TOLERANCE
from knitcad.parts.spring_coupling.pulley import LEG_ANGLE
from knitcad.parts.spring_coupling.rating import Coupling
from knitcad.parts.spring_coupling.stop import PAIRED_WITHIN, PINS
from knitcad.parts.torsion_spring.shape import spring_piece
from knitcad.parts.torsion_spring.tolerances import CLOSE

_ROUND_THIN = 0.45  # a detail's radius, over the journal's
_DETAIL_ACROSS = 130.0  # mm of paper
_LEG_HOLE = "Round the mouth of the leg's hole to R0.5, so that it cannot notch the spring."


def _on_the_shaft(layout: Layout) -> list[Piece]:
    shaft, land = layout.shaft, layout.land.nominal
    notes = (
        "Tap the end if it has no hole. The fillet may be smaller, or an undercut.",
        "Measure the shoulder and its fillet: the hub bears on that narrow face, which must be sharp-edged.",
        "The length behind the shoulder does not matter.",
    )
    head = place(z=land + shaft.washer_thickness)
    hub_notes = [
        "Finish the journal and the bore in one setting, or from each other.",
        f"The bore's chamfers are {shaft.chamfer:g} +{CHAMFER_TOLERANCE:g}/0. Do not break their edges further.",
        "The d11 size is beyond the groove only. Blend its chamfer to 20°, and polish the groove's edges.",
    ]
    if layout.pulley.stop:
        hub_notes.append("The flats are for the vice, and their difference balances the pulley.")
    return [
        existing("shaft", shaft.turning, STEEL, "The motor's shaft", notes=notes),
        hardware.key_piece("key", shaft.keyseat, place()),
        made("hub", layout.hub, STEEL, notes=hub_notes),
        made("washer", layout.washer, STEEL, [place(z=land)], flat=True),
        hardware.screw_piece("screw", shaft.screw, shaft.screw_length, [head]),
    ]


def _stop(layout: Layout) -> list[Piece]:
    if not (stop := layout.pulley.stop):
        return []
    heights = [stop.radius * (-1) ** k for k in range(PINS)]
    dowel_z = layout.flange_face + stop.dowel_height.nominal - stop.dowel_length
    paired = f"The two must agree within {PAIRED_WITHIN:g} in diameter. They may be cut from one tube."
    dowels, buffers = ([place(0, y, z) for y in heights] for z in (dowel_z, layout.flange_face))
    return [
        hardware.dowel_piece("dowel", stop.dowel, stop.dowel_length, dowels),
        made("buffer", layout.buffer, POLYURETHANE, buffers, notes=(paired,)),
    ]


def _on_the_hub(coupling: Coupling) -> list[Piece]:
    """The spring's first leg stands in the pulley, and the carrier is turned to meet its second."""
    layout = coupling.layout
    pulley, carrier, ends = layout.pulley, layout.carrier, layout.pulley.ends
    low, high = (leg.knee[0] for leg in ends.coil.legs)
    spring_turn = layout.pulley_turn + math.radians(90 + LEG_ANGLE) - cmath.phase(complex(*low[:2]))
    spring_at = place(z=layout.pulley_z + pulley.face + (ends.room - ends.span) / 2 - low[2], turn=spring_turn)
    carrier_turn = spring_turn + cmath.phase(complex(*high[:2])) - math.radians(90 + carrier.leg_angle)
    carrier_at = place(z=layout.carrier_z, turn=carrier_turn)
    bushes = [place(z=layout.pulley_z + start) for start in pulley.bush_starts]
    pulley_notes = (
        _LEG_HOLE,
        "The point of that hole's drill may break through.",
        "Hard-anodise 0.04 thick, with the bore masked. Sizes hold after anodising.",
    )
    carrier_notes = (
        _LEG_HOLE,
        "The two tapped holes in the face take a bar to turn it by. A flat is for balance.",
        "Round the slit's edges on the seat to R0.5, since the spring bears there.",
        f"Mark an arrow on the outer face, {rotation(coupling.clockwise)}.",
    )
    return [
        made("thrust_washer", layout.thrust_washer, BRONZE, [place(z=layout.flange_face)], flat=True),
        made(
            "pulley", pulley.turning, ALUMINIUM, [place(z=layout.pulley_z, turn=layout.pulley_turn)], notes=pulley_notes
        ),
        hardware.bush_piece("bush", pulley.bush, bushes),
        replace(spring_piece("spring", coupling.spring, CLOSE), places=(spring_at,)),
        made(
            "carrier",
            carrier.turning,
            STEEL,
            [carrier_at],
            notes=carrier_notes,
        ),
        hardware.screw_piece(
            "clamp_screw", carrier.screw, carrier.screw_length, [carrier_at @ carrier.clamp.head_at(carrier.grip)]
        ),
        hardware.circlip_piece("circlip", layout.journal.circlip, [place(z=layout.circlip_z)]),
    ]


def _mates(layout: Layout, pieces: tuple[Piece, ...]) -> tuple[Mate, ...]:
    pulley, ends, shaft, journal = layout.pulley, layout.pulley.ends, layout.shaft, layout.journal.diameter
    touching = ["key shaft", "key hub", "hub shaft", "washer hub", "screw washer", "screw shaft", "thrust_washer hub",
                "pulley thrust_washer", "bush hub", "bush pulley", "carrier hub", "clamp_screw carrier", "circlip hub",
                "circlip carrier"]  # fmt: skip
    if pulley.stop:
        touching += ["dowel hub", "buffer dowel", "buffer pulley"]
    round_leg = (ends.hole.nominal - ends.wire) / 2 - abs(ends.leg_radius - ends.coil.leg_radius)
    leg_tip = layout.pulley_z + pulley.face + (ends.room - ends.span) / 2 - ends.coil.leg_length
    beside_flange = max(ends.coil.leg_radius - ends.wire / 2 - layout.flange_diameter / 2, 0)
    to_hub = min((ends.coil.mean - ends.wire - journal) / 2, math.hypot(leg_tip - layout.flange_face, beside_flange))
    past_shaft = max(layout.flange_face - shaft.length, 0)
    to_shaft = math.hypot((layout.washer_bore.nominal - shaft.diameter) / 2, past_shaft)
    if math.hypot((layout.washer_bore.nominal - shaft.shoulder) / 2, layout.flange_face) < to_shaft:
        to_shaft = gap_between(pieces, "thrust_washer", "shaft")  # a wide washer is nearer to the shaft's shoulder
    return (
        *(Mate(piece, other) for piece, other in map(str.split, touching)),
        Mate("washer", "shaft", layout.land.nominal - shaft.length),
        Mate("thrust_washer", "shaft", to_shaft),
        Mate("pulley", "hub", min(THRUST_WASHER.nominal, pulley.bush.wall)),
        Mate("pulley", "carrier", END_FLOAT),
        Mate("spring", "pulley", round_leg),
        Mate("spring", "carrier", round_leg),
        Mate("spring", "hub", to_hub),
    )


def _details(layout: Layout) -> tuple[Detail, ...]:
    """The thin pieces at both ends of the journal."""
    journal = layout.journal.diameter / 2
    return (
        Detail(complex(layout.pulley_z, journal), _ROUND_THIN * journal, "Thrust washer and bush", _DETAIL_ACROSS),
        Detail(complex(layout.circlip_z, journal), _ROUND_THIN * journal, "Circlip", _DETAIL_ACROSS),
    )


def model(coupling: Coupling) -> Model:
    layout = coupling.layout
    pieces = (*_on_the_shaft(layout), *_stop(layout), *_on_the_hub(coupling))
    rim, widest = layout.pulley.rim, layout.overall_diameter
    sizes = (
        length(0, layout.overall_length, -widest / 2, text="(<>)"),
        length(0, layout.pulley_z + rim.middles[0], -widest / 2, text="(<>)"),
        replace(diameter(widest, layout.pulley_z, "left"), text="(Ø<>)", size=None),
    )
    drawing = Drawing(
        (View("plan", axes=(0j,)), View("side", sizes, 0.0, axes=(0j,), details=_details(layout))),
        instructions.data(coupling),
        instructions.steps(coupling),
        finish=None,
    )
    return Model(pieces, _mates(layout, pieces), drawing=drawing)
