"""Nothing is lost, and nothing stale is taken as current."""

import errno
import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time

import cadquery as cq
import pytest
from helpers import CAM, CAM_TEXT, COMMAND, contents, design, run
from pypdf import PdfReader

import knitcad
from knitcad.pipeline import solid_files
from knitcad.pipeline.folder import OutputFolder
from knitcad.pipeline.stage import Stage

QUICK = ["step", "dxf"]
KILL = 9  # Windows has no signal.SIGKILL, and could not even collect these tests with it
forks = pytest.mark.skipif(sys.platform != "linux", reason="only a forked worker inherits what a test has patched")


def build(folder, parts, **options):
    return knitcad.build(knitcad.load({"parts": parts}), folder, **{"formats": QUICK} | options)


def stamps(folder):
    return {name: (folder / name).stat().st_mtime_ns for name in contents(folder)}


def test_only_what_changed_is_rebuilt(tmp_path):
    build(tmp_path, {"a": CAM, "b": CAM})
    before = stamps(tmp_path)
    build(tmp_path, {"a": CAM, "b": CAM})
    assert stamps(tmp_path) == before
    build(tmp_path, {"a": CAM, "b": CAM | {"thickness": 5}})
    changed = {name for name, stamp in stamps(tmp_path).items() if stamp != before[name]}
    assert changed == {"step/b.step", "dxf/b.dxf", "points/b.csv", "results.json", "bom.csv"}


def test_a_change_of_shop_or_drive_is_a_change(tmp_path):
    seen = set()
    for tables in ({}, {"shop": {"kerf": 0.2}}, {"drive": {"cylinder_diameter": 300}}):
        knitcad.build(design("cam", stroke=9, **tables), tmp_path, formats=QUICK)
        seen.add((tmp_path / "dxf/p.dxf").read_bytes() + (tmp_path / "points/p.csv").read_bytes())
    assert len(seen) == 3


def test_an_edited_or_missing_output_is_made_again_and_the_edit_is_kept(tmp_path):
    build(tmp_path, {"a": CAM, "b": CAM})
    before = contents(tmp_path)
    (tmp_path / "dxf/a.dxf").write_text("mine")
    (tmp_path / "dxf/b.dxf").unlink()
    (tmp_path / "results.json").write_text("{}")
    build(tmp_path, {"a": CAM, "b": CAM})
    assert all(contents(tmp_path)[name] == before[name] for name in ("dxf/a.dxf", "dxf/b.dxf", "results.json"))
    assert "mine" in [path.read_text() for path in tmp_path.glob(".knitcad/edited/*")]


def test_an_edit_that_keeps_a_files_size_and_date_is_noticed(tmp_path):
    build(tmp_path, {"a": CAM})
    path = tmp_path / "dxf/a.dxf"
    before, status = path.read_bytes(), path.stat()
    path.write_bytes(before[::-1])
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    build(tmp_path, {"a": CAM})
    assert path.read_bytes() == before


def test_files_of_a_part_that_is_gone_are_removed_and_no_others(tmp_path):
    build(tmp_path, {"a": CAM, "b": CAM})
    (tmp_path / "step/mine.step").write_text("mine")
    build(tmp_path, {"a": CAM})
    assert {name for name in contents(tmp_path) if "/" in name} == {
        "step/a.step", "dxf/a.dxf", "points/a.csv", "step/mine.step"
    }  # fmt: skip


def test_the_pdf_of_all_sheets_holds_those_that_are_current(tmp_path):
    def bookmarks():
        return [mark.title for mark in PdfReader(tmp_path / "drawings.pdf").outline if not isinstance(mark, list)]

    build(tmp_path, {"a/1": CAM, "b": CAM}, formats=["drawings"])
    assert bookmarks() == ["a/1", "b"]
    build(tmp_path, {"a/1": CAM | {"stroke": 9}, "b": CAM | {"stroke": 9}}, formats=["drawings"], only=["b"])
    assert bookmarks() == ["b"]
    build(tmp_path, {"b": CAM}, formats=["dxf"])
    assert not (tmp_path / "drawings.pdf").exists()


