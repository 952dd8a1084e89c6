"""The few SVG elements that the report's figures are made of. Points are x + iy, in the picture's own units."""

from html import escape

import numpy as np

from knitcad.mechanics import Array

INK, SOFT, GRID = "#1c2630", "#5d6b78", "#e4e8ec"
LETTER = 0.54  # the width of an average letter, over the size of its font


def tag(name: str, inside: str = "", /, **attributes: str | float) -> str:
    """`inside` is markup already. An underscore in an attribute's name is a hyphen, or nothing at its end."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(value) if isinstance(value, str) else f"{value:.6g}"}"'
        for key, value in attributes.items()
    )
    return f"<{name}{written}>{inside}</{name}>"


def text(words: str, at: complex, anchor: str = "start", **attributes: str | float) -> str:
    """`at` is half way up the letters."""
    return tag("text", escape(words), x=at.real, y=at.imag, dy="0.35em", text_anchor=anchor, **attributes)


def line(start: complex, end: complex, **attributes: str | float) -> str:
    return tag("line", x1=start.real, y1=start.imag, x2=end.real, y2=end.imag, **attributes)


def rectangle(corner: complex, size: complex, **attributes: str | float) -> str:
    return tag("rect", x=corner.real, y=corner.imag, width=size.real, height=size.imag, **attributes)


def circle(centre: complex, radius: float, **attributes: str | float) -> str:
    return tag("circle", cx=centre.real, cy=centre.imag, r=radius, **attributes)


def through(points: Array, decimals: int = 1) -> str:
    """Path data for straight lines through the points. The pen is lifted at any that is not finite."""
    steps, pen = [], "M"
    for point, is_finite in zip(np.round(points, decimals).tolist(), np.isfinite(points).tolist(), strict=True):
        if is_finite:
            steps.append(f"{pen}{point.real:g} {point.imag:g}")
        pen = "L" if is_finite else "M"
    return "".join(steps)
