"""Finding a table's header among its title rows."""

import re
from typing import NamedTuple

from entropy_core.corpus.tables import columns
from entropy_core.corpus.tables.numerals import is_numeric
from entropy_core.corpus.tables.rows import usual_width

_PREAMBLE_ROWS = 40
_YEAR = re.compile(r"(1[4-9]|20)\d\d")
_SPOILT_NUMBER = re.compile(r"\d|^#|^(-?inf\w*|nan|n/?a|null|none|-?)$", re.IGNORECASE)

Cells = list[str]


class Top(NamedTuple):
    """The index of the header row, if there is one, and of the first row of data."""

    header: int | None
    start: int


def find_header(table: list[Cells], wanted: bool | None, named_table: bool) -> Top:
    lower = table[len(table) // 3 :]
    width = usual_width(table + 2 * lower)  # titles are at the top
    lower = [cells for cells in lower if len(cells) >= width]
    numeric = [i for i in range(width) if sum(is_numeric(c[i]) for c in lower) >= 0.6 * len(lower)]
    top = table[:_PREAMBLE_ROWS]

    def is_full(cells: Cells) -> bool:
        filled = len(cells) - cells.count("")
        return len(cells) >= width - 1 and (filled > 1 or len(cells) == width)

    def is_data(cells: Cells) -> bool:
        if not numeric:
            return len(cells) >= width
        if len(cells) > width == 2 and numeric == [1]:
            return is_numeric(cells[-1])  # a word that holds the delimiter, such as the comma
        return 2 * sum(i < len(cells) and is_numeric(cells[i]) for i in numeric) > len(numeric)

    first = next((i for i, cells in enumerate(top) if is_data(cells)), 0)
    if wanted is False:
        return Top(None, first)
    if 0 < len(numeric) < width and _is_numbered_by_pandas(top):
        return Top(0, 1)

    def may_be_header(i: int) -> bool:
        cells = top[i]
        numbers = list(filter(is_numeric, cells))
        if numbers and not (i == 0 and len(numbers) > 1 and all(map(_YEAR.fullmatch, numbers))):
            return False
        if i <= first:
            return is_full(cells) and any(map(columns.is_known, cells))
        # Title rows such as "Tokens,1000" can look like data.
        followed = bool(numeric) and any(map(is_data, table[i + 1 : i + 3]))
        return followed and is_full(cells) and any(map(columns.is_count, cells))

    def merit(i: int) -> tuple[int, bool, int]:
        return sum(map(columns.is_known, top[i])), len(top[i]) == width, -abs(first - i)

    if candidates := list(filter(may_be_header, range(len(top)))):
        header = max(candidates, key=merit)
        start = header + 1
        # A second header row, such as one of units, has words where the numbers belong.
        while start < first and not any(
            _SPOILT_NUMBER.search("".join(top[start][i : i + 1])) for i in numeric
        ):
            start += 1
        return Top(header, start)
    if numeric and first and is_full(top[first - 1]) and not top[first - 1][0].startswith("# "):
        return Top(first - 1, first)
    if wanted or (not numeric and named_table and _stands_out(table[first:])):
        return Top(first, first + 1)
    return Top(None, first)


def lacks_row_names(header: Cells, body: list[Cells]) -> bool:
    """R writes no name over its row names, which shifts the header one to the left."""

    def fits(shift: int) -> int:
        pairs = [pair for cells in body[:20] for pair in zip(header, cells[shift:], strict=False)]
        return sum(columns.is_count(name) == is_numeric(cell) for name, cell in pairs)

    return fits(1) > fits(0)


def _is_numbered_by_pandas(table: list[Cells]) -> bool:
    """Whether the first row is 0, 1, ..., and not the word 0 at the top of an alphabetical list."""
    words = [cells[0].casefold() for cells in table[:10]]
    return table[0] == list(map(str, range(max(len(table[0]), 2)))) and words != sorted(words)


def _stands_out(table: list[Cells]) -> bool:
    """Whether the first row's cells never recur, in a table where other cells do."""
    below = [[c[i] for c in table[1:] if i < len(c)] for i in range(len(table[0]))]
    recurs = any(name in cells for name, cells in zip(table[0], below, strict=True))
    return not recurs and any(len(set(cells)) < len(cells) for cells in below)
