"""The cautions: each symptom of a series in words, with the dates to mark."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from wavecore.answers.persistence.reliability import (
    LONGEST_SIMULATED,
    detection_rate,
    false_alarm_rates,
)
from wavecore.answers.persistence.symptoms import SHORT, Symptom, find_symptoms
from wavecore.answers.persistence.verdict import Verdict
from wavecore.answers.persistence.wording import season_names, span, spikes_named, trend_reason
from wavecore.lazy import cached_property
from wavecore.series.seasonal_adjustment import Season
from wavecore.unitroot.registry import routine_tests

MISLED_BY_MA = ("phillips_perron", "variance_ratio", "adf")
_MARKED_AS = {"spike": "outlier", "set_aside": "spike"}


@dataclass(frozen=True)
class Mark:
    """A place to mark on the series: one date (or observation number), or a stretch to ``end``.

    ``kind`` is "spike" (set aside), "outlier", "turbulence" or "explosive"; or "shift" or "break"
    (a bend), at the last date before it.
    """

    kind: str
    start: Any
    end: Any = None


@dataclass(frozen=True, eq=False)
class Finding:
    """One caution. Some need a simulation, so the ``text`` is written when it is first read."""

    verdict: Verdict
    symptom: Symptom
    logs_would_suit: bool

    def describe(self) -> str:
        return _describe(self.verdict, self.symptom, self.logs_would_suit)

    @cached_property
    def text(self) -> str:
        return self.describe()

    @property
    def marks(self) -> tuple[Mark, ...]:
        form, index = self.symptom.form, self.verdict.series.index
        dates = [index[at] for at in sorted(self.symptom.positions)]
        if form in ("turbulence", "explosive"):
            return (Mark(form, *dates),)
        return tuple(Mark(_MARKED_AS.get(form, form), date) for date in dates)


def examine(verdict: Verdict) -> dict[str, Finding]:
    """The cautions about a verdict, by kind, the gravest first."""
    found = find_symptoms(verdict)
    return {kind: Finding(verdict, symptom, "logs" in found) for kind, symptom in found.items()}


def _describe(verdict: Verdict, symptom: Symptom, logs_would_suit: bool) -> str:
    series, form, size = verdict.series, symptom.form, symptom.size
    places = [series.place(at) for at in sorted(symptom.positions[:3])]
    match form:
        case "set_aside":
            return (
                f"The answer leaves out {spikes_named(verdict.treated)}. A lone value so far from "
                "its neighbours is often a typing error, so check it against the source."
            )
        case "logs":
            return _needs_logs()
        case "trend":
            return _omitted_trend(trend_reason(verdict.drift))
        case "negative_ma":
            tests = routine_tests(verdict.trend)
            chosen = {key: tests[key] for key in MISLED_BY_MA}
            alpha = verdict.alpha
            rates = false_alarm_rates(series.values, verdict.trend, chosen, alpha, verdict.seed)
            return _negative_ma(size, min(verdict.nobs, LONGEST_SIMULATED), rates, alpha)
        case "seldom_moves":
            return _seldom_moves(size)
        case "outlier" | "spike":
            return _outliers(symptom.count, places, size, form == "spike")
        case "shift" | "break":
            return _breaks(verdict)
        case "season":
            return _seasonal(verdict.treated.seasons_found, series.frequency, bool(verdict.seasons))
        case "turbulence":
            return _changing_variance(size, *places)
        case "explosive":
            return _explosive(places[1], logs_would_suit)
        case "rough_pvalues":
            return _rough_pvalues(verdict.nobs)
    rate = detection_rate(verdict.nobs, verdict.trend, symptom.count, verdict.alpha)
    return _low_power(verdict.nobs, symptom.count, series.frequency, rate, few=verdict.nobs < SHORT)


def _needs_logs() -> str:
    return (
        "The series seems to move by percentages, so its steps grow with its level. The tests "
        "assume steady steps: take logs, and test again."
    )


def _omitted_trend(reason: str) -> str:
    return (
        f"The series seems to have a trend: {reason}. Without a trend term the tests mistake "
        "that for a unit root. Test again with a constant and a trend."
    )


def _negative_ma(coefficient: float, nobs: int, rates: Mapping[str, float], alpha: float) -> str:
    perron, ratio, adf = (rates[key] for key in MISLED_BY_MA)
    return (
        "Each change is partly undone in the next period (a negative MA root, near "
        f"−{-coefficient:.1f}), which makes a unit root look stationary. With errors like yours "
        f"and {nobs:,} observations, Phillips–Perron would wrongly reject about {perron:.0%} of "
        f"the time, the exact variance ratio {ratio:.0%} and ADF {adf:.0%}, instead of "
        f"{100 * alpha:g}%. The combined test is built to resist this, though a root near −1 in "
        "a short sample misleads it too."
    )


def _seldom_moves(share: float) -> str:
    return (
        f"The series does not move in {share:.0%} of periods, so a few jumps decide every test. "
        "A coarser frequency would give a more trustworthy answer."
    )


def _outliers(count: int, largest: Sequence[str], size: float, spikes: bool) -> str:
    many = "one outlier" if count == 1 else f"{count:,} outliers"
    where = "at" if count == len(largest) else "the largest at"
    text = (
        f"The series has {many} ({where} {', '.join(largest)}), up to {min(size, 1e6):,.0f} times "
        "a typical shock. Spikes make a unit root look stationary, and lasting jumps do the "
        "reverse. Check those values, and whether the answer holds for a date range without them."
    )
    return f"{text} The half-life leaves the spikes out; the tests do not." if spikes else text


def _breaks(verdict: Verdict) -> str:
    breaks, series = verdict.breaks, verdict.series
    near = " and ".join(f"a break near {series.place(at - 1)}" for at in breaks.positions)
    return (
        f"The series {'has' if breaks.clear else 'may have'} {near}. Tests that ignore a break "
        "can take it for a unit root, so test each stretch on its own."
    )


def _seasonal(seasons: Sequence[Season], frequency: str, taken_out: bool) -> str:
    found = f"The series has {season_names(seasons, frequency)}."
    if taken_out:
        return f"{found} The answer is about what is left without it, so a model needs both."
    return f"{found} The tests assume none, and may read it as a return to the mean. Take it out."


def _changing_variance(factor: float, first: str, last: str) -> str:
    size = f"{factor:.1f}" if factor < 100 else "over 100"
    return (
        f"The variance changes: from {first} to {last}, shocks were {size} times as large as "
        "elsewhere. The combined test allows for that. The other tests do not, and their "
        "p-values run too small when the variance falls over time."
    )


def _explosive(place: str, logs_would_suit: bool) -> str:
    text = (
        f"The path looks explosive up to {place}: it moves away from its trend ever faster. The "
        "tests cannot tell that from a unit root, and differencing does not cure it."
    )
    return f"{text} It may only be growing by percentages: take logs." if logs_would_suit else text


def _rough_pvalues(nobs: int) -> str:
    return f"The sample is short: with {nobs} observations, every p-value is only rough."


def _low_power(nobs: int, half_life: int, frequency: str, rate: float, *, few: bool) -> str:
    opening = "The sample is short. With" if few else "The sample spans a short time. Even with"
    return (
        f"{opening} {nobs:,} observations, a stationary series with a half-life "
        f"of {span(half_life, frequency)} would be detected only about {rate:.0%} of "
        "the time. A longer span of time helps; more frequent observations hardly do."
    )
