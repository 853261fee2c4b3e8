import numpy as np
import pytest
from scipy.stats import entropy

from entropy_core import estimate
from entropy_core.distributions import zipf
from entropy_core.simulation.priors import dirichlet_moments, entropy_density, nsb_mixture


@pytest.mark.parametrize("counts", [[0] * 20, [9, 4, 2, 1, 1] + [0] * 15])
@pytest.mark.parametrize("alpha", [0.2, 3.0])
def test_moments_match_the_entropies_of_drawn_distributions(counts, alpha):
    counts, alphas = np.array(counts), np.array([alpha])
    drawn = entropy(np.random.default_rng(0).dirichlet(counts + alpha, 20_000), axis=1)
    mean, variance = dirichlet_moments(counts, alphas)
    assert mean[0] == pytest.approx(drawn.mean(), abs=4 * drawn.std() / np.sqrt(len(drawn)))
    assert variance[0] == pytest.approx(drawn.var(), rel=0.05)


@pytest.mark.parametrize("counts", [[0] * 20, [9, 4, 2, 1, 1] + [0] * 15])
def test_the_mixture_has_about_the_shape_of_drawn_entropies(counts):
    counts, rng = np.array(counts), np.random.default_rng(0)
    alphas, weights = nsb_mixture(counts)
    draws = zip(alphas, rng.multinomial(20_000, weights), strict=True)
    drawn = entropy(np.concatenate([rng.dirichlet(counts + a, size) for a, size in draws]), axis=1)
    x, density = entropy_density(counts, alphas, weights)
    step = x[1] - x[0]
    drawn_below = (drawn < (x + step / 2)[:, None]).mean(axis=1)
    np.testing.assert_allclose(np.cumsum(density) * step, drawn_below, atol=0.03)


@pytest.mark.parametrize("k", [10, 2000])
def test_nsbs_prior_spreads_the_expected_entropy_evenly(k):
    nothing = np.zeros(k, dtype=int)
    alphas, weights = nsb_mixture(nothing)
    expected = dirichlet_moments(nothing, alphas)[0]
    np.testing.assert_allclose(np.cumsum(weights) - weights / 2, expected / np.log(k), atol=2e-3)


@pytest.mark.parametrize("k", [10, 2000])
@pytest.mark.parametrize("n", [10, 100_000])
def test_the_drawn_posterior_is_the_estimators(k, n):
    counts = np.random.default_rng(0).multinomial(n, zipf(k).p)
    x, density = entropy_density(counts, *nsb_mixture(counts))
    found, mass = estimate(counts, "nsb", k=k), density * (x[1] - x[0])
    assert mass.sum() == pytest.approx(1, abs=2e-3)
    assert np.average(x, weights=mass) == pytest.approx(found.value, abs=0.02 * found.sd)
    assert np.sqrt(mass @ (x - found.value) ** 2) == pytest.approx(found.sd, rel=0.03)
