"""Whether a series shows a trend, and by which sign."""

from dataclasses import dataclass

import numpy as np

from wavecore.answers.grades import CLEAR_ODDS
from wavecore.answers.persistence.break_search import BreakFit, search_breaks
from wavecore.answers.persistence.odds import Weighing, block_means
from wavecore.checks import Floats
from wavecore.series.break_dates import SHIFTS
from wavecore.series.detrending import detrend
from wavecore.series.long_run import default_bandwidth, long_run_variance
from wavecore.series.validation import standardise
from wavecore.wavelets.energy import energy

AUTO = "auto"

# The scoreboard measures what these, together, do to false alarms.
CLEAR_DRIFT, SOME_DRIFT = 2.5, 1.7
"""Standard errors of the mean change: the normal distribution's 1% and 10% points, rounded."""
CLOSE_TO_A_LINE, NEAR_A_LINE = 0.85, 0.7
"""Shares of the variance that a line explains."""
CLEAR_SLOPE = 3.5
"""Standard errors of the slope under the best stationary model, which understates them."""
WALK_SLOPE = 2.0
"""Standard errors of the slope under the best walk: the 5% point."""
ONE_WAY, CLEAR_SIGNS = 0.8, 3.3
"""The share of changes in one direction, and its standard errors from a half: the 0.1% point."""


@dataclass(frozen=True)
class Drift:
    """A sign of a trend, and its ``size``.

    The ``sign`` is "mean change", in standard errors; "line", as the share of the variance that a
    line explains; or "one way", as the share of the changes that go in one direction.
    """

    sign: str
    rises: bool
    size: float


def find_drift(y: Floats, breaks: BreakFit | None = None) -> Drift | None:
    """The first sign of a trend that the series shows, if any.

    The mean change is a valid sign under a unit root. It misses a gentle trend under stationary
    noise, which ``_stays_on_a_slope`` catches, and growth that speeds up, which shows in the
    direction of the changes. Clear shifts in level are no trend, even if all go one way.
    """
    breaks = search_breaks(y) if breaks is None else breaks
    if breaks.clear and breaks.kind == SHIFTS:
        return None
    values = standardise(y, "c")
    changes = np.diff(values)
    variance = long_run_variance(detrend(changes, "c"), 2 * default_bandwidth(len(changes)))
    total = abs(changes.mean()) * np.sqrt(len(changes))
    drift = float(total / np.sqrt(variance))
    rises = bool(changes.mean() > 0)
    if drift > CLEAR_DRIFT:
        return Drift("mean change", rises, drift)
    explained = float(1 - energy(detrend(values, "ct")) / energy(values))
    some_drift = total > SOME_DRIFT * changes.std()
    if explained > (NEAR_A_LINE if some_drift else CLOSE_TO_A_LINE) or _stays_on_a_slope(values):
        return Drift("line", rises, explained)
    share = float(np.mean(changes > 0 if rises else changes < 0))
    if share > max(ONE_WAY, (1 + CLEAR_SIGNS / np.sqrt(len(changes))) / 2):
        return Drift("one way", rises, share)
    return None


def _stays_on_a_slope(values: Floats) -> bool:
    """Whether the series is clearly stationary around a line that clearly slopes."""
    means = block_means(values)
    if np.ptp(np.diff(means)) < 1e-12:
        return False
    sloping = Weighing(means, "ct")
    if sloping.log_ratio < np.log(CLEAR_ODDS):
        return False
    if _slope_errors(sloping, sloping.best_stationary) < CLEAR_SLOPE:
        return False
    return sloping.log_ratio > Weighing(means, "c").log_ratio


def _slope_errors(weighing: Weighing, model: int) -> float:
    """How many standard errors the slope is from zero, under one of the models."""
    models = weighing.models
    scale = np.sqrt(models.spectra(model))
    line = models.basis.sum(axis=0) / scale
    observed = np.diff(weighing.values) @ models.basis / scale
    explained = (observed @ line) ** 2 / energy(line)
    return float(np.sqrt(explained * (len(line) - 1) / max(energy(observed) - explained, 1e-300)))


def drifts_as_a_walk(y: Floats) -> bool:
    """Whether the slope is significant even under the walk without drift that fits best."""
    level = Weighing.of(y, "c")
    return _slope_errors(level, level.best_walk) > WALK_SLOPE
