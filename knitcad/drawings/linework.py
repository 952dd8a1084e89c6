"""A view as lines and hatched faces, in its own axes, and the part of it that a detail enlarges."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from knitcad.drawings.pen import Pen
from knitcad.drawings.projection import Picture, Projection
from knitcad.drawings.threads import thread_lines
from knitcad.mechanics import Array
from knitcad.model.drawing import Detail
from knitcad.profiles.curves import xy
from knitcad.profiles.profile import Profile

_DISC_SIDES = 32  # in each quarter of a detail's circle


def disc(detail: Detail) -> Any:
    return shapely.Point(detail.centre.real, detail.centre.imag).buffer(detail.radius, quad_segs=_DISC_SIDES)


@dataclass(frozen=True)
class Linework:
    lines: dict[str, Array]  # for each layer, an array of line strings
    hatched: list[tuple[int, Any]]  # an item's number, and its polygons

    def enlarged(self, detail: Detail, times: float) -> "Linework":
        """What lies within the detail's circle."""
        window = disc(detail)

        def clipped(shapes: Any, kind: shapely.GeometryType) -> Array:
            parts = shapely.get_parts(shapely.intersection(shapes, window))
            kept = parts[(shapely.get_type_id(parts) == kind) & ~shapely.is_empty(parts)]
            return shapely.transform(kept, lambda points: times * points)

        faces = [(item, clipped(shape, shapely.GeometryType.POLYGON)) for item, shape in self.hatched]
        return Linework(
            {layer: clipped(lines, shapely.GeometryType.LINESTRING) for layer, lines in self.lines.items()},
            [(item, shapely.multipolygons(parts)) for item, parts in faces if len(parts)],
        )

    def draw(self, pen: Pen, origin: complex, labels: Any) -> None:
        """Hatching stops for `labels`, a shape in the view's own axes."""
        for layer, lines in self.lines.items():
            pen.lines(lines, origin, layer)
        for item, shape in self.hatched:
            pen.hatch(shape - labels if shape.intersects(labels) else shape, origin, item)


def _strings(lines: list[Array]) -> Array:
    return np.array([shapely.linestrings(xy(line)) for line in lines], dtype=object)


def of_picture(projection: Projection, picture: Picture, with_hidden: bool) -> Linework:
    """`with_hidden` adds the tapped holes inside a piece that is drawn whole."""
    thin, hidden = thread_lines(picture, projection.plane, with_hidden)
    cut = projection.section
    edges = shapely.get_rings(shapely.get_parts(np.array([*(face.shape for face in cut.faces), *cut.teeth], object)))
    signs = [stroke for face in cut.faces for stroke in face.sign]
    lines = {
        "OUTLINE": np.concatenate([picture.lines, edges, _strings(signs)]),
        "CENTRE": _strings(cut.pitch_lines),
        "THIN": _strings(thin),
        "HIDDEN": _strings(hidden),
    }
    return Linework(lines, [(face.item, face.shape) for face in cut.faces if face.is_hatched])


def of_profile(profile: Profile, tolerance: float) -> Linework:
    return Linework({"OUTLINE": shapely.get_rings(profile.polygon(tolerance))}, [])
