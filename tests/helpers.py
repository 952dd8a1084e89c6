"""Shorthands shared by the tests."""

import json
import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import knitcad
from knitcad.calculation.summary import UNLISTED
from knitcad.parts import KINDS
from knitcad.pipeline.calculate import work_out
from knitcad.pipeline.sources import templates

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "knitcad"]
# ko2 holds one of each mechanism, and their builds are long. So their own templates are only calculated.
MECHANISMS = ("spring_coupling", "spiral_drive", "worm_drive", "cam_track")
BUILT_TEMPLATES = [name for name in templates() if name not in MECHANISMS]
CAM = {"kind": "cam", "stroke": 12, "length": 12}
CAM_TEXT = '[parts.p]\nkind = "cam"\nstroke = 12\nlength = 12\n'


def design(kind, drive=None, shop=None, **keys):
    return knitcad.load({"drive": drive or {}, "shop": shop or {}, "parts": {"p": {"kind": kind, **keys}}})


def calc(kind, drive=None, **keys):
    return knitcad.calculate(design(kind, drive, **keys)).parts["p"]


@cache
def calculated(template):
    """Shared between tests, so not to be changed."""
    return knitcad.calculate(knitcad.load(template))


def unlabelled(result):
    """What needs a line in labels.toml. A kind that has no such file is let off."""
    named = [*result.values.items(), *((check.name, check) for check in result.checks)]
    missing = [name for name, found in named if not found.label or found.group in ("", UNLISTED)]
    return missing if KINDS[result.kind].glossary else []


def values(result):
    return {key: found.value for key, found in result.values.items()}


def failed(result):
    return {check.name for check in result.failed}


def model(kind, drive=None, **keys):
    return KINDS[kind].model(work_out(design(kind, drive, **keys), "p").sized)


def meshes(assembly):
    from knitcad.model.bodies import mesh_tolerance
    from knitcad.solids.build import build_solid
    from knitcad.solids.mesher import tessellate

    return {p.name: tessellate(build_solid(p.body), mesh_tolerance(p.body)) for p in assembly.pieces}


def run(*arguments, **options):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, **options)


def missing(what):
    assert not os.environ.get("KNITCAD_ALL_TESTS"), f"{what} is not installed"
    pytest.skip(f"{what} is not installed")


def tool(name):
    return shutil.which(name) or missing(name)


def occt_import_js(*paths):
    """For each STEP file its name, and the vertices and triangles of its bodies, as that reader finds them."""
    readers = ROOT / "tests/readers"
    if not (readers / "node_modules/occt-import-js").is_dir():
        missing("occt-import-js (npm install --prefix tests/readers)")
    done = subprocess.run([tool("node"), readers / "mesh_step.js", *paths], capture_output=True, check=True)
    return json.loads(done.stdout.splitlines()[-1])


def contents(folder):
    """Every file under a final name, with its bytes."""
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path.as_posix(): (folder / path).read_bytes() for path in paths if path.parts[0] != ".knitcad"}


def librecad_picture(drawing, folder):
    """Where LibreCAD puts ink when it prints a DXF to fit an A3 sheet, with the top row first."""
    from matplotlib.image import imread

    # It writes its PDF beside the DXF whatever it is told, and its settings in the home folder.
    shutil.copy(drawing, folder / "seen.dxf")
    environment = {"PATH": os.environ["PATH"], "HOME": str(folder), "QT_QPA_PLATFORM": "offscreen"}
    printing = [tool("librecad"), "dxf2pdf", "--fit", "--monochrome", "-p", "420x297", "-f", "5,5,5,5", "seen.dxf"]
    for command in (printing, [tool("pdftoppm"), "-r", "100", "-png", "-singlefile", "seen.pdf", "seen"]):
        subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True, timeout=120)
    return imread(folder / "seen.png")[..., 0] < 0.7
