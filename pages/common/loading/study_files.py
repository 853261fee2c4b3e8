"""Uploads that are not corpora: tables, treebanks and wordnets. They live in the session alone."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from itertools import count
from typing import Any, Generic, TypeVar

import streamlit as st

from entropy_core.corpus import Upload
from entropy_core.corpus.options import DELIMITERS
from pages.common.compute import compute
from pages.common.loading.controls import ENCODINGS
from pages.common.loading.state import PRIVACY, command_names, reading_seconds, shelf
from pages.common.text import plain, sentence

T = TypeVar("T")

_serial_numbers = count()


@dataclass(frozen=True)
class Loaded(Generic[T]):
    value: T
    uploads: tuple[Upload, ...]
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

    uploads: tuple[Upload, ...] = ()
    options: dict[str, str] = field(default_factory=dict)
    loaded: Loaded[Any] | None = None
    error: str | None = None
    stale: bool = False
    batch: int = 0  # in the widgets' keys: raising it empties them

    def receive(self, uploads: tuple[Upload, ...]) -> None:
        self.uploads, self.options, self.stale = uploads, {}, bool(uploads)
        self.batch += 1

    def discard(self) -> None:
        """Drop the files that failed, or else those in use."""
        if not self.error:
            self.loaded = None
        self.uploads = self.loaded.uploads if self.loaded else ()
        self.options = dict(self.loaded.options) if self.loaded else {}
        self.error, self.batch = None, self.batch + 1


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
    key = f"{name}.{slot.batch}"

    def receive() -> None:
        if chosen := st.session_state[key]:
            slot.receive(
                tuple(Upload(f.name, f.getvalue()) for f in (chosen if several else [chosen]))
            )

    st.file_uploader(
        label,
        accept_multiple_files=several,
        key=key,
        on_change=receive,
        help=f"{explanation} {PRIVACY}",
    )
    with st.container():  # one place whatever is in it, so that what follows is not redrawn
        if slot.stale:
            _read(slot, read, several)
        _status(slot, name)
        if table and slot.uploads:
            _table_controls(slot, key)
        for entry in shelf().own if corpus_format and not slot.uploads else ():
            fits = entry.corpus and entry.corpus.format == corpus_format
            if fits and (several or len(entry.uploads) == 1):
                st.button(
                    f"Use {plain(entry.name)}",
                    key=f"{name}.use.{entry.serial}",
                    on_click=slot.receive,
                    args=[entry.uploads],
                )
    return slot.loaded


def privately(name: str, key: Hashable, work: Callable[[], T]) -> T:
    """`work()`, kept for this visitor until `key` changes. For results that hold their text."""
    kept = st.session_state.get(f"private:{name}")
    if kept is None or kept[0] != key:
        kept = st.session_state[f"private:{name}"] = key, work()
    return kept[1]


def _read(slot: _Slot, read: Callable[..., Any], several: bool) -> None:
    arguments: dict[str, Any] = {"seconds": reading_seconds(slot.uploads), **slot.options}
    try:
        source = slot.uploads if several else slot.uploads[0]
        value = compute(read, source, label="Reading", cache=False, **arguments)
        slot.loaded = Loaded(value, slot.uploads, dict(slot.options), next(_serial_numbers))
        slot.error = None
    except ValueError as error:
        slot.error = sentence(str(error))
    slot.stale = False  # not reached if a control interrupts, so the next run reads again


def _status(slot: _Slot, name: str) -> None:
    if slot.error:
        st.error(plain(slot.error), icon=":material/error:")
    if slot.loaded:
        names = ", ".join(upload.name for upload in slot.loaded.uploads)
        st.caption(f"{'Still in' if slot.error else 'In'} use: {plain(names)}")
    if slot.error or slot.loaded:
        st.button(
            "Dismiss the error" if slot.error else "Remove",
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
        slot.stale = True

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
