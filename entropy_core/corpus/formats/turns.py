"""Transcripts and plays in plain text, where each turn begins with a name and a colon."""

import re
from collections import Counter
from collections.abc import Iterator

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.gutenberg import without_gutenberg
from entropy_core.corpus.formats.pieces import Context, Piece
from entropy_core.corpus.formats.prose import TIME, paragraph_openings
from entropy_core.corpus.formats.structure import Mark, as_pieces

_TURN = re.compile(
    rf"[ \t]*(?:{TIME}\s*(?:[-–] )?|\d+[.)]?\s+)?"
    rf"(?P<speaker>[^\W\d_][\w.'-]{{0,20}}(?: [\w.'-]{{1,20}}){{0,2}})"
    rf" ?(?:{TIME} ?)?[:：](?:\s+|$)"
)
_FEWEST_TURNS = 6


def recognise(file: TextFile) -> bool:
    if file.options.shapes_a_table or file.options.verbatim or file.suffix in (".csv", ".tsv"):
        return False
    for lines in (file.filled_lines[:100], paragraph_openings(file.sample_lines[:200])):
        turns = list(filter(None, map(_TURN.match, lines)))
        speakers = Counter(turn["speaker"] for turn in turns)
        said = [turn.string[turn.end() :].strip() for turn in turns]
        if (
            len(turns) >= max(_FEWEST_TURNS, 0.7 * len(lines))
            and 1 < len(speakers) <= len(turns) / 2.5
            and sum(len(words.split()) != 1 and "\t" not in words for words in said) > len(said) / 3
            and sum(words[:1].isdecimal() for words in said) < len(said) / 2
        ):
            return True
    return False


def read(file: TextFile) -> Iterator[Piece]:
    return as_pieces(_items(file))


def _items(file: TextFile) -> Iterator[str | Mark]:
    first = Counter(turn["speaker"] for turn in map(_TURN.match, file.sample_lines) if turn)
    known = {name for name, turns in first.items() if turns > 1}
    rest = ""
    for block in without_gutenberg(file, (f"{line}\n" for line in file.lines())):
        *lines, rest = (rest + block).split("\n")
        for line in lines:
            turn = _TURN.match(line)
            # A wrapped line may begin with "he said:", but names recur or have capitals.
            if turn and (turn["speaker"] in known or _is_name(turn["speaker"])):
                file.leave_out("speaker label{s}")
                yield Context({"speaker": turn["speaker"]})
                line = line[turn.end() :]
            yield line + "\n"
    yield rest


def _is_name(label: str) -> bool:
    return not any(word[0].islower() for word in label.split())
