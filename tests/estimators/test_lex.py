import math
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from entropy_core import EntropyWarning, distributions, estimate, estimate_many
from entropy_core.corpus import read_corpus
from entropy_core.datasets import SAMPLE_TEXT
from entropy_core.estimation.tokens import estimate_all
from entropy_core.estimators import ESTIMATORS, lex
from entropy_core.spectrum import Spectra
from scripts.evaluate_lex import SIZES, geometric_mean, rmse, score

spectra = st.dictionaries(
    st.integers(1, 6) | st.integers(1, 10**6),
    st.integers(1, 50) | st.integers(1, 10**7),
    min_size=1,
    max_size=12,
)


def one(spectrum):
    return Spectra.from_entries([0] * len(spectrum), list(spectrum), list(spectrum.values()))


@pytest.fixture(scope="module")
def novel():
    return distributions.from_counts(read_corpus(SAMPLE_TEXT).counts)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_beats_the_papers_best_on_real_lists_with_honest_intervals(shared_data, rng):
    files = [*(shared_data / "frequencies").iterdir(), *shared_data.rglob("tagalog.txt")]
    cells = []
    for file in sorted(files):
        lines = file.read_text(encoding="utf-8").splitlines()
        words = distributions.from_counts([int(line.split()[-1]) for line in lines])
        cells += [score(words.sample(n, 150, rng), words.entropy, lex.trained()) for n in SIZES]
    assert len(cells) == 4 * len(SIZES)
    # A guard against regression from the 0.42 in docs/lex.md.
    assert geometric_mean(cell["rmse"] / cell["rival"] for cell in cells) < 0.45
    covered = np.reshape([cell["covered"] for cell in cells], (4, -1))
    assert 0.90 <= covered.mean() <= 0.99
    assert covered.mean(axis=0).min() >= 0.85
    assert np.mean([cell["warned"] for cell in cells]) < 0.02


@pytest.mark.parametrize("n", [100, 1000, 10_000])
def test_halves_the_error_of_chao_wang_jost_on_a_large_zipf_vocabulary(n, rng):
    words = distributions.zipf(100_000)
    found = score(words.sample(n, 100, rng), words.entropy, lex.trained(), ["cwj"])
    assert found["rmse"] < found["rival"] / 2


def test_converges_on_a_novel(novel, rng):
    for n in (10**6, 10**8, 10**10):
        s = novel.sample(n, 20, rng)
        _, low, high, _ = lex.lex_interval(s)
        # Word surprisal has a standard deviation of about 3 nats.
        assert rmse(lex.lex(s), novel.entropy) < 5 / math.sqrt(n)
        assert np.mean((low <= novel.entropy) & (novel.entropy <= high)) >= 0.8
        assert (high - low).max() < 20 / math.sqrt(n)


def test_converges_while_singletons_remain(rng):
    types = np.round(1.5 ** np.arange(50))
    endless = distributions.from_spectrum(np.cumsum(types) ** -1.4, types)
    errors = []
    for n in (10**5, 10**7, 10**9):
        s = endless.sample(n, 2, rng)
        assert s.f(1).min() > 1000
        errors.append(rmse(lex.lex(s), endless.entropy))
        assert errors[-1] < rmse(ESTIMATORS["cwj"].values(s), endless.entropy)
    assert errors == sorted(errors, reverse=True)


@pytest.mark.parametrize("n", [10, 100, 1000, 100_000])
@pytest.mark.parametrize(
    "closed",
    [
        distributions.uniform(2),
        distributions.uniform(50),
        distributions.uniform(100_000),
        distributions.dirichlet(30),
        distributions.zipf(17),
        distributions.from_spectrum(0.87 ** np.arange(26), np.ones(26)),
    ],
    ids=["coin", "uniform", "huge uniform", "dirichlet", "tags", "letters"],
)
def test_warns_and_does_no_harm_on_closed_sets(closed, n, rng):
    truth, sample = closed.draw(100, rng)
    found = score(sample(n), truth, lex.trained(), ["cwj"])
    assert found["rmse"] < 1.1 * found["rival"]
    assert found["warned"] > 0.95


