"""Flat spiral springs, whose strip works in bending. Torque is in N·m and stiffness in N·m/rad."""

import math

import numpy as np

from knitcad.mechanics import Num

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


def published_length(arbor: Num, thickness: Num, turns: Num) -> Num:
    """The article's strip length l = πi(ρ₁ + ρ₂), with ρ₁ = (d₁ + δ)/2 and ρ₂ = ρ₁ + δi.

    >>> round(published_length(60, 1.5, 11), 2)
    2695.49
    """
    return math.pi * turns * (arbor + thickness + thickness * turns)


def strip_stiffness(modulus: float, width: Num, thickness: Num, length: Num) -> Num:
    """C = Ebδ³/(12l), while the coils do not touch and both ends are clamped.

    >>> round(strip_stiffness(215000, 17, 1.5, 2695.49), 4)
    0.3814
    """
    return modulus * width * thickness**3 / (12e3 * length)


def strip_stress(torque: Num, width: Num, thickness: Num) -> Num:
    """σ = 6T/(bδ²), with the outer end clamped. A pinned end can double it.

    >>> round(strip_stress(26.5, 17, 1.5))
    4157
    """
    return 6e3 * torque / (width * thickness**2)


def tight_coils(arbor: Num, thickness: Num, length: Num) -> Num:
    """Coils when the strip is wound solid on its arbor: (√(ρ₁² + lδ/π) − ρ₁)/δ, with ρ₁ = (d₁ + δ)/2.

    >>> round(tight_coils(60, 1.5, 2695.49), 3)
    11.0
    """
    inner = (arbor + thickness) / 2
    return ((inner**2 + length * thickness / math.pi) ** 0.5 - inner) / thickness


def free_coils(arbor: Num, outer: Num, thickness: Num, length: Num) -> Num:
    """Coils of the Archimedean spiral of length l from (d₁ + δ)/2 to (D − δ)/2: about 2l/(π(d₁ + D)).

    The radial part of the length is taken in too, which matters for an open spiral. NaN if the strip cannot reach.

    >>> round(float(free_coils(60, 180, 1.5, 2695.49)), 3)
    7.148
    """
    inner, rise = (arbor + thickness) / 2, (outer - arbor) / 2 - thickness
    with np.errstate(invalid="ignore", divide="ignore"):
        angle = np.sqrt(length**2 - np.square(rise)) / (inner + rise / 2)
        squares = [np.square(inner + rise * (node + 1) / 2) for node in _NODES]
        for _ in range(4):
            growth = np.square(rise / angle)
            angle = length / sum(w / 2 * np.sqrt(square + growth) for square, w in zip(squares, _WEIGHTS, strict=True))
    return angle / math.tau


def curved_bar_factor(radius: Num) -> Num:
    """Winkler's stress inside a bend over that in a straight strip. `radius` is its middle's, in thicknesses.

    >>> round(float(curved_bar_factor(1.5)), 2)
    1.29
    """
    inside = radius - 0.5
    neutral = 1 / np.log1p(1 / inside)
    return (neutral - inside) / (6 * (radius - neutral) * inside)
