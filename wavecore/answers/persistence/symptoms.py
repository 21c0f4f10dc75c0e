"""Features of a series that mislead unit-root tests. Each is reported only if it is found.

``python -m benchmarks.verdict cautions`` measures how often each is found in series without its
feature. The thresholds below that name no source were set by that measure.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from wavecore.answers.grades import TREATED_AS_STATIONARY
from wavecore.answers.persistence.odds import block_means
from wavecore.answers.persistence.verdict import PERSISTENT_CHANGES, Verdict
from wavecore.checks import Floats
from wavecore.lazy import cached_property
from wavecore.series.autoregression import (
    arma_filter,
    choose_lags,
    first_order_residuals,
    first_order_root,
    fit_dickey_fuller,
    half_life,
)
from wavecore.series.break_dates import SHIFTS
from wavecore.series.detrending import detrend
from wavecore.series.logs import logs_suit
from wavecore.series.moving_average import MovingAverageFit, fit_moving_average
from wavecore.series.spikes import find_spikes, without_spikes
from wavecore.series.stale import stale_changes
from wavecore.series.validation import standardise
from wavecore.timeline import FREQUENCIES
from wavecore.unitroot.kpss import KPSS

HARMFUL_MA = 0.3
"""An MA coefficient below minus this starts to distort the usual tests (Schwert 1989)."""
CLEAR_MA = 2.5
"""Standard errors by which that coefficient must be negative: a one-sided level of 0.6%."""
NOISY_WALK_GAIN = 3.0
"""The likelihood ratio by which a noisy walk must beat a stationary model: about the 10% point."""
MOSTLY_UNCHANGED = 0.5
"""The share of periods without a move from which the typical shock is zero."""
OUTLIER_MARGIN = 1.5
"""Standard deviations beyond √(2 log n), the usual largest of n normal shocks."""
VARIANCE_RATIO, VARIANCE_SPREAD, VARIANCE_LEVEL = 1.7, 2.6, 0.01
"""The ratio of two quarters' typical shocks, and the two ways in which it can be significant."""
EXPLOSIVE_T, BURST_T = 0.3, 1.5
"""t-ratios for the whole sample, and for earlier ends. Dickey and Fuller's 99% point is −0.3."""
BURST_ENDS = (0.9, 0.8, 0.7, 0.6, 0.5)
SPEEDING_UP = 5.0
"""How many times faster than in its first half an explosive stretch must end."""
SHORT, VERY_SHORT, SHORT_SPAN_IN_YEARS = 100, 40, 5
"""At 100 observations the best test finds a root of 0.9 half the time (Elliott 1999)."""
LARGEST_COUNTED = 0.97
"""Shocks are capped at this quantile, so that one outlier does not count as a volatile era."""
MOST_MARKED = 12
_NORMAL_80 = 1.2816
"""The 80th percentile of the size of a standard normal variable."""
_MOST_EXPLOSIVE_LAGS = 8


@dataclass(frozen=True)
class Symptom:
    """One feature that was found: the ``positions`` that it concerns, and its ``size``.

    What these hold is said by the function that finds each ``form``.
    """

    form: str
    positions: tuple[int, ...] = ()
    size: float = 0.0
    count: int = 0


@dataclass(frozen=True, eq=False)
class _Case:
    """A verdict, with what several finders need of its series.

    Spikes have their own caution. The other finders would take one for an MA root or a break.
    """

    verdict: Verdict
    keep_spikes: bool = False

    @cached_property
    def y(self) -> Floats:
        """The series less any clear breaks, which would trip the other finders too."""
        values = self.verdict.less_breaks.series.values
        return standardise(values if self.keep_spikes else without_spikes(values), self.trend)

    @property
    def trend(self) -> str:
        return self.verdict.trend

    @cached_property
    def shocks(self) -> Floats:
        """What the past does not predict. Shock t belongs to observation t + 1."""
        changes = np.diff(self.y)
        if first_order_root(changes, "c") > PERSISTENT_CHANGES:
            return np.append(0.0, np.nan_to_num(first_order_residuals(changes, "c")))
        return np.nan_to_num(first_order_residuals(self.y, self.trend))

    @cached_property
    def quoted(self) -> np.ndarray:
        """Which shocks are not in a stale stretch, which says nothing about their usual size."""
        quoted = ~stale_changes(np.diff(self.verdict.given.values))
        return quoted if quoted.any() else ~quoted

    @cached_property
    def moving_average(self) -> MovingAverageFit:
        return fit_moving_average(np.diff(detrend(self.y, self.trend)))

    def gain(self, worse: float, better: float) -> float:
        """The likelihood-ratio statistic of two models' error variances."""
        return len(self.shocks) * float(np.log((worse + 1e-30) / (better + 1e-30)))


