"""The labels, and the summary that each part opens with."""

import json

import pytest
from helpers import calc, calculated, design, unlabelled, values

import knitcad
from knitcad.calculation.kind import Kind
from knitcad.calculation.results import ON_SOLIDS, PartResult
from knitcad.calculation.summary import summarise
from knitcad.calculation.worksheet import Worksheet
from knitcad.design.params import Inputs, Param
from knitcad.pipeline.calculate import work_out
from knitcad.pipeline.sources import templates


@pytest.mark.parametrize("template", templates())
def test_every_value_and_check_has_a_label_and_every_part_a_summary(template):
    marks = knitcad.load(template).assumed
    for name, part in calculated(template).parts.items():
        assert unlabelled(part) == []
        assert part.summary.achieves
        assert part.summary.sizes
        ours = {key for key, found in part.values.items() if found.source == "assumed"}
        marked = {key for owner, key in marks if owner == name}
        from_drive = {key for key, found in part.values.items() if found.source == "drive"}
        assert set(part.summary.assumptions) - from_drive == ours | marked
        if part.kind != "startup":
            assert len(part.tightest) == 3
            assert part.summary.mass > 0
            assert ON_SOLIDS in part.summary.not_checked


def test_a_build_labels_its_own_checks_and_weighs_the_bill(built):
    folder, results = built("ko2")
    for part in results.parts.values():
        assert unlabelled(part) == []
        assert ON_SOLIDS not in part.summary.not_checked
    labels = {check.name: check.label for check in results.parts["coupling"].checks}
    assert labels["fit_thrust_washer_hub"] == "Thrust washer meets the hub"
    assert labels["worst_hub_on_shaft"] == "Fit: hub on shaft"
    written = json.loads((folder / "results.json").read_text(encoding="utf-8"))["parts"]
    for name in ("coupling", "damper"):
        assert written[name]["summary"]["mass"] == pytest.approx(written[name]["values"]["total_mass"]["value"], 0.02)
    assert written["track"]["summary"]["mass"] == pytest.approx(calculated("ko2").parts["track"].summary.mass, 0.15)


def test_ko2_says_what_its_parts_achieve():
    parts = calculated("ko2").parts
    for name in ("coupling", "damper"):
        found, [sentence] = values(parts[name]), parts[name].summary.achieves
        assert f"peaks at {found['machine_peak_torque']:.3g} N·m" in sentence
        assert f"against {found['peak_torque_without_device']:.3g} N·m with no device" in sentence
    found, text = values(parts["track"]), " ".join(parts["track"].summary.achieves)
    assert "Stitch length {:.3g} to {:.3g} mm".format(*found["stitch_lengths"]) in text
    assert f"Top speed {found['max_cylinder_speed']:.3g} m/s" in text


def test_a_part_rests_on_those_marks_of_the_drive_that_it_uses():
    parts = calculated("ko2").parts
    assert parts["coupling"].summary.assumptions[:2] == ["drive_stiffness", "spring_torque_curve"]
    assert {"cylinder_speed", "drive_stiffness"}.isdisjoint(parts["track"].summary.assumptions)


def test_the_tightest_margins_are_neither_proofs_nor_sizes_on_their_limit():
    track = calculated("ko2").parts["track"]
    on_the_limit = {check.name for check in track.checks if not check.share or check.share < 1e-6}
    assert {"feeders_fit", "stitch_entry"} <= on_the_limit
    assert not on_the_limit & set(track.summary.margins)
    gear = calc("spur_gear", teeth=24, torque=40)
    least_first = sorted(gear.checks, key=lambda check: abs(1 - check.value / check.limit))
    assert gear.summary.margins == [check.name for check in least_first if "worst_" not in check.name][:3]


def test_a_part_that_fails_claims_nothing_and_says_what_is_left_open():
    assert calc("spur_gear", module=1, torque=900).summary.achieves[0].startswith("Is asked to carry 900 N·m")
    assert "no torque is given" in calc("spur_gear", module=1).summary.not_checked[0]
    assert "no speed is given" in " ".join(calc("cam", stroke=12).summary.not_checked)
    assert "no start is simulated" in calc("torsion_spring", torque=5).summary.not_checked[0]


