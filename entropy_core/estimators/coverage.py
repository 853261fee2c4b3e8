"""Estimators that allow for the types a sample has missed."""

import numpy as np

from entropy_core.estimators.plugin import zhang
from entropy_core.spectrum import Floats, Spectra

ROWS_AT_ONCE = 512


def horvitz_thompson(s: Spectra) -> Floats:
    return _weighted_by_inclusion(s, s.share)


def chao_shen(s: Spectra) -> Floats:
    singletons = np.minimum(s.f(1), s.n - 1)  # or a sample of singletons would cover nothing
    coverage = (s.n - singletons) / s.n
    return _weighted_by_inclusion(s, s.each(coverage) * s.share)


def chao_wang_jost(s: Spectra) -> Floats:
    f1, f2 = s.f(1), s.f(2)
    # Their A is 1 / (1 + odds); it is 1, and the correction 0, without singletons.
    odds = (s.n - 1) * np.where(f2 > 0, f1 / np.maximum(f2, 1), np.maximum(f1 - 1, 0)) / 2
    return zhang(s) + f1 / s.n * _tail_sum(odds, s.n)


def _weighted_by_inclusion(s: Spectra, p: Floats) -> Floats:
    with np.errstate(divide="ignore"):  # a type with p = 1 is certain to be included
        inclusion = -np.expm1(s.each(s.n) * np.log1p(-p))
    return s.sum(-p * np.log(p) / inclusion) + 0.0


def _tail_sum(odds: Floats, n: Floats) -> Floats:
    """The sum over j >= 1 of (1 - A)^j / (N - 1 + j), which can need N^2 terms.

    It equals the integral over x > 0 of exp(-N x) odds / (1 + odds (1 - exp(-x))), where the
    trapezoid rule in log(N x) reaches rounding error.
    """
    step = 0.3
    nx = np.exp(np.arange(-57, 4, step))
    weight = step * nx * np.exp(-nx)
    # Close to x = 0 the fraction is still `odds`, so those points need no column of their own.
    flat = nx * max((odds / n).max(), 1) < 1e-8
    integral = np.full(len(n), weight[flat].sum())
    for first in range(0, len(n), ROWS_AT_ONCE):
        rows = slice(first, first + ROWS_AT_ONCE)
        sizes, position = np.unique(n[rows], return_inverse=True)
        rise = (-np.expm1(-nx[~flat] / sizes[:, np.newaxis]))[position]
        integral[rows] += 1 / (1 + odds[rows, np.newaxis] * rise) @ weight[~flat]
    return odds / n * integral
