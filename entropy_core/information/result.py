"""What `association` returns."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from entropy_core.spectrum import Floats


@dataclass(frozen=True)
class Association:
    """How strongly two variables go together, by one estimator.

    Attributes
    ----------
    method : str
        The estimator's key. For "auto", that of the one it chose.
    h_x, h_y, h_x_given_y, h_y_given_x : float
        H(X), H(Y), H(X | Y) and H(Y | X).
    mi, nmi, vi : float
        H(X) - H(X | Y); that over min(H(X), H(Y)), NaN if either variable is constant; and
        H(X | Y) + H(Y | X).
    mi_p, vi_p : float
        The share of arrangements, the observed one included, with an MI as high or a VI as low.
        NaN if not tested. `mi_p` serves for NMI too. "auto", "fade" and "hs" test the plug-in's.
    shuffled_mi : array
        The MI of each shuffle, as the test measured it.
    warnings : tuple of str
        Reasons to distrust the result.
    mi_low, mi_high, h_x_given_y_low, h_x_given_y_high, h_y_given_x_low, h_y_given_x_high : float
        95% intervals, which include bias. NaN unless the method is "auto", "fade" or "hs".
    too_small : bool
        Whether the data says too little for the estimate to be worth reporting.
    reason : str
        Why "auto" chose this method.
    published : Association or None
        For "auto", the result by the best peer-reviewed method, which may be the same one.
    """

    method: str
    h_x: float
    h_y: float
    h_x_given_y: float
    mi: float
    nmi: float
    vi: float
    mi_p: float
    vi_p: float
    shuffled_mi: Floats = field(repr=False, compare=False)
    warnings: tuple[str, ...]
    h_y_given_x: float = math.nan
    mi_low: float = math.nan
    mi_high: float = math.nan
    h_x_given_y_low: float = math.nan
    h_x_given_y_high: float = math.nan
    h_y_given_x_low: float = math.nan
    h_y_given_x_high: float = math.nan
    too_small: bool = False
    reason: str = ""
    published: Association | None = field(default=None, repr=False)

    def as_share(self, mi: float) -> float:
        """An MI, such as an end of the interval, on the scale of `nmi`."""
        return math.nan if math.isnan(self.nmi) else min(mi / min(self.h_x, self.h_y), 1.0)
