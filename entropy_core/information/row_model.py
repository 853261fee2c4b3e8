"""Mutual information from a model of a table's rows, after Hernandez and Samengo (2019).

With q the shares of the columns, each row's p(y | x) is Dirichlet(beta q). Here beta is indexed by
what it leaves *open*: the prior mean of H(Y | x) as a share of H(q), on the logit scale.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.special import betaln, entr, expit, log_expit, logit, psi

from entropy_core.estimators.special import log_rising_excess
from entropy_core.information.joint import Cells
from entropy_core.spectrum import Floats, Ints

_STEP, _END = 0.25, 13.0
_LOGITS = np.arange(-_END, _END + _STEP, _STEP)
_BANDS_A_NAT = 3  # rows of nearly equal size share a beta
_POINTS, _MOST_ZOOMS, _NEGLIGIBLE = 27, 10, 12.0

# The prior of `fade`, chosen on the tuning sets and the part `unlike` of
# scripts/evaluate_mi.py.
_INDEPENDENT = 0.05  # the chance of no association at all
_LASTING = (0.45, 1.2)  # the share of H(q) that the commonest rows explain is Beta with these
_FADING, _FADING_SD = 0.02, 0.3  # c is log-normal around this times sqrt(N)...
_UNLIKE_WORDS, _LOG_C = 0.15, (-10.0, 8.0)  # ...or, with this chance, anywhere in this range


class Posterior(NamedTuple):
    """`mi` in nats, its spread `sd` if there is an association, and a typical beta for each row."""

    mi: float
    sd: float
    beta: Floats
    independent: float = 0.0  # the probability of no association


@dataclass(frozen=True, eq=False)
class Rows:
    """For each band of row sizes, the two curves over `_LOGITS` that any prior needs."""

    n: int
    h_columns: float
    beta: Floats
    band: Ints  # of each row
    size: Floats  # of a band's mean row
    curves: Floats  # log evidence against independence, and part of H(Y | X): 2 x bands x logits

    @classmethod
    def of(cls, cells: Cells) -> "Rows":
        """Special functions are evaluated once for each different cell and row size."""
        row_sizes, totals = (np.bincount(v, cells.count) for v in (cells.x, cells.y))
        n = int(cells.count.sum())
        sizes, size_of, rows = np.unique(row_sizes, return_inverse=True, return_counts=True)
        totals, total_of, columns = np.unique(totals, return_inverse=True, return_counts=True)
        counts, count_of = np.unique(cells.count, return_inverse=True)
        kinds, kind_of = np.unique(total_of[cells.y] * len(counts) + count_of, return_inverse=True)
        tally = csr_array((np.ones(len(kind_of)), (size_of[cells.x], kind_of)))

        q = totals / n
        beta = _betas(q, columns)
        prior = np.outer(q, beta)
        column, count = kinds // len(counts), counts[kinds % len(counts), np.newaxis]
        size, rows = sizes[:, np.newaxis], rows[:, np.newaxis]
        evidence = tally @ log_rising_excess(prior[column], count)
        evidence -= rows * log_rising_excess(beta, size)
        empty, filled = prior * psi(prior + 1), prior[column] + count
        summed = rows * (columns @ empty) + tally @ (filled * psi(filled + 1) - empty[column])
        entropy = size / n * (rows * psi(size + beta + 1) - summed / (size + beta))

        _, starts, band = np.unique(
            np.rint(_BANDS_A_NAT * np.log(sizes)), return_index=True, return_inverse=True
        )
        mean_size = (np.add.reduceat(rows * size, starts) / np.add.reduceat(rows, starts)).ravel()
        curves = np.add.reduceat([evidence, entropy], starts, axis=1)
        return cls(n, float(columns @ entr(q)), beta, band[size_of], mean_size, curves)

    def at(self, logits: Floats) -> tuple[Floats, Floats]:
        """Log evidence and MI, by cubic interpolation. The last axis has a logit for each band."""
        place = np.clip((logits + _END) / _STEP, 1, len(_LOGITS) - 2.001)
        t, below = np.modf(place)
        index = below.astype(np.intp) + np.arange(len(self.size)) * len(_LOGITS)
        inner, outer = (t + 1) * (t - 2) / 2, t * (t - 1) / 6
        weights = {-1: outer * (2 - t), 0: inner * (t - 1), 1: -inner * t, 2: outer * (t + 1)}
        evidence, entropy = (
            sum(np.einsum("...b,...b", w, curve.take(index + i)) for i, w in weights.items())
            for curve in self.curves
        )
        return np.asarray(evidence), self.h_columns - np.asarray(entropy)


def hernandez_samengo(rows: Rows) -> Posterior:
    """One beta for all rows, under a prior that is flat in the prior mean of MI."""

    def model(open_: Floats) -> tuple[Floats, Floats]:
        logits = np.repeat(open_[:, np.newaxis], len(rows.size), axis=1)
        return logits, log_expit(open_) + log_expit(-open_)

    return _integrate(rows, model, [(-_END, 0, _END)], 10 * _POINTS)[0]


def fade(rows: Rows) -> Posterior:
    """Ours. A row seen n times leaves open a share u (n - 1/2) / (n - 1/2 + c) of H(q).

    So 1 - u is the association that lasts, and c sets that of rare rows, which fades with n.
    """
    usual = math.log(_FADING * math.sqrt(rows.n))

    def model(open_: Floats, log_c: Floats) -> tuple[Floats, Floats]:
        odds = np.exp(-open_)[..., np.newaxis]
        fading = np.exp(log_c)[..., np.newaxis] / (rows.size - 0.5)
        lasting = (
            _LASTING[0] * log_expit(-open_) + _LASTING[1] * log_expit(open_) - betaln(*_LASTING)
        )
        normal = np.exp(-0.5 * ((log_c - usual) / _FADING_SD) ** 2) / _FADING_SD / math.tau**0.5
        of_c = (1 - _UNLIKE_WORDS) * normal + _UNLIKE_WORDS / np.ptp(_LOG_C)
        return -np.log(odds + fading + odds * fading), lasting + np.log(of_c)

    ranges = [(-_END, 0, _END), (_LOG_C[0], usual, _LOG_C[1])]
    found, evidence = _integrate(rows, model, ranges, _POINTS)
    independent = float(expit(logit(_INDEPENDENT) - evidence))
    return found._replace(mi=found.mi * (1 - independent), independent=independent)


def _integrate(
    rows: Rows,
    model: Callable[..., tuple[Floats, Floats]],
    ranges: list[tuple[float, float, float]],
    points: int,
) -> tuple[Posterior, float]:
    """The posterior and the log evidence, on a grid that closes in on the mass.

    `model` turns parameters into each band's logit, and the log prior density. A range is its
    start, the place where the grid is finest, and its end.
    """
    box = [np.arcsinh([start - middle, end - middle]) for start, middle, end in ranges]
    for _ in range(_MOST_ZOOMS):
        axes = [np.linspace(start, end, points) for start, end in box]
        grid = np.meshgrid(*axes, indexing="ij", sparse=True)
        logits, prior = model(*(r[1] + np.sinh(z) for r, z in zip(ranges, grid, strict=True)))
        evidence, mi = rows.at(logits)
        log_weight = (
            evidence + prior + sum(np.log(np.cosh(z) * np.ptp(z) / (points - 1)) for z in grid)
        )
        held = np.nonzero(log_weight > log_weight.max() - _NEGLIGIBLE)
        if min(map(np.ptp, held)) > points / 3:
            break
        box = [
            axis.take([i.min() - 2, i.max() + 2], mode="clip")
            for axis, i in zip(axes, held, strict=True)
        ]
    weight = np.exp(log_weight - log_weight.max())
    total = log_weight.max() + math.log(weight.sum())
    weight /= weight.sum()
    mean = float(np.vdot(weight, mi))
    sd = math.sqrt(np.vdot(weight, (mi - mean) ** 2))
    typical = logit(np.tensordot(weight, expit(logits), weight.ndim))
    beta = np.exp(np.interp(typical, _LOGITS, np.log(rows.beta)))
    return Posterior(mean, sd, beta[rows.band]), float(total)


def _betas(q: Floats, columns: Ints) -> Floats:
    """The beta of each of `_LOGITS`, where `columns[i]` columns have the share `q[i]`."""
    log_beta = np.linspace(-9, 9 - math.log(q.min()), 400)
    beta = np.exp(log_beta)
    open_ = psi(beta + 1) - (columns * q) @ psi(np.outer(q, beta) + 1)
    logits = np.maximum.accumulate(logit(np.clip(open_ / (columns @ entr(q)), 1e-12, 1 - 1e-12)))
    # Beyond either end the odds are proportional to beta.
    return np.exp(_LOGITS + np.interp(_LOGITS, logits, log_beta - logits))
