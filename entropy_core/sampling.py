"""Drawing samples straight into spectra, without a column for every type."""

import numpy as np

from entropy_core.spectrum import Floats, Ints, Spectra

# A type expected this often is cheaper as one binomial draw than as separate tokens.
COMMON = 3.0


def sample_fixed(
    p: Floats, types: Floats, n: int, repeats: int, rng: np.random.Generator
) -> Spectra:
    """Samples of `n` tokens where `types[i]` types each have probability `p[i]`, descending."""
    split = common_groups(p, n)
    common = np.repeat(p[:split], types[:split].astype(np.int64))
    if split == len(p):
        return Spectra.from_matrix(rng.multinomial(n, common / common.sum(), size=repeats))
    mass = np.concatenate([[0], np.cumsum(p[split:] * types[split:])])
    shares = np.append(common, mass[-1])
    counts = rng.multinomial(n, shares / shares.sum(), size=repeats)
    rare_tokens = counts[:, -1]
    # Sorted uniform numbers map to sorted types, so each type's tokens end up side by side.
    spots = rng.random((repeats, max(rare_tokens.max(), 1)))
    spots[np.arange(spots.shape[1]) >= rare_tokens[:, None]] = 2
    spots.sort(axis=1)
    first_type = np.concatenate([[0], np.cumsum(types[split:])])
    tokens = np.floor(np.interp(spots, mass / mass[-1], first_type, right=-1))
    return Spectra.from_matrix(np.hstack([counts[:, :-1], _run_lengths(tokens)]))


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


def common_groups(p: Floats, n: int) -> int:
    """How many of the descending probabilities are drawn type by type."""
    return len(p) - int(np.searchsorted(p[::-1], COMMON / n))


def _run_lengths(tokens: Floats | Ints) -> Ints:
    """The length of each run of equal values, at its start; zero elsewhere and for padding (-1)."""
    starts = np.ones(tokens.shape, dtype=bool)
    np.not_equal(tokens[:, 1:], tokens[:, :-1], out=starts[:, 1:])
    at = np.flatnonzero(starts)
    lengths = np.zeros(tokens.size, dtype=np.int64)
    lengths[at] = np.diff(at, append=tokens.size)
    lengths[tokens.ravel() < 0] = 0
    return lengths.reshape(tokens.shape)
