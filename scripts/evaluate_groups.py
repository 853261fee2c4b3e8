"""False alarms and power of the tests between groups: the figures in docs/comparing.md.

    python -m scripts.evaluate_groups [CORPUS...] [--trials 200] [--seed 0] [reading flags]

Each corpus is a folder or archive of texts, and gets a column. The bundled addresses are the
default. Groups are passages of texts drawn at random.
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from entropy_core.cli.reading import add_reading_options, read_from_arguments
from entropy_core.datasets import ADDRESSES
from scripts import group_trials as trial
from scripts.evaluate_lex import print_markdown
from scripts.group_trials import Rng, Texts

CELLS = [(documents, length) for documents in (5, 20) for length in (200, 900)]


def on_diversity(texts: Texts, trials: int, rng: Rng) -> Iterator[tuple[str, str]]:
    def alarms(*cells: tuple[tuple[int, ...], int], **options: Any) -> str:
        shares = [trial.false_alarms(texts, *cell, trials, rng, **options) for cell in cells]
        return f"{np.mean(shares):.1%}" + f" (worst {max(shares):.1%})" * (len(shares) > 1)

    even = [((documents, documents), length) for documents, length in CELLS]
    yield "False alarms", alarms(*even)
    yield "The same, counts only", alarms(even[0], even[-1], ordered=False)
    yield "The same, log-normal lengths", alarms(((10, 10), 400), spread=0.6)
    yield "The same, 1 document against 10", alarms(((1, 10), 400))
    yield "The same, 12 groups of 3", alarms(((3,) * 12, 200))
    ours, peer = np.mean([trial.power(texts, *cell, trials // 2, rng) for cell in CELLS], axis=0)
    yield "Power, and SciPy's Welch on windows", f"{ours:.0%}, {peer:.0%}"
    one_and_two = "-"
    if sum(len(text) >= 11_000 for text in texts) > 1:
        one_and_two = "{:.0%}, {:.0%}".format(
            *trial.single_texts(texts, 2000, 9000, 2 * trials, rng)
        )
    yield "Passages called different: of one text, of two", one_and_two
    held, width = trial.short_texts(max(texts, key=len), trials // 2, rng)
    yield "Lex at 216 of 234 tokens: hit rate, most width against whole", f"{held:.0%}, {width:.2f}"


def on_divergence(texts: Texts, trials: int, rng: Rng) -> Iterator[tuple[str, str]]:
    a, b = sorted(texts, key=len)[-2:]
    for name, other, sizes in (
        ("1,000 tokens twice, one source", a, (1000, 1000)),
        ("1,000 and 20,000, one source", a, (1000, 20_000)),
        ("1,000 tokens twice, two sources", b, (1000, 1000)),
    ):
        found = trial.divergence_of_samples(a, other, sizes, trials // 5, rng)
        yield f"{name}: truth, plug-in, value", ", ".join(f"{abs(x):.3f}" for x in found)
    alarms, *values = trial.divergence_of_groups(texts, 10, 500, trials, rng, alike=True)
    yield (
        "10 documents twice, one source: plug-in, chance, value",
        ", ".join(f"{x:.3f}" for x in values),
    )
    yield "False alarms of divergence", f"{alarms:.1%}"
    told = [
        trial.divergence_of_groups(texts, documents, 500, trials // 2, rng, alike=False)[0]
        for documents in (6, 10)
    ]
    yield "Three texts told from three, by 6 and 10 passages", "{:.0%}, {:.0%}".format(*told)


PARTS = {"diversity": on_diversity, "divergence": on_divergence}


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpora", nargs="*", metavar="CORPUS", default=[str(ADDRESSES)])
    parser.add_argument("--trials", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", choices=PARTS)
    add_reading_options(parser)
    args = parser.parse_args(words)
    columns = []
    for path in args.corpora:
        matrix = read_from_arguments(args, [path]).documents.matrix
        orders = (matrix.order(row) for row in np.flatnonzero(matrix.lengths >= 1800).tolist())
        texts = [order for order in orders if order is not None]
        if len(texts) < 6:
            parser.error(f"{path} needs six texts of at least 1,800 tokens")
        parts = [PARTS[args.only]] if args.only else PARTS.values()
        figures = (part(texts, args.trials, np.random.default_rng(args.seed)) for part in parts)
        columns.append(dict(row for part in figures for row in part))
    print_markdown(
        ["", *(Path(path).stem for path in args.corpora)],
        [[name, *(column[name] for column in columns)] for name in columns[0]],
    )


if __name__ == "__main__":
    main()
