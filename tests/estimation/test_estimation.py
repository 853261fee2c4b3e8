"""The public functions: what they accept, what they refuse, and what their intervals mean."""

import doctest
import math
import subprocess
import sys
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse, stats

from entropy_core import EntropyWarning, estimate, estimate_many
from entropy_core.estimation import tokens as estimation
from entropy_core.estimation.bootstrap import resample
from entropy_core.spectrum import Spectra


@pytest.mark.parametrize(
    "counts",
    [
        (5, 2, 1),
        [5.0, 0, 2, 1],
        np.array([1, 2, 5], dtype=np.uint8),
        Counter("aaaaabbc"),
        Counter("aaaaabbc").values(),
        pd.Series([5, 2, 1], index=[7, 8, 9]),
        pd.Series([5, 2, 1], dtype="Int64"),
        (count for count in [5, 2, 1]),
    ],
)
def test_any_container_of_counts(counts):
    assert estimate(counts, "MLE", base=2).value == pytest.approx(stats.entropy([5, 2, 1], base=2))


@pytest.mark.parametrize("kind", [list, np.array, pd.DataFrame, sparse.csr_array])
def test_any_matrix(kind):
    rows = [[3, 0, 1], [0, 0, 9]]
    assert estimate_many(kind(rows), "mle") == pytest.approx(stats.entropy(rows, axis=1))


@pytest.mark.parametrize(
    ("counts", "options", "message"),
    [
        ([3, -1], {}, "counts must not be negative"),
        ([0.5, 0.5], {}, "counts must be whole numbers, not fractional"),
        ([1, math.nan], {}, "counts must not contain NaN"),
        ([1, math.inf], {}, "counts must be finite"),
        ([1, None], {}, "counts must be numbers"),
        ([], {}, "counts must not be empty"),
        ([0, 0], {}, "counts must not be empty"),
        (["a", "b"], {}, "counts must be numbers"),
        ("some text", {}, "counts must be numbers"),
        ([True, False], {}, "counts must be numbers"),
        ([[1, 2]], {}, "counts must have 1 dimension"),
        (7, {}, "counts must have 1 dimension"),
        ([2**63, 2**70], {}, "counts must total at most"),
        ([1, 2, 3], {"k": 2}, "k must be at least the number of types seen, 3"),
        ([1, 2], {"k": 2.5}, "k must be a whole number"),
        ([1, 2], {"k": math.inf}, "k must be a whole number"),
        ([1, 2], {"base": 1}, "base must be"),
        ([1, 2], {"alpha": 0}, "alpha must be"),
        ([1, 2], {"seed": -1}, "seed must be"),
        ([1, 2], {"method": "best"}, "method must be one of mle, mm"),
    ],
)
def test_bad_arguments_are_named(counts, options, message):
    with pytest.raises(ValueError, match=message):
        estimate(counts, **options)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [([[1, 2], [0, 0]], "row 1 is all zeros"), ([[1], "ab"], "be numbers"), ([1, 2], "2 dim")],
)
def test_bad_matrices_are_named(matrix, message):
    with pytest.raises(ValueError, match=message):
        estimate_many(matrix)


def test_nsb_without_a_repeat_warns_and_has_no_upper_bound():
    with pytest.warns(EntropyWarning, match="at least one repeated type"):
        result = estimate([1] * 8, "nsb")
    assert (result.value, result.high) == (pytest.approx(math.log(8)), math.inf)
    assert estimate([1] * 8, "nsb", k=20).high <= math.log(20)


@pytest.mark.parametrize(("k", "n"), [(20, 300), (3000, 5000)], ids=["multinomial", "poisson"])
def test_the_bootstrap_matches_a_plain_one(k, n):
    rng = np.random.default_rng(0)
    counts = rng.multinomial(n, (weights := 1 / np.arange(1, k + 1)) / weights.sum())
    plain = stats.entropy(rng.multinomial(n, counts / n, 2000), axis=1)
    results = [estimate(counts, "mle", seed=seed) for seed in range(10)]
    assert np.mean([result.sd for result in results]) == pytest.approx(plain.std(), rel=0.08)
    assert results[3] == estimate(counts, "mle", seed=3) != results[4]


def test_resamples_stay_with_their_own_sample():
    rows = np.zeros((4, 900), dtype=int)
    rows[0, :900], rows[1, :2], rows[2, :400], rows[3, :5] = 1, 7, 50, 1000
    drawn = resample(Spectra.from_matrix(rows), 30, np.random.default_rng(0))
    assert drawn.n.reshape(4, 30).mean(axis=1) == pytest.approx(rows.sum(axis=1), rel=0.03)


@given(
    st.lists(
        st.lists(st.sampled_from([0, 1, 2, 3, 10**6, 2**61]), min_size=3, max_size=3), min_size=1
    )
)
def test_spectra_tally_each_row(rows):
    rows = [[*row, 1] for row in rows]
    s = Spectra.from_matrix(rows)
    expected = [
        (i, count, types)
        for i, row in enumerate(rows)
        for count, types in sorted(Counter(filter(None, row)).items())
    ]
    assert list(zip(s.sample, s.count, s.types, strict=True)) == expected


def test_the_docstring_examples():
    failed, attempted = doctest.testmod(estimation)
    assert attempted and not failed


def test_the_core_leaves_the_dashboard_libraries_alone():
    program = """
import importlib, pkgutil, sys, entropy_core
for module in pkgutil.walk_packages(entropy_core.__path__, "entropy_core."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
assert "entropy_core.cli.app" in sys.modules and not {"streamlit", "plotly"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True)
