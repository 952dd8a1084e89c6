"""A spring wound as a rod through its start: the curve that it really has, and the stress that it really reaches."""

import bisect
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from knitcad.elements.springs.device import WindUp
from knitcad.elements.springs.duty import Duty
from knitcad.mechanics import Array, Num, springs
from knitcad.mechanics.hooks import Hook, HookLoads
from knitcad.mechanics.rod.equilibrium import NoEquilibrium
from knitcad.mechanics.rod.winding import LOCKED, Rod, Shape, Wound
from knitcad.parts.spiral_spring.strip import Strip

_HEADROOM = 1.05  # the curve is followed this far past the greatest torque that is expected
_ANGLE_GRID = 1.01  # stresses are found at wind-ups in this ratio, so that like duties share them
_CLOSE_ENOUGH = 0.007  # a curve that is further than this from the fine mesh at the peak gets a point there
_REFINEMENTS = 2
_TOP = 0.1  # of the peak torque: the stretch of the curve over which its slope is taken

Jam = Callable[[Num], Num]  # the most torque that a jam of the machine lets through, against the start's worst peak


@dataclass(frozen=True)
class Peak:
    """The strip at the peak torque. Stresses are in MPa."""

    stress: float  # 6M/(bδ²) at the greatest moment
    curved_stress: float  # the greatest on the inside of the coils, as a curved bar
    swing: float  # the greatest range of that stress during a start
    hooks: tuple[HookLoads, ...]  # none for plain ends
    end_moment: float  # N·m, at whichever end has more
    end_force: float  # N
    side_force: float  # N, between the arbor and the drum
    stiffening: float  # the curve's slope over the formula's rate

    @property
    def greatest_stress(self) -> float:
        return max([self.curved_stress, *(hook.stress for hook in self.hooks)])


@dataclass(frozen=True)
class Proof:
    """The strip as drawn at its `peak`, and at the `worst` peak and in a jam within a mechanism's tolerances.

    Each is None if the strip goes solid first, or the rod fails. `error` is a share of the wind-up.
    """

    rate: WindUp
    peak: Peak | None
    error: float
    worst: Peak | None = None
    jammed: Peak | None = None


@dataclass(frozen=True, eq=False)
class Bending:
    """The strip at one torque, as the report draws it. Stresses are in MPa, as of curved bars."""

    shape: Shape
    stresses: Array  # the greatest in each element
    hook_stresses: tuple[float, ...]


def rod_of(strip: Strip, modulus: float) -> Rod:
    return Rod(strip.arbor, strip.outer, strip.thickness, strip.length, strip.stiffness(modulus) * strip.length)


def by_formula(strip: Strip, modulus: float, error: float = 0.0) -> Proof:
    return Proof(WindUp((0.0, 1.0), (0.0, strip.stiffness(modulus))), None, error)


def _on_grid(angle: float) -> float:
    return math.copysign(_ANGLE_GRID ** round(math.log(abs(angle), _ANGLE_GRID)), angle)


def _hook_give(hooks: tuple[Hook, ...], rod: Rod) -> float:
    """The flex of their bends, in radians for each N·m."""
    return float(sum(hook.bend_length for hook in hooks)) / rod.rigidity


def _hook_loads(strip: Strip, hooks: tuple[Hook, ...], wound: Wound, scale: float) -> tuple[HookLoads, ...]:
    pairs = zip(hooks, wound.ends, strict=False)
    return tuple(hook.loads(strip.width, 1e3 * (scale * end.moment), scale * end.force) for hook, end in pairs)


def bending(strip: Strip, modulus: float, hooks: tuple[Hook, ...], rate: WindUp, torque: float) -> Bending:
    """Found as the peak is: at the nearest wind-up on the grid, and scaled to the torque."""
    rod = rod_of(strip, modulus)
    if not torque:
        return Bending(rod.shape(0.0), np.zeros(1), (0.0,) * len(hooks))
    wound = rod.wound(_on_grid(rate.angle_at(torque) - _hook_give(hooks, rod) * torque))
    scale = torque / wound.torque
    stresses = strip.stress(abs(scale) * wound.moments * springs.curved_bar_factor(wound.radii))
    return Bending(wound.shape, stresses, tuple(each.stress for each in _hook_loads(strip, hooks, wound, scale)))


