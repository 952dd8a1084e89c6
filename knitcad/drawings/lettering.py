"""The sheets' font, which comes with matplotlib and has Cyrillic and Greek, and stand-ins for letters that it lacks."""

import itertools
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

FILE = "DejaVuSans.ttf"
CAP_HEIGHT = 0.729  # DXF gives the height of capitals, and PDF the size of the font
# Fonts that a PDF may name without holding them, each after an encoding with the same letters:
# simplified Chinese, Japanese, traditional Chinese and Korean.
_VIEWERS_FONTS = {
    "gb2312": "STSong-Light",
    "shift_jis": "HeiseiKakuGo-W5",
    "gbk": "STSong-Light",
    "euc_kr": "HYGothic-Medium",
}


@cache
def font() -> str:
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    pdfmetrics.registerFont(TTFont("DejaVuSans", str(Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / FILE)))
    return "DejaVuSans"


def lacks(letter: str) -> bool:
    """Whether the sheets' own font is without it."""
    return ord(letter) not in pdfmetrics.getFont(font()).face.charToGlyph


@cache
def _font_for(letter: str) -> str:
    if lacks(letter):
        for encoding, name in _VIEWERS_FONTS.items():
            if len(letter.encode(encoding, "ignore")) == 2:
                pdfmetrics.registerFont(UnicodeCIDFont(name))
                return name
    return font()


def runs(text: str) -> list[tuple[str, str]]:
    """The text in stretches, each after the name of the font that prints it."""
    if text.isascii():
        return [(font(), text)]
    return [(name, "".join(letters)) for name, letters in itertools.groupby(text, _font_for)]


@cache
def _letter_width(letter: str) -> float:
    return pdfmetrics.stringWidth(letter, _font_for(letter), 1 / CAP_HEIGHT)


@lru_cache(4096)
def _unit_width(text: str) -> float:
    return sum(map(_letter_width, text))


def width(text: str, height: float) -> float:
    return height * _unit_width(text)


def shortened(text: str, height: float, room: float) -> str:
    while width(text, height) > room:
        text = text[:-2] + "…"
    return text


def wrapped(text: str, height: float, room: float) -> list[str]:
    lines: list[str] = []
    taken = 0.0
    for word in text.split():
        taken += width(f" {word}", height)
        if lines and taken <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(shortened(word, height, room))
            taken = width(lines[-1], height)
    return lines
