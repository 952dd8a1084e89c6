"""The visible lines and cut faces of meshes in one view."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from knitcad.drawings.bits import Bits
from knitcad.drawings.sections import OFF_SEAMS, section
from knitcad.drawings.shown import Shown
from knitcad.drawings.sight import Sight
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
_SLACK = 4  # mesh tolerances by which a line may lie behind its own surface
_STRIP = 200  # its perimeter squared, over its area: a strip about 50 times as long as it is wide
Handle = tuple[int, bool, complex]  # an item's number, whether the plane meets it, and a point that shows


@dataclass(frozen=True)
class Picture:
    lines: Array  # of line strings
    sight: Sight
    on_lines: list[Handle]  # a point on the lines of each body that shows
    threads: list[tuple[Threading, bool]]  # each with whether the plane cuts its piece


def _plane(view: View) -> float:
    if view.cut is None:
        return np.inf
    return (view.cut if view.direction in ("plan", "top") else -view.cut) - OFF_SEAMS


def _is_near(window: Detail, low: Array, high: Array) -> bool:
    """Whether a box meets the square round a detail."""
    x, y, reach = window.centre.real, window.centre.imag, window.radius
    return bool(low[0] < x + reach and high[0] > x - reach and low[1] < y + reach and high[1] > y - reach)


def _sides_beyond(window: Detail, points: Array) -> Array:
    """For each point, a bit for each side of the square round a detail that it lies beyond."""
    x, y, reach = points[0] - window.centre.real, points[1] - window.centre.imag, window.radius
    bits = np.zeros(len(x), np.uint8)
    for bit, is_beyond in enumerate((x > reach, x < -reach, y > reach, y < -reach)):
        bits |= is_beyond.view(np.uint8) << bit
    return bits


def _middle_of(shape: Any) -> complex:
    """The centre of its widest circle. A long strip has no one such place, and the search for it is slow."""
    if shape.length**2 > _STRIP * shape.area:
        return complex(*shapely.get_coordinates(shape.point_on_surface())[0])
    tolerance = shape.area / shape.length / 4  # an eighth of a strip's width
    widest = shapely.maximum_inscribed_circle(shape, tolerance)
    return complex(*shapely.get_coordinates(widest)[0])


class Projection:
    """The bodies in a view's axes, less what its plane cuts away. The view and its details are drawn from this."""

    def __init__(self, shown: list[Shown], view: View, window: Detail | None = None) -> None:
        self.plane = _plane(view)
        moved = (body.moved(AXES[view.direction]) for body in shown)
        self.bodies = [body for body in moved if view.cut is None or body.bounds[0][2] < self.plane]
        if window:
            self.bodies = [body for body in self.bodies if _is_near(window, *body.bounds)]
        self.section = section(self.bodies if view.cut is not None else [], self.plane)

    @cached_property
    def on_faces(self) -> list[Handle]:
        """A point in the thick of each area where the plane meets an item."""
        faces = (*self.section.faces, *self.section.whole)
        return [(face.item, True, _middle_of(part)) for face in faces for part in shapely.get_parts(face.shape) if part]

    def _own_plane(self, body: Shown) -> float:
        return np.inf if body.lies_across else self.plane

    def _lines_and_screens(self, body: Shown, window: Detail | None) -> tuple[Array, Array]:
        """The vertices of those that are not wholly cut away, or wholly to one side of the window."""
        facing, plane = body.hull.facing(body.at[2, :3]), self._own_plane(body)
        lines, screens = body.hull.lines(facing), body.hull.triangles.compress(facing, axis=1)
        if np.isfinite(plane) and body.bounds[1][2] > plane:
            is_left = body.vertices[2] < plane
            lines, screens = (each.compress(is_left.take(each).any(axis=0), axis=1) for each in (lines, screens))
        if window:
            beyond = _sides_beyond(window, body.vertices)
            lines, screens = (
                each.compress(np.bitwise_and.reduce(beyond.take(each)) == 0, axis=1) for each in (lines, screens)
            )
        return lines, screens

    def picture(self, grain: float, window: Detail | None = None) -> Picture:
        """`grain` is the length, in mm of the part, to which the ends of hidden stretches are found."""
        bodies = [body for body in self.bodies if window is None or _is_near(window, *body.bounds)]
        if not bodies:
            nothing = Sight(np.empty((3, 0)), np.empty((3, 0), int), np.empty(0), self.section.covered, 0)
            return Picture(np.empty(0, object), nothing, [], [])
        lines, screens = zip(*(self._lines_and_screens(body, window) for body in bodies), strict=True)
        firsts = np.cumsum([0, *(body.vertices.shape[1] for body in bodies[:-1])])
        planes = np.array([self._own_plane(body) for body in bodies])
        sight = Sight(
            np.concatenate([body.vertices for body in bodies], axis=1),
            np.concatenate([each + first for each, first in zip(screens, firsts, strict=True)], axis=1),
            np.repeat(planes, [each.shape[1] for each in screens]),
            self.section.covered,
            _SLACK * max(body.hull.mesh.tolerance for body in bodies) + grain / 2,
        )
        ends = np.concatenate([each + first for each, first in zip(lines, firsts, strict=True)], axis=1)
        bits = Bits(sight.vertices, ends, grain)
        owners = np.repeat(np.arange(len(bodies)), [each.shape[1] for each in lines])[bits.segment]
        seen = bits.seen(sight, bits.middles[2] < planes[owners])

        showing = np.flatnonzero(seen)
        shown, starts, counts = np.unique(owners[showing], return_index=True, return_counts=True)
        on_lines = [
            (bodies[k].item, False, complex(*bits.middles[:2, bit]))
            for k, bit in zip(shown, showing[starts + counts // 2], strict=True)
        ]
        threads = [(thread, self._own_plane(body) < np.inf) for body in bodies for thread in body.threads]
        return Picture(bits.joined(seen), sight, on_lines, threads)
