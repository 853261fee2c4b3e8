"""The frequency spectrum: the one type that estimators see."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Spectra:
    """A batch of non-empty samples, with one entry for each distinct count of each sample.

    Entry i says that `types[i]` types occur `count[i]` times in sample `sample[i]`. Entries are
    sorted by sample and then by count. The constructors trust their input: see `validation`.
    """

    sample: Ints
    count: Floats
    types: Floats

    @classmethod
    def from_counts(cls, counts: ArrayLike) -> Spectra:
        """One sample, from the count of each type."""
        return cls.from_matrix(np.asarray(counts)[np.newaxis])

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> Spectra:
        """One sample a row."""
        rows = np.asarray(matrix)
        return cls.from_entries(np.arange(len(rows))[:, np.newaxis], rows)

    @classmethod
    def from_entries(
        cls, sample: ArrayLike, count: ArrayLike, types: ArrayLike | None = None
    ) -> Spectra:
        """Tally entries given in any order. Each stands for one type unless `types` is given."""
        sample, count = np.asarray(sample, dtype=np.int64), np.asarray(count, dtype=np.int64)
        weights = None if types is None else np.ravel(types).astype(float)
        samples, width = int(sample.max()) + 1, int(count.max()) + 1
        distinct = None
        if samples * width >= 2**62:  # the keys below would overflow, so number the counts
            distinct = np.union1d(0, count)
            count, width = np.searchsorted(distinct, count), len(distinct)
        keys = np.ravel(sample * width + count)
        if samples * width <= 4 * keys.size:
            tally = np.bincount(keys, weights)
            keys = np.flatnonzero(tally != 0)
            tally = tally[keys]
        elif weights is None:
            keys, tally = np.unique(keys, return_counts=True)
        else:
            keys, position = np.unique(keys, return_inverse=True)
            tally = np.bincount(position, weights)
        sample = keys // width
        count = keys - sample * width
        kept = (count > 0) & (tally > 0)
        count = count[kept] if distinct is None else distinct[count[kept]]
        return cls(sample[kept], count.astype(float), tally[kept].astype(float))

    @classmethod
    def concatenate(cls, batches: Sequence[Spectra]) -> Spectra:
        """One batch holding the samples of all, in order."""
        firsts = np.cumsum([0, *map(len, batches[:-1])])
        return cls(
            np.concatenate([b.sample + first for b, first in zip(batches, firsts, strict=True)]),
            np.concatenate([b.count for b in batches]),
            np.concatenate([b.types for b in batches]),
        )

    def __len__(self) -> int:
        return int(self.sample[-1]) + 1

    def take(self, rows: Ints) -> Spectra:
        """The samples with these indices, in this order."""
        lengths = np.diff(self._bounds)[rows]
        entries = concatenated_ranges(self._bounds[rows], lengths)
        sample = np.repeat(np.arange(len(rows)), lengths)
        return Spectra(sample, self.count[entries], self.types[entries])

    def sum(self, per_entry: ArrayLike) -> Floats:
        """For each sample, the sum of a quantity over its types."""
        return np.add.reduceat(self.types * np.asarray(per_entry), self._bounds[:-1])

    def each(self, per_sample: Floats) -> Floats:
        """A quantity of each sample, repeated for each of its entries."""
        return per_sample[self.sample]

    def f(self, count: int) -> Floats:
        """How many types occur exactly `count` times in each sample."""
        return self.sum(self.count == count)

    @cached_property
    def n(self) -> Floats:
        """Tokens in each sample."""
        return self.sum(self.count)

    @cached_property
    def seen(self) -> Floats:
        """Types in each sample."""
        return self.sum(1.0)

    @cached_property
    def share(self) -> Floats:
        """The relative frequency of each entry's types."""
        return self.count / self.each(self.n)

    @cached_property
    def table(self) -> tuple[Floats, csr_array]:
        """The batch's distinct counts, and a samples x distinct counts matrix of types.

        A costly function of the count is evaluated once for each, then summed by a matrix product.
        """
        count = self.count.astype(np.int64)
        if count.max() <= 8 * len(count):
            present = np.bincount(count) > 0
            distinct, column = np.flatnonzero(present), (np.cumsum(present) - 1)[count]
        else:
            distinct, column = np.unique(count, return_inverse=True)
        shape = (len(self), len(distinct))
        return distinct.astype(float), csr_array((self.types, column, self._bounds), shape=shape)

    @cached_property
    def _bounds(self) -> Ints:
        return np.searchsorted(self.sample, np.arange(len(self) + 1))


def concatenated_ranges(starts: Ints, lengths: Ints) -> Ints:
    """`arange(start, start + length)` for each pair, end to end."""
    ends = np.cumsum(lengths)
    return np.arange(lengths.sum()) + np.repeat(starts - ends + lengths, lengths)
