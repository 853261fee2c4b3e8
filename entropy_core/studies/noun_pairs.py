"""From a treebank to adjective-noun pairs, keeping count of what each step drops."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple
from unicodedata import normalize

from entropy_core.corpus import Source, Token, conllu_sentences
from entropy_core.corpus.files.paths import source_name
from entropy_core.information.joint import Joint
from entropy_core.studies.animacy import Animacy, spelling, without_marks
from entropy_core.validation import Progress

_FOUND = "The relation is amod"
_HAS_GENDER = "The adjective has a Gender feature"
_HEAD_IS_NOUN = "Its head is a NOUN"
_HEAD_HAS_FEATURES = "The noun has features"
_HAS_LEMMAS = "Both have a lemma"

# What it means when a step leaves nothing.
_CAUSES = {
    _FOUND: "it has no amod relations; a treebank with Universal Dependencies parses is needed",
    _HAS_GENDER: "none of its adjectives has a Gender feature, so the language has no gender "
    "agreement or the treebank does not mark it",
    _HEAD_IS_NOUN: "no adjective with a gender modifies a word tagged NOUN",
    _HEAD_HAS_FEATURES: "its nouns have no features",
    _HAS_LEMMAS: "it has no lemmas, and inflected adjectives would simply give the gender away",
}


class Pair(NamedTuple):
    adjective: str
    noun: str
    gender: str


class Step(NamedTuple):
    kept_if: str
    dropped: int
    left: int


@dataclass(frozen=True)
class NounPairs:
    """How often each adjective modifies each noun, and how these pairs were selected."""

    name: str
    counts: Mapping[Pair, int] = field(repr=False)
    steps: tuple[Step, ...]
    warnings: tuple[str, ...] = ()
    as_published: bool = False  # the paper has a row for exactly these pairs

    @property
    def n(self) -> int:
        return sum(self.counts.values())

    @property
    def genders(self) -> dict[str, int]:
        tally: Counter[str] = Counter()
        for pair, count in self.counts.items():
            tally[pair.gender] += count
        return dict(tally.most_common())

    def joint(self) -> Joint:
        """Adjective against gender, shuffled by noun. Sorted, so file order changes no p-value."""
        if len(self.genders) == 1:
            raise ValueError(
                f"{self.name}: all {self.n:,} pairs have the gender {next(iter(self.genders))}, "
                "so there is nothing for adjectives to predict"
            )
        if len({pair.adjective for pair in self.counts}) == 1:
            raise ValueError(f"{self.name}: all {self.n:,} pairs have the same adjective")
        pairs, counts = zip(*sorted(self.counts.items()), strict=True)
        adjectives, nouns, genders = zip(*pairs, strict=True)
        return Joint.from_pairs(adjectives, genders, counts=counts, by=nouns)


def read_pairs(
    sources: Sequence[Source],
    name: str | None = None,
    *,
    need_lemmas: bool = True,
    progress: Progress = None,
) -> NounPairs:
    """The gendered adjective-noun pairs of CoNLL-U files.

    The paper counted a missing lemma as the lemma "_", which `need_lemmas=False` repeats.
    """
    more = f" and {len(sources) - 1} more" if len(sources) > 1 else ""
    name = name or source_name(sources[0]) + more
    counts: Counter[Pair] = Counter()
    dropped: Counter[str] = Counter()

    def report(done: int, share_of_file: float) -> None:
        if progress:
            progress((done + share_of_file) / len(sources))

    for done, source in enumerate(sources):
        for sentence in conllu_sentences(source, progress=partial(report, done)):
            for adjective in sentence:
                if adjective.deprel == "amod":
                    head = next((word for word in sentence if word.id == adjective.head), None)
                    outcome = _pair_or_failed_step(adjective, head, need_lemmas)
                    if isinstance(outcome, Pair):
                        counts[outcome] += 1
                    else:
                        dropped[outcome] += 1
    left, steps = counts.total() + dropped.total(), []
    for step, cause in _CAUSES.items():
        left -= dropped[step]
        if not left:
            raise ValueError(f"{name}: {cause}")
        if step != _HAS_LEMMAS or dropped[step]:
            steps.append(Step(step, dropped[step], left))
    return NounPairs(name, dict(counts), tuple(steps))


def inanimate(pairs: NounPairs, animacy: Animacy, *, ignore_marks: bool = False) -> NounPairs:
    """Keep the nouns that have no living sense and, with a wordnet, are in it.

    `ignore_marks` compares lemmas without their accents and vowel marks.
    """
    is_animate = _member_of(animacy.animate, ignore_marks)
    known, notes = pairs, []
    if animacy.known is not None:
        known = _keep(pairs, "The noun is in the wordnet", _member_of(animacy.known, ignore_marks))
        if known.n < pairs.n / 2:
            advice = "Is it a wordnet of this language?"
            loosely = _keep(pairs, "", _member_of(animacy.known, ignore_marks=True)).n
            if loosely > max(1.5 * known.n, pairs.n / 4):
                advice = f"Ignoring vowel marks and accents would find {loosely / pairs.n:.0%}."
            share = f"{animacy.name} has the noun of only {known.n / pairs.n:.0%} of the pairs"
            if not known.n:
                raise ValueError(f"{pairs.name}: none of its nouns is in {animacy.name}. {advice}")
            notes.append(f"{share}. {advice}")
    kept = _keep(known, "The noun is not animate", lambda noun: not is_animate(noun))
    if not kept.n:
        raise ValueError(f"{pairs.name}: every noun is animate according to {animacy.name}")
    if kept.n == known.n:
        notes.append(f"{animacy.name} marks none of these nouns as animate.")
    return replace(kept, warnings=(*pairs.warnings, *notes))


def _pair_or_failed_step(adjective: Token, head: Token | None, need_lemmas: bool) -> Pair | str:
    if not (agreement := _gender(adjective)):
        return _HAS_GENDER
    if head is None or head.upos != "NOUN":
        return _HEAD_IS_NOUN
    if head.feats in ("_", ""):
        return _HEAD_HAS_FEATURES
    if need_lemmas and {adjective.lemma, head.lemma} & {"_", ""}:
        return _HAS_LEMMAS
    gender = _gender(head) or agreement
    return Pair(normalize("NFC", adjective.lemma), normalize("NFC", head.lemma), gender)


def _gender(word: Token) -> str | None:
    features = (feature.partition("=") for feature in word.feats.split("|"))
    return next((value for name, _, value in features if name == "Gender"), None)


def _member_of(lemmas: frozenset[str], ignore_marks: bool) -> Callable[[str], bool]:
    if not ignore_marks:
        return lambda noun: spelling(noun) in lemmas
    bare = set(map(without_marks, lemmas))
    return lambda noun: without_marks(spelling(noun)) in bare


def _keep(pairs: NounPairs, step: str, passes: Callable[[str], bool]) -> NounPairs:
    counts = {pair: count for pair, count in pairs.counts.items() if passes(pair.noun)}
    left = sum(counts.values())
    return replace(pairs, counts=counts, steps=(*pairs.steps, Step(step, pairs.n - left, left)))
