"""A view with all that stands round it: dimensions, section marks, callouts and its caption. Paper mm."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from knitcad.drawings import balloons, lettering, symbols
from knitcad.drawings.callouts import PlacedCallout, draw_callout, place_callouts
from knitcad.drawings.details import Lettered
from knitcad.drawings.dimensioning import FIRST_TIER, HEIGHT, Placed, ends, place_dimensions
from knitcad.drawings.pen import Pen
from knitcad.mechanics import Array
from knitcad.model.drawing import View
from knitcad.profiles.curves import xy

_SECTION_LETTERS = "XYZWVUTS"  # from the far end of the alphabet, clear of the datums
_MARK_ROOM, _CAPTION_ROOM, _BALLOON_ROOM = 7.0, 9.0, 18.0
_OVERHANG = 3.0  # of a centre line
_CAPTION = 3.5
_LETTER_ROOM = 6.0  # beside a detail's circle
_ROUND_LABEL = 0.6  # kept clear of centre lines and hatching
_PITCH_CIRCLE_SIDES = 360
_LABEL, _LABEL_OFFSET = 1.8, 2.6


@dataclass(frozen=True)
class CuttingPlane:
    """Where a section is taken, in the view that shows it edge on."""

    letter: str
    x: float
    way: int  # in which the section is seen


@dataclass(frozen=True)
class Subject:
    """A view, and what the rest of the sheet adds to it."""

    view: View
    corners: tuple[complex, complex]  # at true size
    title: str
    planes: tuple[CuttingPlane, ...] = ()
    balloons: int = 0
    circled: tuple[Lettered, ...] = ()  # its details
    enlarges: Lettered | None = None  # what it is, if it is itself a detail


def span(points: list[complex] | Array) -> tuple[complex, complex]:
    xs, ys = np.real(points), np.imag(points)
    return complex(xs.min(), ys.min()), complex(xs.max(), ys.max())


def detail_subject(lettered: Lettered, whole: Subject, scale: float) -> Subject:
    """It has as many balloons as fit beside it."""
    detail, times = lettered.detail, lettered.times(scale)
    view = lettered.view(scale)
    corners = [times * (detail.centre + way * detail.radius * (1 + 1j)) for way in (-1, 1)]
    in_a_row = int(2 * detail.radius * times * scale / balloons.PITCH)
    return Subject(view, span(corners), view.caption, balloons=min(whole.balloons, 2 * in_a_row), enlarges=lettered)


def with_sections(subjects: list[Subject]) -> list[Subject]:
    """Letter each section, and mark its plane in the first view that shows that edge on."""
    subjects, letters = list(subjects), iter(_SECTION_LETTERS)
    for k, view in enumerate(subject.view for subject in list(subjects)):
        across = (
            n
            for n, other in enumerate(subject.view for subject in subjects)
            if other.is_lengthwise != view.is_lengthwise and other.developed_at is None
        )
        if view.direction == "top":
            continue  # its plane would lie level in a plan, so its caption must say where that is
        if view.cut is None or (n := next(across, None)) is None or (letter := next(letters, None)) is None:
            continue
        is_mirrored = subjects[n].view.direction == "under"
        way = -1 if view.direction == "plan" or is_mirrored else 1
        plane = CuttingPlane(letter, -view.cut if is_mirrored else view.cut, way)
        if not subjects[n].corners[0].real <= plane.x <= subjects[n].corners[1].real:
            continue  # it passes beside that view, so its caption alone must say where it is
        subjects[n] = replace(subjects[n], planes=(*subjects[n].planes, plane))
        subjects[k] = replace(subjects[k], title=f"{subjects[k].title} {letter}-{letter}".strip())
    return subjects


@dataclass(frozen=True)
class Block:
    """On paper, about the view's own origin."""

    subject: Subject
    picture: tuple[complex, complex]
    dimensions: list[Placed]
    callouts: list[PlacedCallout]
    low: complex
    high: complex

    @property
    def view(self) -> View:
        return self.subject.view

    @property
    def size(self) -> complex:
        return self.high - self.low

    @property
    def has_level_balloons(self) -> bool:
        size = self.picture[1] - self.picture[0]
        return size.real > size.imag and not self.subject.enlarges

    @property
    def balloon_box(self) -> tuple[complex, complex]:
        return self.low + 1j * (_CAPTION_ROOM if self.subject.title else 0), self.high


