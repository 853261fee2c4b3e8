"""Matrices of counts, with a document in each row or in each column."""

import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from entropy_core.corpus.counting.tally import Tally, check_types
from entropy_core.corpus.files import limits
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.options import Options
from entropy_core.corpus.tables import columns
from entropy_core.corpus.tables.cells import composed, naming_column
from entropy_core.corpus.tables.frame import Frame
from entropy_core.corpus.tables.frequencies import MISSING, TOTAL
from entropy_core.corpus.tables.numerals import decimal_mark, is_ambiguous, parse_number
from entropy_core.corpus.tables.profile import Column, places_among, total_among
from entropy_core.corpus.tables.weights import note_cut, unit_among

BY_ROW, BY_COLUMN = "document-term", "term-document"
_FUNCTION_WORDS = frozenset(["the", "of", "and", "to", "de", "la", "que", "der", "die", "und"])
_LIKE_A_DOCUMENT = re.compile(r"\d|\w_\w|\.\w{3,4}$|/")


class Matrix(NamedTuple):
    format: str
    labels: Column | None  # the name of each row
    counts: list[Column]
    total: Column | None = None
    doubt: str = ""


def find_matrix(frame: Frame, options: Options) -> Matrix | None:
    """The matrix that a table is said to be, or shows itself to be."""
    forced = options.format if options.format in (BY_ROW, BY_COLUMN) else None
    chosen = options.format not in (None, "json", "parquet") or options.count_column is not None
    if not forced and (chosen or frame.own or not frame.header or len(frame.columns) < 3):
        return None
    first = frame.columns[0]
    worded = [column for column in frame.columns if column.cells and column.numeric < 0.6]
    counts = [column for column in frame.columns if column.numeric >= 0.6]
    if first in counts and (not first.name or (first.variety == 1 and _heads_rows(first))):
        counts.remove(first)
        worded.append(first)
    labels = max(worded, key=lambda c: (c.variety > 0.95, _heads_rows(c)), default=None)
    if options.column is not None:
        labels = frame.columns[columns.find_column(options.column, frame.names, "column")]
    by = {name.casefold() for name in options.by}
    counts = [c for c in counts if c is not labels and not _describes_rows(c, by)]
    total = total_among(counts)
    if total and not (columns.is_count(total.name) or TOTAL.fullmatch(total.name)):
        total = None
    counts = [column for column in counts if column is not total]
    if forced:
        if not counts or (labels is None if forced == BY_COLUMN else not frame.header):
            raise ReadingError("a matrix needs words along one edge, and counts inside", "format")
        return Matrix(forced, labels, counts, total)
    if len(counts) < 2 or any(column.is_prose and len(counts) < 20 for column in worded):
        return None
    kind, sure = _orientation(frame, labels, counts)
    if kind == BY_ROW and options.column is not None:
        return None  # one column of it is wanted
    seems = _are_terms(labels, counts) if kind == BY_ROW else _are_documents(labels, counts)
    doubt = ""
    if not sure:
        turned = BY_COLUMN if kind == BY_ROW else BY_ROW
        doubt = f"If it is the other way round, set the format to {turned}."
    elif not total and not (len(counts) > 5 if kind == BY_ROW else _have_one_scheme(counts)):
        doubt = "If only one column holds counts, choose it."
    return Matrix(kind, labels, counts, total, doubt) if seems else None


def _heads_rows(column: Column) -> bool:
    return columns.is_known(column.name) or columns.is_document(column.name)


def _describes_rows(column: Column, by: set[str]) -> bool:
    dated = column.name.lower() in ("year", "date") and all(v > 1000 for v in column.values)
    return dated or column.name.casefold() in by


def _likeness(names: Sequence[str]) -> float:
    """How far these look like the names of documents, and unlike words."""
    return fmean(bool(_LIKE_A_DOCUMENT.search(name)) + name[:1].isupper() / 2 for name in names)


def _orientation(frame: Frame, labels: Column | None, counts: list[Column]) -> tuple[str, bool]:
    if labels is None or not labels.cells or columns.is_document(labels.name):
        return BY_ROW, True
    if columns.unit_of(labels.name):
        return BY_COLUMN, True
    if labels.variety < 0.8:
        return BY_ROW, True
    lead = _likeness(labels.cells) - _likeness([column.name for column in counts])
    if abs(lead) > 0.3:
        return (BY_ROW if lead > 0 else BY_COLUMN), True
    return (BY_ROW if len(counts) > len(frame.body) else BY_COLUMN), False


def _zeros(counts: list[Column]) -> float:
    """The share of cells that are 0 or empty."""
    rows = max(len(column.cells) for column in counts)
    return 1 - sum(sum(map(bool, column.values)) for column in counts) / (rows * len(counts))


def _are_terms(labels: Column | None, counts: list[Column]) -> bool:
    """Whether the columns are words, and not things measured of each row."""
    names = [column.name for column in counts[:200]]
    if any(min(column.values) < 0 for column in counts) or _likeness(names) > 0.7:
        return False
    if len(_FUNCTION_WORDS.intersection(column.name for column in counts)) > 1:
        return True
    if sum(columns.is_known(name) or columns.is_measure(name) for name in names) > len(names) / 5:
        return False
    whole, sparse = all(column.whole for column in counts), _zeros(counts) > 0.05
    if labels and labels.cells and labels.variety < 0.95:  # authors, or the subjects of a study
        varied = max(column.distinct for column in counts) > 2
        return whole and varied and len(counts) > 5 and _likeness(names) < 0.1
    named = labels is not None and (not labels.name or columns.is_document(labels.name))
    return len(counts) >= 20 or (whole and len(counts) > 2 and (sparse or named))


