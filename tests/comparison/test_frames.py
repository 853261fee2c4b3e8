"""`entropy_by`, against `estimate` on each group."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from entropy_core import EntropyWarning, entropy_by, estimate

pytestmark = pytest.mark.filterwarnings("ignore::entropy_core.EntropyWarning")
ROWS = st.lists(st.tuples(st.sampled_from("xyz"), st.integers(0, 1), st.integers(0, 5)), min_size=1)
VERBS = pd.DataFrame({"verb": ["give", "tell", "give", None], "frame": ["NP", "NP", "PP", "S"]})


@given(ROWS)
def test_the_plug_in_is_scipys_on_each_group(rows):
    frame = pd.DataFrame(rows, columns=["a", "b", "item"], index=[7] * len(rows))
    found = entropy_by(frame, "item", ["a", "b"], "mle", base=2).set_index(["a", "b"])
    groups = frame.groupby(["a", "b"])["item"]
    expected = groups.apply(lambda items: stats.entropy(items.value_counts(), base=2))
    assert list(found.index) == list(expected.index)
    assert found["value"].tolist() == pytest.approx(expected.tolist(), abs=1e-12)
    assert found["tokens"].tolist() == groups.size().tolist()
    assert found["types"].tolist() == groups.nunique().tolist()


@pytest.mark.parametrize("method", ["nsb", "lex", "ww"])
def test_each_row_is_what_estimate_gives(method):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"verb": rng.integers(0, 4, 2000), "frame": rng.zipf(1.6, 2000)})
    for row in entropy_by(frame, "frame", "verb", method).itertuples():
        one = estimate(frame["frame"][frame["verb"] == row.verb].value_counts(), method)
        assert (row.value, row.low, row.high) == pytest.approx((one.value, one.low, one.high), 1e-4)
        assert not row.too_small


def test_small_groups_and_a_missing_group_are_kept():
    found = entropy_by(
        VERBS.astype({"verb": pd.CategoricalDtype(["give", "tell", "x"])}), "frame", "verb"
    )
    assert list(found) == ["verb", "tokens", "types", "value", "low", "high", "too_small"]
    assert found["tokens"].tolist() == [2, 1, 1] and found["too_small"].all()
    assert found["verb"].isna().tolist() == [False, False, True]


def test_missing_observations_are_left_out_with_a_count():
    with pytest.warns(EntropyWarning, match="1 of 4"):
        assert entropy_by(VERBS, "verb", "frame")["frame"].tolist() == ["NP", "PP"]


def test_a_column_of_counts_stands_for_repeated_rows():
    counted = VERBS.assign(n=[30, 0, 12, 5])
    repeated = counted.loc[counted.index.repeat(counted["n"])]
    pd.testing.assert_frame_equal(
        entropy_by(counted, "frame", "verb", counts="n"), entropy_by(repeated, "frame", "verb")
    )


def test_a_group_column_called_value_is_not_overwritten():
    found = entropy_by(VERBS.rename(columns={"verb": "value"}), "frame", "value")
    assert found["by_value"].tolist()[:2] == ["give", "tell"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (({"verb": []}, "frame", "verb"), "frame must be a pandas DataFrame"),
        ((VERBS, "form", "verb"), r"column must name one column of frame \(verb, frame\)"),
        ((VERBS, "frame", VERBS["verb"]), "by must name one column.*a Series"),
        ((VERBS, "frame", []), "by must name at least one"),
        ((VERBS[:0], "frame", "verb"), "column must hold at least one"),
        ((VERBS, "frame", "verb", "best"), "method must be one of"),
        ((VERBS, "frame", "verb", "nsb", 1), "k must be at least"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        entropy_by(*arguments)
