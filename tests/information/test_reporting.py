"""The MI to report: its accuracy, its interval, its units and its cautions."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse, stats

from entropy_core import EntropyWarning, association, mutual_information
from entropy_core.datasets import addresses
from entropy_core.information.joint import Joint
from entropy_core.studies.simulated_nouns import REPEATS, simulate_corpus, simulate_errors
from scripts.evaluate_mi import FIGURES, pooled, score
from scripts.mi_truths import draw, entropies, with_units

VERBS = np.array([[46, 15], [6, 11]])
triples = st.lists(
    st.tuples(st.integers(0, 9), st.integers(0, 3), st.integers(1, 30)), min_size=1, max_size=40
)


def auto(*data, **options):
    return association(*data, methods=["auto"], **{"permutations": 0} | options)["auto"]


def test_it_beats_every_entropy_estimator_on_the_bundled_addresses():
    rng, groups = np.random.default_rng(0), addresses().documents.split("delivery").values()
    counts = np.column_stack([group.matrix.counts.sum(axis=0) for group in groups])
    real = counts / counts.sum()
    scores = [
        score(p, [draw(p, n, rng) for _ in range(10)])
        for p in (real, np.outer(real.sum(axis=1), real.sum(axis=0)))
        for n in (100, 1000, 10_000)
    ]
    found = dict(zip(FIGURES, pooled(scores), strict=True))
    assert found["RMSE/NSB"] <= 0.45 and found["RMSE/best"] <= 0.65
    assert found["hits MI"] >= 0.88 and found["width/RMSE"] <= 2.8


@pytest.mark.parametrize("table", [[[4, 4], [1, 1]], [[6, 4], [4, 6]], [[9, 1], [1, 9]]])
def test_the_intervals_of_a_dense_table_hold_the_truth(table):
    rng, p = np.random.default_rng(0), np.array(table) / np.sum(table)
    found = score(p, [draw(p, 200, rng) for _ in range(40)])
    assert min(found["hits MI"], found["H(X|Y)"], found["H(Y|X)"]) >= 0.88
    assert found["RMSE/best"] < 1.1


def test_a_dense_table_gets_miller_madow_and_a_sparse_one_fade():
    dense, g = auto(VERBS), stats.chi2_contingency(VERBS, False, "log-likelihood").statistic
    assert dense.mi == pytest.approx((g - 1) / (2 * VERBS.sum()))
    assert (dense.method, dense.published.method) == ("mm", "mm") and not dense.warnings
    corpus = simulate_corpus()
    results = association(corpus.adjectives, corpus.genders, ["auto", "fade", "hs", "mle"])
    assert results["auto"].mi == results["fade"].mi and results["auto"].mi_low == 0
    assert results["auto"].published.mi == results["hs"].mi
    assert results["auto"].mi_p == results["mle"].mi_p
    assert results["auto"].mi_p == auto(corpus.adjectives, corpus.genders, permutations=1000).mi_p


@settings(max_examples=25)
@given(triples)
def test_it_is_bounded_and_symmetric(cells):
    x, y, counts = zip(*cells, strict=True)
    one, other = auto(x, y, counts=counts), auto(y, x, counts=counts)
    most = min(stats.entropy(np.bincount(v, counts)) for v in (x, y))
    assert 0 <= one.mi_low <= one.mi <= one.mi_high + 1e-12
    assert one.mi <= min(most, one.h_x, one.h_y) + 1e-12
    assert one.h_x_given_y_low <= one.h_x_given_y <= one.h_x_given_y_high
    assert (one.mi, one.mi_low, one.mi_high, one.h_x_given_y_high) == pytest.approx(
        (other.mi, other.mi_low, other.mi_high, other.h_y_given_x_high)
    )


def test_bits_rescale_every_entropy():
    table = np.repeat(VERBS // 6, 9, axis=0)
    nats, bits = auto(table), auto(table, base=2)
    for name in ("mi", "mi_low", "mi_high", "vi", "h_x", "h_y_given_x_high"):
        assert getattr(bits, name) == pytest.approx(getattr(nats, name) / math.log(2))
    assert (bits.nmi, bits.published.mi * math.log(2)) == pytest.approx(
        (nats.nmi, nats.published.mi)
    )


@pytest.mark.parametrize("strength", [0, 0.6])
@pytest.mark.parametrize("design", [(500, [10] * 200, 0.01), (1000, [500] * 12, 200)], ids=range(2))
def test_the_habits_of_one_noun_or_speaker_are_no_association(design, strength):
    p, sample = with_units(*design, strength)
    rng, truth = np.random.default_rng(0), entropies(p)[0]
    errors, hits = [], 0
    for joint in (sample(rng) for _ in range(4)):
        x, y, by = (np.repeat(v, joint.count) for v in (joint.x, joint.y, joint.group))
        naive, found = (
            association(x, y, ["fade"], by=b, permutations=0)["fade"] for b in (None, by)
        )
        errors.append([naive.mi - truth, abs(found.mi - truth)])
        hits += found.mi_low <= truth <= found.mi_high
        assert naive.mi_low > truth
    assert hits >= 3 and np.sum(errors, axis=0)[1] < np.sum(errors, axis=0)[0] / 3
    swapped = auto(y, x, by=by)
    assert (swapped.mi, swapped.h_y) == pytest.approx((found.mi, found.h_x))


def test_units_of_one_observation_change_nothing():
    corpus = simulate_corpus(300, 0.5)
    pairs = corpus.adjectives, corpus.genders
    assert auto(*pairs, by=range(300)).mi_high == pytest.approx(auto(*pairs).mi_high)


def test_too_little_evidence_is_said():
    nouns = np.repeat(np.arange(40), 10)
    for found, cause in [
        (auto(range(200), np.arange(200) % 2), "only 0 of the 200"),
        (auto(nouns, nouns % 2, by=nouns), "repeats across units"),
        (auto(nouns % 4, nouns % 2, by=nouns % 4), "only 4"),
    ]:
        assert found.too_small and cause in found.warnings[0]
        assert found.mi_low == 0 and found.mi_high > 0.6
    x, y = np.random.default_rng(0).zipf(1.3, (2, 2000))
    with pytest.warns(EntropyWarning, match="Both variables have many values"):
        mutual_information(x, y, "auto")


def test_every_container_gives_the_same_figure():
    table = np.array([[9, 2, 0], [0, 0, 0], [1, 0, 6], [1, 1, 2], [0, 1, 0]])
    x, y = np.divmod(np.repeat(np.arange(table.size), table.ravel()), 3)
    frame = pd.DataFrame({"x": x, "y": pd.Categorical(y)}, index=x[::-1])
    for data in [
        (pd.crosstab(x, y),),
        (sparse.csr_matrix(table),),
        (sparse.dok_array(table),),
        (sparse.coo_array((np.ones(len(x), int), (x * 10**8, y))),),  # 10 GB if made dense
        ((iter(row) for row in table),),
        (frame["x"], frame["y"]),
        (frame[["x"]], frame[["y"]]),
        (map(str, x), iter(y)),
        (x.astype(np.uint8), y - 7),
    ]:
        assert auto(*data).mi == pytest.approx(auto(table).mi)
    with pytest.raises(ValueError, match="pass two of its columns"):
        auto(frame.astype(str))


@given(triples)
def test_merging_pairs_keeps_every_observation(cells):
    x, y, by = map(np.array, zip(*cells, strict=True))
    joint = Joint.from_pairs(x, y, by=by)
    assert (joint.n, joint.groups) == (len(x), len(set(by)))
    assert joint.units == len(set(zip(by, y, strict=True)))
    assert len(joint.count) == len(set(cells))


def test_simulated_errors_are_those_of_the_estimators():
    bias, error = simulate_errors(0.3, adjectives=50, methods=["mle", "mm"], base=2).metric("bias")
    corpora = [simulate_corpus(100, 0.3, adjectives=50, seed=seed) for seed in range(REPEATS)]
    for i, method in enumerate(["fade", "hs", "mle", "mm"]):
        found = [association(c.adjectives, c.genders, [method], permutations=0) for c in corpora]
        expected = (np.mean([r[method].mi for r in found]) - corpora[0].mi) / math.log(2)
        assert bias[0, i] == pytest.approx(expected, abs=4 * error[0, i])
