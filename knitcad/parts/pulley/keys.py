"""The keys of a pulley."""

from knitcad.design.params import Inputs, Param, Problems, choice, grouped, integer
from knitcad.standards import grooves

MAX_GROOVES = 12

PARAMS = grouped(
    "Load",
    Param("power", "Power through the belts; the motor's if left out.", "kW", 0.001, 1000),
    Param("speed", "Speed of the pulley; the motor's if left out.", "rpm", 1, 30000),
    Param("max_belt_speed", "Fastest that the belt and an iron rim may run. Assumed.", "m/s", 1, 60, 30.0,
          label="Belt speed limit"),
    "Rim",
    Param("diameter", "Datum diameter, on which the belt's speed is reckoned.", "mm", 30, 1250, label="Datum diameter"),
    choice("section", "Section of the belt.", grooves(), label="Belt section"),
    integer("grooves", "Number of grooves.", 1, MAX_GROOVES),
    "Hub",
    Param("bore", "Diameter of the keyed bore; a standard motor's shaft if left out.", "mm", 6, 130),
    Param("hub_length", "Length of the bore, at least the rim's width; with a boss for a set screw if left out.", "mm",
          10, 400),
)  # fmt: skip


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    has_power, has_speed = ("power" in inputs or "motor_power" in drive), ("speed" in inputs or "motor_speed" in drive)
    if "power" in inputs and not has_speed:
        yield "speed", "is missing: the belts are sized from power and speed together"
    if "diameter" not in inputs and not (has_power and has_speed):
        yield "diameter", "is missing: give it, or power and speed to choose it from"
