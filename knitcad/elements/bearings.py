"""Choosing and checking ball bearings, bushes and circlips. The allowances are assumptions."""

from dataclasses import dataclass

from knitcad.calculation.worksheet import Worksheet
from knitcad.mechanics import bearings as formulas
from knitcad.standards.bearings import Bearing, bearings_on
from knitcad.standards.bushes import Bush, lining
from knitcad.standards.circlips import Circlip

LIFE = 20_000.0  # hours: usual for a machine that works full shifts
STATIC_SAFETY = 1.5  # against denting the races, under shock
CIRCLIP_SAFETY = 2.0
_AXIAL_SHARE = 0.25  # of the static rating, past which the balls of a light series ride over the race's edge
_LEAST_LOAD = 0.01  # of the dynamic rating: seals and grease drag this much, and it keeps an idle bearing's life finite


@dataclass(frozen=True)
class BearingDuty:
    """The loads in N while the machine runs at `speed` rpm, and the greatest of a start."""

    speed: float
    radial: float
    peak_radial: float
    axial: float = 0.0
    peak_axial: float = 0.0


def life(bearing: Bearing, duty: BearingDuty) -> float:
    load = formulas.equivalent_load(duty.radial, duty.axial, bearing.static_rating)
    return formulas.rating_life(bearing.dynamic_rating, max(load, _LEAST_LOAD * bearing.dynamic_rating), duty.speed)


def _static_load(duty: BearingDuty) -> float:
    """What the static rating must reach: the equivalent load with its margin, or what the thrust alone asks."""
    axial = max(duty.axial, duty.peak_axial)
    return max(STATIC_SAFETY * formulas.static_load(max(duty.radial, duty.peak_radial), axial), axial / _AXIAL_SHARE)


def bears(bearing: Bearing, duty: BearingDuty, hours: float = LIFE) -> bool:
    lasts = life(bearing, duty) >= hours
    return lasts and _static_load(duty) <= bearing.static_rating and duty.speed <= bearing.greatest_speed


def bearing_for(bore: float, duty: BearingDuty, hours: float = LIFE) -> Bearing:
    """The lightest bearing of a standard bore that bears the duty, or else the strongest."""
    sizes = bearings_on(bore)
    return next((bearing for bearing in sizes if bears(bearing, duty, hours)), sizes[-1])


def check_bearing(
    sheet: Worksheet, name: str, bearing: Bearing, duty: BearingDuty, fix: str, hours: float = LIFE
) -> bool:
    """Records NAME and NAME_life, and checks NAME_life, NAME_static_load and NAME_speed."""
    sheet.computed(name, bearing.name, "", f"{bearing.bore:g} × {bearing.outer:g} × {bearing.width:g}", "chosen")
    lasts = sheet.computed(f"{name}_life", life(bearing, duty), "h", "L₁₀ = (C/P)³ million turns")
    verdicts = (
        sheet.at_least(f"{name}_life", lasts, hours, "h", f"The bearing would wear out: {fix}."),
        sheet.at_most(
            f"{name}_static_load", _static_load(duty), bearing.static_rating, "N", f"The races would dent: {fix}."
        ),
        sheet.at_most(
            f"{name}_speed", duty.speed, bearing.greatest_speed, "rpm", "The seals would overheat: slow the shaft."
        ),
    )
    return all(verdicts)


@dataclass(frozen=True)
class Sliding:
    """A lined face at work: its greatest pressure in MPa, and its speed in m/s with the pressure at that speed."""

    peak_pressure: float
    speed: float
    sliding_pressure: float
    brief: bool  # it slides only for moments, as at a start

    @property
    def pv(self) -> float:
        return self.sliding_pressure * self.speed

    @property
    def allowed_pv(self) -> float:
        return lining().brief_pv if self.brief else lining().pv

    @property
    def ok(self) -> bool:
        return self.peak_pressure <= lining().pressure and self.speed <= lining().speed and self.pv <= self.allowed_pv


def in_bush(bush: Bush, peak_load: float, speed: float, sliding_load: float, brief: bool = False) -> Sliding:
    """`speed` is in rpm between the bush and its journal, and `sliding_load` the load while they slide so."""
    area = bush.bore * bush.length
    return Sliding(peak_load / area, formulas.sliding_speed(bush.bore, speed), sliding_load / area, brief)


def check_sliding(sheet: Worksheet, name: str, sliding: Sliding, fix: str) -> bool:
    """Checks NAME_pressure, NAME_speed and NAME_pv."""
    limits = lining()
    verdicts = (
        sheet.at_most(
            f"{name}_pressure", sliding.peak_pressure, limits.pressure, "MPa", f"The lining would be crushed: {fix}."
        ),
        sheet.at_most(
            f"{name}_speed", sliding.speed, limits.speed, "m/s", "The lining slides too fast: slow the shaft."
        ),
        sheet.at_most(f"{name}_pv", sliding.pv, sliding.allowed_pv, "MPa·m/s", f"The lining would overheat: {fix}."),
    )
    return all(verdicts)


def check_circlip(
    sheet: Worksheet, name: str, clip: Circlip, thrust: float, yield_strength: float, chamfer: float, fix: str
) -> bool:
    """Checks NAME_thrust. `yield_strength` is the grooved piece's, and `chamfer` is on the piece that bears."""
    allowed = clip.thrust(yield_strength, chamfer) / CIRCLIP_SAFETY
    return sheet.at_most(f"{name}_thrust", thrust, allowed, "N", f"The circlip would leave its groove: {fix}.")
