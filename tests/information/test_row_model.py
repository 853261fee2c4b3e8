"""The two Bayesian estimators of MI against their definitions, integrated another way."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats
from scipy.special import entr, expit, gammaln, psi

from entropy_core import association
from entropy_core.information import row_model
from entropy_core.information.joint import Joint
from entropy_core.information.sampling_error import Scores

SMALL = np.array([[4, 0, 0], [1, 3, 0], [0, 0, 3], [2, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1]])


def drawn(rows, tokens, concentration):
    rng = np.random.default_rng(0)
    p = rng.dirichlet(concentration * np.array([0.6, 0.3, 0.1]), rows)
    p /= np.arange(1, rows + 1)[:, np.newaxis]
    table = rng.multinomial(tokens, p.ravel() / p.sum()).reshape(p.shape)
    return table[table.any(axis=1)]


def evidence_and_mi(table, beta):
    """`beta` is a number, or has one for each row along its last axis."""
    n, q = table.sum(axis=1), table.sum(axis=0) / table.sum()
    prior = np.asarray(beta)[..., np.newaxis] * q
    rows = gammaln(beta) - gammaln(n + beta) + (gammaln(table + prior) - gammaln(prior)).sum(-1)
    h = psi(n + beta + 1) - ((table + prior) * psi(table + prior + 1)).sum(-1) / (n + beta)
    return rows.sum(-1) - table.sum(axis=0) @ np.log(q), entr(q).sum() - h @ n / n.sum()


def beta_that_leaves(share, q):
    def excess(log_beta):
        beta = np.exp(log_beta)
        return psi(beta + 1) - q @ psi(beta * q + 1) - share * entr(q).sum()

    return np.exp(optimize.brentq(excess, -30, 22))


@pytest.mark.parametrize(
    "table", [SMALL, drawn(200, 300, 1), drawn(200, 500, 100), drawn(300, 50_000, 3)], ids=range(4)
)
def test_hernandez_samengo_matches_quadrature(table):
    q = table.sum(axis=0) / table.sum()

    def at(share):
        return evidence_and_mi(table, beta_that_leaves(share, q))

    peak = optimize.minimize_scalar(lambda share: -at(share)[0], bounds=(1e-4, 1 - 1e-4))

    def weighted(share):
        evidence, mi = at(share)
        return np.exp(evidence + peak.fun) * np.array([1, mi])

    total, mi = integrate.quad_vec(weighted, 1e-6, 1 - 1e-6, points=[peak.x], epsrel=1e-6)[0]
    found = association(table, None, ["hs"], permutations=0)["hs"]
    assert found.mi == pytest.approx(mi / total, abs=5e-5)


@pytest.mark.parametrize(
    "table", [SMALL, np.repeat(SMALL, 6, axis=0), [[2, 1], [1, 1], [1, 2]] * 9]
)
def test_fade_matches_sampling_from_its_prior(table):
    table, rng, draws = np.array(table), np.random.default_rng(0), 30_000
    n, q = table.sum(axis=1), table.sum(axis=0) / table.sum()
    usual = np.log(row_model._FADING * np.sqrt(n.sum()))
    log_c = np.where(
        rng.random(draws) < row_model._UNLIKE_WORDS,
        rng.uniform(*row_model._LOG_C, draws),
        rng.normal(usual, row_model._FADING_SD, draws),
    )
    lasting = stats.beta(*row_model._LASTING).ppf((np.arange(draws) + 0.5) / draws)
    open_ = (1 - lasting[:, np.newaxis]) * (n - 0.5) / (n - 0.5 + np.exp(log_c)[:, np.newaxis])
    shares = expit(np.linspace(-14, 12, 300))
    beta = np.interp(open_, shares, [beta_that_leaves(share, q) for share in shares])
    evidence, mi = evidence_and_mi(table, beta)
    weight = np.exp(evidence) * (1 - row_model._INDEPENDENT) / draws
    total = weight.sum() + row_model._INDEPENDENT
    found = row_model.fade(row_model.Rows.of(Joint.from_table(table).cells()))
    assert found.mi == pytest.approx(weight @ mi / total, rel=0.02)
    assert found.independent == pytest.approx(row_model._INDEPENDENT / total, rel=0.1)


@pytest.mark.parametrize("table", [drawn(200, 300, 1), drawn(3000, 300_000, 3)], ids=range(2))
def test_a_finer_grid_changes_nothing(table, monkeypatch):
    rows = row_model.Rows.of(Joint.from_table(table).cells())
    found = row_model.fade(rows)
    monkeypatch.setattr(row_model, "_POINTS", 120)
    assert found.mi == pytest.approx(row_model.fade(rows).mi, abs=found.sd / 10)


def test_score_variances_match_a_sum_over_every_cell():
    beta, n, q = np.arange(1.0, 8), SMALL.sum(axis=1), SMALL.sum(axis=0) / SMALL.sum()
    given = (SMALL + np.outer(beta, q)) / (n + beta)[:, np.newaxis]
    weights = (given * n[:, np.newaxis]).ravel()
    expected = [
        np.cov(np.log(score).ravel(), aweights=weights, ddof=0) / n.sum()
        for score in (given / q, given)
    ]
    assert Scores(Joint.from_table(SMALL).cells(), beta).variances() == pytest.approx(expected)
