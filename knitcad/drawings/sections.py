"""What a plane cuts, in a view's axes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from knitcad.drawings.shown import Shown
from knitcad.mechanics import Array
from knitcad.model.drawing import Sign
from knitcad.model.placing import placed

OFF_SEAMS = 1e-4  # a section stands this far off its plane, where seams and corners lie
_CROSS = 0.6  # of the outline that it stands in: the two must not touch
_HAIRLINE = 0.01  # mm. Facets leave such lines between a piece and the shaft that it sits on.
_STRAIGHT = 1e-6  # mm
_PITCH_OVERHANG = 0.1  # of a gear's width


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
        if self.symbol is None or len(parts := shapely.get_parts(self.shape)) != 2:
            return []
        strokes = []
        for left, low, right, high in shapely.bounds(parts):
            middle, across, up = complex(left + right, low + high) / 2, right - left, 1j * (high - low)
            arms = (across, up) if self.symbol == "bearing" else (across + up, across - up)
            strokes += [middle + _CROSS * arm * np.array([-0.5, 0.5]) for arm in arms]
        return strokes


@dataclass(frozen=True)
class Section:
    faces: list[Face]
    whole: list[Face]  # the outlines of what the plane meets, and leaves whole
    teeth: list[Any]  # the outlines of those that it cuts,
    pitch_lines: list[Array]  # and the lines through them
    covered: Any  # the faces and the teeth together


def _sliced(body: Shown, plane: float) -> Any:
    """Each side is crossed from its lower end, so that the two triangles beside it agree on the point exactly."""
    (x, y, z), corners = body.vertices, body.hull.triangles
    is_above = (z > plane).take(corners)
    crossed = np.flatnonzero((is_above[0] != is_above[1]) | (is_above[1] != is_above[2]))
    starts = corners[:, crossed].T
    ends = starts[:, [1, 2, 0]]
    is_crossed = (z[starts] > plane) != (z[ends] > plane)
    starts, ends = starts[is_crossed], ends[is_crossed]
    lower, upper = np.where(z[starts] < z[ends], [starts, ends], [ends, starts])
    share = (plane - z[lower]) / (z[upper] - z[lower])
    points = np.column_stack([row[lower] + share * (row[upper] - row[lower]) for row in (x, y)])
    rings = shapely.line_merge(shapely.multilinestrings(points.reshape(-1, 2, 2)))
    rings = shapely.simplify(rings, _STRAIGHT, preserve_topology=False)
    area = shapely.build_area(rings if rings.is_simple else shapely.union_all(rings))
    return shapely.Polygon() if area.is_empty else area


def _outline(body: Shown) -> Any:
    rings = body.hull.solid.transform(body.at[:3]).project().to_polygons()
    return shapely.union_all([shapely.Polygon(ring).buffer(0) for ring in rings])


def _cut_teeth(bodies: list[Shown], plane: float) -> Iterator[tuple[Any, Array]]:
    """On each side of every gear whose axis lies in the plane: the outline of a tooth, and its pitch line."""
    for teeth in (teeth for body in bodies for teeth in body.teeth):
        ends = placed(np.array([[0, 0, height] for height in teeth.heights]), teeth.at)
        if np.abs(ends[:, 2] - plane).max() < 10 * OFF_SEAMS:
            along = ends[1, :2] - ends[0, :2]
            for out in np.array([[-along[1], along[0]], [along[1], -along[0]]]) / np.linalg.norm(along):
                tooth = shapely.Polygon([*(ends[:, :2] + teeth.root * out), *(ends[::-1, :2] + teeth.tip * out)])
                pitch_line = ends[:, :2] + teeth.pitch * out + np.outer([-_PITCH_OVERHANG, _PITCH_OVERHANG], along)
                yield tooth, pitch_line @ np.array([1, 1j])


def _behind(face: Face, over: Any) -> Face:
    if not over.intersects(face.shape):
        return face
    return replace(face, shape=(face.shape - over).buffer(-_HAIRLINE).buffer(_HAIRLINE, join_style="mitre"))


def section(bodies: list[Shown], plane: float) -> Section:
    """A screw is drawn over the thread of its hole, and teeth are left unhatched."""
    cut, whole, screws = [], [], []
    for body in (body for body in bodies if body.bounds[1][2] > plane):
        if body.lies_across:
            whole.append(Face(body.item, _outline(body)))
        elif any(thread.is_external for thread in body.threads):
            screws.append(Face(body.item, _sliced(body, plane)))
        else:
            cut.append(Face(body.item, _sliced(body, plane), not body.is_envelope, body.symbol))
    over = shapely.union_all([face.shape for face in (*whole, *screws)])
    shapely.prepare(over)
    faces = [face for face in (*(_behind(face, over) for face in cut), *screws) if not face.shape.is_empty]
    teeth = list(_cut_teeth(bodies, plane))
    covered = shapely.union_all([*(face.shape for face in faces), *(tooth for tooth, _ in teeth)])
    shapely.prepare(covered)
    for tooth in (tooth.buffer(_HAIRLINE, join_style="mitre") for tooth, _ in teeth):
        faces = [replace(face, shape=face.shape - tooth) if tooth.intersects(face.shape) else face for face in faces]
    return Section(faces, whole, [tooth for tooth, _ in teeth], [line for _, line in teeth], covered)
