"""The rows of an .xlsx workbook, as the text a spreadsheet would show."""

import datetime
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from entropy_core.corpus.files import limits
from entropy_core.corpus.files.encodings import one_line
from entropy_core.corpus.files.sources import too_large_to_hold
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.tables.numerals import is_ambiguous, is_numeric
from entropy_core.corpus.tables.rows import Row, Sheet, trimmed

_SHEET_ROWS = 2**20  # Excel's own limit


def workbook_sheet(file: TextFile) -> Sheet:
    """The sheet asked for, else the one that looks most like a table."""
    import openpyxl  # slow to import

    package, reading = file.member.package, file.reading
    held = (
        part for part in (package.infolist() if package else ()) if "sheets/" not in part.filename
    )
    if any(part.file_size > limits.UPLOAD_BYTES for part in held if part.filename.endswith("xml")):
        raise too_large_to_hold()
    with _reading_workbook():
        book = openpyxl.load_workbook(file.member.stream, read_only=True, data_only=True)
    pages = {page.title: page for page in book.worksheets}
    reading.sheets = tuple(pages)
    wanted = file.options.sheet
    if wanted is not None and wanted not in pages:
        raise ReadingError(f"it has no sheet {wanted!r}, only {', '.join(pages)}", "sheet")
    sheets = {name: Sheet.of(_rows(file, pages[name])) for name in ([wanted] if wanted else pages)}
    filled = [name for name, sheet in sheets.items() if sheet.sample]
    if not filled:
        raise ReadingError("there are no words in it")

    def promise(name: str) -> tuple[bool, bool, bool]:
        rows = [cells for _, cells in sheets[name].sample]
        counted = sum(len(cells) > 1 and any(map(is_numeric, cells)) for cells in rows)
        longest = max(len(sheet.sample) for sheet in sheets.values())
        return (
            pages[name].sheet_state == "visible",
            len(rows) > longest / 5,
            counted >= len(rows) / 2,
        )

    reading.sheet = chosen = max(filled, key=promise)
    if len(filled) > 1:
        others = ", ".join(name for name in filled if name != chosen)
        say = file.note if wanted else file.doubt
        say(f"Sheet read: {chosen}. Not read: {others}.")
    return sheets[chosen]


def _rows(file: TextFile, page: Any) -> Iterator[Row]:
    page.reset_dimensions()  # many programs record them wrongly
    numbered = enumerate(islice(page.iter_rows(values_only=True), _SHEET_ROWS), 1)
    while True:
        with _reading_workbook():
            batch = [(n, trimmed(map(_shown, row))) for n, row in islice(numbered, 1000)]
        if not batch:
            return
        file.tick()
        yield from (row for row in batch if row[1])


def _shown(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        text = str(int(value)) if value.is_integer() else repr(value)
        return text + "0" if is_ambiguous(text) else text  # 1.075 here is never a thousand
    return one_line(str(value))


@contextmanager
def _reading_workbook() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # about styles and extensions
        try:
            yield
        except Exception as error:  # openpyxl lets any error out on a damaged file
            cause = str(error.__cause__ or error).partition("\n")[0]
            if "Forbidden" in cause:
                cause = "it defines XML entities, which are not expanded"
            raise ReadingError(f"it cannot be read as an .xlsx workbook ({cause})") from error
