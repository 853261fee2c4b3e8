"""The plug-in estimate, and corrections to it that look at one type at a time."""

import numpy as np
from scipy.special import entr, psi, xlog1py

from entropy_core.spectrum import Floats, Spectra


def plug_in(s: Spectra) -> Floats:
    return s.sum(-s.share * np.log(s.share)) + 0.0  # adding zero turns -0.0 into 0.0


def miller_madow(s: Spectra, k: int | None) -> Floats:
    alphabet = s.seen if k is None else float(k)
    return plug_in(s) + (alphabet - 1) / (2 * s.n)


def jackknife(s: Spectra) -> Floats:
    # N H - (N - 1) mean(H without one token), with the terms of size N cancelled by hand.
    def leave_one_out(count: Floats) -> Floats:
        return xlog1py(count - 1, -1 / count)

    return plug_in(s) + s.sum(s.share * (leave_one_out(s.count) - s.each(leave_one_out(s.n))))


def zhang(s: Spectra) -> Floats:
    return s.sum(s.share * (s.each(psi(s.n)) - psi(s.count)))


def grassberger(s: Spectra) -> Floats:
    # His G(c) is the same for 2m and 2m + 1, where it equals psi(m + 1/2) + log 2.
    g = psi(s.count // 2 + 0.5) + np.log(2)
    return np.log(s.n) - s.sum(s.share * g)


def shrinkage(s: Spectra, k: int | None) -> Floats:
    alphabet = s.seen if k is None else np.full(len(s), float(k))
    unseen, target = alphabet - s.seen, 1 / alphabet
    noise = s.sum(s.share * (1 - s.share))
    misfit = (s.n - 1) * (s.sum((s.share - s.each(target)) ** 2) + unseen * target**2)
    intensity = np.divide(noise, misfit, out=np.ones(len(s)), where=misfit > noise)
    shrunk = s.each(intensity * target) + s.each(1 - intensity) * s.share
    return s.sum(entr(shrunk)) + unseen * entr(intensity * target)
