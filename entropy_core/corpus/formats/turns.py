"""Transcripts and plays in plain text, where each turn begins with a name and a colon."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats import prose, text
from entropy_core.corpus.formats.pieces import Context, Piece, Start
from entropy_core.corpus.formats.references import TIME, paragraph_openings
from entropy_core.corpus.formats.structure import Mark, as_pieces

_TURN = re.compile(
    rf"[ \t]*(?:{TIME}\s*(?:[-–] )?|\d+[.)]?\s+|(?:\d+\.\d+\s+){{2}})?"
    rf"(?P<speaker>[^\W\d_][\w.'-]{{0,20}}(?: [\w.'-]{{1,20}}){{0,2}})"
    rf"(?: ?(?:{TIME} ?)?(?::(?:\s+|$)|：)|\s+{TIME}\s*$)"
)
_FEWEST_TURNS = 4


def recognise(file: TextFile) -> bool:
    if file.options.shapes_a_table or file.options.verbatim or file.suffix in (".csv", ".tsv"):
        return False
    if sum(":" in x[:80] or "：" in x[:80] for x in file.filled_lines[:200]) < _FEWEST_TURNS:
        return False
    for lines in (file.filled_lines[:100], paragraph_openings(file.sample_lines[:200])):
        turns = list(filter(None, map(_TURN.match, lines)))
        speakers = Counter(turn["speaker"] for turn in turns)
        said = [turn.string[turn.end() :].strip() for turn in turns]
        if (
            len(turns) >= max(_FEWEST_TURNS, 0.7 * len(lines))
            and _alternate([turn["speaker"] for turn in turns])
            and 1 < len(speakers) <= max(2, len(turns) / 2.5)
            and not any("\t" in words for words in said)
            and sum(len(line.split()) for line in file.filled_lines[:100]) > 3 * len(turns)
            and sum(words[:1].isdecimal() for words in said) < len(said) / 2
        ):
            return True
    return False


def read(file: TextFile) -> Iterator[Piece]:
    return as_pieces(_items(file))


def read_extracted(file: TextFile, blocks: Iterator[str]) -> Iterator[Piece]:
    """The text of a word processor's file, which may be a transcript or have references."""
    plain = file.with_text(blocks)
    return read(plain) if recognise(plain) else text.read(plain)


def _items(file: TextFile) -> Iterator[str | Mark]:
    first = Counter(turn["speaker"] for turn in map(_TURN.match, file.sample_lines) if turn)
    known = {name for name, turns in first.items() if turns > 1}
    about, blocks = prose.body_of(file)
    yield Start(None, about)
    for line in (line for block in blocks for line in block.splitlines(keepends=True)):
        turn = _TURN.match(line)
        # A wrapped line may begin with "he said:", but names recur or have capitals.
        if turn and (turn["speaker"] in known or _is_name(turn["speaker"])):
            file.leave_out("speaker label{s}")
            yield Context({"speaker": turn["speaker"]})
        else:
            turn = None
        yield line[turn.end() :] if turn else line


def _alternate(speakers: list[str]) -> bool:
    """Books of scripture recur too, each before its chapter and verse, but in long runs."""
    return sum(a != b for a, b in pairwise(speakers)) > len(speakers) / 8


def _is_name(label: str) -> bool:
    return not any(word[0].islower() for word in label.split())
