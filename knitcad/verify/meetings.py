"""What two shrunk meshes share, and how far apart they stand.

A boolean takes time for every triangle of both, however little of them is near. So cheaper proofs are tried first.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from manifold3d import Manifold, OpType

from knitcad.mechanics import Array
from knitcad.model.mesh import Mesh, lengths
from knitcad.model.placing import placed
from knitcad.verify.shrinking import inset, manifold

NO_VOLUME = 1e-9  # mm³
_FEELERS, _MOST_FEELERS = 8, 400  # from each face of a piece, and from all of them
_CROWD = 5  # fewer instances than this are as quickly tried one by one
_UPRIGHT = 1e-12  # radians
_SINGLE = 1e-6  # of a piece's size: what rounding in single precision may come to
_SPARE = 1e-4  # mm by which a box is widened, against rounding


def boxes_moved(boxes: Array, matrices: Array) -> Array:
    """The boxes that hold these, each given as its lowest and its highest corner, once they are placed."""
    middles = np.einsum("nij,nj->ni", matrices[:, :3, :3], (boxes[:, 0] + boxes[:, 1]) / 2) + matrices[:, :3, 3]
    halves = np.einsum("nij,nj->ni", np.abs(matrices[:, :3, :3]), (boxes[:, 1] - boxes[:, 0]) / 2)
    return np.stack([middles - halves, middles + halves], axis=1)


def _spans(mesh: Mesh) -> tuple[Array, Array]:
    """Rows of x, y, z and the radius about Z: a bound below each triangle's, and one above."""
    x, y, z = mesh.vertices.T.astype(np.float32).take(mesh.triangles.T, axis=1)
    # No point of a triangle is nearer to the axis than its corners are, when they are measured in one direction.
    across, along = x.sum(axis=0), y.sum(axis=0)
    outward = (x * across + y * along) / np.maximum(np.sqrt(across**2 + along**2), 1e-30)
    lows = np.array([each.min(axis=0) for each in (x, y, z, outward)])
    return lows, np.array([each.max(axis=0) for each in (x, y, z, np.sqrt(x**2 + y**2))])


class Shrunk:
    """A piece's shrunk mesh, in its own axes."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = inset(mesh)
        self.solid = manifold(self.mesh.vertices, mesh.triangles)
        self.box = self.mesh.bounds

    @cached_property
    def feelers(self) -> tuple[Array, Array]:
        """Points spread over its faces, and the outward normal at each."""
        picks = np.unique(self.mesh.spread(_FEELERS))
        a, b, c = self.mesh.vertices[self.mesh.triangles[picks[:: len(picks) // _MOST_FEELERS + 1]].T]
        normals = np.cross(b - a, c - a)
        # Each stands elsewhere in its triangle, since the facets of a pin and its hole may keep step all the way round.
        lean = np.arange(len(a))[:, None] % _FEELERS / _FEELERS
        return lean * a + (1 - lean) * (a + b + c) / 3, normals / (lengths(normals)[:, None] + 1e-300)

    @cached_property
    def spans(self) -> tuple[Array, Array]:
        return _spans(self.mesh)

    @cached_property
    def radii(self) -> tuple[float, float]:
        lows, highs = self.spans
        return float(lows[-1].min()), float(highs[-1].max())

    def span_at(self, matrix: Array) -> tuple[Array, Array]:
        """Bounds of the x, y, z and radius of all of it, once it is placed."""
        low, high = boxes_moved(self.box[None], matrix[None])[0]
        if np.abs(matrix[:2, 2]).max() < _UPRIGHT:
            off_axis, (inner, outer) = math.hypot(*matrix[:2, 3]), self.radii
            nearest, furthest = max(inner - off_axis, off_axis - outer), off_axis + outer
        else:
            nearest, furthest = math.hypot(*np.clip(0, low, high)[:2]), math.hypot(*np.maximum(-low, high)[:2])
        return np.append(low, nearest), np.append(high, furthest)

    def passes(self, other: "Shrunk", matrix: Array, distance: float) -> bool:
        """Whether every triangle keeps more than this distance from the bounds of the other, so placed."""
        (lows, highs), (low, high) = self.spans, other.span_at(matrix)
        room = distance + _SPARE + _SINGLE * np.abs(self.box).max()
        low, high = (low - room).astype(np.float32)[:, None], (high + room).astype(np.float32)[:, None]
        return not ((lows <= high) & (highs >= low)).all(axis=0).any()

    def holds(self, other: "Shrunk", matrix: Array) -> bool:
        """Whether one point of the other, so placed, lies within it."""
        return any(self.solid.winding_number(placed(other.mesh.vertices[:1], matrix)))


@dataclass(frozen=True)
class Meeting:
    """Two instances, in the axes of the one that has more triangles."""

    fixed: Shrunk
    moved: Shrunk
    at: Array
    host: int  # the number of the fixed instance

    def are_plainly_apart(self, distance: float = 0.0) -> bool:
        """The surface of one keeps this far from the bounds of the other, and neither lies within the other."""
        back = np.linalg.inv(self.at)
        if not (self.fixed.passes(self.moved, self.at, distance) or self.moved.passes(self.fixed, back, distance)):
            return False
        return not (self.fixed.holds(self.moved, self.at) or self.moved.holds(self.fixed, back))

    def shared(self) -> float:
        return (self.fixed.solid ^ self.moved.solid.transform(self.at[:3])).volume()

    def gap(self, search: float) -> float:
        if self.are_plainly_apart(search):
            return search
        return self.fixed.solid.min_gap(self.moved.solid.transform(self.at[:3]), search)

    def felt_gap(self, reach: float) -> float:
        """The shortest of the feelers that meet the fixed one within `reach`. The true gap is no greater."""
        points, normals = self.moved.feelers
        rays = zip(placed(points, self.at).tolist(), placed(points + reach * normals, self.at).tolist(), strict=True)
        shares = (hit.distance for ray in rays for hit in self.fixed.solid.ray_cast(*ray))
        return reach * min(shares, default=math.inf)


def _are_all_clear(crowd: list[Meeting]) -> bool:
    """Whether many instances of a small piece, such as screws, all miss one large piece. It takes one boolean."""
    fixed, moved, places = crowd[0].fixed, crowd[0].moved, np.array([meeting.at for meeting in crowd])
    # Only that part of the small piece is needed which comes within the large one's box.
    seen = boxes_moved(fixed.box[None].repeat(len(crowd), axis=0), np.linalg.inv(places))
    low, high = seen[:, 0].min(axis=0) - _SPARE, seen[:, 1].max(axis=0) + _SPARE
    part = moved.solid ^ Manifold.cube((high - low).tolist()).translate(low.tolist())
    if part.is_empty():
        return True
    together = Manifold.batch_boolean([part.transform(at[:3]) for at in places], OpType.Add)
    return (fixed.solid ^ together).volume() <= NO_VOLUME


def shared_volumes(meetings: list[Meeting]) -> Array:
    crowds: dict[tuple[int, Shrunk], list[int]] = {}
    for k, meeting in enumerate(meetings):
        if not meeting.are_plainly_apart():
            crowds.setdefault((meeting.host, meeting.moved), []).append(k)
    volumes = np.zeros(len(meetings))
    for members in crowds.values():
        crowd = [meetings[k] for k in members]
        if len(crowd) < _CROWD or not _are_all_clear(crowd):
            volumes[members] = [meeting.shared() for meeting in crowd]
    return volumes
