"""The quick rule, which says of many springs at once what the rod is likely to find.

The formulas flatter a spiral. Its clamped ends, and then its coils as they touch, make it stiffer and its moment
uneven. Both grow with fewer coils, with a more open spiral, and as the room to wind is used up. The bounds here were
fitted to the rod, and a test holds that they are never kinder than it.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from knitcad.elements.springs.duty import Duty
from knitcad.elements.springs.steel import Steel
from knitcad.mechanics import Array, Num
from knitcad.mechanics.hooks import INNER
from knitcad.parts.spiral_spring.ends import SEAT_STRESS, lip_stress
from knitcad.parts.spiral_spring.keys import MAX_COILS, MAX_LENGTH
from knitcad.parts.spiral_spring.proof import Jam
from knitcad.parts.spiral_spring.steels import yield_strength
from knitcad.parts.spiral_spring.strip import LEAST_ARBOR, LEAST_COILS, LEAST_GAP, Strip

WIND_UP_SHARE = 0.97  # the article rounds its width, so the wind-up may fall this little short
MOST_ROOM_USED = 0.85  # beyond this the coils begin to lock, and the bounds do not hold
_STRESS_FLOOR, _STRESS_FEW, _STRESS_OPEN = 0.26, 0.68, 0.032
_RATE_FEW, _RATE_FULL, _RATE_FULL_FEW, _RATE_OPEN = 0.12, 0.09, 0.36, 0.035
_TAB_MOMENT = 1.05  # the moment on a tab, over the greatest in the coils
_LOWER_RESTING = 0.9  # the most stressed point rests at this share of what the torques alone would give
_IN_TOLERANCE = 1.04  # about what the worst of a mechanism's tolerances adds to the stress


@dataclass(frozen=True)
class Mounting:
    """What a mechanism asks of its spring. A spring alone is asked none of it."""

    core: float = 0.0  # the diameter that the arbor's slot must leave whole
    least_arbor: float = 0.0
    stiffest: float | None = None
    jam: Jam | None = None


@dataclass(frozen=True)
class Brief:
    """What a spring is asked to do."""

    duty: Duty
    steel: Steel
    turns: float | None
    hooked: bool
    mounting: Mounting = Mounting()


def _openness(strip: Strip) -> Num:
    return np.log(np.maximum(strip.outer / strip.arbor, 1))


def stress_bound(strip: Strip) -> Num:
    """The greatest stress in the coils or the hooks, over 6T/(bδ²)."""
    coils = np.maximum(strip.coils, 1)
    return 1 + _STRESS_FLOOR + _STRESS_FEW / coils**1.5 + _STRESS_OPEN * _openness(strip) ** 1.5


def rate_bound(strip: Strip, room_used: Num) -> Num:
    """The secant rate, over Ebδ³/(12l)."""
    coils, openness = np.maximum(strip.coils, 1), _openness(strip)
    when_full = _RATE_FULL + _RATE_FULL_FEW / coils + _RATE_OPEN * openness**2
    return 1 + _RATE_FEW / coils + when_full * np.minimum(room_used, 1) ** 2


def room_used(strip: Strip, stiffness: Num, torque: Num) -> Num:
    return torque / stiffness / math.tau / np.maximum(strip.tight_coils - strip.coils, 1e-9)


class Estimate:
    """The limits of an array of strips, by the quick rule."""

    def __init__(self, brief: Brief, strips: Strip) -> None:
        self.brief, self.strips = brief, strips
        self.stiffness = strips.stiffness(brief.steel.modulus)
        peaks, thickness = brief.duty.peaks(self.stiffness), strips.thickness
        self.static, self.yielding = brief.steel.static(thickness), yield_strength(brief.steel, thickness)
        self.used = room_used(strips, self.stiffness, peaks)
        self.stress_excess = stress_bound(strips) - 1
        self.rate_excess = rate_bound(strips, self.used) - 1
        self.running_excess = rate_bound(strips, self.used * brief.duty.torque / peaks) - 1
        self.proportions = {
            "coil_gap": (1 + LEAST_GAP) * thickness / np.maximum(strips.pitch, 1e-9),
            "free_coils": np.maximum(LEAST_COILS / strips.coils, strips.coils / MAX_COILS),
            "strip_length": strips.length / MAX_LENGTH,
            "arbor": LEAST_ARBOR * thickness / strips.arbor,
            "flat_strip": thickness / strips.width,
            "steel_range": np.maximum(thickness / brief.steel.largest, brief.steel.smallest / thickness),
        }
        if brief.mounting.core:
            self.proportions["arbor_core"] = brief.mounting.core / np.maximum(2 * strips.hooks[INNER].nearest, 1e-9)

    def _limits(self, on_stress: float, on_rate: float, resting_share: float) -> tuple[dict[str, Array], Array]:
        """Those that the formulas have too, and the greatest moment."""
        brief, strips, duty = self.brief, self.strips, self.brief.duty
        rate = self.stiffness * (1 + on_rate * self.rate_excess)
        peaks = duty.peaks(rate)
        moment = peaks * (1 + on_stress * self.stress_excess)
        stress = strips.stress(moment)
        limits = {
            "bending_stress": stress / self.static,
            "fatigue": stress / brief.steel.fatigue(strips.thickness, resting_share * stress * duty.preload / peaks),
            "room_to_wind": np.minimum(self.used, 1e3),
            **self.proportions,
        }
        if brief.mounting.jam:
            over_peak = brief.mounting.jam(peaks) / peaks
            limits["jam_stress"] = over_peak * stress / self.yielding
            limits["jam_room"] = np.minimum(over_peak * self.used, 1e3)
        if brief.turns:
            running = self.stiffness * (1 + on_rate * self.running_excess)
            limits["wind_up"] = WIND_UP_SHARE * brief.turns * math.tau * running / duty.torque
        if duty.aim and not brief.mounting.stiffest:
            limits["overload"] = duty.overloads(rate) / duty.aim
        return limits, moment

    @cached_property
    def _seats(self) -> dict[str, Array]:
        """The inner hook's limits, for each N·m of the greatest moment in the coils."""
        strips, hook, on_tab = self.strips, self.strips.hooks[INNER], 1e3 * _TAB_MOMENT
        return {
            "seat_pressure": 6 * on_tab / (strips.width * hook.tab**2) / SEAT_STRESS,
            "arbor_lip": lip_stress(strips, hook.lip_moment(on_tab)) / SEAT_STRESS,
        }

    def at_best(self) -> dict[str, Array]:
        """Each limit's value over its allowance, if the springs were as good as the formulas say. None is better."""
        return self._limits(0.0, 0.0, 1.0)[0]

    def usage(self, on_stress: float = 1.0, on_rate: float = 1.0) -> dict[str, Array]:
        """The same, allowing for these shares of what the two bounds add to the formulas."""
        limits, moment = self._limits(on_stress, on_rate, _LOWER_RESTING)
        limits["room_to_wind"] = limits["room_to_wind"] / MOST_ROOM_USED
        if self.brief.duty.device:
            for name in limits.keys() & {"bending_stress", "fatigue", "jam_stress", "jam_room"}:
                limits[name] = _IN_TOLERANCE * limits[name]
        if self.brief.mounting.stiffest:
            limits["overload"] = self.stiffness * (1 + on_rate * self.rate_excess) / self.brief.mounting.stiffest
        if self.brief.hooked:
            limits |= {name: moment * used for name, used in self._seats.items()}
        return limits
