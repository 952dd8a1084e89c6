"""The files that cover all the parts of a design."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

from knitcad.calculation.results import Results
from knitcad.design.loader import Design
from knitcad.export.tables import BOM_COLUMNS, spreadsheet
from knitcad.pipeline.folder import OutputFolder, section_file
from knitcad.pipeline.manifest import PartRecord
from knitcad.stopwatch import timed

_BILL, _RESULTS = "bom.csv", "results.json"
_REPORT, _BOOK = "report.html", "drawings.pdf"


def summary_files(formats: frozenset[str]) -> list[str]:
    of_formats = [file for file, needs in ((_REPORT, "report"), (_BOOK, "drawings")) if needs in formats]
    return [*of_formats, _BILL, _RESULTS]


def load_summaries(formats: frozenset[str]) -> None:
    """What they will need, while the workers are busy. At the end of a build the other cores would wait for it."""
    if "drawings" in formats:
        import_module("knitcad.drawings.book")


def stage_summaries(
    design: Design, records: Mapping[str, PartRecord], made: Mapping[str, PartRecord], folder: OutputFolder
) -> dict[str, str]:
    """Returns their digests. A report needs every part's section."""

    def path(part: str, file: str) -> Path:
        return folder.stage.path(file) if part in made else folder.root / file

    results = Results(design.name, {name: record.result for name, record in records.items()})
    contents = {}
    if all("report" in record.formats for record in records.values()):
        with timed("report"):
            from knitcad.report.page import report_page

            files = [path(name, section_file(design.parts[name].stem)) for name in records]
            sections = [file.read_text(encoding="utf-8") for file in files]
            contents[_REPORT] = report_page(design, results, sections).encode(errors="replace")
    sheets = [
        (name, name + file.removeprefix(f"drawings/{design.parts[name].stem}").removesuffix(".pdf"), path(name, file))
        for name, record in records.items()
        for file in record.result.files
        if file.endswith(".pdf")
    ]
    if sheets:
        with timed("drawings"):
            from knitcad.drawings.book import joined

            contents[_BOOK] = joined(design.name, sheets)
    verdicts = {name: "pass" if record.result.ok else "FAIL" for name, record in records.items()}
    rows = [[name, *row, verdicts[name]] for name, record in records.items() for row in record.bill]
    contents[_BILL] = spreadsheet([BOM_COLUMNS, *rows])
    contents[_RESULTS] = results.to_json().encode()
    for name, data in contents.items():
        folder.stage.write(name, data)
    return folder.stage.sealed(contents)
