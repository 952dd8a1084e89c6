"""The worm rolled against the built wheel.

Points on the faces of one tooth are carried through their whole engagement with each placed worm. As every tooth is
a copy of that one, this is the same as rolling all of them through one pitch. The worm is its exact thread, and the
built worm is held against that thread in turn.
"""

import math
from collections.abc import Mapping

import numpy as np

from knitcad.calculation.results import Check, at_least, at_most
from knitcad.calculation.worksheet import Plot
from knitcad.mechanics import Array
from knitcad.mechanics.worm import Thread
from knitcad.model.assembly import Model, WormMesh
from knitcad.model.mesh import Mesh

MAX_PENETRATION = 0.005
CONTACT_BAND = 0.02
LEAST_SHARE = 95.0


def _axial_gap(thread: Thread, radius: Array, angle: Array, along: Array) -> Array:
    """From a point to the nearest flank, along the worm's axis. Negative inside the thread."""
    offset = (along - thread.hand * thread.advance * angle + thread.pitch / 2) % thread.pitch - thread.pitch / 2
    return np.abs(offset) - thread.half_width(radius)


def _least_gaps(points: Array, pair: WormMesh, matrix: Array) -> Array:
    """For each point of the wheel, the least gap to this worm as the two turn together."""
    wheel, thread = pair.geometry, pair.geometry.thread
    towards = complex(*matrix[:2, 3])
    # The thread advances along its axis as fast as the pitch circle passes it.
    feed = wheel.pitch_radius * (complex(*matrix[:2, 2]) / (1j * towards / abs(towards))).real
    flat, z = (points[:, 0] + 1j * points[:, 1])[:, None], points[:, 2:]

    def gaps(turn: Array) -> Array:
        moved = flat * np.exp(1j * turn) - towards
        x, y, along = (moved.real * a + moved.imag * b + (z - matrix[2, 3]) * c for a, b, c in matrix[:3, :3].T)
        radius = np.hypot(x, y)
        flank = _axial_gap(thread, np.minimum(radius, thread.tip_radius), np.arctan2(y, x), along - feed * turn)
        beyond = np.maximum(radius - thread.tip_radius, np.abs(along) - pair.thread_length / 2)
        outside = np.hypot(np.maximum(flank, 0), beyond) + np.maximum(wheel.backlash / 2 - np.maximum(flank, 0), 0)
        return np.minimum(np.where(beyond > 0, outside, flank), radius - thread.root_radius + wheel.backlash / 2)

    reach = math.acos((wheel.centre_distance - thread.tip_radius) / wheel.outer_radius)
    turns = np.angle(towards / flat) + np.linspace(-reach, reach, 81)
    step = reach / 40
    for _ in range(3):
        best = np.take_along_axis(turns, gaps(turns).argmin(axis=1)[:, None], axis=1)
        turns, step = best + step * np.linspace(-1, 1, 9), step / 4
    return gaps(turns).min(axis=1)


def _form_error(worm: Mesh, pair: WormMesh) -> float:
    thread, (x, y, z) = pair.geometry.thread, worm.vertices.T
    radius = np.hypot(x, y)
    flank = (
        (radius > thread.root_radius + 0.01)
        & (radius < thread.tip_radius - 0.01)
        & (np.abs(z) < pair.thread_length / 2)
    )
    return float(np.abs(_axial_gap(thread, radius, np.arctan2(y, x), z)[flank]).max()) if flank.any() else thread.pitch


def check_worm_mesh(pair: WormMesh, model: Model, meshes: Mapping[str, Mesh], probe: Mesh) -> tuple[list[Check], Plot]:
    wheel = pair.geometry
    gaps = np.array([_least_gaps(probe.vertices, pair, matrix) for matrix in model.piece(pair.worm).places])
    x, y, z = probe.vertices.T
    radius, normals = np.hypot(x, y), probe.normals
    area = np.linalg.norm(normals, axis=1)
    sideways = (normals[:, 0] * y[probe.triangles[:, 0]] - normals[:, 1] * x[probe.triangles[:, 0]]) / radius[
        probe.triangles[:, 0]
    ]
    error = np.abs(gaps - wheel.backlash / 2).max(axis=0)
    reached = np.hypot(wheel.centre_distance - radius, z) < wheel.thread.tip_radius
    touching = working = 0.0
    for side in (-1, 1):
        # The working flank is what the worm's flank sweeps, as against the fillet that its tip leaves.
        swept = reached & wheel.envelope(radius, side * z, wheel.thread.tip_radius)[1]
        flank = -side * sideways > 0.3 * area
        working += area[flank] @ swept[probe.triangles[flank]].mean(axis=1)
        touching += area[flank] @ (swept & (error <= CONTACT_BAND))[probe.triangles[flank]].mean(axis=1)
    share = 100 * touching / working if working else 0.0
    fault = "The wheel is not the envelope of this worm, or the worm is out of phase."
    checks = [
        at_least(
            "mesh_clearance",
            round(float(gaps.min()), 4),
            -MAX_PENETRATION,
            "mm",
            f"The worm cuts into the wheel. {fault}",
        ),
        at_least(
            "mesh_contact_share", round(float(share), 1), LEAST_SHARE, "%", f"Too little of the flank bears. {fault}"
        ),
        at_most(
            "worm_form",
            round(_form_error(meshes[pair.worm], pair), 4),
            MAX_PENETRATION,
            "mm",
            "The built worm is not its thread.",
        ),
    ]
    field = (z, radius, probe.triangles[flank], np.clip(1e3 * (gaps[0] - wheel.backlash / 2), -19.9, 99.9))
    label = "gap with the backlash taken up, µm"
    return checks, Plot(
        "Contact pattern on a wheel flank", "across the face, mm", "radius, mm", (), field=field, field_label=label
    )
