"""Where a file could not be read: why, how it begins, and the control that resolves it."""

import streamlit as st

from pages.common.loading.controls import COUNTING_OPTIONS, FILE_OPTIONS, Controls
from pages.common.loading.entry import Entry
from pages.common.loading.state import Shelf
from pages.common.text import plain


def refusal(held: Shelf, entry: Entry) -> None:
    assert entry.failure
    kept = f" {held.current.name} is still in use." * bool(held.current.uploads)
    st.error(plain(entry.failure.message + kept), icon=":material/error:")
    controls = Controls(entry)
    if controls.fix:
        controls.draw([controls.fix])
    with st.expander("Read it another way"):
        controls.draw([name for name in FILE_OPTIONS + COUNTING_OPTIONS if name != controls.fix])
    if entry.failure.passing:
        st.button("Try again", key=f"upload.retry.{entry.serial}", on_click=entry.attempts.outdate)
    st.button(
        "Discard it", key=f"upload.discard.{entry.serial}", on_click=held.remove, args=[entry]
    )
