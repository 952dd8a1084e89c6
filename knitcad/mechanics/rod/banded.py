"""A symmetric band matrix, kept as square blocks. Solving it takes time in step with its size."""

import numpy as np

from knitcad.mechanics import Array


class Band:
    """Sums small square matrices into their places. `places` holds, for each family of them, a row of indices each."""

    # Up to here a sweep in numpy takes less time than importing scipy would. A process that pays for that import only
    # once may set it to 0. Its stresses then differ by rounding, in about their seventh figure.
    few_blocks = 36

    def __init__(self, size: int, places: tuple[Array, ...]) -> None:
        self.size = size
        self.block = max(int(np.ptp(rows, axis=1).max()) for rows in places if rows.size)
        self.count = -(-size // self.block)
        # A row of blocks holds the one before the diagonal, the one on it, and the one after it.
        slots = []
        for indices in places:
            row, column = indices[:, :, None], indices[:, None, :]
            first_column = (row // self.block - 1) * self.block
            slots.append((row * 3 * self.block + column - first_column).ravel())
        self._slots = np.concatenate(slots)

    def assembled(self, matrices: tuple[Array, ...]) -> Array:
        entries = np.concatenate([family.ravel() for family in matrices])
        total = np.bincount(self._slots, entries, self.count * 3 * self.block**2)
        return total.reshape(self.count, self.block, 3 * self.block)

    def solve(self, rows: Array, shift: Array, loads: Array) -> Array:
        """For each column of `loads`, with `shift` added to the diagonal. LinAlgError unless positive definite."""
        return (self._by_blocks if self.count <= self.few_blocks else self._by_lapack)(rows, shift, loads)

    def _by_lapack(self, rows: Array, shift: Array, loads: Array) -> Array:
        from scipy.linalg import solveh_banded

        n, row = self.block, np.arange(self.size)
        diagonals = rows.reshape(-1, 3 * n)[row, n + row % n + np.arange(n + 1)[:, None]]
        diagonals[0] += shift
        return solveh_banded(diagonals, loads, lower=True, check_finite=False)

    def _by_blocks(self, rows: Array, shift: Array, loads: Array) -> Array:
        n, padding = self.block, self.count * self.block - self.size
        pivots = rows[:, :, n : 2 * n].copy()
        pivots[:, range(n), range(n)] += np.append(shift, np.ones(padding)).reshape(self.count, n)
        loads = np.vstack([loads, np.zeros((padding, loads.shape[1]))]).reshape(self.count, n, -1)
        sweep = np.concatenate([rows[:, :, 2 * n :], loads], axis=2)
        for k in range(self.count):
            if k:
                carried = rows[k, :, :n] @ sweep[k - 1]
                pivots[k] -= carried[:, :n]
                sweep[k, :, n:] -= carried[:, n:]
            np.linalg.cholesky(pivots[k])
            sweep[k] = np.linalg.solve(pivots[k], sweep[k])
        solution = sweep[:, :, n:]
        for k in reversed(range(self.count - 1)):
            solution[k] -= sweep[k, :, :n] @ solution[k + 1]
        return solution.reshape(self.count * n, -1)[: self.size]
