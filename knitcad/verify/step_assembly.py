"""An assembly's STEP file, followed from entity to entity as a reader would.

Its solids are those of the pieces' files, which the kernel has read back, so they are only counted here.
"""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from knitcad.errors import GeometryError
from knitcad.model.assembly import Model

_ENTITY = re.compile(rb"#(\d+) ?= ?((?:[^;']++|'[^']*+')*+);")
_REFERENCE, _STRING = re.compile(rb"#(\d+)"), re.compile(rb"'([^']*)'")
_FACE = b"ADVANCED_FACE("
_ESCAPE = re.compile(r"\\X([24])\\([0-9A-F]+)\\X0\\")


def _unescaped(escape: re.Match[str]) -> str:
    return bytes.fromhex(escape[2]).decode(f"utf-{8 * int(escape[1])}-be")


def _verify_name(found: str, name: str) -> None:
    if found != name:
        raise GeometryError(f"its STEP file gives the name {name!r} as {found!r}")


class _Entities:
    def __init__(self, data: bytes) -> None:
        found = _ENTITY.findall(data, data.index(b"\nDATA;"))
        self._texts: dict[bytes, bytes] = dict(found)
        if len(self._texts) != len(found) or not data.rstrip().endswith(b"END-ISO-10303-21;"):
            raise GeometryError("the assembly's STEP file cannot be read back")

    def all_of(self, kind: bytes) -> list[bytes]:
        return [text for text in self._texts.values() if text.startswith(kind)]

    def within(self, text: bytes) -> list[bytes]:
        """The entities that this one refers to."""
        return [self._texts[number] for number in _REFERENCE.findall(text)]

    def name(self, definition: bytes) -> str:
        version, _context = self.within(definition)
        [product] = self.within(version)
        return _ESCAPE.sub(_unescaped, _STRING.findall(product)[0].decode("ascii"))

    def axes(self, placement: bytes) -> list[list[float]]:
        """Its origin, its z and its x."""
        return [list(map(float, text[text.rindex(b"(") + 1 : -2].split(b","))) for text in self.within(placement)]


def _verify(entities: _Entities, model: Model, name: str) -> None:
    products, places, shapes = {}, {}, {}
    for link in entities.all_of(b"SHAPE_DEFINITION_REPRESENTATION("):
        described, shape = entities.within(link)
        shapes[entities.within(described)[0]] = shape
    for link in entities.all_of(b"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION("):
        relation, placed = entities.within(link)
        inner, outer, move = entities.within(relation)
        [use] = entities.within(placed)
        root, piece = entities.within(use)
        instance = _STRING.findall(use)[1].decode()
        if inner is shapes[piece] and outer is shapes[root]:
            products[instance], places[instance] = entities.name(piece), entities.axes(entities.within(move)[1])
    wanted = {instance: piece.name for piece in model.pieces for instance in piece.instance_names()}
    if products.keys() != wanted.keys():
        raise GeometryError("the assembly's STEP file does not hold the pieces that it should")
    _verify_name(entities.name(root), name)
    for instance, piece_name in wanted.items():
        _verify_name(products[instance], piece_name)
    origins, z, x = np.array([places[instance] for instance in wanted]).transpose(1, 0, 2)
    read = np.stack([x, np.cross(z, x), z, origins], axis=2)
    errors = np.abs(read - [at[:3] for piece in model.pieces for at in piece.places]).max(axis=(1, 2))
    if errors.max() > 1e-6:
        raise GeometryError(f"{list(wanted)[errors.argmax()]} is out of place in the assembly's STEP file")


def verify_assembly_step(path: Path, model: Model, files: Mapping[str, bytes], name: str) -> None:
    """Every instance is there under its name and in its place, and so is every face of the pieces' `files`."""
    data = path.read_bytes()
    try:
        _verify(_Entities(data), model, name)
    except (KeyError, ValueError, IndexError):
        raise GeometryError("the assembly's STEP file cannot be read back") from None
    if data.count(_FACE) < sum(file.count(_FACE) for file in files.values()):
        raise GeometryError("a piece is damaged in the assembly's STEP file")
