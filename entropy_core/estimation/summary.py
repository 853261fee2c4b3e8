"""What `entropy-core estimate` and the page Your corpus say about a corpus."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from entropy_core.citation import methods_sentence
from entropy_core.comparison.corpora import Comparison, compare
from entropy_core.corpus import Corpus
from entropy_core.estimation.tokens import Estimate, estimate_all
from entropy_core.estimators import ESTIMATORS
from entropy_core.recommendation import Recommendation, recommend
from entropy_core.spectrum import Ints, Spectra
from entropy_core.validation import Progress, nats_per_unit
from entropy_core.wording import token_name

INDEPENDENCE = (
    "Every interval takes tokens to be independent. Running text clusters by topic, so another "
    "stretch of the same source can differ by more."
)


@dataclass(frozen=True, eq=False)
class Sample:
    """A corpus without its words: quick to copy, and free of anyone's text."""

    counts: Ints
    unit: str
    ngram: int
    cut_at: int | None
    contexts: Ints | None

    @classmethod
    def of(cls, corpus: Corpus) -> "Sample":
        contexts = corpus.context_counts
        return cls(
            np.fromiter(corpus.counts.values(), np.int64),
            corpus.unit,
            corpus.ngram,
            corpus.cut_at,
            np.fromiter(contexts.values(), np.int64) if contexts else None,
        )

    @property
    def tokens(self) -> int:
        return int(self.counts.sum())

    @property
    def single(self) -> str:
        """One unit, such as "word"."""
        return token_name(self.unit)

    @property
    def counted(self) -> str:
        return token_name(self.unit, self.ngram)

    def recommend(self, k: int | None, base: float | None) -> Recommendation:
        return recommend(
            self.counts, unit=self.unit, ngram=self.ngram, k=k, base=base, cut_at=self.cut_at
        )


@dataclass(frozen=True)
class Summary:
    tokens: int
    types: int
    singletons: int
    coverage: float | None  # Turing's estimate; None for a list that has lost its singletons
    recommendation: Recommendation
    estimates: dict[str, Estimate]  # those asked for, and the two that are recommended
    conditional: dict[str, float]  # of the last unit of an n-gram given the rest; else empty
    methods: str  # a sentence for a paper

    @property
    def coverage_text(self) -> str:
        return "unknown" if self.coverage is None else f"{self.coverage:.1%}"

    @property
    def recommended(self) -> Estimate:
        return self.estimates[self.recommendation.estimate.method]

    @property
    def published(self) -> Estimate:
        return self.estimates[self.recommendation.published.method]

    @property
    def warnings(self) -> list[str]:
        """Reasons to distrust the two estimates that lead."""
        advice = self.recommendation
        return list(dict.fromkeys([*advice.estimate.warnings, *advice.published.warnings]))

    @property
    def remarks(self) -> list[str]:
        """Reasons to distrust the others, each naming the estimators it is about."""
        about: dict[str, list[str]] = {}
        for key, found in self.estimates.items():
            for warning in found.warnings:
                about.setdefault(warning, []).append(ESTIMATORS[key].label)
        return [f"For {', '.join(about[w])} only: {w}" for w in about if w not in self.warnings]


def summarise(
    sample: Sample,
    methods: Iterable[str],
    *,
    k: int | None = None,
    base: float | None = None,
    alpha: float = 1.0,
    seed: int = 0,
) -> Summary:
    advice = sample.recommend(k, base)
    wanted = {*methods, advice.estimate.method, advice.published.method}
    keys = [key for key in ESTIMATORS if key in wanted]
    estimates = estimate_all(sample.counts, keys, k=k, base=base, alpha=alpha, seed=seed)
    conditional = {}
    if sample.contexts is not None:
        # K counts n-grams, not contexts, so neither estimate is told it.
        both = Spectra.concatenate(
            [Spectra.from_counts(c) for c in (sample.counts, sample.contexts)]
        )
        for key in keys:
            whole, context = ESTIMATORS[key].values(both, None, alpha) / nats_per_unit(base)
            conditional[key] = float(whole - context)
    singletons = int(np.count_nonzero(sample.counts == 1))
    tokens, types = sample.tokens, len(sample.counts)
    sentence = methods_sentence(
        estimates[advice.estimate.method],
        published=estimates[advice.published.method],
        tokens=tokens,
        types=types,
        unit=sample.unit,
        ngram=sample.ngram,
        cut_at=sample.cut_at,
        k=k,
        base=base,
        alpha=alpha,
    )
    coverage = None if sample.cut_at else 1 - singletons / tokens
    return Summary(tokens, types, singletons, coverage, advice, estimates, conditional, sentence)


def perplexity(entropy: float, base: float | None) -> float:
    """How many equally likely types would have this entropy."""
    with np.errstate(over="ignore"):
        return float(np.exp(entropy * nats_per_unit(base)))


def span(low: float, high: float, style: str = ".3f") -> str:
    """An interval in words."""
    if math.isinf(low):
        return "unbounded" if math.isinf(high) else f"{high:{style}} or less"
    return f"{low:{style}} or more" if math.isinf(high) else f"{low:{style}} to {high:{style}}"


def compare_samples(
    samples: Mapping[str, Sample],
    method: str | None = None,
    *,
    k: int | None = None,
    progress: Progress = None,
    **options: Any,
) -> Comparison:
    """`compare`, by default with the method that is recommended for the smallest corpus."""
    smallest = min(samples.values(), key=lambda sample: sample.tokens)
    found = compare(
        {name: sample.counts for name, sample in samples.items()},
        method or smallest.recommend(k, None).estimate.method,
        k=k,
        progress=progress,
        **options,
    )
    cautions = [
        f"{name} has lost its rare types, so it is not comparable with a complete list."
        for name, sample in samples.items()
        if sample.cut_at
    ]
    kinds = {sample.counted for sample in samples.values() if sample.unit != "unknown"}
    if len(kinds) > 1:
        cautions.append(f"These corpora count different things: {', '.join(sorted(kinds))}.")
    return replace(found, warnings=(*cautions, *found.warnings))