def test_a_new_mark_of_an_assumption_reaches_the_report(tmp_path):
    path, seen = tmp_path / "a.toml", []
    for mark in ("", "  # assumed"):
        path.write_text(
            f'[parts.p]\nkind = "startup"\ninertias = [1, 2]{mark}\nstiffnesses = [9]\nmotor_torque = 5\n'
            "resistances = [0, 1]\n"
        )
        part = knitcad.build(knitcad.load(path), tmp_path / "out").parts["p"]
        assert ("inertias" in part.summary.assumptions) == bool(mark)
        seen.append("Marked as assumed" in (tmp_path / "out/report.html").read_text(encoding="utf-8"))
    assert seen == [False, True]


def test_a_foreign_file_in_the_way_stops_the_build(tmp_path):
    (tmp_path / "results.json").write_text("mine")
    with pytest.raises(knitcad.DesignError, match="not written by knitcad"):
        build(tmp_path, {"a": CAM})
    assert [path.name for path in tmp_path.iterdir()] == ["results.json"]


def test_only_leaves_the_other_parts_and_never_vouches_for_stale_ones(tmp_path):
    build(tmp_path, {"a": CAM, "b": CAM, "c": CAM})
    before = contents(tmp_path)
    results = build(tmp_path, {"a": CAM | {"stroke": 9}, "b": CAM | {"stroke": 9}, "c": CAM}, only=["a"])
    assert list(results.parts) == ["a"]
    assert contents(tmp_path)["dxf/b.dxf"] == before["dxf/b.dxf"]
    assert list(json.loads((tmp_path / "results.json").read_text())["parts"]) == ["a", "c"]


@pytest.mark.parametrize(
    "attempt",
    [
        lambda out: build(out, {"a": CAM}, only=["b"]),
        lambda out: build(out, {"a": CAM}, formats=["iges"]),
        lambda out: knitcad.build(design("cam", shop={"kerf": 3}, stroke=9, hole_diameter=2), out),
    ],
    ids=["only", "formats", "kerf"],
)
def test_wrong_input_touches_nothing(tmp_path, attempt):
    with pytest.raises(knitcad.DesignError):
        attempt(tmp_path / "out")
    assert not list(tmp_path.iterdir())


def test_a_part_that_can_no_longer_exist_loses_its_files(tmp_path):
    build(tmp_path, {"a": CAM})
    assert build(tmp_path, {"a": CAM | {"butt_radius": 9}}).exit_code == 1
    assert set(contents(tmp_path)) == {"results.json", "bom.csv"}


@forks
@pytest.mark.parametrize("fault", ["crash", "fragment"])
def test_a_kernel_fault_costs_one_part_and_its_older_files(tmp_path, monkeypatch, fault):
    build(tmp_path, {"a": CAM, "b": CAM})
    true = solid_files.build_solid

    def faulty(body):
        if body.top == 5 and fault == "crash":
            os.kill(os.getpid(), KILL)
        return cq.Solid(true(body)).scale(0.9 if body.top == 5 else 1).wrapped

    monkeypatch.setattr(solid_files, "build_solid", faulty)
    results = build(tmp_path, {"a": CAM | {"thickness": 5}, "b": CAM | {"thickness": 6}}, formats=None)
    assert (results.exit_code, results.parts["a"].files, results.parts["b"].ok) == (3, [], True)
    assert not list(tmp_path.glob("[!.]*/a.*"))
    assert "could not be built" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("victim", ["dxf/a.dxf", "results.json", "manifest"])
