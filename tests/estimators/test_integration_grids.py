"""NSB and PYM, whose grids follow the posterior, against quadrature that takes no short cuts."""

import math

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, optimize, stats
from scipy.special import expit, gammaln, psi

from entropy_core import estimate
from entropy_core.estimators import ESTIMATORS
from entropy_core.spectrum import Spectra


def ours(method, spectrum, k=None):
    count, types = np.array(spectrum).T
    return ESTIMATORS[method].values(Spectra.from_entries(0 * count, count, types), k)[0]


def nsb_by_definition(spectrum, k):
    """In 80 digits, where nothing cancels. With K unknown, 1e40 stands for infinity."""
    with mp.workdps(80):
        k = mp.mpf(k or 10**40)
        n, seen = sum(c * f for c, f in spectrum), sum(f for _, f in spectrum)

        def log_weight(log_a):
            a = mp.exp(log_a)
            prior = a * mp.psi(1, a + 1) - a / k * mp.psi(1, a / k + 1)
            each = sum(f * (mp.loggamma(c + a / k) - mp.loggamma(a / k)) for c, f in spectrum)
            return mp.log(prior) + each + mp.loggamma(a) - mp.loggamma(a + n)

        def entropy(log_a):
            a = mp.exp(log_a)
            terms = sum(
                f * (c + a / k) * mp.psi(0, c + a / k + 1) for c, f in [*spectrum, (0, k - seen)]
            )
            return mp.psi(0, n + a + 1) - terms / (n + a)

        mode = optimize.minimize_scalar(
            lambda t: -float(log_weight(t) - log_weight(0)), bounds=(-9, 60)
        ).x
        top = log_weight(mode)
        width = min(
            float(1e-3 / mp.sqrt(abs(2 * top - log_weight(mode - 1e-3) - log_weight(mode + 1e-3)))),
            1,
        )
        grid = mode + width * np.arange(-40, 40, 0.4)
        weights = [mp.exp(log_weight(t) - top) for t in grid]
        return float(mp.fdot(weights, map(entropy, grid)) / sum(weights))


@pytest.mark.parametrize(
    ("spectrum", "k"),
    [
        ([(1, 1)], 2),
        ([(1, 1)], 10**12),
        ([(1, 5000)], 10**4),
        ([(10**10, 1)], None),
        ([(1, 10**10 - 2), (2, 1)], None),
        ([(1, 10**10)], 10**12),
        ([(1, 4 * 10**9), (2, 10**9), (40, 10**7), (10**9, 3)], None),
        ([(1, 4 * 10**9), (2, 10**9), (40, 10**7), (10**9, 3)], 10**12),
        ([(10**7 - 3000, 500), (10**7 + 3000, 500)], 1000),
    ],
)
def test_nsb_at_the_extremes(spectrum, k):
    assert ours("nsb", spectrum, k) == pytest.approx(nsb_by_definition(spectrum, k), abs=1e-6)


def pym_parts(spectrum):
    count, types = np.array(spectrum, dtype=float).T
    n, seen = count @ types, int(types.sum())

    def log_weight(a, d):
        g = (psi(1) - psi(1 - d)) / (psi(a + 1) - psi(1 - d))
        new = np.log(a[:, None] + d[:, None] * np.arange(1, seen)).sum(axis=1)
        old = (gammaln(count - d[:, None]) - gammaln(1 - d[:, None])) @ types
        rising = np.log(a[:, None] + np.arange(1, n)).sum(axis=1)
        return -10 / (1 - g) + new + old - rising

    def entropy(a, d):
        old = ((count - d[:, None]) * psi(count - d[:, None] + 1)) @ types
        return psi(a + n + 1) - ((a + seen * d) * psi(1 - d) + old) / (a + n)

    return log_weight, entropy


