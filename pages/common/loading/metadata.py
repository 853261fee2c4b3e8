"""Adding a table that gives a corpus's files their attributes."""

import streamlit as st

from entropy_core.corpus import Upload
from entropy_core.corpus.metadata import USUAL_NAME
from pages.common.loading.entry import Entry
from pages.common.loading.receiving import inbox
from pages.common.text import plain

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")


def metadata_control(entry: Entry) -> None:
    if isinstance(table := entry.options.metadata, Upload):
        st.button(
            f"Stop using {plain(table.name)} as metadata",
            key=f"metadata.{entry.serial}.remove",
            on_click=lambda: entry.change(metadata=None),
        )
        return
    box = inbox(f"metadata.{entry.serial}")
    box.uploader(
        "Metadata table",
        lambda uploads: entry.change(metadata=uploads[0]),
        help="CSV, TSV or .xlsx, with a row for each file and a column of file names. Its other "
        "columns, such as age or level, become attributes to split by under Groups.",
    )
    box.notices()


def offer_lone_table(entry: Entry) -> None:
    """One table among texts probably describes them, and is not meant to be counted."""
    if entry.options.metadata is None and (table := _lone_table(entry)):
        st.button(
            f"Use {plain(table.name)} as the metadata table",
            on_click=lambda: entry.change(metadata=_lone_table(entry)),
            icon=":material/table_view:",
        )


def _lone_table(entry: Entry) -> Upload | None:
    tables = [file for file in entry.uploads if file.name.lower().endswith(_TABLE_SUFFIXES)]
    lone = len(tables) == 1 < len(entry.uploads) and not USUAL_NAME.fullmatch(tables[0].name)
    return tables[0] if lone else None
