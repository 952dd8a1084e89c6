"""The two pieces that hold the spring's ends: the bush that is its arbor, and the drum round it.

Both are described for a spring that winds counterclockwise. A clockwise drive has all three turned over.
"""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property

from knitcad.elements import screws, seats
from knitcad.machining import Corners, Hole, Holes, Keyway, Step, Turning, bolt_circle, tapped
from knitcad.machining.blank import OVERRUN, Blank, Feature
from knitcad.machining.contours import towards
from knitcad.machining.edge_holes import EdgeHoles, Mouth
from knitcad.machining.marks import Marks
from knitcad.machining.moments import Moments, Ring, common, sampled
from knitcad.mechanics.hooks import INNER, OUTER
from knitcad.mechanics.screws import grip_force
from knitcad.model.bodies import Prism, Tool
from knitcad.model.drawing import Callout, Table
from knitcad.model.sizes import Size, text
from knitcad.parts.spiral_drive.linings import EDGE_BREAK, SPIGOT
from knitcad.parts.spiral_spring.spring import SpiralSpring
from knitcad.profiles.outlines import Disc, Lobe, lobed
from knitcad.profiles.profile import Loop, Profile
from knitcad.profiles.strip import SLOT_PLAY, Spiral
from knitcad.standards import material
from knitcad.standards.screws import Screw
from knitcad.standards.screws import screws as screw_sizes
from knitcad.standards.threads import metric

STEEL = material("gear_steel")
SIDE_ROOM = 0.8  # mm on each side of the spring
SCREWS, FIRST_SCREW = 4, 45.0  # at each end of the drum, in degrees from its boss
_YIELD = 640.0  # MPa, of a ring that is tempered after rough turning. A jam may reach it.
_STRESS = 0.75 * _YIELD  # in bending, at every start
_END_MOMENT = 1.2  # times the peak torque: the least that is allowed for on the spring's end
_FLOOR_MOMENT = 1.2  # times that: the hook's couple on the metal behind the slot, which it prises open
_BOSS_AT = 0.75  # of the slot's depth: the centre of its boss
_BOSS_FILLET = 2.0  # thicknesses of the strip
_THINNEST = 2.5  # mm
_EAR = 0.9  # screw diameters from a screw to the drum's bore, and to its outside
_CUTTER_REACH = 12  # radii: the deepest that an end mill cuts
_LOBE_GAP = math.radians(2)
_LEAST_LIGHTENING, _LIGHTENING_WALL = 8.0, 0.15  # mm; of the arbor's wall, beside each hole


@dataclass(frozen=True)
class HookSlot(Feature):
    """`corners` run from the chamfer at one side of its mouth, past its floor, to the lip at the other."""

    corners: tuple[complex, ...]
    width: float
    end: int

    @cached_property
    def _loop(self) -> Loop:
        into_air = 1.3 if self.end == INNER else 0.9
        return Loop.of(into_air * self.corners[0], *self.corners, into_air * self.corners[-1])

    def tools(self, blank: Blank) -> list[Tool]:
        return [Prism(Profile(self._loop), blank.bottom - OVERRUN, blank.top + OVERRUN)]

    def removed(self, blank: Blank) -> Moments:
        return common(sampled(self._loop), blank.bottom, blank.top, blank.rings)

    def mark(self, blank: Blank, marks: Marks) -> None:
        names = "abcde"
        rows = [(name, text(at.real, 2), text(at.imag, 2)) for name, at in zip(names, self.corners, strict=True)]
        marks.plan.labels += zip(self.corners, names, strict=True)
        title = "Slot, from the centre lines, ±0.2"
        marks.tables.append(Table(title, (("Corner", "x", "y"), *rows), tuple(self.tools(blank))))
        lines = (f"Slot {text(self.width)} wide, through", f"0 to {text(2 * SLOT_PLAY)} over the spring's tab")
        marks.plan.callouts.append(Callout((self.corners[2] + self.corners[3]) / 2, lines, finish=3.2))


def _leaving(start: complex, way: complex, disc: Disc) -> float:
    """How far a line runs from a point inside a disc to its edge."""
    offset = (start - disc.centre) / way
    return math.sqrt(max(disc.radius**2 - offset.imag**2, 0)) - offset.real


def _hook_slot(spring: SpiralSpring, end: int, turn: complex) -> HookSlot:
    """`turn` carries the spring's axes to the piece's."""
    strip = spring.strip
    seat = strip.arbor if end == INNER else strip.outer
    corners = Spiral(spring.at_rest, strip.thickness, spring.hooks).slot_corners(end, seat)
    return HookSlot(tuple(turn * corner for corner in corners), strip.thickness, end)


