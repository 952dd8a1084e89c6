"""A worm, built from faces: booleans on helical sweeps drop the thread without warning."""

import cmath
import math
from itertools import pairwise

import numpy as np

from knitcad.mechanics import Array
from knitcad.mechanics.worm import Thread
from knitcad.model.bodies import Machined
from knitcad.model.worms import Worm
from knitcad.profiles.curves import Arc, Curve, Spline, fitted
from knitcad.profiles.profile import backwards, pattern
from knitcad.profiles.slivers import KEPT
from knitcad.solids import occ, topology
from knitcad.solids.machined import machined
from knitcad.solids.swept import turned, wire
from knitcad.solids.topology import Face, Solid


def _flank(thread: Thread) -> list[Spline]:
    def point(radius: Array) -> Array:
        return radius * np.exp(-1j * thread.half_width(radius) / thread.advance)

    root, tip = thread.root_radius, thread.tip_radius
    if thread.form != "ZI":
        return [Spline(fitted(lambda t: point(root + t * (tip - root)), 1e-4))]
    # An involute is smooth in its roll angle, not in its radius, and runs on straight inside the base circle.
    base = thread.base_radius
    first, last = (math.sqrt(max((radius / base) ** 2 - 1, 0)) for radius in (root, tip))
    if first > 0.02:
        return [Spline.through(lambda roll: point(base * np.hypot(1, roll)), first, last)]
    involute = Spline.through(lambda roll: point(base * np.hypot(1, roll)), 0.04, last)
    foot = complex(point(np.array(root)))
    if abs(involute.start - foot) < 2 * KEPT:  # its face leans, and is narrower than this
        return [involute.pinned(0, foot)]
    return [Spline.bezier(np.array([foot, involute.start])), involute]


def _section(thread: Thread) -> list[Curve]:
    """One start as a cut square to the axis shows it at z = 0: flank, tip, flank, root."""
    rising = _flank(thread)
    falling = backwards([curve.mirrored() for curve in rising])
    tip, root = (float(thread.half_width(r)) / thread.advance for r in (thread.tip_radius, thread.root_radius))
    land = Arc(0j, thread.root_radius, root, math.tau / thread.starts - 2 * root)
    return [*rising, Arc(0j, thread.tip_radius, -tip, 2 * tip), *falling, land]


def worm(body: Worm) -> Solid:
    thread = body.thread
    section = pattern(_section(thread), thread.starts)
    twist = thread.hand / thread.advance
    faces: list[Face] = []
    bands = math.ceil(body.length / (thread.advance * math.pi))
    for low, high in pairwise(np.linspace(-body.length / 2, body.length / 2, bands + 1).tolist()):
        sweep = twist * (high - low)
        for curve in section.moved(cmath.rect(1, twist * low)).curves:
            if isinstance(curve, Spline):
                faces.append(occ.whole_face(occ.screwed(curve.base.t, occ.xyz(curve.poles, low), sweep, high - low)))
            elif isinstance(curve, Arc):
                a, b = curve.angle, curve.angle + curve.sweep
                corners = [(a, low), (b, low), (b + sweep, high), (a + sweep, high), (a, low)]
                faces.append(occ.cylinder_face(curve.radius, [occ.uv_line(p, q) for p, q in pairwise(corners)]))
    for shaft in body.shafts:
        z = math.copysign(body.length / 2, shaft.extents[0, 2])
        solid = machined(shaft) if isinstance(shaft, Machined) else turned(shaft)
        joint, *skin = sorted(topology.faces(solid), key=lambda face: abs(topology.centre(face)[2]))
        outline = wire(section.moved(cmath.rect(1, twist * z)), z)
        end = occ.flat_face(outline, [occ.counterclockwise(topology.outer_wire(joint))])
        faces += [end, *skin]
    return occ.sewn(faces)
