"""The distributions that lex is trained on: reshaped wordfreq lists and synthetic families.

Breadth matters more than realism here. Each step below imitates one way in which real frequency
lists differ from each other, and each is applied at a random strength.
"""

from functools import cache

import numpy as np
import wordfreq
from numpy.random import Generator
from scipy.special import gammaincinv, gammaln

from entropy_core.distributions import Fixed
from entropy_core.spectrum import Spectra

# Ranks 1 to about 50 one by one, then in groups 4% wider each, up to 1e10.
RANK_EDGES = np.unique(np.round(1.04 ** np.arange(588))) - 1
RANKS = (RANK_EDGES[1:] + RANK_EDGES[:-1] + 1) / 2
RANK_TYPES = np.diff(RANK_EDGES)
# A type expected fewer than RARE times all but never occurs more than COUNTS[-1] times.
RARE = 16
COUNTS = np.arange(48)
LOG_FACTORIALS = gammaln(COUNTS + 1)


def normalised(weights: np.ndarray, types: np.ndarray) -> Fixed:
    keep = (types > 0) & (weights > 1e-100)
    weights, types = weights[keep], types[keep]
    return Fixed(weights / np.sum(weights * types), types)


def pooled(weights: np.ndarray, types: np.ndarray) -> Fixed:
    """Merge groups whose weights are within 4%, from the commonest down, into whole types."""
    weights, types = weights.ravel(), types.ravel()
    bins = (25 * np.log(weights.max() / weights)).astype(int)
    merged = np.bincount(bins, types)
    mean = np.bincount(bins, types * weights) / np.maximum(merged, 1e-300)
    return normalised(mean, np.diff(np.round(np.cumsum(merged)), prepend=0))


