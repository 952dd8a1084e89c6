"""A track that passes knits: its paths are held against the needle here, by formulas written out again."""

import math

import numpy as np
import pytest
from helpers import ROOT, calc, design, failed, values

import knitcad
from knitcad.mechanics.cam_path import heights
from knitcad.parts.cam_track.cam_pieces import cams
from knitcad.pipeline.calculate import work_out

NEEDLE = {"latch_length": 7.2, "hook_length": 1.6, "hook_wire": 0.35, "loop_rise": 0.6, "yarn_diameter": 0.16}
JERSEY = NEEDLE | {"cylinder_diameter": "22 in", "cylinder_speed": "34 rpm", "gauge": 24, "feeders": 66,
                   "stitch_length": 2.8, "stitch_range": 1, "butt_height": 2.7, "butt_thickness": 0.5,
                   "pattern": ["KTM", "MKT", "TMK", "KKK"]}  # fmt: skip
HAND = {"latch_length": 19.94, "hook_length": 4.62, "hook_wire": 1.04, "butt_height": 4.92, "butt_thickness": 1.4}
FLAT = HAND | {"bed": "flat", "gauge": 4, "yarn_diameter": 1.5, "stitch_length": 14, "stitch_range": 6}


def sized(**keys):
    worked = work_out(design("cam_track", **keys), "p")
    assert not failed(worked.result)
    return worked.sized, values(worked.result)


def sampled(segments, count=20_001):
    x = np.linspace(0, segments[-1].end.real, count)
    return x, heights(segments, x)


def greatest_step_in_acceleration(segments):
    """As a share of the peak, by differences all round the closed path."""
    _, y = sampled(segments)
    bend = np.diff(np.concatenate([y[:-1], y[:4]]), 2)
    return np.abs(np.diff(bend)).max() / np.abs(bend).max()


def test_four_tracks_knit_tuck_and_miss():
    plates, found = sized(**JERSEY)
    depth = math.sqrt(2.8**2 - (25.4 / 24) ** 2) / 2
    knit, tuck, miss = (sampled(plates.track.paths[letter])[1] for letter in "KTM")
    assert (found["needles"], found["stitch_depth"]) == (1659, pytest.approx(depth))
    assert knit[0] == 0
    assert 7.96 + 0.25 + 0.5 <= found["clearing_height"] < 9
    assert (knit.max(), tuck.max()) == pytest.approx((found["clearing_height"], found["tuck_height"]))
    assert knit.argmax() < knit.argmin()
    assert [knit.min(), tuck.min()] == pytest.approx([0.35 - depth] * 2, abs=1e-6)
    assert 5.0 + 0.2 < tuck.max() < 7.2 - 0.5 - 0.2
    assert not miss.any()
    assert [row[:4] for row in plates.track.pattern] == ["KTMK", "MKTM", "TMKT", "KKKK"]
    for letter in "KT":
        fall = min(plates.track.paths[letter], key=lambda segment: segment.rise)
        assert fall.law.name == "shockless"
        assert greatest_step_in_acceleration(plates.track.paths[letter]) < 0.02


def test_ko2_has_a_shock_free_stitch_cam_on_a_slide():
    plates = work_out(knitcad.load("ko2"), "track").sized
    laws = [plates.track.segments[k].law.name for k in plates.track.slide.segments]
    assert laws == ["blend", "shockless", "blend"]
    assert plates.box.slide


def test_a_clearing_reserve_that_has_no_room_is_told():
    result = calc("cam_track", **NEEDLE, cylinder_diameter=300, feeders=4, stroke=9.3)
    assert result.ok
    assert any("clears the latch by only" in note for note in result.notes)
    assert not calc("cam_track", **NEEDLE, cylinder_diameter=300, feeders=4).notes


@pytest.mark.parametrize("law", ["shockless", "straight"])
def test_the_raising_cam_keeps_its_whole_crest(law):
    plates, _ = sized(**JERSEY | {"pattern": "K", "law": law})
    lower = next(cam for cam in cams(plates) if cam.piece.name == "lower")
    crest = max(segment.end.imag for segment in plates.track.segments[:2])
    assert max(curve.end.imag for curve in lower.flanks[0]) == pytest.approx(crest - (2.7 + 0.2) / 2, abs=1e-4)


def test_the_top_speed_counts_the_blow_on_entering_the_stitch_cam():
    keys = NEEDLE | {"cylinder_diameter": 450, "feeders": 12, "entry_angle": 45, "max_butt_force": 8}
    top = sized(**keys)[1]["max_cylinder_speed"]
    assert top == pytest.approx((8 - 1) / math.sqrt(0.0007 * 50e3))
    assert failed(calc("cam_track", **keys, cylinder_speed=1.01 * top)) == {"entry_impact"}


