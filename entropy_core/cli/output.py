"""What commands print: results on standard output, the rest on standard error."""

import json
import math
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal

import numpy as np


def print_json(value: object) -> None:
    """Strict JSON: NaN and infinities become null."""
    print(json.dumps(_strict(value), ensure_ascii=False, allow_nan=False, indent=1))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Aligned columns, numbers to the right."""
    body = [list(row) for row in rows]
    numeric = [
        any(isinstance(r[i], int | float | Decimal) for r in body) for i in range(len(header))
    ]
    lines = [list(header), *([_cell(cell) for cell in row] for row in body)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, widths, numeric, strict=True)
        print("  ".join(c.rjust(w) if right else c.ljust(w) for c, w, right in cells).rstrip())


class Note(str):
    """A message that says what was done, and raises no doubt."""


def warn(message: str) -> None:
    print(f"{'note' if isinstance(message, Note) else 'warning'}: {message}", file=sys.stderr)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Yield a `progress` callback. Short work stays silent, and a log gets few lines."""
    terminal = sys.stderr.isatty()
    due, shown = time.monotonic() + (0.5 if terminal else 3), False

    def report(fraction: float) -> None:
        nonlocal due, shown
        if time.monotonic() >= due:
            due, shown = time.monotonic() + (0.1 if terminal else 5), True
            print(f"{label}: {fraction:4.0%}", end="\r" if terminal else "\n", file=sys.stderr)

    try:
        yield report
    finally:
        if shown and terminal:
            print(" " * (len(label) + 6), end="\r", file=sys.stderr)


def _cell(value: object) -> str:
    if value is None:
        return "-"
    if isinstance(value, float):
        return f"{value:.4f}" if value == 0 or 1e-3 <= abs(value) < 1e7 else f"{value:.2e}"
    return f"{value:,}" if type(value) is int else str(value)


def _strict(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
