"""Draws templates/NAME.png, which the editor's gallery and the docs show, from each template's own solids.

python scripts/make_pictures.py [TEMPLATE]...

It needs Chromium, in which the report's viewer draws them. A template with no solid gets its first plot.
`ko2` is also drawn large, as docs/ko2.png, for the README.
"""

import base64
import io
import itertools
import math
import shutil
import sys
from pathlib import Path

from PIL import Image, ImageChops, ImageOps
from playwright.sync_api import sync_playwright

import knitcad
from knitcad.model.bodies import mesh_tolerance
from knitcad.pipeline.calculate import work_out
from knitcad.pipeline.sources import templates
from knitcad.report.geometry import scene
from knitcad.report.page import script, style, three_js
from knitcad.report.plots import as_svg
from knitcad.solids.build import build_solid
from knitcad.solids.mesher import tessellate

SIZE = (360, 240)
MOST_BYTES = 15_000
_README_PICTURE = Path(__file__).resolve().parent.parent / "docs" / "ko2.png"
_README_SIZE, _README_MARGIN = (1400, 910), 20
_PALETTES = (128, 96, 64, 48, 32, 24, 16)  # colours, of which the most that fit are taken
_MARGINS = (6, 16, 26, 36)  # pixels: a picture of much fine detail is drawn smaller
_COARSER = 3  # than a build's mesh
_FLAGS = ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-component-update"]

# How the viewer is set for a kind, where its usual view hides what matters.
_VIEWS = {
    "worm_drive": {"isOpen": True, "input": 0},
    "spring_coupling": {"tilt": 0.3},
    "roller_clutch": {"hidden": ["cover"], "tilt": 0.9},
    "pulley": {"tilt": 0.35},
}

_DRAW = """async (view) => {
    await showScenes(document);
    const { viewer } = document.querySelector(".viewer");
    sharedRenderer.setClearColor(0xffffff);
    Object.assign(viewer.state, { zoom: 0.8 }, view);
    viewer.draw();
    return viewer.canvas.toDataURL();
}"""


def _solids(page, model, view):
    meshes = {p.name: tessellate(build_solid(p.body), _COARSER * mesh_tolerance(p.body)) for p in model.pieces}
    page.set_content(f'<div class="viewer"><script type="application/json">{scene(model, meshes)}</script></div>')
    page.add_style_tag(content=style() + ".viewer canvas { height: 700px; }")
    page.add_script_tag(content=three_js())
    page.add_script_tag(content=script())
    return base64.b64decode(page.evaluate(_DRAW, view).partition(",")[2])


def _plot(page, plot):
    page.set_content(f'<div style="width: {2 * SIZE[0]}px; font-family: sans-serif">{as_svg(plot)}</div>')
    return page.locator("svg").screenshot()


def _part(browser, design, name):
    """Cropped to what is drawn."""
    worked = work_out(design, name)
    with browser.new_page(viewport={"width": 1000, "height": 800}) as page:
        view = _VIEWS.get(worked.part.kind, {})
        data = _solids(page, worked.model, view) if worked.sized else _plot(page, worked.sheet.plots[0]()[0])
    picture = Image.open(io.BytesIO(data)).convert("RGB")
    return picture.crop(ImageChops.invert(picture).getbbox())


def _side_by_side(pictures, size, margin):
    across = math.ceil(math.sqrt(len(pictures)))
    width, height = size[0] // across, size[1] // math.ceil(len(pictures) / across)
    whole = Image.new("RGB", size, "white")
    for number, picture in enumerate(pictures):
        small = ImageOps.contain(picture, (width - 2 * margin, height - 2 * margin), Image.Resampling.LANCZOS)
        row, column = divmod(number, across)
        whole.paste(small, (column * width + (width - small.width) // 2, row * height + (height - small.height) // 2))
    return whole


def _png(pictures):
    for margin, colours in itertools.product(_MARGINS, _PALETTES):
        picture, stream = _side_by_side(pictures, SIZE, margin), io.BytesIO()
        picture.quantize(colours, Image.Quantize.MAXCOVERAGE, kmeans=2).save(stream, "png", optimize=True)
        if stream.tell() <= MOST_BYTES:
            break
    return stream.getvalue()


def main(names):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_FLAGS)
        for name in names or templates():
            design, path = knitcad.load(templates()[name]), templates()[name].with_suffix(".png")
            pictures = [_part(browser, design, part) for part in design.parts]
            size = path.write_bytes(_png(pictures))
            print(f"{path.name}: {size} bytes", flush=True)
            if name == _README_PICTURE.stem:
                large = _side_by_side(pictures, _README_SIZE, _README_MARGIN)
                large.quantize(max(_PALETTES), Image.Quantize.MAXCOVERAGE, kmeans=2).save(
                    _README_PICTURE, optimize=True
                )


if __name__ == "__main__":
    main(sys.argv[1:])
