"""Samples drawn as passages and as documents."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from entropy_core import datasets, distributions, estimate, simulate
from entropy_core.cli import main
from entropy_core.estimation.clustered import estimate_documents
from entropy_core.simulation.populations import Population, TextSampler

quietly = pytest.mark.filterwarnings("ignore::entropy_core.EntropyWarning")


def numbered(lengths):
    """Documents in which a token's code is its place in the corpus."""
    return np.split(np.arange(sum(lengths)), np.cumsum(lengths)[:-1])


def drawn(documents, sampling, n, repeats=1, parts=10, rng=None):
    sampler = TextSampler(
        Population.of(documents), sampling, parts, rng or np.random.default_rng(0)
    )
    return sampler.samples(n, repeats)


@given(
    st.lists(st.integers(1, 30), min_size=2, max_size=6), st.integers(1, 200), st.integers(1, 12)
)
def test_a_sample_has_its_size_and_each_part_runs_on_within_one_document(lengths, n, parts):
    (sample,) = drawn(numbered(lengths), "documents", n, parts=parts)
    assert sample.lengths.sum() == n and sample.lengths.all() and len(sample) >= min(parts, n)
    for row in range(len(sample)):
        part = sample.order(row)
        (source,) = set(np.searchsorted(np.cumsum(lengths), part, side="right"))
        assert len(set(part)) == len(part) and (np.diff(part) % lengths[source] == 1).all()


@pytest.mark.parametrize(("sampling", "n"), [("passage", 20), ("documents", 400)])
def test_every_token_is_as_likely_as_any_other(sampling, n):
    """Otherwise the pooled frequencies would not be the truth behind the samples."""
    samples = drawn(numbered([3, 10, 27, 60]), sampling, n, 3000, parts=20)
    shares = sum(sample.pooled for sample in samples) / (3000 * n)
    assert shares == pytest.approx(np.full(100, 0.01), rel=0.12)


def test_part_of_a_document_without_order_is_a_random_subset():
    documents = [{"a": 500, "b": 500}, {"c": 500, "d": 500}]
    (sample,) = drawn(documents, "documents", 1000)
    assert not sample.ordered.any()
    assert sample.counts.data == pytest.approx(50, abs=20)


@quietly
@pytest.mark.parametrize("sampling", ["passage", "documents"])
def test_the_errors_are_those_of_the_public_estimates_on_the_same_samples(sampling):
    corpus = datasets.addresses()
    run = simulate(
        corpus, [900], repeats=3, methods=["cs"], sampling=sampling, coverage=True, base=2
    )
    assert run.methods == ("cs", "documents")
    assert run.entropy == pytest.approx(estimate(corpus.counts, "mle", base=2).value)
    rng = np.random.default_rng(0).spawn(2)[0]
    for i, sample in enumerate(drawn(corpus, sampling, 900, 3, rng=rng)):
        found = estimate_documents(sample, "lex", base=2)
        pooled = estimate(Counter(sample.codes.tolist()), "cs", base=2)
        assert run.entropy + run.errors[0, :, i] == pytest.approx([pooled.value, found.value])
        assert run.entropy + run.bounds[:, 0, 1, i] == pytest.approx([found.low, found.high])
        assert run.covered[0, 1, i] == (found.low <= run.entropy <= found.high)


def test_independent_tokens_of_a_corpus_are_those_of_its_counts():
    documents = [list("abracadabra"), Counter("alakazam")]
    pooled = distributions.from_counts(Counter("abracadabraalakazam"))
    assert simulate(documents, [5, 50]).rows() == simulate(pooled, [5, 50]).rows()


def test_bursts_and_not_the_way_of_drawing_are_what_spoils_the_interval():
    matrix = datasets.addresses().documents.matrix
    shuffled = np.split(np.random.default_rng(0).permutation(matrix.codes), matrix.bounds[1:-1])
    options = {"repeats": 60, "methods": ["lex"], "sampling": "documents", "coverage": True}
    lex, corrected = simulate(matrix, [5000], **options).metric("coverage")[0][0]
    assert lex < 0.6 and corrected > 0.85
    assert simulate(shuffled, [5000], **options).metric("coverage")[0].min() > 0.85


@pytest.mark.parametrize(
    ("truth", "options", "message"),
    [
        (distributions.zipf(9), {"sampling": "passage"}, "needs a corpus"),
        ([{"a": 9}, {"b": 9}], {"sampling": "passage"}, "needs the order"),
        ([["a", "b", "c"]], {"sampling": "passage"}, "at most 3 "),
        ([["a", "b", "c"]], {"sampling": "documents"}, "a single one"),
        (numbered([9, 9]), {"sampling": "documents", "documents": 0}, "documents must"),
        (numbered([9, 9]), {"sampling": "pages"}, "sampling must be one of"),
        ([0.5, 0.5], {}, "distribution must"),
    ],
)
def test_a_way_of_drawing_that_cannot_work_says_why(truth, options, message):
    with pytest.raises(ValueError, match=message):
        simulate(truth, [5], **options)


def test_the_command_draws_as_the_library_does(run_json, tmp_path, capsys):
    texts = ["a rose is a rose is a rose", "a whale is no fish", "it is a ship at sea"]
    for i, text in enumerate(texts):
        (tmp_path / f"{i}.txt").write_text(text)
    flags = ["--sampling", "documents", "--documents", "4", "--sizes", "12", "--repeats", "5"]
    expected = simulate(map(str.split, texts), [12], repeats=5, sampling="documents", documents=4)
    assert run_json("simulate", tmp_path, *flags)["rows"] == expected.rows()
    assert main(["simulate", str(tmp_path), "--documents", "4"]) != 0
    assert "only with --sampling documents" in capsys.readouterr().err
