"""Score the estimate from documents against the same estimator on the pooled counts.

    python -m scripts.evaluate_documents [CORPUS...] [--text FILE] [--repeats R] [reading flags]

Each corpus is a folder or archive of documents, and is taken as the population. A sample is
passages of documents chosen in proportion to their length. The bundled data are the defaults.
"""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.stats import entropy

from entropy_core.cli.reading import add_reading_options, read_from_arguments
from entropy_core.datasets import ADDRESSES, SAMPLE_TEXT
from entropy_core.documents import DocumentMatrix, bounds_of
from entropy_core.estimation.clustered import from_clustering
from entropy_core.estimation.clustering import measure
from entropy_core.recommendation import choose
from entropy_core.spectrum import Floats, Ints, concatenated_ranges
from scripts.evaluate_lex import geometric_mean, print_markdown, rmse

Lengths = Callable[[Generator], Ints]


def unequal(documents: int, mean: int, rng: Generator, spread: float = 0.5) -> Ints:
    """Log-normal lengths."""
    return np.ceil(mean * rng.lognormal(-(spread**2) / 2, spread, documents)).astype(np.int64)


def exactly(lengths: Sequence[int], _: Generator) -> Ints:
    return np.array(lengths)


GRID: dict[str, Lengths] = {
    f"{documents} of {mean:,}": partial(unequal, documents, mean)
    for documents in (5, 20, 100)
    for mean in (200, 2000)
}
AWKWARD: dict[str, Lengths] = {
    "3 of 2,000": partial(unequal, 3, 2000),
    "20 very unequal": partial(unequal, 20, 1000, spread=1.5),
    "1 of 2,000 and 4 of 50": partial(exactly, [2000, 50, 50, 50, 50]),
    "2,000 of 15": partial(unequal, 2000, 15),
}
PASSAGES: dict[str, Lengths] = {
    f"one passage of {length:,}": partial(exactly, [length]) for length in (500, 2000, 9000)
}


class Score(NamedTuple):
    pooled_bias: float
    pooled_hits: float
    bias: float
    ratio: float  # RMSE over that of the pooled estimate
    hits: float
    half_width: float  # over RMSE
    published_hits: float

    def cells(self) -> list[str]:
        styles = ("+.3f", ".0%", "+.3f", ".2f", ".0%", ".2f", ".0%")
        return list(map(format, self, styles))


HEADER = (
    *("Corpus", "Documents", "Pooled: bias", "hit rate", "From documents: bias", "RMSE ratio"),
    *("hit rate", "half-width / RMSE", "Published: hit rate"),
)


def passages(population: DocumentMatrix, lengths: Ints, rng: Generator) -> DocumentMatrix:
    """They wrap around at a document's end, so that every token is equally likely."""
    whole = population.lengths
    rows = rng.choice(len(whole), len(lengths), p=whole / whole.sum())
    lengths = np.minimum(lengths, whole[rows])
    places = concatenated_ranges(rng.integers(whole[rows]), lengths)
    places = places % np.repeat(whole[rows], lengths) + np.repeat(population.bounds[rows], lengths)
    ordered = np.ones(len(rows), bool)
    codes = population.codes[places]
    return DocumentMatrix(codes, None, bounds_of(lengths), ordered, population.vocabulary)


def shuffled(population: DocumentMatrix, rng: Generator) -> DocumentMatrix:
    """One document without clustering, so long that passages of it seldom overlap."""
    codes = rng.choice(population.codes, 20_000_000)
    return replace(
        population, codes=codes, bounds=bounds_of([len(codes)]), ordered=np.ones(1, bool)
    )


def score(
    population: DocumentMatrix,
    lengths: Lengths,
    repeats: int,
    rng: Generator,
    unit: str = "word",
    ngram: int = 1,
) -> Score:
    """The estimator is chosen afresh for each sample, as it is for a user."""
    truth = entropy(population.pooled)
    found = []
    for _ in range(repeats):
        s, clustering = measure([passages(population, lengths(rng), rng)])
        choice = choose(s, unit, ngram, None)
        run = partial(from_clustering, s, k=None, base=None, alpha=1.0, seed=0)
        three = (
            run(clustering.as_tokens(), choice.method)
            + run(clustering, choice.method)
            + run(clustering, choice.published, as_published=True)
        )
        found.append([(x.value, x.low, x.high) for x in three])
    pooled, ours, published = np.array(found).transpose(1, 2, 0)

    def hits(estimates: Floats) -> float:
        return float(np.mean((estimates[1] <= truth) & (truth <= estimates[2])))

    error = rmse(ours[0], truth)
    return Score(
        pooled[0].mean() - truth,
        hits(pooled),
        ours[0].mean() - truth,
        error / rmse(pooled[0], truth),
        hits(ours),
        np.mean(ours[2] - ours[1]) / 2 / error,
        hits(published),
    )


def overall(scores: Sequence[Score]) -> Score:
    """Means, with a geometric one for the ratio."""
    return Score(*np.mean(scores, axis=0))._replace(ratio=geometric_mean(x.ratio for x in scores))


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpora", nargs="*", default=[str(ADDRESSES)], metavar="CORPUS")
    parser.add_argument("--text", nargs="*", default=[str(SAMPLE_TEXT)], help="single long texts")
    parser.add_argument("--repeats", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    add_reading_options(parser)
    args = parser.parse_args(words)
    rng = np.random.default_rng(args.seed)

    def table(title: str, paths: Sequence[str], shapes: dict[str, Lengths], mix: bool) -> None:
        rows, scores = [], []
        for path in paths:
            corpus, name = corpora[path], Path(path).stem
            matrix = shuffled(corpus.documents.matrix, rng) if mix else corpus.documents.matrix
            found = [
                score(matrix, lengths, args.repeats, rng, corpus.unit, corpus.ngram)
                for lengths in shapes.values()
            ]
            labelled = zip([*shapes, "all"], [*found, overall(found)], strict=True)
            rows += [[name, label, *x.cells()] for label, x in labelled]
            scores += found
        if scores:
            print(f"## {title}\n")
            print_markdown(HEADER, [*rows, ["all", "all", *overall(scores).cells()]])

    corpora = {path: read_from_arguments(args, [path]) for path in [*args.corpora, *args.text]}
    table("Samples of documents", args.corpora, GRID, mix=False)
    table("Awkward lengths", args.corpora, AWKWARD, mix=False)
    table("Shuffled tokens", args.corpora, dict(list(GRID.items())[:4]), mix=True)
    table("One continuous text", args.text, PASSAGES, mix=False)


if __name__ == "__main__":
    main()
