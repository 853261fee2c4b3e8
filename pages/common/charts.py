"""One look for every chart. Traces and layouts are plain dicts, as Plotly's schema has them."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from numpy.typing import ArrayLike

from entropy_core.estimators import ESTIMATORS

Trace = dict[str, Any]

IMAGE_FORMAT = "image_format"
NEUTRAL = "#808495"  # for the truth and other guides; it reads on light and on dark
ACCENT = "#2f86c5"
FONT = {"size": 14}  # Streamlit's 12 is too small for a projector
LEGEND = {
    "orientation": "h",
    "xref": "container",
    "yref": "container",
    "x": 0,
    "y": 0,
    "yanchor": "bottom",
    "tracegroupgap": 0,
    "font": FONT,
}

# Okabe and Ito's colours, then Tol's, less those that vanish on white or on black. Thirteen
# colours cannot all be told apart, so each estimator has its own marker too.
_COLOURS = [
    "#8c8c8c",
    "#E69F00",
    "#56B4E9",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#1f6fd0",
    "#999933",
    "#44AA99",
    "#a9714b",
    "#CC6677",
    "#8f6fe0",
    "#EE3377",
]
_MARKERS = [
    "circle",
    "square",
    "diamond",
    "triangle-up",
    "triangle-down",
    "x",
    "cross",
    "pentagon",
    "hourglass",
    "bowtie",
    "triangle-left",
    "hexagram",
    "star",
]


class Style(NamedTuple):
    label: str
    colour: str
    marker: str


def style(method: str) -> Style:
    position = list(ESTIMATORS).index(method)
    colour, marker = _COLOURS[position % len(_COLOURS)], _MARKERS[position % len(_MARKERS)]
    return Style(ESTIMATORS[method].label, colour, marker)


def full_name(method: str) -> str:
    """Such as "Chao-Shen (CS)": for a sentence beside a legend that has only the label."""
    name, label = ESTIMATORS[method].name, ESTIMATORS[method].label
    return name if label == name else f"{name} ({label})"


def label_key(methods: Sequence[str]) -> str:
    """What the labels stand for, as a sentence."""
    chosen = [ESTIMATORS[method] for method in methods]
    key = "; ".join(f"{e.label}: {e.name}" for e in chosen if e.label != e.name)
    return key and f"{key}."


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def curve(method: str, x: ArrayLike, y: ArrayLike, **extra: Any) -> Trace:
    """An estimator's line, in its colour and marker."""
    label, colour, marker = style(method)
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "x": np.asarray(x).tolist(),
        "y": np.asarray(y).tolist(),
        "name": label,
        "legendgroup": method,
        "line": {"color": colour, "width": 2},
        "marker": {"color": colour, "symbol": marker, "size": 8},
    } | extra


def band(method: str, x: ArrayLike, low: ArrayLike, high: ArrayLike, **extra: Any) -> Trace:
    """A shaded range that goes with an estimator's `curve`."""
    xs = np.asarray(x).tolist()
    return {
        "type": "scatter",
        "mode": "none",
        "x": xs + xs[::-1],
        "y": np.asarray(high).tolist() + np.asarray(low).tolist()[::-1],
        "fill": "toself",
        "fillcolor": translucent(style(method).colour, 0.2),
        "legendgroup": method,
        "showlegend": False,
        "hoverinfo": "skip",
    } | extra


def axis(title: str, *, log: bool = False, **extra: Any) -> dict[str, Any]:
    """An axis; give its unit in the title."""
    scale = {"type": "log"} if log else {}
    return {"title": {"text": title, "font": {"size": 16}, "standoff": 10}, **scale, **extra}


def title(text: str) -> dict[str, Any]:
    """A heading that stays with the chart when it is saved."""
    return {"text": text, "font": {"size": 16}, "x": 0, "y": 1, "yanchor": "top", "pad": {"t": 6}}


def guide(*, x: float | None = None, y: float | None = None) -> dict[str, Any]:
    """A dashed line across the chart, for the layout's `shapes`."""
    line = {"type": "line", "line": {"color": NEUTRAL, "width": 1.5, "dash": "dash"}}
    if x is None:
        return line | {"xref": "x domain", "x0": 0, "x1": 1, "y0": y, "y1": y}
    return line | {"yref": "y domain", "y0": 0, "y1": 1, "x0": x, "x1": x}


def show(
    traces: Sequence[Trace], layout: dict[str, Any], name: str, *, alt: str, height: int = 400
) -> None:
    """Draw a chart. `name` is the saved image's stem, and unique on the page."""
    common: dict[str, Any] = {
        "height": height,
        "margin": {"l": 0, "r": 0, "t": 30, "b": 10, "pad": 4},
        "legend": LEGEND,
        "font": FONT,
        "modebar": {"color": NEUTRAL},
        "dragmode": False,  # or a phone could not scroll past the chart
    }
    layout = common | layout
    for letter in "xy":
        given = layout.get(f"{letter}axis", {})
        ticks = _log_ticks(traces, letter) if given.get("type") == "log" else {}
        layout[f"{letter}axis"] = {"automargin": True, "tickfont": FONT} | ticks | given
    # Validating a figure takes longer than the simulation behind it; the tests validate instead.
    figure = go.Figure({"data": list(traces), "layout": layout}, _validate=False)
    image = {"format": st.session_state.get(IMAGE_FORMAT, "png"), "filename": name, "scale": 2}
    config = {
        "displayModeBar": True,
        "displaylogo": False,
        "modeBarButtons": [["toImage", "zoom2d", "resetScale2d"]],
        "toImageButtonOptions": image,
    }
    st.plotly_chart(figure, key=f"chart:{name}", config=config, alt=alt, height=height)


def _log_ticks(traces: Sequence[Trace], letter: str) -> dict[str, Any]:
    """Powers of ten, or plain numbers where too few powers would be in range."""
    values = [value for trace in traces for value in trace[letter] if 0 < value < math.inf] or [1]
    decades = math.log10(max(values)) - math.log10(min(values))
    if decades >= 1.99:
        return {"dtick": math.ceil(decades / 10), "exponentformat": "power"}
    if decades == 0:
        return {"tickvals": values[:1], "tickformat": ",.8~g"}
    # "D2" is 1, 2, 5, 10. Within a shorter range Plotly finds even steps itself.
    return {"tickformat": ",.8~g"} | ({"dtick": "D2"} if decades > 0.69 else {})
