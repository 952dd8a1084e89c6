"""The visible lines and cut faces of meshes in one view."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from knitcad.drawings.sections import OFF_SEAMS, section
from knitcad.drawings.shown import Shown
from knitcad.drawings.sight import Sight, spread
from knitcad.mechanics import Array
from knitcad.model.drawing import Detail, Threading, View
from knitcad.model.placing import frame, place

_ROOT_3, _ROOT_6 = 3**0.5, 6**0.5
# Rows give the view's across, up and towards-the-eye axes.
AXES = {
    "plan": np.eye(4),
    "under": frame((-1, 0, 0), (0, 0, -1)).T,
    "side": frame((0, 0, 1), (-1, 0, 0)).T,
    "top": frame((0, 0, 1), (0, 1, 0)).T,
    "pictorial": frame((1 / _ROOT_6, -1 / _ROOT_6, 2 / _ROOT_6), (-1 / _ROOT_3, 1 / _ROOT_3, 1 / _ROOT_3)).T,
}
# The isometric view is worked out with Z level, where a turned piece's facets lie along the grid, and then tilted.
PICTORIAL_TILT = complex(_ROOT_3, -1) / 2
TILTED_AXES = place(turn=float(np.angle(PICTORIAL_TILT))) @ AXES["pictorial"]
_BLOT = 1.2  # grains: a shorter line is left out
_SLACK = 4  # mesh tolerances by which a line may lie behind its own surface
Handle = tuple[int, bool, complex]  # an item's number, whether the plane meets it, and a point that shows


@dataclass(frozen=True)
class Picture:
    lines: Array  # of line strings
    sight: Sight
    on_lines: list[Handle]  # a point on the lines of each body that shows


def _plane(view: View) -> float:
    if view.cut is None:
        return np.inf
    return (view.cut if view.direction in ("plan", "top") else -view.cut) - OFF_SEAMS


def _is_near(window: Detail, low: Array, high: Array) -> Any:
    """Whether boxes meet the square round a detail."""
    x, y, reach = window.centre.real, window.centre.imag, window.radius
    return (low[0] < x + reach) & (high[0] > x - reach) & (low[1] < y + reach) & (high[1] > y - reach)


def _middle_of(shape: Any) -> complex:
    widest = shapely.maximum_inscribed_circle(shape, shape.area / shape.length / 4)
    return complex(*shapely.get_coordinates(widest)[0])


def _joined(starts: Array, ends: Array) -> Array:
    """Line strings from straight runs. Those that follow each other are joined first, which is far quicker."""
    if not starts.size:
        return np.empty(0, object)
    is_first = np.concatenate([[True], (starts[:, 1:] != ends[:, :-1]).any(axis=0)])
    is_kept = np.column_stack([is_first, np.ones_like(is_first)])
    points, line = np.stack([starts.T, ends.T], axis=1)[is_kept], np.repeat(is_first.cumsum() - 1, 1 + is_first)
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.linestrings(points, indices=line))))


class Projection:
    """The bodies in a view's axes, less what its plane cuts away. The view and its details are drawn from this."""

    def __init__(self, shown: list[Shown], view: View, window: Detail | None = None) -> None:
        self.plane = _plane(view)
        moved = (body.moved(AXES[view.direction]) for body in shown)
        self.bodies = [body for body in moved if view.cut is None or body.bounds[0][2] < self.plane]
        if window:
            self.bodies = [body for body in self.bodies if _is_near(window, *body.bounds)]
        self.section = section(self.bodies if view.cut is not None else [], self.plane)

    @property
    def threads(self) -> Iterator[tuple[Threading, bool]]:
        """Each with whether the plane cuts its piece."""
        for body in self.bodies:
            for thread in body.threads:
                yield thread, bool(np.isfinite(self._own_plane(body)))

    @cached_property
    def on_faces(self) -> list[Handle]:
        """A point in the thick of each area where the plane meets an item."""
        faces = (*self.section.faces, *self.section.whole)
        return [(face.item, True, _middle_of(part)) for face in faces for part in shapely.get_parts(face.shape) if part]

    def _own_plane(self, body: Shown) -> float:
        return np.inf if body.lies_across else self.plane

    def _lines_and_screens(self, body: Shown, window: Detail | None) -> tuple[Array, Array]:
        """The vertices of those that are not wholly cut away."""
        facing, plane = body.hull.facing(body.at[2, :3]), self._own_plane(body)
        lines, screens = body.hull.lines(facing), body.hull.triangles.compress(facing, axis=1)
        if np.isfinite(plane) and body.bounds[1][2] > plane:
            is_left = body.vertices[2] < plane
            lines, screens = (each.compress(is_left.take(each).any(axis=0), axis=1) for each in (lines, screens))
        if window:
            ends = body.vertices[:2, lines]
            lines = lines[:, _is_near(window, ends.min(axis=1), ends.max(axis=1))]
        return lines, screens

    def picture(self, grain: float, window: Detail | None = None) -> Picture:
        """`grain` is the length, in mm of the part, to which the ends of hidden stretches are found."""
        bodies = [body for body in self.bodies if window is None or _is_near(window, *body.bounds)]
        vertices, lines, screens, count = [np.empty((3, 0))], [np.empty((2, 0), int)], [np.empty((3, 0), int)], 0
        for body in bodies:
            own_lines, own_screens = self._lines_and_screens(body, window)
            vertices.append(body.vertices)
            lines.append(own_lines + count)
            screens.append(own_screens + count)
            count += body.vertices.shape[1]
        planes = np.array([self._own_plane(body) for body in bodies])
        sight = Sight(
            np.concatenate(vertices, axis=1),
            np.concatenate(screens, axis=1),
            np.repeat(planes, [each.shape[1] for each in screens[1:]]),
            self.section.covered,
            _SLACK * max((body.hull.mesh.tolerance for body in bodies), default=0) + grain / 2,
        )

        start, end = (sight.vertices.take(row, axis=1) for row in np.concatenate(lines, axis=1))
        counts = np.ceil(np.hypot(*(end - start)[:2]) / grain - 1e-6).astype(int)
        stride = (end - start) / np.maximum(counts, 1)
        segment, step = spread(counts)
        owner = np.repeat(np.arange(len(bodies)), [each.shape[1] for each in lines[1:]])[segment]
        middles = start.take(segment, axis=1) + (step + 0.5) * stride.take(segment, axis=1)
        seen = middles[2] < planes[owner]
        seen[seen] = sight.sees(middles.compress(seen, axis=1))

        first = np.flatnonzero(seen & ((step == 0) | ~np.roll(seen, 1)))
        last = np.flatnonzero(seen & ((step == counts[segment] - 1) | ~np.roll(seen, -1)))
        half = stride[:2, segment[first]] / 2
        found = _joined((middles[:2, first] - half).round(6), (middles[:2, last] + half).round(6))

        showing = np.flatnonzero(seen)
        owners, firsts, many = np.unique(owner[showing], return_index=True, return_counts=True)
        on_lines = [
            (bodies[k].item, False, complex(*middles[:2, point]))
            for k, point in zip(owners, showing[firsts + many // 2], strict=True)
        ]
        return Picture(found[shapely.length(found) > _BLOT * grain], sight, on_lines)
