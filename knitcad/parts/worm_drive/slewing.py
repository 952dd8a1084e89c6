"""The crossed-roller bearing that the wheel turns on, and the rings that clamp it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.bearings import LIFE
from knitcad.elements.screws import least_preload, tightening_torque
from knitcad.machining import Face, Step, Turning
from knitcad.machining.steps import FINE_TURNED
from knitcad.mechanics import thrust_bearings as formulas
from knitcad.model.sizes import Size
from knitcad.parts.worm_drive.duty import Duty
from knitcad.parts.worm_drive.greasing import LEAST_OPENING, NIPPLE_HEAD, GreaseHole
from knitcad.parts.worm_drive.joints import Joint, count_for, counterbore_for, screw_sizes
from knitcad.standards.screws import Screw
from knitcad.standards.thrust_bearings import CrossedRollerBearing, crossed_roller_bearings

GRAVITY = 9.81
SEAT_LIMITS = (-0.05, 0.05)
_STATIC_SAFETY = 2.0  # makers ask this of crossed rollers under shock
_LEAST_LOAD = 0.01  # of the dynamic rating, which keeps an idle bearing's life finite
_CLAMP_SHARE = 0.5  # of a screw's preload reaches the bearing, since the clamp's heel takes the rest
_LEAST_WALL, _BESIDE_HEAD = 1.0, 0.25  # from a counterbore to a clamp's edge: in mm, and in screw diameters
_UNDER_HEAD = 0.6  # screw diameters of a clamp
_CLAMP_THICKNESS = 0.5  # of the bearing's width: the least that makers advise, from memory
_WIDEST_GAP = 1.0  # mm under a clamp, with the foil that packs it
_SLACK = 2.0  # mm: that gap, and the limits of the clamp
# Up to an outer diameter: the fewest screws of a clamp, and their smallest thread. Makers' advice, from memory.
_LEAST_SCREWS = ((100, 8, 3), (200, 12, 4), (500, 16, 5), (math.inf, 24, 12))
_SCREW_SHARE = 1 / 70  # of the bearing's bore: smaller screws are a nuisance
_BORE_PER_WALL = 2.2  # at the least, so that an opening is left
_STEADY_BORE = 0.65  # of the rim's bore: a smaller bearing lets the teeth wobble, and narrows the opening
_STEADY_ENOUGH = 900.0  # mm: the next bearing is three times as heavy, and too tall for a clutch's screws


@dataclass(frozen=True)
class Loading:
    """Across the axis and along it in N, and the tilting moment in N·m."""

    radial: float
    axial: float
    moment: float


@dataclass(frozen=True)
class SlewingDuty:
    speed: float
    running: Loading
    peak: Loading

    def with_peak(self, more: Loading) -> "SlewingDuty":
        """The directions are taken to agree."""
        peak = self.peak
        return replace(
            self, peak=Loading(peak.radial + more.radial, peak.axial + more.axial, peak.moment + more.moment)
        )


def slewing_duty(duty: Duty, wheel_diameter: float, weight: float) -> SlewingDuty:
    """Running, two worms cancel but for their uneven share. At the peak one works alone, as when the other is dead."""
    uneven = duty.even * (1 if duty.worms == 1 else 2 * duty.busier - 2)
    lever, lift = wheel_diameter / 2e3, duty.worms * duty.even.lift
    running = Loading(uneven.across_wheel, max(weight, lift - weight), uneven.lift * lever)
    peak = Loading(duty.peak.across_wheel, max(weight, duty.overload * lift - weight), duty.peak.lift * lever)
    return SlewingDuty(duty.wheel_speed, running, peak)


@dataclass(frozen=True)
class Slewing:
    """Each ring is pressed on its shoulder by a flat clamp with `count` screws."""

    bearing: CrossedRollerBearing
    screw: Screw
    count: int

    @property
    def wall(self) -> float:
        return _wall(self.screw)

    @property
    def opening(self) -> float:
        return self.bearing.bore - 2 * self.wall

    @property
    def outside(self) -> float:
        """Of the wall round the outer ring."""
        return self.bearing.outer + 2 * self.wall

    @property
    def clamp_thickness(self) -> float:
        round_head = self.sunk + _UNDER_HEAD * self.screw.diameter
        return float(math.ceil(max(round_head, _CLAMP_THICKNESS * self.bearing.width)))

    @property
    def sunk(self) -> float:
        """The depth of the counterbores."""
        return self.screw.head_height + 0.5

    @property
    def under_head(self) -> float:
        return self.clamp_thickness - self.sunk

    @property
    def has_nipples(self) -> bool:
        return self.opening >= LEAST_OPENING

    def clear(self, bore: float) -> float:
        """What is left of the bore of a piece that carries an inner ring."""
        return bore - 2 * NIPPLE_HEAD if self.has_nipples else bore

    def grease_holes(self, bearing_bottom: float, bore: float) -> list[GreaseHole]:
        middle = round(bearing_bottom + self.bearing.width / 2, 6)
        return [GreaseHole(middle, bore, self.bearing.bore)] if self.has_nipples else []

    @property
    def proud(self) -> float:
        """How far a ring stands out of its seat, so that the clamp bears on it first."""
        return round(self.bearing.width_tolerance + 0.1, 2)

    @property
    def width(self) -> Size:
        return Size(self.bearing.width, (-self.bearing.width_tolerance, 0), listed=True)

    @property
    def seat_length(self) -> Size:
        return Size(round(self.bearing.width - self.proud, 6), SEAT_LIMITS)

    @property
    def bore(self) -> Size:
        """For the outer ring."""
        return Size(self.bearing.outer, "H7")

    @property
    def spigot(self) -> Size:
        return Size(self.bearing.bore, "h6")

    def _joint(self, circle: float) -> Joint:
        return Joint(self.screw, self.count, circle, self.under_head + _WIDEST_GAP, slack=_SLACK)

    @cached_property
    def inner_joint(self) -> Joint:
        return self._joint(self.bearing.bore - self.wall).staggered  # clear of the grease hole

    @cached_property
    def outer_joint(self) -> Joint:
        return self._joint(self.bearing.outer + self.wall)

    def _clamp(self, outside: float, bore: float, joint: Joint) -> Turning:
        disc, opening = Step(outside, self.clamp_thickness), Step(bore, chamfer=0)
        return Turning([disc], [opening], [joint.clearance(sunk=self.sunk)], faces=[Face(0, FINE_TURNED)])

    @cached_property
    def inner_clamp(self) -> Turning:
        return self._clamp(self.bearing.abutment, self.opening, self.inner_joint)

    @cached_property
    def outer_clamp(self) -> Turning:
        return self._clamp(self.outside, self.bearing.housing_abutment, self.outer_joint)

    @property
    def hold(self) -> float:
        return self.count * _CLAMP_SHARE * least_preload(self.screw)

    def spare_force(self, peak: Loading, lever: float) -> float:
        """What it and its clamps bear across the axis, `lever` mm above it, as well as `peak`."""
        bearing, one_newton = self.bearing, Loading(1.0, 0.0, lever / 1e3)
        by_races = (bearing.static_rating - _static_load(bearing, peak)) / _static_load(bearing, one_newton)
        return min(by_races, (self.hold - _pull(bearing, peak)) / _pull(bearing, one_newton))


def _wall(screw: Screw) -> float:
    return float(math.ceil(counterbore_for(screw) + 2 * max(_LEAST_WALL, _BESIDE_HEAD * screw.diameter)))


def _life(bearing: CrossedRollerBearing, duty: SlewingDuty) -> float:
    running = duty.running
    load = formulas.crossed_load(running.radial, running.axial, running.moment, bearing.mean_diameter)
    return formulas.roller_life(bearing.dynamic_rating, max(load, _LEAST_LOAD * bearing.dynamic_rating), duty.speed)


def _static_load(bearing: CrossedRollerBearing, peak: Loading) -> float:
    return _STATIC_SAFETY * formulas.crossed_static_load(peak.radial, peak.axial, peak.moment, bearing.mean_diameter)


def _pull(bearing: CrossedRollerBearing, peak: Loading) -> float:
    """What all screws of a clamp would bear, if each bore as much as the one that the moment pulls hardest."""
    return peak.axial + 4e3 * peak.moment / bearing.mean_diameter


def _clamped(bearing: CrossedRollerBearing, peak: Loading) -> Slewing:
    """With the smallest screws that hold, or else the largest that the bore has room for."""
    fewest, thinnest = next((count, size) for largest, count, size in _LEAST_SCREWS if bearing.outer <= largest)
    sizes = screw_sizes("socket", min(max(_SCREW_SHARE * bearing.bore, thinnest), 12), 16)
    for screw in (each for each in sizes if _BORE_PER_WALL * _wall(each) <= bearing.bore):
        needed = _pull(bearing, peak) / (_CLAMP_SHARE * least_preload(screw))
        slewing = Slewing(bearing, screw, count_for(screw, bearing.bore - _wall(screw), max(needed, fewest)))
        if slewing.count >= needed:
            break
    return slewing


def _bears(slewing: Slewing, duty: SlewingDuty) -> bool:
    bearing = slewing.bearing
    lasts = _life(bearing, duty) >= LIFE and duty.speed <= bearing.greatest_speed
    holds = _pull(bearing, duty.peak) <= slewing.hold
    return lasts and holds and _static_load(bearing, duty.peak) <= bearing.static_rating


def _candidates(duty: SlewingDuty, room: float) -> list[Slewing]:
    bearings = crossed_roller_bearings()
    return [_clamped(bearing, duty.peak) for bearing in bearings if bearing.outer < room or bearing is bearings[0]]


def choose_slewing(sheet: Worksheet, duties: list[SlewingDuty], room: float) -> Slewing | None:
    """The lightest that bears a duty and is large enough, within a diameter. None if none fits.

    The duties are tried in turn, from the hardest.
    """

    def preference(slewing: Slewing, duty: SlewingDuty) -> tuple[bool, float, float, float]:
        too_narrow = max((sheet.inputs["min_bore"] or 0) - slewing.clear(slewing.opening), 0)
        unsteady = max(min(_STEADY_BORE * room, _STEADY_ENOUGH) - slewing.bearing.bore, 0)
        return not _bears(slewing, duty), too_narrow, unsteady, slewing.bearing.mass

    for duty in duties:
        clamped = _candidates(duty, room)
        best = min((each for each in clamped if each.outside <= room), key=partial(preference, duty=duty), default=None)
        if best and _bears(best, duty) and best.clear(best.opening) >= (sheet.inputs["min_bore"] or 0):
            break
    advice = "No bearing fits inside the rim: enlarge `wheel_bore`, `module` or `teeth`."
    sheet.at_least("wheel_bearing_room", room, min(each.outside for each in clamped), "mm", advice)
    return best


def check_slewing(sheet: Worksheet, slewing: Slewing, duty: SlewingDuty) -> None:
    bearing, larger = slewing.bearing, "enlarge `wheel_bore`, `module` or `teeth`"
    sizes = f"crossed rollers, {bearing.bore:g} × {bearing.outer:g} × {bearing.width:g}"
    sheet.computed("wheel_bearing", bearing.number, "", sizes, "chosen")
    life = sheet.computed("wheel_bearing_life", _life(bearing, duty), "h", "L₁₀ = (C/P)^(10/3) million turns")
    sheet.at_least("wheel_bearing_life", life, LIFE, "h", f"The wheel's bearing would wear out: {larger}.")
    advice = f"The races would dent: {larger}."
    sheet.at_most("wheel_bearing_static_load", _static_load(bearing, duty.peak), bearing.static_rating, "N", advice)
    advice = "The wheel's bearing would overheat: lower `wheel_speed`."
    sheet.at_most("wheel_bearing_speed", duty.speed, bearing.greatest_speed, "rpm", advice)
    sheet.computed("clamp_screw_tightening_torque", tightening_torque(slewing.screw), "N·m", "class 8.8")
    advice = f"The bearing would lift off its shoulder: {larger}."
    sheet.at_most("clamp_hold", _pull(bearing, duty.peak), slewing.hold, "N", advice)
