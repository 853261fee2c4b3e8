"""Which nouns name living things, by a wordnet or by a plain list."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

from entropy_core.corpus import Source, open_lines
from entropy_core.corpus.files.paths import source_name
from entropy_core.datasets import SAMPLE_DATA

_WORDNET_LINE = re.compile(r"(\d{8})-([nvars])\t([^\t]*)\t([^\t]*)")
# Combining accents, Hebrew points, and Arabic vowel marks with the elongation stroke. Marks of
# other scripts, such as Devanagari's vowel signs, are never optional and stay.
_OPTIONAL_MARKS = re.compile("[\u0300-\u036f\u0591-\u05c7\u0640\u064b-\u065f\u0670]")


@dataclass(frozen=True)
class Animacy:
    """Lower-cased lemmas. `known` is None for a list, which leaves every other noun inanimate."""

    name: str
    animate: frozenset[str] = field(repr=False)
    known: frozenset[str] | None = field(default=None, repr=False)


def read_animacy(source: Source) -> Animacy:
    """From an Open Multilingual Wordnet tab file, or a list with one animate noun a line."""
    name = source_name(source)
    lines = [line for line in map(str.strip, open_lines(source)) if line and line[0] != "#"]
    if not lines:
        raise ValueError(f"{name}: there are no nouns in it")
    if any(map(_WORDNET_LINE.match, lines[:100])):
        return _from_wordnet(name, lines)
    return _from_list(name, lines)


def spelling(lemma: str) -> str:
    """The form in which lemmas are compared."""
    return unicodedata.normalize("NFC", lemma.strip().lower().replace(" ", "_"))


def without_marks(lemma: str) -> str:
    return _OPTIONAL_MARKS.sub("", unicodedata.normalize("NFD", lemma))


@cache
def living_things() -> frozenset[str]:
    """The WordNet 3.0 offsets of living_thing.n.01 and its hyponyms."""
    lines = (SAMPLE_DATA / "living_things.txt").read_text(encoding="ascii").splitlines()
    return frozenset(line for line in lines if not line.startswith("#"))


def _from_wordnet(name: str, lines: Iterable[str]) -> Animacy:
    known, animate = set(), set()
    for match in filter(None, map(_WORDNET_LINE.match, lines)):
        offset, part_of_speech, kind, lemma = match.groups()
        if part_of_speech == "n" and kind.rpartition(":")[2] == "lemma":
            known.add(lemma := spelling(lemma))
            if offset in living_things():
                animate.add(lemma)
    if not known:
        raise ValueError(f"{name}: this wordnet has no noun lemmas")
    # About a fifth of WordNet's nouns are living things; other offsets hit them only by accident.
    if len(known) >= 1000 and len(animate) < len(known) / 100:
        raise ValueError(
            f"{name}: almost none of its synsets is a living thing, so it does not seem to use "
            "the offsets of WordNet 3.0"
        )
    return Animacy(name, frozenset(animate), frozenset(known))


def _from_list(name: str, lines: Iterable[str]) -> Animacy:
    nouns = [line.strip('\t,;" ') for line in lines]
    for noun in nouns:
        if re.search(r"[\t,;<]", noun) or len(noun.split()) > 6:
            raise ValueError(
                f"{name}: expected one animate noun a line, or an Open Multilingual Wordnet tab "
                f"file, but found {noun[:50]!r}"
            )
    return Animacy(name, frozenset(map(spelling, filter(None, nouns))))
