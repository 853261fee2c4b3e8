"""Tables with their downloads."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from entropy_core.exports import to_csv


def show_table(
    frame: pd.DataFrame, name: str, *, latex: str | None = None, **dataframe_options: Any
) -> None:
    """Show `frame` without its index. `name` is the files' stem, and unique on the page."""
    dataframe_options.setdefault("alt", name.replace("-", " "))
    st.dataframe(frame, hide_index=True, **dataframe_options)
    downloads(frame, name, latex=latex)


def show_figures(frame: pd.DataFrame, name: str, pattern: str = "%.3g", **options: Any) -> None:
    """A table whose decimals are rounded on the page; the download has them all."""
    digits = dict.fromkeys(
        frame.select_dtypes(float), st.column_config.NumberColumn(format=pattern)
    )
    show_table(frame, name, column_config=digits, **options)


def downloads(frame: pd.DataFrame, name: str, *, latex: str | None = None) -> None:
    """Only the buttons, for figures that are shown some other way."""

    def csv() -> bytes:
        # Without the byte-order mark Excel would assume a legacy code page.
        return to_csv(list(frame.columns), frame.itertuples(index=False)).encode("utf-8-sig")

    with st.container(horizontal=True):
        _button("CSV", csv, f"{name}.csv", "text/csv")
        if latex:
            _button("LaTeX", lambda: latex.encode(), f"{name}.tex", "application/x-tex")


def _button(label: str, data: Callable[[], bytes], file_name: str, mime: str) -> None:
    st.download_button(
        label, data, file_name, mime, key=file_name, on_click="ignore", icon=":material/download:"
    )
