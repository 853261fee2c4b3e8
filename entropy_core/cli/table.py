"""`entropy-core table`: the paper's results, recomputed."""

from importlib import import_module
from importlib.util import find_spec

from entropy_core.cli.options import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser("table", help="recompute one of the paper's tables")
    tables = parser.add_subparsers(dest="table", required=True, metavar="TABLE")
    for name in ("table_best", "table_adjectives", "table_swadesh"):
        if find_spec(f"entropy_core.cli.{name}"):
            import_module(f"entropy_core.cli.{name}").register(tables)
