"""The butt is run through built cams of each form, and each of its checks finds the damage that it is there for."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
import shapely.affinity
from helpers import design, meshes, model

from knitcad.model.placing import place
from knitcad.pipeline.calculate import work_out
from knitcad.verify.butt import check_butt
from knitcad.verify.dimensions import check_faces, check_fit_sizes
from knitcad.verify.fit import check_fit
from knitcad.verify.shrinking import manifold

NEEDLE = {"latch_length": 7.2, "hook_wire": 0.35, "yarn_diameter": 0.16, "butt_height": 2.7, "butt_thickness": 0.5}
HAND = {"latch_length": 19.94, "butt_height": 4.92, "butt_thickness": 1.4}
WAVE = [{"motion": "rise"}, {"motion": "fall"}]
DESIGNS = {
    "pattern": NEEDLE | {"cylinder_diameter": 70, "feeders": 6, "pattern": "KTM", "stitch_range": 1},
    "wave": {"cylinder_diameter": 60, "stroke": 3.54, "feeders": 9, "segments": WAVE},
    "ring": HAND | {"cylinder_diameter": 100, "feeders": 2, "blocks": 1, "material": "PETG", "law": "straight"},
    "carriage": HAND | {"bed": "flat", "stitch_depth": 6, "stitch_range": 5},
}  # fmt: skip


@cache
def built(name):
    track = model("cam_track", **DESIGNS[name])
    return track, meshes(track)


def failing(track, solids, run=None):
    return {check.name for check in check_butt(run or track.motions[0], track, solids) if not check.ok}


def moved(track, name, motion):
    def shifted(piece):
        return replace(piece, places=(*piece.places[:-1], motion @ piece.places[-1]))

    return replace(track, pieces=tuple(shifted(piece) if piece.name == name else piece for piece in track.pieces))


def reshaped(solids, name, change):
    vertices = solids[name].vertices.copy()
    change(vertices)
    return solids | {name: replace(solids[name], vertices=vertices)}


@pytest.mark.parametrize("name", DESIGNS)
def test_a_sound_track_passes_every_check_of_a_build(name):
    track, solids = built(name)
    fits = work_out(design("cam_track", **DESIGNS[name]), "p").result.fits
    checks = [*check_fit(track, solids), check_faces(track, solids), check_fit_sizes(track, fits)]
    assert not [check.advice for check in checks if not check.ok]
    assert not failing(track, solids)
    assert {piece for fit in fits for piece in fit.pieces} <= set(solids)


def test_the_released_names_are_kept():
    track, solids = built("wave")
    assert {"fit_upper_lower", "fit_upper_upper", "fit_lower_lower"} <= {c.name for c in check_fit(track, solids)}
    assert " ".join(track.points) == "angle_deg height_mm x_mm upper_x_mm upper_y_mm lower_x_mm lower_y_mm"
    apart = np.hypot(*(track.points[f"upper_{axis}_mm"] - track.points[f"lower_{axis}_mm"] for axis in "xy"))
    assert apart == pytest.approx(3.2, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "piece", "way"),
    [("wave", "upper", 1), ("pattern", "tuck_lower", -1), ("pattern", "miss_upper", 1), ("carriage", "stitch", 1)],
)
def test_one_cam_out_of_place(name, piece, way):
    track, solids = built(name)
    for outwards, wanted in ((-0.05, {"butt_clearance"}), (0.05, {"butt_guidance"})):
        motion = place(y=way * outwards) if name == "carriage" else place(z=way * outwards)
        assert failing(moved(track, piece, motion), solids) == wanted


def test_a_stitch_cam_without_its_flare_is_struck_at_the_ends_of_its_range_only():
    track, solids = built("pattern")
    left = np.arctan2(*solids["stitch"].vertices.T[1::-1]).min()
    middle = track.points["height_mm"].max() - 0.1

    def closed_up(vertices):
        at_mouth = (np.arctan2(vertices[:, 1], vertices[:, 0]) < left + 1e-4) & (np.abs(vertices[:, 2] - middle) < 3)
        vertices[at_mouth, 2] = middle + 1.45 * np.sign(vertices[at_mouth, 2] - middle)

    damaged, run = reshaped(solids, "stitch", closed_up), track.motions[0]
    for passage in run.passages:
        found = failing(track, damaged, replace(run, passages=(passage,)))
        assert ("butt_entry" in found) == ("middle" not in passage.words)


@pytest.mark.parametrize(("kind", "other"), [("", "tuck_"), ("tuck_", ""), ("miss_", "tuck_")])
def test_the_wrong_cams_on_a_seat_do_not_reach_their_heights(kind, other):
    track, solids = built("pattern")
    swapped = solids | {kind + cam: solids[other + cam] for cam in ("upper", "lower", "stitch")}
    run = track.motions[0]
    as_cut = replace(run.passages[0], path=_path_of(track, kind, other))
    assert "butt_reach" in failing(track, swapped, replace(run, passages=(as_cut,)))


def _path_of(track, kind, other):
    """The first passage's, with the feeders of one kind taking another's heights."""
    feeders = track.motions[0].passages[0].path.reshape(7, -1).copy()
    first, second = (("", "tuck_", "miss_").index(each) for each in (kind, other))
    feeders[first::3] = feeders[first::3].real + 1j * feeders[second].imag
    return feeders.ravel()


def test_a_groove_that_is_too_shallow_for_the_butt():
    track, solids = built("ring")
    run = track.motions[0]
    assert failing(track, solids, replace(run, tip=run.tip + 2)) >= {"butt_guidance", "butt_reach"}


def test_a_thicker_butt_than_the_cams_were_made_for_is_pinched():
    track, solids = built("carriage")
    run = track.motions[0]
    assert "butt_clearance" in failing(track, solids, replace(run, butt=replace(run.butt, thickness=1.6)))


def test_a_needle_can_be_drawn_up_through_the_gate():
    track, solids = built("ring")
    ring, run = manifold(solids["block"].vertices, solids["block"].triangles), track.motions[0]
    angle = 1.5 / run.datum
    butt = shapely.affinity.rotate(shapely.box(run.datum, -0.7, run.tip, 0.7), angle, (0, 0), use_radians=True)
    for z in np.linspace(0, solids["block"].bounds[1, 2] - 0.1, 12):
        assert not any(shapely.Polygon(each).intersects(butt) for each in ring.slice(z).to_polygons())
    assert any(shapely.Polygon(each).intersects(butt) for each in ring.slice(-4).to_polygons())


@pytest.mark.parametrize("end", [-0.7, 0.5])
def test_the_slide_clears_its_box_and_its_neighbours_at_the_stops(end):
    track, solids = built("pattern")
    sliding = ("stitch", "tuck_stitch", "miss_stitch", "slide", "slide_screw", "clamp_screw", "washer", "setting_screw")

    def slid(by):
        pieces = [piece for piece in track.pieces if piece.name != "dowel"]
        lifted = (
            replace(p, places=tuple(place(z=by) @ at for at in p.places)) if p.name in sliding else p for p in pieces
        )
        return replace(track, pieces=tuple(lifted), mates=())

    assert check_fit(slid(end), solids)[0].ok
    assert not check_fit(slid(2 * end if end < 0 else end + 0.1), solids)[0].ok


def test_a_box_is_drawn_clear_of_the_butts_over_the_screws_of_the_ring():
    track, solids = built("wave")
    pieces = {piece.name: piece for piece in track.pieces}
    corners = solids["box"].vertices
    middle = pieces["box"].places[0][:2, :2] @ corners[:, :2].mean(axis=0)
    way = middle / np.linalg.norm(middle)
    drawn = [place(*(distance * way)) @ at for distance in (2, 5) for at in pieces["box"].places[:1]]
    turns = [place(turn=k * np.pi / 8) for k in range(4)]  # so that it meets a screw, wherever those are
    for at in (turn @ each for turn in turns for each in drawn):
        three = (replace(pieces["box"], places=(at,)), pieces["ring"], pieces["ring_screw"])
        assert check_fit(replace(track, pieces=three, mates=()), solids)[0].ok


def test_a_pattern_keeps_the_released_names():
    track, solids = built("pattern")
    names = {"fit_upper_lower", "fit_upper_upper", "fit_lower_lower"}
    run = replace(track.motions[0], passages=track.motions[0].passages[:1])
    wrong = tuple(replace(pair, gap=pair.gap + 0.1) for pair in run.pairs)
    assert failing(track, solids, replace(run, pairs=wrong)) == names


def test_a_track_with_a_slide_keeps_the_released_names():
    track = model("cam_track", **DESIGNS["pattern"] | {"pattern": "K"})
    mates = {(mate.piece, mate.other) for mate in track.mates}
    assert {("upper", "lower"), ("upper", "upper"), ("lower", "lower")} <= mates
