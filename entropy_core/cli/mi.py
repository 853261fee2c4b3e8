"""`entropy-core mi`: the association between two variables of a table."""

import argparse
import textwrap
from dataclasses import replace
from typing import Any

from entropy_core.cli import association_options as shared
from entropy_core.cli.options import Commands, unit_name
from entropy_core.cli.output import Note, print_json, print_table, progress_bar, warn
from entropy_core.corpus import Table
from entropy_core.estimators import PAPER_METHODS
from entropy_core.information import contingency, two_variables, wording
from entropy_core.information.corpus_variables import from_tokens, table_if_any, variable_names
from entropy_core.information.labels import column_names, some
from entropy_core.information.measures import association
from entropy_core.information.result import Association
from entropy_core.information.variables import Variables

COLUMNS = {
    "h_x": "H(X)",
    "h_y": "H(Y)",
    "h_x_given_y": "H(X|Y)",
    "mi": "MI",
    "nmi": "NMI",
    "mi_p": "p (MI)",
    "vi": "VI",
    "vi_p": "p (VI)",
}


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "mi",
        help="mutual information between two columns or token variables, or of a contingency table",
        description="The MI to report, with its interval and a permutation test; then MI = H(X) - "
        "H(X|Y), NMI and VI by each entropy estimator. "
        "Give a column by its name, or its number from 1. In a corpus, give token variables (form, "
        "lemma, tag, deprel, direction, Case...) or attributes (speaker, folder, document...).",
    )
    parser.add_argument(
        "file", metavar="FILE", help="a table with a header, a treebank or another corpus"
    )
    parser.add_argument("more", nargs="*", metavar="FILE", help="further files of a corpus")
    parser.add_argument("--x", metavar="COLUMN", help="the variable with more values")
    parser.add_argument("--y", metavar="COLUMN", help="the variable with fewer, which is shuffled")
    parser.add_argument(
        "--by", metavar="COLUMN", help="what Y belongs to, such as a noun: its rows move together"
    )
    parser.add_argument("--count-column", metavar="COLUMN", help="how often each row was observed")
    parser.add_argument(
        "--contingency", action="store_true", help="the cells are counts: X by row, Y by column"
    )
    parser.add_argument(
        "--transpose", action="store_true", help="a contingency table with X by column, Y by row"
    )
    parser.add_argument("--cite", action="store_true", help="print BibTeX too")
    shared.add_association_options(parser, PAPER_METHODS, direct=True)
    shared.add_table_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    variables, unit = _read(args), unit_name(args)
    arguments = shared.association_arguments(args)
    arguments["methods"] = ["auto", *args.methods]
    with progress_bar("Shuffling") as progress:
        results = association(variables.joint, **arguments, test_vi=True, progress=progress)
    best = results["auto"]
    cautions = [
        *variables.warnings,
        *map(Note, variables.notes),
        *best.warnings,
        *results[args.methods[0]].warnings,
    ]
    warnings = list(dict.fromkeys(cautions))
    for message in warnings:
        warn(message)
    figures = {key: {name: getattr(results[key], name) for name in COLUMNS} for key in args.methods}
    sentence, references = wording.methods_sentence(variables, best, unit), wording.bibtex(best)
    if args.json:
        joint = variables.joint
        about = {"x": variables.x, "y": variables.y, "by": variables.by, "observations": joint.n}
        print_json(
            {"report": _record(best)}
            | about
            | {"units": joint.groups, "unit": unit}
            | {
                "cells": [
                    {"method": key} | row | _ends(results[key]) for key, row in figures.items()
                ]
            }
            | {"methods_sentence": sentence, "bibtex": references, "warnings": warnings}
        )
        return
    _print_report(best, variables, unit)
    print(textwrap.fill(f"{variables.describe()} For comparison, in {unit}:", 100))
    print_table(
        ["Estimator", *COLUMNS.values()],
        [
            [wording.LABELS.get(k, k), *map(shared.or_none, row.values())]
            for k, row in figures.items()
        ],
    )
    print(f"\n{sentence}")
    print(f"\n{references}" if args.cite else "\nFor BibTeX, add --cite.\n", end="")


def _record(result: Association) -> dict[str, Any]:
    """`value`, `low` and `high` are the MI, under the names that `estimate` gives its report."""
    record = {"value": result.mi, "low": result.mi_low, "high": result.mi_high} | vars(result)
    del record["shuffled_mi"], record["warnings"]
    return record | {"published": result.published and _record(result.published)}


def _ends(result: Association) -> dict[str, float]:
    return {"mi_low": result.mi_low, "mi_high": result.mi_high}


def _print_report(best: Association, variables: Variables, unit: str) -> None:
    lead = "Too little data to tell" if best.too_small else "Report"
    p = "" if shared.or_none(best.mi_p) is None else f", p = {best.mi_p:.3g}"
    print(f"{lead}: MI = {wording.mi_text(best, unit)}{p}, by {wording.NAMES[best.method]}")
    if (published := best.published) and published.method != best.method:
        print(f"Best published: {published.mi:.3g} {unit}, by {wording.NAMES[published.method]}")
    if shared.or_none(best.nmi) is not None:
        low, high = map(best.as_share, (best.mi_low, best.mi_high))
        print(f"NMI = {best.nmi:.1%} ({low:.1%} to {high:.1%})")
    for name, (value, span) in wording.conditional_entropies(variables, best).items():
        print(f"{name} = {value} {unit} ({span})")
    print(textwrap.fill(best.reason, 100), end="\n\n")


def _read(args: argparse.Namespace) -> Variables:
    options: dict[str, Any] = shared.table_arguments(args)
    files = [args.file, *args.more]
    if (table := table_if_any(files, **options)) is not None:
        try:
            return _variables(table, args)
        except ValueError as error:
            raise ValueError(f"{args.file}: {error}") from None
    if args.contingency or args.transpose or args.count_column:
        raise ValueError(f"{args.file}: it is a corpus, so it takes only --x, --y and --by")
    if args.x is None or args.y is None:
        names = some(variable_names(files, **options), 40)
        raise ValueError(f"{args.file}: it is a corpus; choose --x and --y from {names}")
    with progress_bar("Reading") as progress:
        return from_tokens(files, args.x, args.y, by=args.by, progress=progress, **options)


def _variables(table: Table, args: argparse.Namespace) -> Variables:
    chosen = any(column is not None for column in (args.x, args.y, args.by, args.count_column))
    if args.contingency or args.transpose:
        if chosen:
            raise ValueError("a contingency table takes none of --x, --y, --by and --count-column")
        return contingency.from_contingency(table, transpose=args.transpose)
    if args.x is not None and args.y is not None:
        return two_variables.from_columns(
            table, args.x, args.y, by=args.by, counts=args.count_column
        )
    if not chosen:
        if contingency.looks_like_contingency(table):
            variables = contingency.from_contingency(table)
            guess = "Read as a contingency table. If each row is an observation, pass --x and --y."
            return replace(variables, warnings=(guess, *variables.warnings))
        x, y, counts = two_variables.suggest_columns(table)
        if len(table.header) == 2 + (counts is not None):
            return two_variables.from_columns(table, x, y, counts=counts)
    raise ValueError(
        f"choose --x and --y from {some(column_names(table.header), 20)}, "
        "or pass --contingency if the cells are counts"
    )
