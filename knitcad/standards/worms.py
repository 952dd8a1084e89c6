"""The metals of a worm wheel's rim, and the oil that it runs in."""

from dataclasses import dataclass
from functools import cache

from knitcad.standards import Material
from knitcad.standards.catalogue import row_up_to, rows


@dataclass(frozen=True)
class WheelMaterial:
    """The data file explains the figures."""

    key: str
    name: str
    density: float
    contact: float
    contact_fall: float
    bending: float
    peak_contact: float
    peak_bending: float
    sliding_speed: float
    friction_factor: float  # over tin bronze's
    expansion: float
    greatest_stretch: float  # of its bore, as it is shrunk on

    @property
    def material(self) -> Material:
        return Material(self.name, self.density)

    def allowed_contact(self, sliding: float) -> float:
        """
        >>> wheel_materials()["aluminium_bronze"].allowed_contact(4)
        200
        """
        return self.contact - self.contact_fall * min(sliding, self.sliding_speed)


@cache
def wheel_materials() -> dict[str, WheelMaterial]:
    return {row["key"]: WheelMaterial(**row) for row in rows("worms.wheel_materials")}


def oil_grade(sliding: float) -> float:
    """The viscosity at 40 °C, in mm²/s."""
    return row_up_to("worms.oil", sliding)["viscosity_grade"]


def oil_for(sliding: float) -> str:
    """
    >>> oil_for(4.5)
    'Polyglycol gear oil CLP PG 320'
    """
    return f"Polyglycol gear oil CLP PG {oil_grade(sliding)}"
