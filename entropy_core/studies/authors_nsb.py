"""NSB as the paper's Table 2 has it, for the sake of the last printed digit.

With K unknown our NSB takes the limit of large K. The authors' library, ndd, stops at a finite K,
which moves the Greek cell from 26.99% to 27.00%.
"""

import math
from dataclasses import replace

import numpy as np

from entropy_core.estimators import ESTIMATORS
from entropy_core.information.joint import Joint
from entropy_core.information.result import Association
from entropy_core.spectrum import Floats, Spectra
from entropy_core.validation import nats_per_unit

_SETTLED = 0.001 * math.log(10)  # nats gained by a tenfold K


def with_finite_k(result: Association, joint: Joint, base: float | None) -> Association:
    """NSB's result with MI and NMI by the authors' rule. The test keeps the limit."""
    table = np.zeros(joint.shape)
    np.add.at(table, (joint.x, joint.y), joint.count)
    unit = nats_per_unit(base)
    h_x, h_y = _entropy(table.sum(axis=1)) / unit, _entropy(table.sum(axis=0)) / unit
    given_y = float(sum(column.sum() * _entropy(column) for column in table.T)) / joint.n / unit
    mi = h_x - given_y
    return replace(result, h_x=h_x, h_y=h_y, h_x_given_y=given_y, mi=mi, nmi=mi / min(h_x, h_y))


def _entropy(counts: Floats) -> float:
    """Raise K tenfold from the types seen until NSB settles, then go back half a step."""
    s = Spectra.from_counts(counts)

    def nsb(k: int | None) -> float:
        return ESTIMATORS["nsb"].values(s, k).item()

    k = int(s.seen[0])
    if k == s.n[0]:  # without a repeat it never settles
        return nsb(None)
    while nsb(10 * k) - nsb(k) >= _SETTLED:
        k *= 10
    return nsb(round(k * math.sqrt(10)))
