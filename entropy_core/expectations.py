"""Exact averages over all samples of N tokens from a known distribution `p`, in nats.

Each statistic here is a sum over types, and one type's count is binomial, so nothing is simulated.
"""

import numpy as np
from scipy.special import entr, gammaln, xlog1py, xlogy

from entropy_core.spectrum import Floats, Ints, concatenated_ranges
from entropy_core.validation import Counts, probabilities, whole_number

MOST_TOKENS = 10**12
CELLS_AT_ONCE = 1_000_000


def expected_plugin(p: Counts, n: int) -> float:
    """The mean of the plug-in estimate; less the entropy of `p`, its exact bias.

    Parameters
    ----------
    p : sequence, array, mapping or Series
        The probability of each type. They must sum to 1.
    n : int
        The sample size.
    """
    p, types = np.unique(probabilities(p), return_counts=True)
    n = whole_number(n, "n", most=MOST_TOKENS)
    # Counts further from the mean than this have a probability below 1e-13.
    reach = 8 * np.sqrt(n * p * (1 - p)) + 15
    first = np.maximum(n * p - reach, 0).astype(np.int64)
    widths = np.minimum(n * p + reach, n).astype(np.int64) - first + 1
    cuts = np.flatnonzero(np.diff(np.cumsum(widths) // CELLS_AT_ONCE)) + 1
    parts = np.split(np.arange(len(p)), cuts)
    return float(sum(types[i] @ _mean_terms(p[i], n, first[i], widths[i]) for i in parts))


def _mean_terms(p: Floats, n: int, first: Ints, widths: Ints) -> Floats:
    """What a type of each probability adds to the plug-in, averaged over these of its counts."""
    owner = np.repeat(np.arange(len(p)), widths)
    count = concatenated_ranges(first, widths)
    distinct, position = (np.arange(n + 1), count) if n < len(count) else (count, slice(None))
    log_ways = gammaln(n + 1) - gammaln(distinct + 1) - gammaln(n - distinct + 1)
    chance = np.exp(log_ways[position] + xlogy(count, p[owner]) + xlog1py(n - count, -p[owner]))
    chance /= np.bincount(owner, chance)[owner]  # the jackknife multiplies any rounding here by N
    return np.add.reduceat(chance * entr(distinct / n)[position], np.cumsum(widths) - widths)


def expected_jackknife(p: Floats, n: int) -> float:
    """A sample with one token left out is simply a sample of N - 1."""
    return n * expected_plugin(p, n) - (n - 1) * expected_plugin(p, n - 1) if n > 1 else 0.0


def expected_types(p: Floats, n: int) -> float:
    """The mean number of types seen."""
    return float(np.sum(1 - (1 - p) ** n))
