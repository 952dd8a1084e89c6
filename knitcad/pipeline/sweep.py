"""A design calculated over a grid of values."""

import itertools
import math
import multiprocessing
import signal
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from knitcad.design.loader import TABLES, Design, locate, overridden, read_design, spelled
from knitcad.design.params import Param, fold, suggest
from knitcad.design.quantities import readings
from knitcad.design.speeds import SPEED, is_in_rpm
from knitcad.errors import DesignError
from knitcad.export.tables import spreadsheet
from knitcad.parts import KINDS
from knitcad.pipeline.calculate import calculate
from knitcad.pipeline.folder import OutputFolder
from knitcad.pipeline.processes import start_method
from knitcad.pipeline.swap import unwritable
from knitcad.pipeline.workers import cores

MAX_POINTS = 100_000
FILES = ("sweep.png", "sweep.csv")
Row = dict[str, Any]


@dataclass(frozen=True)
class Axis:
    label: str  # as typed
    owner: str
    param: Param
    index: int | None  # into a list, from 0
    values: list[float]


def _axis(design: Design, text: str) -> Axis:
    label, _, span = (part.strip() for part in text.rpartition("="))

    def refuse(fix: str) -> DesignError:
        return DesignError(design.source, [(f"--vary {text}", fix)])

    if not label or len(limits := span.split(":")) != 3:
        raise refuse("write PART.KEY=FROM:TO:COUNT, such as damper.turns=2:12:11")
    target, bracket, entry = label.removesuffix("]").rpartition("[") if label.endswith("]") else (label, "", "")
    tables = overridden(design.tables, {}, design.source)
    _, key = locate(tables, target, design.source)
    owner = target.rpartition(".")[0].removeprefix("parts.").strip('"')
    owner = fold(owner) if fold(owner) in TABLES else owner if owner in design.parts else spelled(design.parts, owner)
    inputs = getattr(design, owner) if owner in TABLES else design.parts[owner].inputs
    if (param := inputs.params.get(fold(key))) is None:
        raise refuse(f"unknown key: {suggest(key, inputs.params)}")
    if param.form not in ("number", "integer", "numbers"):
        raise refuse(f"{param.key} is not a number: choose a numeric key, and use --set for this one")
    length = len(inputs[param.key] or (0,)) if param.form == "numbers" else 0
    if (bracket or length > 1) and not (entry.isdecimal() and 1 <= int(entry) <= length):
        raise refuse(
            f"name one entry, from {param.key}[1] to {param.key}[{length}]"
            if length
            else "it is not a list: drop the brackets"
        )
    if param.key == SPEED and any(map(is_in_rpm, limits[:2])):
        param = replace(param, unit="rpm")
    try:
        (first,), (last,) = (readings(limit, param.unit) for limit in limits[:2])
        count = int(limits[2])
    except ValueError:
        raise refuse(
            f"FROM and TO must be numbers{f' in {param.unit}' if param.unit else ''}, and COUNT a whole number"
        ) from None
    if not 1 <= count <= MAX_POINTS or not math.isfinite(last - first):
        raise refuse(f"COUNT must be 1 to {MAX_POINTS}, between finite limits")
    values = [float(f"{value:.12g}") for value in np.linspace(first, last, count)]
    return Axis(label, owner, param, int(entry) - 1 if bracket else None, values)


