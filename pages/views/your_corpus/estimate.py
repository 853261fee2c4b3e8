"""The number to report, and every other estimate beside it."""

import shlex
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from entropy_core.citation import bibtex, how_counted
from entropy_core.corpus import Corpus
from entropy_core.estimation.clustered import DocumentEstimate
from entropy_core.estimation.intervals import INTERVAL_KINDS
from entropy_core.estimation.summary import (
    INDEPENDENCE,
    WITHHELD,
    Sample,
    Summary,
    by_basis,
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
    documents = summary.report.documents
    sizes = [
        *[counted(documents, "document")] * (documents > 1),
        counted(summary.tokens, "token"),
        counted(summary.types, "type"),
        counted(summary.singletons, "singleton"),
        f"sample coverage {summary.coverage_text}",
        choices.alphabet,
    ]
    st.markdown(
        f"{heading(corpus)}: {' · '.join(sizes)}",
        help="Tokens are occurrences, types are different items, and singletons are types that "
        "occur once. Sample coverage, 1 − singletons / tokens, estimates the chance that one more "
        "token would be of a type already seen. K is the number of possible types; if you know "
        "it, give it under *Estimators and unit*.",
    )
    left, right = st.columns(2, gap="medium")
    with left:
        _headline(summary, sample, unit)
    with right:
        _chart(summary, unit)
    _for_the_paper(summary, corpus)
    _table(summary, sample, unit)
    reproduce(command=command)


def _headline(summary: Summary, sample: Sample, unit: Unit) -> None:
    best = summary.report
    lead = "Too small to tell" if best.too_small else "Report this"
    with st.container(horizontal=True):
        for label, found in zip((lead, "Best published"), summary.leading, strict=False):
            _metric(label, found, unit)
    show_warnings([summary.reason] * best.too_small + summary.warnings)
    st.markdown(plain(summary.scope))
    if best.too_small:
        return
    types = [perplexity(x, unit.base) for x in (best.value, best.low, best.high)]
    st.markdown(
        f"Entropy is per {sample.counted}. The **perplexity** is **{types[0]:,.1f}** types "
        f"({span(types[1], types[2], ',.1f')}): that many equally likely types would be as hard to "
        "predict."
    )
    if summary.conditional:
        before = "one" if sample.ngram == 2 else sample.ngram - 1
        st.markdown(
            f"The **conditional entropy** of the next {sample.single}, given the {before} before "
            f"it, is **{summary.conditional[best.method]:.3f} {unit.name}** in the pooled counts.",
            help="The entropy of the n-grams less that of their contexts, each estimated with K "
            "unknown and not corrected for clustering. It has no interval, because the errors of "
            "the two are not independent. The table shows how far the estimators disagree.",
        )
    own = " Lex is this project's own estimator, and has not been peer-reviewed."
    st.caption(plain(summary.reason) + own * (best.method == "lex"))


def _metric(label: str, found: DocumentEstimate, unit: Unit) -> None:
    estimator = ESTIMATORS[found.method]
    how = "corrected for clustering" if found.shift else "on the pooled counts"
    st.metric(
        f"{label}: {estimator.label}",
        f"{found.value:.3f} {unit.name}",
        f"95%: {span(found.low, found.high)}",
        delta_color="off",
        delta_arrow="off",
        border=True,
        help=f"{estimator.name} ({estimator.source}), {how}. Its interval: "
        f"{INTERVAL_KINDS[found.interval]}.",
    )


def _chart(summary: Summary, unit: Unit) -> None:
    """The leading figures on top, and under a line those that take tokens as independent."""
    report = summary.report
    pooled = sorted(summary.estimates.values(), key=lambda found: found.value)
    if report.too_small:
        pooled = [replace(found, low=found.value, high=found.value) for found in pooled]
    rows: dict[str, Estimate] = {}
    leading = summary.leading if report.basis != "tokens" else [report]
    for found in pooled:
        if report.basis != "tokens" or found.method != report.method:
            rows[charts.short_name(found.method)] = found
    below = len(rows)
    for lead in reversed(leading):
        row = charts.short_name(lead.method) + by_basis(lead)
        rows[f"<b>{row}</b>" if lead is report else row] = lead
    traces = []
    for row, found in rows.items():
        label, colour, marker = charts.style(found.method)
        traces.append(interval_marks(label, [row], [found], colour, marker))
    layout = {
        "xaxis": charts.axis(f"Entropy ({unit.name})", showgrid=True),
        "yaxis": {"dtick": 1},
        "shapes": [charts.guide(x=report.value), charts.guide(y=below - 0.5)],
        "showlegend": False,
    }
    height = max(90 + 21 * len(rows), 220)
    charts.show(traces, layout, "estimates", alt="Every estimate with its interval", height=height)
    others = "All of these" if report.basis == "tokens" else "Those below the line"
    bars = WITHHELD if report.too_small else "Bars are 95% intervals."
    st.caption(f"{others} take tokens to be independent. {bars}")


def _table(summary: Summary, sample: Sample, unit: Unit) -> None:
    small = summary.report.too_small
    rows = []
    for key, found in summary.estimates.items():
        estimator = ESTIMATORS[key]
        row: dict[str, object] = {
            "Estimator": estimator.label,
            "Name": estimator.name,
            f"Entropy ({unit.name})": found.value,
        }
        if not small:
            row |= {f"Low ({unit.name})": found.low, f"High ({unit.name})": found.high}
            row["Interval"] = found.interval
        row["Perplexity (types)"] = perplexity(found.value, unit.base)
        if summary.conditional:
            row[f"Next {sample.single} ({unit.name})"] = summary.conditional[key]
        rows.append(row)
    frame = pd.DataFrame(rows)
    formats = {
        name: st.column_config.NumberColumn(format="%.3f" if unit.name in name else "%.1f")
        for name in frame.select_dtypes(float)
    }
    st.markdown(f"**Token-level figures.** {INDEPENDENCE} {WITHHELD * small}")
    show_table(frame, "estimates", column_config=formats, height="content")
    kinds = dict.fromkeys(found.interval for found in summary.estimates.values() if not small)
    notes = [f"A **{kind}** interval: {INTERVAL_KINDS[kind]}." for kind in kinds]
    st.caption("  \n".join([*notes, *map(plain, summary.remarks)]))


def _for_the_paper(summary: Summary, corpus: Corpus) -> None:
    st.markdown("**For your methods section**")
    st.code(f"{how_counted(corpus)} {summary.methods}", language=None, wrap_lines=True)
    with st.expander("BibTeX", icon=":material/format_quote:"):
        st.code(bibtex([found.method for found in summary.leading]), language="latex")
