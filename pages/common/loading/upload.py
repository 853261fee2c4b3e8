"""Loading a corpus on any page, and showing how it was read."""

from itertools import islice

import streamlit as st

from entropy_core.corpus import Corpus, Options, Upload, frequency_list_lines
from entropy_core.corpus.flags import reading_flags
from entropy_core.corpus.options import FORMATS
from entropy_core.datasets import SAMPLE_TEXT, SAMPLE_TITLE
from pages.common.loading.controls import COUNTING_OPTIONS, FILE_OPTIONS, Controls
from pages.common.loading.state import PRIVACY, Entry, Shelf, command_names, shelf
from pages.common.settings import Settings
from pages.common.text import plain, sentence

PASTED_NAME = "pasted.txt"
_KINDS = (
    "Running text, .docx, HTML or TEI; a frequency list in CSV, TSV or .xlsx; CoNLL-U, vertical "
    f"or word/TAG files; CHAT, ELAN or TextGrid; or any of these in a .zip or .gz. {PRIVACY}"
)


def corpus_loader() -> None:
    """Upload, paste, and the choice between the corpora loaded so far."""
    held = shelf()
    key = f"upload.files.{held.batch}"

    def receive_files() -> None:
        uploads = tuple(Upload(file.name, file.getvalue()) for file in st.session_state[key])
        if uploads:
            apart = st.session_state.get("upload.apart")
            held.receive([(upload,) for upload in uploads] if apart else [uploads])

    def receive_text() -> None:
        data = st.session_state["upload.text"].encode(errors="replace")
        held.receive([(Upload(PASTED_NAME, data),)])

    st.file_uploader(
        "Upload a corpus", accept_multiple_files=True, key=key, on_change=receive_files, help=_KINDS
    )
    st.checkbox(
        "One corpus for each file",
        key="upload.apart",
        help="Otherwise files that are uploaded together are counted as one corpus.",
    )
    with st.expander("Or paste text or counts"), st.form("upload.paste", border=False):
        st.text_area("Text, a frequency list or a row of counts", key="upload.text")
        st.form_submit_button("Count it", on_click=receive_text)
    with st.container():  # one place whatever is in it, so that what follows is not redrawn
        held.catch_up()
        for entry in held.arriving:
            _refusal(held, entry)
        if held.own:
            _chooser(held)


def current_corpus() -> Corpus:
    """The corpus in use: the bundled novel until the visitor loads one."""
    held = shelf()
    held.catch_up()
    assert held.current.corpus
    return held.current.corpus


def loaded_corpora() -> list[Corpus]:
    """The visitor's own corpora, oldest first. Their names differ."""
    held = shelf()
    held.catch_up()
    return [entry.corpus for entry in held.own if entry.corpus]


def is_example() -> bool:
    """Whether the corpus in use is the bundled novel."""
    return shelf().current is shelf().novel


def say_if_example(settings: Settings) -> None:
    """For pages that were asked for "your corpus", and would show the novel in silence."""
    if not settings.lacks_upload("corpus", loaded=not is_example()) and is_example():
        st.info(
            f"No corpus of yours is in use, so *{SAMPLE_TITLE}* stands in. "
            "Load one in the sidebar.",
            icon=":material/info:",
        )


def reading_arguments(corpus: Corpus) -> list[str]:
    """The file names and flags that give the same counts on the command line."""
    uploads = next((entry.uploads for entry in shelf().own if entry.corpus is corpus), ())
    return [*(command_names(uploads) or [str(SAMPLE_TEXT)]), *reading_flags(corpus.options)]


def reading_panel(*, among_others: bool = False) -> None:
    """The current corpus's warnings, and how it was read, with the controls to correct that."""
    corpus, entry = current_corpus(), shelf().current
    with st.container():
        if entry.error:
            kept = "The figures are still those of the last reading that worked."
            st.error(f"{plain(sentence(str(entry.error)))} {kept}", icon=":material/error:")
        if corpus.warnings:
            box = st.warning if corpus.cut_at else st.info
            whose = f"{corpus.name}: " * among_others
            box(
                "  \n".join(plain(whose + note) for note in corpus.warnings), icon=":material/info:"
            )
    with st.expander("How it was read, and what is counted", icon=":material/tune:", key="reading"):
        st.text(f"{corpus.name}: {corpus.describe()}")
        found, file, counting = st.columns([4, 3, 3], gap="medium")
        controls = Controls(entry)
        with found:
            _contents(corpus)
        with file:
            controls.draw(FILE_OPTIONS)
            if entry.options != Options():
                st.button("Undo all changes", on_click=entry.reset, icon=":material/undo:")
        with counting:
            controls.draw(COUNTING_OPTIONS)
        if len(corpus.files) > 1:
            _files(corpus)


def _refusal(held: Shelf, entry: Entry) -> None:
    kept = f"{held.current.name} is still in use."
    st.error(plain(f"{sentence(str(entry.error))} {kept}"), icon=":material/error:")
    controls = Controls(entry)
    if controls.fix:
        controls.draw([controls.fix])
    with st.expander("Read it another way"):
        controls.draw([name for name in FILE_OPTIONS + COUNTING_OPTIONS if name != controls.fix])
    st.button(
        "Discard it", key=f"upload.discard.{entry.serial}", on_click=held.remove, args=[entry]
    )


def _chooser(held: Shelf) -> None:
    entries = {entry.name: entry for entry in (*held.own, held.novel)}

    def choose() -> None:
        held.current = entries[st.session_state["upload.current"]]

    st.session_state["upload.current"] = held.current.name
    st.selectbox("Corpus in use", list(entries), key="upload.current", on_change=choose)
    if held.current is not held.novel:
        st.button(
            "Remove this corpus",
            on_click=held.remove,
            args=[held.current],
            type="tertiary",
            icon=":material/delete:",
        )


def _contents(corpus: Corpus) -> None:
    if corpus.first_tokens:
        st.caption("It begins")
        st.text(" · ".join(token[:40] for token in corpus.first_tokens[:20]))
    top = dict(islice(corpus.counts.items(), 100))
    st.dataframe(
        {"Most frequent types": list(top), "Count": list(top.values())},
        hide_index=True,
        height=min(len(top), 6) * 35 + 38,
        column_config={"Count": st.column_config.NumberColumn(format="localized")},
        alt="The most frequent types, with their counts",
    )
    st.download_button(
        "Frequency list",
        lambda: "".join(frequency_list_lines(corpus)).encode("utf-8-sig"),
        "frequency-list.tsv",
        "text/tab-separated-values",
        on_click="ignore",
        icon=":material/download:",
    )


def _files(corpus: Corpus) -> None:
    rows = [
        {"File": file.name, "Format": FORMATS[file.format], "Encoding": file.encoding}
        for file in corpus.files
    ]
    st.dataframe(rows, hide_index=True, alt="How each file was read")
