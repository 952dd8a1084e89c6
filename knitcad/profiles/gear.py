"""The outline of a spur gear, as a rack cutter leaves it."""

import cmath
import math

import numpy as np

from knitcad.mechanics.gears import Gear
from knitcad.profiles.curves import Arc, Curve, Spline
from knitcad.profiles.profile import Loop, backwards, pattern
from knitcad.profiles.slivers import KEPT, ending_at

_TOLERANCE = 1e-4  # a finer fit doubles the STEP file


def gear_outline(gear: Gear, first_tooth: float = 0.0) -> Loop:
    """Involute flanks on trochoid fillets, with a tooth centred on the direction `first_tooth`."""
    roll, joint = gear.fillet_end
    # The involute stands still on its base circle, so its spline starts just above it.
    least, most = max(gear.roll_at(joint), 0.02), gear.roll_at(gear.tip_radius)
    # The fillet races away as its angle grows. By the angle's inverse Gudermannian it takes half as many poles.
    last = math.asinh(math.tan(roll))
    fillet: Curve = Spline.through(lambda along: gear.fillet(np.arctan(np.sinh(along))), 0.0, last, _TOLERANCE)
    involute = Spline.through(gear.involute, least, most, _TOLERANCE)
    if abs(involute.start - fillet.end) < KEPT:
        fillet = ending_at(fillet, involute.start)
    side: list[Curve] = [fillet, involute]
    other = [curve.mirrored() for curve in side]
    next_root = fillet.start.conjugate() * cmath.rect(1, math.tau / gear.teeth)
    tooth: list[Curve] = [*other, Arc.between(0, other[-1].end, involute.end), *backwards(side)]
    if np.abs(next_root - fillet.start) > 1e-6:
        tooth.append(Arc.between(0, fillet.start, next_root))
    return pattern((curve.moved(cmath.rect(1, first_tooth)) for curve in tooth), gear.teeth)
