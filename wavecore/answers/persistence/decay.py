"""How long shocks last, with an interval that stays valid near a unit root.

Hansen's (1999) grid bootstrap gives a confidence distribution for the sum of an autoregression's
coefficients. Each sum drawn from it, with the other coefficients drawn to match, gives one path
along which a shock fades. The half-life and the fan are quantiles over those paths.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.persistence.verdict import Verdict
from wavecore.checks import Floats
from wavecore.observations import Observations
from wavecore.series.autoregression import (
    arma_filter,
    choose_lags,
    default_max_lags,
    regression,
)
from wavecore.series.detrending import detrend
from wavecore.series.spikes import without_spikes
from wavecore.series.validation import standardise
from wavecore.wavelets.energy import energy

MOST_LAGS = 12
PATHS = 400
GRID = (-2.0, 0.0, 2.0, 5.0, 10.0, 20.0, 40.0, 100.0, 400.0)
"""Values of n(1 − root) at which the t-ratio is simulated. Its quantiles are interpolated."""
_SIMULATED_LENGTH = 100
"""The t-ratio's distribution depends on n(1 − root) and on how the variance moves, hardly on n."""
_STEPS_PER_DOUBLING = 16
_LONGEST_HORIZON = 10
"""A half-life over this many times the sample's length counts as infinite."""
_EXACT = 1e-24
"""A coefficient with less variance is known exactly, as for a pure sine wave: one path is left."""


@dataclass(frozen=True, eq=False, repr=False)
class Decay:
    """The number of periods until half of a shock is gone, from ``lower`` to ``upper``.

    ``upper`` is infinite if shocks may never fade, and ``estimate`` if it outlasts the sample too.
    ``fan`` has the share of a shock that is left ("lower", "median", "upper") at each horizon.
    ``may_never_fade`` says whether the combined test leaves a unit root possible at this level.
    ``spacing`` is the time from one period to the next, for evenly spaced data within the day.
    ``wanders`` says whether the verdict treats the series as having a unit root.
    """

    estimate: float
    lower: float
    upper: float
    level: float
    frequency: str
    nobs: int
    lags: int
    fan: pd.DataFrame
    may_never_fade: bool
    spacing: pd.Timedelta | None = None
    wanders: bool = False
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Plain values, ready for JSON, with None for infinity."""
        ends = {"estimate": self.estimate, "lower": self.lower, "upper": self.upper}
        finite = {name: x if np.isfinite(x) else None for name, x in ends.items()}
        return finite | {"level": self.level, "frequency": self.frequency}


@dataclass(frozen=True, eq=False)
class _Fit:
    """Δy_t on y_(t−1) and lagged changes: those coefficients, their covariance, the residuals."""

    coefficients: Floats
    covariance: Floats
    residuals: Floats


def _fit(y: Floats, trend: str, lags: int) -> _Fit:
    """The covariance is White's (1980), which allows for a changing variance."""
    columns, moments = regression(y, trend, lags)
    inverse, count = np.linalg.pinv(moments[:-1, :-1], hermitian=True), len(columns) - 1
    coefficients = inverse @ moments[:-1, -1]
    residuals = columns[-1] - sum(b * x for b, x in zip(coefficients, columns, strict=False))
    filling = np.zeros((count, count))
    for start in range(0, len(residuals), 2**16):
        part = slice(start, start + 2**16)
        scores = np.array([column[part] for column in columns[:-1]]) * residuals[part]
        filling += scores @ scores.T
    covariance = inverse @ filling @ inverse * len(residuals) / (len(residuals) - count)
    own = slice(count - lags - 1, count)
    return _Fit(coefficients[own], covariance[own, own], residuals)


def _t_quantiles(residuals: Floats, trend: str, rng: np.random.Generator) -> Floats:
    """Sorted t-ratios for the true root, a row for each value of ``GRID``."""
    length = min(len(residuals), _SIMULATED_LENGTH)
    starts = np.arange(length) * len(residuals) // length
    sizes = np.sqrt(np.add.reduceat(residuals**2, starts) / np.diff(starts, append=len(residuals)))
    shocks = sizes * rng.choice([-1.0, 1.0], (PATHS, length))
    if length < len(residuals):
        # Means of squares vary less than shocks do, so part of each shock is Gaussian.
        share = length / len(residuals)
        shocks *= np.sqrt(share) + np.sqrt(1 - share) * rng.standard_normal(shocks.shape)
    first, rows = rng.standard_normal((PATHS, 1)) * np.sqrt(np.mean(sizes[:20] ** 2)), []
    centred = detrend(shocks, trend)
    for distance in GRID:
        root = float(np.exp(-distance / length))
        start = first / np.sqrt(1 - root**2) if root < 1 else first
        lagged = detrend(arma_filter(np.hstack([start, shocks[:, :-1]]), root), trend)
        product = np.vecdot(lagged, centred)
        left = centred - (product / energy(lagged))[:, None] * lagged
        freedom = length - 1 - len(trend.strip("n"))
        rows.append(product / np.sqrt(energy(lagged * left) * length / freedom))
    return np.sort(rows, axis=-1)


