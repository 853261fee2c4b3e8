"""What `entropy-core estimate` and the page Your corpus say about a corpus."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from entropy_core.citation import methods_sentence, spoken_for, unit_name
from entropy_core.comparison.corpora import Comparison, compare
from entropy_core.corpus import Corpus
from entropy_core.estimation.clustered import DocumentEstimate, from_clustering
from entropy_core.estimation.clustering import Clustering, clustering_of
from entropy_core.estimation.tokens import Estimate, estimate_all
from entropy_core.estimators import ESTIMATORS
from entropy_core.recommendation import Recommendation, choose, describe, recommend, shortfall
from entropy_core.spectrum import Ints, Spectra
from entropy_core.validation import Progress, nats_per_unit
from entropy_core.wording import token_name

INDEPENDENCE = (
    "These estimators see only the pooled counts, and their intervals take tokens to be "
    "independent. Real text clusters by topic, so its source can differ by more."
)
WITHHELD = "On so small a sample, intervals that would be too narrow are left out."


@dataclass(frozen=True, eq=False)
class Sample:
    """A corpus without its words: quick to copy, and free of anyone's text."""

    counts: Ints
    unit: str
    ngram: int
    cut_at: int | None
    contexts: Ints | None
    clustering: Clustering

    @classmethod
    def of(cls, corpus: Corpus) -> "Sample":
        contexts, clustering = corpus.context_counts, clustering_of(corpus.documents.matrix)
        return cls(
            np.fromiter(corpus.counts.values(), np.int64),
            corpus.unit,
            corpus.ngram,
            corpus.cut_at,
            np.fromiter(contexts.values(), np.int64) if contexts else None,
            clustering.as_tokens() if corpus.cut_at else clustering,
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
    coverage: float | None  # Turing's sample coverage; None for a list without its singletons
    report: DocumentEstimate  # the number that leads
    beside: DocumentEstimate | None  # the published one, if it differs and the sample is enough
    scope: str  # what the report is an estimate of, and how far clustering moved it
    reason: str  # why that estimator, and why the sample is too small if it is
    recommendation: Recommendation  # this and what follows take tokens as independent
    estimates: dict[str, Estimate]  # those asked for, and the two that are recommended
    conditional: dict[str, float]  # of the last unit of an n-gram given the rest; else empty
    methods: str  # a sentence for a paper

    @property
    def coverage_text(self) -> str:
        return "unknown" if self.coverage is None else f"{self.coverage:.1%}"

    @property
    def leading(self) -> list[DocumentEstimate]:
        return [self.report, *filter(None, [self.beside])]

    @property
    def warnings(self) -> list[str]:
        """Reasons to distrust the two estimates that lead."""
        advice = self.recommendation
        own = (advice.estimate, self.report, *[advice.published] * bool(self.beside))
        return list(dict.fromkeys(warning for found in own for warning in found.warnings))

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
    s, cut_at = Spectra.from_counts(sample.counts), sample.cut_at or 1
    choice = choose(s, sample.unit, sample.ngram, k, cut_at)
    run = partial(from_clustering, s, sample.clustering, k=k, base=base, alpha=alpha, seed=seed)
    report, beside = run(choice.method)[0], None
    if choice.published != choice.method and not report.too_small:
        beside = run(choice.published, as_published=True)[0]
    lacking = shortfall(tokens, types, (report.high - report.low) * nats_per_unit(base))
    reasons = [lacking, describe(s, sample.unit, sample.ngram, cut_at), choice.why]
    sentence = methods_sentence(
        report,
        published=beside,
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
    return Summary(
        tokens=tokens,
        types=types,
        singletons=singletons,
        coverage=coverage,
        report=report,
        beside=beside,
        scope=_scope(report, sample, base),
        reason=" ".join(filter(None, reasons)),
        recommendation=advice,
        estimates=estimates,
        conditional=conditional,
        methods=sentence,
    )


def _scope(report: DocumentEstimate, sample: Sample, base: float | None) -> str:
    if report.basis == "tokens":
        cause = "With neither three documents nor enough running text,"
        if sample.cut_at:
            cause = "A cut list cannot show how tokens cluster, so"
        return (
            f"{cause} tokens are taken to be independent. Those of real text are not, so its "
            "source can differ by more."
        )
    if report.basis == "stretches":
        return (
            f"The figure speaks for {spoken_for(report, sample.unit)}. Its interval "
            f"comes from {sample.clustering.parts[0]} consecutive stretches."
        )
    moved = f"raised it by {report.shift:.3f} {unit_name(base)}"
    return (
        f"This estimates the entropy of the population that these {report.documents:,} documents "
        "were drawn from. Allowing for clustering within documents "
        f"{moved if report.shift >= 0.0005 else 'did not move it'}."
        + " That correction was fitted to single words." * (sample.ngram > 1)
        + " More documents would narrow the interval." * report.too_small
    )


def by_basis(found: DocumentEstimate) -> str:
    """What to add to the word "interval"."""
    return "" if found.basis == "tokens" else f" by {found.basis}"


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
