"""Two variables from the visitor's own table."""

import shlex
from typing import Any

import pandas as pd
import streamlit as st

from entropy_core.corpus import Table, read_table
from entropy_core.information import contingency, two_variables
from entropy_core.information.labels import column_names
from entropy_core.information.measures import association
from entropy_core.information.variables import Variables
from entropy_core.studies.adjectives import METHODS
from pages.common import association as shared
from pages.common import charts
from pages.common.compute import compute
from pages.common.loading.study_files import Loaded, privately, study_file
from pages.common.page import reproduce
from pages.common.settings import Settings
from pages.common.tables import show_table
from pages.common.text import plain, show_warnings

LAYOUTS = {"columns": "One observation a row", "contingency": "A contingency table"}
_ROWS_READ_A_SECOND = 200_000
_EXAMPLES = """\
Upload a CSV, TSV or .xlsx table with a header, in the sidebar. It may be laid out in either way:

| verb | construction | speaker |
|---|---|---|
| give | double object | A |
| send | prepositional | B |

*One observation a row: choose any two columns, and if you like a column of counts.*

| verb | double object | prepositional |
|---|--:|--:|
| give | 46 | 15 |
| send | 6 | 11 |

*A contingency table: the cells are counts.*
"""


def show(settings: Settings) -> None:
    with st.sidebar:
        loaded = study_file(
            "variables",
            "Your table",
            read_table,
            explanation="CSV, TSV or .xlsx, with a header.",
            table=True,
            corpus_format="observations",
        )
        choices = _choices(loaded) if loaded else {}
    shuffling = shared.shuffling_controls(settings, METHODS)
    settings.lacks_upload("table", loaded=bool(loaded))
    if not loaded:
        st.markdown(_EXAMPLES)
        return
    try:
        _results(loaded, choices, shuffling)
    finally:  # most needed when the table could not be used
        _preview(loaded.value)


def _choices(loaded: Loaded[Table]) -> dict[str, Any]:
    """The arguments of `from_contingency` or `from_columns`. They stay out of the link."""
    table = loaded.value
    if len(table.header) < 2 or not table.rows:
        return {"transpose": False}  # which will say what is wrong

    def kept(name: str) -> dict[str, Any]:
        return {"key": f"variables.{loaded.serial}.{name}", "persist_state": "session"}

    crossed, (x, y, counts) = privately(
        "suggestions",
        loaded.serial,
        lambda: (contingency.looks_like_contingency(table), two_variables.suggest_columns(table)),
    )
    layout = st.radio("Layout", list(LAYOUTS), int(crossed), LAYOUTS.__getitem__, **kept("layout"))
    if layout == "contingency":
        explanation = "X is normally the rows. Let Y be the variable with fewer values."
        return {"transpose": st.toggle("X is the columns", help=explanation, **kept("transpose"))}
    names = ["None", *column_names(table.header)]

    def column(name: str, label: str, default: int | None, explanation: str) -> int | None:
        numbers = range(name in ("x", "y"), len(names))
        index = numbers.index(default or 0)
        chosen = st.selectbox(
            label, numbers, index, names.__getitem__, help=explanation, **kept(name)
        )
        return chosen or None

    return {
        "x": column("x", "X", x, "Best the variable with more values, such as the adjective."),
        "y": column("y", "Y", y, "Best the variable with fewer values, such as the gender."),
        "by": column(
            "by",
            "Permute by",
            None,
            "What Y belongs to, such as the noun that has the gender, or the speaker who has the "
            "dialect. Its rows are then shuffled together. Otherwise the test takes every row "
            "for independent evidence, and finds significance too easily.",
        ),
        "counts": column("counts", "Counts", counts, "How often each row was observed."),
    }


def _command(loaded: Loaded[Table], choices: dict[str, Any], shuffling: shared.Shuffling) -> str:
    if "transpose" in choices:
        flags = ["--contingency", *["--transpose"] * choices["transpose"]]
    else:
        names = column_names(loaded.value.header)
        flags = [
            f"--{'count-column' if role == 'counts' else role}={names[number - 1]}"
            for role, number in choices.items()
            if number
        ]
    words = [*loaded.names, *loaded.flags, *flags, *shuffling.flags()]
    return shlex.join(["entropy-core", "mi", *words])


def _results(loaded: Loaded[Table], choices: dict[str, Any], shuffling: shared.Shuffling) -> None:
    command, table, unit = _command(loaded, choices, shuffling), loaded.value, shuffling.unit
    read = contingency.from_contingency if "transpose" in choices else two_variables.from_columns
    seconds = len(table.rows) / _ROWS_READ_A_SECOND
    with st.container():
        variables: Variables = privately(
            "variables",
            (loaded.serial, *choices.items()),
            lambda: compute(read, table, **choices, seconds=seconds, command=command, cache=False),
        )
    results = compute(
        association,
        variables.joint,
        **shuffling.arguments(),
        test_vi=True,
        seconds=shuffling.seconds(variables.joint, test_vi=True),
        command=command,
        label="Shuffling",
    )
    first = results[shuffling.methods[0]]
    st.markdown(
        f"Between {plain(variables.x)} and {plain(variables.y)}, {shared.label(first.method)} "
        f"finds an MI of **{first.mi:.3g} {unit.name}**, and {first.shuffled_mi.mean():.3g} on "
        f"average by chance, in shuffled data. {shared.verdict(results)}"
    )
    show_warnings([*variables.warnings, *first.warnings])
    shared.estimates_chart(results, "table-mi", unit)
    st.caption(f"{plain(variables.describe())} A star marks p ≤ 0.05.")
    entropies = [f"{name} ({unit.name})" for name in ("H(X)", "H(Y)", "H(X | Y)", "MI")]
    figures = [*entropies, "NMI (%)", "p of MI", f"VI ({unit.name})", "p of VI"]
    rows = [
        [
            charts.style(key).label,
            r.h_x,
            r.h_y,
            r.h_x_given_y,
            r.mi,
            100 * r.nmi,
            r.mi_p,
            r.vi,
            r.vi_p,
        ]
        for key, r in results.items()
    ]
    frame = pd.DataFrame(rows, columns=["Estimator", *figures])
    show_table(frame, "mutual-information", column_config=shared.figure_formats(figures))
    reproduce(command=command)


def _preview(table: Table) -> None:
    with st.expander("How the table was read", icon=":material/table_view:"):
        st.caption(f"{len(table.rows):,} rows and {len(table.header):,} columns. It begins:")
        frame = pd.DataFrame(table.rows[:8], columns=column_names(table.header))
        st.dataframe(frame.iloc[:, :50], hide_index=True, alt="The first rows of your table")