def block(subject: Subject, scale: float) -> Block:
    view, picture = subject.view, (scale * subject.corners[0], scale * subject.corners[1])
    middle, marks = (picture[0] + picture[1]) / 2, 1j * (_MARK_ROOM if subject.planes else 0)
    margin = (2 * _LABEL_OFFSET if view.labels else 0) * (1 + 1j)
    low, high = picture[0] - marks - margin, picture[1] + marks + margin
    labels = high.imag + FIRST_TIER + HEIGHT
    leaders = [callout.crossing(labels) for callout in place_callouts(view.callouts, scale, middle.real, labels + 7)]
    placed, low, high = place_dimensions(view.dimensions, low, high, scale, leaders)
    callouts = place_callouts(view.callouts, scale, middle.real, high.imag + 5)
    reach = [point for callout in callouts for point in (*callout.corners, *callout.leader)]
    letters = [
        complex(scale * plane.x + 11 * plane.way, y)
        for plane in subject.planes
        for y in (picture[0].imag - 10, picture[1].imag + 10)
    ]
    letters += [
        scale * each.detail.centre + way * (scale * each.detail.radius + _LETTER_ROOM) * (1 + 1j)
        for each in subject.circled
        for way in (-1, 1)
    ]
    low, high = span([low, high, *reach, *letters])
    found = Block(subject, picture, placed, callouts, low, high)
    if subject.balloons:
        along, out = (1, 1j) if found.has_level_balloons else (1j, 1)
        half = along * ((subject.balloons + 1) // 2) * balloons.PITCH / 2
        low, high = span([low - _BALLOON_ROOM * out, high + _BALLOON_ROOM * out, middle - half, middle + half])
    if subject.title:
        half = lettering.width(subject.title, _CAPTION) / 2
        low, high = span([low - 1j * _CAPTION_ROOM, high, middle - half, middle + half])
    return replace(found, low=low, high=high)


def _axes(block: Block, scale: float) -> list[tuple[complex, complex]]:
    (low, high), found = block.picture, []
    for axis in (scale * axis for axis in block.view.axes):
        if block.view.is_lengthwise:
            found.append((complex(low.real - _OVERHANG, axis.imag), complex(high.real + _OVERHANG, axis.imag)))
            continue
        for way in (1, 1j):
            first, last = (((corner - axis) / way).real for corner in (low, high))
            if axis:
                last = min(-first, last, 6.0)
                first = -last
            found.append((axis + way * (first - _OVERHANG), axis + way * (last + _OVERHANG)))
    return found


def _centre_lines(pen: Pen, block: Block, origin: complex, labels: Any) -> None:
    """Each stops for the labels that stand on it."""
    lines = [shapely.linestrings(xy(np.array(axis))) for axis in _axes(block, pen.scale)]
    for centre, radius in block.view.pitch_circles:
        turns = np.exp(1j * np.linspace(0, math.tau, _PITCH_CIRCLE_SIDES + 1))
        ring = shapely.linestrings(xy(pen.scale * (centre + radius * turns)))
        if ring.intersects(labels):
            lines.append(ring)
        else:
            pen.circle(origin + pen.scale * centre, pen.scale * radius, "CENTRE")
    for stretch in shapely.get_parts([line - labels for line in lines]):
        if stretch.length > 1:
            pen.line((origin + shapely.get_coordinates(stretch) @ [1, 1j]).tolist(), "CENTRE")


def circle_details(pen: Pen, block: Block, origin: complex, inked: Any) -> None:
    """Each letter stands at the first place round its circle that is clear of ink, or else at the clearest."""
    for lettered in block.subject.circled:
        centre, radius = pen.scale * lettered.detail.centre, pen.scale * lettered.detail.radius
        spots = centre + (radius + _LETTER_ROOM / 2) * np.exp(1j * np.radians(np.arange(45, 405, 15)))
        clearances = np.nan_to_num(shapely.distance(shapely.points(xy(spots)), inked), nan=_CAPTION)
        spot = complex(spots[np.argmax(np.minimum(clearances, _CAPTION))])
        pen.circle(origin + centre, radius)
        pen.text(lettered.letter, origin + spot - 0.5j * _CAPTION, _CAPTION, "centre")


def _cutting_plane(pen: Pen, plane: CuttingPlane, block: Block, origin: complex) -> None:
    for out, edge in ((-1j, block.picture[0].imag), (1j, block.picture[1].imag)):
        foot = origin + complex(pen.scale * plane.x, edge) + out * _OVERHANG
        pen.line([foot, foot + out * 5], "OUTLINE")
        tip = foot + out * 4 + plane.way * 6
        pen.line([foot + out * 4, tip])
        pen.arrowhead(tip, foot + out * 4)
        pen.text(plane.letter, tip + plane.way * 2.5 - 0.5j * _CAPTION, _CAPTION, "centre")


def _dimension(pen: Pen, placed: Placed, origin: complex) -> None:
    pen.dimension(placed, origin)
    along, out = (1j, -1) if placed.upright else (1, 1j)
    line = origin + (placed.line if placed.upright else 1j * placed.line)
    if placed.dimension.is_exact:
        middle = origin + placed.label_at
        corner = along * (placed.half - 0.4) + out * (HEIGHT / 2 + 0.7)
        pen.box(middle - corner, middle + corner, "THIN")
    low, high = ends(placed.dimension, placed.upright, pen.scale)
    if not low < placed.middle < high:  # the line runs on under a label that stands outside
        near, far = (high, placed.middle + placed.half) if placed.middle > low else (low, placed.middle - placed.half)
        pen.line([line + along * near, line + along * far], "DIMENSIONS")
    if placed.dimension.datum:
        foot = line + along * (high if placed.datum_way > 0 else low)
        symbols.draw_datum(pen, placed.dimension.datum, foot, along * placed.datum_way)


def _off_leaders(placed: Placed, leaders: list[tuple[complex, complex]], scale: float) -> Placed:
    """A label that a balloon's leader would strike slides along its line, if there is a free place."""
    along = 1j if placed.upright else 1
    level = -placed.line + HEIGHT / 2 + 1 if placed.upright else placed.line + HEIGHT / 2 + 1
    crossings = []
    for start, end in ((first / along, last / along) for first, last in leaders):
        if (start.imag - level) * (end.imag - level) < 0:
            crossings.append(start.real + (end - start).real * (level - start.imag) / (end - start).imag)
    low, high = ends(placed.dimension, placed.upright, scale)
    spots = sorted(
        np.arange(low + placed.half + 2, high - placed.half - 2).tolist(), key=lambda s: abs(s - placed.middle)
    )
    free = (spot for spot in (placed.middle, *spots) if all(abs(spot - x) > placed.half + 1 for x in crossings))
    return replace(placed, middle=next(free, placed.middle))


def _corner_labels(pen: Pen, block: Block, origin: complex) -> None:
    """Each number takes the first free place round its corner, starting on the side away from the middle."""
    middle, taken = sum(block.picture) / 2, list[complex]()
    for corner, words in block.view.labels:
        point = pen.scale * corner
        away = (point - middle) / abs(point - middle) if point != middle else 1j
        spots = (
            point + away * 1j ** (turn / 2) * _LABEL_OFFSET * ring
            for ring in (1, 2, 3)
            for turn in (0, 1, -1, 2, -2, 4)
        )
        spot = next(
            (s for s in spots if all(max(abs((s - t).real) - 1.6, abs((s - t).imag)) > _LABEL + 0.3 for t in taken)),
            None,
        )
        if spot is not None:
            taken.append(spot)
            pen.circle(origin + point, 0.3, "OUTLINE")
            pen.text(words, origin + spot - 0.5j * _LABEL, _LABEL, "centre")


def clear_of(block: Block, leaders: list[tuple[complex, complex]], scale: float) -> Block:
    """`leaders` are those of the balloons."""
    return replace(block, dimensions=[_off_leaders(placed, leaders, scale) for placed in block.dimensions])


def label_boxes(block: Block) -> Any:
    """The paper that the texts of its dimensions and callouts take."""
    corners = [callout.corners for callout in block.callouts]
    for placed in block.dimensions:
        half = complex(placed.half, HEIGHT / 2 + _ROUND_LABEL)
        half = complex(half.imag, half.real) if placed.upright else half
        corners.append((placed.label_at - half, placed.label_at + half))
    return shapely.union_all([shapely.box(low.real, low.imag, high.real, high.imag) for low, high in corners])


def draw_annotations(pen: Pen, block: Block, origin: complex, labels: Any) -> None:
    """`labels` are the block's `label_boxes`."""
    _centre_lines(pen, block, origin, labels)
    if block.subject.enlarges:
        low, high = block.picture
        pen.circle(origin + (low + high) / 2, (high - low).real / 2)
    _corner_labels(pen, block, origin)
    for plane in block.subject.planes:
        _cutting_plane(pen, plane, block, origin)
    for placed in block.dimensions:
        _dimension(pen, placed, origin)
    for callout in block.callouts:
        draw_callout(pen, callout, origin)
    if block.subject.title:
        pen.text(
            block.subject.title, origin + complex(sum(block.picture).real / 2, block.low.imag + 1), _CAPTION, "centre"
        )
