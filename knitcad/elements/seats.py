"""The seat, groove or hole that each bought part needs, its own limits, and its worst-case fit there."""

from knitcad.calculation.worksheet import Worksheet
from knitcad.machining import Hole, KeySeat, Keyway, Step, clearing, tapped
from knitcad.model.fits import locating, running
from knitcad.model.sizes import Limits, Size
from knitcad.standards.bearings import Bearing
from knitcad.standards.bushes import HOUSING_CLASS, Bush, lining
from knitcad.standards.circlips import Circlip
from knitcad.standards.screws import Dowel, Screw

_HEAD_ROOM = 0.5  # mm over a sunk head, and on its radius beyond the clearance of its shank
_TIP_ROOM = 1.0  # mm of thread beyond a screw's end, for the tolerance of its length
# Assumed, as shares of the diameter with a floor in mm: the most that a ring may be stretched, or may lie loose.
_RING_STRETCH, _LEAST_STRETCH = 0.001, 0.025
_RING_PLAY, _LEAST_PLAY = 0.0007, 0.04
_JOURNAL_PLAY, _LEAST_JOURNAL_PLAY = 0.003, 0.12


def _under(nominal: float, tolerance: float) -> Size:
    return Size(nominal, (-tolerance, 0), listed=True)


def screw_hole(screw: Screw, sunk: bool = False) -> Hole:
    """The clearance hole. A countersunk head gets its cone, and a `sunk` socket head its counterbore."""
    if screw.head == "countersunk":
        return clearing(screw.diameter, countersink=screw.head_diameter)
    wide = round(screw.head_diameter + screw.hole - screw.diameter + 2 * _HEAD_ROOM)
    return clearing(screw.diameter, (wide, screw.head_height + _HEAD_ROOM) if sunk else None)


def tapped_hole(screw: Screw, engaged: float | None = None) -> Hole:
    """Blind, for a screw that enters so far, or else right through."""
    return tapped(screw.thread, None if engaged is None else float(round(engaged + _TIP_ROOM + 0.49)))


def dowel_size(dowel: Dowel) -> Size:
    return Size(dowel.diameter, "m6", listed=True)


def dowel_hole(dowel: Dowel, depth: float | None = None, holds: bool = True) -> Hole:
    """The hole that holds a dowel is reamed H7, and the one that slides over it F7."""
    return Hole(Size(dowel.diameter, "H7" if holds else "F7"), depth)


def circlip_thickness(clip: Circlip) -> Size:
    return _under(clip.thickness, clip.thickness_tolerance)


def circlip_groove(clip: Circlip) -> Step:
    """A step of a shaft or of a bore. At least `clip.margin` of metal must follow it."""
    deviations = (-clip.groove_tolerance, 0.0) if clip.place == "shaft" else (0.0, clip.groove_tolerance)
    return Step(Size(clip.groove_diameter, deviations), Size(clip.groove_width, "H13"))


def bearing_width(bearing: Bearing) -> Size:
    return _under(bearing.width, bearing.width_tolerance)


def bearing_seat(bearing: Bearing) -> Size:
    """On a shaft that turns under a load of fixed direction, so that the ring does not creep."""
    return Size(bearing.bore, bearing.turning_seat)


def bearing_housing(bearing: Bearing) -> Size:
    """For an outer ring that stands still, and may slide along its bore."""
    return Size(bearing.outer, "H7")


def play_in_housing(bearing: Bearing) -> Limits:
    return bearing_housing(bearing) - _under(bearing.outer, bearing.outer_tolerance)


def fit_bearing(sheet: Worksheet, name: str, bearing: Bearing, shaft: str, housing: str) -> None:
    """The fits of the piece `name` on its `bearing_seat` and in its `bearing_housing`."""
    words = name.replace("_", " ")
    on_shaft = _under(bearing.bore, bearing.bore_tolerance) - bearing_seat(bearing)
    stretch = max(_RING_STRETCH * bearing.bore, _LEAST_STRETCH) + bearing.bore_tolerance
    sheet.fit(f"{words} on its shaft", (name, shaft), on_shaft, locating(-stretch, bearing.bore_tolerance / 2))
    play = _RING_PLAY * bearing.outer + _LEAST_PLAY
    sheet.fit(f"{words} in its housing", (name, housing), play_in_housing(bearing), locating(0, play))


def bush_housing(bush: Bush) -> Size:
    return Size(bush.outer, HOUSING_CLASS)


def journal(bush: Bush, length: Size | float, shaft_class: str = "") -> Step:
    """The step that runs in a bush, as smooth as the lining needs."""
    return Step(Size(bush.bore, shaft_class or bush.shaft_class), length, finish=lining().shaft_roughness)


def journal_play(bush: Bush, diameter: Size) -> Limits:
    """On the diameter, between a journal and the bush as it is pressed into its `bush_housing`."""
    deviations = round(bush.thinnest_wall - bush.wall, 6), round(bush.thickest_wall - bush.wall, 6)
    return bush_housing(bush) - Size(bush.wall, deviations, listed=True) * 2 - diameter


def fit_journal(sheet: Worksheet, name: str, pieces: tuple[str, str], bush: Bush, diameter: Size) -> bool:
    """A lining needs no film of oil, so any gap will do at the tightest."""
    need = running(0.002, _JOURNAL_PLAY * bush.bore + _LEAST_JOURNAL_PLAY)
    return sheet.fit(name, pieces, journal_play(bush, diameter), need)


def fit_key(sheet: Worksheet, key: str, seat: KeySeat, hub: str) -> None:
    """A key must enter the hub's keyway with a mallet at most, and must not bear on its floor."""
    words, keyway = f"{key} in {hub}".replace("_", " "), Keyway(seat.shaft)
    width, height = Size(seat.key.width, "h9", listed=True), Size(seat.key.height, "h11", listed=True)
    sheet.fit(f"{words}, sides", (key, hub), keyway.width - width, locating(-0.035, 0.1))
    sheet.fit(f"{words}, top", (key, hub), keyway.height - seat.height - height, running(0.05))