def _have_one_scheme(counts: list[Column]) -> bool:
    """Whether the names differ only by a number, or are those of files."""
    return len({re.sub(r"\d+|.*(?=\.\w{3,4}$)", "", column.name) for column in counts}) == 1


def _is_statistic(name: str) -> bool:
    """Such as Range or F1, and not chapter_1."""
    numbered = re.search(r"\w\w\D?\d", name)
    other = columns.is_count(name) or columns.is_identifier(name) or columns.is_measure(name)
    return columns.is_frequency(name) or (other and not numbered)


def _are_documents(labels: Column | None, counts: list[Column]) -> bool:
    """Whether the columns are alike, and not things measured of each word."""
    names = [column.name for column in counts]
    if labels is None or labels.variety < 0.8 or labels.holds_codes or places_among(counts):
        return False
    if sum(map(_is_statistic, names)) > len(names) // 10:
        return False
    if any(min(c.values) < 0 or columns.rate_scale(c.name) is not None for c in counts):
        return False
    one_scheme = _have_one_scheme(counts)
    if not all(column.whole for column in counts):
        return len(counts) >= 5 and (one_scheme or not any(column.whole for column in counts))
    if one_scheme:
        return True
    gapped = sum(len(c.cells) < len(labels.cells) or 0 in c.values for c in counts)
    skewed = sum(column.is_skewed for column in counts)
    if gapped > len(counts) / 2:
        return skewed >= (2 if len(counts) == 2 else 1)
    return len(counts) > 2 and not any(c.numbers_rows or c.unlike_counts for c in counts)


def read_matrix(file: TextFile, frame: Frame, matrix: Matrix, tally: Tally) -> None:
    from scipy.sparse import csr_array

    by_row = matrix.format == BY_ROW
    file.reading.format = matrix.format
    file.reading.column = matrix.labels.label if matrix.labels and not by_row else None
    this, other = ("row", "column") if by_row else ("column", "row")
    read = f"Each {this} was read as a document, and each {other} as a type."
    (file.doubt if matrix.doubt else file.note)(f"{read} {matrix.doubt}".strip())
    if matrix.total:
        file.note(f"The column {matrix.total.label!r} is the sum of the others, and was left out.")
    counted = {*matrix.counts, matrix.total}
    others = [column for column in frame.columns if column not in counted]
    naming = (naming_column(others) or matrix.labels) if by_row else matrix.labels
    places, values, bounds, heads = array("i"), array("q"), [0], []
    for line, cells in frame.rows:
        cells = cells + [""] * (len(frame.columns) - len(cells))
        for place, value in _counts_in(line, cells, matrix.counts):
            places.append(place)
            values.append(value)
        bounds.append(len(values))
        heads.append([composed(frame.text(cells[column.index])) for column in others])
        check_types(len(heads))
    table = csr_array((np.asarray(values), places, bounds), (len(heads), len(matrix.counts)))
    rows = [head[others.index(naming)] if naming else "" for head in heads]
    names = [composed(column.label) for column in matrix.counts]
    named_total = len(rows) > 2 and TOTAL.fullmatch(rows[-1])
    if named_total and np.array_equal(2 * table[[-1]].toarray()[0], table.sum(axis=0)):
        file.note(f"The row {rows.pop()!r} is the sum of the others, and was left out.")
        table = table[:-1]
    documents, words, table = (rows, names, table) if by_row else (names, rows, table.T.tocsr())
    totals = dict(zip(words, table.sum(axis=0).tolist(), strict=True))
    unit = (None if by_row or not naming else columns.unit_of(naming.name)) or unit_among(totals)
    note_cut(file, tally, Counter(filter(None, totals.values())))
    labels = [column.label for column in others] if by_row else []
    file.reading.attributes = tuple(labels)
    for i, name in enumerate(documents):
        about = dict(zip(labels, heads[i], strict=True)) if labels else {}
        tally.begin_document(name or None, about)
        entries = slice(table.indptr[i], table.indptr[i + 1])
        counts: Counter[str] = Counter()
        for code, count in zip(table.indices[entries], table.data[entries].tolist(), strict=True):
            counts[words[code] or "␣"] += count
        tally.add_list(counts, unit)


def _counts_in(line: int, cells: list[str], counts: list[Column]) -> Iterator[tuple[int, int]]:
    for place, column in enumerate(counts):
        cell = cells[column.index]
        if cell == "0" or cell.lower() in MISSING:
            continue
        plain = cell.isdecimal() and len(cell) < 16
        mark = decimal_mark(column.cells) if not plain and is_ambiguous(cell) else ""
        value = int(cell) if plain else parse_number(cell, mark)
        if value is None or not 0 <= value <= limits.TOKENS or value % 1:
            weighted = "; it seems to hold rates or weights such as tf-idf, so save the raw counts"
            raise ReadingError(
                f"line {line:,} of this matrix has {cell[:40]!r} under {column.label}, "
                f"where a count should be{weighted if value and 0 < value < limits.TOKENS else ''}"
            )
        if value:
            yield place, int(value)
