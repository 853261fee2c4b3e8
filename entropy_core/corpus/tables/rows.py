"""Lines into cells. Word lists hold quotes and commas as words, which defeats the csv module."""

import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.options import DELIMITERS
from entropy_core.corpus.tables.columns import is_known
from entropy_core.corpus.tables.numerals import is_numeric

Row = tuple[int, list[str]]  # line number, and trimmed cells up to the last that is not empty
TABLE_SUFFIXES = (".csv", ".tsv", ".tab")
_QUOTED = r'"(?:[^"]|"")*+"'
_LINES_IN_A_CELL = 50


@dataclass
class Sheet:
    """The rows of a table that are not empty: the first few, and all of them to be read once."""

    sample: list[Row]
    rows: Iterator[Row]
    delimiter: str | None = None

    @property
    def width(self) -> int:
        return usual_width([cells for _, cells in self.sample])


def usual_width(rows: Sequence[Sequence[str]]) -> int:
    widths = Counter(map(len, rows))
    return max(widths, key=lambda width: (widths[width], width), default=0)


def trimmed(cells: Iterable[str]) -> list[str]:
    row = [cell.replace("\t", " ").strip() for cell in cells]
    while row and not row[-1]:
        row.pop()
    return row


def text_sheet(file: TextFile, delimiter: str | None) -> Sheet:
    """Split a file at a named delimiter. With None, each line is one cell."""
    lines = file.sample_lines
    split = _splitter(lines, delimiter, keep_columns=file.options.column is not None)
    return Sheet(list(split(lines)), split(file.lines()), delimiter)


def guess_delimiter(file: TextFile) -> str | None:
    """The delimiter that gives the most regular rows, if any gives regular rows."""
    lines = [line for line in file.sample_lines if line.strip()][:200]
    if 0 < len(lines) * 0.8 < sum("\t" in line.strip() for line in lines):
        return "tab"
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0]) if lines else None  # Excel's convention
    scores = {}
    for name, mark in DELIMITERS.items():
        if declared and declared[1] == mark:
            return name
        having = [line for line in lines if mark in line]
        if len(having) < max(len(lines) / 2 - 5, 1):
            continue
        if name == "comma" and all(re.fullmatch(r"[^,]*\s\d{1,3}(,\d{3})+\s*", x) for x in having):
            continue  # "the 1,234"
        if name == "colon" and all(re.match(r"\s*\d+:\d+\s+\D", line) for line in having):
            continue  # chapter and verse, or a time
        having = [line for line in having if name == "tab" or "\t" not in line.strip()]
        rows = [cells for _, cells in _splitter(having, name, keep_columns=False)(having)]
        full = [cells for cells in rows if len(cells) - cells.count("") > 1]
        if not full:
            continue
        width = usual_width(full)
        regular = sum(len(cells) == width for cells in full)
        numbered = sum(any(map(is_numeric, cells)) for cells in full)
        # Spaces and colons turn up inside cells and titles too, so they must win clearly.
        trust = {"tab": 1.2, "semicolon": 1.1, "spaces": 0.6, "colon": 0.7}.get(name, 1.0)
        scores[name] = trust * (len(full) + regular + 2 * numbered)
    return max(scores, key=lambda name: scores[name], default=None)


def _splitter(
    sample: Sequence[str], delimiter: str | None, keep_columns: bool
) -> Callable[[Iterable[str]], Iterator[Row]]:
    if delimiter == "spaces":
        split = _space_splitter(sample, keep_columns)
        return lambda lines: (
            (n, cells) for n, line in enumerate(lines, 1) if (cells := trimmed(split(line)))
        )
    return _Delimited(sample, DELIMITERS[delimiter] if delimiter else "\n").rows


