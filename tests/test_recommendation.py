import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from entropy_core import distributions
from entropy_core.corpus import read_corpus
from entropy_core.datasets import SAMPLE_TEXT
from entropy_core.estimation.tokens import estimate_all
from entropy_core.recommendation import UNITS, recommend
from scripts.evaluate_recommendation import regrets

TAGS = [900, 700, 400, 300, 120, 60, 9, 1]


@pytest.fixture(scope="module")
def novel():
    return np.array(list(read_corpus(SAMPLE_TEXT).counts.values()))


def sample(counts, n):
    return np.random.default_rng(0).multinomial(n, counts / counts.sum())


@pytest.mark.parametrize(
    ("n", "options", "method", "published"),
    [
        (1000, {}, "lex", "ht"),
        (20_000, {}, "lex", "nsb"),
        (20_000, {"unit": "lemma"}, "lex", "nsb"),
        (20_000, {"unit": "unknown"}, "lex", "nsb"),
        (20_000, {"k": 10**6}, "lex", "nsb"),
        (20_000, {"ngram": 2}, "lex", "cwj"),
        (1000, {"k": 1500}, "nsb", "nsb"),
        (1000, {"unit": "character"}, "nsb", "nsb"),
    ],
)
def test_choice_for_counts_shaped_like_words(novel, n, options, method, published):
    advice = recommend(sample(novel, n), **options)
    assert (advice.estimate.method, advice.published.method) == (method, published)


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize(("k", "method"), [(None, "cwj"), (17, "nsb")])
def test_a_closed_set_gets_a_published_method_whatever_its_label(unit, k, method):
    advice = recommend(TAGS, unit=unit, k=k, base=2)
    assert advice.estimate == advice.published == estimate_all(TAGS, [method], k=k, base=2)[method]
    assert not advice.too_small
    assert ("17 possible types" in advice.reason) == (k == 17)


def test_word_ngrams_that_barely_repeat_are_not_taken_for_a_closed_set():
    assert recommend([2] + [1] * 300, ngram=3).estimate.method == "lex"


def test_the_reason_is_drawn_from_the_sample():
    reason = recommend([1000, 600] + [1] * 400, unit="tag", ngram=3).reason
    assert "2,000 tag 3-grams of 402 types" in reason
    assert "about 80%" in reason


def test_a_cut_list_gets_the_plug_in_and_a_warning(novel):
    kept = novel[novel >= 5]
    advice, p = recommend(kept, cut_at=5), kept / kept.sum()
    assert advice.estimate.value == pytest.approx(-p @ np.log(p))
    assert "cut at a frequency of 5" in advice.reason
    assert "under 5 times" in advice.estimate.warnings[0]
    assert recommend(novel, cut_at=1) == recommend(novel)


@pytest.mark.parametrize(
    ("counts", "cause"),
    [([1], "fewer than 50"), ([20, 20], "fewer than 50"), ([1] * 5000, "no type occurs twice")],
)
def test_too_small_says_why(counts, cause):
    advice = recommend(counts)
    assert advice.too_small
    assert advice.reason.startswith("This sample is too small to tell")
    assert cause in advice.reason


@pytest.mark.parametrize("base", [None, 2, 10**6])
def test_too_small_follows_the_interval_in_any_base(novel, base):
    assert "one nat" in recommend(sample(novel, 100), base=base).reason
    assert not recommend(sample(novel, 2000), base=base).too_small


@pytest.mark.parametrize(
    "options", [{"unit": "words"}, {"ngram": 0}, {"cut_at": 1.5}, {"k": 3}, {"base": 1}]
)
def test_bad_arguments_are_named(options):
    with pytest.raises(ValueError, match=f"^{next(iter(options))} must"):
        recommend(TAGS, **options)


@given(st.lists(st.integers(1, 3) | st.integers(1, 10**6), min_size=1), st.sampled_from(UNITS))
def test_any_sample_gets_a_finite_answer_and_a_published_one(counts, unit):
    advice = recommend(counts, unit=unit)
    assert advice.published.method != "lex"
    assert advice.estimate.low <= advice.estimate.value < math.inf


@pytest.mark.parametrize(
    ("population", "unit"),
    [(distributions.zipf(100_000), "word"), (distributions.zipf(17), "tag")],
    ids=["words", "tags"],
)
@pytest.mark.parametrize("n", [100, 3000])
def test_the_rule_is_near_the_best_in_hindsight(population, unit, n):
    told = {"unit": unit, "ngram": 1, "k": None}
    found = regrets(population, n, told, 250, np.random.default_rng(0))
    assert found["rule"] < 1.25
    assert found["covered"] > 0.8
