"""Results in the terminal: a summary that fits one screen, with whatever fails first."""

import re
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

from knitcad.calculation.results import ON_SOLIDS, PartResult, Results
from knitcad.cli.columns import aligned, tables
from knitcad.cli.console import GREEN, RED, coloured, printable, width
from knitcad.design.loader import Design
from knitcad.design.params import lowered
from knitcad.export.labels import one_line

SCREEN = 60  # lines
_INDENT = 13  # columns, for the longest title and the spaces round it
_GLUE = "\N{NO-BREAK SPACE}"


@dataclass(frozen=True)
class _Detail:
    """`assumed_lines` is the most that a list of assumptions may take, or None for as many as it needs."""

    assumed_lines: int | None
    has_notes: bool


_EVERYTHING = _Detail(None, has_notes=True)
_LESS_AND_LESS = (
    _EVERYTHING,
    _Detail(3, True),
    _Detail(2, True),
    _Detail(3, False),
    _Detail(2, False),
    _Detail(1, False),
)


def _wrapped(text: str, first: str = "", rest: str = "") -> list[str]:
    """A number stays on the line of its unit."""
    glued = re.sub(r"(?<=\d) ", _GLUE, printable(one_line(text)))
    lines = textwrap.wrap(glued, width(), initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)
    return [line.replace(_GLUE, " ") for line in lines]


def _row(title: str, text: str) -> list[str]:
    return _wrapped(text, f"  {title}".ljust(_INDENT), " " * _INDENT)


def _clipped_row(title: str, items: list[str], most_lines: int | None) -> list[str]:
    """As many of the items as fit, and how many are left out."""
    for shown in range(len(items), 0, -1):
        more = f"; and {len(items) - shown} more" if shown < len(items) else ""
        lines = _row(title, "; ".join(items[:shown]) + more)
        if most_lines is None or len(lines) <= most_lines or shown == 1:
            return lines
    return []


def _failures(part: PartResult) -> Iterator[str]:
    """In a file or a pipe each stays on one line, to be searched for."""
    texts = [part.error] if part.error else []
    texts += [f"{check.margin}  {check.label}, {check.name}: {check.advice}".lstrip() for check in part.failed]
    for text in texts:
        lines = _row("FAILS", text) if sys.stdout.isatty() else ["  FAILS".ljust(_INDENT) + one_line(text)]
        yield from (coloured(line, RED) for line in lines)


def _margins(part: PartResult) -> Iterator[str]:
    margins = aligned([[check.margin] for check in part.tightest], right={0})
    for k, (margin, check) in enumerate(zip(margins, part.tightest, strict=True)):
        first = ("  Tightest" if k == 0 else "").ljust(_INDENT) + printable(margin) + "  "
        yield from _wrapped(f"{check.label} ({check.comparison})", first, " " * len(first))


def _part(name: str, part: PartResult, detail: _Detail) -> Iterator[str]:
    summary = part.summary
    verdict = coloured("passes", GREEN) if part.ok else coloured("NOT BUILT" if part.error else "FAILS", RED)
    has_notes = detail.has_notes or not part.ok
    hidden = f", with {_counted(len(part.notes), 'note')}" if part.notes and not has_notes else ""
    yield f"{one_line(name)} ({part.kind}) {verdict}{hidden}"
    yield from _failures(part)
    yield from _row("Result", " ".join(summary.achieves))
    yield from _row("Size", "; ".join(summary.sizes_and_mass))
    yield from _margins(part)
    assumed = [part.values[key] for key in summary.assumptions]
    yield from _clipped_row("Assumed", [f"{lowered(v.label)} {v.short}".strip() for v in assumed], detail.assumed_lines)
    yield from _row("Unchecked", "; ".join(text for text in summary.not_checked if text != ON_SOLIDS))
    if has_notes:
        for note in part.notes:
            yield from _row("Note", note)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def _whole_design(design: Design, results: Results, detail: _Detail) -> Iterator[str]:
    listed = {(name, key) for name, part in results.parts.items() for key in part.summary.assumptions}
    marked = [f"{owner}.{key}" for owner, key in design.assumed if (owner, key) not in listed]
    if marked:
        marked[0] = f"as marked in the design: {marked[0]}"
    yield from _clipped_row("Assumed", marked, detail.assumed_lines)
    without_solids = [name for name, part in results.parts.items() if ON_SOLIDS in part.summary.not_checked]
    if without_solids:
        which = "" if len(without_solids) == len(results.parts) else f"of {', '.join(without_solids)}, "
        yield from _row("Unchecked", which + ON_SOLIDS)


def _verdict(design: Design, results: Results, hint: str) -> Iterator[str]:
    if failing := [name for name, part in results.parts.items() if not part.ok]:
        text, colour = f"Not fit to make: {', '.join(failing)}.", RED
    else:
        text, colour = "Every check passes.", GREEN
        if count := results.assumption_count + len(design.assumed):
            text += f" It rests on {_counted(count, 'assumption')}."
    yield from (coloured(line, colour) for line in _wrapped(text + hint))


def _lines(design: Design, results: Results, detail: _Detail, is_full: bool) -> Iterator[str]:
    for name, part in sorted(results.parts.items(), key=lambda named: named[1].ok):
        yield from _part(name, part, detail)
        if is_full:
            yield from tables(part)
        yield ""
    if shared := list(_whole_design(design, results, detail)):
        yield from ("Whole design", *shared)
    yield from _verdict(design, results, "" if is_full else " Add --full for the rest.")


def show(design: Design, results: Results, is_full: bool, room: int = SCREEN) -> None:
    """Unless it `is_full`, notes and then assumptions give way until it fits `room` lines. Failures never do."""
    for detail in _LESS_AND_LESS:
        lines = list(_lines(design, results, detail, is_full))
        if is_full or len(lines) <= room:
            break
    print("\n".join(lines))
