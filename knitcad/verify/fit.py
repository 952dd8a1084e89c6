"""Whether the pieces of an assembly overlap, and whether those meant to mate do.

Both are measured on the verified meshes. Each is first shrunk by its own tolerance, so that the facets of two
surfaces that merely touch cannot cross. The resolution is the sum of the two tolerances.
"""

import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import shapely

from knitcad.calculation.results import Check, at_most
from knitcad.mechanics import Array
from knitcad.model.assembly import Mate, Model
from knitcad.model.bodies import Turned
from knitcad.model.mesh import Mesh
from knitcad.verify.meetings import NO_VOLUME, Meeting, Shrunk, boxes_moved, shared_volumes
from knitcad.verify.shrinking import SHRINK

_TOUCHING = 0.1  # mesh tolerances between two surfaces, within which a feeler shows that they touch
_SAME_PLACE = 6  # decimals


def _are_near(first: Array, second: Array, distance: float) -> Array:
    return (np.maximum(first[..., 0, :] - second[..., 1, :], second[..., 0, :] - first[..., 1, :]) <= distance).all(-1)


class _Assembly:
    """Its instances are numbered through, piece by piece."""

    def __init__(self, model: Model, meshes: Mapping[str, Mesh]) -> None:
        self.meshes, self.pieces = meshes, [piece.name for piece in model.pieces]
        self.names = [name for piece in model.pieces for name in piece.instance_names()]
        self._owners = np.repeat(np.arange(len(self.pieces)), [len(piece.places) for piece in model.pieces])
        self._matrices = np.array([at for piece in model.pieces for at in piece.places])
        self._inverses = np.linalg.inv(self._matrices)
        self._bodies = [Shrunk(meshes[name]) for name in self.pieces]
        self._sizes = np.array([len(meshes[name].triangles) for name in self.pieces])[self._owners]
        self._is_round = np.array([isinstance(piece.body, Turned) for piece in model.pieces])[self._owners]
        self._own_boxes = np.array([meshes[name].bounds for name in self.pieces])[self._owners]
        self._boxes = boxes_moved(self._own_boxes, self._matrices)

    def of(self, piece: str) -> Array:
        return np.flatnonzero(self._owners == self.pieces.index(piece))

    def near(self, these: Array, those: Array, distance: float) -> Array:
        """Pairs of one of these and another of those, whose boxes come within the distance however they are seen."""
        low, high = self._boxes[:, 0, :2], self._boxes[:, 1, :2]
        tree = shapely.STRtree(shapely.box(*low[those].T, *high[those].T))
        found = tree.query(shapely.box(*(low[these] - distance).T, *(high[these] + distance).T))
        first, second = these[found[0]], those[found[1]]
        pairs = np.stack([first, second], axis=1)[
            (first != second) & _are_near(self._boxes[first], self._boxes[second], distance)
        ]
        for side in (0, 1):
            viewer, seen = pairs[:, side], pairs[:, 1 - side]
            boxes = boxes_moved(self._own_boxes[seen], self._inverses[viewer] @ self._matrices[seen])
            pairs = pairs[_are_near(self._own_boxes[viewer], boxes, distance)]
        return pairs

    def meetings(self, pairs: Array) -> tuple[list[Meeting], Array]:
        """The different ways in which these pairs stand to each other, and for each pair the index of its own."""
        fixed, moved = np.where(self._sizes[pairs[:, :1]] >= self._sizes[pairs[:, 1:]], pairs, pairs[:, ::-1]).T
        relative = self._inverses[fixed] @ self._matrices[moved]
        # A turned piece is the same from every side, so its neighbours are compared as if each stood on its +X.
        middles = boxes_moved(self._own_boxes[moved], relative).mean(axis=1)
        bearings = np.where(self._is_round[fixed], np.arctan2(middles[:, 1], middles[:, 0]), 0.0)
        level = (relative[:, 0] + 1j * relative[:, 1]) * np.exp(-1j * bearings)[:, None]
        places = np.column_stack([level.real, level.imag, relative[:, 2]]).round(_SAME_PLACE) + 0.0
        keys = np.column_stack([self._owners[fixed], self._owners[moved], places])
        _, distinct, repeats = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        bodies = [self._bodies[owner] for owner in self._owners.tolist()]
        found = [Meeting(bodies[fixed[k]], bodies[moved[k]], relative[k], int(fixed[k])) for k in distinct.tolist()]
        return found, repeats.ravel()


def _gaps(assembly: _Assembly, pairs: Array, measure: Callable[[Meeting], float]) -> Array:
    """For each instance, the least over the pairs in which it comes first."""
    meetings, repeats = assembly.meetings(pairs)
    gaps = np.full(len(assembly.names), math.inf)
    np.minimum.at(gaps, pairs[:, 0], np.array([measure(meeting) for meeting in meetings])[repeats])
    return gaps


def _overlap(assembly: _Assembly) -> Check:
    everything = np.arange(len(assembly.names))
    pairs = assembly.near(everything, everything, 0.0)
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    meetings, repeats = assembly.meetings(pairs)
    volumes = shared_volumes(meetings)[repeats]
    volume = float(volumes.max(initial=0.0))
    names = (
        " and ".join(assembly.names[k] for k in pairs[volumes.argmax()]) if volume > NO_VOLUME else "No two pieces may"
    )
    return at_most("no_overlap", round(volume, 6), 0.0, "mm³", f"{names} overlap: change the sizes given for them.")


def _mate(assembly: _Assembly, mate: Mate) -> Check:
    tolerance = assembly.meshes[mate.piece].tolerance + assembly.meshes[mate.other].tolerance
    allowed, these = 1.5 * tolerance, assembly.of(mate.piece)
    search = mate.gap + SHRINK * tolerance + 2 * allowed
    pairs, gaps = assembly.near(these, assembly.of(mate.other), search), np.full(len(assembly.names), math.inf)
    if not mate.gap:  # one place where they touch settles it, and is far quicker to find than the closest
        gaps = _gaps(assembly, pairs, partial(Meeting.felt_gap, reach=(SHRINK + _TOUCHING) * tolerance))
    unsettled = pairs[np.isinf(gaps[pairs[:, 0]])]
    gaps = np.minimum(gaps, _gaps(assembly, unsettled, partial(Meeting.gap, search=search))).clip(max=search)
    worst = float(np.abs(gaps[these] - SHRINK * tolerance - mate.gap).max())
    aim = f"stand {mate.gap:.3g} mm from" if mate.gap else "touch"
    advice = f"The {mate.piece} must {aim} the {mate.other}: change the sizes given for them."
    return at_most(f"fit_{mate.piece}_{mate.other}", round(worst, 4), round(allowed, 4), "mm", advice)


def check_fit(model: Model, meshes: Mapping[str, Mesh]) -> list[Check]:
    assembly = _Assembly(model, meshes)
    return [_overlap(assembly), *(_mate(assembly, mate) for mate in model.mates)]
