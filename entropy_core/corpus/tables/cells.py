"""Tables without counts: a document in each row, or an observation."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from unicodedata import normalize

from entropy_core.corpus.counting.tally import Tally
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.addresses import without_addresses
from entropy_core.corpus.tables import columns
from entropy_core.corpus.tables.frame import Frame
from entropy_core.corpus.tables.profile import Column

_LONGEST_ATTRIBUTE = 100  # characters on average; a longer column is another text
_BOUNDARIES = frozenset("+_#.◦·-")  # between the morphemes or words of a segmented form
_MADE_BY_A_SPREADSHEET = re.compile(r"#(NAME\?|REF!|VALUE!|DIV/0!|N/A)|\d{4}-\d\d-\d\d")


def read_texts(file: TextFile, frame: Frame, text: Column, tally: Tally) -> None:
    """Each row is a document, and its other cells are its attributes."""
    file.note(f"The cells of {text.label} were read as running text, a document to each row.")
    others = [c for c in frame.columns if c is not text and c.length <= _LONGEST_ATTRIBUTE]
    kept = {c.label: c.index for c in others} | dict(frame.wanted(file.options.by))
    file.reading.attributes = tuple(kept)
    naming = naming_column(others)
    rows = _filled(file, frame, text, "row{s} without text")
    if not (tally.store.keep or file.options.ngram > 1 or file.options.keep_spaces):
        tally.add_text(_running_text(file, row[text.index]) for row in rows)
        return
    for row in rows:
        name = row[naming.index] if naming else None
        tally.begin_document(name, {label: composed(row[i]) for label, i in kept.items()})
        tally.add_text([_running_text(file, row[text.index])])


def _running_text(file: TextFile, cell: str) -> str:
    return without_addresses(file, cell, is_cell=True) + "\n"


def naming_column(found: list[Column]) -> Column | None:
    """The column that gives each row a name of its own, in words if there is a choice."""
    rows = max((len(column.cells) for column in found), default=0)
    unique = [column for column in found if column.distinct == rows > 0]
    named = [c for c in unique if columns.is_document(c.name) or not (c.index or c.name)]
    return min(named, key=lambda column: column.numeric == 1, default=None)


def read_observations(file: TextFile, frame: Frame, item: Column, tally: Tally) -> None:
    """The table is one document. Its rows take as their context the columns to be split by."""
    segmented = item.holds_segments and not file.options.format
    if segmented:
        file.note(f"Each segment in {item.label} was read as one observation, without boundaries.")
    else:
        _describe(file, frame, item)
    check_words(file, item)
    file.reading.attributes = attributes_beside(frame, [item])
    wanted, unit = frame.wanted(file.options.by), columns.unit_of(item.name) or "unknown"
    rows = _filled(file, frame, item, f"row{{s}} with nothing in column {item.index + 1}")
    for values, run in groupby(rows, lambda row: [row[i] for _, i in wanted]):
        if wanted:
            tally.set_context(context_of(frame, wanted, values))
        cells = (composed(frame.text(row[item.index])) for row in run)
        if segmented:
            for cell in cells:  # so that n-grams stay within a form
                tally.add_observations(_segments(cell), "unknown")
        else:
            tally.add_observations(cells, unit)


def attributes_beside(frame: Frame, counted: list[Column]) -> tuple[str, ...]:
    """The columns that could be split by: not ranks, frequencies or identifiers of rows."""

    def is_attribute(column: Column) -> bool:
        name = column.name
        if frame.own or not column.cells:
            return frame.own or bool(name)
        if column.numeric < 0.6:
            return not (column.variety == 1 and (columns.is_identifier(name) or column.is_prose))
        frequency = columns.is_count(name) or columns.rate_scale(name) is not None
        return column.variety < 0.8 and column.whole and not frequency and not column.descends

    return tuple(frame.text(c.label) for c in frame.columns if c not in counted and is_attribute(c))


def context_of(
    frame: Frame, wanted: list[tuple[str, int]], values: Iterable[str]
) -> dict[str, str]:
    pairs = zip(wanted, values, strict=True)
    return {name: frame.text(value) if frame.own else composed(value) for (name, _), value in pairs}


def composed(text: str) -> str:
    return text if text.isascii() else normalize("NFC", text)


def check_words(file: TextFile, item: Column) -> None:
    spoilt = [cell for cell in item.cells if _MADE_BY_A_SPREADSHEET.fullmatch(cell)]
    if file.member.package and 0 < len(spoilt) < len(item.cells):
        file.doubt(
            f"Some cells of {item.label} hold dates or errors, such as {spoilt[0]}. "
            "Check that the spreadsheet has not turned words into them."
        )


def _describe(file: TextFile, frame: Frame, item: Column) -> None:
    first = f"the header {item.label!r}" if frame.header else "no header"
    read = (
        f"Each row was read as one observation, as it stands in column {item.index + 1}, "
        f"with {first}."
    )
    plain = columns.unit_of(item.name) or len(frame.columns) == 1
    chosen = file.options.column is not None or file.options.layer != "form"
    if item.distinct == len(item.cells) >= 10:
        file.doubt(f"{read} No value recurs, as in a dictionary: is it the column that you want?")
    else:
        (file.note if plain or chosen else file.doubt)(read)


def _filled(file: TextFile, frame: Frame, column: Column, what: str) -> Iterator[list[str]]:
    """The rows that have this column, as wide as the header, and without its repeats."""
    width, empty, surplus = len(frame.columns), 0, []
    header = [c.name for c in frame.columns] if frame.header and width > 1 else None
    for line, cells in frame.rows:
        if len(cells) < width:
            cells = cells + [""] * (width - len(cells))
        elif len(cells) > width and column.is_prose and frame.sheet.delimiter:
            cells = _rejoined(cells, column.index, len(cells) - width)
            surplus += [line] * (column.index < width - 1)
        if not cells[column.index]:
            empty += 1
        elif cells != header:
            yield cells
    file.leave_out(what, empty)
    if surplus:
        file.doubt(
            f"Some rows have more cells than the others ({len(surplus):,}, the first on line "
            f"{surplus[0]:,}). The surplus was taken to be part of {column.label}."
        )


def _rejoined(cells: list[str], index: int, surplus: int) -> list[str]:
    """Put together a text that holds the delimiter and was not quoted."""
    end = index + surplus + 1
    return [*cells[:index], " ".join(cells[index:end]), *cells[end:]]


def _segments(cell: str) -> Iterator[str]:
    """In CLDF, "i/j" is one segment: written i, and read as j."""
    read = (piece.rpartition("/")[2] for piece in cell.split())
    return (segment for segment in read if segment and segment not in _BOUNDARIES)
