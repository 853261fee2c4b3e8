"""How often the intervals of `compare` hold a known difference: the table in docs/comparing.md.

python -m scripts.check_comparisons [--trials 400] [--methods mle nsb lex] [--seed 0]
"""

import argparse
import re
from collections.abc import Callable
from functools import partial

import numpy as np

from entropy_core import distributions
from entropy_core.comparison.corpora import Bounded, compare
from entropy_core.datasets import SAMPLE_TEXT, language
from entropy_core.distributions import Fixed
from entropy_core.estimators import ESTIMATORS
from entropy_core.spectrum import Ints

SIZES = ((500, 5_000), (5_000, 20_000))
SAMPLES_FOR_MEAN = 4000

Pair = dict[str, Ints]


def independent(
    sources: tuple[Fixed, Fixed], sizes: tuple[int, int], rng: np.random.Generator
) -> Pair:
    samples = (source.sample(n, 1, rng) for source, n in zip(sources, sizes, strict=True))
    counts = (np.repeat(s.count, s.types.astype(int)).astype(np.int64) for s in samples)
    return dict(zip("ab", counts, strict=True))


def stretches(tokens: Ints, sizes: tuple[int, int], rng: np.random.Generator) -> Pair:
    """Two runs of consecutive words that do not overlap; the text is taken to be a loop."""
    text = np.roll(tokens, rng.integers(len(tokens)))
    start = rng.integers(sizes[0], len(text) - sizes[1])
    runs = text[: sizes[0]], text[start : start + sizes[1]]
    return {
        name: np.unique(run, return_counts=True)[1] for name, run in zip("ab", runs, strict=True)
    }


def holds(interval: Bounded, truth: float) -> bool:
    return interval.low <= truth <= interval.high


def cell(draw: Callable[[], Pair], method: str, truth: float, at_size: float, trials: int) -> str:
    hits = []
    for trial in range(trials):
        (found,) = compare(draw(), method, seed=trial).differences
        hits.append(
            [holds(found.whole, truth), holds(found.equal, truth), holds(found.equal, at_size)]
        )
    return " / ".join(f"{100 * share:.0f}" for share in np.mean(hits, axis=0))


def main() -> None:
    parser = argparse.ArgumentParser(description="Coverage of the intervals for a difference.")
    parser.add_argument("--trials", type=int, default=400)
    parser.add_argument("--methods", nargs="+", default=["mle", "nsb", "lex"], choices=ESTIMATORS)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    words = re.findall(r"\w+(?:[’-]\w+)*", SAMPLE_TEXT.read_text(encoding="utf-8").lower())
    _, tokens, counts = np.unique(words, return_inverse=True, return_counts=True)
    novel = distributions.from_counts(counts)
    english, german = (
        distributions.from_spectrum(found.weights, found.types)
        for found in map(language, ("English", "German"))
    )
    cases = {
        "Moby-Dick, twice": (novel, novel),
        "Moby-Dick, Zipf (K = 100,000)": (novel, distributions.zipf(100_000)),
        "English, German": (english, german),
        "Zipf (K = 30), exponents 1 and 1.2": (distributions.zipf(30), distributions.zipf(30, 1.2)),
        "Moby-Dick, consecutive words": None,
    }
    print("| Sources | Tokens |", " | ".join(ESTIMATORS[m].label for m in args.methods), "|")
    print("|---" * (2 + len(args.methods)) + "|")
    for name, sources in cases.items():
        for sizes in SIZES:
            cells = []
            for method in args.methods:
                rng = np.random.default_rng(args.seed)  # the same corpora for every method
                truth = at_size = 0.0
                draw = partial(stretches, tokens, sizes, rng)
                if sources:
                    draw = partial(independent, sources, sizes, rng)
                    truth = sources[0].entropy - sources[1].entropy
                if sources and sources[0] is not sources[1]:
                    samples = (source.sample(sizes[0], SAMPLES_FOR_MEAN, rng) for source in sources)
                    first, second = (ESTIMATORS[method].values(s).mean() for s in samples)
                    at_size = first - second
                cells.append(cell(draw, method, truth, at_size, args.trials))
            print(f"| {name} | {sizes[0]:,}, {sizes[1]:,} | {' | '.join(cells)} |", flush=True)
    print("\nConsecutive words, shorter minus longer at equal size: mean and sd in nats")
    for sizes in SIZES:
        for method in args.methods:
            rng = np.random.default_rng(args.seed)
            runs = (compare(stretches(tokens, sizes, rng), method) for _ in range(args.trials))
            gaps = [run.differences[0].equal.value for run in runs]
            print(f"{sizes} {method}: {np.mean(gaps):+.2f}, {np.std(gaps):.2f}")


if __name__ == "__main__":
    main()
