"""The bar in which corpora are uploaded, pasted, chosen and removed."""

import streamlit as st

from entropy_core.corpus import Upload
from pages.common.loading import questions
from pages.common.loading.receiving import PRIVACY, Inbox, inbox
from pages.common.loading.state import Shelf
from pages.common.text import plain

PASTED_NAME = "pasted.txt"
_KINDS = (
    "Running text, .docx, HTML or TEI; a frequency list or a table in CSV, TSV or .xlsx; CoNLL-U, "
    "vertical or word/TAG files; CHAT, ELAN or TextGrid; JSON; or any of these in a .zip or .gz. "
    f"Files that are uploaded together are the documents of one corpus. {PRIVACY}"
)
# As low as a button, so that the page's chart stays on a laptop's first screen.
_STYLE = """<style>
.st-key-upload-bar [data-testid="stFileUploaderDropzone"] { padding: 0; min-height: 0; }
.st-key-upload-bar > div:has([data-testid="stFileUploader"]) { flex: 1 1 15rem; }
</style>"""
# What the last run drew is of another corpus, and would stay in view while this one is read.
_HIDE_STALE = '<style>[data-testid="stMain"] [data-stale="true"] { visibility: hidden; }</style>'


def show(held: Shelf) -> None:
    box = inbox("upload")
    st.html(_STYLE)
    with st.container():  # one place whatever is in it, so that what follows is not redrawn
        bar = st.container(horizontal=True, vertical_alignment="center", key="upload-bar")
        choice = bar.empty()
        with bar:
            box.uploader("Upload a corpus", held.receive, True, label_visibility="collapsed")
            _other_ways(held, box)
        if any(entry.attempts.stale and not entry.corpus for entry in held.entries):
            choice.markdown(f"Reading **{plain(held.entries[-1].name)}**", width="content")
            st.html(_HIDE_STALE)
        held.catch_up()
        with choice.container(horizontal=True, vertical_alignment="center", width="content"):
            _chooser(held)
        box.notices()
        for entry in held.refused:
            questions.refusal(held, entry)


def _other_ways(held: Shelf, box: Inbox) -> None:
    def receive_text() -> None:
        data = st.session_state["upload.text"].encode(errors="replace")
        if uploads := box.accept([Upload(PASTED_NAME, data)]):
            held.receive(uploads)

    with st.popover("Folder or paste"):
        st.caption(_KINDS)
        box.uploader("A folder, with the folders in it", held.receive, "directory")
        with st.form("upload.paste", border=False):
            st.text_area("Text, a frequency list or a row of counts", key="upload.text")
            st.form_submit_button("Count it", on_click=receive_text)


def _chooser(held: Shelf) -> None:
    if not held.own:
        if not held.refused:
            example = f"*{held.example.name}* is an example."
            st.markdown(f"{example} **Upload your own corpus:**", width="content")
        return
    entries = {entry.name: entry for entry in (*held.own, held.example)}
    st.session_state["upload.current"] = held.current.name
    st.selectbox(
        "Corpus in use",
        list(entries),
        format_func=lambda name: name + " (example)" * (name in held.examples),
        key="upload.current",
        on_change=lambda: _choose(held, st.session_state["upload.current"]),
        label_visibility="collapsed",
        width=240,
    )
    if held.current.uploads:
        st.button(
            "Remove",
            key="upload.remove",
            on_click=lambda: held.remove(held.current),
            type="tertiary",
            icon=":material/delete:",
        )


def _choose(held: Shelf, name: str) -> None:
    held.choose(next((entry for entry in held.own if entry.name == name), held.example))
