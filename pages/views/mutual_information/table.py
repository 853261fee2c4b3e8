"""Two variables from the visitor's own table or corpus."""

import shlex
from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter
from typing import Any

import pandas as pd
import streamlit as st

from entropy_core.corpus import Table
from entropy_core.information import contingency, corpus_variables, two_variables
from entropy_core.information.labels import column_names
from entropy_core.information.measures import association
from entropy_core.information.permutation_test import seconds_per_shuffle
from entropy_core.information.result import Association
from entropy_core.information.variables import Variables
from entropy_core.studies.adjectives import METHODS
from pages.common import association as shared
from pages.common.compute import compute
from pages.common.loading.attempts import reading_seconds
from pages.common.loading.study_files import Loaded, privately, study_file
from pages.common.page import reproduce
from pages.common.settings import Settings, Unit
from pages.common.tables import show_table
from pages.common.text import plain, show_warnings
from pages.views.mutual_information import report

LAYOUTS = {"columns": "One observation a row", "contingency": "A contingency table"}
Names = tuple[str, ...]  # the variables of a corpus
_FORMATS = ("observations", "conllu", "vertical", "tagged", "trees", "chat")
_ROWS_READ_A_SECOND = 1_000_000
_MOST_SECONDS = 20
_ROLES = {
    "x": ("X", "Such as the adjective. The number to report is the same if X and Y are swapped."),
    "y": ("Y", "Best the variable with fewer values, such as the gender."),
    "by": (
        "Permute by",
        "What Y belongs to, such as the noun that has the gender, or the speaker who has the "
        "dialect. Those are then the evidence. Otherwise every row counts as independent, and the "
        "habits of one speaker pass for an association.",
    ),
    "counts": ("Counts", "How often each row was observed."),
}
_EXAMPLES = """\
Upload a CSV, TSV or .xlsx table with a header, above. It may be laid out in either way:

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

Or upload a treebank, a transcript or a zip of texts, and choose two variables of its words, such
as lemma and tag, or form and speaker.
"""


def show(settings: Settings) -> None:
    loaded = study_file(
        "variables",
        "Your table",
        corpus_variables.table_or_names,
        explanation="CSV, TSV or .xlsx with a header, or an annotated corpus.",
        several=True,
        table=True,
        corpus_format=_FORMATS,
    )
    with st.sidebar:
        choices = _choices(loaded) if loaded else {}
    shuffling = shared.shuffling_controls(settings, METHODS)
    settings.lacks_upload("table", loaded=bool(loaded))
    if not loaded:
        st.markdown(_EXAMPLES)
        return
    try:
        _results(loaded, choices, shuffling)
    finally:  # most needed when the table could not be used
        if isinstance(loaded.value, Table):
            _preview(loaded.value)


def _choices(loaded: Loaded[Table | Names]) -> dict[str, Any]:
    """The arguments of `from_contingency`, `from_columns` or `from_tokens`. Not in the link."""
    found = loaded.value

    def kept(name: str) -> dict[str, Any]:
        return {"key": f"variables.{loaded.serial}.{name}", "persist_state": "session"}

    def menus(names: Sequence[str], **defaults: int | None) -> dict[str, int | None]:
        """A number from 1 for each role."""
        chosen, shown = {}, ["None", *names]
        for role, default in defaults.items():
            (label, explanation), numbers = _ROLES[role], range(role in ("x", "y"), len(shown))
            index = numbers.index(default or 0)
            menu = st.selectbox(
                label, numbers, index, shown.__getitem__, help=explanation, **kept(role)
            )
            chosen[role] = menu or None
        return chosen

    if not isinstance(found, Table):
        x, y, by = (
            found.index(name) + 1 if name else None for name in corpus_variables.suggest(found)
        )
        return {role: n and found[n - 1] for role, n in menus(found, x=x, y=y, by=by).items()}
    if len(found.header) < 2 or not found.rows:
        return {"transpose": False}  # which will say what is wrong
    crossed, (x, y, counts) = privately(
        "suggestions",
        loaded.serial,
        lambda: (contingency.looks_like_contingency(found), two_variables.suggest_columns(found)),
    )
    layout = st.radio("Layout", list(LAYOUTS), int(crossed), LAYOUTS.__getitem__, **kept("layout"))
    if layout == "contingency":
        explanation = "X is normally the rows. Let Y be the variable with fewer values."
        return {"transpose": st.toggle("X is the columns", help=explanation, **kept("transpose"))}
    return menus(column_names(found.header), x=x, y=y, by=None, counts=counts)


