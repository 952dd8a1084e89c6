"""The clutch in its cage. The pinion, the ring and the cover are screwed together round the keyed star."""

import math
from dataclasses import dataclass
from functools import cached_property

from knitcad.calculation.search import round_up
from knitcad.calculation.worksheet import Worksheet
from knitcad.elements import fittings, screws, seats
from knitcad.elements.bearings import check_sliding, in_bush
from knitcad.elements.bolt_circles import BoltCircle
from knitcad.machining import Face, Holes, Step, Turning, bolt_circle, screw_play
from knitcad.model.fits import locating, running
from knitcad.model.sizes import Limits, Size
from knitcad.parts.roller_clutch import keys as clutch_keys
from knitcad.parts.roller_clutch import sizing as clutch_sizing
from knitcad.parts.roller_clutch.clutch import Clutch, roller_sizes
from knitcad.parts.roller_clutch.pockets import SIDE_PLAY
from knitcad.parts.spiral_drive.demand import Torque
from knitcad.parts.spiral_drive.gearing import OVERHANG, Gearing
from knitcad.parts.spiral_drive.linings import RUNOUT, SPIGOT, bore_within, closest_class, lining_for, spigot
from knitcad.parts.spiral_drive.seating import key_length, past_relief
from knitcad.standards import stock_rollers
from knitcad.standards.bushes import Bush

_SLENDEREST, _THINNEST_ROLLER = 3.6, 0.3  # a roller's length over its diameter; its diameter over the shaft's
_RUN_OUT = 2.0  # modules of neck for a gear shaper's cutter to run out in
_NECK = 1.3  # times the lining's outside: as strong in torsion as the shaft, and more
_OVERRUNNING = 0.05  # of the running load, that the weight and drag of an idle pinion put on its lining; assumed
_COVER_GAP = 0.6  # on the diameter, round the shaft's collar: grease seals so narrow a gap


def size_clutch(sheet: Worksheet, torque: float, speed: float, bore: float, clockwise: bool) -> Clutch | None:
    """The star must be as long as its key, so long thin rollers make a far smaller clutch than stock ones."""
    length = sheet.inputs["clutch_roller_length"] or float(round_up(key_length(torque, bore) + past_relief(bore), 1))
    least = max(length / _SLENDEREST, _THINNEST_ROLLER * bore)
    usual = min((roller.diameter for roller in stock_rollers() if roller.diameter >= least), default=math.ceil(least))
    diameter = sheet.inputs["clutch_roller_diameter"] or usual

    def sized(on: Worksheet, sizes: dict[str, float]) -> Clutch | None:
        # The star drives the ring the way the pinion turns, which is the ring driving the star the way the gear turns.
        duty = {"torque": torque, "speed": speed, "rotation": fittings.rotation(clockwise)}
        clutch = clutch_sizing.size(on.inner(clutch_keys.PARAMS, "clutch_", "", **duty, **sizes), "caged")
        for key, size in sizes.items():
            on.settle(f"clutch_{key}", size)
        return clutch

    slender = {"bore": bore, "roller_length": length, "roller_diameter": diameter}
    tried = []
    for sizes in (slender, {"bore": bore, "roller_length": length}, {"bore": bore}):
        clutch = sized(trial := sheet.trial(), sizes)
        if clutch and trial.result.ok:
            break
        tried.append((clutch, trial))
    else:
        clutch, trial = tried[0]
    sheet.adopt(trial)
    return clutch


