"""Toolbox and Shoebox texts, whose backslash markers name the lines of each record."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Context, Piece, Start
from entropy_core.corpus.formats.tiers import Tier, choose_tiers, utterance
from entropy_core.corpus.model import ReadingError

_MARKER = re.compile(r"\\([\w@-]+)(?:\s|$)")
_VOCABULARY = frozenset({"_sh", "ref", "id", "tx", "mb", "ge", "ft", "lx", "ps"})
_SPEAKER = ("ELANParticipant", "sp", "spk", "spkr", "speaker")


def recognise(file: TextFile) -> bool:
    if not (first := _MARKER.match(file.filled_lines[0].lstrip())):
        return False
    markers = Counter(marker for marker, _ in _fields(file.filled_lines))
    recurring = sum(count for count in markers.values() if count > 1)
    return first[1] in _VOCABULARY or (len(markers) > 1 and recurring > len(file.filled_lines) / 2)


def read(file: TextFile) -> Iterator[Piece]:
    seen: dict[str, Tier] = {}
    for marker, content in _fields(file.sample_lines):
        if not marker.startswith("_"):
            seen.setdefault(marker, Tier(marker, marker)).labels += [content] * bool(content)
    chosen = {tier.name: tier for tier in choose_tiers(file, list(seen.values()))}
    reading, wanted = file.reading, file.options.tiers
    if "lx" in seen and "tx" not in seen and not wanted:
        raise ReadingError(
            "it seems to be a Toolbox dictionary, not a text; choose a field, such as lx", "tiers"
        )
    markers, speaker = dict.fromkeys(seen), ""
    speakers: dict[str, None] = {}
    opener = "ref" if "ref" in seen else next((name for name in seen if name != "id"), "id")
    # The field id names a whole text, except in projects that give it to each morpheme.
    sizes = Counter({name: len(tier.labels) for name, tier in seen.items()})
    named_texts = sizes["id"] <= max(1, sizes[opener] / 2)
    who = next((name for name in _SPEAKER if name in seen and _are_names(seen[name].labels)), "")
    # With no field named, the names are those of speakers, whose transcription is wanted.
    if wanted and not chosen:
        chosen = {name: seen[name] for name in reading.speakers if name in seen}
    held: list[tuple[str, str]] = []  # the speaker may be named after the speech

    def record() -> Iterator[Piece]:
        for marker, content in held:
            names = {"speaker": speaker, "tier": marker if wanted else ""}
            yield Context({key: name for key, name in names.items() if name})
            yield utterance(content, chosen[marker].unit)
        held.clear()

    for marker, content in _fields(file.lines()):
        if marker in wanted and marker not in chosen:  # a field too rare to be among the first
            chosen[marker], markers[marker] = Tier(marker), None
        if marker == opener or (marker == "id" and named_texts) or len(held) > 1000:
            yield from record()
        if marker == "id" and named_texts:
            yield Start(content or None, {})
        elif marker == who:
            speakers[speaker := content] = None
        if marker in chosen:
            held.append((marker, content))
    yield from record()
    reading.tiers, reading.speakers = tuple(markers), tuple(filter(None, speakers))


def _are_names(labels: list[str]) -> bool:
    """The field sp holds the speaker in some projects, and the Spanish in others."""
    return all(len(label.split()) < 4 for label in labels)


def _fields(lines: Iterable[str]) -> Iterator[tuple[str, str]]:
    marker = ""
    parts: list[str] = []
    for line in lines:
        if start := _MARKER.match(line):
            if marker:
                yield marker, " ".join(parts).strip()
            marker, parts = start[1], []
        parts.append(line[start.end() :] if start else line)
    if marker:
        yield marker, " ".join(parts).strip()
