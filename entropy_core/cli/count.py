"""`entropy-core count`: a corpus's frequency list."""

import argparse
import sys
from pathlib import Path
from typing import Any

from entropy_core.cli.output import Note, print_json, warn
from entropy_core.cli.reading import add_reading_options, read_from_arguments
from entropy_core.cli.split import add_split_options
from entropy_core.comparison.splitting import Split
from entropy_core.corpus.writing import frequency_list_lines, grouped_list_lines
from entropy_core.documents import ranked_counts


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "count",
        help="write a corpus's frequency list",
        description="Write a tab-separated frequency list that reads back unchanged.",
    )
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="files, folders or archives, counted as one corpus; - or none is standard input",
    )
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON")
    output.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the list here")
    add_split_options(parser)
    add_reading_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    inputs = [*args.files, *filter(None, [args.metadata])]
    if args.output and any(args.output.resolve() == Path(file).resolve() for file in inputs):
        raise ValueError(f"{args.output} is one of the files to count; choose another output")
    if not args.files and sys.stdin.isatty():
        raise ValueError("name a file to count, or pipe one in")
    corpus = read_from_arguments(args, args.files or ["-"], documents=bool(args.by))
    split = Split.of(corpus, args.by) if args.by else Split((), {}, ())
    groups = {key: ranked_counts(group.matrix) for key, group in split.groups.items()}
    warnings = [*corpus.warnings, *map(Note, split.notes)]
    for warning in warnings:
        warn(warning)
    if args.json:
        keys = ("format", "encoding", "unit", "ngram", "tokens", "types", "counts")
        record = {key: getattr(corpus, key) for key in keys} | {"warnings": warnings}
        print_json(record | ({"groups": _records(split.by, groups)} if groups else {}))
        return
    lines = grouped_list_lines(corpus, split.by, groups) if groups else frequency_list_lines(corpus)
    print(f"{corpus.name}: {corpus.describe()}", file=sys.stderr)
    if args.output:
        with args.output.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(lines)
    else:
        sys.stdout.writelines(lines)


def _records(
    by: tuple[str, ...], groups: dict[tuple[str, ...], dict[str, int]]
) -> list[dict[str, Any]]:
    return [
        {
            "by": dict(zip(by, key, strict=True)),
            "tokens": sum(counts.values()),
            "types": len(counts),
            "counts": counts,
        }
        for key, counts in groups.items()
    ]
