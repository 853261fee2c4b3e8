"""Resampling a spectrum, at a cost that follows its distinct counts."""

import numpy as np
from scipy.special import gammaln

from entropy_core.spectrum import Floats, Spectra

EXACT_TYPES = 200  # up to here every type is drawn, and a resample has exactly N tokens


def resample(s: Spectra, repeats: int, rng: np.random.Generator) -> Spectra:
    """`repeats` bootstrap samples of each sample: those of sample 0, then of sample 1, and so on.

    With many types this is the Poisson bootstrap: a type seen c times is redrawn Poisson(c)
    times, so that types with the same count can be drawn together.
    """
    if s.seen.max() <= EXACT_TYPES:
        return _multinomial(s, repeats, rng)
    few = s.seen <= EXACT_TYPES
    if not few.any():
        return _poisson(s, repeats, rng)
    groups = np.flatnonzero(few), np.flatnonzero(~few)
    drawn = Spectra.concatenate([resample(s.take(rows), repeats, rng) for rows in groups])
    first = np.argsort(np.concatenate(groups)) * repeats
    return drawn.take(np.add.outer(first, np.arange(repeats)).ravel())


def draws_each(s: Spectra) -> int:
    """About how many random numbers one resample of one sample takes."""
    return EXACT_TYPES + int(np.minimum(s.types, 2 * _reach(s.count)).sum()) // len(s)


def _multinomial(s: Spectra, repeats: int, rng: np.random.Generator) -> Spectra:
    types, width = s.types.astype(np.int64), int(s.seen.max())
    shares = np.zeros((len(s), 1, width))
    # Padding goes first: the last column takes up any rounding error, so it must be a real type.
    shares[np.arange(width) >= width - s.seen[:, None, None]] = np.repeat(s.share, types)
    counts = rng.multinomial(s.n.astype(np.int64)[:, None], shares, size=(len(s), repeats))
    return Spectra.from_matrix(counts.reshape(-1, width))


def _poisson(s: Spectra, repeats: int, rng: np.random.Generator) -> Spectra:
    resamples = s.sample[:, None] * repeats + np.arange(repeats)
    together = s.types > 2 * _reach(s.count)
    alone = np.repeat(np.flatnonzero(~together), s.types[~together].astype(np.int64))
    counts = rng.poisson(s.count[alone, None], (len(alone), repeats))
    parts: list[tuple[np.ndarray, ...]] = []
    parts.append((resamples[alone].ravel(), counts.ravel(), np.ones(counts.size)))
    for count in np.unique(s.count[together]):
        entries = np.flatnonzero(together & (s.count == count))
        outcomes = np.arange(max(count - _reach(count), 0), count + _reach(count) + 1)
        chance = np.exp(outcomes * np.log(count) - count - gammaln(outcomes + 1))
        sizes = s.types[entries, None].astype(np.int64)
        types = rng.multinomial(sizes, chance / chance.sum(), size=(len(entries), repeats))
        entry, repeat, outcome = np.nonzero(types)
        drawn = resamples[entries[entry], repeat], outcomes[outcome], types[entry, repeat, outcome]
        parts.append(drawn)
    return Spectra.from_entries(*map(np.concatenate, zip(*parts, strict=True)))


def _reach(count: Floats) -> Floats:
    """A Poisson variable strays further than this from its mean less than once in 1e9."""
    return np.ceil(6.2 * np.sqrt(count) + 5)
