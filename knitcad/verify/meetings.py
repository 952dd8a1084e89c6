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
_SPARE = 1e-4  # mm by which a box is widened, against rounding


def boxes_moved(boxes: Array, matrices: Array) -> Array:
    """The boxes that hold these, each given as its lowest and its highest corner, once they are placed."""
    middles = np.einsum("nij,nj->ni", matrices[:, :3, :3], (boxes[:, 0] + boxes[:, 1]) / 2) + matrices[:, :3, 3]
    halves = np.einsum("nij,nj->ni", np.abs(matrices[:, :3, :3]), (boxes[:, 1] - boxes[:, 0]) / 2)
    return np.stack([middles - halves, middles + halves], axis=1)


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
        return (a + b + c) / 3, normals / (lengths(normals)[:, None] + 1e-300)


@dataclass(frozen=True)
class Meeting:
    """Two instances, in the axes of the one that has more triangles."""

    fixed: Shrunk
    moved: Shrunk
    at: Array
    host: int  # the number of the fixed instance

    def shared(self) -> float:
        return (self.fixed.solid ^ self.moved.solid.transform(self.at[:3])).volume()

    def gap(self, search: float) -> float:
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
        crowds.setdefault((meeting.host, meeting.moved), []).append(k)
    volumes = np.zeros(len(meetings))
    for members in crowds.values():
        crowd = [meetings[k] for k in members]
        if len(crowd) < _CROWD or not _are_all_clear(crowd):
            volumes[members] = [meeting.shared() for meeting in crowd]
    return volumes
