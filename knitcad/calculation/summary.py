"""From a finished worksheet to what a reader sees first: plain labels, and the summary of the part."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from knitcad.calculation.answer import Answer, Findings
from knitcad.calculation.glossary import COMMON, Entry, mate
from knitcad.calculation.results import ON_SOLIDS, Check, PartResult, Summary, amount, fit_check, plain
from knitcad.design.params import in_words, lowered

if TYPE_CHECKING:
    from knitcad.calculation.kind import Kind

UNLISTED = "Other"  # the heading of whatever no glossary lists
_MARGINS_SHOWN = 3
_PLAIN_SIZES = 4  # shown for a kind that has no answer of its own
_RUN_ON_EVERY_SOLID = "faces_dimensioned"


def _value_entry(kind: "Kind[Any]", key: str) -> Entry:
    if entry := kind.glossary and kind.glossary.value(key):
        return entry
    param = next((param for param in kind.params if param.key == key), None)
    return Entry(param.label if param else in_words(key), (param and param.group) or UNLISTED, "values")


def _fit_entry(result: PartResult, name: str) -> Entry | None:
    """In a mechanism, the check of a contained kind's fit has that kind's prefix."""
    for fit in result.fits:
        if name.endswith(fit_check(fit.name)):
            return Entry(f"Fit: {fit.name}", "Fits at their worst case", "rules")
    return None


def _check_entry(kind: "Kind[Any]", result: PartResult, check: Check) -> Entry:
    name = check.name
    own = kind.glossary.check(name) if kind.glossary else None
    if entry := _fit_entry(result, name) or mate(name, kind.pieces) or COMMON.check(name) or own:
        return entry
    is_on_its_limit = check.share is not None and math.isclose(check.share, 0, abs_tol=1e-6)
    return Entry(in_words(name), UNLISTED, "rules" if is_on_its_limit else "margins")


def _label_checks(kind: "Kind[Any]", result: PartResult) -> list[Check]:
    """Returns those that are margins."""
    margins = []
    for k, check in enumerate(result.checks):
        entry = _check_entry(kind, result, check)
        result.checks[k] = replace(check, label=entry.label, group=entry.group)
        if entry.table == "margins":
            margins.append(check)
    return margins


def _tightest(margins: list[Check]) -> list[str]:
    """Among those that pass. A quantity that two checks bound counts once, and one that is nil not at all."""
    passing = [check for check in margins if check.ok and check.value and check.share is not None]
    names: dict[str, str] = {}
    for check in sorted(passing, key=lambda check: check.share or 0.0):
        names.setdefault(f"{check.value:.6g} {check.unit}", check.name)
    return list(names.values())[:_MARGINS_SHOWN]


def _assumptions(result: PartResult, weightiest: list[str]) -> list[str]:
    """After the `weightiest`, the design's own guesses, and then knitcad's."""
    assumed = [key for key, found in result.values.items() if found.is_marked]
    assumed += [key for key, found in result.values.items() if found.source == "assumed"]
    return list(dict.fromkeys([*(key for key in weightiest if key in assumed), *assumed]))


def _plain_answer(kind: "Kind[Any]", result: PartResult) -> Answer:
    lengths = [found for found in result.values.values() if found.unit == "mm"]
    sizes = [f"{lowered(found.label)} {amount(found.value, found.unit)}" for found in lengths[:_PLAIN_SIZES]]
    return Answer([kind.summary], sizes, [])


def summarise(kind: "Kind[Any]", result: PartResult, sized: Any) -> None:
    """Label what the sizing has found, and give it its summary."""
    for key, found in result.values.items():
        entry = _value_entry(kind, key)
        result.values[key] = replace(found, label=entry.label, group=entry.group)
    margins = _label_checks(kind, result)
    answer = kind.answer(Findings(result), sized) if kind.answer else _plain_answer(kind, result)
    result.summary = Summary(
        achieves=answer.achieves,
        sizes=answer.sizes,
        mass=plain(answer.mass),
        mass_basis=answer.mass_basis if answer.mass else "",
        margins=_tightest(margins),
        assumptions=_assumptions(result, answer.rests_on.split()),
        not_checked=answer.not_checked if sized is None else [*answer.not_checked, ON_SOLIDS],
    )


def add_build(kind: "Kind[Any]", result: PartResult, mass: float | None) -> None:
    """Take in the checks that a build has added, and the `mass` of the pieces that are made or bought."""
    _label_checks(kind, result)
    if mass:
        result.summary = replace(result.summary, mass=mass, mass_basis="")
    others = [text for text in result.summary.not_checked if text != ON_SOLIDS]
    if result.error:
        result.summary = replace(result.summary, not_checked=["the solids, as they could not be built", *others])
    elif any(check.name == _RUN_ON_EVERY_SOLID for check in result.checks):
        result.summary = replace(result.summary, not_checked=others)
