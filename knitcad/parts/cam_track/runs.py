"""What the build is to run a butt through: every track, at the middle and at both ends of the stitch range."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from knitcad.mechanics import Array
from knitcad.mechanics.cam_path import Segment, heights
from knitcad.model.butt_run import ButtRun, Goal, Passage
from knitcad.parts.cam_track.joints import repeated
from knitcad.parts.cam_track.keys import KNIT, MISS, PREFIXES, TUCK
from knitcad.parts.cam_track.needle import bridging
from knitcad.parts.cam_track.track import Track
from knitcad.parts.cam_track.vee import Vee

Span = tuple[float, float]
_SPACING = 0.04  # mm between the points of a path


def _settings(track: Track) -> dict[str, float]:
    if not track.travel:
        return {"": 0.0}
    return {", middle stitch": 0.0, ", longest stitch": -track.travel, ", shortest stitch": track.travel}


def _goals(track: Track, letter: str, span: Span, level: float = 0.0) -> list[Goal]:
    if (knitting := track.knitting) is None:
        return []
    (opens, drops), knocked_over = knitting.tucking_heights, level - knitting.yarn
    low, high = {KNIT: (knitting.clearing_height, math.inf), TUCK: (opens, drops), MISS: (-math.inf, opens)}[letter]
    return [Goal(*span, (level + low, level + high), math.inf if letter == MISS else knocked_over)]


def _spaced(left: float, right: float) -> Array:
    return np.linspace(left, right, math.ceil((right - left) / _SPACING), endpoint=False)


def _outside(track: Track, x: Array, spans: Sequence[Span]) -> Array:
    """Whether no part of the butt, nor of its play, reaches into any of the spans."""
    reach = track.channel.butt.thickness / 2 + track.channel.clearance
    return np.logical_and.reduce([np.ones(len(x), bool), *((x < a - reach) | (x > b + reach) for a, b in spans)])


def _run(track: Track, cams: Mapping[str, float], passages: Sequence[Passage], tip: float) -> ButtRun:
    channel = track.channel
    steepest = max(track.max_angle, math.degrees(math.atan(channel.entry_slope)))
    bridged = max(bridging(path, channel.swept) for path in track.paths.values())
    return ButtRun(cams, tuple(passages), channel.butt, channel.clearance, bridged, steepest, tip, track.radius)


def _round_the_cylinder(track: Track, start: float, track_pitch: float, ramps: Sequence[Span]) -> Iterator[Passage]:
    """The whole way round at the middle setting. At the others, until every pair of neighbours has been met."""
    x = _spaced(start, start + track.pitch)
    lifts = {letter: heights(repeated(path), x) for letter, path in track.paths.items()}
    is_guided = dict.fromkeys(track.paths, _outside(track, x, ramps))
    leaving, entering = np.zeros(len(x)), np.zeros(len(x))  # shares of the setting: of the stitch cam before, and this
    if slide := track.slide:
        flare = track.channel.flare(track.travel).length
        leaving = np.interp(x, (start, start + flare), (1, 0))
        entering = np.interp(x, (slide.entry, slide.entry + flare), (0, 1))
        is_guided[MISS] = _outside(track, x, [*ramps, (slide.entry, slide.exit)])
    for number, row in enumerate(track.pattern):
        pairs = list(zip(row, row[1:] + row[0], strict=True))
        all_met = min(max(map(pairs.index, pairs)) + 2, len(row))
        level = -number * track_pitch
        for words, setting in _settings(track).items():
            letters = row[:all_met] if setting else row
            origins = [k * track.pitch for k in range(len(letters) + 1)]
            feeders = list(zip(origins, letters + row[len(letters) % len(row)], strict=True))
            moves = {letter: 0.0 if letter == MISS else setting for letter in track.paths}
            path = np.concatenate(
                [
                    x + at + 1j * (level + lifts[letter] + moves[before] * leaving + moves[letter] * entering)
                    for (at, letter), before in zip(feeders, row[-1] + letters, strict=True)
                ]
            )
            guided = np.concatenate([is_guided[letter] for _, letter in feeders])
            spans = (((start + at, start + at + track.pitch), letter) for at, letter in feeders[:-1])
            goals = tuple(goal for span, letter in spans for goal in _goals(track, letter, span, level))
            slid = {f"{PREFIXES[letter]}stitch": 1j * setting for letter in track.paths}
            yield Passage(f"track {number + 1}{words}", path, guided, goals, slid)


def round_a_cylinder(
    track: Track, cams: Mapping[str, float], start: float, track_pitch: float, ramps: Sequence[Span]
) -> ButtRun:
    """The first feeder's cams begin at `start`. `ramps` are where its flanks open, for a joint or a gate."""
    passages = list(_round_the_cylinder(track, start, track_pitch, ramps))
    return _run(track, cams, passages, track.radius + track.channel.gap + track.channel.engaged)


def _both_ways(
    track: Track, words: str, segments: list[Segment], open_spans: Sequence[Span], slid: complex
) -> Iterator[Passage]:
    middle, x = track.pitch / 2, _spaced(0, track.pitch)
    crest = max(segments, key=lambda segment: segment.end.imag).end.real - middle
    path, reach = x - middle + 1j * heights(segments, x), track.channel.butt.thickness
    for way, after in (("to the right", (crest - reach, middle)), ("to the left", (-middle, crest + reach))):
        goals = tuple(_goals(track, KNIT, after))
        yield Passage(
            f"{way}{words}", path, _outside(track, x, open_spans), goals, {"stitch": slid}, way == "to the left"
        )


def along_a_flat_bed(track: Track, cams: Sequence[str], thickness: float, vee: Vee | None) -> ButtRun:
    """The cams lie about x = 0, with their faces at z = `thickness`."""
    passages: list[Passage] = []
    funnel, length = track.channel.funnel.length, track.pitch
    for words, setting in _settings(track).items():
        if vee is None:
            passages += _both_ways(track, words, track.segments, ((0, funnel), (length - funnel, length)), 0j)
            continue
        # Only the channel between the raising cam and a stitch cam, and that under the guard, are closed.
        path, (_, straight_from, straight_to, _) = vee.path(setting), vee.rise(setting).breaks
        rise = max(path, key=lambda segment: segment.rise)
        foot, head = (rise.start.real + share * rise.length for share in (straight_from, straight_to))
        corner = (head, max(rise.end.real, vee.inner_flank(vee.ceiling).real + vee.guard_gap))
        spans = ((0, foot), corner, (length - corner[1], length - corner[0]), (length - foot, length))
        passages += _both_ways(track, words, path, spans, vee.shift(setting))
    return _run(track, dict.fromkeys(cams, 0.0), passages, thickness - track.channel.engaged)
