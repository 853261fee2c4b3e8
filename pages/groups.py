"""Groups: how does entropy vary by document, speaker or verb, and do the groups differ?"""

import streamlit as st

from pages.common.loading.upload import chosen_corpus
from pages.common.page import page
from pages.views.groups import differ, table, words
from pages.views.groups.controls import ADDRESSES, choose_split, offer_splits, split_corpus

VIEWS = {
    "table": ("Entropy by group", table.show),
    "differ": ("Do they differ?", differ.show),
    "words": ("In which words?", words.show),
}

with page("groups", "How does entropy vary between the parts of my corpus?") as settings:
    corpus = chosen_corpus(settings, ADDRESSES)
    if corpus and (offer := offer_splits(settings, corpus)):
        with st.container(horizontal=True):
            view = settings.view({key: label for key, (label, _) in VIEWS.items()})
            by = choose_split(settings, offer)
        VIEWS[view][1](settings, split_corpus(corpus, offer, by))
