"""What the views of Your corpus share: the estimators' options, and the corpus as numbers."""

from typing import Any, NamedTuple

import streamlit as st

from entropy_core.corpus import Corpus, Options, Upload
from entropy_core.corpus.flags import reading_flags
from entropy_core.estimation.summary import Sample
from pages.common.loading.upload import loaded_corpora, reading_arguments
from pages.common.settings import Settings, Unit
from pages.common.text import plain


class Choices(NamedTuple):
    unit: Unit
    k: int | None
    alpha: float
    seed: int

    @property
    def alphabet(self) -> str:
        return f"K = {self.k:,}" if self.k else "K unknown"

    def arguments(self) -> dict[str, Any]:
        return {"k": self.k, "base": self.unit.base, "alpha": self.alpha, "seed": self.seed}

    def flags(self) -> list[str]:
        flags = ["--k", str(self.k)] * bool(self.k) + ["--alpha", str(self.alpha)] * (
            self.alpha != 1
        )
        return [*flags, "--seed", str(self.seed), *self.unit.flags]

    def code(self) -> str:
        return ", ".join(f"{name}={value}" for name, value in self.arguments().items())


def estimator_controls(settings: Settings, types_seen: int, known: int | None = None) -> Choices:
    unit, k = settings.unit(), known
    explanation = "As for a tag set or an alphabet. Leave it off for words."
    if known:
        st.caption(f"The estimators are told that K = {known}, as no other value can occur.")
    elif settings.toggle("know_k", "I know how many types are possible", help=explanation):
        k = settings.number("k", "Possible types, K", 1, 10**12, types_seen)
    return Choices(unit, k, settings.alpha(), settings.seed())


def heading(corpus: Corpus) -> str:
    return f"**{plain(corpus.name)}**"


def sample_of(corpus: Corpus) -> Sample:
    """Kept for the session, because going through millions of types takes a while."""
    in_use = [corpus, *loaded_corpora()]
    kept = [
        (owner, sample)
        for owner, sample in st.session_state.get("samples", [])
        if any(owner is other for other in in_use)
    ]
    if not any(owner is corpus for owner, _ in kept):
        kept.append((corpus, Sample.of(corpus)))
    st.session_state["samples"] = kept
    return next(sample for owner, sample in kept if owner is corpus)


def file_names(corpus: Corpus) -> list[str]:
    arguments = reading_arguments(corpus)
    return arguments[: len(arguments) - len(reading_flags(corpus.options))]


def reading_code(corpus: Corpus) -> str:
    """A Python expression for the same counts."""
    usual = vars(Options())
    given = {k: v.name if isinstance(v, Upload) else v for k, v in vars(corpus.options).items()}
    changed = [f"{k}={v!r}" for k, v in given.items() if v != usual[k]]
    return f"read_corpus({', '.join([repr(file_names(corpus)), *changed])}).counts"
