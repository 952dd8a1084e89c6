"""The sizes of a spiral spring, and what follows from them alone."""

import math
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from knitcad.mechanics import Array, Num, springs
from knitcad.mechanics.hooks import INNER, OUTER, Hook, tab_length
from knitcad.parts.spiral_spring.keys import MAX_COILS

LEAST_COILS = 1.5  # with fewer, the strip is far from pure bending
LEAST_GAP = 0.1  # between free coils, as a share of the thickness
LEAST_ARBOR = 8  # thicknesses: a tighter curve has no room for the hook and raises the stress
_FEWEST_DRAWN = 0.5  # coils
_NARROWEST_DRAWN = 0.01  # mm between coils


@dataclass(frozen=True)
class Strip:
    """Each field is a float, or an array of candidates."""

    thickness: Num
    width: Num
    length: Num
    arbor: Num
    outer: Num

    def pick(self, index: int) -> "Strip":
        return Strip(*(float(getattr(self, field.name)[index]) for field in fields(self)))

    def among(self, keep: Array) -> "Strip":
        return Strip(*(getattr(self, field.name)[keep] for field in fields(self)))

    @cached_property
    def volume(self) -> Num:
        return self.thickness * self.width * self.length

    @cached_property
    def coils(self) -> Num:
        """When free. Next to none if the strip cannot reach from the arbor to the drum."""
        return np.fmax(springs.free_coils(self.arbor, self.outer, self.thickness, self.length), 1e-9)

    @property
    def pitch(self) -> Num:
        return ((self.outer - self.arbor) / 2 - self.thickness) / self.coils

    @property
    def tight_coils(self) -> Num:
        return springs.tight_coils(self.arbor, self.thickness, self.length)

    @property
    def is_spiral(self) -> bool:
        """Whether there is a shape to draw, and to wind."""
        is_open = self.pitch - self.thickness > _NARROWEST_DRAWN
        return bool(_FEWEST_DRAWN <= self.coils <= MAX_COILS and is_open and self.arbor >= self.thickness)

    def stiffness(self, modulus: float) -> Num:
        return springs.strip_stiffness(modulus, self.width, self.thickness, self.length)

    def stress(self, torque: Num) -> Num:
        return springs.strip_stress(torque, self.width, self.thickness)

    @cached_property
    def hooks(self) -> tuple[Hook, Hook]:
        growth, tab = self.pitch / math.tau, tab_length(self.thickness, self.arbor)
        return (
            Hook(INNER, (self.arbor + self.thickness) / 2, growth, self.thickness, tab),
            Hook(OUTER, (self.outer - self.thickness) / 2, growth, self.thickness, tab),
        )
