"""Binary STL, in mm."""

from collections.abc import Iterable

import trimesh

from knitcad.model.mesh import Mesh


def stl_bytes(meshes: Iterable[Mesh]) -> bytes:
    bodies = [trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False) for mesh in meshes]
    return trimesh.exchange.stl.export_stl(bodies[0] if len(bodies) == 1 else trimesh.util.concatenate(bodies))
