"""From what was tallied to a corpus, with what must be said about it."""

from collections import Counter
from collections.abc import Mapping

from entropy_core.corpus.attributes import gather_documents
from entropy_core.corpus.counting.scripts import check_word_boundaries
from entropy_core.corpus.counting.tally import Tally, check_tokens
from entropy_core.corpus.counting.unnamed import UnnamedCounts
from entropy_core.corpus.files import limits
from entropy_core.corpus.model import Corpus, FileReading, ReadingError
from entropy_core.corpus.options import FORMATS
from entropy_core.wording import first_few


def assemble(
    whole: FileReading, tally: Tally, files: list[FileReading], paths: list[str]
) -> Corpus:
    """`whole` has the name of the corpus, and takes the notes that are about no one file."""
    options = tally.options
    vocabulary, ranked = tally.finish()
    present = list(dict.fromkeys(tier for file in files for tier in file.tiers))
    found = {tier.upper() for tier in present}
    for tier in options.tiers:
        if tier.lstrip("*").upper() not in found:
            only = f", only {first_few(present, 20)}" if present else ""
            raise ReadingError(f"it has no speaker or tier {tier!r}{only}", "tiers")
    if tally.unnamed and len(files) > 1:
        raise ReadingError("counts without words cannot be added to other files; load them alone")
    if len(tally.ngrams) > 1:
        raise ReadingError("the files hold n-grams of different lengths", "ngram")
    counts: Mapping[str, int]
    if tally.unnamed:
        counts, tokens = UnnamedCounts(tally.unnamed), sum(c * n for c, n in tally.unnamed.items())
    else:
        counts, tokens = ranked, sum(ranked.values())
    if not tokens:
        if options.ngram > 1 and tally.additions:
            raise ReadingError(f"it is too short to have any {options.ngram}-grams", "ngram")
        raise ReadingError("there are no words in it")
    check_tokens(tokens)
    if tally.split_words and not options.characters:
        if doubt := check_word_boundaries(counts, options.split_on_spaces):
            whole.doubt(doubt)
        # The last guard against a list of counts in a layout, or a document, that hid it.
        numbers = sum(count for word, count in counts.items() if word.isdecimal())
        if numbers > max(3, tokens / 4):
            whole.doubt(
                f"{numbers / tokens:.0%} of the tokens are numbers. If this is a table of counts, "
                "save it as CSV or .xlsx: it was read as running text."
            )
    formats = Counter(file.format for file in files)
    if len(formats) > 1:
        kinds = ", ".join(f"{FORMATS[kind]} ({number})" for kind, number in formats.items())
        whole.doubt(f"Files of different kinds were added together: {kinds}.")
    if tally.store.lost_order:
        whole.note(
            f"The corpus has over {limits.ORDERED_TOKENS:,} tokens, so their order was not kept. "
            "Every document has all its counts."
        )
    kept = None
    if tally.store.keep and not tally.unnamed:
        kept = gather_documents(tally.outline, tally.store, vocabulary, paths)
    notes, doubts = _file_notes(files)
    encodings = dict.fromkeys(file.encoding for file in files if file.encoding)
    return Corpus(
        name=whole.name,
        counts=counts,
        tokens=tokens,
        unit=next(iter(tally.units)) if len(tally.units) == 1 else "unknown",
        ngram=next(iter(tally.ngrams)),
        format=", ".join(formats),
        encoding=", ".join(encodings) or None,
        warnings=(*notes, *whole.notes),
        doubts=(*doubts, *whole.doubts),
        cut_at=tally.cut_at,
        named=not tally.unnamed,
        first_tokens=tuple(tally.first_tokens),
        files=tuple(files),
        options=options,
        kept=kept,
    )


def _file_notes(files: list[FileReading], most: int = 20) -> tuple[list[str], list[str]]:
    """Each note once, with the files it is about; and those of them that are doubts."""
    about: dict[str, list[str]] = {}
    for file in files:
        for note in file.notes:
            about.setdefault(note, []).append(file.name)
    doubtful = {doubt for file in files for doubt in file.doubts}
    worded = {
        note: note if len(names) == len(files) else f"{first_few(names)}: {note}"
        for note, names in about.items()
    }
    shown = sorted(about, key=lambda note: note not in doubtful)[:most]
    more = [f"There are {len(about) - most:,} more notes on single files."] * (len(about) > most)
    return [worded[n] for n in shown] + more, [worded[n] for n in shown if n in doubtful]
