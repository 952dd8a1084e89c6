"""Where the rollers lie between the star and the ring."""

import math
from dataclasses import dataclass

from knitcad.mechanics import clutch as formulas

SIDE_PLAY = 0.1
SPRING_ROOM = 0.6  # roller diameters behind each roller
_FRONT_ROOM = 0.8


@dataclass(frozen=True)
class Pockets:
    """The first pocket has its flat square to +Y, and narrows towards +X."""

    race: float
    roller: float
    length: float
    count: int
    angle: float

    @property
    def flat(self) -> float:
        return formulas.flat_distance(self.race, self.roller, self.angle)

    @property
    def centre(self) -> complex:
        return complex((self.race - self.roller) / 2 * math.sin(self.angle), self.flat + self.roller / 2)

    @property
    def star_diameter(self) -> float:
        """The star's lands guide the ring."""
        return self.race - round(0.1 + self.race / 2000, 2)

    @property
    def width(self) -> float:
        return self.length + 2 * SIDE_PLAY

    @property
    def walls(self) -> tuple[float, float]:
        return self.centre.real - (0.5 + SPRING_ROOM) * self.roller, self.centre.real + _FRONT_ROOM * self.roller

    @property
    def land(self) -> float:
        """The metal between two pockets, at the depth of their flats."""
        back, front = (math.atan2(x, self.flat) for x in self.walls)
        return (math.tau / self.count - front + back) * self.flat
