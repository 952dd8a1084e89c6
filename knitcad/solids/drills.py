"""Which drills meet a solid so simply that their holes need no boolean, and where they cross its faces.

It is judged on a coarse mesh, with a margin that covers the mesh's error.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepTools import BRepTools
from OCP.GeomAbs import GeomAbs_Cylinder, GeomAbs_Plane

from knitcad.mechanics import Array
from knitcad.model.bodies import Placed, Tool, Turned
from knitcad.model.placing import placed
from knitcad.solids import topology
from knitcad.solids.mesher import tessellate
from knitcad.solids.topology import Face, Solid

_COARSE = 0.1  # mm, the mesh's tolerance
_CLEAR = 0.02  # mm that a hole keeps from any edge and from the next hole
_MARGIN = 2 * _COARSE + _CLEAR
_LEVEL = 1e-9  # mm by which a face that is square to a drill may rise
_NO_AREA = 1e-9  # mm², of a triangle that is seen edge on
_GRAZING = 0.3  # the least cosine between a drill and the normal of a round face that it crosses
_ROUND = np.linspace(0, math.tau, 25)


@dataclass(frozen=True, eq=False)
class Drill:
    """A tool of straight steps and cones. `outline` is its (diameter, z) corners, rising from its axis to its axis."""

    tool: Tool
    at: Array
    outline: tuple[tuple[float, float], ...]

    @classmethod
    def of(cls, tool: Tool) -> "Drill | None":
        if not (isinstance(tool, Placed) and isinstance(tool.shape, Turned)) or any(tool.shape.radii):
            return None
        corners = tool.shape.outline
        outline = corners if corners[0][1] < corners[-1][1] else corners[::-1]
        is_rising = all(low <= high for (_, low), (_, high) in pairwise(outline))
        return cls(tool, tool.at, outline) if is_rising and outline[0][0] == outline[-1][0] == 0 else None

    @property
    def ends(self) -> tuple[float, float]:
        return self.outline[0][1], self.outline[-1][1]

    @property
    def radius(self) -> float:
        return max(diameter for diameter, _ in self.outline) / 2

    @cached_property
    def axis(self) -> Array:
        return placed(np.array([(0, 0, z) for z in self.ends]), self.at)

    def local(self, points: Array) -> Array:
        return (points - self.at[:3, 3]) @ self.at[:3, :3]

    def reach(self, low: Array, high: Array) -> Array:
        """Its greatest radius between each pair of levels, or minus infinity where it does not come between them."""
        steps = np.array([(max(a, b) / 2, bottom, top) for (a, bottom), (b, top) in pairwise(self.outline)])
        radius, bottom, top = steps.T[..., None]
        return np.where((bottom <= high) & (top >= low), radius, -np.inf).max(axis=0)

    def between(self, low: float, high: float) -> tuple[tuple[float, float], ...]:
        """The outline of its part between two levels, each of which is one of its ends or is at no corner."""
        diameters, levels = zip(*self.outline, strict=True)
        bottom, top = ([(0.0, z), (float(np.interp(z, levels, diameters)), z)] for z in (low, high))
        kept = [(diameter, z) for diameter, z in self.outline if low <= z <= high]
        return (*(bottom if low > levels[0] else ()), *kept, *(top[::-1] if high < levels[-1] else ()))


@dataclass(frozen=True)
class Crossing:
    """Where a drill goes right through one face. Levels are along the drill, whose own z rises."""

    face: Face
    low: float
    high: float
    is_exit: bool  # whether the metal lies below it
    cylinder: Any = None  # the face's surface, unless it is flat


@dataclass(frozen=True)
class Stretch:
    """A length of a drill that lies in metal. It has no crossing at an end where the drill itself ends."""

    drill: Drill
    entry: Crossing | None
    exit: Crossing | None

    @property
    def outline(self) -> tuple[tuple[float, float], ...]:
        bottom, top = self.drill.ends
        return self.drill.between(self.entry.low if self.entry else bottom, self.exit.high if self.exit else top)

    @property
    def is_square(self) -> bool:
        """Whether every face that it opens is flat."""
        return not any(end and end.cylinder for end in (self.entry, self.exit))

    @property
    def is_plain(self) -> bool:
        """Whether it is of one diameter, and open at both ends."""
        return bool(self.entry and self.exit) and len({diameter for diameter, _ in self.outline} - {0}) == 1


def on_cylinder(drill: Drill, radius: float, angles: Array, cylinder: Any, near: float) -> Array:
    """Where the drill's lines at this radius and these angles meet a cylinder, on its side that is at level `near`.

    Each row is the level, then the cylinder's own u and v. A line that grazes the cylinder or misses it gives NaN.
    """
    frame = cylinder.Position()
    axes = np.array([way.Coord() for way in (frame.XDirection(), frame.YDirection(), frame.Direction())]).T
    circle = np.stack([radius * np.cos(angles), radius * np.sin(angles), np.full(len(angles), near)], axis=1)
    starts, way = (placed(circle, drill.at) - frame.Location().Coord()) @ axes, drill.at[:3, 2] @ axes
    # Seen along the cylinder's axis, it is a line against a circle.
    lean, ahead = way[:2] @ way[:2], starts[:, :2] @ way[:2]
    square = ahead**2 - lean * ((starts[:, :2] ** 2).sum(axis=1) - cylinder.Radius() ** 2)
    if square.min() < (_GRAZING * cylinder.Radius()) ** 2:
        return np.full((len(angles), 3), np.nan)
    travel = (np.copysign(np.sqrt(square), ahead.mean()) - ahead) / lean
    x, y, z = (starts + travel[:, None] * way).T
    return np.stack([near + travel, np.unwrap(np.arctan2(y, x)), z], axis=1)


def laps_into(face: Face, u: Array) -> float:
    """The whole turns, in radians, that bring these angles into a round face's own range."""
    first, last, _, _ = BRepTools.UVBounds_s(face)
    return math.tau * round(((first + last) / 2 - u[0]) / math.tau)


