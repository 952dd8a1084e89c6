"""What the animations show, held against geometry and closed forms that they do not use."""

import math
from functools import cache

import numpy as np
import pytest
import shapely
from helpers import design, model, values

from knitcad.model.placing import place, placed
from knitcad.pipeline.calculate import work_out
from knitcad.profiles.curves import xy

NEEDLE = {"latch_length": 7.2, "hook_wire": 0.35, "yarn_diameter": 0.16, "butt_height": 2.7, "butt_thickness": 0.5}
HAND = {"latch_length": 19.94, "butt_height": 4.92, "butt_thickness": 1.4}
TRACKS = {
    "plates": NEEDLE | {"cylinder_diameter": 90, "feeders": 6, "pattern": ["KTM", "K"], "stitch_range": 1},
    "blocks": NEEDLE | {"cylinder_diameter": 90, "feeders": 4, "pattern": ["KT", "MK"], "construction": "groove"},
    "ring": HAND | {"cylinder_diameter": 100, "feeders": 2, "blocks": 1, "material": "PETG", "law": "straight"},
    "carriage": HAND | {"bed": "flat", "stitch_depth": 6, "stitch_range": 5},
    "flat block": HAND | {"bed": "flat", "construction": "groove"},
    "no needle": {
        "cylinder_diameter": 60,
        "stroke": 3,
        "feeders": 9,
        "segments": [{"motion": "rise"}, {"motion": "fall"}],
    },
}
DRIVE = {"motor_inertia": 0.018, "load_inertia": 0.072, "load_torque": 22.1}
MOTOR = DRIVE | {"torque_curve": [[0, 48.6], [792, 48.6], [950, 22.1], [1000, 0]]}
COIL = {"wire_diameter": 9, "mean_diameter": 70, "coils": 5}
STRIP = {"thickness": 4, "width": 40, "strip_length": 1500, "inner_diameter": 60, "outer_diameter": 150}


def animated(kind, drive=None, **keys):
    worked = work_out(design(kind, drive, **keys), "p")
    (source,) = worked.sheet.animations
    return source(worked.model).takes, values(worked.result)


@cache
def track(name):
    return animated("cam_track", **TRACKS[name])


def read(take, label):
    return next(reading.values for reading in take.readings if reading.label == label)


def gaps(take):
    """From the butt to the metal in each frame, with 0.02 mm taken off the butt for the facets."""
    metal = shapely.Polygon()
    for shape in take.stages[0].shapes:
        if shape.look in ("metal", "sliding"):
            metal |= shapely.Polygon(xy(shape.points))
        elif shape.look == "hollow":
            metal -= shapely.Polygon(xy(shape.points))
    butt = next(shape for shape in take.stages[0].shapes if shape.look == "butt")
    shrunk = shapely.get_coordinates(shapely.Polygon(xy(butt.points)).buffer(-0.02)) @ (1, 1j)
    return shapely.distance(shapely.polygons([xy(shrunk + at) for at in butt.at]), metal)


@pytest.mark.parametrize("name", TRACKS)
def test_the_butt_stays_in_its_channel_and_moves_only_when_a_cam_touches_it(name):
    takes, _ = track(name)
    for take in takes:
        gap, is_moving = gaps(take), np.abs(np.diff(read(take, "Height"))) > 0.01
        assert gap.min() > 0, take.name
        # A push may begin and end between two frames, at the tip of a lead-in.
        assert np.quantile(np.minimum(gap[1:], gap[:-1])[is_moving], 0.97) < 0.05, take.name


def test_each_cam_does_to_the_loop_what_it_is_labelled_with():
    takes, _ = track("plates")
    assert len(takes) == 6
    for take in takes:
        labels, loops = take.stages[0].labels, read(take, "Old loop")
        assert {label.text for label in labels} == ({"knit", "tuck", "miss"} if "1" in take.name else {"knit"})
        for label, places in zip(labels, np.array_split(loops, len(labels)), strict=True):
            assert ("on the latch" in places) == (label.text != "miss")
            assert ("cleared" in places) == ("shuts the latch" in places) == (label.text == "knit")
            assert "knocked over" in places or label.text != "knit"


