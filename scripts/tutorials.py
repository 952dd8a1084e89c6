"""Follows each tutorial as its reader would, and puts what knitcad answers into its `text` blocks.

python scripts/tutorials.py

A `toml` or `csv` block is written to the file that its first line names, or added to it. A `text` block shows the
answer to the command before it, for the parts whose answer has changed.
"""

import contextlib
import io
import os
import re
import shlex
import tempfile
import textwrap
from pathlib import Path
from unittest import mock

from knitcad.cli.main import main

PAGES = sorted((Path(__file__).resolve().parent.parent / "docs").glob("tutorial*.md"))
_BLOCK = re.compile(r"```(\w+)\n(.*?)```", re.S)
_FILE = re.compile(r"# ([\w.]+)")
_COLUMNS, _INDENT = 100, 13  # of the terminal, and of its rows
_SHOWN_ROWS = ("FAILS", "Result", "Size", "Tightest")


def _is_run(words):
    """The editor runs until it is stopped, and a whole build is slow. Each has tests of its own."""
    return words[0] != "serve" and (words[0] != "build" or "--formats" in words)


def _wrapped(row):
    """A failed check is on one line when it is not printed to a terminal."""
    return row if "\n" in row else textwrap.fill(row, _COLUMNS, subsequent_indent=" " * _INDENT)


def _first_rows(answer):
    """For each part: its heading, and the rows that the pages show."""
    for paragraph in answer.split("\n\n"):
        heading, *rows = re.split(r"\n(?=  \S|\S)", paragraph.strip())
        if shown := [_wrapped(row) for row in rows if row.split()[0] in _SHOWN_ROWS]:
            yield "\n".join([heading, *shown]) + "\n"


class _Reader:
    def __init__(self):
        self.answer, self.seen = "", set()

    def run(self, line):
        words = shlex.split(line, comments=True)[1:]
        if not _is_run(words):
            return
        with contextlib.redirect_stdout(io.StringIO()) as printed, mock.patch.dict(os.environ, COLUMNS=str(_COLUMNS)):
            code = main(words)
        if code != line.endswith("# exits 1"):
            raise RuntimeError(f"`{line}` exits {code}:\n{printed.getvalue()}")
        self.answer = printed.getvalue()

    def follow(self, block):
        """Returns the block as it should stand."""
        language, body = block.groups()
        if language == "text":
            news = [part for part in _first_rows(self.answer) if part not in self.seen]
            self.seen.update(news)
            return "```text\n" + "\n".join(news) + "```"
        if language == "sh":
            for line in body.splitlines():
                self.run(line)
        else:
            with open(_FILE.match(body)[1], "a", encoding="utf-8") as file:
                file.write(body)
        return block[0]


def followed(page):
    """The page with today's answers. Its files are left in the current folder."""
    return _BLOCK.sub(_Reader().follow, page.read_text(encoding="utf-8"))


if __name__ == "__main__":
    for path in PAGES:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            path.write_text(followed(path), encoding="utf-8")
