"""Praat's TextGrid, in its long or short text form."""

import re
from collections.abc import Iterator
from itertools import islice

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Piece
from entropy_core.corpus.formats.tiers import Tier, read_tiers
from entropy_core.corpus.model import ReadingError

_SIGNATURE = re.compile(r'\s*(File type = )?"ooTextFile')
# What forced aligners write for silence and noise.
_SILENCE = frozenset({"sil", "sp", "spn", "<sil>", "<p:>", "<p>", "<eps>", "{sl}", "{ns}", "h#"})
# Praat reads the strings and the free-standing numbers of a file, and takes the rest for comment.
_VALUE = re.compile(r'"((?:[^"]|"")*+)"|![^\r\n]*|(?<!\S)(-?\d[\d.eE+-]*)(?!\S)')


def recognise(file: TextFile) -> bool:
    return bool(_SIGNATURE.match(file.sample))


def read(file: TextFile) -> Iterator[Piece]:
    matches = _VALUE.finditer(file.whole_text())
    values = (match[2] or match[1].replace('""', '"') for match in matches if match.lastindex)
    try:
        _type, _class, _start, _end, size = islice(values, 5)
        tiers = [_tier(file, values) for _ in range(int(size))]
    except (KeyError, ValueError):
        raise ReadingError(
            "it is not a complete TextGrid; in Praat, choose Save as text file", "format"
        ) from None
    yield from read_tiers(file, tiers)


def _tier(file: TextFile, values: Iterator[str]) -> Tier:
    kind, name, _start, _end, size = islice(values, 5)
    step = {"IntervalTier": 3, "TextTier": 2}[kind]
    labels, times = [], []
    for _ in range(int(size)):
        start, *rest = islice(values, step)
        end, label = rest if step == 3 else (start, *rest)
        if label.strip().lower() in _SILENCE:
            file.note("Marks for silence, such as sil and sp, were left out.")
        elif label.strip():
            labels.append(label.strip())
            times.append((float(start), float(end)))
    return Tier(name, dependent=kind == "TextTier", labels=labels, times=times)