@pytest.mark.parametrize("name", ["plates", "carriage"])
def test_the_runs_draw_the_stitch_to_the_ends_of_its_range(name):
    takes, found = track(name)
    for take in takes:
        deeper = {"middle": 0, "longest": 0.5, "shortest": -0.5}[take.name.split()[-2]] * found["stitch_range"]
        depth = found["hook_wire"] - read(take, "Height").min()
        assert depth == pytest.approx(found["stitch_depth"] + deeper - found["clearance"] / 2, abs=0.04)
        assert read(take, "Height")[take.still] > max(level.height for level in take.stages[1].levels)


@pytest.mark.parametrize(
    "keys",
    [
        {"stroke": 12, "length": 18, "butt_radius": 1.5, "holes": 2},
        {
            "stroke": 8,
            "direction": "raising",
            "butt_height": 3,
            "butt_thickness": 0.5,
            "wrap": True,
            "rotation": "clockwise",
        },
        {"points": [[200, 12], [215, 0], [230, 12]], "butt_height": 3, "butt_thickness": 1, "max_angle": 60},
    ],
)
def test_a_single_cam_touches_its_butt_in_every_frame(keys):
    takes, _ = animated("cam", cylinder_diameter=450, **keys)
    assert len(takes) == 1 + ("points" in keys)
    for take in takes:
        assert gaps(take) == pytest.approx(0.02, abs=0.015)


def in_frame(rows, pose):
    return rows[math.floor(pose)] + pose % 1 * (rows[math.ceil(pose)] - rows[math.floor(pose)])


def test_a_start_with_constant_torque_follows_the_closed_form():
    (take,), found = animated("torsion_spring", DRIVE | {"starting_torque": 48.6}, **COIL)
    stiffness, times = found["stiffness"], read(take, "Time")
    # The motor alone winds the spring until the load breaks away, and then the two swing about their mean torque.
    alone, together = math.sqrt(stiffness / 0.018), math.sqrt(stiffness * (1 / 0.018 + 1 / 0.072))
    breakaway, mean = math.acos(1 - 22.1 / 48.6) / alone, (48.6 * 0.072 + 22.1 * 0.018) / 0.09
    since, rise = together * (times - breakaway), 48.6 * alone * math.sin(alone * breakaway) / together
    swinging = mean + (22.1 - mean) * np.cos(since) + rise * np.sin(since)
    torques = np.where(since < 0, 48.6 * (1 - np.cos(alone * times)), swinging)
    assert read(take, "Torque") == pytest.approx(torques, abs=0.2)
    assert np.radians(read(take, "Wind-up")) == pytest.approx(read(take, "Torque") / stiffness)
    assert (take.cursor.x, take.cursor.y) == (pytest.approx(times), pytest.approx(torques, abs=0.2))


@pytest.mark.parametrize(
    ("kind", "drive", "keys"),
    [
        ("torsion_spring", MOTOR, COIL | {"preload": 44, "ends": "axial"}),
        ("torsion_spring", MOTOR | {"ramp_time": 0.5}, COIL | {"hand": "left", "ends": "tangent", "leg_length": 90}),
        ("torsion_spring", MOTOR | {"load_torque": 60}, COIL | {"ends": "plain"}),
        ("torsion_spring", None, COIL | {"torque": 20, "preload": 20, "ends": "radial"}),
        ("spiral_spring", MOTOR, STRIP),
        ("spiral_spring", None, STRIP | {"torque": 20, "peak_torque": 50, "preload": 45, "ends": "plain"}),
    ],
)
def test_a_spring_opens_at_the_peak_that_is_reported_and_its_end_turns_as_it_reads(kind, drive, keys):
    (take,), found = animated(kind, drive, **keys)
    at_peak = [read(take, label)[take.still] for label in ("Torque", "Wind-up", "Greatest stress")]
    stress = found.get("greatest_stress", found["peak_stress"])
    assert at_peak == pytest.approx([found["peak_torque"], found["peak_angle"], stress], rel=1e-9)
    strand, wind_up = take.stages[0].strand, np.radians(read(take, "Wind-up"))
    between_ends = np.array([np.ptp(in_frame(strand.angles, pose)[[0, -1]]) for pose in strand.poses])
    # The flex of a spiral's hooks is in the reading, and is not drawn.
    assert between_ends - between_ends[0] == pytest.approx(wind_up - wind_up[0], abs=0.025 * wind_up.max())


