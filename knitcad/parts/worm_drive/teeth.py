"""The thread and the teeth: their sizes, and the checks of their geometry."""

import math
from dataclasses import replace

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.fittings import rotation
from knitcad.mechanics.wheel import Wheel
from knitcad.mechanics.worm import CLEARANCE, Thread
from knitcad.parts.worm_drive.choice import SPEED_ERROR, Sizes, wanted_speed
from knitcad.parts.worm_drive.keys import GREATEST_SHIFT

TOO_NARROW = "The take-down would not pass: enlarge `module` or `teeth`."
# In modules:
_LEAST_TIP = 0.2
_SLENDEREST_WORM = 6
_OVER_THROAT = {1: 1.0, 2: 0.75, 3: 0.75, 4: 0.5}  # the usual outer radius, by the number of starts
_EDGE_TOOTH, _LEAST_EDGE_TOOTH = 0.4, 0.3  # the height that a tooth keeps at the wheel's sides
_TURNED_OFF = 0.1  # at a time, until the tips are thick enough
_UNCUTTABLE_TIP = 0.03
_DEEPEST_WRAP = 4  # by which the root may rise from the middle of the face to its edge
_USUAL_BACKLASH, _LEAST_BACKLASH = 0.02, 0.05  # the second is in mm
_THREAD_LENGTH = 2.5  # times √(z₂ + 1), which covers the path of contact
_WIDEST_WRAP = 0.82  # the sine of 55°: a wheel embraces at most 110° of the hob
_STEEP_LEAD = math.radians(15)  # beyond which a straight-sided grinding wheel no longer gives a ZA flank
_CENTRE_ERROR = 0.005  # mm


def settle_hand(sheet: Worksheet) -> tuple[int, bool]:
    """The hand, and whether the wheel turns clockwise seen from above, which a right-hand worm lifts."""
    given = sheet.inputs["rotation"]
    why = "so that the lift points up"
    hand = sheet.settle("hand", "left" if given == "counterclockwise" else "right", formula=why)
    lifting = rotation(hand == "right")
    turning = sheet.settle("rotation", lifting, "assumed", why)
    advice = "These worms would press the wheel down: change `hand`, or leave it out."
    sheet.require("lift_direction", turning == lifting, advice)
    if not given:
        sheet.note(f"The worms lift only if the wheel turns {lifting}, seen from above. Give rotation to be sure.")
    return 1 if hand == "right" else -1, turning == "clockwise"


def settle_thread(sheet: Worksheet, sizes: Sizes, hand: int) -> Thread:
    m, starts = sheet.settle("module", sizes.module), sheet.settle("starts", sizes.starts)
    sheet.settle("teeth", sizes.teeth)
    diameter, form = sheet.settle("worm_diameter", sizes.worm_diameter), sheet.settle("form")
    thread = Thread(m, starts, diameter, form, hand, math.radians(sheet.settle("pressure_angle")))
    sheet.computed("lead_angle", math.degrees(thread.lead_angle), "deg", "γ = atan(m·z₁/d₁)")
    sheet.computed("worm_tip_diameter", 2 * thread.tip_radius, "mm", "d₁ + 2m")
    advice = "The worm is too slender: enlarge `worm_diameter`."
    sheet.at_least("worm_core", diameter / m, _SLENDEREST_WORM, "modules", advice)
    tip = 2 * float(thread.half_width(thread.tip_radius))
    sheet.at_least("worm_tip", tip, _LEAST_TIP * m, "mm", "The thread is too pointed: lower `pressure_angle`.")
    if form == "ZA" and thread.lead_angle > _STEEP_LEAD:
        sheet.note('A ZA worm of so steep a lead needs a specially dressed grinding wheel. form = "ZI" does not.')
    return thread


def settle_shift(sheet: Worksheet, sizes: Sizes) -> float:
    """Sizes that are all given are not shifted unless that is asked for."""
    inputs, unshifted = sheet.inputs, (sizes.wheel_diameter + sizes.worm_diameter) / 2
    if "centre_distance" in inputs:
        wanted, source = inputs["centre_distance"], "computed"
    elif inputs.has("module", "teeth", "worm_diameter"):
        wanted, source = unshifted, "default"
    else:
        wanted, source = math.ceil(unshifted - 1e-9), "chosen"
    reaching = min(max((wanted - unshifted) / sizes.module, -GREATEST_SHIFT), GREATEST_SHIFT)
    shift = sheet.settle("profile_shift", round(reaching, 12) + 0.0, source, "x = (a − (d₁ + d₂)/2)/m")
    distance = round(unshifted + shift * sizes.module, 9)
    sheet.settle("centre_distance", distance, "computed", "a = (d₁ + d₂)/2 + x·m")
    if "centre_distance" in inputs:
        advice = "These sizes miss `centre_distance`: change `teeth` or `worm_diameter`, or leave out `profile_shift`."
        sheet.at_most("centre_distance", abs(distance - wanted), _CENTRE_ERROR, "mm", advice)
    return shift


