"""Documents as numbers: the one type that estimates and tests over documents see."""

from __future__ import annotations

import hashlib
import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, issparse

from entropy_core.spectrum import Ints, Spectra, concatenated_ranges
from entropy_core.validation import count_array

Codes = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class DocumentMatrix:
    """Documents coded against one vocabulary, end to end.

    Document i is entries `bounds[i]` to `bounds[i + 1]`. An entry is one token of the type
    `vocabulary[code]`, or `weight` of them. In an `ordered` document the entries are the tokens
    as they came, so all its weights are 1. `weights` is None where every weight is.
    """

    codes: Codes
    weights: Ints | None
    bounds: Ints
    ordered: NDArray[np.bool_]
    vocabulary: Sequence[Any] = field(repr=False)

    @classmethod
    def of(cls, documents: Any, name: str = "documents") -> DocumentMatrix:
        """Code and check a caller's documents. Empty ones keep their places.

        Each is a sequence of tokens, a mapping of counts or a `Document`. A sparse matrix or a
        DataFrame has the counts of one document in each row.
        """
        if isinstance(documents, Document):
            documents = [documents]
        from_pandas = hasattr(type(documents), "iloc")
        if not from_pandas:  # whose columns could have these names
            documents = getattr(documents, "documents", documents)  # a whole corpus
            documents = getattr(documents, "matrix", documents)
        if isinstance(documents, cls):
            return documents
        if issparse(documents) or (from_pandas and documents.ndim == 2):
            return _from_rows(documents, name)
        if isinstance(documents, str | bytes) or not isinstance(documents, Iterable):
            raise ValueError(f"{name} must be a list of documents; got {type(documents).__name__}")
        given = list(documents.values() if isinstance(documents, Mapping) else documents)
        if not given:
            raise ValueError(f"{name} must hold at least one document")
        if all(isinstance(d, Document) and d.matrix is given[0].matrix for d in given):
            return given[0].matrix.take([document.row for document in given])
        return _coded(given, name)

    @classmethod
    def concatenate(cls, parts: Sequence[DocumentMatrix]) -> DocumentMatrix:
        """The documents of several matrices that share a vocabulary."""
        weights = None
        if any(part.weights is not None for part in parts):
            weights = np.concatenate([part.entry_weights for part in parts])
        return cls(
            np.concatenate([part.codes for part in parts]),
            weights,
            bounds_of(np.concatenate([np.diff(part.bounds) for part in parts])),
            np.concatenate([part.ordered for part in parts]),
            parts[0].vocabulary,
        )

    def __len__(self) -> int:
        return len(self.ordered)

    @property
    def entry_weights(self) -> Ints:
        return np.ones(len(self.codes), np.int64) if self.weights is None else self.weights

    @cached_property
    def lengths(self) -> Ints:
        """Tokens in each document."""
        if self.weights is None:
            return np.diff(self.bounds)
        return np.diff(np.concatenate([[0], np.cumsum(self.weights)])[self.bounds])

    @cached_property
    def counts(self) -> csr_array:
        """Documents x types."""
        shape = (len(self), len(self.vocabulary))
        counts = csr_array((self.entry_weights, self.codes, self.bounds), shape=shape, copy=True)
        counts.sum_duplicates()
        return counts.copy()  # lets go of the room that the duplicates took

    @cached_property
    def pooled(self) -> Ints:
        """The count of each type of the vocabulary, which may be zero."""
        return np.bincount(self.codes, self.weights, len(self.vocabulary)).astype(np.int64)

    def spectra(self) -> Spectra:
        """One sample a document. None may be empty."""
        rows = np.repeat(np.arange(len(self)), np.diff(self.counts.indptr))
        return Spectra.from_entries(rows, self.counts.data)

    def order(self, row: int) -> Codes | None:
        """A document's tokens as they came, if that is known."""
        return self.codes[self.bounds[row] : self.bounds[row + 1]] if self.ordered[row] else None

    def take(self, rows: Sequence[int] | NDArray[Any]) -> DocumentMatrix:
        """The documents with these indices, in this order."""
        rows = np.asarray(rows, dtype=np.int64)
        sizes = self.bounds[rows + 1] - self.bounds[rows]
        entries: slice | Ints
        if len(rows) and (np.diff(rows) == 1).all():
            entries = slice(self.bounds[rows[0]], self.bounds[rows[-1] + 1])  # shares the memory
        else:
            entries = concatenated_ranges(self.bounds[rows], sizes)
        weights = None if self.weights is None else self.weights[entries]
        return DocumentMatrix(
            self.codes[entries], weights, bounds_of(sizes), self.ordered[rows], self.vocabulary
        )

    def non_empty(self) -> DocumentMatrix:
        return self if self.lengths.all() else self.take(np.flatnonzero(self.lengths))

    def compact(self) -> DocumentMatrix:
        """The same, over only the types that occur. A small part of a large corpus needs this."""
        present, codes = np.unique(self.codes, return_inverse=True)
        vocabulary = [self.vocabulary[code] for code in present.tolist()]
        return replace(self, codes=codes.astype(np.int32), vocabulary=vocabulary)

    def without_words(self) -> DocumentMatrix:
        """The same, with codes for words: quick to copy, and free of anyone's text."""
        return replace(self, vocabulary=range(len(self.vocabulary)))

    def digest(self) -> str:
        """A key for caches. It does not cover the words."""
        digest = hashlib.blake2b(repr((len(self), len(self.vocabulary))).encode(), digest_size=16)
        for array in (self.codes, self.weights, self.bounds, self.ordered):
            digest.update(b"" if array is None else np.ascontiguousarray(array).data)
        return digest.hexdigest()

    def __reduce__(self) -> tuple[Any, ...]:
        # Without what is cached, so that equal documents pickle alike.
        return type(self), (self.codes, self.weights, self.bounds, self.ordered, self.vocabulary)


