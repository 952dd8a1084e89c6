"""One feeder's needle path: the laws and lengths that the design leaves out."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from knitcad.mechanics.cam_blend import EVEN_END, Blend
from knitcad.mechanics.cam_flanks import Limits
from knitcad.mechanics.cam_laws import EVEN_SPEED_LAW, STANDARD_LAWS, Law, StraightLaw
from knitcad.mechanics.cam_path import Segment, jumps
from knitcad.parts.cam_track.flank import Flank, StraightFlank, ample, is_within, shortest
from knitcad.parts.cam_track.matching import matched, matched_laws, matched_lengths
from knitcad.parts.cam_track.moves import Move

# The laws for the flanks that name none, in order of preference. Each flank takes the shortest of a group. The modified
# sine has the gentlest slope among those that start at zero acceleration, and so join anything.
Laws = tuple[str, ...]
MATCHED: Laws = ("shockless", "blend")
_FROM_REST = tuple(name for name in STANDARD_LAWS if name != "harmonic")
USUAL_LAWS: tuple[Laws, ...] = (("shockless",), MATCHED, ("modified_sine",))
ALL_LAWS: tuple[Laws, ...] = (*USUAL_LAWS, _FROM_REST, ("harmonic",))

_ROUNDING = 0.05  # mm by which typed lengths may miss the feeder's pitch
_FLANKS_SHARE = 0.8  # of the spare length, where dwells can take the rest
_AMPLE_DWELL = 0.5
_ROOMY = 1.25  # a path that has all the room it wants is so many times its least length


@dataclass(frozen=True)
class _Stretch:
    """A segment before it is laid out. `law` gives a flank's law at a length, and a dwell has none."""

    rise: float
    law: Callable[[float], Law] | None
    needed: float  # to keep within the limits; 0 where that shows only once it is laid out
    fixed_length: float | None
    flank: Flank | None = None
    start: float | None = None  # from which it shares in the spare room, if that is not what it needs
    wanted: float = 0.0  # up to this length it takes the spare room before any other

    @property
    def least(self) -> float:
        return self.fixed_length or self.start or self.needed

    @property
    def amply(self) -> "_Stretch":
        if self.law is None:
            return replace(self, start=max(self.needed, _AMPLE_DWELL))
        return replace(self, start=ample(self.flank)) if self.flank else self


def _shared_out(stretches: list[_Stretch], pitch: float) -> list[float]:
    """The length of each. Those that are not fixed share what is spare."""
    lengths = np.array([stretch.least for stretch in stretches])
    free = np.array([stretch.fixed_length is None for stretch in stretches])
    moving = np.array([stretch.law is not None for stretch in stretches])
    for k, stretch in enumerate(stretches):
        lengths[k] += max(min(stretch.wanted - lengths[k], pitch - lengths.sum()), 0)
    flanks, dwells, spare = free & moving, free & ~moving, pitch - lengths.sum()
    if spare > 0 and flanks.any():
        # Longer flanks are gentler, so they take the room first: up to twice their length if dwells take the rest.
        least = lengths[flanks].sum()
        added = min(_FLANKS_SHARE * spare, least) if dwells.any() else spare
        lengths[flanks] *= 1 + added / least
    if spare > 0 and dwells.any():
        lengths[dwells] += (pitch - lengths.sum()) / dwells.sum()
    if not free.any() and abs(spare) < _ROUNDING:
        lengths *= pitch / lengths.sum()
    return lengths.tolist()


def _is_smooth(segments: list[Segment]) -> bool:
    """Whether the acceleration has no step, but where a straight flank brings its own."""
    is_straight = [isinstance(segment.law, StraightLaw) for segment in segments]
    steps = enumerate(jumps(segments, 2))
    return all(step < 1e-7 or is_straight[k] or is_straight[k - 1] for k, step in steps)


def _best(layouts: Iterable[tuple[Laws, list[Segment]]]) -> list[Segment] | None:
    """The first that joins smoothly all round, or else the first whose steps come from the laws that were given."""
    stepped = []
    for laws, segments in layouts:
        if _is_smooth(segments):
            return segments
        if set(laws) <= set(_FROM_REST):
            stepped.append(segments)
    return stepped[0] if stepped else None


