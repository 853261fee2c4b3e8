"""The one line in which files are brought to a page."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.common.text import plain

# The uploader is made as low as a button, so that a chart stays on a laptop's first screen. If
# Streamlit renames its parts, the line is only taller.
_STYLE = """<style>
[class*="st-key-bar-"] [data-testid="stFileUploaderDropzone"] {
    padding: 0; min-height: 0; flex-direction: row; align-items: center;
}
[class*="st-key-bar-"] > div:has([data-testid="stFileUploader"]) { flex: 1 1 12rem; }
[data-testid="stMain"]:has(.st-key-arriving) [data-stale="true"] { visibility: hidden; }
</style>"""


@contextmanager
def bar(name: str) -> Iterator[DeltaGenerator]:
    """Yields its first place, which is for saying what is in use once that is known."""
    st.html(_STYLE)
    with st.container(horizontal=True, vertical_alignment="center", key=f"bar-{name}"):
        yield st.empty()


def say_reading(place: DeltaGenerator, name: str) -> None:
    """Also hides the last run's results meanwhile, which would be taken for this file's."""
    place.container(width="content", key="arriving").markdown(f"Reading **{plain(name)}**")


def row(place: DeltaGenerator) -> DeltaGenerator:
    return place.container(horizontal=True, vertical_alignment="center", width="content")
