"""Features of a series that mislead unit-root tests. Each check speaks only if it finds one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wavecore.checks import Floats, Seed
from wavecore.inference.result import TestResult
from wavecore.observations import Observations
from wavecore.series.autoregression import (
    first_order_residuals,
    first_order_root,
    fit_dickey_fuller,
    half_life,
)
from wavecore.series.detrending import deterministic_terms, detrend
from wavecore.series.moving_average import MovingAverageFit, fit_moving_average
from wavecore.series.seasonality import find_season
from wavecore.series.validation import standardise
from wavecore.timeline import FREQUENCIES, duration_label
from wavecore.unitroot.kpss import KPSS
from wavecore.unitroot.registry import routine_tests
from wavecore.unitroot.reliability import LONGEST_SIMULATED, detection_rate, false_alarm_rates
from wavecore.unitroot.trend_choice import TrendSuggestion


@dataclass(frozen=True, eq=False)
class Case:
    """A series, how it was tested, and what the tests found."""

    series: Observations
    trend: str
    alpha: float
    rng: Seed
    tests: Mapping[str, TestResult]
    suggestion: TrendSuggestion

    @property
    def stationary(self) -> bool:
        return self.tests["combined"].rejects(self.alpha)

    @cached_property
    def y(self) -> Floats:
        return standardise(self.series.values, self.trend)

    @cached_property
    def shocks(self) -> Floats:
        """What the last value does not predict. Shock t belongs to observation t + 1."""
        return np.nan_to_num(first_order_residuals(self.y, self.trend))

    @cached_property
    def moving_average(self) -> MovingAverageFit:
        return fit_moving_average(np.diff(detrend(self.y, self.trend)))

    def gain(self, worse: float, better: float) -> float:
        """The likelihood-ratio statistic of two models' error variances."""
        return len(self.shocks) * float(np.log((worse + 1e-30) / (better + 1e-30)))


def _omitted_trend(case: Case) -> str | None:
    if case.trend == "ct" or case.suggestion.trend != "ct":
        return None
    return (
        f"The series seems to have a trend: {case.suggestion.reason}. Without a trend term the "
        "tests mistake that for a unit root. Test again with a constant and a trend."
    )


def _negative_ma_root(case: Case) -> str | None:
    fit = case.moving_average
    if fit.coefficient > -max(0.3, 2.5 / np.sqrt(len(case.y))):
        return None
    # Differencing any stationary series makes such a root. It is news only where a unit root
    # with that root fits better than a plain stationary model.
    rival = min(fit.variance_at_minus_one, float(np.mean(case.shocks**2)))
    if case.stationary and case.gain(rival, fit.variance) < 3:
        return None
    tests = routine_tests(case.trend)
    chosen = {key: tests[key] for key in ("phillips_perron", "variance_ratio", "adf")}
    rates = false_alarm_rates(case.y, case.trend, chosen, case.alpha, case.rng)
    length = min(len(case.y), LONGEST_SIMULATED)
    own = "The combined test is built to resist this"
    if fit.coefficient < -0.7:
        own += ", but with a root this strong it too rejects more often than it should"
    return (
        f"Each change is partly undone in the next period (a negative MA root, near "
        f"{fit.coefficient:.1f}), which makes a unit root look stationary. With errors like "
        f"yours and {length:,} observations, Phillips–Perron would wrongly reject about "
        f"{rates['phillips_perron']:.0%} of the time, the exact variance ratio "
        f"{rates['variance_ratio']:.0%} and ADF {rates['adf']:.0%}, instead of "
        f"{100 * case.alpha:g}%. {own}."
    ).replace("near -", "near −")


def _outliers(case: Case) -> str | None:
    unchanged = np.mean(np.diff(case.series.values) == 0)
    if unchanged > 0.5:
        return (
            f"The series does not move in {unchanged:.0%} of periods, so a few jumps decide every "
            "test. A coarser frequency would give a more trustworthy answer."
        )
    deviations = np.abs(case.shocks - np.median(case.shocks))
    # The 80th percentile, unlike the median, is not fooled by rounded data.
    sizes = deviations / (np.quantile(deviations, 0.8) / 1.2816 + 1e-12)
    far = sizes > np.sqrt(2 * np.log(len(sizes))) + 1.5
    # The return from a spike is not a second outlier.
    first = np.flatnonzero(far & ~np.append(False, far[:-1]))
    if not first.size:
        return None
    largest = np.sort(first[np.argsort(-sizes[first])[:3]])
    dates = ", ".join(case.series.place(int(t) + 1) for t in largest)
    count = "one outlier" if first.size == 1 else f"{first.size:,} outliers"
    where = f"at {dates}" if first.size <= 3 else f"the largest at {dates}"
    return (
        f"The series has {count} ({where}), up to {min(sizes.max(), 1e6):,.0f} times a typical "
        "shock. Spikes make a unit root look stationary, and lasting jumps do the reverse. Check "
        "those values, and whether the answer holds for a date range without them."
    )


