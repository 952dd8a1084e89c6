"""A track's worst cases count what a machine adds to its sizes: heat, lean, stops and the lengths of screws."""

import math

import pytest
from helpers import calc, design, failed, values

import knitcad
from knitcad.pipeline.calculate import work_out

NEEDLE = {"latch_length": 7.2, "hook_wire": 0.35, "yarn_diameter": 0.16, "butt_height": 2.7, "butt_thickness": 0.5}
JERSEY = NEEDLE | {"cylinder_diameter": 560, "feeders": 60, "pattern": ["KT", "TK", "KM", "MK"]}
HAND = {"latch_length": 19.94, "butt_height": 4.92, "butt_thickness": 1.4}
PRINTED = HAND | {"cylinder_diameter": 460, "feeders": 3, "material": "PETG", "stitch_depth": 6, "law": "straight"}


def worked(**keys):
    found = work_out(design("cam_track", **keys), "p")
    assert not failed(found.result)
    return found.sized, found.result


def least(result, name):
    return next(fit.least for fit in result.fits if fit.name == name)


def test_the_gap_counts_heat_and_the_lean_of_a_tall_box():
    plates, result = worked(**JERSEY)
    box, gap, band = plates.box, values(result)["cylinder_gap"], plates.track.channel.accuracy.radial
    height, foot = box.top - box.bottom, box.foot_outer - box.inner
    lean, heat = 0.01 * height / foot + 0.02 * height / (2 * box.foot_outer), 11.5e-6 * 10 * 280
    sizes = box.spigot.width / 2 + 2 * band  # the box's face, the cam, and the cylinder's size and run-out
    assert least(result, "cam to cylinder") == pytest.approx(gap - sizes - lean - heat, abs=1e-5)
    assert foot > height / 3.5
    assert "worst_stitch_cam_to_cylinder" in failed(calc("cam_track", **JERSEY, cylinder_gap=0.1))


def test_a_cam_screw_is_counted_with_the_wall_that_it_passes():
    plates, result = worked(cylinder_diameter=450, feeders=24, stroke=10)
    shortest = plates.thickness.least + plates.box.wall_size.least
    assert plates.box.screw_length == 12
    assert least(result, "cam screw short of the face") == pytest.approx(shortest - 12.35)


@pytest.mark.parametrize("feeders", [60, 72])
def test_counterbores_leave_a_wall_on_the_slide(feeders):
    plates, _ = worked(**JERSEY | {"feeders": feeders, "stitch_range": 0.8})
    seat, fixing, slide = plates.seats.stitch, plates.seats.fixing, plates.box.slide
    assert min(at.imag for at in seat.screws) < 0 < max(at.imag for at in seat.screws)
    apart = min(abs(screw - dowel) for screw in seat.screws for dowel in seat.dowels)
    assert apart - (fixing.counterbore + fixing.dowel.diameter) / 2 > 0.99
    assert slide.top - max(at.imag for at in seat.screws) - fixing.counterbore / 2 > 3


def test_a_carriage_knocks_over_at_its_stop():
    keys = HAND | {"bed": "flat", "hook_wire": 1, "yarn_diameter": 1.5, "stitch_depth": 5}
    worked(**keys, stitch_range=3.8)
    # At the end of this range the hook is still 1.85 deep, less 0.25 of play and limits; but the slot goes on.
    assert "knocks_over" in failed(calc("cam_track", **keys, stitch_range=4.3))


def test_a_carriage_meets_a_butt_at_clearing_height_on_a_slope():
    vee = worked(**HAND, bed="flat", stitch_depth=6, stitch_range=5)[0].guides.vee
    corner = vee.outer_flank(vee.stitch_shoulder) + vee.shift(-2.5)
    assert corner.imag > vee.crest + 4.92 / 2
    assert corner.real > 0


def test_a_printed_track_is_held_to_the_speed_of_its_plastic():
    assert values(worked(**PRINTED)[1])["max_cylinder_speed"] == 1


def test_the_greatest_shim_still_knocks_over():
    shim = worked(**PRINTED)[0].greatest_shim
    worked(**PRINTED | {"stitch_depth": 6 - shim + 0.1})
    assert "knocks_over" in failed(calc("cam_track", **PRINTED | {"stitch_depth": 6 - shim - 0.2}))


def test_a_ring_has_a_gate_with_a_ramp_from_its_top_edge():
    blocks, _ = worked(**PRINTED, blocks=1)
    rest = blocks.track.segments[0]
    assert blocks.gate
    assert rest.law is None
    assert rest.end.real - blocks.start - blocks.gate > (blocks.top - 2.71) / math.tan(math.radians(45))


def test_printed_blocks_get_a_gate_where_there_is_room():
    assert work_out(knitcad.load("printed_track"), "cams").sized.gate
    blocks, result = worked(**PRINTED | {"feeders": 18})
    assert not blocks.gate
    assert any("taking off its block" in note for note in result.notes)


def test_the_printer_must_hold_a_ring_whole_and_a_block_along_its_diagonal():
    ring = values(worked(**PRINTED, blocks=1)[1])
    assert ring["printer_bed"] == pytest.approx(ring["outer_diameter"], abs=1)
    sixth = values(worked(**PRINTED | {"feeders": 6})[1])
    chord = sixth["outer_diameter"] / 2
    assert chord / math.sqrt(2) < sixth["printer_bed"] < chord / math.sqrt(2) + sixth["thickness"]


def test_the_tables_of_a_block_with_many_feeders_are_cut_short():
    found = work_out(design("cam_track", cylinder_diameter=900, feeders=60, blocks=2, stroke=6, law="straight"), "p")
    drawing = found.model.piece("block").drawing
    assert [(len(table.rows), table.rows[-1][-1]) for table in drawing.tables] == [(121, "see STEP")] * 2
    assert any("STEP file" in note for note in drawing.notes)


def test_a_grooved_carriage_has_no_outlines_so_its_butt_is_run_through_its_solid(tmp_path):
    grooved = design("cam_track", **HAND, bed="flat", material="ABS", law="straight", holes=0)
    part = knitcad.build(grooved, tmp_path, formats=["dxf"]).parts["p"]
    assert part.ok
    assert "butt_clearance" in {check.name for check in part.checks}
