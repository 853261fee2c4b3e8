"""Telling a format by a file's content, and failing that by its name."""

import re
from collections import Counter
from itertools import pairwise

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.annotated import STRUCTURE, TAG, TREE_LEAF, tag_separator
from entropy_core.corpus.formats.text import CUE_TIMES
from entropy_core.corpus.tables import columns
from entropy_core.corpus.tables.bare import PYTHON_COUNTS
from entropy_core.corpus.tables.numerals import is_numeric

_SIGNATURES = {
    "textgrid": r'\A\s*(File type = )?"ooTextFile',
    "elan": r"\A\s*<(?s:.{0,2000})ANNOTATION_DOCUMENT\b",
    "chat": r"\A\s*@(UTF8|Begin|Languages:|Participants:)|\A\*[A-Z0-9]{2,7}:\t",
    "toolbox": r"\A\s*\\(_sh |ref |id )",
    "json": r'\A\s*(\{\s*"[^\n]*"\s*:|\[\s*(\{\s*"|\[\s*"|"[^"\n]*"\s*[,\]]))',
    "html": r"(?i)\A\s*(<[?!][^>]*>\s*)*<(!doctype html|html|body)\b",
}
_SUFFIXES = {
    ".conllu": "conllu",
    ".vrt": "vertical",
    ".vert": "vertical",
    ".cha": "chat",
    ".html": "html",
    ".htm": "html",
    ".xhtml": "html",
}
_CONLLU_ROW = re.compile(r"\s*\d+([-.]\d+)?(\t[^\t]*){5}\t(\d+|_)(\t[^\t]*){3}\s*$")
_PART_OF_SPEECH = re.compile(r"[^\W\d][\w$*+:=|.-]{0,24}|\W{1,4}")


def detect_format(file: TextFile) -> str | None:
    """The format, or None for what is either a table or plain text."""
    start = file.sample[:5000]
    for name, signature in _SIGNATURES.items():
        if re.search(signature, start):
            return name
    if PYTHON_COUNTS.match(start):
        return "json"
    lines = [line for line in file.sample_lines if line.strip()][:500]
    if not lines:
        return "text"
    if _is_conllu(lines):
        return "conllu"
    if _is_vertical(lines):
        return "vertical"
    if re.match(r"\s*(<\?xml|<!DOCTYPE|<(TEI|teiCorpus|bncDoc)\b)", start):
        return "xml"
    if any(CUE_TIMES.match(line) for line in lines[:20]):
        return "subtitles"
    if re.match(r"\s*\(\s*[(A-Z]", start) and _is_trees(start):
        return "trees"
    if _is_tagged(lines):
        return "tagged"
    has_tags = re.match(r"\s*<(\w+)[^<>]*>", start) and _has_closed_elements(lines)
    return _SUFFIXES.get(file.suffix, "html" if has_tags else None)


def _is_conllu(lines: list[str]) -> bool:
    rows = [line for line in lines if not line.lstrip().startswith("#")]
    matching = [row for row in rows if _CONLLU_ROW.match(row)]
    if not matching or len(matching) < 0.8 * len(rows):
        return False
    # A ranked list can have ten columns too, but most of them hold numbers.
    return sum(is_numeric(cell) for row in matching[:50] for cell in row.split("\t")[2:6]) < len(
        matching[:50]
    )


def _is_vertical(lines: list[str]) -> bool:
    tokens = [line.strip() for line in lines if not STRUCTURE.match(line) and line[:2] != "# "]
    separator = "\t" if any("\t" in line for line in tokens) else None
    rows = [line.split(separator) for line in tokens]
    if not rows:
        return False
    width, regular = Counter(map(len, rows)).most_common(1)[0]
    rows = [row for row in rows if len(row) == width]
    if (
        regular < 0.9 * len(tokens)
        or sum(" " in row[0] or "</" in row[0] for row in rows) > regular / 10
    ):
        return False
    numeric = [sum(map(is_numeric, cells)) > regular / 2 for cells in zip(*rows, strict=True)]
    if STRUCTURE.match(lines[0]) and (separator or width == 1):
        return not (width == 1 and (numeric[0] or regular < 2))
    if width > 2 and _numbers_words([row[0] for row in rows]):
        return True  # CoNLL's other layouts
    # Without markup, tagger output shows itself by punctuation marks that recur as tokens.
    stops = sum(row[0] in (".", ",", "!", "?", "。", "।") for row in rows)
    headed = sum(map(columns.is_known, rows[0])) > 1
    return 1 < width < 12 and not any(numeric) and not headed and stops >= max(1, regular / 50)


def _numbers_words(cells: list[str]) -> bool:
    """Whether a column counts up from 1, and starts again for each sentence."""
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 5]
    in_step = all(b in (1, a + 1) for a, b in pairwise(numbers))
    restarts = numbers.count(1)
    return in_step and len(numbers) > 0.8 * len(cells) and 1 < restarts < len(numbers) / 2


def _is_tagged(lines: list[str]) -> bool:
    mark, share = tag_separator(lines)
    lines = [TAG.sub(" ", line[:5000]) for line in lines]
    tokens = [token for line in lines[:50] for token in line.split()[:200] if mark in token[1:-1]]
    tags = [token.rpartition(mark)[2] for token in tokens]
    if (
        share < 0.8
        or len(tags) < 3
        or sum(bool(_PART_OF_SPEECH.fullmatch(tag)) for tag in tags) < 0.9 * len(tags)
    ):
        return False
    # One item a line is more likely a table with bars, or words joined by underscores.
    return any(len(line.split()) > 1 for line in lines) or (
        mark != "|" and len(set(tags)) < len(tags) / 2
    )


def _is_trees(start: str) -> bool:
    return len(TREE_LEAF.findall(start)) > max(1, len(start.split()) / 5)


def _has_closed_elements(lines: list[str]) -> bool:
    if sum(line.rstrip()[-1].isdecimal() for line in lines) > len(lines) / 2:
        return False  # a list of counts that begins with <s> and </s>
    text = "\n".join(lines)
    return bool(set(re.findall(r"</(\w+)>", text)) & set(re.findall(r"<(\w+)[\s>]", text)))