def _break(case: Case) -> str | None:
    search = case.tests.get("zivot_andrews")
    if search is None or not search.rejects(0.05):
        return None
    y, last = case.y, search.details["break_position"]
    after = np.maximum(np.arange(len(y)) - last, 0)[1:]
    plain = [*deterministic_terms(len(after), case.trend), y[:-1]]
    shifts = [after > 0] + [after / len(y)] * (case.trend == "ct")
    without, broken = (
        float(np.var(y[1:] - np.linalg.lstsq(x, y[1:])[0] @ x.T))
        for x in (np.transpose(plain), np.transpose(plain + shifts))
    )
    # Zivot–Andrews also rejects for plain noise and after a negative MA root. So the break must
    # beat both of those models, by more than a search over dates gains by chance.
    if case.gain(min(without, case.moving_average.variance), broken) < 11 + 4 * len(shifts):
        return None
    effect = (
        "So its mean is not constant, whatever the verdict says"
        if case.stationary
        else "A break makes a stationary series look like a unit root"
    )
    return (
        f"The series has a break near {case.series.place(last)}: Zivot–Andrews finds it "
        f"stationary once its {'trend' if case.trend == 'ct' else 'level'} may shift there. "
        f"{effect}. Test the parts before and after separately."
    )


def _seasonality(case: Case) -> str | None:
    season = find_season(case.shocks, case.series)
    if season is None:
        return None
    return (
        f"The series has a seasonal pattern that repeats every {season} "
        f"{FREQUENCIES[case.series.frequency].unit}s. The tests assume none, and may read it as a "
        "return to the mean. Use seasonally adjusted data, or a coarser frequency."
    )


def _changing_variance(case: Case) -> str | None:
    sizes, test = np.abs(case.shocks), KPSS("c", int(len(case.shocks) ** (1 / 3)))
    # Capped, so that one outlier does not count as a volatile era.
    sizes = np.minimum(sizes, np.quantile(sizes, 0.97))
    quarters = np.array_split(np.arange(len(sizes)), 4)
    means = np.array([sizes[part].mean() for part in quarters]) + 1e-9
    if len(sizes) < 40 or means.max() < 1.7 * means.min():
        return None
    spread = means.std(ddof=1) * np.sqrt(len(sizes) / 4) / sizes.std()
    if spread < 2.6 and not test.null(len(sizes)).pvalue(test.statistic(sizes)) < 0.01:
        return None
    wild, calm = (
        f"{case.series.place(part[0] + 1)} to {case.series.place(part[-1] + 1)}"
        for part in (quarters[means.argmax()], quarters[means.argmin()])
    )
    factor = means.max() / means.min()
    return (
        f"The variance changes: shocks were {f'{factor:.1f}' if factor < 100 else 'over 100'} "
        f"times as large from {wild} as from {calm}. The p-values assume a steady variance, and "
        "run too small when it falls over time. Logs may steady it; the variability test "
        "looks closer."
    )


def _explosive(case: Case) -> str | None:
    # Shorter samples catch a bubble that has since burst; having more chances, they need more.
    for share, bound in ((1.0, 0.3), (0.9, 1.5), (0.8, 1.5), (0.7, 1.5), (0.6, 1.5), (0.5, 1.5)):
        end = max(int(share * len(case.y)), 16)
        ratio = fit_dickey_fuller(case.y[:end], "ct", np.array(1)).t_ratio
        if ratio > bound:
            return (
                f"The path looks explosive up to {case.series.place(end - 1)}: it moves away "
                "from its trend ever faster. The tests cannot tell that from a unit root, and "
                "differencing does not cure it. If it grows by percentages, take logs."
            )
    return None


def _short_sample(case: Case) -> str | None:
    nobs, frequency = len(case.y), case.series.frequency
    if case.stationary:
        short = f"The sample is short: with {nobs} observations, every p-value is only rough."
        return short if nobs < 40 else None
    years = nobs / (FREQUENCIES[frequency].per_year or 1)
    if nobs >= 100 and years >= 5:
        return None
    root = np.clip(first_order_root(case.y, case.trend), 0.01, 0.9999)
    periods = round(float(np.clip(half_life(root), nobs / 16, nobs / 4)))
    rate = detection_rate(nobs, case.trend, periods, case.alpha)
    return (
        f"The sample is short. With {nobs:,} observations, a stationary series with a half-life "
        f"of {duration_label(periods, frequency)} would be detected only about {rate:.0%} of "
        "the time, at best. A longer span of time helps; more frequent observations hardly do."
    )


CHECKS: dict[str, Callable[[Case], str | None]] = {
    "trend": _omitted_trend,
    "break": _break,
    "explosive": _explosive,
    "negative_ma": _negative_ma_root,
    "seasonality": _seasonality,
    "outliers": _outliers,
    "changing_variance": _changing_variance,
    "short_sample": _short_sample,
}


def find_cautions(case: Case) -> dict[str, str]:
    """The cautions that apply, by kind, the gravest first."""
    with np.errstate(divide="ignore", invalid="ignore"):
        found = {kind: text for kind, check in CHECKS.items() if (text := check(case))}
    if "break" in found or "seasonality" in found:
        # Either one also shows up as an MA root, which would be the wrong explanation.
        found.pop("negative_ma", None)
    return found
