"""The needle in an animation: its hook and latch, the heights that matter to it, and where its old loop is."""

import numpy as np

from knitcad.calculation.animation import Level, Shape, Stage
from knitcad.mechanics import Array
from knitcad.mechanics.knitting import Knitting

IN_HOOK, ON_LATCH, CLEARED = "in the hook", "on the latch", "cleared"
OVER_LATCH, KNOCKED_OVER = "shuts the latch", "knocked over"
_HOOK_RADIUS = 0.36  # of the hook's length, to the middle of its wire: for the picture only, as are the next two
_LATCH_LEAN = 0.12  # radians, from the stem, when it lies open
_LATCH_WIRE = 0.6  # of the hook's
_CLOSE_UP_WIDTH, _CLOSE_UP_MARGIN = 0.42, 0.1  # of the heights that it spans


def levels(knitting: Knitting, tucks: bool) -> list[Level]:
    opens, tip = knitting.tucking_heights
    heights = {
        "loop clears": knitting.clearing_height,
        "tuck, at most" if tucks else "latch's tip": tip,
        "latch is open": opens,
        "knock-over plane": 0.0,
        "knocked over": -knitting.yarn,
    }
    return [Level(height, f"{words}, {height:.3g}".replace(" -", " −")) for words, height in heights.items()]


def loop_places(knitting: Knitting, heights: Array) -> Array:
    """Where the old loop is on a needle that goes through these heights. Only one that has cleared is cast off."""
    places, has_cleared, is_cast_off, opens = [], False, False, knitting.tucking_heights[0]
    for height in heights.tolist():
        is_cast_off = (has_cleared or is_cast_off) and height <= -knitting.yarn
        has_cleared = (has_cleared or height >= knitting.clearing_height) and not is_cast_off
        if is_cast_off:
            places.append(KNOCKED_OVER)
        elif has_cleared:
            places.append(CLEARED if height > knitting.rivet else OVER_LATCH)
        else:
            places.append(ON_LATCH if height >= opens else IN_HOOK)
    return np.array(places)


def _is_open(places: Array) -> Array:
    """The latch stays as the loop last left it, so after a tuck it is still open."""
    states, is_open = [], False
    for place in places.tolist():
        is_open = is_open if place == IN_HOOK else place in (ON_LATCH, CLEARED)
        states.append(is_open)
    return np.array(states)


def needle_shapes(knitting: Knitting, heads: Array, heights: Array, length: float) -> list[Shape]:
    """A needle of this length, with the top of its head at `heads`."""
    radius, wire = _HOOK_RADIUS * knitting.hook, knitting.wire
    bend = radius - 1j * (radius + wire / 2) + radius * np.exp(1j * np.linspace(np.pi, 0, 13))
    tip = complex(2 * radius, wire / 2 - knitting.hook)
    reach = knitting.latch - knitting.rivet
    to_tip = tip + 1j * knitting.rivet
    swings = np.where(_is_open(loop_places(knitting, heights)), _LATCH_LEAN - np.pi / 2, np.angle(to_tip))
    return [
        Shape(np.array([-1j * length, *bend, tip]), "needle", heads, width=wire),
        Shape(np.array([0j, reach]), "needle", heads - 1j * knitting.rivet, swings, _LATCH_WIRE * wire),
    ]


def close_up(knitting: Knitting, heights: Array, lowest: float, highest: float, tucks: bool) -> Stage:
    """The head of a needle that stays between two heights, and its old loop, which lies on the plane or in the hook."""
    span = highest - lowest
    corner = span * complex(_CLOSE_UP_WIDTH / 2, _CLOSE_UP_MARGIN)
    low, high = 1j * (lowest - knitting.hook) - corner, 1j * highest + corner
    needle = needle_shapes(knitting, 1j * heights - _HOOK_RADIUS * knitting.hook, heights, (high - low).imag)
    half, yarn = _HOOK_RADIUS * knitting.hook + knitting.wire + knitting.yarn, 1j * knitting.yarn
    under_hook = np.minimum(heights - knitting.wire - knitting.yarn, 0)
    drawn_down = np.where(loop_places(knitting, heights) == IN_HOOK, under_hook, 0)
    loop = Shape(np.array([-half, half, half + yarn, -half + yarn]), "yarn", 1j * drawn_down)
    return Stage(low, high, (*needle, loop), levels=tuple(levels(knitting, tucks)))
