"""Sizing of plain shafts and keys, for every kind that has them. The allowances are assumptions."""

import math

from knitcad.calculation.worksheet import Worksheet
from knitcad.design.params import Param, choice
from knitcad.mechanics.shafts import key_pressure, shaft_stress
from knitcad.standards import key_for, series, size_down

SHAFT_STRESS = 160.0  # nominal von Mises stress in C45, leaving a reserve for the keyway's notch
KEY_PRESSURE = 150.0  # steel hub
KEY_PRESSURE_IRON = 90.0
_LONGEST_KEY = 2.5  # shaft diameters: past this the shaft twists, and the far end bears nothing
ROTATIONS = ("clockwise", "counterclockwise")


def rotation(clockwise: bool) -> str:
    return ROTATIONS[not clockwise]


def rotation_param(help: str, default: str | None = None) -> Param:
    return choice("rotation", help, ROTATIONS, default, label="Direction of rotation")


def shafts_for(torque: float, moment: float = 0.0) -> list[float]:
    """The standard shafts that are strong enough, or the largest one."""
    sizes = series("shafts")
    return [d for d in sizes if shaft_stress(torque, moment, d) <= SHAFT_STRESS] or sizes[-1:]


def check_shaft(sheet: Worksheet, name: str, torque: float, moment: float, diameter: float, key: str) -> None:
    stress = shaft_stress(torque, moment, diameter)
    sheet.at_most(name, stress, SHAFT_STRESS, "MPa", f"The shaft is too thin: enlarge `{key}`.")


def pressure_on_key(torque: float, shaft: float, bearing_length: float) -> float:
    key = key_for(shaft)
    return key_pressure(torque, shaft, key.height - key.shaft_depth, max(bearing_length, 0.1))


def round_key_length(shaft: float, room: float) -> float:
    """The longest standard key within `room` that still bears evenly. It always has a straight side."""
    least = key_for(shaft).width + 1
    return max(size_down("key_lengths", min(room, _LONGEST_KEY * shaft)), least)


def check_key(
    sheet: Worksheet,
    name: str,
    torque: float,
    shaft: float,
    bearing_length: float,
    fix: str,
    limit: float = KEY_PRESSURE,
) -> None:
    pressure = pressure_on_key(torque, shaft, bearing_length)
    sheet.at_most(name, pressure, limit, "MPa", f"The key would crush its seat: {fix}.")


def keyway_reach(bore: float) -> float:
    """The radius of the keyway's corners."""
    key = key_for(bore)
    return math.hypot(bore / 2 + key.hub_depth, key.width / 2)
