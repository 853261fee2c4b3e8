"""Counts in, estimates out."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from entropy_core.estimation.bootstrap import draws_each
from entropy_core.estimation.intervals import FEW_RESAMPLES, interval_kind, intervals
from entropy_core.estimators import ESTIMATORS, lookup, method_keys
from entropy_core.spectrum import Floats, Spectra
from entropy_core.validation import (
    Counts,
    alphabet_size,
    count_array,
    count_rows,
    nats_per_unit,
    real_number,
    whole_number,
)

RESAMPLES = 200
MOST_DRAWS = 5_000_000  # a list of billions of tokens gets fewer resamples


class EntropyWarning(UserWarning):
    """The sample is one on which this estimator, or its interval, says little."""


@dataclass(frozen=True)
class Estimate:
    """An entropy and its 95% interval.

    Attributes
    ----------
    value, low, high : float
        The estimate and its interval. `high` is infinite where the sample sets no upper bound.
    sd : float
        The standard deviation behind the interval.
    method : str
        The estimator's key.
    interval : {"bootstrap", "posterior", "calibrated"}
        How the interval was made. Only a calibrated one includes the estimator's bias.
    warnings : tuple of str
        Reasons to distrust the result.
    """

    value: float
    low: float
    high: float
    sd: float
    method: str
    interval: str
    warnings: tuple[str, ...] = ()


def estimate(
    counts: Counts,
    method: str = "nsb",
    k: int | None = None,
    base: float | None = None,
    *,
    alpha: float = 1.0,
    seed: int = 0,
) -> Estimate:
    """Estimate the entropy of the distribution that a sample came from.

    Parameters
    ----------
    counts : sequence, array, mapping or Series
        How often each type occurred. Zeros are ignored; they do not set `k`.
    method : str
        One of `METHODS`.
    k : int, optional
        The number of possible types, if known. Estimators with no use for it ignore it.
    base : float, optional
        The base of the logarithm: 2 gives bits. The default gives nats.
    alpha : float
        Wolpert-Wolf's prior count for each type.
    seed : int
        Seeds the bootstrap. The value itself is never random.

    Warns
    -----
    EntropyWarning
        Once for each of the result's `warnings`.

    Examples
    --------
    >>> round(estimate({"heads": 7, "tails": 3}, "mm", base=2).value, 3)
    0.953
    """
    key = lookup(method).key
    result = estimate_all(counts, [key], k=k, base=base, alpha=alpha, seed=seed)[key]
    for message in result.warnings:
        warnings.warn(message, EntropyWarning, stacklevel=2)
    return result


def estimate_many(
    matrix: Counts,
    method: str = "nsb",
    k: int | None = None,
    base: float | None = None,
    *,
    alpha: float = 1.0,
) -> Floats:
    """The value of `estimate` for each row of `matrix`, without intervals and far faster.

    `matrix` is an array, a DataFrame, a sparse matrix (which stays sparse), or any iterable of
    rows. Those may be mappings, and may differ in length.
    """
    estimator, unit = lookup(method), nats_per_unit(base)
    alpha = real_number(alpha, "alpha", above=0)
    s = count_rows(matrix)
    k = alphabet_size(k, s.seen.max())
    if message := estimator.warning(s, k, alpha):
        warnings.warn(message, EntropyWarning, stacklevel=2)
    return estimator.values(s, k, alpha) / unit


def estimate_all(
    counts: Counts | Spectra,
    methods: Iterable[str] | None = None,
    *,
    k: int | None = None,
    base: float | None = None,
    alpha: float = 1.0,
    seed: int = 0,
) -> dict[str, Estimate]:
    """`estimate` by several methods (all by default), with warnings returned but not raised."""
    keys, unit = method_keys(ESTIMATORS if methods is None else methods), nats_per_unit(base)
    alpha = real_number(alpha, "alpha", above=0)
    rng = np.random.default_rng(whole_number(seed, "seed", least=0))
    s = counts if isinstance(counts, Spectra) else Spectra.from_counts(count_array(counts))
    k = alphabet_size(k, s.seen.max())
    resamples = min(max(MOST_DRAWS // draws_each(s), FEW_RESAMPLES), RESAMPLES)
    bounds = intervals(s, keys, k=k, alpha=alpha, resamples=resamples, rng=rng)
    results = {}
    for key in keys:
        value, low, high, sd = (x.item() / unit for x in bounds[key])
        cautions = [ESTIMATORS[key].warning(s, k, alpha)]
        if s.seen[0] == 1 and k != 1 and sd < 1e-9:
            cautions.append("Only one type was seen, so an interval without width says nothing.")
        notes = tuple(filter(None, cautions))
        results[key] = Estimate(value, low, high, sd, key, interval_kind(key), notes)
    return results
