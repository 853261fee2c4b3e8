"""The list of pages, and what is set up for all of them."""

from pathlib import Path
from typing import Any

import streamlit as st

# A page's file name is its link, so it never changes.
PAGES = {
    "compare": ("Compare", "ssid_chart"),
    "your_corpus": ("Your corpus", "description"),
    "best_estimators": ("Best estimators", "table_chart"),
    "mutual_information": ("Mutual information", "join_inner"),
    "gender_systems": ("Gender systems", "account_tree"),
    "learn": ("Learn", "school"),
}
HOME = "compare"
FOLDER = Path(__file__).resolve().parents[1]

# Streamlit's default margins would push the chart off a laptop's first screen.
STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding-top: 3.6rem; padding-bottom: 3rem; }
@media (min-width: 740px) { [data-testid="stMainBlockContainer"] { padding-inline: 2.5rem; } }
[data-testid="stSidebarHeader"] { height: 2.5rem; margin-bottom: 0; }
</style>"""


def navigation() -> Any:
    """Draw the menu, and return the page that was asked for."""
    st.set_page_config(layout="wide")
    st.session_state["navigated"] = True
    pages = [
        st.Page(FOLDER / f"{name}.py", title=title, icon=f":material/{icon}:", default=name == HOME)
        for name, (title, icon) in PAGES.items()
        if (FOLDER / f"{name}.py").exists()
    ]
    st.html(STYLE)
    return st.navigation(pages, position="top")


def ensure_navigation() -> None:
    """Start again through app.py if Streamlit skipped it, as it does for a server's first link."""
    if "navigated" not in st.session_state:
        navigation()
        st.rerun()
