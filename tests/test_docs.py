"""The pages are current, and what they show runs."""

import json
import re
import sys

import make_docs
import pytest
import tutorials
from helpers import ROOT, design

import knitcad
import knitcad.parts
from knitcad.cli.main import main
from knitcad.design.loader import TABLES
from knitcad.parts import KINDS
from knitcad.pipeline.build import FORMATS
from knitcad.pipeline.calculate import work_out
from knitcad.pipeline.plan import plan
from knitcad.pipeline.sources import templates


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)
    assert found
    return found


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_generated_pages_are_current():
    for path, text in make_docs.pages().items():
        assert path.read_text(encoding="utf-8") == text, "run scripts/make_docs.py"


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for target in re.findall(r"]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_readme(tmp_path):
    assert blocks("README.md", "sh")[1].strip() in (ROOT / ".ci/run").read_text()
    (tmp_path / "a.toml").write_text(blocks("README.md", "toml")[0], encoding="utf-8")
    assert main(["calc", "a.toml"]) == 0


@pytest.mark.parametrize("page", tutorials.PAGES, ids=lambda page: page.stem)
def test_a_tutorial_shows_todays_answers_and_names_files_that_are_built(page, tmp_path):
    text = page.read_text(encoding="utf-8")
    assert tutorials.followed(page) == text, "run scripts/tutorials.py"
    designs = [knitcad.load(path) for path in tmp_path.glob("*.toml")]
    plans = [plan(each, work_out(each, name), frozenset(FORMATS)) for each in designs for name in each.parts]
    named = set(re.findall(r"`((?:dxf|step|drawings)/[^`]+)`", text))
    assert set() < named <= {file for each in plans for file in each.files()}


def test_each_template_has_a_small_picture_and_each_kinds_is_in_the_docs():
    for path in templates().values():
        assert path.with_suffix(".png").stat().st_size <= 15_000, "run scripts/make_pictures.py"
    manual = "".join(page.read_text(encoding="utf-8") for page in set(ROOT.glob("docs/*.md")) - set(tutorials.PAGES))
    assert not [kind for kind in KINDS if f"(../templates/{kind}.png)" not in manual]


def test_the_python_example():
    exec(blocks("docs/usage.md", "python")[0], names := {})
    assert names["results"].ok
    assert names["cam"].isValid()
    assert names["star"].isValid()


def test_the_new_kind_needs_only_its_file_and_its_name(tmp_path, monkeypatch):
    (tmp_path / "spacer.py").write_text(blocks("docs/adding-a-kind.md", "python")[0], encoding="utf-8")
    monkeypatch.setattr(knitcad.parts, "__path__", [*knitcad.parts.__path__, str(tmp_path)])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(knitcad.parts, "NAMES", [*KINDS, "spacer"])
    part = knitcad.build(design("spacer", bore=20), "out").parts["p"]
    assert part.ok
    assert len(part.files) == 5
    assert [(fit.least, fit.greatest) for fit in part.fits] == [(0.065, 0.169)]  # H9/d9 of 20 mm


def test_the_described_piece():
    exec(blocks("docs/pieces.md", "python")[0], names := {})
    assert (names["end_float"].least, names["end_float"].greatest) == (0.2, 0.4)
    assert (str(names["bore"]), str(names["journal"])) == ("25 H8", "25 f7")


def test_nothing_of_format_1_has_gone():
    """format1.json is a record of what was released. Add to it, and never take from it."""
    released = json.loads((ROOT / "tests/format1.json").read_text(encoding="utf-8"))
    for name, record in released.items():
        declared = {param.key: param for param in TABLES.get(name) or KINDS[name].params}
        for key, (unit, low, high, choices) in record["keys"].items():
            param = declared[key]
            assert (param.unit, param.low <= low, high is None or param.high >= high) == (unit, True, True), key
            assert set(choices) <= set(param.choices)
        if "design" in record:
            old = knitcad.load(record["design"])
            [worked] = (work_out(old, part) for part in old.parts)
            assert set(record["values"].split()) <= set(worked.result.values)
            assert set(record["checks"].split()) <= {check.name for check in worked.result.checks}
        if "pieces" in record:
            model = worked.model
            assert set(record["pieces"].split()) <= {piece.name for piece in model.pieces}
            assert set(record["mates"].split()) <= {f"fit_{mate.piece}_{mate.other}" for mate in model.mates}
