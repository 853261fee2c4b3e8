"""Counts of two variables observed together, and shuffles that make them independent."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from entropy_core.spectrum import Ints
from entropy_core.validation import Counts, count_array

Labels = Iterable[Any]

_BATCH = 2**18  # elements in a batch of shuffles; small enough to stay in the processor's cache
_MOST_SHUFFLED = 20_000_000
_MOST_IN_RANDOM_TABLE = 2**31 - 1


@dataclass(frozen=True, eq=False)
class Cells:
    """The non-zero cells of a batch of contingency tables that have the same rows and columns."""

    table: Ints
    x: Ints
    y: Ints
    count: Ints


@dataclass(frozen=True, eq=False)
class Joint:
    """Pair (x[i], y[i]) was seen count[i] times. Values are numbered from 0, with none unused.

    Pairs of one `unit` share their y, and keep sharing it when y is shuffled.
    """

    x: Ints
    y: Ints
    count: Ints
    unit: Ints | None = None

    @classmethod
    def from_pairs(
        cls, x: Labels, y: Labels, *, counts: Counts | None = None, by: Labels | None = None
    ) -> Joint:
        if isinstance(y, str):
            raise ValueError(f"y must be a sequence of labels; after a table, write method={y!r}")
        columns = {"x": _numbered(x, "x"), "y": _numbered(y, "y")}
        if by is not None:
            columns["by"] = _numbered(by, "by")
        size = len(columns["x"])
        count = np.ones(size, np.int64) if counts is None else count_array(counts)
        for name, column in (columns | {"counts": count}).items():
            if len(column) != size:
                raise ValueError(f"{name} must be as long as x, {size:,}; got {len(column):,}")
        seen = count > 0
        xs, ys, *groups = (_renumbered(column[seen]) for column in columns.values())
        units = _renumbered(groups[0] * size + ys) if groups else None
        _, first, position = np.unique(
            (ys if units is None else units) * size + xs, return_index=True, return_inverse=True
        )
        merged = np.bincount(position, count[seen]).astype(np.int64)
        return cls(xs[first], ys[first], merged, None if units is None else units[first])

    @classmethod
    def from_table(cls, table: Counts) -> Joint:
        """From counts with a row for each x and a column for each y."""
        if isinstance(table, Mapping):
            raise ValueError("a contingency table must be rows of counts, not a mapping")
        table = table.toarray() if hasattr(table, "toarray") else table
        try:
            rows = np.asarray(table)
        except ValueError:
            raise ValueError("table must have rows of equal length") from None
        if rows.ndim != 2:
            raise ValueError("without y, x must be a contingency table, which has two dimensions")
        counts = count_array(rows.ravel(), "table").reshape(rows.shape)
        x, y = np.nonzero(counts)
        return cls(_renumbered(x), _renumbered(y), counts[x, y])

    @property
    def shape(self) -> tuple[int, int]:
        return int(self.x.max()) + 1, int(self.y.max()) + 1

    @property
    def n(self) -> int:
        return int(self.count.sum())

    @property
    def units(self) -> int:
        """How many things a shuffle moves."""
        return self.n if self.unit is None else int(self.unit.max()) + 1

    @property
    def shuffle_size(self) -> int:
        """Roughly the elements that one shuffle handles."""
        if self.unit is not None:
            return len(self.count)
        return self.shape[0] * self.shape[1] if self._is_crowded else self.n

    def cells(self) -> Cells:
        """The observed table, as a batch of one."""
        return self._tally(self.x, self.y[np.newaxis], self.count)

    def shuffles(self, number: int, rng: np.random.Generator, most: int) -> Iterator[Cells]:
        """Tables with y shuffled among the observations or units, at most `most` at a time."""
        if self.shuffle_size > _MOST_SHUFFLED:
            raise ValueError(f"{self.n:,} observations are too many to shuffle; skip the test")
        batch = max(1, min(most, _BATCH // self.shuffle_size))
        sizes = (min(batch, number - done) for done in range(0, number, batch))
        if self.unit is not None:
            labels = np.zeros(self.units, np.int64)
            labels[self.unit] = self.y
            for size in sizes:
                yield self._tally(self.x, _permuted(labels, size, rng)[:, self.unit], self.count)
        elif self._is_crowded:
            from scipy.stats import random_table  # slow to import, and seldom needed

            margins = (np.bincount(v, self.count).astype(np.int64) for v in (self.x, self.y))
            distribution = random_table(*margins, seed=rng)
            for size in sizes:
                tables = distribution.rvs(size, method="patefield")
                table, x, y = np.nonzero(tables)
                yield Cells(table, x, y, tables[table, x, y])
        else:
            x, labels = np.repeat(self.x, self.count), np.repeat(self.y, self.count)
            for size in sizes:
                yield self._tally(x, _permuted(labels, size, rng), None)

    @property
    def _is_crowded(self) -> bool:
        """Whether drawing whole tables with the same margins beats shuffling observations."""
        rows, columns = self.shape
        fewest = max(20_000, 20 * rows * columns)
        return min(rows, columns) > 1 and fewest < self.n <= _MOST_IN_RANDOM_TABLE

    def _tally(self, x: Ints, y: Ints, count: Ints | None) -> Cells:
        """One table for each row of `y`."""
        rows, columns = self.shape
        keys = ((np.arange(len(y))[:, np.newaxis] * columns + y) * rows + x).ravel()
        weights = None if count is None else np.tile(count.astype(float), len(y))
        if rows * columns <= 8 * len(x):
            tally = np.bincount(keys, weights)
            keys = np.flatnonzero(tally != 0)
            tally = tally[keys]
        else:
            keys, position = np.unique(keys, return_inverse=True)
            tally = np.bincount(position, weights)
        column = keys // rows
        table = column // columns
        return Cells(table, keys - column * rows, column - table * columns, tally.astype(np.int64))


def _permuted(labels: Ints, times: int, rng: np.random.Generator) -> Ints:
    copies = np.tile(labels, (times, 1))
    return rng.permuted(copies, axis=1, out=copies)


def _renumbered(codes: Ints) -> Ints:
    return np.unique(codes, return_inverse=True)[1]


def _numbered(labels: Labels, name: str) -> Ints:
    """Each label's number, in order of first appearance."""
    rule = f"{name} must be a sequence with one label for each observation"
    if (
        isinstance(labels, str | bytes | Mapping | set | frozenset)
        or getattr(labels, "ndim", 1) != 1
    ):
        raise ValueError(f"{rule}; got a {type(labels).__name__}")
    numbers: dict[Any, int] = {}
    try:
        values = labels.tolist() if hasattr(labels, "tolist") else labels
        codes = [numbers.setdefault(label, len(numbers)) for label in values]
    except TypeError as error:
        raise ValueError(f"{rule} ({error})") from None
    if not codes:
        raise ValueError(f"{name} must not be empty")
    for label, number in numbers.items():
        # NaN differs from itself, and pandas' NA answers with neither True nor False.
        if label is None or str(label == label) != "True":
            where = codes.index(number)
            raise ValueError(f"{name} must have no missing values; got {label} at position {where}")
    return np.array(codes, dtype=np.int64)
