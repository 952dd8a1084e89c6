"""The keys of a cam."""

from knitcad.design.params import Inputs, Param, Problems, choice, flag, grouped, integer
from knitcad.elements.cams.keys import (
    BUTT_PARAMS,
    CYLINDER_PARAMS,
    FLANK_PARAMS,
    LAW_ALIASES,
    LAWS,
    MOTION_PARAMS,
    butt_conflicts,
    flank_conflicts,
)
from knitcad.elements.fittings import rotation_param

REPLACEMENT = "shockless"
PIECES = (REPLACEMENT,)
MOST_HOLES = 12
THREADS = ("M2", "M2.5", "M3", "M4", "M5", "M6", "M8", "M10")
_DESIGNED_ONLY = ("stroke", "length", "dwell", *(param.key for param in FLANK_PARAMS))

PARAMS = grouped(
    "Flank",
    Param("stroke", "Travel of the needle.", "mm", 0.5, 200),
    Param("length", "Length of the flank; the shortest that passes if left out.", "mm", 1, 1000, label="Flank length"),
    choice("law", "Law of motion.", LAWS, "shockless", LAW_ALIASES, label="Law of motion"),
    *FLANK_PARAMS,
    choice("direction", "A stitch cam lowers the needle, and a raising cam lifts it.", ("stitch", "raising"), "stitch",
           label="Stitch or raising cam"),
    Param("profile_tolerance", "Width of the band that holds the flank.", "mm", 0.005, 1, 0.05),
    "Copy of a worn cam",
    Param("points", "The measured flank of a cam to copy, in place of stroke and length.", form="points",
          label="Measured points"),
    Param("max_fit_error", "Furthest that a measured point may lie from the copy.", "mm", 0.001, 5, 0.25,
          label="Limit on the copy's error"),
    Param("nose_allowance", "Depth to add to a copy, for what its nose has lost to wear.", "mm", 0, 5, 0.0),
    "Cylinder",
    *CYLINDER_PARAMS,
    flag("wrap", "Curve the solid to the cylinder. The DXF stays flat.", label="Curved to the cylinder"),
    rotation_param("The way the cylinder turns, seen from above; the way that suits the plain hand if left out."),
    "Butt",
    Param("butt_radius", "Radius of a round butt, by which the metal stands off its path.", "mm", 0, 50, 0.0),
    *BUTT_PARAMS,
    Param("needle_play", "How far off its path a butt may arrive. Assumed.", "mm", 0, 20, 0.2),
    "Plate",
    Param("thickness", "Thickness of the plate.", "mm", 0.3, 100, 4.0, label="Plate thickness"),
    Param("back", "Metal between the working flank and the back edge, at its narrowest.", "mm", 0.5, 300,
          label="Metal behind the flank"),
    Param("lead_in", "Length of the ramp before a flank with screws, or at each end of a copy's replacement.",
          "mm", 0, 500, label="Lead-in length"),
    Param("dwell", "Length of the level edge after the flank; chosen unless holes are absent or plain.", "mm", 0, 500,
          label="Dwell length"),
    "Mounting holes",
    integer("holes", "Mounting holes; none unless this or another key of theirs is given.", 0, MOST_HOLES,
            label="Number of holes"),
    choice("screw", "Thread of tapped mounting holes.", THREADS, label="Thread of the holes"),
    Param("hole_diameter", "Diameter of plain mounting holes, in place of tapped ones.", "mm", 1, 30),
    Param("hole_spacing", "Distance from one hole to the next.", "mm", 1, 1000),
    Param("hole_x", "Where each hole is, as measured on an old cam; evenly spaced if left out.", "mm", -1e5, 1e5,
          form="numbers", label="Hole positions along the cam"),
    Param("hole_y", "Height of the holes, or of each; half way across the back if left out.", "mm", -1e5, 1e5,
          form="numbers", label="Hole heights"),
    *MOTION_PARAMS,
)  # fmt: skip


def _copy_conflicts(inputs: Inputs) -> Problems:
    for key in _DESIGNED_ONLY:
        if key in inputs and inputs[key] != 0:
            yield key, "contradicts points, which give the whole flank: remove one of them"
    if inputs["law"] in LAWS and inputs["law"] != "shockless":
        yield "law", "contradicts points: a copy keeps its own flank, and its replacement is shockless. Remove it"


def _hole_conflicts(inputs: Inputs) -> Problems:
    for key in ("screw", "hole_diameter", "hole_spacing", "hole_y"):
        if key in inputs and inputs["holes"] == 0:
            yield key, "contradicts holes = 0: remove one of them"
    if inputs.has("screw", "hole_diameter"):
        yield "screw", "asks for tapped holes, and hole_diameter for plain ones: keep one"
    if inputs.has("hole_x", "hole_spacing"):
        yield "hole_spacing", "contradicts hole_x, which places every hole: keep one"
    listed = len(inputs["hole_x"] or ())
    if listed > MOST_HOLES:
        yield "hole_x", f"lists {listed} holes: give at most {MOST_HOLES}"
    if listed and inputs["holes"] in set(range(MOST_HOLES + 1)) - {listed}:
        yield "holes", f"contradicts hole_x, which lists {listed}: remove it"
    if len(inputs["hole_y"] or (0,)) not in (1, listed):
        yield "hole_y", "must give one height for all the holes, or one for each in hole_x"


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    if "points" in inputs:
        yield from _copy_conflicts(inputs)
    else:
        if "stroke" not in inputs:
            yield "stroke", "is missing: give the needle's travel in mm, or the points of a cam to copy"
        if inputs["nose_allowance"]:
            yield "nose_allowance", "belongs to a copy from points: remove it, and add it to stroke"
        yield from flank_conflicts(inputs)
    yield from butt_conflicts(inputs)
    if inputs["wrap"] is True and "cylinder_diameter" not in inputs and "cylinder_diameter" not in drive:
        yield "cylinder_diameter", "is missing: wrap needs it, here or in [drive]"
    yield from _hole_conflicts(inputs)
    for key in ("lead_in", "dwell"):
        if 0 < (inputs[key] or 0) < 0.1:
            yield key, "is too short to cut: give 0, or at least 0.1 mm"
