"""What a drawing sheet shows. Points are complex, in a view's own axes."""

from dataclasses import dataclass
from typing import Literal

from knitcad.mechanics import Array
from knitcad.model.bodies import Tool
from knitcad.model.sizes import Size, as_size
from knitcad.profiles.curves import Curve
from knitcad.profiles.profile import Profile

Side = Literal["left", "right", "top", "bottom", "inside"]
Direction = Literal["plan", "under", "side", "top", "pictorial"]
Symbol = Literal["flatness", "roundness", "profile", "parallelism", "squareness", "position", "symmetry", "run-out"]
Sign = Literal["bearing", "seal"]  # an upright cross to ISO 8826-1, or a diagonal one to ISO 9222-1
Rows = tuple[tuple[str, ...], ...]
_ROUND_DETAIL = 1.1  # its circle, over the diagonal of what it is to show


@dataclass(frozen=True)
class Zone:
    """Every face that lies between two radii and two heights."""

    radii: tuple[float, float]
    heights: tuple[float, float]


@dataclass(frozen=True)
class Ruled:
    """The faces that stand on these curves: along Z, or radially if they are rolled round Z at the radius `datum`."""

    curves: tuple[Curve, ...]
    datum: float | None = None


# What a callout or a table defines. A tool stands for the faces that it leaves.
Surface = Tool | Zone | Ruled


@dataclass(frozen=True, eq=False)
class Threading:
    """A screw thread along the Z axis of `at`. The solid has a plain face, and the sheets draw the thread."""

    at: Array
    major: float
    minor: float
    heights: tuple[float, float]
    is_external: bool


@dataclass(frozen=True, eq=False)
class Toothing:
    """Teeth round the Z axis of `at`, by their radii. A section leaves them unhatched, and shows their pitch line."""

    at: Array
    root: float
    pitch: float
    tip: float
    heights: tuple[float, float]


@dataclass(frozen=True)
class Dimension:
    """Between two points: upright on the left, the right or inside the view, else level. `<>` is the measurement."""

    start: complex
    end: complex
    side: Side
    text: str = "<>"
    size: Size | None = None  # its limits, as the text gives them
    datum: str = ""  # the letter of the axis or middle plane that it measures across
    is_exact: bool = False  # boxed: a position tolerance applies instead of the general one
    fixes: tuple[Surface, ...] = ()  # besides the faces at its ends

    @property
    def is_upright(self) -> bool:
        return self.side in ("left", "right", "inside")


@dataclass(frozen=True)
class Frame:
    """A geometric tolerance, as ISO 1101 frames it."""

    symbol: Symbol
    tolerance: float
    datums: tuple[str, ...] = ()


@dataclass(frozen=True)
class Callout:
    """Words and symbols on a leader. `lean` sends the leader to the left (−1) or the right (1)."""

    at: complex
    lines: tuple[str, ...] = ()
    finish: float | None = None  # Ra, µm
    frames: tuple[Frame, ...] = ()
    datum: str = ""
    lean: int = 0
    sizes: tuple[Size, ...] = ()  # those that its lines print
    fixes: tuple[Surface, ...] = ()
    via: complex | None = None  # a point that the leader passes first, to leave a bore by its mouth


@dataclass(frozen=True)
class Table:
    title: str
    rows: Rows
    fixes: tuple[Surface, ...] = ()
    sizes: tuple[Size, ...] = ()  # those that its rows print
    folds: int = 1  # a long, narrow table is set in so many columns, each under the first row


@dataclass(frozen=True)
class Detail:
    """A circle on a view, whose content the sheet draws again, larger. Points are in that view's axes, at true size.

    Its scale is the largest that keeps it within `across` mm of paper, and at least the next above the sheet's.
    The view's callouts that point into the circle are drawn at the detail.
    """

    centre: complex
    radius: float
    caption: str = ""
    across: float = 100.0
    dimensions: tuple[Dimension, ...] = ()
    callouts: tuple[Callout, ...] = ()
    cut: float | None = None  # where its own section plane lies, if not in the view's

    @classmethod
    def covering(cls, low: complex, high: complex, caption: str = "", across: float = 130.0) -> "Detail":
        """The rectangle with these corners, and a little more."""
        return cls((low + high) / 2, _ROUND_DETAIL * abs(high - low) / 2, caption, across)


@dataclass(frozen=True)
class View:
    """A `plan` looks down Z, with axes x and y, and `under` looks up. A `side` looks along +X, with axes z and y, and
    `top` along −Y, with axes z and x.

    `cut` is where a section plane crosses the line of sight. A `profile` is drawn in place of the solid.
    """

    direction: Direction
    dimensions: tuple[Dimension, ...] = ()
    cut: float | None = None
    profile: Profile | None = None
    axes: tuple[complex, ...] = ()  # centre marks in a plan; in a side view, the heights of centre lines
    pitch_circles: tuple[tuple[complex, float], ...] = ()
    caption: str = ""  # a view with a caption stands apart from the projection
    callouts: tuple[Callout, ...] = ()
    labels: tuple[tuple[complex, str], ...] = ()  # the numbers of corners that a table lists
    developed_at: float | None = None  # the radius at which a curved piece's profile is unrolled
    details: tuple[Detail, ...] = ()

    @property
    def is_lengthwise(self) -> bool:
        return self.direction in ("side", "top")


@dataclass(frozen=True)
class LoadDiagram:
    """A spring's working points, as (name, wind-up in degrees, torque in N·m)."""

    points: tuple[tuple[str, float, float], ...]


@dataclass(frozen=True)
class Sector:
    """Of an assembly that repeats round Z, in radians from +X. It is drawn turned so that `facing` lies on +X.

    From half a turn up, all of the assembly is drawn.
    """

    first: float
    last: float
    facing: float


@dataclass(frozen=True)
class Drawing:
    views: tuple[View, ...]
    data: Rows = ()
    notes: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    load: LoadDiagram | None = None
    finish: float | None = 6.3  # Ra of every face that has no symbol; None for a piece that is not machined
    least_paper: str = "A3"  # larger for a piece whose many views would otherwise be drawn too small
    sector: Sector | None = None  # all that an assembly's views show

    @property
    def sizes(self) -> list[Size]:
        """Every size that the sheet prints with its limits."""
        views: list[View | Detail] = [*self.views, *(detail for view in self.views for detail in view.details)]
        dimensions = [dimension.size for view in views for dimension in view.dimensions if dimension.size]
        callouts = [size for view in views for callout in view.callouts for size in callout.sizes]
        return list(dict.fromkeys([*dimensions, *callouts, *(size for table in self.tables for size in table.sizes)]))


def diameter(size: Size | float, z: float, side: Side, fit: str = "", centre: float = 0.0) -> Dimension:
    """A diameter in a side view, or across a circle in a plan. `fit` is more text."""
    size = as_size(size)
    ends = (complex(z, centre + way * size.nominal / 2) for way in (-1, 1))
    return Dimension(next(ends), next(ends), side, f"Ø<>{size.suffix} {fit}".strip(), size)


def length(first: float, last: float, height: float, side: Side = "bottom", text: str = "<>") -> Dimension:
    return Dimension(complex(first, height), complex(last, height), side, text)


def measure(size: Size, start: complex, end: complex, side: Side) -> Dimension:
    """A length with its limits."""
    return Dimension(start, end, side, f"<>{size.suffix}", size)
