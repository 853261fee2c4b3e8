"""Flags and output that the commands on mutual information share."""

import argparse
import math
from collections.abc import Sequence
from typing import Any

from entropy_core.cli.options import add_bits, add_json, add_methods, add_seed, whole
from entropy_core.corpus.options import DELIMITERS
from entropy_core.estimators import ESTIMATORS
from entropy_core.information.measures import association_keys
from entropy_core.information.permutation_test import LEVEL, is_significant
from entropy_core.information.reporting import DIRECT_METHODS

STAR_NOTE = f"* significant at the {LEVEL:.0%} level by a permutation test"
TABLE_OPTIONS = ("sheet", "delimiter", "encoding")


def add_association_options(
    parser: argparse.ArgumentParser, methods: Sequence[str], *, direct: bool = False
) -> None:
    """With `direct`, --methods takes the estimators of MI too."""
    if direct:
        parser.add_argument(
            "--methods",
            type=_any_methods,
            default=tuple(methods),
            metavar="A,B,...",
            help=f"the rows of the table: 'all' the entropy estimators, or some of "
            f"{', '.join([*DIRECT_METHODS, *ESTIMATORS])} (default: {', '.join(methods)})",
        )
    else:
        add_methods(parser, methods)
    parser.add_argument(
        "--permutations",
        type=whole,
        default=1000,
        help="arrangements in the test, the observed one included; 0 skips it (default: 1000)",
    )
    add_seed(parser)
    add_bits(parser)
    add_json(parser)


def _any_methods(text: str) -> tuple[str, ...]:
    names = ESTIMATORS if text == "all" else text.replace(",", " ").split()
    try:
        return tuple(association_keys(names, "methods"))
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def association_arguments(args: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in ("methods", "permutations", "seed", "base")}


def add_table_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the table (detected unless given)")
    group.add_argument("--sheet", help="the sheet of a workbook")
    group.add_argument("--delimiter", choices=DELIMITERS)
    group.add_argument("--encoding", help="such as utf-8 or cp1251")


def table_arguments(args: argparse.Namespace) -> dict[str, str]:
    return {name: value for name in TABLE_OPTIONS if (value := getattr(args, name))}


def star(p: float) -> str:
    return "*" if is_significant(p) else " "


def or_none(value: float) -> float | None:
    return None if math.isnan(value) else value
