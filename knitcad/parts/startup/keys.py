"""The keys of a start-up calculation."""

from knitcad.design.params import Inputs, Param, Problems, flag, grouped
from knitcad.elements.drive import has_motor, running_torque

MAX_MASSES = 20

PARAMS = grouped(
    "Motor",
    Param("motor_torque", "Constant torque on the first mass.", "N·m", 0.001, 1e6),
    Param("torque_curve", "Motor torque against speed; the drive's motor if neither is given.", form="curve",
          label="Motor torque curve"),
    Param("limited_torque", "Motor torque once the load moves, in the two-mass closed form only.", "N·m", 0.001, 1e6,
          label="Motor torque once the load moves"),
    Param("ramp_time", "The motor's torque rises linearly over this time; the drive's if left out.", "s", 0, 60,
          label="Soft starter's ramp time"),
    "Masses and links",
    Param("inertias", "One for each mass, the motor's first; the drive's two if left out.", "kg·m²", 1e-7, 1e5,
          form="numbers"),
    Param("stiffnesses", "One for each link; for two masses, the drive's stiffness if left out.", "N·m/rad", 1e-4,
          1e10, form="numbers"),
    Param("resistances", "Friction torque on each mass, the first 0; the drive's load on the last if left out.", "N·m",
          0, 1e6, form="numbers", label="Resisting torques"),
    Param("damping", "Viscous damping across each link, or one figure for all.", "N·m·s/rad", 0, 1e6, form="numbers"),
    flag("clutch", "An overrunning clutch in the first link, which then carries no reverse torque.",
         label="Overrunning clutch"),
    "Start",
    Param("duration", "Time to simulate; until the peak has passed if left out.", "s", 1e-5, 3600,
          label="Time simulated"),
    Param("max_overload", "Most peak torque in a link over the resistance beyond it.", "", 1, 1000,
          label="Overload limit"),
)  # fmt: skip


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    if inputs.has("motor_torque", "torque_curve"):
        yield "motor_torque", "contradicts torque_curve: keep one"
    if "motor_torque" not in inputs and "torque_curve" not in inputs and not has_motor(drive):
        yield "motor_torque", "is missing: give it, or torque_curve, or the motor in [drive]"
    if "inertias" not in inputs and "motor_inertia" not in drive:
        yield "inertias", "is missing: give one for each mass, or motor_inertia and load_inertia in [drive]"
    masses = len(inputs.given.get("inertias", (0, 0)))
    if "stiffnesses" not in inputs and not (masses == 2 and "drive_stiffness" in drive):
        yield "stiffnesses", "is missing: give one for each link, in N·m/rad"
    if "resistances" not in inputs and running_torque(drive) is None:
        yield "resistances", "is missing: give one for each mass, the first 0, or load_torque in [drive]"
    if not 2 <= masses <= MAX_MASSES:
        yield "inertias", f"has {masses} entries: give 2 to {MAX_MASSES}"
        return
    for key, counts in (("stiffnesses", [masses - 1]), ("resistances", [masses]), ("damping", [masses - 1, 1])):
        if isinstance(inputs[key], tuple) and len(inputs[key]) not in counts:
            yield key, f"has {len(inputs[key])} entries, but there are {masses} masses: give {counts[0]}"
    if "limited_torque" in inputs and masses != 2:
        yield "limited_torque", "belongs to the closed form for two masses: remove it"
    if "resistances" in inputs and inputs["resistances"][0]:
        yield "resistances", "must start with 0: take the motor's own friction off its torque"
