"""What in a series would mislead the test of second-order stationarity."""

from dataclasses import dataclass

import numpy as np

from wavecore.answers.persistence.combined import combined_unit_root_test
from wavecore.answers.persistence.trend_choice import suggest_trend
from wavecore.answers.variability import wording
from wavecore.errors import InputError
from wavecore.observations import Observations
from wavecore.series.seasonality import find_season
from wavecore.series.validation import standardise
from wavecore.stationarity.arma import Arma
from wavecore.stationarity.bootstrap import Bootstrap

FAR = 3.5
"""Local standard deviations. One Gaussian value in 2,000 lies further out."""
FAR_SHARE, FAR_COUNT = 0.02, 5
"""Tails are heavy if more than this share of the values, and this many, lie that far out.
docs/validation/variability.md has the false-alarm rate."""
PERSISTENT = 0.5
"""A series whose first autocorrelation is lower is not tested for a unit root: it plainly returns
to its mean. docs/validation/variability.md has the share of random walks that the check misses."""


@dataclass(frozen=True)
class Wandering:
    """Why a series has no fixed mean to move around."""

    reason: str
    has_trend: bool


def find_wandering(series: Observations) -> Wandering | None:
    """The check before the test: whether the series has a trend, or may have a unit root."""
    suggestion = suggest_trend(series)
    if suggestion.trend == "ct":
        return Wandering(wording.trending(suggestion.reason), has_trend=True)
    x = standardise(series.values, "c")
    if x[1:] @ x[:-1] < PERSISTENT * (x @ x):
        return None
    try:
        result = combined_unit_root_test(series, draws=499)
    except InputError:  # Too regular for that test, which leaves nothing to warn of.
        return None
    if result.rejects():
        return None
    return Wandering(wording.wandering(result.pvalue), has_trend=False)


def find_cautions(found: Bootstrap) -> dict[str, str]:
    """Each caution that applies, under its title."""
    series, cautions = found.series, {}
    if season := find_season(np.diff(series.values), series):
        cautions["Seasonality"] = wording.seasonal(season, series.frequency)
    if isinstance(found.model, Arma):  # The other model draws from the data's own tails.
        far = _far_out(found)
        if far.mean() > FAR_SHARE and far.sum() >= FAR_COUNT:
            cautions["Heavy tails"] = wording.heavy_tails(float(far.mean()), FAR)
    return cautions


def _far_out(found: Bootstrap) -> np.ndarray:
    """Which fast coefficients lie beyond ``FAR`` local standard deviations."""
    from scipy.special import ndtri

    smoother = found.smoother(1)
    # Measured against their neighbours, so that a changing variance is not taken for tails.
    local = smoother.smooth(2 * max(25, smoother.count // 8) + 1)[0]
    return np.exp((smoother.z - local) / 2) * ndtri(0.75) > FAR
