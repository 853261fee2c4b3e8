"""Your corpus: what is the entropy of my data, and which number do I report?"""

import streamlit as st

from entropy_core.estimators import ESTIMATORS
from pages.common.loading.upload import (
    awaits_answer,
    corpus_loader,
    current_corpus,
    is_example,
    loaded_corpora,
    reading_panel,
)
from pages.common.page import page
from pages.views.your_corpus import compare, estimate, shape
from pages.views.your_corpus.controls import estimator_controls

VIEWS = {
    "estimate": "Estimate",
    "settling": "How the estimates settle",
    "frequencies": "Frequencies",
    "compare": "Compare corpora",
}

with page(
    "your_corpus", "What is the entropy of my data, and which number do I report?"
) as settings:
    corpus_loader()
    view = settings.view(VIEWS)
    corpus = current_corpus()
    own = len(loaded_corpora()) > 1 if view == "compare" else not is_example()
    settings.lacks_upload("corpus", loaded=own)
    if awaits_answer():
        pass
    elif view == "compare":
        compare.show(settings)
    elif view == "frequencies":
        reading_panel()
        shape.frequencies(corpus)
    else:
        reading_panel()
        with st.sidebar, st.expander("Estimators and unit"):
            choices = estimator_controls(settings, corpus.types)
            methods = settings.estimators(list(ESTIMATORS))
        if view == "estimate":
            estimate.show(corpus, methods, choices)
        else:
            shape.settle(corpus, methods, choices)
