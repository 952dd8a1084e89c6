"""Edges and faces so small that other programs' booleans, fillets and meshers fail on them."""

import math

import numpy as np
from OCP.BRep import BRep_Tool

from knitcad.errors import GeometryError
from knitcad.model.mesh import Mesh
from knitcad.profiles.slivers import SHORTEST
from knitcad.solids import topology
from knitcad.solids.topology import Shape, Solid


def _place(shape: Shape) -> str:
    return ", ".join(f"{x:z.2f}" for x in topology.first_corner(shape))


def _width(area: float, perimeter: float) -> float:
    """That of the rectangle with this area and perimeter. A face that is too round to have one is no sliver."""
    mean_side = perimeter / 4
    return mean_side - math.sqrt(mean_side**2 - area) if mean_side**2 > area else math.inf


def verify_no_slivers(solid: Solid, mesh: Mesh) -> None:
    """The kernel is slow to find an area, so it is asked only about faces that look narrow on their mesh."""
    for edge in topology.edges(solid):
        # The point of a cone is an edge of no length, and is none in a file.
        if not BRep_Tool.Degenerated_s(edge) and (length := topology.length(edge)) < SHORTEST:
            raise GeometryError(f"it has an edge only {length:.2g} mm long, at {_place(edge)}")
    meshed_areas = np.bincount(mesh.faces, np.linalg.norm(mesh.normals, axis=1) / 2)
    for face, meshed_area in zip(topology.faces(solid), meshed_areas, strict=True):
        perimeter = topology.length(face)
        looks_narrow = _width(meshed_area, perimeter) < SHORTEST + 2 * mesh.tolerance
        if looks_narrow and (width := _width(abs(topology.area(face)), perimeter)) < SHORTEST:
            raise GeometryError(f"it has a face only {width:.2g} mm wide, at {_place(face)}")
