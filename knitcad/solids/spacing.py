"""How closely points must stand on a curve or a surface, for their chords to stay within a tolerance of it.

A grid cell's sag is (L·du² + N·dv² + 2M·du·dv)/8, where L, M and N are the surface's second fundamental form.
"""

import math
from typing import Any

import numpy as np
from OCP.GeomAbs import (
    GeomAbs_BezierSurface,
    GeomAbs_BSplineSurface,
    GeomAbs_CN,
    GeomAbs_Cone,
    GeomAbs_Cylinder,
    GeomAbs_Torus,
)
from OCP.gp import gp_Pnt, gp_Vec
from OCP.TColStd import TColStd_Array1OfReal

from knitcad.mechanics import Array

_ANGLE = 0.55  # radians of turning from one point to the next, at most
_ROUNDING = 1e-6
# Where a face's curvature is sampled, as shares of its span each way.
_FREE_FORM_SAMPLES = (0.04, 0.3, 0.5, 0.7, 0.96)
_SWEPT_SAMPLES = (0.04, 0.5, 0.96)
_SAMPLES_OF_CURVE, _SAMPLES_OF_SPAN = 20, 2  # at least: of a whole curve's bend, and between two of its knots

Span = tuple[float, float]


def chords(radius: float, sweep: float, tolerance: float) -> int:
    """The fewest that follow an arc."""
    return max(math.ceil(sweep * max(math.sqrt(radius / (8 * tolerance)), 1 / _ANGLE) - _ROUNDING), 1)


def curve_steps(curve: Any, least: int, tolerance: float) -> Array:
    """Parameters along any curve: as close as its bends need, and nowhere further apart than `least` even steps."""
    spans = curve.NbIntervals(GeomAbs_CN)
    breaks = TColStd_Array1OfReal(1, spans + 1)
    curve.Intervals(breaks, GeomAbs_CN)
    knots = [breaks.Value(k + 1) for k in range(spans + 1)]
    each = max(_SAMPLES_OF_SPAN, math.ceil(_SAMPLES_OF_CURVE / spans))
    at = np.interp(np.arange(spans * each + 1) / each, np.arange(spans + 1), knots)
    point, first, second, bends = gp_Pnt(), gp_Vec(), gp_Vec(), []
    for t in at.tolist():
        curve.D2(t, point, first, second)
        bends.append(first.CrossMagnitude(second) / (first.Magnitude() + 1e-300))
    density = np.maximum(np.sqrt(np.array(bends) / (8 * tolerance)), least / (at[-1] - at[0]))
    needed = np.concatenate([[0], np.cumsum(np.maximum(density[1:], density[:-1]) * (at[1:] - at[:-1]))])
    count = math.ceil(needed[-1] - _ROUNDING)
    return np.interp(np.arange(count + 1) * (needed[-1] / count), needed, at)


def _cosine_range(first: float, last: float) -> Span:
    half_turns = range(math.ceil(first / math.pi), math.floor(last / math.pi) + 1)
    values = [math.cos(angle) for angle in (first, last, *(k * math.pi for k in half_turns))]
    return min(values), max(values)


def _torus_cells(torus: Any, u: Span, v: Span, tolerance: float) -> tuple[int, int]:
    """Round the axis and round the tube. L is (major + minor·cos v)·cos v, and N is the minor radius."""
    major, minor, sweep, tube = torus.MajorRadius(), torus.MinorRadius(), u[1] - u[0], v[1] - v[0]
    least, most = _cosine_range(*v)
    # On the outer half of the tube the two sags add up. On the inner half, a saddle, they work against each other.
    is_saddle = most < _ROUNDING and major > minor
    rows = chords(minor, tube, tolerance if is_saddle else tolerance / 2)
    left = tolerance if is_saddle else tolerance - minor * (tube / rows) ** 2 / 8
    flattest = min(max(-major / (2 * minor), least), most)
    bend = max(abs((major + minor * cosine) * cosine) for cosine in (least, flattest, most))
    return chords(bend, sweep, left), rows


def _sampled_forms(surface: Any, u: Span, v: Span) -> Array:
    """For each sample a row of |L|, |N| and |M|, and how fast the lines of u and of v turn."""
    shares = (
        _FREE_FORM_SAMPLES if surface.GetType() in (GeomAbs_BSplineSurface, GeomAbs_BezierSurface) else _SWEPT_SAMPLES
    )
    point, rows = gp_Pnt(), []
    du, dv, duu, dvv, duv = (gp_Vec() for _ in range(5))
    for across in shares:
        for up in shares:
            surface.D2(u[0] + across * (u[1] - u[0]), v[0] + up * (v[1] - v[0]), point, du, dv, duu, dvv, duv)
            area = du.CrossMagnitude(dv) + 1e-300
            form = [abs(second.DotCross(du, dv)) / area for second in (duu, dvv, duv)]
            rows.append([*form, du.CrossMagnitude(duu) / du.Dot(du), dv.CrossMagnitude(dvv) / dv.Dot(dv)])
    return np.array(rows)


def _sampled_cells(surface: Any, u: Span, v: Span, tolerance: float) -> tuple[int, int]:
    forms, span = np.sort(_sampled_forms(surface, u, v), axis=0), np.array([u[1] - u[0], v[1] - v[0]])
    greatest, median = forms[-1], forms[len(forms) // 2]
    bends, twist, turning = greatest[:2] * span**2, greatest[2] * span.prod(), median[3:] * span
    ways = max(int((bends > tolerance).sum()), 1)
    counts = np.maximum(np.sqrt(bends * ways / (8 * tolerance)), np.maximum(turning / _ANGLE, 1))
    if (excess := twist / (4 * tolerance * counts.prod())) > 1:
        counts = counts * math.sqrt(excess)
    return math.ceil(counts[0] - _ROUNDING), math.ceil(counts[1] - _ROUNDING)


def grid_cells(surface: Any, u: Span, v: Span, tolerance: float) -> tuple[int, int]:
    """How many there must be each way, over this patch."""
    kind = surface.GetType()
    if kind == GeomAbs_Cylinder:
        return chords(surface.Cylinder().Radius(), u[1] - u[0], tolerance), 1
    if kind == GeomAbs_Cone:
        cone = surface.Cone()
        radius = max(abs(cone.RefRadius() + end * math.sin(cone.SemiAngle())) for end in v)
        return chords(radius * math.cos(cone.SemiAngle()), u[1] - u[0], tolerance), 1
    if kind == GeomAbs_Torus:
        return _torus_cells(surface.Torus(), u, v, tolerance)
    return _sampled_cells(surface, u, v, tolerance)
