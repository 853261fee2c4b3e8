"""What the name of a column, and a sample of its cells, say about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from statistics import fmean, median_high, mode
from unicodedata import normalize

from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.tables.numerals import column_values

_WORD = (
    r"words?|word ?forms?|forms?|types?|tokens?|items?|terms?|features?|spelling|ortho\w*|text|"
    r"headword|wort|wortform|mots?|formes?|palabras?|palavras?|parola|forma|woord|ord|sana|słowo|"
    r"slovo|kelime|слово|словоформа|λέξη|词|詞|词语|単語|語|단어|كلمة|शब्द|n ?grams?|[bt]r?igrams?"
)
_UNITS = {
    "word": re.compile(_WORD),
    "lemma": re.compile(r"lemm?[ae]s?|lemmata|lempos|lexemes?|лемма"),
    "tag": re.compile(r"[ux]?pos( tag)?|tags?|part of speech"),
    "character": re.compile(r"char(acter)?s?|letters?|graphemes?|字|汉字"),
    "unknown": re.compile(r"category|phon\w*|syllables?|morphemes?|species|label|value|outcome"),
}
_COUNT = re.compile(
    r"count(?!r|y)|fr[eé][qkc]|frq|occurr|ocorr|häufig|haeufig|anzahl|effectif|aantal|antal|"
    r"cz[eę]sto|četnost|sıklık|частот|количество|συχνότητα|频|頻|次数|빈도|تكرار|आवृत्ति"
)
_PERHAPS_COUNT = re.compile(r"n|f|af|fq|cnt|num|number|hits|total|abundance|(\w* )?tokens")
_NOT_COUNT = re.compile(
    r"\b(rank|rang|range|docs?|documents?|texts?|files?|band|class|cum\w*|letters?|char\w*|"
    r"syll\w*|arf|aldf|dispersion|low)\b|docf|^cd|low$"
)
_LOGARITHM = re.compile(r"\b(log|lg|ln)(\b|\d|freq)|zipf")
_RATES = {
    10**6: re.compile(r"million|\bmln\b|\b(ipm|pmw?|fpmw?|wpm|ppm)\b|per ?mil\b|^subtl ?wf$"),
    100: re.compile(r"%|per ?cent|\bpct\b|prozent"),
    0: re.compile(r"\b(rel|norm|prob|prop)\w*|^p$|\b(share|rate|per|anteil)\b"),
}
_IDENTIFIER = re.compile(r"(\w+ )?(id|rank|rang|rango|index)|idnum\w*|no|nr|#|№|row|line|unnamed 0")
_SPECTRUM = re.compile(
    r"v ?m|n ?[rck]|f ?[rk]|(n|no|num|number|count) ?(of )?(types|words|species)|types|"
    r"(freq\w*|counts?) of (freq\w*|counts?)"
)
_PROSE = re.compile(r"text|sentences?|utterances?|transcri\w+|tweets?|content|satz")
_OWN_NAME = re.compile(r"(word|lemma|tag|character|category)(?: (\d{1,2})-gram)?")
_WORDS_IN_AN_ITEM = 5.5  # on average; longer cells are sentences


@dataclass
class Column:
    index: int
    name: str  # "" without a header
    cells: list[str]  # those of the sample that are not empty

    @cached_property
    def values(self) -> list[Decimal]:
        return column_values(self.cells)

    @property
    def numeric(self) -> float:
        return len(self.values) / max(len(self.cells), 1)

    @property
    def whole(self) -> bool:
        return sum(value % 1 == 0 for value in self.values if abs(value) < 10**18) > 0.8 * len(
            self.values
        )

    @property
    def distinct(self) -> int:
        return len(set(self.cells))

    @property
    def variety(self) -> float:
        return self.distinct / max(len(self.cells), 1)

    @property
    def has_phrases(self) -> bool:
        return sum(" " in cell for cell in self.cells) > len(self.cells) / 2

    @property
    def is_prose(self) -> bool:
        words = sum(max(len(cell.split()), len(cell.encode()) / 12) for cell in self.cells)
        most = 2 if _PROSE.fullmatch(_plain(self.name)) else _WORDS_IN_AN_ITEM
        return words > most * len(self.cells)

    @property
    def may_be_sentences(self) -> bool:
        """Whether its cells are phrases, and not plainly n-grams."""
        lengths = {len(cell.split()) for cell in self.cells}
        closed = sum(cell[-1] in ".!?" for cell in self.cells) > len(self.cells) / 2
        return self.has_phrases and (len(lengths) > 1 or closed)

    @property
    def has_short_lines(self) -> bool:
        """Whether it could be verse or dialogue: labels recur, and n-grams have one length."""
        lengths = [len(cell.split()) for cell in self.cells]
        if len(lengths) < 4 or unit_of(self.name) or self.variety < 0.8:
            return False
        return fmean(lengths) > 2.5 and lengths.count(mode(lengths)) < 0.8 * len(lengths)

    @property
    def middle(self) -> float:
        return float(median_high(self.values))

    @property
    def climbs(self) -> bool:
        steps = list(pairwise(self.values))
        return sum(a <= b for a, b in steps) >= 0.9 * len(steps) > 0

    @property
    def descends(self) -> bool:
        steps = list(pairwise(self.values))
        return sum(a < b for a, b in steps) <= len(steps) / 50 and len(set(self.values)) > 1

    @property
    def numbers_rows(self) -> bool:
        """Whether it is named as ranks or identifiers are, or mostly climbs in steps of one."""
        steps = [b - a for a, b in pairwise(self.values)]
        by_one = self.climbs and steps.count(Decimal(1)) >= len(steps) / 2
        return is_identifier(self.name) or by_one

    @property
    def marks_place(self) -> bool:
        """Whether it could be times, offsets or text numbers. Rising counts linger at 1 and 2."""
        return self.numbers_rows or (self.climbs and (self.variety == 1 or self.middle > 10))

    @property
    def is_skewed(self) -> bool:
        """Whether most values are low and a few high, unlike ranks, lengths or yes and no."""
        return max(self.values) > 2 and (self.middle <= 2 or fmean(self.values) > 1.2 * self.middle)

    @property
    def unlike_counts(self) -> bool:
        """Whether it looks like years or shuffled identifiers. Counts are skewed, and repeat."""
        values = sorted(map(float, self.values))
        if all(1400 < value < 2100 for value in values):
            return True
        if self.descends:
            return False
        flat = len(values) >= 20 and max(10, values[len(values) * 9 // 10] / 2.5) < self.middle
        return flat or (self.index == 0 and self.variety == 1)


def _plain(name: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", normalize("NFC", name))
    return " ".join(re.findall(r"[^\W_]+|[%№]|^#$", spaced.lower()))


def unit_of(name: str) -> str | None:
    """The unit that a column of this name holds, if it is a known name for types."""
    plain = _plain(own[1] if (own := _OWN_NAME.fullmatch(name)) else name)
    return next((unit for unit, names in _UNITS.items() if names.fullmatch(plain)), None)


def own_header(unit: str, ngram: int) -> tuple[str, str]:
    """The header of the lists written here, which carries the unit."""
    name = "category" if unit == "unknown" else unit
    return name if ngram == 1 else f"{name} {ngram}-gram", "count"


def own_ngram(names: Sequence[str]) -> int | None:
    """The n-gram length in a header made by `own_header`, or None for any other header."""
    match = len(names) == 2 and names[1] == "count" and _OWN_NAME.fullmatch(names[0])
    return max(int(match[2] or 1), 1) if match else None


def rate_scale(name: str) -> int | None:
    """What the rates in a column are out of: 0 if it does not say, None if they are not rates."""
    return next((scale for scale, names in _RATES.items() if names.search(_plain(name))), None)


def is_logarithm(name: str) -> bool:
    return bool(_LOGARITHM.search(_plain(name)))


def is_frequency(name: str) -> bool:
    plain = _plain(name)
    other = _NOT_COUNT.search(plain) or is_logarithm(name) or rate_scale(name) is not None
    return bool(_COUNT.search(plain)) and not other and len(plain.split()) <= 5


def is_count(name: str) -> bool:
    return is_frequency(name) or bool(_PERHAPS_COUNT.fullmatch(_plain(name)))


def is_identifier(name: str) -> bool:
    return bool(_IDENTIFIER.fullmatch(_plain(name)))


def is_number_of_types(name: str) -> bool:
    return bool(_SPECTRUM.fullmatch(_plain(name)))


def is_known(name: str) -> bool:
    return bool(unit_of(name)) or is_count(name) or is_identifier(name)


def ngram_parts(names: Sequence[str]) -> range:
    """The columns named word1, word2 and so on, which make one n-gram."""
    plain = [_plain(name).replace(" ", "") for name in names]
    for start, name in enumerate(plain):
        stem, end = name.removesuffix("1"), start
        while plain[end : end + 1] == [f"{stem}{end - start + 1}"]:
            end += 1
        if end - start > 1 and (stem == "w" or unit_of(stem)):
            return range(start, end)
    return range(0)


def find_column(wanted: str | int, names: Sequence[str], option: str) -> int:
    """The index of a column given by name, or by number from 1."""
    for spelling in (list(names), [name.casefold() for name in names]):
        for name in (wanted, str(wanted).casefold()):
            if isinstance(wanted, str) and name in spelling:
                return spelling.index(str(name))
    number = str(wanted).removeprefix("column ")
    if number.isdecimal() and 1 <= int(number) <= len(names):
        return int(number) - 1
    raise ReadingError(f"it has no column {wanted!r}, only {', '.join(names[:20])}", option)
