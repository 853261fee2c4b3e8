"""Grids fitted to a batch of two-dimensional posteriors, from each one's mode and curvature."""

from collections.abc import Callable, Iterator

import numpy as np

from entropy_core.spectrum import Floats, Ints

LogDensity = Callable[[Ints, Floats, Floats], Floats]

STENCIL = np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1]], dtype=float)
LIMIT = 80.0  # coordinates are logarithms; this keeps their exponentials finite
# Evenly spaced in arcsinh: dense at the mode, yet reaching the exponential tails.
_EVEN = np.linspace(-3.3, 3.3, 29)
_NODES, _WIDTHS = 1.6 * np.sinh(_EVEN), np.cosh(_EVEN)
OFFSETS = np.array(np.meshgrid(_NODES, _NODES)).reshape(2, -1)
AREAS = np.outer(_WIDTHS, _WIDTHS).ravel()


def fitted_grid(
    log_density: LogDensity, rows: Ints, start: Floats, rows_at_once: int
) -> Iterator[tuple[Ints, Floats, Floats, Floats]]:
    """Yield (rows, x, y, weights), with points along each row and weights that sum to 1."""
    mode, covariance = _find_modes(log_density, rows, start[rows])
    for first in range(0, len(rows), rows_at_once):
        part = slice(first, first + rows_at_once)
        points = mode[part, :, np.newaxis] + np.linalg.cholesky(covariance[part]) @ OFFSETS
        x, y = points.clip(-LIMIT, LIMIT).transpose(1, 0, 2)
        height = log_density(rows[part], x, y)
        weight = AREAS * np.exp(height - height.max(axis=1, keepdims=True))
        yield rows[part], x, y, weight / weight.sum(axis=1, keepdims=True)


def _find_modes(log_density: LogDensity, rows: Ints, start: Floats) -> tuple[Floats, Floats]:
    """Newton's method in a trust region, with differences taken at the posterior's own scale."""
    mode, covariance = start.copy(), np.zeros((len(rows), 2, 2))
    spacing, last_move = np.full(start.shape, 0.1), np.zeros(start.shape)
    reach = np.full(len(rows), 2.0)
    active = np.arange(len(rows))
    for _ in range(100):
        if not len(active):
            break
        h = spacing[active]
        x, y = (mode[active, np.newaxis] + STENCIL * h[:, np.newaxis]).transpose(2, 0, 1)
        here, east, west, north, south, up, down = log_density(rows[active], x, y).T
        slope = np.column_stack([east - west, north - south]) / (2 * h)
        xx, yy = 2 * here - east - west, 2 * here - north - south
        xy = (2 * here - up - down - xx - yy) / 2
        bend = np.array([[xx, xy], [xy, yy]]).T / (h[:, :, np.newaxis] * h[:, np.newaxis])
        curvature, axes = np.linalg.eigh(bend)
        # Far from the mode the surface may be flat or hollow: still go uphill.
        curvature = np.maximum(np.abs(curvature), 0.1 + 1e-13 * np.abs(curvature[:, 1:]))
        covariance[active] = (axes / curvature[:, np.newaxis]) @ axes.transpose(0, 2, 1)
        move = np.einsum("ijk,ik->ij", covariance[active], slope)
        gain = (move * slope).sum(axis=1)
        reach[active] *= np.where((move * last_move[active]).sum(axis=1) < 0, 0.7, 1)
        move /= np.maximum(np.abs(move).max(axis=1) / reach[active], 1)[:, np.newaxis]
        mode[active], last_move[active] = (mode[active] + move).clip(-LIMIT, LIMIT), move
        spacing[active] = 0.5 / np.sqrt(np.abs(bend[:, [0, 1], [0, 1]]) + 4)
        active = active[(gain > 1e-3) | (np.maximum(xx, yy) > 1)]
    return mode, covariance
