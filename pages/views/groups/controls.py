"""What the views of Groups share: the corpus, split as the visitor chose."""

from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from entropy_core import datasets
from entropy_core.comparison.splitting import Split
from entropy_core.corpus import Corpus
from pages.common.loading.upload import Example, read_again, reading_arguments
from pages.common.settings import Settings

ADDRESSES = Example(datasets.ADDRESSES_TITLE, datasets.ADDRESSES, datasets.addresses)
NOTHING = "-"
FEW_VALUES = 60  # the page opens on an attribute with no more, if there is one


@dataclass(frozen=True)
class Chosen:
    corpus: Corpus  # read with any token variable that the split needs
    split: Split
    attributes: tuple[str, ...]  # all that the corpus could be split by

    @property
    def arguments(self) -> list[str]:
        """The files and flags that give the same groups on the command line."""
        more = [name for name in self.split.by if name not in self.corpus.options.by]
        return [*reading_arguments(self.corpus), *(f"--by={name}" for name in more)]


def choose_split(settings: Settings, corpus: Corpus) -> Chosen | None:
    """Draw the choice of attributes. None means that there is none to choose, as has been said."""
    sizes = _numbers_of_values(corpus)
    unread = [name for name in corpus.token_attributes if name not in sizes]
    varied = [name for name, size in sizes.items() if size > 1]
    if not varied and not unread:
        listed = not corpus.documents.matrix.ordered.any()
        what = "A frequency list is one document with no order" if listed else "This is one text"
        st.info(
            f"{what}, so there is nothing to split it by: load several files, a folder or a zip, "
            "a transcript, a treebank or a table of texts.",
            icon=":material/info:",
        )
        return None
    offered = {name: f"Split by {name}" for name in (*varied, *unread)}
    usual = next((name for name in varied if sizes[name] <= FEW_VALUES), None)
    usual = usual or ("deprel" if "deprel" in unread and not varied else None)
    with st.container(horizontal=True):
        look: dict[str, Any] = {"width": 230, "label_visibility": "collapsed"}
        first = settings.choice("by", "Split by", offered, usual, **look)
        others = {name: f"and by {name}" for name in offered if name != first}
        second = settings.choice("and_by", "And by", {NOTHING: "and nothing else"} | others, **look)
    by = [first] if second == NOTHING else [first, second]
    if wanted := tuple(name for name in by if name in unread):
        corpus = read_again(corpus, by=(*corpus.options.by, *wanted))
    return Chosen(corpus, _split(corpus, by), tuple(offered))


def _numbers_of_values(corpus: Corpus) -> dict[str, int]:
    """For each attribute. Those that name single files or documents come last."""
    documents = corpus.documents
    values: dict[str, set[str]] = {name: set() for name in documents.attribute_names}
    for name, column in {"document": documents.names, **documents.columns}.items():
        values[name].update(column)
    for context in documents.contexts:
        for name, value in context.items():
            values[name].add(value)
    if len(values.get("file", ())) == len(documents):
        values["file"] = set()  # the same split as by document

    def place(name: str) -> tuple[bool, bool, bool]:
        return name in ("document", "file"), name.startswith("file_part"), name != "speaker"

    return {name: len(values[name]) for name in sorted(values, key=place)}


def _split(corpus: Corpus, by: list[str]) -> Split:
    """A large split takes seconds, so the last is kept, but no longer than its corpus."""
    splits = st.session_state.setdefault("splits", WeakKeyDictionary())
    kept = splits.get(corpus.documents)
    if kept is None or list(kept.by) != by:
        kept = splits[corpus.documents] = Split.of(corpus, by)
    return kept
