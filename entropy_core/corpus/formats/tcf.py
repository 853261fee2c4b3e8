"""WebLicht's Text Corpus Format, which holds the same words in one layer after another."""

from collections.abc import Iterator

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Piece, Sentence, Text
from entropy_core.corpus.formats.xml_stream import root_of, xml_events

_LAYERS = {("lemmas", "lemma"): "lemma", ("POStags", "tag"): "tag"}


def recognise(file: TextFile) -> bool:
    return root_of(file) in ("D-Spin", "TextCorpus")


def read(file: TextFile) -> Iterator[Piece]:
    tokens: dict[str, dict[str, str]] = {}
    firsts: set[str] = set()  # of sentences
    path: list[tuple[str, dict[str, str]]] = [("", {})]
    parts: list[str] = []
    text = ""
    for kind, item, attributes in xml_events(file, file.blocks()):
        if kind == "start":
            path.append((item, attributes))
            parts = []
        elif kind == "text":
            parts.append(item)
        else:
            (_, own), parent = path.pop(), path[-1][0]
            named = own.get("tokenIDs", "").split()
            if (parent, item) == ("TextCorpus", "text"):
                text = "".join(parts)
            elif (parent, item) == ("tokens", "token"):
                tokens[own.get("ID", str(len(tokens)))] = {"form": "".join(parts).strip()}
            elif item == "sentence":
                firsts.update(named[:1])
            for name in named if (parent, item) in _LAYERS else ():
                tokens.get(name, {})[_LAYERS[parent, item]] = "".join(parts).strip()
    sentence: list[dict[str, str]] = []
    for name, token in tokens.items():
        if name in firsts and sentence:
            yield Sentence.of(sentence)
            sentence = []
        sentence.append(token)
    yield Sentence.of(sentence) if tokens else Text([text])
