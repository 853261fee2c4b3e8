"""What a word and a character are."""

import re
import string
from unicodedata import normalize

import regex

from entropy_core.corpus.options import Options

SPACE = "␣"
SEPARATORS = string.punctuation.replace("'", "").replace("-", "")  # never part of a word

_RUN = r"[\p{L}\p{M}\p{N}]"
# Joiners: zero-width non-joiner and joiner, and the Mongolian vowel separator.
_INNER = r"(?:['\-](?=[\p{L}\p{N}])|[\u200c\u200d\u180e]+)"
_WORD = rf"[\p{{L}}\p{{N}}]{_RUN}*(?:{_INNER}{_RUN}+)*"
_WORDS = regex.compile(_WORD)
_WORDS_AND_PUNCTUATION = regex.compile(rf"{_WORD}|(?=[\p{{P}}\p{{S}}])\X")
_CLUSTERS = regex.compile(r"\X")
# Soft hyphens, direction marks, word joiners and byte-order marks: invisible, and no word's edge.
_INVISIBLE = re.compile("[\xad\u061c\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1b\x7f\u200b]")
_LOOKALIKES = (("’", "'"), ("‘", "'"), ("\u2010", "-"), ("\u2011", "-"))
_LAST_BREAK = regex.compile(
    r"(?r)(?<=[\p{P}--['’‘\-\u2010\u2011.:·]])(?=[\p{L}--\p{Lm}])", regex.V1
)
_LAST_PLAIN_PAIR = regex.compile(
    r"(?r)(?<=[\p{Han}\p{Thai}\p{Latin}\d])(?=[\p{Han}\p{Latin}\dก-ฮ])"
)

has_letter = regex.compile(r"\p{L}").search
has_letter_or_digit = regex.compile(r"[\p{L}\p{N}]").search
_has_digit = regex.compile(r"\p{N}").search
_is_visible = regex.compile(r"[^\p{C}\p{Z}]|\p{Co}").search


def is_number(token: str) -> bool:
    return not has_letter(token) and bool(_has_digit(token))


def is_one_character(token: str) -> bool:
    return bool(_CLUSTERS.fullmatch(token))


class Tokeniser:
    def __init__(self, options: Options) -> None:
        self.options = options

    def fold(self, text: str) -> str:
        """NFC, and lower case unless it is kept."""
        text = normalize("NFC", text)
        if self.options.keep_case:
            return text
        if self.options.turkish:
            text = text.replace("I", "ı")
        # str.lower would leave İ as i with a combining dot. Lowering can also undo NFC.
        return normalize("NFC", text.replace("İ", "i").lower())

    def units(self, text: str) -> list[str]:
        """The words or characters of running text."""
        options = self.options
        if "Σ" in text and not (
            options.keep_punctuation or options.split_on_spaces or options.characters
        ):
            text = re.sub(r"[.:^`]", " ", text)  # str.lower looks past these to choose σ or ς
        text = self.fold(_CONTROL.sub(" ", _INVISIBLE.sub("", text)))
        for lookalike, plain in _LOOKALIKES:
            text = text.replace(lookalike, plain)
        if options.characters:
            return self.characters(text)
        if options.split_on_spaces:
            words = text.split()
        else:
            words = (_WORDS_AND_PUNCTUATION if options.keep_punctuation else _WORDS).findall(text)
        return [word for word in words if not is_number(word)] if options.drop_numbers else words

    def characters(self, text: str) -> list[str]:
        """Grapheme clusters, with SPACE for white space if that is kept."""
        options = self.options
        wanted = _is_visible if options.keep_punctuation else has_letter_or_digit
        # A line feed, unlike a space, never joins a cluster.
        clusters = _CLUSTERS.findall(re.sub(r"\s+", "\n", text))
        units = {
            cluster: cluster.rstrip("\u200c")
            for cluster in set(clusters)
            if wanted(cluster) and not (options.drop_numbers and is_number(cluster))
        }
        if options.keep_spaces:
            units["\n"] = SPACE
        return [units[cluster] for cluster in clusters if cluster in units]

    def keeps(self, token: str) -> bool:
        """Whether a token of an annotated file is counted."""
        if token.isalpha():
            return True
        if not has_letter_or_digit(token):
            return self.options.keep_punctuation and bool(_is_visible(token))
        return not (self.options.drop_numbers and is_number(token))

    def safe_cut(self, run: str) -> int:
        """A place where a long run without spaces can be cut and no unit is split, or 0."""
        if self.options.split_on_spaces and not self.options.characters:
            return 0
        match = _LAST_BREAK.search(run)
        if self.options.characters:
            match = _LAST_PLAIN_PAIR.search(run) or match
        return match.start() if match else 0