def test_a_full_disk_leaves_the_last_build_as_it_was(tmp_path, monkeypatch, victim):
    build(tmp_path, {"a": CAM})
    before, write = contents(tmp_path), Stage.write

    def full(folder, name, data):
        path = write(folder, name, data[:9] if name == victim else data)
        if name == victim:
            raise OSError(errno.ENOSPC, "No space left on device")
        return path

    monkeypatch.setattr(Stage, "write", full)
    with pytest.raises(knitcad.KnitcadError, match="free some space"):
        build(tmp_path, {"a": CAM | {"stroke": 9}})
    assert contents(tmp_path) == before


@pytest.mark.parametrize("moves", [1, 2, 4, 6])
def test_a_stop_among_the_renames_is_mended_by_the_next_build(tmp_path, monkeypatch, moves):
    build(tmp_path / "clean", {"a": CAM})
    build(out := tmp_path / "out", {"a": CAM})
    left, replace = iter(range(moves)), os.replace

    def stopping(*paths):
        if next(left, None) is None:
            raise KeyboardInterrupt
        replace(*paths)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "replace", stopping)
        build(out, {"a": CAM | {"stroke": 9}})
    build(out, {"a": CAM})
    assert all(contents(out)[name] == data for name, data in contents(tmp_path / "clean").items() if "step" not in name)


@forks
@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (KILL, -KILL)])
def test_a_stopped_build_leaves_no_file_under_a_final_name(tmp_path, stop, code):
    command = [*COMMAND, "build", "roller_clutch", "-o", tmp_path]
    process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True)
    while not list(tmp_path.glob(".knitcad/stage-*/*")):
        assert process.poll() is None
        time.sleep(0.01)
    os.killpg(process.pid, stop)
    assert "Traceback" not in process.communicate()[1]
    assert (process.returncode, contents(tmp_path)) == (code, {})
    assert build(tmp_path, {"a": CAM}).ok
    assert not list(tmp_path.glob(".knitcad/stage-*"))


def test_two_builds_into_one_folder_do_not_mix(tmp_path):
    processes = []
    for name in "ab":
        (path := tmp_path / f"{name}.toml").write_text(CAM_TEXT.replace("parts.p", f"parts.{name}"))
        command = [*COMMAND, "build", path, "-o", tmp_path / "out", "--formats", "step"]
        processes.append(subprocess.Popen(command, stdout=subprocess.DEVNULL))
    assert [process.wait() for process in processes] == [0, 0]
    [last] = json.loads((tmp_path / "out/results.json").read_text())["parts"]
    assert set(contents(tmp_path / "out")) == {"results.json", "bom.csv", f"step/{last}.step", f"points/{last}.csv"}


def test_the_same_design_gives_the_same_bytes(built, tmp_path):
    assert run("build", "roller_clutch", "-o", tmp_path, env=os.environ | {"PYTHONHASHSEED": "7"}).returncode == 0
    first, second = contents(built("roller_clutch")[0]), contents(tmp_path)
    assert not [name for name in first if not name.endswith(".step") and first[name] != second[name]]


def test_a_build_after_the_users_own_booleans_does_not_hang(tmp_path):
    script = """
import sys, cadquery as cq, knitcad
from knitcad.pipeline import workers
workers.TIME_LIMIT = 60
cq.Workplane().box(9, 9, 9).cut(cq.Workplane().sphere(6))
sys.exit(knitcad.build(knitcad.load("pulley"), sys.argv[1], formats=["step"]).exit_code)
"""
    assert subprocess.run([sys.executable, "-c", script, tmp_path]).returncode == 0


def test_a_build_that_may_not_fork_runs_in_its_own_process(tmp_path, monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    assert build(tmp_path, {"a": CAM}, formats=None).ok
    assert len(contents(tmp_path)) == 10


def test_the_files_of_a_build_that_ended_meanwhile_are_not_foreign(tmp_path):
    with OutputFolder(tmp_path, print) as late:
        knitcad.build(knitcad.load("cam"), tmp_path, formats=["dxf"])
        late.refuse_foreign(["results.json"])
        assert "results.json" in late.owned
