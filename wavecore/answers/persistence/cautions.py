"""Features of a series that mislead unit-root tests. Each check speaks only if it finds one.

``python -m benchmarks.verdict cautions`` measures how often each speaks on series without its
feature. The thresholds below that name no source were set by that measure.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from wavecore.answers.persistence import wording
from wavecore.answers.persistence.odds import Weighing, block_means
from wavecore.answers.persistence.reliability import (
    LONGEST_SIMULATED,
    detection_rate,
    false_alarm_rates,
)
from wavecore.answers.persistence.verdict import PERSISTENT_CHANGES, Verdict
from wavecore.checks import Floats
from wavecore.errors import InputError
from wavecore.lazy import cached_property
from wavecore.observations import Observations
from wavecore.series.autoregression import (
    choose_lags,
    first_order_residuals,
    first_order_root,
    fit_dickey_fuller,
    half_life,
)
from wavecore.series.detrending import deterministic_terms, detrend
from wavecore.series.logs import logs_suit
from wavecore.series.moving_average import MovingAverageFit, fit_moving_average
from wavecore.series.seasonal_adjustment import adjust_seasons
from wavecore.series.spikes import find_spikes, without_spikes
from wavecore.series.validation import standardise
from wavecore.timeline import FREQUENCIES
from wavecore.unitroot.kpss import KPSS
from wavecore.unitroot.registry import routine_tests
from wavecore.unitroot.zivot_andrews import ZivotAndrews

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
BREAK_GAIN, GAIN_PER_TERM = 11.0, 4.0
"""The likelihood ratio that a break needs: above the 1% points of Andrews (1993)."""
VARIANCE_RATIO, VARIANCE_SPREAD, VARIANCE_LEVEL = 1.7, 2.6, 0.01
"""The ratio of two quarters' typical shocks, and the two ways in which it can be significant."""
EXPLOSIVE_T, BURST_T = 0.3, 1.5
"""t-ratios for the whole sample, and for earlier ends. Dickey and Fuller's 99% point is −0.3."""
BURST_ENDS = (0.9, 0.8, 0.7, 0.6, 0.5)
SPEEDING_UP = 5.0
"""How many times faster than in its first half an explosive stretch must end."""
SHORT, VERY_SHORT, SHORT_SPAN_IN_YEARS = 100, 40, 5
"""At 100 observations the best test finds a root of 0.9 half the time (Elliott 1999)."""
BREAK_LEVEL = 0.05
"""The level of the Zivot–Andrews test that proposes a break, which must then pass BREAK_GAIN."""
LARGEST_COUNTED = 0.97
"""Shocks are capped at this quantile, so that one outlier does not count as a volatile era."""
MOST_MARKED = 12
_NORMAL_80 = 1.2816
"""The 80th percentile of the size of a standard normal variable."""
_MOST_EXPLOSIVE_LAGS = 8


@dataclass(frozen=True)
class Mark:
    """A place to mark on the series: one date (or observation number), or a stretch to ``end``.

    ``kind`` is "shift", "break", "outlier", "turbulence" or "explosive".
    """

    kind: str
    start: Any
    end: Any = None


@dataclass(frozen=True, eq=False)
class Finding:
    """What a check found. ``describe`` may simulate, so it is called only for its sentence."""

    describe: Callable[[], str]
    marks: tuple[Mark, ...] = ()

    @cached_property
    def text(self) -> str:
        return self.describe()


@dataclass(frozen=True, eq=False)
class _Case:
    """A verdict, with what several checks need of its series.

    Spikes have their own caution. The other checks would take one for an MA root or a break.
    """

    verdict: Verdict
    keep_spikes: bool = False

    @cached_property
    def series(self) -> Observations:
        series = self.verdict.series
        return series if self.keep_spikes else replace(series, values=without_spikes(series.values))

    @cached_property
    def y(self) -> Floats:
        """The series, less any shift that explains it, which would trip the other checks too."""
        values, shift = self.series.values, self.verdict.shift
        return standardise(values - shift.means(len(values)) if shift else values, self.trend)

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
    def moving_average(self) -> MovingAverageFit:
        return fit_moving_average(np.diff(detrend(self.y, self.trend)))

    def gain(self, worse: float, better: float) -> float:
        """The likelihood-ratio statistic of two models' error variances."""
        return len(self.shocks) * float(np.log((worse + 1e-30) / (better + 1e-30)))

    def place(self, position: Any) -> str:
        return self.verdict.series.place(int(position))

    def mark(self, kind: str, *positions: Any) -> Mark:
        return Mark(kind, *(self.verdict.series.index[int(at)] for at in positions))


def _needs_logs(case: _Case) -> Finding | None:
    given = case.verdict.given
    if case.verdict.logs or not logs_suit(given.values, given.name or ""):
        return None
    return Finding(wording.needs_logs)


def _omitted_trend(case: _Case) -> Finding | None:
    if case.trend == "ct" or case.verdict.suggestion.trend != "ct":
        return None
    return Finding(partial(wording.omitted_trend, case.verdict.suggestion.reason))


def _describe_negative_ma(verdict: Verdict, coefficient: float) -> str:
    tests = routine_tests(verdict.trend)
    chosen = {key: tests[key] for key in wording.MISLED_BY_MA}
    y = verdict.series.values
    rates = false_alarm_rates(y, verdict.trend, chosen, verdict.alpha, verdict.seed)
    return wording.negative_ma(coefficient, min(len(y), LONGEST_SIMULATED), rates, verdict.alpha)


