"""What sits on the drive shaft. The gear, the drum and the cover washer form a barrel round the spring.

From the shaft's collar at z = 0 follow the stop's arm with the gear's journal, the bush, and the washer that is the
cover washer's journal. The nut clamps those three, and the barrel turns on them.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements import fittings, screws, seats
from knitcad.elements.bearings import check_sliding, in_bush
from knitcad.machining import Holes, KeySeat, Keyway, Recess, Span, Step, Turning, bolt_circle, screw_play
from knitcad.machining.blank import Feature
from knitcad.model.fits import locating, running
from knitcad.model.sizes import Limits, Size
from knitcad.parts.spiral_drive.demand import Demand
from knitcad.parts.spiral_drive.drum import FIRST_SCREW, SCREWS, SIDE_ROOM, Drum
from knitcad.parts.spiral_drive.gearing import Gearing
from knitcad.parts.spiral_drive.linings import EDGE_BREAK, RUNOUT, SPIGOT, bore_over, closest_class, lining_for, spigot
from knitcad.parts.spiral_drive.seating import KEY_MARGIN, bearing_needed, past_relief
from knitcad.parts.spiral_drive.stop import Stop, check_stop
from knitcad.parts.spur_gear.sizing import LEAST_RIM
from knitcad.standards import key_for, size_down, size_up
from knitcad.standards.bushes import Bush, bushes_on, lining

THRUST_RING = Size(2, (-0.05, 0))
END_FLOAT = 0.1  # of the gear, at the least
BUSH_WALL = 3.0  # mm round the shaft, and over its keyway
_RING_SEAT = Size(round(THRUST_RING.nominal + END_FLOAT - SIDE_ROOM, 6), (-0.1, 0))
THRUST_FACE = 5.0  # mm of radius beyond the lining
_WASHER_FACE = 2.0  # mm of radius on which the washer clamps the bush


def journal_diameter(shaft: float) -> float:
    return bore_over(2 * (fittings.keyway_reach(shaft) + BUSH_WALL))


def thrust_diameter(shaft: float) -> float:
    """Of the thrust rings. The arbor must be as large, to back the inner one."""
    return bushes_on(journal_diameter(shaft))[0].outer + 2 * THRUST_FACE


def hub_proud(lining_length: float, thickness: float) -> float:
    """How far a gear's hub must stand out below its rim, to hold its lining."""
    return float(max(math.ceil(lining_length + 1 - (thickness + SPIGOT - _RING_SEAT.nominal)), 0))


def least_thickness(drum: Drum, stop: Stop | None) -> float:
    """Of the gear's rim, which holds the pegs' screws and hides the heads of the drum's."""
    return max(stop.size + 1 if stop else 0.0, drum.web + drum.screw.head_height)


