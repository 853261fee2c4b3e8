"""Handing a chart to Streamlit."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st


class _Finished(go.Figure):
    """A figure that is already as Plotly's schema has it.

    Checking and copying one takes longer than the simulation behind it, so the tests check instead.
    """

    def __init__(self, spec: dict[str, Any]) -> None:
        self._spec = spec

    def to_dict(self) -> dict[str, Any]:
        return self._spec


def draw(spec: dict[str, Any], **options: Any) -> Any:
    """`st.plotly_chart` of a dict with `data` and `layout`."""
    try:
        return st.plotly_chart(_Finished(spec), **options)
    except (AttributeError, TypeError):  # a version that asks more of a figure than `to_dict`
        return st.plotly_chart(go.Figure(spec), **options)
