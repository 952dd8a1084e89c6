"""An animation as markup. What moves carries its frames with it, and motion.js steps through them."""

import json
import math
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from knitcad.calculation.animation import Animation, Cursor, Reading, Shape, Stage, Strand, Take
from knitcad.mechanics import Array
from knitcad.report import svg
from knitcad.report.axes import Axis, tick_label
from knitcad.report.plots import Chart

# Sizes are in the pictures' own units, which are about a pixel each.
_MOST_WIDTH, _MOST_HEIGHT, _CHART_WIDTH = 740, 460, 460
_FONT, _ROW, _LEADER = 13, 16, 14
_KEY_ROOM, _KEY_WIDTH, _KEY_INSET = 90, 14, 40  # of the key to the colours of stress
_STRESS_COLOURS = ("#2c4fb0", "#3fa3d6", "#6cc47a", "#f2cf3a", "#f07f26", "#c4161c")
_SHADES = 48
_LEAST_SPREAD = 0.1  # of the greatest stress: the colours span this much, so that they do not magnify a ripple
_BACKGROUND = ("metal", "sliding", "hollow")
_OUTLINES = (*_BACKGROUND, "butt", "yarn")  # the looks that are filled
_DIGITS = 4  # of the greatest value of a reading


def _json(data: Any) -> str:
    """Safe inside a script element."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def _short(numbers: Array) -> Any:
    """To a tenth."""
    return numbers.round(1).tolist()


def _moving(markup: str, at: Array, turn: Array | float = 0.0) -> str:
    """`at` is in the picture, and `turn` counterclockwise."""
    moves = np.stack(np.broadcast_arrays(at.real, at.imag, -np.degrees(turn)), axis=-1)
    return svg.tag("g", markup, data_moves=_json(_short(moves)))


def _shades() -> list[str]:
    """From the least stress to the greatest."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in _STRESS_COLOURS])
    places = np.linspace(0, len(stops) - 1, _SHADES)
    mixed = np.stack([np.interp(places, np.arange(len(stops)), channel) for channel in stops.T], axis=-1)
    return ["#" + bytes(colour).hex() for colour in mixed.round().astype(int).tolist()]


