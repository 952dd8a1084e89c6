"""CSV files: the bill of materials and coordinate tables."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

BILL_COLUMNS = ("item", "piece", "quantity", "material", "mass_each_kg", "mass_total_kg", "source", "stock")
BOM_COLUMNS = ("part", *BILL_COLUMNS, "checks")
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_NOT_TEXT = re.compile(
    rf"\s*([=+\-@].*|[\d\s.,:/%$€()eE-]*\d[\d\s.,:/%$€()-]*([ap]m)?|true|false|\d*\W?{_MONTH}\W?\d+|\d+\W?{_MONTH})",
    re.I | re.S,
)


def as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from reading a name as a formula, a number or a date.

    >>> as_text("=1+1"), as_text("1-2"), as_text("007"), as_text("cam 1")
    ("'=1+1", "'1-2", "'007", 'cam 1')
    """
    return "'" + cell if _NOT_TEXT.fullmatch(cell) else cell


def spreadsheet(rows: Iterable[Sequence[Any]], mark: bool = True) -> bytes:
    """Excel reads UTF-8 only after a byte-order mark."""
    stream = io.StringIO()
    csv.writer(stream).writerows([as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig" if mark else "utf-8", errors="replace")


def coordinates(columns: Mapping[str, Any]) -> bytes:
    rows = zip(*([round(value, 7) + 0.0 for value in column.tolist()] for column in columns.values()), strict=True)
    return spreadsheet([list(columns), *rows], mark=False)
