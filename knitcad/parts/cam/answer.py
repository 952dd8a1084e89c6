"""The summary of a cam."""

import math

import numpy as np

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.calculation.results import brief
from knitcad.elements.answer import ELEMENTS
from knitcad.elements.cams import answer as cams
from knitcad.parts.cam import keys
from knitcad.parts.cam.plate import Mounting
from knitcad.parts.cam.sizing import Cam
from knitcad.standards import material

GLOSSARY = Glossary(__file__, keys.PARAMS, (cams.CAMS, ELEMENTS))
_RESTS_ON = "back " + cams.RESTS_ON


def _heights(plate: Mounting) -> tuple[float, float]:
    """Of the metal from the back edge: the greatest, and the mean along the flank."""
    edge = plate.room.edge[np.argsort(plate.room.edge.real)]
    heights = np.abs(edge.imag - plate.back_edge)
    return float(heights.max()), float(np.trapezoid(heights, edge.real)) / plate.room.length


def _mass(plate: Mounting) -> float:
    """The lead-in is taken as level, and a copy's replacement as no different from the copy."""
    greatest, mean = _heights(plate)
    area = mean * plate.room.length + plate.lead_in * plate.back + plate.dwell * greatest
    plates = 2 if plate.room.has_replacement else 1
    return plates * material("bearing_steel").mass(area * plate.thickness.nominal)


def _outline(plate: Mounting) -> str:
    sizes = round(plate.right - plate.left, 1), round(_heights(plate)[0], 1), plate.thickness.nominal
    return f"{'curved plate' if plate.curving else 'plate'} {' × '.join(map(brief, sizes))} mm"


def answer(found: Findings, cam: Cam | None) -> Answer:
    moves = "Lifts" if found["direction"] == "raising" else "Lowers"
    # The length of a copy is that of the whole cam, which may have several flanks.
    over = "" if "measured_points" in found else " over {length}"
    achieves = [
        *found.each("Follows {measured_points} measured points within {fit_error}."),
        *found.first(moves + " the needle {stroke}" + over + ", at up to {peak_angle}."),
        *cams.top_speed(found),
    ]
    if (found["max_unguarded_speed"] or math.inf) < (found["max_cylinder_speed"] or 0):
        achieves += found.each("Above {max_unguarded_speed} it needs a guard cam.")
    sizes = [_outline(cam.mounting)] if cam else []
    if cam and cam.mounting.room.has_replacement:
        achieves += found.each(
            "The butt is struck with {impact_force}, or {shockless_impact_force} on the replacement."
        )
        sizes.append("a shock-free replacement beside it")
    if found["holes"]:
        sizes += found.first("{holes} × {screw}", "{holes} × Ø{hole_diameter}")
    not_checked = ["whether the needle knits on this path", *cams.not_checked(found)]
    return Answer(achieves, sizes, not_checked, _mass(cam.mounting) if cam else None, "estimated", _RESTS_ON)
