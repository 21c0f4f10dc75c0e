"""Dickey–Fuller p-values for the sample's own length, as EViews and the textbooks give them."""

from dataclasses import replace

import numpy as np

from wavecore.inference.distributions import TabulatedNull
from wavecore.inference.published import dickey_fuller_null
from wavecore.inference.result import LEVELS, TestResult

SOURCE = "MacKinnon's (2010) response surfaces for this length"


def finite_sample_null(trend: str, nobs: int) -> TabulatedNull:
    """The limit, moved so that it has MacKinnon's critical values for ``nobs`` observations.

    The move is linear between those three, goes on beyond the 1% point, and ends at the median.
    """
    from statsmodels.tsa.adfvalues import mackinnoncrit

    limit = dickey_fuller_null(trend)
    points = np.array([limit.critical_value(level) for level in (*LEVELS, 0.5)])
    moves = np.append(mackinnoncrit(1, trend, nobs) - points[:3], 0.0)
    slope = (moves[1] - moves[0]) / (points[1] - points[0])
    beyond = slope * np.minimum(limit.values - points[0], 0)
    values = limit.values + np.interp(limit.values, points, moves) + beyond
    return TabulatedNull(values, limit.scores, "left", SOURCE)


def with_mackinnon(result: TestResult) -> TestResult:
    """An ADF or Phillips–Perron result, judged by ``finite_sample_null``."""
    return replace(result, distribution=finite_sample_null(result.settings["trend"], result.nobs))
