"""How hard a flank works the needle, as its sheet states it, and how fast it may run with no guard cam."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from knitcad.calculation.worksheet import Worksheet
from knitcad.elements.cams.motion import Run, needle_of
from knitcad.mechanics.cam_forces import Motion, Needle, Trace

_NOTICED_FLIGHT = 0.005  # mm past the end of a flank


@dataclass(frozen=True)
class Duty:
    """Speeds in m/s. `speed` is None if the design gives none."""

    speed: float | None
    unguarded_speed: float
    motion: Motion


def _unguarded_speed(flank: Trace, needle: Needle) -> float:
    """A flight grows with the square of the speed, and may take up what is left of the stroke."""
    left = abs(flank.lift[-1]) - np.abs(flank.lift) + _NOTICED_FLIGHT
    flight_at_unit_speed = np.maximum(needle.overshoot(flank.slope), 1e-12)
    return math.sqrt(max(float((left / flight_at_unit_speed).min()), 0.0))


def duty_of(sheet: Worksheet, run: Run, flanks: Sequence[Trace], side: int) -> Duty:
    """Only a flank that pushes the butt away from the metal can throw it."""
    driving = [flank for flank in flanks if side * flank.lift[-1] < 0] or flanks
    unguarded = min(_unguarded_speed(flank, needle_of(sheet.inputs)) for flank in driving)
    return Duty(run.speed, unguarded, run.motion(sheet.inputs, flanks))


def record_guard(sheet: Worksheet, duty: Duty) -> None:
    formula = f"where the butt begins to fly {_NOTICED_FLIGHT:g} mm past the flank's end"
    limit = sheet.computed("max_unguarded_speed", duty.unguarded_speed, "m/s", formula)
    if duty.speed and duty.speed > limit:
        sheet.note(f"Above {limit:.3g} m/s, so at this speed, the butt flies past the cam's end: face it with a guard.")
