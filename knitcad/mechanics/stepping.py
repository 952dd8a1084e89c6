"""Exact motion within one regime of a chain: the matrix exponential on a grid, and its Taylor series in between."""

import math
from functools import cached_property

import numpy as np

from knitcad.mechanics import Array
from knitcad.mechanics.chain import Equations

_ORDER = 16  # a power of two
_PHASE = 0.4  # radians of the fastest mode per step: at this size the series is exact to rounding
_POWERS = np.arange(_ORDER + 1)
_FACTORIALS = np.array([float(math.factorial(order)) for order in _POWERS])[:, None, None]
_FINE = np.linspace(0, 1, 33)
_FINE_POWERS = _FINE[:, None] ** _POWERS


def _root(coefficients: list[float], low: float, high: float) -> float:
    """Where a polynomial that is not negative at `low` turns negative, by Newton's method kept inside the bracket."""
    s = (low + high) / 2
    for _ in range(60):
        value = slope = 0.0
        for coefficient in reversed(coefficients):
            value, slope = value * s + coefficient, slope * s + value
        low, high = (s, high) if value >= 0 else (low, s)
        guess = s - value / slope if slope else -1.0
        if abs(guess - s) < 1e-14:
            break
        s = guess if low < guess < high else (low + high) / 2
    return s


class Stepper:
    def __init__(self, equations: Equations, longest_step: float) -> None:
        self.equations = equations
        matrix = equations.matrix
        fastest = float(np.abs(np.linalg.eigvals(matrix[:-1, :-1])).max())
        self.step = min(longest_step, _PHASE / fastest) if fastest else longest_step
        # Each product doubles the number of powers that are known.
        powers = np.empty((_ORDER + 1, *matrix.shape))
        powers[0], powers[1], known = np.eye(len(matrix)), matrix * self.step, 1
        while known < _ORDER:
            powers[known + 1 : 2 * known + 1] = powers[1 : known + 1] @ powers[known]
            known *= 2
        self._terms = powers / _FACTORIALS
        self._jumps = [self._terms.sum(axis=0).T]

    def run(self, state: Array, doublings: int) -> Array:
        """The state now and after each of 2**doublings − 1 steps."""
        while len(self._jumps) < doublings:
            self._jumps.append(self._jumps[-1] @ self._jumps[-1])
        states = np.empty((2**doublings, len(state)))
        states[0] = state
        for k in range(doublings):
            states[2**k : 2 ** (k + 1)] = states[: 2**k] @ self._jumps[k]
        return states

    def within(self, state: Array, share: float) -> Array:
        """The state after a share of one step."""
        return share**_POWERS @ (self._terms @ state)

    def _values(self, states: Array, rows: Array) -> tuple[Array, Array]:
        return states @ rows.T, states @ (rows @ self.equations.matrix).T * self.step

    def first_exit(self, states: Array) -> tuple[int, float, int] | None:
        """The step, the share of it and the guard at which the regime ends, also for a dip between two steps."""
        guards = self.equations.guards
        values, rates = self._values(states, guards)
        # The slack keeps rounding from ending a regime that has only just begun on its guard.
        slack = 1e-11 * (np.abs(states[0]) @ np.abs(self._terms[:3]).sum(axis=0).T @ np.abs(guards).T) + 1e-300
        reach = np.maximum(np.maximum(-rates[:-1], rates[1:]), 0)
        suspect = np.minimum(values[:-1], values[1:]) - 0.6 * reach < -slack
        suspect[0] = True
        for index in np.flatnonzero(suspect.any(axis=1)).tolist():
            series = self._terms @ states[index] @ guards.T
            series[0] += slack
            below = _FINE_POWERS @ series < 0
            if below.any():
                at = int(below.any(axis=1).argmax())
                share, guard = min(
                    (_root(series[:, g].tolist(), _FINE[at - 1], _FINE[at]) if at else 0.0, g)
                    for g in np.flatnonzero(below[at]).tolist()
                )
                return index, float(share), guard
        return None

    def peaks(self, states: Array, last_share: float, known: Array) -> Array:
        """The greatest |torque| in each link, at least `known`. The last step may be a share of a whole one."""
        rows = self.equations.torques
        values, rates = self._values(states, rows)
        size = np.abs(values)
        peaks = np.maximum(known, size.max(axis=0))
        reach = np.maximum(size[:-1], size[1:]) + 0.3 * np.abs(rates[:-1] - rates[1:])
        steps, links = np.nonzero((rates[:-1] * rates[1:] < 0) & (reach > peaks))
        if steps.size:
            series = np.einsum("lkj,lj->lk", (rows @ self._terms).transpose(1, 0, 2)[links], states[steps])
            end = np.where(steps == len(states) - 2, last_share, 1.0)
            share = end * rates[steps, links] / (rates[steps, links] - rates[steps + 1, links])
            slope = series[:, 1:] * _POWERS[1:]
            bend = slope[:, 1:] * _POWERS[1:-1]
            for _ in range(3):
                powers = share[:, None] ** _POWERS
                curvature = (bend * powers[:, :-2]).sum(axis=1)
                move = (slope * powers[:, :-1]).sum(axis=1) / np.where(curvature == 0, np.inf, curvature)
                share = np.clip(share - move, 0, end)
            np.maximum.at(peaks, links, np.abs((series * share[:, None] ** _POWERS).sum(axis=1)))
        return peaks

    @cached_property
    def _modes(self) -> tuple[Array, Array, Array, Array] | None:
        matrix = self.equations.matrix
        rates, shapes = np.linalg.eig(matrix[:-1, :-1])
        scale = np.abs(rates).max()
        if not scale or rates.real.max() > 1e-9 * scale or np.linalg.cond(shapes) > 1e11:
            return None
        inverse = np.linalg.inv(shapes)
        return np.where(np.abs(rates) < 1e-10 * scale, 0, rates), shapes, inverse, inverse @ matrix[:-1, -1]

    def ceiling(self, state: Array) -> tuple[Array, bool] | None:
        """If the modes show that this regime never ends: the most |torque| to come, and whether they never decay."""
        if self._modes is None:
            return None
        rates, shapes, inverse, forcing = self._modes
        rigid = rates == 0
        now = inverse @ state[:-1]
        centre = np.where(rigid, now, -forcing / np.where(rigid, 1, rates))

        def spread(rows: Array) -> tuple[Array, Array, Array]:
            modal = rows[:, :-1] @ shapes
            return (modal @ centre).real + rows[:, -1], np.abs(modal * (now - centre)).sum(axis=1), modal

        level, swing, modal = spread(self.equations.guards)
        drift = (modal @ (forcing * rigid)).real
        if (level < swing).any() or (drift < -1e-9 * np.abs(forcing).max()).any():
            return None
        level, swing, _ = spread(self.equations.torques)
        return np.abs(level) + swing, math.isclose(rates.real.min(), 0, abs_tol=1e-9 * np.abs(rates).max())
