"""Plain text. What is recognised as not prose is left out; what does not pass as prose is asked."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, pairwise

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats import prose
from entropy_core.corpus.formats.pieces import Piece, Start, Text
from entropy_core.corpus.formats.references import Rule, sure_reference, without_title
from entropy_core.corpus.formats.token_columns import (
    has_labels,
    may_be_columns,
    share,
    usual_columns,
)
from entropy_core.corpus.model import NotTextError, ReadingError

_BROKEN_WORD = re.compile(r"[^\W\d][-‐¬\xad][^\W\d]")
_NUMBER_AT_EDGE = re.compile(r"^\W?\d|\d\W?$")
_FIRST_WORD = re.compile(r"[^\W\d_]+")
_SYMBOLS = re.compile(r"([{}<>=\\^])\1*|\$(?!\d)|\w\(|\);")
_PROGRAMS = (".py", ".r", ".js", ".css", ".sh", ".pl", ".praat", ".bib", ".xsl", ".dtd", ".ipynb")
_FEWEST_LINES = 5
_IN_VIEW = 20_000


def recognise(file: TextFile) -> bool:
    """Only text with references proves itself, lest its verses be taken for a table's rows."""
    if file.options.shapes_a_table or file.suffix in (".csv", ".tsv"):
        return False
    if not (rule := sure_reference(file)):
        return False
    if re.fullmatch(r"[^\d#]+[\t|][^\d]+", file.filled_lines[0]):
        return False  # a table's header
    found = filter(None, map(rule.pattern.match, file.filled_lines[:100]))
    verses = [match.string[match.end() :].strip() for match in found]
    return share(verses, lambda v: len(v.split()) > 2 and not re.search(r"\t|\|\S|\d$", v)) > 0.7


def read(file: TextFile) -> Iterator[Piece]:
    if file.options.verbatim:
        yield Text(file.blocks())
        return
    rules = prose.recurring_rules(file)
    if not file.options.format:
        _check(file, rules)
    about, blocks = prose.body_of(file)
    if rules:
        blocks = chain([without_title(file, next(blocks, ""), rules[0])], blocks)
    yield Start(None, about)
    yield Text(_without(file, blocks, rules))


def _without(file: TextFile, blocks: Iterable[str], rules: list[Rule]) -> Iterator[str]:
    for text in blocks:
        for what, pattern, replacement in rules:
            text, found = pattern.subn(replacement, text)
            file.leave_out(what, found)
        yield text


def _check(file: TextFile, rules: list[Rule]) -> None:
    """Ask about what is left if it is not prose, and say what may be wrong if it barely is."""
    sample = "\n".join(line for line in file.filled_lines[:200] if line[:2] not in ("# ", ";;"))
    sample = sample[:_IN_VIEW]
    for _, pattern, replacement in rules:
        sample = pattern.sub(replacement, sample)
    lines = list(filter(None, map(str.strip, sample.split("\n"))))
    if file.suffix in _PROGRAMS or _is_code(lines[:100]):
        raise NotTextError(
            "it seems to be program code or markup of a kind not read here, rather than prose; "
            "to count it all the same, set the format to text",
            "format",
        )
    if len(lines) >= _FEWEST_LINES and (columns := _annotation_columns(lines[:100])):
        file.reading.columns = tuple(f"column {i + 1}" for i in range(columns))
        raise ReadingError(
            f"it seems to be {columns} columns with labels or numbers, not running text; "
            "choose the column to count, or set the format to text",
            "column",
        )
    if sum(bool(_NUMBER_AT_EDGE.search(f"{x[:2]} {x[-2:]}")) for x in lines) > max(
        1, len(lines) / 2
    ):
        file.doubt(
            "Most lines begin or end with a number, yet it was read as running text. "
            "If they are counts, set the format to frequency-list; if line numbers, drop numbers."
        )
    broken = sum(bool(_BROKEN_WORD.fullmatch(a[-2:] + b[0])) for a, b in pairwise(lines))
    if broken > max(2, len(lines) / 50):
        file.doubt(
            "Many lines end in a hyphen, as in text taken from a PDF. "
            "A word broken there was counted as two; join such words first."
        )
    if _is_alphabetical(lines):
        file.doubt(
            "Its lines are in alphabetical order, as in a dictionary, yet it was read as running "
            "text. A list of entries does not say how often each word is used, and any "
            "pronunciations or glosses were counted as words."
        )


def _is_code(lines: list[str]) -> bool:
    starts = [line[:200] for line in lines]
    if len(lines) < _FEWEST_LINES or sum(map("".join(starts).count, "{<=\\^$(")) < len(lines) / 3:
        return False
    return share(starts, lambda line: len(_SYMBOLS.findall(line)) > 1 + len(line) / 50) > 0.4


def _annotation_columns(lines: list[str]) -> int:
    """How many columns the lines have, if they are regular and one is not words; or else 0."""
    tight = (m for m in "\t|;," if share(lines[:20], re.compile(f"[{m}](?! )").search) > 0.8)
    separator = next(tight, None)
    if not separator and not may_be_columns(lines):
        return 0
    rows = [line[:2000].split(separator) for line in lines]
    columns = usual_columns(rows)
    regular = separator == "\t" or sum(len(row) == len(columns) for row in rows) > 0.9 * len(rows)
    if len(columns) < 2 or not regular:
        return 0
    numbers = [share(cells, re.compile(r"[-\d.,:]*\d").fullmatch) > 0.9 for cells in columns]
    return len(columns) if has_labels(columns) or sum(numbers) > 1 else 0


def _is_alphabetical(lines: list[str]) -> bool:
    first_words = (_FIRST_WORD.search(line, 0, 100) for line in lines)
    entries = [word for word, _ in groupby(m[0].casefold() for m in first_words if m)]
    # Accents and punctuation sort differently from one program to the next, so allow some slips.
    return len(entries) >= 10 and sum(a < b for a, b in pairwise(entries)) >= 0.8 * len(entries)
