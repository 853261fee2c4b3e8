"""Compare: how wrong is each estimator for this distribution and this N?"""

import shlex

import streamlit as st

from entropy_core.simulation.errors import rough_seconds, simulate
from pages.common.compute import compute
from pages.common.experiment import experiment_controls, size_control
from pages.common.loading.upload import reading_panel, say_if_example
from pages.common.page import page, reproduce
from pages.common.text import plain, show_warnings
from pages.views.compare import sections as views
from pages.views.compare.controls import truth_controls

with page("compare", "How wrong is each estimator?") as settings:
    with st.sidebar:
        truth, truth_flags = truth_controls(settings)
        sizes = size_control(settings, "n", (10, 10_000))
        with st.expander("Estimators and simulation"):
            unit, alpha = settings.unit(), settings.alpha()
            experiment = experiment_controls(settings, repeats=200)

    with st.container(horizontal=True, horizontal_alignment="distribute"):
        view = settings.view(views.VIEWS)
        metric = views.metric_control(settings) if view != "distribution" else "mse"
        if view in ("curves", "spread"):
            settings.pick_out(experiment.methods)

    if truth.own:
        say_if_example(settings)
    for note in truth.notes(experiment.methods):
        st.caption(plain(note))

    coverage = metric == "coverage"
    flags = [*experiment.flags(sizes), *unit.flags, *["--coverage"] * coverage]
    flags += ["--alpha", str(alpha)] * (alpha != 1)
    command = shlex.join(["entropy-core", "simulate", *truth_flags, *flags])

    if view == "distribution":
        views.distribution(truth, unit, experiment.seed)
    else:
        result = compute(
            simulate,
            truth.distribution,
            sizes,
            **experiment.arguments(),
            alpha=alpha,
            base=unit.base,
            coverage=coverage,
            seconds=rough_seconds(
                truth.distribution, sizes, experiment.repeats, experiment.methods, coverage
            ),
            command=command,
            label="Drawing samples",
        )
        if view == "curves":
            views.curves(result, metric, unit)
        elif view == "spread":
            views.spread(result, metric, unit, settings)
        else:
            views.table(result, unit)
        views.footnotes(result, experiment.know_k)
        show_warnings(truth.warnings(sizes))
    if truth.own:
        reading_panel()
    reproduce(command=command)
