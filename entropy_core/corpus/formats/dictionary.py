"""Pronouncing dictionaries: a headword and its phones on each line, as in CMUdict or WikiPron."""

import re
from collections.abc import Iterable, Iterator

from entropy_core.corpus.counting.tokenising import has_letter_or_digit
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Piece, Sentence
from entropy_core.corpus.formats.token_columns import share
from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.tables.columns import find_column

_COLUMNS = ("headword", "pronunciation")
_VARIANT = re.compile(r"(?<=.)\(\d+\)$")
_LETTER = re.compile(r"[A-Za-z\xc0-\u02af\u0370-\uffff]")
_TRANSCRIBED = re.compile(r"([^\s/]{1,40})\s+/(?!\1/)[^/]+/(, ?/[^/]+/)*\s*")
_PROBABILITY = re.compile(r"\d+\.\d+")


def recognise(file: TextFile) -> bool:
    if all(map(_TRANSCRIBED.fullmatch, file.filled_lines[-8:])) and len(file.filled_lines) > 4:
        return file.options.column in _COLUMNS or not file.options.shapes_a_table
    ends = [end for line in file.filled_lines[-12:] for end in line[-20:].split()[-2:]]
    if sum(map(len, ends)) > 3.5 * len(ends):
        return False  # as prose is, quickly
    options, entries = file.options, list(_entries(line[:500] for line in file.filled_lines[:200]))
    tabbed = "\t" in file.filled_lines[-1]
    if len(entries) < 8 or (options.shapes_a_table and tabbed and options.column not in _COLUMNS):
        return False
    words = [word for word, _ in entries]
    phones = [phone for _, own in entries for phone in own]
    if len(phones) < 2 * len(entries) or len(_LETTER.findall("".join(phones))) > 1.75 * len(phones):
        return False
    return (
        len(set(words)) > 0.6 * len(words)
        and len({tuple(own) for _, own in entries}) > 0.6 * len(words)
        and len(set(phones)) < min(200, len(phones) / 1.5)
        and sum(map(len, words)) / len(words) > 1.3 * sum(map(len, phones)) / len(phones)
        and all(share(own, re.compile(r"\d").match) < 0.1 for own in (phones, words))
        and sum(0.4 <= len(own) / len(word) <= 2 for word, own in entries) > 0.85 * len(entries)
    )


def read(file: TextFile) -> Iterator[Piece]:
    reading = file.reading
    reading.columns = _COLUMNS
    if file.options.column is None:
        raise ReadingError(
            "it seems to be a pronouncing dictionary, not a text; choose the column to count: "
            "headword or pronunciation",
            "column",
        )
    reading.column = _COLUMNS[find_column(file.options.column, _COLUMNS, "column")]
    file.note("A dictionary lists each word once, so these are not the frequencies of speech.")
    for word, phones in _entries(file.lines()):
        if reading.column == _COLUMNS[0]:
            yield Sentence({"form": [word]})
        else:
            if not file.options.keep_punctuation and not all(map(has_letter_or_digit, phones)):
                file.doubt("Phones with no letter were left out. To count them, keep punctuation.")
            yield Sentence({"form": phones}, "tag")  # which keeps its case, as phone sets need


def _entries(lines: Iterable[str]) -> Iterator[tuple[str, list[str]]]:
    for line in lines:
        if line.strip() and not line.startswith((";;", "# ", "##")):
            word, *rest = line.strip().split("\t" if "\t" in line.strip() else None, 1)
            phones = re.sub(r"^/(.*?)/.*| # .*", r"\1", "".join(rest)).split()
            yield _VARIANT.sub("", word), [p for p in phones if not _PROBABILITY.fullmatch(p)]
