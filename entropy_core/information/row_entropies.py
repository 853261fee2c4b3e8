"""The entropies of the rows or columns of many tables, each different one estimated once."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from entropy_core.estimators import ESTIMATORS
from entropy_core.information.joint import Cells
from entropy_core.spectrum import Floats, Ints, Spectra

_CELLS_AT_ONCE = 300_000
_MOST_REMEMBERED = 20_000  # beyond this many, slices are too varied to recur


class SliceEntropies:
    """Shuffling a small table gives the same few slices over and over, so they are remembered."""

    def __init__(self, methods: Sequence[str]) -> None:
        self._methods = methods
        self._hashes = np.empty(0, np.uint64)
        self._entropies = np.empty((len(methods), 0))

    def conditional(self, cells: Cells, given: Ints, values: int) -> Floats:
        """H(one variable | the other, which has `values` values), in nats: methods x tables."""
        parts = min(math.ceil(len(given) / _CELLS_AT_ONCE), values)
        total, n = np.zeros((len(self._methods), 1)), np.zeros(1)
        for part in range(parts):  # every so many values, to bound the memory of a huge table
            chosen = given % parts == part if parts > 1 else slice(None)
            width = len(range(part, values, parts))
            places = given[chosen] // parts if parts > 1 else given
            slices = Spectra.from_entries(cells.table[chosen] * width + places, cells.count[chosen])
            sizes = slices.n.reshape(-1, width)
            total = total + (self.of(slices).reshape(-1, *sizes.shape) * sizes).sum(axis=2)
            n = n + sizes.sum(axis=1)
        return total / n

    def of(self, s: Spectra) -> Floats:
        """In nats: methods x samples."""
        known = len(self._hashes)
        hashes, first, position = np.unique(
            np.concatenate([self._hashes, _hashes(s)]), return_index=True, return_inverse=True
        )
        new = first >= known
        entropies = np.empty((len(self._methods), len(hashes)))
        entropies[:, ~new] = self._entropies
        if new.any():
            unseen = s.take(first[new] - known)
            entropies[:, new] = [ESTIMATORS[key].values(unseen) for key in self._methods]
        if len(hashes) <= _MOST_REMEMBERED:
            self._hashes, self._entropies = hashes, entropies
        return entropies[:, position[known:]]


def _hashes(s: Spectra) -> NDArray[np.uint64]:
    """For each sample, the sum over its types of the count scrambled by SplitMix64."""
    mixed = s.count.astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        mixed = (mixed ^ (mixed >> np.uint64(shift))) * np.uint64(factor)
    hashes = np.zeros(len(s), np.uint64)
    np.add.at(hashes, s.sample, mixed * s.types.astype(np.uint64))
    return hashes
