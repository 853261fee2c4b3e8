"""Archer, Park and Pillow: the posterior mean of entropy under a mixture of Pitman-Yor priors.

The integral runs over (log a, logit d), on a grid fitted to each sample's posterior.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev
from scipy.special import expit, gammaln, log_expit, logit, psi

from entropy_core.estimators.laplace import fitted_grid
from entropy_core.estimators.plugin import plug_in
from entropy_core.estimators.posterior import (
    Interval,
    entropy_variance,
    matched_interval,
    mixture_variance,
    square_term,
)
from entropy_core.estimators.special import log_rising_excess
from entropy_core.spectrum import Floats, Ints, Spectra

MIN_REPEATS = 2  # with fewer, the integral over a diverges
ROWS_AT_ONCE = 64
NODES = chebyshev.chebpts1(18)


def pym(s: Spectra) -> Floats:
    return _moments(s, spread=False)[0]


def pym_interval(s: Spectra) -> Interval:
    return matched_interval(*_moments(s, spread=True), None)


def pym_caveat(s: Spectra) -> str | None:
    if (s.n - s.seen < MIN_REPEATS).any():
        return (
            "PYM needs at least two repeated tokens. "
            "With fewer it gives the plug-in value, which is too low, and no upper bound."
        )
    return None


def _moments(s: Spectra, *, spread: bool) -> tuple[Floats, Floats]:
    mean, variance = plug_in(s), np.full(len(s), math.inf)
    n, seen = s.n[:, np.newaxis], s.seen[:, np.newaxis]
    repeated = seen - s.f(1)[:, np.newaxis]
    log_gammas = _sum_over_types(s, _log_gamma_ratio)
    firsts = _sum_over_types(s, lambda c, d: (c - d) * psi(c - d + 1))
    seconds = _sum_over_types(s, lambda c, d: (c - d) * square_term(c - d + 1))

    def log_posterior(rows: Ints, log_a: Floats, logit_d: Floats) -> Floats:
        a, d, rest = np.exp(log_a), expit(logit_d), expit(-logit_d)
        prior = -10 * (psi(1) - psi(rest)) / np.maximum(psi(a + 1) - psi(1), 1e-100)
        new_types = log_rising_excess(a / d, seen[rows]) + (seen - n)[rows] * log_a
        repeats = log_gammas(rows, d) + repeated[rows] * log_expit(-logit_d)
        jacobian = log_a + log_expit(logit_d) + log_expit(-logit_d)
        return prior + new_types + repeats - log_rising_excess(a, n[rows]) + jacobian

    proper = np.flatnonzero(s.n - s.seen >= MIN_REPEATS)
    start = np.column_stack([np.log1p(seen / 4), logit((1 - repeated / seen).clip(0.1, 0.7))])
    for rows, log_a, logit_d, weight in fitted_grid(log_posterior, proper, start, ROWS_AT_ONCE):
        a, d, rest = np.exp(log_a), expit(logit_d), expit(-logit_d)
        total, unseen = a + n[rows], a + seen[rows] * d
        first = (firsts(rows, d) + unseen * psi(rest)) / total
        entropy = psi(total + 1) - first
        mean[rows] = (weight * entropy).sum(axis=1)
        if spread:
            second = (seconds(rows, d) + unseen * square_term(rest)) / total
            within = entropy_variance(total, first, second)
            variance[rows] = mixture_variance(weight, entropy, within)
    return mean, variance


def _log_gamma_ratio(count: Floats, d: Floats) -> Floats:
    """log(Gamma(c - d) / Gamma(2 - d)) less a constant, and 0 for singletons."""
    c = np.maximum(count, 2)
    return (count > 1) * (-log_rising_excess(c - d, d) - d * np.log(c - d) - gammaln(2 - d))


def _sum_over_types(
    s: Spectra, function: Callable[[Floats, Floats], Floats]
) -> Callable[[Ints, Floats], Floats]:
    """The sum of function(count, d) over each sample's types, as a polynomial in d.

    The functions are smooth on 0 <= d <= 1, so a few shared nodes give the sum at any d.
    """
    distinct, types = s.table
    at_nodes = types @ function(distinct[:, np.newaxis], (NODES + 1) / 2)
    series = chebyshev.chebfit(NODES, at_nodes.T, len(NODES) - 1)

    def at(rows: Ints, d: Floats) -> Floats:
        return np.asarray(chebyshev.chebval(2 * d - 1, series[:, rows, np.newaxis], tensor=False))

    return at
