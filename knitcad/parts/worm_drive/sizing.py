"""The order in which a worm drive is sized, and the search for its main sizes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from knitcad.calculation.search import first_passing, shortlist
from knitcad.calculation.worksheet import Worksheet
from knitcad.mechanics.wheel import Wheel
from knitcad.parts.worm_drive import fits, heat, rating, seats, setting, teeth
from knitcad.parts.worm_drive.choice import Sizes, other_sizes, usual_sizes
from knitcad.parts.worm_drive.drive import Mounting, WormDrive
from knitcad.parts.worm_drive.duty import Duty, has_start, record_bearing_loads, settle_duty
from knitcad.parts.worm_drive.freewheel import HUB_ROOM
from knitcad.parts.worm_drive.housing import Housing, beside, size_housing
from knitcad.parts.worm_drive.rim import Rim, size_rim
from knitcad.parts.worm_drive.rotor import Levels, Rotor, shrink_spigot, size_rotor
from knitcad.parts.worm_drive.shaft import Shaft, Stations, bare_shaft, check_shaft, mounted_shaft
from knitcad.parts.worm_drive.slewing import (
    GRAVITY,
    Loading,
    SlewingDuty,
    check_slewing,
    choose_slewing,
    slewing_duty,
)
from knitcad.parts.worm_drive.supports import choose_supports
from knitcad.parts.worm_drive.table import Output
from knitcad.standards import material
from knitcad.standards.worms import WheelMaterial, wheel_materials

__all__ = ["WormDrive", "size"]

_ALWAYS_TRIED = 8  # candidates that are worked out in full, however alike they are
_STEP = 1.1  # in a wheel's diameter or ratio, that makes one more worth working out
_USUAL_RISE = 40.0  # K, where no power says how warm the wheel gets
_TABLE_OVER_WORM = 30.0  # mm by which the table's height exceeds the worm's diameter, roughly
_CARRIER_CIRCLES = (1.0, 1.5, 2.5)  # of the rim's bore: the carriers go further out where no bearing is strong enough
_HEAVIEST_ROTOR = 0.2  # as a steel disc of the wheel's diameter, the thickness over that diameter
# The checks that a wheel fails for having too few teeth.
_WHEEL_TOO_SMALL = {
    "torque_capacity", "contact_stress", "tooth_bending", "peak_contact_stress", "peak_tooth_bending", "undercut",
    "wheel_diameter", "root_diameter", "clear_bore", "wheel_rim", "wheel_bearing_room", "wheel_bearing_life",
    "wheel_bearing_static_load", "clamp_hold", "seat_room", "oil_temperature",
}  # fmt: skip


@dataclass(frozen=True)
class _Mesh:
    """The wheel has no backlash yet, and its tips are not yet turned down."""

    wheel: Wheel
    metal: WheelMaterial
    clockwise: bool
    duty: Duty | None
    rim: Rim | None


@dataclass(frozen=True)
class _Housed:
    """What holds the mesh, before the slow choices are made. `rise` is the oil's, in K."""

    output: Output
    housing: Housing
    stations: Stations
    rise: float


def _mesh(sheet: Worksheet, sizes: Sizes, inertia: float = 0.0) -> _Mesh:
    hand, clockwise = teeth.settle_hand(sheet)
    thread, shift = teeth.settle_thread(sheet, sizes, hand), teeth.settle_shift(sheet, sizes)
    sheet.settle("worms")
    sheet.settle("clutch")
    sheet.computed("ratio", sizes.ratio, "", "u = z₂/z₁")
    metal = wheel_materials()[sheet.settle("wheel_material")]
    if speed := sheet.from_drive("worm_speed", "motor_speed"):
        teeth.check_speed(sheet, speed, sizes.ratio)
    if sheet.from_drive("power", "motor_power"):
        duty = settle_duty(sheet, thread, sizes.teeth, metal, inertia)
        allowed = rating.settle_allowances(sheet, metal, duty)
        width = rating.least_face(thread, sizes.teeth, duty, metal, allowed)
        wheel = teeth.settle_blank(sheet, thread, sizes.teeth, shift, width)
        rating.check_strength(sheet, wheel, duty, metal, allowed)
        record_bearing_loads(sheet, duty, sizes.wheel_diameter)
    else:
        sheet.note("No power is given, so only the geometry is checked, and there is no housing or motor.")
        duty, wheel = None, teeth.settle_blank(sheet, thread, sizes.teeth, shift, rating.usual_face(thread))
    sheet.computed("thread_length", teeth.thread_length(wheel), "mm", "2.5·m·√(z₂ + 1)", "chosen")
    torque = duty.output_peak if duty else sheet.inputs["clutch_torque"] or 0.0
    return _Mesh(wheel, metal, clockwise, duty, size_rim(sheet, wheel, torque))


