"""Valid TOML as a list of its statements, each with its own text. Joined again, they are the same text."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import tomlkit

Keys = tuple[str, ...]

# Strings and comments are taken whole, so that no bracket or line end inside one counts.
_STRINGS = (r'"""(?:\\.|[^\\])*?"{3,5}', r"'''.*?'{3,5}", r'"(?:\\.|[^"\\\n])*"', r"'[^'\n]*'")
_TOKEN = re.compile("|".join([*_STRINGS, r"#[^\n]*", r"[\[\]{},=\n]"]), re.S)
_DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}


@dataclass(frozen=True)
class Statement:
    """A heading, a key with its value, or a remark: a line that is empty or only a comment."""

    role: Literal["heading", "setting", "remark"]
    table: Keys  # of the heading that it is, or stands under
    keys: Keys  # from the top of the file; none for a remark
    before: str  # all that comes before the value
    value: str = ""
    after: str = ""

    @property
    def text(self) -> str:
        return self.before + self.value + self.after

    def is_within(self, keys: Keys) -> bool:
        return self.keys[: len(keys)] == keys

    def with_value(self, value: str) -> "Statement":
        """Its comment keeps its column, where there is room."""
        comment = self.after.lstrip(" ")
        gap = len(self.after) - len(comment)
        if gap > 2 and "\n" not in self.value + value:
            gap = max(gap + len(self.value) - len(value), 2)
        return replace(self, value=value, after=" " * gap + comment)


def remark(text: str) -> Statement:
    return Statement("remark", (), (), text)


def setting(table: Keys, keys: Keys, value: str) -> Statement:
    """A new line, to stand under the heading of `table`."""
    return Statement("setting", table, keys, f"{dotted(keys[len(table) :])} = ", value, "\n")


def dotted(keys: Keys) -> str:
    return ".".join(tomlkit.key(key).as_string() for key in keys)


def joined(statements: Iterable[Statement]) -> str:
    return "".join(statement.text for statement in statements)


def _tokens(text: str) -> Iterator[tuple[re.Match[str], int]]:
    """Each with the number of brackets that are open after it."""
    depth = 0
    for token in _TOKEN.finditer(text):
        depth += _DEPTH.get(token[0], 0)
        yield token, depth


def comments_in(text: str) -> list[str]:
    return [token[0].rstrip() for token, _ in _tokens(text) if token[0].startswith("#")]


def entry_comments(array: str) -> dict[int, list[str]]:
    """The comments in an array, by the entry that each follows on its line, or else stands above.

    One that follows the opening bracket is of entry −1.
    """
    found: dict[int, list[str]] = {}
    entry, line_has_ended_one = 0, False
    for token, depth in _tokens(array):
        if token.start() == 0:
            line_has_ended_one = True
        elif token[0] == "," and depth == 1:
            entry, line_has_ended_one = entry + 1, True
        elif token[0].startswith("#"):
            found.setdefault(entry - 1 if line_has_ended_one else entry, []).append(token[0].rstrip())
        else:
            line_has_ended_one = False
    return found


def _keys(written: str) -> Keys:
    keys: list[str] = []
    level: Any = tomllib.loads(f"{written} = 0")
    while level:
        [(key, level)] = level.items()
        keys.append(key)
    return tuple(keys)


def _statement(text: str, table: Keys) -> Statement:
    tokens = [token for token, depth in _tokens(text) if depth == 0]
    end = next((token.start() for token in tokens if token[0].startswith("#")), len(text))
    code = text[:end].rstrip()
    if not code:
        return Statement("remark", table, (), text)
    if code.lstrip().startswith("["):
        keys = _keys(code.strip().strip("[]"))
        return Statement("heading", keys, keys, text)
    equals = next((token.start() for token in tokens if token[0] == "="), len(code))
    value = code[equals + 1 :].lstrip()
    return Statement("setting", table, table + _keys(code[:equals]), code.removesuffix(value), value, text[len(code) :])


def split(text: str) -> list[Statement]:
    """The last line gets its line end, if it has none."""
    text = text if text.endswith("\n") else text + "\n"
    statements: list[Statement] = []
    start = 0
    for token, depth in _tokens(text):
        if token[0] == "\n" and depth == 0:
            statements.append(_statement(text[start : token.end()], statements[-1].table if statements else ()))
            start = token.end()
    return statements
