"""What kind of table this is, where its data starts, and which columns to count."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from statistics import median

from entropy_core.corpus import columns
from entropy_core.corpus.model import Options, ReadingError
from entropy_core.corpus.numerals import column_values, is_numeric
from entropy_core.corpus.rows import Row, Sheet, usual_width

_PREAMBLE_ROWS = 40
_WORDS_IN_AN_ITEM = 5.5  # on average; longer cells are sentences


@dataclass
class Column:
    index: int
    name: str  # "" without a header
    cells: list[str]  # those of the sample that are not empty

    @cached_property
    def values(self) -> list[Decimal]:
        return column_values(self.cells)

    @property
    def numeric(self) -> float:
        return len(self.values) / max(len(self.cells), 1)

    @property
    def whole(self) -> bool:
        return sum(value % 1 == 0 for value in self.values if abs(value) < 10**18) > 0.8 * len(
            self.values
        )

    @property
    def variety(self) -> float:
        return len(set(self.cells)) / max(len(self.cells), 1)

    @property
    def is_prose(self) -> bool:
        words = sum(max(len(cell.split()), len(cell) / 10) for cell in self.cells)
        return words > _WORDS_IN_AN_ITEM * len(self.cells)

    @property
    def descends(self) -> bool:
        steps = list(pairwise(self.values))
        return sum(a < b for a, b in steps) <= len(steps) / 50 and len(set(self.values)) > 1

    @property
    def numbers_rows(self) -> bool:
        """Whether it looks like ranks, identifiers or years."""
        values = self.values
        if self.name and columns.is_identifier(self.name):
            return True
        if len(values) < 2:
            return False
        steps = [b - a for a, b in pairwise(values)]
        rising = sum(step >= 0 for step in steps) >= 0.9 * len(steps)
        if (rising and steps.count(Decimal(1)) >= len(steps) / 2) or all(
            1400 < v < 2100 for v in values
        ):
            return True
        # Counts repeat or are skewed; shuffled ranks do neither.
        even = max(values) < 3 * median(values) and not self.descends
        return len(values) >= 20 and self.variety > 0.9 and even


@dataclass
class Layout:
    """For a spectrum, `count` holds the counts and `item` how many types have each."""

    format: str
    names: tuple[str, ...]
    header: bool
    preamble: list[Row]
    first_line: int
    item: Column
    count: Column | None = None
    notes: list[str] = field(default_factory=list)


def plan(sheet: Sheet, options: Options, named_table: bool) -> Layout:
    """Work out a table's layout. `named_table`: its file name or type says that it is one."""
    at, start = _find_header(sheet.sample, options.header, named_table)
    body = [cells for _, cells in sheet.sample[start:]]
    if not body:
        raise ReadingError("there are no words in it, only a header", "header")
    header = [] if at is None else sheet.sample[at][1]
    width = max(len(header), usual_width(body))
    if header and len(header) == width - 1 and _lacks_row_names(header, body):
        header = ["", *header]
    found = [
        Column(i, "".join(header[i : i + 1]), [c[i] for c in body if i < len(c) and c[i]])
        for i in range(width)
    ]
    names = tuple(column.name or f"column {column.index + 1}" for column in found)
    preamble = sheet.sample[: start if at is None else at]
    layout = Layout("", names, at is not None, preamble, sheet.sample[start][0], found[0])
    _assign(layout, found, options, rows=len(body))
    return layout


def _lacks_row_names(header: list[str], body: list[list[str]]) -> bool:
    """R writes no name over its row names, which shifts the header one to the left."""

    def fits(shift: int) -> int:
        pairs = [pair for cells in body[:20] for pair in zip(header, cells[shift:], strict=False)]
        return sum(columns.is_count(name) == is_numeric(cell) for name, cell in pairs)

    return fits(1) > fits(0)


