"""Special functions in the forms that keep their digits at corpus sizes."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, zeta

from entropy_core.spectrum import Floats


def trigamma(x: ArrayLike) -> Floats:
    """Within 1e-14 of `scipy.special.polygamma(1, x)` for x > 0, and faster on a large array."""
    x = np.asarray(x, dtype=float)
    if x.size < 400:
        return np.asarray(zeta(2, x))
    z = 1 / (x + 10)  # ten steps of the recurrence, then the asymptotic series
    series = np.polyval([-691 / 2730, 5 / 66, -1 / 30, 1 / 42, -1 / 30, 1 / 6, 1], z * z)
    return z * series + z * z / 2 + sum(1 / (x + j) ** 2 for j in range(10))


def log_rising_excess(a: ArrayLike, c: ArrayLike) -> Floats:
    """log(Gamma(a + c) / (Gamma(a) a^c)), which tends to 0 as `a` grows.

    A difference of log-gammas has no digits left by then, so large `a` takes Stirling's series.
    """
    a, c = np.asarray(a, dtype=float), np.asarray(c, dtype=float)
    large = a > 100
    if not large.any():
        return gammaln(a + c) - gammaln(a) - c * np.log(a)
    if not large.all():
        excess = np.empty(np.broadcast_shapes(a.shape, c.shape))
        if a.ndim == 1 and c.shape[-1:] == (1,):  # a grid against a column: split the grid alone
            for part in (large, ~large):
                excess[..., part] = log_rising_excess(a[part], c)
            return excess
        a, c, large = np.broadcast_arrays(a, c, large)
        for part in (large, ~large):
            excess[part] = log_rising_excess(a[part], c[part])
        return excess
    x = c / a
    log1p = np.log1p(x)
    series = x * x * (1 / 2 - x * (1 / 6 - x * (1 / 12 - x / 20)))
    leading = np.where(x < 1e-3, series, (1 + x) * log1p - x)
    return a * leading - log1p / 2 + _stirling_remainder(a + c) - _stirling_remainder(a)


def _stirling_remainder(x: Floats) -> Floats:
    return (1 / 12 - 1 / (360 * x * x)) / x
