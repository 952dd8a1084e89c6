"""The needle through its cams: the passages that the build proves, past the outlines that it cuts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from knitcad.calculation.animation import Animation, Label, Level, Look, Reading, Shape, Stage, Take, corners
from knitcad.elements.cams.animation import OUTLINE_TOLERANCE, butt_outline, slopes
from knitcad.mechanics import Array
from knitcad.mechanics.butt_room import pushed, room
from knitcad.mechanics.butts import Butt
from knitcad.model.assembly import Model
from knitcad.model.bodies import Body, Machined, Prism, Wrapped
from knitcad.model.butt_run import ButtRun, Passage
from knitcad.parts.cam_track.keys import KNIT, MISS, TUCK
from knitcad.parts.cam_track.needle_picture import close_up, levels, loop_places, needle_shapes
from knitcad.parts.cam_track.track import Track
from knitcad.profiles.curves import xy

_FRAMES = 300
_STEP = 0.02  # mm between the places at which the butt is stood, at most
_LEAST_LENGTH, _MOST_PLAIN_FEEDERS = 70.0, 3  # so many are shown, where they are short, even if they are all alike
_METAL_SHOWN = 6.0  # mm beyond the channel, round a cylinder
_MARGIN = 0.015  # of the length that is shown
_DOES = {KNIT: "knit", TUCK: "tuck", MISS: "miss"}


@dataclass(frozen=True, eq=False)
class _Window:
    """The part of a passage that is shown. `level` is its track's height at rest, and `letters` are its feeders'."""

    passage: Passage
    level: float
    left: float
    right: float
    letters: str = ""

    def path(self, butt: Butt, cams: Sequence[Shape]) -> Array:
        """Of the butt's middle in each frame. It moves only when a cam pushes it, so it uses up its play."""
        steps_a_frame = math.ceil((self.right - self.left) / (_FRAMES - 1) / _STEP)
        x, meant = np.linspace(self.left, self.right, steps_a_frame * (_FRAMES - 1) + 1), self.passage.path
        middle = np.interp(x, meant.real, meant.imag)
        edges = np.concatenate([np.stack([cam.points, np.roll(cam.points, 1)], axis=1) for cam in cams])
        floor, ceiling = room(edges, butt, x, middle)
        order = slice(None, None, -1 if self.passage.is_backwards else 1)
        return (x[order] + 1j * pushed(floor[order], ceiling[order], middle[order][0]))[::steps_a_frame]


def _telling_feeders(row: str, least: int) -> slice:
    """The shortest stretch of a track's feeders that has a cam of each of its kinds."""
    lengths = range(min(least, len(row)), len(row) + 1)
    stretches = (slice(first, first + length) for length in lengths for first in range(len(row) - length + 1))
    return next(stretch for stretch in stretches if set(row[stretch]) == set(row))


def _windows(track: Track, run: ButtRun, track_pitch: float) -> Iterator[_Window]:
    for count, passage in enumerate(run.passages):
        start, end = passage.path[0].real, passage.path[-1].real
        if not run.datum:
            yield _Window(passage, 0.0, start, end)
            continue
        number = count * len(track.pattern) // len(run.passages)  # each track has the same settings
        passed = (2 * track.pattern[number])[: round((end - start) / track.pitch)]
        shown = _telling_feeders(passed, min(math.ceil(_LEAST_LENGTH / track.pitch), _MOST_PLAIN_FEEDERS))
        left, right = (start + feeder * track.pitch for feeder in (shown.start, shown.stop))
        yield _Window(passage, -number * track_pitch, left, right, passed[shown])


def _outlines(name: str, body: Body, slides: bool) -> Iterator[tuple[str, Shape]]:
    """Of a cam as it lies flat: its metal, and then its grooves."""
    stock, cuts = (body.stock, body.cuts) if isinstance(body, Machined) else ((body,), ())
    layers: dict[Look, Sequence[object]] = {"sliding" if slides else "metal": stock, "hollow": cuts}
    for look, solids in layers.items():
        for solid in solids:
            if isinstance(solid, Prism | Wrapped):
                yield name, Shape(solid.profile.outer.points(OUTLINE_TOLERANCE), look)