def _find_header(rows: list[Row], wanted: bool | None, named_table: bool) -> tuple[int | None, int]:
    """The index of the header row, if any, and of the first row of data."""
    table = [cells for _, cells in rows]
    width = usual_width(table[len(table) // 3 :])
    tail = [cells for cells in table[len(table) // 3 :] if len(cells) >= width]
    numeric = [i for i in range(width) if sum(is_numeric(c[i]) for c in tail) >= 0.6 * len(tail)]
    top = table[:_PREAMBLE_ROWS]

    def is_full(cells: list[str]) -> bool:
        filled = len(cells) - cells.count("")
        return len(cells) >= width - 1 and (filled >= min(2, width) or len(cells) == width > 1)

    def is_data(cells: list[str]) -> bool:
        if not numeric:
            return is_full(cells) and len(cells) >= width
        return 2 * sum(i < len(cells) and is_numeric(cells[i]) for i in numeric) > len(numeric)

    first = next((i for i, cells in enumerate(top) if is_data(cells)), 0)
    if wanted is False:
        return None, first
    for i, cells in enumerate(top if numeric else top[: first + 1]):
        named = any(map(columns.is_count if i > first else columns.is_known, cells))
        follows = i + 1 == len(table) or any(map(is_data, table[i + 1 : i + 3]))
        years = [
            cell for cell in cells if cell.isdecimal() and "1400" < cell < "2100" and len(cell) == 4
        ]
        worded = sum(map(is_numeric, cells)) == (len(years) if len(years) > 1 and not i else 0)
        better = i + 1 < first and len(top[first - 1]) >= len(cells) and is_full(top[first - 1])
        if named and worded and follows and is_full(cells) and not better:
            return i, i + 1
    if numeric and first and is_full(top[first - 1]):
        return first - 1, first
    if wanted or (not numeric and named_table and _stands_out(table[first:])):
        return first, first + 1
    return None, first


def _stands_out(table: list[list[str]]) -> bool:
    """Whether the first row's cells never recur, in a table where other cells do."""
    below = [[c[i] for c in table[1:] if i < len(c)] for i in range(len(table[0]))]
    recurs = any(name in cells for name, cells in zip(table[0], below, strict=True))
    return not recurs and any(len(set(cells)) <= len(cells) / 2 for cells in below if cells)


def _assign(layout: Layout, found: list[Column], options: Options, rows: int) -> None:
    def given(option: str) -> Column | None:
        wanted = getattr(options, option)
        return None if wanted is None else found[columns.find_column(wanted, layout.names, option)]

    item, count, kind = given("column"), given("count_column"), options.format
    if item is not None and item is count:
        raise ReadingError("the types and their counts cannot be the same column", "count_column")
    filled = [c for c in found if len(c.cells) >= rows / 2] or found
    types = next(
        (c for c in filled if c.numeric > 0.6 and columns.is_number_of_types(c.name)), None
    )
    item = item or _item_column([c for c in filled if c is not count and c is not types], options)
    numeric = [
        c
        for c in filled
        if c is not item and c.numeric >= (0.01 if columns.is_count(c.name) else 0.6)
    ]
    if kind == "counts":
        layout.item = layout.count = (
            count or given("column") or _count_column(layout, numeric) or found[-1]
        )
    elif kind == "spectrum" or (not kind and not item and _is_spectrum(numeric, types)):
        kind = "spectrum"
        rest = [c for c in numeric if c is not types and c is not count]
        pair = [
            count or (rest.pop(0) if rest else None),
            given("column") or types or next(iter(rest), None),
        ]
        if pair[0] is None or pair[1] is None:
            raise ReadingError(
                "a spectrum needs two columns: a count, and its number of types", "format"
            )
        layout.count, layout.item = pair[0], pair[1]
        layout.notes.append(
            f"Read as a frequency spectrum: {layout.names[pair[0].index]} is a count, and "
            f"{layout.names[pair[1].index]} the number of types that have it. "
            "If each row is one type, set the format to frequency-list."
        )
    elif kind in ("observations", "text"):
        layout.item = item or filled[0]
    else:
        kind = _assign_list(layout, item, count, numeric, forced=bool(kind))
    layout.format = kind


def _assign_list(
    layout: Layout, item: Column | None, count: Column | None, numeric: list[Column], forced: bool
) -> str:
    """Take the table for a frequency list if it has counts, and otherwise for what it is."""
    certain = forced or count is not None
    if item and item.is_prose and not certain:
        if not any(c.name.lower() in ("count", "freq", "frequency") for c in numeric):
            layout.item = item
            return "text"
    if item and not certain and not any(columns.is_count(c.name) for c in numeric):
        rates = any(columns.rate_scale(c.name) is not None for c in numeric)
        # Where items recur under a header that names no counts, the numbers measure something else.
        if layout.header and item.variety <= 0.8 and not rates:
            numeric = []
    count = count or _count_column(layout, numeric, short=forced or len(layout.names) == 2)
    others = [column for column in numeric if column is not count]
    if count is None:
        if forced:
            raise ReadingError("no column of it holds counts", "count_column")
        layout.item = item or (numeric[-1] if numeric else layout.item)
        return "observations"
    layout.count, layout.item = count, item or (others[0] if others else count)
    if item is None and others and not layout.header:
        layout.notes.append(
            f"Every column holds numbers. Each row was read as one type, with its count in "
            f"{layout.names[count.index]}. If it is a frequency spectrum, set the format to spectrum."
        )
    return "counts" if layout.item is count else "frequency-list"


def _item_column(found: list[Column], options: Options) -> Column | None:
    worded = [c for c in found if c.numeric < 0.6 and not columns.is_count(c.name)]
    prose = [column for column in worded if column.is_prose]
    named = [
        c for c in found if columns.unit_of(c.name) and not (c.numeric and columns.is_count(c.name))
    ]
    if options.layer != "form":
        named = [column for column in named if columns.unit_of(column.name) == options.layer]
        if not named:
            raise ReadingError(f"it has no column named {options.layer}; choose a column", "column")
    order = ("word", "lemma", "character", "unknown", "tag")
    if named:
        return min(
            named,
            key=lambda c: (
                c.numeric > 0.6,
                c.name.lower() in ("type", "text", "item") and c.variety < 0.5,
                c.is_prose,
                order.index(columns.unit_of(c.name) or "unknown"),
            ),
        )
    worded = [c for c in worded if not columns.is_identifier(c.name)] or worded
    if not worded:  # a list of mostly numerals still has the odd word
        mixed = [c for c in found if c.numeric < 1 and not columns.is_count(c.name)]
        return mixed[0] if len(mixed) == 1 < len(found) else None
    if prose and not any(columns.is_count(column.name) for column in found):
        return max(prose, key=lambda column: sum(map(len, column.cells)))
    most = max(len(set(column.cells)) for column in worded)
    return next(column for column in worded if len(set(column.cells)) >= most / 2)


def _count_column(layout: Layout, numeric: list[Column], short: bool = False) -> Column | None:
    named = [column for column in numeric if columns.is_count(column.name)]
    measures = [column for column in numeric if not column.numbers_rows]
    if not measures and short:  # 1, 2, 3 down a short list may well be counts
        measures = [c for c in numeric if len(c.cells) < 10 and not columns.is_identifier(c.name)]
    rates = [column for column in measures if columns.rate_scale(column.name) is not None]
    plain = [c for c in measures if c.whole and c not in rates and not columns.is_logarithm(c.name)]
    choices = [c for c in named if c.whole] or named or rates or plain or measures
    if not choices:
        return None
    if named or rates:
        chosen = next((c for c in choices if "total" in c.name.lower()), choices[0])
    else:
        chosen = max(choices, key=lambda column: (column.descends, sum(column.values)))
    name, others = layout.names[chosen.index], [c for c in choices if c is not chosen]
    if others:
        rest = ", ".join(layout.names[column.index] for column in others[:5])
        layout.notes.append(f"The counts were taken from {name}, not from {rest}.")
    elif not named and not rates and (layout.header or chosen.numbers_rows):
        layout.notes.append(f"The numbers in {name} were taken to be counts.")
    return chosen


def _is_spectrum(numeric: list[Column], types: Column | None) -> bool:
    if len(numeric) != 2:
        return False
    if types is not None:
        return True
    counts, sizes = (column.values for column in numeric)
    if columns.is_identifier(numeric[0].name) or len(counts) < 3:
        return False
    # Ranks have no gaps. The counts of a spectrum do, at the top, where each has a type or two.
    steps = [b - a for a, b in pairwise(counts)]
    return min(steps) > 0 and max(steps) > 1 and counts[0] <= 5 and sizes[0] > sizes[-1] <= 2