class _Winding:
    """The rod's curve, as far as it has been followed."""

    def __init__(self, strip: Strip, modulus: float, hooked: bool) -> None:
        self.strip, self.rod, self.hooks = strip, rod_of(strip, modulus), strip.hooks if hooked else ()
        self.angles, self.torques = [0.0], [0.0]

    @property
    def rate(self) -> WindUp:
        """The bends of the hooks flex too."""
        give = _hook_give(self.hooks, self.rod)
        angles = (float(angle + give * torque) for angle, torque in zip(self.angles, self.torques, strict=True))
        return WindUp(tuple(angles), tuple(self.torques))

    def follow(self, duty: Duty) -> None:
        """Until the curve covers the start, at the worst of its tolerances, or the strip goes solid."""
        needed = duty.peak(self.rod.rigidity / self.rod.length)
        while needed > self.torques[-1]:
            self.angles, self.torques = self.rod.curve(_HEADROOM * needed)
            if self.torques[-1] < _HEADROOM * needed:
                return
            needed = duty.worst(self.rate).spring_peak

    def angle_at(self, torque: float) -> float:
        return float(np.interp(torque, self.torques, self.angles))

    def near(self, torque: float) -> float:
        """The wind-up on the grid that is nearest to this torque's."""
        return _on_grid(self.angle_at(torque))

    def stiffening(self, torque: float) -> float:
        slope = _TOP * torque / (self.angle_at(torque) - self.angle_at((1 - _TOP) * torque))
        return slope * self.rod.length / self.rod.rigidity

    def error(self, wound: Wound) -> float:
        return abs(WindUp(tuple(self.angles), tuple(self.torques)).angle_at(wound.torque) / wound.angle - 1)

    def add(self, angle: float) -> bool:
        """A point on the curve, if it has none there and would still rise."""
        place, torque = bisect.bisect(self.angles, angle), self.rod.torque(angle)
        is_new = self.torques[place - 1] < torque < min(self.torques[place:], default=math.inf)
        if is_new:
            self.angles.insert(place, angle)
            self.torques.insert(place, torque)
        return is_new

    def peak(self, wound: Wound, torque: float, least: float) -> Peak:
        """`wound` is within a per cent or so of the peak, and is scaled to it."""
        strip, scale = self.strip, torque / wound.torque
        moments, factors = scale * wound.moments, springs.curved_bar_factor(wound.radii)
        at_rest = least * np.ones_like(moments)
        if least > 0:
            resting = self.rod.wound(self.near(least), finely=False)
            at_rest = np.interp(wound.along, resting.along, resting.moments) * least / resting.torque
        loads = [(scale * end.moment, scale * end.force) for end in wound.ends]
        return Peak(
            stress=float(strip.stress(moments.max())),
            curved_stress=float(strip.stress((moments * factors).max())),
            swing=float(strip.stress((np.abs(moments - at_rest) * factors).max())),
            hooks=_hook_loads(strip, self.hooks, wound, scale),
            end_moment=max(abs(moment) for moment, _ in loads),
            end_force=max(abs(force) for _, force in loads),
            side_force=scale * wound.side_force,
            stiffening=self.stiffening(torque),
        )

    def softest_at(self, torque: float, least: float, softest: float) -> Peak | None:
        """A strip with this share of the rate is wound further by a torque, so that its coils press harder."""
        as_drawn = torque / softest
        if as_drawn > self.torques[-1]:
            self.angles, self.torques = self.rod.curve(as_drawn)
        if as_drawn > self.torques[-1] or self.stiffening(as_drawn) >= LOCKED:
            return None
        return self.peak(self.rod.wound(self.near(as_drawn)), torque, least)


def _prove(winding: _Winding, duty: Duty, jam: Jam | None) -> Proof:
    winding.follow(duty)
    for remaining in reversed(range(1 + _REFINEMENTS)):
        loads = duty.loads(winding.rate)
        if loads.spring_peak > winding.torques[-1] or winding.stiffening(loads.spring_peak) >= LOCKED:
            return Proof(winding.rate, None, 0.0)
        wound = winding.rod.wound(winding.near(loads.spring_peak))
        if not (remaining and winding.error(wound) > _CLOSE_ENOUGH and winding.add(wound.angle)):
            break
    rate, error = winding.rate, winding.error(wound)
    peak = winding.peak(wound, loads.spring_peak, loads.spring_least)
    if duty.device is None:
        return Proof(rate, peak, error, worst=peak)
    loads, softest = duty.worst(rate), min(duty.device.rates)
    worst = winding.softest_at(loads.spring_peak, loads.spring_least, softest)
    jammed = winding.softest_at(float(jam(loads.spring_peak)), 0.0, softest) if jam and worst else None
    return Proof(rate, peak, error, worst, jammed)


def prove(strip: Strip, modulus: float, hooked: bool, duty: Duty, jam: Jam | None = None) -> Proof:
    try:
        return _prove(_Winding(strip, modulus, hooked), duty, jam)
    except NoEquilibrium:
        return by_formula(strip, modulus, error=1.0)