def _draw_coefficients(fit: _Fit, trend: str, rng: np.random.Generator) -> Floats:
    """For each quantile of the t-ratio, the slope at which the data give just that t-ratio."""
    quantiles, variance = _t_quantiles(fit.residuals, trend, rng), fit.covariance[0, 0]
    per_slope = -len(fit.residuals) / max(1 - fit.coefficients[1:].sum(), 0.05)
    # Past the grid the quantiles stay as at its ends, so two far points complete the search.
    distances = np.array([-1e9, *GRID, 1e9])
    slopes, quantiles = distances / per_slope, quantiles[[0, *range(len(GRID)), -1]]
    excess = (fit.coefficients[0] - slopes[:, None]) / np.sqrt(variance) - quantiles
    past, each = np.argmax(excess > 0, axis=0), np.arange(PATHS)
    below, above = excess[past - 1, each], excess[past, each]
    drawn = slopes[past - 1] + (slopes[past] - slopes[past - 1]) * below / (below - above)
    along = fit.covariance[0, 1:] / variance
    spread = fit.covariance[1:, 1:] - np.outer(along, along) * variance
    values, vectors = np.linalg.eigh(spread)
    noise = rng.standard_normal((PATHS, len(along))) * np.sqrt(np.maximum(values, 0)) @ vectors.T
    drawn = np.minimum(drawn, 0.0)
    others = fit.coefficients[1:] + np.outer(drawn - fit.coefficients[0], along) + noise
    return np.column_stack([drawn, others])


def _responses(coefficients: Floats, longest: float) -> tuple[Floats, Floats]:
    """Horizons, ever further apart, and what each autoregression leaves of a shock at each."""
    count, order = coefficients.shape
    lagged = np.pad(coefficients[:, 1:], ((0, 0), (1, 1)))
    step = np.tile(np.eye(order, k=-1), (count, 1, 1))
    step[:, 0] = np.diff(lagged)
    step[:, 0, 0] += 1 + coefficients[:, 0]
    state = np.tile(np.eye(order)[:, :1], (count, 1, 1))
    horizons, left, stride = [0], [state[:, 0, 0]], 1
    while horizons[-1] < longest:
        # The bounds keep a draw that explodes from overflowing.
        state = np.clip(step @ state, -1e6, 1e6)
        horizons.append(horizons[-1] + stride)
        left.append(state[:, 0, 0])
        if horizons[-1] == 2 * _STEPS_PER_DOUBLING * stride:
            step, stride = np.clip(step @ step, -1e6, 1e6), 2 * stride
    return np.array(horizons, dtype=float), np.array(left)


def _halving_times(horizons: Floats, left: Floats) -> Floats:
    """When each path first falls to a half. Between horizons it decays geometrically."""
    gone, each = left <= 0.5, np.arange(left.shape[1])
    first = np.maximum(gone.argmax(axis=0), 1)
    before, after = (np.log(np.maximum(left[at, each], 1e-300)) for at in (first - 1, first))
    share = (before - np.log(0.5)) / np.maximum(before - after, 1e-300)
    times = horizons[first - 1] + share * np.diff(horizons)[first - 1]
    return np.where(gone.any(axis=0), np.where(left[1] <= 0, 0.0, times), np.inf)


def _spacing(series: Observations) -> pd.Timedelta | None:
    """The step of intraday dates, unless nights or gaps make a count of steps no span of time."""
    if series.frequency != "intraday":
        return None
    index = series.index
    steps = pd.Series(index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index).diff()
    usual = pd.Timedelta(steps.median())
    return usual if abs(pd.Timedelta(steps.mean()) / usual - 1) < 0.05 else None


def decay_of(verdict: Verdict, level: float = 0.9) -> Decay:
    """The half-life of the series behind a verdict, less any clear breaks.

    Spikes are smoothed over: they are gone in one period, and one alone can outweigh all the
    ordinary shocks.
    """
    tail = (1 - checks.number("The confidence level", level, 0.5, 0.99)) / 2
    y, trend = without_spikes(verdict.less_breaks.series.values), verdict.less_breaks.trend
    y = standardise(y, trend)
    with np.errstate(divide="ignore", invalid="ignore"):
        most = min(MOST_LAGS, default_max_lags(len(y)), len(y) // 12)
        lags = int(choose_lags(y, trend, "aic", most))
    fit = _fit(y, trend, lags)
    if verdict.explosive_root:
        coefficients: Floats = np.zeros((1, 1))
    elif fit.covariance[0, 0] > _EXACT:
        coefficients = _draw_coefficients(fit, trend, np.random.default_rng([verdict.seed, 1]))
    else:
        coefficients = fit.coefficients[None].copy()
        coefficients[coefficients[:, 0] > -np.sqrt(_EXACT), 0] = 0.0
    horizons, left = _responses(coefficients, _LONGEST_HORIZON * len(y))
    times, points = _halving_times(horizons, left), [tail, 0.5, 1 - tail]
    doubted = verdict.pvalue > tail + 1e-12 or verdict.walks_when_coarse
    may_never_fade = doubted and not verdict.breaks.clear
    if may_never_fade:
        # Under a unit root part of a shock stays for good, even where more than half goes at
        # once. The verdict says whether that is possible, as an autoregression can miss it.
        times[coefficients[:, 0] == 0] = np.inf
        (lower, estimate), upper = np.quantile(times, points[:2], method="nearest"), np.inf
        if estimate > len(y):
            estimate = np.inf
    else:
        lower, estimate, upper = np.quantile(times, points, method="nearest")
        if np.isinf(estimate) and np.isfinite(lower):
            estimate = max(lower, np.median(times[np.isfinite(times)]))
    ends = float(estimate), float(min(lower, len(y))), float(upper)
    fan = pd.DataFrame(
        np.quantile(left, points, axis=1).T,
        pd.Index(horizons, name="horizon"),
        ["lower", "median", "upper"],
    )
    series = verdict.series
    return Decay(
        *ends,
        level=level,
        frequency=series.frequency,
        nobs=len(y),
        lags=lags,
        fan=fan,
        may_never_fade=may_never_fade,
        spacing=_spacing(series),
        wanders=not verdict.stationary,
        notes=series.notes,
    )
