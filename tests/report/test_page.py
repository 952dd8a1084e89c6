import shutil

from browsing import differing, drawn, pixels
from helpers import CAM

import knitcad


def test_the_ko2_report_works_alone_and_draws_every_part(built, page, tmp_path):
    folder, results = built("ko2")
    assert (folder / "report.html").stat().st_size < 15e6
    page.goto((folder / "report.html").as_uri())
    links = page.locator("ul.files a").all_text_contents()
    assert links == [name for part in results.parts.values() for name in part.files]
    page.goto(shutil.copy(folder / "report.html", tmp_path / "mailed.html").as_uri())
    page.wait_for_function("document.querySelectorAll('.viewer[data-frames]').length === 4")
    assert page.inner_text("main").startswith("Every check passes")
    assert all(drawn(view) > 0.02 for view in page.locator(".viewer").all())
    assert "Contact pattern on a wheel flank" in page.text_content("main")


def test_every_control_of_the_view_changes_the_picture(built, page):
    page.goto((built("roller_clutch")[0] / "report.html").as_uri())
    view = page.locator(".viewer[data-frames]")

    def drag():
        view.locator("canvas").hover()
        page.mouse.down()
        page.mouse.move(400, 300, steps=2)
        page.mouse.up()

    for action in (
        lambda: view.get_by_label("cover").uncheck(),
        lambda: view.locator(".explode").fill("0.5"),
        lambda: view.locator(".section").select_option("x"),
        drag,
        lambda: page.mouse.wheel(0, -300),
    ):
        before, frames = pixels(view), view.get_attribute("data-frames")
        action()
        page.wait_for_selector(f".viewer:not([data-frames='{frames}'])")
        assert differing(before, pixels(view)) > 0.01


def test_failures_come_first_and_names_stay_text(page, tmp_path):
    name = '</script><img src=x onerror="throw 1"> {{ 7 * 7 }}'
    design = knitcad.load({"name": name, "parts": {"sound": CAM, name: CAM | {"length": 5}}})
    knitcad.build(design, tmp_path, formats=["report"])
    page.goto((tmp_path / "report.html").as_uri())
    verdict = page.inner_text("#verdict")
    assert verdict.startswith("FAILS")
    assert f"{name}, peak_angle: 72.65 deg is 16.65 deg over" in verdict
    assert (page.title(), page.locator("img").count()) == (name, 0)
