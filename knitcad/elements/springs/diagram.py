"""The diagram of load on the sheet of either kind of spring."""

import math

from knitcad.elements.springs.device import Rate, wind_up
from knitcad.model.drawing import LoadDiagram

_DISTINCT = 1.001  # a peak that is less than this times the torque before it would print as the same point


def load_diagram(rate: Rate, preload: float, running: float, peak: float) -> LoadDiagram:
    torques = {"preload": preload} if preload else {}
    if running > preload:
        torques["running"] = running
    if peak > _DISTINCT * max(torques.values()):
        torques["peak"] = peak
    return LoadDiagram(tuple((name, math.degrees(wind_up(rate).angle_at(t)), t) for name, t in torques.items()))
