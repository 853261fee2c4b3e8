"""How a corpus was read, with the controls to correct that."""

from itertools import islice

import streamlit as st

from entropy_core.corpus import Corpus, frequency_list_lines
from entropy_core.corpus.options import FORMATS
from pages.common.loading.controls import COUNTING_OPTIONS, FILE_OPTIONS, Controls
from pages.common.loading.entry import Entry
from pages.common.text import plain


def show(entry: Entry, corpus: Corpus, *, among_others: bool) -> None:
    with st.container():
        if entry.failure:
            kept = "The figures are still those of the last reading that worked."
            st.error(f"{plain(entry.failure.message)} {kept}", icon=":material/error:")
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
            if entry.options != entry.usual_options:
                st.button("Undo all changes", on_click=entry.reset, icon=":material/undo:")
        with counting:
            controls.draw(COUNTING_OPTIONS)
        if len(corpus.files) > 1:
            _files(corpus)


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
