"""Two variables from a pair of a table's columns. Columns are coded, so rows are never unpacked."""

from itertools import compress
from typing import NamedTuple
from unicodedata import is_normalized, normalize

import numpy as np
from numpy.typing import NDArray

from entropy_core.corpus import Table
from entropy_core.corpus.tables.columns import find_column, is_count, is_identifier
from entropy_core.information.coding import in_order_of_appearance, renumbered
from entropy_core.information.contingency import counts_in, mostly_numbers, require_rows
from entropy_core.information.joint import Joint
from entropy_core.information.labels import column_names, is_gap, some
from entropy_core.information.variables import Variables, label_notes, ownership_notes


class _Column(NamedTuple):
    codes: NDArray[np.int32]  # -1 for a missing value
    gaps: list[str]
    notes: list[str]


def suggest_columns(table: Table) -> tuple[int, int, int | None]:
    """The likeliest x, y and column of counts, numbered from 1. Y has the fewer values."""
    require_rows(table)
    counts = _column_of_counts(table)
    free = [i for i in range(len(table.header)) if i != counts]
    varied = [i for i in free if table.header[i] and not is_identifier(table.header[i])]
    x, y = (varied if len(varied) >= 2 else free)[:2]
    if table.column(y).distinct > table.column(x).distinct:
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
    require_rows(table)
    names = column_names(table.header)
    wanted = {"x": x, "y": y, "by": by, "counts": counts}
    place = {
        role: find_column(column, names, role)
        for role, column in wanted.items()
        if column is not None
    }
    name = {role: names[i] for role, i in place.items()}
    if place["x"] == place["y"]:
        raise ValueError(f"X and Y must be different columns, but both are {name['x']}")
    if list(place.values()).count(place.get("counts", -1)) > 1:
        raise ValueError(f"{name['counts']} cannot be both the counts and a variable")
    columns = {role: _read(table, i, name[role]) for role, i in place.items() if role != "counts"}
    kept = np.logical_and.reduce([column.codes >= 0 for column in columns.values()])
    if not kept.any():
        raise ValueError(f"no row has a value in each of {some([name[r] for r in columns])}")
    notes = [*table.notes]
    if not kept.all():
        kinds = sorted({gap or "blank" for column in columns.values() for gap in column.gaps})
        notes.append(
            f"{np.count_nonzero(~kept):,} of {len(kept):,} rows were left out for a "
            f"missing value ({', '.join(kinds)})."
        )
    notes += [note for column in columns.values() for note in column.notes]
    weights = None
    if counts is not None:
        cells = table.column(place["counts"])
        weights = counts_in(cells.codes[kept], cells.labels, name["counts"])
        if not weights.any():
            raise ValueError(f"every count in {name['counts']} is 0")
    elif (likely := _column_of_counts(table)) is not None and likely not in place.values():
        notes.append(f"Each row was counted once, though {names[likely]} looks like its count.")
    codes = {role: in_order_of_appearance(column.codes[kept]) for role, column in columns.items()}
    joint = Joint.from_codes(codes["x"], codes["y"], weights, codes.get("by"))
    notes += ownership_notes(joint, name["x"], name["y"], name.get("by"))
    return Variables(joint, name["x"], name["y"], name.get("by"), tuple(notes))


def _read(table: Table, index: int, name: str) -> _Column:
    column = table.column(index)
    labels, codes = column.labels, np.arange(column.distinct, dtype=np.int32)
    if composed := {
        normalize("NFC", label): i
        for i, label in enumerate(labels)
        if not is_normalized("NFC", label)
    }:
        codes[:] = [composed.get(normalize("NFC", label), i) for i, label in enumerate(labels)]
    gaps = [i for i, label in enumerate(labels) if is_gap(label)]
    codes[gaps] = -1
    is_own = codes == np.arange(len(codes))
    notes = label_notes(name, compress(labels, is_own), int(is_own.sum()))
    if _holds_counts(table, index):
        notes.append(f"{name} looks like a column of counts, but was used as a variable.")
    if name in labels and np.count_nonzero(column.codes == labels.index(name)) > 2:
        notes.append(
            f"The column's name, {name}, is also one of its values. Is the header missing?"
        )
    return _Column(codes[column.codes], [labels[i] for i in gaps], notes)


def _column_of_counts(table: Table) -> int | None:
    """A table of counts has each combination once; otherwise a frequency is just a property."""
    width = len(table.header)
    counts = next((i for i in range(width) if _holds_counts(table, i)), None)
    if counts is None or width < 3:
        return None
    combination = np.zeros(len(table.rows), np.int64)
    for column in (table.column(i) for i in range(width) if i != counts):
        combination = renumbered(combination * column.distinct + column.codes)
        if combination.max() + 1 == len(combination):
            return counts
    return None


def _holds_counts(table: Table, index: int) -> bool:
    return is_count(table.header[index]) and mostly_numbers([r[index] for r in table.rows[:100]])
