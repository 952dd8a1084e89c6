"""The rod, against methods that share nothing with it. Its published figures are in test_published.py."""

import cmath
import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp, trapezoid
from scipy.optimize import fsolve

from knitcad.mechanics import springs
from knitcad.mechanics.rod import banded
from knitcad.mechanics.rod.equilibrium import NoEquilibrium
from knitcad.mechanics.rod.winding import Rod


def rod(thickness, width, arbor, outer, length):
    return Rod(arbor, outer, thickness, length, 206 * width * thickness**3 / 12)


def elastica(spring, angle):
    """With no contact the force is the same all along, so the strip is shot from its inner end to meet the outer."""
    inner, outer = (spring.arbor + spring.thickness) / 2, (spring.outer - spring.thickness) / 2
    sweep = math.tau * float(springs.free_coils(spring.arbor, spring.outer, spring.thickness, spring.length))
    growth = (outer - inner) / sweep

    def slopes(free_angle, state, moment, force):
        point, heading = complex(*state[:2]), state[2]
        square = (inner + growth * free_angle) ** 2 + growth**2
        curvature = (square + growth**2) / square**1.5 + moment - (point.conjugate() * force).imag
        return math.sqrt(square) * np.array([math.cos(heading), math.sin(heading), curvature])

    def miss(unknowns):
        moment, force = unknowns[0] / spring.length, complex(*unknowns[1:]) / (spring.length * outer)
        start = [inner, 0, math.atan2(inner, growth)]
        x, y, heading = solve_ivp(slopes, (0, sweep), start, args=(moment, force), rtol=1e-9, atol=1e-9).y[:, -1]
        apart = complex(x, y) / outer - cmath.exp(1j * (sweep + angle))
        return [apart.real, apart.imag, heading - sweep - angle - math.atan2(outer, growth)]

    torque, *force = fsolve(miss, [angle, 0, 0]) * spring.rigidity / spring.length
    return torque, 1e3 * math.hypot(*force) / outer


@pytest.mark.parametrize(("sizes", "angle"), [((1, 10, 15, 60, 180), 0.6), ((2, 20, 30, 160, 1000), 1.2)])
def test_before_contact_the_rod_is_the_elastica(sizes, angle):
    spring = rod(*sizes)
    torque, force = elastica(spring, angle)
    wound = spring.wound(angle)
    assert torque > 1.02 * spring.rigidity / spring.length * angle
    assert wound.torque == pytest.approx(torque, rel=1e-3)
    assert [wound.side_force, *(abs(end.force) for end in wound.ends)] == pytest.approx([force] * 3, rel=0.02)


def test_the_work_of_winding_is_the_energy_of_bending():
    spring, angles = rod(5, 25, 60, 90, 356), np.linspace(0, 0.42, 15)
    work = trapezoid([0, *map(spring.torque, angles[1:])], angles)
    shape, turn = spring.shape(0.42), np.linspace(0, 1, 4001)

    def curvatures(points):
        steps = np.diff(points)
        along = np.cumsum(abs(steps))[:-1]
        return along, 2 * np.angle(steps[1:] / steps[:-1]) / (abs(steps[1:]) + abs(steps[:-1]))

    along, wound = curvatures(shape.points(turn * shape.sweep))
    free = np.interp(along, *curvatures(spring.shape(0).points(turn * spring.shape(0).sweep)))
    assert along[-1] == pytest.approx(356, rel=1e-3)
    # The drawn shape keeps a little air at its contacts, which stores a little more.
    assert work <= spring.rigidity / 2 * trapezoid((wound - free) ** 2, along) <= 1.03 * work


@pytest.mark.parametrize(("torque", "turns"), [(334, 0.541), (480, 0.573)])
def test_a_thick_spiral_locks_where_another_rod_model_found_it(torque, turns):
    angles, torques = rod(7, 48, 105, 234, 3252).curve(torque)
    assert np.interp(torque, torques, angles) / math.tau == pytest.approx(turns, rel=0.02)


def test_the_stress_grows_along_the_curve_so_that_the_peak_has_the_greatest():
    spring = rod(5, 25, 60, 90, 356)
    moments = [spring.wound(angle).moments.max() for angle in np.linspace(0.06, 0.48, 8)]
    assert moments == sorted(moments)


@pytest.mark.parametrize(("coils", "pitch"), [(0.8, 4), (1, 3), (7, 1.2), (7, 20), (40, 2), (100, 1.5)])
def test_a_wound_spiral_keeps_its_length_and_overlaps_nothing(coils, pitch):
    outer = 22 + 2 * coils * pitch
    length = math.pi * coils * (20 + outer) / 2
    spring = rod(1, 10, 20, outer, length)
    angle = 0.6 * math.tau * (springs.tight_coils(20, 1, length) - coils)
    shape = spring.shape(angle)
    turn = np.arange(0, shape.sweep, math.tau / 200)
    radii = abs(shape.points(turn))
    assert abs(np.diff(shape.points(np.append(turn, shape.sweep)))).sum() == pytest.approx(length, rel=2e-4)
    assert 10.5 - 1e-3 < radii.min() < radii.max() < (outer - 1) / 2 + 1e-3
    assert np.all(radii[200:] - radii[:-200] > 1)
    assert 1 <= spring.torque(angle) / (spring.rigidity / length * angle) < 1.5


def test_a_thin_strip_on_a_large_radius_is_drawn_with_no_coil_in_the_next():
    spring = rod(3, 180, 66, 1192, 95233)
    shape = spring.shape(0.97 * 158 * spring.length / spring.rigidity)
    points = shape.points(np.arange(0, shape.sweep, math.tau / 500))
    apart = abs(points[500:-1]) - abs(points[:-501])
    square_on = np.sin(np.angle(np.diff(points) / points[:-1]))[:-500]
    assert (apart * square_on).min() > 3


def test_a_like_spring_of_twice_the_size_bears_eight_times_the_torque():
    assert rod(10, 50, 120, 180, 712).torque(0.4) == pytest.approx(8 * rod(5, 25, 60, 90, 356).torque(0.4))


@pytest.mark.parametrize("size", [40, 43, 400])
def test_the_band_solver_agrees_with_a_dense_one_and_refuses_a_saddle(size):
    dice = np.random.default_rng(size)
    places = np.arange(size - 5)[:, None] + np.array([0, 2, 5])
    roots = dice.normal(size=(len(places), 3, 3))
    matrices, loads, dense = roots @ roots.transpose(0, 2, 1), dice.normal(size=(size, 2)), np.eye(size)
    np.add.at(dense, (places[:, :, None], places[:, None, :]), matrices)
    band = banded.band_for(size, ((places[:, :, None], places[:, None, :]),))
    rows = band.assembled((matrices,))
    assert band.solve(rows, np.ones(size), loads) == pytest.approx(np.linalg.solve(dense, loads))
    with pytest.raises(np.linalg.LinAlgError):
        band.solve(rows, np.full(size, -3.0), loads)


@pytest.mark.filterwarnings("error")
def test_a_strip_that_is_unwound_is_refused_in_silence():
    with pytest.raises(NoEquilibrium):
        Rod(60, 90, 5, 356, 5e4).wound(-0.01)
