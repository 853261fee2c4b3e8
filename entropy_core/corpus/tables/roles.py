"""Which column holds the types or the text, and which the counts."""

from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.tables import columns
from entropy_core.corpus.tables.profile import Column, places_among, total_among
from entropy_core.wording import first_few

_UNITS = ("word", "lemma", "character", "unknown", "tag")  # the likeliest to be wanted first
_PLAIN_COUNTS = ("count", "freq", "frequency")


def item_column(found: list[Column], layer: str, doubts: list[str]) -> Column | None:
    worded = [c for c in found if c.numeric < 0.6 and not columns.is_count(c.name)]
    worded += [c for c in found if c.name.lower() == "tokens" and c.numeric < 0.6]
    named = [
        c for c in found if columns.unit_of(c.name) and not (c.numeric and columns.is_count(c.name))
    ]
    if layer != "form":
        named = [c for c in found if layer in (columns.unit_of(c.name), c.name)]
        if not named:
            raise ReadingError(f"it has no column named {layer}; choose a column", "column")
        return named[0]
    # A column named Type, Text or Label may only say what kind of text a row holds.
    listed = any(
        columns.unit_of(c.name) in ("word", "lemma") and not columns.is_vague(c.name) for c in named
    )
    lines = [c for c in worded if c.has_short_lines and (c.name or len(c.cells) < 10)]
    prose = [c for c in worded if c.is_prose or c in lines]
    if prose and not listed and not has_plain_counts(found):
        return _text_column(prose, doubts)
    if named:
        return min(
            named,
            key=lambda c: (
                c.numeric > 0.6,
                columns.is_vague(c.name) and c.variety < 0.5,
                c.is_prose,
                _UNITS.index(columns.unit_of(c.name) or "unknown"),
            ),
        )
    worded = [c for c in worded if not columns.is_identifier(c.name)] or worded
    if not worded:  # a list of mostly numerals still has the odd word
        mixed = [c for c in found if c.numeric < 1 and not columns.is_count(c.name)]
        return mixed[0] if len(mixed) == 1 < len(found) else None
    worded = [c for c in worded if not c.holds_codes] or worded
    most = max(column.distinct for column in worded)
    return next(column for column in worded if column.distinct >= most / 2)


def has_plain_counts(found: list[Column]) -> bool:
    return any(c.name.lower() in _PLAIN_COUNTS and c.numeric for c in found)


def _text_column(prose: list[Column], doubts: list[str]) -> Column:
    """The one with the most text, allowing for what the names say and for titles that recur."""

    def merit(column: Column) -> float:
        name = column.name
        weight = 4 if columns.is_text(name) else 0.05 if columns.is_about_text(name) else 1
        return weight * sum(map(len, column.cells)) * column.variety

    chosen = max(prose, key=merit)
    near = merit(chosen) * (0.4 if columns.is_text(chosen.name) else 0.1)
    if rivals := [c.label for c in prose if c is not chosen and merit(c) > near]:
        doubts.append(
            f"The text was taken from {chosen.label}, not from {first_few(rivals, 5)}. "
            "Choose the column if that is wrong."
        )
    return chosen


def count_column(
    numeric: list[Column], item: str, doubts: list[str], *, short: bool = False
) -> Column | None:
    """The column that is named as counts are, or else behaves most like them."""
    named = [column for column in numeric if columns.is_count(column.name)]
    measures = [column for column in numeric if not column.numbers_rows]
    # N or Number may head the counts, but also the ranks or the lengths.
    if any(columns.is_frequency(c.name) for c in named):
        named = [c for c in named if columns.is_frequency(c.name) or c.name.lower() == "total"]
    else:
        named = [c for c in named if (c in measures or not measures) and not c.numbers_tokens]
    if not measures and short:  # 1, 2, 3 down a short list may well be counts
        measures = [c for c in numeric if len(c.cells) < 10 and not columns.is_identifier(c.name)]
    rates = [column for column in measures if columns.rate_scale(column.name) is not None]
    if not named and not rates:
        places = places_among(numeric)
        measures = [c for c in measures if c not in places and not columns.is_measure(c.name)]
    plain = [c for c in measures if c.whole and c not in rates and not columns.is_logarithm(c.name)]
    choices = [c for c in named if c.whole] or named or rates or plain or measures
    if not choices:
        return None
    if named and (total := total_among(choices)):
        return total
    if named or rates:
        chosen = _best_named(choices, item)
    else:
        chosen = max(choices, key=lambda c: (not c.unlike_counts, c.is_skewed, sum(c.values)))
    if others := [c.label for c in choices if c is not chosen]:
        doubts.append(
            f"The counts were taken from {chosen.label}, not from {first_few(others, 5)}."
            + " If each is a document, set the format to term-document." * (not named and not rates)
        )
    elif not named and not rates and (chosen.numbers_rows or not chosen.like_counts):
        doubts.append(f"The numbers in {chosen.label} were taken to be counts.")
    return chosen


def _best_named(choices: list[Column], item: str) -> Column:
    most = max(column.distinct for column in choices)
    everything = sum(sum(column.values) for column in choices)

    def merit(column: Column) -> int:
        name = column.name.lower()
        if "total" in name:  # of the row, or else the size of the text, repeated in every row
            varies = columns.is_frequency(name) and column.distinct > most / 2
            return 1 if varies or 2 * sum(column.values) == everything else -1
        return bool(item) and item.lower() in name  # wordFreq, not lemFreq, for a word

    return max(choices, key=merit)
