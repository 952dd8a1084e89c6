import csv
import json
import tomllib

import pytest
from helpers import CAM_TEXT, run
from published import EXAMPLES

import knitcad
from knitcad.cli.main import main
from knitcad.parts import KINDS
from knitcad.pipeline.sources import templates


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def swept(*arguments):
    assert main(["sweep", *map(str, arguments), "-o", "out"]) == 0
    with open("out/sweep.csv", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_there_is_a_template_for_each_kind(capsys):
    assert main(["templates"]) == 0
    assert {line.split()[0] for line in capsys.readouterr().out.splitlines()} == {
        "ko2",
        "worn_cam",
        "printed_track",
        "flat_bed",
        *KINDS,
    }


@pytest.mark.parametrize("name", templates())
def test_new_writes_the_template_with_every_key_explained(tmp_path, name):
    assert main(["new", name]) == 0
    text, design = (tmp_path / f"{name}.toml").read_text(encoding="utf-8"), knitcad.load(name)
    assert tomllib.loads(text) == {"shop": {}, **design.tables}
    assert all(param.help in text for part in design.parts.values() for param in part.inputs.params.values())


def test_new_never_overwrites(tmp_path):
    (tmp_path / "a.toml").write_text("mine")
    assert main(["new", "cam", "a.toml"]) == 2
    assert (tmp_path / "a.toml").read_text() == "mine"


def test_calc_json_with_overrides(tmp_path, capsys):
    (tmp_path / "a.toml").write_text(CAM_TEXT)
    assert main(["calc", "a.toml", "--json", "--set", "p.length=0.25 in", "--set", "drive.cylinder_speed=2"]) == 1
    results = json.loads(capsys.readouterr().out)
    part = results["parts"]["p"]
    assert (results["format"], results["ok"], part["kind"]) == (1, False, "cam")
    assert part["values"]["needle_speed"]["value"] == pytest.approx(4 / 3 * 2 * 12 / 6.35)
    assert part["checks"][0].keys() >= {"name", "ok", "value", "limit", "unit", "advice"}


def test_build_keeps_results_and_progress_apart(tmp_path):
    done = run("build", EXAMPLES / "spiral_published.toml", "--formats", "STEP", "--full")
    assert done.returncode == 1
    assert done.stdout.startswith("damper (spiral_spring) FAILS")
    assert "damper solid" in done.stderr
    assert (tmp_path / "outputs/spiral_published/step/damper.step").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("calc missing.toml", "missing.toml: there is no such file"),
        ("calc .", "cannot be read"),
        ("calc kam", "did you mean 'cam'"),
        ("new kam", "did you mean 'cam'"),
        ("calc cam --set stroke=3", "PART.KEY=VALUE"),
        ("calc cam --set nobody.stroke=3", "no part 'nobody'"),
        ("build cam --set shop.kerf=-1", "shop.kerf"),
        ("sweep cam --vary stitch.stroke=1:2", "FROM:TO:COUNT"),
        ("sweep cam --vary stitch.law=1:2:3", "not a number"),
        ("sweep cam --vary stitch.stroke=1:2:1000 stitch.length=1:2:1000", "over the limit"),
        ("serve cam --port 99999", "--port"),
    ],
)
def test_wrong_input_exits_2_and_touches_nothing(tmp_path, capsys, arguments, message):
    assert main(arguments.split()) == 2
    output = capsys.readouterr()
    assert message in output.err
    assert not output.out
    assert not list(tmp_path.iterdir())


def test_a_sweep_has_a_row_for_each_point_and_says_why_one_is_invalid(tmp_path):
    rows = swept(EXAMPLES / "cam.toml", "--vary", "stitch.length=0:16:3", "--vary", "stitch.stroke=6:12:2")
    assert [row["ok"] for row in rows] == ["False", "False", "True", "False", "True", "True"]
    assert "length: 0.0 is out of range" in rows[0]["error"]
    assert rows[3]["failed"] == "stitch.peak_angle stitch.pressure_angle stitch.needle_acceleration"
    assert float(rows[5]["stitch.peak_angle"]) == pytest.approx(45)
    assert (tmp_path / "out/sweep.png").read_bytes().startswith(b"\x89PNG")


def test_a_sweep_over_the_drive_and_over_a_list():
    rows = swept(EXAMPLES / "torsion_published.toml", "--vary", "drive.motor_power=1.1:2.2:2")
    assert [float(row["spring.torque"]) for row in rows] == pytest.approx([11.057, 22.114], abs=1e-3)
    rows = swept(EXAMPLES / "starts.toml", "--vary", "ko2.inertias[2]=0.018:0.072:2")
    assert float(rows[1]["ko2.peak_torques[1]"]) == pytest.approx(85.46, abs=0.01)
    assert float(rows[0]["ko2.closed_form_means[1]"]) == pytest.approx((26.5 + 22.1) / 2)
