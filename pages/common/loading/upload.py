"""What a page needs of the visitor's corpora. One that is loaded on any page is there on all."""

from dataclasses import replace
from typing import Any

from entropy_core.corpus import Corpus
from entropy_core.corpus.flags import reading_flags
from pages.common.loading import loader, panel
from pages.common.loading.entry import NOVEL, Example
from pages.common.loading.parts import offer_parts
from pages.common.loading.state import shelf
from pages.common.settings import Settings

__all__ = [
    "Example",
    "awaits_answer",
    "chosen_corpus",
    "corpus_loader",
    "current_corpus",
    "is_example",
    "loaded_corpora",
    "offer_parts",
    "read_again",
    "reading_arguments",
    "reading_panel",
]


def chosen_corpus(settings: Settings, example: Example = NOVEL) -> Corpus | None:
    """Draw the uploader and the reading panel here, and return the corpus to show.

    None means that the visitor's only upload is waiting for an answer, which has been asked for.
    The page then shows nothing more, since the example would be taken for that file.
    """
    corpus_loader(example)
    if awaits_answer():
        return None
    settings.lacks_upload("corpus", loaded=not is_example())
    # Such a page has a chart to fit in, and a note on the whole may not hold of its parts.
    reading_panel(fold_notes=True)
    return current_corpus()


def corpus_loader(example: Example = NOVEL) -> None:
    """The uploader, the choice between the corpora loaded so far, and the reader's questions."""
    shelf().offer(example)
    loader.show(shelf())


def reading_panel(*, among_others: bool = False, fold_notes: bool = False) -> None:
    """The current corpus's doubts, and how it was read, with the controls to correct that."""
    panel.show(shelf().current, current_corpus(), among_others=among_others, fold_notes=fold_notes)


def current_corpus() -> Corpus:
    """The corpus in use: the page's example until the visitor loads one."""
    shelf().catch_up()
    entry = shelf().current
    if entry.corpus is None:
        raise ValueError(entry.failure.message if entry.failure else "The corpus was removed")
    return entry.corpus


def loaded_corpora() -> list[Corpus]:
    """The visitor's own corpora, oldest first. Their names differ."""
    shelf().catch_up()
    return [entry.corpus for entry in shelf().entries if entry.corpus]


def read_again(corpus: Corpus, **options: Any) -> Corpus:
    """One of these corpora with some options changed, such as `by=("deprel",)`.

    It is read once and kept for the session. Raises ValueError if it cannot be read that way.
    """
    return shelf().owner(corpus).variant(replace(corpus.options, **options))


def reading_arguments(corpus: Corpus) -> list[str]:
    """The file names and flags that give the same counts on the command line."""
    return [*shelf().owner(corpus).file_names, *reading_flags(corpus.options)]


def is_example() -> bool:
    """Whether the corpus in use is a bundled one."""
    return shelf().current.example is not None


def awaits_answer() -> bool:
    """Whether the example is in use only because the visitor's files were refused."""
    return bool(shelf().refused or loader.corpus_inbox().refusal) and is_example()
