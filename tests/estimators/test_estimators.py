"""Each estimator against reference values and against its definition, written out slowly."""

import json
import math
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from entropy_core import METHODS, estimate, estimate_many
from entropy_core.estimation.tokens import estimate_all
from entropy_core.estimators import ESTIMATORS
from entropy_core.estimators.special import log_rising_excess, trigamma
from entropy_core.spectrum import Spectra

pytestmark = pytest.mark.filterwarnings("ignore::entropy_core.EntropyWarning")

# From R's `entropy`, `ndd`, the authors' code and 40-digit integration.
REFERENCE = json.loads((Path(__file__).parents[1] / "reference/estimators.json").read_text())
cases = pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
samples = st.lists(st.integers(1, 30), min_size=1, max_size=12)

EXTREMES = {
    "one token": [(1, 1)],
    "two of a kind": [(2, 1)],
    "one type": [(10**10, 1)],
    "all singletons": [(1, 10**10)],
    "one repeat": [(1, 10**10 - 2), (2, 1)],
    "two repeats": [(1, 10**10 - 4), (2, 2)],
    "no singletons": [(10**4, 10**6)],
    "lopsided": [(1, 1), (10**10 - 1, 1)],
    "fair coin": [(5 * 10**9, 2)],
    "long tail": [(c, 10**9 // c**2) for c in range(1, 300)] + [(10**9, 3)],
    "the most allowed": [(1, 10**11), (2, 10**10), (4 * 10**14, 2)],
}


def expand(case):
    return np.repeat(*np.array(case["spectrum"]).T)


def spectra(pairs):
    count, types = np.array(pairs).T
    return Spectra.from_entries(np.zeros(len(count)), count, types)


@cases
def test_reference_values(case):
    counts = expand(case)
    for k, expected in ((None, case["k_unknown"]), (case["k"], case["k_known"])):
        for method, value in expected.items():
            tolerance = 1e-6 if method == "nsb" else 1e-8
            assert estimate(counts, method, k=k).value == pytest.approx(
                value, abs=tolerance, rel=1e-15
            )


@cases
def test_nsb_spread_matches_ndd(case):
    # At K = 1e12 ndd loses every digit and reports 0; the K -> infinity limit is the oracle there.
    expected = case["ndd"]["nsb_k_known_sd"] or estimate(expand(case), "nsb").sd
    assert estimate(expand(case), "nsb", k=case["k"]).sd == pytest.approx(expected, rel=0.02)


@given(samples.filter(lambda counts: sum(counts) > 1))
def test_jackknife_leaves_each_token_out(counts):
    n = sum(counts)
    without = [stats.entropy(np.array(counts) - row) for row in np.eye(len(counts))]
    expected = n * stats.entropy(counts) - (n - 1) / n * np.dot(counts, without)
    assert estimate_many([counts], "jack")[0] == pytest.approx(expected, abs=1e-10)


def test_jackknife_keeps_its_digits_at_ten_billion_tokens():
    counts = [6 * 10**9, 4 * 10**9 - 8, 5, 2, 1]
    with mp.workdps(50):

        def entropy(cs):
            return -sum(mp.mpf(c) / sum(cs) * mp.log(mp.mpf(c) / sum(cs)) for c in cs if c)

        n = sum(counts)
        without = [entropy([c - (i == j) for j, c in enumerate(counts)]) for i in range(5)]
        expected = n * entropy(counts) - mp.mpf(n - 1) / n * mp.fdot(counts, without)
    assert estimate(counts, "jack").value == pytest.approx(float(expected), abs=1e-14)


@given(samples)
def test_zhang_is_his_series(counts):
    n = sum(counts)
    expected = sum(
        c / n * math.prod(1 - (c - 1) / (n - j) for j in range(1, v + 1)) / v
        for c in counts
        for v in range(1, n - c + 1)
    )
    assert estimate_many([counts], "zhang")[0] == pytest.approx(expected, abs=1e-10)


@given(samples)
def test_grassberger_is_his_formula(counts):
    c = np.array(counts)
    g = special.psi(c) + (-1.0) ** c / 2 * (special.psi((c + 1) / 2) - special.psi(c / 2))
    expected = math.log(c.sum()) - c @ g / c.sum()
    assert estimate_many([counts], "grassberger")[0] == pytest.approx(expected, abs=1e-10)


@given(samples.filter(lambda counts: sum(counts) > 1), st.integers(1, 20))
def test_shrinkage_spreads_over_unseen_types(counts, unseen):
    p = np.array(counts + [0] * unseen) / sum(counts)
    intensity = min((1 - p @ p) / ((sum(counts) - 1) * ((p - 1 / len(p)) ** 2).sum()), 1)
    expected = stats.entropy(intensity / len(p) + (1 - intensity) * p)
    assert estimate_many([counts], "shrink", k=len(p))[0] == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("name", ["one repeat", "all singletons", "long tail"])
def test_chao_wang_jost_at_corpus_size(name):
    s = spectra(EXTREMES[name])
    with mp.workdps(40):
        n, f1, f2 = (mp.mpf(x[0]) for x in (s.n, s.f(1), s.f(2)))
        a = 2 * f2 / ((n - 1) * f1 + 2 * f2) if f2 else 2 / ((n - 1) * (f1 - 1) + 2)
        # Euler-Maclaurin: the sum is its integral plus half its first term, to within 1 / N^2.
        rate = -mp.log1p(-a)
        tail = (1 - a) * (mp.exp(n * rate) * mp.e1(n * rate) + 1 / (2 * n))
    correction = ESTIMATORS["cwj"].values(s) - ESTIMATORS["zhang"].values(s)
    assert correction[0] == pytest.approx(float(f1 / n * tail), abs=1e-9)


def test_wolpert_wolf_summarises_its_dirichlet_posterior():
    counts, k, alpha = [9, 3, 1, 1], 7, 0.5
    p = np.random.default_rng(0).dirichlet(np.array([*counts, 0, 0, 0]) + alpha, 200_000)
    drawn = stats.entropy(p, axis=1)
    result = estimate(counts, "ww", k=k, alpha=alpha)
    assert result.value == pytest.approx(drawn.mean(), abs=0.002)
    assert result.sd == pytest.approx(drawn.std(), rel=0.01)
    assert [result.low, result.high] == pytest.approx(np.quantile(drawn, [0.025, 0.975]), abs=0.02)


@pytest.mark.parametrize("k", [None, 10**12])
@pytest.mark.parametrize("name", EXTREMES)
def test_extreme_samples_stay_finite_and_ordered(name, k):
    s = spectra(EXTREMES[name])
    for result in estimate_all(s, k=k).values():
        assert math.isfinite(result.value), result
        assert result.low <= result.value <= result.high, result
        assert math.isfinite(result.high) or result.warnings, result


@pytest.mark.parametrize(
    ("name", "truth"),
    [("one type", 0), ("fair coin", math.log(2)), ("no singletons", math.log(1e6))],
)
def test_every_estimator_finds_a_well_sampled_truth(name, truth):
    for result in estimate_all(spectra(EXTREMES[name])).values():
        assert result.value == pytest.approx(truth, abs=2e-4), result


@pytest.mark.parametrize("k", [None, 40])
@pytest.mark.parametrize("method", METHODS)
def test_a_sample_does_not_depend_on_its_batch(method, k):
    rng = np.random.default_rng(0)
    sizes = [1, 2, 3, 10, 10, 100, 10**4, 10**7, 10**10]
    rows = np.array([rng.multinomial(n, rng.dirichlet([a] * 40)) for n in sizes for a in (0.05, 5)])
    alone = [estimate(rng.permutation(row), method, k=k).value for row in rows]
    assert estimate_many(rows, method, k=k) == pytest.approx(alone, abs=1e-6)


@given(st.floats(-25, 50), st.floats(0, 23))
def test_special_functions_keep_their_digits(log_a, log_c):
    a, c = math.exp(log_a), round(math.exp(log_c))
    with mp.workdps(80):
        expected = mp.loggamma(mp.mpf(a) + c) - mp.loggamma(a) - c * mp.log(a)
    assert log_rising_excess(a, c) == pytest.approx(float(expected), rel=1e-11, abs=1e-12)
    many = np.full(1000, a)  # a few values would be left to SciPy
    assert trigamma(many)[0] == pytest.approx(special.polygamma(1, a), rel=1e-13)
