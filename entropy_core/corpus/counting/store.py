"""Where coded tokens are kept: in order while there is room, and as counts beyond it."""

from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from entropy_core.corpus.files import limits
from entropy_core.documents import Codes, DocumentMatrix, bounds_of
from entropy_core.spectrum import Ints

_CODE_BITS = 32


class Batch(NamedTuple):
    """Runs of entries: the first `sizes[0]` belong to `parts[0]`, and so on.

    A part is what one document holds in one context, such as one speaker's words. Without
    `weights`, each entry is a token, and they are in order.
    """

    codes: Codes
    parts: Sequence[int] | NDArray[Any]
    sizes: Sequence[int] | NDArray[Any]
    weights: Ints | None = None


class Store:
    def __init__(self, keep: bool) -> None:
        self.keep = keep  # whether more than the totals is wanted
        self.lost_order = False
        self.totals = np.zeros(0)  # of each code; floats, so that an absurd total cannot wrap round
        self._codes, self._parts, self._sizes = array("i"), array("i"), array("i")
        self._bags: list[tuple[Ints, Ints]] = []  # keys of part and code, and their counts
        self._merged = self._unmerged = 0

    def add(self, batch: Batch, types: int) -> None:
        """`types` is the size of the vocabulary so far."""
        if types > len(self.totals):
            self.totals = np.pad(self.totals, (0, types + types // 4 - len(self.totals)))
        np.add.at(self.totals, batch.codes, 1.0 if batch.weights is None else 1.0 * batch.weights)
        if not self.keep:
            return
        if batch.weights is not None or self.lost_order:
            self._add_bag(batch)
            return
        for kept, new in zip((self._codes, self._parts, self._sizes), batch, strict=False):
            kept.frombytes(np.asarray(new, np.int32).tobytes())
        if len(self._codes) > limits.ORDERED_TOKENS:
            self._drop_order()

    def matrix(
        self, document_of: Ints, context_of: Ints, vocabulary: Sequence[str]
    ) -> tuple[DocumentMatrix, NDArray[Any] | None]:
        """A row for each document, and each entry's context if any has one.

        `document_of` and `context_of` describe each part. Documents were read one after another.
        """
        codes, parts, sizes = self._stream()
        ordered, weights = np.ones(document_of.max() + 1, bool), None
        if self._bags:
            keys, counts = self._merge()
            bagged = keys >> _CODE_BITS
            ordered[document_of[bagged]] = False
            parts = np.concatenate([np.repeat(parts, sizes), bagged])
            place = np.argsort(document_of[parts], kind="stable")
            weights = np.concatenate([np.ones(len(codes), np.int64), counts])[place]
            codes = np.concatenate([codes, (keys % 2**_CODE_BITS).astype(np.int32)])[place]
            parts, sizes = parts[place], np.ones(len(place), np.int32)
        entries = np.bincount(document_of[parts], sizes, len(ordered)).astype(np.int64)
        matrix = DocumentMatrix(codes, weights, bounds_of(entries), ordered, vocabulary)
        if not context_of.any():
            return matrix, None
        narrow = context_of.astype(np.min_scalar_type(context_of.max()))
        return matrix, np.repeat(narrow[parts], sizes)

    def _stream(self) -> tuple[NDArray[Any], ...]:
        return tuple(np.frombuffer(a, np.int32) for a in (self._codes, self._parts, self._sizes))

    def _drop_order(self, runs: int = 64) -> None:
        codes, parts, sizes = self._stream()
        self._codes, self._parts, self._sizes = array("i"), array("i"), array("i")
        self.lost_order = True
        bounds = bounds_of(sizes)
        # A share at a time, since keys take twice the room of codes and sorting them more.
        for some in filter(len, np.array_split(np.arange(len(parts)), runs)):
            entries = slice(bounds[some[0]], bounds[some[-1] + 1])
            self._add_bag(Batch(codes[entries], parts[some], sizes[some]))

    def _add_bag(self, batch: Batch) -> None:
        keys = np.repeat(np.asarray(batch.parts, np.int64) << _CODE_BITS, batch.sizes)
        keys += batch.codes
        weights = batch.weights
        if weights is None:
            keys, weights = np.unique(keys, return_counts=True)
        self._bags.append((keys, weights))
        self._unmerged += len(keys)
        if self._unmerged > max(self._merged, 2**20):
            self._merge()

    def _merge(self) -> tuple[Ints, Ints]:
        keys, weights = map(np.concatenate, zip(*self._bags, strict=True))
        keys, place = np.unique(keys, return_inverse=True)
        self._bags = [(keys, np.bincount(place, weights).astype(np.int64))]
        self._merged, self._unmerged = len(keys), 0
        return self._bags[0]
