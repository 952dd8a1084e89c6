"""The knitting cycle as a path: rest, clear, knock-over and up-throw. A tuck and a miss take the same length."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from knitcad.calculation.search import round_up
from knitcad.design.params import Inputs
from knitcad.mechanics.cam_flanks import Limits, Straight, straight_flank
from knitcad.mechanics.cam_laws import EVEN_SPEED_LAW, StraightLaw
from knitcad.mechanics.cam_path import Segment
from knitcad.parts.cam_track.matching import matched
from knitcad.parts.cam_track.moves import Move
from knitcad.parts.cam_track.needle import Stitch

# A slide begins with a dwell, for its flare. The needle is lifted this little from there, which eases it into the
# acceleration that a shock-free fall starts with.
_LIFT = 0.1
_HEIGHT_STEP = 0.05
_RESERVE_SHARES = (1.0, 0.5, 0.0)  # that are tried in turn, where the feeders leave little room
_LEAST_KNOCK_OVER = 0.05


@dataclass(frozen=True)
class Cycle:
    """Heights from rest. `flank` is a rise of any height that has the law which the design gives."""

    least_crest: float
    reserve: float  # above that
    knock_over: float
    flank: Move
    is_stroke_given: bool
    raising_law: str | None = None  # of a rise between two dwells, in place of the usual one

    @classmethod
    def of(cls, inputs: Inputs, stitch: Stitch, margin: float) -> "Cycle":
        knock_over, stroke = max(stitch.knock_over, _LEAST_KNOCK_OVER), inputs["stroke"]
        if stroke:
            knock_over = min(knock_over, stroke / 2)
            return cls(stroke - knock_over, 0.0, knock_over, Move.of(1.0, inputs), True)
        clearing = float(round_up(stitch.knitting.clearing_height + margin, _HEIGHT_STEP))
        reserve = float(round_up(stitch.clearing_reserve, _HEIGHT_STEP))
        return cls(clearing, reserve, knock_over, Move.of(1.0, inputs), False)

    @property
    def crest(self) -> float:
        return self.least_crest + self.reserve

    @property
    def is_shock_free(self) -> bool:
        return self.flank.law in (None, "shockless")

    def ever_shorter(self, has_pause: bool) -> list["Cycle"]:
        """It, and then what takes less room: first by a straighter raising cam, and last by giving up its reserve."""
        shorter = replace(self, raising_law=EVEN_SPEED_LAW) if has_pause and self.is_shock_free else self
        return list(dict.fromkeys([self, *(replace(shorter, reserve=k * self.reserve) for k in _RESERVE_SHARES)]))

    @property
    def straightened(self) -> "Cycle":
        return replace(self, flank=Move(1.0, law="straight"))

    @property
    def shock_free(self) -> "Cycle":
        return replace(self, flank=Move(1.0))

    def _main(self, rise: float) -> Move:
        return replace(self.flank, rise=rise)

    def _beside_dwell(self, rise: float) -> Move:
        return Move(rise) if self.is_shock_free else self._main(rise)

    def on_a_cylinder(self, rest: float, pause: float | None) -> tuple[Move, ...]:
        """`rest` is the least length at rest. A slide begins in a `pause` at the top."""
        lift = _LIFT if pause and self.is_shock_free else 0.0
        top = self.crest if self.is_stroke_given else self.crest + lift
        return (
            Move(0.0, least=rest),
            Move(top - lift, law=self.raising_law) if self.raising_law else self._beside_dwell(top - lift),
            *([Move(0.0, pause)] if pause else []),
            *([Move(lift)] if lift else []),
            self._main(-top - self.knock_over),
            self._beside_dwell(self.knock_over),
        )

    def on_a_flat_bed(self, rest: float) -> tuple[Move, ...]:
        """The same from either end, so the needle passes under the idle stitch cam before it rises."""
        stroke, ends = self.crest + self.knock_over, Move(0.0, rest)
        half = (self._beside_dwell(-self.knock_over), self._main(stroke))
        return (ends, *half, *(move.reversed() for move in reversed(half)), ends)


def tucking(segments: Sequence[Segment], share: float, limits: Limits) -> list[Segment]:
    """The path with every height above rest brought down to this share of it."""

    def lowered(point: complex) -> complex:
        return complex(point.real, min(point.imag, share * point.imag))

    def retraced(segment: Segment) -> Segment:
        new, law = Segment(lowered(segment.start), lowered(segment.end), segment.law), segment.law
        if not isinstance(law, StraightLaw) or new.rise == segment.rise:
            return new
        radii = Straight(segment.length, None, law.start_radius, law.end_radius)
        return replace(new, law=straight_flank(abs(new.rise), radii, limits))

    return matched([retraced(segment) for segment in segments])


def missing(segments: Sequence[Segment]) -> list[Segment]:
    return [Segment(0j, complex(segments[-1].end.real), None)]
