"""Plain and flanged bushes with a PTFE lining."""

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
    flange: float  # its diameter, or 0 on a plain bush
    thickest_wall: float
    thinnest_wall: float
    shaft_class: str

    @property
    def wall(self) -> float:
        """A flange is as thick as the wall."""
        return (self.outer - self.bore) / 2

    @property
    def bearing_length(self) -> float:
        """The bend into a flange, of two walls' radius, carries nothing."""
        return self.length - 2 * self.wall if self.flange else self.length

    @property
    def designation(self) -> str:
        form = "Flanged bush" if self.flange else "Bush"
        return f"{form} ISO 3547 {self.bore:g} × {self.outer:g} × {self.length:g}, PTFE-lined"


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
def bushes(flanged: bool = False) -> tuple[Bush, ...]:
    """All of one form, by bore and then from the shortest."""
    found = []
    for row in rows("bushes.flanged" if flanged else "bushes.plain"):
        bore, outer = row["bore"], row["outer"]
        wall, limits = (outer - bore) / 2, row_up_to("bushes.walls", bore)
        walls = wall + limits["upper"], wall + limits["lower"]
        found += [
            Bush(bore, outer, size, row.get("flange", 0), *walls, limits["shaft_class"]) for size in row["lengths"]
        ]
    return tuple(found)


def bush_bores(flanged: bool = False) -> list[float]:
    return sorted({float(bush.bore) for bush in bushes(flanged)})


def bushes_on(bore: float, flanged: bool = False) -> list[Bush]:
    """Those of one bore, from the shortest.

    >>> bushes_on(30, flanged=True)[0].designation
    'Flanged bush ISO 3547 30 × 34 × 16, PTFE-lined'
    """
    return [bush for bush in bushes(flanged) if bush.bore == bore]
