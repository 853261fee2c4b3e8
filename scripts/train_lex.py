"""Train lex on wordfreq and synthetic distributions, and write its parameters.

    python -m scripts.train_lex

With --hold-out, those wordfreq languages are left out and the result is scored on them.
"""

import argparse
import json
from pathlib import Path

import numpy as np
import wordfreq
from numpy.random import Generator

from entropy_core.estimators import lex
from entropy_core.spectrum import Floats, Spectra
from scripts.lex_distributions import draw, huge_list, inventory, log_uniform, pair_list, word_list

KINDS = {"words": 0.63, "huge": 0.015, "pairs": 0.025, "inventory": 0.33}
# Ranges of N, and the share of the samples in each.
SIZES = {(1, 50): 0.07, (50, 2e5): 0.89, (2e5, 1e7): 0.037, (1e7, 1e9): 0.003}
# These kinds get large samples only: small ones would pass for ordinary words, and bias those.
OWN_SIZES = {"huge": (3e5, 1e8), "pairs": (2e3, 3e6)}
OPEN_KINDS = {"words": word_list, "huge": huge_list, "pairs": pair_list}
# A cell is REPEATS samples of one distribution and size, in consecutive rows.
CELLS_EACH, REPEATS = 4, 8
CELLS_IN_BATCH, STEPS, LEARNING_RATE = 96, 120_000, 8e-3


def examples(
    languages: list[str], distributions: int, rng: Generator
) -> tuple[lex.Summary, Floats, Floats]:
    """Summaries of samples, the true entropy behind each, and whether it is of open vocabulary."""
    summaries, truths, labels = [], [], []
    ranges = np.array(list(SIZES))
    for kind in rng.choice(list(KINDS), distributions, p=list(KINDS.values())):
        population = OPEN_KINDS[kind](languages, rng) if kind in OPEN_KINDS else inventory(rng)
        chosen = rng.choice(ranges, CELLS_EACH, p=list(SIZES.values()))
        if kind in OWN_SIZES:
            chosen[:] = OWN_SIZES[kind]
        drawn = (draw(population, log_uniform(rng, *limits), REPEATS, rng) for limits in chosen)
        if cells := [cell for cell in drawn if cell is not None]:
            s = Spectra.concatenate(cells)
            summaries.append(lex.summarise(s))
            truths += [population.entropy] * len(s)
            labels += [kind in OPEN_KINDS] * len(s)
    summary = lex.Summary(*map(np.concatenate, zip(*summaries, strict=True)))
    return summary, np.array(truths), np.array(labels, dtype=float)


def output_gradient(x: lex.Summary, outputs: Floats, truth: Floats, label: Floats) -> Floats:
    """Each output descends its own loss, with the other outputs held fixed.

    The likeness has cross-entropy. The correction has the log of each cell's RMSE, so that every N
    matters alike and no odd distribution dominates the fit. Each side of the interval has the
    pinball loss of its quantile, relative to the interval's width.
    """
    likeness, correction, reach = lex.decode(x, outputs)
    error, scale = x.cwj + correction - truth, reach.mean(axis=1) / 2
    pull = error / (np.mean(error.reshape(-1, REPEATS) ** 2, axis=1).repeat(REPEATS) + 1e-20)
    missed = np.column_stack([error, -error]) > reach
    reach_slope = reach - lex.Z95**2 * x.variance[:, np.newaxis] / reach
    return np.column_stack(
        [
            likeness - label,
            pull * lex.gate(likeness) * x.singletons / x.n,
            2 * (0.025 - missed) * reach_slope / scale[:, np.newaxis],
        ]
    )


