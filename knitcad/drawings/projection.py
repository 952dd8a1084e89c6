"""The visible lines and cut faces of meshes in one view."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np
import shapely

from knitcad.mechanics import Array
from knitcad.model.drawing import Detail, Sign, Threading, Toothing, View
from knitcad.model.mesh import Mesh
from knitcad.model.placing import frame, placed
from knitcad.verify.fit import manifold

_ROOT_3, _ROOT_6 = 3**0.5, 6**0.5
# The isometric view is worked out with Z level, where a turned piece's facets have slim boxes, and then tilted.
PICTORIAL_TILT = complex(_ROOT_3, -1) / 2
# Rows give the view's across, up and towards-the-eye axes.
AXES = {
    "plan": np.eye(4),
    "under": frame((-1, 0, 0), (0, 0, -1)).T,
    "side": frame((0, 0, 1), (-1, 0, 0)).T,
    "top": frame((0, 0, 1), (0, 1, 0)).T,
    "pictorial": frame((1 / _ROOT_6, -1 / _ROOT_6, 2 / _ROOT_6), (-1 / _ROOT_3, 1 / _ROOT_3, 1 / _ROOT_3)).T,
}
_CROSS = 0.6  # of the outline that it stands in: the two must not touch
_CHUNK = 4000
_OFF_SEAMS = 1e-4  # a section stands this far off its plane, where seams and corners lie
Handle = tuple[int, bool, complex]  # an item's number, whether the plane meets it, and a point that shows


@dataclass(frozen=True)
class Shown:
    """One instance of a piece, in its place."""

    item: int
    mesh: Mesh
    threads: tuple[Threading, ...] = ()
    unsectioned: Array | None = None  # the direction along which a section leaves it whole
    teeth: tuple[Toothing, ...] = ()
    is_envelope: bool = False  # of a bought piece, so that a section says nothing of what it holds
    symbol: Sign | None = None

    def in_view(self, view: View) -> "Shown":
        matrix = AXES[view.direction]
        threads = tuple(replace(thread, at=matrix @ thread.at) for thread in self.threads)
        axis = None if self.unsectioned is None else matrix[:3, :3] @ self.unsectioned
        teeth = tuple(replace(each, at=matrix @ each.at) for each in self.teeth)
        return replace(self, mesh=self.mesh.moved(matrix), threads=threads, unsectioned=axis, teeth=teeth)

    @property
    def lies_across(self) -> bool:
        """In a view's axes: whether a section would run along it, and so leaves it whole."""
        return self.unsectioned is not None and abs(self.unsectioned[2]) < 0.5


@dataclass(frozen=True)
class Sight:
    """What stands between the eye and a point."""

    screens: Array  # the triangles that face the eye
    planes: Array  # for each, the depth beyond which it is cut away
    covered: Any  # the cut faces
    slack: float

    def sees(self, points: Array) -> Array:
        seen = ~shapely.intersects_xy(self.covered, *points[:, :2].T)
        seen[seen] = ~self._hidden(points[seen])
        return seen

    def _hidden(self, points: Array) -> Array:
        (x, y, z), (dx, dy, dz) = self.screens[:, 0].T, (self.screens[:, 1:] - self.screens[:, :1]).T
        low, high = (pick.reduce([self.screens[:, k] for k in range(3)]) for pick in (np.minimum, np.maximum))
        tree = shapely.STRtree(shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1]))
        twice_area = dx[0] * dy[1] - dx[1] * dy[0]
        hidden = np.zeros(len(points), bool)
        for start in range(0, len(points), _CHUNK):
            at, k = tree.query(shapely.points(points[start : start + _CHUNK, :2]))
            ahead = high[k, 2] > points[at + start, 2] + self.slack
            at, k = at[ahead] + start, k[ahead]
            across, up = points[at, 0] - x[k], points[at, 1] - y[k]
            # The point's shares of the triangle's two sides.
            first = (across * dy[1, k] - up * dx[1, k]) / twice_area[k]
            second = (up * dx[0, k] - across * dy[0, k]) / twice_area[k]
            depth = z[k] + first * dz[0, k] + second * dz[1, k]
            within = (first > -1e-9) & (second > -1e-9) & (first + second < 1 + 1e-9)
            hidden[at[within & (depth > points[at, 2] + self.slack) & (depth < self.planes[k])]] = True
        return hidden


