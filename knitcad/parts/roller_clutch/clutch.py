"""A sized clutch, and the description of each piece that is made for it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from knitcad.calculation.search import round_up
from knitcad.elements.bolt_circles import BoltCircle
from knitcad.elements.hubs import hub_bore
from knitcad.machining import Keyway, Step, Turning
from knitcad.machining.blank import Feature
from knitcad.machining.steps import GROUND, Face
from knitcad.model.drawing import Frame
from knitcad.model.fits import Need, loosest_band, loosest_grade, running
from knitcad.model.sizes import Size
from knitcad.parts.roller_clutch.pockets import RACE_FINISH, Pockets, StarOutline
from knitcad.parts.roller_clutch.spring import Spring
from knitcad.standards import Material, material
from knitcad.standards.limits import grade_width

# A ring or a roller must slide between the covers, and a roller must not skew there.
END_FLOAT = running(0.1, 0.4)
CASE_SCATTER = 0.3  # mm that a case may be deeper than is asked
_FINEST_RACE, _COARSEST_RACE = 6, 8  # a hard ring cannot be held closer, and grinding is no cheaper in a coarser grade
_THINNEST_COVER = 1 / 70  # of the race: a thinner disc dishes as it is hardened
BRIEF_SLIDING, STEADY_SLIDING = 12.0, 4.0  # m/s of the race past the rollers, in grease. Assumed.
_WARPS_FROM = 250.0  # mm of race
_WARP = 0.0006  # of the race: how far a face strays in a quench that is held in shape. Assumed.
_CASE_WIDTHS = 4.0  # half-widths of the Hertz contact: the case reaches well below the greatest shear
_ROLLER_BANDS = (0.004, 0.03)  # of the diameter and the length of a bearing roller, under the nominal. Assumed.


def cover_overlap(roller: float) -> float:
    """How far a cover reaches over the ring: a fifth of a roller, which is enough to bear the ring's weight."""
    return float(max(2, round(roller / 5)))


def case_depth(roller: float, pressure: float, modulus: float) -> float:
    half_width = 2 * 0.91 * pressure * roller / modulus  # 0.91 is 1 − ν²
    return float(round_up(max(_CASE_WIDTHS * half_width, 0.4), 0.1))


def roller_sizes(pockets: Pockets) -> tuple[Size, Size]:
    """The diameter and the length."""
    diameter_band, length_band = _ROLLER_BANDS
    return Size(pockets.roller, (-diameter_band, 0), True), Size(pockets.length, (-length_band, 0), True)


def guiding(pockets: Pockets) -> Need:
    """The lands clear the race, and hold a loose ring near enough to centre for every roller to stay in touch."""
    return running(pockets.least_play, pockets.least_play + 0.14 + pockets.race / 1500)


@dataclass(frozen=True)
class Wedge:
    """The sizes that set the wedge angle. Each limit can only open the wedge, which eases the rollers' pressure."""

    race: Size
    lands: Size
    flat: Size

    @classmethod
    def within(cls, pockets: Pockets, opening: float) -> "Wedge":
        """The loosest limits that open the wedge by no more than `opening` mm, and keep the ring guided."""
        spare_play = guiding(pockets).greatest - (pockets.race - pockets.star_diameter)
        grade = min(max(loosest_grade(pockets.race, min(spare_play / 2, opening)), _FINEST_RACE), _COARSEST_RACE)
        race = Size(pockets.race, f"H{grade}")
        lands = Size(pockets.star_diameter, f"h{loosest_grade(pockets.race, spare_play - race.width)}")
        nominal = math.floor(1000 * pockets.flat) / 1000
        left = opening - race.width / 2 - _ROLLER_BANDS[0] - (pockets.flat - nominal)
        band = max(loosest_band(min(left, pockets.roller / 200)), round(0.01 + pockets.race / 25_000, 2))
        return cls(race, lands, Size(nominal, (-band, 0)))


@dataclass(frozen=True)
class Clutch:
    """The star lies from z = 0 to its width. `clockwise` is the way in which the ring drives it, seen from +Z."""

    pockets: Pockets
    wedge: Wedge
    spring: Spring
    outer: float
    bore: float
    ring_bolts: BoltCircle | None
    star_bolts: BoltCircle | None
    clockwise: bool
    torque: float
    case_depth: float

    @property
    def overlap(self) -> float:
        return cover_overlap(self.pockets.roller)

    @property
    def steel(self) -> Material:
        """Of the star and the ring."""
        holes = " Mask any screw hole." if self.ring_bolts or self.star_bolts else ""
        depth = f"case depth (CHD) {self.case_depth:g} +{CASE_SCATTER:g} after grinding"
        treatment = f"Case-harden to 58-62 HRC, {depth}.{holes}"
        if self.pockets.race >= _WARPS_FROM:
            stock = float(round_up(_WARP * self.pockets.race, 0.1))
            treatment += (
                f" Against warping: relieve the stresses after roughing, leave {stock:g} on each face that is ground, "
                "carburise that much deeper, and quench in a press or on a fixture. Faces that nothing rolls or "
                "slides on may stay soft: finish them and the holes afterwards."
            )
        return replace(material("case_hardened"), treatment=treatment)

    @property
    def _width_band(self) -> float:
        return loosest_band(END_FLOAT.greatest - (self.pockets.width - self.pockets.length), 2)

    @property
    def star_width(self) -> Size:
        return Size(self.pockets.width, (0, self._width_band))

    @property
    def ring_width(self) -> Size:
        return Size(self.pockets.length, (-self._width_band, 0))

    @property
    def race(self) -> Step:
        """The bore of a ring, for a mechanism that has its own."""
        roundness = Frame("roundness", loosest_band(min(grade_width(self.pockets.race, 6), self.wedge.race.width / 2)))
        return Step(self.wedge.race, finish=RACE_FINISH, datum="A", chamfer=0.2, frames=(roundness,))

    def _fixing(self, keyway_fit: str) -> Feature:
        return self.star_bolts.clearance_holes if self.star_bolts else Keyway(self.bore, keyway_fit)

    @cached_property
    def star(self) -> Turning:
        outline = StarOutline(self.pockets, self.wedge.flat, self.clockwise)
        lands = Step(self.wedge.lands, self.star_width, GROUND, runout=self.pockets.land_runout, contour=outline)
        return Turning([lands], hub_bore(self.bore), [self._fixing("JS9")])

    @cached_property
    def ring(self) -> Turning:
        """With screws, it is dialled true on its hub. Without, it is pressed in."""
        outside = Step(Size(self.outer, None if self.ring_bolts else "r6"), self.ring_width, chamfer=0.5)
        return Turning([outside], [self.race], [self.ring_bolts.clearance_holes] if self.ring_bolts else [])

    @cached_property
    def cover(self) -> Turning:
        """Clamped to the star. The rollers' ends and the ring run on it, so it is hard, flat and smooth."""
        thickness = max(self.overlap, float(math.ceil(_THINNEST_COVER * self.pockets.race)))
        disc = Step(self.pockets.race + 2 * self.overlap, thickness)
        faces = [Face(0, GROUND), Face(thickness, GROUND)]
        return Turning([disc], Size(self.bore, "D11"), [self._fixing("D10")], faces=faces)
