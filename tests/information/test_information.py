import itertools
import math
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from entropy_core import EntropyWarning, estimate_many
from entropy_core.estimators import ESTIMATORS
from entropy_core.information.joint import Joint
from entropy_core.information.measures import (
    association,
    conditional_entropy,
    mutual_information,
    normalized_mutual_information,
    variation_of_information,
)

TABLE = np.array([[9, 2, 0], [3, 7, 1], [1, 0, 6], [1, 1, 2], [0, 1, 0]])
pairs = st.lists(st.tuples(st.integers(0, 30), st.sampled_from("abcdefghijkl")), min_size=1)


def entropy(counts, method):
    return estimate_many([counts], method)[0]


def by_definition(table, method):
    return sum(column.sum() / table.sum() * entropy(column, method) for column in table.T)


@pytest.mark.filterwarnings("ignore::entropy_core.EntropyWarning")
@pytest.mark.parametrize("method", ESTIMATORS)
def test_each_measure_follows_its_definition(method):
    h_x, h_y = entropy(TABLE.sum(axis=1), method), entropy(TABLE.sum(axis=0), method)
    given_y, given_x = by_definition(TABLE, method), by_definition(TABLE.T, method)
    measures = {
        conditional_entropy: given_y,
        mutual_information: h_x - given_y,
        normalized_mutual_information: (h_x - given_y) / min(h_x, h_y),
        variation_of_information: given_y + given_x,
    }
    for function, expected in measures.items():
        assert function(TABLE, method=method) == pytest.approx(expected, abs=1e-5)


def test_plug_in_mi_is_the_g_statistic():
    g = stats.chi2_contingency(TABLE, correction=False, lambda_="log-likelihood").statistic
    nats = g / (2 * TABLE.sum())
    assert mutual_information(TABLE, method="mle") == pytest.approx(nats)
    assert mutual_information(TABLE, method="mle", base=2) == pytest.approx(nats / math.log(2))


@given(pairs)
def test_labels_counts_and_tables_agree_with_the_joint_entropy(observed):
    x, y = zip(*observed, strict=True)
    h_x, h_y, h_xy = (stats.entropy(list(Counter(v).values())) for v in (x, y, observed))
    tally = Counter(observed)
    padded_table = np.pad(pd.crosstab(pd.Series(x), pd.Series(y)), 1)
    for joint in (
        Joint.from_pairs(x, y),
        Joint.from_pairs(*zip(*tally, (99, "z"), strict=True), counts=[*tally.values(), 0]),
        Joint.from_table(padded_table),
    ):
        result = association(joint, methods=["mle"], permutations=0)["mle"]
        assert result.mi == pytest.approx(h_x + h_y - h_xy, abs=1e-12)
        assert result.vi == pytest.approx(2 * h_xy - h_x - h_y, abs=1e-12)


def test_corrected_mi_is_not_clipped():
    assert mutual_information([[5, 5], [5, 5]], method="mm") == pytest.approx(-1 / 40)


def test_p_values_match_an_enumeration_of_every_arrangement():
    x, y = "aaabbbcc", "mmmfffmf"
    results = association(list(x), list(y), ["mle", "jack"], permutations=20_000, test_vi=True)
    for method, result in results.items():
        exact = [
            association(list(x), other, [method], permutations=0)[method]
            for other in set(itertools.permutations(y))
        ]
        as_high = np.mean([other.mi >= result.mi - 1e-12 for other in exact])
        as_low = np.mean([other.vi <= result.vi + 1e-12 for other in exact])
        assert (result.mi_p, result.vi_p) == pytest.approx((as_high, as_low), abs=0.012)


def test_shuffling_by_a_column_moves_whole_units():
    nouns = [0, 0, 0, 0, 1, 1, 2, 2, 2, 3, 4]
    adjectives = list("aabcbbcdaad")
    genders = "mmfff"
    possible = [
        association(adjectives, [order[n] for n in nouns], ["mm"], permutations=0)["mm"].mi
        for order in set(itertools.permutations(genders))
    ]
    result = association(adjectives, [genders[n] for n in nouns], ["mm"], by=nouns)["mm"]
    assert set(result.shuffled_mi.round(9)) == set(np.round(possible, 9))


