"""What TEI counts as the text, and what its header says of each document."""

import re
from collections.abc import Iterable, Iterator

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Start
from entropy_core.corpus.formats.structure import Mark, Structure
from entropy_core.corpus.formats.xml_stream import Event, inside, names, without

_MEMBERS = ("TEI", "TEI.2", "bncDoc")
ROOTS = (*_MEMBERS, "teiCorpus", "teiCorpus.2")
# Elements that can stand inside a word. Every other element ends one.
INLINE = names(
    "abbr add am anchor b c cb choice corr damage del em emph ex expan foreign fw g hi i milestone "
    "name orgName orig pb persName placeName ref reg rs sic span subst sup supplied term unclear "
    "app lem rdg"
)
_STAND_OFF = names("facsimile standOff spanGrp interpGrp timeline")
_SKIPPED = _STAND_OFF | names("header fw del figDesc desc binaryObject witDetail")
_LEFT_OUT = {"note": "editorial note{s}", "speaker": "speaker label{s}"}
_ALTERNATIVES = names("choice app subst")
_PREFERRED = names("corr reg expan ex lem")
_FIELDS = {("titleStmt", "title"): "title", ("titleStmt", "author"): "author"}


def text_events(file: TextFile, events: Iterable[Event]) -> Iterator[Event | Mark]:
    """The events of the text, with one reading of each choice, and its documents and speakers."""

    def is_skipped(event: Event) -> bool:
        _, name, attributes = event
        whose = attributes.get("type", "") + attributes.get("resp", "")
        if name in _LEFT_OUT and "auth" not in whose.lower() and not in_header:
            file.leave_out(_LEFT_OUT[name])
            return True
        return name in _SKIPPED

    in_header, in_corpus = False, False
    stream, turns = without(events, is_skipped), Structure(documents=frozenset())
    member: dict[str, str] = {}
    for event in stream:
        kind, name, attributes = event
        if kind == "start" and name in _ALTERNATIVES:
            yield from _one_reading(_children(stream))
        elif kind == "start" and name == "teiHeader":
            in_header = True
            about = member | _described(inside(stream))
            in_header = False
            yield _start(about, in_corpus)
        elif kind == "start" and name in ROOTS:
            in_corpus |= name not in _MEMBERS
            own = {key.removeprefix("xml:"): value for key, value in attributes.items()}
            member = {key: own[key] for key in ("id", "n", "type") if key in own}
            member |= {"language": own["lang"]} if "lang" in own else {}
            yield _start(member, in_corpus)
        else:
            if kind == "start":
                yield from turns.start(name, attributes)
            yield event
            if kind == "end":
                yield from turns.end(name)


def _start(about: dict[str, str], in_corpus: bool) -> Start:
    name = about.get("id") or about.get("title") or about.get("n")
    return Start(name if in_corpus else None, about)


def _children(stream: Iterator[Event]) -> list[list[Event]]:
    own = inside(stream)
    return [[event, *inside(own), ("end", event[1], {})] for event in own if event[0] == "start"]


def _one_reading(readings: list[list[Event]]) -> Iterator[Event]:
    """The editor's reading, or else the first."""
    best = next((r for r in readings if r[0][1] in _PREFERRED), readings[0] if readings else [])
    stream = iter(best[1:-1] if best and best[0][1] != "w" else best)
    if best and best[0][1] == "rdgGrp":
        stream = iter([("start", "app", {}), *best[1:]])
    for event in stream:
        if event[0] == "start" and event[1] in _ALTERNATIVES:
            yield from _one_reading(_children(stream))
        else:
            yield event


def _described(header: Iterator[Event]) -> dict[str, str]:
    """The title, author, date, language and classification of a text."""
    about: dict[str, str] = {}
    dates: dict[str, str] = {}
    path = [""]
    for kind, name, attributes in header:
        if kind == "end":
            path.pop()
        if kind != "start":
            continue
        field = _FIELDS.get((path[-1], name))
        if name in ("term", "classCode"):
            field = attributes.get("type") or attributes.get("scheme", "").split("#")[-1] or name
        elif path[-1] == "textDesc" and "key" in attributes:
            about.setdefault(name, attributes["key"])
        elif name == "language" and "ident" in attributes:
            about.setdefault(name, attributes["ident"])
        if not field and name != "date":
            path.append(name)
            continue
        text = " ".join(" ".join(e[1] for e in inside(header) if e[0] == "text").split())
        if field:
            about.setdefault(field, text)
        for part in ("creation", "settingDesc", "sourceDesc") if not field else ():
            if part in path:
                dates.setdefault(part, attributes.get("when") or text)
    # The date of the publication statement is that of the file, not of the text.
    if date := dates.get("creation") or dates.get("settingDesc") or dates.get("sourceDesc"):
        about["date"] = date
        about["year"] = year[0] if (year := re.search(r"\d{4}", date)) else ""
    return about
