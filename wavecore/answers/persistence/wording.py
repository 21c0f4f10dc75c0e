"""Every sentence about a unit-root verdict. The numbers in them are decided elsewhere."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from math import isfinite
from textwrap import fill
from typing import NamedTuple

from wavecore.answers.grades import CANNOT_TELL, LEANS, STATIONARY, UNIT_ROOT
from wavecore.answers.persistence.decay import Decay
from wavecore.answers.persistence.drift import Drift
from wavecore.answers.persistence.other_tests import Disagreement
from wavecore.answers.persistence.verdict import Verdict
from wavecore.inference.result import TestResult, format_pvalue, state_pvalue
from wavecore.series.seasonal_adjustment import Season
from wavecore.timeline import FREQUENCIES, amount_label, duration_label

METHOD = (
    "The combined test is Wavecore's own. It asks which family explains the series' spectrum "
    "better: walks with short-run dynamics, or stationary series. The odds are a ratio of weighted "
    "average likelihoods, as in Elliott, Müller and Watson (2015), on the likelihood that ignores "
    "the mean and trend, of Francke and de Vos (2007). The p-value is from a wild bootstrap of "
    "the best walks, after Cavaliere and Taylor (2008), so it allows for a changing variance."
)
HALF_LIFE_METHOD = (
    "The half-life is the time until the impulse response of an autoregression, with its order "
    "chosen by the AIC, first falls to one half. Its interval comes from the grid bootstrap of "
    "Hansen (1999), and is open-ended wherever the combined test leaves a unit root possible."
)

_CENTRES = {"n": "zero", "c": "a constant mean", "ct": "a straight-line trend"}
_HEADLINES = {
    STATIONARY: "No unit root: the series looks stationary around {}.",
    LEANS: "The series leans stationary around {}, but a unit root is not ruled out.",
    CANNOT_TELL: "These data cannot tell a unit root from a slow return to {}.",
    UNIT_ROOT: "Unit root: the series shows no pull back to {}.",
}
_CYCLES = {"day": "daily", "week": "weekly", "year": "yearly"}
_CLOCK_UNITS = {"year": 31_557_600, "month": 2_629_800, "day": 86_400, "hour": 3600, "minute": 60}
_REASONS = {
    "negative_ma": "each change is partly undone in the next period, which fools them",
    "changing_variance": "the variance changes, which they do not allow for",
    "outliers": "outliers make a series look as if it came back",
    "seasonality": "they read the season as a return to the mean",
    "break": "a break makes a stationary series look like a walk",
    "trend": "a trend is left out",
}


class Step(NamedTuple):
    """One thing done before the test. ``kind`` is "logs", "season", "trend" or "blocks"."""

    kind: str
    text: str


LOGS_TAKEN = Step("logs", "Logs were taken.")


# The answer


def subject(verdict: Verdict) -> str:
    """What was tested, such as "Italy, log, 2009 to 2012"."""
    series = verdict.series
    parts = [series.name or "the series"]
    if verdict.logs:
        parts.append("log")
    if verdict.seasons:
        parts.append("seasonally adjusted")
    if series.frequency != "undated":
        parts.append(f"{series.place(0)} to {series.place(-1)}")
    return ", ".join(parts)


def headline(verdict: Verdict) -> str:
    if verdict.shift:
        place = verdict.series.place(verdict.shift.last)
        return (
            f"One shift in level, after {place}, explains the series: it is stationary otherwise."
        )
    return _HEADLINES[verdict.grade].format(_CENTRES[verdict.trend])


def odds_phrase(odds: float) -> str:
    """Such as "12 to 1 for a unit root"."""
    ratio, side = (odds, "stationarity") if odds >= 1 else (1 / odds, "a unit root")
    if ratio < 1.25:
        return "about even"
    if ratio > 1000:
        return f"over 1,000 to 1 for {side}"
    return f"{float(f'{ratio:.2g}'):,g} to 1 for {side}"


def strength(verdict: Verdict) -> str:
    """The odds and the p-value, and what they do not prove."""
    pvalue = f"{state_pvalue(verdict.pvalue)} against a level of {100 * verdict.alpha:g}%"
    found = f"odds are {odds_phrase(verdict.odds)} ({pvalue})"
    if verdict.shift:
        return f"With the shift left in, the grade is “{verdict.grade}”: the {found}."
    if verdict.grade == UNIT_ROOT:
        return f"The {found}. A return too slow for this sample would look the same."
    if verdict.grade == CANNOT_TELL:
        return f"The {found}, so a unit root is not rejected, and not shown either."
    return f"The {found}."


def evidence(verdict: Verdict) -> str:
    return f"{strength(verdict)} Tested: {subject(verdict)}, {verdict.nobs:,} observations."


def disagreement(found: Disagreement | None, order: int) -> str:
    """Empty, unless most of the other tests point the other way."""
    if found is None:
        return ""
    if order == 0:
        side = "point to a unit root"
        usual = "they lose power to the lags that they fit, or the series returns only slowly"
    else:
        side = "find it stationary"
        usual = "a walk with much short-run noise would fool them, and this may be one"
    return (
        f"Most other tests disagree: {len(found.against)} of {found.total} {side}. The likely "
        f"reason is that {_REASONS.get(found.reason, usual)}."
    )


def integration(verdict: Verdict, order: int) -> str:
    if order == 0:
        return "Treat it as I(0): it needs no differencing."
    if verdict.shift:
        return f"It looks I({order}) only while the shift is left in."
    if order == 2:
        return "It may be I(2): its changes, too, look as if they had a unit root."
    if verdict.grade == CANNOT_TELL:
        return "Treating it as I(1) is the safer choice."
    return "Treat it as I(1)."


def advice(verdict: Verdict, order: int) -> str:
    if verdict.shift:
        return "Model it in levels, with a dummy for the shift."
    if order == 0:
        terms = ", with a time trend" if verdict.trend == "ct" else ""
        return f"Model it in levels{terms}. Differencing would throw information away."
    if order == 1:
        return (
            "Model its changes or growth rates. Before regressing its level on other such "
            "series, test them for cointegration, or the result may be spurious."
        )
    return "Before differencing twice, check whether its growth merely shifted at some date."


def _clock_time(seconds: float) -> str:
    """In the largest unit that the time holds twice, or exactly once."""
    for unit, size in _CLOCK_UNITS.items():
        if seconds >= 2 * size or seconds == size:
            return amount_label(seconds / size, unit)
    return amount_label(seconds, "second")


def span(periods: float, frequency: str, spacing: timedelta | None = None) -> str:
    """A half-life in the data's units, or in larger ones where those would run into hundreds."""
    if spacing is not None:
        time = _clock_time(max(periods, 1) * spacing.total_seconds())
        return f"under {time}" if periods < 1 else time
    if periods < 1:
        return f"under 1 {FREQUENCIES[frequency].unit}"
    per_year = FREQUENCIES[frequency].per_year or 0
    if per_year > 12:
        days = 365.25 * periods / per_year
        if days >= 60:
            return duration_label(12 * periods / per_year, "monthly")
        if days >= 15:
            return duration_label(round(days / 7), "weekly")
    return duration_label(periods, frequency)


