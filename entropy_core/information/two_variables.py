"""Two variables from a user's table: a pair of its columns, or a contingency table."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from unicodedata import normalize

import numpy as np

from entropy_core.corpus import Table
from entropy_core.corpus.tables.columns import find_column, is_count, is_identifier
from entropy_core.corpus.tables.numerals import decimal_mark, is_numeric, parse_number
from entropy_core.information.joint import Joint
from entropy_core.information.labels import column_names, is_gap, some
from entropy_core.spectrum import Ints
from entropy_core.validation import MAX_TOKENS

_ZEROS = ("", "-", "–", "—")
_TOTAL = re.compile(r"(\w+ )?(totals?|sum|all|summe|gesamt|totale|итого|всего|合计|σ)\W*", re.I)


@dataclass(frozen=True)
class Variables:
    joint: Joint
    x: str
    y: str
    by: str | None
    warnings: tuple[str, ...]

    def describe(self) -> str:
        rows, columns = self.joint.shape
        among = f"{self.joint.units:,} values of {self.by}" if self.by else "the observations"
        return (
            f"{self.joint.n:,} observations of X = {self.x} ({rows:,} values) and Y = {self.y} "
            f"({columns:,} values). The test shuffles Y among {among}."
        )


def looks_like_contingency(table: Table) -> bool:
    """Whether each row has a label of its own, and then two or more numbers."""
    labels = [row[0] for row in table.rows]
    return (
        len(table.header) > 2
        and len(set(labels)) == len(labels)
        and not all(map(is_numeric, labels))
        and _mostly_numbers([cell for row in table.rows[:100] for cell in row[1:]])
    )


def suggest_columns(table: Table) -> tuple[int, int, int | None]:
    """The likeliest x, y and column of counts, numbered from 1. Y has the fewer values."""
    _require_rows(table)
    columns = list(zip(*table.rows, strict=True))
    named = [i for i, name in enumerate(table.header) if _holds_counts(name, columns[i])]
    others = [i for i in range(len(columns)) if i not in named[:1]]
    # A table of counts has each combination once; otherwise a frequency is just a property.
    tallied = len(set(zip(*(columns[i] for i in others), strict=True))) == len(table.rows)
    counts = named[0] if named and len(others) >= 2 and tallied else None
    free = [i for i in range(len(columns)) if i != counts]
    varied = [i for i in free if table.header[i] and not is_identifier(table.header[i])]
    x, y = (varied if len(varied) >= 2 else free)[:2]
    if len(set(columns[y])) > len(set(columns[x])):
        x, y = y, x
    return x + 1, y + 1, None if counts is None else counts + 1


def from_columns(
    table: Table,
    x: str | int,
    y: str | int,
    *,
    by: str | int | None = None,
    counts: str | int | None = None,
) -> Variables:
    """Each row is an observation, or as many as `counts` says. Give names, or numbers from 1."""
    _require_rows(table)
    names = column_names(table.header)
    wanted = {"x": x, "y": y, "by": by, "counts": counts}
    place = {
        role: find_column(column, names, role)
        for role, column in wanted.items()
        if column is not None
    }
    if place["x"] == place["y"]:
        raise ValueError(f"X and Y must be different columns, but both are {names[place['x']]}")
    if list(place.values()).count(place.get("counts", -1)) > 1:
        raise ValueError(f"{names[place['counts']]} cannot be both the counts and a variable")
    roles = [role for role in ("x", "y", "by") if role in place]
    rows = [row for row in table.rows if not any(is_gap(row[place[role]]) for role in roles)]
    notes = [*table.notes]
    if not rows:
        raise ValueError(f"no row has a value in each of {some([names[place[r]] for r in roles])}")
    if len(rows) < len(table.rows):
        gaps = {row[place[role]] for row in table.rows for role in roles}
        kinds = sorted(gap or "blank" for gap in gaps if is_gap(gap))
        notes.append(
            f"{len(table.rows) - len(rows):,} of {len(table.rows):,} rows were left out for a "
            f"missing value ({', '.join(kinds)})."
        )
    labels = {role: [normalize("NFC", row[place[role]]) for row in rows] for role in roles}
    notes += [note for role in roles for note in _label_notes(names[place[role]], labels[role])]
    weights = None
    if counts is not None:
        weights = _counts([row[place["counts"]] for row in rows], names[place["counts"]])
    elif (likely := suggest_columns(table)[2]) and likely - 1 not in place.values():
        notes.append(f"Each row was counted once, though {names[likely - 1]} looks like its count.")
    joint = Joint.from_pairs(labels["x"], labels["y"], counts=weights, by=labels.get("by"))
    x_name, y_name = names[place["x"]], names[place["y"]]
    by_name = names[place["by"]] if by is not None else None
    if by is not None and joint.units > 1.25 * len(set(labels["by"])):
        notes.append(
            f"{y_name} often varies within one {by_name}. The test moves each combination of the "
            f"two as a block, which suits only a {y_name} that belongs to the {by_name}."
        )
    return Variables(joint, x_name, y_name, by_name, tuple(notes))


def from_contingency(table: Table, *, transpose: bool = False) -> Variables:
    """The first column names the values of X and the header those of Y; `transpose` swaps them."""
    _require_rows(table)
    names = column_names(table.header)[1:]
    labels, *columns = zip(*table.rows, strict=True)
    if all(map(is_numeric, table.header)):
        raise ValueError("a contingency table needs labels in its first row and its first column")
    if repeated := [label for label, rows in Counter(labels).items() if rows > 1]:
        raise ValueError(
            f"the first column of a contingency table names each row once, but {repeated[0]!r} "
            "recurs; if each row is an observation, choose two columns instead"
        )
    matrix = np.column_stack(
        [
            _counts(["0" if cell in _ZEROS else cell for cell in cells], name)
            for name, cells in zip(names, columns, strict=True)
        ]
    )
    notes = [*table.notes]
    if blanks := sum(cell in _ZEROS for cells in columns for cell in cells):
        notes.append(f"Blank cells were counted as 0 ({blanks:,} of {matrix.size:,}).")
    if table.header[0] and all(map(is_numeric, labels)):
        notes.append(f"The numbers in {table.header[0]} were taken as labels, not as counts.")
    matrix = _without_totals(matrix, labels, "row", notes)
    matrix = _without_totals(matrix.T, names, "column", notes).T
    rows = table.header[0] or "the rows"
    if transpose:
        return Variables(Joint.from_table(matrix.T), "the columns", rows, None, tuple(notes))
    return Variables(Joint.from_table(matrix), rows, "the columns", None, tuple(notes))


def _require_rows(table: Table) -> None:
    if len(table.header) < 2:
        raise ValueError("the table has only one column, and two variables are needed")
    if not table.rows:
        raise ValueError("the table has a header but no rows")


def _holds_counts(name: str, cells: Sequence[str]) -> bool:
    return is_count(name) and _mostly_numbers(cells[:100])


def _mostly_numbers(cells: Sequence[str]) -> bool:
    """A stray cell should be reported as one, not change how the table is read."""
    filled = [cell for cell in cells if not is_gap(cell)]
    return sum(map(is_numeric, filled)) > 0.7 * len(filled)


def _counts(cells: Sequence[str], column: str) -> Ints:
    mark, counts = decimal_mark(cells), []
    for cell in cells:
        value = None if cell.endswith("%") else parse_number(cell, mark)
        if value is None or not 0 <= value <= MAX_TOKENS or value % 1:
            raise ValueError(
                f"{column} must hold counts, which are whole numbers from 0; found {cell[:40]!r}"
            )
        counts.append(int(value))
    return np.array(counts, dtype=np.int64)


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


def _label_notes(name: str, labels: Sequence[str]) -> list[str]:
    distinct, notes = list(dict.fromkeys(labels)), []
    bare = {
        label: re.sub(r"[\s.,;:]", "", normalize("NFKC", label).casefold()) for label in distinct
    }
    spellings = Counter(filter(None, bare.values()))
    if twins := sorted(
        (label for label in distinct if spellings[bare[label]] > 1), key=bare.__getitem__
    ):
        notes.append(f"In {name}, labels that are nearly the same were kept apart: {some(twins)}.")
    if _holds_counts(name, labels):
        notes.append(f"{name} looks like a column of counts, but was used as a variable.")
    if name in distinct and labels.count(name) > 2:
        notes.append(
            f"The column's name, {name}, is also one of its values. Is the header missing?"
        )
    if len(distinct) > 20 and all(map(is_numeric, distinct)):
        notes.append(
            f"{name} holds {len(distinct):,} different numbers, and each is a category of its own. "
            "Group measurements into bins first."
        )
    return notes
