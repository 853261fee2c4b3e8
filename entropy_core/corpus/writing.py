"""Writing a frequency list that reads back unchanged, here and in a spreadsheet."""

import re
from collections.abc import Iterator

from entropy_core.corpus.columns import own_header
from entropy_core.corpus.model import Corpus

# A spreadsheet would run these as formulas. An apostrophe before them keeps them text.
_FORMULA = re.compile(r"'*(=|[-+@].)")


def frequency_list_lines(corpus: Corpus) -> Iterator[str]:
    """The lines of a tab-separated frequency list whose header names the unit."""
    yield "\t".join(own_header(corpus.unit, corpus.ngram)) + "\n"
    entries = corpus.counts.items()
    for word, count in sorted(entries, key=lambda e: (-e[1], e[0])) if corpus.named else entries:
        if _FORMULA.match(word):
            word = "'" + word
        if '"' in word:
            word = '"' + word.replace('"', '""') + '"'
        yield f"{word}\t{count}\n"


def unguarded(word: str) -> str:
    return word.removeprefix("'") if _FORMULA.match(word) else word
