"""The bar in which corpora are uploaded, pasted, chosen and removed."""

import streamlit as st

from entropy_core.corpus import Upload
from pages.common.loading import questions
from pages.common.loading.bar import Bar
from pages.common.loading.receiving import PRIVACY, Inbox, inbox
from pages.common.loading.state import Shelf

PASTED_NAME = "pasted.txt"
_KINDS = (
    "Upload text, .docx, HTML or TEI; a list or table in CSV, TSV, .xlsx, JSON or Parquet; "
    "CoNLL-U, vertical or word/TAG files; CHAT, ELAN or TextGrid. Files uploaded together are one "
    f"corpus. For more than a few hundred, a .zip is much quicker. {PRIVACY}"
)


def corpus_inbox() -> Inbox:
    return inbox("upload")


def show(held: Shelf) -> None:
    box, bar = corpus_inbox(), Bar("upload")
    with bar.line:
        box.uploader("Upload a corpus", held.receive, True, label_visibility="collapsed")
        # A new key closes it, so that it does not cover the corpus that has just arrived.
        newest = max((entry.serial for entry in held.entries), default=0)
        other_ways = st.popover("Folder, paste and more", key=f"upload.more.{newest}")
    with other_ways:
        _other_ways(held, box)
    if stale := [entry for entry in (*held.entries, held.current) if entry.attempts.stale]:
        with bar.reading(next((e.name for e in stale if e.uploads and not e.corpus), None)):
            held.catch_up()
    with bar.status():
        _chooser(held)
    with st.container():  # one place whatever is in it, so that what follows is not redrawn
        box.notices()
        for entry in held.refused:
            if entry.failure:
                questions.refusal(held, entry, entry.failure)
    if len(held.own) > 1:
        other_ways.button(
            f"Join your {len(held.own)} corpora into one",
            on_click=held.join,
            disabled=not held.read_alike,
        )
        if not held.read_alike:
            other_ways.caption("To be joined, they must be read with the same settings.")


def _other_ways(held: Shelf, box: Inbox) -> None:
    def receive_text() -> None:
        data = st.session_state["upload.text"].encode(errors="replace")
        if uploads := box.accept([Upload(PASTED_NAME, data)]):
            held.receive(uploads)

    st.caption(_KINDS)
    box.uploader("A folder, with the folders in it", held.receive, "directory")
    with st.form("upload.paste", border=False):
        st.text_area("Text, a frequency list or a row of counts", key="upload.text")
        st.form_submit_button("Count it", on_click=receive_text)


def _chooser(held: Shelf) -> None:
    if not held.own:
        example = f"*{held.example.name}* is an example. " * (
            not (held.refused or corpus_inbox().refusal)
        )
        st.markdown(f"{example}**Upload your own corpus:**", width="content")
        return
    names = [entry.name for entry in (*held.own, held.example)]

    def choose() -> None:
        name = st.session_state["upload.current"]
        held.choose(next((entry for entry in held.own if entry.name == name), held.example))

    st.session_state["upload.current"] = held.current.name
    st.selectbox(
        "Corpus in use",
        names,
        format_func=lambda name: name + " (example)" * (name in held.examples),
        key="upload.current",
        on_change=choose,
        label_visibility="collapsed",
        width=260,
    )
    if held.current.uploads:
        st.button(
            "Remove",
            key="upload.remove",
            on_click=held.remove,
            args=[held.current],
            type="tertiary",
            icon=":material/delete:",
        )
