"""The running counts of a corpus. Memory follows the number of types, not the size of the files."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from entropy_core.corpus.counting.chunks import ChunkCounter
from entropy_core.corpus.counting.tokenising import SPACE, Tokeniser, is_number
from entropy_core.corpus.files import limits
from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.options import Options

FIRST_TOKENS = 30
LONG_RUN = 100_000
_BATCH = 20_000


class Tally:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.tokeniser = Tokeniser(options)
        self.counts: Counter[str] = Counter()
        self.unnamed: Counter[int] = Counter()  # count -> types, from a file without names
        self.first_tokens: list[str] = []
        self.units: set[str] = set()
        self.ngrams: set[int] = set()
        self.cut_at: int | None = None
        self.split_words = False  # whether any word boundaries were ours to find
        self.additions = 0
        self._chunks = ChunkCounter(options)
        self._context: list[str] = []
        self._previous = ""

    def add_text(self, blocks: Iterable[str], unit: str = "word") -> None:
        """Count running text, which may be cut into blocks anywhere."""
        self._begin(unit)
        self.split_words = True
        in_order = self.options.ngram > 1 or self.options.keep_spaces
        for piece in self._whole_chunks(blocks):
            if in_order:
                self._add_units(self.tokeniser.units(piece))
                continue
            if len(self.first_tokens) < FIRST_TOKENS:
                self._show(self.tokeniser.units(" ".join(piece.split(None, 200)[:200])))
            self.additions += bool(piece.strip())
            self._chunks.add(piece)
            if self._chunks.is_full:
                self.flush()

    def add_sentence(self, forms: Sequence[str], values: Sequence[str], unit: str) -> None:
        """Count an annotated sentence: `values` are its forms, lemmas or tags."""
        self._begin(unit)
        keeps = self.tokeniser.keeps
        kept = [value for form, value in zip(forms, values, strict=True) if value and keeps(form)]
        if not kept:
            return
        text = "\n".join(kept)
        if unit != "tag":
            text = self.tokeniser.fold(text)
        if self.options.characters:
            self._add_units(self.tokeniser.characters(text))
            return
        # A space separates the units of an n-gram, so it cannot also stand inside one.
        tokens = [token.split() for token in text.split("\n")]
        self._add_units([("_" if self.options.ngram > 1 else " ").join(t) for t in tokens if t])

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

    def add_list(self, counts: Counter[str], unit: str, ngram: int = 1) -> None:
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
        if self.counts:
            self.counts.update(counts)
        else:
            self.counts = counts
        check_types(len(self.counts))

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
        """Tokenise the chunks held so far."""
        counts = self.counts
        for text, count in self._chunks.take():
            units = self.tokeniser.units(text)
            if count == 1:
                counts.update(units)
            else:
                for unit in units:
                    counts[unit] = counts.get(unit, 0) + count
        check_types(len(counts))

    def take_ranked(self) -> dict[str, int]:
        """Hand over the counts, most frequent first, without holding two copies."""
        words = sorted(self.counts, key=self.counts.__getitem__, reverse=True)
        numbers = sorted(self.counts.values(), reverse=True)
        self.counts = Counter()
        return dict(zip(words, numbers, strict=True))

    def _begin(self, unit: str) -> None:
        self.units.add("character" if self.options.characters else unit)
        self.ngrams.add(self.options.ngram)
        self._context, self._previous = [], ""

    def _add_units(self, units: list[str]) -> None:
        if self.options.keep_spaces:
            units = list(self._single_spaces(units))
        self.additions += len(units)
        n = self.options.ngram
        if n > 1:
            run = self._context + units
            self._context = run[1 - n :]
            units = list(map(" ".join, zip(*(run[i:] for i in range(n)), strict=False)))
        self._show(units)
        self.counts.update(units)
        check_types(len(self.counts))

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


def check_types(types: int) -> None:
    if types > limits.TYPES:
        raise ReadingError(f"it has more than the limit of {limits.TYPES:,} types")
