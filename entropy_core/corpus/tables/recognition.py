"""Deciding whether a file is a table, and handing it to the right reader."""

from dataclasses import replace

from entropy_core.corpus.counting.tally import Tally
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.options import TABLE_FORMATS, Options
from entropy_core.corpus.tables import columns
from entropy_core.corpus.tables.bare import bare_sheet, read_bare
from entropy_core.corpus.tables.frequencies import read_rows
from entropy_core.corpus.tables.layout import Layout, plan
from entropy_core.corpus.tables.numerals import is_numeric
from entropy_core.corpus.tables.rows import TABLE_SUFFIXES, Sheet, guess_delimiter, text_sheet
from entropy_core.corpus.tables.table import Table as Table
from entropy_core.corpus.tables.whole import pack, refuse_other_format
from entropy_core.corpus.tables.workbook import workbook_sheet


def read_if_table(file: TextFile, tally: Tally) -> bool:
    """Count a table and return True, or leave a file that is not one unread."""
    options, reading = file.options, file.reading
    workbook = file.member.package_kind == "xlsx"
    chosen = (options.delimiter, options.column, options.count_column, options.header)
    asked = options.format in TABLE_FORMATS or any(choice is not None for choice in chosen)
    if options.format == "text" and options.column is None and not workbook:
        return False
    may_be_bare = options.format in (None, "counts", "observations") and not any(chosen[:3])
    if may_be_bare and not workbook and (numbers := bare_sheet(file)):
        read_bare(file, numbers, tally)
        return True
    sheet = _upright(file, open_sheet(file))
    if not sheet.sample:
        return False
    if workbook and all(map(is_numeric, sheet.sample[0][1])) and len(sheet.sample) == 1:
        read_bare(file, sheet, tally)
        return True
    named = asked or workbook or file.suffix in TABLE_SUFFIXES
    if not named and len(sheet.sample) == 1 and not any(map(is_numeric, sheet.sample[0][1])):
        return False
    # Judge the file on its own: options meant for another format must not make it a table.
    try:
        layout = plan(sheet, Options(header=options.header), named)
    except ReadingError:
        if named:
            raise
        return False
    if not asked and not workbook and not _is_convincing(sheet, layout, named):
        return False
    by_chance = sheet.delimiter in ("spaces", "colon") and not options.delimiter
    if by_chance and layout.count is None and not all(map(columns.is_known, layout.names)):
        sheet = text_sheet(file, None)  # one item a line, which may hold spaces
    reading.format, reading.delimiter = options.format or layout.format, sheet.delimiter
    reading.header, reading.columns = layout.header, layout.names
    layout = plan(sheet, options, named)
    reading.format, reading.header, reading.columns = layout.format, layout.header, layout.names
    reading.column = layout.names[layout.item.index]
    reading.count_column = layout.names[layout.count.index] if layout.count else None
    read_rows(file, sheet, layout, tally)
    return True


def is_own_list(file: TextFile) -> bool:
    """Whether the first line is a header written here, whatever the words below may look like."""
    return columns.own_ngram(file.sample_lines[0].split("\t")) is not None


def open_sheet(file: TextFile) -> Sheet:
    if file.member.package_kind == "xlsx":
        return workbook_sheet(file)
    delimiter = "tab" if is_own_list(file) else guess_delimiter(file)
    return text_sheet(file, file.options.delimiter or delimiter)


def whole_table(file: TextFile) -> Table:
    from entropy_core.corpus.formats.detection import detect_format  # which imports the tables

    package = file.member.package_kind
    if package != "xlsx" and (package or not is_own_list(file)):
        refuse_other_format(file, package or detect_format(file))
    return pack(file, open_sheet(file))


def _upright(file: TextFile, sheet: Sheet) -> Sheet:
    """Turn a row of words over a row of counts, as R prints a table, into two columns."""
    if len(sheet.sample) != 2 or file.options.header is not None:
        return sheet
    (_, words), (line, counts) = sheet.sample
    if len(words) != len(counts) or len(words) < 2:
        return sheet
    if not all(map(is_numeric, counts)) or sum(map(is_numeric, words)) > len(words) / 2:
        return sheet
    if len(words) < 10 and any(columns.is_count(w) or columns.is_number_of_types(w) for w in words):
        return sheet
    file.note("The first row was read as words, and the second as their counts.")
    rows = [(line, [word, count]) for word, count in zip(words, counts, strict=True)]
    return replace(sheet, sample=rows, rows=iter(rows))


def _is_convincing(sheet: Sheet, layout: Layout, named: bool) -> bool:
    """Prose has commas and numbers too, so a table must be regular."""
    body = [cells for line, cells in sheet.sample if line >= layout.first_line]
    width, loose = len(layout.names), sheet.delimiter in ("spaces", "colon")
    known = layout.header and any(map(columns.is_known, layout.names))
    if width == 1:
        if not named and any(" " in cell for cell in layout.item.cells):
            return False
        return (named or known) and not layout.item.is_prose and (known or layout.item.variety < 1)
    regular = sum(len(cells) == width for cells in body) / len(body)
    phrases = layout.item.has_phrases
    if layout.count is not None:
        counted = len(layout.count.values) / len(body)
        if layout.header and columns.is_count(layout.count.name) and counted >= 0.5:
            return not loose or len(body) > 1 or all(map(columns.is_known, layout.names))
        if sheet.delimiter == "tab" or (named and not loose):
            return counted >= 0.5
        if len(layout.preamble) > len(body) or (len(body) == 1 and (loose or phrases)):
            return False
        if loose and layout.count.numbers_rows and layout.item.variety < 1:
            return False  # Chapter 1, Chapter 2
        if phrases and (layout.count.numbers_rows or (len(body) < 5 and not layout.count.descends)):
            return False
        return counted >= (0.9 if phrases else 0.65)
    if loose:
        return (
            known
            and regular > 0.9
            and layout.item.numeric < 1
            and len(body) > 2
            and all(map(columns.is_known, layout.names))
        )
    if (phrases or layout.format == "text") and not named and not known:
        # Sentences beside their numbers or speakers, and not prose that has tabs in it.
        labels = [cell for row in body for i, cell in enumerate(row) if i != layout.item.index]
        if layout.preamble or regular < 0.99 or sum(" " in c for c in labels) > len(labels) / 5:
            return False
    if named:
        return len(body) + layout.header > 1 and (known or regular > 0.5 or layout.header)
    if sheet.delimiter == "tab":
        return regular > 0.9 and (known or len(body) > 2) and len(layout.preamble) < 5
    tight = not any(" " in cell for cells in body for cell in cells)
    return (
        regular > 0.9
        and not layout.preamble
        and (known or (tight and layout.header))
        and len(body) > 1
    )
