"""How a file begins, so that a question about it can be answered without opening it elsewhere."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

import streamlit as st

from entropy_core.corpus import Options, Source, Upload, read_table
from entropy_core.corpus.files.sources import Unpacker, read_whole
from entropy_core.corpus.files.text_file import TextFile
from pages.common.compute import compute
from pages.common.loading.attempts import Failure, reading_seconds
from pages.common.loading.receiving import Uploads

LINES = 6
CHARACTERS = 200


def show_excerpt(failure: Failure, uploads: Uploads, options: Options) -> None:
    if failure.passing or not uploads:
        return
    if failure.excerpt is None:
        name = failure.reading.name if failure.reading else None
        try:
            failure.excerpt = compute(
                first_lines, uploads, name, options, seconds=reading_seconds(uploads), cache=False
            )
        except Exception:  # the failure in view matters more than this one
            failure.excerpt = ""
    if failure.excerpt:
        st.caption("The file begins")
        st.code(failure.excerpt, language=None)


def first_lines(sources: Sequence[Source], name: str | None, options: Options) -> str:
    """Of the file with that name, or of the first. Empty if it holds no text."""
    with suppress(ValueError):
        for member in Unpacker(sources).members():
            if name not in (None, member.name):
                continue
            if member.package:
                member.stream.seek(0)
                workbook = Upload(member.name, read_whole(member.stream))
                table = read_table(workbook, sheet=options.sheet)
                lines = ["\t".join(row) for row in (table.header, *islice(table.rows, LINES))]
            else:
                text = TextFile(member, Options(encoding=options.encoding), lambda: None).sample
                lines = [line for line in text.splitlines() if line.strip()]
            return "\n".join(line[:CHARACTERS] for line in lines[:LINES])
    return ""
