"""Johansen's (1995) likelihood-ratio tests of what the long-run relations contain."""

import numpy as np

from wavecore.checks import Floats
from wavecore.cointegration.panel import triangular_factor
from wavecore.cointegration.reduced_rank import Johansen


def _misfit(rows: Floats, count: int, given: list[int], candidates: list[int], rank: int) -> float:
    """The log determinant of the shocks, for the changes in the last ``count`` of ``rows``.

    The rows ``given`` enter freely, and the ``candidates`` through ``rank`` relations.
    """
    factor = triangular_factor(rows[[*given, *candidates, *range(-count, 0)]])
    unexplained = factor[-count:, len(given) :]
    changes = triangular_factor(unexplained)
    correlations = np.linalg.solve(changes, unexplained[:, :-count])
    roots = np.linalg.svd(correlations, compute_uv=False)[:rank]
    return float(2 * np.log(np.abs(np.diagonal(changes))).sum() + np.log1p(-(roots**2)).sum())


def stationarity_pvalues(factor: Floats, count: int, rows: int, rank: int) -> Floats:
    """For each series, the test that it is one of the ``rank`` relations all by itself.

    At rank 1 that is the test that all the others can be excluded. ``factor`` is the triangular
    factor of a design with ``rows`` observations.
    """
    from scipy.special import chdtrc

    block, series = factor[-2 * count :, -2 * count :], list(range(count))
    free = _misfit(block, count, [], series, rank)
    alone = [_misfit(block, count, [k], series[:k] + series[k + 1 :], rank - 1) for k in series]
    return np.asarray(chdtrc(count - rank, rows * np.maximum(np.array(alone) - free, 0)))


def exclusion_pvalues(model: Johansen, factor: Floats, count: int, rows: int, rank: int) -> Floats:
    """For the restricted term, if any, and each series: the test that no relation needs it."""
    from scipy.special import chdtrc

    start = model.levels(count).start
    block, levels = factor[start:, start:], list(range(-start - count))
    free = _misfit(block, count, [], levels, rank)
    without = [_misfit(block, count, [], levels[:k] + levels[k + 1 :], rank) for k in levels]
    return np.asarray(chdtrc(rank, rows * np.maximum(np.array(without) - free, 0)))
