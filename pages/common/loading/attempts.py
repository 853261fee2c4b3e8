"""Reading on a visitor's behalf: it may fail in any way, and two reruns may both be at it."""

import logging
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from entropy_core.corpus import ReadingError, Upload
from entropy_core.corpus.model import FileReading
from pages.common.compute import BUDGET_SECONDS
from pages.common.text import sentence

T = TypeVar("T")

_LIVE_BYTES = 100_000
_log = logging.getLogger(__name__)


@dataclass
class Failure:
    """What is kept of an error. The error itself would keep the files alive, by its traceback."""

    message: str
    fix: str | None = None
    reading: FileReading | None = None
    passing: bool = False  # no reader refused the file, so another try may work
    excerpt: str | None = None  # of the file, once it has been looked up

    @classmethod
    def of(cls, error: Exception, name: str) -> "Failure":
        if isinstance(error, ReadingError):
            return cls(sentence(str(error)), error.fix, error.reading)
        if isinstance(error, ValueError):
            cause = str(error)
        else:
            _log.error("A reader failed", exc_info=error)
            cause = f"the reader failed with {type(error).__name__}, which is a fault of ours"
        return cls(sentence(cause if name in cause else f"{name}: {cause}"), passing=True)


class Attempts(Generic[T]):
    """The last reading that worked, and why a later one did not."""

    def __init__(self) -> None:
        self.value: T | None = None
        self.failure: Failure | None = None
        self._asked, self._answered = 1, 0
        self._lock = threading.Lock()

    def outdate(self) -> None:
        """Call this after changing what is to be read, or how."""
        self._asked += 1

    def settle(self, value: T | None) -> None:
        """Take this as the answer, whatever is still being read."""
        with self._lock:
            self._asked += 1
            self.value, self.failure, self._answered = value, None, self._asked

    @property
    def stale(self) -> bool:
        return self._asked != self._answered

    def catch_up(self, read: Callable[[], T], name: str) -> None:
        """A moved control interrupts this with a BaseException, and the next run reads again."""
        while self.stale:
            asked, value, failure = self._asked, self.value, None
            try:
                value = read()
            except Exception as error:
                failure = Failure.of(error, name)
            with self._lock:
                if asked == self._asked and self.stale:
                    self.value, self.failure, self._answered = value, failure, asked


def reading_seconds(uploads: Sequence[Upload]) -> float:
    """A small archive or workbook can hold a great deal, so only small plain files are quick."""
    plain = all(b"\x00" not in upload.data[:1000] for upload in uploads)
    quick = plain and 0 < sum(len(upload.data) for upload in uploads) < _LIVE_BYTES
    return 0 if quick else BUDGET_SECONDS
