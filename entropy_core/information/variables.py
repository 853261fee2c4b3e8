"""Two named variables that a user chose, and what may be amiss with their labels."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from unicodedata import normalize

from entropy_core.corpus.tables.numerals import is_numeric
from entropy_core.information.joint import Joint
from entropy_core.information.labels import some
from entropy_core.wording import counted

_MOST_COMPARED = 50_000  # labels; a column with more holds identifiers


@dataclass(frozen=True)
class Variables:
    joint: Joint
    x: str
    y: str
    by: str | None
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()  # what was done as a matter of course
    observed: str = ""  # a sentence on what an observation is, if not a row

    def describe(self) -> str:
        rows, columns = self.joint.shape
        among = f"{counted(self.joint.groups, 'value')} of {self.by}"
        if self.joint.units > self.joint.groups:
            among = f"the {self.joint.units:,} combinations of Y with {among}"
        return (
            f"{self.joint.n:,} observations of X = {self.x} ({counted(rows, 'value')}) and "
            f"Y = {self.y} ({counted(columns, 'value')}). The test shuffles Y among "
            f"{among if self.by else 'the observations'}."
        )


def ownership_notes(joint: Joint, x: str, y: str, by: str | None) -> list[str]:
    """A caution if Y does not belong to the values of `by`."""
    if by is None or joint.units <= 1.25 * joint.groups:
        return []
    advice = (
        f"The test moves each combination of the two as a block, which suits only a {y} that "
        f"belongs to the {by}."
    )
    if joint.oriented_by_units().units <= 1.25 * joint.groups:
        advice = f"The MI to report takes {x} as what belongs to it; for the others, swap X and Y."
    return [f"{y} often varies within one {by}. {advice}"]


def label_notes(name: str, labels: Iterable[str], distinct: int) -> list[str]:
    """Likely mistakes among a variable's different labels."""
    notes, first = [], list(islice(labels, _MOST_COMPARED))
    bare = {label: re.sub(r"[\s.,;:]", "", normalize("NFKC", label).casefold()) for label in first}
    spellings = Counter(filter(None, bare.values()))
    if twins := sorted(
        (label for label in bare if spellings[bare[label]] > 1), key=bare.__getitem__
    ):
        notes.append(f"In {name}, labels that are nearly the same were kept apart: {some(twins)}.")
    if distinct > 20 and all(map(is_numeric, first)):
        notes.append(
            f"{name} holds {distinct:,} different numbers, and each is a category of its own. "
            "Group measurements into bins first."
        )
    return notes
