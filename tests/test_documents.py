"""Callers' documents, coded."""

import pickle
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from entropy_core.documents import Document, DocumentMatrix, ranked_counts

TEXTS = st.lists(st.lists(st.sampled_from("abcdef"), max_size=12), min_size=1).filter(any)


def views(matrix):
    return [Document("", {}, matrix, row) for row in range(len(matrix))]


@given(TEXTS, st.randoms())
def test_coding_loses_nothing(texts, random):
    given = [Counter(text) if random.random() < 0.3 else text for text in texts]
    rows = random.choices(range(len(texts)), k=3)
    matrix = pickle.loads(pickle.dumps(DocumentMatrix.of(given).take(rows).compact()))
    for document, row, counts in zip(views(matrix), rows, matrix.counts.toarray(), strict=True):
        assert document.counts == Counter(texts[row])
        assert {
            w: n for w, n in zip(matrix.vocabulary, counts, strict=True) if n
        } == document.counts
        assert document.tokens == len(texts[row])
        assert document.sequence == (texts[row] if isinstance(given[row], list) else None)
    assert ranked_counts(matrix) == Counter(word for row in rows for word in texts[row])


@pytest.mark.parametrize(
    "documents",
    [
        [np.array([7, 7, 8]), np.array([8])],
        (iter(text) for text in (["a", "a", "b"], ["b"])),
        [pd.Series(["a", "a", "b"]), pd.Series(["b"]).value_counts()],
        [pd.Series([7, 7, 8]).value_counts(), {8: 1, 9: 0}],
        {"one": ["a", "a", "b"], "two": ["b"]},
        csr_array([[2, 1], [0, 1]]),
        pd.DataFrame({"documents": [2, 0], "matrix": [1, 1]}),
        [*views(DocumentMatrix.of([["a", "a", "b"]])), *views(DocumentMatrix.of([["b"]]))],
    ],
)
def test_what_scientists_pass(documents):
    assert DocumentMatrix.of(documents).counts.toarray().tolist() == [[2, 1], [0, 1]]


def test_one_document_of_a_corpus_is_not_taken_for_all():
    _, second = views(DocumentMatrix.of([["a", "a"], ["b"]]))
    assert DocumentMatrix.of(second).lengths.tolist() == [1]


@pytest.mark.parametrize(
    ("documents", "cause"),
    [
        ("a text", "list of documents"),
        (["a text"], r"documents\[0\].*not a string"),
        ([], "at least one document"),
        ([[], []], "must not be empty"),
        ([{"a": 1}, {"a": -1}], r"documents\[1\] must not be negative"),
        ([[["a"]]], "hashable"),
        ([[1.0, np.nan]], "missing values"),
        ({"a": 3}, "sequence of tokens"),
        (pd.DataFrame({"text": ["a b"]}), "must hold counts"),
    ],
)
def test_bad_documents_are_named(documents, cause):
    with pytest.raises(ValueError, match=cause):
        DocumentMatrix.of(documents)
