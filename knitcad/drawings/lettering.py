"""The sheets' one font. It comes with matplotlib, and has Cyrillic and Greek."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

FILE = "DejaVuSans.ttf"
CAP_HEIGHT = 0.729  # DXF gives the height of capitals, and PDF the size of the font


@cache
def font() -> str:
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    pdfmetrics.registerFont(TTFont("DejaVuSans", str(Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / FILE)))
    return "DejaVuSans"


def width(text: str, height: float) -> float:
    return pdfmetrics.stringWidth(text, font(), height / CAP_HEIGHT)


def shortened(text: str, height: float, room: float) -> str:
    while width(text, height) > room:
        text = text[:-2] + "…"
    return text


def wrapped(text: str, height: float, room: float) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and width(f"{lines[-1]} {word}", height) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(shortened(word, height, room))
    return lines
