"""Names and colours as the files carry them."""

import re

# Letters past U+FFFF, or others that are not plain ASCII. Readers stumble over a doubled apostrophe or backslash.
_ESCAPED = re.compile(r"([\U00010000-\U0010ffff]+)|['\\\x80-\uffff]+")
_COLOURS = (
    "#8fa3b5",
    "#d9a441",
    "#5b8f6a",
    "#c0604d",
    "#6f7fc4",
    "#b58bc0",
    "#58a8b0",
    "#a8a25a",
    "#c98a62",
    "#7d8791",
)


def colour(index: int) -> str:
    return _COLOURS[index % len(_COLOURS)]


def rgb(index: int) -> tuple[float, ...]:
    return tuple(channel / 255 for channel in bytes.fromhex(colour(index)[1:]))


def one_line(name: str) -> str:
    """A control character would break the line-based formats."""
    return "".join(letter if letter.isprintable() else " " for letter in name)


def _escape(letters: re.Match[str]) -> str:
    size = 4 if letters[1] else 2
    return f"\\X{size}\\{letters[0].encode(f'utf-{8 * size}-be').hex().upper()}\\X0\\"


def step_string(name: str) -> str:
    """As ISO 10303-21 spells it."""
    return f"'{_ESCAPED.sub(_escape, one_line(name))}'"
