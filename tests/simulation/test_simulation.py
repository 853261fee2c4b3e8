import csv
import math
import tracemalloc
from itertools import groupby
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from entropy_core import distributions, simulate
from entropy_core.cli import main
from entropy_core.estimators import ESTIMATORS
from entropy_core.simulation.sampling import sample_each

with (Path(__file__).parents[1] / "reference/authors_errors.csv").open() as file:
    AUTHORS = {
        key: list(rows)
        for key, rows in groupby(csv.DictReader(file), lambda row: (row["family"], int(row["k"])))
    }
ASYMPTOTIC_CELL = ("dirichlet", 1000, "100", "nsb")


@pytest.mark.parametrize(("family", "k"), AUTHORS)
def test_the_authors_errors_within_monte_carlo_error(family, k):
    repeats = 4000
    result = simulate(getattr(distributions, family)(k), [10, 100, 1000, 10_000], repeats=repeats)
    ours = {(row["n"], row["method"]): row for row in result.rows()}
    for theirs in AUTHORS[family, k]:
        if (family, k, theirs["n"], theirs["method"]) == ASYMPTOTIC_CELL:
            continue
        row = ours[int(theirs["n"]), theirs["method"]]
        for metric in ("bias", "mab", "mse"):
            # Their 1,000 samples and ours both err; four standard errors suit some 500 comparisons.
            error = row[f"{metric}_se"] * math.sqrt(1 + repeats / 1000)
            assert row[metric] == pytest.approx(float(theirs[metric]), abs=4 * error), (
                theirs,
                metric,
            )


def test_the_one_cell_that_differs_is_ndds_asymptotic_formula():
    """With under a tenth of the tokens repeats, `ndd` leaves the integral for its large-N limit."""
    theirs = next(
        r for r in AUTHORS[ASYMPTOTIC_CELL[:2]] if (r["n"], r["method"]) == ASYMPTOTIC_CELL[2:]
    )
    truth, sample = distributions.dirichlet(1000).draw(4000, np.random.default_rng(0))
    s = sample(100)
    repeats = s.n - s.seen
    limit = np.euler_gamma - math.log(2) + 2 * math.log(100) - special.psi(repeats)
    as_ndd = np.where((repeats > 0) & (repeats < 10), limit, ESTIMATORS["nsb"].values(s))
    errors = as_ndd - truth
    for metric, losses in (("bias", errors), ("mab", abs(errors)), ("mse", errors**2)):
        error = losses.std() * math.sqrt(1 / 4000 + 1 / 1000)
        assert losses.mean() == pytest.approx(float(theirs[metric]), abs=4 * error)


@pytest.mark.parametrize("n", [1, 7, 60, 900, 50_000])
@pytest.mark.parametrize("each", [False, True], ids=["fixed", "one a row"])
def test_samples_have_the_binomial_spectrum(n, each):
    truth = distributions.from_spectrum([400, 90, 11, 3, 1], [1, 2, 9, 40, 150])
    p, repeats, rng = np.repeat(truth.p, truth.types.astype(int)), 3000, np.random.default_rng(0)
    s = sample_each(np.tile(p, (repeats, 1)), n, rng) if each else truth.sample(n, repeats, rng)
    assert len(s) == repeats and (s.n == n).all()
    for most in (1, 2, 5, 50, 5000):
        drawn = s.sum(s.count <= most)
        expected = (stats.binom.cdf(most, n, p) - stats.binom.pmf(0, n, p)).sum()
        assert drawn.mean() == pytest.approx(expected, abs=4 * drawn.std() / repeats**0.5 + 2e-3)


@given(st.integers(1, 300), st.floats(0, 4), st.floats(0, 10))
def test_zipf_mandelbrot_entropy(k, exponent, shift):
    expected = stats.entropy([(rank + shift) ** -exponent for rank in range(1, k + 1)])
    assert distributions.zipf(k, exponent, shift).entropy == pytest.approx(expected, abs=1e-10)


