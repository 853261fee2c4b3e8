"""How MI and conditional entropy vary between samples. Each is a mean of pointwise scores."""

import math

import numpy as np

from entropy_core.information.joint import Cells, Joint
from entropy_core.spectrum import Floats


class Scores:
    """Taken from rows that are each smoothed by their `beta`, so that chance adds no spread."""

    def __init__(self, cells: Cells, beta: Floats) -> None:
        self._cells, self._n = cells, int(cells.count.sum())
        self._sizes = np.bincount(cells.x, cells.count)
        self._q = np.bincount(cells.y, cells.count) / self._n
        self._empty = beta / (self._sizes + beta)  # p(y | x) / q(y) in a cell with no count
        self._p = (cells.count + beta[cells.x] * self._q[cells.y]) / (self._sizes + beta)[cells.x]

    def variances(self) -> tuple[float, float]:
        """Of MI and of H(columns | rows), if observations are independent."""
        return self._variance(np.zeros_like(self._q)), self._variance(np.log(self._q))

    def columns_error(self) -> float:
        """The standard error of H(columns)."""
        surprise = -np.log(self._q)
        return math.sqrt(self._q @ (surprise - self._q @ surprise) ** 2 / self._n)

    def variances_between(self, joint: Joint, transposed: bool) -> list[float]:
        """Of MI and of H(columns | rows), if only the joint's groups are independent."""
        assert joint.group is not None
        x, y = (joint.y, joint.x) if transposed else (joint.x, joint.y)
        keys = self._cells.x * len(self._q) + self._cells.y
        order = np.argsort(keys)
        p = self._p[order[np.searchsorted(keys[order], x * len(self._q) + y)]]
        variances = []
        for score in (np.log(p / self._q[y]), np.log(p)):
            centred = score - np.average(score, weights=joint.count)
            variances.append(np.sum(np.bincount(joint.group, joint.count * centred) ** 2))
        return [float(variance) / self._n**2 for variance in variances]

    def _variance(self, shift: Floats) -> float:
        """Of the mean of log(p(y | x) / q(y)) + shift[y].

        Every cell is first taken as empty, a row at a time, and then the filled ones are put right.
        """
        x, y, q, empty = self._cells.x, self._cells.y, self._q, self._empty
        share, log_empty = self._sizes / self._n, np.log(empty)
        first = (share * empty) @ (log_empty + q @ shift)
        second = (share * empty) @ (log_empty * (log_empty + 2 * q @ shift) + q @ shift**2)
        as_empty, score = log_empty[x] + shift[y], np.log(self._p / q[y]) + shift[y]
        first += share[x] @ (self._p * score - empty[x] * q[y] * as_empty)
        second += share[x] @ (self._p * score**2 - empty[x] * q[y] * as_empty**2)
        return max(float(second - first**2), 0.0) / self._n
