"""Counting the chunks between spaces. Most recur, so each need be tokenised only once."""

import string
import struct
from collections import Counter, defaultdict
from collections.abc import Iterator

from entropy_core.corpus.counting.tokenising import SEPARATORS
from entropy_core.corpus.options import Options

BATCH_BYTES = 2**23
ARROW_FROM_BYTES = 2**20  # below this, importing Arrow costs more than it saves
HELD_BYTES = 40 * 2**20
_BYTES_PER_CHUNK = 100  # what Python needs besides the text
_GROUP = 20_000


class ChunkCounter:
    def __init__(self, options: Options) -> None:
        # Merging "The" with "the," here is nearly free, and leaves far fewer chunks to tokenise.
        whole = options.keep_punctuation or options.split_on_spaces or options.characters
        marks = "" if whole else SEPARATORS
        capitals = "" if options.keep_case else string.ascii_uppercase.replace("I", "")  # Turkish
        self._table = bytes.maketrans(
            (marks + capitals).encode(), (" " * len(marks) + capitals.lower()).encode()
        )
        self._batch: list[bytes] = []
        self._batch_bytes = self._held_bytes = 0
        self._counts: dict[bytes, int] = {}

    @property
    def is_full(self) -> bool:
        return self._held_bytes > HELD_BYTES

    def add(self, text: str) -> None:
        self._batch.append(text.encode(errors="replace").translate(self._table))
        self._batch_bytes += len(self._batch[-1]) + 1
        if self._batch_bytes > BATCH_BYTES:
            self._count_batch()

    def take(self) -> Iterator[tuple[str, int]]:
        """Empty the counter: texts made of chunks, each with the count that its chunks share."""
        self._count_batch()
        by_count = defaultdict(list)
        for chunk, count in self._counts.items():
            by_count[count].append(chunk)
        self._counts, self._held_bytes = {}, 0
        for count, chunks in by_count.items():
            for start in range(0, len(chunks), _GROUP):
                yield b" ".join(chunks[start : start + _GROUP]).decode(), count

    def _count_batch(self) -> None:
        data, counts = b" ".join(self._batch), self._counts
        self._batch, self._batch_bytes = [], 0
        found = Counter(data.split()).items() if len(data) < ARROW_FROM_BYTES else _by_arrow(data)
        for chunk, count in found:
            if chunk in counts:
                counts[chunk] += count
            else:
                counts[chunk] = count
                self._held_bytes += len(chunk) + _BYTES_PER_CHUNK


def _by_arrow(data: bytes) -> Iterator[tuple[bytes, int]]:
    """As Counter(data.split()), but with no Python object for each token."""
    import pyarrow as pa
    from pyarrow import compute

    offsets = pa.py_buffer(struct.pack("ii", 0, len(data)))
    text = pa.Array.from_buffers(pa.string(), 1, [None, offsets, pa.py_buffer(data)])
    chunks, counts = compute.ascii_split_whitespace(text).values.value_counts().flatten()
    return zip(chunks.cast(pa.binary()).to_pylist(), counts.to_pylist(), strict=True)
