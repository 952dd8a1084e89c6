"""Drawing a sheet's strokes, in paper mm."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from knitcad.drawings import dxf, strokes
from knitcad.drawings.dimensioning import ARROWS_INSIDE, Placed, label
from knitcad.drawings.strokes import ARROW_LENGTH, EXTENSION_GAP, EXTENSION_PAST, Align, Stroke
from knitcad.export.labels import one_line
from knitcad.mechanics import Array
from knitcad.profiles.arcs import as_arcs
from knitcad.profiles.profile import Profile

_FIT, _SKETCH_FIT = 0.01, 0.03  # paper mm within which a line follows the part
_ROUND = 2e-3  # mm of the part by which the radii of a circle's points may differ
_LEAST_ROUND_POINTS, _LONGEST_STEP = 10, 0.6  # of a circle; in radians. Anything coarser is a polygon.
_HATCH_SPACINGS = (2.5, 1.8, 3.5)
# LibreCAD's font has no dashes but the hyphen.
_HYPHENS = str.maketrans(dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}", "-"))
_ARROW_SPREAD = 0.17  # half an arrow's width, over its length


def _runs(lines: Array, scale: float = 1.0, origin: complex = 0j) -> list[Array]:
    """The complex points of each line string."""
    points = origin + scale * shapely.get_coordinates(lines).view(complex)[:, 0]
    ends = np.cumsum(shapely.get_num_coordinates(lines)).tolist()
    return [points[first:last] for first, last in zip([0, *ends], ends, strict=False)]


def _circle_through(points: Array) -> tuple[complex, float] | None:
    """Of a closed line. Three points a third of the way round it fix the circle, and all the others must lie on it."""
    first, second, third = (complex(points[k * (len(points) - 1) // 3]) for k in range(3))
    if first == second or not (shape := (third - first) / (second - first)).imag:
        return None
    centre = first + (second - first) * (shape - abs(shape) ** 2) / (2j * shape.imag)
    spokes, radius = points - centre, abs(first - centre)
    if np.ptp(np.abs(spokes)) > _ROUND:
        return None
    steps = np.angle(spokes[1:] / spokes[:-1])
    goes_round = abs(steps.sum()) > math.pi  # and not along an arc and back
    return (centre, radius) if goes_round and np.abs(steps).max() < _LONGEST_STEP else None


def _plain(words: str) -> str:
    return (words if words.isprintable() else one_line(words)).translate(_HYPHENS)


def _arrow(tip: complex, tail: complex) -> strokes.Triangle:
    back = ARROW_LENGTH * (tail - tip) / abs(tail - tip)
    corners = [tip, tip + back * (1 + _ARROW_SPREAD * 1j), tip + back * (1 - _ARROW_SPREAD * 1j)]
    return strokes.Triangle("DIMENSIONS", np.array(corners))


class Pen:
    def __init__(self, name: str, scale: float, paper: complex) -> None:
        self.name, self.scale, self.paper = name, scale, paper
        self.strokes: list[Stroke] = []

    def dxf_bytes(self) -> bytes:
        return dxf.dxf_bytes(self.name, self.scale, self.paper, self.strokes)

    def line(self, points: Sequence[complex] | Array, layer: str = "THIN", close: bool = False) -> None:
        self.strokes.append(strokes.Polyline(layer, np.asarray(points, dtype=complex), close))

    def box(self, low: complex, high: complex, layer: str = "FRAME") -> None:
        self.line([low, complex(high.real, low.imag), high, complex(low.real, high.imag)], layer, close=True)

    def circle(self, centre: complex, radius: float, layer: str = "THIN") -> None:
        self.strokes.append(strokes.Circle(layer, centre, radius))

    def triangle(self, *corners: complex) -> None:
        self.strokes.append(strokes.Triangle("DIMENSIONS", np.array(corners, dtype=complex)))

    def arrowhead(self, tip: complex, tail: complex) -> None:
        self.strokes.append(_arrow(tip, tail))

    def text(self, words: str, at: complex, height: float = 2.5, align: Align = "left", layer: str = "TEXT") -> None:
        self.strokes.append(strokes.Text(layer, _plain(words), at, height, align))

    def sketch(self, lines: Array, origin: complex, scale: complex) -> None:
        """Thin line strings at a scale of their own, which may turn them too, with as few points as will show."""
        simple = shapely.simplify(lines, _SKETCH_FIT / abs(scale), preserve_topology=False)
        self.strokes += [strokes.Polyline("THIN", origin + scale * run) for run in _runs(simple) if len(run)]

    def lines(self, lines: Array, origin: complex, layer: str) -> None:
        """Line strings of the part, given at true size. A closed round one becomes a true circle."""
        if not len(lines):
            return
        simple = shapely.simplify(lines, _FIT / self.scale, preserve_topology=False)
        may_be_round = shapely.is_closed(lines) & (shapely.get_num_coordinates(lines) >= _LEAST_ROUND_POINTS)
        for points, fewer, may in zip(_runs(lines), _runs(simple, self.scale, origin), may_be_round, strict=True):
            if may and (circle := _circle_through(points)):
                self.circle(origin + self.scale * circle[0], self.scale * circle[1], layer)
            elif len(fewer):
                self.line(fewer, layer)

    def profile(self, profile: Profile, origin: complex) -> None:
        for loop in as_arcs(profile, 0.005).moved(self.scale, origin).loops:
            if circle := loop.circle:
                self.circle(circle.centre, circle.radius, "OUTLINE")
            else:
                self.strokes.append(strokes.Contour("OUTLINE", loop))

    def hatch(self, shape: Any, origin: complex, number: int) -> None:
        """Neighbouring bodies get hatching of another slope or spacing."""
        rings = shapely.simplify(
            shapely.get_rings(shapely.get_parts(shape)), _FIT / self.scale, preserve_topology=False
        )
        rings = rings[shapely.get_num_coordinates(rings) > 3]
        if len(rings):
            spacing = _HATCH_SPACINGS[number // 2 % len(_HATCH_SPACINGS)]
            open_rings = [ring[:-1] for ring in _runs(rings, self.scale, origin)]
            self.strokes.append(strokes.Hatch("HATCH", open_rings, number % 2 == 0, spacing))

    def dimension(self, placed: Placed, origin: complex) -> None:
        """A short one has its arrows outside, each with a tail."""
        dimension = placed.dimension
        along, out = (1j, 1 + 0j) if placed.upright else (1 + 0j, 1j)
        points = sorted((self.scale * dimension.start, self.scale * dimension.end), key=lambda end: (end / along).real)
        ends = [origin + point for point in points]
        first, last = (origin + along * (point / along).real + out * placed.line for point in points)
        lines = []
        for end, tip in zip(ends, (first, last), strict=True):
            if abs(tip - end) > EXTENSION_GAP:
                away = (tip - end) / abs(tip - end)
                lines.append(np.array([end + EXTENSION_GAP * away, tip + EXTENSION_PAST * away]))
        inwards, tail = (along, 0) if abs(last - first) >= ARROWS_INSIDE else (-along, 2 * ARROW_LENGTH * along)
        lines.append(np.array([first - tail, last + tail]))
        self.strokes.append(
            strokes.Measurement(
                "DIMENSIONS",
                (ends[0], ends[1]),
                placed.upright,
                first,
                _plain(dimension.text),
                _plain(label(dimension, placed.upright)),
                origin + placed.label_at,
                lines,
                [_arrow(first, first + inwards), _arrow(last, last - inwards)],
            )
        )
