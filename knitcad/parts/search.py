"""Choosing among standard sizes, and explaining why none will do."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from knitcad.mechanics import Array, Num
from knitcad.parts.results import Check
from knitcad.parts.sheet import Sheet

T = TypeVar("T")
R = TypeVar("R")


def options(given: T | None, standard: Iterable[T]) -> list[T]:
    return list(standard) if given is None else [given]


def round_up(value: Num, step: float) -> Num:
    return np.round(np.ceil(value / step - 1e-9) * step, 9)


def ranked(usage: Mapping[str, Array], cost: Array, yielding: Sequence[Collection[str]]) -> tuple[Array, list[str]]:
    """Candidates from best to worst, and the limits that conflict if none passes.

    `usage` holds each limit's value over its allowance. If none passes, the first group of limits in `yielding`
    that frees a candidate is given up, and missed by least.
    """
    over = {name: np.nan_to_num(np.broadcast_to(u, cost.shape), nan=1e9) for name, u in usage.items()}
    met = {name: u <= 1 + 1e-9 for name, u in over.items()}

    def all_of(names: Iterable[str]) -> Array:
        return np.logical_and.reduce([np.ones(cost.shape, bool), *(met[name] for name in names)])

    if (passing := np.flatnonzero(all_of(met))).size:
        return passing[np.argsort(cost[passing], kind="stable")], []
    conflict = list(met)
    for name in reversed(met):
        if not all_of(rest := [other for other in conflict if other != name]).any():
            conflict = rest

    def excess(names: Iterable[str]) -> Array:
        return np.round(sum((np.log(np.maximum(over[name], 1)) for name in names), 0 * cost), 3)

    for group in yielding:
        if (sound := np.flatnonzero(all_of(name for name in met if name not in group))).size:
            return sound[np.lexsort((cost[sound], excess(name for name in group if name in met)[sound]))], conflict
    return np.lexsort((cost, excess(name for name in met if name not in yielding[0]))), conflict


def _miss(check: Check) -> float:
    if check.value is None or check.limit is None:
        return 1.0
    return abs(check.value - check.limit) / max(abs(check.value), abs(check.limit), 1e-9)


def shortlist(sheet: Sheet, candidates: Iterable[T], screen: Callable[[Sheet, T], object], count: int) -> list[T]:
    """The first few candidates that pass a cheap screening, or if none does, those that miss by least."""
    passing, misses = [], []
    for candidate in candidates:
        screen(trial := sheet.trial(), candidate)
        if not trial.result.ok:
            misses.append((sum(map(_miss, trial.result.failed)), candidate))
            continue
        passing.append(candidate)
        if len(passing) == count:
            break
    return passing or [candidate for _, candidate in sorted(misses, key=lambda entry: entry[0])[:count]]


def first_passing(sheet: Sheet, candidates: Iterable[T], fill: Callable[[Sheet, T], R]) -> R:
    """Fill the sheet for the first candidate whose checks pass, or else for the one that misses by least."""
    tried: list[tuple[float, T, list[str]]] = []
    for candidate in candidates:
        trial = sheet.trial()
        exists = fill(trial, candidate) is not None
        if trial.result.ok:
            return fill(sheet, candidate)
        failed = trial.result.failed
        names = [check.name.removeprefix(sheet.prefix) for check in failed]
        tried.append((sum(map(_miss, failed)) + 100 * (not exists), candidate, names))
    _, nearest, names = min(tried, key=lambda entry: entry[0])
    sized = fill(sheet, nearest)
    if len(tried) > 1:
        # Whatever stops the candidates that meet the nearest one's failed limits is the other side of the conflict.
        rivals = min((entry for entry in tried if not set(entry[2]) & set(names)), key=lambda e: e[0], default=None)
        sheet.no_size_passes(name for name in names + (rivals[2] if rivals else []) if not name.endswith("sizing"))
    return sized
