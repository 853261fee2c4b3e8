"""Score the recommendation rule against each estimator, on words, letters and tags.

    python -m scripts.evaluate_recommendation [--lists F...] [--texts F...] [--treebanks F...]

Words come from frequency lists, letters and word pairs from texts, and tags from treebanks.
The bundled novel stands in for lists and texts that are not given. Each figure is a regret: RMSE
over that of the best estimator for that corpus and N, as a geometric mean. 1 is perfect hindsight.
"""

import argparse
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

from entropy_core import distributions
from entropy_core.corpus import read_corpus
from entropy_core.datasets import SAMPLE_TEXT
from entropy_core.estimation.intervals import intervals
from entropy_core.estimators import ESTIMATORS
from entropy_core.recommendation import choose
from scripts.evaluate_lex import SIZES, geometric_mean, print_markdown, rmse

SHOWN = ("mle", "jack", "ht", "cs", "nsb", "cwj", "pym", "lex")


def regrets(
    population: distributions.Fixed, n: int, told: dict[str, Any], repeats: int, rng: Generator
) -> dict[str, float]:
    """For one corpus and N. The rule chooses afresh for each sample, as it does for a user."""
    s, truth, k = population.sample(n, repeats, rng), population.entropy, told["k"]
    values = {key: estimator.values(s, k) for key, estimator in ESTIMATORS.items()}
    choices = [choose(s.take(np.array([i])), **told) for i in range(repeats)]
    used = sorted({choice.method for choice in choices})
    bounds = intervals(s, used, k=k, alpha=1, resamples=50, rng=rng)
    covered = [
        bounds[choice.method].low[i] <= truth <= bounds[choice.method].high[i]
        for i, choice in enumerate(choices)
    ]
    errors = {key: rmse(found, truth) for key, found in values.items()}
    best = min(errors.values())
    best_published = min(error for key, error in errors.items() if key != "lex")
    rule = np.array([values[choice.method][i] for i, choice in enumerate(choices)])
    published = np.array([values[choice.published][i] for i, choice in enumerate(choices)])
    return {key: error / best for key, error in errors.items()} | {
        "rule": rmse(rule, truth) / best,
        "published": rmse(published, truth) / best_published,
        "covered": float(np.mean(covered)),
    }


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--lists", nargs="+", type=Path, default=[SAMPLE_TEXT])
    parser.add_argument("--texts", nargs="+", type=Path, default=[SAMPLE_TEXT])
    parser.add_argument(
        "--scripts", nargs="+", type=Path, default=[], help="texts with thousands of characters"
    )
    parser.add_argument("--treebanks", nargs="+", type=Path, default=[])
    parser.add_argument("--repeats", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    rng = np.random.default_rng(args.seed)
    # Name, files, how they are read, the unit that the rule is told, and whether it is told K.
    groups: list[tuple[str, list[Path], dict[str, Any], str, bool]] = [
        ("Words", args.lists, {"keep_case": True}, "word", False),
        ("Words, unit unknown", args.lists, {"keep_case": True}, "unknown", False),
        ("Word pairs", args.texts, {"ngram": 2}, "word", False),
        ("Letters", args.texts, {"characters": True}, "character", False),
        ("Letters, K known", args.texts, {"characters": True}, "character", True),
        ("Letter pairs", args.texts, {"characters": True, "ngram": 2}, "character", False),
        ("Large scripts", args.scripts, {"characters": True}, "character", False),
        ("Large scripts, K known", args.scripts, {"characters": True}, "character", True),
        ("Tags", args.treebanks, {"layer": "tag"}, "tag", False),
        ("Tags, K known", args.treebanks, {"layer": "tag"}, "tag", True),
        ("Tags, unit unknown", args.treebanks, {"layer": "tag"}, "unknown", False),
        ("Tag triples", args.treebanks, {"layer": "tag", "ngram": 3}, "tag", False),
    ]
    rows = []
    for name, files, reading, unit, know_k in groups:
        cells = []
        for corpus in (read_corpus(file, **reading) for file in files):
            population = distributions.from_counts(corpus.counts)
            told = {"unit": unit, "ngram": corpus.ngram, "k": population.k if know_k else None}
            cells += [regrets(population, n, told, args.repeats, rng) for n in SIZES]
        if cells:
            means = [geometric_mean(c[x] for c in cells) for x in ("rule", *SHOWN, "published")]
            covered = np.mean([c["covered"] for c in cells])
            rows.append([name, *(f"{mean:.2f}" for mean in means), f"{covered:.0%}"])
    labels = [ESTIMATORS[key].label for key in SHOWN]
    print_markdown(
        ["Counted", "Rule", *labels, "Published choice", "Rule's interval hit rate"], rows
    )


if __name__ == "__main__":
    main()
