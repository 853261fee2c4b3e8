import json
import math
from collections import Counter
from dataclasses import astuple
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from entropy_core.comparison.lexical import diversity_by_document, lexical_diversity
from entropy_core.documents import DocumentMatrix

REFERENCE = json.loads((Path(__file__).parents[1] / "reference/lexical_diversity.json").read_text())


@pytest.mark.parametrize("case", REFERENCE["cases"], ids=lambda case: case["name"])
def test_the_measures_match_lexicalrichness(case):
    tokens, peer = case["tokens"], case["lexicalrichness"]
    # With no repeat there is no factor to divide by; the peer gives the text's length instead.
    mtld = peer["mtld_0.72"] if peer["ttr"] < 1 else math.nan
    expected = peer.get("mattr_50", math.nan), mtld, peer.get("hdd_42", math.nan)
    close = {"abs": REFERENCE["tolerance"], "nan_ok": True}
    assert astuple(lexical_diversity(tokens)) == pytest.approx(expected, **close)
    assert lexical_diversity(tokens, window=10).mattr == pytest.approx(peer["mattr_10"], **close)


@settings(max_examples=30)
@given(st.lists(st.integers(0, 5), min_size=4, max_size=10))
def test_mattr_and_hdd_are_means_over_every_window_and_every_draw(tokens):
    found = lexical_diversity(np.array(tokens), window=4, draws=3)
    windows = [tokens[i : i + 4] for i in range(len(tokens) - 3)]
    assert found.mattr == pytest.approx(np.mean([len(set(w)) / 4 for w in windows]))
    assert found.hdd == pytest.approx(np.mean([len(set(d)) / 3 for d in combinations(tokens, 3)]))


def test_a_batch_gives_each_document_its_own_values():
    texts = [case["tokens"] for case in REFERENCE["cases"]]
    documents = [*texts, Counter(texts[0]), *texts]
    found = diversity_by_document(DocumentMatrix.of([[], *documents]))
    alone = [(math.nan,) * 3, *(astuple(lexical_diversity(d)) for d in documents)]
    np.testing.assert_allclose(np.column_stack(list(found.values())), alone)


def test_counts_have_only_the_measure_that_needs_no_order():
    tokens = REFERENCE["cases"][0]["tokens"]
    expected = math.nan, math.nan, lexical_diversity(tokens).hdd
    assert astuple(lexical_diversity(Counter(tokens))) == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("tokens", "options", "message"),
    [
        ("a b a", {}, "tokens must be .* not a string"),
        ([], {}, "tokens must not be empty"),
        (["a"], {"window": 0}, "window must be at least 1"),
        (["a"], {"threshold": 1}, "threshold must be below 1"),
    ],
)
def test_bad_input_is_refused_by_name(tokens, options, message):
    with pytest.raises(ValueError, match=message):
        lexical_diversity(tokens, **options)
