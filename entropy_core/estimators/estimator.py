"""What the rest of the package knows about an estimator."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from entropy_core.estimators.posterior import Interval
from entropy_core.spectrum import Floats, Spectra


@dataclass(frozen=True)
class Estimator:
    """`point`, `interval` and `caveat` each take a batch and the options named in `takes`."""

    key: str
    label: str  # short, for legends and table cells
    name: str
    source: str
    point: Callable[..., Floats]
    takes: tuple[str, ...] = ()
    interval: Callable[..., Interval] | None = None  # bootstrapped if there is none
    interval_kind: str = "posterior"
    caveat: Callable[..., str | None] | None = None
    seconds: float = 5e-6  # rough cost of one sample, to tell live work from long work

    def options(self, k: int | None, alpha: float) -> dict[str, Any]:
        given = {"k": k, "alpha": alpha}
        return {name: given[name] for name in self.takes}

    def values(self, s: Spectra, k: int | None = None, alpha: float = 1.0) -> Floats:
        """The estimate for each sample, in nats."""
        return self.point(s, **self.options(k, alpha))

    def warning(self, s: Spectra, k: int | None = None, alpha: float = 1.0) -> str | None:
        """Why some estimate of this batch is not to be trusted, if one is not."""
        return self.caveat(s, **self.options(k, alpha)) if self.caveat else None
