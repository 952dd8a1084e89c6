"""The kinds of part. Nothing outside this package knows a kind by name."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeVar

from knitcad.design.loader import Declared
from knitcad.design.params import Inputs, Param, Problems

if TYPE_CHECKING:
    from knitcad.calculation.kind import Kind

NAMES = [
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
]


T = TypeVar("T")


@dataclass(frozen=True)
class _Keys:
    params: tuple[Param, ...]
    pieces: tuple[str, ...]
    conflicts: Callable[[Inputs, Inputs], Problems]


def _is_package(name: str) -> bool:
    return hasattr(import_module(f"{__name__}.{name}"), "__path__")


def _kind(name: str) -> "Kind[Any]":
    return import_module(f"{__name__}.{name}.kind" if _is_package(name) else f"{__name__}.{name}").KIND


def _keys(name: str) -> Declared:
    if not _is_package(name):
        return _kind(name)
    keys = import_module(f"{__name__}.{name}.keys")
    return _Keys(keys.PARAMS, getattr(keys, "PIECES", ()), keys.conflicts)


class _ByName(Mapping[str, T]):
    """A kind is imported when it is first asked for, so that a design pays only for those that it has."""

    def __init__(self, find: Callable[[str], T]) -> None:
        self._find = find

    def __getitem__(self, name: str) -> T:
        if name not in NAMES:
            raise KeyError(name)
        return self._find(name)

    def __iter__(self) -> Iterator[str]:
        return iter(NAMES)

    def __len__(self) -> int:
        return len(NAMES)


KINDS = _ByName(_kind)
KEYS = _ByName(_keys)  # all that reading a design needs, without the time that it takes to import a kind's sizing
