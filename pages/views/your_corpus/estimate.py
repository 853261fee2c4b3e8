"""The number to report, and every other estimate beside it."""

import shlex
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from entropy_core.citation import bibtex
from entropy_core.corpus import Corpus
from entropy_core.estimation.intervals import INTERVAL_KINDS
from entropy_core.estimation.summary import (
    INDEPENDENCE,
    Sample,
    Summary,
    perplexity,
    span,
    summarise,
)
from entropy_core.estimation.tokens import Estimate
from entropy_core.estimators import ESTIMATORS
from entropy_core.wording import counted
from pages.common import charts
from pages.common.compute import compute
from pages.common.loading.upload import reading_arguments
from pages.common.marks import interval_marks
from pages.common.page import reproduce
from pages.common.settings import Unit
from pages.common.tables import show_table
from pages.common.text import plain, show_warnings
from pages.views.your_corpus.controls import Choices, heading, sample_of


def show(corpus: Corpus, methods: Sequence[str], choices: Choices) -> None:
    sample, unit = sample_of(corpus), choices.unit
    flags = choices.flags() + ["--methods", ",".join(methods)] * (len(methods) < len(ESTIMATORS))
    command = shlex.join(["entropy-core", "estimate", *reading_arguments(corpus), *flags])
    summary = compute(
        summarise,
        sample,
        methods,
        **choices.arguments(),
        seconds=6e-5 * min(corpus.types, 0.4 * corpus.tokens**0.6),  # mostly the bootstrap
        command=command,
        label="Estimating",
    )
    st.markdown(
        f"{heading(corpus)}: {counted(summary.tokens, 'token')} · "
        f"{counted(summary.types, 'type')} · {counted(summary.singletons, 'singleton')} · "
        f"coverage {summary.coverage_text}",
        help="Tokens are occurrences, types are different items, and singletons are types that "
        "occur once. Coverage, 1 − singletons / tokens, estimates the chance that one more token "
        "would be of a type already seen.",
    )
    left, right = st.columns(2, gap="medium")
    with left:
        _headline(summary, sample, unit)
    with right:
        _chart(summary, unit)
        st.caption(INDEPENDENCE)
    _table(summary, sample, unit)
    _for_the_paper(summary)
    reproduce(command=command)


def _headline(summary: Summary, sample: Sample, unit: Unit) -> None:
    best, published = summary.recommended, summary.published
    lead = "Too small to tell" if summary.recommendation.too_small else "Report this"
    with st.container(horizontal=True):
        _metric(f"{lead}: {ESTIMATORS[best.method].label}", best, unit)
        if published.method != best.method:
            _metric(f"Best published: {ESTIMATORS[published.method].label}", published, unit)
    reason, cautions = summary.recommendation.reason, summary.warnings
    if summary.recommendation.too_small:
        cautions = [reason, *cautions]
    else:
        st.markdown(plain(reason))
    show_warnings(cautions)
    types = [perplexity(x, unit.base) for x in (best.value, best.low, best.high)]
    st.markdown(
        f"Entropy is per {sample.counted}. The **perplexity** is **{types[0]:,.1f}** types "
        f"({span(types[1], types[2], ',.1f')}): that many equally likely types would be as hard to "
        "predict."
    )
    if best.method == "lex":
        st.caption("Lex is this project's own estimator, and has not been peer-reviewed.")
    if summary.conditional:
        before = "one" if sample.ngram == 2 else sample.ngram - 1
        st.markdown(
            f"The **conditional entropy** of the next {sample.single}, given the {before} before "
            f"it, is **{summary.conditional[best.method]:.3f} {unit.name}**.",
            help="The entropy of the n-grams less that of their contexts, each estimated with K "
            "unknown. It has no interval, because the errors of the two are not independent. "
            "The table shows how far the estimators disagree.",
        )


def _metric(label: str, found: Estimate, unit: Unit) -> None:
    estimator = ESTIMATORS[found.method]
    st.metric(
        label,
        f"{found.value:.3f} {unit.name}",
        f"95%: {span(found.low, found.high)}",
        delta_color="off",
        delta_arrow="off",
        border=True,
        help=f"{estimator.name} ({estimator.source}). Its interval: "
        f"{INTERVAL_KINDS[found.interval]}.",
    )


def _chart(summary: Summary, unit: Unit) -> None:
    ranked = sorted(summary.estimates.values(), key=lambda found: found.value)
    traces = []
    for found in ranked:
        label, colour, marker = charts.style(found.method)
        report = found is summary.recommended and not summary.recommendation.too_small
        row = f"<b>{label} (report)</b>" if report else label
        traces.append(interval_marks(label, [row], [found], colour, marker))
    layout = {
        "xaxis": charts.axis(f"Entropy and 95% interval ({unit.name})", showgrid=True),
        "yaxis": {"dtick": 1},
        "shapes": [charts.guide(x=summary.recommended.value)],
        "showlegend": False,
    }
    height = max(110 + 23 * len(ranked), 220)
    charts.show(traces, layout, "estimates", alt="Every estimate with its interval", height=height)


def _table(summary: Summary, sample: Sample, unit: Unit) -> None:
    rows = []
    for key, found in summary.estimates.items():
        estimator = ESTIMATORS[key]
        row = {
            "Estimator": estimator.label,
            "Name": estimator.name,
            f"Entropy ({unit.name})": found.value,
            f"Low ({unit.name})": found.low,
            f"High ({unit.name})": found.high,
            "Interval": found.interval,
            "Perplexity (types)": perplexity(found.value, unit.base),
        }
        if summary.conditional:
            row[f"Next {sample.single} ({unit.name})"] = summary.conditional[key]
        rows.append(row)
    frame = pd.DataFrame(rows)
    formats = {
        name: st.column_config.NumberColumn(format="%.3f" if unit.name in name else "%.1f")
        for name in frame.select_dtypes(float)
    }
    show_table(frame, "estimates", column_config=formats, height="content")
    kinds = dict.fromkeys(found.interval for found in summary.estimates.values())
    notes = [f"A **{kind}** interval: {INTERVAL_KINDS[kind]}." for kind in kinds]
    st.caption("  \n".join([*notes, *map(plain, summary.remarks)]))


def _for_the_paper(summary: Summary) -> None:
    st.markdown("**For your methods section**")
    st.code(summary.methods, language=None, wrap_lines=True)
    with st.expander("BibTeX", icon=":material/format_quote:"):
        st.code(bibtex([summary.recommended.method, summary.published.method]), language="latex")
