"""Text with a tag on each word: word/TAG, word_TAG or word/TAG/lemma."""

import re
from collections.abc import Iterator

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Piece, Sentence, unescaped
from entropy_core.corpus.formats.structure import TAG, Structure
from entropy_core.corpus.formats.token_columns import places_by_content, share

_PART_OF_SPEECH = re.compile(r"[^\W\d][\w$*+:=|.-]{0,24}|\W{1,4}")


def recognise(file: TextFile) -> bool:
    if max(file.sample.count(mark, 0, 20_000) for mark in "/_|") < 3:
        return False
    lines, tokens, mark = _sample(file)
    tags = [token.rpartition(mark)[2] for token in tokens if mark in token[1:-1]]
    if len(tags) < max(3, 0.8 * len(tokens)) or share(tags, _PART_OF_SPEECH.fullmatch) < 0.9:
        return False
    # One item a line is more likely a table with bars, or words joined by underscores.
    return any(len(line.split()) > 1 for line in lines) or (
        mark != "|" and len(set(tags)) < len(tags) / 2
    )


def read(file: TextFile) -> Iterator[Piece]:
    lines, tokens, mark = _sample(file)
    if lines and lines[0].strip().isdecimal() and len(tokens) == len(lines):
        file.doubt(
            "It has a number and then one entry a line, as a spelling dictionary does. "
            "A list of entries does not say how often each word is used."
        )
    parts = [token.split(mark) for token in tokens if mark in token]
    triples = [found for found in parts if len(found) == 3]
    width = 3 if len(triples) > 0.8 * len(parts) else 2
    places = {"form": 0, "tag": 1}
    if width == 3:
        places = places_by_content(list(zip(*triples, strict=True)))
    structure = Structure()
    for line in file.lines():
        if "<" in line:
            tags, line = list(TAG.finditer(line)), TAG.sub(" ", line)
            yield from (found for tag in tags if not tag[1] for found in structure.tag(tag))
        if not (tokens := line.split()):
            continue
        rows = [t.rsplit(mark, width - 1) if mark in t[1:] else [t] for t in tokens]
        cells = {name: [r[i] if i < len(r) else "" for r in rows] for name, i in places.items()}
        if "-" in line or "\\" in line:
            cells["form"] = list(map(unescaped, cells["form"]))
        yield Sentence(cells)


def _sample(file: TextFile) -> tuple[list[str], list[str], str]:
    """The first lines, their tokens, and what joins a word to its tag."""
    lines = [TAG.sub(" ", line[:5000]) for line in file.filled_lines[:50]]
    # Brackets and rules are the Penn Treebank's chunk marks.
    tokens = [token for line in lines for token in line.split()[:40] if token.strip("[]=")]
    return lines, tokens, max("/_|", key=lambda mark: sum([mark in t[1:-1] for t in tokens]))
