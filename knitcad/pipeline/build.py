"""A build: find what is up to date, make the rest, and bring the output folder into line."""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from pathlib import Path

from knitcad.calculation.results import Results
from knitcad.design.loader import Design, spelled
from knitcad.design.params import Inputs, suggest
from knitcad.errors import DesignError
from knitcad.pipeline.folder import OutputFolder
from knitcad.pipeline.manifest import PartRecord, Records, Summaries
from knitcad.pipeline.notice import Notice
from knitcad.pipeline.swap import unwritable
from knitcad.stopwatch import timed

FORMATS = ("step", "dxf", "stl", "drawings", "report")


@cache
def _code() -> str:
    """Any change to knitcad or its data makes every output stale."""
    root, total = Path(__file__).parent.parent, hashlib.sha256()
    for path in sorted(root.rglob("*")):
        if path.suffix in (".py", ".toml", ".html", ".css", ".js"):
            total.update(path.read_bytes())
    return total.hexdigest()


def _fingerprint(design: Design, name: str) -> str:
    part = design.parts[name]
    facts = [_code(), design.name, name, part.kind, part.stem, part.inputs, design.drive, design.shop]
    text = json.dumps(facts, default=lambda inputs: inputs.facts if isinstance(inputs, Inputs) else None)
    return hashlib.sha256(text.encode()).hexdigest()


def _chosen(
    design: Design, only: Iterable[str] | None, formats: Iterable[str] | str | None
) -> tuple[list[str], frozenset[str]]:
    asked = [only] if isinstance(only, str) else list(only or design.parts)
    names = [name if name in design.parts else spelled(design.parts, name) for name in asked]
    listed = formats.split(",") if isinstance(formats, str) else FORMATS if formats is None else formats
    wanted = frozenset(word.strip().lower() for word in listed)
    problems = [
        ("--only", f"there is no part '{n}': {suggest(n, design.parts)}") for n in names if n not in design.parts
    ]
    problems += [("--formats", f"'{f}' is not a format: {suggest(f, FORMATS)}") for f in sorted(wanted - set(FORMATS))]
    if problems:
        raise DesignError(design.source, problems)
    return names, wanted


def _summaries_fingerprint(design: Design, records: Mapping[str, PartRecord]) -> str:
    parts = {name: [record.fingerprint, sorted(record.formats)] for name, record in records.items()}
    facts = [_code(), design.name, design.source, design.assumed, list(design.parts), parts]
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()


def _commit(
    design: Design,
    folder: OutputFolder,
    kept: Mapping[str, PartRecord],
    made: Mapping[str, PartRecord],
    listed: Mapping[str, PartRecord],
) -> None:
    """The summaries cover the `listed` parts."""
    new = {file: found for record in made.values() for file, found in record.files.items()}
    summaries, fingerprint = folder.records.summaries, _summaries_fingerprint(design, listed)
    if made or summaries.fingerprint != fingerprint or not folder.intact(summaries.files):
        from knitcad.pipeline.summaries import stage_summaries

        summaries = Summaries(fingerprint, stage_summaries(design, listed, made, folder))
        if made or not folder.intact(summaries.files):
            new |= summaries.files
    records = Records({**kept, **made}, folder.records.sweep, summaries)
    wanted = {*summaries.files, *records.sweep, *(file for record in records.parts.values() for file in record.files)}
    folder.commit(new, [file for file in folder.owned if file not in wanted], records)


def _make(
    design: Design, formats: Mapping[str, frozenset[str]], folder: OutputFolder, report: Callable[[str], None]
) -> dict[str, PartRecord]:
    from knitcad.pipeline.fresh import make_parts

    return make_parts(design, formats, {name: _fingerprint(design, name) for name in formats}, folder, report)


def _build(
    design: Design, folder: OutputFolder, names: list[str], formats: frozenset[str], report: Callable[[str], None]
) -> Results:
    before = {name: record for name, record in folder.records.parts.items() if name in design.parts}
    with timed("comparing with the last build"):
        unchanged = {name: old for name, old in before.items() if old.fingerprint == _fingerprint(design, name)}
        current = {name: old for name, old in unchanged.items() if not old.result.error and folder.intact(old.files)}
    # A part that has not changed keeps the formats that it already has.
    stale = {
        name: formats | unchanged[name].formats if name in unchanged else formats
        for name in names
        if name not in current or not formats <= current[name].formats
    }
    made = _make(design, stale, folder, report) if stale else {}
    for name in design.parts:
        if name in names and name not in stale:
            report(Notice(f"{name} is up to date"))
        elif name not in names and name in before and name not in current:
            report(Notice(f"{name} was not rebuilt: its files are out of date, and left out of the results"))
    sound = current | made
    listed = {name: sound[name] for name in design.parts if name in sound}
    if "report" in formats:
        listed = {name: record for name, record in listed.items() if "report" in record.formats}
    _commit(design, folder, before, made, listed)
    return Results(design.name, {name: record.result for name, record in listed.items() if name in names})


def build(
    design: Design,
    out_dir: str | os.PathLike[str],
    *,
    only: Iterable[str] | None = None,
    formats: Iterable[str] | None = None,
    progress: Callable[[str], None] | None = None,
) -> Results:
    """Write the design's verified files into `out_dir`, and return the results of the parts asked for.

    A part whose geometry fails has its `error` set and no files. Wrong input raises DesignError and touches nothing.
    """
    names, wanted = _chosen(design, only, formats)
    report = progress or (lambda _: None)
    try:
        with OutputFolder(Path(out_dir), report) as folder:
            return _build(design, folder, names, wanted, report)
    except OSError as error:
        raise unwritable(error, Path(out_dir)) from None