def _negative_ma_root(case: _Case) -> Finding | None:
    fit = case.moving_average
    if fit.coefficient > -max(HARMFUL_MA, CLEAR_MA / np.sqrt(len(case.y))):
        return None
    # Differencing any stationary series makes such a root. It is news only where a unit root
    # with that root fits better than a plain stationary model.
    rival = min(fit.variance_at_minus_one, float(np.mean(case.shocks**2)))
    if case.verdict.stationary and case.gain(rival, fit.variance) < NOISY_WALK_GAIN:
        return None
    return Finding(partial(_describe_negative_ma, case.verdict, fit.coefficient))


def _outliers(case: _Case) -> Finding | None:
    unchanged = float(np.mean(np.diff(case.verdict.given.values) == 0))
    if unchanged > MOSTLY_UNCHANGED:
        return Finding(partial(wording.seldom_moves, unchanged))
    spikes = bool(find_spikes(case.verdict.series.values).size)
    shocks = replace(case, keep_spikes=True).shocks if spikes else case.shocks
    deviations = np.abs(shocks - np.median(shocks))
    # The 80th percentile, unlike the median, is not fooled by rounded data.
    sizes = deviations / (np.quantile(deviations, 0.8) / _NORMAL_80 + 1e-12)
    far = sizes > np.sqrt(2 * np.log(len(sizes))) + OUTLIER_MARGIN
    # The return from a spike is not a second outlier.
    first = np.flatnonzero(far & ~np.append(False, far[:-1]))
    if not first.size:
        return None
    largest = first[np.argsort(-sizes[first])] + 1
    places = [case.place(at) for at in np.sort(largest[:3])]
    return Finding(
        partial(wording.outliers, first.size, places, float(sizes.max()), spikes),
        tuple(case.mark("outlier", at) for at in np.sort(largest[:MOST_MARKED])),
    )


def _break(case: _Case) -> Finding | None:
    verdict, y = case.verdict, case.y
    if verdict.shift:
        describe = partial(wording.shift_caution, case.place(verdict.shift.last))
        return Finding(describe, (case.mark("shift", verdict.shift.last),))
    try:
        search = ZivotAndrews(case.trend).run(case.series)
    except InputError:
        return None
    if not search.rejects(BREAK_LEVEL):
        return None
    last = search.details["break_position"]
    after = np.maximum(np.arange(len(y)) - last, 0)[1:]
    plain = [*deterministic_terms(len(after), case.trend), y[:-1]]
    shifts = [after > 0, after / len(y)] if case.trend == "ct" else [after > 0]
    without, broken = (
        float(np.var(y[1:] - np.linalg.lstsq(x, y[1:])[0] @ x.T))
        for x in (np.transpose(plain), np.transpose(plain + shifts))
    )
    # Zivot–Andrews also rejects for plain noise and after a negative MA root. So the break must
    # beat both of those models, by more than a search over dates gains by chance.
    gain = case.gain(min(without, case.moving_average.variance), broken)
    # A turbulent spell inflates that gain, as it does the odds.
    gain /= Weighing.of(y, case.trend).concentration
    if gain < BREAK_GAIN + GAIN_PER_TERM * len(shifts):
        return None
    describe = partial(wording.broken, case.place(last), case.trend, verdict.stationary)
    return Finding(describe, (case.mark("break", last),))


def _seasonality(case: _Case) -> Finding | None:
    series, taken_out = case.verdict.series, case.verdict.seasons
    seasons = taken_out or adjust_seasons(series, "auto")[1]
    if not seasons:
        return None
    return Finding(partial(wording.seasonal, seasons, series.frequency, bool(taken_out)))


def _changing_variance(case: _Case) -> Finding | None:
    sizes, test = np.abs(case.shocks), KPSS("c", int(len(case.shocks) ** (1 / 3)))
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
    describe = partial(wording.changing_variance, factor, case.place(start + 1), case.place(end))
    return Finding(describe, (case.mark("turbulence", start + 1, end),))


def _explosive(case: _Case) -> Finding | None:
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
            describe = partial(wording.explosive, case.place(end), _needs_logs(case) is not None)
            return Finding(describe, (case.mark("explosive", start, end),))
    return None


def _describe_short_sample(verdict: Verdict, periods: int) -> str:
    rate = detection_rate(verdict.nobs, verdict.trend, periods, verdict.alpha)
    few = verdict.nobs < SHORT
    return wording.low_power(verdict.nobs, periods, verdict.series.frequency, rate, few=few)


def _short_sample(case: _Case) -> Finding | None:
    verdict, nobs = case.verdict, len(case.y)
    if verdict.stationary or verdict.shift:
        return Finding(partial(wording.rough_pvalues, nobs)) if nobs < VERY_SHORT else None
    years = nobs / (FREQUENCIES[verdict.series.frequency].per_year or 1)
    if nobs >= SHORT and years >= SHORT_SPAN_IN_YEARS:
        return None
    root = np.clip(first_order_root(case.y, case.trend), 0.01, 0.9999)
    periods = round(float(np.clip(half_life(root), nobs / 16, nobs / 4)))
    return Finding(partial(_describe_short_sample, verdict, periods))


CHECKS: dict[str, Callable[[_Case], Finding | None]] = {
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


def examine(verdict: Verdict) -> dict[str, Finding]:
    """What the checks find, by kind, the gravest first."""
    case = _Case(verdict)
    with np.errstate(divide="ignore", invalid="ignore"):
        found = {kind: finding for kind, check in CHECKS.items() if (finding := check(case))}
    if "break" in found or ("seasonality" in found and not verdict.seasons):
        # Either one also shows up as an MA root, which would be the wrong explanation.
        found.pop("negative_ma", None)
    return found
