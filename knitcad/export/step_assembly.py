"""An assembly's STEP file, joined from the verified files of its pieces, so that no solid is translated twice."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from knitcad.errors import GeometryError
from knitcad.export.labels import step_string
from knitcad.mechanics import Array
from knitcad.model.assembly import Model

_END = b"ENDSEC;\nEND-ISO-10303-21;\n"
_SHARED = 2  # every file opens with the same two entities: its protocol and its application's context
_NUMBER = re.compile(rb"#(\d+)")
_PRODUCT_NAMES = re.compile(rb"= PRODUCT\(\s*'[^']*',\s*'[^']*'")
_DEFINITION = re.compile(rb"#(\d+) = PRODUCT_DEFINITION\(")
_SHAPE = re.compile(rb"#(\d+) = \w*SHAPE_REPRESENTATION\('',\s*\(#(\d+)")
_UNITS = (
    "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))",
    "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))",
    "(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())",
)
_UNMOVED = ((0.0, 0.0, 0.0), (0.0, 0.0, 1.0), (1.0, 0.0, 0.0))


@dataclass(frozen=True)
class _Product:
    """The entities that a placement refers to."""

    definition: str
    shape: str
    origin: str


def _triple(values: Array | tuple[float, float, float]) -> str:
    """A real must have a decimal point."""
    return ",".join(f"{value:.12f}".rstrip("0") for value in values)


class _Data:
    def __init__(self, opening: bytes) -> None:
        self.chunks, self.count = [opening], _SHARED

    def add(self, entity: str) -> str:
        self.count += 1
        self.chunks.append(f"#{self.count} = {entity};\n".encode("ascii"))
        return f"#{self.count}"

    def axes(self, origin: Array | tuple, z: Array | tuple, x: Array | tuple) -> str:
        point = self.add(f"CARTESIAN_POINT('',({_triple(origin)}))")
        up, along = (self.add(f"DIRECTION('',({_triple(way)}))") for way in (z, x))
        return self.add(f"AXIS2_PLACEMENT_3D('',{point},{up},{along})")

    def root(self, name: str, placements: list[str]) -> _Product:
        mm, radian, steradian = (self.add(unit) for unit in _UNITS)
        accuracy = self.add(
            f"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-07),{mm},'distance_accuracy_value','confusion accuracy')"
        )
        space = self.add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy}))\n"
            f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({mm},{radian},{steradian}))REPRESENTATION_CONTEXT('','3D'))"
        )
        origin = self.axes(*_UNMOVED)
        items = ",\n".join([origin, *placements])
        shape = self.add(f"SHAPE_REPRESENTATION('',({items}),{space})")
        field = self.add(f"PRODUCT_CONTEXT('',#{_SHARED},'mechanical')")
        product = self.add(f"PRODUCT({step_string(name)},{step_string(name)},'',({field}))")
        self.add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))")
        version = self.add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        stage = self.add(f"PRODUCT_DEFINITION_CONTEXT('part definition',#{_SHARED},'design')")
        definition = self.add(f"PRODUCT_DEFINITION('design','',{version},{stage})")
        described = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        self.add(f"SHAPE_DEFINITION_REPRESENTATION({described},{shape})")
        return _Product(definition, shape, origin)

    def piece(self, name: str, file: bytes) -> _Product:
        """All of a piece's own entities, numbered on from here."""
        own = file[file.index(b"\n#%d = " % (_SHARED + 1)) + 1 : file.rindex(b"ENDSEC;")]
        # The name that it has in its own file goes first, since that could hold what looks like an entity's number.
        own, products = _PRODUCT_NAMES.subn(b"= PRODUCT('%s','%s'" % (name.encode(), name.encode()), own)
        last = own.rpartition(b";\n#")[2]
        entities = int(last.split()[0]) - _SHARED
        numbers = [*range(_SHARED + 1), *range(self.count + 1, self.count + 1 + entities)]
        renumbered = {b"%d" % old: b"#%d" % new for old, new in enumerate(numbers)}
        between = _NUMBER.split(own)
        between[1::2] = map(renumbered.__getitem__, between[1::2])
        own = b"".join(between)
        definition, shape = _DEFINITION.search(own), _SHAPE.search(own)
        if products != 1 or not definition or not shape:
            raise GeometryError(f"the STEP file of {name} is not that of one solid")
        self.chunks.append(own)
        self.count += entities
        return _Product(*(f"#{int(number)}" for number in (definition[1], shape[1], shape[2])))

    def instance(self, number: int, name: str, piece: _Product, placement: str, root: _Product) -> None:
        use = self.add(
            f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}',{step_string(name)},'',{root.definition},{piece.definition},$)"
        )
        placed = self.add(f"PRODUCT_DEFINITION_SHAPE('Placement','Placement of an item',{use})")
        move = self.add(f"ITEM_DEFINED_TRANSFORMATION('','',{piece.origin},{placement})")
        relation = self.add(
            f"(REPRESENTATION_RELATIONSHIP('','',{piece.shape},{root.shape})\n"
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move})SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        self.add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{placed})")


def assembly_step(model: Model, files: Mapping[str, bytes], name: str) -> bytes:
    """Each piece is written once, and placed as often as it is used. `files` are the pieces' own, by their names."""
    first = files[model.pieces[0].name]
    data = _Data(first[: first.index(b"\n#%d = " % (_SHARED + 1)) + 1])
    placements = [data.axes(at[:3, 3], at[:3, 2], at[:3, 0]) for piece in model.pieces for at in piece.places]
    root, number = data.root(name, placements), 0
    for piece in model.pieces:
        product = data.piece(piece.name, files[piece.name])
        for instance in piece.instance_names():
            data.instance(number + 1, instance, product, placements[number], root)
            number += 1
    return b"".join([*data.chunks, _END])
