"""Hidden points, against every triangle tried in turn."""

import numpy as np
import pytest
import shapely

from knitcad.drawings.sight import Sight


@pytest.mark.parametrize(("count", "length"), [(30, 40), (4500, 6)])
def test_the_grid_hides_what_a_plain_search_hides(count, length, monkeypatch):
    monkeypatch.setattr("knitcad.drawings.sight._ONE_ROUND", 1000)
    random = np.random.default_rng(count)
    start, reach = random.uniform(0, 100, (count, 3)), random.normal(0, length, (count, 3))
    reach[::5, 1] = 0  # level slivers, as a turned piece has
    corners = np.stack([start, start + reach, start + reach / 2 + random.normal(0, length / 8, (count, 3))])
    planes, points = random.choice([70, np.inf], count), random.uniform(0, 100, (400, 3))
    sight = Sight(corners.reshape(-1, 3).T, np.arange(3 * count).reshape(3, -1), planes, shapely.Polygon(), 0.5)

    # Each point as a sum of two sides of each triangle and a step along the line of sight.
    axes = np.stack([corners[1] - corners[0], corners[2] - corners[0], np.tile([0, 0, -1], (count, 1))], axis=2)
    first, second, behind = (np.linalg.inv(axes) @ (points.T - corners[0][:, :, None])).transpose(1, 0, 2)
    hides = (
        (first > 0) & (second > 0) & (first + second < 1) & (behind > 0.5) & (points[:, 2] + behind < planes[:, None])
    )
    assert 10 < hides.any(axis=0).sum() < 390
    assert (sight.sees(points.T) == ~hides.any(axis=0)).all()