class _Delimited:
    def __init__(self, sample: Sequence[str], mark: str) -> None:
        self.mark = mark
        m = re.escape(mark)
        self._cell = re.compile(rf" *+({_QUOTED}) *(?={m}|\Z)|([^{m}]*)")
        self._width = usual_width([line.split(mark) for line in sample if line.strip()])
        lines = [line for line in sample if line.strip()]
        quoted = sum(
            any(match[1] for match in self._matches(line)) for line in lines if '"' in line
        )
        # Tools that write tabs seldom quote, unless they quote every word or a word needs it.
        self._always = mark in ",;\n" or quoted > len(lines) / 2
        self._apostrophes = len(lines) > 1 and all(
            re.search(rf"(^|{m})'[^{m}]*'({m}|$)", line) for line in lines
        )

    def rows(self, lines: Iterable[str]) -> Iterator[Row]:
        numbered = enumerate(lines, 1)
        ahead: deque[tuple[int, str]] = deque()
        mark = self.mark
        while item := (ahead.popleft() if ahead else next(numbered, None)):
            number, line = item
            if '"' not in line:
                cells = trimmed(line.split(mark))
            else:
                if self._is_open(line):
                    ahead.extend(islice(numbered, _LINES_IN_A_CELL - len(ahead)))
                    line = self._continued(line, ahead)
                cells = trimmed(self._unquoted(match) for match in self._matches(line))
            if self._apostrophes:
                cells = [re.sub(r"^'(.*)'$", r"\1", cell).replace("''", "'") for cell in cells]
            if cells:
                yield number, cells

    def _matches(self, line: str) -> Iterator[re.Match[str]]:
        place = 0
        while place <= len(line) and (match := self._cell.match(line, place)):
            yield match
            place = match.end() + 1

    def _unquoted(self, match: re.Match[str]) -> str:
        if not match[1]:
            return match[2]
        inner = match[1][1:-1]
        if self._always or re.search(r'[",\t\n]', inner) or self.mark in inner:
            return re.sub(r"\s*[\t\n]\s*", " ", inner.replace('""', '"'))
        return match[1]

    def _is_open(self, line: str) -> bool:
        """Whether a quoted cell seems to run on to the next line, and is not just a quote mark."""
        cells = [(match[2] or "").strip() for match in self._matches(line)]
        opened = [i for i, cell in enumerate(cells) if cell[:1] == '"' and cell.count('"') % 2]
        if not opened:
            return False
        if len(cells) != self._width:
            return True
        # A word may begin with a quote mark, if its count is there beside it.
        beside = cells if self.mark == "\t" else cells[opened[0] :]
        return cells[opened[0]] != '"' and not any(map(is_numeric, beside))

    def _continued(self, line: str, ahead: deque[tuple[int, str]]) -> str:
        joined = line
        for taken, (_, following) in enumerate(ahead, 1):
            joined += "\n" + following
            if '"' in following and joined.count('"') % 2 == 0:
                if any("\n" in (match[2] or "") for match in self._matches(joined)):
                    break
                for _ in range(taken):
                    ahead.popleft()
                return joined
        return line


def _space_splitter(sample: Sequence[str], keep_columns: bool) -> Callable[[str], list[str]]:
    """Split at spaces, but keep an item of several words, such as "12 of the", in one cell."""
    lines = [line.strip() for line in sample if line.strip()]
    if sum(bool(re.search(rf"(^|\s){_QUOTED}(\s|$)", x)) for x in lines) > 0.8 * len(lines):
        return (
            lambda line: [  # R's write.table
                re.sub(r'\\"|""', '"', cell[1:-1]) if len(cell) > 1 and cell[0] == '"' else cell
                for cell in re.findall(r'"(?:\\"(?=.*")|""|[^"])*"(?!\S)|\S+', line)
            ]
        )
    plain: Callable[[str], list[str]] = re.compile(r"[^ \t]+").findall
    rows = [plain(line) for line in lines]
    width = usual_width(rows)
    aligned = [re.split(r"\s{2,}|\t", line) for line in lines]
    wide = usual_width(aligned)
    if wide > 1 and sum(len(cells) == wide for cells in aligned) > max(
        sum(len(cells) == width for cells in rows), 0.9 * len(rows)
    ):
        return lambda line: re.split(r"\s{2,}|\t", line.strip())

    body = [cells for cells in rows if any(map(is_numeric, cells))]

    def numbers_from(places: range) -> int:
        for count, i in enumerate(places):
            if sum(-len(c) <= i < len(c) and is_numeric(c[i]) for c in body) <= 0.8 * len(body):
                return count
        return len(places)

    before, after = numbers_from(range(width)), numbers_from(range(-1, -width - 1, -1))
    middles = list(zip(*(c[before : width - after] for c in body if len(c) == width), strict=True))
    # A tag is far less varied than the word before it. The parts of an n-gram are all alike.
    kinds = [len(set(cells)) for cells in middles]
    tagged = len(body) >= 40 and any(size <= min(80, kinds[0] / 4) for size in kinds[1:])
    headed = any(len(c) == width and sum(map(is_known, c)) > 1 for c in rows[:10] if c not in body)
    if keep_columns or tagged or headed or before == width:
        return plain

    def split(line: str) -> list[str]:
        cells = plain(line)
        end = len(cells) - after
        if len(cells) > width and cells[0] == "#":
            return [line]  # a comment
        if end - before < 2:
            return cells
        return [*cells[:before], " ".join(cells[before:end]), *cells[end:]]

    return split
