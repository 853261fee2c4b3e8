"""ELAN's tab-delimited export: a tier, perhaps its participant, times, and an annotation."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Piece
from entropy_core.corpus.formats.tiers import Tier, read_tiers
from entropy_core.corpus.model import ReadingError

_TIME = r"\d{1,12}(?::\d\d){0,3}(?:\.\d+)?"
_ROW = re.compile(
    rf"(?P<tier>[^\t]+)\t(?:(?!{_TIME}\t)(?P<who>[^\t]*)\t)?"
    rf"(?P<times>(?:{_TIME}\t){{2,12}})(?P<label>[^\t]*)(?:\t.*)?"
)


class _Row(NamedTuple):
    tier: str
    speaker: str
    start: float
    end: float
    label: str


def recognise(file: TextFile) -> bool:
    lines = [line for line in file.filled_lines[:100] if not line.startswith('"#file:')]
    if file.options.shapes_a_table or len(lines) < 3 or not _row(lines[0][:2000]):
        return False
    rows = list(filter(None, map(_row, lines)))
    by_tier = sorted(rows, key=lambda row: row.tier)
    in_turn = [b.start >= a.end - 1e-3 for a, b in pairwise(by_tier) if a.tier == b.tier]
    return (
        len(rows) > 0.85 * len(lines)
        and all(row.start < row.end for row in rows)
        and any(re.search(r"[^\W\d]", row.label) for row in rows)
        and sum(in_turn) >= max(len(rows) / 2, 0.9 * len(in_turn))
    )


def read(file: TextFile) -> Iterator[Piece]:
    tiers: dict[str, Tier] = {}
    times: dict[str, list[tuple[float, float]]] = {}
    for number, line in enumerate(file.lines(), 1):
        if (row := _row(line)) is None:
            if line.strip() and not line.startswith('"#file:'):
                raise ReadingError(f"line {number:,} is not a tier, times and a label", "format")
        elif row.label:
            if row.tier not in tiers:
                tiers[row.tier] = Tier(row.tier, speaker=row.speaker)
                tiers[row.tier].times = times[row.tier] = []
            tiers[row.tier].labels.append(row.label)
            times[row.tier].append((row.start, row.end))
    yield from read_tiers(file, list(tiers.values()))


def _row(line: str) -> _Row | None:
    if "\t" not in line and (mark := re.search(r"[,;](?=\d)", line[:200])):
        with suppress(csv.Error):  # a spreadsheet has saved it again
            line = "\t".join(next(csv.reader([line], delimiter=mark[0])))
    if not (match := _ROW.fullmatch(line)):
        return None
    # Each time may be given in several notations; the end is the next in the first's notation.
    first, *others = match["times"].split()
    notation = (first.count(":"), "." in first)
    end = next((t for t in others if (t.count(":"), "." in t) == notation), others[0])
    label = match["label"].strip()
    return _Row(match["tier"], match["who"] or "", _seconds(first), _seconds(end), label)


def _seconds(time: str) -> float:
    return sum(float(part) * 60**i for i, part in enumerate(reversed(time.split(":"))))
