"""What the console can show: its width, its colours, and stand-ins for the signs that its code page lacks."""

import codecs
import os
import sys
import unicodedata
from contextlib import suppress
from typing import TextIO

RED, GREEN = "31", "32"
_NARROWEST, _WIDEST = 40, 120  # columns
_WIDTH_OF_A_FILE = 100
_ERRORS = "knitcad.stand_in"

_STAND_INS = {
    "−": "-", "–": "-", "—": "-", "·": "*", "×": "x", "±": "+/-", "≤": "<=", "≥": ">=", "≈": "~", "→": "->",
    "°": " deg", "µ": "u", "Ø": "dia ", "√": "sqrt", "′": "'", "″": "''", "…": "...",
}  # fmt: skip


def _stand_in(sign: str) -> str:
    """ASCII that reads the same. A letter of another alphabet is escaped, so that two names never print alike."""
    name = unicodedata.name(sign, "")
    if sign in _STAND_INS:
        return _STAND_INS[sign]
    if name.startswith("GREEK SMALL LETTER"):
        return name.split()[-1].lower()
    if name.startswith(("SUPERSCRIPT", "SUBSCRIPT")):
        return unicodedata.normalize("NFKC", sign).replace("−", "-")
    return sign.encode("ascii", "backslashreplace").decode()


def _replace(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


codecs.register_error(_ERRORS, _replace)


def printable(text: str) -> str:
    """As it will be printed, so that its length is true."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, _ERRORS).decode(encoding)


def width(stream: TextIO | None = None) -> int:
    """Of standard output, unless another stream is named. COLUMNS overrides it."""
    columns = _WIDTH_OF_A_FILE
    with suppress(OSError, ValueError):
        columns = int(os.environ.get("COLUMNS") or os.get_terminal_size((stream or sys.stdout).fileno()).columns)
    return min(max(columns or _WIDTH_OF_A_FILE, _NARROWEST), _WIDEST)


def coloured(text: str, colour: str) -> str:
    """On Windows, only the newer terminal is sure to know the codes."""
    knows_codes = "WT_SESSION" in os.environ if os.name == "nt" else os.environ.get("TERM") != "dumb"
    if knows_codes and sys.stdout.isatty() and not os.environ.get("NO_COLOR"):
        return f"\x1b[{colour}m{text}\x1b[0m"
    return text


def use_stand_ins() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors=_ERRORS)  # type: ignore[union-attr]
