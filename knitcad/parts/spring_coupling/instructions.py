"""What the assembly's sheet says: its figures, and the steps to assemble, wind, fit and keep the coupling."""

import math

from knitcad.elements.fittings import rotation
from knitcad.model.drawing import Rows
from knitcad.model.sizes import text
from knitcad.parts.spring_coupling.balancing import SKIN
from knitcad.parts.spring_coupling.job import SETTING_TOLERANCE
from knitcad.parts.spring_coupling.layout import END_FLOAT, NOSE
from knitcad.parts.spring_coupling.masses import BALANCE_GRADE
from knitcad.parts.spring_coupling.rating import Coupling

_SET_WITHIN = f"±{100 * SETTING_TOLERANCE:g} %"
_DRAG = 1.3  # of the half-tight clamp, over the preload
_HAND_FORCE = 100.0  # N on the winding bar, at the preload
_READ_AT = 2.0  # degrees of lift, by which the buffers are free


def data(coupling: Coupling) -> Rows:
    spring, pulley, rim = coupling.spring, coupling.layout.pulley, coupling.layout.pulley.rim
    rows = [("Shaft turns, seen from its end", rotation(coupling.clockwise))]
    if pulley.stop:
        rows.append(("Preload", f"{spring.preload:g} N·m {_SET_WITHIN}"))
        rows.append(("Travel from the stop", f"{pulley.free_travel:g}° or more"))
    rows.append(("Rate", f"{spring.stiffness:.3g} N·m/rad"))
    peaks = {
        "Machine's peak": coupling.machine_peak,
        "The same with no coupling": coupling.bare_peak,
        "The same with a soft starter": coupling.soft_start_peak,
    }
    rows += [(name, f"{peak:.3g} N·m") for name, peak in peaks.items() if peak]
    least, most = coupling.belt_tensions
    rows.append(("Belts", f"{rim.count} × {rim.groove.section}, on Ø{rim.diameter:g}"))
    rows.append(("Tension in each strand", f"{least:.0f} to {most:.0f} N"))
    return tuple(rows)


def _assembling(coupling: Coupling) -> list[str]:
    pulley = coupling.layout.pulley
    first, *second = pulley.bush_starts
    if second:
        steps = [f"Press a bush into each end of the pulley, {first:g} under its face, with retaining compound."]
    else:
        steps = [
            f"Press the bush into the pulley, {first:g} under its face towards the motor, with retaining compound."
        ]
    if pulley.stop:
        steps.append(
            f"Press the dowels in with retaining compound, to stand {pulley.stop.dowel_height} out on the journal's "
            "side. Push the buffers on to them."
        )
    steps.append(
        "Oil the hub lightly. Slide on the thrust washer, the pulley, the spring and the carrier. Fit the circlip, "
        "and draw the carrier back against it."
    )
    return steps


def _winding(coupling: Coupling) -> list[str]:
    spring, layout, carrier = coupling.spring, coupling.layout, coupling.layout.carrier
    bar = 100.0 * max(math.ceil(10 * spring.preload / _HAND_FORCE), 2)
    pull, lifted = (1e3 * torque / bar for torque in (spring.preload, spring.stiffness * math.radians(_READ_AT)))
    spacers = math.ceil(layout.hub.top - layout.circlip_z + 1)
    return [
        f"Make a steel bar for {(1 + _DRAG) * spring.preload:.0f} N·m, to pull on {bar:g} from the axis. Bolt it on "
        f"spacers {spacers} high to the carrier's two {carrier.bar_screw.thread.name} holes, "
        f"{text(2 * carrier.ends.leg_radius)} apart. The bolts must enter less than {carrier.thickness:g}.",
        "Grip the flange's flats in a vice, with the axis upright. Move the bar to and fro within the pulley's free "
        f"{layout.pulley.free_travel:g}°, off both stops, and tighten the clamp screw by stages until that takes "
        f"{_DRAG * pull:.0f} N.",
        f"Turn the carrier {rotation(coupling.clockwise)} until the pulley is on its stop, and then about "
        f"{math.degrees(spring.preload / spring.stiffness):.0f}° more. The pull rises to {(1 + _DRAG) * pull:.0f} N: "
        "do not ease the screw. Keep out of the bar's sweep, and let go slowly. If it creeps, tighten the screw.",
        "Scribe a line across flange and pulley. Grip the pulley in the vice instead, wrapped in an old belt, and pull "
        f"the same way. {_READ_AT:g}° of lift must take {pull + lifted:.3g} N {_SET_WITHIN}, and the lines must meet "
        "again. Grip the flats to wind on or back until it does.",
    ]


def _fitting(coupling: Coupling) -> list[str]:
    layout, balance = coupling.layout, coupling.balance
    return [
        f"Tighten the clamp screw to {layout.carrier.tightening_torque:g} N·m, and scribe a line across carrier and "
        f"hub. The pulley must still float by {END_FLOAT:g} or more, or else the carrier has crept inwards.",
        f"Balance with a half key to G{BALANCE_GRADE:g}: {1e3 * balance.allowed:.0f} g·mm in each plane. Mask "
        f"the gaps, and mill flat-bottomed holes of up to Ø{balance.drill:g} in the outer faces of the carrier and the "
        f"{'flange' if layout.pulley.stop else 'pulley'}, near their rims. NEVER break through: leave {SKIN:g} under "
        "them, and 4 or more to any other hole and to the slit.",
        f"See that nothing of the motor stands over {NOSE / 2:g} beyond its shoulder. Fit the key, and the hub with "
        f"removable retaining compound. Tighten the screw to {layout.shaft.screw_torque:g} N·m with thread lock. A "
        "puller bolts to the carrier's holes.",
        "The pulley's diameter sets the machine's speed. Check the direction, and run it only under a fixed guard.",
    ]


def steps(coupling: Coupling) -> tuple[str, ...]:
    if not coupling.layout.pulley.stop:
        upkeep = "After a week, and then yearly, check both screws and the scribed line, and oil the hub."
        return (*_assembling(coupling), *_fitting(coupling), upkeep)
    upkeep = "After a week, and then yearly, measure the preload, and check both screws, the lines and the buffers."
    undoing = (
        "The spring stays wound. To undo it, grip the flats, bolt on the bar and take its load first. Then ease the "
        "clamp only until the bar can turn the carrier back."
    )
    return (*_assembling(coupling), *_winding(coupling), *_fitting(coupling), upkeep, undoing)