def _point(design: Design, axes: list[Axis], values: tuple[float, ...]) -> Row:
    row: Row = {axis.label: value for axis, value in zip(axes, values, strict=True)}
    changes: dict[str, Any] = {}
    for axis, value in zip(axes, values, strict=True):
        target = f"{axis.owner}.{axis.param.key}"
        if axis.index is None:
            changes[target] = f"{value!r} {axis.param.unit}" if axis.param.key == SPEED else value
        else:
            changes.setdefault(target, list(design.parts[axis.owner].inputs[axis.param.key] or (0,)))[axis.index] = (
                value
            )
    try:
        results = calculate(read_design(overridden(design.tables, changes, ""), "", "", KINDS, design.folder))
    except DesignError as error:
        return row | {"ok": False, "error": str(error).replace("\n", "; ")}
    failed = [f"{name}.{check.name}" for name, part in results.parts.items() for check in part.failed]
    row |= {"ok": results.ok, "error": "", "failed": " ".join(failed)}
    for name, part in results.parts.items():
        for key, found in part.values.items():
            if not isinstance(found.value, list):
                row.setdefault(f"{name}.{key}", found.value)
            elif key != "torque_curve":
                row |= {
                    f"{name}.{key}[{k}]": entry
                    for k, entry in enumerate(found.value, 1)
                    if f"{name}.{key}[{k}]" not in row
                }
        for check in part.checks:
            row[f"{name}.check.{check.name}"] = check.ok
    return row


def _batch(design: Design, axes: list[Axis], points: list[tuple[float, ...]]) -> list[Row]:
    return [_point(design, axes, values) for values in points]


def _rows(design: Design, axes: list[Axis]) -> Iterator[list[Row]]:
    points = list(itertools.product(*(axis.values for axis in axes)))
    size = min(max(len(points) // (8 * cores()), 1), 50)
    context = multiprocessing.get_context(start_method())
    pool = ProcessPoolExecutor(cores(), context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        light = [Axis(a.label, a.owner, a.param, a.index, []) for a in axes]
        yield from pool.map(partial(_batch, design, light), (points[k : k + size] for k in range(0, len(points), size)))
    finally:
        pool.shutdown(cancel_futures=True)


def _narrowed(design: Design, owners: set[str]) -> Design:
    """Only the parts that the varied keys can change."""
    if owners & TABLES.keys():
        return design
    tables: Mapping[str, Any] = {
        key: {name: part for name, part in table.items() if name in owners} if fold(key) == "parts" else table
        for key, table in design.tables.items()
    }
    return read_design(tables, design.source, design.name, KINDS, design.folder)


def _units(design: Design, axes: list[Axis]) -> dict[str, str]:
    parts = calculate(design).parts.items()
    units = {f"{name}.{key}": found.unit for name, part in parts for key, found in part.values.items()}
    return units | {axis.label: axis.param.unit for axis in axes}


def sweep(design: Design, vary: list[str], out_dir: Path, report: Callable[[str], None]) -> list[Row]:
    axes = [_axis(design, text) for text in vary]
    if len({(axis.owner, axis.param.key, axis.index) for axis in axes}) < len(axes):
        raise DesignError(design.source, [("--vary", "a key is varied twice: keep one")])
    if (total := math.prod(len(axis.values) for axis in axes)) > MAX_POINTS:
        raise DesignError(
            design.source, [("--vary", f"{total} points are over the limit of {MAX_POINTS}: lower a COUNT")]
        )
    try:
        with OutputFolder(out_dir, report) as folder:
            folder.refuse_foreign(FILES)
        rows: list[Row] = []
        design = _narrowed(design, {axis.owner for axis in axes})
        for batch in _rows(design, axes):
            rows += batch
            if 10 * len(rows) // total > 10 * (len(rows) - len(batch)) // total:
                report(f"{len(rows)} of {total} points")
        from knitcad.report.sweep_plot import sweep_png

        columns = list(dict.fromkeys(key for row in rows for key in row))
        table = spreadsheet([columns, *([row.get(key) for key in columns] for row in rows)])
        picture = sweep_png(rows, [axis.label for axis in axes], _units(design, axes))
        contents = zip(FILES, (picture, table), strict=True)
        with OutputFolder(out_dir, report) as folder:
            folder.open()
            for name, data in contents:
                folder.stage.write(name, data)
            folder.commit(folder.stage.sealed(FILES), (), replace(folder.records, sweep=FILES))
    except OSError as error:
        raise unwritable(error, out_dir) from None
    return rows
