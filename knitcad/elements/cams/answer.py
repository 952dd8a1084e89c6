"""What a cam and a cam track both say of themselves."""

import math

from knitcad.calculation.answer import Findings
from knitcad.calculation.glossary import Glossary
from knitcad.calculation.results import amount

CAMS = Glossary(__file__)
RESTS_ON = "needle_mass friction needle_drag max_acceleration contact_stiffness max_butt_force"
_BEYOND_ANY_MACHINE = 4.0  # m/s, twice what the fast ones run at. Wear would set a top speed long before the loads did.


def _speed(found: Findings, key: str) -> str:
    """Along the bed, and as that of the cylinder where its diameter is known."""
    text = amount(found[key], "m/s")
    if diameter := found["cylinder_diameter"]:
        turns_a_second = 1e3 * found[key] / (math.pi * diameter)
        text += f" ({amount(60 * turns_a_second, 'rpm')})"
    return text


def top_speed(found: Findings) -> list[str]:
    for key in ("cylinder_speed", "carriage_speed"):
        if found[f"max_{key}"] == 0:
            return ["No speed is safe."]
        if f"max_{key}" in found:
            running = f", run at {amount(found[key], 'm/s')}" if key in found else ""
            if found[f"max_{key}"] > _BEYOND_ANY_MACHINE:
                return [f"The loads on the butt allow over {_BEYOND_ANY_MACHINE:g} m/s{running}."]
            return [f"Top speed {_speed(found, f'max_{key}')}{running}."]
    return []


def not_checked(found: Findings) -> list[str]:
    always = ["wear", "the needle's own vibration"]
    if "cylinder_speed" in found or "carriage_speed" in found:
        return always
    return ["impact and acceleration, as no speed is given", *always]
