"""Subtitles and captions: SubRip, WebVTT, SBV, SubStation Alpha and MicroDVD."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Context, Piece
from entropy_core.corpus.formats.structure import Mark, as_pieces

_TIME = r"(?:\d+:)?\d+:\d+(?:[.,]\d+)?"
_TIMES = re.compile(rf"\s*{_TIME} *--> *{_TIME}|\s*\d+:\d+:\d+\.\d+,\d+:\d+:\d+\.\d+\s*$")
_FRAMES = re.compile(r"\{\d+\}\{\d*\}(.*)")
_NOT_A_CUE = re.compile(r"(NOTE|STYLE|REGION)\b")
_VOICE = re.compile(r"<v(?:\.[^\s>]*)?\s+([^<>]+)>")
_STYLING = re.compile(r"<rt>[^<]*|<[^<>\s][^<>]*>|\{(?:\\|[a-zA-Z]:)[^{}]*\}")
_SOUND = re.compile(r"\[[^\[\]]*\]")

Cue = list[str]


def recognise(file: TextFile) -> bool:
    lines = file.filled_lines
    return (
        lines[0].startswith(("WEBVTT", "[Script Info]"))
        or any(_TIMES.match(line) for line in lines[:20] if ":" in line[:20])
        or all(map(_FRAMES.match, lines[:5]))
    )


def read(file: TextFile) -> Iterator[Piece]:
    return as_pieces(_spoken(file))


def _spoken(file: TextFile) -> Iterator[str | Mark]:
    cues = _events if "[Events]" in file.sample and "Dialogue:" in file.sample else _cues
    first = [list(filter(None, map(_plain, cue))) for cue in cues(file.sample_lines)]
    repeats = sum(bool(_repeated(*pair)) for pair in pairwise(first))
    timed_words = re.search(rf"<{_TIME}>", file.sample)
    rolling = repeats > (0 if timed_words else max(1, len(first) / 3))
    before: Cue = []
    speaker = ""
    for cue in cues(file.lines()):
        lines = [line for line in cue if _plain(line)]
        plain = list(map(_plain, lines))
        shown = _repeated(before, plain) if rolling else 0
        file.leave_out("line{s} repeated as the captions scrolled", shown)
        before, voice = plain or before, ""
        for line, text in zip(lines[shown:], plain[shown:], strict=True):
            voice = named[1].strip() if (named := _VOICE.search(line)) else voice
            if voice != speaker:
                speaker = voice
                yield Context({"speaker": speaker} if speaker else {})
            text, sounds = _SOUND.subn(" ", text)
            file.leave_out("description{s} of sound in square brackets", sounds)
            yield text + "\n"


def _repeated(before: Cue, cue: Cue) -> int:
    """How many of a cue's first lines were the last lines of the cue before."""
    return next((n for n in range(min(len(cue), 4), 0, -1) if before[-n:] == cue[:n]), 0)


def _plain(line: str) -> str:
    return " ".join(re.sub(r"\\[hNn]|\[br\]", " ", _STYLING.sub("", line)).split())


def _cues(lines: Iterable[str]) -> Iterator[Cue]:
    cue: Cue | None = None
    previous = ["", ""]
    for line in lines:
        if frames := _FRAMES.match(line):
            yield frames[1].split("|")
        elif _TIMES.match(line):
            # The line above the times is the cue's number or name.
            if cue and (cue[-1].strip().isdecimal() or not previous[0].strip()):
                cue.pop()
            yield cue or []
            cue = []
        elif not previous[1] and _NOT_A_CUE.match(line):
            yield cue or []
            cue = None
        elif cue is not None:
            cue.append(line)
        previous = [previous[1], line]
    yield cue or []


def _events(lines: Iterable[str]) -> Iterator[Cue]:
    """SubStation Alpha's lines of dialogue, whose last field is the text."""
    fields = ["", "", "", "", "Name", "", "", "", "", "Text"]
    for line in lines:
        kind, _, rest = line.partition(":")
        if kind == "Format" and rest.strip().endswith("Text"):
            fields = [field.strip() for field in rest.split(",")]
        elif kind == "Dialogue":
            cells = dict(zip(fields, rest.split(",", len(fields) - 1), strict=False))
            text, name = cells.get("Text", ""), cells.get("Name", "").strip()
            if not re.search(r"\\p[1-9]", text):  # a drawing
                yield [f"<v {name}>" * bool(name) + re.sub(r"\{[^{}]*\}", "", text)]
