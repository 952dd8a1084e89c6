"""The search for a light spiral spring of standard strip. The quick rule proposes, and the rod decides."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, reduce

import numpy as np

from knitcad.calculation.search import ranked
from knitcad.design.params import Inputs
from knitcad.mechanics import Array
from knitcad.parts.spiral_spring.candidates import articles_strip, families
from knitcad.parts.spiral_spring.rule import Brief, Estimate
from knitcad.parts.spiral_spring.strip import Strip

# Shares of the rule's bounds. Most springs stay well inside them, so lighter ones are tried first.
_ON_STRESS = (0.575, 0.745, 1.0, 1.3)
_ON_RATE = (0.25, 0.55, 1.0, 2.0, 4.0)
_TOO_STIFF = {"overload", "wind_up"}
_LONG_SHOTS = 4
# A strip that is wound to a whole number of coils pulls least on its ends, so its moment is the most even.
_NEARLY_WHOLE, _ON_STRESS_IF_WHOLE = 0.05, (0.38, 0.5)
_PER_COIL = 0.003  # of the mass: of springs about as light, that with fewer coils rubs less and is easier to make
# Where nothing passes, the spring shown is a sound one that is too stiff, or else the one asked for, too weak.
_YIELDING = (("overload",), ("bending_stress", "fatigue", "jam_stress", "seat_pressure", "arbor_lip"))
# A rough housing, by which a mechanism's springs are compared.
_DRUM_WALL = 1.0  # thicknesses
_BOSSES = 60  # square thicknesses, of the drum's section round its slot and opposite
_SLOT_REACH = 6.5  # thicknesses beyond the drum's bore
_SIDE_PLATES = 25.0  # mm: the gear, the lid and the frame, which all grow with the drum
_SHAFTS = 1.5  # times the core's square: the section of the shafts, which a wider strip makes longer

Judge = Callable[[Strip], set[str]]  # the checks that a strip fails


@dataclass(frozen=True)
class Choice:
    """`conflict` names the limits that rule every size out. If it is empty and the strip fails, none was found."""

    strip: Strip
    conflict: tuple[str, ...] = ()
    is_articles: bool = False


def _cost(brief: Brief, strips: Strip) -> Array:
    """The volume of steel. In a mechanism, the arbor, the drum and the side plates count too."""
    volume = strips.volume * (1 + _PER_COIL * strips.coils)
    if not brief.mounting.core:
        return volume
    rings = math.pi * ((strips.arbor**2 - brief.mounting.core**2) / 4 + strips.outer * _DRUM_WALL * strips.thickness)
    sides = math.pi * (strips.outer / 2 + _SLOT_REACH * strips.thickness) ** 2
    return (
        volume
        + (rings + _BOSSES * strips.thickness**2 + _SHAFTS * brief.mounting.core**2) * strips.width
        + sides * _SIDE_PLATES
    )


def _passing(usage: dict[str, Array]) -> Array:
    return reduce(np.logical_and, (used <= 1 + 1e-9 for used in usage.values()))


def _lightest(estimate: Estimate, judge: Judge) -> Strip | None:
    """The rule's lightest spring is lengthened while the rod finds it too stiff, and given up if it is too weak."""
    strips, cost = estimate.strips, _cost(estimate.brief, estimate.strips)
    for on_stress in _ON_STRESS:
        same_section = np.zeros(cost.shape, bool)
        for on_rate in _ON_RATE:
            passing = _passing(estimate.usage(on_stress, on_rate))
            if not passing.any():
                return None
            among = np.flatnonzero(passing & same_section if (passing & same_section).any() else passing)
            strip = strips.pick(int(among[cost[among].argmin()]))
            if not (failed := judge(strip)):
                return strip
            if not failed <= _TOO_STIFF:
                break
            same_section = (strips.thickness == strip.thickness) & (strips.width == strip.width)
        else:
            return None
    return None


def _with_whole_coils(estimate: Estimate, found: Strip, judge: Judge) -> Strip:
    """A lighter spring than the one `found`, if one that is wound to whole coils passes."""
    strips, cost = estimate.strips, _cost(estimate.brief, estimate.strips)
    wound = strips.coils + estimate.used * (strips.tight_coils - strips.coils)
    promising = (np.abs(wound - np.round(wound)) <= _NEARLY_WHOLE) & (cost < _cost(estimate.brief, found))
    for on_stress in _ON_STRESS_IF_WHOLE:
        among = np.flatnonzero(promising & _passing(estimate.usage(on_stress, _ON_RATE[0])))
        if among.size and not judge(strip := strips.pick(int(among[cost[among].argmin()]))):
            return strip
    return found


def _long_shots(estimate: Estimate, possible: Array) -> list[Strip]:
    """Of the springs that might pass, those that the rule refuses by least."""
    usage = estimate.usage(_ON_STRESS[0], _ON_RATE[0])
    excess = sum(np.log(np.maximum(used, 1)) for used in usage.values()) + np.zeros(estimate.used.shape)
    stressed = np.maximum(usage["bending_stress"], usage["fatigue"])
    order = possible[np.lexsort((stressed[possible], excess[possible]))]
    return list(dict.fromkeys(estimate.strips.pick(k) for k in order[: 5 * _LONG_SHOTS].tolist()))[:_LONG_SHOTS]


def _nearest(estimate: Estimate, cost: Array, judge: Judge) -> Strip:
    """Where none passes. One that is to miss only the overload must be sound by the rod."""
    for on_stress in _ON_STRESS:
        usage = estimate.usage(on_stress, _ON_RATE[0])
        index = int(ranked(usage, cost, _YIELDING)[0][0])
        strip = estimate.strips.pick(index)
        looks_sound = all(used[index] <= 1 + 1e-9 for name, used in usage.items() if name != "overload")
        if not looks_sound or judge(strip) <= {"overload"}:
            break
    return strip


def _search(inputs: Inputs, brief: Brief, judge: Judge) -> Choice:
    for strips in families(inputs, brief):
        estimate = Estimate(brief, strips)
        if strip := _lightest(estimate, judge):
            return Choice(_with_whole_coils(estimate, strip, judge) if brief.duty.device else strip)
    cost = _cost(brief, strips)
    possible, conflict = ranked(estimate.at_best(), cost, _YIELDING)
    nearest = _nearest(estimate, cost, judge)
    last_tries = [] if conflict else [nearest, *_long_shots(estimate, possible)]
    return Choice(next((strip for strip in last_tries if not judge(strip)), nearest), tuple(conflict))


def is_ruled_out(inputs: Inputs, brief: Brief) -> bool:
    """Whether every standard strip fails even by the formulas, which flatter it. The rod is not asked."""
    return not any(_passing(Estimate(brief, strips).at_best()).any() for strips in families(inputs, brief))


def choose(inputs: Inputs, brief: Brief, judge: Judge) -> Choice:
    judge = cache(judge)
    articles = articles_strip(inputs, brief)
    if articles and not judge(articles):
        return Choice(articles, is_articles=True)
    found = _search(inputs, brief, judge)
    if articles and (found.conflict or judge(found.strip)):
        return Choice(articles, is_articles=True)
    return found
