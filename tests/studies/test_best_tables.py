from itertools import combinations, product

import numpy as np
import pytest
from scipy import stats

from entropy_core import METHODS
from entropy_core.simulation.significance import (
    count_as_extreme,
    permutation_p,
    tukey_differs,
    tukey_p,
)


def scipy_permutation_p(a, b, resamples):
    return stats.permutation_test(
        (a, b),
        lambda x, y, axis: (x - y).mean(axis),
        permutation_type="samples",
        n_resamples=resamples,
        rng=0,
    ).pvalue


def losses(samples):
    rng = np.random.default_rng(0)
    return rng.exponential(size=(4, samples)) + np.array([[0], [0.1], [0.4], [1.2]])


def test_every_sign_flip_gives_scipys_exact_p():
    data, signs = losses(10), np.array(list(product([-1.0, 1.0], repeat=10))).T
    p = count_as_extreme(data, signs) / 1024
    for i, j in combinations(range(4), 2):
        assert p[i, j] == p[j, i] == pytest.approx(scipy_permutation_p(data[i], data[j], np.inf))


def test_random_sign_flips_agree_with_scipy():
    data = losses(60)
    p = permutation_p(data, np.random.default_rng(0))
    for i, j in combinations(range(4), 2):
        expected = scipy_permutation_p(data[i], data[j], 20_000)
        assert p[i, j] == pytest.approx(expected, abs=4 * np.sqrt(expected / 1000) + 0.001)


def test_tukey_agrees_with_scipy():
    data = losses(40)
    expected = stats.tukey_hsd(*data).pvalue
    assert tukey_p(data) == pytest.approx(expected, abs=1e-8)
    assert (tukey_differs(data) == (expected < 0.05)).all()
    assert 0 < tukey_differs(data).sum() < 12


@pytest.mark.parametrize("row", [losses(30)[0], np.zeros(30), np.full(30, 0.1)])
def test_identical_errors_are_a_tie(row):
    data = np.array([row, row, np.nextafter(row, 9) * (row > 0)])
    assert (permutation_p(data, np.random.default_rng(0)) == 1).all()
    assert tukey_p(data) == pytest.approx(np.ones((3, 3)), abs=1e-4)
    assert not tukey_differs(data).any()


def test_the_synthetic_tables_hold(run_json):
    dirichlet, zipf = run_json("table", "dirichlet"), run_json("table", "zipf")
    cells = dirichlet["cells"] + zipf["cells"]
    assert len(cells) == 56 and all(len(c["tied"]) + c["beats"] == 6 for c in cells)
    different = [c for c in cells if c["published"] not in (c["best"], *c["tied"])]
    assert different == [c for c in cells if c["verdict"] == "different"]
    assert len(different) <= 2
    assert ("1000", 10, "mab", "cs") in [
        (c["row"], c["n"], c["metric"], c["best"]) for c in different
    ]
    assert "Chao-Shen" in zipf["notes"][0]


def test_wolpert_wolf_is_unbeaten_when_its_prior_is_true(run_json):
    cells = run_json("table", "dirichlet", "--know-k")["cells"]
    assert all("ww" in (cell["best"], *cell["tied"]) for cell in cells)


def test_the_authors_tagalog_list_gives_the_published_row(run_json, mirror):
    cells = [c for c in run_json("table", "unigram")["cells"] if c["metric"] == "mab"]
    assert [c["best"] for c in cells if c["row"] == "Tagalog"] == ["ht", "ht", "nsb", "nsb"]
    assert {c["row"] for c in cells if not c["stand_in"]} == {"Tagalog"}


def test_a_winner_can_beat_every_estimator_there_is(run_json):
    flags = ["--methods", "all", "--k", 1000, "--sizes", 100, "--repeats", 300]
    assert run_json("table", "zipf", *flags)["cells"][0]["beats"] >= len(METHODS) - 2


def test_a_corpus_of_ones_own_is_a_row_without_a_verdict(run_json, tmp_path):
    (tmp_path / "English").write_text("word,count\nowl,300\nmole,10\nfern,1\n")
    cells = run_json("table", "unigram", tmp_path / "English", "--sizes", 100)["cells"]
    assert [(c["row"], c["verdict"]) for c in cells[-2:]] == [("English (yours)", None)] * 2
