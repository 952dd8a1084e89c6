"""The clutch above the wheel: its ring stands on the centre's flange, and its star on a hub with its own bearing."""

import math
from dataclasses import dataclass, replace
from typing import Any

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.machining import Face, Hole, Holes, Span, Step, Turning, bolt_circle
from knitcad.machining.blank import Feature
from knitcad.machining.steps import FINE_TURNED, GROUND
from knitcad.machining.turning_marks import usual_runout
from knitcad.model.sizes import Size
from knitcad.parts.roller_clutch import keys as clutch_keys
from knitcad.parts.roller_clutch import sizing as clutch_sizing
from knitcad.parts.roller_clutch.clutch import Clutch
from knitcad.parts.worm_drive.hangers import hub_joint
from knitcad.parts.worm_drive.joints import Joint, counterbore_for, long, screw_sizes
from knitcad.parts.worm_drive.rim import Rim
from knitcad.parts.worm_drive.slewing import SEAT_LIMITS, Slewing
from knitcad.parts.worm_drive.table import Output, Table, size_carriers
from knitcad.standards.screws import Screw
from knitcad.standards.thrust_bearings import CrossedRollerBearing

COVER_CLEARS = 0.05  # mm that is left on each side of the race, at the worst
_TILTED_FACES = 5.6  # five faces lie between a cover and the race, and two of them on a smaller diameter
COVER_GAP_ERROR = 0.05  # mm either way, to which the ring's foot is ground
_LANDS_OFF_CENTRE = 0.03  # mm
_LARGE_RING = 250.0  # mm: from here a hardened ring is too far out of round to be centred as closely
HUB_ROOM = 8.0  # mm of diameter that the hub's flange and the ring's skirt take round the bearing's wall
_ROLLER_FRICTION, _BEARING_FRICTION = 0.06, 0.005  # assumed
_HEAD_ROOM = 2.0  # mm by which a hole is wider than the head that passes through it
_USUAL_FLANGE = 30.0  # mm, of the hub, with what it may be raised by
_TAPPED_WALL = 2.4  # diameters
_HEAVY_RING = 400.0  # mm, from which the ring is lifted by eye bolts
_HARD_LIGAMENT = 3.0  # mm beside a hole in the ring, which would otherwise harden right through


@dataclass(frozen=True)
class Freewheel:
    """The hub and the ring are described at their true heights."""

    clutch: Clutch
    hub: Turning
    ring: Turning
    ring_joint: Joint
    table: Table
    hangers: Joint | None  # in the hub's top, if the star's bore leaves that bare

    @property
    def star_bottom(self) -> float:
        return self.hub.top + self.clutch.cover.length

    def drag(self, bearing: CrossedRollerBearing, load: float) -> float:
        """N·m, as the machine is turned by hand with this load on the hub. The bearing's seals are not counted."""
        clutch, pockets = self.clutch, self.clutch.pockets
        # The race's friction helps the wedge to push a roller back against its spring.
        on_race = clutch.spring.force(clutch.spring.room) / (math.sin(pockets.angle) + 2 * _ROLLER_FRICTION)
        sliding = _ROLLER_FRICTION * pockets.count * on_race
        return (sliding * pockets.race + _BEARING_FRICTION * load * bearing.mean_diameter) / 2e3

    @property
    def table_bottom(self) -> float:
        return self.star_bottom + self.clutch.pockets.width + self.clutch.cover.length


def cover_swing(clutch: Clutch) -> float:
    """By how much a cover's gap may vary as the star overruns."""
    return _TILTED_FACES * usual_runout(clutch.pockets.race)


def cover_gap(clutch: Clutch) -> float:
    """On each side of the race, so that the covers never rub."""
    return float(round_up(COVER_CLEARS + COVER_GAP_ERROR + cover_swing(clutch), 0.1))


def true_within(rim: Rim) -> float:
    """By how much opposite readings of a dial gauge may differ, on the race and in the star. Ovality does not count."""
    return 0.02 if rim.bore.nominal < _LARGE_RING else 0.04