def test_other_entropies():
    assert distributions.uniform(10**12).entropy == pytest.approx(12 * math.log(10))
    assert distributions.from_counts([4, 0, 1, 1]).entropy == pytest.approx(
        stats.entropy([4, 1, 1])
    )
    drawn = stats.entropy(np.random.default_rng(0).dirichlet([0.3] * 8, 50_000), axis=1)
    assert distributions.dirichlet(8, 0.3).entropy == pytest.approx(drawn.mean(), abs=0.005)


def test_samples_depend_on_the_seed_alone():
    def errors(**options):
        return simulate(distributions.dirichlet(30), [20, 80], repeats=50, **options).errors[:, 0]

    assert (errors() == errors(methods=["mle"], know_k=True, coverage=True)).all()
    assert (errors() != errors(seed=1)).any()
    assert errors(base=2) == pytest.approx(errors() / math.log(2))


def test_mse_is_squared_bias_plus_variance():
    for row in simulate(distributions.zipf(50), [5, 500], repeats=30).rows():
        assert row["mse"] == pytest.approx(row["bias"] ** 2 + row["variance"])


def test_intervals_cover_where_their_assumptions_hold_and_not_otherwise():
    options = {"repeats": 1500, "coverage": True, "methods": ["ww", "nsb", "mm", "mle"]}
    result = simulate(distributions.dirichlet(30), [15, 5000], know_k=True, **options)
    small, large = result.metric("coverage")[0]
    assert small[0] == pytest.approx(0.95, abs=0.02)  # Wolpert-Wolf's prior is the true one
    assert small[3] < 0.05
    assert large[:3] == pytest.approx(0.95, abs=0.02)


@pytest.mark.parametrize("truth", [distributions.zipf(50_000), distributions.dirichlet(20_000)])
def test_memory_does_not_grow_with_repeats(truth):
    def peak(repeats):
        tracemalloc.start()
        simulate(truth, [20_000], repeats=repeats, methods=["mle"])
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    peak(2)  # the first call also builds the sampler's tables, which are kept
    assert peak(1200) < 1.5 * peak(300)  # both are more than one batch


@pytest.mark.parametrize("truth", [distributions.dirichlet(50, 1e-4), distributions.zipf(9, 400)])
def test_nearly_certain_distributions(truth):
    assert np.isfinite(simulate(truth, [1, 30, 10**10], repeats=20, coverage=True).errors).all()


def test_the_command_agrees_with_the_library(run_json):
    printed = run_json("simulate", "--k", "1e2", "--exponent", 1.2, "--sizes", "10,50", "--bits")
    assert printed["rows"] == simulate(distributions.zipf(100, 1.2), [10, 50], base=2).rows()


def test_the_command_takes_a_corpus_as_the_truth(run_json, tmp_path):
    (tmp_path / "list.csv").write_text("word,count\nowl,30\nmole,10\nfern,1\n")
    printed = run_json("simulate", tmp_path / "list.csv", "--sizes", 20)
    assert printed["entropy"] == pytest.approx(stats.entropy([30, 10, 1]))
    assert any("only 41 tokens" in warning for warning in printed["warnings"])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--k 0", "k must be at least 1"),
        ("--sizes 1,000", "write 1000"),
        ("--sizes ten", "not a whole number"),
        ("--repeats 1", "repeats must be at least 2"),
        ("--methods mle,best", "must be one of"),
        ("--concentration 2", "does not apply to zipf"),
        ("--exponent nan", "exponent must be"),
        ("--distribution uniform --k 1e12 --sizes 1e10", "sizes must keep"),
        ("missing.txt", "missing.txt"),
    ],
)
def test_the_command_refuses_in_one_line(words, cause, capsys):
    try:
        status = main(["simulate", *words.split()])
    except SystemExit as stop:
        status = stop.code
    out, err = capsys.readouterr()
    assert status and not out and cause in err and err.count("\n") == 1
