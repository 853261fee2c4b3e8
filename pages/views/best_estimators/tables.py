"""The best-estimator tables, one of their cells in full, and the paper's Figure 1."""

import shlex
from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd
import streamlit as st

from entropy_core.datasets import LANGUAGES
from entropy_core.estimators import PAPER_METHODS
from entropy_core.simulation.errors import Simulation
from entropy_core.simulation.significance import LEVEL, bonferroni_level, flips_needed, tukey_p
from entropy_core.simulation.truths import Truth
from entropy_core.studies import best
from pages.common import charts
from pages.common.compute import compute
from pages.common.downloads import offer_download
from pages.common.errors import GLOSSARY, NAMES, error_chart, leaders_sentence
from pages.common.loading.upload import reading_panel
from pages.common.settings import Settings
from pages.common.tables import downloads, show_figures
from pages.common.text import plain, short_label

# Pale in both themes, so that one dark ink reads on every cell.
GREENS = [[0, "#f4f8f1"], [1, "#7cc48a"]]
INK = "#14281a"
# Past these, the text would not fit its cell.
MOST_COLUMNS = 10
MOST_WITH_FIGURES = 7  # estimators
VERDICTS = {"same": "= same", "tied": "≈ tied", "different": "<b>≠ differs</b>", None: ""}


def winners(table: best.BestTable, rows: Sequence[Truth], know_k: bool) -> None:
    protocol = best.PROTOCOLS[table.table]
    cautions = [" Here the estimators know K; in the paper they do not."] * know_k
    if set(table.methods) != set(PAPER_METHODS):
        cautions.append(" The rivals here are not the paper's seven.")
    if any(cell.stand_in for cell in table.cells.values()):
        cautions.append(" Stand-in rows use other data than the paper's, so they may well differ.")
    st.markdown(table.summary() + "".join(cautions) + _training_caution(rows, table.methods))
    wide = len(table.sizes) > 4
    places = [st.container(), st.container()] if wide else st.columns(2)
    for place, metric in zip(places, best.METRICS, strict=True):
        with place:
            for start in range(0, len(table.sizes), MOST_COLUMNS):
                _winners_chart(table, metric, table.sizes[start : start + MOST_COLUMNS])
    st.caption(
        "Each cell names the estimator with the least error and, in brackets and by its shade, how "
        f"many rivals (of {len(table.methods) - 1}) it beats by {best.TEST_NAMES[protocol.test]}."
        " “Tied” means that the paper's winner is not significantly worse than ours. "
        + charts.label_key(table.methods),
        help=GLOSSARY,
    )
    if table.differs_as_explained():
        st.info(best.ZIPF_CELL_EXPLANATION, icon=":material/info:")
    records = [asdict(cell) | {"tied": " ".join(cell.tied)} for cell in table.cells.values()]
    frame = _marking_training(pd.DataFrame(records), rows, table.methods)
    downloads(frame, f"table-{protocol.number}", latex=table.latex())


def open_cell(table: best.BestTable, settings: Settings) -> None:
    st.markdown("#### Open a cell", anchors=False)
    rows = list(table.simulations)
    with st.container(horizontal=True):
        # A visitor's own file name stays out of the link.
        keys = [row if row in LANGUAGES or table.table != "unigram" else "own" for row in rows]
        options = {key: table.row_label(row) for key, row in zip(keys, rows, strict=True)}
        row = rows[keys.index(settings.choice("row", "Row", options))]
        n = int(settings.choice("at", "N", {str(n): f"{n:,}" for n in table.sizes}))
        metric = settings.choice("metric", "Error", {m: m.upper() for m in best.METRICS})
        tests = {"permutation": "Paired permutation", "tukey": "Tukey's HSD"}
        test = settings.choice(
            f"{table.table}_test", "Test", tests, best.PROTOCOLS[table.table].test
        )
    result, i = table.simulations[row], table.sizes.index(n)
    order = np.argsort(result.metric(metric)[0][i], kind="stable")
    labels = [charts.style(table.methods[j]).label for j in order]
    if test == "tukey":
        p, level = compute(tukey_p, result.losses(metric)[i], seconds=1, label="Testing"), LEVEL
        basis = "Tukey's p-values already allow for the number of pairs."
    else:
        p = table.permutation_p[row][best.METRICS.index(metric), i]
        level = bonferroni_level(len(labels))
        basis = f"That is {LEVEL} shared among the pairs; {flips_needed(len(labels)):,} sign flips."
    left, right = st.columns(2)
    with left:
        figures = {"Estimator": labels, "Bias (nats)": result.metric("bias")[0][i, order]}
        for name, unit in (("mab", "nats"), ("mse", "nats²")):
            value, error = result.metric(name)
            figures[f"{name.upper()} ({unit})"] = value[i, order]
            if name == metric:
                figures["± s.e."] = error[i, order]
        show_figures(pd.DataFrame(figures), "cell", height="content")
    with right:
        p = p[np.ix_(order, order)]
        _p_value_chart(p, labels, level)
        where = " Point at a cell for its figure." * (len(labels) > MOST_WITH_FIGURES)
        st.caption(f"p-values, best estimator first; * marks p < {level:.2g}. {basis}{where}")
        downloads(pd.DataFrame(p, labels, labels).reset_index(names="Estimator"), "p-values")