class _Cams:
    def __init__(self, model: Model, run: ButtRun) -> None:
        self.radius, sliding = run.datum, run.passages[0].slid
        self.places = {name: np.array(model.piece(name).places) for name in run.cams}
        self.outlines = [each for name in run.cams for each in _outlines(name, model.piece(name).body, name in sliding)]

    def on_the_carriage(self, passage: Passage) -> Iterator[Shape]:
        for name, outline in self.outlines:
            points = outline.points + passage.slid.get(name, 0j)
            for at in self.places[name]:
                yield Shape(xy(points) @ at[:2, :2].T @ (1, 1j) + complex(*at[:2, 3]), outline.look)

    def round_the_cylinder(self, passage: Passage, low: complex, high: complex) -> Iterator[Shape]:
        """What lies between two corners, cut off there."""
        laps = math.tau * self.radius * np.arange(-1, 3)
        for name, outline in self.outlines:
            places, (first, last) = self.places[name], corners(outline.points)
            seats = self.radius * np.arctan2(places[:, 1, 0], places[:, 0, 0]) + 1j * places[:, 2, 3]
            origins = np.add.outer(seats + passage.slid.get(name, 0j), laps).ravel()
            for origin in origins[((origins + last).real > low.real) & ((origins + first).real < high.real)]:
                whole = shapely.Polygon(xy(outline.points + origin))
                for part in shapely.get_parts(shapely.clip_by_rect(whole, low.real, low.imag, high.real, high.imag)):
                    yield Shape(shapely.get_coordinates(part) @ (1, 1j), outline.look)


def _in_view(track: Track, cams: _Cams, window: _Window) -> list[Shape]:
    """Round a cylinder, that is a band of one track."""
    if not track.radius:
        return list(cams.on_the_carriage(window.passage))
    lowest, highest = (window.level + height for height in track.levels)
    beyond = track.channel.half_width + track.travel + _METAL_SHOWN
    low, high = complex(window.left, lowest - beyond), complex(window.right, highest + beyond)
    return list(cams.round_the_cylinder(window.passage, low, high))


def _take(track: Track, cams: _Cams, window: _Window) -> Take:
    shapes = _in_view(track, cams, window)
    path, knitting = window.path(track.channel.butt, shapes), track.knitting
    heights, margin = path.imag - window.level, _MARGIN * (window.right - window.left)
    low, high = corners(np.concatenate([shape.points for shape in shapes]), margin)
    shapes.append(Shape(path, "trace"))
    labels = [
        Label(_DOES[letter], complex(window.left + (feeder + 0.5) * track.pitch, low.imag + 2 * margin))
        for feeder, letter in enumerate(window.letters)
        if len(track.paths) > 1
    ]
    readings = [
        Reading("Along", path.real - window.left, "mm"),
        Reading("Height", heights, "mm"),
        Reading("Slope", slopes(path), "°"),
    ]
    marked: list[Level] = []
    beside: list[Stage] = []
    if knitting:
        lowest, highest = track.levels[0] - track.travel, max(track.levels[1] + track.travel, knitting.clearing_height)
        plane = high.imag - lowest  # the knock-over plane, as close over the cams as the head allows
        heads = path.real + 1j * (plane + heights)
        shapes += [Shape(heads, "trace"), *needle_shapes(knitting, heads, heights, plane - window.level)]
        marked = [Level(plane + level.height) for level in levels(knitting, TUCK in track.paths)]
        high = complex(high.real, plane + highest + margin)
        beside.append(close_up(knitting, heights, lowest, highest, TUCK in track.paths))
        readings.append(Reading("Old loop", loop_places(knitting, heights)))
    shapes.append(Shape(butt_outline(track.channel.butt), "butt", path))
    stage = Stage(low, high, tuple(shapes), tuple(labels), tuple(marked))
    return Take(window.passage.words, (stage, *beside), tuple(readings), int(heights.argmax()))


def animation(track: Track, track_pitch: float, model: Model) -> Animation:
    run = next(motion for motion in model.motions if isinstance(motion, ButtRun))
    cams = _Cams(model, run)
    takes = tuple(_take(track, cams, window) for window in _windows(track, run, track_pitch))
    caption = "The cams' faces." if not track.radius else "The cams of one track, laid flat and seen from outside."
    caption += " The butt moves only when a cam pushes it, so it lags its path by its play."
    if track.travel:
        caption += " The stitch cams, which are set, are blue."
    if track.knitting is None:
        return Animation("The butt through its cams", caption + " No needle is given, so none is shown.", takes)
    caption += (
        " Heights are of the needle's head above the knock-over plane, in mm. Its stem is shortened, its hook is "
        "turned into view, and its old loop is red. The latch is drawn open or shut by those heights: its swing is "
        "not calculated."
    )
    return Animation("The needle through its cams", caption, takes)
