"""Two variables from a user's contingency table."""

import re
from collections.abc import Sequence

import numpy as np

from entropy_core.corpus import Table
from entropy_core.corpus.tables.numerals import decimal_mark, is_numeric, parse_number
from entropy_core.information.coding import Codes
from entropy_core.information.joint import Joint
from entropy_core.information.labels import column_names, is_gap
from entropy_core.information.variables import Variables
from entropy_core.spectrum import Ints
from entropy_core.validation import MAX_TOKENS

_ZEROS = ("", "-", "–", "—")
_TOTAL = re.compile(r"(\w+ )?(totals?|sum|all|summe|gesamt|totale|итого|всего|合计|σ)\W*", re.I)


def looks_like_contingency(table: Table) -> bool:
    """Whether each row has a label of its own, and then two or more numbers."""
    cells = [cell for row in table.rows[:100] for cell in row[1:]]
    if len(table.header) <= 2 or not mostly_numbers(cells):
        return False
    first = table.column(0)
    return first.distinct == len(table.rows) and not all(map(is_numeric, first.labels))


def from_contingency(table: Table, *, transpose: bool = False) -> Variables:
    """The first column names the values of X and the header those of Y; `transpose` swaps them."""
    require_rows(table)
    names, first = column_names(table.header)[1:], table.column(0)
    if all(map(is_numeric, table.header)):
        raise ValueError("a contingency table needs labels in its first row and its first column")
    if first.distinct < len(table.rows):
        repeated = first.labels[np.argmax(np.bincount(first.codes) > 1)]
        raise ValueError(
            f"the first column of a contingency table names each row once, but {repeated!r} "
            "recurs; if each row is an observation, choose two columns instead"
        )
    matrix, blanks = np.empty((len(table.rows), len(names)), np.int64), 0
    for i, name in enumerate(names):
        column = table.column(i + 1)
        is_blank = np.array([cell in _ZEROS for cell in column.labels])
        cells = ["0" if cell in _ZEROS else cell for cell in column.labels]
        matrix[:, i] = counts_in(column.codes, cells, name)
        blanks += int(is_blank[column.codes].sum())
    notes = [*table.notes]
    if blanks:
        notes.append(f"Blank cells were counted as 0 ({blanks:,} of {matrix.size:,}).")
    if table.header[0] and all(map(is_numeric, first.labels)):
        notes.append(f"The numbers in {table.header[0]} were taken as labels, not as counts.")
    matrix = _without_totals(matrix, first.labels, "row", notes)
    matrix = _without_totals(matrix.T, names, "column", notes).T
    rows = table.header[0] or "the rows"
    if transpose:
        return Variables(Joint.from_table(matrix.T), "the columns", rows, None, tuple(notes))
    return Variables(Joint.from_table(matrix), rows, "the columns", None, tuple(notes))


def require_rows(table: Table) -> None:
    if len(table.header) < 2:
        raise ValueError("the table has only one column, and two variables are needed")
    if not table.rows:
        raise ValueError("the table has a header but no rows")


def mostly_numbers(cells: Sequence[str]) -> bool:
    """A stray cell should be reported as one, not change how the table is read."""
    filled = [cell for cell in cells if not is_gap(cell)]
    return sum(map(is_numeric, filled)) > 0.7 * len(filled)


def counts_in(codes: Codes, labels: Sequence[str], column: str) -> Ints:
    """The count that each code's label spells."""
    times = np.bincount(codes, minlength=len(labels))
    # Whether 1.000 is a thousand depends on whether the column has more than one such cell.
    mark = decimal_mark(
        cell for cell, n in zip(labels, times, strict=True) for _ in range(min(n, 2))
    )
    counts = np.zeros(len(labels), np.int64)
    for i in np.flatnonzero(times).tolist():
        value = None if labels[i].endswith("%") else parse_number(labels[i], mark)
        if value is None or not 0 <= value <= MAX_TOKENS or value % 1:
            raise ValueError(
                f"{column} must hold counts, which are whole numbers from 0; "
                f"found {labels[i][:40]!r}"
            )
        counts[i] = value
    return counts[codes]


def _without_totals(matrix: Ints, labels: Sequence[str], kind: str, notes: list[str]) -> Ints:
    """Drop a first or last row that is named as a total and is the sum of the others."""
    for end in (-1, 0) if len(matrix) > 2 else ():
        is_sum = np.array_equal(2 * matrix[end], matrix.sum(axis=0))
        is_named = _TOTAL.fullmatch(labels[end]) or re.fullmatch(r"(column \d+)?", labels[end])
        if is_sum and (is_named or matrix.size > 9):
            notes.append(f"The {kind} {labels[end]!r} holds totals and was left out.")
            return np.delete(matrix, end, axis=0)
        if is_sum:
            notes.append(f"The {kind} {labels[end]!r} is the sum of the others; it was counted.")
        elif _TOTAL.fullmatch(labels[end]):
            notes.append(
                f"The {kind} {labels[end]!r} is not the sum of the others; it was counted."
            )
    return matrix