def figure(results: dict[str, Simulation], rows: Sequence[Truth]) -> None:
    first = results[rows[0].name]
    st.markdown(
        f"For {rows[0].name}, {leaders_sentence(first, 'mse')} A sharp dip marks where an "
        "estimator's bias changes sign: there it is right by luck."
        + _training_caution(rows, first.methods)
    )
    for start in range(0, len(rows), 2):
        for place, (i, row) in zip(st.columns(2), enumerate(rows[start:], start), strict=False):
            with place:
                title = charts.title(short_label(row.name, 30) + " (stand-in)" * row.stand_in)
                error_chart(results[row.name], "mse", "nats", f"figure-1-{i + 1}", title=title)
    st.caption(charts.label_key(first.methods))
    records = [{"row": name} | record for name, r in results.items() for record in r.rows()]
    downloads(_marking_training(pd.DataFrame(records), rows, first.methods), "figure-1")


def figure_commands(rows: Sequence[Truth], own: list[str], flags: list[str]) -> str:
    truths = [own if row.own else ["--language", row.name] for row in rows]
    return "\n".join(shlex.join(["entropy-core", "simulate", *truth, *flags]) for truth in truths)


def sources(rows: Sequence[Truth], sizes: Sequence[int], methods: Sequence[str]) -> None:
    notes = [note for row in rows for note in (*row.notes(methods), *row.warnings(sizes))]
    if notes:
        st.caption("  \n".join(map(plain, notes)))
        offer_download("unigram", ["Mongolian", "Tagalog"])
    if rows[-1].own:
        reading_panel(among_others=True)


def _trained_on(rows: Sequence[Truth], methods: Sequence[str]) -> list[str]:
    return [row.name for row in rows if row.flatters_lex(methods)]


def _marking_training(
    frame: pd.DataFrame, rows: Sequence[Truth], methods: Sequence[str]
) -> pd.DataFrame:
    """A download leaves the page's caution behind, so it carries its own."""
    trained = _trained_on(rows, methods)
    return frame.assign(lex_trained_on_row=frame["row"].isin(trained)) if trained else frame


def _training_caution(rows: Sequence[Truth], methods: Sequence[str]) -> str:
    trained = ", ".join(_trained_on(rows, methods))
    return trained and f" These lists are **Lex's training data**, which flatters it: {trained}."


def _winners_chart(table: best.BestTable, metric: str, sizes: Sequence[int]) -> None:
    cells = [[table.cells[row, n, metric] for n in sizes] for row in table.simulations]
    names = [short_label(table.row_label(row), 22) for row in table.simulations]
    trace = _grid([[cell.beats for cell in row] for row in cells], len(table.methods) - 1)
    trace["text"] = [[_cell_text(cell) for cell in row] for row in cells]
    layout = {
        "title": charts.title(f"Least {NAMES[metric].lower()} ({metric.upper()})"),
        "xaxis": _labelled("Sample size N (tokens)", [f"{n:,}" for n in sizes]),
        "yaxis": _labelled("", [x.replace(" (", "<br>(") for x in names], autorange="reversed"),
    }
    alt = f"The best estimator by {metric.upper()} for each row and sample size"
    charts.show(
        [trace], layout, f"best-{metric}-from-{sizes[0]}", alt=alt, height=90 + 66 * len(cells)
    )


def _p_value_chart(p: np.ndarray, labels: list[str], level: float) -> None:
    def text(value: float) -> str:
        digits = "&lt;.001" if value < 0.001 else f"{value:.3f}".removeprefix("0")
        return digits + "*" * bool(value < level)

    size = len(labels)
    # The upper triangle would only repeat the lower.
    z = [[int(p[i, j] < level) if j < i else None for j in range(size - 1)] for i in range(1, size)]
    trace = _grid(z, 1)
    figures = [[text(p[i, j]) * (j < i) for j in range(size - 1)] for i in range(1, size)]
    trace["text"] = figures
    if size > MOST_WITH_FIGURES:
        trace["text"] = [["*" * figure.endswith("*") for figure in row] for row in figures]
        trace["textfont"]["size"] = 20
        trace |= {"hovertext": figures, "hoverinfo": "text", "hoverongaps": False}
    layout = {
        "xaxis": _labelled("", labels[:-1], autotickangles=[0, 90]),
        "yaxis": _labelled("", labels[1:], autorange="reversed"),
    }
    charts.show([trace], layout, "p-values", alt="Pairwise p-values", height=60 + 36 * size)


def _grid(z: Sequence[Sequence[int | None]], most: int) -> charts.Trace:
    return {
        "type": "heatmap",
        "z": z,
        "zmin": 0,
        "zmax": most,
        "colorscale": GREENS,
        "showscale": False,
        "xgap": 3,
        "ygap": 3,
        "texttemplate": "%{text}",
        "textfont": {"color": INK, "size": 13},
        "hoverinfo": "skip",
    }


def _labelled(title: str, labels: list[str], **extra: object) -> dict[str, object]:
    ticks = {"tickvals": list(range(len(labels))), "ticktext": labels}
    axis = charts.axis(title) if title else {}
    return axis | ticks | {"showgrid": False, "zeroline": False, "ticklen": 0} | extra


def _cell_text(cell: best.Cell) -> str:
    label = charts.style(cell.best).label
    lines = [f"<b>{label if len(label) < 7 else label[:5] + '.'}</b> ({cell.beats})"]
    if cell.published:
        lines += [f"paper: {charts.style(cell.published).label}", VERDICTS[cell.verdict]]
    return "<br>".join(lines)