@dataclass(frozen=True)
class Arbor:
    """The article's bush. Its keyway is on +Y, and its slot opposite."""

    spring: SpiralSpring
    shaft: float

    @cached_property
    def turn(self) -> complex:
        slot = self.spring.slot(INNER)
        middle = slot.start + slot.along * slot.depth / 4
        return -1j * abs(middle) / middle

    @cached_property
    def _slot(self) -> HookSlot:
        return _hook_slot(self.spring, INNER, self.turn)

    @property
    def _lightening(self) -> list[Holes]:
        """Holes from the keyway round to a strip's thickness from the slot."""
        wall = (self.spring.strip.arbor - self.shaft) / 2
        size, radius = math.floor((1 - 2 * _LIGHTENING_WALL) * wall), self.shaft / 2 + wall / 2
        if size < _LEAST_LIGHTENING:
            return []
        pitch = math.degrees(2 * math.asin((size + _LIGHTENING_WALL * wall) / (2 * radius)))
        key = Keyway(self.shaft).key
        first = math.degrees(math.asin((key.width / 2 + size / 2 + _LIGHTENING_WALL * wall) / radius))
        to_slot = min(abs(cmath.phase(corner / 1j)) for corner in self._slot.corners)
        last = math.degrees(to_slot - (size / 2 + self.spring.strip.thickness) / radius)
        angles = [way * (first + k * pitch) for way in (-1, 1) for k in range(1 + math.floor((last - first) / pitch))]
        centres = (radius * towards(angle) for angle in angles)
        return [Holes(Hole(size), [complex(round(at.real, 1), round(at.imag, 1)) for at in centres])] if angles else []

    @cached_property
    def turning(self) -> Turning:
        strip = self.spring.strip
        step = Step(Size(strip.arbor, "h11"), Size(strip.width, (-0.1, 0)), finish=3.2)
        features = (Keyway(self.shaft), self._slot, *self._lightening)
        return Turning([step], [Step(Size(self.shaft, "H7"), chamfer=EDGE_BREAK)], features)


