"""The keys of a spiral spring."""

from knitcad.design.params import Inputs, Param, Problems, choice, grouped
from knitcad.elements.springs.keys import DUTY_PARAMS, duty_conflicts
from knitcad.standards import table

MAX_COILS = 100
MAX_LENGTH = 100_000
_FULL_NAMES = {grade["name"]: key for key, grade in table("strip.strip").items()}  # as the results print them

PARAMS = grouped(
    *DUTY_PARAMS,
    "Load and start",
    Param("turns", "Wind-up at the running torque.", "turns", 0.01, 60, label="Wind-up when running"),
    "Material",
    choice("material", "If left out, C75S up to 3 mm thick and 52CrMoV4 above.",
           table("strip.strip"), aliases=_FULL_NAMES),
    "Sizes",
    Param("inner_diameter", "Diameter of the arbor.", "mm", 2, 1000, label="Arbor diameter"),
    Param("outer_diameter", "Of the free spring without its hook: the bore of its drum.", "mm", 5, 3000),
    Param("thickness", "Thickness of the strip.", "mm", 0.1, 20, label="Strip thickness"),
    Param("width", "Width of the strip.", "mm", 1, 400, label="Strip width"),
    Param("strip_length", "Length without hooks; the article's where that gives the turns within 2 %.",
          "mm", 20, MAX_LENGTH),
    choice("ends", "Hooks held in slots, or plain ends for clamps of your own.", ("hooks", "plain"), "hooks"),
    "Room",
    Param("max_outer_diameter", "Most that a chosen outer_diameter may be.", "mm", 5, 3000,
          label="Outer diameter limit"),
    Param("max_width", "Most that a chosen width may be.", "mm", 1, 400, label="Width limit"),
)  # fmt: skip


def size_conflicts(inputs: Inputs, prefix: str = "") -> Problems:
    inner, outer = inputs.given.get(prefix + "inner_diameter"), inputs.given.get(prefix + "outer_diameter")
    if inner and outer and outer <= inner + 2 * inputs.given.get(prefix + "thickness", 0):
        yield prefix + "outer_diameter", "leaves no room for the strip round inner_diameter: enlarge it"
    for key in ("outer_diameter", "width"):
        if inputs.has(prefix + key, f"{prefix}max_{key}") and inputs[prefix + key] > inputs[f"{prefix}max_{key}"]:
            yield prefix + key, f"is larger than {prefix}max_{key}: remove one of them"


def conflicts(inputs: Inputs, drive: Inputs) -> Problems:
    yield from duty_conflicts(inputs, drive)
    yield from size_conflicts(inputs)
