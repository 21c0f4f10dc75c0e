"""Whether a series is better studied in logs."""

import re
from typing import Any

import numpy as np

from wavecore.checks import Floats
from wavecore.series.detrending import detrend
from wavecore.series.explosion import explosive_root

WIDE_RANGE = 3.0
"""Highest over lowest value. Over a narrower range, logs hardly change a wandering series."""
WIDE_GROWTH = 2.0
"""The same, for a series named as a price, growing steadily, or surely steadier in logs."""
LARGEST_RATE = 40.0
"""Rates in percent seldom pass this, and logs never do: e^40 is 2 × 10^17."""
STEADY_GROWTH = 4.0
"""Standard errors of the mean growth. Output and price indices pass it; interest rates do not."""
CLEAR_DIFFERENCE = 1.1
"""Steps within this factor of each other are about as steady in logs as in levels."""
STRONG_EVIDENCE = 20.0
"""A likelihood ratio for logs that Kass and Raftery (1995) call strong. In a long series, a small
difference in steadiness reaches it."""
_FEWEST_VALUES = 8

_LOG_WORDS = {"log", "logs", "ln", "logged", "logarithm"}
_RATE_WORDS = {
    *("%", "percent", "percentage", "pct", "rate", "rates", "yield", "yields"),
    *("growth", "inflation", "return", "returns", "ratio"),
}
_PRICE_WORDS = {"price", "prices", "close", "gdp", "gnp", "cpi", "cds", "bp", "bps"}


def _words(name: str) -> set[str]:
    return set(re.findall(r"[a-z]+|%", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))


def named_as_rate_or_log(name: str) -> bool:
    """Whether a name says that its series is a rate, or already in logs."""
    return bool(_words(name) & (_LOG_WORDS | _RATE_WORDS))


def logs_suit(values: Any, name: str = "") -> bool:
    """Whether the series moves by percentages, as output, prices and CDS spreads do.

    It must be positive and cover a wide range, and in logs its steps must be steadier or its
    growth straighter. Rates and series already in logs are left alone. They are known by their
    name, or else by being small numbers that do not grow steadily. Gaps are ignored.

    >>> logs_suit(100 * 1.03 ** np.arange(60)), logs_suit(np.log(100 * 1.03 ** np.arange(60)))
    (True, False)
    """
    y = np.asarray(values, dtype=float)
    y = y[np.isfinite(y)]
    words = _words(name)
    if len(y) < _FEWEST_VALUES or y.min() <= 0 or named_as_rate_or_log(name):
        return False
    logs, relative = np.log(y), y / y.max()
    growth, ratio = np.diff(logs), float(y.max() / y.min())
    # The shocks of an explosive series are steady in its level, and would vanish in logs.
    if ratio < WIDE_GROWTH or (np.ptp(growth) > 1e-6 and explosive_root(y)):
        return False
    if words & _PRICE_WORDS and y.max() > LARGEST_RATE:
        return True
    unsteadiness = _unsteadiness_in_logs(relative)
    grows = growth.mean() * np.sqrt(len(growth)) > STEADY_GROWTH * growth.std()
    surely_steadier = bool(unsteadiness < STRONG_EVIDENCE ** (-1 / len(growth)))
    if y.max() <= LARGEST_RATE:
        clearly_steadier = unsteadiness < 1 / CLEAR_DIFFERENCE
        if words & _PRICE_WORDS:
            return ratio >= WIDE_RANGE and (clearly_steadier or surely_steadier)
        return bool(grows) and ratio >= WIDE_RANGE and clearly_steadier
    if grows:
        return unsteadiness < CLEAR_DIFFERENCE or _crookedness(logs) < _crookedness(relative)
    return surely_steadier or (ratio >= WIDE_RANGE and unsteadiness < 1)


def _crookedness(y: Floats) -> float:
    """The share of the variance that a straight line leaves unexplained."""
    return float(detrend(y, "ct").var() / y.var())


def _unsteadiness_in_logs(y: Floats) -> float:
    """Below 1 if the steps are steadier in logs: Box and Cox's (1964) test, for Laplace steps."""

    def typical_step(x: Floats) -> float:
        steps = np.diff(x)
        return float(np.abs(steps - np.median(steps)).mean())

    logs = np.log(y)
    return float(typical_step(logs) * np.exp(logs.mean()) / (typical_step(y) + 1e-300))