@dataclass(frozen=True)
class Drum:
    """A ring with a boss round its slot on +Y, ears for its screws, and a lobe that balances all that turns with it.

    The ring itself bears the hook's moment, half on each side of the boss, so that the screws pass only the torque.
    """

    arbor: Arbor
    peak: float

    @property
    def spring(self) -> SpiralSpring:
        return self.arbor.spring

    @property
    def bore(self) -> Size:
        return Size(self.spring.strip.outer, "H7")

    @property
    def length(self) -> float:
        return round(self.spring.strip.width + 2 * (SIDE_ROOM + SPIGOT), 6)

    def _thickness_for(self, share: float) -> float:
        """To bear this share of the hook's moment, as the rod finds it at the worst start and in a jam."""
        at_start = max(_END_MOMENT * self.peak, self.spring.end_moment)
        modulus = 1e3 * share * max(at_start / _STRESS, self.spring.jam_moment / _YIELD)
        return max(math.sqrt(6 * modulus / self.length), _THINNEST)

    def _circle_of(self, screw: Screw) -> float:
        return float(math.ceil(self.bore.nominal + 2 * _EAR * screw.diameter))

    def shear(self, screw: Screw) -> float:
        return grip_force(self.peak, self._circle_of(screw))

    @cached_property
    def screw(self) -> Screw:
        sizes = [screw for screw in screw_sizes("socket") if screw.diameter >= 3]
        return next((screw for screw in sizes if self.shear(screw) <= screws.grip(screw, SCREWS)), sizes[-1])

    @property
    def screw_circle(self) -> float:
        return self._circle_of(self.screw)

    @property
    def web(self) -> float:
        """Of the gear and of the cover washer, where the screws clamp them. It leaves a standard length engaged."""
        least = max(3.0, 0.03 * self.bore.nominal, self.screw.diameter / 2)
        return float(min(self.screw_length(math.ceil(least)) - self.screw.diameter, math.ceil(least) + 1))

    def screw_length(self, web: float) -> float:
        return screws.screw_length(self.screw, web)

    @property
    def engaged(self) -> float:
        return self.screw_length(self.web) - self.web

    @cached_property
    def _boss_on_spring(self) -> Disc:
        slot, thickness = self.spring.slot(OUTER, self.spring.preload_angle), self.spring.strip.thickness
        behind = (1 - _BOSS_AT) * slot.depth + self._thickness_for(_FLOOR_MOMENT)
        beside = thickness / 2 + max(slot.wall, self.spring.screws.thread)
        radius = math.ceil(max(math.hypot(behind, thickness / 2), beside))
        return Disc(slot.start + _BOSS_AT * slot.depth * slot.along, radius)

    @property
    def turn(self) -> complex:
        return 1j * abs(self._boss_on_spring.centre) / self._boss_on_spring.centre

    @property
    def _fillet(self) -> float:
        return float(math.ceil(max(3, self.length / _CUTTER_REACH)))

    @property
    def _boss(self) -> Lobe:
        """Wide fillets carry the ring's own section round the slot."""
        boss, fillet = self._boss_on_spring, math.ceil(_BOSS_FILLET * self.spring.strip.thickness)
        return Lobe(1j * abs(boss.centre), boss.radius, max(self._fillet, fillet))

    @property
    def _ear(self) -> Lobe:
        return Lobe(self.screw_circle / 2 * towards(FIRST_SCREW), _EAR * self.screw.diameter, self._fillet)

    def _free_angle(self, radius: float, lobe: Lobe) -> float:
        """What a lobe between two ears leaves of the ring, on each side."""
        taken = sum(each.half_angle(radius) for each in (lobe, self._ear) if _stands_out(each, radius))
        return math.radians(FIRST_SCREW) - taken - _LOBE_GAP

    @cached_property
    def radius(self) -> float:
        """Of the ring's outside. A small ring has no room for ears, and is made thick enough to hold the screws."""
        under_boss = abs(self._boss.centre) - self._boss.radius - self.spring.strip.thickness / 4
        radius = math.ceil(2 * max(self.bore.nominal / 2 + self._thickness_for(0.5), under_boss)) / 2
        while self._free_angle(radius, self._boss) < 0:
            radius += 0.5
        return radius

    def _outline(self, *more: Lobe) -> Loop | None:
        ears = [replace(self._ear, centre=self._ear.centre * 1j**k) for k in range(SCREWS)]
        lobes = [lobe for lobe in (self._boss, *ears, *more) if _stands_out(lobe, self.radius)]
        return lobed(self.radius, lobes) if lobes else None

    @cached_property
    def end_holes(self) -> EdgeHoles:
        """For the screws that hold the outer tab. Each reaches the tab's middle."""
        dogs, slot = self.spring.screws, self.spring.slot(OUTER, self.spring.preload_angle)
        start, way = self.turn * slot.screw, self.turn * slot.screw_way
        discs = (disc for disc in (self._boss, Disc(0j, self.radius)) if abs(start - disc.centre) < disc.radius)
        metal = max(_leaving(start, way, disc) for disc in discs)
        hole = tapped(metric(dogs.thread)) if dogs.thread else Hole(Size(dogs.dog, "H7"))
        heights = [round(SPIGOT + SIDE_ROOM + z, 6) for z in dogs.heights]
        return EdgeHoles(hole, [Mouth(start + metal * way, way)], heights, metal, apart=True, breaks_into="slot")

    @cached_property
    def _slot(self) -> HookSlot:
        return _hook_slot(self.spring, OUTER, self.turn)

    @cached_property
    def reach(self) -> float:
        discs = (disc for disc in (self._boss, self._ear) if _stands_out(disc, self.radius))
        return math.ceil(2 * max((abs(disc.centre) + disc.radius for disc in discs), default=self.radius) + 0.1) / 2

    def _turning(self, outline: Loop | None) -> Turning:
        hole = seats.tapped_hole(self.screw, self.engaged)
        ends = [bolt_circle(hole, SCREWS, self.screw_circle, FIRST_SCREW, from_top) for from_top in (True, False)]
        if self.length < 2 * (hole.drilled_depth or 0) + 2 * self.screw.diameter:
            ends = [bolt_circle(seats.tapped_hole(self.screw), SCREWS, self.screw_circle, FIRST_SCREW)]
        length = Size(self.length, (0, 0.2))
        step = Step(2 * self.reach, length, contour=Corners(outline)) if outline else Step(2 * self.radius, length)
        return Turning([step], [Step(self.bore, chamfer=0.3)], (*ends, self._slot, self.end_holes))

    def _unbalance(self, drum: Turning) -> complex:
        """kg·mm in the drum's axes, of it, the spring and the arbor."""
        held = self.spring.mass * self.spring.centroid + self.arbor.turning.unbalance(STEEL) / self.arbor.turn
        return drum.unbalance(STEEL) + held * self.turn

    def _lobe(self, size: float, angle: float) -> Lobe:
        return Lobe(cmath.rect(self.radius + size / 2, angle), size, self._fillet)

    @cached_property
    def _counterweight(self) -> Lobe:
        """As nearly opposite the unbalance as the ears allow, and no taller than the boss."""
        wanted = -self._unbalance(self._turning(self._outline()))
        outside = [Ring(self.radius, math.inf, 0, self.length)]
        small, large = 0.0, (self.reach - self.radius) / 1.5
        for _ in range(8):
            lobe = self._lobe(size := (small + large) / 2, -math.pi / 2)
            has_room = self._free_angle(self.radius, lobe) >= 0
            if has_room and _stands_out(lobe, self.radius):
                added = common(sampled(lobed(self.radius, [lobe])), 0, self.length, outside)
                has_room = STEEL.mass(abs(added.offset)) < abs(wanted)
            small, large = (size, large) if has_room else (small, size)
        size = math.floor(2 * small) / 2 if wanted.imag < 0 else 0.0
        free = self._free_angle(self.radius, self._lobe(size, -math.pi / 2))
        return self._lobe(size, -math.pi / 2 + max(-free, min(cmath.phase(wanted / -1j), free)))

    @cached_property
    def turning(self) -> Turning:
        return self._turning(self._outline(self._counterweight))

    @property
    def unbalance(self) -> float:
        return abs(self._unbalance(self.turning))


def _stands_out(disc: Disc, radius: float) -> bool:
    """A lobe that is lower than this is not worth milling."""
    return abs(disc.centre) + disc.radius > radius + 0.5
