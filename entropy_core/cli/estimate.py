"""`entropy-core estimate`: every estimator on a corpus, and the one to report."""

import argparse
import textwrap
from dataclasses import asdict
from typing import Any

from entropy_core.citation import bibtex
from entropy_core.cli import options
from entropy_core.cli.output import print_json, print_table, warn
from entropy_core.cli.reading import add_reading_options, read_from_arguments
from entropy_core.estimation.intervals import INTERVAL_KINDS
from entropy_core.estimation.summary import (
    INDEPENDENCE,
    Sample,
    Summary,
    perplexity,
    span,
    summarise,
)
from entropy_core.estimators import ESTIMATORS


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "estimate",
        help="the entropy of a corpus by every estimator, and which to report",
        description="Estimate the entropy of a corpus. The recommended and the best published "
        "estimator are always included. Several files count as one corpus; see also `compare`.",
    )
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="files, folders or archives; - is standard input"
    )
    options.add_methods(parser, list(ESTIMATORS))
    parser.add_argument("--cite", action="store_true", help="add a methods sentence and BibTeX")
    add_estimator_options(parser)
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
    corpus = read_from_arguments(args, args.files)
    sample, unit = Sample.of(corpus), options.unit_name(args)
    summary = summarise(sample, args.methods, **estimator_arguments(args))
    warnings = [*corpus.warnings, *summary.warnings, *summary.remarks]
    for warning in warnings:
        warn(warning)
    references = bibtex([summary.recommended.method, summary.published.method])
    if args.json:
        about = {"unit": unit, "counted": corpus.unit, "ngram": corpus.ngram, "warnings": warnings}
        citation = {"methods_sentence": summary.methods, "bibtex": references}
        print_json(_record(summary, args.base) | about | (citation if args.cite else {}))
        return
    print(f"{corpus.name}: {corpus.describe()}")
    print(f"{summary.singletons:,} singletons, coverage {summary.coverage_text}\n")
    _print_advice(summary, sample, unit)
    _print_estimates(summary, sample, unit, args.base)
    if args.cite:
        print(f"\n{summary.methods}\n\n{references}", end="")


def _record(summary: Summary, base: float | None) -> dict[str, Any]:
    estimates = {}
    for key, found in summary.estimates.items():
        estimates[key] = asdict(found) | {"perplexity": perplexity(found.value, base)}
        if summary.conditional:
            estimates[key]["conditional"] = summary.conditional[key]
    return {
        "tokens": summary.tokens,
        "types": summary.types,
        "singletons": summary.singletons,
        "coverage": summary.coverage,
        "recommended": summary.recommended.method,
        "published": summary.published.method,
        "reason": summary.recommendation.reason,
        "too_small": summary.recommendation.too_small,
        "estimates": estimates,
    }


def _print_advice(summary: Summary, sample: Sample, unit: str) -> None:
    lead = "Too small to tell" if summary.recommendation.too_small else "Report"
    leading = {summary.published.method: "Best published", summary.recommended.method: lead}
    for key, label in reversed(leading.items()):
        found = summary.estimates[key]
        print(
            f"{label}: {found.value:.4f} {unit} per {sample.counted} "
            f"({ESTIMATORS[key].label}; 95% interval {span(found.low, found.high, '.4f')})"
        )
    if summary.conditional:
        value = summary.conditional[summary.recommended.method]
        print(f"Conditional entropy of the next {sample.single}: {value:.4f} {unit} (no interval)")
    print(textwrap.fill(summary.recommendation.reason, 100), end="\n\n")


def _print_estimates(summary: Summary, sample: Sample, unit: str, base: float | None) -> None:
    header = ["method", f"entropy ({unit})", "low", "high", "interval", "perplexity (types)"]
    rows: list[list[object]] = [
        [key, x.value, x.low, x.high, x.interval, perplexity(x.value, base)]
        for key, x in summary.estimates.items()
    ]
    if summary.conditional:
        header.append(f"next {sample.single} ({unit})")
        rows = [
            [*row, value] for row, value in zip(rows, summary.conditional.values(), strict=True)
        ]
    print_table(header, rows)
    print()
    for kind in dict.fromkeys(found.interval for found in summary.estimates.values()):
        print(f"{kind}: {INTERVAL_KINDS[kind]}")
    print(textwrap.fill(INDEPENDENCE, 100))
