"""Nemenman, Shafee and Bialek: Wolpert-Wolf averaged over the posterior of its prior.

The integral runs over log A, where A = K alpha. With K unknown it is the limit K -> infinity,
in which alpha is 0 and A stays finite.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.special import psi

from entropy_core.estimators.posterior import (
    Interval,
    entropy_variance,
    matched_interval,
    mixture_variance,
    square_term,
)
from entropy_core.estimators.special import log_rising_excess, trigamma
from entropy_core.estimators.zoom import posterior_grids
from entropy_core.spectrum import Floats, Ints, Spectra


def nsb(s: Spectra, k: int | None) -> Floats:
    return _moments(s, k, spread=False)[0]


def nsb_interval(s: Spectra, k: int | None) -> Interval:
    return matched_interval(*_moments(s, k, spread=True), k)


def nsb_caveat(s: Spectra, k: int | None) -> str | None:
    if k is None and (s.seen == s.n).any():
        return (
            "NSB needs at least one repeated type when K is unknown. "
            "Without one it gives the plug-in value, which is too low, and no upper bound."
        )
    return None


def log_prior(log_a: Floats, k: int | None) -> Floats:
    """The log density of log A, up to a constant: the slope of the prior's expected entropy."""
    a = np.exp(log_a)
    if k is None:
        return np.log(a * trigamma(a + 1))
    alpha, k_ = a / k, float(k)
    direct = a * trigamma(a + 1) - alpha * trigamma(alpha + 1)
    series = (1 - 1 / k_) / (2 * alpha) - (1 - k_**-2) / (6 * alpha**2)  # where `direct` cancels
    return np.log(np.where(alpha > 1e4, series, direct))


def log_posterior(s: Spectra, k: int | None, rows: Ints, log_a: Floats) -> Floats:
    """The prior times the Dirichlet-multinomial evidence, in logs: rows x grid."""
    a = np.exp(log_a)
    if k is None:
        by_type = np.outer((s.seen - s.n)[rows], log_a)
    else:
        by_type = _sum_over_types(s, rows, lambda count: log_rising_excess(a / k, count))
    by_type += _by_size(s, rows, lambda n: log_prior(log_a, k) - log_rising_excess(a, n))
    return by_type


def _moments(s: Spectra, k: int | None, *, spread: bool) -> tuple[Floats, Floats]:
    if k is None:
        return _moments_without_k(s, spread=spread)
    mean, variance = np.zeros((2, len(s)))
    if k == 1:
        return mean, variance
    for rows, a, weight in _posteriors(s, k, np.arange(len(s))):
        total = s.n[rows, np.newaxis] + a
        first = _weighted_sum(psi, s, k, rows, a) / total
        entropy = _by_size(s, rows, partial(_psi_of_total, a)) - first
        mean[rows] = np.einsum("ij,ij->i", weight, entropy)
        if spread:
            second = _weighted_sum(square_term, s, k, rows, a) / total
            within = entropy_variance(total, first, second)
            variance[rows] = mixture_variance(weight, entropy, within)
    return mean, variance


def _moments_without_k(s: Spectra, *, spread: bool) -> tuple[Floats, Floats]:
    """The posterior then depends only on N and the types seen, so samples alike in both share one.

    Given A, the entropy is `base - x / (N + A)`, where x is the sum of c psi(c + 1), and its
    variance is a polynomial in x and y, the sum of c `square_term`(c + 1). So each coefficient is
    averaged over A once, and x and y are put in afterwards.
    """
    _, examples, kind = np.unique(s.n + 1j * s.seen, return_index=True, return_inverse=True)
    averages = np.zeros((6, len(s)))
    for rows, a, weight in _posteriors(s, None, examples[(s.seen < s.n)[examples]]):
        average = partial(np.einsum, "ij,ij->i", weight)
        slope = 1 / (s.n[rows, np.newaxis] + a)
        unseen = psi(1) * a * slope
        base = _by_size(s, rows, partial(_psi_of_total, a)) - unseen
        averages[:2, rows] = average(base), average(slope)
        if spread:
            base_off, slope_off = np.array([base, slope]) - averages[:2, rows, np.newaxis]
            shrink = slope / (1 + slope)  # 1 / (N + A + 1), as in `entropy_variance`
            constant = (square_term(1.0) * a * slope - unseen**2) * shrink
            constant -= _by_size(s, rows, partial(_trigamma_of_total, a))
            averages[2:, rows] = (
                average(constant + base_off**2),
                average(unseen * slope * shrink + base_off * slope_off) * -2,
                average(slope_off**2 - slope**2 * shrink),
                average(slope * shrink),
            )
    base, slope, constant, by_x, by_x_squared, by_y = averages[:, examples[kind]]
    x, variance = _sum_by_count(psi, s), np.full(len(s), math.inf)
    proper = s.seen < s.n
    if spread:
        polynomial = constant + x * (by_x + x * by_x_squared) + by_y * _sum_by_count(square_term, s)
        variance[proper] = np.maximum(polynomial[proper], 0)
    return np.where(proper, base - x * slope, np.log(s.n)), variance  # log N is the plug-in value


def _posteriors(s: Spectra, k: int | None, rows: Ints) -> Iterator[tuple[Ints, Floats, Floats]]:
    """Some of the rows at a time, with a grid of A and each row's weights on it."""
    highest = 2 * math.log(s.n.max()) + math.log(k or 1) + 24
    for some, log_a, weight in posterior_grids(partial(log_posterior, s, k), rows, -28, highest):
        yield some, np.exp(log_a), weight


def _psi_of_total(a: Floats, n: Floats) -> Floats:
    return psi(n + a + 1)


def _trigamma_of_total(a: Floats, n: Floats) -> Floats:
    return trigamma(n + a + 1)


def _sum_by_count(term: Callable[[Floats], Floats], s: Spectra) -> Floats:
    """The sum over the types seen of c term(c + 1)."""
    distinct, types = s.table
    return types @ (distinct * term(distinct + 1))


def _weighted_sum(
    term: Callable[[Floats], Floats], s: Spectra, k: int, rows: Ints, a: Floats
) -> Floats:
    """The sum over the alphabet of (c + alpha) term(c + alpha + 1): rows x grid."""
    alpha = a / k
    unseen = term(alpha + 1)
    # Count every type as unseen, then put the seen ones right.
    return a * unseen + _sum_over_types(
        s, rows, lambda count: (count + alpha) * term(count + alpha + 1) - alpha * unseen
    )


def _sum_over_types(s: Spectra, rows: Ints, function: Callable[[Floats], Floats]) -> Floats:
    """Sum function(count) over each row's types, evaluating it once for each distinct count."""
    whole = len(rows) == len(s)
    distinct, types = (s if whole else s.take(rows)).table
    sums = types @ function(distinct[:, np.newaxis])
    return sums[rows] if whole else sums


def _by_size(s: Spectra, rows: Ints, function: Callable[[Floats], Floats]) -> Floats:
    """function(N) for each row, evaluated once for each distinct N."""
    sizes, position = np.unique(s.n[rows], return_inverse=True)
    values = function(sizes[:, np.newaxis])
    return values if len(sizes) == 1 else values[position]
