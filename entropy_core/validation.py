"""Checks of what callers pass in. Each message names the argument and the rule."""

import math
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Counts = ArrayLike | Mapping[Any, Any] | Iterable[float]
Progress = Callable[[float], None] | None

MAX_TOKENS = 10**15  # below 2**53, so that every count and total is exact as a float


def count_array(counts: Counts, name: str = "counts", ndim: int = 1) -> NDArray[np.int64]:
    """Whole, non-negative counts with at least one token in each sample."""
    array = _numeric_array(counts, name)
    if array.size == 0:
        raise ValueError(f"{name} must not be empty")
    if array.ndim != ndim:
        shape = "one count for each type" if ndim == 1 else "one sample a row"
        raise ValueError(f"{name} must have {ndim} dimension(s), {shape}; got {array.ndim}")
    if array.dtype.kind == "f":
        _refuse(np.isnan(array), array, f"{name} must not contain NaN")
        _refuse(np.isinf(array), array, f"{name} must be finite")
        _refuse(array % 1 != 0, array, f"{name} must be whole numbers, not fractional")
    if array.min() < 0:
        _refuse(array < 0, array, f"{name} must not be negative")
    totals = array.sum(axis=-1, dtype=float)
    if totals.min() == 0:
        where = "" if ndim == 1 else f" in every row; row {totals.argmin()} is all zeros"
        raise ValueError(f"{name} must not be empty: at least one count must be positive{where}")
    if totals.max() > MAX_TOKENS:
        raise ValueError(f"{name} must total at most {MAX_TOKENS:.0e}; got {totals.max():.3g}")
    return array.astype(np.int64, copy=False)


def whole_number(value: Any, name: str, least: int = 1, most: float = math.inf) -> int:
    """An integer within bounds; 1e6 counts as one."""
    if not _is_finite(value) or value != int(value):
        raise ValueError(f"{name} must be a whole number; got {value!r}")
    number = int(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least:,}; got {number:,}")
    if number > most:
        raise ValueError(f"{name} must be at most {most:,.0f}; got {number:,}")
    return number


def real_number(value: float, name: str, *, above: float, or_equal: bool = False) -> float:
    """A finite number over a lower bound."""
    if not _is_finite(value) or value < above or (value == above and not or_equal):
        rule = f"at least {above:g}" if or_equal else f"above {above:g}"
        raise ValueError(f"{name} must be a finite number {rule}; got {value!r}")
    return float(value)


def alphabet_size(k: float | None, seen: float) -> int | None:
    """`k` if it has room for the types seen."""
    if k is None:
        return None
    size = whole_number(k, "k", most=1e30)
    if size < seen:
        raise ValueError(f"k must be at least the number of types seen, {seen:,.0f}; got {size:,}")
    return size


def nats_per_unit(base: float | None) -> float:
    """What to divide nats by to get logarithms to `base`."""
    return 1.0 if base is None else math.log(real_number(base, "base", above=1))


def _is_finite(value: object) -> bool:
    if isinstance(value, bool) or not isinstance(value, Real):
        return False
    return isinstance(value, Integral) or math.isfinite(value)


def _numeric_array(counts: Any, name: str) -> NDArray[Any]:
    rule = f"{name} must be numbers (to count tokens, use collections.Counter)"
    if isinstance(counts, str | bytes | set | frozenset):
        raise ValueError(f"{rule}; got a {type(counts).__name__}")
    if np.ma.is_masked(counts):
        raise ValueError(f"{name} must not have masked values")
    if isinstance(counts, Mapping):
        counts = list(counts.values())
    elif hasattr(counts, "toarray"):
        counts = counts.toarray()
    elif isinstance(counts, Iterable) and not hasattr(counts, "__array__"):
        counts = list(counts)
    try:
        array = np.asarray(counts)
    except ValueError:
        raise ValueError(f"{name} must have rows of equal length; pad them with zeros") from None
    if array.dtype.kind == "O":
        for value in array.flat:
            if not isinstance(value, Real):
                raise ValueError(f"{rule}; got {value!r}")
        array = array.astype(float)
    if array.size and array.dtype.kind not in "iuf":
        raise ValueError(f"{rule}; got {array.flat[0].item()!r}")
    return array


def _refuse(bad: NDArray[np.bool_], array: NDArray[Any], rule: str) -> None:
    if bad.any():
        where = np.argwhere(bad)[0]
        raise ValueError(f"{rule}; got {array[tuple(where)]} at position {where.tolist()}")
