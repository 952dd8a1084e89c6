"""Choosing the paper and the scale, and giving each view, table and note its place. Paper mm.

Tables run down the right edge to the title block, with the pictorial view after them. Notes lie along the bottom.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from knitcad.drawings import panel, title_block
from knitcad.drawings.blocks import Block, Subject, block, detail_subject
from knitcad.drawings.details import SCALES
from knitcad.drawings.panel import Item
from knitcad.errors import GeometryError
from knitcad.model.drawing import Drawing

PAPERS = {"A3": 420 + 297j, "A2": 594 + 420j, "A1": 841 + 594j, "A0": 1189 + 841j}
MARGIN = 10.0
_GAP = 6.0
_PICTORIAL = (45.0, 90.0)  # its least and its greatest height
_LARGEST_VIEW = 0.6  # of the paper's height: a small piece is not enlarged beyond this
_HARD_TO_READ = 85.0  # a smaller view is worth the next paper
Box = tuple[complex, complex]  # its lower left and upper right corners


@dataclass(frozen=True)
class Page:
    """Everything but the views, on one size of paper."""

    name: str
    items: list[tuple[Item, complex]]  # each with its upper left corner
    pictorial: Box
    rooms: list[Box]  # for the views: beside the tables, or under them if they are short

    @property
    def paper(self) -> complex:
        return PAPERS[self.name]

    @property
    def title_corner(self) -> complex:
        return complex(self.paper.real - MARGIN - title_block.WIDTH, MARGIN)


@dataclass(frozen=True)
class Layout:
    page: Page
    scale: float
    blocks: list[Block]
    origins: list[complex]


def _page(name: str, items: list[Item], notes: Sequence[str], finish: float | None, is_failing: bool) -> Page | None:
    """None if the tables would take more than half of the paper's width."""
    paper = PAPERS[name]
    top, floor = paper.imag - MARGIN, MARGIN + title_block.HEIGHT + (title_block.WARNING_HEIGHT if is_failing else 0)
    corner, placed = complex(paper.real - MARGIN - panel.WIDTH, top), []
    for item in (*items, Item(_PICTORIAL[0], lambda pen, corner: None)):
        if corner.imag - item.height < floor:
            corner = complex(corner.real - panel.WIDTH - 2, top)
        if corner.imag - item.height < floor or corner.real < paper.real / 2:
            return None
        placed.append((item, corner))
        corner -= 1j * item.height
    _, free = placed.pop()
    lowest = complex(free.real, floor)
    pictorial = (lowest + 2 + 2j, lowest + complex(panel.WIDTH - 2, min(free.imag - floor, _PICTORIAL[1]) - 2))
    written = panel.notes_item(notes, finish, min(paper.real - title_block.WIDTH, free.real) - 2 * MARGIN - 4)
    placed.append((written, complex(MARGIN + 2, MARGIN + written.height)))
    foot = max(floor, MARGIN + written.height)
    rooms = [(complex(MARGIN, foot), complex(free.real, top))]
    if free.imag > pictorial[1].imag:
        rooms.append((complex(MARGIN, max(foot, pictorial[1].imag)), free + panel.WIDTH))
    return Page(name, placed, pictorial, rooms)


def _row(blocks: list[Block], aligned: bool) -> tuple[complex, list[float]]:
    """The size of a row, and each origin's height above its foot. Projections keep one level, and details do not."""
    width = sum(each.size.real for each in blocks) + _GAP * (len(blocks) + 1)
    level = [each for each in blocks if aligned and not each.subject.enlarges]
    foot = min((each.low.imag for each in level), default=0.0)
    heights = [-foot if aligned and not each.subject.enlarges else -each.low.imag for each in blocks]
    return complex(width, max(up + each.high.imag for up, each in zip(heights, blocks, strict=True))), heights


def _arranged(rows: list[list[Block]], room: Box) -> dict[int, complex] | None:
    """The origin of each block, by its identity."""
    low, high = room
    shapes = [_row(row, aligned=k == 0 and not row[0].view.caption) for k, row in enumerate(rows)]
    spare = ((high - low).imag - sum(size.imag for size, _ in shapes)) / (len(rows) + 1)
    if spare < _GAP / 2 or any(size.real > (high - low).real for size, _ in shapes):
        return None
    origins, level = {}, high.imag
    for row, (size, heights) in zip(rows, shapes, strict=True):
        level -= spare + size.imag
        gap, left = _GAP + ((high - low).real - size.real) / (len(row) + 1), low.real
        for each, height in zip(row, heights, strict=True):
            origins[id(each)] = complex(left + gap - each.low.real, level + height)
            left += gap + each.size.real
    return origins


