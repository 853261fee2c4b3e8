"""`entropy-core fetch`: download the paper's own data."""

import argparse
import sys

from entropy_core.cli.options import Commands, add_json
from entropy_core.cli.output import print_json, print_table, progress_bar
from entropy_core.studies import downloads


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "fetch",
        help="download the paper's own data",
        description="Download the paper's own data to ENTROPY_CORE_DATA, or else to your cache "
        f"folder, from ENTROPY_CORE_URL, or else from GitHub. {downloads.LICENCE_NOTE}",
    )
    parser.add_argument(
        "studies", nargs="*", metavar="STUDY", help=f"{', '.join(downloads.STUDIES)} (default: all)"
    )
    parser.add_argument(
        "--language", action="append", help="only this language, such as Greek; may be repeated"
    )
    parser.add_argument("--list", action="store_true", help="show what is here; download nothing")
    parser.add_argument(
        "--timeout", type=float, default=30, help="seconds to wait for the server (default: 30)"
    )
    add_json(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    files = _selection(list(dict.fromkeys(args.studies or downloads.STUDIES)), args.language)
    fetched = []
    if not args.list:
        print(downloads.LICENCE_NOTE, file=sys.stderr)
        with progress_bar("Downloading") as progress:
            fetched = downloads.fetch(files, timeout=args.timeout, progress=progress)
    rows = [
        {
            "study": file.study,
            "language": file.language,
            "path": str(file.local),
            "status": "downloaded" if file in fetched else file.status(),
        }
        for file in files
    ]
    if args.json:
        print_json({"folder": str(downloads.data_folder()), "files": rows})
        return
    print_table(
        ["Study", "Language", "File", "Status"],
        [
            [file.study, file.language, file.local.name, row["status"]]
            for file, row in zip(files, rows, strict=True)
        ],
    )
    print(f"\nFolder: {downloads.data_folder()}")


def _selection(studies: list[str], languages: list[str] | None) -> list[downloads.PinnedFile]:
    known = {f.language.lower(): f.language for s in studies for f in downloads.needed_files(s)}
    known.pop("all", None)
    for language in languages or ():
        if language.lower() not in known:
            raise ValueError(
                f"--language must be one of {', '.join(known.values())}; got {language!r}"
            )
    chosen = None if languages is None else [known[language.lower()] for language in languages]
    return [file for study in studies for file in downloads.needed_files(study, chosen)]