@dataclass(frozen=True, eq=False)
class Document:
    """One document of a corpus."""

    name: str
    attributes: Mapping[str, str]
    matrix: DocumentMatrix = field(repr=False)
    row: int = field(repr=False)

    @property
    def tokens(self) -> int:
        return int(self.matrix.lengths[self.row])

    @property
    def counts(self) -> dict[Any, int]:
        """Most frequent first."""
        return ranked_counts(self.matrix.take([self.row]))

    @property
    def sequence(self) -> list[Any] | None:
        """The tokens in order, or None where the source has no order."""
        order = self.matrix.order(self.row)
        return None if order is None else [self.matrix.vocabulary[code] for code in order.tolist()]


def ranked_counts(matrix: DocumentMatrix) -> dict[Any, int]:
    """The pooled counts by name, most frequent first."""
    compact = matrix.compact()
    ranks = np.argsort(-compact.pooled, kind="stable")
    words = (compact.vocabulary[code] for code in ranks.tolist())
    return dict(zip(words, compact.pooled[ranks].tolist(), strict=True))


def bounds_of(sizes: Sequence[int] | NDArray[Any]) -> Ints:
    """Where runs of these sizes start, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


class Vocabulary(defaultdict[Hashable, int]):
    """Gives each new type the next code."""

    def __init__(self, first: Iterable[Hashable] = ()) -> None:
        super().__init__(itertools.count().__next__)
        self.code(first)

    def code(self, tokens: Iterable[Hashable]) -> Codes:
        return np.fromiter(map(self.__getitem__, tokens), np.int32)


def _coded(documents: list[Any], name: str) -> DocumentMatrix:
    vocabulary = Vocabulary()
    coded = [_entries(document, vocabulary, f"{name}[{i}]") for i, document in enumerate(documents)]
    if not vocabulary:
        raise ValueError(f"{name} must not be empty: at least one must hold a token")
    if any(type(word).__name__ == "NAType" or word != word for word in vocabulary):
        raise ValueError(f"{name} must not contain missing values such as NaN")
    ordered = np.array([counts is None for _, counts in coded])
    weights = None
    if not ordered.all():
        weights = np.concatenate([np.ones(len(c), np.int64) if n is None else n for c, n in coded])
    codes = [codes for codes, _ in coded]
    bounds = bounds_of(list(map(len, codes)))
    return DocumentMatrix(np.concatenate(codes), weights, bounds, ordered, list(vocabulary))


def _entries(document: Any, vocabulary: Vocabulary, name: str) -> tuple[Codes, Ints | None]:
    rule = f"{name} must be a sequence of tokens or a mapping of counts"
    if isinstance(document, Document):
        document = document.sequence or document.counts
    if isinstance(document, str | bytes):
        raise ValueError(f"{rule}, not a string; split a text into its words first")
    if not isinstance(document, Iterable) or isinstance(document, set | frozenset):
        raise ValueError(f"{rule}; got {type(document).__name__}")
    if _holds_counts(document):
        seen = {word: count for word, count in dict(document).items() if count != 0}
        return vocabulary.code(seen), count_array(seen, name) if seen else np.zeros(0, np.int64)
    try:
        return vocabulary.code(getattr(document, "tolist", lambda: document)()), None
    except TypeError as error:
        raise ValueError(f"{rule}; its tokens must be hashable ({error})") from None


def _holds_counts(document: Any) -> bool:
    """A mapping does, and a Series of numbers labelled by words or made by `value_counts`."""
    if not hasattr(type(document), "value_counts"):
        return isinstance(document, Mapping)
    labelled = document.index.dtype.kind not in "iuMm" or document.name == "count"
    return document.dtype.kind in "iuf" and labelled


def _from_rows(table: Any, name: str) -> DocumentMatrix:
    try:
        rows = csr_array(table if issparse(table) else table.to_numpy(dtype=float), copy=True)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must hold counts, with one document in each row") from None
    rows.eliminate_zeros()
    return DocumentMatrix(
        rows.indices.astype(np.int32),
        count_array(rows.data, name),
        rows.indptr.astype(np.int64),
        np.zeros(rows.shape[0], bool),
        list(range(rows.shape[1]) if issparse(table) else table.columns),
    )
