"""Interlinear texts from FieldWorks (.flextext), where every level has its own items."""

from collections.abc import Iterator

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Context, Piece, Sentence, Start, Text
from entropy_core.corpus.formats.xml_stream import root_of, xml_events

_LEVELS = ("interlinear-text", "phrase", "word", "morph")
_WORDS = "word txt"

Items = dict[str, str]  # by type; of several writing systems, the first


def recognise(file: TextFile) -> bool:
    return root_of(file) in ("document", _LEVELS[0]) and f"<{_LEVELS[0]}" in file.sample


def read(file: TextFile) -> Iterator[Piece]:
    wanted = [name.lower() for name in file.options.tiers]
    levels: list[str] = []
    path = [""]
    found: dict[str, list[Items]] = {level: [] for level in _LEVELS}
    tiers: dict[str, None] = {}
    item, text, speaker, announced = "", "", "", False
    for kind, name, attributes in xml_events(file, file.blocks()):
        if kind == "start":  # some versions call a phrase a word
            path.append(name := "phrase" if path[-1] == "phrases" else name)
        elif kind == "end":
            name = path.pop()
        if kind == "text":
            text += name if item else ""
        elif name == "item" and kind == "start":
            item, text = attributes.get("type", "").replace("punct", "txt"), ""
        elif name == "item":
            if levels and item and text.strip() and found[levels[-1]]:
                found[levels[-1]][-1].setdefault(item, text.strip())
                if levels[-1] != _LEVELS[0]:
                    tiers[f"{levels[-1]} {item}"] = None
            item = ""
        elif name in _LEVELS and kind == "start":
            levels.append(name)
            found[name].append({})
            speaker = attributes.get("speaker", "") if name == "phrase" else speaker
            announced &= name != _LEVELS[0]
        elif name in _LEVELS and levels.pop() == "phrase":
            if not announced and found[_LEVELS[0]]:
                about, announced = found[_LEVELS[0]][-1], True
                yield Start(about.get("title"), about)
            for tier in [own for own in wanted if own.split(" ")[0] in _LEVELS[1:]] or [_WORDS]:
                names = {"speaker": speaker, "tier": tier if wanted else ""}
                yield Context({key: value for key, value in names.items() if value})
                yield _layer(tier, found)
            found |= {level: [] for level in _LEVELS[1:]}
    reading = file.reading
    reading.tiers = tuple(tiers)
    reading.tiers_read = tuple(name for name in tiers if name in wanted) or (_WORDS,)


def _layer(tier: str, found: dict[str, list[Items]]) -> Piece:
    level, _, item = tier.partition(" ")
    if tier == _WORDS and any("txt" in word for word in found["word"]):
        words = found["word"]
        columns = {"form": "txt", "tag": "pos", "gloss": "gls"}
        return Sentence({name: [w.get(own, "") for w in words] for name, own in columns.items()})
    if tier == _WORDS or level == "phrase":  # a phrase not yet analysed has only its own text
        return Text([items.get(item, "") + "\n" for items in found["phrase"]])
    return Sentence({"form": [items.get(item, "") for items in found[level]]}, "unknown")
