"""The worm wheel: the faces of one tooth, patterned round the rim, between two flat sides.

A tooth space is symmetric under a half turn about Y, so one fitted flank serves both of its sides.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.Geom import Geom_Circle, Geom_CylindricalSurface, Geom_Plane, Geom_ToroidalSurface
from OCP.gp import gp_Ax1, gp_Ax2, gp_Ax3, gp_Dir, gp_Pnt, gp_Vec

from knitcad.mechanics import Array
from knitcad.mechanics.wheel import Wheel
from knitcad.model.bodies import Turned
from knitcad.model.placing import place, placed
from knitcad.model.worms import WormWheel
from knitcad.profiles.curves import fitted
from knitcad.profiles.slivers import KEPT
from knitcad.solids import occ, topology
from knitcad.solids.flank import Flank, fit_flank
from knitcad.solids.shell import Edge, Shell
from knitcad.solids.swept import turned, wire
from knitcad.solids.topology import Solid

_Z = gp_Ax1(gp_Pnt(0, 0, 0), gp_Dir(0, 0, 1))
_Y = gp_Ax1(gp_Pnt(0, 0, 0), gp_Dir(0, 1, 0))
_FLIP = np.array([-1, 1, -1])
_EDGE_FIT = 1e-3
_TOLERANCE = 2e-3


@dataclass(frozen=True)
class _Band:
    """A strip of the blank (root, throat or outer cylinder) and the flank's edge along it, running up the face.

    On the blank u is the angle counterclockwise from −Y, so that the tooth space lies at u = π, far from the seam.
    """

    surface: Any
    outward: bool
    curve: Any
    on_flank: Any
    traces: tuple[Any, Any]  # of this edge on the blank, and of its half-turned twin
    ends: Array  # the (u, v) of its two ends on the blank
    corners: Array


def _band(flank: Flank, first: float, last: float, tube: float | None, at_root: bool) -> _Band:
    wheel = flank.wheel

    def uv(t: Array) -> Array:
        u = first + t * (last - first)
        return np.stack([u, 0 * u if at_root else flank.tip(u)], axis=-1)

    def traced(t: Array) -> Array:
        """The point, and its place on the flank and on the blank, scaled to mm so that one tolerance serves."""
        point = flank.at(*uv(t).T)
        height = point[:, 2] if tube is None else -np.arcsin(point[:, 2] / tube) * tube
        turn = -np.arctan2(point[:, 0], point[:, 1]) * wheel.outer_radius
        return np.column_stack([point, uv(t) * wheel.width, turn, height])

    fit = fitted(traced, _EDGE_FIT)
    blank = fit.c[:, 5:] / [wheel.outer_radius, tube or 1]
    middle = np.array([math.pi, 0 if tube is None else math.pi])
    axes = gp_Ax3(gp_Pnt(0, 0, 0), gp_Dir(0, 0, 1), gp_Dir(0, -1, 0))
    if tube is None:
        surface = Geom_CylindricalSurface(axes, wheel.outer_radius)
    else:
        surface = Geom_ToroidalSurface(axes, wheel.centre_distance, tube)
    shift = [0 if at_root else math.tau / wheel.teeth, 0]
    traces = (middle + blank + shift, middle - blank)
    return _Band(
        surface,
        tube is None,
        occ.curve(fit.t, fit.c[:, :3]),
        occ.curve(fit.t, fit.c[:, 3:5] / wheel.width),
        (occ.curve(fit.t, traces[0]), occ.curve(fit.t, traces[1])),
        np.array([trace[[0, -1]] for trace in traces]),
        fit.c[[0, -1], :3],
    )


@dataclass(frozen=True)
class _Side:
    """The edges of one flank: root first, then the tips, and the two on the wheel's flat sides."""

    along: list[Edge]
    flats: list[Edge]


def _has_lands(wheel: Wheel) -> bool:
    """Whether the outer cylinder leaves a face on each side of the throat that is more than a sliver."""
    return wheel.width / 2 - wheel.throat_end >= KEPT


def _without_narrow_lands(wheel: Wheel) -> Wheel:
    """In place of lands that would be slivers, the throat runs on to the wheel's sides."""
    if _has_lands(wheel):
        return wheel
    at_side = wheel.centre_distance - math.sqrt(max(wheel.gorge_radius**2 - wheel.width**2 / 4, 0))
    return replace(wheel, outer_radius=max(at_side, wheel.outer_radius))


