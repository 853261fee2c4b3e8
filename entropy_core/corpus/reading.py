"""From sources to a corpus: the one reading path of the pages, the commands and the library."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from typing import Any

from entropy_core.corpus import metadata
from entropy_core.corpus.assembly import assemble
from entropy_core.corpus.counting.tally import Tally
from entropy_core.corpus.files.sources import (
    DAMAGE,
    Member,
    Unpacker,
    read_whole,
    source_name,
    source_path,
)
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
    documents: bool = True,
    **options: Any,
) -> Corpus:
    """Count one or several files, folders, archives or uploads ("-" is standard input).

    The format, the encoding and the columns are told from each file unless `options` give them;
    see `Options`. What was a guess is said in the corpus's `warnings`. Raises `ReadingError`,
    a ValueError, for a file that cannot be counted. With `documents=False` only the pooled
    counts are kept, so that memory follows the number of types.
    """
    chosen = Options(**options)
    given = [sources] if isinstance(sources, str | PathLike | Upload) else list(sources)
    if not given:
        raise ValueError("sources must hold at least one file")
    unpacker, tally = Unpacker(given, progress), Tally(chosen, documents)
    files: list[FileReading] = []
    paths: list[str] = []
    empty: list[str] = []
    unreadable: list[ReadingError] = []
    tables: list[Upload] = []  # of metadata, found among the files
    with _naming_errors(unpacker):
        for member in _without_metadata(unpacker.members(), chosen, tables, files):
            file, before = TextFile(member, chosen, unpacker.report), tally.additions
            tally.begin_file(len(files))
            try:
                _read(file, tally)
            except ReadingError as error:
                error.reading = file.reading
                partly_read = tally.additions > before
                if partly_read or not (member.listed and isinstance(error, NotTextError)):
                    raise
                unreadable.append(ReadingError(f"{member.name}: {error}"))
                unpacker.passed_over.append(member.name)
                continue
            files.append(file.reading)
            paths.append(member.path)
            if tally.additions == before:
                empty.append(member.name)
    name = source_name(given[0]) + (f" and {len(given) - 1} more" if len(given) > 1 else "")
    if not files:
        raise unreadable[0] if unreadable else ReadingError(f"{name}: there are no files in it")
    whole = FileReading(name)
    if unpacker.passed_over:
        whole.note(f"Not read: {first_few(unpacker.passed_over)}.")
    if empty:
        whole.doubt(f"Nothing was counted in {first_few(empty)}.")
    try:
        corpus = assemble(whole, tally, files, paths)
    except ReadingError as error:
        raise ReadingError(f"{name}: {error}", error.fix, files[0]) from None
    for table in tables if chosen.metadata is None else [chosen.metadata]:
        corpus = _described(corpus, table)
    if progress:
        progress(1.0)
    return corpus


def _without_metadata(
    members: Iterator[Member], options: Options, tables: list[Upload], read: list[FileReading]
) -> Iterator[Member]:
    """Set metadata tables aside in `tables`, unless nothing else could be `read`."""
    given = options.metadata and source_path(options.metadata)
    held = []
    for member in members:
        if member.path == given or metadata.USUAL_NAME.fullmatch(member.name):
            stream = member.stream
            if member.package:
                stream.seek(0)
            held.append((Upload(member.name, read_whole(stream)), member.path))
        else:
            yield member
    if read:
        tables += [table for table, _ in held]
        return
    for table, path in held:
        yield from (replace(member, path=path) for member in Unpacker([table]).members())


def _described(corpus: Corpus, source: Source) -> Corpus:
    """The corpus with the attributes that a metadata table gives its documents."""
    about, kept = FileReading(source_name(source)), corpus.kept
    try:
        if kept is None:
            about.note(f"{about.name} describes the files, and was not counted.")
        else:
            table = read_table(source)
            kept = metadata.add_metadata(kept, table.header, list(table.rows), about)
    except ReadingError as error:
        cause = f"{about.name}: {str(error).removeprefix(about.name + ': ')}"
        if corpus.options.metadata is not None:
            raise ReadingError(cause, "metadata") from None
        about.doubt(
            f"{cause}. It was taken for a metadata table, and was neither used nor counted."
        )
    warnings, doubts = (*corpus.warnings, *about.notes), (*corpus.doubts, *about.doubts)
    return replace(corpus, kept=kept, warnings=warnings, doubts=doubts)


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
