"""The range of a plot's axis, and its round numbers."""

import math
from dataclasses import dataclass

import numpy as np

from knitcad.mechanics import Array, Num

_MARGIN = 0.04  # of the range, at each end
_MOST_STEPS = 8
_FLAT = 1e-9  # values that differ by less than this share are one value


@dataclass(frozen=True)
class Axis:
    """It runs from `low` to `high`, which lie at `start` and `end` in the picture."""

    low: float
    high: float
    start: float
    end: float
    is_log: bool = False

    @classmethod
    def round(cls, values: Array, start: float, end: float, is_log: bool = False) -> "Axis":
        """With a margin round all the values that can be drawn."""
        values = values[np.isfinite(values)]
        values = np.log10(values[values > 0]) if is_log else values
        low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
        is_flat = high - low <= _FLAT * abs(high)
        margin = _MARGIN * ((abs(high) or 1.0) if is_flat else high - low)
        low, high = low - margin, high + margin
        return cls(10**low, 10**high, start, end, True) if is_log else cls(low, high, start, end)

    def at(self, values: Num) -> Array:
        """Where values lie in the picture."""
        if self.is_log:
            share = np.log(np.where(values > 0, values, np.nan) / self.low) / math.log(self.high / self.low)
        else:
            share = (np.asarray(values) - self.low) / (self.high - self.low)
        return self.start + share * (self.end - self.start)

    def ticks(self) -> list[float]:
        if self.is_log:
            decades = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)))
            for digits in ((1, 2, 5), (1,)):
                ticks = [digit * 10.0**power for power in decades for digit in digits]
                ticks = [tick for tick in ticks if self.low <= tick <= self.high]
                if 1 < len(ticks) <= _MOST_STEPS + 1:
                    return ticks
        least = (self.high - self.low) / _MOST_STEPS
        decade = 10.0 ** math.floor(math.log10(least))
        step = next(digit * decade for digit in (1, 2, 5, 10) if digit * decade >= least)
        return [count * step for count in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)]


def tick_label(value: float) -> str:
    """Short at any size: 0.25, −1500, 2e6."""
    if value and not 1e-4 <= abs(value) < 1e6:
        digits, power = f"{value:.6e}".split("e")
        return f"{float(digits):.7g}e{int(power)}".replace("-", "−")
    return f"{value:.7g}".replace("-", "−")
