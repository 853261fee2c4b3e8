"""Files that come tokenised, with a lemma or a tag for each token."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from html import unescape
from typing import NamedTuple

from entropy_core.corpus.counting.tally import Tally
from entropy_core.corpus.counting.tokenising import has_letter_or_digit
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.options import LAYERS
from entropy_core.corpus.tables.columns import find_column

STRUCTURE = re.compile(r"""(?:\s*<[/?!]?[A-Za-z_-](?:="[^"]*"|[^<>\t])*+>)+\s*$""")
TAG = re.compile(r"</?[A-Za-z][^<>]*>")
TREE_LEAF = re.compile(r"\(([^\s()]+)\s+([^\s()]+)\)")
_SENTENCE_EDGE = re.compile(r"\s*</?(s|p|u|doc|text|sentence|head)[\s>]")
_RANGE = re.compile(r"\d+[-.]\d+\s")
_NO_LEMMA = frozenset({"", "_", "-", "--", "<unknown>", "@card@", "|"})
_LONGEST_SENTENCE = 100_000
_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}

Triple = tuple[str, str, str]  # form, lemma, tag


class Token(NamedTuple):
    """A syntactic word of a CoNLL-U sentence."""

    id: int
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: int | None
    deprel: str
    deps: str
    misc: str


def parse_conllu(lines: Iterable[str]) -> Iterator[list[Token]]:
    """Sentences, less multiword ranges (2-3) and empty nodes (4.1)."""
    sentence: list[Token] = []
    for number, line in enumerate(lines, 1):
        line = line.strip()
        if not line or line[0] == "#":
            continue
        cells = line.split("\t") if "\t" in line else line.split()
        if len(cells) < 10 or not cells[0].isdecimal() or len(cells[0]) > 9:
            if len(cells) >= 2 and _RANGE.match(line):
                continue
            raise ReadingError(
                f"line {number:,} is not CoNLL-U, which has a word number and nine more columns",
                "format",
            )
        position, form, lemma, upos, xpos, feats, head, deprel, deps, misc = cells[:10]
        if sentence and int(position) <= sentence[-1].id:
            yield sentence
            sentence = []
        parent = int(head) if head.isdecimal() else None
        sentence.append(
            Token(int(position), form, lemma, upos, xpos, feats, parent, deprel, deps, misc)
        )
    if sentence:
        yield sentence


def read_conllu(file: TextFile, tally: Tally) -> None:
    sentences = (
        [(t.form, t.lemma, t.xpos if t.upos == "_" else t.upos) for t in sentence]
        for sentence in parse_conllu(file.lines())
    )
    count_layer(file, tally, sentences, LAYERS)


def read_vertical(file: TextFile, tally: Tally) -> None:
    lines = [line for line in file.sample_lines if line.strip() and not STRUCTURE.match(line)]
    separator = "\t" if any("\t" in line.strip() for line in lines) else None
    rows = [line.split(separator) for line in lines]
    width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 1
    columns = list(zip(*(row for row in rows if len(row) == width), strict=True))
    places = _vertical_places(columns)
    reading, layer = file.reading, LAYERS.index(file.options.layer)
    reading.columns = tuple(f"column {i + 1}" for i in range(width))
    if file.options.column is not None:
        places[layer] = find_column(file.options.column, reading.columns, "column")
    if (place := places[layer]) is not None:
        reading.column = reading.columns[place]
        if layer and file.options.column is None:
            file.note(f"The {LAYERS[layer]} was taken from {reading.column}.")

    def sentences() -> Iterator[list[Triple]]:
        sentence: list[Triple] = []
        for line in file.lines():
            if line.strip() and not STRUCTURE.match(line):
                comment = line.startswith("-DOCSTART-") or (separator and line.startswith("# "))
                if comment or (places[0] and _RANGE.match(line)):
                    continue
                cells = (unescape(line) if ";" in line else line).split(separator)
                form, lemma, tag = (
                    cells[i].strip() if i is not None and i < len(cells) else "" for i in places
                )
                sentence.append((form, lemma, tag))
                if len(sentence) < _LONGEST_SENTENCE:
                    continue
            elif line.strip() and not _SENTENCE_EDGE.match(line):
                continue
            yield sentence
            sentence = []
        yield sentence

    present = [name for name, place in zip(LAYERS, places, strict=True) if place is not None]
    count_layer(file, tally, sentences(), present)


