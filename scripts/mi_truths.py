"""Joint distributions whose mutual information is known, for scripts/evaluate_mi.py."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.special import entr

from entropy_core.corpus import conllu_sentences, read_corpus
from entropy_core.information.joint import Joint
from entropy_core.spectrum import Floats, Ints


class Sources(NamedTuple):
    treebanks: dict[str, list[str]]  # each with its pairs of variables
    novels: str
    chosen_novels: list[list[int]]
    genres: list[list[str]]


# The priors were chosen on the first two sets. The third has guided no choice.
SETS = {
    "tuning-1": Sources(
        {
            "pt_bosque-ud-train": ["tag", "direction", "Number", "Gender", "deprel"],
            "en_ewt-ud-dev": ["tag", "direction", "Number", "deprel"],
            "pl_pud": ["tag", "direction", "Case"],
        },
        "novels-eng.zip",
        [[3, 40], [20, 77], [5, 25, 45, 65, 85]],
        [["news", "romance"], ["news", "romance", "hobbies", "religion", "lore"]],
    ),
    "tuning-2": Sources(
        {
            "hr_set-ud-test": ["tag", "direction", "Case", "deprel"],
            "es_pud": ["tag", "direction", "Gender"],
            "it_pud": ["direction", "Number"],
            "ar_pud": ["tag", "deprel"],
        },
        "novels-hun.zip",
        [[10, 50], [0, 20, 40, 60, 80]],
        [["learned", "mystery"], ["editorial", "government", "fiction", "adventure", "reviews"]],
    ),
    "held-out": Sources(
        {
            "pt_bosque-ud-test": ["tag", "direction", "Number"],
            "hr_set-ud-dev": ["direction", "Gender", "deprel"],
            "it_pud": ["tag", "deprel"],
            "ar_pud": ["direction", "Case"],
        },
        "novels-hun.zip",
        [[33, 71], [7, 27, 47, 67, 87]],
        [["belles_lettres", "humor"], ["science_fiction", "lore", "news", "learned", "humor"]],
    ),
}


def truths(data: Path, sources: Sources) -> Iterator[tuple[str, str, Floats]]:
    """The kind, the name and the probabilities of each joint distribution."""
    for stem, variables in sources.treebanks.items():
        tokens = list(_tokens(next(data.rglob(f"{stem}*.conllu"))))
        for name in variables:
            x, y = ("deprel", "direction") if name == "deprel" else ("lemma", name)
            pairs = [(token[x], token[y]) for token in tokens if y in token]
            kind = f"{x} by {'feature' if y[0].isupper() else y}"
            yield (
                kind,
                f"{stem[:2]} {x} by {y}",
                _shares(Joint.from_pairs(*zip(*pairs, strict=True))),
            )
    novels = read_corpus(data / "documents" / sources.novels).documents
    genres = read_corpus(data / "documents" / "brown.zip").documents
    folders = np.array(genres.values("folder"))
    texts = [
        ("novels", novels.matrix.take(rows).counts.toarray()) for rows in sources.chosen_novels
    ]
    for names in sources.genres:
        counts = [genres.matrix.counts[np.flatnonzero(folders == n)].sum(axis=0) for n in names]
        texts.append(("genres", np.array(counts)))
    for what, table in texts:
        yield "word by text", f"word by {len(table)} {what}", _shares(Joint.from_table(table.T))
    for _, table in (texts[0], texts[-1]):
        p = _shares(Joint.from_table(table.T))
        yield "independent", f"independent, {len(table)} columns", np.outer(p.sum(1), p.sum(0))


def entropies(p: Floats) -> tuple[float, float, float]:
    """MI, H(X | Y) and H(Y | X)."""
    h_x, h_y, h_both = (float(entr(v).sum()) for v in (p.sum(axis=1), p.sum(axis=0), p))
    return abs(round(h_x + h_y - h_both, 12)), h_both - h_y, h_both - h_x


def draw(p: Floats, n: int, rng: np.random.Generator) -> Joint:
    cells = rng.choice(p.size, n, p=p.ravel())
    return Joint.from_codes(*np.divmod(cells, p.shape[1]))


def with_units(
    values: int, sizes: Ints, likeness: float, strength: float
) -> tuple[Floats, Callable[[np.random.Generator], Joint]]:
    """A population of nouns or speakers of two classes, and a way to sample it.

    Each unit has its own Dirichlet(`likeness` p) habits around those of its class, p.
    """
    zipf = 1 / np.arange(1, values + 1)
    favoured = zipf * (np.arange(values) % 2 == np.arange(2)[:, np.newaxis])
    given = (1 - strength) * zipf / zipf.sum() + strength * favoured / favoured.sum(
        1, keepdims=True
    )

    def sample(rng: np.random.Generator) -> Joint:
        habits = (rng.dirichlet(likeness * given[unit % 2]) for unit in range(len(sizes)))
        x = np.concatenate([rng.choice(values, n, p=p) for n, p in zip(sizes, habits, strict=True)])
        units = np.repeat(np.arange(len(sizes)), sizes)
        return Joint.from_pairs(x, units % 2, by=units)

    return given.T / 2, sample


def _shares(joint: Joint) -> Floats:
    table = np.zeros(joint.shape)
    np.add.at(table, (joint.x, joint.y), joint.count / joint.n)
    return table


def _tokens(path: Path) -> Iterator[dict[str, str]]:
    for token in (t for sentence in conllu_sentences(path) for t in sentence if t.upos != "PUNCT"):
        found = dict(pair.split("=", 1) for pair in token.feats.split("|") if "=" in pair)
        if token.head:
            found["direction"] = "before" if token.head < token.id else "after"
        yield found | {"lemma": token.lemma.lower(), "tag": token.upos, "deprel": token.deprel}
