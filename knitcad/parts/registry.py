"""The list of kinds. Nothing outside this package knows a kind by name."""

from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from knitcad.design.params import Inputs, Param, Problems

if TYPE_CHECKING:
    from knitcad.model.assembly import Model
    from knitcad.parts.sheet import Sheet


@dataclass(frozen=True)
class Kind:
    """Its modules load when first used, so that `calc` never pays for geometry."""

    name: str

    def _module(self, name: str) -> Any:
        return import_module(f"knitcad.parts.{self.name}{name}")

    @property
    def summary(self) -> str:
        return self._module("").__doc__.strip()

    @property
    def params(self) -> tuple[Param, ...]:
        return self._module(".keys").PARAMS

    @property
    def pieces(self) -> tuple[str, ...]:
        """Every piece that its assembly may have."""
        return getattr(self._module(".keys"), "PIECES", ())

    @property
    def has_geometry(self) -> bool:
        return find_spec(f"knitcad.parts.{self.name}.shape") is not None

    def conflicts(self, inputs: Inputs, drive: Inputs) -> Problems:
        return self._module(".keys").conflicts(inputs, drive)

    def size(self, sheet: "Sheet") -> Any:
        """Fill in the sheet. Returns what `model` needs, or None where no such part can exist."""
        return self._module(".sizing").size(sheet)

    def model(self, sized: Any) -> "Model":
        return self._module(".shape").model(sized)


_NAMES = (
    "cam",
    "spiral_spring",
    "torsion_spring",
    "startup",
    "worm_drive",
    "roller_clutch",
    "spur_gear",
    "pulley",
    "spring_coupling",
    "spiral_drive",
    "cam_track",
)
KINDS = {name: Kind(name) for name in _NAMES}
