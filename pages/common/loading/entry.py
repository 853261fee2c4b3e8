"""One corpus of a visitor: its files, how they are to be read, and what came of that."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from entropy_core.corpus import Corpus, Options, ReadingError, Source, read_corpus
from entropy_core.datasets import EXAMPLES, SAMPLE_TEXT, SAMPLE_TITLE
from pages.common.compute import compute
from pages.common.loading import room
from pages.common.loading.attempts import Attempts, Failure, reading_seconds
from pages.common.loading.receiving import Uploads, command_names

VARIANTS_KEPT = 4
serial_numbers = count(1)


class Example(NamedTuple):
    """A bundled corpus that stands in until the visitor loads one. `read` should be cached."""

    name: str
    source: Path
    read: Callable[[], Corpus]


NOVEL = Example(SAMPLE_TITLE, SAMPLE_TEXT, cache(lambda: read_corpus(SAMPLE_TEXT)))


class Entry:
    def __init__(self, name: str, uploads: Uploads = (), example: Example | None = None) -> None:
        self.name, self.uploads, self.example = name, uploads, example
        self.options = self.usual_options
        self.attempts: Attempts[Corpus] = Attempts()
        self.serial = next(serial_numbers)  # in its widgets' keys
        self.chosen_at = 0
        self.shared = False  # uploaded for another purpose, so no fault if it is not a corpus
        self.asked: list[str] = []  # the options that the reader asked for, while they are in view
        self._left_out: tuple[object, list[Failure]] = (), []
        self._variants: dict[Options, Corpus | Failure] = {}

    @property
    def usual_options(self) -> Options:
        return self.example.read().options if self.example else Options()

    @property
    def corpus(self) -> Corpus | None:
        return self.attempts.value

    @property
    def failure(self) -> Failure | None:
        return self.attempts.failure

    @property
    def left_out(self) -> list[Failure]:
        """Why some of its files are not in the corpus."""
        refused = self.corpus.refused if self.corpus else ()
        if self._left_out[0] is not refused:
            self._left_out = refused, [Failure.of(error, self.name) for error in refused]
        return self._left_out[1]

    @property
    def sources(self) -> list[Source]:
        return [self.example.source] if self.example else [*self.uploads]

    @property
    def file_names(self) -> list[str]:
        if not self.example:
            return command_names(self.uploads)
        spellings = {path: spelling for spelling, path in EXAMPLES.items()}
        return [spellings[self.example.source]]

    def change(self, **options: Any) -> None:
        if not options.get("characters", self.options.characters):
            options["keep_spaces"] = False
        if self.failure and self.failure.fix in options.keys() - self.asked:
            self.asked.append(self.failure.fix)
        self.options, self._variants = replace(self.options, **options), {}
        self.attempts.outdate()

    def reset(self, options: Options | None = None) -> None:
        self.options, self._variants, self.asked = options or self.usual_options, {}, []
        self.serial = next(serial_numbers)
        self.attempts.outdate()

    def undo(self) -> None:
        """Go back to the last reading that worked."""
        if corpus := self.corpus:
            self.reset(replace(corpus.options, skip_unreadable=False))
            self.attempts.settle(corpus)

    def release(self) -> None:
        """Empty it, since Streamlit keeps the callbacks of widgets that have gone."""
        self.attempts.settle(None)
        self.uploads, self.options, self._variants, self._left_out = (), Options(), {}, ((), [])

    def catch_up(self) -> None:
        self.attempts.catch_up(lambda: self._read(self.options), self.name)

    def owns(self, corpus: Corpus) -> bool:
        return any(corpus is other for other in (self.corpus, *self._variants.values()))

    def variant(self, options: Options) -> Corpus:
        """The files read with other options, once. Raises ValueError if they cannot be."""
        if self.corpus and options == self.corpus.options:
            return self.corpus
        kept = self._variants
        if (found := kept.pop(options, None)) is None:
            try:
                found = self._read(options)
                self._refuse_losses(found)
            except Exception as error:
                found = Failure.of(error, self.name)
        if isinstance(found, Corpus) or not found.passing:
            kept[options] = found
        for oldest in list(kept)[:-VARIANTS_KEPT]:
            kept.pop(oldest, None)
        if isinstance(found, Failure):
            raise ValueError(found.message)
        return found

    def _refuse_losses(self, variant: Corpus) -> None:
        """A page names only the files that the usual reading left out, so no more may be."""
        known = {failure.reading.name for failure in self.left_out if failure.reading}
        for error in variant.refused:
            if error.reading and error.reading.name not in known:
                raise ReadingError(f"{error.reading.name}: {error}")

    def _read(self, options: Options) -> Corpus:
        if self.example and options == self.usual_options:
            return replace(self.example.read(), name=self.name)
        private = bool(self.uploads) or options.metadata != self.usual_options.metadata
        counted = compute(
            read_corpus,
            self.sources,
            **vars(replace(options, skip_unreadable=True)),
            seconds=reading_seconds(self.uploads),
            label="Reading",
            cache=not private,
        )
        # Its command should skip unreadable files only if there are some.
        options = replace(counted.options, skip_unreadable=bool(counted.refused))
        corpus = replace(counted, name=self.name, options=options)
        if self.uploads:
            room.claim([(corpus, room.corpus_bytes(corpus))], f"the counts of {self.name}")
        return corpus
