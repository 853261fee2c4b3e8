import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import entropy

from entropy_core import METHODS, estimate
from entropy_core.comparison.corpora import Bounded, compare
from entropy_core.corpus import read_corpus
from entropy_core.datasets import SAMPLE_TEXT
from entropy_core.distributions import zipf
from entropy_core.expectations import expected_plugin

COUNTS = st.lists(st.integers(1, 50), min_size=2, max_size=20)


def test_a_difference_of_lopsided_intervals_matches_newcombes_worked_example():
    # 56 of 70 against 48 of 80, from their Wilson intervals.
    found = Bounded(0.8, 0.6918, 0.8770).minus(Bounded(0.6, 0.4905, 0.7004))
    assert (found.value, found.low, found.high) == pytest.approx((0.2, 0.0524, 0.3339), abs=1e-4)


def test_equal_size_removes_the_difference_that_size_alone_makes():
    rng, p = np.random.default_rng(0), zipf(5000).p
    short, long = rng.multinomial(500, p), rng.multinomial(20_000, p)
    found = compare({"short": short, "long": long}, "mle", base=2)
    (difference,) = found.differences
    assert found.size == 500
    assert difference.whole.value == pytest.approx(entropy(short, base=2) - entropy(long, base=2))
    assert difference.whole.high < -1
    assert found.corpora[1].equal.value == pytest.approx(
        expected_plugin(p, 500) / math.log(2), abs=0.07
    )
    assert abs(difference.equal.value) < 0.4


@pytest.mark.parametrize("size", [None, 100])
def test_the_equal_size_interval_is_as_wide_as_the_scatter_of_fresh_corpora(size):
    rng, a, b = np.random.default_rng(0), zipf(300).p, zipf(300, 1.2).p
    truth = expected_plugin(a, size or 200) - expected_plugin(b, size or 200)
    found = [
        compare(
            {"a": rng.multinomial(200, a), "b": rng.multinomial(600, b)}, "mle", size=size, seed=i
        )
        .differences[0]
        .equal
        for i in range(80)
    ]
    errors = np.array([x.value - truth for x in found])
    assert np.mean([x.low <= truth <= x.high for x in found]) >= 0.87  # 95% less 3 standard errors
    assert np.mean([x.high - x.value for x in found]) == pytest.approx(2 * errors.std(), rel=0.25)
    assert abs(errors.mean()) < 3 * errors.std() / math.sqrt(len(errors))


@pytest.mark.filterwarnings("ignore::entropy_core.EntropyWarning")
@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_its_own_estimate_for_each_whole_corpus(method):
    corpora = {"a": [9, 4, 2, 1, 1], "b": [3 * 10**9, 10**9, 5, 1], "c": [6, 6, 3, 2, 1, 1, 1]}
    found = compare(corpora, method, k=10)
    assert [(d.first, d.second) for d in found.differences] == [("a", "b"), ("a", "c"), ("b", "c")]
    assert found.corpora[2].whole.value == pytest.approx(estimate(corpora["c"], method, k=10).value)
    assert all(math.isfinite(d.equal.low + d.equal.high) for d in found.differences)


def test_an_unbounded_estimate_leaves_the_difference_unbounded_on_that_side():
    found = compare({"a": [1, 1, 1], "b": [5, 3, 1]}, "nsb")
    whole = found.differences[0].whole
    assert math.isfinite(whole.low) and whole.high == math.inf
    assert found.warnings[0].startswith("a: NSB needs")


@pytest.mark.parametrize(
    ("counts", "warned"), [([9, 5, 2], True), ([1] * 200, True), ([90, 50, 2], False)]
)
def test_subsamples_that_cannot_show_their_noise_earn_a_warning(counts, warned):
    found = compare({"a": counts, "b": [500, 300, 200]}, "mle")
    assert any("cannot be trusted" in warning for warning in found.warnings) == warned


@settings(max_examples=15)
@given(COUNTS, COUNTS)
def test_an_interval_holds_its_value_and_a_seed_repeats_it(a, b):
    found = compare({"a": a, "b": b}, "cs", seed=3)
    assert found == compare({"a": a, "b": b}, "cs", seed=3)
    for x in (found.differences[0].whole, found.differences[0].equal):
        assert x.low <= x.value <= x.high


@pytest.mark.parametrize(
    ("corpora", "options", "message"),
    [
        ({"a": [2, 1]}, {}, "from 2 to"),
        ({"a": [2, 1], "b": [1]}, {}, "b has one"),
        ({"a": [2, 1], "b": [4, -1]}, {}, "counts of b must not be negative"),
        ({"a": [2, 1], "b": [4, 1]}, {"size": 4}, "at most 3, the tokens in a"),
        ({"a": [2, 1], "b": [4, 1]}, {"size": 0}, "size must be at least 2"),
        ({"a": [2, 1], "b": [4, 1, 1]}, {"k": 2}, "k must be at least"),
    ],
)
def test_bad_input_is_refused_by_name(corpora, options, message):
    with pytest.raises(ValueError, match=message):
        compare(corpora, "mm", **options)


def test_cutting_a_short_text_slightly_does_not_blow_its_interval_up():

    words = read_corpus(SAMPLE_TEXT).documents.matrix.order(0)
    for start in range(0, 60_000, 3000):
        corpora = {"a": np.bincount(words[start : start + 234]), "b": np.bincount(words[-216:])}
        side = compare({n: c[c > 0] for n, c in corpora.items()}, "lex").corpora[0]
        assert side.equal.high - side.equal.low < 1.1 * (side.whole.high - side.whole.low)


def test_the_columns_of_a_frame_are_corpora():
    corpora = {"a": [9, 4, 2, 1], "b": [5, 5, 0, 3]}
    assert compare(pd.DataFrame(corpora), "mm") == compare(corpora, "mm")
