"""The picture of a sweep: each result that changes, against the first varied key."""

import io
import warnings
from typing import Any

import numpy as np
from matplotlib.figure import Figure

_MOST_PANELS = 9
_FIRST = ("peak_torque", "overload", "mass", "stress", "stiffness", "angle", "pressure")


def _changing(rows: list[dict[str, Any]], axes: list[str]) -> dict[str, Any]:
    keys = dict.fromkeys(
        key for row in rows for key, value in row.items() if type(value) in (int, float) and key not in axes
    )
    columns = {key: np.array([row.get(key) for row in rows], dtype=float) for key in keys}
    varied = [np.array([row[axis] for row in rows]) for axis in axes]
    moving = {
        key: column
        for key, column in columns.items()
        if np.nanmax(column) - np.nanmin(column) > 1e-9 * np.nanmax(np.abs(column))
        and not any(np.all((column == axis) | np.isnan(column)) for axis in varied)
    }
    order = sorted(
        moving or columns, key=lambda key: next((k for k, word in enumerate(_FIRST) if word in key), len(_FIRST))
    )
    return {key: columns[key] for key in order[:_MOST_PANELS]}


def sweep_png(rows: list[dict[str, Any]], axes: list[str], units: dict[str, str]) -> bytes:
    def label(key: str) -> str:
        unit = units.get(key, units.get(key.rpartition("[")[0]))
        return f"{key}, {unit}" if unit else key

    columns = _changing(rows, axes) or {"no valid point": np.full(len(rows), np.nan)}
    across = min(len(columns), 3)
    down = -(-len(columns) // across)
    figure = Figure((4.4 * across + 0.8, 3.1 * down + 0.5), layout="constrained")
    x, passes = np.array([row[axes[0]] for row in rows]), np.array([row["ok"] for row in rows])
    for number, (key, y) in enumerate(columns.items(), 1):
        panel = figure.add_subplot(down, across, number)
        panel.set_title(label(key), fontsize=10, parse_math=False)
        panel.set_xlabel(label(axes[0]), parse_math=False)
        panel.grid(alpha=0.25)
        if len(axes) == 1:
            panel.plot(x, y, marker="o", markersize=3, markevery=passes.tolist())
        else:
            dots = panel.scatter(x, y, 10, [row[axes[1]] for row in rows], linewidths=0)
        panel.plot(x[~passes], y[~passes], "x", color="#c0392b", markersize=4, markeredgewidth=0.7)
    if len(axes) > 1:
        figure.colorbar(dots, ax=figure.axes).set_label(label(axes[1]), parse_math=False)
    figure.suptitle("A red cross marks a point that fails a check", fontsize=9)
    stream = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name may be in a script that the font lacks
        figure.savefig(stream, format="png", dpi=100)
    return stream.getvalue()