@pytest.mark.parametrize("template", ["cam", "worn_cam", "spur_gear", "roller_clutch", "flat_bed", "printed_track"])
def test_an_estimated_mass_is_near_that_of_the_pieces(template):
    loaded = knitcad.load(template)
    worked = work_out(loaded, *loaded.parts)
    mass = sum(piece.mass * len(piece.places) for piece in worked.model.pieces if not piece.is_existing)
    assert worked.result.summary.mass_basis == "estimated"
    assert worked.result.summary.mass == pytest.approx(mass, rel=0.15)


def test_a_kind_with_no_answer_and_no_labels_gets_plain_ones():
    def size(sheet):
        bore = sheet.settle("bore")
        sheet.at_least("wall_thickness", 3.0, 2.0, "mm", "")
        sheet.at_least("on_its_limit", bore, 20.0, "mm", "")
        sheet.at_most("faults", 0, 0, "", "")

    param = Param("bore", "Assumed.", "mm", 3, 500, 20.0)
    kind, result = Kind("A spacer ring.", (param,), size), PartResult("spacer")
    summarise(kind, result, size(Worksheet(Inputs({"bore": param}), Inputs({}), result)))
    summary = result.summary
    assert (summary.achieves, summary.sizes, summary.assumptions) == (["A spacer ring."], ["bore 20 mm"], ["bore"])
    assert [check.label for check in result.tightest] == ["Wall thickness"]


def test_a_yes_or_no_has_no_margin_and_a_vast_one_is_given_in_its_unit():
    gear = {check.name: check for check in calc("spur_gear", teeth=9, module=1, torque=200).failed}
    assert (gear["sizing"].margin, gear["sizing"].comparison) == ("", "no")
    segments = [{"motion": "rise", "height": 9}, {"motion": "fall", "height": 11}]
    [gap] = calc("cam_track", cylinder_diameter=450, feeders=12, segments=segments).failed
    assert (gap.name, gap.margin, "ends below its start" in gap.advice) == ("path_closes", "−2 mm", True)


def test_a_cam_asks_for_a_guard_only_below_its_top_speed():
    cam = calculated("cam").parts["stitch"]
    assert values(cam)["max_unguarded_speed"] > values(cam)["max_cylinder_speed"]
    assert "guard" not in " ".join([*cam.summary.achieves, *cam.notes])
    assert "needs a guard" in " ".join(calculated("worn_cam").parts["vee"].summary.achieves)


def test_a_copy_rests_first_on_a_back_edge_that_was_not_measured():
    assert calculated("worn_cam").parts["vee"].summary.assumptions[0] == "back"


def test_results_load_with_a_summary_and_without():
    part = knitcad.calculate(design("cam", stroke=12)).parts["p"]
    written = json.loads(json.dumps(part.to_dict()))
    assert PartResult.from_dict(written) == part
    del written["summary"]
    for found in [*written["values"].values(), *written["checks"]]:
        del found["label"], found["group"]
    assert values(PartResult.from_dict(written)) == values(part)


def test_a_comment_marks_a_key_as_assumed_until_it_is_overridden(tmp_path):
    (tmp_path / "a.toml").write_text(
        '[Drive]\ncylinder_speed = 1  # ASSUMED. Of the old machine.\n[parts."a b"]  # assumed\nkind = "cam"\n'
        "Stroke = 12  # assumed\nlength = 20  # not assumed\n# friction = 0.2  # assumed\n"
    )
    assert knitcad.load(tmp_path / "a.toml").assumed == (("drive", "cylinder_speed"), ("a b", "stroke"))
    assert knitcad.load(tmp_path / "a.toml", {"a b.stroke": 10}).assumed == (("drive", "cylinder_speed"),)


def test_the_needle_table_does_not_call_a_marked_key_given():
    model = work_out(knitcad.load("flat_bed"), "cams").model
    [table] = model.drawing.tables
    sources = {size: source for size, _, source in table.rows}
    assert (sources["Butt stands out"], sources["Butt height"]) == ("ASSUMED", "given")


def test_a_build_of_cut_files_alone_says_that_no_solid_was_checked(tmp_path):
    part = knitcad.build(design("cam", stroke=12), tmp_path, formats=["dxf"]).parts["p"]
    assert ON_SOLIDS in part.summary.not_checked
    assert part.summary.mass_basis == ""
