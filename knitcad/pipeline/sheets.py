"""What goes on the sheet of a piece or an assembly, beyond its own drawing."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from knitcad.calculation.results import Fit
from knitcad.drawings.sector import in_sector
from knitcad.drawings.sheet import Sheet, draw_sheet
from knitcad.drawings.shown import Hull, Shown
from knitcad.drawings.threads import at_full_diameter
from knitcad.drawings.title_block import Title
from knitcad.model.assembly import Model, Piece
from knitcad.model.drawing import Table
from knitcad.model.mesh import Mesh
from knitcad.model.placing import place
from knitcad.model.sizes import signed
from knitcad.pipeline.plan import Plan

_GENERAL = "Sizes in mm. General tolerances ISO 2768-mK. Limits hold the form too (envelope requirement, ISO 14405-1)."
_EDGES = " Break sharp edges by 0.1 to 0.3."


def _shown(item: int, piece: Piece, mesh: Mesh) -> Shown:
    """In the piece's own axes."""
    axis = np.eye(3)["xyz".index(piece.unsectioned)] if piece.unsectioned else None
    is_envelope = bool(piece.symbol or piece.listed_mass)
    return Shown(item, Hull(mesh), place(), piece.threads, axis, piece.teeth, is_envelope, piece.symbol)


def _fits_table(fits: list[Fit]) -> Table:
    rows = tuple((fit.name, fit.type, signed(fit.least, 3), signed(fit.greatest, 3)) for fit in fits)
    heading = ("Place", "Type", "Least", "Most")
    return Table("Fits at their worst case; below zero is interference", (heading, *rows) if rows else ())


def _title(plan: Plan, piece: Piece | None, item: int, kind: str, model: Model) -> Title:
    failed = tuple(check.name for check in plan.result.failed)
    names = (plan.design.name, plan.label(piece), f"{plan.part.stem}-{item:02}", kind)
    if piece:
        return Title(*names, piece.material.name, piece.stock, plan.masses[piece.name], len(piece.places), failed)
    mass = sum(plan.masses[each.name] * len(each.places) for each in model.pieces if not each.is_existing)
    return Title(*names, "See the list of pieces", "", mass, 1, failed)


def piece_sheet(plan: Plan, model: Model, piece: Piece, mesh: Mesh) -> Sheet:
    assert piece.drawing
    item = 1 + [each.name for each in model.pieces].index(piece.name)
    general = _GENERAL if piece.is_existing else _GENERAL + _EDGES
    notes = [piece.material.treatment, *piece.drawing.notes, general if piece.drawing.finish else "Sizes in mm."]
    drawing = replace(piece.drawing, notes=tuple(filter(None, notes)))
    title = _title(plan, piece, item, "Existing piece" if piece.is_existing else "Part drawing", model)
    tables = [] if model.is_assembly else [_fits_table(plan.result.fits)]
    return draw_sheet(drawing, [_shown(0, piece, mesh)], title, tables)


def assembly_sheet(plan: Plan, model: Model, meshes: Mapping[str, Mesh]) -> Sheet:
    assert model.drawing
    bodies: list[Shown] = []
    rows = []
    for item, piece in enumerate(model.pieces, 1):
        drawn, mesh = in_sector(model.drawing.sector, piece, at_full_diameter(meshes[piece.name], piece.threads))
        bodies += map(_shown(item, drawn, mesh).moved, drawn.places)
        what = piece.material.name if piece.source == "made" else piece.stock
        rows.append((str(item), piece.name, str(len(piece.places)), what))
    pieces = Table("", (("No.", "Piece", "Qty", "Material or standard"), *rows))
    title = _title(plan, None, 0, "Assembly", model)
    return draw_sheet(replace(model.drawing, finish=None), bodies, title, [pieces, _fits_table(plan.result.fits)])