def _wrapped(first: list[Block], rest: list[Block], width: float) -> list[list[Block]]:
    """Each of the rest joins the first row that has room for it."""
    rows = [list(first)]
    for each in rest:
        roomy = (row for row in rows if _row([*row, each], aligned=False)[0].real <= width)
        if (row := next(roomy, None)) is None:
            rows.append([each])
        else:
            row.append(each)
    return rows


def _origins(blocks: list[Block], room: Box) -> list[complex] | None:
    """Views with captions are no projections: they join the row of those that are, or go in rows below it."""
    projected, free = ([each for each in blocks if bool(each.view.caption) == is_free] for is_free in (False, True))
    whole = [each for each in free if not each.subject.enlarges]
    details = [each for each in free if each.subject.enlarges]
    width, tallest_first = (room[1] - room[0]).real, sorted(free, key=lambda each: -each.size.imag)
    for rows in (
        [projected + whole, details],
        [projected + free],
        [projected, *_wrapped([], free, width)],
        _wrapped(projected, free, width),
        _wrapped(projected, tallest_first, width),
    ):
        if origins := _arranged([row for row in rows if row], room):
            return [origins[id(each)] for each in blocks]
    return None


def _largest_view(page: Page, scale: float) -> float:
    return page.paper.real if scale <= 1 else _LARGEST_VIEW * page.paper.imag


def _fitted(blocks: list[Block], scale: float, pages: list[Page]) -> Layout | None:
    """On the first of these pages that holds them."""
    for page in pages:
        for room in page.rooms:
            if origins := _origins(blocks, room):
                return Layout(page, scale, blocks, origins)
    return None


def _choices(subjects: list[Subject], scale: float) -> Iterator[list[Block]]:
    """With the details as large as they ask to be, and then with the largest of them ever smaller."""
    views = [block(subject, scale) for subject in subjects]
    details = [(each, subject) for subject in subjects for each in subject.circled]
    while True:
        yield views + [block(detail_subject(each, subject, scale), scale) for each, subject in details]
        shrinking = [k for k, (each, _) in enumerate(details) if each.smaller(scale).times(scale) < each.times(scale)]
        if not shrinking:
            return
        k = max(shrinking, key=lambda k: details[k][0].times(scale) * details[k][0].detail.radius)
        details[k] = (details[k][0].smaller(scale), details[k][1])


def _at_largest_scale(subjects: list[Subject], pages: list[Page], spare: list[Page]) -> Layout | None:
    """The `spare` paper is for a piece that would otherwise be reduced, or hard to read."""
    largest = max(max((high - low).real, (high - low).imag) for low, high in (each.corners for each in subjects))
    for scale in SCALES:
        allowed = pages + spare if scale <= 1 or scale * largest <= _HARD_TO_READ else pages
        tried = [page for page in allowed if scale * largest <= _largest_view(page, scale)]
        for blocks in _choices(subjects, scale) if tried else ():
            if layout := _fitted(blocks, scale, tried):
                return layout
    return None


def lay_out(subjects: list[Subject], items: list[Item], drawing: Drawing, is_failing: bool) -> Layout:
    """The largest scale that fits the least paper which holds the tables, or the next paper if that is worth it.

    The sheet is then on the smallest paper that has room for that scale.
    """
    pages = [page for name in PAPERS if (page := _page(name, items, drawing.notes, drawing.finish, is_failing))]
    usual = 1 + sum(page.paper.real < PAPERS[drawing.least_paper].real for page in pages)
    layout = _at_largest_scale(subjects, pages[:usual], pages[usual : usual + 1])
    layout = layout or _at_largest_scale(subjects, pages, [])
    if layout is None:
        raise GeometryError("it is too large to draw")
    # Having taken the larger paper, it may as well fill it.
    if layout.scale >= 1 and any(layout.page is page for page in pages[usual:]):
        return _at_largest_scale(subjects, [layout.page], []) or layout
    return layout
