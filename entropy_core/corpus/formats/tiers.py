"""Files of parallel tiers: ELAN, Praat TextGrid and Toolbox."""

import re
from dataclasses import dataclass, field

from entropy_core.corpus.counting.tally import Tally
from entropy_core.corpus.counting.tokenising import has_letter, has_letter_or_digit
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.markup import xml_events
from entropy_core.corpus.model import ReadingError

_TRANSCRIPTION = re.compile(
    r"(?<![a-z])(words?|tx|txt|text|t|ort|orth\w*|transcri\w*|utterances?|wort|mots?)(?![a-z])",
    re.I,
)
_NOT_WORDS = re.compile(
    r"(?<![a-z])(phon\w*|segments?|syll\w*|mau|tones?|pos|ps|ge|gl\w*|mb|morph\w*)(?![a-z])", re.I
)
_ASIDE = re.compile(
    r"(?<![a-z])(transla\w*|ft\w?|notes?|nt|comments?|ref|id|segnum)(?![a-z])", re.I
)
# What forced aligners write for silence and noise.
_SILENCE = frozenset({"sil", "sp", "spn", "<sil>", "<p:>", "<p>", "<eps>", "{sl}", "{ns}", "h#"})
# Praat reads the strings and the free-standing numbers of a file, and takes the rest for comment.
_PRAAT_VALUE = re.compile(r'"((?:[^"]|"")*+)"|![^\r\n]*|(?<!\S)(-?\d[\d.eE+-]*)(?!\S)')


@dataclass
class _Tier:
    name: str
    kind: str  # tiers of one kind hold the same thing for different speakers
    dependent: bool = False
    labels: list[str] = field(default_factory=list)


def read_elan(file: TextFile, tally: Tally) -> None:
    tiers: list[_Tier] = []
    in_value = False
    for kind, value, attributes in xml_events(file, [file.whole_text()]):
        if kind == "text":
            if in_value:
                tiers[-1].labels[-1] += value
            continue
        in_value = bool(tiers) and (kind, value) == ("start", "ANNOTATION_VALUE")
        if in_value:
            tiers[-1].labels.append("")
        elif (kind, value) == ("start", "TIER"):
            name, type_ = attributes.get("TIER_ID", ""), attributes.get("LINGUISTIC_TYPE_REF", "")
            tiers.append(_Tier(name, type_, "PARENT_REF" in attributes))
    _count_tiers(file, tally, tiers)


def read_textgrid(file: TextFile, tally: Tally) -> None:
    values = [
        match[2] or match[1].replace('""', '"')
        for match in _PRAAT_VALUE.finditer(file.whole_text())
        if match.lastindex
    ]
    tiers = []
    try:
        place = 5  # after file type, object class, start, end and number of tiers
        for _ in range(int(values[4])):
            kind, name, _start, _end, size = values[place : place + 5]
            step = {"IntervalTier": 3, "TextTier": 2}[kind]
            labels = [values[place + 4 + step * (i + 1)] for i in range(int(size))]
            tiers.append(_Tier(name, name, kind == "TextTier", labels))
            place += 5 + step * len(labels)
    except (IndexError, KeyError, ValueError):
        raise ReadingError(
            "it is not a complete TextGrid; in Praat, choose Save as text file", "format"
        ) from None
    _count_tiers(file, tally, tiers)


def read_toolbox(file: TextFile, tally: Tally) -> None:
    tiers: dict[str, _Tier] = {}
    for name, content in re.findall(r"(?ms)^\\(\w+)(.*?)(?=^\\|\Z)", "\n".join(file.lines())):
        tiers.setdefault(name, _Tier(name, name)).labels.append(content)
    _count_tiers(file, tally, list(tiers.values()))


def _count_tiers(file: TextFile, tally: Tally, tiers: list[_Tier]) -> None:
    reading, wanted = file.reading, file.options.tiers
    names = {tier.name for tier in tiers}
    loosely = {name.upper() for name in wanted if name not in names}
    chosen = [tier for tier in tiers if tier.name in wanted or tier.name.upper() in loosely]
    if not wanted:
        chosen = _transcription(tiers)
    reading.tiers = tuple(dict.fromkeys(tier.name for tier in tiers))
    reading.tiers_read = tuple(dict.fromkeys(tier.name for tier in chosen))
    others = [name for name in reading.tiers if name not in reading.tiers_read]
    if chosen and others and not wanted:
        file.note(
            f"Tiers counted: {', '.join(reading.tiers_read)}. Not counted: {', '.join(others)}."
        )
    for tier in chosen:
        labels = [label.strip() for label in tier.labels if label.strip()]
        spoken = [label for label in labels if label.lower() not in _SILENCE]
        if reading.format == "textgrid" and len(spoken) < len(labels):
            file.note("Marks for silence, such as sil and sp, were left out.")
            labels = spoken
        unit = "unknown" if _NOT_WORDS.search(tier.name) else "word"
        if sum(len(label.split()) > 1 or len(label) > 30 for label in labels) > len(labels) / 5:
            for label in labels:
                if unit == "word":
                    tally.add_text([label])
                else:
                    tally.add_sentence(label.split(), label.split(), unit)
            continue
        if unit == "word" and not file.options.keep_punctuation:
            labels = [label.strip('",.;?!') for label in labels]  # an utterance of one word
        tally.add_sentence(labels, labels, unit)
        cased = len({label.lower() for label in labels}) < len(set(labels))
        symbols = not all(map(has_letter_or_digit, labels))
        if unit != "word" and (
            (cased and not file.options.keep_case)
            or (symbols and not file.options.keep_punctuation)
        ):
            file.note(
                f"Tier {tier.name} has labels that differ only in case, or have no letter. "
                "For SAMPA and the like, keep case and keep punctuation."
            )


def _transcription(tiers: list[_Tier]) -> list[_Tier]:
    """The tier likeliest to hold what was said, with its counterparts for other speakers."""

    def promise(tier: _Tier) -> tuple[bool, bool, bool]:
        plain = not _NOT_WORDS.search(tier.name) and not _ASIDE.search(tier.name)
        return plain, bool(_TRANSCRIPTION.search(tier.name)), not tier.dependent

    def role(tier: _Tier) -> str:
        named = _TRANSCRIPTION.findall(tier.name)
        return " ".join(named).lower() if named else tier.kind

    worded = [tier for tier in tiers if any(map(has_letter, tier.labels))]
    if not worded:
        return []
    best = max(worded, key=lambda tier: (promise(tier), len(" ".join(tier.labels).split())))
    return [tier for tier in worded if (promise(tier), role(tier)) == (promise(best), role(best))]
