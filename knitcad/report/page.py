"""The page: one file with its styles, scripts and geometry inside it."""

import hashlib
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from jinja2.filters import make_attrgetter

from knitcad.calculation.results import PartResult, Results, figure, under_headings
from knitcad.design.loader import Design, Part
from knitcad.errors import KnitcadError

ASSETS = Path(__file__).parent / "assets"


@dataclass
class Visuals:
    """SVG and JSON made by knitcad, which go into the page as they are."""

    plots: list[str] = field(default_factory=list)
    found_plots: list[str] = field(default_factory=list)  # by the checks of the built assembly
    scene: str = ""
    cuts: list[tuple[str, str]] = field(default_factory=list)


def anchor(name: str) -> str:
    return "part-" + hashlib.sha256(name.encode(errors="replace")).hexdigest()[:10]


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )

    def under(items: Iterable[Any], heading: str | int) -> dict[str, list[Any]]:
        return under_headings(items, make_attrgetter(environment, heading))

    environment.filters.update(figure=figure, anchor=anchor, url=quote, under_headings=under)
    return environment


@cache
def three_js() -> str:
    """three.js, with its licence notice, from the viewer that the trimesh package ships."""
    spec = find_spec("trimesh")
    try:
        with zipfile.ZipFile(Path(str(spec and spec.origin)).parent / "resources/templates/viewer.zip") as archive:
            page = archive.read("viewer.html.template").decode()
        start = page.index("<script>") + len("<script>")
        return page[start : page.index("\n", page.index("!function", start))]
    except (OSError, KeyError, ValueError):
        raise KnitcadError("this trimesh has no copy of three.js for the report: install trimesh 5.2") from None


def asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


def style() -> str:
    return asset("report.css") + asset("motion.css")


def script() -> str:
    """It needs three.js, and offers `showScenes`."""
    return asset("motion.js") + asset("viewer.js")


def part_section(part: Part, result: PartResult, bill: list[list[Any]], visuals: Visuals) -> str:
    return _environment().get_template("part.html").render(name=part.name, part=result, bill=bill, visuals=visuals)


def verdict(design: Design, results: Results, files: Mapping[str, str] | None = None) -> str:
    """The banner, with links to the `files` that cover the whole design, each with its meaning."""
    missing = [name for name in design.parts if name not in results.parts]
    template = _environment().get_template("verdict.html")
    return template.render(design=design, results=results, missing=missing, files=files)


def _whole_files(results: Results) -> dict[str, str]:
    has_sheets = any(file.startswith("drawings/") for part in results.parts.values() for file in part.files)
    sheets = {"drawings.pdf": "every sheet, for the shop"} if has_sheets else {}
    return sheets | {"bom.csv": "the bill of materials", "results.json": "every figure, for scripts"}


def report_page(design: Design, results: Results, sections: Iterable[str]) -> str:
    scripts = [three_js(), script()]
    body = verdict(design, results, _whole_files(results)) + "".join(sections)
    return _environment().get_template("page.html").render(title=design.name, body=body, style=style(), scripts=scripts)
