"""`entropy-core mi`: the association between two variables of a table."""

import argparse
from dataclasses import replace

from entropy_core.cli import association_options as shared
from entropy_core.cli.options import Commands, unit_name
from entropy_core.cli.output import print_json, print_table, progress_bar, warn
from entropy_core.corpus import Table, read_table
from entropy_core.estimators import ESTIMATORS, PAPER_METHODS
from entropy_core.information import two_variables
from entropy_core.information.labels import column_names, some
from entropy_core.information.measures import association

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
        help="mutual information between two columns, or of a contingency table",
        description="MI = H(X) - H(X|Y), NMI and VI by each estimator, with a permutation test. "
        "Give a column by its name, or its number from 1.",
    )
    parser.add_argument("file", metavar="FILE", help="a CSV, TSV or .xlsx table with a header")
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
    shared.add_association_options(parser, PAPER_METHODS)
    shared.add_table_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    table = read_table(args.file, **shared.table_arguments(args))
    try:
        variables = _variables(table, args)
    except ValueError as error:
        raise ValueError(f"{args.file}: {error}") from None
    joint, unit = variables.joint, unit_name(args)
    with progress_bar("Shuffling") as progress:
        results = association(
            joint, **shared.association_arguments(args), test_vi=True, progress=progress
        )
    warnings = [*variables.warnings, *results[args.methods[0]].warnings]
    for message in warnings:
        warn(message)
    figures = {key: {name: getattr(r, name) for name in COLUMNS} for key, r in results.items()}
    if args.json:
        about = {"x": variables.x, "y": variables.y, "by": variables.by, "observations": joint.n}
        cells = [{"method": key} | row for key, row in figures.items()]
        print_json(about | {"unit": unit, "cells": cells, "warnings": warnings})
        return
    print(f"{variables.describe()} Entropies are in {unit}.\n")
    print_table(
        ["Estimator", *COLUMNS.values()],
        [[ESTIMATORS[k].label, *map(shared.or_none, row.values())] for k, row in figures.items()],
    )


def _variables(table: Table, args: argparse.Namespace) -> two_variables.Variables:
    chosen = any(column is not None for column in (args.x, args.y, args.by, args.count_column))
    if args.contingency or args.transpose:
        if chosen:
            raise ValueError("a contingency table takes none of --x, --y, --by and --count-column")
        return two_variables.from_contingency(table, transpose=args.transpose)
    if args.x is not None and args.y is not None:
        return two_variables.from_columns(
            table, args.x, args.y, by=args.by, counts=args.count_column
        )
    if not chosen:
        if two_variables.looks_like_contingency(table):
            variables = two_variables.from_contingency(table)
            guess = "Read as a contingency table. If each row is an observation, pass --x and --y."
            return replace(variables, warnings=(guess, *variables.warnings))
        x, y, counts = two_variables.suggest_columns(table)
        if len(table.header) == 2 + (counts is not None):
            return two_variables.from_columns(table, x, y, counts=counts)
    raise ValueError(
        f"choose --x and --y from {some(column_names(table.header), 20)}, "
        "or pass --contingency if the cells are counts"
    )
