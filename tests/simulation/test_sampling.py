"""The quick sampler against a plain one that makes the same random draws."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from entropy_core import distributions
from entropy_core.simulation.sampling import COMMON, FixedSampler
from entropy_core.spectrum import Spectra


def plain_sample(source, n, repeats, rng):
    p = np.repeat(source.p, source.types.astype(int))[::-1]
    rare, common = p[p < COMMON / n], p[p >= COMMON / n]
    shares = np.append(rare.sum(), common)
    counts = rng.multinomial(n, shares / shares.sum(), size=repeats)
    spots = rng.uniform(0, shares[0], (repeats, counts[:, 0].max()))
    rows = [
        np.bincount(np.searchsorted(np.cumsum(rare), row[:tokens]), minlength=len(rare))
        for row, tokens in zip(spots, counts[:, 0], strict=True)
    ]
    return Spectra.from_matrix(np.hstack([counts[:, 1:], rows]))


def assert_same_samples(source, n, repeats, seed):
    quick = FixedSampler(source.p, source.types).sample(n, repeats, np.random.default_rng(seed))
    plain = plain_sample(source, n, repeats, np.random.default_rng(seed))
    for field in ("sample", "count", "types"):
        np.testing.assert_array_equal(getattr(quick, field), getattr(plain, field))


@given(
    k=st.integers(1, 20_000),
    exponent=st.floats(0.1, 3),
    n=st.integers(1, 5000),
    repeats=st.integers(1, 6),
    seed=st.integers(0, 100),
)
def test_zipf_samples_are_those_of_a_plain_search(k, exponent, n, repeats, seed):
    assert_same_samples(distributions.zipf(k, exponent), n, repeats, seed)


@pytest.mark.parametrize("n", [1, 2, 30, 3000])
def test_types_that_share_a_probability_stay_apart(n):
    source = distributions.from_spectrum([900, 40, 3, 2, 1], [1, 7, 50, 300, 4000])
    assert_same_samples(source, n, 20, seed=n)
