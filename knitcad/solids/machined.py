"""Stock shapes joined together, less their cuts. The kernel's booleans are slow, and do only what nothing else can."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.GeomAbs import GeomAbs_Circle

from knitcad.model.bodies import Machined, Placed, Prism, Tool, Turned, Wrapped
from knitcad.profiles.profile import Loop, Profile, circle
from knitcad.solids import occ, topology
from knitcad.solids.drilling import open_holes, simple_holes
from knitcad.solids.drills import Drill
from knitcad.solids.grooves import grooved
from knitcad.solids.swept import prism, revolved, section, turned
from knitcad.solids.topology import Face, Shape, Solid
from knitcad.solids.wrapped import radial_drills, rolled

_MANY_FLANKS = 30
_CLEAR = 0.02  # mm
_FEW_DRILLS = 2  # a boolean makes fewer holes than this as quickly


def _tool(shape: Tool) -> Shape:
    if isinstance(shape, Placed):
        return _tool(shape.shape).Moved(occ.location(shape.at))
    if isinstance(shape, Wrapped):
        return wrapped(shape)
    return prism(shape) if isinstance(shape, Prism) else turned(shape)


def _is_centred(loops: Sequence[Loop]) -> bool:
    """Whether each is a circle about the axis."""
    return all(loop.circle and loop.circle.centre == 0 for loop in loops)


def _as_turned(shape: Tool) -> Tool:
    """A disc or a ring on the axis as the turned shape that it is, and any other as it stands."""
    if not (isinstance(shape, Prism) and _is_centred(shape.profile.loops)):
        return shape
    outside, *bore = (2 * loop.circle.radius for loop in shape.profile.loops if loop.circle)
    return Turned.stepped(shape.bottom, (outside, shape.top - shape.bottom), bore=max(bore, default=0.0))


def _joined(shapes: Sequence[Shape]) -> Shape:
    return occ.unified(occ.fused(shapes[0], shapes[1:])) if len(shapes) > 1 else shapes[0]


def _surrounds(rim: Prism, stock: Sequence[Tool]) -> bool:
    """Whether its outer wall stands clear all round the turned stock."""
    reach = max(diameter / 2 for shape in stock if isinstance(shape, Turned) for diameter, _ in shape.outline)
    outline, axis = Profile(rim.profile.outer).polygon(_CLEAR / 2), shapely.Point(0, 0)
    return (
        outline.contains(axis) and outline.exterior.distance(axis) > reach + _CLEAR and _is_centred(rim.profile.holes)
    )


def _blank(body: Machined) -> tuple[Shape, list[Tool]]:
    """The joined stock, and the cuts that are left to make. What is turned is joined and cut in its section."""
    stock, cuts = [_as_turned(shape) for shape in body.stock], [_as_turned(shape) for shape in body.cuts]
    if len(stock) == 1 and isinstance(stock[0], Wrapped):
        across = [shape for shape in cuts if isinstance(shape, Wrapped)]
        if across and (block := grooved(stock[0], across)):
            return block, [shape for shape in cuts if not isinstance(shape, Wrapped)]
    sections = [section(shape) for shape in stock if isinstance(shape, Turned)]
    rims = [shape for shape in stock if isinstance(shape, Prism)]
    if len(rims) == 1 and len(sections) == len(stock) - 1 and sections and _surrounds(rims[0], stock):
        return _toothed(Machined(body.stock), rims[0]), cuts
    if len(sections) < len(stock):
        return _joined([_tool(shape) for shape in stock]), cuts
    outline = _joined(sections)
    if grooves := [section(shape) for shape in cuts if isinstance(shape, Turned)]:
        outline = occ.cut(outline, grooves)
    return revolved(outline), [shape for shape in cuts if not isinstance(shape, Turned)]


def _cut(shape: Shape, cuts: Sequence[Tool], is_joined: bool) -> Solid:
    if cuts:
        shape = occ.cut(shape, map(_tool, cuts))
    return topology.one_solid(occ.unified(shape) if is_joined and cuts else shape)


def _less(blank: Shape, cuts: Sequence[Tool], is_joined: bool = False) -> Solid:
    """A boolean makes what is not a simple hole. That changes the faces, so the other holes are then judged again."""
    found = [Drill.of(cut) for cut in cuts]
    drills = [drill for drill in found if drill]
    if len(drills) < _FEW_DRILLS:
        return _cut(blank, cuts, is_joined)
    solid = _cut(blank, [cut for cut, drill in zip(cuts, found, strict=True) if not drill], is_joined)
    while len(holes := simple_holes(solid, drills)) < len(drills):
        solid = _cut(solid, [drill.tool for drill in drills if drill not in holes], is_joined)
        drills = list(holes)
    open_holes(solid, holes)
    return solid


def _has_circle(face: Face, radius: float) -> bool:
    curves = map(BRepAdaptor_Curve, topology.edges(face))
    return any(curve.GetType() == GeomAbs_Circle and abs(curve.Circle().Radius() - radius) < 1e-6 for curve in curves)


def _toothed(body: Machined, teeth: Prism) -> Solid:
    """Booleans beside hundreds of flanks take seconds. So a plain blank is machined, and its rim swapped for the teeth.

    No cut may reach the teeth.
    """
    radius = float(np.abs(teeth.profile.outer.points(0.1)).max()) + 1.2345  # a size that no other edge has
    disc = Prism(Profile(circle(2 * radius), teeth.profile.holes), teeth.bottom, teeth.top)
    blank = machined(Machined(tuple(disc if shape is teeth else shape for shape in body.stock), body.cuts))
    solid = prism(replace(teeth, profile=Profile(teeth.profile.outer)))
    sides = [face for face in topology.faces(solid) if topology.is_level(face)]
    (shell,) = topology.shells(solid)
    for face in topology.faces(blank):
        if not _has_circle(face, radius):
            topology.add(shell, [face])
        elif topology.is_flat(face):
            side = min(sides, key=lambda side: abs(topology.height(side) - topology.height(face)))
            topology.add(side, topology.inner_wires(face))
    return solid


def machined(body: Machined) -> Solid:
    for shape in body.stock:
        if isinstance(shape, Prism) and len(body.stock) > 1 and len(shape.profile.outer.curves) > _MANY_FLANKS:
            return _toothed(body, shape)
    return _less(*_blank(body), is_joined=len(body.stock) > 1)


def wrapped(body: Wrapped) -> Solid:
    return _less(rolled(body), radial_drills(body))
