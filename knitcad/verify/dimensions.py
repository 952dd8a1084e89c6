"""The proof that a sheet fixes every face of its piece, and prints every size that a fit relies on.

It is made on the mesh of the solid as read back. A dimension fixes what its own two ends measure, and a callout or a
table fixes the surfaces that its words define. A face is fixed if it lies on one of those.
"""

import math
from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import shapely

from knitcad.calculation.results import Check, Fit, at_most
from knitcad.mechanics import Array
from knitcad.model.assembly import Model
from knitcad.model.bodies import Placed, Prism, Turned, Wrapped
from knitcad.model.drawing import Drawing, Ruled, Surface, Zone
from knitcad.model.mesh import Mesh
from knitcad.model.placing import placed
from knitcad.profiles.curves import xy

_SAMPLES = 8  # triangles of each face, at their middles
_CHORD = 1e-3
_SAME = 1e-4
_NAMED = 4  # faults that a message lists
# The coordinates that a view's level and upright dimensions measure. "along" is round a cylinder, unrolled.
_MEASURED = {"plan": ("x", "y"), "under": ("x", "y"), "side": ("z", "y"), "top": ("z", "x")}


def _samples(mesh: Mesh) -> Array:
    """For each face, points spread over it."""
    return mesh.vertices[mesh.triangles[mesh.spread(_SAMPLES)]].mean(axis=2)


def _unrolled(points: Array, datum: float) -> Array:
    """Each point as distance round the cylinder + i·z. It is given twice, since an outline may start short of +X."""
    along = np.arctan2(points[..., 1], points[..., 0]) % math.tau * datum
    return np.stack([along, along - math.tau * datum]) + 1j * points[..., 2]


def _near(lines: Iterable[Array], points: Array, slack: float) -> Array:
    """Most points are far from any one feature, and its box shows that."""
    chains = list(lines)
    corners = np.concatenate(chains)
    is_near = _between(points.real, corners.real.min(), corners.real.max(), 2 * slack)
    is_near &= _between(points.imag, corners.imag.min(), corners.imag.max(), 2 * slack)
    if is_near.any():
        walls = shapely.multilinestrings([shapely.linestrings(xy(chain)) for chain in chains])
        shapely.prepare(walls)
        is_near[is_near] = shapely.dwithin(walls, shapely.points(xy(points[is_near])), slack)
    return is_near


def _between(values: Array, low: float, high: float, slack: float) -> Array:
    return (values > low - slack) & (values < high + slack)


def _closed(points: Array) -> Array:
    return np.append(points, points[0])


def _on(surface: Surface, points: Array, slack: float) -> Array:
    """For each point, whether it lies on the surface."""
    flat, z = points[..., 0] + 1j * points[..., 1], points[..., 2]
    if isinstance(surface, Placed):
        return _on(surface.shape, placed(points, np.linalg.inv(surface.at)), slack)
    if isinstance(surface, Zone):
        (inner, outer), (bottom, top) = surface.radii, surface.heights
        return _between(np.abs(flat), inner, outer, slack) & _between(z, bottom, top, slack)
    if isinstance(surface, Turned):
        return _near([_closed(surface.loop.points(_CHORD))], z + 1j * abs(flat), slack)
    if isinstance(surface, Prism):
        walls = _near((_closed(loop.points(_CHORD)) for loop in surface.profile.loops), flat, slack)
        on_cap = (abs(z - surface.bottom) < slack) | (abs(z - surface.top) < slack)
        within = shapely.intersects_xy(surface.profile.polygon(_CHORD), flat.real, flat.imag)
        return (walls & _between(z, surface.bottom, surface.top, slack)) | (on_cap & within)
    if isinstance(surface, Wrapped):
        walls = _on(Ruled(surface.profile.outer.curves, surface.datum), points, slack)
        on_cap = (abs(abs(flat) - surface.inner) < slack) | (abs(abs(flat) - surface.outer) < slack)
        developed = _unrolled(points, surface.datum)
        within = shapely.intersects_xy(surface.profile.polygon(_CHORD), developed.real, developed.imag).any(axis=0)
        return (walls & _between(abs(flat), surface.inner, surface.outer, slack)) | (on_cap & within)
    lines = [curve.at(curve.steps(_CHORD)) for curve in surface.curves]
    if surface.datum is None:
        return _near(lines, flat, slack)
    this_lap, last_lap = _near(lines, _unrolled(points, surface.datum), slack)
    return this_lap | last_lap


def _chains(drawing: Drawing) -> dict[str, list[float]]:
    """For each coordinate, the places that one unbroken chain of dimensions ties together."""
    groups: dict[str, list[set[float]]] = {}
    # A short step has its diameter in a callout, and a keyseat's floor is measured from its far side.
    for zone in (surface for surface in _defined(drawing) if isinstance(surface, Zone)):
        if zone.radii[0] == zone.radii[1]:
            groups.setdefault("y", []).append({0.0, -round(zone.radii[0], 5)})
    for view in drawing.views:
        for dimension in (each for each in view.dimensions if not each.text.startswith("(")):
            names = ("along", "z") if view.developed_at else _MEASURED[view.direction]
            name = names[dimension.is_upright]
            mirror = -1 if view.direction == "under" and name == "x" else 1
            ends = [
                point.imag if dimension.is_upright else mirror * point.real
                for point in (dimension.start, dimension.end)
            ]
            tied = {round(end, 5) + 0.0 for end in ends}
            if name in "xy" and abs(sum(ends)) < 1e-6:
                tied.add(0.0)  # a width that is drawn about a centre line is centred on it
            others = groups.setdefault(name, [])
            joined = tied.union(*(group for group in others if group & tied))
            groups[name] = [*(group for group in others if not group & tied), joined]
    return {name: max(map(sorted, found), key=len) for name, found in groups.items()}


