"""Every value, check and fit of a part, in columns. Each stays on one line, to be searched for."""

from collections.abc import Collection, Iterator, Sequence

from knitcad.calculation.results import PartResult, figure, under_headings
from knitcad.cli.console import RED, coloured, printable

_WIDEST_COLUMN = 44  # a longer cell, such as a list, pushes the rest of its own row aside


def aligned(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> list[str]:
    """The columns numbered in `right` are set flush right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [
        max(len(cell) for cell in ("", *column) if len(cell) <= _WIDEST_COLUMN) for column in zip(*cells, strict=True)
    ]
    return [
        "  ".join(cell.rjust(widths[k]) if k in right else cell.ljust(widths[k]) for k, cell in enumerate(row)).rstrip()
        for row in cells
    ]


def _checks(part: PartResult) -> Iterator[str]:
    for heading, checks in under_headings(part.checks, lambda check: check.group).items():
        yield from ("", f"  Checks: {heading}")
        rows = [[c.name, c.comparison, c.margin, "ok" if c.ok else "FAIL", c.label] for c in checks]
        for check, line in zip(checks, aligned(rows, right={2}), strict=True):
            yield f"    {line if check.ok else coloured(line, RED)}"


def _values(part: PartResult) -> Iterator[str]:
    for heading, values in under_headings(part.values.items(), lambda named: named[1].group).items():
        yield from ("", f"  Values: {heading}")
        rows = [[key, f"{figure(found.value)} {found.unit}", found.source, found.label] for key, found in values]
        yield from (f"    {line}" for line in aligned(rows))


def _fits(part: PartResult) -> Iterator[str]:
    if part.fits:
        yield from ("", "  Fits: the least and the greatest gap")
        rows = [[fit.name, fit.type, figure(fit.least, 3), figure(fit.greatest, 3), fit.unit] for fit in part.fits]
        yield from (f"    {line}" for line in aligned(rows, right={2, 3}))


def tables(part: PartResult) -> list[str]:
    return [*_values(part), *_checks(part), *_fits(part)]
