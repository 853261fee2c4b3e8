"""Score lex on real corpora, or on distributions unlike words.

    python -m scripts.evaluate_lex lists FILE...    independent samples from frequency lists
    python -m scripts.evaluate_lex wordfreq CODE... the same from languages held out of training
    python -m scripts.evaluate_lex texts FILE...    consecutive passages of UTF-8 running text
    python -m scripts.evaluate_lex closed           uniform, Dirichlet, Zipf and letters

Each file's own relative frequencies are taken as the truth. Tables are printed as Markdown.
"""

import argparse
import json
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from numpy.random import Generator

from entropy_core import distributions
from entropy_core.corpus import Options, read_corpus
from entropy_core.corpus.counting.tokenising import Tokeniser
from entropy_core.datasets import SAMPLE_TEXT
from entropy_core.estimators import ESTIMATORS, lex
from entropy_core.spectrum import Floats, Spectra
from scripts.build_sample_data import wordfreq_spectrum

SIZES = (100, 300, 1000, 3000, 10_000, 30_000, 100_000)
RIVALS = ("ht", "cs", "nsb")
Network = dict[str, Floats]
WordList = tuple[str, str, distributions.Fixed]  # its name, its tokens if known, and the truth


def rmse(values: Floats, truth: Floats | float) -> float:
    return float(np.sqrt(np.mean((values - truth) ** 2)))


def geometric_mean(ratios: Iterable[float] | Floats) -> float:
    return float(np.exp(np.mean(np.log(list(ratios)))))


def print_markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(str, row)), "|")
    print()


def score(
    s: Spectra, truth: Floats | float, network: Network, rivals: Sequence[str] = RIVALS
) -> dict[str, float]:
    found = lex.predict(lex.summarise(s), network)
    return {
        "rmse": rmse(found.value, truth),
        "rival": min(rmse(ESTIMATORS[method].values(s), truth) for method in rivals),
        "bias": float(np.mean(found.value - truth)),
        "covered": float(np.mean((found.low <= truth) & (truth <= found.high))),
        "warned": float(np.any([which for which, _ in lex.doubts(s.n, found)], axis=0).mean()),
    }


def oracle_rmse(s: Spectra, truth: float) -> float:
    """Zhang plus the one multiple of f1 / N that has no bias, which takes knowing the truth."""
    seen, unseen = ESTIMATORS["zhang"].values(s), s.f(1) / s.n
    return rmse(seen + unseen * (truth - seen.mean()) / max(unseen.mean(), 1e-300), truth)


def file_list(file: Path) -> WordList:
    corpus = read_corpus(file, keep_case=True)
    return file.stem, f"{corpus.tokens:,}", distributions.from_counts(corpus.counts)


def wordfreq_list(language: str) -> WordList:
    return language, "", distributions.from_spectrum(*np.transpose(wordfreq_spectrum(language)))


def trained_on(parameters: Path) -> list[str]:
    about = json.loads(parameters.read_text(encoding="utf-8"))["about"]
    return str(about.get("wordfreq_languages", "")).split()


def on_lists(
    lists: Iterable[WordList], sizes: Sequence[int], repeats: int, network: Network, rng: Generator
) -> None:
    rows, cells = [], []
    for name, tokens, population in lists:
        scores = []
        for n in sizes:
            s = population.sample(n, repeats, rng)
            oracle = oracle_rmse(s, population.entropy)
            scores.append(score(s, population.entropy, network) | {"oracle": oracle})
        cells.append(scores)
        size = tokens, f"{population.k:,}", f"{population.entropy:.2f}"
        rows.append([name, *size, *pooled_scores(scores)])
    rows.append(["All", "", "", "", *pooled_scores([c for scores in cells for c in scores])])
    columns = ["RMSE (nats)", "Ratio", "Oracle's ratio", "Hit rate", "Warned"]
    print_markdown(["List", "Tokens", "Types", "Entropy", *columns], rows)
    by_size = zip(sizes, zip(*cells, strict=True), strict=True)
    print_markdown(["N", *columns], [[f"{n:,}", *pooled_scores(c)] for n, c in by_size])


