"""What the report opens with, and what it folds away."""

import subprocess

from helpers import CAM, tool

import knitcad
from knitcad.calculation.results import Results
from knitcad.pipeline.sources import templates
from knitcad.report.page import Visuals, part_section, report_page, verdict


def test_the_answer_comes_first_and_passing_checks_fold_but_print(page, tmp_path):
    design = knitcad.load({"parts": {"steep": CAM | {"length": 9, "cylinder_speed": 0.5}}})
    results = knitcad.calculate(design)
    part = results.parts["steep"]
    section = part_section(design.parts["steep"], part, [], Visuals())
    (tmp_path / "report.html").write_text(report_page(design, results, [section]), encoding="utf-8")
    page.goto((tmp_path / "report.html").as_uri())
    banner, answer = page.inner_text("#verdict"), page.inner_text(".answer")
    assert "Lowers the needle 12 mm over 9 mm" in banner
    assert f"rests on {len(part.summary.assumptions)} assumptions" in banner
    in_order = ["Steepest slope", "Lowers the needle", "Size:", "Tightest margins", "Needle mass", "Not checked"]
    assert sorted(in_order, key=answer.index) == in_order
    assert page.is_visible("[data-check=peak_angle]")
    assert not page.is_visible("[data-check=impact_force]")
    assert page.locator("a[href='drawings.pdf']").count() == 0

    page.pdf(path=tmp_path / "printed.pdf")
    printed = subprocess.run([tool("pdftotext"), tmp_path / "printed.pdf", "-"], capture_output=True, encoding="utf-8")
    assert {*part.values, *(check.name for check in part.checks)} <= set(printed.stdout.split())

    page.set_viewport_size({"width": 360, "height": 700})
    page.click("[data-fold=checks] summary")
    assert page.inner_text("[data-check=impact_force] td") == "Impact on the butt impact_force"
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_banner_counts_what_the_design_marks_as_assumed():
    marks = templates()["ko2"].read_text(encoding="utf-8").count("  # assumed\n")
    assert f"<b>{marks} assumptions</b>, marked in the design" in verdict(knitcad.load("ko2"), Results("", {}))


def test_a_report_with_drawings_links_them_all_in_one(built):
    assert '<a href="drawings.pdf">' in (built("cam")[0] / "report.html").read_text(encoding="utf-8")
