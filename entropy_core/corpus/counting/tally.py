"""What readers hand their tokens to, document by document."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import cast

import numpy as np

from entropy_core.corpus.counting.chunks import ChunkCoder
from entropy_core.corpus.counting.outline import Outline
from entropy_core.corpus.counting.store import Batch, Store
from entropy_core.corpus.counting.tokenising import SPACE, Tokeniser, is_number
from entropy_core.corpus.files import limits
from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.options import Options
from entropy_core.documents import Vocabulary

FIRST_TOKENS = 30
LONG_RUN = 100_000
_BATCH = 20_000


class Tally:
    """Without `keep_documents`, memory follows the number of types, not the size of the files."""

    def __init__(self, options: Options, keep_documents: bool = True) -> None:
        self.options = options
        self.tokeniser = Tokeniser(options)
        self.store, self.outline = Store(keep_documents), Outline()
        self.unnamed: Counter[int] = Counter()  # count -> types, from a file without names
        self.first_tokens: list[str] = []
        self.units: set[str] = set()
        self.ngrams: set[int] = set()
        self.cut_at: int | None = None
        self.split_words = False  # whether any word boundaries were ours to find
        self.additions = 0
        self._vocabulary = Vocabulary()
        self._chunks = ChunkCoder(self.tokeniser, self._vocabulary)
        self._waiting: list[str] = []  # units not yet coded, in runs of one part
        self._parts: list[int] = []
        self._sizes: list[int] = []
        self._context: list[str] = []
        self._previous = ""

    def begin_file(self, number: int) -> None:
        self.outline.file = number
        self.begin_document()

    def begin_document(
        self, name: str | None = None, attributes: Mapping[str, str] | None = None
    ) -> None:
        """Start a document within the file. Any context ends here."""
        if self.store.keep:
            self.outline.begin_document(name, attributes or {})

    def set_context(self, context: Mapping[str, str]) -> None:
        """Give the tokens that follow these attributes, such as their speaker, and no others."""
        if self.store.keep:
            self.outline.set_context(context)

    def add_text(self, blocks: Iterable[str], unit: str = "word") -> None:
        """Count running text, which may be cut into blocks anywhere."""
        self._begin(unit)
        self.split_words = True
        in_order = self.options.ngram > 1 or self.options.keep_spaces
        for piece in filter(None, self._whole_chunks(blocks)):
            if in_order:
                self._add_units(self.tokeniser.units(piece))
                continue
            if len(self.first_tokens) < FIRST_TOKENS:
                self._show(self.tokeniser.units(" ".join(piece.split(None, 200)[:200])))
            self.additions += self.tokeniser.has_units(piece)
            self._flush_units()
            self._chunks.add(piece, self.outline.part())
            if self._chunks.is_full:
                self.flush()

    def add_sentence(
        self,
        forms: Sequence[str],
        values: Sequence[str],
        unit: str,
        contexts: Sequence[Mapping[str, str]] | None = None,
    ) -> None:
        """Count an annotated sentence: `values` are its forms, lemmas or tags.

        `contexts` has one for each token. An n-gram takes that of its last token.
        """
        self._begin(unit)
        keeps = self.tokeniser.keeps
        if contexts is None:
            pairs = zip(forms, values, strict=True)
            self._add_values([value for form, value in pairs if value and keeps(form)], unit)
            return
        for form, value, context in zip(forms, values, contexts, strict=True):
            if value and keeps(form):
                self.set_context(context)
                self._add_values([value], unit)

    def add_observations(self, cells: Iterable[str], unit: str) -> None:
        """Count the cells of a column as they stand, in order."""
        self._begin(unit)
        options, cells = self.options, iter(cells)
        while batch := list(islice(cells, _BATCH)):
            if options.characters:
                batch = self.tokeniser.units(" ".join(batch) + " ")
            elif options.drop_numbers:
                batch = [cell for cell in batch if not is_number(cell)]
            self._add_units([c.replace(" ", "_") for c in batch] if options.ngram > 1 else batch)

    def add_list(self, counts: Mapping[str, int], unit: str, ngram: int = 1) -> None:
        """Add a frequency list as it stands."""
        options = self.options
        if options.ngram not in (1, ngram):
            raise ReadingError(
                "a frequency list has lost the order of its tokens, so it has no n-grams", "ngram"
            )
        if options.keep_spaces and unit != "character":
            raise ReadingError("a frequency list has no spaces to count", "keep_spaces")
        if options.characters and unit != "character":
            characters: Counter[str] = Counter()
            for word, count in counts.items():
                for character in self.tokeniser.units(word):
                    characters[character] += count
            counts, unit, ngram = characters, "character", 1
        elif options.drop_numbers:
            counts = Counter({w: n for w, n in counts.items() if not is_number(w)})
        self.units.add(unit)
        self.ngrams.add(ngram)
        self._show(list(islice(counts, FIRST_TOKENS)))
        self.additions += len(counts)
        if counts:
            weights = np.fromiter(counts.values(), float)
            check_tokens(weights.sum())
            codes, part = self._vocabulary.code(counts), self.outline.part()
            self._store(Batch(codes, [part], [len(codes)], weights.astype(np.int64)))

    def add_unnamed(self, spectrum: Counter[int]) -> None:
        """Add counts whose types have no names."""
        if self.options.ngram > 1 or self.options.characters:
            fix = "characters" if self.options.characters else "ngram"
            raise ReadingError("counts without words have no characters or n-grams", fix)
        check_types(spectrum.total())
        self.unnamed = spectrum
        self.units.add("unknown")
        self.ngrams.add(1)
        self.additions += len(spectrum)

    def flush(self) -> None:
        """Code and store what is waiting."""
        self._flush_units()
        self._flush_text()

    def finish(self) -> tuple[list[str], dict[str, int]]:
        """The word of each code, and the counts, most frequent first."""
        self.flush()
        self._chunks.forget()
        words = cast(list[str], list(self._vocabulary))
        self._vocabulary.clear()
        check_tokens(self.store.totals.sum())
        totals = self.store.totals.astype(np.int64)
        ranks = np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)]
        ranked = np.array(words, object)[ranks].tolist()
        return words, dict(zip(ranked, totals[ranks].tolist(), strict=True))

    def _flush_text(self) -> None:
        if self._chunks.waiting_bytes:
            self._store(self._chunks.take(in_order=self.store.keep))

    def _flush_units(self) -> None:
        if self._waiting:
            self._store(Batch(self._vocabulary.code(self._waiting), self._parts, self._sizes))
            self._waiting, self._parts, self._sizes = [], [], []

    def _store(self, batch: Batch) -> None:
        check_types(len(self._vocabulary))
        self.store.add(batch, len(self._vocabulary))

    def _begin(self, unit: str) -> None:
        self.units.add("character" if self.options.characters else unit)
        self.ngrams.add(self.options.ngram)
        self._context, self._previous = [], ""

    def _add_values(self, values: list[str], unit: str) -> None:
        text = "\n".join(values)
        if unit != "tag":
            text = self.tokeniser.fold(text)
        if self.options.characters:
            self._add_units(self.tokeniser.characters(text + "\n"))
            return
        # A space separates the units of an n-gram, so it cannot also stand inside one.
        tokens = [token.split() for token in text.split("\n")]
        self._add_units([("_" if self.options.ngram > 1 else " ").join(t) for t in tokens if t])

    def _add_units(self, units: list[str]) -> None:
        if self.options.keep_spaces:
            units = list(self._single_spaces(units))
        self.additions += len(units)
        n = self.options.ngram
        if n > 1:
            run = self._context + units
            self._context = run[1 - n :]
            units = list(map(" ".join, zip(*(run[i:] for i in range(n)), strict=False)))
        if not units:
            return
        self._show(units)
        self._flush_text()
        self._waiting += units
        self._parts.append(self.outline.part())
        self._sizes.append(len(units))
        if len(self._waiting) > _BATCH:
            self._flush_units()

    def _single_spaces(self, units: list[str]) -> Iterator[str]:
        """One space between characters, and none before the first or after the last."""
        for unit in units:
            if unit != SPACE:
                if self._previous == SPACE:
                    yield SPACE
                yield unit
            if self._previous or unit != SPACE:
                self._previous = unit

    def _show(self, units: list[str]) -> None:
        self.first_tokens += units[: FIRST_TOKENS - len(self.first_tokens)]

    def _whole_chunks(self, blocks: Iterable[str]) -> Iterator[str]:
        """The same text, cut only where no unit is split."""
        rest = ""
        for block in blocks:
            if not block:
                continue
            text = rest + block
            rest = "" if text[-1].isspace() else text.rsplit(None, 1)[-1]
            if len(rest) > LONG_RUN:
                rest = rest[self.tokeniser.safe_cut(rest) :]
            if len(rest) > limits.LINE_CHARACTERS:
                raise ReadingError(
                    f"it has over {limits.LINE_CHARACTERS:,} characters on end with no break",
                    "characters",
                )
            yield text[: len(text) - len(rest)]
        yield rest


def check_tokens(tokens: float) -> None:
    if tokens > limits.TOKENS:
        raise ReadingError(f"its counts add up to more than the limit of {limits.TOKENS:,}")


def check_types(types: int) -> None:
    if types > limits.TYPES:
        raise ReadingError(f"it has more than the limit of {limits.TYPES:,} types")
