"""The keys of a spur gear."""

from knitcad.design.params import Inputs, Param, Problems, grouped, integer
from knitcad.elements.drive import running_torque

MAX_TEETH = 400

PARAMS = grouped(
    "Teeth",
    integer("teeth", "Number of teeth.", 6, MAX_TEETH, 20),
    Param("module", "Pitch diameter over teeth.", "mm", 0.3, 25),
    Param("pressure_angle", "Angle of the rack.", "deg", 14.5, 25, 20.0),
    Param("profile_shift", "Shift in modules; the least that avoids undercut if left out.", "", -0.8, 1),
    Param("backlash", "Play of the pair; this gear's teeth give up half. Enough for oil and warmth if left out.", "mm",
          0, 3),
    integer("accuracy_grade", "Grade of the teeth by ISO 1328: hobbing gives 8, grinding 6.", 5, 11, 8),
    "Blank",
    Param("face_width", "Width of the teeth; ten modules if left out.", "mm", 0.5, 400),
    Param("bore", "Diameter of the keyed bore, from 6 mm; 0 for none.", "mm", 0, 130),
    "Load",
    Param("torque", "Greatest torque on this gear; the peak of the drive's start if left out.", "N·m", 0.001, 1e6,
          label="Greatest torque"),
    integer("mate_teeth", "Teeth of the mating gear, for the contact stress; the same number if left out.", 6, 2000,
            label="Teeth of the mating gear"),
    Param("load_factor", "Allowance for uneven and dynamic load. Assumed.", "", 1, 5, 1.3),
    "Material",
    Param("allowable_bending_stress", "At the root. Assumed, for tempered alloy steel.", "MPa", 10, 2000, 350.0),
    Param("allowable_contact_stress", "On the flank. Assumed, for tempered alloy steel.", "MPa", 20, 3000, 750.0),
)  # fmt: skip


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    if "module" not in inputs and "torque" not in inputs and running_torque(drive) is None:
        yield "module", "is missing: give it, or a torque to choose it from"
    if "bore" in inputs and 0 < inputs["bore"] < 6:
        yield "bore", "is too small for a key: give 6 to 130 mm, or 0 for no bore"
    if inputs.has("backlash", "module") and inputs["backlash"] > 0.5 * inputs["module"]:
        yield "backlash", "is over half the module, and would leave little tooth: reduce it"