def test_shuffling_tokens_finds_an_effect_that_shuffling_nouns_rejects():
    nouns = np.repeat(np.arange(20), 10)  # each has an adjective of its own, whatever its gender
    assert association(nouns, nouns % 2, ["mle"])["mle"].mi_p == 0.001
    assert association(nouns, nouns % 2, ["mle"], by=nouns)["mle"].mi_p == 1


def test_large_counts_are_shuffled_as_tables_and_match_the_g_test():
    table = np.array([[2_001_500, 1_000_000], [3_998_000, 2_001_500], [600_400, 299_800]])
    expected = stats.chi2_contingency(table, lambda_="log-likelihood").pvalue
    result = association(table, methods=["mle"], permutations=4000)["mle"]
    assert 0.02 < expected < 0.5
    assert result.mi_p == pytest.approx(expected, abs=0.02)


def test_an_estimator_sees_the_same_shuffles_whatever_its_company():
    rng = np.random.default_rng(0)
    x, y = rng.integers(40, size=500), rng.integers(60, size=500)
    steps = []
    alone = association(x, y, ["mle"], permutations=1200, seed=3, progress=steps.append)
    together = association(x, y, ["nsb", "mle"], permutations=1200, seed=3)
    other = association(x, y, ["mle"], permutations=1200, seed=4)
    assert alone["mle"].shuffled_mi == pytest.approx(together["mle"].shuffled_mi)
    assert alone["mle"].shuffled_mi != pytest.approx(other["mle"].shuffled_mi)
    assert len(steps) > 1 and steps == sorted(steps) and steps[-1] == 1


@pytest.mark.parametrize("method", ESTIMATORS)
def test_shuffles_that_only_relabel_the_data_tie_with_it(method):
    x, y = list("aabbbccabcdd"), list("mmmmmfffffff")
    result = association(x, y, [method], by=y, permutations=30, test_vi=True)[method]
    assert (result.mi_p, result.vi_p) == (1, 1)
    assert "only 2 units" in result.warnings[-1]


def test_degenerate_data_is_flagged():
    with pytest.warns(EntropyWarning, match="Y has only one value"):
        assert math.isnan(normalized_mutual_information(["a", "b", "a"], ["m", "m", "m"]))
    with pytest.warns(EntropyWarning, match="100% of the observations.*swapping"):
        mutual_information([0, 1, 0, 1], [1, 2, 3, 4])


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (([1, 2], [1]), {}, "y must be as long as x"),
        (([], []), {}, "x must not be empty"),
        (([1, None], [1, 2]), {}, "missing values; got None at position 1"),
        (([1, 2], np.array([1, np.nan])), {}, "y must have no missing"),
        (([1, 2], pd.Series(["a", pd.NA], dtype="string")), {}, "y must have no missing"),
        (([[1], [2]], [1, 2]), {}, "one label for each observation"),
        ((TABLE, "mle"), {}, "method="),
        (([1, 2, 3],), {}, "two dimensions"),
        (([[1, -2], [3, 4]],), {}, "table must not be negative"),
        (([[0.5, 0.2], [0.1, 0.2]],), {}, "whole numbers"),
        (([[1, 2], [3]],), {}, "equal length"),
        ((TABLE,), {"by": [1]}, "not a contingency table"),
        ((TABLE,), {"permutations": 1}, "at least 2"),
        ((TABLE,), {"methods": ["best"]}, "must be one of"),
        ((TABLE * 10**10,), {}, "too many to shuffle"),
    ],
)
def test_bad_arguments_name_the_rule(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        association(*arguments, **options)


def test_a_table_taken_in_parts_gives_the_same_figures(monkeypatch):
    whole = association(TABLE, permutations=20, test_vi=True)
    monkeypatch.setattr("entropy_core.information.row_entropies._CELLS_AT_ONCE", 4)
    for key, found in association(TABLE, permutations=20, test_vi=True).items():
        assert (found.vi, found.vi_p) == pytest.approx((whole[key].vi, whole[key].vi_p))
        assert found.shuffled_mi == pytest.approx(whole[key].shuffled_mi)
