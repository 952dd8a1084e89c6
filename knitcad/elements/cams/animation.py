"""What the animations of a single cam and of a track share."""

import numpy as np

from knitcad.mechanics import Array
from knitcad.mechanics.butts import Butt

OUTLINE_TOLERANCE = 0.01  # mm
_ROUND_A_CORNER = 9  # points


def butt_outline(butt: Butt) -> Array:
    """About its middle."""
    upper_right = butt.corner + butt.corner_radius * np.exp(1j * np.linspace(0, np.pi / 2, _ROUND_A_CORNER))
    upper = np.concatenate([upper_right, -upper_right[::-1].conj()])
    return np.concatenate([upper, -upper])


def slopes(path: Array) -> Array:
    """In degrees, at each point of a path that is sampled closely. A rise is positive whichever way it is run."""
    steps = np.gradient(path)
    return np.degrees(np.arctan2(steps.imag, np.abs(steps.real)))
