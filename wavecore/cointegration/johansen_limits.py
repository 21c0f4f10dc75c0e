"""The large-sample distributions of Johansen's statistics, from their tabulated moments."""

import csv
from functools import cache
from pathlib import Path

import numpy as np

from wavecore.inference.distributions import TabulatedNull

TABLE = Path(__file__).with_suffix(".csv")
"""Written by ``python -m tools.make_johansen_limits``."""


@cache
def _moments() -> dict[tuple[str, ...], list[str]]:
    rows = csv.reader(TABLE.read_text(encoding="utf-8").splitlines())
    return {tuple(row[:3]): row[3:] for row in rows}


@cache
def limit_null(trend: str, statistic: str, trends: int) -> TabulatedNull:
    """The shifted gamma distribution that has the limit's mean, deviation and skewness."""
    from scipy.special import gammaincinv, ndtr

    mean, deviation, skewness = map(float, _moments()[trend, statistic, str(trends)])
    shape, scores = 4 / skewness**2, np.linspace(-4.6, 4.6, 461)
    values = mean + deviation * (gammaincinv(shape, ndtr(scores)) - shape) / np.sqrt(shape)
    return TabulatedNull(values, scores, "right", "the large-sample limit")