@dataclass(frozen=True)
class Cage:
    """The pinion stands on z = 0 with its teeth, and the star and the cover follow above it."""

    clutch: Clutch
    gearing: Gearing
    torque: Torque  # on the pinion
    collar: float  # of the shaft, above the star
    least_neck: float  # for the flange to clear the gear

    @property
    def bolts(self) -> BoltCircle:
        assert self.clutch.ring_bolts
        return self.clutch.ring_bolts

    @cached_property
    def lining(self) -> Bush:
        force = self.gearing.tooth_force(self.torque.peak, self.gearing.pinion)
        return lining_for(bore_within(self.clutch.bore), force, self.gearing.face + 2 * OVERHANG)

    @property
    def ring_width(self) -> Size:
        return Size(round(self.clutch.pockets.width + 2 * SIDE_PLAY + 2 * SPIGOT, 6), (0, 0.1))

    @cached_property
    def ring(self) -> Turning:
        return Turning([Step(self.clutch.outer, self.ring_width)], [self.clutch.race], [self.bolts.clearance_holes])

    @property
    def cover_plate(self) -> float:
        return float(max(3, math.ceil(self.clutch.outer / 30)))

    @cached_property
    def cover(self) -> Turning:
        steps = [spigot(self.clutch.pockets.race), Step(self.clutch.outer, self.cover_plate)]
        bore = Size(self.collar + _COVER_GAP, "H11")
        return Turning(steps, bore, [self.bolts.clearance_holes], faces=[Face(0, finish=0.8)])

    @property
    def screw_length(self) -> float:
        return screws.screw_length(self.bolts.screw, self.cover_plate + self.ring_width.nominal)

    @property
    def engaged(self) -> float:
        return self.screw_length - self.cover_plate - self.ring_width.nominal

    @property
    def _tapped(self) -> Holes:
        return bolt_circle(seats.tapped_hole(self.bolts.screw), self.bolts.count, self.bolts.circle)

    @property
    def neck(self) -> float:
        """Its diameter. It stays inside the tapped holes, so that the drill and the tap run through."""
        inside_holes = self.bolts.circle - self.bolts.screw.diameter - 2
        stout = _NECK * self.lining.outer + 2
        return float(math.floor(min(2 * self.gearing.pinion.gear.root_radius - 1, inside_holes, stout)))

    @cached_property
    def pinion(self) -> Turning:
        teeth, flange = self.gearing.face + 2 * OVERHANG, float(math.ceil(max(self.engaged, 3) + 0.5))
        for_lining = self.lining.length + 1 - teeth - flange - SPIGOT
        neck = float(math.ceil(max(_RUN_OUT * self.gearing.module, self.least_neck, for_lining, 4)))
        steps = [
            self.gearing.pinion.step(Size(teeth, (-0.15, 0.15))),
            Step(self.neck, neck),
            Step(self.clutch.outer, flange),
            spigot(self.clutch.pockets.race),
        ]
        whole = Size(round(teeth + neck + flange + SPIGOT, 6), (-0.1, 0))
        return Turning(steps, [Step(seats.bush_housing(self.lining), whole, chamfer=0.5)], [self._tapped])

    @property
    def star_z(self) -> float:
        return self.pinion.length + SIDE_PLAY

    @property
    def cover_z(self) -> float:
        return self.star_z + self.clutch.pockets.width + SIDE_PLAY

    @property
    def top(self) -> float:
        return self.cover_z + self.cover.length + self.bolts.screw.head_height

    @property
    def _spigot_play(self) -> Limits:
        return self.clutch.wedge.race - spigot(self.clutch.pockets.race).size

    def _centring(self, shaft_class: str) -> Limits:
        """The star may be off the ring's centre by its run-out, and by the spigot's run-out and play."""
        wedge, bore = self.clutch.wedge, self.clutch.bore
        plays = wedge.race - wedge.lands + (Size(bore, "H7") - Size(bore, shaft_class))
        plays += seats.journal_play(self.lining, Size(self.lining.bore, shaft_class))
        return plays - Limits(0, self._spigot_play.greatest + RUNOUT + wedge.flat.width)

    @cached_property
    def shaft_class(self) -> str:
        """Of the journal and of the star's seat. The star floats on its key, so that the rollers share the load."""
        return closest_class(lambda shaft_class: self._centring(shaft_class).least >= 0)

    @property
    def journal(self) -> Size:
        return Size(self.lining.bore, self.shaft_class)

    def check(self, sheet: Worksheet, speed: float) -> None:
        """`speed` is the shaft's: the pinion may overrun it by that much as the motor stops."""
        force = self.gearing.tooth_force(self.torque.peak, self.gearing.pinion)
        drag = _OVERRUNNING * self.gearing.tooth_force(self.torque.running, self.gearing.pinion)
        check_sliding(sheet, "pinion_lining", in_bush(self.lining, force, speed, drag, True), "enlarge `clutch_bore`")
        screws.check_engagement(
            sheet, "screw", self.bolts.screw, self.engaged, "steel", "shorten `clutch_roller_length`"
        )

        seats.fit_journal(
            sheet, "pinion on its shaft", ("pinion_lining", "intermediate_shaft"), self.lining, self.journal
        )
        sheet.fit("star centred in its cage", ("star", "ring"), self._centring(self.shaft_class), locating(0))
        for piece in ("pinion", "cover"):
            sheet.fit(f"ring on {piece}", ("ring", piece), self._spigot_play, locating(-0.05, 0.12))
        within = self.ring_width - self.cover.between(0, SPIGOT) * 2
        sheet.fit("star end float", ("star", "cover"), within - self.clutch.star_width, running(0.05, 0.5))
        rollers = within - roller_sizes(self.clutch.pockets)[1]
        sheet.fit("roller end float", ("roller", "cover"), rollers, running(0.1, 0.7))
        sheet.fit("spring end float", ("spring", "cover"), within - self.clutch.spring.width_size, running(0.1))
        round_collar = self.cover.inside[0].step.size - Size(self.collar, "h11")
        sheet.fit("cover round its shaft", ("cover", "intermediate_shaft"), round_collar, running(0.5, 1.2))
        in_holes = screw_play(self.bolts.clearance_holes.hole, self._tapped.hole)
        sheet.fit("screws through the ring", ("screw", "ring"), in_holes, locating(0))
