"""The volatility that a panel's series share, and the weights that even it out."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wavecore.checks import Floats
from wavecore.cointegration.panel import Panel, triangular_factor
from wavecore.series.detrending import detrend
from wavecore.series.stale import stale_changes

WINDOWS = 60
"""The smoothing kernel's standard deviation is the sample's length over this."""

NARROWEST = 3.0
"""And at least this many periods, so that a short sample's weights are not mostly noise."""

CALMEST = 0.01
"""The least variance, as a share of the mean. Stale quotes would otherwise get endless weight."""

OUTLYING = 0.01
"""A date is an outlier if Gaussian changes with its neighbours' variance are this seldom larger."""

UNSTEADY = 1.5
"""Volatility counts as changing if the turbulent tenth of the dates has this many times the
standard deviation of the calm tenth, beyond what chance gives. See ``is_unsteady``."""


def whitened(values: Floats) -> Floats:
    """Mixtures of the series whose changes are uncorrelated, each with variance 1."""
    changes = detrend(np.diff(values), "c")
    return np.linalg.solve(triangular_factor(changes) / np.sqrt(changes.shape[-1]), values)


def _sizes(values: Floats) -> Floats:
    """Δy′S⁻¹Δy over the number of series, which is 1 on average.

    Dates on which every quote is stale say nothing about volatility, and get the usual size.
    """
    sizes = np.mean(detrend(np.diff(whitened(values)), "c") ** 2, axis=0)
    stale = np.ones(len(sizes), dtype=bool)
    for changes in np.diff(values):
        stale &= stale_changes(changes)
        if not stale.any():
            return sizes
    return np.where(stale, sizes[~stale].mean(), sizes)


def _bandwidth(nobs: int) -> float:
    return max(nobs / WINDOWS, NARROWEST)


def _average_of_neighbours(sizes: Floats) -> Floats:
    """A Gaussian kernel average that leaves out each date itself."""
    from scipy.signal import convolve

    width = _bandwidth(len(sizes))
    distance = np.arange(-int(4 * width), int(4 * width) + 1)
    kernel = np.where(distance == 0, 0.0, np.exp(-0.5 * (distance / width) ** 2))
    average = convolve(sizes, kernel, "same") / convolve(np.ones_like(sizes), kernel, "same")
    return np.maximum(average, CALMEST)


def shared_variance(values: Floats) -> tuple[Floats, Floats]:
    """For each change: the variance around its date, and its own size over an outlier's least.

    Outliers are cut down to that least size before the average, so that one spike does not make
    its whole neighbourhood look turbulent.
    """
    from scipy.special import chdtri

    sizes, count = _sizes(values), len(values)
    limit = chdtri(count, OUTLYING) / count
    variance = _average_of_neighbours(np.minimum(sizes, limit * _average_of_neighbours(sizes)))
    return variance, sizes / (limit * variance)


def shared_volatility(panel: Panel) -> pd.Series:
    """The volatility around each date but the first, in units of its own."""
    variance = shared_variance(panel.standardised("c")[0])[0]
    return pd.Series(np.sqrt(variance), panel.index[1:], name="Shared volatility")


def outliers(values: Floats) -> NDArray[np.bool_]:
    """Which changes are far larger than those around them."""
    return shared_variance(values)[1] > 1


def volatility_weights(values: Floats) -> Floats:
    """One over the shared volatility (after Boswijk and Zu 2022), and less for an outlier.

    A spike that is undone next day looks like a pull back to equilibrium. Both of its changes are
    outliers, so it gets little say.
    """
    variance, outlying = shared_variance(values)
    return 1 / np.sqrt(variance) / np.maximum(outlying, 1.0)


def volatility_ratio(values: Floats) -> float:
    """The shared volatility that a tenth of the dates exceed, over that which a tenth are below."""
    calm, turbulent = np.quantile(shared_variance(values)[0], [0.1, 0.9])
    return float(np.sqrt(turbulent / calm))


def is_unsteady(values: Floats) -> bool:
    """Whether volatility changes enough to mislead a test that assumes it steady."""
    count, nobs = values.shape
    # The kernel averages about 2√π × bandwidth dates, and 10% to 90% is 2.56 standard errors.
    chance = np.exp(2.56 / np.sqrt(2 * count * 2 * np.sqrt(np.pi) * _bandwidth(nobs)))
    return bool(volatility_ratio(values) > UNSTEADY * chance)