def _size_clutch(sheet: Worksheet, rim: Rim, torque: float, speed: float | None) -> Clutch | None:
    """Only the part of the ring that lies inside its screws is counted on."""
    turning = sheet.result.values["rotation"].value
    fixed: dict[str, Any] = {"outer_diameter": rim.bore.nominal, "rotation": turning, "speed": speed}
    if "clutch_torque" in sheet.inputs:
        advice = "A start would dent the clutch: raise `clutch_torque`, or leave it out."
        sheet.at_least("clutch_torque", sheet.inputs["clutch_torque"], torque, "N·m", advice)
    else:
        fixed["torque"] = torque
    offset = true_within(rim) + _LANDS_OFF_CENTRE  # the ring and the star are each off by half of that difference
    return clutch_sizing.size(sheet.inner(clutch_keys.PARAMS, "clutch_", **fixed), "flanged", offset=offset)


def _table(sheet: Worksheet, clutch: Clutch, ring_screw: Screw, output: Output, hub_top: float) -> Table | None:
    """Its screws pass through both covers and the star. A boss lifts it over the heads of the ring's.

    `hub_top` is about the height of the hub's top above the wheel's bearing.
    """
    assert clutch.star_bolts, "a flanged clutch's star is always bolted"
    bolts, cover = clutch.star_bolts, clutch.cover
    boss = cover.steps[0].size.nominal, float(math.ceil(max(ring_screw.head_height + 2 - cover.length, 1)))
    stack = 2 * cover.length + clutch.pockets.width + boss[1]
    carriers = size_carriers(sheet, output, boss[0], hub_top + stack)
    if not carriers:
        return None
    clamped = carriers.table_thickness + stack
    joint = Joint(long(bolts.screw), bolts.count, bolts.circle, round(clamped, 6), floats=True)
    reaches = joint.check_reach(sheet, "table_screw", "shorten `clutch_roller_length`")
    covers_hub = clutch.bore < output.slewing.bearing.bore
    return Table(carriers, joint, clutch.bore, boss, has_hangers=covers_hub) if reaches else None


def _access(slewing: Slewing, screws: Joint) -> Holes:
    """Holes in the hub's flange, between two screws, through which those of the outer clamp are put in."""
    clamp = slewing.outer_joint
    return bolt_circle(Hole(clamp.screw.head_diameter + _HEAD_ROOM), 2, clamp.circle, 180 / screws.count)


def _hub(slewing: Slewing, screws: Joint, hangers: Joint | None, bearing_bottom: float, least_top: float) -> Turning:
    bearing, access, thread = slewing.bearing, _access(slewing, screws), screws.screw.diameter
    overhangs = screws.circle - thread > bearing.abutment + 2
    flange = float(math.ceil(screws.engaged + 1 if overhangs else screws.drilled + 2))
    outside = float(
        math.ceil(max(screws.circle + _TAPPED_WALL * thread, slewing.outer_joint.circle + access.hole.size.nominal + 4))
    )
    shoulder = bearing_bottom + bearing.width
    tube = float(math.ceil(max(slewing.clamp_thickness + 2, least_top - shoulder - flange - 1e-6)))
    steps = [
        Step(slewing.spigot, slewing.seat_length, datum="A", fillet=0),
        Step(bearing.abutment, tube, fillet=0),
        Step(outside, flange),
    ]
    bore = min(slewing.opening, math.floor(screws.circle - _TAPPED_WALL * thread))
    holes: list[Feature] = [
        slewing.inner_joint.blind(from_top=False),
        screws.through() if overhangs else screws.blind(),
        access,
        *slewing.grease_holes(bearing_bottom, bore),
    ]
    if hangers:
        holes.append(hangers.blind())
    spans, faces = [Span(shoulder, Size(tube + flange, SEAT_LIMITS))], [Face(shoulder + tube + flange, FINE_TURNED)]
    return Turning(steps, [Step(bore, chamfer=0)], holes, (), spans, faces, bearing_bottom + slewing.proud)


def ring_stock(slewing: Slewing) -> float:
    """What is left on the ring's foot, for grinding it to the stack beside it."""
    return float(round_up(1.0 + slewing.bearing.width_tolerance, 0.1))


def _lifting_holes(rim: Rim, screws: Joint) -> list[Holes]:
    """Evenly spaced, each midway between two screws."""
    count = next((count for count in (4, 3, 2) if screws.count % count == 0), 0)
    has_room = math.pi * screws.circle / screws.count >= 2 * counterbore_for(screws.screw)
    if rim.flange < _HEAVY_RING or not count or not has_room:
        return []
    return [Joint(screws.screw, count, screws.circle, 0).for_eye_bolts.blind()]


