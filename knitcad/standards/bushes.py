"""Plain bushes with a PTFE lining."""

from dataclasses import dataclass
from functools import cache

from knitcad.standards import table
from knitcad.standards.catalogue import row_up_to, rows

HOUSING_CLASS = "H7"


@dataclass(frozen=True)
class Bush:
    """It is split, and takes its housing's size: as fitted, its bore is the housing's less two walls."""

    bore: float
    outer: float
    length: float
    thickest_wall: float
    thinnest_wall: float
    shaft_class: str

    @property
    def wall(self) -> float:
        return (self.outer - self.bore) / 2

    @property
    def designation(self) -> str:
        return f"Bush ISO 3547 {self.bore:g} × {self.outer:g} × {self.length:g}, PTFE-lined"


@dataclass(frozen=True)
class Lining:
    """What it bears, in MPa and m/s."""

    pressure: float
    speed: float
    pv: float
    brief_pv: float
    friction: float  # the greatest
    shaft_roughness: float


@cache
def lining() -> Lining:
    return Lining(**{key: figure for key, figure in table("bushes.lining").items() if key != "source"})


@cache
def bushes() -> tuple[Bush, ...]:
    """By bore, and then from the shortest."""
    found = []
    for row in rows("bushes.plain"):
        bore, outer = row["bore"], row["outer"]
        wall, limits = (outer - bore) / 2, row_up_to("bushes.walls", bore)
        walls = wall + limits["upper"], wall + limits["lower"]
        found += [Bush(bore, outer, length, *walls, limits["shaft_class"]) for length in row["lengths"]]
    return tuple(found)


def bush_bores() -> list[float]:
    return sorted({float(bush.bore) for bush in bushes()})


def bushes_on(bore: float) -> list[Bush]:
    """Those of one bore, from the shortest.

    >>> bushes_on(30)[0].designation
    'Bush ISO 3547 30 × 34 × 15, PTFE-lined'
    """
    return [bush for bush in bushes() if bush.bore == bore]
