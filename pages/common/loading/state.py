"""A visitor's corpora. They live in the session alone, and so outlast a change of page."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import count
from typing import Any

import streamlit as st

from entropy_core.corpus import Corpus, Options, Source, Upload, read_corpus
from entropy_core.datasets import SAMPLE_TEXT, SAMPLE_TITLE
from pages.common.compute import BUDGET_SECONDS, compute

MOST_CORPORA = 12
PRIVACY = "Files stay on the machine that runs this dashboard, and no other visitor sees them."
_LIVE_BYTES = 100_000
_serial_numbers = count()


def reading_seconds(uploads: Sequence[Upload]) -> float:
    """A small archive or workbook can hold a great deal, so only small plain files are quick."""
    plain = all(b"\x00" not in upload.data[:1000] for upload in uploads)
    quick = plain and 0 < sum(len(upload.data) for upload in uploads) < _LIVE_BYTES
    return 0 if quick else BUDGET_SECONDS


def command_names(uploads: Sequence[Upload]) -> list[str]:
    """The files' names as a command line takes them."""
    return [f"./{u.name}" if u.name.startswith("-") else u.name for u in uploads]


@dataclass(eq=False)
class Entry:
    """Some files, how the visitor wants them read, and the last reading that worked."""

    name: str
    uploads: tuple[Upload, ...] = ()  # none for the bundled novel
    options: Options = field(default_factory=Options)
    corpus: Corpus | None = None
    error: ValueError | None = None
    stale: bool = True
    serial: int = field(default_factory=lambda: next(_serial_numbers))  # in its widgets' keys

    def change(self, **options: Any) -> None:
        if not options.get("characters", self.options.characters):
            options["keep_spaces"] = False
        self.options, self.stale = replace(self.options, **options), True

    def reset(self) -> None:
        self.options, self.stale, self.serial = Options(), True, next(_serial_numbers)

    def read(self) -> None:
        try:
            self.corpus, self.error = replace(self._counted(), name=self.name), None
        except ValueError as error:
            self.error = error.with_traceback(None)
        self.stale = False  # not reached if a control interrupts, so the next run reads again

    def _counted(self) -> Corpus:
        if not self.uploads and self.options == Options():
            return _novel()
        sources: list[Source] = [*self.uploads] or [SAMPLE_TEXT]
        return compute(
            read_corpus,
            sources,
            **asdict(self.options),
            seconds=reading_seconds(self.uploads),
            label="Reading",
            cache=not self.uploads,
        )


@dataclass
class Shelf:
    novel: Entry
    current: Entry
    own: list[Entry] = field(default_factory=list)
    arriving: list[Entry] = field(default_factory=list)  # not yet read, or refused
    batch: int = 0  # in the uploader's key: raising it empties the uploader

    def receive(self, groups: list[tuple[Upload, ...]]) -> None:
        """Take each group of files as one new corpus."""
        self.batch += 1
        self.arriving = []
        for uploads in groups:
            name = uploads[0].name + f" and {len(uploads) - 1} more" * (len(uploads) > 1)
            taken = {entry.name for entry in (self.novel, *self.own, *self.arriving)}
            names = (name if n == 1 else f"{name} ({n})" for n in count(1))
            self.arriving.append(Entry(next(n for n in names if n not in taken), uploads))

    def remove(self, entry: Entry) -> None:
        self.own = [other for other in self.own if other is not entry]
        self.arriving = [other for other in self.arriving if other is not entry]
        if self.current is entry:
            self.current = self.own[-1] if self.own else self.novel
        for waiting in self.arriving:
            waiting.stale = True  # there may be room for it now

    def catch_up(self) -> None:
        """Read what is new or changed. What fails replaces nothing."""
        for entry in [entry for entry in self.arriving if entry.stale]:
            if len(self.own) >= MOST_CORPORA:
                entry.error = ValueError(f"{MOST_CORPORA} corpora is the limit; remove one first")
                continue
            entry.read()
            if entry.corpus:
                self.arriving.remove(entry)
                self.own.append(entry)
                self.current = entry
        for entry in (*self.own, self.current):
            if entry.stale:
                entry.read()


def shelf() -> Shelf:
    if "corpora" not in st.session_state:
        novel = Entry(SAMPLE_TITLE)
        st.session_state["corpora"] = Shelf(novel, current=novel)
    return st.session_state["corpora"]


@st.cache_resource(show_spinner=False)
def _novel() -> Corpus:
    return read_corpus(SAMPLE_TEXT)
