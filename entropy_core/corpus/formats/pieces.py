"""What every format's reader yields, and the variables of an annotated token."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from entropy_core.corpus.counting.tokenising import has_letter_or_digit

# What tools write in a column where they have nothing to say.
NO_VALUE = frozenset(
    {"", "_", "-", "--", "<unknown>", "<UNKNOWN>", "<UNK>", "@card@", "@ord@", "|"}
)
_FROM_HEADS = {"direction": "head", "head_tag": "tag", "head_lemma": "lemma"}  # and what each needs
DIRECTIONS = ("head before", "head after")
_STRUCTURE = ("id", "head", "feats")
_UNITS = {"lemma": "lemma", "head_lemma": "lemma"}
_LONG_LINE = 2**17
_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}


class Start(NamedTuple):
    """A new document begins within the file."""

    name: str | None
    attributes: Mapping[str, str]


class Context(NamedTuple):
    """The attributes, such as the speaker, of what follows."""

    attributes: Mapping[str, str]


class Text(NamedTuple):
    """Running text, which may be cut into blocks anywhere. It is used up before the next piece."""

    blocks: Iterable[str]


class Sentence(NamedTuple):
    """Tokens by column: `form`, and any of `lemma`, `tag`, `deprel` and the file's own.

    `head` refers to `id`, and `feats` holds bundles such as Case=Nom|Number=Sing.
    """

    columns: Mapping[str, Sequence[str]]
    unit: str = "word"  # what the forms are

    @classmethod
    def of(cls, tokens: Sequence[Mapping[str, str]], unit: str = "word") -> "Sentence":
        names = dict.fromkeys(["form", *(name for token in tokens for name in token)])
        return cls({name: [token.get(name, "") for token in tokens] for name in names}, unit)

    def unit_of(self, variable: str) -> str:
        return self.unit if variable == "form" else _UNITS.get(variable, "tag")

    def values(self, variable: str) -> Sequence[str]:
        """A variable for each token, or "" if it has none. A form stands in for a lemma."""
        columns, forms = self.columns, self.columns["form"]
        if variable == "form":
            return forms
        if variable in columns and variable not in _STRUCTURE:
            pairs = zip(forms, columns[variable], strict=True)
            if variable == "lemma":
                return [form if value in NO_VALUE else value for form, value in pairs]
            # A dash is the tag of a dash, in some tag sets.
            return ["" if v in NO_VALUE and has_letter_or_digit(form) else v for form, v in pairs]
        if variable in _FROM_HEADS and "head" in columns:
            return self._of_heads(variable)
        if "feats" in columns:
            return [_features(bundle).get(variable, "") for bundle in columns["feats"]]
        return [""] * len(forms)

    def _of_heads(self, variable: str) -> list[str]:
        place = {number: i for i, number in enumerate(self.columns["id"])}
        heads = [place.get(head) for head in self.columns["head"]]
        if variable == "direction":
            return [
                "" if head is None or head == i else DIRECTIONS[head > i]
                for i, head in enumerate(heads)
            ]
        values = self.values(_FROM_HEADS[variable])
        return ["" if head is None else values[head] for head in heads]


Piece = Start | Context | Text | Sentence


class Offer:
    """The variables that the sentences seen so far have a value for."""

    def __init__(self) -> None:
        self._filled: dict[str, None] = {}
        self._bundles: set[str] = set()

    def see(self, sentence: Sentence) -> None:
        for name, cells in sentence.columns.items():
            if name == "feats":
                self._bundles.update(cells)
            elif name not in self._filled and not NO_VALUE.issuperset(cells):
                pairs = zip(sentence.columns["form"], cells, strict=True)
                if any(cell not in NO_VALUE and has_letter_or_digit(form) for form, cell in pairs):
                    self._filled[name] = None

    @property
    def variables(self) -> tuple[str, ...]:
        filled = self._filled
        usual = [name for name in ("form", "lemma", "tag", "deprel") if name in filled]
        derived = [name for name, base in _FROM_HEADS.items() if {base, "head"} <= filled.keys()]
        features = sorted({name for bundle in self._bundles for name in _features(bundle)})
        own = [name for name in filled if name not in _STRUCTURE]
        return tuple(dict.fromkeys([*usual, *derived, *features, *own]))


@lru_cache(maxsize=20_000)
def _features(bundle: str) -> dict[str, str]:
    pairs = (feature.partition("=") for feature in bundle.split("|"))
    return {name: value for name, _, value in pairs if name and value not in NO_VALUE}


def unescaped(form: str) -> str:
    """A form without the Penn Treebank's escapes."""
    return _BRACKETS.get(form) or form.replace("\\/", "/")


def whole_lines(blocks: Iterable[str]) -> Iterator[str]:
    """The same text, cut at line ends, or at a space where a line is very long."""
    rest = ""
    for block in blocks:
        text = rest + block
        cut = text.rfind("\n") + 1
        if len(text) - cut > _LONG_LINE:
            cut = max(text.rfind("\r"), cut - 1) + 1 or text.rfind(" ") + 1 or len(text)
        if cut:
            yield text[:cut]
        rest = text[cut:]
    if rest:
        yield rest
