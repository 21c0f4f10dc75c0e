"""Where a series' mean shifts or its trend bends, by generalised least squares.

The errors are taken for an AR(1) with a given root. A date's regressors are a step and, for a
bend, a kink. Their products with any vector are running sums, so one pass scores every date.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from wavecore.checks import Floats
from wavecore.series.autoregression import cholesky
from wavecore.series.detrending import detrend

SHIFTS, BENDS = "shifts", "bends"
MOST_BREAKS = {SHIFTS: 4, BENDS: 2}


def shortest_stretch(nobs: int) -> int:
    """The fewest observations between two breaks, or between a break and an end."""
    return max(nobs // 10, 6)


def break_terms(nobs: int, kind: str, dates: Sequence[float]) -> Floats:
    """The regressors other than the constant, as rows. A date is a new stretch's first position.

    A date of 7.25 puts three quarters of a step on position 7, as averaging in blocks does.
    """
    time = np.arange(1.0, nobs + 1)
    kinks = np.maximum(time - np.array(dates, dtype=float)[:, None], 0)
    steps = np.minimum(kinks, 1)
    return steps if kind == SHIFTS else np.vstack([time / nobs, steps, kinks / nobs])


def broken_fit(y: Floats, kind: str, dates: Sequence[int]) -> Floats:
    """Each stretch's own mean, or for bends its own straight line."""
    trend = "c" if kind == SHIFTS else "ct"
    return y - np.concatenate([detrend(part, trend) for part in np.split(y, dates)])


def _times_precision(rows: Floats, root: float) -> Floats:
    """Each row, less its mean, times the inverse covariance of the errors."""
    changes = root * (rows[:, 1:] - rows[:, :-1])
    product = (1 - root) ** 2 * (rows - rows.mean(axis=1, keepdims=True))
    product[:, :-1] -= changes
    product[:, 1:] += changes
    return product


def _sums_from(rows: Floats) -> Floats:
    return np.cumsum(rows[:, ::-1], axis=1)[:, ::-1]


def explained_shares(y: Floats, kind: str, others: Sequence[int], root: float) -> Floats:
    """For each date, the share of the residual sum of squares that one more break there removes.

    It is −1 where the date is too near an end, or one of the ``others``.
    """
    nobs = len(y)
    rows = np.vstack([break_terms(nobs, kind, others), y])
    weighted = _times_precision(rows, root)
    # The last row is then the residual, and the others are an orthonormal basis of the terms.
    basis = np.linalg.inv(cholesky(rows @ weighted.T)) @ weighted
    after, level = np.arange(nobs, 0.0, -1), (1 - root) ** 2
    step = _sums_from(basis)
    step_size = level * after * (1 - after / nobs) + root - np.vecdot(step[:-1].T, step[:-1].T)
    step_size = np.maximum(step_size, 1e-9)
    shares = step[-1] ** 2 / step_size
    if kind == BENDS:
        kink, total = _sums_from(step), after * (after + 1) / 2
        overlap = level * total * (1 - after / nobs) + root - np.vecdot(step[:-1].T, kink[:-1].T)
        kink_size = level * total * ((2 * after + 1) / 3 - total / nobs) + root * after
        kink_size -= np.vecdot(kink[:-1].T, kink[:-1].T) + overlap**2 / step_size
        shares += (kink[-1] - step[-1] * overlap / step_size) ** 2 / np.maximum(kink_size, 1e-9)
    gap = shortest_stretch(nobs)
    for date in (0, *others, nobs):
        shares[max(date - gap + 1, 0) : date + gap] = -1
    return shares


def revisit(y: Floats, kind: str, dates: Sequence[int], root: float) -> tuple[int, ...]:
    """Move each date in turn to its best place, given the others."""
    moved = list(dates)
    for k in range(len(moved)):
        moved[k] = int(explained_shares(y, kind, moved[:k] + moved[k + 1 :], root).argmax())
    return tuple(sorted(moved))


def candidate_dates(y: Floats, kind: str, root: float) -> Iterator[tuple[int, ...]]:
    """The best date for one break, then the best for two, and so on while there is room."""
    dates: tuple[int, ...] = ()
    while len(dates) < MOST_BREAKS[kind]:
        shares = explained_shares(y, kind, dates, root)
        if shares.max() < 0:
            return
        dates = (*dates, int(shares.argmax()))
        if len(dates) > 1:
            dates = revisit(y, kind, dates, root)
        yield dates
