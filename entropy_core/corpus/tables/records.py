"""Records with named fields, from JSON or Parquet, as the rows of a table."""

import io
import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import chain, islice
from typing import Any

from entropy_core.corpus.files import limits
from entropy_core.corpus.files.encodings import one_line
from entropy_core.corpus.files.sources import read_whole
from entropy_core.corpus.files.text_file import SAMPLE_LINES, TextFile
from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.tables import columns
from entropy_core.corpus.tables.numerals import is_ambiguous
from entropy_core.corpus.tables.rows import Sheet, trimmed

Record = dict[str, Any]
_DEEPEST = 4
_MOST_FIELDS = 50_000


def record_sheet(file: TextFile, records: Iterable[Record]) -> Sheet:
    """The fields of the first records are the columns. A nested one is named as in user.name."""
    flat: Iterator[Record] = map(_flattened, records)
    first = list(islice(flat, SAMPLE_LINES))
    for _ in range(_DEEPEST):
        if not (inner := _inner_records(first, file.options.column)):
            break
        file.note(f"The records were taken from {inner}.")
        flat = _unnested(chain(first, flat), inner)
        first = list(islice(flat, SAMPLE_LINES))
    names = list(dict.fromkeys(name for record in first for name in record))
    if len(names) > _MOST_FIELDS:
        raise ReadingError(f"its records have more than the limit of {_MOST_FIELDS:,} fields")
    every = chain(first, _noting_new_fields(file, flat, first, set(names)))
    rows = (trimmed(_shown(record.get(name)) for name in names) for record in every)
    numbered = enumerate(chain([list(map(_shown, names))], rows))
    return replace(Sheet.of(row for row in numbered if row[1]), named=True)


def _noting_new_fields(
    file: TextFile, records: Iterator[Record], first: list[Record], known: set[str]
) -> Iterator[Record]:
    usual = {name for name in known if all(name in record for record in first)}
    for record in records:
        if not known.issuperset(record):
            new = [name for name in record if name not in known]
            known.update(new[: _MOST_FIELDS - len(known)])
            # In a record that lacks a usual field, the new one may be that field renamed.
            (file.note if usual.issubset(record) else file.doubt)(
                f"Fields that the first {len(first):,} records lack were not read."
                + f" One is {new[0]!r}." * (not usual.issubset(record))
            )
        yield record


def _flattened(record: Record, prefix: str = "", depth: int = 0) -> Record:
    flat = {}
    for name, value in record.items():
        if not isinstance(value, dict):
            flat[f"{prefix}{name}"] = value
        elif depth < _DEEPEST:
            flat |= _flattened(value, f"{prefix}{name}.", depth + 1)
    return flat


def _inner_records(records: list[Record], wanted: str | int | None) -> str | None:
    """The field that lists the real records, such as the turns of a dialogue."""
    sizes: dict[str, int] = {}
    own = 0
    for name, value in (field for record in records[:50] for field in record.items()):
        if isinstance(value, list) and value and isinstance(value[0], dict):
            sizes[name] = sizes.get(name, 0) + len(json.dumps(value[:200], default=str))
        elif name == wanted:
            return None
        elif isinstance(value, str) and wanted is None:
            own += len(value) * (value.count(" ") > (1 if columns.is_text(name) else 20))
    # A record's own text may be repeated word by word, or cue by cue, in a list beside it.
    return max(sizes, key=sizes.__getitem__) if sum(sizes.values()) > 100 * own else None


def _unnested(records: Iterable[Record], inner: str) -> Iterator[Record]:
    for outer in records:
        listed = outer.pop(inner, None)
        for record in listed if isinstance(listed, list) else ():
            if isinstance(record, dict):
                flat = _flattened(record)
                yield {f"parent.{n}" if n in flat else n: v for n, v in outer.items()} | flat


def _shown(value: Any, depth: int = 0) -> str:
    if isinstance(value, str):
        # JSON can spell half of a character, as in a tweet that was cut short.
        return one_line(value if value.isascii() else value.encode(errors="ignore").decode())
    if isinstance(value, list) and depth < _DEEPEST:
        return " ".join(_shown(item, depth + 1) for item in value)
    if value is None or isinstance(value, bytes | dict | list | tuple) or value != value:
        return ""
    if isinstance(value, float | Decimal):
        text = str(value).removesuffix(".0")
        return text + "0" if is_ambiguous(text) else text  # 1.075 here is never a thousand
    return str(value)


def is_parquet(file: TextFile) -> bool:
    if file.reading.format == "parquet" or file.options.format == "parquet":
        return True
    stream = file.member.stream
    unread = file.reading.encoding is None and isinstance(stream, io.BufferedReader)
    return unread and stream.peek(5)[:5] == b"PAR1\x15"  # type: ignore[attr-defined]


def parquet_sheet(file: TextFile) -> Sheet:
    file.reading.format = "parquet"
    return record_sheet(file, _parquet_records(file))


def _parquet_records(file: TextFile) -> Iterator[Record]:
    import pyarrow as pa  # slow to import
    import pyarrow.parquet as pq

    data = read_whole(file.member.stream)
    # Dictionaries and runs let a few bytes stand for any number of cells.
    most, size = max(limits.PACKING_RATIO_FROM_BYTES, limits.PACKING_RATIO * len(data)), 0
    try:
        parquet = pq.ParquetFile(pa.BufferReader(data))
        for batch in parquet.iter_batches(256, use_threads=False):
            if (size := size + batch.nbytes + batch.num_rows) > most:
                raise ReadingError(
                    f"it unpacks to more than the limit of {limits.PACKING_RATIO} times its size; "
                    "save it as CSV and give that to `entropy-core count`"
                )
            file.tick()
            yield from batch.to_pylist()
    except ReadingError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        cause = str(error).partition("\n")[0]
        raise ReadingError(f"it cannot be read as Parquet ({cause})") from error
