"""The animations in a browser."""

import numpy as np
import pytest
from helpers import design, meshes, values

from knitcad.pipeline.calculate import work_out
from knitcad.report.figures import figures
from knitcad.report.geometry import scene
from knitcad.report.page import script, style, three_js
from knitcad.verify.shrinking import manifold

MOTOR = {"motor_inertia": 0.018, "load_inertia": 0.072, "load_torque": 22.1, "starting_torque": 48.6}
STRIP = {"thickness": 4, "width": 40, "strip_length": 1500, "inner_diameter": 60, "outer_diameter": 150}
MIDDLE = "node => { const box = node.getBoundingClientRect(); return [box.x + box.width / 2, box.y + box.height / 2]; }"
IN_METAL = """butt => {
  const { x, y } = new DOMPoint().matrixTransform(butt.transform.baseVal.consolidate().matrix);
  return [...butt.parentNode.querySelectorAll(".metal, .sliding")].some((cam) => cam.isPointInFill({ x, y }));
}"""


def insert(page, markup):
    """Into a page that is open already, as the editor does."""
    page.evaluate("markup => { document.body.innerHTML = markup; return showScenes(document.body); }", markup)


def shown(kind, drive=None, **keys):
    worked = work_out(design(kind, drive, **keys), "p")
    return figures(worked.sheet, worked.model)[0], values(worked.result)


def reading(page, label):
    return page.locator(".readings span", has=page.get_by_text(label, exact=True)).locator("b").inner_text()


def spring_plays_and_prints_at_its_peak(page):
    markup, found = shown("spiral_spring", MOTOR, **STRIP)
    insert(page, markup)
    peak, hottest = f"{found['peak_torque']:.2f} N·m", page.locator("[data-strand] [style*='rgb(196, 22, 28)']")
    assert reading(page, "Torque") == peak
    assert page.text_content(".greatest") == f"{found['greatest_stress']:.4g}"
    assert hottest.count()
    at_peak = page.locator("circle.cursor").evaluate(MIDDLE)
    page.get_by_role("slider", name="Time").press("Home")
    assert (reading(page, "Torque"), hottest.count()) == ("0.00 N·m", 0)
    at_start = page.locator("circle.cursor").evaluate(MIDDLE)
    assert at_start[0] < at_peak[0] and at_start[1] > at_peak[1] + 100
    page.get_by_role("button", name="Play").click()
    page.wait_for_function("document.querySelector('.frame').value > 3")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert (reading(page, "Torque"), page.inner_text(".play")) == (peak, "Play")


def butt_passes_between_the_cams(page):
    needle = {"latch_length": 19.94, "butt_height": 4.92, "butt_thickness": 1.4}
    insert(page, shown("cam_track", **needle, bed="flat", stitch_depth=6, stitch_range=5)[0])
    page.get_by_label("Run").select_option("to the left, longest stitch")
    butt, across = page.locator(".take:visible g:has(> .butt)"), []
    for frame in range(0, 300, 37):
        page.get_by_role("slider", name="Along").fill(str(frame))
        assert not butt.evaluate(IN_METAL)
        across.append(butt.evaluate(MIDDLE)[0])
    assert (np.diff(across) < -50).all()


def solid(mesh):
    return manifold(mesh.vertices, mesh.triangles)


def built_worms_stay_in_mesh(page):
    keys = {"module": 2, "teeth": 31, "starts": 2, "worm_diameter": 20, "backlash": 0.1, "hand": "left"}
    drive = work_out(design("worm_drive", **keys), "p").model
    solids = meshes(drive)
    insert(page, f'<div class="viewer"><script type="application/json">{scene(drive, solids)}</script></div>')
    for frame in (11, 400, 1390):
        page.get_by_role("slider", name="Turn").fill(str(frame))
        places = page.locator(".viewer").evaluate(
            "({ viewer }) => { viewer.draw(); return viewer.bodies.map(({ body }) => body.matrix.elements); }"
        )
        wheel_at, *worms_at = np.reshape(places, (-1, 4, 4)).transpose(0, 2, 1)
        turned = np.degrees(np.arctan2(wheel_at[1, 0], wheel_at[0, 0])) % 360
        assert turned == pytest.approx(float(reading(page, "Wheel, counterclockwise from above")[:-1]), abs=0.06)
        wheel = solid(solids["wheel"].moved(wheel_at))
        assert len(worms_at) == 2
        for at in worms_at:
            assert 0 < wheel.min_gap(solid(solids["worm"].moved(at)), 0.1) < 0.06
    assert page.get_by_label("Only what turns").is_checked()


def test_animations_start_on_inserted_sections_and_show_their_frames(page):
    """In one browser, as starting it takes longer than all three."""
    page.set_content(f"<meta charset='utf-8'><style>{style()}</style><script>{three_js()}</script>")
    page.add_script_tag(content=script())
    spring_plays_and_prints_at_its_peak(page)
    butt_passes_between_the_cams(page)
    built_worms_stay_in_mesh(page)
