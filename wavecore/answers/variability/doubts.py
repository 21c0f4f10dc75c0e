"""What in a series would mislead the test of second-order stationarity."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from wavecore.answers.persistence.drift import Drift, find_drift
from wavecore.answers.persistence.verdict import judge
from wavecore.errors import InputError
from wavecore.observations import Observations
from wavecore.series.seasonality import find_season
from wavecore.series.stale import Flags, runs, stale_changes
from wavecore.series.validation import standardise, testable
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


@dataclass(frozen=True, eq=False)
class Quotes:
    """A series as it was ``given``, and its ``live`` values: those outside any stale stretch.

    Stale quotes would pass for a deep calm, beside which all the rest is turbulent. So only the
    live values are tested and described.
    """

    given: Observations
    stale: Flags
    live: Observations

    @classmethod
    def of(cls, series: Observations) -> "Quotes":
        stale = stale_changes(series.values)
        if not stale.any():
            return cls(series, stale, series)
        live = replace(series, values=series.values[~stale], index=series.index[~stale])
        return cls(series, stale, live)

    @classmethod
    def of_column(cls, y: pd.Series) -> "Quotes":
        """The same for a prepared column, whose rows keep their numbers if it has no dates."""
        return cls.of(replace(testable(y), index=y.index))

    @property
    def stretches(self) -> list[pd.Index]:
        """The dates of each stale stretch."""
        return [self.given.index[a:b] for a, b in zip(*runs(self.stale), strict=True)]


@dataclass(frozen=True)
class Wandering:
    """Why a series has no fixed mean: its ``drift``, or else the p-value of a unit root."""

    drift: Drift | None
    pvalue: float | None = None

    @property
    def has_trend(self) -> bool:
        return self.drift is not None


def find_wandering(series: Observations) -> Wandering | None:
    """The check before the test: whether the series has a trend, or may have a unit root."""
    if drift := find_drift(series.values):
        return Wandering(drift)
    x = standardise(series.values, "c")
    if x[1:] @ x[:-1] < PERSISTENT * (x @ x):
        return None
    try:
        verdict = judge(series, draws=499)
    except InputError:  # Too regular for that test, which leaves nothing to warn of.
        return None
    return None if verdict.rejected else Wandering(None, verdict.pvalue)


def season_of(series: Observations) -> int | None:
    """The length of a seasonal pattern, which the stationary draws may not share."""
    return find_season(np.diff(series.values), series)


def heavy_share(found: Bootstrap) -> float | None:
    """If the tails are too heavy for Gaussian draws, the share of fast swings that lie far out."""
    from scipy.special import ndtri

    if not isinstance(found.model, Arma):  # The other model draws from the data's own tails.
        return None
    smoother = found.smoother(1)
    # Measured against their neighbours, so that a changing variance is not taken for tails.
    local = smoother.smooth(2 * max(25, smoother.count // 8) + 1)[0]
    far = np.exp((smoother.z - local) / 2) * ndtri(0.75) > FAR
    return float(far.mean()) if far.mean() > FAR_SHARE and far.sum() >= FAR_COUNT else None