def log_uniform(rng: Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def poisson_table(means: np.ndarray) -> np.ndarray:
    table = np.exp(np.log(means)[:, None] * COUNTS - means[:, None] - LOG_FACTORIALS)
    return table / table.sum(axis=1, keepdims=True)


def draw(population: Fixed, size: float, repeats: int, rng: Generator) -> Spectra | None:
    """Samples of about `size` tokens, or None if any is empty.

    Given their total, Poisson counts are multinomial, and they are far quicker to draw.
    """
    means, types = size * population.p, population.types.astype(np.int64)
    common = (means >= RARE) | (types == 1)
    table = poisson_table(means[~common])
    rare = rng.multinomial(types[~common], table, (repeats, len(table))).sum(axis=1)
    counts = rng.poisson(np.repeat(means[common], types[common]), (repeats, types[common].sum()))
    if not np.all(rare @ COUNTS + counts.sum(axis=1)):
        return None
    return Spectra.from_entries(
        np.arange(repeats)[:, None],
        np.hstack([np.tile(COUNTS, (repeats, 1)), counts]),
        np.hstack([rare, np.ones_like(counts)]),
    )


@cache
def wordfreq_curve(language: str) -> np.ndarray:
    """Log frequency by rank, continued past the list's floor so as to hold the unlisted mass."""
    # wordfreq files its words in buckets one centibel apart.
    types = np.array([len(bucket) for bucket in wordfreq.get_frequency_list(language)])
    p = (10 ** (-np.arange(len(types)) / 100))[types > 0]
    types = types[types > 0]
    listed = types.sum()
    unlisted = max(0.99 - np.sum(p * types), 1e-3)  # its full lists add up to 0.99
    exponent = min(1 + p[-1] * listed / unlisted, 2.0)
    curve = np.interp(np.log(RANKS), np.log(np.cumsum(types) - (types - 1) / 2), np.log(p))
    return curve - exponent * np.log(np.maximum(RANKS / listed, 1))


def mandelbrot_curve(rng: Generator) -> np.ndarray:
    """Zipf-Mandelbrot with a second, steeper regime for rare words."""
    curve = -rng.uniform(0.88, 1.2) * np.log(RANKS + log_uniform(rng, 0.5, 5) - 0.5)
    return curve - rng.uniform(0.25, 0.9) * np.log1p(RANKS / log_uniform(rng, 1e3, 2e5))


def reshaped(curve: np.ndarray, rng: Generator) -> Fixed:
    """Tilt and bend a rank-frequency curve, as a change of genre or of tokeniser does."""
    log_rank = np.log(RANKS)
    knots = np.arange(-2, 26, 2.0) + rng.uniform(0, 2)
    curve = curve * rng.normal(1, 0.015) + np.interp(log_rank, knots, rng.normal(0, 0.06, 14))
    curve += rng.normal(0, 0.15, len(RANKS)) / np.sqrt(RANKS)
    # wordfreq blends many genres. Past its core words, any one of them tends to fall off faster.
    curve -= rng.normal(0.08, 0.08) * np.log1p(RANKS / log_uniform(rng, 100, 3000))
    if rng.random() < 0.25:  # another tail: names, numbers and misspellings, or few of them
        start = np.searchsorted(RANKS, log_uniform(rng, 1e4, 2e5))
        fall = rng.uniform(1.25, 2.0) * (log_rank[start:] - log_rank[start])
        curve[start:] = curve[start] - fall
    return normalised(np.exp(curve), RANK_TYPES)


def split(population: Fixed, shares: np.ndarray, spared: int) -> Fixed:
    """Split each type but the `spared` commonest into forms, by case or by inflection."""
    p, types = population.p, population.types
    whole = np.cumsum(types) <= spared
    forms = p[~whole, None] * shares / shares.sum(axis=-1, keepdims=True)
    return pooled(
        np.append(p[whole], forms),
        np.append(types[whole], np.repeat(types[~whole], shares.shape[-1])),
    )


def bursty(population: Fixed, rng: Generator) -> Fixed:
    """In a corpus of few authors or topics, rare words are over- or underused."""
    p, types = population.p, population.types
    spread = np.minimum(rng.uniform(0.3, 1.3), 0.2 * np.log1p(1e-3 / p))[:, None]
    factors = np.exp(spread * np.array([-2.0, -1, 0, 1, 2]) - spread**2 / 2)
    return pooled(p[:, None] * factors, types[:, None] * np.array([1, 4, 6, 4, 1]) / 16)


def with_punctuation(population: Fixed, rng: Generator) -> Fixed:
    marks = np.exp(rng.normal(0, 0.4, 12)) / np.arange(1, 13) ** rng.uniform(1, 1.8)
    marks *= rng.uniform(0.08, 0.28) / marks.sum()
    return pooled(np.append(marks, population.p), np.append(np.ones(12), population.types))


def as_corpus(population: Fixed, tokens: float) -> Fixed:
    """The expected frequency list of a corpus of so many tokens, itself taken as the truth."""
    means, types = tokens * population.p, population.types
    common = means >= RARE
    rare = types[~common] @ poisson_table(means[~common])
    return pooled(np.append(means[common], COUNTS[1:]), np.append(types[common], rare[1:]))


def truncated(population: Fixed, ranks: float) -> Fixed:
    kept = np.minimum(np.cumsum(population.types), round(ranks))
    return normalised(population.p, np.diff(kept, prepend=0))


def vocabulary(languages: list[str], rng: Generator) -> Fixed:
    """The words of an imagined language and genre, as some tokeniser would cut them."""
    real = rng.random() < 0.95
    population = reshaped(
        wordfreq_curve(rng.choice(languages)) if real else mandelbrot_curve(rng), rng
    )
    if rng.random() < 0.08:  # richer inflection
        shares = np.arange(1.0, rng.integers(3, 9)) ** -rng.uniform(1, 2.5)
        population = split(population, shares, round(log_uniform(rng, 10, 300)))
    if rng.random() < 0.3:  # case kept
        capital = rng.beta(1, rng.uniform(6, 20), len(population.p)) + 1e-3
        population = split(population, np.column_stack([1 - capital, capital]), 0)
    if rng.random() < 0.5:
        population = bursty(population, rng)
    return with_punctuation(population, rng) if rng.random() < 0.1 else population


def word_list(languages: list[str], rng: Generator) -> Fixed:
    """A frequency list: of a whole corpus, or cut at a rank or at a minimum frequency."""
    population = vocabulary(languages, rng)
    # Mostly corpora of one to a hundred million tokens; Student's t reaches the rest.
    tokens = 10 ** np.clip(6.9 + 0.45 * rng.standard_t(2), 4, 10)
    cut = rng.random()
    if cut < 0.19:  # the top 50,000 or so, of a larger corpus
        ranks = 10 ** np.clip(4.7 + 0.2 * rng.standard_t(3), 3.5, 5.5)
        return truncated(as_corpus(population, 10 * tokens), ranks)
    population = as_corpus(population, tokens)
    if cut < 0.23 and tokens > 1e6:
        frequent = population.p * tokens > log_uniform(rng, 1.5, 10)
        return truncated(population, population.types[frequent].sum())
    return population


def huge_list(languages: list[str], rng: Generator) -> Fixed:
    """A language that even a large corpus is far from exhausting."""
    return as_corpus(vocabulary(languages, rng), log_uniform(rng, 1e8, 1e12))


def pair_list(languages: list[str], rng: Generator) -> Fixed:
    """Compounds or word pairs: a far heavier tail than that of words."""
    words = vocabulary(languages, rng)
    p, types = words.p, words.types
    # Pairs of independent words, sharpened because real neighbours attract each other.
    weights = np.outer(p[::2], p[::2]) ** rng.uniform(1.0, 1.25)
    pairs = pooled(weights, np.outer(types[::2], types[::2]) * log_uniform(rng, 1, 4))
    return as_corpus(pairs, log_uniform(rng, 1e5, 1e9))


def inventory(rng: Generator) -> Fixed:
    """A closed set of outcomes: tags, letters, or the distributions of a textbook."""
    families = {"uniform": 0.23, "steps": 0.08, "dirichlet": 0.2, "zipf": 0.3, "decaying": 0.19}
    family = rng.choice(list(families), p=list(families.values()))
    if family == "steps":  # a few flat levels, of any size up to the absurd
        types = np.round(10 ** rng.triangular(0, 0, 12, rng.integers(1, 4)))
        return normalised(rng.exponential(size=len(types)) / types, types)
    if family == "uniform":
        return normalised(np.ones(1), np.array([round(2 * 10 ** rng.triangular(0, 2.3, 5))]))
    k = 2 * 10 ** rng.triangular(0, 2, 4.5 if family == "dirichlet" else 3.5)
    types = np.diff(np.minimum(RANK_EDGES, round(k)))
    ranks, types = RANKS[types > 0], types[types > 0]
    if family == "dirichlet":
        quantiles = 1 - (np.cumsum(types) - types * rng.uniform(0.2, 0.8, len(types))) / round(k)
        return normalised(gammaincinv(log_uniform(rng, 0.1, 5), quantiles), types)
    if family == "zipf":
        exponent = 1.0 if rng.random() < 0.4 else rng.uniform(0.5, 2)  # often Zipf's own law
        return normalised(ranks**-exponent, types)
    # Letters and tags: a core that falls off exponentially, then a thin tail of rare symbols.
    core = np.exp(-ranks / log_uniform(rng, 1.5, 60) + rng.normal(0, 0.2, len(ranks)))
    tail = ranks ** -rng.uniform(1, 2)
    return normalised(
        core * ranks ** -rng.uniform(0, 0.7) + log_uniform(rng, 1e-3, 1) * tail, types
    )
