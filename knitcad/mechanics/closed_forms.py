"""The published closed forms for a start at constant motor torque, in SI units.

They hold without damping, while the motor's torque exceeds the resistances and no mass stops once it has moved.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from knitcad.mechanics import Array, Num


@dataclass(frozen=True)
class Stages:
    """When each resisted mass breaks away, and each link's constant part and peak in the last stage."""

    breakaway_times: list[float]
    means: list[float]
    peaks: list[float]


def two_masses(motor: float, limited: float, load: float, inertias: Sequence[float], stiffness: float) -> Stages:
    """The article's bound a + |A| + |B|, where the true amplitude is √(A² + B²).

    τ = arccos(1 − T₂/T₁)/Ω, a = (T₁′J₂ + T₂J₁)/(J₁ + J₂), A = T₂ − a, B = T₁′Ω·sin(Ωτ)/β.

    >>> stages = two_masses(48.6, 26.5, 22.1, (0.018, 0.072), 0.38)
    >>> round(stages.peaks[0], 2), round(stages.breakaway_times[0], 5)
    (49.01, 0.21636)
    """
    j1, j2 = inertias
    held, free = math.sqrt(stiffness / j1), math.sqrt(stiffness * (j1 + j2) / (j1 * j2))
    phase = math.acos(1 - load / motor)
    mean = (limited * j2 + load * j1) / (j1 + j2)
    return Stages([phase / held], [mean], [mean + abs(load - mean) + limited * held * math.sin(phase) / free])


def _first_crossing(excess: Callable[[Num], Num], step: float) -> float | None:
    if excess(0.0) >= 0:
        return 0.0
    for block in range(500):
        times = (block * 4000 + np.arange(4001)) * step
        if (reached := np.flatnonzero(excess(times) >= 0)).size:
            low, high = times[reached[0] - 1], times[reached[0]]
            for _ in range(60):
                middle = (low + high) / 2
                low, high = (low, middle) if excess(middle) >= 0 else (middle, high)
            return float(high)
    return None


def three_masses(
    motor: float, resistances: Sequence[float], inertias: Sequence[float], stiffnesses: Sequence[float]
) -> Stages | None:
    """Each stage by its normal modes. A link's peak is its constant part plus both modal amplitudes in stage 3.

    None if the last mass has not broken away within 30 000 of the fastest oscillations.

    >>> stages = three_masses(136.56, (0, 6.4, 56.9), (0.31, 0.010607, 0.062408), (4320, 185700))
    >>> [round(peak, 2) for peak in stages.peaks]
    [129.47, 114.26]
    """
    (j1, j2, j3), (_, t2, t3) = inertias, resistances
    root = np.sqrt(np.array(stiffnesses, dtype=float))

    def stage(mobility: float, torque: Array, rate: Array) -> tuple[Array, Array, Array]:
        """T″ = C(f − M·T) for the link torques T, as T = mean + Re(amplitudes·exp(iωt)). Mobility is 1/J₃, or 0."""
        coupling = np.array([[1 / j1 + 1 / j2, -1 / j2], [-1 / j2, 1 / j2 + mobility]])
        mean = np.linalg.solve(coupling, [motor / j1 + t2 / j2, t3 * mobility - t2 / j2])
        squares, modes = np.linalg.eigh(coupling * np.outer(root, root))
        omega = np.sqrt(squares)
        weights = modes.T @ ((torque - mean) / root) - 1j * (modes.T @ (rate / root)) / omega
        return mean, root[:, None] * modes * weights, omega

    held = math.sqrt(stiffnesses[0] / j1)
    first = math.acos(1 - t2 / motor) / held
    mean, swings, omega = stage(0.0, np.array([t2, 0.0]), np.array([motor * held * math.sin(held * first), 0.0]))
    second = _first_crossing(
        lambda t: mean[1] - t3 + (np.exp(1j * np.multiply.outer(t, omega)) @ swings[1]).real, 0.1 / omega.max()
    )
    if second is None:
        return None
    turn = np.exp(1j * omega * second)
    last, amplitudes, _ = stage(1 / j3, mean + (swings @ turn).real, (swings @ (1j * omega * turn)).real)
    return Stages([first, first + second], last.tolist(), (last + np.abs(amplitudes).sum(axis=1)).tolist())
