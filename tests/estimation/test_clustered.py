import math
import warnings
from collections import Counter
from dataclasses import astuple
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from entropy_core import METHODS, EntropyWarning, estimate
from entropy_core.corpus import Upload, read_corpus
from entropy_core.datasets import SAMPLE_TEXT, addresses
from entropy_core.documents import DocumentMatrix
from entropy_core.estimation import clustered, clustering
from entropy_core.estimation.clustered import estimate_documents, estimate_groups
from scripts import evaluate_documents as evaluation

small_corpora = st.lists(st.lists(st.integers(0, 12), max_size=70), min_size=1, max_size=6).filter(
    any
)


def quietly(*args, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", EntropyWarning)
        return estimate_documents(*args, **options)


def figures(found):
    return found.value, found.low, found.high


@pytest.fixture(scope="module")
def novel():
    return read_corpus(SAMPLE_TEXT).documents.matrix


@pytest.fixture(scope="module")
def speeches():
    return [document.sequence[:1500] for document in addresses().documents[::8]]


def test_the_shift_follows_its_definition_token_by_token():
    documents = [list(text) for text in ("aaabbcdxq", "aeeefcxr", "abgggghs", "xyyat")]
    pooled = Counter(token for document in documents for token in document)
    n, paired, confined = pooled.total(), 0, 0
    for document in documents:
        same = (len(document) - 1) / (n - 1)
        for token in (token for token in document if pooled[token] > 1):
            here, count = document.count(token), pooled[token]
            paired += (here - 1 - same * (count - 1)) / (count * (1 - same))
            confined += ((here == count) - same ** (count - 1)) / (1 - same ** (count - 1))
    spread = Counter(sum(token in document for document in documents) for token in pooled)
    tail = clustering.CONFINED_SURPRISAL * (spread[1] - 1) / (spread[1] + spread[2])
    repeated = sum(count for count in pooled.values() if count > 1)
    found = quietly(documents, "cwj")
    assert found.shift == pytest.approx(paired / (2 * n) + tail * confined / repeated)
    assert found.value == pytest.approx(estimate(pooled, "cwj").value + found.shift)


def test_both_measures_of_clustering_average_zero_over_every_shuffle():
    lengths, sums = np.array([1, 2, 4]), []
    part = np.repeat(np.arange(3), lengths)
    for tokens in set(permutations([0, 0, 1, 1, 2, 2, 3])):
        cells = sorted(Counter(zip(tokens, part, strict=True)).items())
        (word, where), here = np.array([cell for cell, _ in cells]).T, [n for _, n in cells]
        same_part = (lengths[where] - 1) / 6
        given = np.array(here, float), np.bincount(tokens) * 1.0, np.bincount(word), same_part
        sums.append([term @ here for term in clustering._token_terms(*given)[2:]])
    assert np.std(sums, axis=0).min() > 0.1
    assert np.mean(sums, axis=0) == pytest.approx(0, abs=1e-12)


def test_documents_of_one_repeated_tag_count_as_one_token_each():
    tags = "aaaaaaaaaabbbbbbcccc"
    found, single = quietly([[tag] * 500 for tag in tags]), estimate(Counter(tags), "mm")
    assert found.value == pytest.approx(single.value, abs=0.005)
    assert found.sd == pytest.approx(single.sd, rel=0.35)


@given(small_corpora, st.randoms())
def test_neither_order_nor_names_nor_empty_documents_matter(documents, random):
    found = quietly(documents)
    others = [[], *([f"w{token}" for token in document] for document in documents)]
    random.shuffle(others)
    assert astuple(quietly(others)) == astuple(found)
    assert 0 <= found.low <= found.value <= found.high
    assert found.documents == sum(map(bool, documents))


def test_bags_of_counts_give_what_their_tokens_give(speeches):
    mixed = [Counter(speeches[0]), np.array(speeches[1]), *speeches[2:]]
    assert quietly(list(map(Counter, speeches))) == quietly(speeches) == quietly(mixed)


@pytest.mark.parametrize("method", METHODS)
def test_a_group_gets_the_same_figure_in_a_batch_as_alone(method, speeches, monkeypatch):
    first = speeches[0]
    groups = [speeches[:4], [first], speeches[4:6], [Counter(first)], [first[:9]], speeches[5:]]
    options = {"base": 2, "seed": 3, "alpha": 0.5}
    alone = [quietly(group, method, **options) for group in groups]
    monkeypatch.setattr(clustered, "GROUPS_AT_ONCE", 4)
    monkeypatch.setattr(clustering, "ENTRIES_AT_ONCE", 2000)
    done = []
    matrices = list(map(DocumentMatrix.of, groups))
    batch = estimate_groups(matrices, method, progress=done.append, **options)
    assert [x.basis[0] for x in batch] == list("dssttd")
    assert np.array(list(map(figures, batch))) == pytest.approx(
        np.array(list(map(figures, alone))), abs=1e-4
    )
    assert done == [4 / 6, 1]


@pytest.mark.parametrize("method", ["lex", "cwj"])
def test_without_documents_or_order_it_is_the_estimate_from_counts(method, speeches):
    counts = Counter(speeches[0])
    expected = estimate(counts, method, base=2, seed=5)
    for document in (counts, sorted(speeches[0])):
        found = quietly([document], method, base=2, seed=5)
        assert (found.basis, found.interval) == ("tokens", expected.interval)
        assert figures(found) == pytest.approx(figures(expected))


def test_one_text_keeps_its_value_and_gets_a_wider_interval(novel):
    found, pooled = estimate_documents(novel), estimate(novel.pooled, "lex")
    assert (found.basis, found.value) == ("stretches", pytest.approx(pooled.value))
    assert found.high - found.low > 3 * (pooled.high - pooled.low)


def test_the_method_follows_what_was_counted(speeches):
    letters = [list("".join(speech)) for speech in speeches]
    lengths = [[min(len(word), 12) for word in speech] for speech in speeches]
    assert estimate_documents(speeches).method == "lex"
    assert estimate_documents(letters).method == estimate_documents(lengths).method == "cwj"
    assert estimate_documents(lengths, k=12).method == "nsb"
    assert estimate_documents(speeches, unit="tag").method == "nsb"


def test_a_known_alphabet_bounds_the_figures():
    found = quietly([[tag] * 30 + ["a"] for tag in "abcd"], k=4)
    assert found.low < found.value <= found.high == pytest.approx(math.log(4))


def test_cut_lists_are_not_corrected():
    rows = "".join(f"w{i}x\t{5000 // i}\n" for i in range(1, 1001))
    lists = [Upload(f"{n}.tsv", f"word\tcount\n{rows}".replace("9x", n).encode()) for n in "abc"]
    with pytest.warns(EntropyWarning, match="too low for the corpus"):
        found = estimate_documents(read_corpus(lists))
    assert (found.method, found.basis, found.shift) == ("mle", "tokens", 0)


def test_one_document_that_is_most_of_the_corpus_is_warned_of(speeches):
    with pytest.warns(EntropyWarning, match=r"One document is most of the corpus \(75%"):
        estimate_documents([speeches[0][:900], speeches[1][:100], speeches[2][:200]], "cwj")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"documents": [[], []]}, "documents must not be empty"),
        ({"documents": ["a b c"]}, "not a string"),
        ({"method": "best"}, "method must be one of"),
        ({"unit": "syllable"}, "unit must be one of"),
        ({"k": 2}, "k must be at least"),
        ({"base": 1}, "base must be"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        estimate_documents(**{"documents": [[1, 2], [2, 3], [3, 1]]} | arguments)


def scores(population, shapes, repeats=40, **told):
    rng = np.random.default_rng(0)
    return [evaluation.score(population, lengths, repeats, rng, **told) for lengths in shapes]


def test_intervals_hold_on_the_addresses_where_pooled_ones_do_not():
    cells = scores(addresses().documents.matrix, list(evaluation.GRID.values())[:5])
    found = evaluation.overall(cells)
    assert found.pooled_hits < 0.6
    assert found.hits >= 0.9
    assert min(cell.hits for cell in cells) >= 0.8
    assert found.half_width <= 2.6
    assert found.ratio < 1
    assert found.published_hits >= 0.8


def test_the_correction_undoes_most_of_what_clustering_does_to_lex(novel):
    shapes = [evaluation.GRID[name] for name in ("5 of 200", "5 of 2,000")]
    codes = novel.order(0)
    found = evaluation.overall(scores(DocumentMatrix.of(np.array_split(codes, 100)), shapes))
    # Lex has a bias of its own on this novel, which shuffled tokens show.
    mixed = evaluation.shuffled(novel, np.random.default_rng(0))
    own = evaluation.overall(scores(mixed, shapes)).pooled_bias
    assert abs(found.bias - own) < abs(found.pooled_bias - own) / 3
    assert found.hits >= 0.9


def test_intervals_hold_on_letters():
    letters = [list("".join(document.sequence[:1500])) for document in addresses().documents]
    (found,) = scores(
        DocumentMatrix.of(letters), [evaluation.GRID["20 of 2,000"]], unit="character"
    )
    assert found.hits >= 0.85 > found.pooled_hits


def test_slices_of_shuffled_tokens_agree_with_lex(novel):
    rng = np.random.default_rng(0)
    for documents, length in [(5, 200), (5, 2000), (100, 200), (2000, 5)]:
        lengths = evaluation.unequal(documents, length, rng)
        tokens = rng.permutation(novel.order(0))[: lengths.sum()]
        found = quietly(np.split(tokens, np.cumsum(lengths)[:-1]))
        pooled = estimate(np.bincount(tokens), "lex")
        assert abs(found.value - pooled.value) < pooled.sd / 2
        assert pooled.sd * 0.99 <= found.sd < pooled.sd * 1.6


def test_one_passage_reaches_its_novel_far_more_often_than_tokens_do(novel):
    (found,) = scores(novel, [evaluation.PASSAGES["one passage of 9,000"]])
    assert found.hits >= 0.8 > 0.6 > found.pooled_hits