def _from_to(lower: str, upper: str) -> str:
    """Such as "2 to 5 years", or "14 months to 5 years"."""
    if lower == upper:
        return f"close to {upper}"
    amount, unit = lower.split(" ", 1)
    return f"{amount if unit == upper.split(' ', 1)[1] else lower} to {upper}"


def half_life_sentence(found: Decay) -> str:
    lower, estimate, upper = (
        span(x, found.frequency, found.spacing) if isfinite(x) else ""
        for x in (found.lower, found.estimate, found.upper)
    )
    interval = f"{100 * found.level:g}% interval"
    if found.lower >= found.nobs:
        return f"Shocks may never fade: half of one outlasts the sample's {lower} ({interval})."
    if not estimate:
        if found.lower < 1:
            quickest = f"half of one may go in {lower}"
            return f"Shocks may never fade in full, though {quickest} ({interval})."
        return f"Shocks may never fade: half of one takes at least {lower} to go ({interval})."
    typical = f"Half of a shock is gone in {'about ' if found.estimate >= 1 else ''}{estimate}"
    if found.upper < 1:
        return f"{typical}."
    if upper:
        return f"{typical} ({interval}: {_from_to(lower, upper)})."
    if not found.may_never_fade:
        least = f"at least {lower}, and" if found.lower >= 1 else "but"
        return f"{typical}; {least} possibly far longer ({interval})."
    if found.lower < 1:
        return f"{typical}, but the rest may never fade ({interval})."
    return f"{typical}; at least {lower}, and possibly never ({interval})."


def summary(paragraphs: Iterable[str], tests: Iterable[TestResult], skipped: Iterable[str]) -> str:
    """A diagnosis as it prints: its paragraphs, a table of the tests, and those that cannot run."""
    rows = [f"{'Test':<18}{'Statistic':>11}{'p-value':>10}{'Obs.':>8}  Null, and settings"]
    for result in tests:
        null = "stationary" if result.null_is_stationarity else "unit root"
        rows.append(
            f"{result.name:<18}{result.statistic:>11.4f}{format_pvalue(result.pvalue):>10}"
            f"{result.nobs:>8}  {null}; {result.describe_settings()}"
        )
    filled = [fill(text, 96) for text in paragraphs if text]
    return "\n\n".join([*filled, "\n".join(rows), *(f"Not run: {why}" for why in skipped)])


# Before the test


def season_names(seasons: Sequence[Season], frequency: str) -> str:
    names = []
    for season in seasons:
        kind = _CYCLES.get(season.span, "seasonal")
        if season.changing:
            kind = f"changing {kind}"
        period = round(season.period, 1 if season.period < 50 else 0)
        length = f"{period:,g} {FREQUENCIES[frequency].unit}s"
        names.append(f"a {kind} pattern (every {length})")
    return " and ".join(names)


def steps_taken(verdict: Verdict) -> tuple[Step, ...]:
    steps = []
    if verdict.logs:
        steps.append(LOGS_TAKEN)
    if verdict.seasons:
        names = season_names(verdict.seasons, verdict.series.frequency)
        steps.append(Step("season", f"Taken out first: {names}."))
    if verdict.trend == "ct":
        steps.append(Step("trend", "A trend is allowed for."))
    if verdict.block > 1:
        text = f"The test averages blocks of {verdict.block:,} observations."
        steps.append(Step("blocks", text))
    return tuple(steps)


def trend_reason(drift: Drift | None) -> str:
    """Why the series has a trend or has none, as a clause."""
    if drift is None:
        return "it shows no steady rise or fall"
    direction = "rises" if drift.rises else "falls"
    if drift.sign == "mean change":
        size = f"{drift.size:.1f}" if drift.size < 100 else "over 100"
        return f"it {direction} steadily (its mean change is {size} standard errors from zero)"
    if drift.sign == "one way":
        return f"it {direction} in {drift.size:.0%} of periods"
    return f"it keeps close to a sloping line, which explains {drift.size:.0%} of its variance"


def stretch_used(first: str, last: str) -> str:
    return f"It has gaps, so its longest complete stretch is used: {first} to {last}."
