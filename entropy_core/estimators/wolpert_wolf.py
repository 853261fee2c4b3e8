"""The posterior mean of entropy under one symmetric Dirichlet prior."""

from collections.abc import Callable

from scipy.special import psi

from entropy_core.estimators.posterior import (
    Interval,
    entropy_variance,
    matched_interval,
    square_term,
)
from entropy_core.spectrum import Floats, Spectra


def wolpert_wolf(s: Spectra, k: int | None, alpha: float) -> Floats:
    total = s.n + alpha * _alphabet(s, k)
    return psi(total + 1) - _weighted_sum(psi, s, k, alpha) / total


def wolpert_wolf_interval(s: Spectra, k: int | None, alpha: float) -> Interval:
    total = s.n + alpha * _alphabet(s, k)
    first, second = (_weighted_sum(term, s, k, alpha) / total for term in (psi, square_term))
    variance = entropy_variance(total, first, second) * (_alphabet(s, k) > 1)
    return matched_interval(psi(total + 1) - first, variance, _alphabet(s, k))


def _alphabet(s: Spectra, k: int | None) -> Floats | float:
    return s.seen if k is None else float(k)


def _weighted_sum(
    term: Callable[[Floats | float], Floats], s: Spectra, k: int | None, alpha: float
) -> Floats:
    """The sum over the alphabet of a term(a + 1), where a is a type's count plus alpha."""
    unseen = _alphabet(s, k) - s.seen
    return s.sum((s.count + alpha) * term(s.count + alpha + 1)) + unseen * alpha * term(alpha + 1)
