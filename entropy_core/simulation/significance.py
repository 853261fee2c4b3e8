"""Which estimators' errors differ. `losses` is always estimators x samples."""

import math
from functools import cache

import numpy as np

from entropy_core.spectrum import Floats

LEVEL = 0.05
FLIPS = 1000
SIGNS_AT_ONCE = 2_000_000


def bonferroni_level(estimators: int) -> float:
    return LEVEL / math.comb(estimators, 2)


def flips_needed(estimators: int) -> int:
    """The paper's 1,000, or more where no p-value could otherwise reach the corrected level."""
    return max(FLIPS, math.ceil(2 / bonferroni_level(estimators)))


def permutation_p(losses: Floats, rng: np.random.Generator) -> Floats:
    """Two-sided p-values of the paired test of mean loss, for every pair of estimators.

    Leading axes are separate tests. One set of random sign flips serves them all.
    """
    estimators, samples = losses.shape[-2:]
    flips = flips_needed(estimators)
    step = max(SIGNS_AT_ONCE // samples, 1)
    as_extreme = sum(
        count_as_extreme(losses, rng.choice([-1.0, 1.0], (samples, min(step, flips - done))))
        for done in range(0, flips, step)
    )
    return np.asarray((as_extreme + 1) / (flips + 1))  # the observed signs count too


def count_as_extreme(losses: Floats, signs: Floats) -> Floats:
    """How many columns of signs give a difference at least as large as the observed one."""
    totals = losses.sum(axis=-1)
    flipped = (losses.reshape(-1, len(signs)) @ signs).reshape(*totals.shape, -1)
    # Estimators that differ only by rounding are tied.
    observed = _gaps(totals) - 1e-11 * np.abs(losses).sum(axis=-1)[..., None].max(-2, keepdims=True)
    as_extreme = np.empty(observed.shape)
    for i in range(totals.shape[-1]):
        gaps = np.abs(flipped - flipped[..., i : i + 1, :])
        as_extreme[..., i, :] = (gaps >= observed[..., i, :, None]).sum(axis=-1)
    return as_extreme


def tukey_differs(losses: Floats) -> Floats:
    """Whether Tukey's HSD separates each pair: far cheaper than its p-values."""
    estimators, samples = losses.shape[-2:]
    return np.asarray(_studentized_range(losses) > _critical_range(estimators, samples))


def tukey_p(losses: Floats) -> Floats:
    from scipy.stats import studentized_range  # slow to import, and seldom needed

    estimators, samples = losses.shape
    ranges, position = np.unique(_studentized_range(losses), return_inverse=True)
    p = studentized_range.sf(ranges.clip(max=1e3), estimators, estimators * (samples - 1))
    return np.asarray(p[position].reshape(estimators, estimators))


def _studentized_range(losses: Floats) -> Floats:
    means = losses.mean(axis=-1)
    error = np.sqrt(losses.var(axis=-1, ddof=1).mean(axis=-1) / losses.shape[-1])
    floor = 1e-11 * np.abs(means).max(axis=-1) + 1e-300  # constant losses must not give 0 / 0
    return _gaps(means) / np.maximum(error, floor)[..., None, None]


@cache
def _critical_range(estimators: int, samples: int) -> float:
    from scipy.optimize import brentq
    from scipy.stats import studentized_range

    # Its own `ppf` searches from scratch for far more digits than a shade of green needs.
    def excess(q: float) -> float:
        return math.log(studentized_range.sf(q, estimators, estimators * (samples - 1)) / LEVEL)

    return float(brentq(excess, 2.7, 6.5, xtol=1e-6))


def _gaps(values: Floats) -> Floats:
    return np.abs(values[..., :, None] - values[..., None, :])
