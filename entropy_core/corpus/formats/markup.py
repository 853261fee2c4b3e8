"""The text of HTML, TEI and other XML, and of Word and OpenDocument files."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from html import escape
from html.entities import html5
from html.parser import HTMLParser
from xml.parsers import expat

from entropy_core.corpus.counting.tally import Tally
from entropy_core.corpus.counting.tokenising import has_letter
from entropy_core.corpus.files import limits
from entropy_core.corpus.files.text_file import BLOCK_BYTES, TextFile
from entropy_core.corpus.formats.annotated import Triple, count_layer
from entropy_core.corpus.formats.text import add_prose
from entropy_core.corpus.model import NotTextError, ReadingError
from entropy_core.corpus.options import LAYERS

# An event is ("start", tag, attributes), ("end", tag, {}) or ("text", characters, {}).
Event = tuple[str, str, dict[str, str]]


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


# Elements that can stand inside a word. Every other element ends one.
_HTML_INLINE = _names(
    "a abbr b bdi bdo big cite code del dfn em font i ins kbd mark q rb ruby s samp small span "
    "strike strong sub sup time tt u var wbr"
)
_HTML_SKIPPED = _names("title script style template noscript svg rt rp nav")
_TEI_INLINE = _names(
    "abbr add am anchor c cb choice corr damage del emph ex expan foreign fw g hi milestone name "
    "orgName orig pb persName placeName ref reg rs sic subst supplied term unclear app lem rdg"
)
_TEI_SKIPPED = _names(
    "teiHeader header facsimile standOff fw del rdg figDesc desc binaryObject timeline"
)
_TEI_REJECTED = _names("sic orig abbr")  # inside <choice>, which also holds the editor's reading
_WORD_BREAKS = _names("p br cr tab tc")
_ODT_SKIPPED = _names("annotation tracked-changes note-citation automatic-styles")
_ATTRIBUTES = (("lemma", "hw"), ("pos", "c5", "type", "ana", "msd"))  # for the lemma, and the tag
_ENTITY = re.compile(r"&(?!#|(?:amp|lt|gt|quot|apos);)([^\s&;<>]+);")
_JOIN = "\x00"  # cannot occur in XML


def xml_events(file: TextFile, blocks: Iterable[str]) -> Iterator[Event]:
    """Parse XML as a stream. The parser never sees a reference to a declared entity."""
    events: list[Event] = []
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler = lambda tag, found: events.append(("start", _local(tag), found))
    parser.EndElementHandler = lambda tag: events.append(("end", _local(tag), {}))
    parser.CharacterDataHandler = lambda text: events.append(("text", text, {}))

    def standard_character(entity: re.Match[str]) -> str:
        if entity[1] + ";" not in html5:
            file.note("XML entities are not expanded; those the file defines were left out.")
        return escape(html5.get(entity[1] + ";", " "))

    rest, begun = "", False
    try:
        for block in blocks:
            text = rest + block if begun else block.lstrip()
            begun = begun or bool(text)
            unfinished = re.compile(r"&[^\s&;<>]*\Z").match(text, max(text.rfind("&"), 0))
            rest = unfinished[0] if unfinished else ""
            if len(rest) > limits.LINE_CHARACTERS:
                raise expat.ExpatError("an entity name never ends")
            parser.Parse(_ENTITY.sub(standard_character, text.removesuffix(rest)), False)
            yield from events
            events.clear()
        parser.Parse(rest, True)
    except expat.ExpatError as error:
        raise ReadingError(
            f"it is not well-formed XML ({error}); the html format is more forgiving", "format"
        ) from None
    yield from events


def read_xml(file: TextFile, tally: Tally) -> None:
    events = xml_events(file, file.blocks())
    if re.search(r"<w\s[^>]*\b(lemma|hw|pos|c5)=", file.sample):
        count_layer(file, tally, _annotated_sentences(file, events), LAYERS)
        return
    if not re.search(r"<(\w+:)?(TEI|teiCorpus|teiHeader|bncDoc)\b", file.sample):
        file.note("This XML is not TEI, so the text of all its elements was counted.")
    add_prose(file, tally, _visible_text(events, _TEI_SKIPPED, _TEI_INLINE.__contains__))


def read_html(file: TextFile, tally: Tally) -> None:
    text = _visible_text(_html_events(file), _HTML_SKIPPED, _HTML_INLINE.__contains__)
    add_prose(file, tally, text)


def read_docx(file: TextFile, tally: Tally) -> None:
    def text() -> Iterator[Event]:
        in_text = False
        for kind, value, _ in xml_events(file, _part(file, "word/document.xml")):
            if kind != "text":
                in_text = kind == "start" and value == "t"
            if kind != "text" or in_text:  # not deleted text, nor field codes
                yield kind, value, {}
            if (kind, value) == ("start", "noBreakHyphen"):
                yield "text", "-", {}

    # A text box is stored twice, the second time as a Fallback.
    skipped = _names("Fallback moveFrom rt")
    add_prose(file, tally, _visible_text(text(), skipped, lambda tag: tag not in _WORD_BREAKS))
    package = file.member.package
    for notes in {"word/footnotes.xml", "word/endnotes.xml"} & set(
        package.namelist() if package else ()
    ):
        if any(re.search("<w:t[ >]", block) for block in _part(file, notes)):
            file.note("Footnotes and endnotes were left out.")


def read_odt(file: TextFile, tally: Tally) -> None:
    if "opendocument.text" not in "".join(_part(file, "mimetype")):
        raise NotTextError("this OpenDocument file is not a text; save it as .xlsx or CSV")
    events = xml_events(file, _part(file, "content.xml"))
    inline = _names("span a bookmark bookmark-start bookmark-end soft-page-break")
    add_prose(file, tally, _visible_text(events, _ODT_SKIPPED, inline.__contains__))


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _part(file: TextFile, name: str) -> Iterator[str]:
    package = file.member.package
    if package is None or name not in package.namelist():
        raise ReadingError(f"it is not a {file.reading.format} file", "format")
    with package.open(name) as part:
        for text in codecs.iterdecode(
            iter(lambda: part.read(BLOCK_BYTES), b""), "utf-8-sig", "replace"
        ):
            file.tick()
            yield text


def _without(events: Iterable[Event], skipped: frozenset[str]) -> Iterator[Event]:
    """Drop the elements named, and the readings that an editor rejected."""
    skipping, depth, choices = "", 0, 0
    for event in events:
        kind, value, _ = event
        if skipping:
            depth += {"start": 1, "end": -1, "text": 0}[kind] * (value == skipping)
            skipping = skipping if depth else ""
        elif kind == "start" and (value in skipped or (choices and value in _TEI_REJECTED)):
            skipping, depth = value, 1
        elif kind != "text" and value == "choice":
            choices += 1 if kind == "start" else -1
        else:
            yield event


def _visible_text(
    events: Iterable[Event], skipped: frozenset[str], inline: Callable[[str], bool]
) -> Iterator[str]:
    pieces: list[str] = []
    size = 0
    for kind, value, attributes in _without(events, skipped):
        if kind == "text":
            pieces.append(value)
            size += len(value) + 1
        elif attributes.get("break") == "no":  # TEI: a word runs on over this line or page end
            pieces.append(_JOIN)
        elif not inline(value) and (kind, value) != ("end", "lb") and pieces[-1:] != ["\n"]:
            pieces.append("\n")
        if size > BLOCK_BYTES and kind == "text" and value.rstrip()[-1:] not in ("", "¬"):
            text = _join_broken_words(pieces)
            ready = text[:-200].rstrip()
            yield ready
            pieces, size = [text[len(ready) :]], 0
    yield _join_broken_words(pieces)


def _join_broken_words(pieces: list[str]) -> str:
    # Editions of old prints mark a word that runs on with ¬, often without break="no".
    *parts, last = re.sub(r"¬[ \t\r]*\n", _JOIN, "".join(pieces)).split(_JOIN)
    if not parts:
        return last
    ends = [parts[0].rstrip(), *(part.strip() for part in parts[1:])]
    return "".join(end.rstrip("-¬") for end in ends) + last.lstrip()


def _annotated_sentences(file: TextFile, events: Iterable[Event]) -> Iterator[list[Triple]]:
    """The tokens of a file that has each in a <w> or <pc> element."""
    sentence: list[Triple] = []
    pieces: list[str] = []
    in_word, lemma, tag = False, "", ""
    for kind, value, attributes in _without(events, _TEI_SKIPPED):
        if kind == "text":
            if in_word:
                pieces.append(value)
            elif has_letter(value):
                file.note("Text outside <w> elements was left out.")
        elif value in ("w", "pc"):
            # A line break inside a token is the layout of the page or of the file, not a space.
            lines = _join_broken_words(pieces).splitlines()
            if form := "".join(line.strip() for line in lines):
                sentence.append((form, lemma, tag))
            in_word, pieces = kind == "start", []
            lemma, tag = (next(filter(None, map(attributes.get, a)), "") for a in _ATTRIBUTES)
        elif in_word and attributes.get("break") == "no":
            pieces.append(_JOIN)
        elif kind == "end" and value in ("s", "p", "u", "l") and not in_word:
            yield sentence
            sentence = []
    yield sentence


class _HTMLEvents(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.events: list[Event] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.events.append(("start", tag, {}))

    def handle_endtag(self, tag: str) -> None:
        self.events.append(("end", tag, {}))

    def handle_data(self, data: str) -> None:
        self.events.append(("text", data, {}))


def _html_events(file: TextFile) -> Iterator[Event]:
    parser = _HTMLEvents()
    try:
        for block in file.blocks():
            parser.feed(block)
            if len(parser.rawdata) > 10 * limits.LINE_CHARACTERS:
                raise ReadingError("a tag or a comment in it never ends", "format")
            yield from parser.events
            parser.events.clear()
        parser.close()
    except AssertionError as error:  # html.parser's answer to a bad declaration
        raise ReadingError(f"it cannot be read as HTML ({error})", "format") from None
    yield from parser.events
