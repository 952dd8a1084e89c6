"""Where each dimension of a view goes: in tiers round the view, so that no two labels meet. Paper mm."""

from collections.abc import Sequence
from dataclasses import dataclass

from knitcad.drawings import lettering
from knitcad.model.drawing import Dimension, Side
from knitcad.model.sizes import text

HEIGHT = 2.8
_LIFT = HEIGHT / 2 + 1  # from a dimension line to the middle of its label
TIER = 7.0
DATUM_ROOM = 10.0  # beyond the end of a dimension line that carries a datum
FIRST_TIER = 9.0
ARROWS_INSIDE = 8.0  # a shorter dimension has its arrows outside,
_ARROW_ROOM = 5.5  # and they take this much more at each end
_CLEAR = 2.0  # between a label and the extension line beside it
_INSIDE_APART = 5.5
_SIDES: dict[Side, int] = {"left": -1, "right": 1, "bottom": -1, "top": 1}


@dataclass(frozen=True)
class Placed:
    dimension: Dimension
    upright: bool
    line: float  # the x of an upright dimension line, or the y of a level one
    middle: float  # of the label, along that line
    datum_way: int = 1  # the end of the line at which its datum stands

    @property
    def half(self) -> float:
        """Of the label's length."""
        return _half(self.dimension, self.upright)

    @property
    def label_at(self) -> complex:
        """Its middle."""
        return complex(self.line - _LIFT, self.middle) if self.upright else complex(self.middle, self.line + _LIFT)


def label(dimension: Dimension, upright: bool) -> str:
    span = dimension.end - dimension.start
    return dimension.text.replace("<>", text(abs(span.imag if upright else span.real)))


def _half(dimension: Dimension, upright: bool) -> float:
    return lettering.width(label(dimension, upright), HEIGHT) / 2 + (1.5 if dimension.is_exact else 0.7)


def ends(dimension: Dimension, upright: bool, scale: float) -> list[float]:
    return sorted(scale * (point.imag if upright else point.real) for point in (dimension.start, dimension.end))


def _beyond(span: tuple[float, float], half: float, lines: list[float], below_only: bool) -> float:
    """The nearest place past either end of a dimension at which no extension line crosses its label."""
    low, high = span
    spots = [end - half - _CLEAR for end in (low, *lines) if end <= low]
    if not below_only:
        spots = [end + half + _CLEAR for end in (high, *lines) if end >= high] + spots
    free = (spot for spot in spots if all(abs(spot - line) > half for line in lines))
    return min(free, key=lambda spot: round(max(spot - high, low - spot), 6))


def _side(
    dimensions: list[Dimension], side: Side, edge: float, scale: float, leaders: Sequence[float]
) -> tuple[list[Placed], float, list[float]]:
    """Short dimensions go nearest. Returns them, the depth that they take, and how far they reach along the side.

    `leaders` are where those of callouts cross this side.
    """
    upright = side in ("left", "right")
    spans = sorted(((ends(each, upright, scale), each) for each in dimensions), key=lambda s: s[0][1] - s[0][0])
    tiers: list[list[tuple[float, float]]] = []
    placed: list[Placed] = []
    reach: list[float] = []
    for index, ((low, high), dimension) in enumerate(spans):
        half = _half(dimension, upright)
        # The label avoids the extension lines of the other dimensions.
        crossing = [end for k, (other, _) in enumerate(spans) if k != index for end in other] + list(leaders)
        further_out = [end for other, _ in spans[index + 1 :] for end in other] + list(leaders)
        inside = [low + (high - low) * share for share in (0.5, 0.3, 0.7)]
        spots = [spot for spot in inside if low < spot - half and spot + half < high]
        clear = [spot for spot in spots if all(abs(spot - end) > half for end in further_out)]
        middle = clear[0] if clear else _beyond((low, high), half, crossing, bool(dimension.datum))
        arrows = _ARROW_ROOM if high - low < ARROWS_INSIDE else 0
        span = (
            min(low - arrows, middle - half),
            max(high + (DATUM_ROOM if dimension.datum else arrows), middle + half),
        )
        taken = [k for k, tier in enumerate(tiers) if any(a < span[1] - 1e-6 and span[0] < b - 1e-6 for a, b in tier)]
        level = max(taken, default=-1) + 1
        if level == len(tiers):
            tiers.append([])
        tiers[level].append(span)
        placed.append(Placed(dimension, upright, edge + _SIDES[side] * (FIRST_TIER + TIER * level), middle))
        reach += span
    return placed, FIRST_TIER + TIER * (len(tiers) - 1) + HEIGHT + 2 if tiers else 0.0, reach


def _inside(dimension: Dimension, scale: float) -> tuple[Placed, list[float]]:
    """Across the piece itself. A label that is too long hangs below it. Returns how far it reaches, too."""
    (low, high), half, x = ends(dimension, True, scale), _half(dimension, True), scale * dimension.start.real
    datum = DATUM_ROOM if dimension.datum else 0.0
    if high - low > 2 * half + 4:
        return Placed(dimension, True, x, (low + high) / 2, -1), [low - datum, high]
    return Placed(dimension, True, x, low - half - 3), [low - 2 * half - 3, high + datum]


def place_dimensions(
    dimensions: tuple[Dimension, ...], low: complex, high: complex, scale: float, leaders: Sequence[float]
) -> tuple[list[Placed], complex, complex]:
    """For a view from corner `low` to `high` on paper. Returns the dimensions and the corners of all together."""
    sides: dict[str, list[Dimension]] = {side: [] for side in _SIDES}
    placed: list[Placed] = []
    xs, ys = [low.real, high.real], [low.imag, high.imag]
    for dimension in dict.fromkeys(d for d in dimensions if abs(d.end - d.start) > 1e-6):
        side, x = dimension.side, scale * dimension.start.real
        if side != "inside":
            sides[side].append(dimension)
        elif all(abs(other.line - x) > _INSIDE_APART for other in placed):
            across, reach = _inside(dimension, scale)
            placed.append(across)
            ys += reach
        else:
            sides["left" if x - low.real < high.real - x else "right"].append(dimension)
    edges = {"left": low.real, "right": high.real, "bottom": min(min(ys) + 3, low.imag), "top": high.imag}
    for side, way in _SIDES.items():
        edge, crossing = edges[side], leaders if side == "top" else ()
        group, depth, reach = _side(sides[side], side, edge, scale, crossing)
        if side in ("bottom", "top"):
            # Upright labels that overhang the view's corner push the level tiers outwards.
            tall = [p for p in placed if p.upright and any(abs(p.line - q.middle) < q.half + TIER for q in group)]
            edge += way * max([0.0, *(way * (p.middle - edge) + p.half - 3 for p in tall)])
            group, depth, reach = _side(sides[side], side, edge, scale, crossing)
        placed += group
        outwards, along = (xs, ys) if side in ("left", "right") else (ys, xs)
        outwards.append(edge + way * depth)
        along += reach
    return placed, complex(min(xs), min(ys)), complex(max(xs), max(ys))
