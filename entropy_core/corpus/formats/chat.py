"""CHAT transcripts (CHILDES and the rest of TalkBank), by speaker."""

import re
from collections.abc import Iterable, Iterator

from entropy_core.corpus.counting.tally import Tally
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.annotated import Triple, count_layer
from entropy_core.corpus.options import LAYERS

# Time marks, bracketed codes and pauses.
_CODES = re.compile(r"\x15[^\x15]*\x15|\[[^\[\]]*\]|\([\d:.]*\.[\d.]*\)")
# Fragments, fillers and events (&), omitted words (0), linkers (+), and untranscribed speech.
_NOT_A_WORD = re.compile(r"[&0]|\+[^.]|(xxx?|yyy?|www)(@|$)|[‡„]$")
_PROSODY = re.compile(r"↫[^↫]*↫|[()^ˈˌ↑↓⌈⌉⌊⌋°∆∇≠‹›“”⇗↗→↘⇘∞≈≋∙☺⁎◉▁▔]|(?<=\w):+|@.*")


def read_chat(file: TextFile, tally: Tally) -> None:
    wanted = {speaker.lstrip("*").upper() for speaker in file.options.tiers}
    from_morphology = file.options.layer != "form"
    speakers: dict[str, bool] = {}

    def utterances() -> Iterator[list[Triple]]:
        chosen = False
        for label, content in _records(file.lines()):
            if label.startswith("*"):
                chosen = speakers[label[1:]] = not wanted or label[1:].upper() in wanted
                if chosen and not from_morphology:
                    yield [(word, "", "") for word in _spoken_words(content)]
            elif label == "%mor" and chosen and from_morphology:
                yield [_analysis(word) for word in re.split(r"[\s~$]+", content) if word]

    layers = LAYERS if "%mor:" in file.sample else ("form",)
    count_layer(file, tally, utterances(), layers)
    file.reading.tiers = tuple(speakers)
    file.reading.tiers_read = tuple(name for name, chosen in speakers.items() if chosen)
    if not wanted and len(speakers) > 1:
        file.note(f"All speakers were counted together: {', '.join(sorted(speakers))}.")


def _records(lines: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each tier line with its indented continuation lines."""
    label = ""
    parts: list[str] = []
    for line in lines:
        if line.startswith(("*", "%", "@")):
            yield label, " ".join(parts)
            label, _, content = line.partition(":")
            parts = [content]
        else:
            parts.append(line)
    yield label, " ".join(parts)


def _spoken_words(utterance: str) -> list[str]:
    words = re.sub(r"[<>]", " ", re.sub(r"\+<", " ", _CODES.sub(" ", utterance))).split()
    spoken = (_PROSODY.sub("", word) for word in words if not _NOT_A_WORD.match(word))
    # The format wants a space before punctuation, but transcribers often leave it out.
    return [part for word in spoken for part in re.split(r"(?<=\w)([,.?!;])$", word) if part]


def _analysis(word: str) -> Triple:
    """The stem and part of speech of a %mor item such as un#v|tie-PAST or n|+n|ice+n|cream."""
    tag, bar, rest = word.partition("|")
    *prefixes, tag = tag.split("#")
    if not bar:
        return word, word, word
    if tag.startswith("0") or tag in ("beg", "end", "cm", "bq", "eq"):  # omitted, or punctuation
        return "", "", ""
    stems = [re.split(r"[-&=]", part.rpartition("|")[2])[0] for part in rest.split("+") if part]
    lemma = "".join(prefixes) + "+".join(stems)
    return lemma, lemma, tag
