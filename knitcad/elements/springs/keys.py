"""The keys that springs of both kinds share."""

from knitcad.design.params import Inputs, Param, Problems, grouped, integer
from knitcad.elements.drive import has_motor, needs_torque, running_torque

DUTY_PARAMS = grouped(
    "Load and start",
    Param("torque", "Running torque at the spring; the drive's times ratio if left out.", "N·m", 0.001, 1e5,
          label="Running torque"),
    Param("peak_torque", "Torque to check at; the simulated start's, or else torque, if left out.", "N·m", 0.001, 1e6),
    Param("max_overload", "Most peak torque over load torque. Asks for the lightest spring that meets it.", "", 1, 50,
          label="Overload limit"),
    Param("preload", "Torque that holds the spring on its stop: 0 for a spring alone, chosen for a mechanism.", "N·m",
          0, 1e6),
    Param("ratio", "Motor turns for one turn of the spring's shaft.", "", 0.01, 1000, 1.0,
          label="Ratio from the motor"),
    integer("starts", "Starts to survive: 100 000 if left out, or 10 000 where allowable_stress is given.", 1, 10**6,
            label="Starts to survive"),
    "Material",
    Param("elastic_modulus", "Young's modulus; the material's if left out.", "MPa", 50_000, 400_000,
          label="Young's modulus"),
    Param("allowable_stress", "Static bending limit; 0.75 of the tensile strength if left out.", "MPa", 50, 10_000),
)  # fmt: skip


def duty_conflicts(inputs: Inputs, drive: Inputs, ratio: float = 1.0) -> Problems:
    yield from needs_torque(inputs, drive)
    if "motor_inertia" in drive and not has_motor(drive):
        yield "drive.torque_curve", "is missing: a start needs it, or motor_power and motor_speed, or starting_torque"
    if "max_overload" in inputs and "peak_torque" not in inputs and "motor_inertia" not in drive:
        yield "max_overload", "needs a start to simulate: give motor_inertia and load_inertia in [drive]"
    torque = inputs["torque"] or (running_torque(drive) or 0) * inputs.given.get("ratio", ratio)
    if "peak_torque" in inputs and inputs["peak_torque"] < torque:
        yield "peak_torque", f"is below the running torque of {torque:.4g} N·m: raise it or leave it out"
    if "peak_torque" in inputs and inputs["peak_torque"] < inputs.given.get("preload", 0):
        yield "preload", "is above peak_torque, the most that the spring is to carry: lower it, or raise peak_torque"
