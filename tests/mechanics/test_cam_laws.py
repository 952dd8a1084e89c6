import numpy as np
import pytest

from knitcad.mechanics.cam_laws import EVEN_SPEED_LAW, STANDARD_LAWS, motion_law

X = np.linspace(0, 1, 20001)


@pytest.mark.parametrize(("steepness", "height"), [(4 / 3, 0.8255208), (1.5, 0.8496094)])
def test_shockless_height_at_a_quarter(steepness, height):
    assert 1 - motion_law("shockless", steepness)(0.25) == pytest.approx(height, abs=1e-7)


@pytest.mark.parametrize("steepness", [4 / 3, 10 / 7, 1.5])
def test_shockless_jerk_is_the_factored_form(steepness):
    x = X[X <= 0.5]
    jerk = 960 * x * (1 - 2 * x) * ((7 * steepness - 10) * x + 3 - 2 * steepness)
    assert -motion_law("shockless", steepness)(x, 3) == pytest.approx(jerk, abs=1e-9)


def test_the_even_speed_law_has_the_factors_of_its_summed_acceleration():
    law = motion_law(EVEN_SPEED_LAW)
    bend = np.where(X < 1 / 16, np.sin(8 * np.pi * X), np.cos(8 * np.pi / 3 * (X - 1 / 16)))[X < 0.25]
    speed = np.cumsum(bend) * X[1]
    half_rise = speed.sum() * X[1] + speed[-1] / 4
    assert law.acceleration_factor == pytest.approx(0.5 / half_rise, rel=1e-3)
    assert law.speed_factor == pytest.approx(law.acceleration_factor / (2 * np.pi))
    assert np.abs(np.gradient(law(X), X, edge_order=2) - law(X, 1)).max() < 1e-5
    assert law([0, 0.25, 0.5, 0.75, 1], 2) == pytest.approx([0] * 5, abs=1e-12)


@pytest.mark.parametrize("name", ["shockless", *STANDARD_LAWS])
def test_law_rises_from_rest_to_rest_with_true_derivatives(name):
    law = motion_law(name)
    assert [*law([0, 1]), *law([0, 1], 1)] == pytest.approx([0, 1, 0, 0], abs=1e-12)
    for order in (1, 2, 3):
        assert np.abs(np.gradient(law(X, order - 1), X, edge_order=2) - law(X, order)).max() < 10.0 ** (2 * order - 7)
