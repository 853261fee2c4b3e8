"""Groups: how does entropy vary by document, speaker or verb, and do the groups differ?"""

from pages.common.loading.upload import chosen_corpus
from pages.common.page import page
from pages.views.groups import differ, table, words
from pages.views.groups.controls import ADDRESSES, choose_split

VIEWS = {
    "table": ("Entropy by group", table.show),
    "differ": ("Do they differ?", differ.show),
    "words": ("In which words?", words.show),
}

with page("groups", "How does entropy vary between the parts of my corpus?") as settings:
    if corpus := chosen_corpus(settings, ADDRESSES):
        view = settings.view({key: label for key, (label, _) in VIEWS.items()})
        if chosen := choose_split(settings, corpus):
            VIEWS[view][1](settings, chosen)
