"""The figures of docs/mutual-information.md: `python -m scripts.evaluate_mi [PART ...]`.

The parts `tuning-1`, `tuning-2` and `held-out` need the treebanks and documents of --data.
"""

import argparse
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy.stats import gmean

from entropy_core import association
from entropy_core.cli.output import print_table
from entropy_core.information import direct, reporting
from entropy_core.information.joint import Joint
from entropy_core.spectrum import Floats
from scripts.mi_truths import SETS, draw, entropies, truths, with_units

SIZES = (100, 1000, 10_000)
RIVALS = ("mle", "mm", "jack", "cs", "nsb")
FIGURES = ("RMSE/NSB", "RMSE/best", "HS/best", "width/RMSE", "hits MI", "H(X|Y)", "H(Y|X)")


def score(p: Floats, samples: Sequence[Joint]) -> dict[str, float]:
    """`FIGURES` for "auto" on samples from p, with bias and RMSE. A width is half an interval."""
    truth = dict(zip(("mi", "h_x_given_y", "h_y_given_x"), entropies(p), strict=True))
    results = [association(joint, None, ["auto", *RIVALS], permutations=0) for joint in samples]
    ours = [result["auto"] for result in results]

    def rmse(values: list[float]) -> float:
        return float(np.sqrt(np.mean((np.array(values) - truth["mi"]) ** 2)))

    rivals = {key: rmse([result[key].mi for result in results]) for key in RIVALS}
    error, best = rmse([r.mi for r in ours]), min(rivals.values())
    published = rmse([r.published.mi for r in ours if r.published])
    width = np.mean([r.mi_high - r.mi_low for r in ours]) / 2
    hits = [
        np.mean([vars(r)[f"{name}_low"] <= value <= vars(r)[f"{name}_high"] for r in ours])
        for name, value in truth.items()
    ]
    figures = [error / rivals["nsb"], error / best, published / best, width / error, *hits]
    bias = float(np.mean([r.mi for r in ours])) - truth["mi"]
    return {"MI": truth["mi"], "bias": bias, "RMSE": error} | {
        name: float(figure) for name, figure in zip(FIGURES, figures, strict=True)
    }


def pooled(scores: Sequence[dict[str, float]]) -> list[float]:
    """Geometric means of the ratios, and means of the hit rates."""
    return [float((gmean if "/" in f else np.mean)([s[f] for s in scores])) for f in FIGURES]


def accuracy(data: Path, part: str, repeats: int, rng: np.random.Generator) -> None:
    rows, groups = [], defaultdict(list)
    for kind, name, p in truths(data, SETS[part]):
        for n in SIZES:
            found = score(p, [draw(p, n, rng) for _ in range(repeats)])
            rows.append([name, n, *found.values()])
            for group in ("all", f"N = {n:,}", kind, *["all but independent"] * bool(found["MI"])):
                groups[group].append(found)
    print_table(["truth", "N", *found], rows)
    print()
    print_table([part, *FIGURES], [[name, *pooled(groups[name])] for name in sorted(groups)])


def units(repeats: int, rng: np.random.Generator) -> None:
    """Whether the habits of single nouns and speakers pass for an association."""
    designs = {
        "200 nouns, each with one adjective": (500, np.full(200, 10), 0.01),
        "500 nouns, Zipfian": (1000, 1 + 300 // np.arange(1, 501), 5.0),
        "12 speakers, 1,000 words": (1000, np.full(12, 500), 200.0),
        "12 speakers, 4 variants": (4, np.full(12, 500), 10.0),
    }
    rows = []
    for name, design in designs.items():
        for strength in (0, 0.6):
            p, sample = with_units(*design, strength)
            joints, truth = [sample(rng) for _ in range(repeats)], entropies(p)[0]
            found = [direct.estimate(j, reporting.choose(j).method) for j in joints]
            naive = [direct.value(j.cells(), reporting.choose(j).method) for j in joints]
            means = np.mean([[f.mi, f.low <= truth <= f.high] for f in found], axis=0)
            rows.append([name, float(truth), float(np.mean(naive)), *means.tolist()])
    print_table(["units", "MI", "without by", "with by", "hits"], rows)


def unlike(repeats: int, rng: np.random.Generator) -> None:
    """Where fade's prior is wrong: rare values are tied to Y no more closely than common ones."""
    zipf = 1 / np.arange(1, 1001)
    tables = {
        "half of the choices favour Y": with_units(1000, np.ones(1, int), 1, 0.5)[0],
        "Dirichlet rows, as HS assumes": rng.dirichlet([1, 1, 1], 1000)
        * zipf[:, None]
        / zipf.sum(),
    }
    rows = []
    for name, p in tables.items():
        for n in SIZES:
            found = score(p, [draw(p, n, rng) for _ in range(repeats)])
            rows.append([name, n, *found.values()])
    print_table(["truth", "N", *found], rows)


def rule(repeats: int, rng: np.random.Generator) -> None:
    """Miller-Madow against fade on small tables, from nearly independent to strongly associated."""
    rows = []
    for shape in ((2, 2), (5, 3), (10, 2), (10, 10), (30, 3)):
        for a_cell in (2, 10, 50):
            errors, hits = defaultdict(list), defaultdict(list)
            for concentration in rng.choice([0.3, 3, 30], 5 * repeats):
                p = rng.dirichlet(np.full(shape[1], concentration), shape[0])
                p *= rng.dirichlet(np.full(shape[0], 2))[:, np.newaxis]
                joint, truth = draw(p, a_cell * p.size, rng), entropies(p)[0]
                for method in ("mm", "fade"):
                    found = direct.estimate(joint, method)
                    errors[method].append((found.mi - truth) ** 2)
                    hits[method].append(found.low <= truth <= found.high)
            ratio = float(np.sqrt(np.mean(errors["mm"]) / np.mean(errors["fade"])))
            rates = [float(np.mean(rate)) for rate in hits.values()]
            rows.append(["{} x {}".format(*shape), a_cell, ratio, *rates])
    print_table(["table", "N a cell", "RMSE MM/fade", "MM hits", "fade hits"], rows)


def speed(rng: np.random.Generator) -> None:
    x = rng.integers(50_000, size=10**6)
    y = np.where(rng.random(len(x)) < 0.5, x % 5, rng.integers(5, size=len(x)))
    rows = []
    for method in ("auto", "nsb"):
        started = time.process_time()
        association(x, y, [method], permutations=0)
        rows.append([method, time.process_time() - started])
    print_table(["a million observations, 50,000 x 5", "CPU seconds"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="*", default=["held-out", "units", "unlike", "rule", "speed"]
    )
    parser.add_argument("--data", type=Path, default=Path(__file__).parents[2] / "shared" / "data")
    parser.add_argument("--repeats", type=int, default=30)
    args = parser.parse_args()
    simulations = {"units": units, "unlike": unlike, "rule": rule}
    for part in args.parts:
        rng = np.random.default_rng(0)
        if part in SETS:
            accuracy(args.data, part, args.repeats, rng)
        elif part == "speed":
            speed(rng)
        elif part in simulations:
            simulations[part](args.repeats, rng)
        else:
            parser.error(f"a part is one of {', '.join([*SETS, *simulations])} or speed")
        print()


if __name__ == "__main__":
    main()
