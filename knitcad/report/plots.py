"""Plots as SVG, with their text kept as text. They are drawn here since matplotlib takes a second to load."""

from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np

from knitcad.calculation.worksheet import Plot, Series
from knitcad.mechanics import Array
from knitcad.report import svg
from knitcad.report.axes import Axis, tick_label

_WIDTH, _FONT = 380, 10
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 368, 24, 208  # of the area that holds the curves
_ROW = 14  # the height of a line of text
_SAMPLE = 18  # the length of a line in the legend
_BAR_ROOM, _BAR_WIDTH = 62, 10  # of the key to a field's colours
_COLOURS = (
    "#1f77b4",
    "#e8710a",
    "#2ca02c",
    "#d62728",
    "#9467bd",
    "#8c564b",
    "#d55fb3",
    "#6f6f6f",
    "#a3a417",
    "#17a9b8",
)
_BAND_COLOURS = ("#472d7b", "#31688e", "#21918c", "#4ec36b", "#c8e020")
_BAND_LEVELS = (-20, 20, 40, 60, 80, 100)
_STYLES: dict[str, dict[str, Any]] = {
    "faint": {"stroke_width": 0.8, "opacity": 0.65},
    "dashed": {"stroke_width": 1, "stroke_dasharray": "4 2"},
    "line": {"stroke_width": 1.7},
    "point": {"stroke_width": 6, "stroke_linecap": "round"},
}  # each is drawn over those before it


def _curve(points: Array, series: Series, colour: str) -> str:
    if series.style == "point":
        data = "".join(svg.through(np.array([point, point])) for point in points)
    else:
        data = svg.through(points)
    return svg.tag("path", d=data, fill="none", stroke=colour, **_STYLES[series.style])


@dataclass(frozen=True)
class Chart:
    plot: Plot
    x: Axis
    y: Axis

    @classmethod
    def of(cls, plot: Plot) -> "Chart":
        if plot.field:
            x, y, triangles, _ = plot.field
            return cls(
                plot, Axis.round(x[triangles], _LEFT, _RIGHT - _BAR_ROOM), Axis.round(y[triangles], _BOTTOM, _TOP)
            )
        x = np.concatenate([series.x for series in plot.series])
        y = np.concatenate([series.y for series in plot.series])
        return cls(plot, Axis.round(x, _LEFT, _RIGHT, plot.log_x), Axis.round(y, _BOTTOM, _TOP))

    def points(self, x: Any, y: Any) -> Array:
        """Where values lie in the picture."""
        points = self.x.at(np.asarray(x, float)).astype(complex)
        points.imag = self.y.at(np.asarray(y, float))
        return points

    def _frame(self) -> str:
        plot, right = self.plot, self.x.end
        parts = []
        for tick in self.x.ticks():
            x = float(self.x.at(tick))
            parts.append(svg.line(complex(x, _TOP), complex(x, _BOTTOM), stroke=svg.GRID))
            parts.append(svg.text(tick_label(tick), complex(x, _BOTTOM + _FONT), "middle"))
        for tick in self.y.ticks():
            y = float(self.y.at(tick))
            parts.append(svg.line(complex(_LEFT, y), complex(right, y), stroke=svg.GRID))
            parts.append(svg.text(tick_label(tick), complex(_LEFT - _FONT / 2, y), "end"))
        middle = (_LEFT + right) / 2
        parts += [
            svg.tag("path", d=f"M{_LEFT} {_TOP}V{_BOTTOM}H{right}", fill="none", stroke=svg.INK, stroke_width=0.8),
            svg.text(plot.title, complex(middle, _TOP / 2), "middle", font_size=_FONT + 1, font_weight="600"),
            svg.text(plot.x_label, complex(middle, _BOTTOM + _FONT + _ROW), "middle"),
            _upright(plot.y_label, _ROW / 2),
        ]
        return "".join(parts)

    def _curves(self) -> str:
        coloured = list(zip(self.plot.series, cycle(_COLOURS)))
        coloured.sort(key=lambda pair: list(_STYLES).index(pair[0].style))
        return "".join(_curve(self.points(series.x, series.y), series, colour) for series, colour in coloured)

    def _legend(self, top: float) -> tuple[str, float]:
        """Below the axes, where it hides nothing. Returns it, and where it ends."""
        if len(self.plot.series) < 2:
            return "", top
        parts, at = [], complex(_LEFT, top + _ROW / 2)
        for series, colour in zip(self.plot.series, cycle(_COLOURS)):
            width = _SAMPLE + _FONT * (1.6 + svg.LETTER * len(series.label))
            if at.real + width > _WIDTH and at.real > _LEFT:
                at = complex(_LEFT, at.imag + _ROW)
            sample = [at + _SAMPLE / 2] if series.style == "point" else [at, at + _SAMPLE]
            parts += [_curve(np.array(sample), series, colour), svg.text(series.label, at + _SAMPLE + _FONT / 3)]
            at += width
        return "".join(parts), at.imag + _ROW / 2

    def _field(self) -> str:
        """Each band is painted over all the lower ones."""
        from knitcad.report.contours import outlines_above

        x, y, triangles, values = self.plot.field
        points, parts = self.points(x, y), []
        key = Axis(_BAND_LEVELS[0], _BAND_LEVELS[-1], _BOTTOM, _TOP)
        left = self.x.end + _FONT
        for low, high, colour in zip(_BAND_LEVELS, _BAND_LEVELS[1:], _BAND_COLOURS, strict=False):
            data = "".join(svg.through(loop) for loop in outlines_above(points, triangles, values, low))
            top, bottom = float(key.at(high)), float(key.at(low))
            parts.append(svg.tag("path", d=data, fill=colour, fill_rule="evenodd"))
            parts.append(svg.rectangle(complex(left, top), complex(_BAR_WIDTH, bottom - top), fill=colour))
        beside = left + _BAR_WIDTH + _FONT / 3
        parts += [svg.text(tick_label(level), complex(beside, float(key.at(level)))) for level in _BAND_LEVELS]
        return "".join(parts) + _upright(self.plot.field_label, _WIDTH - _ROW)

    def as_svg(self, overlay: str = "") -> str:
        legend, height = self._legend(_BOTTOM + _FONT + 1.7 * _ROW)
        return svg.tag(
            "svg",
            self._frame() + (self._field() if self.plot.field else self._curves()) + legend + overlay,
            viewBox=f"0 0 {_WIDTH} {height:g}",
            role="img",
            aria_label=self.plot.title,
            font_size=_FONT,
            fill=svg.INK,
            stroke_linejoin="round",
        )


def _upright(words: str, x: float) -> str:
    """A label that reads upwards, beside the curves."""
    return svg.text(words, complex(-(_TOP + _BOTTOM) / 2, x), "middle", transform="rotate(-90)")


def as_svg(plot: Plot) -> str:
    return Chart.of(plot).as_svg()
