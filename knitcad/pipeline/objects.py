"""A part as a cadquery object, for the user's own script."""

from typing import TYPE_CHECKING

from knitcad.design.loader import Design
from knitcad.design.params import suggest
from knitcad.errors import DesignError, GeometryError
from knitcad.pipeline.calculate import work_out
from knitcad.solids.kernel import load_kernel

if TYPE_CHECKING:
    import cadquery as cq


def solid(design: Design, part: str, piece: str | None = None) -> "cq.Solid | cq.Assembly":
    """A cadquery Solid for a single part or a named piece, and an Assembly for a mechanism.

    Each solid is checked for validity and volume. A failed engineering check does not stop it: see `calculate`.
    """
    if part not in design.parts:
        raise DesignError(design.source, [(part, f"there is no such part: {suggest(part, design.parts)}")])
    worked = work_out(design, part)
    if worked.sized is None:
        raise GeometryError(" ".join([f"{part} has no geometry.", *(check.advice for check in worked.result.failed)]))
    model = worked.model
    names = [each.name for each in model.pieces]
    if piece is not None and piece not in names:
        fix = suggest(piece, names) if model.is_assembly else "it is a single solid, so leave the piece out"
        raise DesignError(design.source, [(part, f"has no piece '{piece}': {fix}")])
    load_kernel()
    import cadquery as cq

    from knitcad.export.labels import rgb
    from knitcad.solids.build import build_solid
    from knitcad.solids.occ import location
    from knitcad.verify.solid import verify_solid

    wanted = [each for each in model.pieces if piece in (None, each.name)]
    solids = {each.name: cq.Solid(verify_solid(build_solid(each.body), each.body)) for each in wanted}
    if piece is not None or not model.is_assembly:
        return solids[piece or ""]
    assembly = cq.Assembly(name=part if part not in names else f"{part} assembly")
    for index, each in enumerate(model.pieces):
        for name, matrix in zip(each.instance_names(), each.places, strict=True):
            assembly.add(solids[each.name], loc=cq.Location(location(matrix)), name=name, color=cq.Color(*rgb(index)))
    return assembly
