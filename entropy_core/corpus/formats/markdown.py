"""Markdown, R Markdown and Quarto: the words that the page would show, less its code."""

import re
from collections.abc import Iterator

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats import html
from entropy_core.corpus.formats.pieces import Piece, Start, Text
from entropy_core.corpus.formats.prose import split_header
from entropy_core.corpus.formats.xml_stream import visible_text, without

_SUFFIXES = (".md", ".markdown", ".rmd", ".qmd", ".mdx")
_SIGNS = (
    re.compile(r"#{1,6} \w"),
    re.compile(r"```|~~~"),
    re.compile(r".*?\[[^\[\]]+\]\([^\s()]*[./#][^\s()]*[) ]"),
)
# Pandoc's additions: mathematics, citations, note marks, attributes and fenced divisions.
_PANDOC = re.compile(
    r"\$\$[^$]+\$\$|\$(?=\S)[^$\n]+(?<=\S)\$(?!\d)|\[[^\[\]]*(?<!\w)@\w[^\[\]]*\](?!\()"
    r"|\{[#.-][^{}\n]*\}|\{\{[<%][^\n]*?[>%]\}\}|\[\^[^\[\]]+\]:?|^:::.*",
    re.M,
)


def recognise(file: TextFile) -> bool:
    if file.suffix in _SUFFIXES:
        return True
    if file.options.shapes_a_table or file.suffix not in ("", ".txt", ".text"):
        return False
    if "# " not in file.sample:
        return False
    lines = [line[:1000] for line in file.filled_lines[:200] if "\t" not in line]
    headings, fences, links = (sum(map(bool, map(sign.match, lines))) for sign in _SIGNS)
    return bool(headings) and (fences > 1 or links > 1)


def read(file: TextFile) -> Iterator[Piece]:
    from markdown_it import MarkdownIt

    about, text = split_header(file, file.tidy_text() + "\n")
    yield Start(None, about)
    # Notes must not be taken for the definitions of links, which are not shown.
    text = re.sub(r"(?m)^\[\^[^\[\]]+\]:", "", text)
    page = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(text)
    file.leave_out("piece{s} of code", page.count("<code"))
    events = without(html.events(page), lambda event: event[1] in ("code", "pre"))
    shown = "".join(map(str, visible_text(file, events, html.INLINE.__contains__)))
    yield Text([_PANDOC.sub(" ", shown)])
