"""Counts in the containers that scientists keep them in."""

import tracemalloc
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse, stats

from entropy_core import distributions, estimate, estimate_many
from entropy_core.expectations import expected_plugin
from entropy_core.recommendation import recommend

VECTORS = {
    "Series": lambda x: pd.Series(x, index=list("abcde")),
    "nullable Series": lambda x: pd.Series(x).convert_dtypes(),
    "sparse Series": lambda x: pd.Series(x).astype(pd.SparseDtype(float, 0)),
    "one column": lambda x: pd.DataFrame({"n": x}),
    "sparse row": lambda x: sparse.csr_matrix([x]),
    "sparse vector": lambda x: sparse.dok_array(np.array(x)),
    "column sums": lambda x: sparse.csr_matrix([x]).sum(axis=0),
    "generator": lambda x: (value for value in x),
    "mapping": lambda x: dict(zip("abcde", x, strict=True)),
}
MATRICES = {
    "array": np.array,
    "DataFrame": lambda x: pd.DataFrame(x).rename(columns={0: "sparse", 1: "toarray"}),
    "nullable DataFrame": lambda x: pd.DataFrame(x).convert_dtypes(),
    "sparse DataFrame": lambda x: pd.DataFrame(x).astype(pd.SparseDtype(float, 0)),
    "DataFrame sparse in ones": lambda x: pd.DataFrame(x).astype(pd.SparseDtype(float, 1)),
    "csr": sparse.csr_matrix,
    "csc": sparse.csc_array,
    "dok": lambda x: sparse.dok_array(np.array(x)),
    "sparse rows": lambda x: list(sparse.csr_matrix(x)),
    "generators": lambda x: ((value for value in row) for row in x),
    "Series of Counters": lambda x: pd.Series([Counter(dict(enumerate(row))) for row in x]),
    "mapping of rows": lambda x: dict(enumerate(x)),
}
rows = st.lists(st.integers(0, 9), min_size=4, max_size=4).filter(any)


@pytest.mark.parametrize("held", VECTORS.values(), ids=VECTORS)
def test_one_sample_in_any_container(held):
    counts = [8, 4, 0, 3, 1]
    assert estimate(held(counts), "mle").value == pytest.approx(stats.entropy(counts))
    assert distributions.from_counts(held(counts)).entropy == pytest.approx(stats.entropy(counts))
    assert recommend(held(counts)) == recommend(counts)
    p = [count / 16 for count in counts]
    assert expected_plugin(held(p), 2) == pytest.approx(np.log(2) * (1 - np.dot(p, p)))


@given(st.lists(rows, min_size=1, max_size=5))
def test_many_samples_in_any_container(table):
    for name, held in MATRICES.items():
        found = estimate_many(held(table), "mle")
        np.testing.assert_allclose(found, stats.entropy(table, axis=1), atol=1e-14, err_msg=name)


@pytest.mark.parametrize("held", MATRICES.values(), ids=MATRICES)
@pytest.mark.parametrize(
    ("last", "rule"),
    [
        ([0, -2], r"not be negative.* at position \[1, 1\]"),
        ([0, 0.5], r"whole numbers.* at position \[1, 1\]"),
        ([0, 0], "row 1 is all zeros"),
    ],
)
def test_a_fault_is_found_in_any_container(held, last, rule):
    with pytest.raises(ValueError, match=f"matrix must .*{rule}"):
        estimate_many(held([[3, 1], last]))


def test_rows_may_differ_in_length():
    assert estimate_many([[1, 1], Counter("abca")], "mle", base=2) == pytest.approx([1, 1.5])


def test_a_cell_listed_twice_is_one_type_and_the_matrix_is_left_alone():
    matrix = sparse.coo_array((np.array([200, 200, 100], np.uint8), ([0, 0, 0], [0, 0, 1])))
    assert estimate_many(matrix, "mle")[0] == pytest.approx(stats.entropy([400, 100]))
    assert matrix.data.tolist() == [200, 200, 100]


def test_a_sparse_matrix_stays_sparse():
    rng, shape = np.random.default_rng(0), (5000, 10**9)
    where = np.repeat(np.arange(shape[0]), 20), rng.integers(shape[1], size=20 * shape[0])
    matrix = sparse.csr_array((rng.integers(2, 9, len(where[0])), where), shape=shape)
    tracemalloc.start()
    values = estimate_many(matrix)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * matrix.data.nbytes
    assert values[7] == pytest.approx(estimate(matrix[[7]].data).value)
    with pytest.raises(ValueError, match="pass one row or column"):
        estimate(matrix)
