"""A made-up language in which the mutual information of adjective and gender is known."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import entr

from entropy_core.estimators import ESTIMATORS, method_keys
from entropy_core.information import direct
from entropy_core.information.joint import Cells, Joint
from entropy_core.simulation.errors import Simulation
from entropy_core.spectrum import Floats, Ints, Spectra
from entropy_core.validation import Progress, nats_per_unit, real_number, whole_number

NOUNS = 1000
SIZES, REPEATS = (100, 300, 1000, 3000, 10_000), 25
_HALVINGS = 45


@dataclass(frozen=True, eq=False)
class SimulatedCorpus:
    """Adjective-noun pairs, as numbers, and the truth about their language, in nats."""

    adjectives: Ints
    nouns: Ints
    genders: Ints
    h_adjective: float
    mi: float
    nmi: float


def simulate_corpus(
    pairs: int = 1000, nmi: float = 0.0, *, adjectives: int = 1000, genders: int = 3, seed: int = 0
) -> SimulatedCorpus:
    """Draw pairs from a language whose true normalised MI is `nmi`, from 0 to 1.

    Nouns and adjectives follow Zipf's law, and take the genders in turn down the ranks. An
    adjective is drawn from those that favour the noun's gender with some probability, which is
    set to give `nmi`, and otherwise from all of them.
    """
    pairs = whole_number(pairs, "pairs", 1, 10**8)
    p_gender, language = _language(nmi, adjectives, genders)
    genders = len(p_gender)
    # A stream of its own, since the permutation test is usually given the same seed.
    rng = np.random.default_rng(whole_number(seed, "seed", least=0)).spawn(1)[0]
    nouns = rng.choice(NOUNS, pairs, p=_zipf(NOUNS))
    # One uniform number a pair, so that changing `nmi` changes the corpus gradually.
    uniform, drawn = rng.random(pairs), np.empty(pairs, np.int64)
    for gender, p in enumerate(language):
        rows = nouns % genders == gender
        drawn[rows] = np.searchsorted(np.cumsum(p)[:-1], uniform[rows], side="right")
    h_adjective, true_mi, true_nmi = _truth(p_gender, language)
    return SimulatedCorpus(drawn, nouns, nouns % genders, h_adjective, true_mi, true_nmi)


def simulate_errors(
    nmi: float = 0.0,
    *,
    adjectives: int = 1000,
    genders: int = 3,
    methods: Sequence[str] = ("mle", "nsb"),
    base: float | None = None,
    seed: int = 0,
    progress: Progress = None,
) -> Simulation:
    """The errors of "fade", "hs" and the entropy estimators `methods` on that language's MI."""
    p_gender, language = _language(nmi, adjectives, genders)
    truth, unit = _truth(p_gender, language)[1], nats_per_unit(base)
    cumulative = np.cumsum(p_gender[:, np.newaxis] * language)[:-1]
    rng = np.random.default_rng(whole_number(seed, "seed", least=0))
    methods = method_keys(methods)
    found = np.empty((len(SIZES), 2 + len(methods), REPEATS))
    unrepeated = np.zeros(len(SIZES))
    for i, size in enumerate(SIZES):
        drawn = np.searchsorted(cumulative, rng.random((REPEATS, size)), side="right")
        joints = [Joint.from_codes(*np.divmod(row, language.shape[1])[::-1]) for row in drawn]
        cells = [joint.cells() for joint in joints]
        found[i, :2] = [[direct.value(c, method) for c in cells] for method in ("fade", "hs")]
        found[i, 2:] = _by_entropies(cells, methods)
        unrepeated[i] = np.mean([joint.shape[0] == size for joint in joints])
        if progress:
            progress((i + 1) / len(SIZES))
    keys = ("fade", "hs", *methods)
    return Simulation(SIZES, keys, truth / unit, (found - truth) / unit, unrepeated)


def _by_entropies(tables: Sequence[Cells], methods: Sequence[str]) -> Floats:
    """H(X) - H(X | Y) in one batch: methods x tables."""
    pooled = Spectra.concatenate([Spectra.from_counts(np.bincount(t.x, t.count)) for t in tables])
    parts = [Spectra.from_entries(t.y, t.count) for t in tables]
    table, columns = np.repeat(range(len(parts)), list(map(len, parts))), Spectra.concatenate(parts)
    return np.array(
        [
            e.values(pooled) - np.bincount(table, columns.n * e.values(columns)) / pooled.n
            for e in (ESTIMATORS[method] for method in methods)
        ]
    )


def _language(nmi: float, adjectives: int, genders: int) -> tuple[Floats, Floats]:
    """p(gender), and p(adjective | gender) with a row for each gender."""
    genders = whole_number(genders, "genders", 2, 100)
    adjectives = whole_number(adjectives, "adjectives", genders, 10**6)
    if real_number(nmi, "nmi", above=0, or_equal=True) > 1:
        raise ValueError(f"nmi must be a fraction from 0 to 1; got {nmi!r}")
    p_noun, p_adjective = _zipf(NOUNS), _zipf(adjectives)
    p_gender = np.array([p_noun[gender::genders].sum() for gender in range(genders)])
    favoured = p_adjective * (np.arange(adjectives) % genders == np.arange(genders)[:, np.newaxis])
    favoured /= favoured.sum(axis=1, keepdims=True)

    def given_gender(strength: float) -> Floats:
        return (1 - strength) * p_adjective + strength * favoured

    low, high = 0.0, 1.0
    for _ in range(_HALVINGS if nmi else 0):
        middle = (low + high) / 2
        low, high = (
            (middle, high) if _truth(p_gender, given_gender(middle))[2] < nmi else (low, middle)
        )
    return p_gender, given_gender(low)


def _zipf(k: int) -> Floats:
    weights = 1 / np.arange(1, k + 1)
    return weights / weights.sum()


def _truth(p_gender: Floats, given_gender: Floats) -> tuple[float, float, float]:
    """H(adjective), MI and NMI."""
    h_adjective = float(entr(p_gender @ given_gender).sum())
    mi = max(round(h_adjective - float(p_gender @ entr(given_gender).sum(axis=1)), 12), 0.0)
    return h_adjective, mi, mi / min(h_adjective, float(entr(p_gender).sum()))