def _carried(sheet: Worksheet, own_mass: float) -> float:
    """On the wheel's bearing at rest, in N."""
    return GRAVITY * own_mass + (sheet.inputs["supported_weight"] or 0)


def _bearing_room(sheet: Worksheet, rim: Rim) -> float:
    return rim.bore.nominal - (HUB_ROOM if sheet.inputs["clutch"] else 0)


def _from_carrier(sheet: Worksheet, wheel: Wheel, duty: Duty, circle: float) -> Loading:
    """An estimate, by which the wheel's bearing is chosen before the table is sized. The check uses the true sizes."""
    force = 2e3 * duty.output_peak / (sheet.inputs["carrier_circle"] or circle)
    return Loading(
        force, 0.0, force * (wheel.thread.diameter + _TABLE_OVER_WORM + sheet.inputs["carrier_length"]) / 1e3
    )


def _housed(sheet: Worksheet, wheel: Wheel, rim: Rim, duty: Duty) -> _Housed | None:
    diameter = 2 * wheel.pitch_radius
    heaviest = material("steel").mass(_HEAVIEST_ROTOR * math.pi * diameter**3 / 4)
    on_bearing = slewing_duty(duty, diameter, _carried(sheet, heaviest))
    from_carrier = (_from_carrier(sheet, wheel, duty, share * rim.bore.nominal) for share in _CARRIER_CIRCLES)
    slewing = choose_slewing(sheet, [on_bearing.with_peak(each) for each in from_carrier], _bearing_room(sheet, rim))
    supports = choose_supports(sheet, duty, wheel.thread, teeth.thread_length(wheel))
    if not slewing or not supports:
        return None
    flange = seats.size_flange(wheel.thread, supports, duty, setting.eccentricity(wheel, slewing))
    if not (found := size_housing(sheet, wheel, rim, slewing, supports, flange, duty)):
        return None
    housing, stations = found
    output = Output(duty.output_peak, slewing, on_bearing.peak)
    return _Housed(output, housing, stations, heat.oil_rise(sheet, wheel, duty, housing, supports))


def _worm_side(
    sheet: Worksheet, wheel: Wheel, duty: Duty, housed: _Housed, radius: float
) -> tuple[Shaft, seats.MotorSeat]:
    """The motor must clear a circle of this radius."""
    housing, at, frame = housed.housing, housed.stations, duty.motor.frame
    clear = beside(radius + 3, wheel.centre_distance - max(frame.flange, frame.body) / 2)
    seat = seats.motor_seat(at, housing.flange, housing.reach, frame, clear)
    shaft = mounted_shaft(wheel, at, seat.coupling_start)
    check_shaft(sheet, shaft, wheel.thread, at, duty)
    seats.check_flange(sheet, housing.flange, duty, seat.motor_face - housing.reach)
    return shaft, seat


def _record_opening(sheet: Worksheet, opening: float) -> None:
    sheet.computed("clear_bore", opening, "mm", "the opening left through the middle")
    if least := sheet.settle("min_bore"):
        sheet.at_least("clear_bore", opening, least, "mm", teeth.TOO_NARROW)
    elif opening < (sheet.inputs["min_wheel_diameter"] or 0):
        sheet.note(f"Only {opening:g} mm is open through the wheel. If the take-down must pass, give min_bore.")


def _rotor(sheet: Worksheet, mesh: _Mesh, rim: Rim, output: Output, levels: Levels, rise: float) -> Rotor | None:
    spigot = shrink_spigot(rim, setting.rim_loosening(rim.bore.nominal, mesh.metal, rise) + fits.RIM_GRIP)
    return size_rotor(sheet, rim, output, spigot, levels, mesh.duty.wheel_speed if mesh.duty else None)


def _unmounted(sheet: Worksheet, mesh: _Mesh, rim: Rim) -> WormDrive | None:
    """With no power: the wheel and its worms, and the clutch with its bearings if one is asked for."""
    wheel = teeth.cut_teeth(sheet, teeth.settle_backlash(sheet, mesh.wheel))
    shaft, rotor = bare_shaft(sheet, mesh.wheel), None
    if sheet.inputs["clutch"]:
        force = sheet.inputs["clutch_torque"] / (mesh.wheel.pitch_radius / 1e3)
        load = Loading(force, 0.0, 0.0)
        if slewing := choose_slewing(sheet, [SlewingDuty(1.0, load, load)], _bearing_room(sheet, rim)):
            output = Output(sheet.inputs["clutch_torque"], slewing, load)
            rotor = _rotor(sheet, mesh, rim, output, Levels(-rim.width / 2, 0.0), _USUAL_RISE)
    if rotor:
        fits.fit_rotor(sheet, rotor, mesh.metal, setting.rim_loosening(rim.bore.nominal, mesh.metal, _USUAL_RISE))
    _record_opening(sheet, rotor.opening if rotor else rim.bore.nominal)
    if not wheel or not shaft:
        return None
    return WormDrive(wheel, mesh.metal, rim, shaft, sheet.inputs["worms"], mesh.clockwise, rotor)