@dataclass(frozen=True)
class _Picture:
    """A stage at the scale that fits it into the page, with its upper left corner at 0."""

    stage: Stage

    @property
    def scale(self) -> float:
        size = self.stage.high - self.stage.low
        return min(_MOST_WIDTH / size.real, _MOST_HEIGHT / size.imag)

    @property
    def size(self) -> complex:
        return self.scale * (self.stage.high - self.stage.low)

    def at(self, points: Any) -> Any:
        return self.scale * np.conj(points - complex(self.stage.low.real, self.stage.high.imag))

    def _shape(self, shape: Shape) -> str:
        is_moving = np.ndim(shape.at) > 0 or np.ndim(shape.turn) > 0
        if is_moving:
            placed = np.conj(self.scale * shape.points)
        else:
            placed = self.at(shape.at + shape.points * np.exp(1j * shape.turn))
        data = svg.through(placed) + ("Z" if shape.look in _OUTLINES else "")
        wire = {"stroke_width": self.scale * shape.width} if shape.width else {}
        path = svg.tag("path", d=data, class_=shape.look, **wire)
        return _moving(path, self.at(shape.at), shape.turn) if is_moving else path

    def _level_lines(self) -> str:
        heights = (self.at(1j * level.height).imag for level in self.stage.levels)
        return "".join(svg.line(1j * y, complex(self.size.real, y), class_="level") for y in heights)

    def _level_texts(self) -> str:
        """From the top down, each moved as far as it must be to clear the one above."""
        parts, taken = [], -math.inf
        for level in sorted(self.stage.levels, key=lambda level: -level.height):
            if level.text:
                end = complex(self.size.real, self.at(1j * level.height).imag)
                taken = max(end.imag, taken + _ROW)
                start = complex(end.real + _LEADER, taken)
                parts += [svg.line(end, start, class_="level"), svg.text(level.text, start + _FONT / 4)]
        return "".join(parts)

    def _stress_scale(self, strand: Strand) -> Axis:
        greatest = float(np.nanmax(strand.stresses))
        least = min(float(np.nanmin(strand.stresses)), (1 - _LEAST_SPREAD) * greatest)
        return Axis(least, greatest, self.size.imag - _KEY_INSET, _KEY_INSET)

    def _strand(self, strand: Strand) -> str:
        centres, stresses = self.at(strand.centres), self._stress_scale(strand)
        shades = (strand.stresses - stresses.low) / (stresses.high - stresses.low) * _SHADES
        data = {
            "radii": (self.scale * strand.radii).round(2).tolist(),
            "angles": (-strand.angles).round(4).tolist(),
            "x": _short(centres.real),
            "y": _short(centres.imag),
            "shades": _short(np.nan_to_num(shades, nan=-1)),
            "poses": strand.poses.round(3).tolist(),
            "width": self.scale * strand.width,
            "colours": _shades() if strand.is_coloured else [],
        }
        return svg.tag("g", data_strand=_json(data))

    def _stress_key(self, stresses: Axis) -> str:
        left, step = self.size.real + _LEADER, (stresses.start - stresses.end) / _SHADES
        parts = [svg.text("stress, MPa", complex(left - _LEADER / 2, stresses.end - 1.5 * _ROW))]
        for count, colour in enumerate(_shades(), 1):
            corner = complex(left, stresses.start - count * step)
            parts.append(svg.rectangle(corner, complex(_KEY_WIDTH, step), fill=colour, stroke=colour))
        beside = left + _KEY_WIDTH + _FONT / 3
        ticks = [tick for tick in stresses.ticks() if stresses.at(tick) > stresses.end + _ROW]
        parts += [svg.text(tick_label(tick), complex(beside, float(stresses.at(tick)))) for tick in ticks]
        parts.append(svg.text(f"{stresses.high:.{_DIGITS}g}", complex(beside, stresses.end), class_="greatest"))
        return "".join(parts)

    def as_html(self, title: str) -> str:
        stage, size, strand = self.stage, self.size, self.stage.strand
        layers = [self._shape(shape) for shape in stage.shapes if shape.look in _BACKGROUND]
        layers.append(self._level_lines())
        if strand:
            layers.append(self._strand(strand))
        layers += [self._shape(shape) for shape in stage.shapes if shape.look not in _BACKGROUND]
        layers += [svg.text(label.text, self.at(label.at), "middle") for label in stage.labels]
        if strand and strand.is_coloured:
            beside, room = self._stress_key(self._stress_scale(strand)), float(_KEY_ROOM)
        else:
            longest = max((len(level.text) for level in stage.levels), default=0)
            beside, room = self._level_texts(), _LEADER + _FONT * (1 + svg.LETTER * longest) if longest else 0.0
        window = svg.tag("svg", "".join(layers), width=size.real, height=size.imag)
        box = f"0 0 {size.real + room:.0f} {size.imag:.0f}"
        whole = svg.tag("svg", window + beside, viewBox=box, class_="stage", role="img", aria_label=title)
        return _panel(whole, size.real + room)


def _panel(picture: str, width: float) -> str:
    return svg.tag("div", picture, style=f"flex-basis:{width:.0f}px")


def _chart(cursor: Cursor) -> str:
    chart = Chart.of(cursor.plot)
    points = chart.points(cursor.x, cursor.y)
    upright = svg.line(1j * chart.y.start, 1j * chart.y.end, class_="cursor")
    overlay = _moving(upright, points.real) + _moving(svg.circle(0j, _FONT / 4, class_="cursor"), points)
    return _panel(chart.as_svg(overlay), _CHART_WIDTH)


def _reading(reading: Reading) -> dict[str, Any]:
    """Numbers all get the same decimals, so that they do not jump about."""
    texts = reading.values.tolist()
    if reading.values.dtype.kind == "f":
        greatest = float(np.abs(reading.values).max()) or 1.0
        decimals = max(_DIGITS - 1 - math.floor(math.log10(greatest)), 0)
        texts = [f"{value:z.{decimals}f}".replace("-", "−") for value in texts]
    return {"label": reading.label, "unit": reading.unit, "texts": texts}


def _take(take: Take, title: str) -> str:
    panels = [_Picture(stage).as_html(title) for stage in take.stages]
    if take.cursor:
        panels.append(_chart(take.cursor))
    data = {"name": take.name, "still": take.still, "readings": [_reading(reading) for reading in take.readings]}
    return svg.tag("div", "".join(panels) + svg.tag("script", _json(data), type="application/json"), class_="take")


def as_html(animation: Animation) -> str:
    takes = "".join(_take(take, animation.title) for take in animation.takes)
    caption = svg.tag("p", escape(animation.caption), class_="caption")
    return svg.tag("div", svg.tag("h3", escape(animation.title)) + takes + caption, class_="motion")
