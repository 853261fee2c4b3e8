"""Best estimators: do the paper's Tables 1, 3 and 4 hold when recomputed?"""

import shlex

import streamlit as st

from entropy_core.simulation.errors import rough_seconds
from entropy_core.simulation.truths import simulate_each
from entropy_core.studies.best import PROTOCOLS, best_table, table_rows
from pages.common.compute import compute
from pages.common.experiment import experiment_controls, size_control
from pages.common.loading.upload import say_if_example
from pages.common.page import page, reproduce
from pages.views.best_estimators import tables as views
from pages.views.best_estimators.controls import VIEWS, grid_control, own_rows

with page("best_estimators", "Do the paper's tables hold when recomputed?") as settings:
    view = settings.view(VIEWS)
    name = "unigram" if view == "figure" else view
    protocol = PROTOCOLS[name]
    # Each table has the paper's own defaults, so each keeps its own settings.
    with st.sidebar:
        if protocol.ks:
            ks = grid_control(settings, f"{view}_k", "Numbers of types, K", protocol.ks, 10**5)
            rows, row_flags = table_rows(name, ks), ["--k", ",".join(map(str, ks))]
        else:
            own, row_flags = own_rows(settings)
            rows = table_rows(name, own=own)
        if view == "figure":
            sizes = size_control(settings, "figure_n", (protocol.sizes[0], protocol.sizes[-1]))
        else:
            label = "Sample sizes, N (tokens)"
            sizes = grid_control(settings, f"{view}_n", label, protocol.sizes, 10**7)
        with st.expander("Estimators and simulation"):
            experiment = experiment_controls(
                settings, protocol.repeats, least_methods=2, repeats_name=f"{view}_repeats"
            )

    if rows[-1].own:
        say_if_example(settings)
    command = shlex.join(["entropy-core", "table", name, *row_flags, *experiment.flags(sizes)])
    seconds = sum(
        rough_seconds(row.distribution, sizes, experiment.repeats, experiment.methods)
        for row in rows
    )
    work = {"seconds": seconds, "label": "Drawing samples", **experiment.arguments()}
    if view == "figure":
        command = views.figure_commands(rows, row_flags, experiment.flags(sizes))
        views.figure(compute(simulate_each, rows, sizes, command=command, **work), rows)
        views.sources(rows, sizes, experiment.methods)
    else:
        table = compute(best_table, name, rows, sizes, command=command, **work)
        views.winners(table, rows, experiment.know_k)
        views.sources(rows, sizes, experiment.methods)
        views.open_cell(table, settings)
    reproduce(command=command)