def _spikes_set_aside(case: _Case) -> Symptom | None:
    return Symptom("set_aside", case.verdict.spikes) if case.verdict.spikes else None


def _needs_logs(case: _Case) -> Symptom | None:
    given = case.verdict.given
    if case.verdict.logs or not logs_suit(given.values, given.name or ""):
        return None
    return Symptom("logs")


def _omitted_trend(case: _Case) -> Symptom | None:
    if case.trend == "ct" or not case.verdict.drift or case.verdict.breaks.clear:
        return None
    return Symptom("trend")


def _negative_ma_root(case: _Case) -> Symptom | None:
    """The size is the MA coefficient of the changes."""
    fit = case.moving_average
    if fit.coefficient > -max(HARMFUL_MA, CLEAR_MA / np.sqrt(len(case.y))):
        return None
    # Differencing any stationary series makes such a root. It is news only where a unit root
    # with that root fits better than a plain stationary model.
    rival = min(fit.variance_at_minus_one, float(np.mean(case.shocks**2)))
    if (
        case.verdict.grade in TREATED_AS_STATIONARY
        and case.gain(rival, fit.variance) < NOISY_WALK_GAIN
    ):
        return None
    return Symptom("negative_ma", size=fit.coefficient)


def _typical(shocks: Floats) -> float:
    """A standard deviation from the 80th percentile, which rounded data do not fool."""
    return float(np.quantile(np.abs(shocks - np.median(shocks)), 0.8) / _NORMAL_80 + 1e-12)


def _outlier_bound(count: int) -> float:
    return float(np.sqrt(2 * np.log(count)) + OUTLIER_MARGIN)


def without_outliers(y: Floats, trend: str, *, lasting: bool) -> Floats:
    """The series that an AR(1) would give if its outlying shocks had been zero.

    If shocks are ``lasting``, each is taken out for good. Otherwise it fades as the series' do.
    """
    y = standardise(y, trend)
    shocks = np.nan_to_num(first_order_residuals(y, trend))
    far = np.abs(shocks - np.median(shocks)) > _typical(shocks) * _outlier_bound(len(shocks))
    # A pair that undoes itself goes together, or its second half would stay as a new shock.
    far[1:] |= far[:-1] & (shocks[1:] * shocks[:-1] < -(shocks[:-1] ** 2) / 4)
    root = 1.0 if lasting else min(float(first_order_root(y, trend)), 1.0)
    return y - arma_filter(np.append(0.0, np.where(far, shocks, 0)), root)


def _outliers(case: _Case) -> Symptom | None:
    """The largest outliers first, with the size of the first in typical shocks."""
    unchanged = float(np.mean(np.diff(case.verdict.given.values) == 0))
    if unchanged > MOSTLY_UNCHANGED:
        return Symptom("seldom_moves", size=unchanged)
    spikes = bool(find_spikes(case.verdict.series.values).size)
    shocks = replace(case, keep_spikes=True).shocks if spikes else case.shocks
    sizes = np.abs(shocks - np.median(shocks)) / _typical(shocks[case.quoted])
    far = sizes > _outlier_bound(len(sizes))
    # The return from a spike is not a second outlier.
    first = np.flatnonzero(far & ~np.append(False, far[:-1]))
    if not first.size:
        return None
    largest = first[np.argsort(-sizes[first])] + 1
    positions = tuple(map(int, largest[:MOST_MARKED]))
    return Symptom("spike" if spikes else "outlier", positions, float(sizes.max()), first.size)


def _break(case: _Case) -> Symptom | None:
    """The last position before each break."""
    breaks = case.verdict.breaks
    lasts = tuple(position - 1 for position in breaks.positions)
    return Symptom("shift" if breaks.kind == SHIFTS else "break", lasts) if breaks else None


def _seasonality(case: _Case) -> Symptom | None:
    return Symptom("season") if case.verdict.treated.seasons_found else None


