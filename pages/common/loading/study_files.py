"""Uploads that are not corpora: tables, treebanks and wordnets. They live in the session alone."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import streamlit as st

from entropy_core.corpus.options import DELIMITERS
from pages.common.compute import compute
from pages.common.loading.attempts import Attempts, reading_seconds
from pages.common.loading.controls import ENCODINGS
from pages.common.loading.entry import serial_numbers
from pages.common.loading.receiving import PRIVACY, Uploads, command_names, inbox, name_of
from pages.common.loading.state import shelf
from pages.common.text import plain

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
class _Slot:
    """The files last asked for, and the last reading that worked, which a failure leaves be."""

    uploads: Uploads = ()
    options: dict[str, str] = field(default_factory=dict)
    attempts: Attempts[Loaded[Any]] = field(default_factory=Attempts)

    def receive(self, uploads: Uploads) -> None:
        self.uploads, self.options = uploads, {}
        self.attempts.outdate()

    def discard(self) -> None:
        """Drop the files that failed, or else those in use."""
        kept = self.attempts.value if self.attempts.failure else None
        self.uploads, self.options = (kept.uploads, dict(kept.options)) if kept else ((), {})
        self.attempts.settle(kept)


def study_file(
    name: str,
    label: str,
    read: Callable[..., T],
    *,
    explanation: str,
    several: bool = False,
    table: bool = False,
    corpus_format: str | None = None,
) -> Loaded[T] | None:
    """Draw an uploader, and return what `read` made of its file, or of its list of `several`.

    A `table` gets controls for how it is read. A corpus of `corpus_format` that was loaded on
    another page is offered too.
    """
    slot: _Slot = st.session_state.setdefault(f"file:{name}", _Slot())
    inbox(name).uploader(label, slot.receive, several, help=f"{explanation} {PRIVACY}")
    with st.container():  # one place whatever is in it, so that what follows is not redrawn
        if slot.uploads:
            slot.attempts.catch_up(lambda: _read(slot, read, several), name_of(slot.uploads))
        inbox(name).notices()
        _status(slot, name)
        if table and slot.uploads:
            _table_controls(slot, name)
        for entry in shelf().own if corpus_format and not slot.uploads else ():
            fits = entry.corpus and entry.corpus.format == corpus_format
            if fits and (several or len(entry.uploads) == 1):
                st.button(
                    f"Use {plain(entry.name)}",
                    key=f"{name}.use.{entry.serial}",
                    on_click=slot.receive,
                    args=[entry.uploads],
                )
    return slot.attempts.value


def privately(name: str, key: Hashable, work: Callable[[], T]) -> T:
    """`work()`, kept for this visitor until `key` changes. For results that hold their text."""
    kept = st.session_state.get(f"private:{name}")
    if kept is None or kept[0] != key:
        kept = st.session_state[f"private:{name}"] = key, work()
    return kept[1]


def _read(slot: _Slot, read: Callable[..., Any], several: bool) -> Loaded[Any]:
    uploads, options = slot.uploads, dict(slot.options)
    arguments: dict[str, Any] = {"seconds": reading_seconds(uploads), **options}
    source = uploads if several else uploads[0]
    value = compute(read, source, label="Reading", cache=False, **arguments)
    return Loaded(value, uploads, options, next(serial_numbers))


def _status(slot: _Slot, name: str) -> None:
    loaded, failure = slot.attempts.value, slot.attempts.failure
    if failure:
        st.error(plain(failure.message), icon=":material/error:")
    if loaded:
        names = ", ".join(upload.name for upload in loaded.uploads)
        st.caption(f"{'Still in' if failure else 'In'} use: {plain(names)}")
    if failure or loaded:
        st.button(
            "Dismiss the error" if failure else "Remove",
            key=f"{name}.discard",
            on_click=slot.discard,
            type="tertiary",
            icon=":material/delete:",
        )


def _table_controls(slot: _Slot, key: str) -> None:
    def change(option: str) -> None:
        slot.options.pop(option, None)
        if value := st.session_state[f"{key}.{option}"]:
            slot.options[option] = value
        slot.attempts.outdate()

    def bound(option: str) -> dict[str, Any]:
        st.session_state[f"{key}.{option}"] = slot.options.get(option)
        return {"key": f"{key}.{option}", "on_change": change, "args": [option]}

    with st.expander("Read it another way"):
        if slot.uploads[0].name.lower().endswith((".xlsx", ".xlsm")):
            st.text_input("Sheet", None, placeholder="The first", **bound("sheet"))
            return
        menus = {
            "delimiter": ("Cells are separated by", DELIMITERS),
            "encoding": ("Encoding", ENCODINGS),
        }
        for option, (label, choices) in menus.items():
            st.selectbox(label, list(choices), None, placeholder="Detected", **bound(option))
