"""A corpus's documents with their attributes, and splitting them by any of those."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from entropy_core.documents import Document, DocumentMatrix, Vocabulary, bounds_of
from entropy_core.spectrum import concatenated_ranges
from entropy_core.wording import first_few

NO_VALUE = "(none)"
Texts = NDArray[np.object_]


@dataclass(frozen=True, eq=False, repr=False)
class Documents(Sequence[Document]):
    """A sequence of `Document`, held by column.

    Some attributes change within a document, as the speaker or a token's case does. Entry i of
    the matrix has those of `contexts[context_of[i]]`.
    """

    matrix: DocumentMatrix
    names: Texts
    columns: Mapping[str, Texts] = field(default_factory=dict)  # "" where a document has no value
    contexts: Sequence[Mapping[str, str]] = ()
    context_of: NDArray[Any] | None = None

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"Documents({first_few(self.names.tolist())})"

    @overload
    def __getitem__(self, index: int) -> Document: ...
    @overload
    def __getitem__(self, index: slice) -> Documents: ...
    def __getitem__(self, index: int | slice) -> Document | Documents:
        if isinstance(index, slice):
            return self.take(range(len(self))[index])
        row = range(len(self))[index]
        attributes = {name: values[row] for name, values in self._table.items() if values[row]}
        return Document(self.names[row], attributes, self.matrix, row)

    def __iter__(self) -> Iterator[Document]:
        return map(self.__getitem__, range(len(self)))

    @cached_property
    def attribute_names(self) -> tuple[str, ...]:
        within = (name for context in self.contexts for name in context)
        return tuple(dict.fromkeys(["document", *self.columns, *within]))

    def attribute(self, wanted: str) -> str:
        """An attribute's name as the corpus spells it."""
        alike = [name for name in self.attribute_names if name.casefold() == wanted.casefold()]
        if alike:
            return wanted if wanted in alike else alike[0]
        if len(self) == 1 and not self.matrix.ordered[0] and not self.contexts:
            raise ValueError(
                f"a frequency list is one document with no order: it has no {wanted!r} to split by"
            )
        known = first_few(self.attribute_names, 30)
        raise ValueError(f"by must be an attribute of this corpus ({known}); got {wanted!r}")

    def values(self, attribute: str) -> list[str]:
        """Each document's value: "" where it has none, or several."""
        name = self.attribute(attribute)
        values = self.columns.get(name, self.names if name == "document" else None)
        values = np.full(len(self), "", object) if values is None else values
        if self.context_of is None or not self._varies_within(name):
            return values.tolist()
        labels = Vocabulary([None])
        label = labels.code(context.get(name) for context in self.contexts)[self.context_of]
        low, high = (f.reduceat(label, self.matrix.bounds[:-1]) for f in (np.minimum, np.maximum))
        own = np.where(low == high, texts(labels)[low], "")
        return np.where(high == 0, values, own).tolist()

    def take(self, rows: Sequence[int] | NDArray[Any]) -> Documents:
        """The documents with these indices, in this order."""
        rows, context_of = np.asarray(rows, np.int64), self.context_of
        if context_of is not None:
            starts, ends = self.matrix.bounds[rows], self.matrix.bounds[rows + 1]
            context_of = context_of[concatenated_ranges(starts, ends - starts)]
        return self._rearranged(self.matrix.take(rows), rows, context_of)

    def split(self, by: str | Iterable[str]) -> dict[tuple[str, ...], Documents]:
        """The documents of each value, or combination of values, in sorted order.

        An attribute that changes within documents cuts them into parts, and tokens that lack it
        are left out. Documents that lack an attribute have the value `NO_VALUE`.
        """
        names = [self.attribute(name) for name in ([by] if isinstance(by, str) else by)]
        if not names:
            raise ValueError("by must name at least one attribute")
        parts = self._cut([name for name in names if self._varies_within(name)])
        rows: dict[tuple[str, ...], list[int]] = {}
        for row, key in enumerate(zip(*map(parts.values, names), strict=True)):
            rows.setdefault(tuple(value or NO_VALUE for value in key), []).append(row)
        keys = sorted(rows, key=lambda key: [natural_order(value) for value in key])
        return {key: parts.take(rows[key]) for key in keys}

    @cached_property
    def _table(self) -> dict[str, list[str]]:
        return {name: self.values(name) for name in self.attribute_names}

    def _varies_within(self, name: str) -> bool:
        return any(name in context for context in self.contexts)

    def _cut(self, names: list[str]) -> Documents:
        """A document for each combination of these attributes in each document."""
        if not names or self.context_of is None:
            return self
        matrix, kinds = self.matrix, Vocabulary()
        kind = kinds.code(tuple(map(context.get, names)) for context in self.contexts)
        keys = np.repeat(np.arange(len(self)) * len(kinds), np.diff(matrix.bounds))
        keys += kind[self.context_of]
        # A document's own value stands in where a token has none.
        needed = [name for name in names if name not in self.columns]
        complete = np.array([all(name in context for name in needed) for context in self.contexts])
        entries = np.flatnonzero(complete[self.context_of])
        if not len(entries):
            raise ValueError(f"by must be attributes that some token has together; got {names}")
        entries = entries[np.argsort(keys[entries], kind="stable")]
        keys, sizes = np.unique(keys[entries], return_counts=True)
        rows = keys // len(kinds)
        cut = replace(
            matrix,
            codes=matrix.codes[entries],
            weights=None if matrix.weights is None else matrix.weights[entries],
            bounds=bounds_of(sizes),
            ordered=matrix.ordered[rows],
        )
        return self._rearranged(cut, rows, self.context_of[entries])

    def _rearranged(
        self, matrix: DocumentMatrix, rows: NDArray[Any], context_of: NDArray[Any] | None
    ) -> Documents:
        columns = {name: values[rows] for name, values in self.columns.items()}
        return Documents(matrix, self.names[rows], columns, self.contexts, context_of)


def texts(values: Iterable[Any]) -> Texts:
    return np.fromiter(values, object)


def as_number(value: str) -> float | None:
    """The number that an attribute's value spells, if it does."""
    return float(value) if re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]+)?", value) else None


def natural_order(value: str) -> tuple[float, str, str]:
    """Numbers by size, then words by the alphabet, with essay2 before essay10."""
    number = as_number(value)
    padded = re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), value.casefold())
    return math.inf if number is None else number, padded, value
