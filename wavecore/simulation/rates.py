"""Rejection rates with their Monte Carlo errors."""

import numpy as np

from wavecore.checks import Floats


def estimated_bounds(scores: Floats, alpha: float) -> Floats:
    """The score that ``alpha`` of these exceed, then that bound one standard error to each side."""
    levels = alpha + np.array([0, -1, 1]) * np.sqrt(alpha * (1 - alpha) / len(scores))
    return np.quantile(np.nan_to_num(scores, nan=-1e300), 1 - np.clip(levels, 0, 1))


def rates_and_errors(counts: Floats, replications: int) -> tuple[Floats, Floats]:
    """From the rejections at the three ``estimated_bounds``, along the last axis.

    The error counts both the series drawn and the noise in an estimated critical value.
    """
    rates, fewer, more = np.moveaxis(counts, -1, 0) / replications
    return rates, np.sqrt(rates * (1 - rates) / replications + ((more - fewer) / 2) ** 2)
