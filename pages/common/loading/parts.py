"""From a corpus of several files or documents to a comparison of them."""

import streamlit as st

from entropy_core.wording import counted
from pages.common.loading.state import shelf
from pages.common.navigation import FOLDER

FEW_FILES = 8  # more than these are easier to read as rows under Groups than pair by pair


def offer_parts(link_to_comparison: dict[str, str]) -> None:
    """Say that the corpus in use has parts, if it has, and lead to them in one click."""
    entry = shelf().current
    if not (entry.uploads and entry.corpus):
        return
    documents = len(entry.corpus.documents)
    speakers = len({name for file in entry.corpus.files for name in file.speakers})
    if max(documents, speakers) < 2:
        return
    parts = counted(speakers, "speaker") if documents < 2 else counted(documents, "document")

    def separate() -> None:
        shelf().separate(entry)
        st.query_params.from_dict(link_to_comparison)

    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        if 1 < len(entry.uploads) <= FEW_FILES:
            label = f"Compare the {len(entry.uploads)} files"
            explanation = "They are now counted as one corpus. This makes each a corpus of its own."
            st.button(label, on_click=separate, help=explanation, icon=":material/compare_arrows:")
        st.page_link(FOLDER / "groups.py", label=f"Split its {parts}", icon=":material/call_split:")
