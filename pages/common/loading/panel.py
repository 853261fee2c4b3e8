"""How a corpus was read, with the controls to correct that."""

from itertools import islice

import streamlit as st

from entropy_core.corpus import Corpus, frequency_list_lines
from entropy_core.corpus.options import FORMATS
from entropy_core.wording import counted, first_few
from pages.common.loading import questions
from pages.common.loading.controls import COUNTING_OPTIONS, FILE_OPTIONS, Controls
from pages.common.loading.entry import Entry
from pages.common.loading.metadata import offer_lone_table
from pages.common.text import plain, show_warnings

NOTES_IN_VIEW = 2
FILES_LISTED = 1000


def show(entry: Entry, corpus: Corpus, *, among_others: bool, fold_notes: bool) -> None:
    controls = Controls(entry)
    whose = f"{corpus.name}: " * among_others
    notes = [note for note in corpus.warnings if note not in corpus.doubts]
    in_view = NOTES_IN_VIEW if entry.uploads and not (among_others or fold_notes) else 0
    with st.container():  # one place whatever is in it, so that what follows is not redrawn
        questions.open_questions(entry, corpus, controls)
        _doubts(entry, corpus, controls, whose)
        offer_lone_table(entry)
        if notes[:in_view]:
            more = f" {counted(len(notes) - in_view, 'more note')} below." * (len(notes) > in_view)
            st.caption(f":material/check: {plain(whose + ' '.join(notes[:in_view]) + more)}")
    with st.expander("How it was read, and what is counted", icon=":material/tune:", key="reading"):
        st.text(f"{corpus.name}: {corpus.describe()}")
        for note in notes[in_view:]:
            st.caption(f":material/check: {plain(note)}")
        found, file, counting = st.columns([4, 3, 3], gap="medium")
        with found:
            _contents(entry, corpus)
        with file:
            controls.draw(FILE_OPTIONS)
            if entry.options != entry.usual_options:
                st.button("Undo all changes", on_click=entry.reset, icon=":material/undo:")
        with counting:
            controls.draw(COUNTING_OPTIONS)
        if len(corpus.documents) > 1:
            attributes = first_few(corpus.documents.attribute_names, 20)
            documents = counted(len(corpus.documents), "document")
            st.caption(plain(f"Its {documents} can be split by {attributes}."))
        if len(corpus.files) + len(entry.left_out) > 1:
            _files(entry, corpus)


def _doubts(entry: Entry, corpus: Corpus, controls: Controls, whose: str) -> None:
    """Where the column to count was a guess, its menu stands beside the doubt."""
    if not corpus.doubts:
        return
    guessed = entry.options.column is None and any(
        file.format == "observations" and len(file.columns) > 1 for file in corpus.files
    )
    place = st.container()
    if guessed:
        place, menu = place.columns([3, 1], vertical_alignment="bottom")
        with menu:
            controls.draw(["column"])
    with place:
        show_warnings(whose + doubt for doubt in corpus.doubts)


def _contents(entry: Entry, corpus: Corpus) -> None:
    def frequency_list() -> bytes:
        # Streamlit keeps this function, which would keep a removed corpus if it named it.
        lines = frequency_list_lines(entry.corpus) if entry.corpus else ()
        return "".join(lines).encode("utf-8-sig")

    questions.show_first_tokens(corpus)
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
        frequency_list,
        "frequency-list.tsv",
        "text/tab-separated-values",
        on_click="ignore",
        icon=":material/download:",
    )


def _files(entry: Entry, corpus: Corpus) -> None:
    rows = [
        {"File": failure.reading.name, "Read as": "left out", "Notes": failure.message}
        for failure in entry.left_out[:FILES_LISTED]
        if failure.reading
    ]
    rows += [
        {
            "File": file.name,
            "Read as": ", ".join(filter(None, [FORMATS[file.format], file.encoding])),
            "Notes": " ".join(file.notes),
        }
        for file in sorted(corpus.files, key=lambda file: not file.doubts)[:FILES_LISTED]
    ]
    st.dataframe(
        rows, hide_index=True, height=min(len(rows), 6) * 35 + 38, alt="How each file was read"
    )
    if len(corpus.files) > FILES_LISTED:
        st.caption(
            f"These are {FILES_LISTED:,} of {len(corpus.files):,} files, the doubtful first."
        )