@dataclass(frozen=True)
class Path:
    """The path that a design describes, to be laid out in some pitch."""

    moves: tuple[Move, ...]
    limits: Limits
    _known: dict[Laws, list[_Stretch]] = field(default_factory=dict, init=False, repr=False)

    def _stretch(self, move: Move, laws: Laws) -> _Stretch:
        height = abs(move.rise)
        if not height:
            return _Stretch(0.0, None, move.least, move.length)
        if move.law == "straight":
            straight = StraightFlank(move.straight, height, self.limits)
            fixed = move.length or straight.own_length
            return _Stretch(move.rise, straight.law, 0.0 if fixed else straight.shortest, fixed)
        flanks = (Flank(name, move.steepness, height, self.limits) for name in ((move.law,) if move.law else laws))
        flank = min(flanks, key=shortest)
        # The even-speed law is only there to save room. A cam that is shorter than need be has less for its screws.
        wanted = shortest(replace(flank, name="modified_sine")) if flank.name == EVEN_SPEED_LAW else 0.0
        return _Stretch(move.rise, flank.law, shortest(flank), move.length, flank, wanted=wanted)

    def _matched_stretches(self) -> Iterator[_Stretch]:
        laws = matched_laws(self.moves)
        lengths = matched_lengths(self.moves, laws, self.limits)
        for k, (move, law) in enumerate(zip(self.moves, laws, strict=True)):
            if law == "blend":
                stretch = _Stretch(move.rise, lambda length: Blend(EVEN_END), lengths[k], move.length)
            else:
                stretch = self._stretch(move, (law,) if law else ())
            yield replace(stretch, needed=0.0 if move.length else lengths[k]) if k in lengths else stretch

    def _stretches(self, laws: Laws) -> list[_Stretch]:
        if laws not in self._known:
            plain = (self._stretch(move, laws) for move in self.moves)
            self._known[laws] = list(self._matched_stretches() if laws == MATCHED else plain)
        return self._known[laws]

    def _joined(self, laws: Laws, stretches: list[_Stretch], pitch: float) -> list[Segment]:
        segments, start = [], 0j
        for stretch, length in zip(stretches, _shared_out(stretches, pitch), strict=True):
            segments.append(Segment(start, start + complex(length, stretch.rise), stretch.law and stretch.law(length)))
            start = segments[-1].end
        if pitch - start.real >= _ROUNDING:
            segments.append(Segment(start, complex(pitch, start.imag), None))
        if laws != MATCHED:
            return segments
        return matched(segments, kept=[k for k, move in enumerate(self.moves) if move.steepness])

    def _choices(self, choices: tuple[Laws, ...]) -> Iterator[tuple[Laws, list[_Stretch]]]:
        """One law is tried from ample lengths first. Released designs have the paths that this gives."""
        for laws in choices:
            if laws == MATCHED and "shockless" not in matched_laws(self.moves):
                continue
            if laws in USUAL_LAWS and laws != MATCHED:
                yield laws, [stretch.amply for stretch in self._stretches(laws)]
            yield laws, self._stretches(laws)

    def _fitting(self, pitch: float, choices: tuple[Laws, ...]) -> Iterator[tuple[Laws, list[Segment]]]:
        for laws, stretches in self._choices(choices):
            slack = _ROUNDING if all(stretch.fixed_length for stretch in stretches) else 1e-9
            if sum(stretch.least for stretch in stretches) > pitch + slack:
                continue
            pairs = zip(stretches, _shared_out(stretches, pitch), strict=True)
            if any(length < stretch.needed for stretch, length in pairs if stretch.law):
                continue
            segments = self._joined(laws, stretches, pitch)
            if laws != MATCHED or all(map(self._is_within, segments)):
                yield laws, segments

    def _is_within(self, segment: Segment) -> bool:
        if segment.law is None or isinstance(segment.law, StraightLaw):
            return True
        return is_within(segment.law, segment.length, abs(segment.rise), self.limits)

    def within_limits(self, pitch: float, choices: tuple[Laws, ...] = ALL_LAWS) -> list[Segment] | None:
        """A layout that fits the pitch, with every flank within the limits."""
        return _best(self._fitting(pitch, choices))

    @cached_property
    def at_a_crawl(self) -> "Path":
        return replace(self, limits=replace(self.limits, max_bend=math.inf))

    def lay_out(self, pitch: float) -> list[Segment]:
        """Where no layout is within the limits, the needle's acceleration is given up first."""
        if segments := self.within_limits(pitch):
            return segments
        slow = self.at_a_crawl
        segments = _best((laws, slow._joined(laws, slow._stretches(laws), pitch)) for laws in USUAL_LAWS)
        assert segments, "the modified sine is always a last resort"
        return segments

    def roomy_length(self) -> float:
        """The length to give it where nothing bounds it, as on a flat bed."""
        stretches = self._stretches(MATCHED)
        return sum(stretch.fixed_length or _ROOMY * stretch.needed for stretch in stretches)
