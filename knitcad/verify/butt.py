"""A butt run through the built cams, at each setting of the stitch.

The solids are cut where the butt's tip passes. Their edges, less the butt's own outline, give the floor and the
ceiling of the room that its middle has. A butt is then let through that moves only when it is pushed, as a needle does.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from knitcad.calculation.results import Check, at_least, at_most
from knitcad.mechanics import Array
from knitcad.mechanics.butt_room import FAR, pushed, room, windows
from knitcad.model.assembly import Mate, Model
from knitcad.model.butt_run import ButtRun, Pair, Passage
from knitcad.model.mesh import Mesh
from knitcad.model.placing import place

_STEP = 0.02  # mm between the places at which the butt is stood, at most
_PUSH_STEPS = 5  # over which the slope of a push is taken
_SLOPE_ERROR = 3.0  # degrees, of the mesh's facets over that length


def _section(along: Array, level: Array, triangles: Array) -> Array:
    """The ends of each edge that a mesh leaves where `level` is zero."""
    is_beyond = level[triangles] > 0
    triangles, is_beyond = (each[is_beyond.sum(axis=1) % 3 > 0] for each in (triangles, is_beyond))
    crosses = is_beyond != np.roll(is_beyond, -1, axis=1)
    start, end = triangles[crosses], np.roll(triangles, -1, axis=1)[crosses]
    return (along[start] + (along[end] - along[start]) * level[start] / (level[start] - level[end])).reshape(-1, 2)


def _sections(run: ButtRun, meshes: Mapping[str, Mesh]) -> dict[str, Array]:
    """Of each cam that is rolled round a cylinder, in its own outline."""
    lap, sections = math.tau * run.datum, {}
    for name, seam in run.cams.items():
        x, y, z = meshes[name].vertices.T
        along = (np.arctan2(y, x) * run.datum - seam) % lap + seam
        sections[name] = _section(along + 1j * z, np.hypot(x, y) - run.tip, meshes[name].triangles)
    return sections


def _round_the_cylinder(run: ButtRun, model: Model, sections: Mapping[str, Array], passage: Passage) -> Iterator[Array]:
    """The edges of every cam that is near a passage."""
    lap, path = math.tau * run.datum, passage.path
    for name, edges in sections.items():
        places = np.array(model.piece(name).places)
        turns = np.arctan2(places[:, 1, 0], places[:, 0, 0]) * run.datum + 1j * places[:, 2, 3]
        origins = np.add.outer(turns + passage.slid.get(name, 0j), lap * np.arange(-1, 3)).ravel()
        for part, margin in ((np.real, 0.0), (np.imag, run.butt.height)):
            is_after = part(origins) + part(edges).max(initial=-FAR) > part(path).min() - margin
            origins = origins[is_after & (part(origins) + part(edges).min(initial=FAR) < part(path).max() + margin)]
        yield (edges + origins[:, None, None]).reshape(-1, 2)


def _on_the_carriage(run: ButtRun, model: Model, meshes: Mapping[str, Mesh], passage: Passage) -> Iterator[Array]:
    for name in run.cams:
        shift = passage.slid.get(name, 0j)
        for at in model.piece(name).places:
            x, y, z = meshes[name].moved(at @ place(shift.real, shift.imag)).vertices.T
            yield _section(x + 1j * y, z - run.tip, meshes[name].triangles)


def _play(ceiling: Array, path: Array, step: float, search: float) -> Array:
    """From the path to the ceiling, the shortest way. Below zero the butt would stand in the metal."""
    squares = np.full(len(path), np.inf)
    for ahead, heights in windows(ceiling, math.ceil(search / step)):
        np.minimum(squares, (ahead * step) ** 2 + (heights - path) ** 2, out=squares)
    return np.copysign(np.sqrt(squares), ceiling - path)


@dataclass(frozen=True)
class _Found:
    """The worst of one passage, each with the x at which it is."""

    words: str
    least_play: tuple[float, float]
    most_play: tuple[float, float]
    push: tuple[float, float]
    miss: tuple[float, float]


def _greatest(values: Array, x: Array) -> tuple[float, float]:
    return float(values.max()), float(x[values.argmax()])


def _missed(passage: Passage, x: Array, heights: Array) -> tuple[float, float]:
    misses = [(-math.inf, 0.0)]
    for goal in passage.goals:
        reached = heights[slice(*np.searchsorted(x, (goal.left, goal.right)))]
        top, bottom = float(reached.max()), float(reached.min())
        misses.append((max(goal.top[0] - top, top - goal.top[1], bottom - goal.bottom), goal.left))
    return max(misses)


def _run(run: ButtRun, passage: Passage, edges: Array) -> _Found:
    half = run.butt.thickness / 2
    step, points = half / math.ceil(half / _STEP), passage.path
    x = np.arange(points[0].real, points[-1].real, step)
    path, is_guided = np.interp(x, points.real, points.imag), np.interp(x, points.real, passage.guided) == 1
    floor, ceiling = room(edges, run.butt, x, path)
    over, under = (_play(way * limit, way * path, step, run.clearance) for way, limit in ((1, ceiling), (-1, floor)))
    # Where a ramp or an open race leaves the butt to find its own way, it needs only the room to pass.
    tightest, where = _greatest(-np.where(is_guided, np.minimum(over, under), (ceiling - floor) / 2), x)
    loosest = _greatest(np.where(is_guided, np.maximum(over, under), 0), x)
    order = slice(None, None, -1 if passage.is_backwards else 1)
    heights = pushed(floor[order], ceiling[order], float(path[order][0]))[order]
    slopes = np.abs(heights[_PUSH_STEPS:] - heights[:-_PUSH_STEPS]) / (_PUSH_STEPS * step)
    push = _greatest(np.degrees(np.arctan(slopes)), x)
    return _Found(passage.words, (-tightest, where), loosest, push, _missed(passage, x, heights))


def _check_pair(pair: Pair, model: Model, meshes: Mapping[str, Mesh]) -> Check:
    """As an assembly of those two alone. A flat bed has no such pairs, and need not load what measures them."""
    from knitcad.verify.fit import check_fit

    places: dict[str, list[Array]] = {}
    for name, at in zip(pair.names, pair.places, strict=True):
        places.setdefault(name, []).append(at)
    pieces = tuple(replace(model.piece(name), places=tuple(each)) for name, each in places.items())
    _, mate = check_fit(Model(pieces, (Mate(*pair.names, pair.gap),)), {name: meshes[name] for name in places})
    return mate


def check_butt(run: ButtRun, model: Model, meshes: Mapping[str, Mesh]) -> list[Check]:
    sections, found = _sections(run, meshes) if run.datum else {}, []
    for passage in run.passages:
        if run.datum:
            edges = _round_the_cylinder(run, model, sections, passage)
        else:
            edges = _on_the_carriage(run, model, meshes, passage)
        found.append(_run(run, passage, np.concatenate(list(edges))))

    def worst(name: str, way: int, fault: str) -> tuple[float, str]:
        passage = max(found, key=lambda each: way * getattr(each, name)[0])
        value, x = getattr(passage, name)
        return round(value, 4), f"{fault} ({passage.words}, at x = {x:.1f} mm)."

    tolerance, wanted = 2 * max(meshes[name].tolerance for name in run.cams), run.clearance / 2
    least, pinched = worst("least_play", -1, "The butt is pinched")
    most, loose = worst("most_play", 1, "The butt is not guided")
    push, struck = worst("push", 1, "The butt runs into an edge")
    checks = [
        at_least("butt_clearance", least, wanted - tolerance, "mm", pinched),
        at_most("butt_guidance", most, wanted + run.bridging + tolerance, "mm", loose),
        at_most("butt_entry", push, run.steepest + _SLOPE_ERROR, "deg", struck),
    ]
    if any(passage.goals for passage in run.passages):
        miss, short = worst("miss", 1, "The needle is not taken to the heights that knit, tuck or miss")
        checks.append(at_most("butt_reach", miss, 0.0, "mm", short))
    return checks + [_check_pair(pair, model, meshes) for pair in run.pairs]