def pooled_scores(cells: Sequence[dict[str, float]]) -> list[str]:
    return [
        f"{geometric_mean(c['rmse'] for c in cells):.2g}",
        *(f"{geometric_mean(c[x] / c['rival'] for c in cells):.2f}" for x in ("rmse", "oracle")),
        *(f"{np.mean([c[x] for c in cells]):.1%}" for x in ("covered", "warned")),
    ]


def on_texts(files: list[Path], repeats: int, network: Network, rng: Generator) -> None:
    rows = []
    for file in files:
        words = Tokeniser(Options()).units(file.read_text(encoding="utf-8"))
        _, text, counts = np.unique(words, return_inverse=True, return_counts=True)
        population = distributions.from_counts(counts)
        for n in (n for n in (100, 1000, 10_000) if 4 * n <= len(text)):
            starts = rng.integers(len(text) - n + 1, size=repeats)
            passages = [Spectra.from_counts(np.bincount(text[i : i + n])) for i in starts]
            row = [file.stem, f"{n:,}"]
            for s in (population.sample(n, repeats, rng), Spectra.concatenate(passages)):
                c = score(s, population.entropy, network)
                row += [f"{c['bias']:+.2f}", f"{c['rmse'] / c['rival']:.2f}", f"{c['covered']:.0%}"]
            rows.append(row)
    kinds, measures = ("Independent", "Consecutive"), ("bias", "ratio", "hit rate")
    print_markdown(["Text", "N", *(f"{kind}: {x}" for kind in kinds for x in measures)], rows)


def on_closed(repeats: int, network: Network, rng: Generator) -> None:
    letters = read_corpus(SAMPLE_TEXT, characters=True).counts
    cases: dict[str, distributions.Distribution] = {"Letters": distributions.from_counts(letters)}
    for k in (10, 100, 1000, 100_000):
        cases[f"Uniform, K = {k:,}"] = distributions.uniform(k)
    for k in (100, 1000):
        cases[f"Dirichlet, K = {k:,}"] = distributions.dirichlet(k)
    for k in (100, 1000):
        cases[f"Zipf, K = {k:,}"] = distributions.zipf(k)
    sizes, rows = (10, 30, 100, 300, 1000, 10_000), []
    for name, distribution in cases.items():
        truth, sample = distribution.draw(repeats, rng)
        row = [name]
        for s in map(sample, sizes):
            c, plug_in = score(s, truth, network, ["cwj"]), ESTIMATORS["mle"].values(s)
            ratios = c["rmse"] / c["rival"], c["rmse"] / rmse(plug_in, truth)
            row.append(f"{ratios[0]:.1f} / {ratios[1]:.1f} / {c['warned']:.0%}")
        rows.append(row)
    print("RMSE relative to Chao-Wang-Jost / relative to the plug-in / samples with a warning\n")
    print_markdown(["Distribution", *(f"N = {n:,}" for n in sizes)], rows)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("test", choices=["lists", "wordfreq", "texts", "closed"])
    parser.add_argument("files", nargs="*", type=Path, help="or wordfreq's language codes")
    parser.add_argument(
        "--sizes", nargs="+", type=int, default=SIZES, help="for lists and wordfreq"
    )
    parser.add_argument("--repeats", type=int, default=500)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--parameters", type=Path, default=lex.PARAMETERS)
    args = parser.parse_args()
    if bool(args.files) == (args.test == "closed"):
        parser.error("lists and texts need files, wordfreq needs codes, and closed takes none")
    settings = args.repeats, lex.trained(args.parameters), np.random.default_rng(args.seed)
    if args.test == "closed":
        on_closed(*settings)
    elif args.test == "lists":
        on_lists(map(file_list, args.files), args.sizes, *settings)
    elif args.test == "wordfreq":
        codes, training = list(map(str, args.files)), trained_on(args.parameters)
        if seen := [code for code in codes if code in training]:
            parser.error(
                f"these parameters were trained on {', '.join(seen)}; "
                "make others with train_lex --hold-out, and give them as --parameters"
            )
        on_lists(map(wordfreq_list, codes), args.sizes, *settings)
    else:
        on_texts(args.files, *settings)


if __name__ == "__main__":
    main()
