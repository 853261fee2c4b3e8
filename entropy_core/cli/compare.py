"""`entropy-core compare`: several corpora side by side."""

import argparse
from dataclasses import asdict
from pathlib import Path

from entropy_core.cli import options
from entropy_core.cli.estimate import add_estimator_options, estimator_arguments
from entropy_core.cli.output import print_json, print_table, progress_bar, warn
from entropy_core.cli.reading import add_reading_options, read_from_arguments
from entropy_core.comparison.corpora import Difference, Side
from entropy_core.estimation.summary import Sample, compare_samples, span
from entropy_core.estimators import ESTIMATORS


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "compare",
        help="several corpora, as they are and at equal sample size",
        description="Estimate each corpus's entropy and every difference, with 95% intervals, "
        "both as the corpora are and cut to one size.",
    )
    parser.add_argument(
        "files", nargs="+", metavar="CORPUS", help="two or more; each a file, folder or archive"
    )
    parser.add_argument(
        "--method",
        choices=ESTIMATORS,
        type=str.lower,
        help="default: the one recommended for the smallest corpus",
    )
    parser.add_argument(
        "--size", type=options.whole, help="the equal size in tokens (default: the smallest corpus)"
    )
    add_estimator_options(parser)
    add_reading_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    if len({Path(file).resolve() for file in args.files}) < max(len(args.files), 2):
        raise ValueError("give two or more corpora, each once")
    samples, warnings = {}, []
    for file in args.files:
        corpus = read_from_arguments(args, [file])
        samples[file] = Sample.of(corpus)
        warnings += [f"{file}: {warning}" for warning in corpus.warnings]
    with progress_bar("Subsampling") as progress:
        found = compare_samples(
            samples, args.method, size=args.size, progress=progress, **estimator_arguments(args)
        )
    warnings += found.warnings
    for warning in warnings:
        warn(warning)
    unit = options.unit_name(args)
    if args.json:
        print_json({"unit": unit, **asdict(found), "warnings": warnings})
        return
    columns = ["as they are", "95% interval", f"at {found.size:,} tokens", "95% interval"]
    print(f"Entropy in {unit}, by {ESTIMATORS[found.method].label}\n")
    print_table(
        ["corpus", "tokens", "types", *columns],
        [[side.name, side.tokens, side.types, *_figures(side)] for side in found.corpora],
    )
    print()
    print_table(
        ["first", "minus", *columns],
        [[pair.first, pair.second, *_figures(pair)] for pair in found.differences],
    )
    print("", *found.notes, sep="\n")


def _figures(item: Side | Difference) -> list[object]:
    return [
        cell for x in (item.whole, item.equal) for cell in (x.value, span(x.low, x.high, ".4f"))
    ]
