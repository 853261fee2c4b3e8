"""The state of one uploader whose files are not read as a corpus."""

from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from pages.common.loading.attempts import Attempts
from pages.common.loading.entry import serial_numbers
from pages.common.loading.receiving import Uploads, command_names

T = TypeVar("T")


@dataclass(frozen=True)
class Loaded(Generic[T]):
    value: T
    uploads: Uploads
    options: dict[str, str]
    serial: int  # new for each reading

    @property
    def names(self) -> list[str]:
        return command_names(self.uploads)

    @property
    def flags(self) -> list[str]:
        return [f"--{option}={value}" for option, value in self.options.items()]


@dataclass
class Slot:
    """The files last asked for, and the last reading that worked, which a failure leaves be."""

    uploads: Uploads = ()
    options: dict[str, str] = field(default_factory=dict)
    attempts: Attempts[Loaded[Any]] = field(default_factory=Attempts)
    changed_at: int = 0

    @property
    def holdings(self) -> list[Uploads]:
        return [self.uploads, *(loaded.uploads for loaded in [self.attempts.value] if loaded)]

    def receive(self, uploads: Uploads, options: dict[str, str] | None = None) -> None:
        self.uploads, self.options, self.changed_at = uploads, options or {}, next(serial_numbers)
        self.attempts.outdate()

    def go_back(self) -> None:
        """To the last reading that worked, if there was one."""
        kept = self.attempts.value
        self.uploads, self.options = (kept.uploads, dict(kept.options)) if kept else ((), {})
        self.attempts.settle(kept)

    def let_go(self, uploads: Uploads) -> None:
        if (loaded := self.attempts.value) and loaded.uploads is uploads:
            self.attempts.value = None
        if self.uploads is uploads:
            self.go_back()
            self.changed_at *= bool(self.uploads)  # once empty, it takes up any corpus again
