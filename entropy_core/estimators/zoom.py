"""Grids that follow a batch of one-dimensional posteriors as they narrow."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from entropy_core.spectrum import Floats, Ints

DEPTH = 20.0  # weight below exp(-DEPTH) of the peak is left out
# The trapezoid rule is good to about 1e-8 once the step is this short, and the log-weight's
# second difference at the peak this small (a step of 0.7 standard deviations).
MAX_STEP = 0.35
MAX_BEND = 0.5
SHARED_POINTS = 400  # samples that would need more points between them get separate grids
ENOUGH_POINTS = 500  # a peak that still looks sharp with this many under it is rounding noise
MAX_ROWS = 1024


def posterior_grids(
    log_weight: Callable[[Ints, Floats], Floats], rows: Ints, low: float, high: float
) -> Iterator[tuple[Ints, Floats, Floats]]:
    """Yield (rows, grid, weights), each row once, with weights that sum to 1 along the grid.

    `log_weight(rows, grid)` is an unnormalised log density with its mass between `low` and `high`.
    Rows share a grid where they can, so that the caller's sums are matrix products.
    """
    coarse = np.arange(low, high + 2, 2.0)
    pending = [(rows[i : i + MAX_ROWS], coarse) for i in range(0, len(rows), MAX_ROWS)]
    while pending:
        rows, grid = pending.pop()
        height = log_weight(rows, grid)
        height -= height.max(axis=1, keepdims=True)
        step, last = grid[1] - grid[0], len(grid) - 1
        peak, row = height.argmax(axis=1).clip(1, last - 1), np.arange(len(rows))
        bend = 2 * height[row, peak] - height[row, peak - 1] - height[row, peak + 1]
        alive = height > -DEPTH
        left, right = alive.argmax(axis=1), last - alive[:, ::-1].argmax(axis=1)
        done = (step <= MAX_STEP) & ((bend <= MAX_BEND) | (right - left >= ENOUGH_POINTS))
        if done.any():
            span = slice(left[done].min(), right[done].max() + 1)
            weight = np.exp(np.maximum(height[done, span], -3 * DEPTH))
            yield rows[done], grid[span], weight / weight.sum(axis=1, keepdims=True)
        if not done.all():
            wanted = step * np.sqrt(MAX_BEND / np.maximum(bend, 1e-9)).clip(min=1 / 16)
            wanted = 0.85 * np.minimum(wanted, MAX_STEP)
            windows = np.column_stack([grid[left] - step, grid[right] + step, wanted])
            order = np.flatnonzero(~done)[np.argsort(peak[~done], kind="stable")]
            pending += _finer_grids(rows[order], windows[order])


def _finer_grids(rows: Ints, windows: Floats) -> list[tuple[Ints, Floats]]:
    """Cover each row's window (left, right, step); neighbours in `rows` have nearby peaks."""
    left, right, step = windows[:, 0].min(), windows[:, 1].max(), windows[:, 2].min()
    points = math.ceil((right - left) / step) + 2
    if points <= SHARED_POINTS or len(rows) == 1:
        return [(rows, np.linspace(left, right, points))]
    half = len(rows) // 2
    return _finer_grids(rows[:half], windows[:half]) + _finer_grids(rows[half:], windows[half:])
