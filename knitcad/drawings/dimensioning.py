"""Where each dimension of a view goes: in tiers round the view, so that no two labels meet. Paper mm."""

from dataclasses import dataclass

from knitcad.drawings import lettering
from knitcad.model.drawing import Dimension

HEIGHT = 3.0
TIER = 7.5
_FIRST = 9.0


@dataclass(frozen=True)
class Placed:
    dimension: Dimension
    upright: bool
    line: float  # the x of an upright dimension line, or the y of a level one
    middle: float  # of the label, along that line


def label(dimension: Dimension, upright: bool) -> str:
    span = dimension.end - dimension.start
    return dimension.text.replace("<>", f"{abs(span.imag if upright else span.real):.2f}".rstrip("0").rstrip("."))


def _side(dimensions: list[Dimension], side: str, edge: float, scale: float) -> tuple[list[Placed], float, list[float]]:
    """Short dimensions go nearest. Returns them, the depth that they take, and how far they reach along the side."""
    upright, way = side in ("left", "right"), -1 if side in ("left", "bottom") else 1

    def ends(dimension: Dimension) -> list[float]:
        return sorted(scale * (p.imag if upright else p.real) for p in (dimension.start, dimension.end))

    ordered = sorted(dimensions, key=lambda dimension: ends(dimension)[1] - ends(dimension)[0])
    tiers: list[list[tuple[float, float]]] = []
    placed: list[Placed] = []
    reach: list[float] = []
    for index, dimension in enumerate(ordered):
        (low, high), half = ends(dimension), lettering.width(label(dimension, upright), HEIGHT) / 2 + 0.7
        # The label avoids the extension lines of the dimensions further out.
        crossing = [end for outer in ordered[index + 1 :] for end in ends(outer)]
        inside = [low + (high - low) * share for share in (0.5, 0.3, 0.7)]
        spots = [s for s in inside if low < s - half and s + half < high] + [high + half + 2, low - half - 2]
        middle = next((s for s in spots if all(abs(s - end) > half for end in crossing)), spots[0])
        arrows = 5.5 if high - low < 8 else 0
        span = (min(low - arrows, middle - half), max(high + arrows, middle + half))
        taken = [k for k, tier in enumerate(tiers) if any(a < span[1] - 1e-6 and span[0] < b - 1e-6 for a, b in tier)]
        level = max(taken, default=-1) + 1
        tiers += [[]] * (level == len(tiers))
        tiers[level] = [*tiers[level], span]
        placed.append(Placed(dimension, upright, edge + way * (_FIRST + TIER * level), middle))
        reach += span
    return placed, _FIRST + TIER * (len(tiers) - 1) + HEIGHT + 2 if tiers else 0.0, reach


def place_dimensions(
    dimensions: tuple[Dimension, ...], low: complex, high: complex, scale: float
) -> tuple[list[Placed], complex, complex]:
    """For a view from corner `low` to `high` on paper. Returns the dimensions and the corners of all together."""
    sides: dict[str, list[Dimension]] = {"left": [], "right": [], "bottom": [], "top": []}
    placed: list[Placed] = []
    for dimension in dict.fromkeys(d for d in dimensions if abs(d.end - d.start) > 1e-6):
        side, x = dimension.side, scale * dimension.start.real
        if side == "inside":
            size = scale * abs(dimension.end - dimension.start)
            if size > lettering.width(label(dimension, True), HEIGHT) + 6 and all(
                abs(p.line - x) > TIER for p in placed
            ):
                placed.append(Placed(dimension, True, x, scale * (dimension.start + dimension.end).imag / 2))
                continue
            side = "left" if x - low.real < high.real - x else "right"
        sides[side].append(dimension)
    xs, ys = [low.real, high.real], [low.imag, high.imag]
    for side, edge, way in (
        ("left", low.real, -1),
        ("right", high.real, 1),
        ("bottom", low.imag, -1),
        ("top", high.imag, 1),
    ):
        group, depth, reach = _side(sides[side], side, edge, scale)
        across, along = (xs, ys) if side in ("left", "right") else (ys, xs)
        if side == "bottom" or side == "top":
            # Upright labels that overhang the view's corner push the level tiers outwards.
            tall = [p for p in placed if p.upright and any(abs(p.line - q.middle) < _half(q) + TIER for q in group)]
            clear = max([0.0, *(way * (p.middle - edge) + _half(p) - 3 for p in tall)])
            group, depth, reach = _side(sides[side], side, edge + way * clear, scale)
            depth += clear if group else 0
        placed += group
        across.append(edge + way * depth)
        along += reach
    return placed, complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _half(placed: Placed) -> float:
    return lettering.width(label(placed.dimension, placed.upright), HEIGHT) / 2
