"""The keys that describe a flank, a butt and its needle."""

from knitcad.design.params import Inputs, Param, Problems, grouped
from knitcad.mechanics.cam_flanks import Straight
from knitcad.mechanics.cam_laws import GREATEST_STEEPNESS, LEAST_STEEPNESS, STANDARD_LAWS

LAWS = ("shockless", *STANDARD_LAWS, "straight")
LAW_ALIASES = {"linear": "straight"}
STRAIGHT_KEYS = ("flank_angle", "start_radius", "end_radius")

CYLINDER_PARAMS = (
    Param("cylinder_diameter", "Diameter of the needle cylinder; the drive's if left out.", "mm", 20, 3000),
    Param("cylinder_speed", 'Surface speed, or as "36 rpm"; the drive\'s if left out.', "m/s", 0.001, 20),
    Param("cylinder_gap", "Running gap between the cylinder and a curved cam. Assumed.", "mm", 0, 20, 0.2,
          label="Gap to the cylinder"),
)  # fmt: skip

FLANK_PARAMS = (
    Param("steepness", "Mid slope of the shockless law; the largest that passes if left out.", "",
          LEAST_STEEPNESS, GREATEST_STEEPNESS),
    Param("flank_angle", "Slope of a straight flank, from the direction of travel.", "deg", 1, 85),
    Param("start_radius", "Radius of the butt's path where a straight flank begins.", "mm", 0.05, 1000,
          label="Radius at the flank's start"),
    Param("end_radius", "Radius of the butt's path where a straight flank ends.", "mm", 0.05, 1000,
          label="Radius at the flank's end"),
)  # fmt: skip

BUTT_PARAMS = (
    Param("butt_height", "Size of a flat butt along the needle.", "mm", 0.4, 100),
    Param("butt_thickness", "Size of a flat butt along the travel; a sixth of its height if left out.", "mm", 0.05, 40),
    Param("butt_corner_radius", "Radius of a flat butt's corners; 0.1 if left out.", "mm", 0, 20),
)

MOTION_PARAMS = grouped(
    "Friction and impact",
    Param("friction", "Of the butt on the cam. Assumed.", "", 0.01, 0.6, 0.15, label="Friction on the cam"),
    Param("trick_friction", "Of the needle in its trick; the same as friction if left out.", "", 0, 0.6,
          label="Friction in the trick"),
    Param("butt_overhang", "From the trick's mouth to where the cam pushes the butt. Assumed.", "mm", 0, 50, 1.5),
    Param("trick_depth", "Depth of the needle's shank in its trick. Assumed.", "mm", 0.2, 100, 4.0),
    Param("needle_mass", "Mass of one needle. Assumed.", "kg", 1e-5, 1, 0.0007),
    Param("needle_drag", "Force that slides a needle along its trick, with its loop. Assumed.", "N", 0.01, 500, 1.0),
    Param("contact_stiffness", "Of the butt against a cam, along the needle. Assumed.", "N/mm", 0.1, 1e6, 50.0),
    "Limits",
    Param("max_angle", "Steepest slope allowed.", "deg", 5, 85, 56.0, label="Slope limit"),
    Param("max_acceleration", "Most that a needle may be accelerated. Assumed; a straight flank has no limit unless "
          "this is given.", "m/s²", 1, 1e6, 1000.0, label="Acceleration limit"),
    Param("max_butt_force", "Most that a cam may press on a butt; what tires its steel if left out.", "N", 0.1, 1e6,
          label="Butt force limit"),
)  # fmt: skip


def is_straight(flank: Inputs) -> bool:
    if "law" in flank:
        return flank["law"] in ("straight", *LAW_ALIASES)
    return any(key in flank for key in STRAIGHT_KEYS)


def straight_given(flank: Inputs, length: float | None) -> Straight:
    return Straight(length, flank["flank_angle"], flank["start_radius"], flank["end_radius"])


def flank_conflicts(flank: Inputs) -> Problems:
    law = "straight" if is_straight(flank) else flank["law"] or "shockless"
    if law not in LAWS:
        return
    if "steepness" in flank and law != "shockless":
        yield "steepness", f"belongs to the shockless law, and {law} has its own: remove one of the two keys"
    for key in STRAIGHT_KEYS:
        if key in flank and law != "straight":
            yield key, f'belongs to a straight flank: remove it, or give law = "straight" in place of {law}'


def butt_conflicts(inputs: Inputs) -> Problems:
    height = inputs["butt_height"] or 2 * inputs["butt_radius"]
    if inputs.has("butt_height", "butt_radius") and abs(height - 2 * inputs["butt_radius"]) > 1e-3:
        yield "butt_radius", "is half of butt_height, and contradicts it: keep one"
    for key in ("butt_thickness", "butt_corner_radius"):
        if key in inputs and height == 0:
            yield "butt_height", f"is missing: {key} needs the butt's size along the needle"
    sizes = [size for size in (height, inputs["butt_thickness"]) if size]
    if sizes and 2 * (inputs["butt_corner_radius"] or 0) > min(sizes):
        yield "butt_corner_radius", f"does not fit on the butt: give at most {min(sizes) / 2:g} mm"