def _radii(drawing: Drawing) -> Iterator[float]:
    """Of the diameters that are measured about the axis."""
    for view in drawing.views:
        for dimension in view.dimensions:
            middle = (dimension.start + dimension.end) / 2
            if dimension.text.startswith(("Ø", "M<>")) and abs(middle.imag if view.is_lengthwise else middle) < _SAME:
                yield abs(dimension.end - dimension.start) / 2


def _along(hole: Placed, datum: float) -> Array:
    """Where the axis of a hole in a curved plate crosses the developed view."""
    way, entry = complex(*hole.at[:2, 2]), complex(*hole.at[:2, 3])
    aside = (entry / way).imag
    crossing = complex(math.sqrt(max(datum**2 - aside**2, 0)), aside) * way
    return _unrolled(np.array([crossing.real, crossing.imag, 0]), datum).real


def _is_located(surface: Surface, chains: dict[str, list[float]], radii: list[float], datum: float | None) -> bool:
    """A callout gives a hole's size, but dimensions must say where it is. So too for the ends of a keyseat."""

    def among(value: float, places: Iterable[float]) -> bool:
        return any(abs(value - place) < _SAME for place in places)

    if not isinstance(surface, Placed):
        return True
    x, y, z = surface.at[:3, 3]
    if abs(surface.at[2, 2]) > 1 - _SAME:
        by_coordinates = all(among(value, [0, *chains.get(name, ())]) for name, value in (("x", x), ("y", y)))
        return by_coordinates or among(math.hypot(x, y), radii)
    if datum and not any(among(along, chains.get("along", ())) for along in _along(surface, datum)):
        return False
    ends = placed(surface.shape.extents, surface.at)[:, 2]
    return any(among(height, chains.get("z", ())) for height in (z, *ends))


def _defined(drawing: Drawing) -> Iterator[Surface]:
    for view in drawing.views:
        yield from (surface for dimension in view.dimensions for surface in dimension.fixes)
        yield from (surface for callout in view.callouts for surface in callout.fixes)
    for table in drawing.tables:
        yield from table.fixes


def loose_faces(drawing: Drawing, mesh: Mesh) -> list[Array]:
    """A point on each face that nothing on the sheet fixes."""
    points, slack = _samples(mesh), 2 * mesh.tolerance + 2 * _CHORD
    chains, radii = _chains(drawing), list(_radii(drawing))
    datum = next((view.developed_at for view in drawing.views if view.developed_at), None)
    for name, places in chains.items():
        if name == "along" and datum:
            coordinates = _unrolled(points, datum).real
        else:
            coordinates = points[None, ..., "xyz".index(name)]
        off_plane = np.abs(coordinates[..., None] - places).min(axis=0).max(axis=1)
        points = points[off_plane.min(axis=1) > slack]
    cylinders = [Zone((radius, radius), (-math.inf, math.inf)) for radius in radii]
    for surface in (*cylinders, *_defined(drawing)):
        if len(points) and _is_located(surface, chains, radii, datum):
            points = points[~_on(surface, points, slack).all(axis=1)]
    return list(points[:, 0])


def _listed(faults: list[str]) -> str:
    return "; ".join(faults[:_NAMED]) + (f"; and {len(faults) - _NAMED} more" if len(faults) > _NAMED else "")


def check_faces(model: Model, meshes: Mapping[str, Mesh]) -> Check:
    faults = [
        f"{piece.name or 'the part'} at radius {math.hypot(x, y):.2f} (x {x:.2f}, y {y:.2f}), z {z:.2f}"
        for piece in model.pieces
        if piece.drawing
        for x, y, z in loose_faces(piece.drawing, meshes[piece.name])
    ]
    advice = "Each face must be fixed by a dimension or a table."
    if faults:
        advice += f" These are not: {_listed(faults)}. The fault is knitcad's: other sizes may avoid it."
    return at_most("faces_dimensioned", len(faults), 0, "faces", advice)


def check_fit_sizes(model: Model, fits: list[Fit]) -> Check:
    drawings = [model.drawing, *(piece.drawing for piece in model.pieces)]
    printed = {str(size) for drawing in drawings if drawing for size in drawing.sizes}
    faults = [f"{size} of the {fit.name}" for fit in fits for size in fit.sizes if size not in printed]
    advice = "Each size in a fit must stand on a sheet with the same limits."
    if faults:
        advice += f" These do not: {_listed(faults)}. The fault is knitcad's: other sizes may avoid it."
    return at_most("fits_dimensioned", len(faults), 0, "sizes", advice)
