"""Counts without a table round them: a row or column of numbers, and JSON."""

import ast
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain, islice
from typing import Any

from entropy_core.corpus.counting.tally import Tally, check_types
from entropy_core.corpus.files import limits
from entropy_core.corpus.files.encodings import one_line
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.tables import columns
from entropy_core.corpus.tables.numerals import decimal_mark, is_ambiguous, is_numeric, parse_number
from entropy_core.corpus.tables.rows import Sheet
from entropy_core.corpus.tables.weights import Weight, Weights, add_counts, add_frequencies

# Python's [3, 2], and R's c(3, 2) and "[1] 3 2".
_BRACKETS = re.compile(r"^\s*(\[\d+\]\s+(?=\d)|c?\(|(?:array\()?\[)|[\])]+\s*$")
PYTHON_COUNTS = re.compile(r"""\A\s*(Counter\(\{|\{'[^\n]{1,99}': \d|\[\(['"][^\n]{1,99}, \d)""")


def number_rows(lines: Iterable[str], one_a_line: bool) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(lines, 1):
        line = _BRACKETS.sub("", line.replace('"', "")).strip(" \t,;")
        if line:
            yield (
                number,
                [line]
                if one_a_line
                else re.split(r"[\s;,]+" if ";" not in line else r"[\s;]+", line),
            )


def bare_sheet(file: TextFile) -> Sheet | None:
    """The numbers of a file that holds only numbers, unless they form columns."""
    lines = file.sample_lines
    single = [cells[0] for _, cells in islice(number_rows(lines, True), 200)]
    one_a_line = _has_one_a_line(single)
    sample = list(number_rows(lines, one_a_line))
    rows = [cells for _, cells in sample[:200]]
    if rows and not any(map(is_numeric, rows[0])) and (one_a_line or len(rows[0]) == 1):
        rows = rows[1:]  # a header
    if not rows or not all(is_numeric(cell) for cells in rows for cell in cells[:1000]):
        return None
    if len(rows) > 1 and 1 < len(rows[0]) < 5 and len(set(map(len, rows))) == 1:
        return None
    return Sheet(sample, number_rows(file.lines(), one_a_line))


def _has_one_a_line(lines: list[str]) -> bool:
    """Whether "1,234", "0,5" and "12 480" are single numbers here, and not pairs."""
    if len(lines) < 2 or not all(map(is_numeric, lines[1:])):
        return False
    if not is_numeric(lines[0]):
        return not re.search(r"[,;\t]|\d \d", lines[0]) and not all(" " in line for line in lines)
    if all("," in line for line in lines):
        return all(map(is_ambiguous, lines)) or all(line.startswith("0,") for line in lines)
    return not all(" " in line for line in lines)


def read_bare(file: TextFile, sheet: Sheet, tally: Tally) -> None:
    reading, top = file.reading, sheet.sample[0][1]
    header = file.options.header
    reading.header = not is_numeric(top[0]) if header is None else header
    name = " ".join(top) if reading.header else ""
    named = columns.is_count(name) or columns.rate_scale(name) is not None
    reading.format = file.options.format or (
        "observations" if name and not named and columns.unit_of(name) else "counts"
    )
    rows = islice(sheet.rows, int(reading.header), None)
    if reading.format == "observations":
        file.note("Each number was read as one observation, not as a count.")
        tally.add_observations((cell for _, cells in rows for cell in cells), "unknown")
        return
    if not named and not file.options.format:
        file.note(
            "Each number was read as the count of one type. "
            "If each is one observation, set the format to observations."
        )
    mark = decimal_mark(chain.from_iterable(cells[:1000] for _, cells in sheet.sample))
    weights: Counter[Weight] = Counter()
    for line, cells in rows:
        for cell, times in Counter(cells).items():
            weights[_checked(parse_number(cell, mark), f"line {line:,}", cell)] += times
        check_types(len(weights))
    add_counts(file, tally, weights, name)


def read_json(file: TextFile, tally: Tally) -> None:
    """An object of words and counts, or an array of counts, of tokens or of [word, count]."""
    data = _json_or_python(file.whole_text())
    unit = ngram = None
    if isinstance(data, dict) and isinstance(data.get("counts"), dict | list):
        if data.get("unit") in ("word", "lemma", "tag", "character", "unknown"):
            unit = data["unit"]
        if data.get("ngram") in range(1, limits.NGRAM + 1):
            ngram = int(data["ngram"])
        data = data["counts"]
    items: list[Any] = list(map(list, data.items())) if isinstance(data, dict) else data
    if not isinstance(items, list):
        items = [None]
    if all(isinstance(item, str) for item in items):
        file.note("Each string was read as one observation.")
        tally.add_observations(filter(None, map(one_line, items)), "unknown")
    elif all(isinstance(item, int | Decimal) for item in items):
        add_counts(file, tally, Counter(_checked(item, "it", item) for item in items))
    elif all(
        isinstance(i, list) and len(i) == 2 and isinstance(i[1], int | Decimal) for i in items
    ):
        weights: Weights = {}
        for key, value in items:
            word = one_line(str(key)) or "␣"
            weights[word] = weights.get(word, 0) + _checked(value, repr(word), value)
        add_frequencies(file, tally, weights, unit=unit, ngram=ngram)
    else:
        raise ReadingError(
            'this JSON is not a list of counts such as {"the": 3}; export plain text or CSV',
            "format",
        )


def _json_or_python(text: str) -> Any:
    try:
        # What Python prints for a Counter or its most_common() is pasted as often as JSON is.
        if len(text) < limits.LINE_CHARACTERS and PYTHON_COUNTS.match(text):
            text = json.dumps(ast.literal_eval(text.strip().removeprefix("Counter")))
        data = json.loads(text, parse_float=Decimal)
        json.dumps(data, ensure_ascii=False, default=str).encode()  # fails on a lone surrogate
    except (ValueError, TypeError, SyntaxError, ArithmeticError, RecursionError) as error:
        raise ReadingError(
            f"it is not one JSON value ({error}); export plain text or CSV", "format"
        ) from None
    return data


def _checked(value: Weight | None, where: str, cell: object) -> Weight:
    if value is None or not -limits.TOKENS <= value <= limits.TOKENS:
        raise ReadingError(f"{where} has {str(cell)[:40]!r} where a count should be", "format")
    if value < 0:
        raise ReadingError(f"{where} has a negative count ({cell})")
    return value
