"""What is bought for a worm: its bearings, chosen for their life, and the seal and coupling that follow from them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements import fittings
from knitcad.elements.bearings import LIFE, STATIC_SAFETY, BearingDuty, bearing_for, bears
from knitcad.mechanics import thrust_bearings as formulas
from knitcad.mechanics.bearings import rating_life
from knitcad.mechanics.worm import Thread
from knitcad.parts.worm_drive.duty import Duty, Forces
from knitcad.standards import key_for, size_down
from knitcad.standards.bearings import Bearing, LockNut, bearing_bores, lock_nut_for
from knitcad.standards.circlips import Circlip, circlips
from knitcad.standards.motors import Coupling, Seal, couplings, seals
from knitcad.standards.thrust_bearings import AngularBearing, angular_bearings

COUPLING_SERVICE = 1.5  # for frequent starts, and a spider that is warm
COUPLING_PEAK = 2.0  # of its rated torque
_UNDER_ROOT = 0.2  # modules by which a collar lies under the roots' diameter, so that the cutter runs out
_STOUT_JOURNAL, _STOUT_ENOUGH = 0.35, 40.0  # of the collar, and in mm: a thinner journal wastes the worm's stiffness
_NUT_CLAMP, _NUT_FACTOR = 0.5, 0.2  # of a bearing's static rating, and torque over force × diameter. Assumed.
_END_UNDER_JOURNAL = 4.0  # mm of diameter, for the circlip's groove and the seal's track between them


@dataclass(frozen=True)
class DriveEnd:
    """From the thread outwards: a bearing that floats, its circlip, the seal, and the keyed end in its coupling."""

    bearing: Bearing
    seal: Seal
    diameter: float
    coupling: Coupling

    @property
    def clip(self) -> Circlip:
        return circlips("shaft")[self.bearing.bore]

    @property
    def key_length(self) -> float:
        return fittings.round_key_length(self.diameter, self.coupling.hub_length - 3)

    @property
    def key_bearing(self) -> float:
        return self.key_length - key_for(self.diameter).width


@dataclass(frozen=True)
class Supports:
    pair: AngularBearing
    end: DriveEnd

    @property
    def nut(self) -> LockNut:
        return lock_nut_for(self.pair.bore)

    @property
    def nut_torque(self) -> float:
        """N·m. The worm's thrust goes into its shoulder, so the nut only has to keep the inner rings together."""
        return _NUT_FACTOR * _NUT_CLAMP * self.pair.static_rating * self.pair.bore / 1e3


def collar_diameter(thread: Thread) -> float:
    return math.floor(2 * (2 * thread.root_radius - _UNDER_ROOT * thread.module)) / 2


def _radial(forces: Forces, thread: Thread, span: float) -> float:
    """On the bearing that the thrust's moment loads more."""
    return math.hypot(forces.lift / 2, forces.parting / 2 + forces.thrust * thread.diameter / (2 * span))


def bearing_duty(duty: Duty, thread: Thread, span: float, takes_thrust: bool) -> BearingDuty:
    thrusts = (duty.running.thrust, duty.peak.thrust) if takes_thrust else ()
    return BearingDuty(duty.speed, _radial(duty.running, thread, span), _radial(duty.peak, thread, span), *thrusts)


def _pair_life(pair: AngularBearing, load: BearingDuty) -> float:
    rating = formulas.PAIR_RATING * pair.dynamic_rating
    return rating_life(rating, formulas.pair_load(load.radial, load.axial), load.speed)


def _pair_static_load(load: BearingDuty) -> float:
    return STATIC_SAFETY * formulas.pair_static_load(load.peak_radial, load.peak_axial)


def _pair_bears(pair: AngularBearing, load: BearingDuty) -> bool:
    lasts = _pair_life(pair, load) >= LIFE and load.speed <= pair.greatest_speed
    return lasts and _pair_static_load(load) <= 2 * pair.static_rating


