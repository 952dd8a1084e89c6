"""The builder for each recipe."""

from collections.abc import Callable
from typing import Any

from knitcad.model.bodies import Body, Machined, Prism, Turned, Worm, WormWheel, Wrapped
from knitcad.model.coil import Coil
from knitcad.solids.coil import coil
from knitcad.solids.machined import machined, wrapped
from knitcad.solids.swept import prism, turned
from knitcad.solids.topology import Solid
from knitcad.solids.wheel import worm_wheel
from knitcad.solids.worm import worm

_BUILDERS: dict[type, Callable[[Any], Solid]] = {
    Prism: prism,
    Turned: turned,
    Machined: machined,
    Wrapped: wrapped,
    Coil: coil,
    Worm: worm,
    WormWheel: worm_wheel,
}


def build_solid(body: Body) -> Solid:
    return _BUILDERS[type(body)](body)
