"""A visitor's corpora. They live in the session alone, and so outlast a change of page."""

from dataclasses import dataclass, field
from itertools import count

import streamlit as st

from entropy_core.corpus import Corpus, Options
from pages.common.loading.entry import NOVEL, Entry, Example, serial_numbers
from pages.common.loading.receiving import Uploads, name_of


@dataclass
class Shelf:
    """Only the visitor's actions change it, so a rerun that finishes late cannot."""

    entries: list[Entry] = field(default_factory=list)
    examples: dict[str, Entry] = field(default_factory=dict)
    example: Entry = field(init=False)  # that of the page in view
    example_chosen_at: int = 0

    def __post_init__(self) -> None:
        self.offer(NOVEL)

    @property
    def own(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.corpus]

    @property
    def refused(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.failure and not entry.corpus]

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

    def separate(self, entry: Entry) -> None:
        """Make each file a corpus of its own."""
        self.remove(entry)
        for upload in entry.uploads:
            self._add((upload,), entry.options)

    def join(self) -> None:
        """Make one corpus of all, read as the one in use is."""
        parts, options = self.own, self.current.options if self.current.uploads else None
        for entry in parts:
            self.remove(entry)
        self._add(tuple(upload for entry in parts for upload in entry.uploads), options)

    def remove(self, entry: Entry) -> None:
        self.entries = [other for other in self.entries if other is not entry]

    def owner(self, corpus: Corpus) -> Entry:
        entries = (*self.entries, *self.examples.values())
        return next((entry for entry in entries if entry.owns(corpus)), self.current)

    def catch_up(self) -> None:
        """Read what is new or changed. What fails replaces nothing."""
        for entry in self.entries:
            entry.catch_up()
        self.current.catch_up()

    def _add(self, uploads: Uploads, options: Options | None = None) -> None:
        name = name_of(uploads)
        taken = {*self.examples, *(entry.name for entry in self.entries)}
        names = (name if n == 1 else f"{name} ({n})" for n in count(1))
        entry = Entry(next(n for n in names if n not in taken), uploads)
        entry.reset(options)
        self.entries = [*self.entries, entry]
        self.choose(entry)


def shelf() -> Shelf:
    if "corpora" not in st.session_state:
        st.session_state["corpora"] = Shelf()
    return st.session_state["corpora"]