@pytest.mark.parametrize("n", [100, 300, 1000])
@pytest.mark.parametrize("family", ["uniform", "dirichlet", "zipf"])
def test_harm_is_limited_where_a_closed_set_can_pass_for_words(family, n, rng):
    truth, sample = getattr(distributions, family)(1000).draw(300, rng)
    s = sample(n)
    found = score(s, truth, lex.trained(), ["mle"])
    assert found["rmse"] < found["rival"]
    assert found["rmse"] < 2.7 * rmse(ESTIMATORS["cwj"].values(s), truth)
    assert found["warned"] > 0.5


@pytest.mark.parametrize("n", [50, 100, 300, 1000])
@pytest.mark.parametrize("family", ["uniform", "dirichlet", "zipf"])
def test_a_small_known_k_is_never_taken_for_words(family, n, rng):
    truth, sample = getattr(distributions, family)(1000).draw(300, rng)
    s = sample(n)
    value, low, high, _ = lex.lex_interval(s, 1000)
    assert value == pytest.approx(np.minimum(ESTIMATORS["cwj"].values(s), math.log(1000)))
    assert np.mean((low <= truth + 1e-12) & (truth <= high + 1e-12)) >= 0.85
    assert "K = 1,000 is far fewer types" in lex.lex_caveat(s, 1000)


def test_words_draw_no_warning(novel, rng):
    counts = np.repeat(novel.p, novel.types.astype(int))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert estimate(rng.multinomial(5000, counts), "lex").interval == "calibrated"
        estimate_many(rng.multinomial(5000, counts, size=30), "lex")


@pytest.mark.parametrize(
    ("counts", "cause"),
    [([3, 2, 1], "under 50 tokens"), ([400, 300, 200, 1], "closed or evenly used")],
)
def test_the_warning_names_its_cause(counts, cause):
    with pytest.warns(EntropyWarning, match=cause):
        estimate(counts, "lex")


def test_warns_on_word_pairs():
    pairs = read_corpus(SAMPLE_TEXT, ngram=2).counts
    with pytest.warns(EntropyWarning, match="repeat far less"):
        estimate(pairs, "lex")


def test_a_batch_warning_says_how_many_samples():
    with pytest.warns(EntropyWarning, match="50% of the samples"):
        estimate_many([[3, 2], [300, 200]], "lex")


@pytest.mark.parametrize("n", [1, 2, 49, 50, 10**4, 10**10])
def test_degenerate_samples(n):
    same = estimate_all(one({n: 1}), ["lex"])["lex"]
    assert same.value == same.low == 0 < same.high < math.inf
    distinct = estimate_all(one({1: n}), ["lex"])["lex"]
    assert math.log(n) <= distinct.value <= distinct.high < math.inf
    assert same.warnings
    assert distinct.warnings


@given(spectra)
def test_finite_ordered_and_never_below_zhang(spectrum):
    s = one(spectrum)
    value, low, high, sd = lex.lex_interval(s)
    assert 0 <= low <= value < high < math.inf
    assert sd > 0
    assert value >= ESTIMATORS["zhang"].values(s)


@given(spectra)
def test_is_zhang_without_singletons(spectrum):
    s = one({count + 1: types for count, types in spectrum.items()})
    assert lex.lex(s) == pytest.approx(ESTIMATORS["zhang"].values(s), abs=1e-12)


@given(spectra, st.integers(0, 100))
def test_a_known_k_caps_the_estimate_and_interval(spectrum, unseen):
    s = one(spectrum)
    k = int(s.seen[0]) + unseen
    value, low, high, _ = lex.lex_interval(s, k)
    uncapped = lex.lex(s) if k > 2000 else ESTIMATORS["cwj"].values(s)
    assert value == pytest.approx(np.minimum(uncapped, math.log(k)))
    assert 0 <= low <= value <= high <= math.log(k) + 1e-12


@given(st.lists(spectra, min_size=2, max_size=5))
def test_a_batch_equals_its_samples_one_by_one(batch):
    singles = [one(spectrum) for spectrum in batch]
    together = lex.lex(Spectra.concatenate(singles))
    assert together == pytest.approx([lex.lex(s).item() for s in singles], abs=1e-9)
