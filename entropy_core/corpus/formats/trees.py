"""Bracketed trees, as in the Penn Treebank and the Penn historical corpora."""

import re
from collections.abc import Iterable, Iterator

from entropy_core.corpus.counting.tokenising import has_letter
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Piece, Sentence, unescaped

_LEAF = re.compile(r"\(([^\s()]+)\s+([^\s()]+)\s*\)")
_OPENING = re.compile(r"\s*(?:(?:[#;<*/].*\n)\s*){0,50}?(?=\(\s*[(A-Z\d])")
_NOT_WORDS = frozenset({"-NONE-", "ID", "CODE", "LB"})
_TRACE = re.compile(r"\*(?:.*\*.*|-\d+)?$")
_NUMERAL = re.compile(r"CD|NUM|CARD|LS|\d")
_LONGEST_SENTENCE = 100_000


def recognise(file: TextFile) -> bool:
    start = file.sample[:5000]
    if start.lstrip().startswith(("/*", "/~*")):
        start = re.sub(r"(?s)/~?\*.*?\*~?/", "", start)
    opening = _OPENING.match(start)
    start = start[opening.end() :] if opening else ""
    nested = re.match(r"\(\s*[^\s()]*\s*\(", start)  # as asides in prose are not
    return bool(nested) and len(_LEAF.findall(start)) > max(1, len(start.split()) / 5)


def read(file: TextFile) -> Iterator[Piece]:
    first = [form for tree in _trees(file.sample_lines) for _, form in tree if has_letter(form)]
    with_lemmas = sum("-" in form[1:-1] for form in first) > max(1, 0.8 * len(first))
    if with_lemmas:
        file.note("Each leaf was read as a form, a hyphen and a lemma.")
    for leaves in _trees(file.lines()):
        tokens = []
        for tag, leaf in leaves:
            form, lemma = _halves(leaf) if with_lemmas else (leaf, "")
            if form == "0" and not _NUMERAL.match(tag):
                file.leave_out("unspoken element{s} written 0")
            elif with_lemmas:  # $ shows where a written word was cut in two
                tokens.append({"form": form.strip("$") or form, "lemma": lemma, "tag": tag})
            else:
                tokens.append({"form": unescaped(form), "tag": tag})
        yield Sentence.of(tokens)


def _halves(leaf: str) -> tuple[str, str]:
    """A hyphen within the word recurs in its lemma, so the middle one divides them."""
    parts = leaf.split("-")
    middle = (len(parts) + 1) // 2
    return "-".join(parts[:middle]), "-".join(parts[middle:])


def _trees(lines: Iterable[str]) -> Iterator[list[tuple[str, str]]]:
    """The tag and the word of each leaf, less traces and what describes the text."""
    held: list[str] = []
    depth, in_comment = 0, False
    for line in lines:
        if depth <= 0 and (in_comment or not line.lstrip().startswith("(")):
            opens = in_comment or line.startswith(("/*", "/~*"))  # CorpusSearch's comments
            in_comment = opens and not line.rstrip().endswith(("*/", "*~/"))
            if opens or "(" not in line or line.startswith(("#", ";", "*x*")):
                continue
        held.append(line)
        depth += line.count("(") - line.count(")")
        if depth <= 0 or len(held) > _LONGEST_SENTENCE:
            yield _leaves(" ".join(held))
            held, depth = [], 0
    yield _leaves(" ".join(held))


def _leaves(tree: str) -> list[tuple[str, str]]:
    if "(METADATA" in tree:
        tree = re.sub(r"\(METADATA(?:[^()]|\((?:[^()]|\([^()]*\))*+\))*+\)", "", tree)
    leaves = _LEAF.findall(tree)
    return [(tag, form) for tag, form in leaves if tag not in _NOT_WORDS and not _TRACE.match(form)]