def _ring(rim: Rim, clutch: Clutch, screws: Joint, stock: float, sunk: float) -> Turning:
    foot = rim.flange_top
    race_width = round(clutch.pockets.width - 2 * cover_gap(clutch), 6)
    race = replace(clutch.race, length=Size(race_width, (-0.05, 0)))
    outside = Step(Size(rim.flange, "h11"), Size(round(screws.clamped + sunk, 6), (stock, round(stock + 0.1, 6))))
    skirt = Step(rim.bore.nominal, fillet=0, chamfer=0)
    holes = [screws.clearance(sunk=sunk), *_lifting_holes(rim, screws)]
    return Turning([outside], [skirt, race], holes, faces=[Face(foot, GROUND)], start=foot)


def _widest_hole(rim: Rim) -> float:
    return min(rim.flange - rim.bolts.circle, rim.bolts.circle - rim.bore.nominal) - 2 * _HARD_LIGAMENT


def _ring_screws(rim: Rim) -> list[Screw]:
    """As many as the rim's and no smaller, so they grip as well. They may be larger where there is room."""
    same, *larger = screw_sizes("socket", rim.bolts.screw.diameter, rim.flange_thickness - 2)
    return [long(screw) for screw in (same, *(each for each in larger if each.hole <= _widest_hole(rim)))]


def _sinking(rim: Rim, screws: Joint) -> float:
    """How deep the heads must be sunk for the longest screws to reach, if the ring is wide enough for that."""
    short = screws.screw.least_engagement(screws.tapped) - screws.engaged
    return float(math.ceil(short)) if short > 0 and counterbore_for(screws.screw) <= _widest_hole(rim) else 0.0


def size_freewheel(
    sheet: Worksheet,
    rim: Rim,
    output: Output,
    bottom: float,
    bearing_bottom: float,
    clear: float,
    speed: float | None,
) -> Freewheel | None:
    """The ring must reach above the height `clear`. The two bearings begin at `bottom` and `bearing_bottom`."""
    slewing, clutch, sizes = output.slewing, _size_clutch(sheet, rim, output.torque, speed), _ring_screws(rim)
    hub_top = max(bearing_bottom + slewing.bearing.width + slewing.clamp_thickness + _USUAL_FLANGE, clear) - bottom
    table = _table(sheet, clutch, sizes[-1], output, hub_top) if clutch else None
    if not clutch or not table:
        return None
    hub_to_ring_top = clutch.cover.length + clutch.pockets.width - cover_gap(clutch)
    hangers = None if table.has_hangers else hub_joint(slewing, sheet.inputs["supported_weight"] or 0)
    hub = _hub(slewing, table.joint, hangers, bearing_bottom, clear - hub_to_ring_top)
    height = round(hub.top + hub_to_ring_top - rim.flange_top, 6)
    joints = [Joint(screw, rim.bolts.count, rim.bolts.circle, height, floats=True).staggered for screw in sizes]
    screws = next((each for each in joints if each.engaged >= each.screw.diameter), joints[-1])
    # Long screws come in wide steps. The clutch is raised until they end inside the flange.
    if (raised := math.ceil(screws.engaged - (rim.flange_thickness - 1))) > 0:
        hub = _hub(slewing, table.joint, hangers, bearing_bottom, hub.top + raised)
        screws = replace(screws, clamped=round(height + raised, 6))
    sunk = _sinking(rim, screws)
    screws = replace(screws, clamped=round(screws.clamped - sunk, 6))
    widest = max(hub.steps[-1].size.nominal, clutch.cover.steps[0].size.nominal)
    advice = "The clutch does not go into its ring: reduce `clutch_race_diameter`."
    has_room = sheet.at_most("clutch_room", widest, rim.bore.nominal - 2, "mm", advice)
    reaches = screws.check_reach(sheet, "ring_screw", "shorten `clutch_roller_length`")
    if not (has_room and reaches):
        return None
    return Freewheel(clutch, hub, _ring(rim, clutch, screws, ring_stock(slewing), sunk), screws, table, hangers)
