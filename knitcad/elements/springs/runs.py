"""Stepped starts, each of which is run once, however often a search and then its sheets ask for it."""

import math
from dataclasses import dataclass
from functools import lru_cache

from knitcad.mechanics.device_chain import DeviceChain
from knitcad.mechanics.device_start import DeviceStart, simulate_device


@dataclass
class _Known:
    whole: DeviceStart | None = None


@lru_cache(maxsize=4096)
def _known(chain: DeviceChain) -> _Known:
    return _Known()


def stepped(chain: DeviceChain, give_up_above: float = math.inf) -> DeviceStart:
    """As `simulate_device` finds it. A run that stays within `give_up_above` is a whole one, and is kept."""
    known = _known(chain)
    if known.whole and known.whole.machine_peak <= give_up_above:
        return known.whole
    start = simulate_device(chain, give_up_above=give_up_above)
    if start.machine_peak <= give_up_above:
        known.whole = start
    return start
