"""The keys of a worm drive."""

from knitcad.design.params import Inputs, Param, Problems, borrowed, choice, flag, grouped, integer
from knitcad.elements.fittings import rotation_param
from knitcad.parts.roller_clutch import keys as clutch
from knitcad.standards.worms import wheel_materials

MIN_TEETH, MAX_TEETH = 16, 400
LEAST_CORE = 5  # modules across a worm's pitch circle, below which its roots leave no shaft
PIECES = (
    "wheel", "worm", *clutch.PIECES, "screw", "washer", "centre", "wheel_bearing", "shim", "inner_clamp", "outer_clamp",
    "clamp_screw", "hub", "ring_screw", "table", "table_screw", "carrier", "carrier_screw", "housing", "lid",
    "lid_screw", "plug", "thrust_seat", "motor_seat", "seat_screw", "seat_washer", "thrust_bearing", "lock_nut",
    "thrust_cap", "cap_screw", "seat_ring", "lid_seal", "nipple",
    "worm_bearing", "worm_clip", "seal", "key", "coupling", "motor", "motor_screw",
)  # fmt: skip
GREATEST_SHIFT = 1.0  # modules, either way
CLUTCH_KEYS = borrowed(
    clutch.PARAMS,
    "torque race_diameter bore rollers roller_diameter roller_length wedge_angle allowable_pressure",
    "clutch_",
)

PARAMS = grouped(
    "Power and speed",
    Param("power", "Power of all worms together; the motor's if left out.", "kW", 0.001, 1000),
    Param("worm_speed", "Speed of each worm; the motor's if left out.", "rpm", 1, 30000),
    Param("wheel_speed", "Speed wanted of the wheel; the cylinder's if teeth is left out too.", "rpm", 0.01, 3000),
    Param("peak_torque", "Of a start, on all worms together; the drive's, or three times the rated, if left out.",
          "N·m", 0.001, 1e6),
    rotation_param("The way the wheel turns, seen from above; the way that lifts if left out."),
    "Worms",
    integer("worms", "One worm, or two on opposite sides.", 1, 2, 2, label="Number of worms"),
    Param("module", "Axial module.", "mm", 0.8, 25),
    integer("starts", "Threads on the worm.", 1, 4, label="Threads on the worm"),
    Param("worm_diameter", "Pitch diameter of the worm.", "mm", 8, 630),
    choice("hand", "Hand of the worms; the one that lifts if left out.", ("right", "left"), label="Hand of the worms"),
    choice("form", "Form of the flank.", ("ZA", "ZI", "ZN"), "ZA", label="Flank form"),
    Param("pressure_angle", "Axial for ZA, normal for ZI and ZN.", "deg", 15, 25, 20.0),
    Param("bearing_span", "Between a worm's bearings; the least that clears the wheel if left out.", "mm", 10, 5000),
    "Wheel",
    integer("teeth", "Teeth on the wheel.", MIN_TEETH, MAX_TEETH, label="Teeth on the wheel"),
    Param("centre_distance", "Between the axes. The profile is shifted to reach it.", "mm", 8, 6000),
    Param("profile_shift", "Of the wheel. If sizes are chosen, it makes the centre distance whole.",
          "", -GREATEST_SHIFT, GREATEST_SHIFT),
    Param("face_width", "Width of the wheel; the least that bears the load if left out.", "mm", 3, 400),
    Param("backlash", "Along the worm, cold, at the tightest tooth; enough when warm if left out.", "mm", 0, 5),
    Param("wheel_bore", "Bore of the rim; the largest that leaves room for the bolts if left out.", "mm", 3, 5000),
    integer("bolts", "Holes in the wheel's bolt circle.", 2, 96, label="Bolts in the wheel"),
    Param("min_wheel_diameter", "Least pitch diameter of the wheel: that of the fabric take-down.", "mm", 10, 5000,
          label="Least wheel diameter"),
    Param("min_bore", "Least clear opening through the wheel and its clutch.", "mm", 1, 5000,
          label="Least clear opening"),
    "Weight and carriers",
    Param("supported_weight", "Of the take-down and all else that the drive carries, without its own.", "N", 0.1, 1e7),
    Param("fabric_tension", "Pull of the fabric, which already carries that much of the weight.", "N", 0, 1e7, 0.0),
    Param("carrier_circle", "Between the two carriers that drive the cylinder.", "mm", 20, 8000),
    Param("carrier_length", "From the table to the far end of a carrier. Assumed.", "mm", 30, 500, 50.0),
    "Material, friction and heat",
    choice("wheel_material", "Of the rim.", wheel_materials(), "tin_bronze"),
    Param("allowable_contact_stress", "The rim's if left out; tin bronze bears 160 to 240.", "MPa", 20, 1000),
    Param("allowable_bending_stress", "At the root of a tooth; that of wheel_material if left out.", "MPa", 5, 500),
    Param("max_sliding_speed", "That of wheel_material if left out.", "m/s", 0.1, 40, label="Sliding speed limit"),
    Param("friction", "Of the mesh; that of wheel_material at this sliding speed if left out.", "", 0.005, 0.3,
          label="Friction of the mesh"),
    Param("efficiency", "Of the mesh; from the friction at this sliding speed if left out.", "", 0.05, 1,
          label="Efficiency of the mesh"),
    Param("heat_transfer", "Of the housing: 15 in still air, 30 in a fan's. Assumed.", "W/(m²·K)", 5, 200, 15.0,
          label="Heat transfer of the housing"),
    "Clutch",
    flag("clutch", "Put a roller clutch inside the wheel, so that the machine can be turned by hand.",
         label="Roller clutch in the wheel"),
    *CLUTCH_KEYS,
)  # fmt: skip


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    has_power, has_speed = "power" in inputs or "motor_power" in drive, "worm_speed" in inputs or "motor_speed" in drive
    if not has_speed and (has_power or "wheel_speed" in inputs):
        yield "worm_speed", "is missing: give it, or motor_speed in [drive]"
    if not has_power and (not inputs.has("module", "teeth") or "supported_weight" in inputs):
        yield "power", "is missing: give it, or motor_power in [drive]"
    elif not has_power and inputs["clutch"] is True and "clutch_torque" not in inputs:
        yield "clutch_torque", "is missing: give it, or the power"
    if "supported_weight" in inputs and inputs["fabric_tension"] >= inputs["supported_weight"]:
        yield "fabric_tension", "would lift the whole supported_weight by itself: give less than that"
    if inputs.has("worm_diameter", "module") and inputs["worm_diameter"] < (least := LEAST_CORE * inputs["module"]):
        yield "worm_diameter", f"leaves the worm no core: give at least {LEAST_CORE} modules, {least:g} mm"
    if inputs.has("backlash", "module") and inputs["backlash"] > 0.4 * inputs["module"]:
        yield "backlash", "is over 0.4 of the module, and would leave little tooth: reduce it"
    if inputs.has("centre_distance", "module", "teeth", "worm_diameter") and "profile_shift" not in inputs:
        unshifted = (inputs["module"] * inputs["teeth"] + inputs["worm_diameter"]) / 2
        reach = GREATEST_SHIFT * inputs["module"]
        if abs(inputs["centre_distance"] - unshifted) > reach + 1e-9:
            yield (
                "centre_distance",
                f"is beyond a profile shift: give {unshifted - reach:g} to {unshifted + reach:g} mm",
            )
    for param in CLUTCH_KEYS:
        if param.key in inputs and inputs["clutch"] is False:
            yield param.key, "describes a clutch that is not asked for: add clutch = true, or remove it"
