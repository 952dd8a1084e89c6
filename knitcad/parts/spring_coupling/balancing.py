"""Unbalance that is known is milled away as a flat. The rest is drilled away when the wound coupling is balanced."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass

from knitcad.machining import Flat
from knitcad.machining.contours import towards
from knitcad.standards import Material

_SHALLOWEST = 1.0  # a flat that would be shallower is left out
SKIN = 1.0  # mm that a hole leaves, since the pulley or the wound spring lies close behind
_DRILLED_ARC = math.tau / 4  # of the rim, clear of other holes


@dataclass(frozen=True)
class Disc:
    """The part of a piece that is cut for balance."""

    material: Material
    diameter: float
    bottom: float
    top: float

    def segment(self, distance: float) -> float:
        """The unbalance of what a flat takes away, in kg·mm."""
        return self.material.mass(2 / 3 * (self.diameter**2 / 4 - distance**2) ** 1.5 * (self.top - self.bottom))

    def flat(self, unbalance: complex, spared: Iterable[tuple[complex, float]]) -> Flat | None:
        """On the heavy side, and as deep as is needed. It keeps out of the `spared` circles: a centre and a radius."""
        angle = round(math.degrees(cmath.phase(unbalance / 1j))) % 360
        half_chord = (1.5 * abs(unbalance) / self.material.mass(self.top - self.bottom)) ** (1 / 3)
        wanted = math.sqrt(max(self.diameter**2 / 4 - half_chord**2, 0))
        least = max((centre / towards(angle)).real + radius for centre, radius in spared)
        distance = math.ceil(2 * max(wanted, least)) / 2
        return Flat(distance, self.bottom, self.top, angle) if distance <= self.diameter / 2 - _SHALLOWEST else None

    def drillable(self, drill: float) -> float:
        """The unbalance that a row of blind, flat-bottomed holes near the rim takes away."""
        radius = self.diameter / 2 - drill
        holes = _DRILLED_ARC * radius / (1.5 * drill)
        reach = radius * math.sin(_DRILLED_ARC / 2) / (_DRILLED_ARC / 2)
        return holes * self.material.mass(math.pi / 4 * drill**2 * (self.top - self.bottom - SKIN)) * reach