def _vertical_places(columns: list[tuple[str, ...]]) -> list[int | None]:
    """Where form, lemma and tag are. A lemma starts as its form does; tools differ in the order."""
    worded = [
        i for i, cells in enumerate(columns) if sum(map(str.isdecimal, cells)) < 0.8 * len(cells)
    ]
    if not worded:
        return [0, None, None]
    form, *others = worded

    def likeness(i: int) -> float:
        pairs = [
            p for p in zip(columns[form], columns[i], strict=True) if has_letter_or_digit(p[0])
        ]
        return sum(a[:2].lower() == b[:2].lower() for a, b in pairs) / max(len(pairs), 1)

    lemma = next((i for i in others if likeness(i) >= 0.5), None)
    tags = (i for i in others if likeness(i) < 0.5 and not _NO_LEMMA.issuperset(columns[i]))
    return [form, lemma, next(tags, None)]


def tag_separator(lines: Sequence[str]) -> tuple[str, float]:
    """The likeliest mark between word and tag, and the share of tokens that have it."""
    tokens = [token for line in lines[:200] for token in TAG.sub(" ", line[:5000]).split()]
    tokens = [token for token in tokens if token.strip("[]=")]  # the Penn Treebank's chunk marks
    shares = {
        mark: sum(mark in token[1:-1] for token in tokens) / max(len(tokens), 1) for mark in "/_|"
    }
    return max(shares.items(), key=lambda item: item[1])


def read_tagged(file: TextFile, tally: Tally) -> None:
    mark, _ = tag_separator(file.sample_lines)
    parts = [token.split(mark) for token in file.sample[:20_000].split() if mark in token]
    triples = [found for found in parts if len(found) == 3]
    width = 3 if len(triples) > 0.8 * len(parts) else 2
    places = _vertical_places(list(zip(*triples, strict=True))) if width == 3 else [0, None, 1]

    def split(token: str) -> Triple:
        cells = token.rsplit(mark, width - 1) if mark in token[1:] else [token]
        form, lemma, tag = (cells[i] if i is not None and i < len(cells) else "" for i in places)
        return _BRACKETS.get(form, form.replace("\\/", "/")), lemma, tag

    sentences = ([split(token) for token in TAG.sub(" ", line).split()] for line in file.lines())
    present = [name for name, place in zip(LAYERS, places, strict=True) if place is not None]
    count_layer(file, tally, sentences, present)


def read_trees(file: TextFile, tally: Tally) -> None:
    def sentences() -> Iterator[list[Triple]]:
        sentence: list[Triple] = []
        depth = 0
        for line in file.lines():
            sentence += [
                (_BRACKETS.get(form, form), "", tag)
                for tag, form in TREE_LEAF.findall(line)
                if tag not in ("-NONE-", "ID", "CODE") and not re.match(r"\*.*\*", form)
            ]
            depth += line.count("(") - line.count(")")
            if depth <= 0 or len(sentence) > _LONGEST_SENTENCE:
                yield sentence
                sentence, depth = [], 0
        yield sentence

    count_layer(file, tally, sentences(), ("form", "tag"))


def count_layer(
    file: TextFile, tally: Tally, sentences: Iterable[list[Triple]], layers: Sequence[str]
) -> None:
    """Count the forms, lemmas or tags of the tokens that have a letter or a digit."""
    layer = file.options.layer
    file.reading.layers = tuple(layers)
    if layer not in layers:
        raise ReadingError(f"it has no {layer}s", "layer")
    place, unit = LAYERS.index(layer), "word" if layer == "form" else layer
    words = missing = 0
    for sentence in sentences:
        forms = [token[0] for token in sentence]
        values = [token[place] for token in sentence]
        for i, (form, value) in enumerate(zip(forms, values, strict=True) if place else ()):
            is_word = bool(has_letter_or_digit(form))
            words += is_word
            if value in _NO_LEMMA and (is_word or layer == "lemma"):
                missing += is_word
                values[i] = form if layer == "lemma" else ""
        tally.add_sentence(forms, values, unit)
    if missing and missing == words:
        raise ReadingError(f"its {layer} column is empty", "layer")
    if missing:
        treatment = "their forms were counted" if layer == "lemma" else "they were left out"
        file.note(f"{missing:,} of {words:,} words have no {layer}, so {treatment}.")