@pytest.mark.parametrize(
    "spectrum",
    [
        [(1, 1), (2, 2), (4, 1)],
        [(12, 1)],
        [(3, 1), (7, 1)],
        [(1, 46), (2, 2)],
        [(1, 30), (20, 1)],
        [(5, 20)],
        [(1, 272), (2, 22), (3, 3), (4, 7), (6, 6), (16, 2), (49, 1)],
    ],
)
def test_pym_against_adaptive_quadrature(spectrum):
    log_weight, entropy = pym_parts(spectrum)
    coarse = np.mgrid[-5:20:0.25, -8:4:0.25].reshape(2, -1)
    top = log_weight(np.exp(coarse[0]), expit(coarse[1])).max()

    def integrand(points):
        a, d = np.exp(points[:, 0]), expit(points[:, 1])
        weight = np.exp(log_weight(a, d) - top) * a * d * (1 - d)
        return np.column_stack([weight, weight * entropy(a, d)])

    mass, moment = integrate.cubature(integrand, [-14, -22], [28, 6], rtol=1e-5).estimate
    assert ours("pym", spectrum) == pytest.approx(moment / mass, abs=5e-4)


def test_pym_spread_against_posterior_draws():
    spectrum, counts = [(1, 1), (2, 2), (4, 1)], np.array([4, 2, 2, 1])
    rng, draws, sticks = np.random.default_rng(0), 6000, 600
    a, d = np.mgrid[-4:9:0.05, 0.0025:0.9:0.005].reshape(2, -1)
    a = np.exp(a)
    weight = np.exp(pym_parts(spectrum)[0](a, d)) * a
    chosen = rng.choice(len(a), draws, p=weight / weight.sum())
    a, d = a[chosen, None], d[chosen, None]
    seen = rng.gamma(np.hstack([counts - d, a + 4 * d]))
    seen /= seen.sum(axis=1, keepdims=True)
    breaks = rng.beta(1 - d, a + d * (4 + np.arange(1, sticks + 1)))
    left = seen[:, -1:] * np.cumprod(1 - breaks, axis=1)
    p = np.hstack([seen[:, :-1], -np.diff(left, axis=1, prepend=seen[:, -1:]), left[:, -1:]])
    unbroken = left[:, -1:] * (psi(a + d * (4 + sticks) + 1) - psi(1 - d))
    drawn = stats.entropy(p, axis=1) + unbroken[:, 0]
    result = estimate(counts, "pym")
    assert result.value == pytest.approx(drawn.mean(), abs=4 * drawn.std() / math.sqrt(draws))
    assert result.sd == pytest.approx(drawn.std(), rel=0.05)


def test_pym_settles_on_the_parameters_of_a_huge_pitman_yor_spectrum():
    # As N grows, the share of types seen c times tends to d Gamma(c - d) / (Gamma(1 - d) c!).
    d, seen, c = 0.5, 10**9, np.arange(1, 20_000)
    types = np.round(seen * d * np.exp(gammaln(c - d) - gammaln(1 - d) - gammaln(c + 1)))
    n, seen = c @ types, types.sum()

    def loss(point):
        a, d = math.exp(point[0]), point[1]
        new = (seen - 1) * math.log(d) + gammaln(a / d + seen) - gammaln(a / d + 1)
        return -(new + types @ (gammaln(c - d) - gammaln(1 - d)) + gammaln(a + 1) - gammaln(a + n))

    best = optimize.minimize(loss, [15, 0.5], method="Nelder-Mead", options={"fatol": 1e-2}).x
    spectrum = np.column_stack([c, types]).astype(np.int64)
    expected = pym_parts(spectrum)[1](np.exp(best[:1]), best[1:])[0]
    assert ours("pym", spectrum) == pytest.approx(expected, abs=1e-5)


def test_nsb_without_k_is_the_limit_of_a_huge_k_for_samples_that_share_a_posterior():
    # The first three agree in N and in types seen, and so are integrated together.
    rows = [[7, 1, 1, 1], [4, 3, 2, 1], [3, 3, 2, 2], [9, 1, 0, 0], [900, 80, 1, 1], [2, 0, 0, 0]]
    s = Spectra.from_matrix(rows)
    shared, limit = (ESTIMATORS["nsb"].interval(s, k) for k in (None, 10**15))
    assert len(set(shared.value[:3].round(3))) == 3
    np.testing.assert_allclose(shared.value, limit.value, rtol=1e-6)
    np.testing.assert_allclose(shared.sd, limit.sd, rtol=1e-5)
