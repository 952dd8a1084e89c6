"""The paths that a design may take, in order of preference, and how many feeders each leaves room for."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from knitcad.design.params import Inputs
from knitcad.mechanics.cam_path import Segment
from knitcad.mechanics.knitting import INCH
from knitcad.parts.cam_track.blocks import gate_room, usual_back
from knitcad.parts.cam_track.brief import Brief
from knitcad.parts.cam_track.cycle import Cycle
from knitcad.parts.cam_track.keys import MAX_FEEDERS, is_flat, is_grooved, rows_of
from knitcad.parts.cam_track.moves import Move, typed_moves
from knitcad.parts.cam_track.path import ALL_LAWS, USUAL_LAWS, Path

_FEEDERS_PER_INCH = 3  # of the diameter: what industrial machines find room for, with their yarn guides
_EDGE_ROUNDING = 0.1  # a cam's edges are in whole tenths
_EVERY_COUNT, _STRIDE = 12, 0.9  # after so many counts have failed, each next one is at most this share of the last


def _is_a_ring(inputs: Inputs) -> bool:
    """It cannot be taken off the needles, so it must have a gate."""
    return 1 in (inputs["blocks"], inputs["feeders"])


def _wants_gate(inputs: Inputs, brief: Brief) -> bool:
    """A printed block has no dowels, so it should not have to come off for a needle."""
    can_have_one = is_grooved(inputs) and not is_flat(inputs) and len(rows_of(inputs)) == 1
    return can_have_one and (_is_a_ring(inputs) or brief.channel.is_printed)


def _for_gate(inputs: Inputs, brief: Brief, cycle: Cycle) -> float:
    """The dwell that a joint with a needle gate needs."""
    channel = brief.channel
    back = inputs["back"] or usual_back(channel)
    top = cycle.crest + channel.half_width + channel.lead_in.mouth + back + _EDGE_ROUNDING
    return gate_room(channel, top, brief.limits.max_angle)


def _at_rest(inputs: Inputs, brief: Brief) -> float:
    """The dwell that a joint between feeders needs, or the end of a carriage."""
    channel = brief.channel
    if is_flat(inputs):
        return channel.funnel.length + channel.butt.thickness
    if brief.travel:
        return brief.pause
    return channel.accuracy.joint + 2 * channel.lead_in.length


def _typed(inputs: Inputs, brief: Brief) -> tuple[Move, ...]:
    moves, rest = typed_moves(inputs, brief.diameter), _at_rest(inputs, brief)
    if is_flat(inputs):
        return Move(0.0, rest), *moves, Move(0.0, rest)
    if not brief.travel:
        return moves
    is_only_dwell = sum(not move.rise for move in moves) == 1
    least = brief.pause_at_crest + (rest if is_only_dwell else 0.0)
    return tuple(replace(move, least=least) for move in moves)


def _chosen(inputs: Inputs, brief: Brief, cycle: Cycle) -> tuple[Path, ...]:
    """The paths of a cycle, each shorter than the last. Blocks give up their gate before anything else."""
    rest, pause = _at_rest(inputs, brief), brief.pause_at_crest if brief.travel else None
    if is_flat(inputs):
        return (Path(cycle.on_a_flat_bed(rest), brief.limits),)
    cycles = cycle.ever_shorter(has_pause=bool(pause))
    choices = [(each, rest) for each in cycles]
    if _wants_gate(inputs, brief):
        gated = [(each, _for_gate(inputs, brief, each)) for each in cycles]
        choices = gated if _is_a_ring(inputs) else [gated[0], *choices]
    return tuple(Path(each.on_a_cylinder(at_rest, pause), brief.limits) for each, at_rest in choices)


@dataclass(frozen=True)
class Layouts:
    paths: tuple[Path, ...]
    shock_free: Path | None  # the knitting cycle with that law, whatever law is given
    diameter: float
    greatest_count: int  # of feeders that are left to be chosen
    repeat: int  # of the pattern and the blocks, in feeders
    last_resorts: tuple[Path, ...] = ()  # the last of the paths, which give up the shock-free law

    @classmethod
    def of(cls, inputs: Inputs, brief: Brief) -> "Layouts":
        repeat, cycle = math.lcm(inputs["blocks"] or 1, *map(len, rows_of(inputs))), brief.cycle
        if cycle is None:
            return cls((Path(_typed(inputs, brief), brief.limits),), None, brief.diameter, MAX_FEEDERS, repeat)
        straight = () if cycle.flank.law else _chosen(inputs, brief, cycle.straightened)
        most = min(max(round(_FEEDERS_PER_INCH * brief.diameter / INCH), repeat), MAX_FEEDERS)
        shock_free = None if cycle.is_shock_free and not straight else _chosen(inputs, brief, cycle.shock_free)[-1]
        return cls((*_chosen(inputs, brief, cycle), *straight), shock_free, brief.diameter, most, repeat, straight)

    def pitch(self, feeders: int) -> float:
        return math.pi * self.diameter / feeders

    def path_for(self, pitch: float) -> Path:
        """Only lack of room gives up the first. Speed does not, since straight flanks accelerate a needle harder."""
        if len(self.paths) == 1:
            return self.paths[0]
        return next((path for path in self.paths if path.at_a_crawl.within_limits(pitch)), self.paths[-1])

    def rival(self, path: Path, pitch: float) -> list[Segment] | None:
        if self.shock_free is None or (self.last_resorts and path not in self.last_resorts):
            return None
        return self.shock_free.at_a_crawl.within_limits(pitch)

    def most_feeders(self) -> int | None:
        pitches = ((count, self.pitch(count)) for count in range(MAX_FEEDERS, 0, -1))
        return next((count for count, pitch in pitches if self.path_for(pitch).within_limits(pitch)), None)

    def _passing(self) -> Iterator[int]:
        """The most first; whole repeats of the pattern before others; and the usual laws before the rest."""
        found, counts = set(), range(self.greatest_count, 0, -1)
        for choices in (USUAL_LAWS, ALL_LAWS):
            for count in sorted(counts, key=lambda count: count % self.repeat > 0):
                if count not in found and self.paths[0].within_limits(self.pitch(count), choices):
                    found.add(count)
                    yield count

    def counts(self) -> Iterator[int]:
        """Numbers of feeders whose flanks pass, to be tried in turn."""
        tried: list[int] = []
        for count in self._passing():
            if len(tried) < _EVERY_COUNT or not _STRIDE * tried[-1] < count < tried[-1]:
                tried.append(count)
                yield count
        if not tried:
            # The checks are shown where the path just fits.
            length = self.paths[0].lay_out(self.pitch(MAX_FEEDERS))[-1].end.real
            yield max(int(self.pitch(1) / length + 1e-3), 1)