class _Rim:
    """Adds the toothed rim's faces to a shell, and collects the outlines of the two flat sides."""

    def __init__(self, shell: Shell, flank: Flank) -> None:
        wheel = flank.wheel
        self.shell, self.teeth = shell, wheel.teeth
        corner = wheel.throat_end / wheel.width
        if _has_lands(wheel):
            spans = pairwise([0, 0.5 - corner, 0.5 + corner, 1])
            tips = [
                _band(flank, a, b, tube, False)
                for (a, b), tube in zip(spans, (None, wheel.gorge_radius, None), strict=True)
            ]
        else:
            tips = [_band(flank, 0, 1, wheel.gorge_radius, False)]
        self.bands = [_band(flank, 0, 1, wheel.hob_radius, True), *tips]
        self.corners = np.array([*self.bands[0].corners, tips[0].corners[0], *(tip.corners[1] for tip in tips)])
        self.surface = occ.surface(*flank.knots, flank.poles)
        self.flats = [
            (occ.curve(flank.knots[1], flank.row(u)), occ.uv_line((u, 0), (u, 1)), float(flank.tip(np.array([u]))[0]))
            for u in (0.0, 1.0)
        ]
        self.outlines: tuple[list[Edge], list[Edge]] = ([], [])
        sides = [(self._flank(k, False), self._flank(k, True)) for k in range(self.teeth)]
        for k, (near, far) in enumerate(sides):
            self._space_and_tooth(k, near, far, sides[(k + 1) % self.teeth][0])

    def _flank(self, k: int, twin: bool) -> _Side:
        shell, turn = self.shell, math.tau * k / self.teeth

        def put(geometry: Any) -> Any:
            return (geometry.Rotated(_Y, math.pi) if twin else geometry).Rotated(_Z, turn)

        points = [shell.vertex(p) for p in placed(self.corners * (_FLIP if twin else 1), place(turn=turn)).tolist()]
        ends = [points[:2], *pairwise(points[2:])]
        along = [shell.edge(put(band.curve), *pair) for band, pair in zip(self.bands, ends, strict=True)]
        flats = [
            shell.edge(put(curve), root, tip, 0.0, top)
            for (curve, _, top), root, tip in zip(self.flats, points[:2], (points[2], points[-1]), strict=True)
        ]
        root, *tips = ((edge, band.on_flank) for edge, band in zip(along, self.bands, strict=True))
        low, high = ((edge, trace) for edge, (_, trace, _) in zip(flats, self.flats, strict=True))
        shell.face(put(self.surface), [root, high, *reversed(tips), low], outward=True)
        return _Side(along, flats)

    def _space_and_tooth(self, k: int, near: _Side, far: _Side, following: _Side) -> None:
        """The root between `near` and `far`, and the tips between `far` and the next space's first flank."""
        turn = math.tau * k / self.teeth
        towards = gp_Dir(math.sin(turn), -math.cos(turn), 0)
        below: Edge | None = None
        for j, band in enumerate(self.bands):
            mirror = -j % len(self.bands)  # the twin flank runs down the face
            straight = ((following if j else near).along[j], band.traces[0])
            twin = (far.along[mirror], self.bands[mirror].traces[1])
            arcs = []
            for end, (x, y, z) in enumerate(band.corners.tolist()):
                (u, v), twin_u = band.ends[0, end], self.bands[mirror].ends[1, 1 - end, 0]
                a, b = (straight[0].start, twin[0].end) if end == 0 else (straight[0].end, twin[0].start)
                first, last = sorted((u, twin_u))
                if end == 0 and j > 1 and below:
                    arc = below
                else:
                    circle = Geom_Circle(gp_Ax2(gp_Pnt(0, 0, z), gp_Dir(0, 0, 1), towards), math.hypot(x, y))
                    arc = self.shell.edge(circle, *((b, a) if j else (a, b)), first, last)
                arcs.append((arc, occ.uv_line((first, v), (last, v), first, last)))
            below = arcs[1][0]
            low, high = arcs if band.outward else arcs[::-1]
            left, right = (twin, straight) if j else (straight, twin)
            self.shell.face(band.surface.Rotated(_Z, turn), [low, right, high, left], band.outward)
            for end, outline in enumerate(self.outlines):
                if j == 0:
                    outline += [near.flats[end], arcs[end][0], far.flats[1 - end]]
                elif j == (1, len(self.bands) - 1)[end]:
                    outline.append(arcs[end][0])


def worm_wheel(body: WormWheel) -> Solid:
    shell, half = Shell(_TOLERANCE), body.wheel.width / 2
    rim = _Rim(shell, fit_flank(_without_narrow_lands(body.wheel)))
    holes: tuple[list[Any], list[Any]] = ([], [])
    plug = turned(Turned(body.bore_outline))
    for face in topology.faces(plug):
        if topology.is_flat(face):
            holes[topology.height(face) > 0].append(occ.counterclockwise(topology.outer_wire(face)).Reversed())
        else:
            shell.add(face.Reversed())
    for hole in body.holes:
        wall = BRepPrimAPI_MakePrism(wire(hole, -half), gp_Vec(0, 0, 2 * half), True)
        for face in topology.faces(wall.Shape()):
            shell.add(face)  # the kernel turns a swept wire's faces inwards, as a hole needs
        holes[0].append(wall.FirstShape().Reversed())
        holes[1].append(wall.LastShape().Reversed())
    for end, z in enumerate((-half, half)):
        plane = Geom_Plane(gp_Pnt(0, 0, z), gp_Dir(0, 0, 1))
        shell.face(plane, [(edge, None) for edge in rim.outlines[end]], end == 1, holes[end])
    return shell.solid()
