"""The keys of a spiral drive."""

from knitcad.design.params import Inputs, Param, Problems, borrowed, choice, grouped, integer
from knitcad.elements.fittings import rotation_param
from knitcad.elements.springs.keys import duty_conflicts
from knitcad.parts.roller_clutch import keys as clutch
from knitcad.parts.spiral_spring import keys as spring
from knitcad.parts.spur_gear import keys as gear
from knitcad.standards import grooves

PIECES = (
    "drive_shaft", "drive_key", "bush", "gear", "spiral", "cover_washer", "washer", "nut",
    "drum", "drum_screw", "end_screw", "gear_lining", "cover_lining", "thrust_ring", "output_key", "take_down_key",
    "journal", "stop_arm", "stop_screw", "stop_nut", "stop_peg", "peg_screw",
    "intermediate_shaft", "clutch_key", "star", "roller", "spring", "ring", "cover", "pinion", "screw",
    "pinion_washer", "pinion_nut", "pinion_lining",
    "pulley", "pulley_key", "pulley_spacer", "pulley_washer", "pulley_screw",
    "output_plate", "pulley_plate", "foot_dowel", "output_bearing", "drive_bearing", "pinion_bearing", "pulley_bearing",
    "drive_circlip", "pulley_circlip",
)  # fmt: skip
SHARED = "torque peak_torque max_overload preload starts turns"
MAX_GROOVES, MAX_PINION_TEETH = 8, 200

PARAMS = grouped(
    "Load and start",
    *borrowed(spring.PARAMS, SHARED),
    rotation_param("The way the drive shaft turns, seen from its nut. Assumed.", "counterclockwise"),
    Param("take_down_share", "Most of the torque that leaves by the second seat. Assumed.", "", 0.01, 1, 0.25,
          label="Take-down's share of the torque"),
    "Spring",
    *borrowed(
        spring.PARAMS,
        "thickness width strip_length inner_diameter outer_diameter max_outer_diameter max_width material "
        "elastic_modulus allowable_stress",
        "spring_",
    ),
    "Belt",
    Param("belt_ratio", "Motor turns for one turn of the intermediate shaft. Assumed.", "", 0.2, 20, 2.0),
    choice("belt_section", "Section of the V-belts.", grooves()),
    Param("pulley_diameter", "Datum diameter of the pulley on the intermediate shaft.", "mm", 10, 20_000),
    integer("pulley_grooves", "Number of belts.", 1, MAX_GROOVES),
    Param("max_shaft_load", "Side load that the motor's maker allows at the middle of its shaft.", "N", 1, 1e6,
          label="Limit on the motor shaft's load"),
    "Gears",
    Param("gear_ratio", "Teeth of the gear over teeth of the pinion. Assumed.", "", 1.5, 10, 3.0),
    integer("pinion_teeth", "Teeth of the pinion; enough for the gear to hold the spring if left out.", 17,
            MAX_PINION_TEETH),
    *borrowed(gear.PARAMS, "module"),
    Param("face_width", "Width of the gear's teeth; the least that bears the peak if left out.", "mm", 0.5, 400),
    Param("backlash", "Play of the pair at its nominal sizes; enough for the worst of them if left out.", "mm", 0, 3),
    *borrowed(gear.PARAMS, "load_factor allowable_bending_stress"),
    Param("allowable_contact_stress", "On the flank. Assumed, for nitrided 42CrMo4.", "MPa", 20, 3000, 1000.0),
    "Clutch",
    *borrowed(clutch.PARAMS, "race_diameter bore rollers roller_diameter roller_length wedge_angle", "clutch_"),
    "Shafts and stop",
    Param("shaft_diameter", "Diameter of the drive shaft, in the bush.", "mm", 8, 130, label="Drive shaft diameter"),
    integer("stop_screw", "Thread of the stop's screws: the standard size that is no thicker.", 4, 24,
            label="Thread of the stop's screws"),
    Param("output_pinion_diameter", "Pitch diameter of the machine's pinion on the output seat.", "mm", 5, 3000),
)  # fmt: skip


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    yield from duty_conflicts(inputs, drive, inputs["belt_ratio"] * inputs["gear_ratio"])
    yield from spring.size_conflicts(inputs, "spring_")
    if "clutch_bore" in inputs and inputs["clutch_bore"] > 130:
        yield "clutch_bore", "is the keyed intermediate shaft: give at most 130 mm"
    if inputs.has("backlash", "module") and inputs["backlash"] > 0.5 * inputs["module"]:
        yield "backlash", "is over half the module, and would leave little tooth: reduce it"
