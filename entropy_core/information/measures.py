"""Conditional entropy, mutual information and their kin, by any entropy estimator.

Every entropy in a formula is estimated separately, with K unknown.
"""

import warnings
from collections.abc import Iterable

from entropy_core.estimation.tokens import EntropyWarning
from entropy_core.estimators import PAPER_METHODS, lookup
from entropy_core.information.joint import Joint, Labels
from entropy_core.information.permutation_test import Association, PermutationTest
from entropy_core.validation import Counts, Progress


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
    test = PermutationTest(methods, permutations, test_vi, base, seed)
    return test.run(_as_joint(x, y, counts, by), progress)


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
