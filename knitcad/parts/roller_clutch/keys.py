"""The keys of a roller clutch."""

from knitcad.design.params import Inputs, Param, Problems, grouped, integer
from knitcad.elements.drive import needs_torque
from knitcad.elements.fittings import rotation_param

MAX_ROLLERS = 120
PIECES = ("star", "ring", "roller", "spring", "cover")

PARAMS = grouped(
    "Load",
    Param("torque", "Greatest torque to carry; the peak of the drive's start if left out.", "N·m", 0.001, 1e6,
          label="Greatest torque"),
    Param("speed", "Speed of the star, for the springs' push; the motor's, unless torque is given.", "rpm", 0, 30000),
    rotation_param("The way the ring drives the star, seen from +Z.", "clockwise"),
    "Ring and star",
    Param("race_diameter", "Bore of the ring, on which the rollers run.", "mm", 16, 3000),
    Param("outer_diameter", "Outer diameter of the ring.", "mm", 20, 3300),
    Param("bore", "Bore of the star: keyed up to 130 mm, with a bolt circle above that.", "mm", 6, 2900),
    "Rollers",
    integer("rollers", "Number of rollers.", 3, MAX_ROLLERS),
    Param("roller_diameter", "Diameter of a roller.", "mm", 2, 80),
    Param("roller_length", "Length of a roller.", "mm", 2, 240),
    Param("wedge_angle", "Angle between the flat and the race at a roller.", "deg", 2, 20, 7.0),
    "Material",
    Param("friction", "Least friction of oiled hard steel. Assumed.", "", 0.02, 0.3, 0.08),
    Param("elastic_modulus", "Young's modulus of rollers and races.", "MPa", 50_000, 700_000, 210_000.0,
          label="Young's modulus"),
    Param("allowable_pressure", "Hertz pressure on the flat. Assumed, for bearing steel.", "MPa", 100, 6000, 1500.0),
)  # fmt: skip


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    yield from needs_torque(inputs, drive)
    race = inputs["race_diameter"]
    if race and "bore" in inputs and inputs["bore"] >= race:
        yield "bore", "must be smaller than race_diameter, since the star lies inside the ring"
    if race and "outer_diameter" in inputs and inputs["outer_diameter"] <= race:
        yield "outer_diameter", "must be larger than race_diameter, which is the ring's bore"
    if race and "roller_diameter" in inputs and inputs["roller_diameter"] >= race / 2:
        yield "roller_diameter", "leaves no room for the star: give about an eighth of race_diameter"
