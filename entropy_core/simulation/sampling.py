"""Drawing samples straight into spectra, without a column for every type.

Links promise the same samples for the same seed, so the order of the random draws must not change.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from entropy_core.spectrum import Floats, Ints, Spectra

# A type expected this often is cheaper as one binomial draw than as separate tokens.
COMMON = 3.0
MOST_BUCKETS = 2**20


class FixedSampler:
    """For one distribution, where `types[i]` types each have probability `p[i]`, descending."""

    def __init__(self, p: Floats, types: Floats) -> None:
        # Rarest first, so that the rare types are a prefix and their small sums keep their digits.
        self._p, self._types = p[::-1].copy(), types[::-1]
        self._mass_before = np.concatenate([[0], np.cumsum(self._p * self._types)])
        self._types_before = np.concatenate([[0], np.cumsum(self._types)])
        self._buckets = min(4 * len(p) + 1024, MOST_BUCKETS)

    def cells(self, n: int) -> float:
        """About how many numbers one sample of `n` tokens takes to draw."""
        split = np.searchsorted(self._p, COMMON / n)
        common = self._types_before[-1] - self._types_before[split]
        return float(common + n * self._mass_before[split] + 1)

    def sample(self, n: int, repeats: int, rng: np.random.Generator) -> Spectra:
        split = int(np.searchsorted(self._p, COMMON / n))
        common = np.repeat(self._p[split:], self._types[split:].astype(np.int64))
        # The first column stands for all the rare types together.
        shares = np.append(self._mass_before[split], common)
        counts = rng.multinomial(n, shares / shares.sum(), size=repeats)
        rare_tokens = counts[:, :1]
        if not rare_tokens.any():
            return Spectra.from_matrix(counts)
        spots = rng.random((repeats, rare_tokens.max()))
        spots *= shares[0]
        tokens = self._types_at(spots)
        shortest = rare_tokens.min()
        tokens[:, shortest:][np.arange(shortest, tokens.shape[1]) >= rare_tokens] = -1
        tokens.sort(axis=1)
        rows, lengths = _runs(tokens)
        return Spectra.from_entries(
            np.concatenate([np.repeat(np.arange(repeats), len(common)), rows]),
            np.concatenate([counts[:, 1:].ravel(), lengths]),
        )

    def _types_at(self, spots: Floats) -> NDArray[np.int32 | np.int64]:
        """The type whose stretch of the cumulative probability holds each spot.

        A guide table (Chen and Asau 1974) and one step find nearly all, far faster than a search.
        """
        ends = self._mass_before[1:]
        found = self._guide.take(self._bucket(spots))
        found += spots >= ends.take(found)
        further = np.flatnonzero(spots >= ends.take(found, mode="clip"))
        found.put(further, np.searchsorted(ends[:-1], spots.take(further), side="right"))
        k = self._types_before[-1]
        if k > len(self._p):  # some probabilities are shared by several types
            start, first = self._mass_before.take(found), self._types_before.take(found)
            found = self._types.take(found) / (ends.take(found) - start) * (spots - start) + first
        return found.astype(np.int32 if k < 2**31 else np.int64)  # the shorter sorts faster

    def _bucket(self, mass: Floats) -> Ints:
        """The root makes buckets narrow at the rare end, where types crowd together."""
        return (np.sqrt(mass, dtype=np.float32) * self._buckets).astype(np.int64)

    @cached_property
    def _guide(self) -> Ints:
        """For each bucket, the first probability that reaches into it."""
        ends = self._bucket(self._mass_before[1:-1])
        return np.cumsum(np.bincount(ends + 1, minlength=self._buckets + 1))


def sample_each(p: Floats, n: int, rng: np.random.Generator) -> Spectra:
    """One sample of `n` tokens from each row of probabilities."""
    if n >= 2 * p.shape[1]:
        return Spectra.from_matrix(rng.multinomial(n, p))
    rows = np.arange(len(p))[:, None]
    mass = np.cumsum(p, axis=1)
    # Row i is laid along [i, i + 1), so that one search serves all rows.
    edges = (mass / mass[:, -1:] + rows).ravel()
    spots = np.sort(rng.random((len(p), n)), axis=1) + rows
    return Spectra.from_entries(*_runs(np.searchsorted(edges, spots)))


def _runs(tokens: NDArray[np.integer]) -> tuple[Ints, Ints]:
    """The row and the length of each run of equal values. Padding (-1, first) has no length."""
    rows, width = tokens.shape
    starts = np.ones(tokens.size + 1, dtype=bool)
    np.not_equal(tokens.ravel()[1:], tokens.ravel()[:-1], out=starts[1:-1])
    starts[::width] = True
    at = np.flatnonzero(starts)
    lengths = at[1:] - at[:-1]
    first_runs = np.searchsorted(at, np.arange(rows + 1) * width)
    lengths[first_runs[:-1][tokens[:, 0] < 0]] = 0
    return np.repeat(np.arange(rows), np.diff(first_runs)), lengths
