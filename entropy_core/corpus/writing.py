"""Writing a frequency list that reads back unchanged, here and in a spreadsheet."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

from entropy_core.corpus.model import Corpus
from entropy_core.corpus.tables.columns import SECOND_VERSION, own_name, own_ngram
from entropy_core.exports import FORMULA, guarded

# What the first version guarded. A list that the two would write alike is left unmarked.
_FIRST_FORMULA = re.compile(r"'*(=|[-+@].)")


def frequency_list_lines(corpus: Corpus) -> Iterator[str]:
    """The lines of a tab-separated frequency list whose header names the unit."""
    return grouped_list_lines(corpus, (), {(): corpus.counts})


def grouped_list_lines(
    corpus: Corpus, by: Sequence[str], groups: Mapping[tuple[str, ...], Mapping[str, int]]
) -> Iterator[str]:
    """One long list: each row has its group's values of the attributes `by`, a type and a count."""
    header = [*by, own_name(corpus.unit, corpus.ngram), "count"]
    texts = chain(by, *groups, *(groups.values() if corpus.named else ()))
    written_alike = all(map(_FIRST_FORMULA.match, filter(FORMULA.match, texts)))
    if not own_ngram(header) or not written_alike:
        header[-1] = SECOND_VERSION
    yield _cells(header)[:-1] + "\n"
    for values, counts in groups.items():
        start = _cells(values)
        ranked = (
            sorted(sorted(counts), key=counts.__getitem__, reverse=True) if corpus.named else ()
        )
        for word in ranked or counts:
            yield f"{start}{_cell(word)}\t{counts[word]}\n"


def unguarded(cell: str, count_name: str) -> str:
    """A cell as it was, in a list whose counts stand under `count_name`."""
    formula = FORMULA if count_name == SECOND_VERSION else _FIRST_FORMULA
    return cell.removeprefix("'") if formula.match(cell) else cell


def _cells(texts: Iterable[str]) -> str:
    return "".join(_cell(" ".join(text.split())) + "\t" for text in texts)


def _cell(text: str) -> str:
    text = guarded(text)
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
