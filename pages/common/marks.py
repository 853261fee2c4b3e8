"""Reference lines, bars and intervals for charts."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from entropy_core.comparison.corpora import Bounded
from entropy_core.estimation.summary import span
from entropy_core.estimation.tokens import Estimate
from pages.common.charts import NEUTRAL, Trace


def line(name: str, x: ArrayLike, y: ArrayLike, dash: str = "dash", colour: str = NEUTRAL) -> Trace:
    """A reference line that the legend names."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": np.asarray(x).tolist(),
        "y": np.asarray(y).tolist(),
        "line": {"color": colour, "dash": dash, "width": 2.5},
    }


def bars(name: str, x: ArrayLike, y: ArrayLike, colour: str, hatched: bool = False) -> Trace:
    pattern = {"shape": "/" if hatched else "", "fillmode": "replace", "solidity": 0.4}
    return {
        "type": "bar",
        "name": name,
        "x": np.asarray(x).tolist(),
        "y": np.asarray(y).tolist(),
        "marker": {"color": colour, "pattern": pattern, "line": {"color": colour, "width": 1}},
    }


def interval_marks(
    name: str,
    rows: Sequence[str] | Sequence[float],
    values: Sequence[Estimate] | Sequence[Bounded],
    colour: str,
    marker: str,
) -> Trace:
    """One dot and error bar a row. A side without a bound is labelled instead of drawn."""
    above = [x.high - x.value for x in values]
    below = [x.value - x.low for x in values]
    reaches_by_side = {
        side: [reach if math.isfinite(reach) else 0 for reach in reaches]
        for side, reaches in (("array", above), ("arrayminus", below))
    }
    outline = {"line": {"width": 2}} if marker.endswith("-open") else {}
    return {
        "type": "scatter",
        "mode": "markers+text",
        "name": name,
        "x": [x.value for x in values],
        "y": list(rows),
        "error_x": {"color": colour, "thickness": 2, "width": 4, **reaches_by_side},
        "marker": {"color": colour, "symbol": marker, "size": 11} | outline,
        "text": ["" if math.isfinite(x.high - x.low) else " unbounded" for x in values],
        "textposition": "middle right",
        "cliponaxis": False,
        "hovertext": [f"{x.value:.3f} ({span(x.low, x.high)})" for x in values],
        "hoverinfo": "text+name",
    }
