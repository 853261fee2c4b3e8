"""Your corpus: what is the entropy of my data, and which number do I report?"""

import streamlit as st

from entropy_core.estimators import ESTIMATORS
from pages.common.page import page
from pages.common.upload import (
    corpus_loader,
    current_corpus,
    is_example,
    loaded_corpora,
    reading_panel,
)
from pages.views import your_corpus_compare, your_corpus_estimate, your_corpus_shape
from pages.views.your_corpus_controls import estimator_controls

VIEWS = {
    "estimate": "Estimate",
    "settling": "How the estimates settle",
    "frequencies": "Frequencies",
    "compare": "Compare corpora",
}

with page(
    "your_corpus", "What is the entropy of my data, and which number do I report?"
) as settings:
    view = settings.view(VIEWS)
    with st.sidebar:
        corpus_loader()
        corpus = current_corpus()
    own = len(loaded_corpora()) > 1 if view == "compare" else not is_example()
    settings.lacks_upload("corpus", loaded=own)
    if view == "compare":
        your_corpus_compare.show(settings)
    elif view == "frequencies":
        reading_panel()
        your_corpus_shape.frequencies(corpus)
    else:
        reading_panel()
        with st.sidebar, st.expander("Estimators and unit"):
            choices = estimator_controls(settings, corpus.types)
            methods = settings.estimators(list(ESTIMATORS))
        if view == "estimate":
            your_corpus_estimate.show(corpus, methods, choices)
        else:
            your_corpus_shape.settle(corpus, methods, choices)
