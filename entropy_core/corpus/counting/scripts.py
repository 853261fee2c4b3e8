"""Scripts written without spaces, whose runs of letters are not words."""

from collections.abc import Mapping

import regex

from entropy_core.corpus.model import ReadingError

# Each with the mean length, in code points, above which runs are clauses and not words. Words
# average under 2 in segmented Chinese and Japanese, and about 4 in segmented Thai.
_SCRIPTS = (
    (regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Yi}ー]+"), 3.0),
    (
        regex.compile(
            r"[\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tai_Tham}\p{Javanese}\p{Balinese}]+"
        ),
        9.0,
    ),
    (regex.compile(r"\p{Tibetan}+"), 0.0),  # its dots divide syllables, not words
)
_WHAT = "a script written without spaces between words (such as Chinese, Japanese or Thai)"
_REMEDY = "count characters instead, or segment the text into words first and split on spaces only"


def check_word_boundaries(counts: Mapping[str, int], user_segmented: bool) -> str | None:
    """Refuse text that is mostly unspaced, and return a warning for text that is partly so."""
    foreign = [word for word in counts if not word.isascii() and max(word) >= "\u0e00"]
    if not any(script.search("".join(foreign)) for script, _ in _SCRIPTS):
        return None
    total = sum(len(word) * count for word, count in counts.items())
    unspaced = segmented = 0
    for script, longest_mean in _SCRIPTS:
        runs = letters = 0
        for word in foreign:
            for run in script.findall(word):
                runs += counts[word]
                letters += counts[word] * len(run)
        if letters > longest_mean * runs and (longest_mean or not user_segmented):
            unspaced += letters
        else:
            segmented += letters
    if unspaced > total / 2 and not user_segmented:
        raise ReadingError(
            f"it is in {_WHAT}, so its words cannot be counted; {_REMEDY}", "characters"
        )
    if unspaced > total / 1000:
        return (
            f"{unspaced / total:.1%} of the text is in {_WHAT}. Whole phrases were counted as "
            "single words. Consider counting characters."
        )
    if segmented > total / 20 and not user_segmented:
        return (
            f"The text is in {_WHAT}, but seems to have been segmented, so the pieces were "
            "counted as words. If it has not been, count characters."
        )
    return None
