"""A symmetric band matrix that is summed from small ones. Solving it takes time in step with its size."""

from abc import ABC, abstractmethod

import numpy as np

from knitcad.mechanics import Array

Places = tuple[tuple[Array, Array], ...]  # for each family of small matrices, the rows and the columns of its entries


class Band(ABC):
    """`width` is the number of diagonals on each side of the main one."""

    # Up to here a sweep in numpy takes less time than importing scipy would. A process that pays for that import only
    # once may set it to 0. Its stresses then differ by rounding, in about their seventh figure.
    few_blocks = 36

    def __init__(self, size: int, width: int, places: Places) -> None:
        self.size, self.width = size, width
        self._slots = np.concatenate([self._slot(rows, columns) for rows, columns in places], axis=None)

    @abstractmethod
    def _slot(self, row: Array, column: Array) -> Array:
        """Where an entry is kept."""

    def _summed(self, matrices: tuple[Array, ...], slots: int) -> Array:
        return np.bincount(self._slots, np.concatenate(matrices, axis=None), slots)

    @abstractmethod
    def assembled(self, matrices: tuple[Array, ...]) -> Array:
        """Their sum, as `solve` takes it."""

    @abstractmethod
    def solve(self, matrix: Array, shift: Array, loads: Array) -> Array:
        """For each column of `loads`, with `shift` added to the diagonal. LinAlgError unless positive definite."""


class Diagonals(Band):
    """As LAPACK takes it: each column from the diagonal down. The entries above the diagonal go to a spare slot."""

    def _slot(self, row: Array, column: Array) -> Array:
        return np.where(row >= column, column * self.width + row, self.size * (self.width + 1))

    def assembled(self, matrices: tuple[Array, ...]) -> Array:
        return self._summed(matrices, self.size * (self.width + 1) + 1)[:-1].reshape(self.size, -1).T

    def solve(self, matrix: Array, shift: Array, loads: Array) -> Array:
        from scipy.linalg.lapack import dpbsv

        shifted = matrix.copy("F")
        shifted[0] += shift
        _, solution, failed_row = dpbsv(shifted, loads, lower=True, overwrite_ab=True)
        if failed_row:
            raise np.linalg.LinAlgError
        return solution


class Blocks(Band):
    """For numpy alone. Each row holds what lies in its square block on the diagonal, and in the block after that.

    The entries before a row's block go to a spare slot.
    """

    def _slot(self, row: Array, column: Array) -> Array:
        first = row // self.width * self.width
        return np.where(column >= first, (row * 2 * self.width - first) + column, self.size * 2 * self.width)

    def assembled(self, matrices: tuple[Array, ...]) -> Array:
        return self._summed(matrices, self.size * 2 * self.width + 1)[:-1].reshape(self.size, -1)

    def solve(self, matrix: Array, shift: Array, loads: Array) -> Array:
        """Each block is eliminated from the next, and then the solution is found from the last block back."""
        cases, eliminated = loads.shape[1], []
        carried: Array | None = None
        for first in range(0, self.size, self.width):
            own = slice(first, first + self.width)
            rows, load = matrix[own, : self.size - first], loads[own]
            pivot, coupling = rows[:, : self.width] + np.diag(shift[own]), rows[:, self.width :]
            if carried is not None:
                load = load - carried[:, :cases]
                pivot -= carried[:, cases:]
            np.linalg.cholesky(pivot)
            eliminated.append(np.linalg.solve(pivot, np.concatenate([load, coupling], axis=1)))
            carried = coupling.T @ eliminated[-1]
        solution = [eliminated.pop()]
        for block in reversed(eliminated):
            solution.append(block[:, :cases] - block[:, cases:] @ solution[-1])
        return np.concatenate(solution[::-1])


def band_for(size: int, places: Places) -> Band:
    width = max(int((rows - columns).max(initial=0)) for rows, columns in places)
    return (Blocks if size <= Band.few_blocks * width else Diagonals)(size, width, places)
