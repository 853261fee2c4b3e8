"""The one line in which files are brought to a page."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.common.text import plain

# The uploader is made as low as a button, so that a chart stays on a laptop's first screen. If
# Streamlit renames its parts, the line is only taller. In a run that brings new files, what the
# last run drew is hidden, since it would be taken for their result.
_STYLE = """<style>
[class*="st-key-bar-"] [data-testid="stFileUploaderDropzone"] {
    padding: 0; min-height: 0; flex-direction: row; align-items: center;
}
[class*="st-key-bar-"] > div:has([data-testid="stFileUploader"]) { flex: 1 1 12rem; }
[data-testid="stMain"]:has([class*="st-key-arriving-"] [data-stale="false"]) [data-stale="true"] {
    opacity: 0 !important; transition: none !important;
}
</style>"""


class Bar:
    """Draw the uploader in `line`; its first place says what is in use, once that is known."""

    def __init__(self, name: str) -> None:
        st.html(_STYLE)
        self.line = st.container(horizontal=True, vertical_alignment="center", key=f"bar-{name}")
        self._name, self._arrived = name, False
        self._status, self._progress = self.line.empty(), st.empty()

    @contextmanager
    def reading(self, new_files: str | None) -> Iterator[None]:
        if new_files:
            self._arrived = True
            place = self._status.container(width="content", key=f"arriving-{self._name}-read")
            place.markdown(f"Reading **{plain(new_files)}**")
        with self._progress.container():
            yield
        self._progress.empty()

    def status(self) -> DeltaGenerator:
        key = f"arriving-{self._name}" if self._arrived else None
        return self._status.container(
            horizontal=True, vertical_alignment="center", width="content", key=key
        )
