"""Distributions whose entropy is known, to try the estimators on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import psi

from entropy_core.simulation.sampling import FixedSampler, sample_each
from entropy_core.spectrum import Floats, Spectra
from entropy_core.validation import Counts, count_array, real_number, whole_number

MAX_LISTED_TYPES = 10**7  # Zipf and Dirichlet hold a probability for every type
CELLS_AT_ONCE = 60_000  # numbers held while drawing a batch; small enough to stay in cache

Sampler = Callable[[int], Spectra]


@dataclass(frozen=True, eq=False)
class Fixed:
    """One distribution: `types[i]` types each have probability `p[i]`, in descending order."""

    p: Floats
    types: Floats

    @cached_property
    def k(self) -> int:
        return int(self.types.sum())

    @cached_property
    def entropy(self) -> float:
        return float(-(self.types * self.p) @ np.log(self.p)) + 0.0

    def cells(self, n: int) -> float:
        """How many numbers one sample of `n` tokens takes to draw."""
        return self._sampler.cells(n)

    def draw(self, repeats: int, rng: np.random.Generator) -> tuple[Floats, Sampler]:
        """The true entropy behind each repeat, and a function from N to one sample of each."""
        return np.full(repeats, self.entropy), lambda n: self.sample(n, repeats, rng)

    def sample(self, n: int, repeats: int, rng: np.random.Generator) -> Spectra:
        """`repeats` independent samples of `n` tokens."""
        step = max(int(CELLS_AT_ONCE // self.cells(n)), 1)
        sizes = [min(step, repeats - done) for done in range(0, repeats, step)]
        return Spectra.concatenate([self._sampler.sample(n, r, rng) for r in sizes])

    def example(self, rng: np.random.Generator) -> "Fixed":
        return self

    @cached_property
    def _sampler(self) -> FixedSampler:
        return FixedSampler(self.p, self.types)

    def __reduce__(self) -> tuple[type, tuple[Floats, Floats]]:
        """Pickle without what is cached, so that equal distributions give equal bytes."""
        return Fixed, (self.p, self.types)


@dataclass(frozen=True)
class Dirichlet:
    """A fresh distribution over `k` types for every repeat."""

    k: int
    concentration: float

    @property
    def entropy(self) -> float:
        """The mean over draws."""
        return float(psi(self.k * self.concentration + 1) - psi(self.concentration + 1))

    def cells(self, n: int) -> float:
        return self.k + min(n, 2 * self.k)

    def draw(self, repeats: int, rng: np.random.Generator) -> tuple[Floats, Sampler]:
        p = self._probabilities(repeats, rng)
        entropy = -np.einsum("ij,ij->i", p, np.log(np.maximum(p, 1e-300)))
        return entropy, lambda n: sample_each(p, n, rng)

    def example(self, rng: np.random.Generator) -> Fixed:
        """One draw, to look at."""
        return from_spectrum(self._probabilities(1, rng)[0], np.ones(self.k))

    def _probabilities(self, repeats: int, rng: np.random.Generator) -> Floats:
        return rng.dirichlet(np.full(self.k, self.concentration), size=repeats)


Distribution = Fixed | Dirichlet


def dirichlet(k: int, concentration: float = 1.0) -> Dirichlet:
    """Symmetric Dirichlet: the lower the concentration, the more uneven each draw."""
    k = whole_number(k, "k", most=MAX_LISTED_TYPES)
    return Dirichlet(k, real_number(concentration, "concentration", above=0))


def zipf(k: int, exponent: float = 1.0, shift: float = 0.0) -> Fixed:
    """Probability proportional to (rank + shift)^-exponent; a shift makes it Zipf-Mandelbrot."""
    k = whole_number(k, "k", most=MAX_LISTED_TYPES)
    exponent = real_number(exponent, "exponent", above=0, or_equal=True)
    shift = real_number(shift, "shift", above=-1)
    return from_spectrum(((np.arange(1, k + 1) + shift) / (1 + shift)) ** -exponent, np.ones(k))


def uniform(k: int) -> Fixed:
    """`k` equally likely types."""
    return from_spectrum([1], [whole_number(k, "k", most=1e12)])


def from_counts(counts: Counts) -> Fixed:
    """A corpus taken as the truth: its relative frequencies are the probabilities."""
    return from_spectrum(*np.unique(count_array(counts), return_counts=True))


def from_spectrum(weights: ArrayLike, types: ArrayLike) -> Fixed:
    """`types[i]` types each have probability proportional to `weights[i]`."""
    weights, types = np.asarray(weights, dtype=float), np.asarray(types, dtype=float)
    if weights.ndim != 1 or weights.shape != types.shape:
        raise ValueError("weights and types must be one-dimensional and of equal length")
    count_array(types, "types")
    if not (np.isfinite(weights).all() and weights.min() >= 0 and weights @ types > 0):
        raise ValueError("weights must be finite, not negative and not all zero")
    order = np.argsort(-weights, kind="stable")
    p, types = weights[order] / (weights @ types), types[order]
    kept = (p > 0) & (types > 0)
    return Fixed(p[kept], types[kept])
