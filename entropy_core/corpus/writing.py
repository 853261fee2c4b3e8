"""Writing a frequency list that reads back unchanged, here and in a spreadsheet."""

import re
from collections.abc import Iterator

from entropy_core.corpus.model import Corpus
from entropy_core.corpus.tables.columns import own_header

# A spreadsheet would run these as formulas. An apostrophe before them keeps them text.
_FORMULA = re.compile(r"'*(=|[-+@].)")


def frequency_list_lines(corpus: Corpus) -> Iterator[str]:
    """The lines of a tab-separated frequency list whose header names the unit."""
    yield "\t".join(own_header(corpus.unit, corpus.ngram)) + "\n"
    counts = corpus.counts
    for word in (
        sorted(sorted(counts), key=counts.__getitem__, reverse=True) if corpus.named else counts
    ):
        count = counts[word]
        if _FORMULA.match(word):
            word = "'" + word
        if '"' in word:
            word = '"' + word.replace('"', '""') + '"'
        yield f"{word}\t{count}\n"


def unguarded(word: str) -> str:
    return word.removeprefix("'") if _FORMULA.match(word) else word
