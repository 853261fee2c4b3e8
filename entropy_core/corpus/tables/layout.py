"""What kind of table this is, where its data starts, and which columns to count."""

from dataclasses import dataclass, field
from itertools import pairwise

from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.options import Options
from entropy_core.corpus.tables import columns
from entropy_core.corpus.tables.columns import Column
from entropy_core.corpus.tables.headers import find_header, lacks_row_names
from entropy_core.corpus.tables.numerals import is_numeric
from entropy_core.corpus.tables.rows import Row, Sheet, usual_width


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
    parts: range = range(0)  # the columns to join, where an item is spread over several
    notes: list[str] = field(default_factory=list)


def plan(sheet: Sheet, options: Options, named_table: bool) -> Layout:
    """Work out a table's layout. `named_table`: its file name or type says that it is one."""
    at, start = find_header([cells for _, cells in sheet.sample], options.header, named_table)
    body = [cells for _, cells in sheet.sample[start:]]
    if not body:
        raise ReadingError("there are no words in it, only a header", "header")
    header = [] if at is None else sheet.sample[at][1]
    width = max(len(header), usual_width(body))
    if header and len(header) == width - 1 and lacks_row_names(header, body):
        header = ["", *header]
    if width == 2 and sheet.delimiter != "tab":
        body = [["".join(c[:-1]), c[-1]] if c[2:] and is_numeric(c[-1]) else c for c in body]
    found = [
        Column(i, "".join(header[i : i + 1]), [c[i] for c in body if i < len(c) and c[i]])
        for i in range(width)
    ]
    names = tuple(column.name or f"column {column.index + 1}" for column in found)
    preamble = [row for i, row in enumerate(sheet.sample[:start]) if i != at]
    layout = Layout("", names, at is not None, preamble, sheet.sample[start][0], found[0])
    if header and options.header is None and not any(map(columns.is_known, header)):
        layout.notes.append(f"Line {sheet.sample[start - 1][0]} was taken for a header.")
    _assign(layout, found, options, rows=len(body))
    parts = columns.ngram_parts(header)
    if parts and layout.format == "frequency-list" and options.column is None:
        layout.item, layout.parts = found[parts[0]], parts
        layout.notes.append(f"{', '.join(names[i] for i in parts)} were joined into n-grams.")
    return layout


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
    layout.item = item or layout.item
    if item and not certain and _is_running_text(item, numeric):
        return "text"
    if item and not certain and not any(columns.is_count(c.name) for c in numeric):
        rates = any(columns.rate_scale(c.name) is not None for c in numeric)
        places = len(item.cells) >= 20 and all(c.marks_place for c in numeric)
        # Where items recur and nothing is named a count, the numbers may measure something else.
        if (layout.header or places) and item.variety <= 0.8 and not rates:
            numeric = []
    count = count or _count_column(layout, numeric, short=forced or len(layout.names) == 2)
    others = [column for column in numeric if column is not count]
    if count is None:
        if forced:
            raise ReadingError("no column of it holds counts", "count_column")
        layout.item = item or (numeric[-1] if numeric else layout.item)
        return "observations"
    layout.count, layout.item = count, item or (others[0] if others else count)
    if item and not certain and item.may_be_sentences and not columns.is_count(count.name):
        layout.notes.append(
            f"Each phrase in {layout.names[item.index]} was read as one type, with its count in "
            f"{layout.names[count.index]}. To count the words in them, set the format to text "
            "and choose that column."
        )
    if item is None and others and not layout.header:
        layout.notes.append(
            f"Every column holds numbers. Each row was read as one type, with its count in "
            f"{layout.names[count.index]}. If that is wrong, set the format to spectrum, counts "
            "or observations."
        )
    return "counts" if layout.item is count else "frequency-list"


def _is_running_text(item: Column, numeric: list[Column]) -> bool:
    """Sentences are, unless they are plainly counted; short lines, unless they could be."""
    if item.is_prose:
        return not any(c.name.lower() in ("count", "freq", "frequency") for c in numeric)
    return item.has_short_lines and not any(
        columns.is_count(c.name)
        or (not c.numbers_rows and (c.descends or c.is_skewed or set(c.values) <= {1, 2}))
        for c in numeric
    )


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
    most = max(column.distinct for column in worded)
    return next(column for column in worded if column.distinct >= most / 2)


def _count_column(layout: Layout, numeric: list[Column], short: bool = False) -> Column | None:
    named = [column for column in numeric if columns.is_count(column.name)]
    measures = [column for column in numeric if not column.numbers_rows]
    # N or Number may head the counts, but also the ranks or the lengths.
    if any(columns.is_frequency(c.name) for c in named):
        named = [c for c in named if columns.is_frequency(c.name) or c.name.lower() == "total"]
    else:
        named = [c for c in named if c in measures or not measures]
    if not measures and short:  # 1, 2, 3 down a short list may well be counts
        measures = [c for c in numeric if len(c.cells) < 10 and not columns.is_identifier(c.name)]
    rates = [column for column in measures if columns.rate_scale(column.name) is not None]
    plain = [c for c in measures if c.whole and c not in rates and not columns.is_logarithm(c.name)]
    choices = [c for c in named if c.whole] or named or rates or plain or measures
    if not choices:
        return None
    if named or rates:
        chosen = _best_named(choices, layout.item.name)
    else:
        chosen = max(choices, key=lambda c: (not c.unlike_counts, c.is_skewed, sum(c.values)))
    name, others = layout.names[chosen.index], [c for c in choices if c is not chosen]
    if others:
        rest = ", ".join(layout.names[column.index] for column in others[:5])
        layout.notes.append(f"The counts were taken from {name}, not from {rest}.")
    elif not named and not rates and (layout.header or chosen.numbers_rows or chosen.unlike_counts):
        layout.notes.append(f"The numbers in {name} were taken to be counts.")
    return chosen


def _best_named(choices: list[Column], item: str) -> Column:
    most = max(column.distinct for column in choices)
    everything = sum(sum(column.values) for column in choices)

    def merit(column: Column) -> int:
        name = column.name.lower()
        if "total" in name:  # of the row, or else the size of the text, repeated in every row
            varies = columns.is_frequency(name) and column.distinct > most / 2
            return 1 if varies or 2 * sum(column.values) == everything else -1
        return bool(item) and item.lower() in name  # wordFreq, not lemFreq, for a word

    return max(choices, key=merit)


def _is_spectrum(numeric: list[Column], types: Column | None) -> bool:
    if types is not None or len(numeric) != 2:
        return types is not None and len(numeric) > 1
    counts, sizes = (column.values for column in numeric)
    if columns.is_identifier(numeric[0].name) or len(counts) < 3:
        return False
    # Ranks have no gaps. The counts of a spectrum do, at the top, where each has a type or two.
    steps = [b - a for a, b in pairwise(counts)]
    if all(columns.is_frequency(column.name) for column in numeric):
        return min(steps) > 0
    return min(steps) > 0 and max(steps) > 1 and counts[0] <= 5 and sizes[0] > sizes[-1] <= 2
