"""The outline of a turned piece, with its chamfers, fillets, reliefs and thread undercuts."""

import math
from dataclasses import dataclass
from typing import Literal

from knitcad.machining.steps import Step
from knitcad.model.bodies import Turned
from knitcad.model.drawing import Zone
from knitcad.model.sizes import text

EdgeKind = Literal["Chamfer", "Fillet", "Relief", "Thread undercut"]

# Each row holds for diameters up to its first figure.
_CHAMFERS = ((10, 0.3), (18, 0.5), (80, 1.0), (math.inf, 1.5))  # each clears the relief of the same diameter
_FILLETS = ((18, 0.2), (80, 0.4), (math.inf, 0.8))  # the nose radii of turning tools
_RELIEFS = ((18, 0.4, 0.2, 2.0), (80, 0.8, 0.3, 2.5), (math.inf, 1.2, 0.4, 4.0))  # DIN 509 form E: radius, depth, width
_RELIEF_RAMP, _UNDERCUT_RAMP = math.radians(15), math.radians(30)
_SHARE_OF_SIDE = 0.4  # the most that an edge takes of a face beside it, so that the edges at both ends leave some
_SHARE_OF_STEP = 0.15  # the most that a chamfer or a fillet takes of its step's length, which must still bear
_WIDEST_GROOVE = 4.2  # mm
_SMALL_SIZES = (3.0, 2.5, 2.0, 1.5, 1.0, 0.8, 0.5, 0.4, 0.3, 0.2, 0.1)


@dataclass(frozen=True)
class Stretch:
    """A step in its place."""

    step: Step
    bottom: float
    top: float
    is_bore: bool

    @property
    def length(self) -> float:
        return self.top - self.bottom

    @property
    def middle(self) -> float:
        return (self.bottom + self.top) / 2


def is_groove(wall: list[Stretch], k: int) -> bool:
    """Whether a step is a narrow groove, as for a circlip. Its edges stay sharp, to hold what lies in it."""
    if not 0 < k < len(wall) - 1 or wall[k].length > _WIDEST_GROOVE or not wall[k].step.radius:
        return False
    way = -1 if wall[k].is_bore else 1
    return all(way * (wall[beside].step.radius - wall[k].step.radius) > 0 for beside in (k - 1, k + 1))


@dataclass(frozen=True)
class Edge:
    """What is done to one corner of the outline. Points are z + i·radius, listed from the flat face to the round."""

    kind: EdgeKind
    words: str
    points: tuple[complex, ...]
    radii: tuple[float, ...]
    corner: complex
    reach: float  # from the corner
    is_bore: bool

    @property
    def zone(self) -> Zone:
        z, radius = self.corner.real, self.corner.imag
        heights, radii = [point.real for point in self.points], [point.imag for point in self.points]
        return Zone(
            (min(*radii, radius - self.reach), max(*radii, radius + self.reach)),
            (min(*heights, z - self.reach), max(*heights, z + self.reach)),
        )


@dataclass(frozen=True)
class _Corner:
    """Where a step's round face meets a flat one. `along` and `across` lead away from it on those two faces."""

    stretch: Stretch
    at: complex
    along: float
    across: complex
    flat_width: float

    @property
    def into_metal(self) -> complex:
        return 1j if self.stretch.is_bore else -1j

    def within_room(self, size: float) -> float:
        room = min(_SHARE_OF_STEP * self.stretch.length, _SHARE_OF_SIDE * self.flat_width)
        return size if size <= room else next((small for small in _SMALL_SIZES if small <= room), 0.0)

    def edge(self, kind: EdgeKind, words: str, points: list[complex], radii: list[float], reach: float) -> Edge:
        return Edge(kind, words, tuple(points), tuple(radii), self.at, reach, self.stretch.is_bore)

    def groove(self, kind: EdgeKind, words: str, sizes: tuple[float, float, float], ramp: float) -> Edge:
        """`sizes` are the radius, the depth, and the width from the shoulder."""
        radius, depth, width = sizes
        floor = self.at + depth * self.into_metal
        points = [floor, floor + self.along * (width - depth / math.tan(ramp)), self.at + self.along * width]
        return self.edge(kind, words, points, [radius, 0, 0], radius)


def relief_width(diameter: float) -> float:
    """How far from its shoulder a relief reaches along a seat."""
    return next(width for largest, *_, width in _RELIEFS if diameter <= largest)


