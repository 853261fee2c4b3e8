"""The core's speed, each figure as a ratio to a peer or a floor measured in the same run.

    python -m scripts.benchmark [--ndd PYTHON]

Table 2's row needs the Greek files: `entropy-core fetch adjectives --language Greek`. PYTHON is an
interpreter that has `ndd`, which builds only with old tools. With Python 3.11 and gfortran:

    python3.11 -m venv ndd-env
    ndd-env/bin/pip install numpy==1.23.5 'setuptools<60' wheel
    export FFLAGS="-O2 -fPIC -fallow-argument-mismatch"
    ndd-env/bin/pip install --no-build-isolation ndd==1.10.6 numpy==1.23.5
"""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from entropy_core import (
    EntropyWarning,
    association,
    distributions,
    estimate,
    estimate_many,
    simulate,
)
from entropy_core.cli.output import print_table
from entropy_core.studies import adjectives, best

Row = tuple[str, float, float, str]  # work, our seconds, the baseline's, the ratio
SIZES = best.PROTOCOLS["zipf"].sizes


def seconds(work: Callable[[], object], runs: int = 5) -> float:
    """The median CPU time of several runs, after one that pays for imports."""
    work()
    times = []
    for _ in range(runs):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)


def probabilities(family: str, k: int, rng: np.random.Generator) -> np.ndarray:
    if family == "dirichlet":
        return rng.dirichlet(np.ones(k), 1000)
    return np.tile(distributions.zipf(k).p, (1000, 1))


def ask_ndd(python: str, task: str, **arrays: Any) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        np.savez(path := Path(folder, "input.npz"), **arrays)
        command = [python, str(Path(__file__).with_name("benchmark_ndd.py")), task, str(path)]
        return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def nsb_rows(python: str) -> Iterator[Row]:
    rng = np.random.default_rng(0)
    cells = [
        (k, rng.multinomial(n, probabilities(family, k, rng)))
        for family in ("dirichlet", "zipf")
        for k in (100, 1000)
        for n in SIZES
    ]
    for known in (True, False):
        pairs = [
            (
                seconds(partial(estimate_many, counts, "nsb", k if known else None)),
                ask_ndd(python, "rows", counts=counts, k=k * known),
            )
            for k, counts in cells
        ]
        ours, theirs = map(statistics.geometric_mean, zip(*pairs, strict=True))
        work = f"NSB on 1,000 samples, K {'known' if known else 'unknown'}"
        yield work, ours, theirs, f"{theirs / ours:.0f} times faster than ndd"
    # Samples with few repeats are left out: there ndd takes a formula in place of the integral.
    singles = [row for _, rows in cells if np.count_nonzero(row := rows[0]) < 0.9 * row.sum()]
    pairs = [
        (seconds(partial(estimate, row, "nsb"), 20), ask_ndd(python, "one", counts=row))
        for row in singles
    ]
    ours, theirs = map(statistics.geometric_mean, zip(*pairs, strict=True))
    ratio = (
        f"{theirs / ours:.1f} times faster than ndd ({min(b / a for a, b in pairs):.1f} at least)"
    )
    yield "One NSB estimate with its interval", ours, theirs, ratio


def greek_row(python: str) -> Row:
    pairs = adjectives.paper_pairs(adjectives.paper_files("Greek"))
    ours = seconds(lambda: association(pairs.joint(), methods=["nsb"], permutations=1000))
    labels = [(p[0], f"{p[1]} {p[2]}", p[2]) for p, n in pairs.counts.items() for _ in range(n)]
    codes = [np.unique(column, return_inverse=True)[1] for column in zip(*labels, strict=True)]
    theirs = ask_ndd(python, "shuffles", triples=np.column_stack(codes))
    ratio = f"{theirs / ours:.0f} times faster than ndd"
    return "Table 2's Greek permutation test", ours, theirs, ratio


def table_rows() -> Iterator[Row]:
    def whole(*tables: str) -> None:
        for table in tables:
            protocol = best.PROTOCOLS[table]
            best.best_table(table, best.table_rows(table), protocol.sizes, repeats=protocol.repeats)

    rng = np.random.default_rng(0)
    truths = [probabilities(t, k, rng) for t in ("dirichlet", "zipf") for k in best.PROTOCOLS[t].ks]
    floor = seconds(lambda: [rng.multinomial(n, p) for p in truths for n in SIZES])
    ours = seconds(lambda: whole("dirichlet", "zipf"))
    yield "Tables 3 and 4", ours, floor, f"{ours / floor:.1f} times the multinomial draws"

    uniforms = [rng.random((100, n)) for n in best.PROTOCOLS["unigram"].sizes]
    floor = seconds(lambda: [np.sort(u).size for _ in range(5) for u in uniforms])
    ours = seconds(lambda: whole("unigram"))
    yield "Table 1", ours, floor, f"{ours / floor:.1f} times sorting its tokens"


def scaling_rows() -> Iterator[Row]:
    def run(family: str, k: int = 1000, n: int = 1, repeats: int = 200) -> None:
        simulate(getattr(distributions, family)(k), [n * size for size in SIZES], repeats=repeats)

    def peak_bytes(work: Callable[[], None]) -> int:
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    for family in ("zipf", "dirichlet"):
        usual = partial(run, family)
        for name, larger in (("n", 10), ("k", 10_000), ("repeats", 2000)):
            tenfold = partial(run, family, **{name: larger})
            ours, floor = seconds(tenfold), seconds(usual)
            memory = peak_bytes(tenfold) / peak_bytes(usual)
            ratio = f"{ours / floor:.1f} times the time, {memory:.1f} times the memory"
            yield f"Ten times {name}, {family}", ours, floor, ratio


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--ndd", metavar="PYTHON", help="an interpreter that can import ndd")
    python = parser.parse_args().ndd
    warnings.simplefilter("ignore", EntropyWarning)
    rows = [*table_rows(), *scaling_rows()]
    if python:
        rows += nsb_rows(python)
        if "Greek" in adjectives.languages_at_hand():
            rows.append(greek_row(python))
    print_table(["Work", "Ours (s)", "Baseline (s)", "Ratio"], rows)


if __name__ == "__main__":
    main()
