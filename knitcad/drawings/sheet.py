"""A whole sheet: its views, tables, notes and title block."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from knitcad.drawings import balloons, panel
from knitcad.drawings.blocks import (
    Subject,
    circle_details,
    clear_of,
    draw_annotations,
    label_boxes,
    span,
    with_sections,
)
from knitcad.drawings.contents import Content, Contents
from knitcad.drawings.details import lettered, ratio, with_callouts_in_details
from knitcad.drawings.layout import MARGIN, Layout, lay_out
from knitcad.drawings.pen import Pen
from knitcad.drawings.projection import AXES, PICTORIAL_TILT, TILTED_AXES, Projection
from knitcad.drawings.shown import Shown, extent
from knitcad.drawings.strokes import Circle, Contour, Measurement, Polyline, Stroke, Text
from knitcad.drawings.title_block import Title, draw_title_block
from knitcad.model.drawing import Drawing, Table, View
from knitcad.profiles.curves import xy

_ROUGH = 0.1  # paper mm, for telling where there is ink
_UNIT_CIRCLE = np.exp(1j * np.radians(np.arange(0, 361, 5)))
_PICTORIAL_GRAIN = 0.5  # paper mm to which the end of a hidden line is found


@dataclass(frozen=True)
class Sheet:
    pen: Pen


def _corners(view: View, bodies: list[Shown]) -> tuple[complex, complex]:
    points = view.profile.bounds if view.profile else extent(bodies, AXES[view.direction])
    return span([*points, *(point for dimension in view.dimensions for point in (dimension.start, dimension.end))])


def _inked(content: Content, labels: Any, drawn: list[Stroke], origin: complex, scale: float) -> Any:
    """A view's hatching and labels, and the lines and dimensions that are `drawn`. Paper mm, about its origin."""
    hatched = np.array([shape for _, shape in content.lines.hatched], dtype=object)
    runs = [stroke.points for stroke in drawn if isinstance(stroke, Polyline)]
    runs += [line for stroke in drawn if isinstance(stroke, Measurement) for line in stroke.lines]
    runs += [stroke.loop.points(_ROUGH) for stroke in drawn if isinstance(stroke, Contour)]
    runs += [stroke.centre + stroke.radius * _UNIT_CIRCLE for stroke in drawn if isinstance(stroke, Circle)]
    lines = (shapely.linestrings(xy(run - origin)) for run in runs)
    return shapely.geometrycollections([labels, *shapely.transform(hatched, lambda points: scale * points), *lines])


def _draw_views(pen: Pen, layout: Layout, bodies: list[Shown]) -> None:
    source = Contents(bodies, pen.scale)
    contents = [source.of(block.subject) for block in layout.blocks]
    pointing = balloons.targets([content.handles for content in contents])
    for block, origin, content, targets in zip(layout.blocks, layout.origins, contents, pointing, strict=True):
        before = len(pen.strokes)
        leaders = balloons.draw(pen, targets, block.balloon_box, origin, block.has_level_balloons)
        block = clear_of(block, leaders, pen.scale)
        labels = label_boxes(block)
        if block.view.profile:
            pen.profile(block.view.profile, origin)
        content.lines.draw(pen, origin, shapely.transform(labels, lambda points: points / pen.scale))
        draw_annotations(pen, block, origin, labels)
        if block.subject.circled:
            circle_details(pen, block, origin, _inked(content, labels, pen.strokes[before:], origin, pen.scale))


def _draw_pictorial(pen: Pen, bodies: list[Shown], box: tuple[complex, complex]) -> None:
    """To no scale, as large as its box allows."""
    low, high = extent(bodies, TILTED_AXES)
    room, size = box[1] - box[0], high - low
    scale = min(room.real / size.real, room.imag / size.imag)
    origin = (box[0] + box[1]) / 2 - scale * (low + high) / 2
    pen.sketch(
        Projection(bodies, View("pictorial")).picture(_PICTORIAL_GRAIN / scale).lines, origin, scale * PICTORIAL_TILT
    )


def _revision(pen: Pen, title: Title) -> str:
    """A mark that changes whenever a word or a dimension on the sheet does, so that two prints can be told apart."""
    words = [stroke.words for stroke in pen.strokes if isinstance(stroke, Text)]
    sizes = [stroke.label for stroke in pen.strokes if isinstance(stroke, Measurement)]
    facts = "\n".join([title.material, f"{title.mass:.3g}", *words, *sizes])
    return hashlib.sha256(facts.encode(errors="replace")).hexdigest()[:4].upper()


def draw_sheet(drawing: Drawing, bodies: list[Shown], title: Title, tables: Sequence[Table] = ()) -> Sheet:
    """`tables` are those of the part as a whole. Where the bodies are of several items, each gets a balloon."""
    items = len({body.item for body in bodies})
    views = [with_callouts_in_details(view) for view in drawing.views]
    details = lettered(views)
    subjects = [
        Subject(
            view,
            _corners(view, bodies),
            view.caption,
            balloons=items if items > 1 else 0,
            circled=tuple(each for each in details if each.whole is view),
        )
        for view in views
    ]
    listed = panel.panel_items(drawing, tables)
    layout = lay_out(with_sections(subjects), listed, drawing, bool(title.failed))
    page, scale = layout.page, layout.scale
    pen = Pen(title.name, scale, page.paper)
    _draw_views(pen, layout, bodies)
    _draw_pictorial(pen, bodies, page.pictorial)
    for item, corner in page.items:
        item.draw(pen, corner)
    pen.box(MARGIN * (1 + 1j), page.paper - MARGIN * (1 + 1j), "OUTLINE")
    for edge, inwards in ((page.paper.real / 2, 1j), (0.5j * page.paper.imag, 1)):  # the centring marks of ISO 5457
        for foot, way in ((edge, inwards), (page.paper - edge, -inwards)):
            pen.line([foot + way * MARGIN / 2, foot + way * MARGIN], "OUTLINE")
    draw_title_block(pen, title, ratio(scale), page.name, _revision(pen, title), page.title_corner)
    return Sheet(pen)
