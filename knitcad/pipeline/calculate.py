"""Sizing every part, without the CAD kernel."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from knitcad.calculation.results import PartResult, Results
from knitcad.calculation.summary import add_build, summarise
from knitcad.calculation.worksheet import Worksheet
from knitcad.design.loader import Design, Part
from knitcad.export.tables import BILL_COLUMNS
from knitcad.parts import KINDS

if TYPE_CHECKING:
    from knitcad.model.assembly import Model


@dataclass(frozen=True)
class Worked:
    """`sized` is None where the part has no geometry."""

    part: Part
    sheet: Worksheet
    sized: Any

    @property
    def result(self) -> PartResult:
        return self.sheet.result

    @cached_property
    def model(self) -> "Model":
        make = KINDS[self.part.kind].model
        assert make, "only a kind with geometry returns sizes"
        return make(self.sized)


def work_out(design: Design, name: str, checkpoint: Callable[[], None] | None = None) -> Worked:
    """A search calls `checkpoint` before each trial, and is given up if that raises."""
    part = design.parts[name]
    kind, sheet = KINDS[part.kind], Worksheet(part.inputs, design.drive, PartResult(part.kind))
    sheet.checkpoint = checkpoint
    sized = kind.size(sheet)
    if sized is None and not sheet.result.ok and kind.model:
        sheet.note("No part of these sizes can exist, so there is no geometry.")
    summarise(kind, sheet.result, sized)
    return Worked(part, sheet, sized)


def conclude(result: PartResult, bill: list[list[Any]]) -> None:
    """Bring the summary of a part up to date with its build."""
    rows = (dict(zip(BILL_COLUMNS, row, strict=True)) for row in bill)
    mass = sum(row["mass_total_kg"] for row in rows if row["source"] != "existing")
    add_build(KINDS[result.kind], result, mass)


def calculate(design: Design) -> Results:
    """The dimensions and checks of every part."""
    return Results(design.name, {name: work_out(design, name).result for name in design.parts})