@dataclass(frozen=True)
class Face:
    """Where the plane cuts an item."""

    item: int
    shape: Any
    is_hatched: bool = True
    symbol: Sign | None = None

    @property
    def sign(self) -> list[Array]:
        """The symbol's strokes, in each of the two areas that a cut along the axis leaves."""
        parts = shapely.get_parts(self.shape)
        if self.symbol is None or len(parts) != 2:
            return []
        strokes = []
        for left, low, right, high in shapely.bounds(parts):
            middle, across, up = complex(left + right, low + high) / 2, right - left, 1j * (high - low)
            arms = (across, up) if self.symbol == "bearing" else (across + up, across - up)
            strokes += [middle + _CROSS * arm * np.array([-0.5, 0.5]) for arm in arms]
        return strokes


@dataclass(frozen=True)
class Picture:
    lines: Array  # of line strings
    faces: list[Face]
    handles: list[Handle]
    threads: list[tuple[Threading, bool]]  # in the view's axes, each with whether the plane cuts its piece
    plane: float = np.inf
    sight: Sight | None = None
    pitch_lines: Sequence[Array] = ()


def _candidates(mesh: Mesh, front: Array) -> Array:
    """Creases beside a triangle that faces the eye, and the outlines of curved faces."""
    count = len(mesh.vertices)

    def codes(pairs: Array) -> Array:
        return pairs.min(axis=1) * count + pairs.max(axis=1)

    sides, uses = np.unique(codes(mesh.triangles[front][:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), return_counts=True)
    creases = [codes(np.stack([chain[:-1], chain[1:]], axis=1)) for chain in mesh.edges]
    kept = sides[(uses == 1) | np.isin(sides, np.concatenate(creases or [np.empty(0)]))]
    return mesh.vertices[np.stack(np.divmod(kept, count), axis=1)]


def _region(section: Any) -> Any:
    rings = [shapely.Polygon(ring).buffer(0) for ring in section.to_polygons()]
    return reduce(shapely.symmetric_difference, rings, shapely.Polygon())


def _plane(view: View) -> float:
    if view.cut is None:
        return np.inf
    return (view.cut if view.direction in ("plan", "top") else -view.cut) - _OFF_SEAMS


def _sections(bodies: list[Shown], plane: float) -> tuple[list[Face], list[Face]]:
    """The cut faces, and the outlines of what is drawn whole. A screw is drawn over the thread of its hole."""
    cut, whole, screws = [], [], []
    for body in (body for body in bodies if body.mesh.bounds[1, 2] > plane):
        solid = manifold(body.mesh.vertices, body.mesh.triangles)
        if body.lies_across:
            whole.append(Face(body.item, _region(solid.project())))
        elif any(thread.is_external for thread in body.threads):
            screws.append(Face(body.item, _region(solid.slice(plane))))
        else:
            cut.append(Face(body.item, _region(solid.slice(plane)), not body.is_envelope, body.symbol))
    over = shapely.union_all([face.shape for face in (*whole, *screws)])
    # The opening drops the hairlines that facets leave between a piece and the shaft that it sits on.
    faces = [
        replace(face, shape=(face.shape - over).buffer(-0.01).buffer(0.01, join_style="mitre"))
        if face.shape.intersects(over)
        else face
        for face in cut
    ]
    return [face for face in (*faces, *screws) if not face.shape.is_empty], whole


def _cut_teeth(bodies: list[Shown], plane: float) -> Iterator[tuple[Any, Array]]:
    """On each side of every gear whose axis lies in the plane: the outline of a tooth, and its pitch line."""
    for teeth in (teeth for body in bodies for teeth in body.teeth):
        ends = placed(np.array([[0, 0, height] for height in teeth.heights]), teeth.at)
        if np.abs(ends[:, 2] - plane).max() < 10 * _OFF_SEAMS:
            along = ends[1, :2] - ends[0, :2]
            for out in np.array([[-along[1], along[0]], [along[1], -along[0]]]) / np.linalg.norm(along):
                tooth = shapely.Polygon([*(ends[:, :2] + teeth.root * out), *(ends[::-1, :2] + teeth.tip * out)])
                yield tooth, ends[:, :2] + teeth.pitch * out + np.outer([-0.1, 0.1], along)


def _is_near(window: Detail, low: Array, high: Array) -> Any:
    """Whether boxes meet the square round a detail."""
    centre = np.array([window.centre.real, window.centre.imag])
    return ((low[..., :2] < centre + window.radius) & (high[..., :2] > centre - window.radius)).all(axis=-1)


def _middle_of(shape: Any) -> complex:
    widest = shapely.maximum_inscribed_circle(shape, shape.area / shape.length / 4)
    return complex(*shapely.get_coordinates(widest)[0])


def project(
    shown: list[Shown], view: View, grain: float, with_handles: bool = False, window: Detail | None = None
) -> Picture:
    """`grain` is the length, in mm of the part, to which the ends of hidden stretches are found."""
    plane = _plane(view)
    bodies = [body for body in (each.in_view(view) for each in shown) if body.mesh.bounds[0, 2] < plane]
    if window:
        bodies = [body for body in bodies if _is_near(window, *body.mesh.bounds)]
    if not bodies:
        return Picture(np.empty(0, object), [], [], [])
    faces, whole = _sections(bodies, plane)
    teeth = list(_cut_teeth(bodies, plane))
    segments, screens = [], []
    planes = np.array([np.inf if body.lies_across else plane for body in bodies])
    for body, own_plane in zip(bodies, planes, strict=True):
        normals, corners = body.mesh.normals, body.mesh.vertices[body.mesh.triangles]
        front = normals[:, 2] > 1e-4 * np.linalg.norm(normals, axis=1) + 1e-12
        found = _candidates(body.mesh, front)
        segments.append(found[_is_near(window, found.min(axis=1), found.max(axis=1))] if window else found)
        screens.append(corners[front & (corners[:, :, 2].min(axis=1) < own_plane)])
    covered = shapely.union_all([*(face.shape for face in faces), *(tooth for tooth, _ in teeth)])
    for tooth, _ in teeth:
        faces = [replace(face, shape=face.shape - tooth.buffer(0.01, join_style="mitre")) for face in faces]
    shapely.prepare(covered)
    slack = 4 * max(body.mesh.tolerance for body in bodies) + grain / 2
    sight = Sight(np.concatenate(screens), np.repeat(planes, [len(each) for each in screens]), covered, slack)

    start, end = np.concatenate(segments).transpose(1, 0, 2)
    counts = np.ceil(np.linalg.norm((end - start)[:, :2], axis=1) / grain - 1e-6).astype(int)
    segment = np.repeat(np.arange(len(counts)), counts)
    step = np.arange(len(segment)) - np.repeat(np.cumsum(counts) - counts, counts)
    owner = np.repeat(np.arange(len(bodies)), [len(each) for each in segments])[segment]

    def along(shift: float, pick: Any = slice(None)) -> Array:
        chosen = segment[pick]
        return start[chosen] + ((step[pick] + shift) / counts[chosen])[:, None] * (end - start)[chosen]

    middles = along(0.5)
    seen = middles[:, 2] < planes[owner]
    seen[seen] = sight.sees(middles[seen])
    first = seen & ((step == 0) | ~np.roll(seen, 1))
    last = seen & ((step == counts[segment] - 1) | ~np.roll(seen, -1))
    runs = np.stack([along(0, first), along(1, last)], axis=1)[:, :, :2].round(6)
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(runs))) if len(runs) else np.empty(0, object)
    lines = merged[shapely.length(merged) > 1.2 * grain]  # not blots
    lines = np.append(lines, [tooth.exterior for tooth, _ in teeth])

    handles = []
    if with_handles:
        handles = [
            (face.item, True, _middle_of(part)) for face in (*faces, *whole) for part in shapely.get_parts(face.shape)
        ]
        for k in np.unique(owner[seen]):
            points = middles[seen & (owner == k)]
            handles.append((bodies[k].item, False, complex(*points[len(points) // 2, :2])))
    threads = [(thread, view.cut is not None and not body.lies_across) for body in bodies for thread in body.threads]
    return Picture(lines, faces, handles, threads, plane, sight, [line @ np.array([1, 1j]) for _, line in teeth])