def _changing_variance(case: _Case) -> Symptom | None:
    """The ends of the turbulent stretch, and how many times as large its shocks are."""
    sizes, test = np.abs(case.shocks), KPSS("c", int(len(case.shocks) ** (1 / 3)))
    sizes = np.where(case.quoted, sizes, np.median(sizes[case.quoted]))
    sizes = np.minimum(sizes, np.quantile(sizes, LARGEST_COUNTED))
    quarters = np.array_split(np.arange(len(sizes)), 4)
    means = np.array([sizes[part].mean() for part in quarters]) + 1e-9
    if len(sizes) < VERY_SHORT or means.max() < VARIANCE_RATIO * means.min():
        return None
    spread = means.std(ddof=1) * np.sqrt(len(sizes) / 4) / sizes.std()
    if spread < VARIANCE_SPREAD and not test.limit().pvalue(test.statistic(sizes)) < VARIANCE_LEVEL:
        return None
    # The turbulent stretch is the one whose shocks most exceed a size between calm and wild.
    excess = np.append(0, np.cumsum(sizes - (means.max() + means.min()) / 2))
    end = int(np.argmax(excess - np.minimum.accumulate(excess)))
    start = int(excess[: end + 1].argmin())
    elsewhere = np.delete(sizes, slice(start, end))
    if not 0 < len(elsewhere) < len(sizes):
        return None
    factor = float(sizes[start:end].mean() / (elsewhere.mean() + 1e-9))
    return Symptom("turbulence", (start + 1, end), factor)


def _explosive(case: _Case) -> Symptom | None:
    """The ends of a stretch in which the series runs away from its trend."""
    verdict = case.verdict
    y, block = block_means(case.y), verdict.block
    # Shorter samples catch a bubble that has since burst; having more chances, they need more.
    for share, bound in ((1.0, EXPLOSIVE_T), *((share, BURST_T) for share in BURST_ENDS)):
        part = y[: max(int(share * len(y)), 16)]
        half, tenth = len(part) // 2, max(len(part) // 10, 2)
        usual = np.ptp(part[: half + 1]) / half
        if abs(part[-1] - part[-1 - tenth]) / tenth < SPEEDING_UP * usual:
            continue
        # Lagged changes keep a smooth series, such as a price index in logs, from passing.
        lags = choose_lags(part, "ct", "aic", min(_MOST_EXPLOSIVE_LAGS, len(part) // 10))
        if fit_dickey_fuller(part, "ct", np.maximum(lags, 1)).t_ratio > bound:
            end = verdict.nobs % block + len(part) * block - 1
            start = end - 2 * tenth * block
            return Symptom("explosive", (start, end))
    return None


def _short_sample(case: _Case) -> Symptom | None:
    """The count is a half-life, in periods, that this sample would often miss."""
    verdict, nobs = case.verdict, len(case.y)
    if verdict.stationary:
        return Symptom("rough_pvalues") if nobs < VERY_SHORT else None
    years = nobs / (FREQUENCIES[verdict.series.frequency].per_year or 1)
    if nobs >= SHORT and years >= SHORT_SPAN_IN_YEARS:
        return None
    root = np.clip(first_order_root(case.y, case.trend), 0.01, 0.9999)
    periods = round(float(np.clip(half_life(root), nobs / 16, nobs / 4)))
    return Symptom("low_power", count=periods)


FINDERS: dict[str, Callable[[_Case], Symptom | None]] = {
    "spikes": _spikes_set_aside,
    "logs": _needs_logs,
    "trend": _omitted_trend,
    "break": _break,
    "explosive": _explosive,
    "negative_ma": _negative_ma_root,
    "seasonality": _seasonality,
    "outliers": _outliers,
    "changing_variance": _changing_variance,
    "short_sample": _short_sample,
}


def find_symptoms(verdict: Verdict) -> dict[str, Symptom]:
    """What is found, by kind, the gravest first."""
    if verdict.explosive_root:
        return {"explosive": Symptom("explosive", (verdict.nobs * 4 // 5, verdict.nobs - 1))}
    case = _Case(verdict)
    with np.errstate(divide="ignore", invalid="ignore"):
        found = {kind: symptom for kind, find in FINDERS.items() if (symptom := find(case))}
    season_left_in = "seasonality" in found and not verdict.seasons
    if "negative_ma" in found and ("break" in found or season_left_in or verdict.memory):
        # Each of these also shows up as an MA root, which would be the wrong explanation.
        del found["negative_ma"]
    return found
