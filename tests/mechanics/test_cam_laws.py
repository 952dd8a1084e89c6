import numpy as np
import pytest

from knitcad.mechanics.cam_laws import STANDARD_LAWS, motion_law

X = np.linspace(0, 1, 20001)


@pytest.mark.parametrize(("steepness", "height"), [(4 / 3, 0.8255208), (1.5, 0.8496094)])
def test_shockless_height_at_a_quarter(steepness, height):
    assert 1 - motion_law("shockless", steepness)(0.25) == pytest.approx(height, abs=1e-7)


@pytest.mark.parametrize("steepness", [4 / 3, 10 / 7, 1.5])
def test_shockless_jerk_is_the_factored_form(steepness):
    x = X[X <= 0.5]
    jerk = 960 * x * (1 - 2 * x) * ((7 * steepness - 10) * x + 3 - 2 * steepness)
    assert -motion_law("shockless", steepness)(x, 3) == pytest.approx(jerk, abs=1e-9)


@pytest.mark.parametrize("name", ["shockless", *STANDARD_LAWS])
def test_law_rises_from_rest_to_rest_with_true_derivatives(name):
    law = motion_law(name)
    assert [*law([0, 1]), *law([0, 1], 1)] == pytest.approx([0, 1, 0, 0], abs=1e-12)
    for order in (1, 2, 3):
        assert np.abs(np.gradient(law(X, order - 1), X, edge_order=2) - law(X, order)).max() < 10.0 ** (2 * order - 7)
