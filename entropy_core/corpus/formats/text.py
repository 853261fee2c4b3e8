"""Running text: plain files and subtitles, and Project Gutenberg's wrapper round any of them."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, pairwise

from entropy_core.corpus.counting.tally import Tally
from entropy_core.corpus.files.text_file import TextFile

_WRAPPER_CHARACTERS = 30_000  # the licence runs to about 19,000
_START = (
    r"\*\*\* ?START OF (?:THE|THIS) (?:COPYRIGHTED )?PROJECT GUTENBERG[^*]{0,300}\*\*\*"
    r"|\*END\*? ?THE SMALL PRINT.*"
)
_END = (
    r"\*\*\* ?END OF (?:THE|THIS) (?:COPYRIGHTED )?PROJECT GUTENBERG.*"
    r"|End of (?:the |this |The )?Project Gutenberg(?:'s|’s|,? E-?[BbTtd]).*"
)
_MARKER = re.compile(f"(?P<start>{_START})|{_END}")
_HEADER = re.compile(r"(?:The )?Project Gutenberg(?:'s|’s| [Ee]-?[BbTt])")
_LICENCE_END = re.compile(rf"hear\s+about\s+new\s+eBooks\.|{_START}")
_BROKEN_WORD = re.compile(r"[^\W\d][-‐¬\xad][^\W\d]")
CUE_TIMES = re.compile(r"\s*(\d+:)?\d+:\d+[.,]\d+ +--> +\d")


def read_text(file: TextFile, tally: Tally) -> None:
    lines = [line.strip() for line in file.sample_lines if line.strip()]
    numbered = sum(bool(re.match(r"\W?\d", x) or re.search(r"\d\W?$", x[-2:])) for x in lines)
    if not file.options.format and numbered > max(1, len(lines) / 2):
        file.note(
            "Most lines begin or end with a number, yet it was read as running text. "
            "If they are counts, set the format to frequency-list; if line numbers, drop numbers."
        )
    if not file.options.format and len(re.findall(r"</?[a-z]\w*>", file.sample)) > 5:
        file.note("Tags such as <p> were counted as words. To skip them, set the format to html.")
    broken = sum(bool(_BROKEN_WORD.fullmatch(a[-2:] + b[0])) for a, b in pairwise(lines))
    if broken > max(2, len(lines) / 50):
        file.note(
            "Many lines end in a hyphen, as in text taken from a PDF. "
            "A word broken there was counted as two; join such words first."
        )
    if not file.options.format and _is_alphabetical(lines):
        file.note(
            "Its lines are in alphabetical order, as in a dictionary, yet it was read as running "
            "text. A list of entries does not say how often each word is used, and any "
            "pronunciations or glosses were counted as words."
        )
    add_prose(file, tally, file.blocks())


def _is_alphabetical(lines: list[str]) -> bool:
    first_words = (re.search(r"[^\W\d_]+", line[:100]) for line in lines)
    entries = [word for word, _ in groupby(m[0].casefold() for m in first_words if m)]
    # Accents and punctuation sort differently from one program to the next, so allow some slips.
    return len(entries) >= 10 and sum(a < b for a, b in pairwise(entries)) >= 0.8 * len(entries)


def read_subtitles(file: TextFile, tally: Tally) -> None:
    def spoken() -> Iterator[str]:
        in_cue = False
        for line, following in pairwise(chain(file.lines(), [""])):
            if CUE_TIMES.match(line) or not line.strip():
                in_cue = bool(line.strip())
            elif in_cue and not (line.strip().isdecimal() and CUE_TIMES.match(following)):
                yield re.sub(r"<[^<>]*>|\{\\[^{}]*\}", "", line) + "\n"

    tally.add_text(spoken())


def add_prose(file: TextFile, tally: Tally, blocks: Iterable[str]) -> None:
    tally.add_text(_without_gutenberg(file, blocks))


def _without_gutenberg(file: TextFile, blocks: Iterable[str]) -> Iterator[str]:
    """Drop each header and licence, also where several books were joined into one file."""
    held, at_top = "", True
    for block in chain(blocks, [None]):
        held += block or ""
        # A marker is judged only with a wrapper's length of text in view on both sides.
        margin = 0 if block is None else _WRAPPER_CHARACTERS
        if len(held) < 3 * margin:
            continue
        while "TENBERG" in held or "tenberg" in held:  # far quicker than the pattern
            name = min(i for i in (held.find("TENBERG"), held.find("tenberg")) if i >= 0)
            marker = _MARKER.search(held, max(0, name - 50))
            if not marker or marker.start() > len(held) - margin:
                break
            start, end = marker.span()
            if not marker["start"]:
                licence = _LICENCE_END.search(held, end, end + _WRAPPER_CHARACTERS)
                if licence:
                    end = licence.end()
                elif block is None and len(held) - end < _WRAPPER_CHARACTERS:
                    end = len(held)
            elif at_top and start < _WRAPPER_CHARACTERS and not _HEADER.search(held, 2000, start):
                start = 0
            elif header := _HEADER.search(held, max(0, start - _WRAPPER_CHARACTERS), start):
                start = header.start()
            file.note("Project Gutenberg's header and licence were left out.")
            yield held[:start] + "\n"
            held, at_top = held[end:], False
        ready = max(0, len(held) - 2 * margin)
        yield held[:ready]
        held, at_top = held[ready:], False
