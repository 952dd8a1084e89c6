"""The keys of a torsion spring."""

from knitcad.design.params import Inputs, Param, Problems, choice, flag, grouped
from knitcad.elements.springs.keys import DUTY_PARAMS, duty_conflicts
from knitcad.standards import table

MAX_COILS = 200
TIGHTEST_INDEX = 2.5  # no wire can be coiled more tightly
# What each of a coil's diameters lacks of the mean one, in wire diameters.
DIAMETERS = {"mean_diameter": 0, "outer_diameter": -1, "inner_diameter": 1}
_AGREEMENT = 0.005  # sizes that say the same thing twice may differ by a catalogue's rounding
_GRADE_NAMES = {name: grade for grade, data in table("wire.wire").items() for name in (data["name"], *data["aliases"])}

PARAMS = grouped(
    *DUTY_PARAMS,
    "Load and start",
    Param("angle", "Least wind-up that the running torque gives; 60° if nothing else sets the coils.", "deg", 1, 7200,
          label="Least wind-up when running"),
    Param("speed", "Speed at which the coil turns; the motor's over ratio if left out. 0 if it stands.", "rpm", 0, 1e5),
    "Material",
    choice(
        "material",
        "Grade of the wire, or its name: music wire, stainless steel, chrome silicon. SH, or else A228, if left out.",
        table("wire.wire"),
        aliases=_GRADE_NAMES,
    ),
    flag("friction", "Rate the spring 6 % softer than the ideal formula, as catalogues do.",
         label="Catalogue rating, with friction"),
    "Coil",
    Param("wire_diameter", "Diameter of the wire.", "mm", 0.1, 40),
    Param("mean_diameter", "Mean diameter of the free coil.", "mm", 0.5, 600),
    Param("outer_diameter", "Outer diameter of the free coil, in place of the mean.", "mm", 0.5, 640),
    Param("inner_diameter", "Inner diameter of the free coil, in place of the mean.", "mm", 0.3, 600),
    Param("index", "Mean diameter over wire diameter: chosen from 4 to 12, and accepted up to 16.", "", 2.5, 30,
          label="Coil index"),
    Param("coils", "Coils of the body, whole or fractional.", "", 1, MAX_COILS),
    Param("pitch", "Axial distance from one coil to the next; the wire's diameter if close-wound.", "mm", 0.1, 200),
    choice("hand", "Hand of the helix. The load must wind it closed.", ("right", "left"), "right"),
    choice("ends", "Direction of the legs.", ("tangent", "radial", "axial", "plain"), "tangent"),
    Param("leg_length", "Straight length of each leg, up to its load. If left out, legs do not flex.", "mm", 0.5, 1000),
    "Room",
    Param("hub_diameter", "Diameter of the hub or mandrel inside the coil.", "mm", 0.1, 600),
    Param("max_outer_diameter", "Most that the coil's outer diameter may be.", "mm", 1, 700,
          label="Outer diameter limit"),
    Param("max_body_length", "Most that the coil's length may be.", "mm", 1, 5000, label="Body length limit"),
)  # fmt: skip


def implied_wire(inputs: Inputs, prefix: str = "") -> float | None:
    """The wire's diameter, where it is given or follows from two other sizes."""
    if wire := inputs[prefix + "wire_diameter"]:
        return float(wire)
    given = [(inputs[prefix + key], lack) for key, lack in DIAMETERS.items() if prefix + key in inputs]
    if len(given) > 1:
        (first, first_lack), (second, second_lack) = given[:2]
        return float(round((first - second) / (second_lack - first_lack), 9))
    if given and (index := inputs[prefix + "index"]):
        [(size, lack)] = given
        return float(round(size / (index - lack), 9))
    return None


def size_conflicts(inputs: Inputs, prefix: str = "") -> Problems:
    wire = implied_wire(inputs, prefix)
    given = [key for key in DIAMETERS if prefix + key in inputs]
    if wire is None:
        return
    if wire <= 0:
        yield prefix + given[1], f"leaves no room for wire beside {prefix}{given[0]}: correct one of them"
        return
    if (pitch := inputs[prefix + "pitch"]) and pitch < (1 - _AGREEMENT) * wire:
        yield prefix + "pitch", "is less than wire_diameter, so the coils would overlap: enlarge it"
    if not given:
        return
    first, *others = given
    mean = inputs[prefix + first] + DIAMETERS[first] * wire
    for key in others:
        if abs(inputs[prefix + key] - (expected := mean - DIAMETERS[key] * wire)) > _AGREEMENT * mean:
            yield prefix + key, f"contradicts {first} and the wire, which make it {expected:.4g} mm: remove one of them"
    if (index := inputs[prefix + "index"]) and abs(mean / wire - index) > _AGREEMENT * index:
        yield (
            prefix + "index",
            f"contradicts mean_diameter / wire_diameter = {mean / wire:.4g}: remove one of the three",
        )
    if mean < TIGHTEST_INDEX * wire * (1 - 1e-6):
        least = (TIGHTEST_INDEX - DIAMETERS[first]) * wire
        yield prefix + first, f"is too tight to coil from this wire: give at least {least:g} mm"


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    yield from duty_conflicts(inputs, drive)
    yield from size_conflicts(inputs)
    if "leg_length" in inputs and inputs["ends"] == "plain":
        yield "leg_length", 'contradicts ends = "plain", which has no legs: remove one of them'
