"""Compare's controls for the truth and the sample sizes."""

import streamlit as st

from entropy_core import distributions
from entropy_core.datasets import LANGUAGES
from entropy_core.simulation.truths import Truth, corpus_truth, language_truth
from pages.common.loading.upload import corpus_loader, current_corpus, reading_arguments
from pages.common.settings import Settings, one_two_five

SOURCES = {
    "zipf": "Zipf",
    "dirichlet": "Dirichlet",
    "mandelbrot": "Zipf-Mandelbrot",
    "uniform": "Uniform",
    **{name.lower(): f"{name} words" for name in LANGUAGES},
    "corpus": "Your corpus",
}

# Building a million probabilities takes longer than sampling from them.
_zipf = st.cache_resource(max_entries=4, show_spinner=False)(distributions.zipf)


def truth_controls(settings: Settings) -> tuple[Truth, list[str]]:
    """The chosen truth, and the arguments that choose it on the command line."""
    source = settings.choice(
        "source",
        "True distribution",
        SOURCES,
        help="Samples are drawn from it, so every estimate can be checked against its entropy. "
        "Zipf is like words, with a long tail of rare types; Dirichlet is like a tag set.",
    )
    if source == "corpus":
        corpus_loader()
        corpus = current_corpus()
        return corpus_truth(corpus.name, corpus.counts), reading_arguments(corpus)
    if source.capitalize() in LANGUAGES:
        return language_truth(source.capitalize()), ["--language", source.capitalize()]

    k = settings.steps("k", "Number of types, K", one_two_five(2, 10**6), 1000)
    shape = _shape_controls(settings, source)
    family = "zipf" if source == "mandelbrot" else source
    build = _zipf if family == "zipf" else getattr(distributions, family)
    flags = [word for name, value in shape.items() for word in (f"--{name}", str(value))]
    truth = Truth(SOURCES[source], build(k, **shape))
    return truth, ["--distribution", family, "--k", str(k), *flags]


def _shape_controls(settings: Settings, source: str) -> dict[str, float]:
    shape = {}
    if source == "dirichlet":
        shape["concentration"] = settings.steps(
            "concentration",
            "Concentration",
            [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 100.0],
            1.0,
            help="Each sample comes from a new random distribution. A low concentration puts most "
            "of the probability on a few types; a high one spreads it evenly.",
        )
    if source in ("zipf", "mandelbrot"):
        explanation = "Probability falls as rank to this power. For words it is near 1."
        shape["exponent"] = settings.slider(
            "exponent", "Exponent", 0.0, 3.0, 1.0, step=0.05, help=explanation
        )
    if source == "mandelbrot":
        explanation = "Added to every rank, which evens out the commonest types."
        shape["shift"] = settings.slider(
            "shift", "Shift", 0.0, 20.0, 2.7, step=0.1, format="%.1f", help=explanation
        )
    return shape
