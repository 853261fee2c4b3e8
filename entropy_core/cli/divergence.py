"""`entropy-core divergence`: how far corpora or groups differ, and in which words."""

import argparse
import sys
from dataclasses import fields
from typing import Any

from entropy_core.cli import options
from entropy_core.cli.groups import add_group_options, print_paragraphs, read_each, read_groups
from entropy_core.cli.output import print_json, print_table, progress_bar, warn
from entropy_core.cli.reading import add_reading_options
from entropy_core.comparison import verdicts
from entropy_core.comparison.of_corpora import check_words
from entropy_core.corpus.documents import Documents
from entropy_core.exports import to_csv
from entropy_core.information.divergence import PERMUTATIONS, divergence, divergences
from entropy_core.information.keywords import with_names
from entropy_core.validation import whole_number
from entropy_core.wording import token_name

TOP = 20


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "divergence",
        help="how far corpora or groups differ, and in which words",
        description="The bias-corrected Jensen-Shannon divergence. Two corpora or groups get a "
        "test and the words that differ; more get every pair's value and a tree.",
    )
    add_group_options(parser)
    parser.add_argument(
        "--top", type=options.whole, help=f"words to list (default: {TOP}, or all with --csv)"
    )
    parser.add_argument(
        "--permutations", type=options.whole, default=PERMUTATIONS, help=f"default: {PERMUTATIONS}"
    )
    parser.add_argument("--csv", action="store_true", help="print the words, or the pairs, as CSV")
    options.add_seed(parser)
    options.add_bits(parser)
    options.add_json(parser)
    add_reading_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    if args.csv and args.json:
        raise ValueError("give --csv or --json, not both")
    if args.top is not None:
        whole_number(args.top, "--top", least=0)
    if args.by:
        corpus, groups, warnings = read_groups(args)
        corpora = {corpus.name: corpus}
    else:
        corpora, warnings = read_each(args)
        groups = {name: corpus.documents for name, corpus in corpora.items()}
    warnings += check_words(corpora)
    if len(groups) == 2:
        corpus = next(iter(corpora.values()))
        _two(args, groups, token_name(corpus.unit, corpus.ngram), warnings)
    else:
        _many(args, groups, warnings)


def _two(
    args: argparse.Namespace, groups: dict[str, Documents], token: str, warnings: list[str]
) -> None:
    (first, a), (second, b) = groups.items()
    with progress_bar("Permuting") as progress:
        found = divergence(
            a, b, permutations=args.permutations, base=args.base, seed=args.seed, progress=progress
        )
    warnings, unit = _warned([*warnings, *found.warnings]), options.unit_name(args)
    words = with_names(found.words, first, second)
    if args.top is not None or not args.csv:
        words = words.head(TOP if args.top is None else args.top)
    verdict = verdicts.on_divergence(found, first, second, unit, token)
    if args.csv:
        _print_csv(list(words.columns), words.itertuples(index=False))
    elif args.json:
        print_json(
            {"unit": unit, "first": first, "second": second}
            | {field.name: getattr(found, field.name) for field in fields(found)}
            | {"sentence": " ".join(verdict), "words": words.to_dict("records")}
            | {"methods_sentence": verdicts.method_of_divergence(found), "warnings": warnings}
        )
    else:
        print_paragraphs(verdict)
        print(f"\na: {first}\nb: {second}\n")
        header = ["word", "more in", unit, "count a", "count b", "documents a", "documents b", ""]
        rows = words.to_numpy().tolist()
        print_table(header, [[*row, "mostly one document" * marked] for *row, marked in rows])
        print()
        print_paragraphs([verdicts.method_of_divergence(found)])


def _many(args: argparse.Namespace, groups: dict[str, Documents], warnings: list[str]) -> None:
    with progress_bar("Measuring") as progress:
        found = divergences(groups, base=args.base, seed=args.seed, progress=progress)
    warnings, unit = _warned([*warnings, *found.warnings]), options.unit_name(args)
    header, names, pairs = ["first", "second", "value"], found.names, found.pairs()
    if args.csv:
        _print_csv(header, pairs)
    elif args.json:
        records = [dict(zip(header, pair, strict=True)) for pair in pairs]
        print_json(
            {"unit": unit, "groups": names, "pairs": records}
            | {"tree": found.tree(), "warnings": warnings}
        )
    else:
        print_paragraphs(verdicts.on_divergences(found, unit, len(groups)))
        print()
        print_table(
            ["", *(f"[{j}]" for j in range(1, len(names)))],
            [
                [f"[{i + 1}] {name}", *(f"{x:.3f}" for x in found.values[i, :i])]
                + [""] * (len(names) - 1 - i)
                for i, name in enumerate(names)
            ],
        )
        how = "--group for two of them" if args.by else "only two"
        print()
        print_paragraphs([f"Tree: {found.tree()}", f"For a test and the words, give {how}."])


def _warned(warnings: list[str]) -> list[str]:
    for warning in warnings:
        warn(warning)
    return warnings


def _print_csv(header: list[str], rows: Any) -> None:
    # The stream adds the platform's line ends itself.
    sys.stdout.write(to_csv(header, rows).replace("\r\n", "\n"))
