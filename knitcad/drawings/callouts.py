"""Callouts in a fan above their view. Leaders on one side are parallel, so that none crosses a label. Paper mm."""

from dataclasses import dataclass

from knitcad.drawings import lettering, symbols
from knitcad.drawings.pen import Pen
from knitcad.drawings.symbols import BOX, LETTERS
from knitcad.model.drawing import Callout

_SLANT = 0.2  # of a leader, sideways for each mm that it rises
_APART = 2.5  # between two leaders
_ELBOW = 3.5 + 1.5j  # where a leader turns, to meet an upright face from outside the metal
_PAST_MOUTH = 2.5  # where a leader from a bore turns up
_SHOULDER, _LINE, _GAP = 2.0, 4.0, 1.8


@dataclass(frozen=True)
class PlacedCallout:
    callout: Callout
    leader: tuple[complex, ...]  # from the target to the knee
    way: int  # 1 if the label stands right of the knee, else −1
    size: complex

    def crossing(self, level: float) -> float:
        """The x of its leader at a height."""
        start, knee = self.leader[-2:]
        return start.real + (knee - start).real * (level - start.imag) / (knee - start).imag

    @property
    def corners(self) -> tuple[complex, complex]:
        knee = self.leader[-1]
        left = knee.real + _SHOULDER if self.way > 0 else knee.real - _SHOULDER - self.size.real
        low = complex(left, knee.imag - (BOX / 2 if self.callout.frames else 0))
        return low, low + self.size


def _size(callout: Callout) -> complex:
    widths = [lettering.width(line, LETTERS) for line in callout.lines]
    widths += [symbols.frame_width(frame) for frame in callout.frames]
    height = _LINE * len(callout.lines) + BOX * len(callout.frames)
    if callout.finish:
        widths.append(symbols.finish_width(callout.finish))
        height += symbols.FINISH_HEIGHT
    width = max(widths, default=0.0) + (symbols.DATUM_REACH if callout.datum else 0)
    return complex(width, max(height, BOX if callout.datum else 0))


def _fan(starts: list[tuple[Callout, tuple[complex, ...]]], base: float, way: int) -> list[PlacedCallout]:
    """The outermost leader gets the lowest label, and each further one rises past the labels that it would meet."""

    def reach(leader: tuple[complex, ...]) -> float:
        """How far out the leader is where it leaves the view."""
        return way * leader[-1].real + _SLANT * (base - leader[-1].imag)

    placed: list[PlacedCallout] = []
    outermost = float("inf")
    for callout, leader in sorted(starts, key=lambda start: -reach(start[1])):
        outermost = min(reach(leader), outermost - _APART)
        size, level = _size(callout), base
        for other in placed:
            far_end = outermost + _SLANT * (level + size.imag - base) + _SHOULDER + size.real + _GAP
            if far_end > way * other.leader[-1].real - _SLANT * (other.leader[-1].imag - level):
                level = max(level, other.corners[1].imag + _GAP)
        height = level + (BOX / 2 if callout.frames else 0)
        knee = complex(way * (outermost + _SLANT * (height - base)), height)
        placed.append(PlacedCallout(callout, (*leader, knee), way, size))
    return placed


def place_callouts(callouts: tuple[Callout, ...], scale: float, middle: float, base: float) -> list[PlacedCallout]:
    """Labels stand above `base`. Those of targets left of `middle` go to the left."""
    starts: list[tuple[Callout, tuple[complex, ...]]] = []
    for callout in dict.fromkeys(callouts):
        target = scale * callout.at
        elbow = target + complex(callout.lean * _ELBOW.real, _ELBOW.imag)
        if callout.via is not None:
            elbow = scale * callout.via + callout.lean * _PAST_MOUTH
        starts.append((callout, (target, elbow) if callout.lean else (target,)))
    left = [start for start in starts if start[1][-1].real < middle - 1e-6]
    right = [start for start in starts if start[1][-1].real >= middle - 1e-6]
    return _fan(left, base, -1) + _fan(right, base, 1)


def draw_callout(pen: Pen, placed: PlacedCallout, origin: complex) -> None:
    callout, way = placed.callout, placed.way
    leader = [origin + point for point in placed.leader]
    near = leader[-1] + way * _SHOULDER
    level = origin.imag + placed.corners[0].imag

    def corner(width: float) -> complex:
        return complex(near.real if way > 0 else near.real - width, level)

    width = placed.size.real - (symbols.DATUM_REACH if callout.datum else 0)
    if callout.frames:
        width = symbols.frame_width(callout.frames[0])
    pen.line([*leader, near if callout.frames else near + way * width])
    pen.arrowhead(leader[0], leader[1])
    if callout.datum:
        symbols.draw_datum(pen, callout.datum, near + way * width, way)
    for frame in callout.frames:
        symbols.draw_frame(pen, frame, corner(symbols.frame_width(frame)))
        level += BOX
    if callout.finish:
        symbols.draw_finish(pen, callout.finish, corner(symbols.finish_width(callout.finish)))
        level += symbols.FINISH_HEIGHT
    for line in reversed(callout.lines):
        pen.text(line, complex(near.real, level + 1), LETTERS, "left" if way > 0 else "right")
        level += _LINE
