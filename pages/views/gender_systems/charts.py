"""Heatmaps and dendrograms of languages."""

from typing import Any

import numpy as np
from scipy.cluster import hierarchy

from entropy_core.information.permutation_test import is_significant
from entropy_core.studies.swadesh import Comparison
from pages.common import charts
from pages.common.settings import Unit
from pages.common.text import short_label

_SHADES = [[0, "#f2f7fb"], [1, "#2f86c5"]]  # light enough throughout for black figures
_MOST_WITH_FIGURES = 24  # languages; beyond it a cell has room for its star alone


def leaf_order(comparison: Comparison, method: str, measure: str) -> list[int]:
    return _layout(comparison, method, measure)["leaves"]


def heatmap(
    comparison: Comparison,
    method: str,
    measure: str,
    order: list[int],
    scale: tuple[float, float],
    unit: Unit,
) -> None:
    values, p_values = (
        comparison.matrix(method, figure)[np.ix_(order, order)]
        for figure in (measure, f"{measure}_p")
    )
    names = _names(comparison, order)

    def text(i: int, j: int) -> str:
        figure = (
            f"{values[i, j]:z.2f}".replace("0.", ".") if len(order) <= _MOST_WITH_FIGURES else ""
        )
        return figure + "*" * is_significant(p_values[i, j])

    def hover(i: int, j: int) -> str:
        figures = f"{measure.upper()} {values[i, j]:.3f} {unit.name}, p = {p_values[i, j]:.3g}"
        return f"{names[i]} and {names[j]}<br>{figures}"

    def grid(cell: Any, blank: object) -> list[list[object]]:
        places = range(len(order))
        return [[blank if np.isnan(values[i, j]) else cell(i, j) for j in places] for i in places]

    trace = {
        "type": "heatmap",
        "z": grid(values.item, None),
        "text": grid(text, ""),
        "texttemplate": "%{text}",
        # Left to fit the longest figure, Plotly would shrink them all past reading.
        "textfont": {"color": "black"} | ({"size": 12} if len(order) <= 10 else {}),
        "hovertext": grid(hover, ""),
        "hoverinfo": "text",
        "hoverongaps": False,
        "zmin": scale[0],
        "zmax": scale[1],
        "colorscale": _SHADES,
        "reversescale": measure == "vi",
        "showscale": len(order) > _MOST_WITH_FIGURES,
        "xgap": 1,
        "ygap": 1,
    }
    ticks = _ticks(names, range(len(order)))
    layout = {
        "title": charts.title(f"{charts.style(method).label}: {measure.upper()} in {unit.name}"),
        "xaxis": ticks | {"tickangle": -45},
        "yaxis": ticks | {"autorange": "reversed"},
    }
    alt = f"{measure.upper()} between every two languages, by {charts.style(method).label}"
    height = max(420, 110 + 18 * len(order))
    charts.show([trace], layout, f"{measure}-heatmap-{method}", alt=alt, height=height)


def dendrogram(
    comparison: Comparison, method: str, measure: str, tallest: float, unit: Unit
) -> None:
    tree, style = _layout(comparison, method, measure), charts.style(method)
    trace = {
        "type": "scatter",
        "mode": "lines",
        "x": [x for bracket in tree["dcoord"] for x in (*map(float, bracket), None)],
        "y": [y for bracket in tree["icoord"] for y in (*bracket, None)],
        "line": {"color": style.colour, "width": 2},
        "hovertemplate": "%{x:.3f}<extra></extra>",
    }
    leaves = len(tree["leaves"])
    # SciPy puts the leaves at 5, 15, 25, ...
    ticks = _ticks(_names(comparison, tree["leaves"]), range(5, 10 * leaves, 10))
    layout = {
        "title": charts.title(style.label),
        "xaxis": charts.axis(f"Distance ({unit.name})", range=[0, 1.05 * float(tallest) or 1]),
        "yaxis": ticks | {"range": [10 * leaves, 0]},
        "showlegend": False,
    }
    alt = f"The languages clustered on {measure.upper()}, by {style.label}"
    charts.show([trace], layout, f"{measure}-tree-{method}", alt=alt, height=100 + 19 * leaves)


def _layout(comparison: Comparison, method: str, measure: str) -> dict[str, Any]:
    """Branches in an order that the tree's shape alone decides, so that equal trees look equal."""
    joins = comparison.joins(method, measure)
    first_leaf = list(range(len(joins) + 1))
    for join in joins:
        join[:2] = sorted(join[:2], key=lambda branch: first_leaf[int(branch)])
        first_leaf.append(first_leaf[int(join[0])])
    return hierarchy.dendrogram(joins, no_plot=True)


def _names(comparison: Comparison, order: list[int]) -> list[str]:
    return [short_label(comparison.table.name(comparison.languages[i]), 24) for i in order]


def _ticks(names: list[str], places: range) -> dict[str, Any]:
    plain_axis = {"showgrid": False, "zeroline": False}
    return {"tickvals": list(places), "ticktext": names, **plain_axis}
