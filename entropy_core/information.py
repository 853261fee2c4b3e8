"""Conditional entropy, mutual information and their kin, by any entropy estimator.

Every entropy in a formula is estimated separately, with K unknown.
"""

import math
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from entropy_core.estimation import EntropyWarning
from entropy_core.estimators import ESTIMATORS, PAPER_METHODS, lookup, method_keys
from entropy_core.joint import Cells, Joint, Labels
from entropy_core.spectrum import Floats, Ints, Spectra
from entropy_core.validation import Counts, Progress, nats_per_unit, whole_number

LEVEL = 0.05
MOST_PERMUTATIONS = 1_000_000

_TIE = 1e-10  # a shuffle that equals the data but for rounding counts against the data
_FEWEST_UNITS = 8  # with fewer, two equal classes can hardly reach the 5% level


@dataclass(frozen=True)
class Association:
    """How strongly two variables go together, by one estimator.

    Attributes
    ----------
    method : str
        The estimator's key.
    h_x, h_y, h_x_given_y : float
        H(X), H(Y) and H(X | Y).
    mi, nmi, vi : float
        H(X) - H(X | Y); that over min(H(X), H(Y)), NaN if either variable is constant; and
        H(X | Y) + H(Y | X).
    mi_p, vi_p : float
        The share of arrangements, the observed one included, with an MI as high or a VI as low.
        NaN if not tested. `mi_p` serves for NMI too.
    shuffled_mi : array
        The MI of each shuffle.
    warnings : tuple of str
        Reasons to distrust the result.
    """

    method: str
    h_x: float
    h_y: float
    h_x_given_y: float
    mi: float
    nmi: float
    vi: float
    mi_p: float
    vi_p: float
    shuffled_mi: Floats = field(repr=False, compare=False)
    warnings: tuple[str, ...]


def mutual_information(
    x: Labels, y: Labels | None = None, method: str = "nsb", *, base: float | None = None
) -> float:
    """Estimate H(X) - H(X | Y).

    With any method but "mle" the result can be negative, and changes if x and y are swapped.
    Let y be the variable with fewer values.

    Parameters
    ----------
    x, y : sequences of labels
        One pair for each observation. Without `y`, `x` is a contingency table of counts, with a
        row for each value of X and a column for each value of Y.
    method : str
        One of `METHODS`.
    base : float, optional
        The base of the logarithm: 2 gives bits. The default gives nats.

    Examples
    --------
    >>> mutual_information(["el", "la", "el", "la"], ["m", "f", "m", "f"], "mle", base=2)
    1.0
    >>> round(mutual_information([[30, 10], [10, 30]], method="mm"), 3)
    0.125
    """
    return _measure(x, y, method, base).mi


def conditional_entropy(
    x: Labels, y: Labels | None = None, method: str = "nsb", *, base: float | None = None
) -> float:
    """Estimate H(X | Y), the sum of p(y) H(X | y). Arguments as for `mutual_information`."""
    return _measure(x, y, method, base).h_x_given_y


def normalized_mutual_information(x: Labels, y: Labels | None = None, method: str = "nsb") -> float:
    """Estimate MI / min(H(X), H(Y)), unclipped. Arguments as for `mutual_information`."""
    return _measure(x, y, method, None).nmi


def variation_of_information(
    x: Labels, y: Labels | None = None, method: str = "nsb", *, base: float | None = None
) -> float:
    """Estimate H(X | Y) + H(Y | X). Arguments as for `mutual_information`."""
    return _measure(x, y, method, base).vi


def association(
    x: Labels | Joint,
    y: Labels | None = None,
    methods: Iterable[str] = PAPER_METHODS,
    *,
    counts: Counts | None = None,
    by: Labels | None = None,
    permutations: int = 1000,
    test_vi: bool = False,
    base: float | None = None,
    seed: int = 0,
    progress: Progress = None,
) -> dict[str, Association]:
    """Every measure by each estimator, with a permutation test. All see the same shuffles.

    Parameters
    ----------
    x, y, base
        As for `mutual_information`.
    counts : sequence of int, optional
        How often each pair was observed; once by default.
    by : sequence of labels, optional
        Shuffle y among the distinct (by, y) pairs instead of among observations. Use it when y
        belongs to something that is observed many times, as gender belongs to a noun.
    permutations : int
        The arrangements compared, the observed one included; 0 skips the test.
    test_vi : bool
        Test VI as well as MI, which is slower when x has many values.
    """
    keys, unit = method_keys(methods), nats_per_unit(base)
    if whole_number(permutations, "permutations", 0, MOST_PERMUTATIONS) == 1:
        raise ValueError("permutations must be 0, for no test, or at least 2; got 1")
    rng = np.random.default_rng(whole_number(seed, "seed", least=0))
    joint = _as_joint(x, y, counts, by)
    rows, columns = joint.shape
    observed = joint.cells()
    margins = Spectra.concatenate(
        [Spectra.from_counts(np.bincount(v, joint.count)) for v in (joint.x, joint.y)]
    )

    def conditionals(cells: Cells, with_reverse: bool) -> Floats:
        """H(X | Y), then H(Y | X) if asked for: directions x methods x tables."""
        given = [(cells.y, columns), (cells.x, rows)][: 1 + with_reverse]
        return np.array([_conditional(cells, *condition, keys) for condition in given]) / unit

    seen = conditionals(observed, True)[..., 0]
    shuffles, done = max(int(permutations) - 1, 0), 0
    null = np.empty((1 + test_vi, len(keys), shuffles))
    at_once = int(0.2 / seconds_per_shuffle(joint, keys, test_vi))
    for cells in joint.shuffles(shuffles, rng, at_once) if shuffles else ():
        batch = conditionals(cells, test_vi)
        null[..., done : done + batch.shape[-1]] = batch
        done += batch.shape[-1]
        if progress:
            progress(done / shuffles)

    cautions = _cautions(joint, observed, tested=shuffles > 0)
    results = {}
    for i, key in enumerate(keys):
        h_x, h_y = (ESTIMATORS[key].values(margins) / unit).tolist()
        given_y, given_x = seen[:, i].tolist()
        mi, vi, most = h_x - given_y, given_y + given_x, min(h_x, h_y)
        results[key] = Association(
            method=key,
            h_x=h_x,
            h_y=h_y,
            h_x_given_y=given_y,
            mi=mi,
            nmi=mi / most if min(rows, columns) > 1 and most > 0 else math.nan,
            vi=vi,
            mi_p=_share_as_low(null[0, i], given_y),
            vi_p=_share_as_low(null[:, i].sum(axis=0), vi) if test_vi else math.nan,
            shuffled_mi=h_x - null[0, i],
            warnings=cautions,
        )
    return results


