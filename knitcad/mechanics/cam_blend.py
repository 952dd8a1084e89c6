"""The law that leads from a dwell into a shock-free flank, or out of one, with no step in acceleration."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyroots, polyval

from knitcad.mechanics import Array, Num
from knitcad.mechanics.cam_laws import Law, derivatives_of

HARDEST_END = 20.0  # beyond this a blend would first move the wrong way
EVEN_END = 7.0  # from here up no acceleration within a blend is greater than the one at its end
USUAL_SPEED_FACTOR = 1.8  # no blend that ends at 3 to 12.5 is steeper


@dataclass(frozen=True)
class Blend(Law):
    """The quintic that starts with no acceleration and ends with s″ = −`end`. Reversed, it starts with +`end`.

    >>> [round(float(Blend(7)(x, order)), 9) + 0 for x in (0, 1) for order in range(3)]
    [0.0, 0.0, 0.0, 1.0, 0.0, -7.0]
    """

    end: float
    is_reversed: bool = False
    name: str = "blend"

    @cached_property
    def _derivatives(self) -> list[Array]:
        rise = Polynomial([0, 0, 0, 10 - self.end / 2, self.end - 15, 6 - self.end / 2])
        if self.is_reversed:
            rise = 1 - rise(Polynomial([1, -1]))
        return derivatives_of(rise)

    def __call__(self, x: Num, order: int = 0) -> Array:
        return np.asarray(polyval(np.asarray(x, dtype=float), self._derivatives[order]))

    def _peak(self, order: int) -> float:
        turning_points = np.clip(polyroots(self._derivatives[order + 1]).real, 0, 1)
        return float(np.abs(self([0, 1, *turning_points], order)).max())

    @property
    def breaks(self) -> list[float]:
        return [0.0, 1.0]

    @cached_property
    def speed_factor(self) -> float:
        return self._peak(1)

    @cached_property
    def acceleration_factor(self) -> float:
        return self._peak(2)

    def reversed(self) -> "Blend":
        return replace(self, is_reversed=not self.is_reversed)