def fit(
    x: lex.Summary, truth: Floats, label: Floats, units: int, rng: Generator, steps: int = STEPS
) -> dict[str, Floats]:
    """Adam with a cosine schedule, on whitened features."""
    centre = x.features.mean(axis=0)
    variances, axes = np.linalg.eigh(np.cov(x.features.T))
    whiten = (axes / np.sqrt(variances + 1e-3) / 2) @ axes.T
    x_white = x._replace(features=(x.features - centre) @ whiten)
    inputs = len(centre)
    first, second = rng.normal(0, inputs**-0.5, (inputs, units)), rng.normal(0, 0.02, (units, 4))
    first_bias, second_bias = np.zeros(units), np.zeros(4)
    parameters = [first, first_bias, second, second_bias]
    means, squares = ([np.zeros_like(p) for p in parameters] for _ in range(2))
    for step in range(steps):
        cells = rng.integers(len(truth) // REPEATS, size=(CELLS_IN_BATCH, 1))
        rows = np.ravel(cells * REPEATS + np.arange(REPEATS))
        batch = lex.Summary(*(column[rows] for column in x_white))
        hidden = np.tanh(batch.features @ first + first_bias)
        outer = output_gradient(batch, hidden @ second + second_bias, truth[rows], label[rows])
        inner = outer @ second.T * (1 - hidden**2)
        gradients = [batch.features.T @ inner, inner.sum(0), hidden.T @ outer, outer.sum(0)]
        rate = LEARNING_RATE * min(step / 200, 1) * (1 + np.cos(np.pi * step / steps)) / 2
        for p, gradient, mean, square in zip(parameters, gradients, means, squares, strict=True):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            p -= rate * mean / (np.sqrt(square) + 1e-8)
    return {
        "least": x.features.min(axis=0),
        "most": x.features.max(axis=0),
        "hidden_weights": whiten @ first,
        "hidden_bias": first_bias - centre @ whiten @ first,
        "output_weights": second,
        "output_bias": second_bias,
    }


def write(network: dict[str, Floats], about: dict[str, object], path: Path) -> None:
    """JSON with one row of numbers a line."""
    rows = ",\n".join(
        f'"{name}": {json.dumps(numbers.round(5).tolist())}'.replace("], [", "],\n  [")
        for name, numbers in network.items()
    )
    path.write_text(f'{{"about": {json.dumps(about)},\n"network": {{\n{rows}\n}}}}\n', "utf-8")


def report(network: dict[str, Floats], languages: list[str], rng: Generator) -> None:
    """Print the errors on fresh word lists made from `languages`."""
    lists = [word_list(languages, rng) for _ in range(200)]
    truth = np.repeat([population.entropy for population in lists], 20)
    print("N\tRMSE (geometric mean over lists)\tcoverage")
    for n in (100, 1000, 10_000, 100_000):
        s = Spectra.concatenate([population.sample(n, 20, rng) for population in lists])
        value, low, high, _ = lex.predict(lex.summarise(s), network)
        rmse = np.sqrt(np.mean((value - truth).reshape(-1, 20) ** 2, axis=1))
        covered = (low <= truth) & (truth <= high)
        print(f"{n}\t{np.exp(np.log(rmse).mean()):.4f}\t{covered.mean():.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--distributions", type=int, default=30_000)
    parser.add_argument("--units", type=int, default=32, help="size of the hidden layer")
    parser.add_argument("--hold-out", nargs="+", default=[], metavar="CODE")
    parser.add_argument("--output", type=Path, default=lex.PARAMETERS)
    args = parser.parse_args()
    available = set(wordfreq.available_languages())
    if unknown := set(args.hold_out) - available:
        parser.error(f"wordfreq has no language {', '.join(sorted(unknown))}")
    if args.hold_out and args.output == lex.PARAMETERS:
        parser.error("--hold-out needs --output, so that the shipped parameters are kept")
    languages = sorted(available - set(args.hold_out))
    sampling, fitting, scoring = np.random.default_rng(args.seed).spawn(3)
    network = fit(*examples(languages, args.distributions, sampling), args.units, fitting)
    about = {
        "made_by": "python -m scripts.train_lex",
        "seed": args.seed,
        "distributions": args.distributions,
        "wordfreq_languages": " ".join(languages),
    }
    write(network, about, args.output)
    report(network, args.hold_out or languages, scoring)


if __name__ == "__main__":
    main()
