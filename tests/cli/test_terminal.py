import io
import re
import sys

import pytest
from helpers import CAM, calculated

import knitcad
from knitcad.cli.main import main
from knitcad.cli.progress import Progress
from knitcad.cli.terminal import show
from knitcad.pipeline.notice import Notice


@pytest.mark.parametrize("columns", [80, 100, 120])
def test_the_summary_of_ko2_fits_a_screen(capsys, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    show(knitcad.load("ko2"), calculated("ko2"), is_full=False)
    text = capsys.readouterr().out
    assert len(text.splitlines()) <= 60
    assert max(map(len, text.splitlines())) <= columns
    for title in ("Result", "Size", "Tightest"):
        assert text.count(f"\n  {title} ") == 4
    assert "the solids and sheets" in text


def test_a_build_of_ko2_fits_a_screen_with_its_progress(built, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert main(["build", "ko2", "-o", str(built("ko2")[0])]) == 0
    output = capsys.readouterr()
    assert sum(-(-len(line) // 80) or 1 for line in (output.err + output.out).splitlines()) <= 60
    assert "the solids and sheets" not in output.out


def test_full_prints_every_value_check_fit_and_note(capsys):
    show(knitcad.load("ko2"), results := calculated("ko2"), is_full=True)
    text = capsys.readouterr().out
    first_cells = set(re.findall(r"^    (\S.*?)  ", text, re.MULTILINE))
    for part in results.parts.values():
        assert {*part.values, *(row.name for row in [*part.checks, *part.fits])} <= first_cells
        assert all(note in " ".join(text.split()) for note in part.notes)


def test_failures_come_first_and_are_never_cut_short(capsys):
    parts = {"sound": CAM} | {f"steep {number}": CAM | {"length": 5} for number in range(12)}
    results = knitcad.calculate(design := knitcad.load({"parts": parts}))
    show(design, results, is_full=False)
    text = capsys.readouterr().out
    assert text.startswith(
        "steep 0 (cam) FAILS\n  FAILS      −30 %  Steepest slope, peak_angle: 72.65 deg is 16.65 deg"
    )
    assert all(text.count(check.advice) >= 12 for check in results.parts["steep 0"].failed)
    assert text.index("steep 11 (cam)") < text.index("sound (cam) passes")
    assert "Every check passes" not in text


def steps(progress):
    for number in range(100):
        progress(f"step {number}")
    progress(Notice("a file was changed by hand"))
    progress("the last step")
    progress.erase()


def test_progress_into_a_file_is_a_line_and_the_notices(capsys):
    steps(Progress(keeps_steps=False))
    assert re.findall(r" s  (.*)", capsys.readouterr().err) == ["step 0", "a file was changed by hand"]


def test_progress_on_a_terminal_leaves_only_the_notices(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    steps(Progress(keeps_steps=False))
    screen = []
    for line in terminal.getvalue().split("\n"):
        shown = ""
        for written in line.split("\r"):
            shown = written + shown[len(written) :]
        screen.append(shown.partition(" s  ")[2].strip())
    assert "step 57" in terminal.getvalue()
    assert screen == ["a file was changed by hand", ""]