def _bare_pair(sheet: Worksheet, mesh: _Mesh, rim: Rim) -> WormDrive | None:
    """What can still be shown of a drive whose failed checks leave it no housing."""
    wheel = teeth.cut_teeth(sheet, teeth.settle_backlash(sheet, mesh.wheel))
    has_span = "bearing_span" in sheet.result.values
    shaft = bare_shaft(sheet.trial() if has_span else sheet, mesh.wheel)
    sheet.note("The drive cannot be housed, so only its wheel and worms are shown.")
    return WormDrive(wheel, mesh.metal, rim, shaft, sheet.inputs["worms"], mesh.clockwise) if wheel and shaft else None


def _own_inertia(drive: WormDrive) -> float:
    """At the worms, in kg·m². It is nothing for a drive that has no rotor."""
    if not drive.rotor:
        return 0.0
    _, of_rotor = drive.rotor.mass_and_inertia(drive.wheel, drive.metal.material)
    of_worms = drive.worms * drive.shaft.turning.inertia(material("steel"))
    return of_rotor * (drive.wheel.thread.starts / drive.wheel.teeth) ** 2 + of_worms


def _record_weights(sheet: Worksheet, drive: WormDrive, rotor: Rotor, duty: Duty) -> None:
    wheel, metal = drive.wheel, drive.metal.material
    sheet.computed("rim_mass", metal.mass(drive.rim.blank(wheel).body.volume), "kg", metal.name)
    mass, _ = rotor.mass_and_inertia(wheel, metal)
    sheet.computed("rotating_mass", mass, "kg", "the wheel, and all of the drive that turns with it")
    sheet.computed("own_inertia", _own_inertia(drive), "kg·m²", "of that and the worms, at a worm's shaft")
    on_bearing = slewing_duty(duty, 2 * wheel.pitch_radius, _carried(sheet, mass))
    check_slewing(sheet, rotor.slewing, on_bearing.with_peak(rotor.from_one_carrier(duty.output_peak)))
    if rotor.freewheel:
        drag = rotor.freewheel.drag(rotor.slewing.bearing, _carried(sheet, mass / 2))
        sheet.computed("clutch_drag", drag, "N·m", "of the rollers and the hub's bearing, turning by hand", "assumed")
    if "supported_weight" in sheet.inputs:
        rotor.hangers.check(sheet, sheet.inputs["supported_weight"])
        load = _carried(sheet, mass) - sheet.inputs["fabric_tension"] - duty.worms * duty.even.lift
        sheet.computed("thrust_bearing_load", load, "N", "Q + own weight − F − lift, on the wheel's bearing")


def _mounted(sheet: Worksheet, mesh: _Mesh, rim: Rim, duty: Duty) -> WormDrive | None:
    housed = _housed(sheet, mesh.wheel, rim, duty)
    rotor = _rotor(sheet, mesh, rim, housed.output, housed.housing.levels, housed.rise) if housed else None
    if not housed or not rotor:
        return _bare_pair(sheet, mesh, rim)
    housing, at = housed.housing, housed.stations
    shaft, motor_seat = _worm_side(sheet, mesh.wheel, duty, housed, max(housing.radius, rotor.table.diameter / 2))
    closing = setting.warm_closing(mesh.wheel, rotor, mesh.metal, housed.rise)
    needed = closing + setting.OIL_FILM + setting.SETTING_ERROR
    wheel = teeth.cut_teeth(sheet, teeth.settle_backlash(sheet, mesh.wheel, needed))
    _record_opening(sheet, rotor.opening)
    if not wheel:
        return None
    thrust_seat = seats.thrust_seat(at, housing.flange, housing.reach)
    cap = seats.thrust_cap(at, housing.flange, housing.reach)
    post_load = _carried(sheet, rotor.mass_and_inertia(wheel, mesh.metal.material)[0])
    sheet.computed("post_load", post_load, "N", "Q + own weight, on the machine's frame under the housing's post")
    mounting = Mounting(duty, housing, housing.lid(rotor.neck), at, thrust_seat, cap, motor_seat, post_load)
    drive = WormDrive(wheel, mesh.metal, rim, shaft, duty.worms, mesh.clockwise, rotor, mounting)
    _record_weights(sheet, drive, rotor, duty)
    setting.fit_mesh(sheet, wheel, rotor, housing, closing)
    fits.fit_rotor(sheet, rotor, mesh.metal, setting.rim_loosening(rim.bore.nominal, mesh.metal, housed.rise))
    fits.fit_mounting(sheet, mounting, rotor, shaft)
    if duty.worms == 2:
        sheet.note("Switch both motors together, and let either one's overload relay stop both: one alone would burn.")
    return drive


