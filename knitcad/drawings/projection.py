"""The visible lines and cut faces of meshes in one view."""

from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import shapely

from knitcad.mechanics import Array
from knitcad.model.assembly import frame
from knitcad.model.drawing import View
from knitcad.model.mesh import Mesh
from knitcad.verify.fit import manifold

# Rows give the view's across, up and towards-the-eye axes.
_AXES = {"plan": np.eye(4), "side": frame((0, 0, 1), (-1, 0, 0)).T}
_CHUNK = 4000


@dataclass(frozen=True)
class Picture:
    lines: list[Array]
    faces: list[tuple[int, Any]]  # the body's number, and the polygons where the plane cuts it
    handles: dict[int, complex]  # a point on a visible line of each body that shows


def in_view(mesh: Mesh, view: View) -> Mesh:
    return mesh.moved(_AXES[view.direction])


def _candidates(mesh: Mesh, front: Array) -> Array:
    """Creases beside a triangle that faces the eye, and the outlines of curved faces."""
    count = len(mesh.vertices)

    def codes(pairs: Array) -> Array:
        return pairs.min(axis=1) * count + pairs.max(axis=1)

    sides, uses = np.unique(codes(mesh.triangles[front][:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), return_counts=True)
    creases = [codes(np.stack([chain[:-1], chain[1:]], axis=1)) for chain in mesh.edges]
    kept = sides[(uses == 1) | np.isin(sides, np.concatenate(creases or [np.empty(0)]))]
    return mesh.vertices[np.stack(np.divmod(kept, count), axis=1)]


def _hidden(points: Array, screens: Array, plane: float, slack: float) -> Array:
    """Whether a triangle that is not cut away stands in front of each point."""
    tree = shapely.STRtree(shapely.box(*screens[:, :, :2].min(axis=1).T, *screens[:, :, :2].max(axis=1).T))
    # Rows that turn (x, y, 1) into a triangle's barycentric weights.
    weights = np.linalg.inv(np.concatenate([screens[:, :, :2], np.ones((len(screens), 3, 1))], axis=2))
    hidden, nearest = np.zeros(len(points), bool), screens[:, :, 2].max(axis=1)
    for start in range(0, len(points), _CHUNK):
        at, screen = tree.query(shapely.points(points[start : start + _CHUNK, :2]))
        ahead = nearest[screen] > points[at + start, 2] + slack
        at, screen = at[ahead] + start, screen[ahead]
        shares = points[at, :1] * weights[screen, 0] + points[at, 1:2] * weights[screen, 1] + weights[screen, 2]
        depth = (shares * screens[screen, :, 2]).sum(axis=1)
        hidden[at[(shares.min(axis=1) > -1e-9) & (depth > points[at, 2] + slack) & (depth < plane)]] = True
    return hidden


def _cut_faces(mesh: Mesh, plane: float) -> Any:
    rings = [
        shapely.Polygon(ring).buffer(0) for ring in manifold(mesh.vertices, mesh.triangles).slice(plane).to_polygons()
    ]
    return reduce(shapely.symmetric_difference, rings, shapely.Polygon())


def project(meshes: list[Mesh], view: View, grain: float) -> Picture:
    """`grain` is the length, in mm of the part, to which the ends of hidden stretches are found."""
    # The plane stands a hair off the axis, where seams and corners lie.
    plane = np.inf if view.cut is None else (view.cut if view.direction == "plan" else -view.cut) - 1e-4
    segments, owners, screens, faces = [], [], [], []
    for number, mesh in enumerate(in_view(mesh, view) for mesh in meshes):
        if mesh.bounds[0, 2] >= plane:
            continue
        normals, corners = mesh.normals, mesh.vertices[mesh.triangles]
        front = normals[:, 2] > 1e-4 * np.linalg.norm(normals, axis=1) + 1e-12
        segments.append(_candidates(mesh, front))
        owners.append(np.full(len(segments[-1]), number))
        screens.append(corners[front & (corners[:, :, 2].min(axis=1) < plane)])
        if mesh.bounds[1, 2] > plane and not (cut := _cut_faces(mesh, plane)).is_empty:
            faces.append((number, cut))
    start, end = np.concatenate(segments).transpose(1, 0, 2)
    counts = np.ceil(np.linalg.norm((end - start)[:, :2], axis=1) / grain - 1e-6).astype(int)
    whole = np.repeat(np.arange(len(counts)), counts)
    step = np.arange(len(whole)) - np.repeat(np.cumsum(counts) - counts, counts)

    def along(shift: float, pick: Any = slice(None)) -> Array:
        segment = whole[pick]
        return start[segment] + ((step[pick] + shift) / counts[segment])[:, None] * (end - start)[segment]

    middles = along(0.5)
    seen = middles[:, 2] < plane
    covered = shapely.union_all([cut for _, cut in faces])
    shapely.prepare(covered)
    seen[seen] = ~shapely.intersects_xy(covered, *middles[seen, :2].T)
    slack = 4 * max(mesh.tolerance for mesh in meshes) + grain / 2
    seen[seen] = ~_hidden(middles[seen], np.concatenate(screens), plane, slack)
    first = seen & ((step == 0) | ~np.roll(seen, 1))
    last = seen & ((step == counts[whole] - 1) | ~np.roll(seen, -1))
    runs = np.stack([along(0, first), along(1, last)], axis=1)[:, :, :2].round(6)
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(runs))) if len(runs) else np.empty(0, object)
    merged = merged[shapely.length(merged) > 1.2 * grain]  # shorter ones would be blots
    bodies = np.concatenate(owners)[whole[seen]]
    handles = {int(k): complex(*middles[seen][bodies == k][np.sum(bodies == k) // 2, :2]) for k in np.unique(bodies)}
    return Picture([shapely.get_coordinates(line) for line in merged], faces, handles)
