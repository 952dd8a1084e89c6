"""The coil of a torsion spring, and its drawing."""

import math
from dataclasses import replace

from knitcad.elements.springs.diagram import load_diagram
from knitcad.model.assembly import Model, Piece
from knitcad.model.drawing import Drawing, Rows, Table, View, Zone, diameter, length
from knitcad.model.sizes import text
from knitcad.parts.torsion_spring.sizing import TorsionSpring
from knitcad.parts.torsion_spring.tolerances import STOCK, Tolerances

_GAUGING = "Gauge the length over the bends between two plates, whose holes are a sliding fit on the legs."
_LEAN = 1.0  # degrees: the coil flexes by so much as its legs enter their holes


def _body_rows(spring: TorsionSpring, tolerances: Tolerances) -> Rows:
    coil = spring.coil
    is_growing = spring.loaded_length > coil.wire + coil.coils * coil.pitch
    return (
        ("Wire diameter", f"{text(coil.wire)} ±{text(tolerances.on_wire(coil.wire))} mm"),
        ("Mean diameter", f"{text(coil.mean)} ±{text(tolerances.on_diameter(coil.mean))} mm"),
        ("Coils", text(coil.coils)),
        ("Pitch", "close-wound" if is_growing else f"{text(coil.pitch)} mm"),
        ("Hand", "right" if coil.hand > 0 else "left"),
        ("Wire length", f"{coil.wire_length:.0f} mm"),
        ("Tensile strength", f"{spring.strength:.0f} MPa or more"),
        ("Rate", f"{spring.stiffness:.4g} N·m/rad ±{100 * tolerances.rate:g} %"),
        ("Mandrel in service", f"Ø{text(spring.mandrel, 2)} mm"),
        ("Bore at the peak torque", f"{text(spring.loaded_bore, 2)} mm"),
        *((("Length at the peak torque", f"{text(spring.loaded_length, 2)} mm"),) if is_growing else ()),
    )


def _leg_rows(spring: TorsionSpring, tolerances: Tolerances) -> Rows:
    coil = spring.coil
    rows = [("Ends", coil.ends)]
    if coil.legs:
        angle = f"{text(math.degrees(coil.leg_angle), 0)}° ±{tolerances.on_leg_angle(coil.coils):g}°"
        rows.append(("Leg to leg, the way the wire runs", angle))
        rows.append(("Legs, straight length", f"{text(coil.leg_length)} ±{text(tolerances.on_leg(coil.wire))} mm"))
    if coil.ends in ("radial", "axial"):
        rows.append(("Legs, inner radius of bend", f"{text(coil.bend_radius - coil.wire / 2)} mm or more"))
    if coil.ends == "axial":
        radius = f"{text(coil.leg_radius, 1)} ±{text(tolerances.on_diameter(coil.mean) / 2)} mm"
        rows.append(("Legs, radius from the axis", radius))
        rows.append(("Legs, lean from the axis", f"{_LEAN:g}° at most"))
        rows.append(("Legs, wire", "round, in size and free of burrs"))
    return tuple(rows)


def spring_piece(name: str, spring: TorsionSpring, tolerances: Tolerances = STOCK) -> Piece:
    coil = spring.coil
    outer, body = coil.mean + coil.wire, coil.wire + coil.coils * coil.rise
    across = (diameter(size, 0, "left") for size in (outer, coil.mean - coil.wire))
    plan = View("plan", tuple(replace(each, text="(Ø<>)", size=None) for each in across), axes=(0j,))
    (_, _, bottom), (_, _, top) = coil.extents
    within = text(tolerances.on_length(body))
    if coil.ends == "axial":
        low, high = (complex(leg.knee[0][2], leg.knee[0][1]) for leg in coil.legs)
        between = length(low.real, high.real, 0, text=f"{text(high.real - low.real, 1)} ±{within} over the bends")
        lengths = [
            replace(between, start=low, end=high),
            length(bottom, top, 0, text=f"({text(top - bottom, 1)})"),
        ]
    else:
        lengths = [length(0, body, -outer / 2, text=f"{text(body, 1)} ±{within}")]
    notes = (
        "Drawn free. The tolerances here replace the general ones. The load must wind the coil closed.",
        f"Relieve stress after coiling and bending: {spring.relief:g} °C for 30 minutes. No tool marks in the bends.",
        *([_GAUGING] if coil.ends == "axial" else []),
    )
    whole = Zone((0, math.hypot(*abs(coil.extents[:, :2]).max(axis=0))), (bottom, top))
    table = Table("Spring", (*_body_rows(spring, tolerances), *_leg_rows(spring, tolerances)), (whole,))
    views = (plan, View("side", tuple(lengths), axes=(0j,)))
    load = load_diagram(spring.stiffness, spring.preload, spring.torque, spring.peak)
    drawing = Drawing(views, notes=notes, tables=(table,), load=load, finish=None)
    return Piece(name, coil, spring.material, f"Wire Ø{text(coil.wire)} × {coil.wire_length:.0f}", drawing)


def model(spring: TorsionSpring) -> Model:
    return Model((spring_piece("", spring),))