def _segments_from_origin(starts: Array, ends: Array) -> Array:
    """The distance to each, given by its ends as x + iy."""
    runs = ends - starts
    shares = -(starts * runs.conj()).real / np.maximum(runs.real**2 + runs.imag**2, 1e-30)
    return np.abs(starts + shares.clip(0, 1) * runs)


def _triangles_from_origin(corners: Array) -> Array:
    """The distance to each, or 0 if it holds the origin. `corners` is three rows of x + iy."""
    following = corners[[1, 2, 0]]
    turns = (corners.conj() * following).imag
    is_around = ((turns >= 0).all(axis=0) | (turns <= 0).all(axis=0)) & (np.abs(turns.sum(axis=0)) > _NO_AREA)
    return np.where(is_around, 0.0, _segments_from_origin(corners, following).min(axis=0))


class Target:
    """A solid that drills are tried on."""

    def __init__(self, solid: Solid) -> None:
        mesh = tessellate(solid, _COARSE)
        self._faces, self._owners = topology.faces(solid), mesh.faces
        self._corners, self._normals = mesh.vertices[mesh.triangles], mesh.normals
        self._lows, self._highs = (np.ascontiguousarray(f(self._corners, axis=1).T) for f in (np.min, np.max))

    def stretches(self, drill: Drill) -> list[Stretch] | None:
        """None unless the drill goes right through every face that it comes near, well inside that face's edges."""
        room = drill.radius + _MARGIN
        low, high = drill.axis.min(axis=0) - room, drill.axis.max(axis=0) + room
        near = np.flatnonzero(((self._lows < high[:, None]) & (self._highs > low[:, None])).all(axis=0))
        corners = drill.local(self._corners[near])
        distances, levels = _triangles_from_origin((corners[..., 0] + 1j * corners[..., 1]).T), corners[..., 2]
        is_met = distances < drill.reach(levels.min(axis=1) - _MARGIN, levels.max(axis=1) + _MARGIN) + _MARGIN
        crossings = []
        for face in np.unique(self._owners[near[is_met]]).tolist():
            met = np.flatnonzero(is_met & (self._owners[near] == face))
            rises = self._normals[near[met]] @ drill.at[:3, 2]
            if distances[met].min() > 0 or rises.min() * rises.max() <= 0:
                return None
            if not (crossing := _crossing(drill, self._faces[face], levels[met], bool(rises[0] > 0))):
                return None
            crossings.append(crossing)
        return _paired(drill, sorted(crossings, key=lambda crossing: crossing.low))


def _crossing(drill: Drill, face: Face, levels: Array, is_exit: bool) -> Crossing | None:
    """`levels` are those of the corners of the face's triangles that the drill comes near."""
    surface, middle = BRepAdaptor_Surface(face, False), float(levels.mean())
    if surface.GetType() == GeomAbs_Plane and np.ptp(levels) < _LEVEL:
        return Crossing(face, middle, middle, is_exit)
    if surface.GetType() != GeomAbs_Cylinder:
        return None
    cylinder, (first, last, _, _) = surface.Cylinder(), BRepTools.UVBounds_s(face)
    rim, u, _ = on_cylinder(drill, drill.radius, _ROUND, cylinder, middle).T
    if np.isnan(rim).any():
        return None
    u, room = u + laps_into(face, u), _MARGIN / cylinder.Radius()
    is_off_seam = first + room < u.min() and u.max() < last - room
    return Crossing(face, float(rim.min()), float(rim.max()), is_exit, cylinder) if is_off_seam else None


def _paired(drill: Drill, crossings: list[Crossing]) -> list[Stretch] | None:
    """Crossings must go in and out by turns, and keep clear of each other and of the drill's steps and ends."""
    bottom, top = drill.ends
    if not crossings or crossings[0].low < bottom or crossings[-1].high > top:
        return None
    if any(a.high + _CLEAR > b.low or a.is_exit == b.is_exit for a, b in pairwise(crossings)):
        return None
    if any(each.low - _CLEAR < z < each.high + _CLEAR for each in crossings for _, z in drill.outline):
        return None
    ends: list[Crossing | None] = [*crossings]
    if crossings[0].is_exit:
        ends.insert(0, None)
    if not crossings[-1].is_exit:
        ends.append(None)
    found = [Stretch(drill, entry, exit) for entry, exit in zip(ends[::2], ends[1::2], strict=True)]
    return found if all(stretch.is_square or stretch.is_plain for stretch in found) else None


def stand_apart(drills: Sequence[Drill]) -> Array:
    """For each, whether it keeps clear of all the others: beside them or beyond them, as one of the two sees it."""
    axes, radii = np.array([drill.axis for drill in drills]), np.array([drill.radius for drill in drills])
    is_clear = np.eye(len(drills), dtype=bool)
    for k, drill in enumerate(drills):
        ends, (bottom, top) = drill.local(axes), drill.ends
        starts, stops = (ends[..., 0] + 1j * ends[..., 1]).T
        tilted = radii * np.abs(stops - starts) / np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) + _CLEAR
        is_beyond = (ends[..., 2].min(axis=1) - tilted > top) | (ends[..., 2].max(axis=1) + tilted < bottom)
        is_clear[k] |= is_beyond | (_segments_from_origin(starts, stops) > drill.radius + radii + _CLEAR)
    return np.all(is_clear | is_clear.T, axis=1)