def _command(
    loaded: Loaded[Table | Names], choices: dict[str, Any], shuffling: shared.Shuffling
) -> str:
    if "transpose" in choices:
        flags = ["--contingency", *["--transpose"] * choices["transpose"]]
    else:
        names = column_names(loaded.value.header) if isinstance(loaded.value, Table) else []
        flags = [
            f"--{'count-column' if role == 'counts' else role}={names[it - 1] if names else it}"
            for role, it in choices.items()
            if it
        ]
    words = [*loaded.names, *loaded.flags, *flags, *shuffling.flags()]
    return shlex.join(["entropy-core", "mi", *words])


def _variables(loaded: Loaded[Table | Names], choices: dict[str, Any], command: str) -> Variables:
    read: Callable[..., Variables]
    if isinstance(source := loaded.value, Table):
        read = (
            contingency.from_contingency if "transpose" in choices else two_variables.from_columns
        )
        seconds = len(source.rows) / _ROWS_READ_A_SECOND
        read = partial(read, source)
    else:
        options: dict[str, Any] = loaded.options
        read = partial(corpus_variables.from_tokens, loaded.uploads, **options)
        seconds = reading_seconds(loaded.uploads)
    return compute(read, **choices, seconds=seconds, command=command, label="Reading", cache=False)


def _results(
    loaded: Loaded[Table | Names], choices: dict[str, Any], shuffling: shared.Shuffling
) -> None:
    command, unit = _command(loaded, choices, shuffling), shuffling.unit
    with st.container():
        key = (loaded.serial, *choices.items())
        variables = privately("variables", key, lambda: _variables(loaded, choices, command))
    # A large table still gets its estimate, from as many shuffles as there is time for.
    asked, each = (
        shuffling.permutations,
        seconds_per_shuffle(variables.joint, shuffling.methods, True),
    )
    if asked == shared.PERMUTATIONS and asked * each > _MOST_SECONDS:
        shuffling = shuffling._replace(permutations=100 if 100 * each <= _MOST_SECONDS else 0)
        command = _command(loaded, choices, shuffling)
    results = compute(
        association,
        variables.joint,
        **report.arguments(shuffling),
        test_vi=True,
        seconds=shuffling.seconds(variables.joint, test_vi=True)
        + 1e-6 * len(variables.joint.count),
        command=command,
        label="Shuffling",
    )
    best, first = results.pop("auto"), results[shuffling.methods[0]]
    chance = ""
    if shuffling.permutations:
        chance = f", and {first.shuffled_mi.mean():.3g} on average by chance, in shuffled data"
    st.markdown(
        f"{report.headline(best, f'{plain(variables.x)} and {plain(variables.y)}', unit)}  \n"
        f"By subtracting entropies, {shared.label(first.method)} finds {first.mi:.3g} {unit.name}"
        f"{chance}."
    )
    cautions = [*variables.warnings, *best.warnings, *first.warnings]
    if shuffling.permutations < asked:
        done = "has only 100 permutations" if shuffling.permutations else "was skipped"
        cautions.append(f"To save time the test {done}. The command below can run more.")
    show_warnings(cautions)
    shared.estimates_chart(best, results, "table-mi", unit)
    about = [variables.describe(), *variables.notes, best.reason]
    st.caption(f"{plain(' '.join(about))} A star marks p ≤ 0.05.")
    st.markdown(report.conditional_entropies(variables, best, unit))
    _table(best, results, unit)
    report.for_the_paper(variables, best, unit)
    reproduce(command=command)


def _table(best: Association, results: shared.Results, unit: Unit) -> None:
    columns = {
        f"MI ({unit.name})": "mi",
        f"Low ({unit.name})": "mi_low",
        f"High ({unit.name})": "mi_high",
        "NMI (%)": "nmi",
        "p of MI": "mi_p",
        f"H(X) ({unit.name})": "h_x",
        f"H(Y) ({unit.name})": "h_y",
        f"H(X | Y) ({unit.name})": "h_x_given_y",
        f"VI ({unit.name})": "vi",
        "p of VI": "vi_p",
    }
    frame = pd.DataFrame(
        [[label, *attrgetter(*columns.values())(r)] for label, r in report.rows(best, results)],
        columns=["Estimator", *columns],
    )
    frame["NMI (%)"] *= 100
    formats = shared.figure_formats(columns)
    show_table(frame, "mutual-information", column_config=formats, placeholder="")


def _preview(table: Table) -> None:
    with st.expander("How the table was read", icon=":material/table_view:"):
        st.caption(f"{len(table.rows):,} rows and {len(table.header):,} columns. It begins:")
        frame = pd.DataFrame(table.rows[:8], columns=column_names(table.header))
        st.dataframe(frame.iloc[:, :50], hide_index=True, alt="The first rows of your table")
