"""`entropy-core compare`: whether corpora, or groups of one corpus's documents, differ."""

import argparse
from dataclasses import asdict
from typing import Any

from entropy_core.cli import groups, options
from entropy_core.cli.estimate import add_estimator_options, estimator_arguments
from entropy_core.cli.output import print_json, print_table, progress_bar, warn
from entropy_core.cli.reading import add_reading_options
from entropy_core.comparison.corpora import Comparison, Difference, Side
from entropy_core.comparison.groups import compare_groups, compare_texts
from entropy_core.comparison.results import GroupComparison
from entropy_core.comparison.windows import MEASURES
from entropy_core.estimation.summary import Sample, compare_samples, span
from entropy_core.estimators import ESTIMATORS


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "compare",
        help="whether corpora or groups of documents differ in diversity",
        description="Test whether corpora, or the groups that --by makes of one, differ in "
        "entropy or lexical diversity. Corpora are also estimated whole and cut to one size.",
    )
    groups.add_group_options(parser)
    add = parser.add_argument
    add("--measure", choices=MEASURES, type=str.lower, default="entropy", help="what is tested")
    add("--unit", metavar="ATTRIBUTE", help="a larger unit that counts once, such as child")
    add("--paired", action="store_true", help="compare within each --unit")
    add("--length", type=options.whole, help="the tokens at which each document is measured")
    add(
        "--method",
        choices=ESTIMATORS,
        type=str.lower,
        help="without --by, for the pooled counts (default: as recommended for the smallest)",
    )
    add(
        "--size",
        type=options.whole,
        help="without --by, the pooled counts' equal size (default: the smallest corpus)",
    )
    add_estimator_options(parser)
    add_reading_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    if args.paired and not args.unit:
        raise ValueError("--paired needs a --unit to pair by")
    test = {name: getattr(args, name) for name in ("measure", "unit", "paired", "length")}
    (_groups if args.by else _corpora)(args, test)


def _groups(args: argparse.Namespace, test: dict[str, Any]) -> None:
    _, named, warnings = groups.read_groups(args, args.unit)
    found = compare_groups(named, **test, base=args.base, seed=args.seed)
    warnings += found.warnings
    if unused := [f"--{name}" for name in ("method", "size", "k") if getattr(args, name)]:
        warnings.append(
            f"Not used with --by: {', '.join(unused)}. Documents get the plug-in at one --length."
        )
    for warning in warnings:
        warn(warning)
    if args.json:
        print_json({"by": args.by, **groups.record_of_test(found, args.unit), "warnings": warnings})
    else:
        groups.print_test(found, args.unit)


def _corpora(args: argparse.Namespace, test: dict[str, Any]) -> None:
    corpora, warnings = groups.read_each(args)
    if args.measure != "entropy" or args.unit or args.length:  # asked for, so not to be skipped
        tested: GroupComparison | None
        tested = compare_groups(corpora, **test, base=args.base, seed=args.seed)
        cautions = list(tested.warnings)
    else:
        tested, cautions = compare_texts(corpora, base=args.base)
    samples = {name: Sample.of(corpus) for name, corpus in corpora.items()}
    with progress_bar("Subsampling") as progress:
        found = compare_samples(
            samples, args.method, size=args.size, progress=progress, **estimator_arguments(args)
        )
    warnings += [*found.warnings, *cautions]
    for warning in warnings:
        warn(warning)
    unit = options.unit_name(args)
    if args.json:
        record = groups.record_of_test(tested, args.unit) if tested else None
        print_json({"unit": unit, **asdict(found), "test": record, "warnings": warnings})
        return
    if tested:
        groups.print_test(tested, args.unit)
        print(
            "\nThe pooled counts, taking tokens as independent, which is no test for running text:"
        )
    _print_pooled(found, unit)


def _print_pooled(found: Comparison, unit: str) -> None:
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
    print()
    groups.print_paragraphs(found.notes)


def _figures(item: Side | Difference) -> list[object]:
    return [
        cell for x in (item.whole, item.equal) for cell in (x.value, span(x.low, x.high, ".4f"))
    ]
