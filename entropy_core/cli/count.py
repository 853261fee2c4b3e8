"""`entropy-core count`: a corpus's frequency list."""

import argparse
import sys
from pathlib import Path
from typing import Any

from entropy_core.cli.output import print_json, warn
from entropy_core.cli.reading import add_reading_options, read_from_arguments
from entropy_core.corpus import frequency_list_lines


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
    add_reading_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    if args.output and any(args.output.resolve() == Path(file).resolve() for file in args.files):
        raise ValueError(f"{args.output} is one of the files to count; choose another output")
    if not args.files and sys.stdin.isatty():
        raise ValueError("name a file to count, or pipe one in")
    corpus = read_from_arguments(args, args.files or ["-"], documents=False)
    for warning in corpus.warnings:
        warn(warning)
    if args.json:
        keys = ("format", "encoding", "unit", "ngram", "tokens", "types", "counts", "warnings")
        print_json({key: getattr(corpus, key) for key in keys})
        return
    print(f"{corpus.name}: {corpus.describe()}", file=sys.stderr)
    if args.output:
        with args.output.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(frequency_list_lines(corpus))
    else:
        sys.stdout.writelines(frequency_list_lines(corpus))
