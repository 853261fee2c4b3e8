"""A source's contents without counting them: its table, lines, sentences or token variables."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from entropy_core.corpus.companions import companions
from entropy_core.corpus.counting.tokenising import Tokeniser
from entropy_core.corpus.files.paths import as_sources, source_name
from entropy_core.corpus.files.sources import Unpacker
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.conllu import Token, parse_conllu
from entropy_core.corpus.formats.counting import folded_values, no_such_layer, of_chosen_speakers
from entropy_core.corpus.formats.detection import format_of, module_of
from entropy_core.corpus.formats.pieces import Context, Offer, Piece, Sentence, Start
from entropy_core.corpus.model import FileReading, NotTextError, ReadingError
from entropy_core.corpus.options import Options, Source
from entropy_core.corpus.tables.recognition import Table, whole_table
from entropy_core.validation import Progress


def read_table(source: Source, **options: Any) -> Table:
    """The header and rows of a delimited file or a workbook, as text. Title rows are dropped."""
    unpacker = Unpacker([source])
    with unpacker.naming_errors():
        members = unpacker.members()
        if (member := next(members, None)) is None:
            raise ReadingError("there are no files in it")
        table = whole_table(TextFile(member, Options(**options), unpacker.report))
        if next(members, None):
            raise ReadingError("one table is needed, but this is one of several files")
        return table


def open_lines(source: Source, *, encoding: str | None = None) -> Iterator[str]:
    """The decoded lines of a file, without their ends; of every file, for a folder or archive."""
    unpacker = Unpacker([source])
    with unpacker.naming_errors():
        for member in unpacker.members():
            yield from TextFile(member, Options(encoding=encoding), unpacker.report).lines()


def conllu_sentences(source: Source, *, progress: Progress = None) -> Iterator[list[Token]]:
    """The sentences of a CoNLL-U file, or of the CoNLL-U files in a folder or archive."""
    unpacker = Unpacker([source], progress)
    with unpacker.naming_errors():
        for member in unpacker.members():
            file = TextFile(member, Options(), unpacker.report)
            if not member.listed or file.suffix in (".conllu", ".conll"):
                yield from parse_conllu(file.lines())


def token_variables(
    sources: Source | Iterable[Source],
    names: Sequence[str],
    *,
    progress: Progress = None,
    **options: Any,
) -> Iterator[tuple[str | None, ...]]:
    """These variables of each word of annotated files, with None for one that it lacks.

    A name is a token variable, such as `lemma`, `direction` or `Case`, or an attribute that the
    file gives its speakers or documents. `options` are those of `read_corpus`.
    """
    given, offer = as_sources(sources), Offer()
    attributes: set[str] = set()
    chosen = replace(Options(**options), by=tuple(names))
    tokeniser, unpacker = Tokeniser(chosen), Unpacker(given, progress)
    readings: list[FileReading] = []
    with unpacker.naming_errors():
        for pieces in _annotation(unpacker, chosen, readings):
            document: dict[str, str] = {}
            about = document
            for piece in pieces:
                if isinstance(piece, Start):
                    about = document = {"document": piece.name or "", **piece.attributes}
                elif isinstance(piece, Context):
                    about = document | dict(piece.attributes)
                elif isinstance(piece, Sentence):
                    offer.see(piece)
                    attributes.update(about)
                    own = {name: folded_values(piece, name, tokeniser) for name in names}
                    columns = [[v or about.get(n) or None for v in own[n]] for n in names]
                    rows = zip(piece.columns["form"], zip(*columns, strict=True), strict=True)
                    yield from (row for form, row in rows if tokeniser.keeps(form))
    for name in names:
        if name not in (*offer.variables, *attributes):
            error = ReadingError("it has no annotated tokens")
            if offer.variables:
                readings[0].layers = offer.variables
                error = no_such_layer(name, readings)
            raise ReadingError(f"{source_name(given[0])}: {error}", error.fix)


def _annotation(
    unpacker: Unpacker, options: Options, readings: list[FileReading]
) -> Iterator[Iterator[Piece]]:
    """The pieces of each file that is neither a table nor plain text."""
    passed_over = companions(unpacker.sources, options, unpacker.progress)
    for number, member in enumerate(unpacker.members()):
        file = TextFile(member, options, unpacker.report)
        try:
            kind = None if number in passed_over else format_of(file)
        except NotTextError:
            if member.listed:
                continue
            raise
        if kind and kind != "text":
            file.reading.format = kind
            readings.append(file.reading)
            yield of_chosen_speakers(file, module_of(kind).read(file))
