"""What is set at assembly, and must last when warm: the backlash, by the seats, and the mid-plane, by the shim."""

import math

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.machining.worms import Gearing
from knitcad.mechanics.wheel import Wheel
from knitcad.model.fits import locating, running
from knitcad.model.sizes import Limits, Size, either_way
from knitcad.parts.worm_drive.heat import ROOM_TEMPERATURE
from knitcad.parts.worm_drive.housing import BORE_LIMITS, SHIM, Housing
from knitcad.parts.worm_drive.rotor import STEEL_EXPANSION, Rotor
from knitcad.parts.worm_drive.seats import OFFSET_ERROR, SWING
from knitcad.parts.worm_drive.slewing import Slewing
from knitcad.standards.worms import WheelMaterial

WORKSHOP = 20.0  # °C, at which the drive is made and set
SETTING_ERROR = 0.03  # mm either way, of a backlash that is set with two dial gauges
LEVEL_ERROR = 0.02  # mm either way, of a mid-plane that is set with a height gauge
FRAME_SAG = 0.02  # mm by which the machine's frame may let the post sink against the wall
OIL_FILM = 0.02  # mm of backlash that must be left when warm
_IRON_EXPANSION = 10.5e-6
_RIM_MODULUS = 0.55  # of steel's: the stiffest of the rims' metals
_HOUSING_LAG = 0.6  # of the oil's rise: what the housing has reached when the wheel is already warm
_FLANKS_OVER_OIL = 10.0  # K
_LEAST_RIM_RISE = 40.0  # K of the oil, for the rim's grip, since the losses are only estimated
_SEAT_PLAY = 0.05  # mm either way: an eccentric in its bore, and the bearings in the eccentric


def _faster(metal: WheelMaterial) -> float:
    """By how much the rim would expand more than its steel centre, per K."""
    return max(metal.expansion - STEEL_EXPANSION, 0)


def rim_loosening(bore: float, metal: WheelMaterial, rise: float) -> float:
    """The interference that is lost from the workshop to the warm drive."""
    return _faster(metal) * (ROOM_TEMPERATURE - WORKSHOP + max(rise, _LEAST_RIM_RISE) + _FLANKS_OVER_OIL) * bore


def _per_centre_distance(wheel: Wheel) -> float:
    return 2 * math.tan(wheel.thread.axial_angle)


def _rim_share(wheel: Wheel, rotor: Rotor) -> float:
    """Of the stiffness of the rim and its centre together, as hoops. The centre's neck is not counted."""
    rim = rotor.rim
    of_rim = _RIM_MODULUS * rim.width * math.log(2 * wheel.pitch_radius / rim.bore.nominal)
    of_centre = sum(
        max(min(ring.top, rim.flange_top) - ring.bottom, 0) * math.log(ring.outer / ring.inner)
        for ring in rotor.centre.rings
    )
    return of_rim / (of_rim + of_centre)


def warm_closing(wheel: Wheel, rotor: Rotor, metal: WheelMaterial, rise: float) -> float:
    """The backlash that is lost. The rim stays stretched on its centre, so its bore grows less than it would alone."""
    bore_radius, in_room = rotor.rim.bore.nominal / 2, ROOM_TEMPERATURE - WORKSHOP
    as_rim = wheel.pitch_radius - (1 - _rim_share(wheel, rotor)) * bore_radius
    per_kelvin = wheel.centre_distance * STEEL_EXPANSION + as_rim * _faster(metal)
    of_housing = wheel.centre_distance * _IRON_EXPANSION * (in_room + _HOUSING_LAG * rise)
    return _per_centre_distance(wheel) * (per_kelvin * (in_room + rise + _FLANKS_OVER_OIL) - of_housing)


def outer_play(slewing: Slewing) -> Limits:
    return slewing.bore - Size(slewing.bearing.outer, (-slewing.bearing.outer_tolerance, 0), listed=True)


def inner_play(slewing: Slewing) -> Limits:
    return Size(slewing.bearing.bore, (-slewing.bearing.bore_tolerance, 0), listed=True) - slewing.spigot


def _orbit(wheel: Wheel, slewing: Slewing) -> float:
    """By how much the true centre distance varies as the wheel and the worm turn."""
    gearing = Gearing(wheel)
    return gearing.wheel_runout + gearing.worm_runout + slewing.bearing.runout + outer_play(slewing).greatest


def _travel(wheel: Wheel, slewing: Slewing) -> float:
    """The furthest that a worm may have to be moved, to give the backlash at the tightest tooth."""
    gearing = Gearing(wheel)
    inwards = (gearing.wheel_thinning + gearing.worm_thinning) / _per_centre_distance(wheel)
    misplaced = BORE_LIMITS[1] + inner_play(slewing).greatest / 2 + _SEAT_PLAY
    return misplaced + max(inwards, _orbit(wheel, slewing) / 2)


def eccentricity(wheel: Wheel, slewing: Slewing) -> float:
    return float(round_up(_travel(wheel, slewing) / math.sin(math.radians(SWING)) + OFFSET_ERROR, 0.1))


def _allowed_offset(wheel: Wheel) -> float:
    """Of the worm from the wheel's mid-plane. Assumed: it moves the contact by about a tenth of a narrow face."""
    return 0.1 + 0.015 * wheel.thread.module + wheel.centre_distance / 5000


def fit_mesh(sheet: Worksheet, wheel: Wheel, rotor: Rotor, housing: Housing, closing: float) -> None:
    slewing, offset, swing = rotor.slewing, housing.flange.eccentric.offset, math.radians(SWING)
    spare = offset * math.sin(swing) - Limits(0, _travel(wheel, slewing))
    sheet.fit("seats' travel to spare", ("thrust_seat", "housing"), spare, locating(0))
    cold = either_way(SETTING_ERROR) + wheel.backlash + Limits(0, _orbit(wheel, slewing) * _per_centre_distance(wheel))
    sheet.computed("warm_backlash", cold.least - closing, "mm", "at the tightest tooth, set as tight as it may be")
    gap = cold - Limits(0, closing)
    sheet.fit("backlash, cold to warm", ("worm", "wheel"), gap, running(OIL_FILM), "Raise `backlash`, or leave it out.")

    centre, half = rotor.centre, wheel.width / 2
    post = housing.post.between(housing.bottom, housing.shoulder)
    bearing_to_flange = slewing.width - slewing.seat_length + centre.between(centre.bottom, half)
    shim = housing.bores.height + offset + Gearing(wheel).mid_plane - post - bearing_to_flange
    made = housing.shim.between(0, SHIM)
    sheet.fit("shim's stock to grind", ("shim", "housing"), made - shim, locating(0, SHIM / 2))
    under_clamp = shim + slewing.width - housing.post.between(housing.shoulder, housing.post.top)
    sheet.fit("inner clamp over the post", ("inner_clamp", "housing"), under_clamp, locating(0.02, 2))

    wobble = slewing.bearing.runout / 2 * wheel.pitch_radius / (slewing.bearing.mean_diameter / 2)
    between_bores = (housing.worms - 1) * BORE_LIMITS[1]
    swung = offset.nominal * (1 - math.cos(swing)) / 2
    error = either_way(LEVEL_ERROR + wobble + between_bores + swung + OFFSET_ERROR) - Limits(0, FRAME_SAG)
    allowed = _allowed_offset(wheel)
    advice = "The wheel wobbles on so small a bearing: enlarge `wheel_bore`."
    sheet.fit("worm off the mid-plane", ("worm", "wheel"), error, locating(-allowed, allowed), advice)
