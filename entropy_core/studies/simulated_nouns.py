"""A made-up language in which the mutual information of adjective and gender is known."""

from dataclasses import dataclass

import numpy as np
from scipy.special import entr

from entropy_core.spectrum import Floats, Ints
from entropy_core.validation import real_number, whole_number

NOUNS = 1000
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
    genders = whole_number(genders, "genders", 2, 100)
    adjectives = whole_number(adjectives, "adjectives", genders, 10**6)
    if real_number(nmi, "nmi", above=0, or_equal=True) > 1:
        raise ValueError(f"nmi must be a fraction from 0 to 1; got {nmi!r}")
    # A stream of its own, since the permutation test is usually given the same seed.
    rng = np.random.default_rng(whole_number(seed, "seed", least=0)).spawn(1)[0]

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
    language = given_gender(low)

    nouns = rng.choice(NOUNS, pairs, p=p_noun)
    # One uniform number a pair, so that changing `nmi` changes the corpus gradually.
    uniform, drawn = rng.random(pairs), np.empty(pairs, np.int64)
    for gender, p in enumerate(language):
        rows = nouns % genders == gender
        drawn[rows] = np.searchsorted(np.cumsum(p)[:-1], uniform[rows], side="right")
    h_adjective, true_mi, true_nmi = _truth(p_gender, language)
    return SimulatedCorpus(drawn, nouns, nouns % genders, h_adjective, true_mi, true_nmi)


def _zipf(k: int) -> Floats:
    weights = 1 / np.arange(1, k + 1)
    return weights / weights.sum()


def _truth(p_gender: Floats, given_gender: Floats) -> tuple[float, float, float]:
    """H(adjective), MI and NMI."""
    h_adjective = float(entr(p_gender @ given_gender).sum())
    mi = max(round(h_adjective - float(p_gender @ entr(given_gender).sum(axis=1)), 12), 0.0)
    return h_adjective, mi, mi / min(h_adjective, float(entr(p_gender).sum()))