def check_speed(sheet: Worksheet, speed: float, ratio: float) -> None:
    if wanted := wanted_speed(sheet):
        sheet.settle("wheel_speed", wanted, "drive")
        advice = "The ratio misses `wheel_speed`: change `teeth` or `starts`."
        sheet.at_most("wheel_speed", 100 * abs(speed / ratio / wanted - 1), 100 * SPEED_ERROR, "%", advice)
    else:
        sheet.settle("wheel_speed", speed / ratio, "computed", "n₁/u")
    sheet.computed("actual_wheel_speed", speed / ratio, "rpm", "n₁/u")


def settle_blank(sheet: Worksheet, thread: Thread, teeth: int, shift: float, width: float) -> Wheel:
    """With no backlash yet. Its usual outside is made larger where a wide face would leave no tooth at its edges."""
    m, width = thread.module, sheet.settle("face_width", width)
    wheel = Wheel(thread, teeth, width, m * (teeth / 2 + shift + 1 + _OVER_THROAT[thread.starts]), 0.0, shift)
    for_edges = float(round_up(wheel.root(width / 2) + _EDGE_TOOTH * m, 0.25))
    d2 = sheet.computed("wheel_diameter", m * teeth, "mm", "d₂ = m·z₂")
    sheet.computed("wheel_throat_diameter", d2 + 2 * m * (1 + shift), "mm", "d₂ + 2m·(1 + x)")
    if least := sheet.settle("min_wheel_diameter"):
        sheet.at_least("wheel_diameter", d2, least, "mm", "The wheel is too small: enlarge `module` or `teeth`.")
    if least := sheet.settle("min_bore"):
        sheet.at_least("root_diameter", 2 * float(wheel.root(0.0)), least + 6 * m, "mm", TOO_NARROW)
    fewest = 2 * (1 + CLEARANCE - shift) / math.sin(thread.axial_angle) ** 2
    advice = "The hob undercuts the wheel: add `teeth`, or raise `pressure_angle` or `profile_shift`."
    sheet.at_least("undercut", teeth, fewest, "teeth", advice)
    advice = "The wheel would wrap too far round the worm: reduce `face_width`."
    sheet.at_most("face_width", width, widest_face(wheel), "mm", advice)
    return replace(wheel, outer_radius=max(wheel.outer_radius, for_edges))


def widest_face(wheel: Wheel) -> float:
    hob = wheel.hob_radius
    shallowest = max(hob - _DEEPEST_WRAP * wheel.thread.module, 0)
    return float(math.floor(2 * min(_WIDEST_WRAP * hob, math.sqrt(hob**2 - shallowest**2))))


def thread_length(wheel: Wheel) -> float:
    return float(round_up(_THREAD_LENGTH * wheel.thread.module * math.sqrt(wheel.teeth + 1), 2.0))


def settle_backlash(sheet: Worksheet, wheel: Wheel, needed: float = 0.0) -> Wheel:
    usual = round(max(_USUAL_BACKLASH * wheel.thread.module, _LEAST_BACKLASH), 2)
    return replace(wheel, backlash=sheet.settle("backlash", max(usual, float(round_up(needed, 0.01)))))


def cut_teeth(sheet: Worksheet, wheel: Wheel) -> Wheel | None:
    """The blank, turned down where its teeth would come to a point. None if they cannot be cut."""
    m = wheel.thread.module
    over_throat = float(wheel.tip(0.0)) + _TURNED_OFF * m
    lowest = max(over_throat, float(wheel.root(wheel.width / 2)) + _LEAST_EDGE_TOOTH * m)
    while wheel.tip_thickness < _LEAST_TIP * m and wheel.outer_radius - _TURNED_OFF * m >= lowest - 1e-9:
        wheel = replace(wheel, outer_radius=round(wheel.outer_radius - _TURNED_OFF * m, 6))
    how = "at the sides; less than usual if the tips would be pointed"
    sheet.computed("wheel_outer_diameter", 2 * float(wheel.tip(wheel.width / 2)), "mm", how, "chosen")
    advice = "The wheel's teeth come to a point: reduce `face_width`, `backlash` or `profile_shift`, or add `teeth`."
    sheet.at_least("pointed_teeth", wheel.tip_thickness, _LEAST_TIP * m, "mm", advice)
    return wheel if wheel.tip_thickness > _UNCUTTABLE_TIP * m else None
