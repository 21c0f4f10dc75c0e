"""Where a series' mean shifts or its trend bends, by generalised least squares.

The errors are taken for an AR(1) with a given root. A date's regressors are a step and, for a
bend, a kink. Their products with any vector are running sums, so one pass scores every date.
Several searches run side by side, each with its own root and its own row of dates.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from wavecore.checks import Floats
from wavecore.series.autoregression import cholesky
from wavecore.series.detrending import detrend

SHIFTS, BENDS = "shifts", "bends"
MOST_BREAKS = {SHIFTS: 4, BENDS: 2}


def shortest_stretch(nobs: int) -> int:
    """The fewest observations between two breaks, or between a break and an end."""
    return max(nobs // 10, 6)


def break_terms(nobs: int, kind: str, dates: ArrayLike) -> Floats:
    """The regressors other than the constant, as rows. A date is a new stretch's first position.

    A date of 7.25 puts three quarters of a step on position 7, as averaging in blocks does.
    """
    time = np.arange(1.0, nobs + 1)
    kinks = np.maximum(time - np.asarray(dates, dtype=float)[..., None], 0)
    steps = np.minimum(kinks, 1)
    if kind == SHIFTS:
        return steps
    line = np.broadcast_to(time / nobs, (*kinks.shape[:-2], 1, nobs))
    return np.concatenate([line, steps, kinks / nobs], axis=-2)


def broken_fit(y: Floats, kind: str, dates: Sequence[int]) -> Floats:
    """Each stretch's own mean, or for bends its own straight line."""
    trend = "c" if kind == SHIFTS else "ct"
    return y - np.concatenate([detrend(part, trend) for part in np.split(y, dates)])


def _times_precision(rows: Floats, root: Floats) -> Floats:
    """Each row, less its mean, times the inverse covariance of the errors."""
    changes = root * (rows[..., 1:] - rows[..., :-1])
    product = (1 - root) ** 2 * (rows - rows.mean(axis=-1, keepdims=True))
    product[..., :-1] -= changes
    product[..., 1:] += changes
    return product


def _sums_from(rows: Floats) -> Floats:
    return np.cumsum(rows[..., ::-1], axis=-1)[..., ::-1]


def _on_terms(a: Floats, b: Floats) -> Floats:
    """For each date, the part of two regressors' product that the other terms account for."""
    return np.einsum("skn,skn->sn", a[:, :-1], b[:, :-1])


def explained_shares(y: Floats, kind: str, others: ArrayLike, roots: Sequence[float]) -> Floats:
    """For each date, the share of the residual sum of squares that one more break there removes.

    It is −1 where the date is too near an end, or one of the ``others``.
    """
    nobs, root = len(y), np.array(roots)[:, None]
    series = np.broadcast_to(y, (len(roots), 1, nobs))
    rows = np.concatenate([break_terms(nobs, kind, others), series], axis=1)
    weighted = _times_precision(rows, root[..., None])
    # The last row is then the residual, and the others are an orthonormal basis of the terms.
    basis = np.linalg.inv(cholesky(rows @ weighted.mT)) @ weighted
    after, level = np.arange(nobs, 0.0, -1), (1 - root) ** 2
    step = _sums_from(basis)
    step_size = np.maximum(level * after * (1 - after / nobs) + root - _on_terms(step, step), 1e-9)
    shares = step[:, -1] ** 2 / step_size
    if kind == BENDS:
        kink, total = _sums_from(step), after * (after + 1) / 2
        overlap = level * total * (1 - after / nobs) + root - _on_terms(step, kink)
        kink_size = level * total * ((2 * after + 1) / 3 - total / nobs) + root * after
        kink_size -= _on_terms(kink, kink) + overlap**2 / step_size
        beyond_step = kink[:, -1] - step[:, -1] * overlap / step_size
        shares += beyond_step**2 / np.maximum(kink_size, 1e-9)
    gap = shortest_stretch(nobs)
    for row, dates in zip(shares, np.asarray(others, dtype=int).tolist(), strict=True):
        for date in (0, *dates, nobs):
            row[max(date - gap + 1, 0) : date + gap] = -1
    return shares


def revisit(y: Floats, kind: str, dates: ArrayLike, roots: Sequence[float]) -> np.ndarray:
    """Move each date in turn to its best place, given the others."""
    moved = np.array(dates)
    for k in range(moved.shape[1]):
        others = moved[:, np.arange(moved.shape[1]) != k]
        moved[:, k] = explained_shares(y, kind, others, roots).argmax(axis=1)
    return np.sort(moved)


def candidate_dates(y: Floats, kind: str, roots: Sequence[float]) -> Iterator[tuple[int, ...]]:
    """The best dates for one break, then the best for two, and so on while there is room."""
    dates = np.empty((len(roots), 0), dtype=int)
    for count in range(1, MOST_BREAKS[kind] + 1):
        shares = explained_shares(y, kind, dates, roots)
        if (shares.max(axis=1) < 0).any():
            return
        dates = np.column_stack([dates, shares.argmax(axis=1)])
        if count > 1:
            dates = revisit(y, kind, dates, roots)
        yield from sorted(set(map(tuple, dates.tolist())))