def test_a_needle_is_taken_to_have_a_flat_butt_so_a_common_machine_passes():
    keys = {"cylinder_diameter": "30 in", "feeders": 96, "gauge": 24, "latch_length": 7.2, "stitch_length": 3}
    _, found = sized(**keys, cylinder_speed="30 rpm")
    assert (found["butt_height"], found["butt_thickness"]) == (3, 0.5)
    assert "butt_thickness" not in values(calc("cam_track", **keys, butt_radius=1.5))


def test_the_example_passes():
    assert knitcad.calculate(knitcad.load(ROOT / "examples/four_tracks.toml")).ok


def test_with_no_room_for_the_shock_free_law_the_flanks_are_straight():
    result = calc("cam_track", **JERSEY | {"feeders": 78, "pattern": "K"})
    assert result.ok
    assert set(values(result)["segment_laws"]) == {"dwell", "straight"}
    assert any("no room" in note for note in result.notes)


def test_a_stroke_that_is_given_is_kept_and_checked():
    assert sized(**NEEDLE, cylinder_diameter=300, feeders=4, stroke=12)[1]["stroke"] == 12
    result = calc("cam_track", cylinder_diameter=300, feeders=4, stroke=10, latch_length=19.94)
    assert failed(result) == {"clears_latch"}


def test_with_no_needle_it_says_that_nothing_was_checked():
    result = calc("cam_track", cylinder_diameter=300, feeders=4, stroke=10)
    assert result.ok
    assert any("not checked" in note for note in result.notes)


def test_the_shortest_stitch_must_still_knock_over():
    assert failed(calc("cam_track", **JERSEY | {"feeders": 48, "stitch_range": 1.4})) == {"knocks_over"}


def test_a_thick_butt_loses_the_tip_of_a_nose():
    """Two arcs of metal, of R = 3 less the corner and the play, cross R − √(R² − e²) short of the top."""
    arcs = {"law": "straight", "flank_angle": 45, "start_radius": 3, "end_radius": 3}
    rows = [("dwell", {}), ("rise", {"height": 24}), ("fall", {"height": 30}), ("rise", {"height": 6})]
    keys = HAND | arcs | {"butt_thickness": 3.2, "segments": [{"motion": motion} | more for motion, more in rows]}
    result = calc("cam_track", cylinder_diameter=300, feeders=4, **keys)
    reached = next(check.value for check in result.checks if check.name == "clears_latch")
    assert reached == pytest.approx(24 - (2.8 - math.sqrt(2.8**2 - 1.5**2)) - 0.2 - 0.05, abs=1e-3)
    slope = 1.5 / math.sqrt(2.8**2 - 1.5**2)
    assert values(result)["slope_jumps"][:4] == pytest.approx([0, 0, slope, slope], abs=1e-5)
    assert failed(result) == {"speed_jump"}


def test_a_chosen_path_has_noses_that_suit_a_thick_butt():
    _, found = sized(**NEEDLE, cylinder_diameter=300, butt_height=3, butt_thickness=1.4, stitch_range=0)
    assert 0.1 < max(found["slope_jumps"]) <= 0.3


def test_a_typed_path_gets_a_slide_between_its_dwells():
    rows = [("dwell", None), ("rise", 9), ("dwell", None), ("fall", 10.5), ("rise", 1.5)]
    segments = [{"motion": motion} | ({"height": height} if height else {}) for motion, height in rows]
    plates, found = sized(**NEEDLE, cylinder_diameter=300, feeders=12, stitch_range=1, segments=segments)
    assert (plates.track.slide.segments, found["stitch_depth"]) == ((3, 4), pytest.approx(1.85))


def test_printed_blocks_with_typed_straight_flanks():
    def flank(motion, height, start, end):
        return {"motion": motion, "height": height, "start_radius": start, "end_radius": end}

    dwells = [{"motion": "dwell", "length": length} for length in (2.5, 6)]
    segments = [flank("fall", 5.48, 7, 7), dwells[0], flank("rise", 40.45, 7, 14), dwells[1],
                flank("fall", 40.45, 14, 7), dwells[0], flank("rise", 5.48, 7, 7), {"motion": "dwell"}]  # fmt: skip
    keys = HAND | {"cylinder_diameter": 463.1, "feeders": 6, "material": "PETG", "flank_angle": 45}
    blocks, found = sized(**keys, segments=segments)
    assert found["segment_lengths"][2:5:2] == pytest.approx([49.148] * 2, abs=5e-4)
    assert blocks.count == 6
    assert blocks.start < -blocks.gate < 0  # the joint and its gate lie in the dwell


@pytest.mark.parametrize("change", [{}, {"stitch_range": 0}])
def test_a_carriage_is_the_same_from_either_end(change):
    carriage, found = sized(**FLAT | change)
    _, y = sampled(carriage.track.segments)
    assert y == pytest.approx(y[::-1], abs=1e-6)
    assert y.min() == pytest.approx(1.04 - math.sqrt(14**2 - 6.35**2) / 2)
    notes = calc("cam_track", **FLAT | change).notes
    assert any("straight because" in note for note in notes) == (carriage.guides is not None)
    assert ("shockless" in found["segment_laws"]) == (carriage.guides is None) == bool(change)


