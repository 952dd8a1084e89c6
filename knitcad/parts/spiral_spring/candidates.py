"""The strips among which a spiral spring is chosen. Sizes that are given are kept in all of them."""

import math
from collections.abc import Iterator

import numpy as np

from knitcad.calculation.search import options, round_up
from knitcad.design.params import Inputs
from knitcad.mechanics import Array, springs
from knitcad.mechanics.hooks import INNER, Hook, tab_length
from knitcad.parts.spiral_spring.keys import MAX_LENGTH
from knitcad.parts.spiral_spring.rule import Brief
from knitcad.parts.spiral_spring.strip import LEAST_ARBOR, LEAST_COILS, Strip
from knitcad.standards import series

_ASPECT = (4, 25)  # width over thickness
_USUAL_ARBOR, _STOUT_ARBOR, _SLIM_ARBOR = 15, 12, 10  # thicknesses; the last two leave a hook a stout and a slim lip
_HANDY_ARBOR = 18.0  # mm: a smaller one has no room for a tab that will take a screw
_STEEPEST = 0.07  # slope of the strip at the arbor that is allowed for in choosing it
_ROOM_USED = 0.7  # at the peak: more stiffens the spring, and less only makes it larger
_FREE_PITCH = 1.25  # thicknesses, at least
_SPARE_COILS = 1.05
_ARTICLES_WIND_UP = 0.02  # the article's length is used where it gives the wind-up within this share
_NEEDLESSLY_STRONG = 4  # times: no section so much stronger than a rigid start needs is worth trying
_NEEDLESSLY_HEAVY = 5  # times the lightest strip that the formulas allow
_VOLUME_STEP = 3  # between the batches in which that one is sought
_STRETCHES = np.geomspace(1, 1.5, 42)  # of the shortest length that might do
_FAR_STRETCHES = np.append(_STRETCHES, np.geomspace(1.55, 300, 90))
_TO_WHOLE_COILS = np.append(_STRETCHES, np.geomspace(1.515, 1.8, 18))  # in a mechanism, far enough for two coils
_STIFFNESSES = np.geomspace(1e-3, 100, 500)  # of the drive's natural one


def _granted(wishes: list[Array]) -> Array:
    """The candidates that meet each wish in turn. A wish that would leave none is passed over."""
    keep = np.ones(wishes[0].shape, bool)
    for wish in wishes:
        if (keep & wish).any():
            keep &= wish
    return keep


def _sections(inputs: Inputs, brief: Brief, usual: bool) -> tuple[Array, Array]:
    widths = [w for w in series("strip_width") if w <= (inputs["max_width"] or w)] or [inputs["max_width"]]
    grid = np.meshgrid(options(inputs["thickness"], series("strip_thickness")), options(inputs["width"], widths))
    thickness, width = (axis.ravel() for axis in grid)
    duty, strength = brief.duty, brief.steel.static(thickness) / springs.strip_stress(1.0, width, thickness)
    least = max(duty.given_peak or 0.0, duty.torque, duty.preload)
    most = max(least, duty.rigid_peak()) if duty.is_simulated else least
    wishes = [width >= thickness, strength >= least]
    if usual:
        wishes += [(width >= _ASPECT[0] * thickness) & (width <= _ASPECT[1] * thickness)]
    wishes += [strength <= _NEEDLESSLY_STRONG * most * (1 if usual else _NEEDLESSLY_STRONG)]
    keep = _granted(wishes)
    return thickness[keep], width[keep]


def _round_core(core: float, thickness: Array, least: Array) -> Array:
    """The smallest arbor, in even millimetres, whose slot stays outside the core."""
    thickness = thickness[:, None]
    arbors = round_up(np.maximum(least, core), 2)[:, None] + np.arange(0, 200, 2)
    radius = (arbors + thickness) / 2
    clear = 2 * Hook(INNER, radius, _STEEPEST * radius, thickness, tab_length(thickness, arbors)).nearest >= core
    return arbors[np.arange(len(arbors)), clear.argmax(axis=1)]


def _arbors(inputs: Inputs, brief: Brief, thickness: Array, usual: bool) -> list[Array]:
    if "inner_diameter" in inputs:
        return [np.full(thickness.shape, inputs["inner_diameter"])]
    stout, slim, least = (round_up(share * thickness, 1) for share in (_STOUT_ARBOR, _SLIM_ARBOR, LEAST_ARBOR))
    if brief.mounting.core:
        arbors = (np.maximum(arbor, brief.mounting.least_arbor) for arbor in ([stout] if usual else [stout, slim]))
        return [_round_core(brief.mounting.core, thickness, arbor) for arbor in arbors]
    roomy = np.maximum(round_up(_USUAL_ARBOR * thickness, 5), _HANDY_ARBOR)
    smallest = np.maximum(least, inputs.params["inner_diameter"].low)
    return [roomy] if usual else [roomy, np.maximum(slim, smallest), smallest]


