"""A curved block with grooves right across its inner face, built from faces. A boolean takes 0.3 s for each groove."""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from knitcad.model.bodies import Wrapped
from knitcad.profiles.curves import Curve, Line
from knitcad.profiles.profile import backwards
from knitcad.solids import occ
from knitcad.solids.topology import Face, Solid
from knitcad.solids.wrapped import skin, wall

_CLEAR = 1e-3  # mm that a groove's corners keep from the block's edges, and one groove from the next
_CHORD = _CLEAR / 2


@dataclass(frozen=True)
class _Groove:
    """Its flanks within the block, each from left to right, and the radius of its floor."""

    lower: list[Curve]
    upper: list[Curve]
    floor: float
    lowest: float
    highest: float


def _flanks(curves: Sequence[Curve], left: float, right: float) -> list[list[Curve]] | None:
    """The runs of a closed outline that lie between two ends. None if anything but a line crosses an end."""
    start = min(range(len(curves)), key=lambda k: curves[k].start.real)
    if curves[start].start.real > left:
        return None
    runs: list[list[Curve]] = []
    for curve in (*curves[start:], *curves[:start]):
        x = curve.at(curve.steps(_CHORD)).real
        if min(abs(x[0] - left), abs(x[0] - right)) < _CLEAR:
            return None
        if x.max() < left or x.min() > right:
            continue
        if not left < x[0] < right:
            runs.append([])
        if left + _CLEAR < x.min() and x.max() < right - _CLEAR:
            runs[-1].append(curve)
        elif isinstance(curve, Line):
            runs[-1].append(curve.part(*((x.clip(left, right) - x[0]) / (x[1] - x[0])).tolist()))
        else:
            return None
    return runs


def _groove(block: Wrapped, cut: Wrapped) -> _Groove | None:
    """If the cut is open to the inner face, and goes in at one end of the block and out at the other."""
    if cut.datum != block.datum or not cut.inner < block.inner < cut.outer < block.outer:
        return None
    low, high = block.profile.bounds
    runs = _flanks(cut.profile.outer.curves, low.real, high.real)
    if not runs or len(runs) != 2 or abs(runs[0][-1].end.real - high.real) > _CLEAR:
        return None
    corners = cut.profile.bounds
    return _Groove(runs[0], backwards(runs[1]), cut.outer, corners[0].imag, corners[1].imag)


def _between(lower: Sequence[Curve], upper: Sequence[Curve]) -> list[Curve]:
    """The counterclockwise outline between two runs that go from left to right."""
    return [*lower, Line(lower[-1].end, upper[-1].end), *backwards(upper), Line(upper[0].start, lower[0].start)]


def _end(block: Wrapped, x: float, notches: Sequence[tuple[float, float, float]]) -> Face:
    """Each notch is its bottom, its top and the radius of its floor."""
    low, high = block.profile.bounds
    corners = [(block.outer, low.imag), (block.inner, low.imag)]
    for bottom, top, floor in notches:
        corners += [(block.inner, bottom), (floor, bottom), (floor, top), (block.inner, top)]
    radii, z = np.array([*corners, (block.inner, high.imag), (block.outer, high.imag)]).T
    return occ.polygon(occ.xyz(radii * cmath.rect(1, x / block.datum), z))


def grooved(block: Wrapped, cuts: Sequence[Wrapped]) -> Solid | None:
    """None unless the block is a rectangle, and each cut is a groove that has a band of its height to itself."""
    outline, (low, high) = block.profile.outer, block.profile.bounds
    is_rectangle = len(outline.curves) == 4 and np.isclose(outline.area, (high - low).real * (high - low).imag, 1e-9)
    if not is_rectangle or block.profile.holes:
        return None
    grooves = sorted(filter(None, (_groove(block, cut) for cut in cuts)), key=lambda groove: groove.lowest)
    levels = [low.imag, *(level for groove in grooves for level in (groove.lowest, groove.highest)), high.imag]
    if len(grooves) < len(cuts) or any(below + _CLEAR > above for below, above in pairwise(levels)):
        return None
    bottom, top = (Line(complex(low.real, z), complex(high.real, z)) for z in (low.imag, high.imag))
    faces = [skin(outline.curves, block.datum, block.outer), wall(bottom, block), wall(top, block)]
    below: Sequence[Curve] = [bottom]
    for groove in grooves:
        faces.append(skin(_between(below, groove.lower), block.datum, block.inner))
        faces.append(skin(_between(groove.lower, groove.upper), block.datum, groove.floor))
        faces += [wall(curve, replace(block, outer=groove.floor)) for curve in (*groove.lower, *groove.upper)]
        below = groove.upper
    faces.append(skin(_between(below, [top]), block.datum, block.inner))
    faces.append(_end(block, low.real, [(g.lower[0].start.imag, g.upper[0].start.imag, g.floor) for g in grooves]))
    faces.append(_end(block, high.real, [(g.lower[-1].end.imag, g.upper[-1].end.imag, g.floor) for g in grooves]))
    return occ.sewn(faces)
