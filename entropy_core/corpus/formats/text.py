"""Plain text. What is recognised as not prose is left out; what does not pass as prose is asked."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, pairwise

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats import prose
from entropy_core.corpus.formats.gutenberg import without_gutenberg
from entropy_core.corpus.formats.pieces import Piece, Start, Text, whole_lines
from entropy_core.corpus.formats.token_columns import is_labels, share, usual_columns
from entropy_core.corpus.model import NotTextError, ReadingError

_BROKEN_WORD = re.compile(r"[^\W\d][-‐¬\xad][^\W\d]")
_SYMBOLS = re.compile(r"([{}<>=\\^$])\1*|\w\(|\);")
_PROGRAMS = (".py", ".r", ".js", ".css", ".sh", ".pl", ".praat", ".bib", ".xsl", ".dtd", ".ipynb")
_FEWEST_LINES = 5


def recognise(file: TextFile) -> bool:
    """Only text with references proves itself, lest its verses be taken for a table's rows."""
    if file.options.shapes_a_table or file.suffix in (".csv", ".tsv"):
        return False
    if not (rule := prose.opening_rule(file, prose.REFERENCES)):
        return False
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
    blocks = map(_with_line_feeds, whole_lines(without_gutenberg(file, file.blocks())))
    about, first = prose.split_header(file, next(blocks, ""))
    if rules and rules[0] in prose.REFERENCES:
        first = prose.without_title(file, first, rules[0])
    yield Start(None, about)
    yield Text(_without(file, prose.without_comments(file, chain([first], blocks)), rules))


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _without(file: TextFile, blocks: Iterable[str], rules: list[prose.Rule]) -> Iterator[str]:
    for text in blocks:
        for what, pattern, replacement in rules:
            text, found = pattern.subn(replacement, text)
            file.leave_out(what, found)
        yield text


def _check(file: TextFile, rules: list[prose.Rule]) -> None:
    """Ask about what is left if it is not prose, and say what may be wrong if it barely is."""
    sample = "\n".join(line for line in file.filled_lines if not line.startswith(("# ", ";;")))
    for _, pattern, replacement in rules:
        sample = pattern.sub(replacement, sample)
    lines = list(filter(None, map(str.strip, sample.split("\n"))))
    coded = share(
        lines[:100], lambda line: len(_SYMBOLS.findall(line[:200])) > 1 + len(line[:200]) / 50
    )
    if file.suffix in _PROGRAMS or (len(lines) >= _FEWEST_LINES and coded > 0.4):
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
    if sum(bool(re.match(r"\W?\d", x) or re.search(r"\d\W?$", x[-2:])) for x in lines) > max(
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


def _annotation_columns(lines: list[str]) -> int:
    """How many columns the lines have, if they are regular and one is not words; or else 0."""
    separator = "\t" if share(lines, lambda line: "\t" in line) > 0.8 else None
    rows = [line[:2000].split(separator) for line in lines]
    columns = usual_columns(rows)
    if len(columns) < 2 or not (
        separator or sum(len(r) == len(columns) for r in rows) > 0.9 * len(rows)
    ):
        return 0
    labelled = [is_labels(cells) for cells in columns]
    numbers = [share(cells, re.compile(r"[-\d.,:]*\d").fullmatch) > 0.9 for cells in columns]
    return len(columns) if (any(labelled) and not all(labelled)) or sum(numbers) > 1 else 0


def _is_alphabetical(lines: list[str]) -> bool:
    first_words = (re.search(r"[^\W\d_]+", line[:100]) for line in lines)
    entries = [word for word, _ in groupby(m[0].casefold() for m in first_words if m)]
    # Accents and punctuation sort differently from one program to the next, so allow some slips.
    return len(entries) >= 10 and sum(a < b for a, b in pairwise(entries)) >= 0.8 * len(entries)