def test_a_carriage_that_knocks_over_one_way_only_fails():
    rows = (("rise", 24), ("fall", 29), ("rise", 5))
    segments = [{"motion": motion, "height": height} for motion, height in rows]
    assert failed(calc("cam_track", **HAND, bed="flat", segments=segments)) == {"knocks_over"}


@pytest.mark.parametrize(
    "rows",
    [
        [("rise", 10, None), ("fall", 6, None), ("rise", 4, None), ("fall", 8, None)],
        [("rise", 10, 30.5), ("fall", 10, 20 * math.pi - 30.5)],
        [("dwell", None, None), ("rise", 9, None), ("fall", 11, None), ("rise", 2, None)],
    ],
    ids=["by lengths", "by steepness", "by blends"],
)
def test_the_shock_free_law_is_taken_wherever_its_joints_can_be_matched(rows):
    segments = [{"motion": m} | {k: v for k, v in (("height", h), ("length", d)) if v} for m, h, d in rows]
    plates, found = sized(cylinder_diameter=200, feeders=10, segments=segments)
    assert set(found["segment_laws"]) - {"dwell", "blend"} == {"shockless"}
    assert greatest_step_in_acceleration(plates.track.segments) < 0.02


def test_a_typed_path_beside_dwells_is_laid_out_as_it_was_released():
    found = values(knitcad.calculate(knitcad.load("cam_track")).parts["track"])
    assert found["segment_laws"] == ["dwell", "modified_sine", "dwell", "modified_sine", "modified_sine", "dwell"]
    assert found["segment_lengths"] == pytest.approx([3, 19.4152, 3, 22.8981, 6.1506, 4.441], abs=1e-4)


def test_feeders_that_are_left_out_suit_the_pattern_and_the_blocks():
    keys = NEEDLE | {"cylinder_diameter": 200}
    assert sized(**keys, pattern="KKTKM")[1]["feeders"] % 5 == 0
    assert sized(**keys, blocks=7)[1]["feeders"] % 7 == 0
    assert "pattern_fits" in failed(calc("cam_track", **keys, pattern="K" * 60))
    assert "blocks_divide" in failed(calc("cam_track", **keys, blocks=60))


def test_tighter_limits_than_can_be_made_fail():
    keys = {"cylinder_diameter": 450, "feeders": 30, "stroke": 10}
    assert "worst_butt_between_the_cams" in failed(calc("cam_track", **keys, clearance=0.03))
    assert "worst_cam_to_cylinder" in failed(calc("cam_track", **keys, cylinder_gap=0.01))
    assert "worst_butt_in_the_groove" in failed(calc("cam_track", **keys, material="PLA", clearance=0.2))


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"stroke": 9, "pattern": ["KX"]}, "pattern.*K, T and M"),
        ({"stroke": 9, "pattern": [1]}, "pattern.*words"),
        ({"stroke": 9, "pattern": ["K"] * 6}, "pattern.*at most 5"),
        ({"stroke": 9, "pattern": "MM"}, "pattern.*never knits"),
        ({"stroke": 9, "pattern": "KT"}, "latch_length.*tuck"),
        ({"stroke": 9, "pattern": "KKM", "feeders": 2}, "pattern.*2 feeders"),
        ({"stroke": 9, "yarn_diameter": 1}, "latch_length.*yarn_diameter"),
        (NEEDLE | {"stitch_length": 3}, "gauge.*missing"),
        (NEEDLE | {"stitch_length": 1, "gauge": 24}, "stitch_length.*1.06"),
        (NEEDLE | {"stitch_length": 3, "gauge": 24, "stitch_depth": 2}, "stitch_depth.*contradicts"),
        (NEEDLE | {"hook_length": 8}, "hook_length.*latch_length"),
        (NEEDLE | {"material": "PLA", "stitch_range": 1}, "stitch_range.*grooved"),
        (NEEDLE | {"material": "PLA", "construction": "plates"}, "material.*threads"),
        (NEEDLE | {"blocks": 4, "feeders": 6}, "blocks.*divides"),
        (NEEDLE | {"carriage_speed": 1}, "carriage_speed.*flat"),
        (NEEDLE | {"bed": "flat"}, "cylinder_diameter.*flat bed"),
        (NEEDLE | {"pattern": "K", "feeders": "many", "stitch_range": "x", "segments": 3}, "feeders"),
    ],
)
def test_bad_input_names_its_key(keys, fault):
    with pytest.raises(knitcad.DesignError, match=fault):
        design("cam_track", cylinder_diameter=300, **keys)
