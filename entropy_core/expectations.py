"""Exact averages over all samples of N tokens from a known distribution `p`, in nats.

Each statistic here is a sum over types, and one type's count is binomial, so nothing is simulated.
"""

import numpy as np
from scipy.special import entr, gammaln, xlog1py, xlogy

from entropy_core.spectrum import Floats, concatenated_ranges


def expected_plugin(p: Floats, n: int) -> float:
    """The mean of the plug-in estimate; less the entropy of `p`, its exact bias."""
    p, types = np.unique(p, return_counts=True)
    # Counts further from the mean than this have a probability below 1e-13.
    reach = 8 * np.sqrt(n * p * (1 - p)) + 15
    first = np.maximum(n * p - reach, 0).astype(int)
    widths = np.minimum(n * p + reach, n).astype(int) - first + 1
    owner = np.repeat(np.arange(len(p)), widths)
    count = concatenated_ranges(first, widths)

    log_factorial = gammaln(np.arange(n + 1) + 1)
    log_ways = log_factorial[n] - log_factorial[count] - log_factorial[n - count]
    chance = np.exp(log_ways + xlogy(count, p[owner]) + xlog1py(n - count, -p[owner]))
    chance /= np.bincount(owner, chance)[owner]  # the jackknife multiplies any rounding here by N
    return float(np.sum(types[owner] * chance * entr(count / n)))


def expected_jackknife(p: Floats, n: int) -> float:
    """A sample with one token left out is simply a sample of N - 1."""
    return n * expected_plugin(p, n) - (n - 1) * expected_plugin(p, n - 1) if n > 1 else 0.0


def expected_types(p: Floats, n: int) -> float:
    """The mean number of types seen."""
    return float(np.sum(1 - (1 - p) ** n))
