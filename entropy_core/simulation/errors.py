"""How each estimator errs on samples from a known distribution."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from entropy_core.distributions import Dirichlet, Distribution, Fixed
from entropy_core.estimation.intervals import FEW_RESAMPLES, intervals
from entropy_core.estimators import ESTIMATORS, PAPER_METHODS, method_keys
from entropy_core.spectrum import Floats, Spectra
from entropy_core.validation import MAX_TOKENS, Progress, nats_per_unit, real_number, whole_number

METRICS = ("bias", "variance", "mab", "mse", "coverage")
CELLS_A_BATCH = 1_500_000
MAX_BATCH = 1000
MAX_CELLS_A_SAMPLE = 5 * 10**7
MAX_ERRORS = 5 * 10**7


@dataclass(frozen=True, eq=False)
class Simulation:
    """`errors[size, method, repeat]` is estimate minus truth; `covered` has the same shape.

    `entropy` is the truth (its mean over draws for a Dirichlet), and `all_singletons[size]` is the
    share of samples in which no type repeats.
    """

    sizes: tuple[int, ...]
    methods: tuple[str, ...]
    entropy: float
    errors: Floats
    all_singletons: Floats
    covered: NDArray[np.bool_] | None = None

    def metric(self, name: str) -> tuple[Floats, Floats]:
        """One of METRICS and its Monte Carlo standard error, each sizes x methods."""
        losses = self.losses(name)
        return losses.mean(axis=2), losses.std(axis=2, ddof=1) / math.sqrt(losses.shape[2])

    def losses(self, name: str) -> Floats:
        """What each repeat contributes to a metric. MSE is exactly bias^2 + variance."""
        match name:
            case "bias":
                return self.errors
            case "variance":
                return (self.errors - self.errors.mean(axis=2, keepdims=True)) ** 2
            case "mab":
                return np.abs(self.errors)
            case "mse":
                return self.errors**2
            case "coverage" if self.covered is not None:
                return self.covered.astype(float)
        raise ValueError(
            f"metric must be one of {', '.join(METRICS)}, the last only after coverage=True; "
            f"got {name!r}"
        )

    def rows(self) -> list[dict[str, Any]]:
        """A record for each size and method, with every metric and its standard error (`_se`)."""
        columns = {}
        for name in METRICS if self.covered is not None else METRICS[:-1]:
            columns[name], columns[f"{name}_se"] = self.metric(name)
        return [
            {"n": n, "method": method} | {name: float(x[i, j]) for name, x in columns.items()}
            for i, n in enumerate(self.sizes)
            for j, method in enumerate(self.methods)
        ]


def simulate(
    distribution: Distribution,
    sizes: Iterable[int],
    *,
    repeats: int = 200,
    methods: Iterable[str] = PAPER_METHODS,
    seed: int = 0,
    know_k: bool = False,
    alpha: float = 1.0,
    base: float | None = None,
    coverage: bool = False,
    progress: Progress = None,
) -> Simulation:
    """Draw `repeats` samples of each size and run every method on the same samples.

    Parameters
    ----------
    distribution
        From `entropy_core.distributions`.
    sizes : iterable of int
        The sample sizes N.
    seed : int
        Fixes the samples, which do not depend on `methods`, `know_k`, `alpha` or `coverage`.
    know_k : bool
        Whether estimators are told the number of types. In the paper's tables they are not.
    alpha, base
        As in `estimate`.
    coverage : bool
        Also record whether each 95% interval holds the truth, which is much slower.
    progress : callable, optional
        Called now and then with the fraction done.
    """
    if not isinstance(distribution, Fixed | Dirichlet):
        raise ValueError("distribution must come from entropy_core.distributions")
    ns, keys = checked_sizes(sizes), method_keys(methods)
    repeats = whole_number(repeats, "repeats", least=2, most=MAX_ERRORS // (len(ns) * len(keys)))
    alpha, unit = real_number(alpha, "alpha", above=0), nats_per_unit(base)
    cells = [distribution.cells(n) for n in ns]
    if max(cells) > MAX_CELLS_A_SAMPLE:
        raise ValueError(f"sizes must keep a sample under {MAX_CELLS_A_SAMPLE:.0e} distinct types")
    rng, bootstrap_rng = np.random.default_rng(whole_number(seed, "seed", least=0)).spawn(2)
    k = distribution.k if know_k else None
    errors = np.empty((len(ns), len(keys), repeats))
    covered = np.empty(errors.shape, dtype=bool) if coverage else None
    all_singletons = np.zeros(len(ns))
    batch = int(np.clip(CELLS_A_BATCH // max(cells), 1, MAX_BATCH))
    for done in range(0, repeats, batch):
        count = min(batch, repeats - done)
        truth, sample = distribution.draw(count, rng)
        s = Spectra.concatenate([sample(n) for n in ns])
        all_singletons += (s.seen == s.n).reshape(len(ns), count).sum(axis=1) / repeats
        for j, key in enumerate(keys):
            values = ESTIMATORS[key].values(s, k, alpha).reshape(len(ns), count)
            errors[:, j, done : done + count] = values - truth
            if progress and not coverage:
                progress((done + count * (j + 1) / len(keys)) / repeats)
        if covered is None:
            continue
        for i in range(len(ns)):
            part = s.take(np.arange(i * count, (i + 1) * count))
            bounds = intervals(
                part, keys, k=k, alpha=alpha, resamples=FEW_RESAMPLES, rng=bootstrap_rng
            )
            covered[i, :, done : done + count] = [
                (b.low - 1e-12 <= truth) & (truth <= b.high + 1e-12) for b in bounds.values()
            ]
            if progress:
                progress((done + count * (i + 1) / len(ns)) / repeats)
    return Simulation(ns, keys, distribution.entropy / unit, errors / unit, all_singletons, covered)


def checked_sizes(sizes: Iterable[int]) -> tuple[int, ...]:
    """Sample sizes in the order given, each once."""
    given = sizes if isinstance(sizes, Iterable) else [sizes]
    ns = tuple(dict.fromkeys(whole_number(n, "sizes", most=MAX_TOKENS) for n in given))
    if not ns:
        raise ValueError("sizes must not be empty")
    return ns


def rough_seconds(
    distribution: Distribution,
    sizes: Sequence[int],
    repeats: int,
    methods: Sequence[str],
    coverage: bool = False,
) -> float:
    """About how long `simulate` takes on one core, to tell live work from long work."""
    cells = [distribution.cells(n) for n in sizes]
    entries = sum(min(c, 2 * math.sqrt(n)) for c, n in zip(cells, sizes, strict=True))
    each = sum(ESTIMATORS[method].seconds for method in methods) * len(sizes)
    estimating = each / 2 + 1e-8 * entries * len(methods)
    if coverage:
        estimating = 2 * estimating + FEW_RESAMPLES * (2e-7 + 1e-8 * len(methods)) * entries
    per_cell = 2e-8 if isinstance(distribution, Dirichlet) else 5e-8
    return repeats * (per_cell * sum(cells) + estimating)
