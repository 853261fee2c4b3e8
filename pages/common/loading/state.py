"""A visitor's corpora. They live in the session alone, and so outlast a change of page."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

import streamlit as st

from entropy_core.corpus import Corpus, Options
from pages.common.loading.entry import NOVEL, Entry, Example, serial_numbers
from pages.common.loading.receiving import Uploads, name_of
from pages.common.loading.slot import Slot


@dataclass
class Shelf:
    """Only the visitor's actions change it, so a rerun that finishes late cannot."""

    entries: list[Entry] = field(default_factory=list)
    examples: dict[str, Entry] = field(default_factory=dict)
    example: Entry = field(init=False)  # that of the page in view
    example_chosen_at: int = 0
    slots: dict[str, Slot] = field(default_factory=dict)
    derived: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)  # from their files

    def __post_init__(self) -> None:
        self.offer(NOVEL)

    @property
    def own(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.corpus]

    @property
    def refused(self) -> list[Entry]:
        return [e for e in self.entries if e.failure and not e.corpus and not e.shared]

    @property
    def current(self) -> Entry:
        """The last to be loaded or chosen, of those that could be read."""
        chosen = [entry for entry in self.own if entry.chosen_at > self.example_chosen_at]
        return max(chosen, key=lambda entry: entry.chosen_at, default=self.example)

    def offer(self, example: Example) -> None:
        if example.name not in self.examples:
            self.examples[example.name] = Entry(example.name, example=example)
        self.example = self.examples[example.name]

    def choose(self, entry: Entry) -> None:
        if entry.example:
            self.example_chosen_at = next(serial_numbers)
        else:
            entry.chosen_at, self.example_chosen_at = next(serial_numbers), 0

    def receive(self, uploads: Uploads) -> None:
        """Take the files as one new corpus, in the place of any that were refused."""
        for entry in self.refused:
            self.remove(entry)
        self._add(uploads)

    def share(self, uploads: Uploads) -> None:
        """Take files that were uploaded for another purpose, if they can be read as a corpus."""
        self.drop_unused()
        self._add(uploads).shared = True

    def drop_unused(self) -> None:
        """Remove shared files that are of use neither as a corpus nor where they were uploaded."""
        used = [files for slot in self.slots.values() for files in slot.holdings]
        for entry in self.entries:
            if entry.shared and not entry.corpus and all(entry.uploads is not u for u in used):
                self.remove(entry)

    def separate(self, entry: Entry) -> None:
        """Make each file a corpus of its own."""
        for upload in entry.uploads:
            self._add((upload,), replace(entry.options, metadata=None))
        self.remove(entry)

    @property
    def read_alike(self) -> bool:
        return all(entry.options == self.own[0].options for entry in self.own)

    def join(self) -> None:
        """Make one corpus of all. They must be read alike, as the files of a corpus are."""
        parts = self.own
        self._add(tuple(upload for entry in parts for upload in entry.uploads), parts[0].options)
        for entry in parts:
            self.remove(entry)

    def remove(self, entry: Entry) -> None:
        self.remove_files(entry.uploads)

    def remove_files(self, uploads: Uploads) -> None:
        """From every page, so that their memory is freed."""
        gone = [entry for entry in self.entries if entry.uploads is uploads]
        self.entries = [entry for entry in self.entries if entry not in gone]
        for entry in gone:
            entry.release()
        for slot in self.slots.values():
            slot.let_go(uploads)
        self.derived = {}

    def owner(self, corpus: Corpus) -> Entry:
        entries = (*self.entries, *self.examples.values())
        return next((entry for entry in entries if entry.owns(corpus)), self.current)

    def catch_up(self) -> None:
        """Read what is new or changed. What fails replaces nothing."""
        for entry in self.entries:
            entry.catch_up()
        self.current.catch_up()

    def _add(self, uploads: Uploads, options: Options | None = None) -> Entry:
        name = name_of(uploads)
        taken = {*self.examples, *(entry.name for entry in self.entries)}
        names = (name if n == 1 else f"{name} ({n})" for n in count(1))
        entry = Entry(next(n for n in names if n not in taken), uploads)
        entry.reset(options)
        self.entries = [*self.entries, entry]
        self.choose(entry)
        return entry


def shelf() -> Shelf:
    if "corpora" not in st.session_state:
        st.session_state["corpora"] = Shelf()
    return st.session_state["corpora"]
