"""Counting the rows of a table: frequency lists, spectra and observations."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from entropy_core.corpus.counting.tally import Tally, check_types
from entropy_core.corpus.files import limits
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.options import DELIMITERS
from entropy_core.corpus.tables import columns
from entropy_core.corpus.tables.layout import Column, Layout
from entropy_core.corpus.tables.numerals import decimal_mark, is_ambiguous, is_numeric, parse_number
from entropy_core.corpus.tables.rows import Row, Sheet
from entropy_core.corpus.tables.weights import Weights, add_counts, add_frequencies
from entropy_core.corpus.writing import unguarded
from entropy_core.wording import first_few

_TOTAL = re.compile(
    r"\W*((grand |sub)?totals?|totale?|totaal|sum|summe|somme|suma|gesamt\w*|insgesamt|razem|"
    r"celkem|toplam|итого|всего|合计|合計|总计|whole_corpus)\b.{0,20}",
    re.I,
)
_MISSING = frozenset({"", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "."})
_STATED_TOKENS = re.compile(r"tokens\W+(\d+)", re.I)


def read_rows(file: TextFile, sheet: Sheet, layout: Layout, tally: Tally) -> None:
    for note in layout.notes:
        file.note(note)
    rows = (row for row in sheet.rows if row[0] >= layout.first_line)
    note_titles(file, layout.preamble)
    if layout.count is None:
        _read_cells(file, rows, layout, tally)
        return
    entries = _Entries(file, sheet, layout, layout.count)
    name = "%" if any(cell.endswith("%") for cell in layout.count.cells) else layout.count.name
    if layout.format == "spectrum":
        _read_spectrum(entries.read(rows), tally)
    elif layout.format == "counts":
        add_counts(file, tally, Counter(value for _, _, value in entries.read(rows)), name)
    else:
        weights = entries.summed(rows)
        stated = _STATED_TOKENS.search(" ".join(" ".join(row) for _, row in layout.preamble))
        if stated and len(stated[1]) < 19 and int(stated[1]) > sum(weights.values()):
            file.note(f"The title gives {int(stated[1]):,} tokens, more than the list holds.")
        unit = columns.unit_of(layout.item.name.rstrip("1" if layout.parts else ""))
        ngram = len(layout.parts) or columns.own_ngram(layout.names)
        add_frequencies(file, tally, weights, name, unit, ngram)


def note_titles(file: TextFile, titles: list[Row]) -> None:
    if titles:
        file.note(f"Passed over as a title: {_lines([line for line, _ in titles])}.")


def _read_cells(file: TextFile, rows: Iterator[Row], layout: Layout, tally: Tally) -> None:
    index, name = layout.item.index, layout.names[layout.item.index]
    cells = (row[index] for _, row in rows if index < len(row) and row[index])
    if layout.format == "text":
        file.note(f"The cells of {name} were read as running text.")
        tally.add_text(cell + "\n" for cell in cells)
        return
    first = f"the header {name!r}" if layout.header else "no header"
    file.note(
        f"Each row was read as one observation, as it stands in column {index + 1}, with {first}."
    )
    tally.add_observations(cells, columns.unit_of(layout.item.name) or "unknown")


def _read_spectrum(entries: Iterator[tuple[int, str, int | Decimal]], tally: Tally) -> None:
    spectrum: Counter[int] = Counter()
    for line, cell, count in entries:
        types = parse_number(cell)
        if types is None or not 0 <= types <= limits.TOKENS or types % 1 or count % 1:
            raise ReadingError(f"line {line:,} of the spectrum is not two whole numbers", "format")
        if count and types:
            spectrum[int(count)] += int(types)
    tally.add_unnamed(spectrum)


class _Entries:
    """The item and the count of each row of data."""

    def __init__(self, file: TextFile, sheet: Sheet, layout: Layout, count: Column) -> None:
        self.file, self.layout, self.count = file, layout, count
        self.mark = DELIMITERS[sheet.delimiter] if sheet.delimiter else "\t"
        self.own = sheet.delimiter == "tab" and columns.own_ngram(layout.names) is not None
        self.decimal = decimal_mark(count.cells)
        ambiguous = [cell for cell in count.cells if is_ambiguous(cell)]
        if ambiguous and not self.decimal:
            example = ambiguous[0]
            if file.options.sample_size or columns.rate_scale(count.name) is not None:
                self.decimal = example[-4]
            elif example[-4] == "." or len(ambiguous) == len(count.cells):
                file.note(
                    f"{example} was read as {parse_number(example):.0f}. "
                    "If such numbers are rates with decimals, give the sample size."
                )

    def read(self, rows: Iterator[Row]) -> Iterator[tuple[int, str, int | Decimal]]:
        names, item, count = self.layout.names, self.layout.item.index, self.count.index
        blank: list[int] = []
        footer, previous, parts = None, 0, self.layout.parts
        for line, cells in rows:
            if len(cells) > len(names):
                cells = self._mended(line, cells)
            word = cells[item] if item < len(cells) else ""
            if parts:
                word = " ".join(cells[parts.start : parts.stop])
            cell = cells[count] if count < len(cells) else ""
            plain = cell.isdecimal() and len(cell) < 16
            value = int(cell) if plain else parse_number(cell, self.decimal)
            if value is None:
                if cell.lower() in _MISSING:
                    blank.append(line)
                elif cell != names[count] and not cells[0].startswith("#"):
                    error = ReadingError(
                        f"line {line:,} has {cell[:40]!r} where a count should be", "count_column"
                    )
                    # Remarks may follow the data after an empty line, if no more data does.
                    if footer is None and line == previous + 1:
                        raise error
                    footer = footer or error
                    blank.append(line)
            elif footer:
                raise footer
            elif not plain and not 0 <= value <= limits.TOKENS:
                what = "a negative count" if value < 0 else "an impossibly large count"
                raise ReadingError(f"line {line:,} has {what} ({cell})")
            else:
                if not word:  # a total's label often stands in the column of ranks
                    word = next((f"\n{c}" for c in cells if _TOTAL.fullmatch(c)), "")
                yield line, word, value
            previous = line
        if blank:
            self.file.note(f"Rows without a count were left out: {_lines(blank)}.")

    def summed(self, rows: Iterator[Row]) -> Weights:
        weights: Weights = {}
        nameless: list[int] = []
        totals: list[tuple[int, str, int | Decimal]] = []
        repeats = first = last = 0
        for last, word, value in self.read(rows):
            first = first or last
            if not word or word[0] == "\n":
                nameless.append(last)
                continue
            if word[0] in "'=":
                word = unguarded(word) if self.own else re.sub(r'^="(.+)"$', r"\1", word)
            if _TOTAL.fullmatch(word) and (weights or not self.own):
                totals = [*totals[:1], (last, word, value)]
            repeats += word in weights
            weights[word] = weights.get(word, 0) + value
            if len(weights) > limits.TYPES:
                check_types(len(weights))
        for line, word, value in totals:
            if line in (first, last) and self._is_total(word, value, weights, line == last):
                weights[word] -= value
                repeats -= bool(weights[word])
                weights = {w: n for w, n in weights.items() if n or w != word}
        if nameless:
            self.file.note(f"Rows with a count but no word were left out: {_lines(nameless)}.")
        if repeats:
            alone = len(self.layout.names) > 2 and not self.layout.parts
            name = self.layout.names[self.layout.item.index]
            self.file.note(
                f"Rows that repeat an earlier word were added to it ({repeats:,})."
                + f" Types were told apart by {name} alone." * alone
            )
        return weights

    def _is_total(self, label: str, value: int | Decimal, weights: Weights, at_end: bool) -> bool:
        rest = sum(weights.values()) - value
        rounding = Decimal(0 if rest == int(rest) and value == int(value) else rest) / 100
        if len(weights) < 3 and (self.own or label.islower()):
            return False
        if abs(Decimal(value - rest)) <= rounding:
            self.file.note(f"The row {label!r} is the sum of the others, and was left out.")
            return True
        if value > rest and not label.islower() and not self.own and (at_end or label[0] == "!"):
            self.file.note(
                f"The row {label!r} was left out as a total. It gives {value:,}, but the other "
                f"rows add up to {rest:,}, so the list may be incomplete."
            )
            return True
        return False

    def _mended(self, line: int, cells: list[str]) -> list[str]:
        """Put together an item that holds the delimiter and was not quoted."""
        item, surplus = self.layout.item.index, len(cells) - len(self.layout.names)
        if self.mark == "\t" or self.layout.format != "frequency-list":
            return cells
        if self.mark == " " and cells[0] == "#":
            return ["#"]
        word = self.mark.join(cells[item : item + surplus + 1])
        mended = [*cells[:item], word, *cells[item + surplus + 1 :]]
        if not is_numeric(mended[self.count.index]):
            return cells
        cut_number = re.search(rf"[^\d,]{re.escape(self.mark)}\d+(,\d+)*$", word)
        if cut_number and self.count.index > item and self.mark != " ":
            raise ReadingError(
                f"line {line:,} has more cells than the others; if its count has a "
                "thousands separator, remove that or put the count in quotes"
            )
        return mended


def _lines(numbers: list[int]) -> str:
    return f"line{'s' * (len(numbers) > 1)} {first_few(numbers)}"
