"""The summary of a worm drive."""

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import Glossary
from knitcad.elements.answer import ELEMENTS
from knitcad.parts.roller_clutch import answer as clutch
from knitcad.parts.worm_drive import keys

GLOSSARY = Glossary(__file__, keys.PARAMS, (ELEMENTS,), {"clutch_": clutch.GLOSSARY})
_RESTS_ON = "peak_torque rotation friction idle_loss allowable_contact_stress heat_transfer clutch_friction"


def _achieves(found: Findings) -> list[str]:
    if "efficiency" not in found or "power" not in found:
        return found.each("Turns the wheel once for {ratio} turns of a worm.")
    efficiency = f"{100 * found['efficiency']:.0f} % efficient in the mesh"
    if "output_power" in found:
        efficiency += f" and {100 * found['output_power'] / found['power']:.0f} % in all"
    achieves = found.each("Turns the wheel at {actual_wheel_speed} with {power}, " + efficiency + ".")
    is_pressed_down = any(check.name == "lift_direction" for check in found.result.failed)
    along = "The wheel is pressed down by {axial_lift}" if is_pressed_down else "The wheel is lifted by {axial_lift}"
    across = "{radial_load_one_worm}"
    if found["worms"] == 2:
        across = "{radial_load_uneven}, against {radial_load_one_worm} with one worm"
    return achieves + found.each(f"{along} and pushed aside by {across}.")


def answer(found: Findings, drive: object) -> Answer:
    sizes = found.each("wheel Ø{wheel_diameter}", "{teeth} teeth of module {module:bare}", "opening Ø{clear_bore}")
    not_checked = [
        *found.unless("power", "strength and heat, as no power is given"),
        *found.unless("supported_weight", "the take-down's weight, as none is given"),
        "stiffness of the housing and frame",
        "wear",
    ]
    return Answer(_achieves(found), sizes, not_checked, found["rotating_mass"], "turning pieces", _RESTS_ON)
