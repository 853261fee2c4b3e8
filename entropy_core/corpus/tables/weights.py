"""From the numbers in a list to counts: rates need a sample size, and lists may have been cut."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from itertools import islice

from entropy_core.corpus.counting.tally import Tally
from entropy_core.corpus.counting.tokenising import is_one_character
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.tables import columns
from entropy_core.corpus.tables.numerals import is_numeric

Weight = int | Decimal
Weights = dict[str, Weight]
_KINDS = {1: "proportions", 100: "percentages", 10**6: "per-million rates"}


def add_frequencies(
    file: TextFile,
    tally: Tally,
    weights: Weights,
    name: str = "",
    unit: str | None = None,
    ngram: int | None = None,
) -> None:
    """Add a frequency list whose numbers stood under `name`."""
    spectrum = Counter(weights.values())
    as_count = _counts_for(file, spectrum, name)
    counts = Counter(
        {word: count for word, weight in weights.items() if (count := as_count[weight])}
    )
    first = list(islice(counts, 2000))
    if ngram is None:
        spaces = {word.count(" ") for word in first}
        ngram = spaces.pop() + 1 if len(spaces) == 1 and len(first) >= 10 else 1
        if ngram > 1 and len({word.count(" ") for word in counts}) > 1:
            ngram = 1
    if unit is None:
        unit = "unknown" if all(map(is_numeric, first)) else "word"
        if len(first) >= 10 and all(map(is_one_character, first)) and unit == "word":
            unit = "character"
    if 0 not in spectrum and unit != "tag":
        _note_cut(file, tally, Counter(counts.values()))
    tally.add_list(counts, unit, ngram)


def add_counts(file: TextFile, tally: Tally, weights: Counter[Weight], name: str = "") -> None:
    """Add a bare list, given as how many times each number stands in it."""
    as_count = _counts_for(file, weights, name)
    spectrum: Counter[int] = Counter()
    for weight, types in weights.items():
        spectrum[as_count[weight]] += types
    if not spectrum.pop(0, 0):
        _note_cut(file, tally, spectrum)
    tally.add_unnamed(spectrum)


def _counts_for(file: TextFile, spectrum: Mapping[Weight, int], name: str) -> dict[Weight, int]:
    """The count that each distinct number stands for."""
    size, scale = file.options.sample_size, columns.rate_scale(name)
    fractions = [weight for weight in spectrum if weight != int(weight)]
    if columns.is_logarithm(name) and not columns.is_count(name) and fractions:
        raise ReadingError(
            f"{name} holds logarithms, not counts; use the raw counts", "count_column"
        )
    if not spectrum or (scale is None and not fractions):
        if size:
            file.note("The list holds whole counts, so the sample size given was not used.")
        return {weight: int(weight) for weight in spectrum}
    total = sum((weight * types for weight, types in spectrum.items()), Decimal(0))
    if not scale:
        scale = next((n for n in _KINDS if 0.98 < float(total / n) < 1.02), 1 if total < 1 else 0)
    elif scale == 100 and abs(float(total) - 1) < 0.02:  # a spreadsheet stores 50% as 0.5
        scale = 1
    if size is None:
        what = _KINDS.get(scale) or (f"rates (such as {fractions[0]:f})" if fractions else "rates")
        raise ReadingError(
            f"these are {what}, not counts; give the sample size (the number of tokens they "
            "were computed from)",
            "sample_size",
        )
    exact: dict[Weight, Decimal] = {
        weight: Decimal(weight) * size / (scale or total or 1) for weight in spectrum
    }
    counts = {weight: round(value) for weight, value in exact.items()}
    how = f"taken as {_KINDS[scale]} of" if scale else "scaled to add up to"
    file.note(f"The numbers were {how} {size:,} tokens, and rounded to counts.")
    misfit = max(abs(float(exact[weight] - count)) for weight, count in counts.items())
    lost = sum(types for weight, types in spectrum.items() if weight and not counts[weight])
    if lost or misfit > 0.2:
        file.note(
            f"They do not come out as whole counts ({lost:,} types round to zero). Check the "
            "sample size: the corrections depend on which types were seen once or twice."
        )
    return counts


def _note_cut(file: TextFile, tally: Tally, spectrum: Mapping[int, int]) -> None:
    """Warn if the rare types are missing.

    A small closed set, such as an alphabet, lacks singletons too. But it thins out towards its
    lowest count, where a cut list is at its most crowded.
    """
    lowest, types = min(spectrum, default=1), sum(spectrum.values())
    crowd = sum(size for count, size in spectrum.items() if count < 2 * lowest)
    skewed = max(spectrum, default=1) >= 4 * lowest
    if lowest > 1 and skewed and (types >= 200 or crowd >= max(5, types / 4)):
        tally.cut_at = max(tally.cut_at or 0, lowest)
        file.note(
            f"No type occurs fewer than {lowest:,} times, so the list seems to have been cut at a "
            "minimum frequency. The corrections work from the rare types and have nothing to work "
            "on, so every estimate will be too low. Use the full list if you can."
        )