@dataclass(frozen=True)
class Barrel:
    drum: Drum
    gearing: Gearing
    stop: Stop | None
    demand: Demand
    clockwise: bool

    @property
    def shaft(self) -> float:
        return self.drum.arbor.shaft

    @property
    def _gear_load(self) -> float:
        """The teeth's force, and half the spring's. While it is wound in, one peg bears the whole preload."""
        pushing = self.gearing.tooth_force(self.demand.spring.peak, self.gearing.gear)
        winding = 1e3 * self.demand.preload / self.stop.radius if self.stop else 0.0
        return max(pushing, winding) + self._cover_load

    @property
    def _cover_load(self) -> float:
        return self.demand.side_force / 2

    @cached_property
    def gear_lining(self) -> Bush:
        return lining_for(journal_diameter(self.shaft), self._gear_load, self.gearing.face / 2)

    @cached_property
    def cover_lining(self) -> Bush:
        return lining_for(bore_over(self.shaft + 2 * _WASHER_FACE + 1), self._cover_load)

    @property
    def thickness(self) -> float:
        return max(self.gearing.face, least_thickness(self.drum, self.stop))

    @property
    def _hub_proud(self) -> float:
        return hub_proud(self.gear_lining.length, self.thickness)

    @property
    def _hub(self) -> Size:
        return Size(round(self._hub_proud + self.thickness + SPIGOT - _RING_SEAT.nominal, 6), (-0.1, 0))

    @property
    def drop(self) -> float:
        """From the gear's face to the arm's."""
        return self._hub_proud + THRUST_RING.nominal

    @property
    def _screw_holes(self) -> Holes:
        return bolt_circle(seats.screw_hole(self.drum.screw), SCREWS, self.drum.screw_circle, FIRST_SCREW)

    @property
    def _ring_seat(self) -> float:
        """The diameter of the gear's recess for its thrust ring."""
        return thrust_diameter(self.shaft) + 1

    @property
    def gear_to_bush(self) -> float:
        """The shortest way. A slender arbor ends over the recess, and is nearest to its edge."""
        return math.hypot(SIDE_ROOM, max(self._ring_seat - self.drum.spring.strip.arbor, 0) / 2)

    @cached_property
    def gear(self) -> Turning:
        """Its face is z = 0."""
        gear, face, thrust = self.gearing.gear, self.gearing.face, thrust_diameter(self.shaft)
        # Where the teeth are the whole thickness, the lengths in the bore fix theirs, and must not give way to it.
        is_all_teeth = not self._hub_proud and self.thickness == face
        steps = [gear.step(face if is_all_teeth else Size(face, (-0.15, 0.15))), spigot(self.drum.bore.nominal)]
        if self.thickness > face:
            steps.insert(1, Step(math.floor(2 * gear.gear.root_radius - 1), round(self.thickness - face, 6)))
        if self._hub_proud:
            steps.insert(0, Step(thrust, self._hub_proud))
        bore = [
            Step(seats.bush_housing(self.gear_lining), self._hub, chamfer=0.5),
            Step(self._ring_seat, _RING_SEAT, chamfer=0),
        ]
        features: list[Feature] = [self._screw_holes]
        rim = gear.gear.root_radius - LEAST_RIM * self.gearing.module
        if self.stop:
            pegs = seats.tapped_hole(self.stop.peg_screw)
            features.append(bolt_circle(pegs, self.stop.holes, 2 * self.stop.radius, from_top=False))
            rim = self.stop.radius - self.stop.peg_diameter / 2
        depth = round(self.thickness - self.drum.web, 6)
        recess = Recess(math.floor(2 * rim), thrust + 4, depth, from_top=False)
        return Turning(steps, bore, features, [recess], start=-self._hub_proud)

    @cached_property
    def cover_washer(self) -> Turning:
        drum, housing = self.drum, seats.bush_housing(self.cover_lining)
        disc = Step(math.ceil(drum.screw_circle + drum.screw.head_diameter + 2), drum.web)
        hub = max(self.cover_lining.length + 1 - SPIGOT - drum.web, 1)
        steps = [spigot(drum.bore.nominal), disc, Step(housing.nominal + 2 * THRUST_FACE, hub)]
        return Turning(steps, [Step(housing, chamfer=0.5)], [self._screw_holes])

    @cached_property
    def thrust_ring(self) -> Turning:
        return Turning(
            [Step(thrust_diameter(self.shaft), THRUST_RING)],
            [Step(Size(self.gear_lining.bore + 0.3, "H12"), chamfer=0)],
        )

    @property
    def _journal_length(self) -> Size:
        return Size(round(self._hub.nominal + 2 * THRUST_RING.nominal + END_FLOAT, 6), (0, 0.1))

    def _journal_plays(self, shaft_class: str) -> list[Limits]:
        """The two linings may be out of line by the spigots' play and run-out, which tilts each on its journal."""
        offset = (self.drum.bore - spigot(self.drum.bore.nominal).size).greatest + 2 * RUNOUT
        span = self.drum.length + (self.gear_lining.length + self.cover_lining.length) / 2 - 2 * SPIGOT
        return [
            seats.journal_play(bush, Size(bush.bore, shaft_class)) - Limits(0, offset * bush.length / span)
            for bush in (self.gear_lining, self.cover_lining)
        ]

    @cached_property
    def _journal_class(self) -> str:
        return closest_class(lambda each: min(play.least for play in self._journal_plays(each)) >= 0.005)

    def journal(self, bush: Bush, length: Size | float) -> Step:
        return Step(
            Size(bush.bore, self._journal_class),
            length,
            lining().shaft_roughness,
            runout=RUNOUT,
            fillet=0.1,
            chamfer=EDGE_BREAK,
        )

    @cached_property
    def arm(self) -> Turning:
        """With no stop it is only the gear's journal, and needs no key."""
        journal, hub = self.journal(self.gear_lining, self._journal_length), thrust_diameter(self.shaft)
        if self.stop is None:
            return Turning([Step(hub, THRUST_FACE), journal], Size(self.shaft, "H7"))
        stop, outline = self.stop, self.stop.outline(self.clockwise)
        bears_from = past_relief(self.shaft) + key_for(self.shaft).width / 2
        keyed = bears_from + bearing_needed(stop.torque(self.demand), self.shaft)
        boss = max(math.ceil(keyed - stop.thickness - self._journal_length.nominal), 0)
        blank = math.ceil(2 * max(abs(curve.start) for curve in outline.loop.curves) + 0.1)
        steps = [Step(blank, stop.thickness, contour=outline), journal]
        if boss:
            steps.insert(0, Step(self.gear_lining.bore, boss))
        features = (Keyway(self.shaft), stop.jack_holes(self.clockwise, boss + stop.thickness / 2))
        whole = Size(round(boss + stop.thickness + self._journal_length.nominal, 6), (-0.1, 0.1))
        return Turning(steps, Size(self.shaft, "H7"), features, spans=[Span(0, whole)])

    @property
    def bush_z(self) -> float:
        return self.arm.length

    @property
    def bush_top(self) -> float:
        return round(self.bush_z + self.drum.spring.strip.width, 6)

    @property
    def gear_z(self) -> float:
        return round(self.bush_z - self._journal_length.nominal + self.drop, 6)

    @property
    def cover_z(self) -> float:
        return self.bush_top + SIDE_ROOM

    @property
    def bottom(self) -> float:
        if self.stop is None:
            return 0.0
        return min(self.gear_z - self.stop.peg_length(self.drop) - self.stop.peg_screw.head_height, 0.0)

    @property
    def top(self) -> float:
        heads = SPIGOT + self.drum.web + self.drum.screw.head_height
        return self.cover_z + max(self.cover_washer.length, heads)

    @property
    def reach(self) -> float:
        return max(self.gearing.gear.gear.tip_radius, self.drum.reach, self.stop.reach if self.stop else 0.0)

    @cached_property
    def keyseat(self) -> KeySeat:
        """One key serves the arm and the bush."""
        width, first = key_for(self.shaft).width, past_relief(self.shaft) if self.stop else self.bush_z + KEY_MARGIN
        last = max(first + width / 2, self.bush_z) + bearing_needed(self.demand.spring.peak, self.shaft) + width / 2
        wanted = size_up("key_lengths", max(last - first, 2 * width))
        length = max(min(wanted, size_down("key_lengths", self.bush_top - 1 - KEY_MARGIN - first)), width + 1)
        return KeySeat(self.shaft, round(first + length / 2, 6), length)

    @property
    def end_float(self) -> Limits:
        return self._journal_length - self._hub - THRUST_RING * 2

    @property
    def web_to_bush(self) -> Limits:
        """From the gear's inner face up to the bush's end."""
        return THRUST_RING - _RING_SEAT + Limits(0, self.end_float.greatest)

    @property
    def face_to_bush(self) -> Limits:
        """From the gear's outer face up to the bush's end."""
        return self.gear.between(0, self.gear.top) + self.web_to_bush

    @property
    def greatest_play(self) -> float:
        return self._journal_plays(self._journal_class)[0].greatest

    @property
    def friction(self) -> float:
        """N·m in both linings, at the most."""
        rubbing = self._gear_load * self.gear_lining.bore + self._cover_load * self.cover_lining.bore
        return lining().friction * rubbing / 2e3

    def _check_strength(self, sheet: Worksheet) -> None:
        demand, drum, width = self.demand, self.drum, key_for(self.shaft).width
        straight = self.keyseat.bottom + width / 2, self.keyseat.top - width / 2
        in_bush_alone = straight[1] - max(straight[0], self.bush_z)
        fix = "enlarge `shaft_diameter` or `spring_width`"
        fittings.check_key(sheet, "drive_key_pressure", demand.spring.peak, self.shaft, in_bush_alone, fix)
        if self.stop:
            check_stop(sheet, self.stop, demand, self.drop)
        if drum.shear(drum.screw) > screws.grip(drum.screw, SCREWS):
            fix = "no larger screw is made, so enlarge `spring_outer_diameter`"
            screws.check_grip(sheet, "drum_screw", drum.screw, SCREWS, drum.shear(drum.screw), fix)
        sheet.computed("drum_screw_tightening_torque", screws.tightening_torque(drum.screw), "N·m", "lightly oiled")
        loaded = ((self.gear_lining, self._gear_load), (self.cover_lining, self._cover_load))
        slidings = (in_bush(bush, load, demand.swing_speed, load, brief=True) for bush, load in loaded)
        worst = max(slidings, key=lambda sliding: (not sliding.ok, sliding.peak_pressure))
        check_sliding(sheet, "barrel_lining", worst, "enlarge `shaft_diameter`")
        sheet.computed("lining_friction", self.friction, "N·m", "at the most, at the peak torque")

    def _check_fits(self, sheet: Worksheet) -> None:
        arm, drum = "stop_arm" if self.stop else "journal", self.drum
        pairs = (("gear", arm, self.gear_lining), ("cover", "washer", self.cover_lining))
        for (name, on, bush), play in zip(pairs, self._journal_plays(self._journal_class), strict=True):
            sheet.fit(f"{name} on its journal", (f"{name}_lining", on), play, running(0.002, 0.15 + 0.003 * bush.bore))
        sheet.fit("gear end float", ("gear", "thrust_ring"), self.end_float, running(END_FLOAT, 0.5))
        on_journal = self.thrust_ring.inside[0].step.size - Size(self.gear_lining.bore, self._journal_class)
        sheet.fit("thrust ring on its journal", ("thrust_ring", arm), on_journal, running(0.2, 1.2))
        for piece in ("gear", "cover_washer"):
            on_spigot = drum.bore - spigot(drum.bore.nominal).size
            sheet.fit(f"drum on {piece.replace('_', ' ')}", ("drum", piece), on_spigot, locating(-0.06, 0.1))
        within = drum.turning.between(0, drum.length) - self.cover_washer.between(0, SPIGOT) * 2
        to_cover = within - self.web_to_bush - drum.arbor.turning.between(0, drum.spring.strip.width)
        sheet.fit("bush beside the gear", ("bush", "gear"), self.web_to_bush, running(0.2))
        sheet.fit("bush beside the cover washer", ("bush", "cover_washer"), to_cover, running(0.2))
        beside = within - Size(drum.spring.strip.width, "h12")
        sheet.fit("spiral end float", ("spiral", "cover_washer"), beside, running(1.0, 2.5))
        in_holes = screw_play(self._screw_holes.hole, seats.tapped_hole(drum.screw))
        sheet.fit("screws into the drum", ("drum_screw", "drum"), in_holes, locating(0))
        for hub in ("bush", "stop_arm") if self.stop else ("bush",):
            seats.fit_key(sheet, "drive_key", self.keyseat, hub)

    def check(self, sheet: Worksheet) -> None:
        self._check_strength(sheet)
        self._check_fits(sheet)


def check_arbor(sheet: Worksheet, drum: Drum) -> bool:
    """Returns whether the bush and the gear's hub can be made."""
    spring, shaft = drum.spring, drum.arbor.shaft
    wall = min((spring.bore_room - shaft) / 2, spring.strip.arbor / 2 - fittings.keyway_reach(shaft))
    fix = "enlarge `spring_inner_diameter`, or reduce `shaft_diameter`."
    sheet.at_least("bush_wall", wall, BUSH_WALL, "mm", f"The bush is too thin under its slot: {fix}")
    advice = f"The bush is too small to back the gear's thrust ring: {fix}"
    backs = sheet.at_least("bush_face", spring.strip.arbor, thrust_diameter(shaft), "mm", advice)
    return backs and wall > 0.5
