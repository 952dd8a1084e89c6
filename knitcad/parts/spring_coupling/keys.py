"""The keys of a spring coupling."""

from dataclasses import replace

from knitcad.design.params import Inputs, Param, Problems, borrowed, grouped
from knitcad.elements.fittings import rotation_param
from knitcad.elements.springs.keys import duty_conflicts
from knitcad.parts.pulley import keys as pulley
from knitcad.parts.torsion_spring import keys as spring

PIECES = (
    "shaft", "key", "hub", "dowel", "buffer", "thrust_washer", "bush", "pulley", "spring", "carrier", "clamp_screw",
    "circlip", "washer", "screw",
)  # fmt: skip
SHARED = "torque peak_torque max_overload preload starts angle speed"

_OWN_HELP = {
    "peak_torque": "The spring's greatest torque; the simulated start's, or else an assumed one, if left out.",
    "max_overload": "Most that the machine's peak may be, over its load. One that helps is chosen if left out.",
    "preload": "Torque that holds the spring on its stop; chosen if left out. 0 gives a coupling with no stop.",
    "angle": "Least wind-up that the running torque gives; 15° if left out, or 60° with no preload.",
}

PARAMS = grouped(
    "Load and start",
    *(
        replace(param, help=_OWN_HELP.get(param.key, param.help))
        for param in borrowed(spring.PARAMS, "torque peak_torque max_overload preload starts angle")
    ),
    Param("speed", "Speed of the shaft; the motor's, or else 1450 rpm, if left out.", "rpm", 1, 30000),
    rotation_param("The way the shaft turns, seen from its free end. Assumed.", "clockwise"),
    "Motor shaft",
    Param("shaft_diameter", "Diameter of the motor's shaft; a standard motor's if left out.", "mm", 6, 130),
    Param("shaft_length", "Length of the motor's shaft, from its shoulder.", "mm", 12, 400),
    Param("shoulder_diameter", "Diameter of the shoulder that the hub is clamped against.", "mm", 7, 200),
    Param("max_shaft_load", "Radial load that the motor's maker allows at the middle of its shaft.", "N", 1, 1e6,
          label="Limit on the motor shaft's load"),
    "Pulley",
    *borrowed(pulley.PARAMS, "diameter section grooves", "pulley_"),
    "Spring",
    *borrowed(
        spring.PARAMS,
        "wire_diameter mean_diameter outer_diameter inner_diameter index coils pitch material elastic_modulus "
        "allowable_stress max_outer_diameter max_body_length",
        "spring_",
    ),
)  # fmt: skip


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    yield from duty_conflicts(inputs, drive)
    yield from spring.size_conflicts(inputs, "spring_")
    if "shoulder_diameter" in inputs and "shaft_diameter" not in inputs:
        yield "shaft_diameter", "is missing: shoulder_diameter needs it"
    elif "shoulder_diameter" in inputs and inputs["shoulder_diameter"] < inputs["shaft_diameter"] + 1:
        yield "shoulder_diameter", "leaves no face for the hub: it must be at least 1 mm more than shaft_diameter"
