"""Laying views out on a sheet at a standard scale."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from knitcad.drawings import balloons, lettering, panel
from knitcad.drawings.dimensioning import Placed, place_dimensions
from knitcad.drawings.panel import Title
from knitcad.drawings.pen import Pen
from knitcad.drawings.projection import Picture, in_view, project
from knitcad.errors import GeometryError
from knitcad.model.drawing import Drawing, Rows, View
from knitcad.model.mesh import Mesh

_SCALES = (50, 20, 10, 5, 2, 1, 1 / 2, 1 / 5, 1 / 10, 1 / 20, 1 / 50, 1 / 100, 1 / 200)  # ISO 5455
_A3, _A2 = 420 + 297j, 594 + 420j
_MARGIN, _GAP = 10.0, 8.0


@dataclass(frozen=True)
class Sheet:
    document: Any
    paper: complex
    scale: float


@dataclass(frozen=True)
class _Block:
    """A view with all that stands round it, on paper, about the view's own origin."""

    view: View
    picture: tuple[complex, complex]
    dimensions: list[Placed]
    low: complex
    high: complex
    balloons_on_top: bool


def _span(points: list[complex]) -> tuple[complex, complex]:
    xs, ys = np.real(points), np.imag(points)
    return complex(xs.min(), ys.min()), complex(xs.max(), ys.max())


def _corners(view: View, meshes: list[Mesh]) -> tuple[complex, complex]:
    if view.profile:
        points = list(view.profile.bounds)
    else:
        points = [complex(*corner[:2]) for mesh in meshes for corner in in_view(mesh, view).bounds]
    points += [point for dimension in view.dimensions for point in (dimension.start, dimension.end)]
    return _span(points)


def _block(view: View, corners: tuple[complex, complex], scale: float, items: int) -> _Block:
    picture = (scale * corners[0], scale * corners[1])
    placed, low, high = place_dimensions(view.dimensions, *picture, scale)
    size, middle = picture[1] - picture[0], (picture[0] + picture[1]) / 2
    on_top = size.real > size.imag
    if items:
        along, out = (1, 1j) if on_top else (1j, 1)
        half = along * ((items + 1) // 2) * balloons.PITCH / 2
        low, high = _span([low - 18 * out, high + 18 * out, middle - half, middle + half])
    if view.caption:
        half = lettering.width(view.caption, 3) / 2
        low, high = _span([low - 9j, high, middle - half, middle + half])
    return _Block(view, picture, placed, low, high, on_top)


def _origins(blocks: list[_Block], paper: complex) -> list[complex] | None:
    """Side by side on one level, or one above the other if they are no projections of each other."""
    room = paper - 2 * _MARGIN * (1 + 1j) - panel.WIDTH
    sizes = [block.high - block.low for block in blocks]
    bottom, top = min(b.low.imag for b in blocks), max(b.high.imag for b in blocks)
    free = all(block.view.caption for block in blocks)
    spare = (room.real - sum(size.real for size in sizes)) / (len(blocks) + 1)
    if not free and spare >= _GAP * 0.6 and top - bottom + _GAP <= room.imag:
        lefts = _MARGIN + spare * np.arange(1, len(blocks) + 1) + np.cumsum([0, *(s.real for s in sizes[:-1])])
        return [complex(x - b.low.real, (paper.imag - top - bottom) / 2) for x, b in zip(lefts, blocks, strict=True)]
    spare = (room.imag - sum(size.imag for size in sizes)) / (len(blocks) + 1)
    if free and spare >= _GAP * 0.6 and max(size.real for size in sizes) + _GAP <= room.real:
        tops = (
            paper.imag - _MARGIN - spare * np.arange(1, len(blocks) + 1) - np.cumsum([0, *(s.imag for s in sizes[:-1])])
        )
        return [
            complex(_MARGIN + (room.real - (b.low + b.high).real) / 2, y - b.high.imag)
            for y, b in zip(tops, blocks, strict=True)
        ]
    return None


def _layout(drawing: Drawing, meshes: list[Mesh], items: int) -> tuple[complex, float, list[_Block], list[complex]]:
    """The largest scale that fits A3, or A2 where that shows a large part better."""
    corners = [_corners(view, meshes) for view in drawing.views]
    for scale in _SCALES:
        blocks = [_block(view, box, scale, items) for view, box in zip(drawing.views, corners, strict=True)]
        for paper in (_A3, _A2) if scale < 1 or (scale == 1 and items) else (_A3,):
            if origins := _origins(blocks, paper):
                return paper, scale, blocks, origins
    raise GeometryError("it is too large to draw")


def _centre_lines(pen: Pen, block: _Block, origin: complex) -> None:
    (low, high), scale = block.picture, pen.scale
    for axis in (origin + scale * axis for axis in block.view.axes):
        if block.view.direction == "side":
            pen.line([complex(origin.real + x, axis.imag) for x in (low.real - 3, high.real + 3)], "CENTRE")
            continue
        reach = min(
            abs(part)
            for corner in (low, high)
            for part in ((origin + corner - axis).real, (origin + corner - axis).imag)
        )
        for way in (1, 1j):
            pen.line([axis - way * (reach + 3), axis + way * (reach + 3)], "CENTRE")
    for centre, radius in block.view.pitch_circles:
        pen.circle(origin + scale * centre, scale * radius, "CENTRE")


def draw_sheet(drawing: Drawing, bodies: list[tuple[int, Mesh]], title: Title, items: Rows = ()) -> Sheet:
    """`bodies` are the placed meshes, each with its item number. `items` is an assembly's list, with a heading."""
    numbers, meshes = [number for number, _ in bodies], [mesh for _, mesh in bodies]
    paper, scale, blocks, origins = _layout(drawing, meshes, max(len(items) - 1, 0))
    pen = Pen(title.name, scale)
    pictures = [Picture([], [], {}) if b.view.profile else project(meshes, b.view, 0.35 / scale) for b in blocks]
    targets = balloons.targets(pictures, numbers) if items else [{}] * len(blocks)
    for block, origin, picture, pointing in zip(blocks, origins, pictures, targets, strict=True):
        if block.view.profile:
            pen.profile(block.view.profile, origin)
        for line in picture.lines:
            pen.outline(line, origin)
        for body, shape in picture.faces:
            pen.cut_face(shape, origin, numbers[body])
        _centre_lines(pen, block, origin)
        for placed in block.dimensions:
            pen.dimension(placed, origin)
        if block.view.caption:
            pen.text(block.view.caption, origin + complex(sum(block.picture).real / 2, block.low.imag + 1), 3, "centre")
        box = (block.low + 9j * bool(block.view.caption), block.high)
        balloons.draw(pen, pointing, box, origin, block.balloons_on_top)
    corner = _MARGIN * (1 + 1j)
    pen.box(corner, paper - corner, "OUTLINE")
    ratio = f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"
    size = "A3" if paper == _A3 else "A2"
    panel.draw_panel(
        pen,
        drawing,
        title,
        items,
        f"{ratio} on {size}",
        corner + paper.real - 2 * _MARGIN - panel.WIDTH,
        paper.imag - _MARGIN,
    )
    pen.document.set_modelspace_vport(paper.imag / scale, (paper.real / 2 / scale, paper.imag / 2 / scale))
    return Sheet(pen.document, paper, scale)
