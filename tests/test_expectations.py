"""The exact averages against a sum over every possible sample."""

from collections import Counter
from itertools import product
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom, entropy

from entropy_core.expectations import expected_jackknife, expected_plugin, expected_types


def plugin(tokens):
    return entropy(list(Counter(tokens).values())) if tokens else 0.0


def jackknife(tokens):
    n = len(tokens)
    left_out = [plugin(tokens[:i] + tokens[i + 1 :]) for i in range(n)]
    return n * plugin(tokens) - (n - 1) * np.mean(left_out)


def average(statistic, p, n):
    samples = product(range(len(p)), repeat=n)
    return sum(prod(p[token] for token in sample) * statistic(sample) for sample in samples)


@pytest.mark.parametrize("n", [1, 2, 5])
@pytest.mark.parametrize("p", [[1.0], [0.5, 0.5, 0.0], [0.7, 0.2, 0.1]])
@pytest.mark.parametrize(
    ("exact", "statistic"),
    [
        (expected_plugin, plugin),
        (expected_jackknife, jackknife),
        (expected_types, lambda tokens: len(set(tokens))),
    ],
)
def test_against_every_possible_sample(exact, statistic, p, n):
    assert exact(np.array(p), n) == pytest.approx(average(statistic, p, n), abs=1e-12)


def test_leaving_out_improbable_counts_loses_nothing():
    p, n = np.array([0.9, 0.09, 0.009, 0.0009, 0.0001]), 10_000
    count = np.arange(1, n + 1)[:, None]
    whole_sum = np.sum(binom.pmf(count, n, p) * count / n * np.log(n / count))
    assert expected_plugin(p, n) == pytest.approx(whole_sum, abs=1e-10)


@given(st.lists(st.integers(1, 1000), min_size=2, max_size=30), st.integers(1, 2000))
def test_the_plugin_falls_short_and_less_so_with_more_data(weights, n):
    p = np.array(weights) / sum(weights)
    assert expected_plugin(p, n) < expected_plugin(p, 2 * n) < entropy(p)


def test_the_jackknife_has_no_bias_left_at_a_large_n():
    p = np.array([0.5, 0.3, 0.15, 0.05])
    assert expected_jackknife(p, 100_000) == pytest.approx(entropy(p), abs=1e-7)


@pytest.mark.parametrize(
    ("p", "n", "rule"),
    [
        ([5, 3, 2], 10, "p must sum to 1 .*got 10"),
        ([0.5, 0.3], 10, "p must sum to 1"),
        ([1.5, -0.5], 10, "p must not be negative"),
        ([0.5, np.nan], 10, "p must not contain NaN"),
        ([], 10, "p must not be empty"),
        (np.full((2, 2), 0.25), 10, "p must have 1 dimension"),
        ([0.5, 0.5], 0, "n must be at least 1"),
        ([0.5, 0.5], 2.5, "n must be a whole number"),
        ([0.5, 0.5], 1e13, "n must be at most"),
    ],
)
def test_bad_arguments_are_named(p, n, rule):
    with pytest.raises(ValueError, match=rule):
        expected_plugin(p, n)


def test_rounded_probabilities_are_scaled_to_one():
    assert expected_plugin([0.3333] * 3, 5) == pytest.approx(average(plugin, [1 / 3] * 3, 5))


def test_a_huge_sample_has_millers_bias():
    p, n = np.array([0.5, 0.3, 0.15, 0.05]), 10**10
    assert entropy(p) - expected_plugin(p, n) == pytest.approx(3 / (2 * n), rel=0.2)
