"""MATTR, MTLD and HD-D of essays, timed against PyPI `lexicalrichness` and checked against it.

pip install lexicalrichness
python -m scripts.benchmark_diversity [--essays 1000] [--tokens 400]
"""

import argparse
import time
from collections.abc import Callable, Sequence
from dataclasses import astuple
from importlib import import_module
from typing import Any

import numpy as np

from entropy_core import lexical_diversity
from entropy_core.comparison.lexical import diversity_by_document
from entropy_core.corpus import read_corpus
from entropy_core.datasets import SAMPLE_TEXT
from entropy_core.documents import DocumentMatrix


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--essays", type=int, default=1000)
    parser.add_argument("--tokens", type=int, default=400)
    args = parser.parse_args(words)
    try:
        peer = import_module("lexicalrichness").LexicalRichness
    except ImportError:
        parser.error("the peer is missing: pip install lexicalrichness")
    words = read_corpus(SAMPLE_TEXT).documents[0].sequence or []
    starts = np.random.default_rng(0).integers(len(words) - args.tokens, size=args.essays)
    essays = [words[start : start + args.tokens] for start in starts]

    def by_peer(essay: list[str]) -> tuple[float, float, float]:
        text = peer(essay, preprocessor=None, tokenizer=None)
        return text.mattr(50), text.mtld(0.72), text.hdd(42)

    def at_once() -> Any:
        return np.column_stack([*diversity_by_document(DocumentMatrix.of(essays)).values()])

    expected, their_seconds = timed(lambda: [by_peer(essay) for essay in essays])
    print(f"lexicalrichness: {their_seconds:.2f} s of CPU")
    for name, work in {
        "one call an essay": lambda: [astuple(lexical_diversity(essay)) for essay in essays],
        "all at once": at_once,
    }.items():
        found, seconds = timed(work)
        gap = np.abs(np.subtract(found, expected)).max()
        print(
            f"{name}: {seconds:.2f} s, {their_seconds / seconds:.0f} times faster, off by {gap:.0e}"
        )


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return work(), time.process_time() - start


if __name__ == "__main__":
    main()
