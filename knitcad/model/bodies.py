"""Recipes for solids. Each works out its own volume and extents, which the built solid is later held against."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from knitcad.mechanics import Array
from knitcad.mechanics.wheel import Wheel
from knitcad.mechanics.worm import Thread
from knitcad.model.coil import Coil
from knitcad.profiles.profile import Loop, Profile, around, circle

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_FINE = 5e-5


def box_of(flat: Array, z: Array) -> Array:
    """The lowest and the highest corner of points given as x + iy and z."""
    return np.array([[f(flat.real), f(flat.imag), f(z)] for f in (np.min, np.max)])


@dataclass(frozen=True)
class Prism:
    profile: Profile
    bottom: float
    top: float

    @property
    def volume(self) -> float:
        return self.profile.area * (self.top - self.bottom)

    @property
    def extents(self) -> Array:
        return box_of(np.array(self.profile.bounds), np.array(self.levels))

    @property
    def levels(self) -> list[float]:
        return [self.bottom, self.top]

    @cached_property
    def _polygon(self) -> shapely.Polygon:
        return self.profile.polygon(_FINE)

    def section(self, z: float) -> shapely.Polygon:
        return self._polygon if self.bottom < z < self.top else shapely.Polygon()

    def varies(self, z: float) -> bool:
        return False


@dataclass(frozen=True)
class Turned:
    """A closed outline of (diameter, z) corners, turned about Z."""

    outline: tuple[tuple[float, float], ...]

    @classmethod
    def stepped(cls, start: float, *steps: tuple[float, float], bore: float = 0.0) -> "Turned":
        """Steps of (diameter, length), rising from z = `start`."""
        outline, z = [(bore, start)], start
        for diameter, length in steps:
            outline = outline[:-1] if outline[-1] == (diameter, z) else [*outline, (diameter, z)]
            z += length
            outline.append((diameter, z))
        return cls((*outline, (bore, z)))

    @property
    def _edges(self) -> list[tuple[tuple[float, float], tuple[float, float]]]:
        return list(pairwise((*self.outline, self.outline[0])))

    @property
    def volume(self) -> float:
        return abs(sum(math.pi / 12 * (a * a + a * b + b * b) * (zb - za) for (a, za), (b, zb) in self._edges))

    @property
    def extents(self) -> Array:
        corner = max(diameter for diameter, _ in self.outline) / 2 * (1 + 1j)
        return box_of(np.array([-corner, corner]), np.array(self.levels))

    @property
    def levels(self) -> list[float]:
        return [z for _, z in self.outline]

    def section(self, z: float) -> shapely.Polygon:
        walls = [a + (b - a) * (z - za) / (zb - za) for (a, za), (b, zb) in self._edges if (za - z) * (zb - z) < 0]
        discs = [Profile(circle(diameter)).polygon(_FINE) for diameter in sorted(walls, reverse=True) if diameter]
        rings = [disc - discs[k + 1] if k + 1 < len(discs) else disc for k, disc in enumerate(discs) if k % 2 == 0]
        return shapely.MultiPolygon(rings)

    def varies(self, z: float) -> bool:
        return any(a != b and (za - z) * (zb - z) < 0 for (a, za), (b, zb) in self._edges)


@dataclass(frozen=True)
class Keyseat:
    """A round-ended pocket along Z, cut from +Y down to y = `floor`."""

    width: float
    bottom: float
    top: float
    floor: float

    @property
    def levels(self) -> list[float]:
        return [self.bottom, self.bottom + self.width / 2, self.top - self.width / 2, self.top]

    def section(self, z: float) -> shapely.Polygon:
        if not self.bottom < z < self.top:
            return shapely.Polygon()
        half = math.sqrt(self.width**2 / 4 - max(self.levels[1] - z, z - self.levels[2], 0) ** 2)
        return shapely.box(-half, self.floor, half, self.floor + 2 * self.width)

    def varies(self, z: float) -> bool:
        return self.bottom < z < self.levels[1] or self.levels[2] < z < self.top


@dataclass(frozen=True)
class Machined:
    """Stock shapes joined together, less the cuts. No cut changes the extents."""

    stock: tuple[Prism | Turned, ...]
    cuts: tuple[Prism | Turned | Keyseat, ...] = ()

    @cached_property
    def volume(self) -> float:
        """Slices along Z, cut by shapely: a method that shares nothing with the kernel's booleans."""
        shapes = (*self.stock, *self.cuts)
        total = 0.0
        for low, high in pairwise(sorted({round(z, 9) for shape in shapes for z in shape.levels})):
            middle = (low + high) / 2
            rule = zip(_NODES, _WEIGHTS, strict=True) if any(s.varies(middle) for s in shapes) else [(0.0, 2.0)]
            for node, weight in rule:
                z = middle + node * (high - low) / 2
                metal, cut = (shapely.union_all([s.section(z) for s in group]) for group in (self.stock, self.cuts))
                total += (metal - cut).area * weight * (high - low) / 2
        return float(total)

    @property
    def extents(self) -> Array:
        corners = np.concatenate([shape.extents for shape in self.stock])
        return np.array([corners.min(axis=0), corners.max(axis=0)])


