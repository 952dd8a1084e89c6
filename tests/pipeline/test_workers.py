"""Spawned workers, as on Windows and macOS, and builds that need no kernel."""

import json
import os
import subprocess
import sys

import pytest
from helpers import CAM, contents

import knitcad
from knitcad.errors import GeometryError
from knitcad.pipeline import workers
from knitcad.pipeline.parallel import calculate_on_all_cores
from knitcad.pipeline.processes import Job
from knitcad.pipeline.workers import Workers

HEAVY = '" ".join({"OCP", "cadquery"} & set(sys.modules))'


def outcome(pool, *jobs):
    found = []

    def task():
        try:
            found.extend((yield list(jobs)))
        except GeometryError as error:
            found.append(str(error))

    pool.add(task())
    pool.finish()
    return found


@pytest.mark.parametrize("method", ["spawn", "fork"])
def test_a_worker_that_crashes_or_hangs_is_replaced(method, monkeypatch):
    if method == "fork" and sys.platform != "linux":
        pytest.skip("workers are forked on Linux only")
    monkeypatch.setattr(workers, "TIME_LIMIT", 0.5)
    with Workers(print, method=method) as pool:
        assert outcome(pool, Job("sum", eval, "__import__('os').getpid()")) != [os.getpid()]
        assert outcome(pool, Job("wheel", os._exit, 9)) == ["wheel: the CAD kernel crashed"]
        assert outcome(pool, Job("worm", eval, "__import__('time').sleep(99)")) == [
            "worm: the CAD kernel took too long"
        ]
        assert outcome(pool, Job("a", abs, -1), Job("b", abs, -2, rank=(5,))) == [1, 2]


def test_spawned_workers_write_the_same_files_from_a_script_with_no_main_guard(built, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(f"""
import sys, knitcad
print("once")
assert knitcad.build(knitcad.load("roller_clutch"), sys.argv[1]).ok
sys.exit({HEAVY} or 0)
""")
    command = [sys.executable, script, tmp_path / "out"]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"KNITCAD_WORKERS": "spawn"})
    assert (done.returncode, done.stdout, done.stderr) == (0, "once\n", "")
    forked, spawned = contents(built("roller_clutch")[0]), contents(tmp_path / "out")
    assert forked.keys() == spawned.keys()
    assert not [name for name in forked if not name.endswith(".step") and forked[name] != spawned[name]]


def test_cut_files_alone_load_no_kernel_and_are_those_of_a_whole_build(built, tmp_path):
    templates = ["cam", "worn_cam", "spur_gear", "flat_bed"]
    script = f"""
import sys, knitcad
assert all(knitcad.build(knitcad.load(name), name, formats=["dxf"]).ok for name in {templates})
sys.exit({HEAVY} or 0)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    for name in templates:
        alone, whole = contents(tmp_path / name), contents(built(name)[0])
        cut_files = {file: data for file, data in whole.items() if file.startswith(("dxf/", "bom"))}
        assert len(cut_files) > 1
        assert cut_files.items() <= alone.items()
    [on_outlines] = json.loads((tmp_path / "flat_bed/results.json").read_text())["parts"].values()
    [on_solids] = built("flat_bed")[1].parts.values()
    play = next(check["value"] for check in on_outlines["checks"] if check["name"] == "butt_clearance")
    assert play == pytest.approx(next(c.value for c in on_solids.checks if c.name == "butt_clearance"), abs=0.01)


def test_a_check_that_fails_on_the_solids_is_on_the_sheets(tmp_path, monkeypatch):
    from knitcad.calculation.results import at_most
    from knitcad.verify import dimensions

    monkeypatch.setenv("KNITCAD_WORKERS", "fork")
    monkeypatch.setattr(dimensions, "check_faces", lambda *_: at_most("late_fault", 1, 0, "", ""))
    [part] = knitcad.build(knitcad.load("pulley"), tmp_path, formats=["drawings"]).parts.values()
    [sheet] = (file for file in part.files if file.endswith(".dxf"))
    assert b"late_fault" in (tmp_path / sheet).read_bytes()


def test_parts_sized_side_by_side_are_those_sized_in_turn():
    design = knitcad.load({"parts": {"a": CAM, "b": CAM | {"stroke": 9}, "c": {"kind": "roller_clutch", "torque": 50}}})
    assert calculate_on_all_cores(design).to_json() == knitcad.calculate(design).to_json()
