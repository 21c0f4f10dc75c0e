"""Stretches in which a lively series barely moves: stale quotes, or a straight line through a gap.

They say nothing about how much the series varies, so no estimate of a variance should count them.
"""

import numpy as np
from numpy.typing import NDArray

from wavecore.checks import Floats

Flags = NDArray[np.bool_]

SHORTEST = 15
"""Steps in a row: three weeks of daily quotes."""
SMALL, TINY = 1 / 2, 1 / 8
"""Shares of the usual step. Each step of a stale stretch is small, and on average they are tiny."""
REPEAT, REPEATED_SHARE = 1 / 100, 0.6
"""In a stale stretch, this share of the steps is zero or repeats the step before, to within a
hundredth of the usual one. A calm market still moves every day."""
LIVELY_SHARE = 0.25
"""A series that moves on fewer of its dates, as a policy rate does, is never stale."""


def find_stale(y: Floats) -> Flags:
    """Which values of a series in levels or logs are stale. Missing values are skipped.

    >>> y = np.random.default_rng(0).normal(size=200).cumsum()
    >>> y[50:90] = y[49]
    >>> np.flatnonzero(find_stale(y))[[0, -1]].tolist()
    [50, 89]
    """
    stale, present = np.zeros(len(y), dtype=bool), np.flatnonzero(np.isfinite(y))
    if len(present) > SHORTEST:
        values = y[present]
        stale[present[1:]] = stale_changes(np.diff(np.log(values) if values.min() > 0 else values))
    return stale


def stale_changes(changes: Floats) -> Flags:
    """The same for a series of changes or returns, with no value missing."""
    stale = np.zeros(len(changes), dtype=bool)
    if len(changes) < 2 * SHORTEST:
        return stale
    turns = np.abs(np.diff(changes, prepend=0.0))
    # Rounding error makes the steps of a straight line differ a little.
    moves = turns[(changes != 0) & (turns > 1e-9 * np.abs(changes))]
    if len(moves) < LIVELY_SHARE * len(changes):
        return stale
    usual = np.median(moves)
    sizes = np.minimum(np.abs(changes), turns)
    repeats, lively = sizes < REPEAT * usual, sizes > TINY * usual
    for start, stop in zip(*runs(sizes < SMALL * usual, SHORTEST), strict=True):
        # Small steps of the live series may adjoin it, so take the part richest in repeats.
        totals = np.append(0, np.cumsum(repeats[start:stop].astype(int) - lively[start:stop]))
        last = int(np.argmax(totals - np.minimum.accumulate(totals)))
        first = last - int(np.argmin(totals[last::-1]))
        own = slice(start + first, start + last)
        if last - first >= SHORTEST and repeats[own].mean() >= REPEATED_SHARE:
            stale[own] = sizes[own].mean() < TINY * usual
    return stale


def runs(flags: Flags, shortest: float = 1) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Where each run of true values starts, and the position after its end."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    starts, stops = edges[::2], edges[1::2]
    long = stops - starts >= shortest
    return starts[long], stops[long]
