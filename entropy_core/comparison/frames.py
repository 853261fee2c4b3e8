"""The entropy of one column of a DataFrame, for each value of others."""

import warnings
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from entropy_core.estimation.intervals import FEW_RESAMPLES, intervals
from entropy_core.estimation.tokens import RESAMPLES, EntropyWarning
from entropy_core.estimators import lookup
from entropy_core.recommendation import shortfall
from entropy_core.spectrum import Ints, Spectra
from entropy_core.validation import (
    alphabet_size,
    count_array,
    nats_per_unit,
    real_number,
    whole_number,
)

if TYPE_CHECKING:
    import pandas as pd

FIGURES = ("tokens", "types", "value", "low", "high", "too_small")
MOST_RESAMPLES = 200_000  # over all groups


def entropy_by(
    frame: "pd.DataFrame",
    column: Hashable,
    by: Hashable | Sequence[Hashable],
    method: str = "nsb",
    k: int | None = None,
    base: float | None = None,
    *,
    counts: Hashable | None = None,
    alpha: float = 1.0,
    seed: int = 0,
) -> "pd.DataFrame":
    """Estimate the entropy of `column` in each group of rows.

    Rows are taken as independent observations, as in `estimate`.

    Parameters
    ----------
    frame : DataFrame
        One observation a row.
    column : label
        What is observed. Rows where it is missing are left out, with a warning.
    by : label or list of labels
        What the rows are grouped by. A missing value makes a group of its own.
    method, k, base, alpha, seed
        As in `estimate`.
    counts : label, optional
        A column that says how often each row was observed.

    Returns
    -------
    DataFrame
        A row for each group, sorted: the columns of `by`, then `tokens`, `types`, `value`, the
        95% interval `low` and `high`, and whether the group is `too_small` to tell.

    Examples
    --------
    >>> import pandas as pd
    >>> frame = pd.DataFrame({"verb": ["give", "give", "tell"], "frame": ["NP", "PP", "NP"]})
    >>> entropy_by(frame, "frame", "verb", "mle", base=2)["value"].tolist()
    [1.0, 0.0]
    """
    estimator, unit = lookup(method), nats_per_unit(base)
    alpha = real_number(alpha, "alpha", above=0)
    rng = np.random.default_rng(whole_number(seed, "seed", least=0))
    keys = _checked_labels(frame, column, by, counts)
    types, _ = frame[column].factorize()
    weights = None if counts is None else count_array(frame[counts], "counts")
    if missing := np.count_nonzero(types < 0):
        message = f"Rows with no value in {column!r} were left out: {missing:,} of {len(frame):,}."
        warnings.warn(message, EntropyWarning, stacklevel=2)
    used = (types >= 0) & (weights is None or weights > 0)
    if not used.any():
        raise ValueError(f"column must hold at least one observation; {column!r} has none")
    labels = frame[keys].reset_index(drop=True).loc[used]
    groups = labels.groupby(keys, observed=True, dropna=False).ngroup().to_numpy()
    s = _spectra(groups, types[used], None if weights is None else weights[used])
    k = alphabet_size(k, s.seen.max())
    if doubt := estimator.warning(s, k, alpha):
        warnings.warn(f"In some groups: {doubt}", EntropyWarning, stacklevel=2)
    resamples = min(max(MOST_RESAMPLES // len(s), FEW_RESAMPLES), RESAMPLES)
    found = intervals(s, [estimator.key], k=k, alpha=alpha, resamples=resamples, rng=rng)
    value, low, high, _ = found[estimator.key]
    tokens, seen = s.n.astype(np.int64), s.seen.astype(np.int64)
    too_small = [bool(shortfall(*of)) for of in zip(tokens, seen, high - low, strict=True)]
    member = np.empty(len(s), np.int64)
    member[groups] = np.arange(len(groups))
    figures = (tokens, seen, value / unit, low / unit, high / unit, too_small)
    table = labels.iloc[member].reset_index(drop=True)
    table.columns = [f"by_{key}" if key in FIGURES else key for key in keys]
    return table.assign(**dict(zip(FIGURES, figures, strict=True)))


def _checked_labels(frame: Any, column: Hashable, by: Any, counts: Hashable | None) -> list[Any]:
    """The labels of `by`, once all the labels are known to name one column each."""
    if not hasattr(frame, "iloc") or not hasattr(frame, "columns"):
        raise ValueError(f"frame must be a pandas DataFrame; got {type(frame).__name__}")
    present = list(frame.columns)
    several = isinstance(by, list) or (isinstance(by, tuple) and by not in present)
    keys = list(by) if several else [by]
    named = [("column", column), *(("by", key) for key in keys)]
    for argument, label in named + [("counts", counts)] * (counts is not None):
        if not isinstance(label, Hashable) or present.count(label) != 1:
            columns = ", ".join(map(str, present[:20]))
            got = repr(label) if isinstance(label, Hashable) else f"a {type(label).__name__}"
            raise ValueError(f"{argument} must name one column of frame ({columns}); got {got}")
    if not keys:
        raise ValueError("by must name at least one column")
    return list(dict.fromkeys(keys))


def _spectra(groups: Ints, types: Ints, weights: Ints | None) -> Spectra:
    width = int(types.max()) + 1
    if weights is None:
        cells, counts = np.unique(groups * width + types, return_counts=True)
    else:
        cells, place = np.unique(groups * width + types, return_inverse=True)
        counts = np.bincount(place, weights)
    return Spectra.from_entries(cells // width, counts)
