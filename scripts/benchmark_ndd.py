"""The peer's half of benchmark.py. It runs in ndd's own environment and prints seconds."""

import sys
import time
import warnings

import ndd
import numpy as np


def rows(counts: np.ndarray, k: int) -> None:
    for row in counts:
        ndd.entropy(row[row > 0], k=int(k) or None)


def shuffles(triples: np.ndarray) -> None:
    """Table 2's test as a plain loop. A row is a pair: adjective, noun type and gender."""
    adjective, noun, gender = triples.T
    gender_of_noun = np.zeros(noun.max() + 1, dtype=int)
    gender_of_noun[noun] = gender
    rng = np.random.default_rng(0)
    for _ in range(1000):
        shuffled = rng.permutation(gender_of_noun)[noun]
        for value in np.unique(shuffled):
            counts = np.bincount(adjective[shuffled == value])
            ndd.entropy(counts[counts > 0])


def main() -> None:
    warnings.simplefilter("ignore")
    task, data = sys.argv[1], dict(np.load(sys.argv[2]))
    ndd.entropy([3, 1, 2])
    start = time.process_time()
    if task == "one":
        for _ in range(20):
            ndd.entropy(data["counts"][data["counts"] > 0], return_std=True)
    elif task == "rows":
        rows(**data)
    else:
        shuffles(**data)
    print((time.process_time() - start) / (20 if task == "one" else 1))


if __name__ == "__main__":
    main()
