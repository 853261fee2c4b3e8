"""What the commands and the pages do to corpora before their groups are compared."""

from collections.abc import Mapping

import numpy as np

from entropy_core.comparison.splitting import Split
from entropy_core.corpus import Corpus
from entropy_core.corpus.documents import NO_VALUE, Documents, texts
from entropy_core.documents import DocumentMatrix
from entropy_core.wording import first_few, token_name


def named_groups(split: Split, unit: str | None = None) -> dict[str, Documents]:
    """By their labels. A unit that changes within documents, as a speaker does, cuts them up."""
    groups = dict(zip(split.labels, split.groups.values(), strict=True))
    if len(groups) < len(split.groups):  # values with commas in them ran together
        groups = {repr(key): group for key, group in split.groups.items()}
    if len(groups) < 2:
        by = " and ".join(split.by)
        raise ValueError(
            f"there is only one group to compare: all have the {by} {first_few([*groups])}"
        )
    return groups if unit is None else {name: _cut(g, unit) for name, g in groups.items()}


def check_words(corpora: Mapping[str, Corpus]) -> list[str]:
    """Refuse corpora whose words cannot be matched up, and return lesser doubts."""
    if unnamed := [name for name, corpus in corpora.items() if not corpus.named]:
        raise ValueError(
            f"divergence needs words, and there are only counts in {first_few(unnamed)}"
        )
    cautions = [
        f"{name} has lost its rare types, which will look as if it never used them."
        for name, corpus in corpora.items()
        if corpus.cut_at and len(corpora) > 1
    ]
    kinds = {token_name(c.unit, c.ngram) for c in corpora.values() if c.unit != "unknown"}
    if len(kinds) > 1:
        cautions.append(f"These corpora count different things: {', '.join(sorted(kinds))}.")
    return cautions


def _cut(group: Documents, unit: str) -> Documents:
    if not any(unit.casefold() == name.casefold() for each in group.contexts for name in each):
        return group
    parts = group.split(unit)
    units = [value * (value != NO_VALUE) for (value,), part in parts.items() for _ in part.names]
    return Documents(
        DocumentMatrix.concatenate([part.matrix for part in parts.values()]),
        np.concatenate([part.names for part in parts.values()]),
        {unit: texts(units)},
    )
