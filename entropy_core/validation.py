"""Checks of what callers pass in. Each message names the argument and the rule."""

import math
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_array, csr_array, issparse

from entropy_core.spectrum import Spectra

Counts = ArrayLike | Mapping[Any, Any] | Iterable[float]
Progress = Callable[[float], None] | None
Position = Callable[[int], list[int]]  # where the caller would find an entry

MAX_TOKENS = 10**15  # below 2**53, so that every count and total is exact as a float
ROUNDING = 1e-3  # how far probabilities may sum from 1


def count_array(counts: Counts, name: str = "counts") -> NDArray[np.int64]:
    """One sample's whole, non-negative counts, with at least one token."""
    array = _vector(counts, name, "one count for each type")
    _check_counts(array, name, lambda i: [i])
    _check_totals(array.sum(dtype=float, keepdims=True), name, "")
    return array.astype(np.int64, copy=False)


def count_rows(matrix: Any, name: str = "matrix") -> Spectra:
    """One sample a row, each checked as by `count_array`. What is sparse is never made dense."""
    cells = _cells(matrix.sparse.to_coo() if _is_sparse_frame(matrix) else matrix, name)
    if not cells.shape[0]:
        raise ValueError(f"{name} must not be empty")
    _check_counts(cells.data, name, lambda i: [int(cells.row[i]), int(cells.col[i])])
    totals = np.bincount(cells.row, cells.data, cells.shape[0])
    _check_totals(totals, name, f" in every row; row {totals.argmin()} is all zeros")
    return Spectra.from_entries(cells.row, cells.data)


def probabilities(p: Counts, name: str = "p") -> NDArray[np.float64]:
    """A distribution. One that was rounded for printing is scaled back to a sum of 1."""
    array = _vector(p, name, "one probability for each type").astype(float)
    _check_amounts(array, name, lambda i: [i])
    if abs(array.sum() - 1) > ROUNDING:
        raise ValueError(
            f"{name} must sum to 1 (divide counts by their total); got {array.sum():g}"
        )
    return array / array.sum()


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


def _vector(values: Any, name: str, meaning: str) -> NDArray[Any]:
    """A table of one row or one column, such as a sparse matrix's column sums, will do."""
    shape = getattr(values, "shape", ())
    if len(shape) != 2 or 1 in shape:
        array = _numeric_array(values, name)
        if array.size == 0:
            raise ValueError(f"{name} must not be empty")
        if array.ndim == 1 or len(shape) == 2:
            return array.ravel()
        shape = array.shape
    advice = "; pass one row or column" if len(shape) == 2 else ""
    raise ValueError(f"{name} must have 1 dimension, {meaning}; got {len(shape)}{advice}")


def _is_sparse_frame(table: Any) -> bool:
    # Asked of the type, since a DataFrame's columns, which may be any words, pass for attributes.
    if not hasattr(type(table), "sparse") or table.ndim != 2:
        return False
    return {getattr(dtype, "fill_value", None) for dtype in table.dtypes} == {0}


def _cells(matrix: Any, name: str) -> coo_array:
    """The numbers that are not zero, each cell once."""
    rule = f"{name} must have 2 dimensions, one sample a row"
    shape: tuple[int, ...] = getattr(matrix, "shape", ())
    if len(shape) > 2 or (issparse(matrix) and len(shape) < 2):
        raise ValueError(f"{rule}; got {len(shape)}")
    if issparse(matrix):
        cells = matrix.tocoo()
        # As floats, or adding up a cell that is listed twice could overflow a small integer type.
        data = _numeric_array(cells.data, name).astype(float)
        return csr_array((data, (cells.row, cells.col)), shape=shape).tocoo()
    if len(shape) == 2:
        dense = _numeric_array(matrix, name)
        where = np.divmod(np.flatnonzero(dense != 0), max(shape[1], 1))
        return coo_array((dense[where].astype(float), where), shape=shape)
    if isinstance(matrix, str | bytes) or not isinstance(matrix, Iterable):
        raise ValueError(f"{rule}; got {type(matrix).__name__}")
    rows, columns = [np.zeros(0)], [np.zeros(0, int)]
    for row in matrix.values() if isinstance(matrix, Mapping) else matrix:
        if isinstance(row, Real):
            raise ValueError(f"{rule}; got 1")
        counts = _vector(row, f"{name}[{len(rows) - 1}]", "one count for each type")
        columns.append(np.flatnonzero(counts))
        rows.append(counts[columns[-1]])
    bounds, column = np.cumsum(list(map(len, rows))), np.concatenate(columns)
    shape = len(rows) - 1, column.max(initial=0) + 1
    return csr_array((np.concatenate(rows), column, bounds), shape=shape).tocoo()


def _numeric_array(counts: Any, name: str) -> NDArray[Any]:
    rule = f"{name} must be numbers (to count tokens, use collections.Counter)"
    if isinstance(counts, str | bytes | set | frozenset):
        raise ValueError(f"{rule}; got a {type(counts).__name__}")
    if isinstance(counts, np.ma.MaskedArray) and np.ma.is_masked(counts):
        raise ValueError(f"{name} must not have masked values")
    if hasattr(type(counts), "toarray"):  # before mappings, since one sparse format is a dict
        counts = counts.toarray()
    elif isinstance(counts, Mapping):
        counts = list(counts.values())
    elif isinstance(counts, Iterable) and not hasattr(counts, "__array__"):
        counts = list(counts)
    try:
        array = np.asarray(counts)
    except ValueError:
        raise ValueError(f"{name} must be numbers, not rows of different lengths") from None
    if array.dtype.kind == "O":
        for value in array.flat:
            if not isinstance(value, Real):
                raise ValueError(f"{rule}; got {value!r}")
        array = array.astype(float)
    if array.size and array.dtype.kind not in "iuf":
        raise ValueError(f"{rule}; got {array.flat[0].item()!r}")
    return array


def _check_amounts(array: NDArray[Any], name: str, position: Position) -> None:
    if array.dtype.kind == "f":
        _refuse(np.isnan(array), array, f"{name} must not contain NaN", position)
        _refuse(np.isinf(array), array, f"{name} must be finite", position)
    _refuse(array < 0, array, f"{name} must not be negative", position)


def _check_counts(array: NDArray[Any], name: str, position: Position) -> None:
    _check_amounts(array, name, position)
    if array.dtype.kind == "f":
        rule = f"{name} must be whole numbers, not fractional"
        _refuse(array != np.floor(array), array, rule, position)


def _check_totals(totals: NDArray[Any], name: str, where: str) -> None:
    if totals.min() == 0:
        raise ValueError(f"{name} must not be empty: at least one count must be positive{where}")
    if totals.max() > MAX_TOKENS:
        raise ValueError(f"{name} must total at most {MAX_TOKENS:.0e}; got {totals.max():.3g}")


def _refuse(bad: NDArray[np.bool_], array: NDArray[Any], rule: str, position: Position) -> None:
    if bad.any():
        first = int(bad.argmax())
        raise ValueError(f"{rule}; got {array[first]} at position {position(first)}")
