"""Screw threads as ISO 6410 draws them: a thin line at the root, or three quarters of a circle."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from knitcad.drawings.projection import Picture
from knitcad.mechanics import Array
from knitcad.model.drawing import Threading
from knitcad.model.mesh import Mesh
from knitcad.model.placing import placed
from knitcad.profiles.curves import xy

_THREE_QUARTERS = np.exp(1j * np.radians(np.linspace(100, 370, 28)))
_ON_FACE = 0.02  # mm
_ALIGNED = 1e-3


def at_full_diameter(mesh: Mesh, threads: tuple[Threading, ...]) -> Mesh:
    """A bought screw is modelled at its core, to lie in a tapped hole without overlap. It is drawn to its crests."""
    vertices = mesh.vertices
    for thread in (thread for thread in threads if thread.is_external):
        local = placed(vertices, np.linalg.inv(thread.at))
        radius = np.hypot(local[:, 0], local[:, 1])
        along = (local[:, 2] > thread.heights[0] - _ON_FACE) & (local[:, 2] < thread.heights[1] + _ON_FACE)
        if not (along & (abs(radius - thread.major / 2) < _ON_FACE)).any():
            local[along & (radius < thread.minor / 2 + _ON_FACE), :2] *= thread.major / thread.minor
            vertices = placed(local, thread.at)
    return replace(mesh, vertices=vertices)


def _root(thread: Threading) -> float:
    return (thread.minor if thread.is_external else thread.major) / 2


def _end_on(thread: Threading, ends: Array, plane: float) -> tuple[list[Array], Array | None]:
    """Its lines, and the point that must show for them to be drawn."""
    nearer, further = ends[np.argsort(-ends[:, 2])]
    if further[2] > plane:
        return [], None
    arc = complex(*nearer[:2]) + _root(thread) * _THREE_QUARTERS
    if nearer[2] > plane:
        return [arc], None
    return [arc], np.array([arc[5].real, arc[5].imag, nearer[2] + _ON_FACE])


def _side_on(thread: Threading, ends: Array) -> list[Array]:
    first, last = ends[:, 0] + 1j * ends[:, 1]
    across = 1j * (last - first) / abs(last - first)
    lines = [np.array([first, last]) + way * _root(thread) * across for way in (-1, 1)]
    if not thread.is_external:
        lines.append(first + np.array([-1, 1]) * thread.major / 2 * across)  # where the full thread ends
    return lines


def _in_metal(lines: list[Array], covered: Any) -> list[Array]:
    """A thread stops where its hole breaks into another. The line across its end goes with it."""
    points = xy(np.concatenate(lines))
    metal = shapely.clip_by_rect(covered, *points.min(axis=0) - 1, *points.max(axis=0) + 1).buffer(
        _ON_FACE, quad_segs=1
    )
    roots = shapely.get_parts([shapely.linestrings(xy(line)) & metal for line in lines[:2]])
    kept = [shapely.get_coordinates(root) @ np.array([1, 1j]) for root in roots if root.length]
    return kept + [end for end in lines[2:] if shapely.intersects_xy(metal, end.real, end.imag).all()]


def thread_lines(picture: Picture, plane: float, with_hidden: bool) -> tuple[list[Array], list[Array]]:
    """The thin lines, and `with_hidden` the dashed ones of the tapped holes inside a piece that is drawn whole."""
    thin: list[Array] = []
    dashed: list[Array] = []
    doubtful: list[tuple[list[Array], Array]] = []
    for thread, is_cut in picture.threads:
        ends = placed(np.array([[0, 0, height] for height in thread.heights]), thread.at)
        slope, probe = abs(thread.at[2, 2]), None
        lines: list[Array] = []
        if slope > 1 - _ALIGNED:
            lines, probe = _end_on(thread, ends, plane)
        elif slope < _ALIGNED and is_cut:
            lines = (
                _in_metal(_side_on(thread, ends), picture.sight.covered) if abs(ends[0, 2] - plane) < _ON_FACE else []
            )
        elif slope < _ALIGNED and thread.is_external:
            lines, probe = _side_on(thread, ends), ends.mean(axis=0) + np.array([0, 0, thread.major / 2])
        elif slope < _ALIGNED and with_hidden and math.isinf(plane):
            dashed += _side_on(thread, ends) + _side_on(replace(thread, is_external=True), ends)
        if probe is None:
            thin += lines
        else:
            doubtful.append((lines, probe))
    if doubtful:
        seen = picture.sight.sees(np.array([probe for _, probe in doubtful]).T)
        thin += [line for (lines, _), shows in zip(doubtful, seen, strict=True) if shows for line in lines]
    return thin, dashed
