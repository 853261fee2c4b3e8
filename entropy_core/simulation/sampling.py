"""Drawing samples straight into spectra, without a column for every type."""

import numpy as np

from entropy_core.spectrum import Floats, Ints, Spectra

# A type expected this often is cheaper as one binomial draw than as separate tokens.
COMMON = 3.0


class FixedSampler:
    """For one distribution, where `types[i]` types each have probability `p[i]`, descending."""

    def __init__(self, p: Floats, types: Floats) -> None:
        # Rarest first, so that the rare types are a prefix and their small sums keep their digits.
        self._p, self._types = p[::-1].copy(), types[::-1]
        self._mass_before = np.concatenate([[0], np.cumsum(self._p * self._types)])
        self._types_before = np.concatenate([[0], np.cumsum(self._types)])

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
        # Sorted uniform numbers map to sorted types, so each type's tokens end up side by side.
        spots = rng.uniform(0, shares[0], (repeats, rare_tokens.max()))
        np.putmask(spots, np.arange(spots.shape[1]) >= rare_tokens, 2)
        spots.sort(axis=1)
        edges = self._mass_before[: split + 1], self._types_before[: split + 1]
        tokens = np.floor(np.interp(spots, *edges, right=-1))
        return Spectra.from_matrix(np.hstack([counts[:, 1:], _run_lengths(tokens)]))


def sample_each(p: Floats, n: int, rng: np.random.Generator) -> Spectra:
    """One sample of `n` tokens from each row of probabilities."""
    if n >= 2 * p.shape[1]:
        return Spectra.from_matrix(rng.multinomial(n, p))
    rows = np.arange(len(p))[:, None]
    mass = np.cumsum(p, axis=1)
    # Row i is laid along [i, i + 1), so that one search serves all rows.
    edges = (mass / mass[:, -1:] + rows).ravel()
    spots = np.sort(rng.random((len(p), n)), axis=1) + rows
    return Spectra.from_matrix(_run_lengths(np.searchsorted(edges, spots)))


def _run_lengths(tokens: Floats | Ints) -> Ints:
    """The length of each run of equal values, at its start; zero elsewhere and for padding (-1)."""
    starts = np.ones(tokens.shape, dtype=bool)
    np.not_equal(tokens[:, 1:], tokens[:, :-1], out=starts[:, 1:])
    at = np.flatnonzero(starts)
    lengths = np.zeros(tokens.size, dtype=np.int64)
    lengths[at] = np.diff(at, append=tokens.size)
    lengths[tokens.ravel() < 0] = 0
    return lengths.reshape(tokens.shape)
