"""The names and cells of users' tables of categories."""

from collections import Counter
from collections.abc import Sequence

from entropy_core.wording import first_few

# What R, pandas, Excel and people write for a missing value. Lower-case "na" is a word.
_GAPS = frozenset({"", "NA", "<NA>", "NaN", "N/A", "n/a", "#N/A", "NULL", "?", "-", "–", "—"})


def is_gap(cell: str) -> bool:
    return cell in _GAPS


def column_names(header: Sequence[str]) -> list[str]:
    """The header, with the column's number in place of a blank name and after a repeated one."""
    times = Counter(header)
    return [
        name if name and times[name] == 1 else f"{name} (column {i})" if name else f"column {i}"
        for i, name in enumerate(header, 1)
    ]


def some(names: Sequence[str], most: int = 5) -> str:
    return first_few([name[:40] for name in names], most)
