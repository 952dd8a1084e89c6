"""A mesh's triangles stay within its tolerance of the true surfaces."""

import numpy as np
import pytest
import shapely

from knitcad.mechanics.gears import Gear
from knitcad.model.bodies import Prism, Turned
from knitcad.profiles.curves import xy
from knitcad.profiles.gear import gear_outline
from knitcad.profiles.profile import Profile
from knitcad.solids.build import build_solid
from knitcad.solids.mesher import tessellate

# The middles of a triangle's sides, and points within it.
WEIGHTS = np.array([[1, 1, 0], [0, 1, 1], [1, 0, 1], [1, 1, 1], [2, 1, 1], [1, 2, 1], [1, 1, 2]])


@pytest.mark.parametrize(("bore", "fillet", "tolerance"), [(4, 1.5, 0.005), (8, 0.1, 0.005), (150, 1, 0.02)])
def test_cones_and_fillets_of_every_kind(bore, fillet, tolerance):
    corners = [(0, 0), (40, 0), (40, 6), (24, 6), (24, 14), (18, 22), (10, 22), (10, 9), (0, 9)]
    body = Turned(tuple((bore + diameter, z) for diameter, z in corners), (fillet,) * len(corners))
    mesh = tessellate(build_solid(body), tolerance)
    x, y, z = (WEIGHTS / WEIGHTS.sum(axis=1, keepdims=True) @ mesh.vertices[mesh.triangles[::7]]).T
    places = np.unique((z + 1j * np.hypot(x, y)).round(5))
    errors = shapely.distance(shapely.LinearRing(xy(body.loop.points(1e-5))), shapely.points(xy(places)))
    assert 0.8 * tolerance < errors.max() < 1.01 * tolerance


@pytest.mark.parametrize(("module", "teeth"), [(3, 25), (8, 12)])
def test_a_gears_flanks(module, teeth):
    profile = Profile(gear_outline(Gear(module, teeth)))
    solid = build_solid(Prism(profile, 0, 5))
    mesh, walls = tessellate(solid, 0.005), profile.walls(1e-5)
    corners = mesh.vertices[mesh.triangles[::3]]
    sides = corners[np.ptp(corners[..., 2], axis=1) > 1][..., :2]

    def furthest(points):
        return walls.query_nearest(shapely.points(points.reshape(-1, 2)), return_distance=True)[1].max()

    assert furthest(sides) < 3e-5
    assert 0.003 < furthest((sides + np.roll(sides, 1, axis=1)) / 2) < 0.00505
