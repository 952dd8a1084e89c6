"""The butt along the flank of a single cam, in the design's own axes."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from knitcad.calculation.animation import Animation, Reading, Shape, Stage, Take, corners, ring
from knitcad.elements.cams.animation import OUTLINE_TOLERANCE, butt_outline, slopes
from knitcad.mechanics import Array
from knitcad.mechanics.butts import Butt
from knitcad.mechanics.cam_path import Segment, heights
from knitcad.model.assembly import Model, Piece
from knitcad.parts.cam.copied import Copied

if TYPE_CHECKING:
    from knitcad.parts.cam.sizing import Cam

_FRAMES = 241
_MARGIN = 0.04  # of the cam's length
_DOT = 0.01  # of that length: the radius that stands for a butt whose size is not given
_OVER_A_BUTT = 201  # points at which it may touch a copied flank


def _along(segments: list[Segment]) -> Array:
    x = np.linspace(segments[0].start.real, segments[-1].end.real, _FRAMES)
    return x + 1j * heights(segments, x)


def _against(copied: Copied, butt: Butt) -> Array:
    """A copy has no law, so its path is where the butt lies when it is pressed against the flank."""
    flank, side = copied.flank, copied.side
    x = np.linspace(flank.left, flank.right, _FRAMES)
    quarter = butt.corner + butt.corner_radius * np.exp(1j * np.linspace(0, np.pi / 2, _OVER_A_BUTT))
    flat = np.linspace(0, butt.corner.real, _OVER_A_BUTT) + 0.5j * butt.height
    edge = np.concatenate([quarter, flat, -flat.conj(), -quarter.conj()])
    under = x[:, None] + edge.real
    is_on_flank = (under >= flank.left) & (under <= flank.right)
    metal = flank(np.clip(under, flank.left, flank.right).ravel()).reshape(under.shape)
    return x + 1j * side * np.where(is_on_flank, side * metal - edge.imag, np.inf).min(axis=1)


def _paths(cam: "Cam") -> Iterator[tuple[str, Array]]:
    """One for each piece."""
    if not isinstance(cam.flank, Copied):
        yield "", _along([cam.flank.path])
        return
    yield "the copy", _against(cam.flank, cam.butt)
    if cam.flank.replacement:
        yield "its shock-free replacement", _along(cam.flank.replacement.path)


def _take(cam: "Cam", piece: Piece, name: str, path: Array) -> Take:
    assert piece.flat
    in_files = (loop.points(OUTLINE_TOLERANCE) for loop in piece.flat.loops)
    outline, *holes = (cam.mounting.origin + (-points.conj() if cam.is_mirrored else points) for points in in_files)
    length = float(np.ptp(outline.real))
    butt = butt_outline(cam.butt) if cam.butt.height else ring(_DOT * length)
    shapes = (
        Shape(outline, "metal"),
        *(Shape(hole, "hollow") for hole in holes),
        Shape(path, "trace"),
        Shape(butt, "butt", path),
    )
    stage = Stage(*corners(np.concatenate([outline, np.add.outer(path, butt).ravel()]), _MARGIN * length), shapes)
    angles = slopes(path)
    readings = (Reading("Along", path.real, "mm"), Reading("Height", path.imag, "mm"), Reading("Slope", angles, "°"))
    return Take(name, (stage,), readings, int(np.abs(angles).argmax()))


def animation(cam: "Cam", model: Model) -> Animation:
    takes = tuple(_take(cam, piece, *named) for piece, named in zip(model.pieces, _paths(cam), strict=True))
    caption = "The dashed line is the path of the butt's middle. It opens and prints where that is steepest."
    return Animation("The butt along the flank", caption, takes)
