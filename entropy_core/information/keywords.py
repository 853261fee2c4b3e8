"""The words that make two corpora differ."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from entropy_core.documents import DocumentMatrix
from entropy_core.information.overlap import MOST, overlap

if TYPE_CHECKING:
    import pandas as pd


def word_table(a: DocumentMatrix, b: DocumentMatrix, nats: float) -> pd.DataFrame:
    """Every type, by its contribution to the plug-in divergence. The groups share a vocabulary."""
    import pandas as pd  # slow to import, and most commands do without

    p, q = a.pooled / a.lengths.sum(), b.pooled / b.lengths.sum()
    seen = np.flatnonzero(p + q)
    columns = {
        "more_in": np.select([p > q, p < q], ["a", "b"], "neither"),
        "contribution": np.where(p == q, 0, np.maximum(MOST * (p + q) / 2 - overlap(p, q), 0))
        / nats,
        "count_a": a.pooled,
        "count_b": b.pooled,
        "documents_a": np.bincount(a.counts.indices, minlength=len(p)),
        "documents_b": np.bincount(b.counts.indices, minlength=len(p)),
        "one_document": np.select([p > q, p < q], [_concentrated(a), _concentrated(b)], False),
    }
    seen = np.array(sorted(seen.tolist(), key=lambda code: str(a.vocabulary[code])))
    seen = seen[np.argsort(-columns["contribution"][seen], kind="stable")]
    words = pd.Series([a.vocabulary[code] for code in seen.tolist()], dtype=object)
    return pd.DataFrame({"word": words} | {name: x[seen] for name, x in columns.items()})


def with_names(words: pd.DataFrame, first: str, second: str) -> pd.DataFrame:
    """The table with the groups' own names under `more_in`."""
    return words.assign(more_in=words["more_in"].map({"a": first, "b": second, "neither": ""}))


def _concentrated(group: DocumentMatrix) -> NDArray[np.bool_]:
    """Whether one document has over half of a type's tokens, at thrice the rate of the others."""
    entries = group.counts.tocoo()
    count, length = entries.data.astype(float), group.lengths[entries.row]
    elsewhere = group.pooled[entries.col] - count
    bursts = (count > elsewhere) & (count * (group.lengths.sum() - length) > 3 * elsewhere * length)
    return np.bincount(entries.col[bursts], minlength=len(group.vocabulary)) > 0
