"""Your corpus: what is the entropy of my data, and which number do I report?"""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from entropy_core.comparison.splitting import known_types
from entropy_core.estimators import ESTIMATORS
from pages.common.loading import upload
from pages.common.page import page
from pages.common.settings import Settings
from pages.common.text import plain
from pages.views.your_corpus import compare, estimate, shape
from pages.views.your_corpus.controls import estimator_controls

VIEWS = {
    "estimate": "Estimate",
    "settling": "How the estimates settle",
    "frequencies": "Frequencies",
    "compare": "Compare corpora",
}


def one_corpus(settings: Settings, view: str, beside_views: DeltaGenerator) -> None:
    corpus = upload.current_corpus()
    settings.lacks_upload("corpus", loaded=not upload.is_example())
    upload.reading_panel()
    if view == "frequencies":
        shape.frequencies(corpus)
        return
    with st.sidebar, st.expander("Estimators and unit"):
        choices = estimator_controls(settings, corpus.types, known_types(corpus))
        methods = settings.estimators(list(ESTIMATORS))
    if view == "estimate":
        estimate.show(corpus, methods, choices)
    else:
        with beside_views:
            settings.pick_out(methods)
        shape.settle(corpus, methods, choices)


def several_corpora(settings: Settings) -> None:
    own = upload.loaded_corpora()
    settings.lacks_upload("corpus", loaded=len(own) > 1)
    if len(own) == 1:  # the example's figures would be taken for this corpus's
        st.info(f"Upload one more corpus above, to compare {plain(own[0].name)} with it.")
    else:
        compare.show(settings)


with page(
    "your_corpus", "What is the entropy of my data, and which number do I report?"
) as settings:
    upload.corpus_loader()
    if not upload.awaits_answer():
        top = st.container(horizontal=True, horizontal_alignment="distribute")
        with top:
            view = settings.view(VIEWS)
            upload.offer_parts({"view": "compare"})
        if view == "compare":
            several_corpora(settings)
        else:
            one_corpus(settings, view, top)