def _lengths(inputs: Inputs, brief: Brief, rigidity: Array, arbor: Array, usual: bool) -> Array:
    """A row of lengths for each section, whose stiffness is rigidity/length."""
    duty = brief.duty
    if "strip_length" in inputs:
        return np.full((len(rigidity), 1), inputs["strip_length"])
    shortest = np.maximum(_SPARE_COILS * LEAST_COILS * math.pi * (arbor + (inputs["outer_diameter"] or arbor)) / 2, 20)
    if brief.turns:
        shortest = np.maximum(shortest, rigidity * math.tau * brief.turns / duty.torque)
    if brief.mounting.stiffest:
        shortest = np.maximum(shortest, rigidity / brief.mounting.stiffest)
    elif duty.aim and duty.is_simulated:
        stiffness = duty.natural * duty.ratio**2 * _STIFFNESSES[:: 1 if usual else 3]
        lengths = np.maximum(rigidity[:, None] / stiffness, shortest[:, None])
        return round_up(np.hstack([lengths, shortest[:, None] * _STRETCHES]), 1)
    stretches = _TO_WHOLE_COILS if duty.device else _STRETCHES
    return round_up(shortest[:, None] * (stretches if usual else _FAR_STRETCHES), 1)


def _with_outer(inputs: Inputs, brief: Brief, thickness: Array, width: Array, length: Array, arbor: Array) -> Strip:
    """The outer diameter leaves room to wind and a gap between the coils, as far as the envelope allows."""
    if "outer_diameter" in inputs:
        return Strip(thickness, width, length, arbor, np.full(length.shape, inputs["outer_diameter"]))
    stiffness = springs.strip_stiffness(brief.steel.modulus, width, thickness, length)
    wind_up = brief.duty.peaks(stiffness) / stiffness / math.tau
    tight = springs.tight_coils(arbor, thickness, length)
    coils = np.maximum(tight - wind_up / _ROOM_USED, np.minimum(_SPARE_COILS * LEAST_COILS, tight))
    spaced = 2 * np.sqrt((arbor + thickness) ** 2 / 4 + _FREE_PITCH * length * thickness / math.pi) + thickness
    outer = round_up(np.maximum(2 * length / (math.pi * coils) - arbor, spaced), 1)
    largest = inputs["max_outer_diameter"] or inputs.params["outer_diameter"].high
    return Strip(thickness, width, length, arbor, np.minimum(outer, largest))


def _for_the_start(brief: Brief, strips: Strip) -> list[Array]:
    """Wishes: that a strip bears the peak by the formulas, and that it is soft enough."""
    duty, stiffness = brief.duty, strips.stiffness(brief.steel.modulus)
    peaks = duty.peaks(stiffness)
    stress = strips.stress(peaks)
    wishes = [stress <= brief.steel.limit(strips.thickness, stress * duty.preload / peaks)]
    if duty.aim and not brief.mounting.stiffest:
        wishes.append(duty.overloads(stiffness) <= duty.aim)
    return wishes


def _lightest_volume(brief: Brief, strips: Strip) -> float:
    """Of those that meet every wish for the start. It is sought from below, as softer strips cost more simulations."""
    volume, most = strips.volume, 0.0
    while (heavier := volume[volume > most]).size:
        least, most = most, _VOLUME_STEP * heavier.min()
        batch = strips.among((volume > least) & (volume <= most))
        if (sound := np.logical_and.reduce(_for_the_start(brief, batch))).any():
            return float(batch.volume[sound].min())
    return math.inf


def _worth_trying(inputs: Inputs, brief: Brief, strips: Strip, usual: bool) -> Strip:
    """A cheap sieve, which needs no outer diameter."""
    wishes = [strips.length <= MAX_LENGTH]
    if envelope := inputs["outer_diameter"] or inputs["max_outer_diameter"]:
        wishes.append(strips.thickness * strips.length <= math.pi / 4 * envelope**2)
    strips = strips.among(_granted(wishes))
    if not usual:
        return strips
    strips = strips.among(strips.volume <= _NEEDLESSLY_HEAVY * _lightest_volume(brief, strips))
    strips = strips.among(_granted(_for_the_start(brief, strips)))
    return strips.among(strips.volume <= _NEEDLESSLY_HEAVY * strips.volume.min())


def _family(inputs: Inputs, brief: Brief, usual: bool) -> Strip:
    thickness, width = _sections(inputs, brief, usual)
    arbors = _arbors(inputs, brief, thickness, usual)
    thickness, width, arbor = np.tile(thickness, len(arbors)), np.tile(width, len(arbors)), np.concatenate(arbors)
    lengths = _lengths(inputs, brief, springs.strip_stiffness(brief.steel.modulus, width, thickness, 1.0), arbor, usual)
    thickness, width, arbor = (np.repeat(size, lengths.shape[1]) for size in (thickness, width, arbor))
    strips = Strip(thickness, width, lengths.ravel(), arbor, outer=np.full(lengths.size, math.nan))
    kept = _worth_trying(inputs, brief, strips, usual)
    return _with_outer(inputs, brief, kept.thickness, kept.width, kept.length, kept.arbor)


def articles_strip(inputs: Inputs, brief: Brief) -> Strip | None:
    """The strip of the article's length, where the section is given and that length gives the wind-up."""
    if "strip_length" in inputs or not inputs.has("thickness", "width", "turns"):
        return None
    thickness, width = np.array([inputs["thickness"]]), np.array([inputs["width"]])
    arbor = _arbors(inputs, brief, thickness, usual=True)[0]
    length = springs.published_length(arbor, thickness, inputs["turns"])
    strip = _with_outer(inputs, brief, thickness, width, length, arbor).pick(0)
    turns = brief.duty.torque / strip.stiffness(brief.steel.modulus) / math.tau
    return strip if abs(turns / inputs["turns"] - 1) <= _ARTICLES_WIND_UP else None


def families(inputs: Inputs, brief: Brief) -> Iterator[Strip]:
    """Arrays of strips: those of usual proportions, and then all."""
    yield _family(inputs, brief, usual=True)
    yield _family(inputs, brief, usual=False)
