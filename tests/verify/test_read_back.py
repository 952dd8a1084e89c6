"""A solid that the quickest reading finds invalid is not handed to repairs that would spoil its mesh."""

import numpy as np
from helpers import model

from knitcad.export.step import piece_step
from knitcad.model.bodies import mesh_tolerance
from knitcad.solids.build import build_solid
from knitcad.solids.mesher import tessellate
from knitcad.verify.step import verify_step


def test_a_fine_wheel_is_read_back_with_no_edge_of_no_length(tmp_path):
    keys = {"module": 2, "teeth": 101, "starts": 1, "hand": "left", "form": "ZN", "worm_diameter": 25}
    wheel = model("worm_drive", profile_shift=0, **keys).piece("wheel").body
    (path := tmp_path / "wheel.step").write_bytes(piece_step(solid := build_solid(wheel), "wheel", 0))
    triangles = tessellate(verify_step(path, wheel, solid, "wheel")[0], mesh_tolerance(wheel)).triangles
    edges = np.sort(np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1).reshape(-1, 2))
    assert set(np.unique(edges, axis=0, return_counts=True)[1]) == {2}
