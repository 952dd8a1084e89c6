"""Drawing into a DXF in paper mm. The part stays at true size in the file: the frame and the lettering are scaled."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from ezdxf.lldxf.const import BYLAYER

from knitcad.drawings import lettering
from knitcad.drawings.dimensioning import HEIGHT, Placed
from knitcad.drawings.strokes import TEXT_STYLE, Align, Circle, Polyline, Stroke, Text, Triangle, with_strokes
from knitcad.export.dxf import add_loop, new_document
from knitcad.export.labels import one_line
from knitcad.mechanics import Array
from knitcad.profiles.arcs import as_arcs
from knitcad.profiles.profile import Profile

# Line weights in hundredths of a millimetre.
LAYERS = {
    "OUTLINE": 50,
    "FRAME": 35,
    "THIN": 18,
    "CENTRE": 18,
    "HIDDEN": 18,
    "HATCH": 13,
    "DIMENSIONS": 18,
    "TEXT": 18,
    "WARNING": 50,
}
DASHES = {"CENTRE": (8.0, 1.2, 0.8, 1.2), "HIDDEN": (2.0, 1.0)}
# LibreCAD passes over a file's definitions, and looks these names up in its own library.
_LINETYPES = {"CENTRE": "CENTER", "HIDDEN": "DASHED"}
_FIT = 0.01  # paper mm within which a line follows the part
_HATCH_NAME = "ANSI31"
_ANSI31_SPACING = 3.175  # of its lines at a scale of 1. They rise at 45°.
_HATCH_SPACINGS = (2.5, 1.8, 3.5)
# Its font has no dashes but the hyphen.
_HYPHENS = str.maketrans(dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}", "-"))
_ARROW_SPREAD = 0.17  # half an arrow's width, over its length
_DIMENSION_STYLE: dict[str, Any] = {
    "dimtxsty": TEXT_STYLE,
    "dimtxt": HEIGHT,
    "dimasz": 2.5,  # an arrow's length
    "dimexo": 1,  # the gap between the part and an extension line
    "dimexe": 1.5,  # how far that line runs past the arrow
    "dimgap": 0.5,  # round the label
    "dimtad": 1,  # the label stands above the line,
    "dimtih": 0,  # and runs along it,
    "dimtoh": 0,  # outside the extension lines too
    "dimtmove": 2,  # a label that is moved gets no leader
    "dimtofl": 1,  # the line is drawn even where the arrows stand outside
    "dimdec": 3,  # decimals,
    "dimzin": 8,  # without trailing zeros
    "dimdsep": ord("."),
}


def _circle_through(points: Array, tolerance: float) -> tuple[Array, float] | None:
    if len(points) < 10:
        return None
    middle = points.mean(axis=0)
    fit = np.linalg.lstsq(
        np.column_stack([2 * (points - middle), np.ones(len(points))]), ((points - middle) ** 2).sum(axis=1)
    )[0]
    radii = np.linalg.norm(points - middle - fit[:2], axis=1)
    chords = np.linalg.norm(np.diff(points, axis=0), axis=1)
    is_round = np.ptp(radii) < tolerance and chords.max() < 0.6 * radii.mean()
    return (middle + fit[:2], float(radii.mean())) if is_round else None


def _spelled(words: str) -> str:
    """As DXF text, in which %% starts a control code, and so does a caret unless a space follows it."""
    return re.sub("%(?=%)", "% ", one_line(words)).replace("^", "^ ").translate(_HYPHENS)


class Pen:
    def __init__(self, name: str, scale: float) -> None:
        self.scale = scale
        self.document = document = new_document("R2010", name)
        self.space = document.modelspace()
        self.strokes: list[Stroke] = []
        for layer, lengths in DASHES.items():
            dashes = [length * (-1) ** k / scale for k, length in enumerate(lengths)]
            document.linetypes.add(_LINETYPES[layer], [sum(lengths) / scale, *dashes])
        for layer, weight in LAYERS.items():
            linetype = _LINETYPES.get(layer, "Continuous")
            document.layers.add(layer, color=1 if layer == "WARNING" else 7, linetype=linetype, lineweight=weight)
        document.styles.add(TEXT_STYLE, font=lettering.FILE)
        style = document.dimstyles.new("SHEET", _DIMENSION_STYLE | {"dimscale": 1 / scale})
        # LibreCAD draws every dimension afresh, and takes its style from the header alone.
        style.copy_to_header(document)

    def dxf_bytes(self) -> bytes:
        return with_strokes(self.document, self.strokes)

    def _xy(self, point: complex) -> tuple[float, float]:
        return round(point.real / self.scale, 5) + 0.0, round(point.imag / self.scale, 5) + 0.0

    def line(self, points: Iterable[complex], layer: str = "THIN", close: bool = False) -> None:
        self.strokes.append(Polyline(layer, [point / self.scale for point in points], close))

    def box(self, low: complex, high: complex, layer: str = "FRAME") -> None:
        self.line([low, complex(high.real, low.imag), high, complex(low.real, high.imag)], layer, close=True)

    def circle(self, centre: complex, radius: float, layer: str = "THIN") -> None:
        self.strokes.append(Circle(layer, centre / self.scale, radius / self.scale))

    def triangle(self, *corners: complex) -> None:
        self.strokes.append(Triangle("DIMENSIONS", [corner / self.scale for corner in corners]))

    def arrowhead(self, tip: complex, tail: complex) -> None:
        back = _DIMENSION_STYLE["dimasz"] * (tail - tip) / abs(tail - tip)
        self.triangle(tip, tip + back * (1 + _ARROW_SPREAD * 1j), tip + back * (1 - _ARROW_SPREAD * 1j))

    def sketch(self, points: Array) -> None:
        """A thin line through points on paper, with as few of them as will show."""
        line = shapely.simplify(shapely.linestrings(points.real, points.imag), 0.03, preserve_topology=False)
        self.line((shapely.get_coordinates(line) @ [1, 1j]).tolist())

    def text(self, words: str, at: complex, height: float = 2.5, align: Align = "left", layer: str = "TEXT") -> None:
        plain = one_line(words).translate(_HYPHENS)
        self.strokes.append(Text(layer, plain, _spelled(words), at / self.scale, height / self.scale, align))

    def lines(self, lines: Array, origin: complex, layer: str) -> None:
        """Line strings of the part, given at true size. A closed round one becomes a true circle."""
        simple = shapely.simplify(lines, _FIT / self.scale, preserve_topology=False)
        for line, fewer, is_closed in zip(lines, simple, shapely.is_closed(lines), strict=True):
            if is_closed and (circle := _circle_through(shapely.get_coordinates(line), 2e-3)):
                self.circle(origin + self.scale * complex(*circle[0]), self.scale * circle[1], layer)
            elif not fewer.is_empty:
                self.line((origin + self.scale * (shapely.get_coordinates(fewer) @ [1, 1j])).tolist(), layer)

    def profile(self, profile: Profile, origin: complex) -> None:
        for loop in as_arcs(profile, 0.005).moved(1, origin / self.scale).loops:
            add_loop(self.space, loop, "OUTLINE", light=True)

    def hatch(self, shape: Any, origin: complex, number: int) -> None:
        """Neighbouring bodies get hatching of another slope or spacing."""
        rings = [
            shapely.get_coordinates(ring)
            for ring in shapely.get_rings(shapely.get_parts(shape.simplify(_FIT / self.scale)))
        ]
        if not rings:
            return
        hatch = self.space.add_hatch(dxfattribs={"layer": "HATCH"})
        spacing = _HATCH_SPACINGS[number // 2 % len(_HATCH_SPACINGS)] / self.scale
        hatch.set_pattern_fill(_HATCH_NAME, BYLAYER, angle=90 * (number % 2), scale=spacing / _ANSI31_SPACING, style=0)
        for ring in rings:
            hatch.paths.add_polyline_path([self._xy(origin + self.scale * p) for p in (ring[:-1] @ [1, 1j]).tolist()])

    def dimension(self, placed: Placed, origin: complex) -> None:
        # ezdxf turns the arrows round unless the ends come in rising order.
        ends = sorted((placed.dimension.start, placed.dimension.end), key=np.imag if placed.upright else np.real)
        start, end = (self._xy(origin + self.scale * point) for point in ends)
        base = complex(placed.line, placed.middle) if placed.upright else complex(placed.middle, placed.line)
        angle = 90 if placed.upright else 0
        label = self._xy(origin + placed.label_at)
        drawn = self.space.add_linear_dim(
            self._xy(origin + base), start, end, location=label,
            text=_spelled(placed.dimension.text), angle=angle, dimstyle="SHEET",
            dxfattribs={"layer": "DIMENSIONS"},
        )  # fmt: skip
        drawn.render()
