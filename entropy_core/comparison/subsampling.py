"""Smaller samples drawn from a corpus without replacement.

Such a subsample is what a smaller corpus from the same source would look like. Drawing with
replacement would repeat rare words, which misleads every estimator that counts singletons.
"""

from collections.abc import Iterable

import numpy as np

from entropy_core.estimators import ESTIMATORS, method_keys
from entropy_core.spectrum import Floats, Ints, Spectra
from entropy_core.validation import (
    Counts,
    Progress,
    alphabet_size,
    count_array,
    nats_per_unit,
    real_number,
    whole_number,
)

SIZES = 12


def subsample(counts: Ints, size: int, rng: np.random.Generator) -> Ints:
    """The counts of `size` tokens chosen at random: an exact multivariate hypergeometric draw.

    NumPy's own stops at 1e9 tokens. Here each token is kept with the same probability, which
    lands within about sqrt(size) of the target, and the rest is made up token by token.
    """
    total = int(counts.sum())
    if not 0 <= size <= total:
        raise ValueError(f"size must be between 0 and the {total:,} tokens at hand; got {size:,}")
    if size <= min(len(counts), total // 50):  # few enough to pick one by one
        return _pick_tokens(counts, size, rng)
    kept = rng.binomial(counts, size / total)
    missing = size - int(kept.sum())
    if missing < 0:
        return kept - _pick_tokens(kept, -missing, rng)
    return kept + _pick_tokens(counts - kept, missing, rng)


def settling(
    counts: Counts,
    methods: Iterable[str] | None = None,
    *,
    k: int | None = None,
    base: float | None = None,
    alpha: float = 1.0,
    seed: int = 0,
    progress: Progress = None,
) -> tuple[Ints, dict[str, Floats]]:
    """Sizes up to the whole corpus, and each method's mean estimate on subsamples of each size."""
    whole = count_array(counts)
    keys, unit = method_keys(ESTIMATORS if methods is None else methods), nats_per_unit(base)
    k, alpha = alphabet_size(k, int(np.count_nonzero(whole))), real_number(alpha, "alpha", above=0)
    rng = np.random.default_rng(whole_number(seed, "seed", least=0))
    total = int(whole.sum())
    smallest = 100 if total >= 1000 else min(total, 5)
    sizes = np.unique(np.append(np.geomspace(smallest, total, SIZES)[:-1].round(), total))
    sizes = sizes.astype(np.int64)
    # A corpus with many types is slow to draw from, and its large subsamples hardly vary.
    repeats = int(np.clip(300_000 // len(whole), 3, 20))
    samples: list[Spectra] = []
    for _ in range(repeats):
        sample = whole
        for size in sizes[::-1]:  # each from the last, so the types to draw from dwindle
            sample = subsample(sample[sample > 0], int(size), rng)
            samples.append(Spectra.from_counts(sample))
            if progress:
                progress(len(samples) / (repeats * len(sizes)))
    batch = Spectra.concatenate(samples)
    values = {key: ESTIMATORS[key].values(batch, k, alpha).reshape(repeats, -1) for key in keys}
    return sizes, {key: value.mean(axis=0)[::-1] / unit for key, value in values.items()}


def _pick_tokens(counts: Ints, size: int, rng: np.random.Generator) -> Ints:
    ends = np.cumsum(counts)
    positions = np.sort(rng.choice(int(ends[-1]), size, replace=False, shuffle=False))
    return np.bincount(np.searchsorted(ends, positions, side="right"), minlength=len(counts))
