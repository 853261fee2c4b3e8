"""`entropy-core table`: the paper's results, recomputed."""

from entropy_core.cli import table_adjectives, table_best, table_swadesh
from entropy_core.cli.options import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser("table", help="recompute one of the paper's tables")
    tables = parser.add_subparsers(dest="table", required=True, metavar="TABLE")
    for module in (table_best, table_adjectives, table_swadesh):
        module.register(tables)
