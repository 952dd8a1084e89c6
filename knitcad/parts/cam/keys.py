"""The keys of a cam."""

from knitcad.design.params import Inputs, Param, Problems, choice, flag, integer
from knitcad.mechanics.cam_laws import GREATEST_STEEPNESS, LEAST_STEEPNESS, STANDARD_LAWS

PARAMS = (
    Param("stroke", "Travel of the needle.", "mm", 0.5, 200),
    Param("length", "Length of the flank; the shortest that passes if left out.", "mm", 1, 1000),
    choice("law", "Law of motion.", ("shockless", *STANDARD_LAWS), "shockless"),
    Param("steepness", "Mid slope of the shockless law; the largest that passes if left out.", "",
          LEAST_STEEPNESS, GREATEST_STEEPNESS),
    Param("max_angle", "Steepest slope allowed.", "deg", 5, 85, 56.0),
    choice("direction", "A stitch cam lowers the needle, and a raising cam lifts it.", ("stitch", "raising"), "stitch"),
    Param("thickness", "Thickness of the plate.", "mm", 0.3, 100, 4.0),
    Param("butt_radius", "Radius of the needle's butt, by which the metal stands off its path.", "mm", 0, 50, 0.0),
    Param("back", "Metal between the flank and the back edge, at its narrowest.", "mm", 0.5, 300),
    integer("holes", "Mounting holes; none unless this or hole_diameter is given.", 0, 12),
    Param("hole_diameter", "Diameter of the mounting holes.", "mm", 1, 30),
    Param("hole_spacing", "Distance from one hole to the next.", "mm", 1, 1000),
    flag("wrap", "Curve the solid to the cylinder. The DXF stays flat."),
    Param("cylinder_diameter", "Diameter of the needle cylinder; the drive's if left out.", "mm", 20, 3000),
    Param("cylinder_speed", "Surface speed of the cylinder; the drive's if left out.", "m/s", 0.001, 20),
    Param("cylinder_gap", "Running gap between the cylinder and a curved cam. Assumed.", "mm", 0, 20, 0.2),
)  # fmt: skip


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    if "stroke" not in inputs:
        yield "stroke", "is missing: give the needle's travel in mm"
    if "steepness" in inputs and inputs["law"] in STANDARD_LAWS:
        yield "steepness", f"belongs to the shockless law, and {inputs['law']} has its own: remove one of the two keys"
    if inputs["wrap"] is True and "cylinder_diameter" not in inputs and "cylinder_diameter" not in drive:
        yield "cylinder_diameter", "is missing: wrap needs it, here or in [drive]"
    for key in ("hole_diameter", "hole_spacing"):
        if key in inputs and inputs["holes"] == 0:
            yield key, "contradicts holes = 0: remove one of them"