def _for_diameter(rows: tuple[tuple[float, ...], ...], step: Step) -> tuple[float, ...]:
    return next(row[1:] for row in rows if step.size.nominal <= row[0])


def _chamfer(corner: _Corner) -> Edge | None:
    step, size = corner.stretch.step, corner.stretch.step.chamfer
    if size is None and step.thread:
        size = next(small for small in reversed(_SMALL_SIZES) if small >= min(0.7 * step.thread.pitch, 3))
    elif size is None and (step.is_seat or corner.stretch.is_bore):
        (size,) = _for_diameter(_CHAMFERS, step)
    if not size or step.contour or not (size := corner.within_room(size)):
        return None
    along = round(size / math.tan(math.radians(step.ramp)), 1) if step.ramp != 45 else size
    points = [corner.at + size * corner.across, corner.at + along * corner.along]
    return corner.edge("Chamfer", f"{text(along)} × {step.ramp:g}°", points, [0, 0], 0)


def _inner_corner(corner: _Corner) -> Edge | None:
    step, length = corner.stretch.step, corner.stretch.length
    if step.fillet is None and (thread := step.thread) and not corner.stretch.is_bore:
        radius, width = round(thread.pitch / 2, 1), thread.undercut_width
        if length >= width + 2 * thread.pitch:
            words = f"DIN 76-A: Ø{text(thread.undercut_diameter)} × {text(width)}, R{text(radius)}"
            depth = (thread.diameter - thread.undercut_diameter) / 2
            return corner.groove("Thread undercut", words, (radius, depth, width), _UNDERCUT_RAMP)
    if step.fillet is None and step.is_within(7):
        radius, depth, width = _for_diameter(_RELIEFS, step)
        if width <= _SHARE_OF_SIDE * length and radius - depth <= _SHARE_OF_SIDE * corner.flat_width:
            words = f"DIN 509-E {text(radius)} × {text(depth)}"
            return corner.groove("Relief", words, (radius, depth, width), _RELIEF_RAMP)
    radius = corner.within_room(_for_diameter(_FILLETS, step)[0] if step.fillet is None else step.fillet)
    return corner.edge("Fillet", f"R{text(radius)}", [corner.at], [radius], radius) if radius else None


def _end(stretch: Stretch, at_top: bool, beyond: float, radius: float) -> Edge | complex:
    """One end of a step, where a flat face runs to the radius `beyond`."""
    at = complex(stretch.top if at_top else stretch.bottom, radius)
    if not radius or radius == beyond:
        return at
    corner = _Corner(stretch, at, -1 if at_top else 1, 1j if beyond > radius else -1j, abs(beyond - radius))
    is_open = corner.across == corner.into_metal
    return (_chamfer(corner) if is_open else _inner_corner(corner)) or at


def _wall(
    stretches: list[Stretch], radii: list[float], ends: tuple[float, float]
) -> tuple[list[tuple[complex, float]], list[Edge]]:
    """The corners of the outside or the bore, from the bottom up. `ends` are the other wall's first and last radius."""
    beside = [ends[0], *radii, ends[1]]
    corners: list[tuple[complex, float]] = []
    edges: list[Edge] = []
    for k, stretch in enumerate(stretches):
        for at_top, beyond in ((False, beside[k]), (True, beside[k + 2])):
            found: Edge | complex = complex(stretch.top if at_top else stretch.bottom, radii[k])
            if not is_groove(stretches, k) and not is_groove(stretches, k + 1 if at_top else k - 1):
                found = _end(stretch, at_top, beyond, radii[k])
            if isinstance(found, Edge):
                edges.append(found)
                points = list(zip(found.points, found.radii, strict=True))
                corners += reversed(points) if at_top else points
            elif radii[k] != beyond:
                corners.append((found, 0.0))
    return corners, edges


def outline(outside: list[Stretch], radii: list[float], bore: list[Stretch]) -> tuple[Turned, list[Edge]]:
    """`radii` are those to which the outer steps are turned."""
    bores = [stretch.step.radius for stretch in bore]
    outer, outer_edges = _wall(outside, radii, (bores[0], bores[-1]))
    inner, inner_edges = _wall(bore, bores, (radii[0], radii[-1]))
    corners = [*outer, *reversed(inner)]
    turned = Turned(tuple((2 * point.imag, point.real) for point, _ in corners), tuple(radius for _, radius in corners))
    return turned, [*outer_edges, *inner_edges]