def _with_inertia(sheet: Worksheet, sizes: Sizes, inertia: float) -> WormDrive | None:
    mesh = _mesh(sheet, sizes, inertia)
    if not sizes.has_core or not mesh.rim or mesh.wheel.width > teeth.widest_face(mesh.wheel):
        return None
    return _mounted(sheet, mesh, mesh.rim, mesh.duty) if mesh.duty else _unmounted(sheet, mesh, mesh.rim)


def _fill(sheet: Worksheet, sizes: Sizes) -> WormDrive | None:
    """A start's peak depends on the drive's own inertia, which a first sizing without it gives nearly enough."""
    first = _with_inertia(sheet.trial(), sizes, 0.0) if has_start(sheet) else None
    return _with_inertia(sheet, sizes, _own_inertia(first) if first else 0.0)


def _in_brief(sheet: Worksheet, sizes: Sizes) -> None:
    """Leaves out what is slow: the teeth's envelope, and the rotor. It stops at the first stage that fails."""
    mesh = _mesh(sheet, sizes)
    wheel, rim, duty = mesh.wheel, mesh.rim, mesh.duty
    if not rim or not sizes.has_core:
        return
    _record_opening(sheet, rim.bore.nominal)
    if not duty:
        bare_shaft(sheet, wheel)
    elif sheet.result.ok and (housed := _housed(sheet, wheel, rim, duty)):
        slewing = housed.output.slewing
        _record_opening(sheet, slewing.clear(slewing.opening))
        check_slewing(sheet, slewing, slewing_duty(duty, 2 * wheel.pitch_radius, _carried(sheet, 0.0)))
        if sheet.result.ok:
            _worm_side(sheet, wheel, duty, housed, housed.housing.radius)


def _is_easier(sizes: Sizes, tried: list[Sizes]) -> bool:
    """The tips of the teeth and the clutch gain from a larger wheel, and the clutch from a lower ratio's torque."""
    is_larger = sizes.wheel_diameter >= _STEP * max(other.wheel_diameter for other in tried)
    return is_larger or _STEP * sizes.ratio <= min(other.ratio for other in tried)


class _Search:
    """Each size is screened in brief, and only those that pass are worked out in full."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self.no_clutch_fits: list[Sizes] = []

    def failed_in_brief(self, sizes: Sizes) -> set[str]:
        _in_brief(trial := self.sheet.trial(), sizes)
        return {check.name for check in trial.result.failed}

    def is_large_enough(self, sizes: Sizes) -> bool:
        return _WHEEL_TOO_SMALL.isdisjoint(self.failed_in_brief(sizes))

    def in_order(self, usual: list[Sizes]) -> Iterator[Sizes]:
        yield from usual
        yield from (sizes for sizes in other_sizes(self.sheet, self.is_large_enough) if sizes not in usual)

    def may_hold_clutch(self, sizes: Sizes) -> bool:
        """A clutch is slow to refuse, so the same wheel is not tried again with another worm."""
        return all((sizes.module, sizes.starts, sizes.teeth) != other[:3] for other in self.no_clutch_fits)

    def candidates(self) -> Iterator[Sizes]:
        """The usual ones first. If none passes in brief, the usual ones that come nearest."""
        usual = usual_sizes(self.sheet)
        tried: list[Sizes] = []
        for sizes in self.in_order(usual):
            is_worth_it = len(tried) < _ALWAYS_TRIED or _is_easier(sizes, tried)
            if is_worth_it and self.may_hold_clutch(sizes) and not self.failed_in_brief(sizes):
                tried.append(sizes)
                yield sizes
        if not tried:
            yield from filter(self.may_hold_clutch, shortlist(self.sheet, usual, _in_brief, _ALWAYS_TRIED))

    def fill(self, sheet: Worksheet, sizes: Sizes) -> WormDrive | None:
        drive = _fill(sheet, sizes)
        if any(check.name == "clutch_sizing" for check in sheet.result.failed):
            self.no_clutch_fits.append(sizes)
        return drive


def size(sheet: Worksheet) -> WormDrive | None:
    search = _Search(sheet)
    return first_passing(sheet, search.candidates(), search.fill)