def is_significant(p: float) -> bool:
    """Since p counts the observed arrangement, rejecting at p = LEVEL keeps the level exact."""
    return bool(p <= LEVEL)


def seconds_per_shuffle(joint: Joint, methods: Iterable[str], test_vi: bool = False) -> float:
    """A rough cost, to tell live work from long work."""
    rows, columns = joint.shape
    # Most slices of a variable with many values are alike, and are estimated only once.
    slices = math.sqrt(3 * columns) + test_vi * math.sqrt(3 * rows)
    per_element = (2.5e-8 if rows * columns <= 8 * joint.shuffle_size else 1e-7) * (1 + test_vi)
    per_slice = sum(ESTIMATORS[key].seconds for key in methods)
    return joint.shuffle_size * per_element + slices * per_slice


def _measure(x: Labels, y: Labels | None, method: str, base: float | None) -> Association:
    key = lookup(method).key
    result = association(x, y, [key], permutations=0, base=base)[key]
    for message in result.warnings:
        warnings.warn(message, EntropyWarning, stacklevel=3)
    return result


def _as_joint(
    x: Labels | Joint, y: Labels | None, counts: Counts | None, by: Labels | None
) -> Joint:
    if y is not None and not isinstance(x, Joint):
        return Joint.from_pairs(x, y, counts=counts, by=by)
    if y is not None or counts is not None or by is not None:
        raise ValueError("counts and by need two sequences of labels, not a contingency table")
    return x if isinstance(x, Joint) else Joint.from_table(x)


def _conditional(cells: Cells, given: Ints, values: int, methods: Sequence[str]) -> Floats:
    """The entropy of one variable given the other, which has `values` values: methods x tables."""
    slices = Spectra.from_entries(cells.table * values + given, cells.count)
    sizes = slices.n.reshape(-1, values)
    weights = sizes / sizes.sum(axis=1, keepdims=True)
    distinct, position = _distinct(slices)
    entropies = np.array([ESTIMATORS[key].values(distinct) for key in methods])
    return (entropies[:, position.reshape(-1, values)] * weights).sum(axis=2)


def _distinct(s: Spectra) -> tuple[Spectra, Ints]:
    """The different samples of a batch, and which of them each sample is.

    Shuffling a small table gives the same few slices over and over. They are told apart by a
    64-bit hash: the sum over types of the count, scrambled as in SplitMix64.
    """
    mixed = s.count.astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        mixed = (mixed ^ (mixed >> np.uint64(shift))) * np.uint64(factor)
    hashes = np.zeros(len(s), np.uint64)
    np.add.at(hashes, s.sample, mixed * s.types.astype(np.uint64))
    _, first, position = np.unique(hashes, return_index=True, return_inverse=True)
    return s.take(first), position


def _share_as_low(shuffled: Floats, observed: float) -> float:
    if not len(shuffled):
        return math.nan
    return (1 + int(np.count_nonzero(shuffled <= observed + _TIE))) / (1 + len(shuffled))


def _cautions(joint: Joint, observed: Cells, *, tested: bool) -> tuple[str, ...]:
    if min(joint.shape) == 1:
        name = "X" if joint.shape[0] == 1 else "Y"
        return (f"{name} has only one value, so there is no association, and NMI is undefined.",)
    cautions = []
    slices = Spectra.from_entries(observed.y, observed.count)
    if (blind := slices.n[slices.seen == slices.n].sum() / joint.n) >= 0.1:
        cautions.append(
            f"{blind:.0%} of the observations have a value of Y with which no value of X occurs "
            "twice. No estimator can correct H(X | Y) there, so every MI is likely to be too high."
            + " Y has more values than X: try swapping them."
            * (joint.shape[1] > joint.shape[0])
        )
    if tested and joint.units < max(_FEWEST_UNITS, joint.shape[1] + 1):
        cautions.append(
            f"Y's {joint.shape[1]:,} values are shuffled among only {joint.units:,} units, "
            "too few for the test to find anything."
        )
    return tuple(cautions)
