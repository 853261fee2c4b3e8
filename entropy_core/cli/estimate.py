"""`entropy-core estimate`: every estimator on a corpus, and the one to report."""

import argparse
import textwrap
from dataclasses import asdict
from typing import Any

from entropy_core.citation import bibtex, groups_paragraph, how_counted
from entropy_core.cli import options
from entropy_core.cli.output import print_json, print_table, warn
from entropy_core.cli.reading import add_reading_options, read_from_arguments
from entropy_core.cli.split import GroupTable, add_split_options
from entropy_core.comparison.splitting import known_types
from entropy_core.corpus import Corpus
from entropy_core.estimation.intervals import INTERVAL_KINDS
from entropy_core.estimation.summary import (
    INDEPENDENCE,
    WITHHELD,
    Sample,
    Summary,
    by_basis,
    perplexity,
    span,
    summarise,
)
from entropy_core.estimators import ESTIMATORS
from entropy_core.wording import counted


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "estimate",
        help="the entropy of a corpus by every estimator, and which to report",
        description="Estimate the entropy of a corpus. The recommended and the best published "
        "estimator are always included. Three or more documents give the entropy of their "
        "population; see also `compare`.",
    )
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="files, folders or archives; - is standard input"
    )
    options.add_methods(parser, list(ESTIMATORS))
    parser.add_argument("--cite", action="store_true", help="add a methods paragraph and BibTeX")
    parser.add_argument("--csv", action="store_true", help="with --by, print the table as CSV")
    add_estimator_options(parser)
    add_split_options(parser)
    add_reading_options(parser)
    parser.set_defaults(run=run)


def add_estimator_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--k", type=options.whole, help="the number of possible types, if known")
    options.add_alpha(parser)
    options.add_seed(parser)
    options.add_bits(parser)
    options.add_json(parser)


def estimator_arguments(args: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in ("k", "base", "alpha", "seed")}


def run(args: argparse.Namespace) -> None:
    if args.csv and (args.json or args.cite or not args.by):
        raise ValueError("--csv prints the table of --by, and cannot go with --json or --cite")
    corpus = read_from_arguments(args, args.files)
    if args.k is None:
        args.k = known_types(corpus)
    table = GroupTable.of(args, corpus) if args.by else None
    if table and not args.json:
        for warning in (*corpus.warnings, *table.warnings):
            warn(warning)
        if args.csv:
            table.print_csv()
        else:
            table.print()
        if args.cite:
            print("\n{}\n\n{}".format(*_table_citation(table, args)), end="")
        return
    _run_whole(args, corpus, table)


def _run_whole(args: argparse.Namespace, corpus: Corpus, table: GroupTable | None) -> None:
    sample, unit = Sample.of(corpus), options.unit_name(args)
    summary = summarise(sample, args.methods, **estimator_arguments(args))
    warnings = [*corpus.warnings, *summary.warnings, *summary.remarks]
    paragraph = f"{how_counted(corpus)} {summary.methods}"
    references = bibtex([found.method for found in summary.leading])
    about = {"unit": unit, "counted": corpus.unit, "ngram": corpus.ngram}
    if table:
        warnings = list(dict.fromkeys([*warnings, *table.warnings]))
        paragraph, references = _table_citation(table, args)
        about["groups"] = table.records()
    for warning in warnings:
        warn(warning)
    if args.json:
        citation = {"methods_sentence": paragraph, "bibtex": references} if args.cite else {}
        print_json(_record(summary, args.base) | about | {"warnings": warnings} | citation)
        return
    print(f"{corpus.name}: {corpus.describe()}")
    print(f"{counted(summary.singletons, 'singleton')}, sample coverage {summary.coverage_text}\n")
    _print_advice(summary, sample, unit)
    _print_estimates(summary, sample, unit, args.base)
    if args.cite:
        print(f"\n{paragraph}\n\n{references}", end="")


def _table_citation(table: GroupTable, args: argparse.Namespace) -> tuple[str, str]:
    given = {name: getattr(args, name) for name in ("k", "base", "alpha")}
    paragraph = groups_paragraph(table.corpus, table.split.by, table.rows, table.method, **given)
    return paragraph, bibtex(table.method)


def _record(summary: Summary, base: float | None) -> dict[str, Any]:
    estimates = {}
    for key, found in summary.estimates.items():
        estimates[key] = asdict(found) | {"perplexity": perplexity(found.value, base)}
        if summary.conditional:
            estimates[key]["conditional"] = summary.conditional[key]
    report, advice = summary.report, summary.recommendation
    figures = ("value", "low", "high", "method")
    more = ("basis", "documents", "shift", "too_small")
    beside = summary.beside and {name: getattr(summary.beside, name) for name in figures}
    return {
        "report": {name: getattr(report, name) for name in (*figures, *more)}
        | {"scope": summary.scope, "published": beside},
        "tokens": summary.tokens,
        "types": summary.types,
        "singletons": summary.singletons,
        "coverage": summary.coverage,
        "recommended": advice.estimate.method,
        "published": advice.published.method,
        "reason": advice.reason,
        "too_small": advice.too_small,
        "estimates": estimates,
    }


def _print_advice(summary: Summary, sample: Sample, unit: str) -> None:
    lead = "Too small to tell" if summary.report.too_small else "Report"
    for label, found in zip((lead, "Best published"), summary.leading, strict=False):
        print(
            f"{label}: {found.value:.4f} {unit} per {sample.counted} "
            f"({ESTIMATORS[found.method].label}; 95% interval{by_basis(found)} "
            f"{span(found.low, found.high, '.4f')})"
        )
    if summary.conditional and not summary.report.too_small:
        value = summary.conditional[summary.report.method]
        print(
            f"Conditional entropy of the next {sample.single}: {value:.4f} {unit} "
            "(from the pooled counts; no interval)"
        )
    print(textwrap.fill(summary.scope, 100))
    print(textwrap.fill(summary.reason, 100), end="\n\n")


def _print_estimates(summary: Summary, sample: Sample, unit: str, base: float | None) -> None:
    found, small = summary.estimates.values(), summary.report.too_small
    columns: dict[str, list[Any]] = {
        "method": [x.method for x in found],
        f"entropy ({unit})": [x.value for x in found],
    }
    if not small:
        columns |= {name: [getattr(x, name) for x in found] for name in ("low", "high", "interval")}
    columns["perplexity (types)"] = [perplexity(x.value, base) for x in found]
    if summary.conditional:
        columns[f"next {sample.single} ({unit})"] = list(summary.conditional.values())
    print(textwrap.fill(f"{INDEPENDENCE} {WITHHELD * small}", 100))
    print_table(list(columns), zip(*columns.values(), strict=True))
    if not small:
        print()
        for kind in dict.fromkeys(x.interval for x in found):
            print(f"{kind}: {INTERVAL_KINDS[kind]}")
