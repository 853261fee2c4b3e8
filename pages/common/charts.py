"""One look for every chart. Traces and layouts are plain dicts, as Plotly's schema has them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import streamlit as st
from numpy.typing import ArrayLike

from pages.common import figure, labels
from pages.common.commands import visitor_uses
from pages.common.styles import ACCENT as ACCENT
from pages.common.styles import INK, LINE_WIDTHS, has_style
from pages.common.styles import NEUTRAL as NEUTRAL
from pages.common.styles import full_name as full_name
from pages.common.styles import label_key as label_key
from pages.common.styles import short_name as short_name
from pages.common.styles import style as style
from pages.common.styles import translucent as translucent

Trace = dict[str, Any]

IMAGE_FORMAT = "image_format"
PICKED = "picked_estimator"  # in the session, for one run of a page
FADED = 0.15
# A saved image cannot use the page's own font, and labels measured in that one would be cut off.
FAMILY = "Arial, Helvetica, sans-serif"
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


def curve(method: str, x: ArrayLike, y: ArrayLike, **extra: Any) -> Trace:
    """An estimator's line, in its colour and marker. The plug-in's is the heavy one."""
    label, colour, marker = style(method)
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "x": np.asarray(x).tolist(),
        "y": np.asarray(y).tolist(),
        "name": label,
        "legendgroup": method,
        "line": {"color": colour, "width": LINE_WIDTHS.get(method, 2)},
        "marker": {"color": colour, "symbol": marker, "size": 10 if method == "mle" else 8},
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


def title(text: str, size: int = 16) -> dict[str, Any]:
    """A heading that stays with the chart when it is saved."""
    return {"text": text, "font": {"size": size}, "x": 0, "y": 1, "yanchor": "top", "pad": {"t": 6}}


def guide(*, x: float | None = None, y: float | None = None) -> dict[str, Any]:
    """A dashed line across the chart, for the layout's `shapes`."""
    line = {"type": "line", "line": {"color": NEUTRAL, "width": 1.5, "dash": "dash"}}
    if x is None:
        return line | {"xref": "x domain", "x0": 0, "x1": 1, "y0": y, "y1": y}
    return line | {"yref": "y domain", "y0": 0, "y1": 1, "x0": x, "x1": x}


def show(
    traces: Sequence[Trace],
    layout: dict[str, Any],
    name: str,
    *,
    alt: str,
    height: int = 400,
    name_lines: bool = False,
    on_click: Callable[[dict[str, Any]], object] | None = None,
) -> None:
    """Draw a chart. `name` is the saved image's stem, and unique on the page.

    Lines are named at their right ends if one is an estimator's `curve`, or with `name_lines`.
    A trace whose `legendgroup` or `meta` is an estimator fades when another is picked out.
    `on_click` is given the marker that was clicked, before the page runs again.
    """
    image = {"format": st.session_state.get(IMAGE_FORMAT, "png"), "filename": name, "scale": 3}
    common: dict[str, Any] = {
        "height": height,
        "margin": {"l": 0, "r": 0, "t": 30, "b": 10, "pad": 4},
        "legend": LEGEND,
        "font": FONT | {"family": FAMILY},
        "modebar": {"color": NEUTRAL},
        "dragmode": False,  # or a phone could not scroll past the chart
        "meta": image | {"ink": INK},  # for browser.js
    }
    layout = common | layout
    for letter in "xy":
        given = layout.get(f"{letter}axis", {})
        ticks = _log_ticks(traces, letter) if given.get("type") == "log" else {}
        layout[f"{letter}axis"] = {"automargin": True, "tickfont": FONT} | ticks | given
    data = _fading(traces, st.session_state.get(PICKED))
    _name_lines(data, layout, name_lines)
    config = {
        "displayModeBar": True,
        "displaylogo": False,
        "modeBarButtons": [["toImage", "zoom2d", "resetScale2d"]],
        "toImageButtonOptions": image,
    }
    key = f"chart:{name}"
    options: dict[str, Any] = {"key": key, "config": config, "alt": alt, "height": height}
    if on_click:

        def clicked() -> None:
            for point in st.session_state[key]["selection"]["points"][:1]:
                on_click(point)

        options |= {"on_select": clicked, "selection_mode": "points"}
    figure.draw({"data": data, "layout": layout}, **options)


def _estimator(trace: Trace) -> str | None:
    keys = (trace.get("legendgroup"), trace.get("meta"))
    return next((key for key in keys if isinstance(key, str) and has_style(key)), None)


def _fading(traces: Sequence[Trace], picked: str | None) -> list[Trace]:
    """Copies of the traces, with every estimator but the picked one faded, if it is among them."""
    methods = [_estimator(trace) for trace in traces]
    kept = {None, picked} if picked and picked in methods else set(methods)
    return [
        trace | ({} if method in kept else {"opacity": FADED})
        for trace, method in zip(traces, methods, strict=True)
    ]


def _name_lines(traces: list[Trace], layout: dict[str, Any], always: bool) -> None:
    """Move what names can be moved from the legend to the ends of their lines."""
    lines = labels.reach_the_edge(traces)
    if not lines or not (always or any(map(_estimator, lines))):
        return
    in_legend = any(t.get("name") and t.get("showlegend", True) and t not in lines for t in traces)
    # Plotly draws the chart over again for each margin that it has to widen, so leave room.
    margin = {"l": 70, "t": 30, "b": 90 if in_legend else 60, "pad": 4}
    guides = [s["y0"] for s in layout.get("shapes", ()) if s.get("xref") == "x domain"]
    found = labels.place(
        [(_line_name(trace), trace) for trace in lines],
        [*traces, {"y": guides}],
        layout,
        layout["height"] - margin["t"] - margin["b"],
    )
    if not found:
        return
    for trace in lines:
        trace["showlegend"] = False
    layout["margin"] = margin | {"r": found.margin}
    layout["annotations"] = [*layout.get("annotations", ()), *found.annotations]
    for letter, span in found.ranges.items():
        layout[letter] = layout[letter] | {"range": span}
    if in_legend:
        layout.setdefault("showlegend", True)


def _line_name(trace: Trace) -> str:
    method, name = _estimator(trace), trace["name"]
    if method and name == style(method).label and not visitor_uses("Mobi"):  # a phone has no room
        name = short_name(method)
    return name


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
