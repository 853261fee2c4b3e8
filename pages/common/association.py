"""What the pages on mutual information share: the test's controls, its chart and its table."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from entropy_core.information.direct import UNIT_SECONDS
from entropy_core.information.joint import Joint
from entropy_core.information.permutation_test import is_significant, seconds_per_shuffle
from entropy_core.information.result import Association
from entropy_core.validation import nats_per_unit
from pages.common import charts
from pages.common.settings import Settings, Unit

Results = Mapping[str, Association]

PERMUTATIONS = 1000
GLOSSARY = (
    "**MI**, mutual information: how much knowing one variable tells about the other.  \n"
    "**NMI**: MI as a share of the most it could be, the smaller of the two entropies.  \n"
    "**VI**, variation of information: what each leaves unknown about the other. "
    "It is a distance, 0 for the same grouping.  \n"
    "**Fade**: our estimator of MI, in which rare values may be tied more closely to the other "
    "variable than common ones. It is not peer-reviewed, and builds on **HS**, that of Hernández "
    "and Samengo (2019).  \n"
    "**p**: the share of shuffles of the data that look at least as associated."
)


class Shuffling(NamedTuple):
    methods: tuple[str, ...]
    permutations: int
    seed: int
    unit: Unit

    def arguments(self) -> dict[str, Any]:
        names = ("methods", "permutations", "seed")
        return {name: getattr(self, name) for name in names} | {"base": self.unit.base}

    def flags(self) -> list[str]:
        counts = ["--permutations", str(self.permutations), "--seed", str(self.seed)]
        return ["--methods", ",".join(self.methods), *counts, *self.unit.flags]

    def seconds(self, joint: Joint, test_vi: bool = False) -> float:
        shuffles = self.permutations * seconds_per_shuffle(joint, self.methods, test_vi)
        return shuffles + (UNIT_SECONDS + 5e-6 * len(joint.count)) * joint.is_clustered

    def from_nats(self, value: float) -> float:
        return value / nats_per_unit(self.unit.base)


def shuffling_controls(settings: Settings, methods: Sequence[str]) -> Shuffling:
    with st.sidebar.expander("Estimators and test"):
        unit = settings.unit()
        permutations = settings.steps(
            "permutations",
            "Permutations",
            [100, 200, 500, 1000, 2000, 5000, 10_000, 100_000],
            PERMUTATIONS,
            help="The test compares the data with shuffled copies, in which any association is "
            "chance. The data counts as one of them, so p is never below 1 in this many.",
        )
        seed = settings.seed()
        return Shuffling(settings.estimators(methods), permutations, seed, unit)


def label(method: str) -> str:
    return "the plug-in (MLE)" if method == "mle" else charts.style(method).label


def verdict(results: Results) -> str:
    """A sentence on which estimators' tests are significant."""
    found = [charts.style(key).label for key, r in results.items() if is_significant(r.mi_p)]
    if len(results) == 1:
        return f"The association is **{'significant' if found else 'not significant'}**."
    if len(found) == len(results):
        return "The association is **significant** with every estimator."
    if not found:
        return "The association is **not significant** with any estimator."
    return f"The association is significant with **{', '.join(found)}** only."


def estimates_chart(
    best: Association,
    results: Results,
    name: str,
    unit: Unit | None = None,
    truth: float | None = None,
) -> None:
    """The estimate to report with its interval, then each of the others beside its shuffles.

    It shows MI in `unit`, or without one NMI in per cent.
    """

    def scale(result: Association) -> float:
        return 1 if unit else 100 / (min(result.h_x, result.h_y) or math.inf)

    pattern = "{:#.3g}" if unit else "{:.1f}%"
    traces = _interval_traces(best, scale(best), pattern)
    for position, result in enumerate(results.values()):
        traces += _estimate_traces(result, scale(result), pattern, not position)
    ends = [0, truth or 0, *(x for trace in traces for x in trace["x"])]
    margin = 0.25 * (max(ends) - min(ends)) or 1
    layout: dict[str, Any] = {
        "xaxis": charts.axis(
            f"Mutual information ({unit.name})" if unit else "Normalised mutual information (%)",
            range=[min(ends) - margin, max(ends) + 1.6 * margin],
            showgrid=True,
            zeroline=False,
        ),
        "yaxis": {"type": "category", "range": [len(results) + 0.5, -0.9], "showgrid": False},
    }
    if truth is not None:
        layout["shapes"] = [charts.guide(x=truth) | {"name": "Truth", "showlegend": True}]
    alt = "The MI to report, then each estimator's beside what it finds in shuffled data"
    charts.show(traces, layout, name, alt=alt, height=max(260, 160 + 44 * len(results)))


def figure_formats(columns: Iterable[str]) -> dict[str, Any]:
    """Four decimals, two for a percentage, and as many as a p-value needs."""

    def pattern(column: str) -> str:
        return "%.2f" if "%" in column else "%.3g" if column.split()[0] == "p" else "%.4f"

    return {column: st.column_config.NumberColumn(format=pattern(column)) for column in columns}


def _interval_traces(best: Association, scale: float, pattern: str) -> list[charts.Trace]:
    label, colour, marker = charts.style(best.method)
    name = f"<b>{'Too little data' if best.too_small else 'To report'}</b>"
    interval = {
        "type": "scatter",
        "mode": "lines",
        "x": [best.mi_low * scale, best.mi_high * scale],
        "y": [name, name],
        "line": {"color": colour, "width": 4},
        "name": "95% interval",
        "hoverinfo": "x",
    }
    estimate = {
        "type": "scatter",
        "mode": "markers+text",
        "x": [best.mi * scale],
        "y": [name],
        "text": [f"<b>{pattern.format(best.mi * scale)}</b>, {label}"],
        "textposition": "top center",
        "cliponaxis": False,
        "marker": {"color": colour, "symbol": marker.removesuffix("-open"), "size": 15},
        "showlegend": False,
        "hoverinfo": "text",
    }
    return [interval, estimate]


def _estimate_traces(
    result: Association, scale: float, pattern: str, in_legend: bool
) -> list[charts.Trace]:
    name, colour, marker = charts.style(result.method)
    value, tested = result.mi * scale, len(result.shuffled_mi) > 0
    chance = {
        "type": "scatter",
        "mode": "lines",
        # The test is one-sided, so the bar leaves out the top 5% alone.
        "x": (np.quantile(result.shuffled_mi, [0, 0.95]) * scale).tolist() if tested else [],
        "y": [name, name],
        "line": {"color": charts.translucent(charts.NEUTRAL, 0.45), "width": 14},
        "name": "95% of shuffles (chance)",
        "legendgroup": "chance",
        "showlegend": in_legend,
        "hoverinfo": "x",
    }
    text = pattern.format(value)
    if tested:
        text += f", p = {result.mi_p:.3g}" + "*" * is_significant(result.mi_p)
    estimate = {
        "type": "scatter",
        "mode": "markers+text",
        "x": [value],
        "y": [name],
        "text": [text],
        "textposition": "top center",
        "cliponaxis": False,
        "marker": {"color": colour, "symbol": marker, "size": 13},
        "showlegend": False,
        "hoverinfo": "y+text",
    }
    return [chance, estimate] if tested else [estimate]
