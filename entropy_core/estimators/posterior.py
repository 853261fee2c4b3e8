"""The posterior moments of entropy that the Bayesian estimators share, and their interval."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv, gammaincinv, ndtri, psi

from entropy_core.estimators.special import trigamma
from entropy_core.spectrum import Floats

TAILS = np.array([[0.025], [0.975]])


class Interval(NamedTuple):
    """An estimate, its 95% interval and a standard deviation for each sample."""

    value: Floats
    low: Floats
    high: Floats
    sd: Floats


def square_term(x: Floats | float) -> Floats:
    """What a type adds to the second moment, where it adds psi(x) to the first."""
    return psi(x) ** 2 + x * trigamma(x)


def entropy_variance(total: Floats, first: Floats, second: Floats) -> Floats:
    """The variance of entropy under a Dirichlet with parameters a that sum to `total`.

    `first` and `second` are the means of psi(a + 1) and `square_term(a + 1)`, weighted by a.
    This is Wolpert and Wolf's second moment with the square of the mean cancelled by hand.
    """
    return np.maximum((second - first**2) / (total + 1) - trigamma(total + 1), 0)


def mixture_variance(weight: Floats, mean: Floats, variance: Floats) -> Floats:
    """The law of total variance, along each row."""
    centre = (weight * mean).sum(axis=1, keepdims=True)
    return (weight * (variance + (mean - centre) ** 2)).sum(axis=1)


def matched_interval(mean: Floats, variance: Floats, k: ArrayLike | None) -> Interval:
    """The central 95% of a beta on [0, log k], or a gamma without k, with these two moments.

    An infinite variance marks a posterior that does not exist: it gets no upper bound.
    """
    sd = np.sqrt(variance)
    top = np.broadcast_to(math.inf if k is None else np.log(np.asarray(k, float)), mean.shape)
    improper = np.isinf(sd)
    bounds = np.clip(mean + ndtri(TAILS) * sd, 0, top)
    bounds[0, improper] = mean[improper]
    # A thousand deviations from either end the shape is normal, and the quantiles lose digits.
    room = np.minimum(mean, top - mean)
    skewed = ~improper & (room > 0) & (room < 1e3 * sd)
    m, v, t = mean[skewed], variance[skewed], top[skewed]
    if k is None:
        bounds[:, skewed] = gammaincinv(m * m / v, TAILS) * v / m
    else:
        size = np.maximum(m * (t - m) / v - 1, 1e-9)
        bounds[:, skewed] = t * betaincinv(size * m / t, size * (1 - m / t), TAILS)
    return Interval(mean, np.minimum(bounds[0], mean), np.maximum(bounds[1], mean), sd)
