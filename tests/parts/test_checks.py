"""Every check of every kind fails for some design, and says what to change."""

from importlib import import_module

import pytest
from helpers import calc, calculated, failed, unlabelled

from knitcad.parts import KINDS
from knitcad.pipeline.sources import templates

MODULES = {kind: import_module(f"failing.{kind}") for kind in KINDS}
CASES = {kind: (module.PASSING, module.FAILING) for kind, module in MODULES.items()}


@pytest.mark.parametrize("kind", CASES)
def test_the_plain_design_passes(kind):
    assert not failed(calc(kind, **CASES[kind][0]))


@pytest.mark.parametrize(
    ("kind", "change", "names"),
    [pytest.param(kind, *row, id=f"{kind} {row[1]}") for kind, (_, rows) in CASES.items() for row in rows],
)
def test_check_fails_and_says_by_how_much(kind, change, names):
    keys = CASES[kind][0] | change
    result = calc(kind, **{key: value for key, value in keys.items() if value is not None})
    assert set(names.split()) <= failed(result)
    assert unlabelled(result) == []
    for check in (check for check in result.failed if check.name in names.split()):
        assert check.is_yes_or_no or "over the limit of" in check.advice or "short of the required" in check.advice
        assert "`" not in check.advice


def test_no_check_of_a_template_is_missing_above():
    covered = {name for _, rows in CASES.values() for _, names in rows for name in names.split()}
    results = map(calculated, templates())
    names = {check.name for result in results for part in result.parts.values() for check in part.checks}
    names = {name for name in names if "worst_" not in name}  # the fits share one check, which has its own test
    # A mechanism puts a prefix before the checks of the kinds that it contains.
    assert not {name for name in names if name not in covered and name.partition("_")[2] not in covered}
