"""Design files as editors save them: encodings, line ends, and the slips that are not TOML."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from knitcad.errors import DesignError

MAX_BYTES = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ODD_SPACES = re.compile("[\u00a0\u2007\u2009\u202f\u200b\ufeff]")


def _code_page(data: bytes) -> str:
    """Cyrillic words have no Latin letters in them, while accented words do."""
    votes = 0
    for word in re.findall(rb"[A-Za-z\xc0-\xff]*[\xc0-\xff][A-Za-z\xc0-\xff]*", data):
        high = sum(byte >= 0xC0 for byte in word)
        if 2 * high > len(word) and word not in (b"\xd7", b"\xd8", b"\xe0", b"\xf7", b"\xf8"):
            votes += high
        else:
            votes -= high
    return "cp1251" if votes > 0 else "cp1252"


def encoding_of(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    if data.count(0) > len(data) // 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    # A code page makes valid UTF-8 by chance only, so mostly valid text is UTF-8 with a damaged byte.
    letters = [letter for letter in data.decode("utf-8", "surrogateescape") if not letter.isascii()]
    broken = sum("\udc80" <= letter <= "\udcff" for letter in letters)
    return "utf-8" if 5 * broken <= len(letters) else _code_page(data)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise DesignError(str(path), [("", f"cannot be read ({error.strerror}): give a design file")]) from None
    if len(data) > MAX_BYTES:
        raise DesignError(str(path), [("", f"is over the limit of {MAX_BYTES} bytes: split it into several designs")])
    return data


def decode(data: bytes, source: str) -> str:
    try:
        text = data.decode(encoding_of(data))
    except UnicodeDecodeError as error:
        line = 1 + data.count(b"\n", 0, error.start)
        raise DesignError(
            source, [(f"line {line}", "holds a damaged character: retype it, and save as UTF-8")]
        ) from None
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _repaired(line: str) -> str:
    """The line with the slips mended that can mean one thing only."""
    line = _ODD_SPACES.sub(" ", line)
    line = re.sub(r"^(\s*\[+\s*parts\s*\.\s*)([^\s\"'.\]]*[^\x00-\x7f][^\s\"'.\]]*)", r'\1"\2"', line, flags=re.I)
    return re.sub(r"(=\s*)(true|false)(?=\s*(#|$))", lambda m: m[1] + m[2].lower(), line, flags=re.I)


def _fix(line: str, reason: str) -> str:
    key, _, value = (part.strip() for part in line.split("#")[0].partition("="))
    if re.search("[“”„‘’«»]", line.split("#")[0]):
        return 'use straight quotes (") in place of curly ones'
    if "overwrite" in reason or "twice" in reason:
        return "this is given twice: keep one"
    if re.fullmatch(r"[+-]?\d+,\d+", value):
        return f'write {key} = {value.replace(",", ".")} with a point, or "{value}" in quotes'
    if re.fullmatch(r"[+-]?\.\d+|[+-]?\d+\.|0\d+(\.\d+)?", value):
        return f"write {key} = {float(value):g}"
    if value and value[0] not in "\"'[{":
        return f'text, and a number with a unit, go in quotes: {key} = "{value}"'
    if key.startswith("["):
        return 'write a heading as [parts.name], or [parts."any name"] in quotes'
    if not value:
        return "write key = value, or start a comment with #"
    return f"{reason}: close every quote and bracket"


def as_toml(text: str, source: str) -> tuple[str, dict[str, Any]]:
    """The text as strict TOML, and its tables. Every line that cannot be read is reported."""
    lines = text.split("\n")
    problems: list[tuple[str, str]] = []
    while len(problems) < 20:
        try:
            tables = tomllib.loads("\n".join(lines))
        except tomllib.TOMLDecodeError as error:
            place = re.search(r"line (\d+)", str(error))
            number = int(place[1]) if place else max(k for k, line in enumerate(lines, 1) if line.strip())
            line = lines[number - 1]
            if (repaired := _repaired(line)) != line:
                lines[number - 1] = repaired
                continue
            fix = _fix(line, str(error).split(" (at")[0])
            quoted = "".join(c if c.isprintable() else "?" for c in line.strip()[:80])
            problems.append((f"line {number}", f"`{quoted}` is not TOML: {fix[:200]}"))
            if not place or line.lstrip().startswith("[") or line.count("[") != line.count("]") or not line.strip():
                break  # what follows a broken heading or list would only be blamed for it
            lines[number - 1] = ""
        except (RecursionError, ValueError):
            problems.append(("", "holds a number too long or lists nested too deeply: shorten it"))
            break
        else:
            if not problems:
                return "\n".join(lines), tables
            break
    raise DesignError(source, problems)
