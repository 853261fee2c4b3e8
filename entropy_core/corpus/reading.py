"""From sources to a corpus: the one reading path of the pages, the commands and the library."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from typing import Any

from entropy_core.corpus.counting.scripts import check_word_boundaries
from entropy_core.corpus.counting.tally import Tally
from entropy_core.corpus.counting.unnamed import UnnamedCounts
from entropy_core.corpus.files import limits
from entropy_core.corpus.files.sources import DAMAGE, Unpacker, source_name
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats import annotated, chat, markup, text, tiers
from entropy_core.corpus.formats.detection import detect_format
from entropy_core.corpus.model import Corpus, FileReading, NotTextError, ReadingError
from entropy_core.corpus.options import FORMATS, TABLE_FORMATS, Options, Source, Upload
from entropy_core.corpus.tables import bare
from entropy_core.corpus.tables.recognition import Table, is_own_list, read_if_table, whole_table
from entropy_core.validation import Progress
from entropy_core.wording import first_few

_READERS: dict[str, Callable[[TextFile, Tally], None]] = {
    "text": text.read_text,
    "subtitles": text.read_subtitles,
    "conllu": annotated.read_conllu,
    "vertical": annotated.read_vertical,
    "tagged": annotated.read_tagged,
    "trees": annotated.read_trees,
    "chat": chat.read_chat,
    "elan": tiers.read_elan,
    "textgrid": tiers.read_textgrid,
    "toolbox": tiers.read_toolbox,
    "html": markup.read_html,
    "xml": markup.read_xml,
    "docx": markup.read_docx,
    "odt": markup.read_odt,
    "json": bare.read_json,
}


def read_corpus(
    sources: Source | Iterable[Source],
    *,
    progress: Progress = None,
    **options: Any,
) -> Corpus:
    """Count one or several files, folders, archives or uploads ("-" is standard input).

    The format, the encoding and the columns are told from each file unless `options` give them;
    see `Options`. What was a guess is said in the corpus's `warnings`. Raises `ReadingError`,
    a ValueError, for a file that cannot be counted.
    """
    chosen = Options(**options)
    given = [sources] if isinstance(sources, str | PathLike | Upload) else list(sources)
    if not given:
        raise ValueError("sources must hold at least one file")
    unpacker, tally = Unpacker(given, progress), Tally(chosen)
    files: list[FileReading] = []
    empty: list[str] = []
    unreadable: list[ReadingError] = []
    with _naming_errors(unpacker):
        for member in unpacker.members():
            file, before = TextFile(member, chosen, unpacker.report), tally.additions
            try:
                _read(file, tally)
            except ReadingError as error:
                error.reading = file.reading
                if not (member.listed and isinstance(error, NotTextError)):
                    raise
                unreadable.append(ReadingError(f"{member.name}: {error}"))
                unpacker.passed_over.append(member.name)
                continue
            files.append(file.reading)
            if tally.additions == before:
                empty.append(member.name)
    name = source_name(given[0]) + (f" and {len(given) - 1} more" if len(given) > 1 else "")
    if not files:
        raise unreadable[0] if unreadable else ReadingError(f"{name}: there are no files in it")
    notes = [f"Not read: {first_few(unpacker.passed_over)}."] if unpacker.passed_over else []
    notes += [f"Nothing was counted in {first_few(empty)}."] if empty else []
    try:
        corpus = _assemble(name, tally, files, notes)
    except ReadingError as error:
        raise ReadingError(f"{name}: {error}", error.fix, files[0]) from None
    if progress:
        progress(1.0)
    return corpus


def read_table(source: Source, **options: Any) -> Table:
    """The header and rows of a delimited file or a workbook, as text. Title rows are dropped."""
    with _only_file(source, Options(**options)) as file:
        return whole_table(file)


def open_lines(source: Source, *, encoding: str | None = None) -> Iterator[str]:
    """The decoded lines of a file, without their ends; of every file, for a folder or archive."""
    unpacker = Unpacker([source])
    with _naming_errors(unpacker):
        for member in unpacker.members():
            yield from TextFile(member, Options(encoding=encoding), unpacker.report).lines()


def conllu_sentences(
    source: Source, *, progress: Progress = None
) -> Iterator[list[annotated.Token]]:
    """The sentences of a CoNLL-U file, or of the CoNLL-U files in a folder or archive."""
    unpacker = Unpacker([source], progress)
    with _naming_errors(unpacker):
        for member in unpacker.members():
            file = TextFile(member, Options(), unpacker.report)
            if not member.listed or file.suffix in (".conllu", ".conll"):
                yield from annotated.parse_conllu(file.lines())


@contextmanager
def _only_file(source: Source, options: Options) -> Iterator[TextFile]:
    unpacker = Unpacker([source])
    with _naming_errors(unpacker):
        members = unpacker.members()
        if (member := next(members, None)) is None:
            raise ReadingError("there are no files in it")
        yield TextFile(member, options, unpacker.report)
        if next(members, None):
            raise ReadingError("one table is needed, but this is one of several files")


@contextmanager
def _naming_errors(unpacker: Unpacker) -> Iterator[None]:
    """Begin each error with the name of the file that caused it."""
    try:
        yield
    except ReadingError as error:
        where = f"{unpacker.current}: " if unpacker.current else ""
        raise ReadingError(f"{where}{error}", error.fix, error.reading) from None
    except DAMAGE as error:
        raise ReadingError(f"{unpacker.current}: it is damaged or incomplete ({error})") from None


def _read(file: TextFile, tally: Tally) -> None:
    options, package = file.options, file.member.package_kind
    if package in ("docx", "odt"):
        kind: str | None = package
    elif package or (not options.format and is_own_list(file)):
        kind = None
    else:
        kind = options.format or detect_format(file)
    if kind in (None, "text", *TABLE_FORMATS):
        if read_if_table(file, tally):
            return
        kind = "text"
    file.reading.format = kind or "text"
    _READERS[file.reading.format](file, tally)
    if options.layer != "form" and not file.reading.layers:
        raise ReadingError(
            f"it was read as {FORMATS[kind or 'text']}, with no {options.layer}s", "layer"
        )


def _assemble(name: str, tally: Tally, files: list[FileReading], notes: list[str]) -> Corpus:
    options = tally.options
    tally.flush()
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
        counts = tally.take_ranked()
        tokens = sum(counts.values())
    if not tokens:
        if options.ngram > 1 and tally.additions:
            raise ReadingError(f"it is too short to have any {options.ngram}-grams", "ngram")
        raise ReadingError("there are no words in it")
    if tokens > limits.TOKENS:
        raise ReadingError(f"its counts add up to more than the limit of {limits.TOKENS:,}")
    if tally.split_words and not options.characters:
        notes += filter(None, [check_word_boundaries(counts, options.split_on_spaces)])
        # The last guard against a list of counts in a layout, or a document, that hid it.
        numbers = sum(count for word, count in counts.items() if word.isdecimal())
        if numbers > max(3, tokens / 4):
            notes.append(
                f"{numbers / tokens:.0%} of the tokens are numbers. If this is a table of counts, "
                "save it as CSV or .xlsx: it was read as running text."
            )
    formats = Counter(file.format for file in files)
    if len(formats) > 1:
        kinds = ", ".join(f"{FORMATS[kind]} ({number})" for kind, number in formats.items())
        notes.append(f"Files of different kinds were added together: {kinds}.")
    encodings = dict.fromkeys(file.encoding for file in files if file.encoding)
    return Corpus(
        name=name,
        counts=counts,
        tokens=tokens,
        unit=next(iter(tally.units)) if len(tally.units) == 1 else "unknown",
        ngram=next(iter(tally.ngrams)),
        format=", ".join(formats),
        encoding=", ".join(encodings) or None,
        warnings=(*_file_notes(files), *notes),
        cut_at=tally.cut_at,
        named=not tally.unnamed,
        first_tokens=tuple(tally.first_tokens),
        files=tuple(files),
        options=options,
    )


def _file_notes(files: list[FileReading], most: int = 20) -> list[str]:
    """Each note once, with the files it is about."""
    about: dict[str, list[str]] = {}
    for file in files:
        for note in file.notes:
            about.setdefault(note, []).append(file.name)
    notes = [
        n if len(names) == len(files) else f"{first_few(names)}: {n}" for n, names in about.items()
    ]
    more = [f"There are {len(notes) - most:,} more notes on single files."] * (len(notes) > most)
    return notes[:most] + more
