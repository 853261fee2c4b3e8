"""Glossed examples in plain text: blocks of a text line, its analyses and a translation."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Context, Piece, Text
from entropy_core.corpus.model import ReadingError

_GLOSS = re.compile(r"[a-z][-.=][123]?[A-Z]{2}|[A-Z]{2}[-.=][a-z]|\b[123](?:SG|PL|DU|sg|pl)\b")
_NUMBER = re.compile(r"^\s*(\(\d+[a-z]?\)|\d+[a-z]?[.)])?\s*([a-h]\.\s)?")


def recognise(file: TextFile) -> bool:
    if not _GLOSS.search(file.sample, 0, 2000):
        return False
    blocks = list(_blocks(file.sample_lines[:100]))
    glossed = [block for block in blocks if 1 < len(block) < 13 and _has_gloss_line(block)]
    return not file.options.shapes_a_table and len(glossed) > max(1, len(blocks) / 2)


def read(file: TextFile) -> Iterator[Piece]:
    sizes = Counter(map(len, _blocks(file.sample_lines)))
    size = max(sizes, key=sizes.__getitem__, default=1)
    reading = file.reading
    reading.tiers = tuple(str(line + 1) for line in range(size))
    reading.tiers_read = tuple(name for name in reading.tiers if name in file.options.tiers)
    if not file.options.tiers:
        raise ReadingError(
            "it seems to be glossed examples, whose lines are layers of the same speech; "
            "choose the line of each to count as the tier, such as 1",
            "tiers",
        )
    for block in _blocks(file.lines()):
        if len(block) != size:
            file.doubt(f"Not every example has {size} lines, so some may have given the wrong one.")
        for place, line in enumerate(block, 1):
            yield Context({"tier": str(place)})
            yield Text([_NUMBER.sub("", line)])


def _blocks(lines: Iterable[str]) -> Iterator[list[str]]:
    for filled, block in groupby(lines, lambda line: bool(line.strip())):
        if filled:
            yield [line for line in block if _NUMBER.sub("", line)]


def _has_gloss_line(block: list[str]) -> bool:
    """Whether a line has glosses, and as many words as the line above it."""
    lines = [_NUMBER.sub("", line[:1000]).split() for line in block]
    return any(
        len(above) == len(line) and sum(bool(_GLOSS.search(w)) for w in line) >= len(line) / 5 > 0
        for above, line in pairwise(lines)
    )