def check_pair(sheet: Worksheet, pair: AngularBearing, load: BearingDuty) -> None:
    sizes = f"two, back to back, {pair.bore:g} × {pair.outer:g} × {pair.width:g}"
    sheet.computed("thrust_bearing", f"{pair.number} B", "", sizes, "chosen")
    life = sheet.computed("thrust_bearing_life", _pair_life(pair, load), "h", "L₁₀ of the pair, on the busier worm")
    fix = "enlarge `worm_diameter`, or `module`"
    sheet.at_least("thrust_bearing_life", life, LIFE, "h", f"The worm's thrust bearings would wear out: {fix}.")
    advice = f"The races would dent: {fix}."
    sheet.at_most("thrust_bearing_static_load", _pair_static_load(load), 2 * pair.static_rating, "N", advice)
    advice = "The thrust bearings would overheat: lower `worm_speed`."
    sheet.at_most("thrust_bearing_speed", load.speed, pair.greatest_speed, "rpm", advice)


def _couplings(duty: Duty) -> list[Coupling]:
    """Those that go on the motor's shaft and bear its torque, or else the largest that goes on."""
    frame = duty.motor.frame
    free_shaft = frame.shaft_length - frame.spigot_length
    fitting = [each for each in couplings() if each.greatest_bore >= frame.shaft and each.hub_length <= free_shaft]
    needed = max(COUPLING_SERVICE * duty.running.torque, duty.peak.torque / COUPLING_PEAK)
    return [each for each in fitting if each.torque >= needed] or fitting[-1:]


def _drive_ends(duty: Duty, collar: float, load: BearingDuty) -> Iterator[DriveEnd]:
    """All that the worm has room for, from the smallest journal."""
    for bore in bearing_bores():
        bearing = replace(bearing_for(bore, load), is_sealed=False)  # so that oil reaches the lip seal
        if bore not in circlips("shaft") or bearing.abutment > collar:
            continue
        for coupling in _couplings(duty):
            diameter = size_down("shafts", min(bore - _END_UNDER_JOURNAL, coupling.greatest_bore))
            seal = next(seal for seal in seals() if seal.shaft > diameter)
            if seal.shaft < circlips("shaft")[bore].groove_diameter:
                yield DriveEnd(bearing, seal, diameter, coupling)


def _end_bears(end: DriveEnd, duty: Duty, load: BearingDuty) -> bool:
    pressure = fittings.pressure_on_key(duty.peak.torque, end.diameter, end.key_bearing)
    is_strong = end.diameter >= fittings.shafts_for(2 * duty.peak.torque)[0]  # twice, for the keyseat's notch
    return bears(end.bearing, load) and pressure <= fittings.KEY_PRESSURE and is_strong


def choose_supports(sheet: Worksheet, duty: Duty, thread: Thread, shortest_span: float) -> Supports | None:
    """The smallest that last, or else the largest that the worm has room for. None if it has room for none."""
    collar = collar_diameter(thread)
    least = min(pair.abutment for pair in angular_bearings())
    advice = "The worm is too thin for any thrust bearing: enlarge `worm_diameter`."
    if not sheet.at_least("worm_shoulder", collar, least, "mm", advice):
        return None
    stout = min(_STOUT_JOURNAL * collar, _STOUT_ENOUGH)
    load = bearing_duty(duty, thread, shortest_span, takes_thrust=True)
    pairs = [pair for pair in angular_bearings() if pair.abutment <= collar]
    lasting = [pair for pair in pairs if _pair_bears(pair, load)] or [max(pairs, key=lambda pair: pair.dynamic_rating)]
    pair = next((pair for pair in lasting if pair.bore >= stout), lasting[-1])

    load = bearing_duty(duty, thread, shortest_span, takes_thrust=False)
    ends = []
    for end in _drive_ends(duty, collar, load):
        if _end_bears(end, duty, load) and end.bearing.bore >= stout:
            return Supports(pair, end)
        ends.append(end)
    return Supports(pair, max(reversed(ends), key=lambda end: _end_bears(end, duty, load)))
