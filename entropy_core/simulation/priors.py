"""What Dirichlet priors, alone and in NSB's mixture, say about entropy: for drawing them.

`counts` has an entry for each of the K types, unseen ones too. All zeros gives the prior.
"""

import numpy as np
from scipy.special import betainc, psi, softmax

from entropy_core.estimators import nsb
from entropy_core.estimators.posterior import entropy_variance, square_term
from entropy_core.spectrum import Floats, Ints, Spectra

LOG_A = np.linspace(-9, 18, 900)  # A = K alpha; fine enough for K up to a few thousand


def dirichlet_moments(counts: Ints, alphas: Floats) -> tuple[Floats, Floats]:
    """The mean and variance of entropy under each symmetric Dirichlet, given the counts."""
    count, types = np.unique(counts, return_counts=True)
    a = count + alphas[:, np.newaxis]
    total = a @ types
    first, second = ((a * term(a + 1)) @ types / total for term in (psi, square_term))
    return psi(total + 1) - first, entropy_variance(total, first, second)


def nsb_mixture(counts: Ints) -> tuple[Floats, Floats]:
    """A grid of alphas, and the weight that NSB gives to each after seeing the counts."""
    k = len(counts)
    if counts.any():
        log_density = nsb.log_posterior(Spectra.from_counts(counts), k, np.array([0]), LOG_A)[0]
    else:
        log_density = nsb.log_prior(LOG_A, k)
    weights = softmax(log_density)
    matter = weights > 1e-10
    return np.exp(LOG_A[matter]) / k, weights[matter]


def entropy_density(
    counts: Ints, alphas: Floats, weights: Floats, bins: int = 50
) -> tuple[Floats, Floats]:
    """Entropies in nats, and their probability density under a mixture of Dirichlets.

    Each component is drawn as the beta distribution on [0, log K] with its mean and variance.
    The shape is thus approximate: one sparse prior over 20 types is 0.03 off in its cumulative.
    """
    top = np.log(len(counts))
    mean, variance = dirichlet_moments(counts, alphas)
    centre = float(weights @ mean)
    reach = 4.5 * np.sqrt(weights @ (variance + (mean - centre) ** 2))
    low, high = np.clip([centre - reach, centre + reach], 0, top)
    edges = np.linspace(low, high, bins + 1)
    size = mean * (top - mean) / np.maximum(variance, 1e-12) - 1
    a, b = size * mean / top, size * (1 - mean / top)
    below = betainc(a, b, edges[:, np.newaxis] / top) @ weights
    return (edges[:-1] + edges[1:]) / 2, np.diff(below) / np.diff(edges)


def nsb_density(counts: Ints) -> tuple[Floats, Floats]:
    """NSB's posterior over the entropy, or for counts of zero its prior."""
    return entropy_density(counts, *nsb_mixture(counts))