def test_the_spiral_keeps_its_length_and_its_colours_are_those_of_its_curvature():
    (take,), found = animated("spiral_spring", MOTOR, **STRIP, ends="plain", elastic_modulus=206000)
    strand = take.stages[0].strand

    def bent(pose):
        points = in_frame(strand.radii, pose) * np.exp(1j * in_frame(strand.angles, pose))
        steps = np.diff(points)
        curvature = np.angle(steps[1:] / steps[:-1]) / ((abs(steps[1:]) + abs(steps[:-1])) / 2)
        return points, np.cumsum(abs(steps)), curvature

    for pose in np.linspace(0, strand.poses.max(), 24):
        points, along, _ = bent(pose)
        assert along[-1] == pytest.approx(1500, rel=2e-3)
        assert np.abs(points).min() > 32 - 0.05 and np.abs(points).max() < 73 + 0.05
        strip = shapely.LineString(xy(points)).buffer(1.9, cap_style="flat")
        assert strip.area == pytest.approx(3.8 * along[-1], rel=1e-3), "coils overlap"
    (_, free_along, free), (_, along, wound) = bent(0), bent(strand.poses.max())
    beam_stress = 206000 * 2 * (wound - np.interp(along[:-1], free_along[:-1], free))
    # A curved bar has a few per cent more on its inside, and each colour is the greatest of its stretch.
    assert strand.stresses[-1][1:] == pytest.approx(1.03 * beam_stress, abs=0.05 * found["greatest_stress"])


@pytest.mark.parametrize("hand", ["right", "left"])
@pytest.mark.parametrize("rotation", ["clockwise", "counterclockwise"])
def test_each_thread_stays_in_the_middle_of_a_tooth_space(hand, rotation):
    drive = model("worm_drive", module=4, teeth=81, starts=4, worm_diameter=40, hand=hand, rotation=rotation)
    (worms, wheel), thread = drive.spins, drive.motions[0].geometry.thread
    angle = np.linspace(-math.pi, math.pi, 721)[:, None]
    along = thread.hand * thread.advance * angle + thread.pitch * np.arange(-4, 5)
    crests = np.stack(np.broadcast_arrays(20 * np.cos(angle), 20 * np.sin(angle), along), axis=-1).reshape(-1, 3)
    assert (wheel.ratio < 0) == (rotation == "clockwise")
    for turn in np.random.default_rng(0).uniform(0, 130, 12):
        for axis, at in zip(worms.axes, drive.piece("worm").places, strict=True):
            turned = axis @ place(turn=worms.ratio * turn) @ np.linalg.inv(axis) @ at
            x, y, z = placed(crests, place(turn=-wheel.ratio * turn) @ turned).T
            meshing = (np.abs(z) < 0.1) & (np.hypot(x, y) < 162 + 0.5)
            spaces = np.arctan2(x, y)[meshing] * 81 / math.tau
            assert meshing.any()
            assert spaces == pytest.approx(spaces.round(), abs=0.02)


def test_all_that_is_screwed_to_the_rotor_turns_with_it_and_the_housing_does_not():
    keys = {"power": 2.2, "worm_speed": 950, "wheel_speed": 47, "min_wheel_diameter": 400, "clutch": True}
    drive = model("worm_drive", **keys)
    worms, wheel = (set(spin.pieces) for spin in drive.spins)
    # From the wheel to whatever touches it, and on, as far as the bearing and the seal.
    held, between = {"wheel"}, {"wheel_bearing", "lid_seal"}
    for _ in drive.mates:
        held |= {name for mate in drive.mates if held & {mate.piece, mate.other} for name in (mate.piece, mate.other)}
        held -= between
    assert {"table", "carrier", "star"} <= held <= wheel
    assert not {"housing", "motor", "lid"} & (worms | wheel)
    assert all(len(drive.piece(name).places) == 2 for name in worms)