@dataclass(frozen=True)
class Wrapped:
    """A profile rolled round Z: x is measured counterclockwise from +X at the `datum` radius, and y becomes z.

    Its edges are radial, from `inner` to `outer`. Its holes are round, and drilled radially.
    """

    profile: Profile
    datum: float
    inner: float
    outer: float

    @property
    def volume(self) -> float:
        total = self.profile.outer.area * (self.outer**2 - self.inner**2) / (2 * self.datum)
        for hole in self.profile.holes:
            across = math.sqrt(hole.area / math.pi) * np.cos(angles := np.arange(1, 9) * math.pi / 9)
            depth = np.sqrt(self.outer**2 - across**2) - np.sqrt(self.inner**2 - across**2)
            total -= hole.area * np.average(depth, weights=np.sin(angles) ** 2)
        return float(total)

    @property
    def extents(self) -> Array:
        low, high = self.profile.bounds
        ways = np.exp(1j * np.linspace(low.real, high.real, 4000) / self.datum)
        return box_of(np.outer([self.inner, self.outer], ways), np.array([low.imag, high.imag]))


@dataclass(frozen=True)
class Worm:
    """The thread from −length/2 to length/2, and a shaft on each of its end faces."""

    thread: Thread
    length: float
    shafts: tuple[Turned | Machined, ...]

    @property
    def volume(self) -> float:
        return self.thread.section_area * self.length + sum(shaft.volume for shaft in self.shafts)

    @property
    def extents(self) -> Array:
        corner = self.thread.tip_radius * (1 + 1j)
        return box_of(np.array([-corner, corner]), np.concatenate([shaft.extents[:, 2] for shaft in self.shafts]))


@dataclass(frozen=True)
class WormWheel:
    """The toothed ring. Its first hole is the bore; all go right through."""

    wheel: Wheel
    holes: tuple[Loop, ...]

    @cached_property
    def volume(self) -> float:
        return self.wheel.volume(0.0) - self.wheel.width * sum(hole.area for hole in self.holes)

    @property
    def extents(self) -> Array:
        wheel = self.wheel
        z = np.linspace(min(wheel.throat_end, wheel.width / 2), wheel.width / 2, 12)
        z = np.concatenate([-z, z])[:, None]
        tip = wheel.tip(z)
        first, last = wheel.envelope(tip, z)[0], math.tau / wheel.teeth - wheel.envelope(tip, -z)[0]
        land = tip * np.exp(-1j * (first + (last - first) * np.linspace(0, 1, 20)))
        return box_of(np.multiply.outer(around(wheel.teeth), land), z)


Body = Prism | Turned | Machined | Wrapped | Coil | Worm | WormWheel
