"""Spur gears rolled through a tooth pitch, on the built pieces."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import shapely
from shapely import affinity

from knitcad.calculation.results import Check, at_least, at_most
from knitcad.model.assembly import GearMesh, Model
from knitcad.model.mesh import Mesh
from knitcad.verify.shrinking import SHRINK, shrunk

_STEPS = 24


def check_gears(pair: GearMesh, model: Model, meshes: Mapping[str, Mesh]) -> list[Check]:
    outlines: list[Any] = []
    centres = []
    for name in (pair.pinion, pair.gear):
        matrix = model.piece(name).places[0]
        rings = shrunk(meshes[name]).transform(matrix[:3]).slice(pair.z).to_polygons()
        outlines.append(max(map(shapely.Polygon, rings), key=lambda ring: ring.area))
        centres.append(tuple(matrix[:2, 3]))
    window = outlines[0].envelope.buffer(2).bounds
    tolerance = meshes[pair.pinion].tolerance + meshes[pair.gear].tolerance
    gaps = []
    for share in np.linspace(0, 1, _STEPS, endpoint=False):
        pinion, gear = (
            shapely.clip_by_rect(affinity.rotate(outline, way * share * 360 / teeth, centre), *window)
            for outline, way, teeth, centre in zip(outlines, (1, -1), pair.teeth, centres, strict=True)
        )
        shapely.prepare(pinion)
        gap = -math.sqrt(pinion.intersection(gear).area) if pinion.intersects(gear) else pinion.distance(gear)
        gaps.append(gap - SHRINK * tolerance)
    return [
        at_least(
            "gear_clearance", round(min(gaps), 4), -tolerance, "mm", "The teeth jam as they roll: enlarge backlash."
        ),
        at_most(
            "gear_contact",
            round(max(gaps), 4),
            pair.backlash / 2 + tolerance,
            "mm",
            "The teeth lose touch as they roll.",
        ),
    ]
