"""A whole table in memory, packed so that it takes little more room than its file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

_BATCH_CELLS = 100_000


class CodedColumn:
    """Row i holds `labels[codes[i]]`. Labels are numbered in the order in which they appear."""

    def __init__(self, codes: NDArray[np.int32], packed_labels: Any) -> None:
        self.codes, self._packed_labels = codes, packed_labels
        self.distinct: int = len(packed_labels)

    @cached_property
    def labels(self) -> list[str]:
        """Unpacked only when asked for, since a column of identifiers has one for every row."""
        return list(self._packed_labels.to_pylist())


class Rows(Sequence[list[str]]):
    """Rows of text, held in Arrow arrays and padded to `width` as they are handed out."""

    def __init__(self, rows: Iterable[Sequence[str]], width: int = 0) -> None:
        import pyarrow as pa  # slow to import

        kind = pa.list_(pa.string())
        batches = []
        for batch in _batches(rows):
            batches.append(pa.array(batch, kind, memory_pool=pa.system_memory_pool()))
            width = max(width, *map(len, batch))
        self._packed, self.width = pa.chunked_array(batches, kind), width

    def __len__(self) -> int:
        return len(self._packed)

    @overload
    def __getitem__(self, index: int) -> list[str]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[str]]: ...
    def __getitem__(self, index: int | slice) -> list[str] | list[list[str]]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        return self._padded(self._packed[index].as_py())

    def __iter__(self) -> Iterator[list[str]]:
        for batch in self._packed.chunks:
            yield from map(self._padded, batch.to_pylist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rows | list) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<{len(self):,} rows of {self.width:,} cells>"

    def column(self, index: int) -> CodedColumn:
        import pyarrow as pa

        index, cells = range(self.width)[index], []
        if not self:
            return CodedColumn(np.zeros(0, np.int32), pa.array([], pa.string()))
        for batch in self._packed.chunks:
            bounds = batch.offsets.to_numpy()
            places = pa.array(bounds[:-1] + index, mask=np.diff(bounds) <= index)
            cells.append(batch.values.take(places).fill_null(""))
        return _coded(pa.chunked_array(cells, pa.string()))

    def _padded(self, cells: list[str]) -> list[str]:
        return cells + [""] * (self.width - len(cells))


@dataclass(frozen=True)
class Table:
    """A header, rows of the same length, and what was guessed in reading them."""

    header: list[str]
    rows: Sequence[list[str]]
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()  # those of the notes that say what may have been misread

    def column(self, index: int) -> CodedColumn:
        """The column numbered from 0. It is coded anew at each call, and not kept."""
        rows = self.rows if isinstance(self.rows, Rows) else Rows(self.rows, len(self.header))
        return rows.column(index)


def _coded(cells: Any) -> CodedColumn:
    import pyarrow as pa
    import pyarrow.compute as pc

    pool = pa.system_memory_pool()  # Arrow's own keeps what it frees
    top = cells[:_BATCH_CELLS]
    if len(top.unique()) <= len(top) / 2:
        coded = pc.dictionary_encode(cells, memory_pool=pool).combine_chunks()
        return CodedColumn(coded.indices.to_numpy(), coded.dictionary)
    # Hashing takes 100 bytes for each distinct cell, and sorting a quarter of that.
    ranks = pc.rank(cells, tiebreaker="dense", memory_pool=pool).to_numpy().astype(np.int32) - 1
    first = np.full(ranks.max() + 1, len(ranks), np.int32)
    np.minimum.at(first, ranks, np.arange(len(ranks), dtype=np.int32))
    order = np.argsort(first)
    codes = np.empty_like(first)
    codes[order] = np.arange(len(order), dtype=np.int32)
    return CodedColumn(codes[ranks], pc.take(cells, first[order], memory_pool=pool))


def _batches(rows: Iterable[Sequence[str]]) -> Iterator[list[Sequence[str]]]:
    batch: list[Sequence[str]] = []
    size = 0
    for row in rows:
        batch.append(row)
        size += len(row) + 1
        if size > _BATCH_CELLS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
