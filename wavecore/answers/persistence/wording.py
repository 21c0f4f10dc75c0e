"""The phrases that a verdict's sentences share. The numbers in them are decided elsewhere."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from math import isfinite
from textwrap import fill
from typing import NamedTuple

from wavecore.answers.grades import DECISIVE_ODDS
from wavecore.answers.persistence.break_search import FEWEST_OBSERVATIONS, BreakFit
from wavecore.answers.persistence.decay import Decay
from wavecore.answers.persistence.drift import Drift
from wavecore.answers.persistence.treatment import Treated
from wavecore.answers.persistence.verdict import Verdict
from wavecore.inference.result import TestResult, format_pvalue
from wavecore.observations import Observations
from wavecore.series.break_dates import SHIFTS
from wavecore.series.memory import Memory
from wavecore.series.seasonal_adjustment import Season
from wavecore.timeline import FREQUENCIES, amount_label, duration_label

METHOD = (
    "The combined test is Wavecore's own. It asks which family explains the series' spectrum "
    "better: walks with short-run dynamics, or stationary series. The odds are a ratio of weighted "
    "average likelihoods, as in Elliott, Müller and Watson (2015), on the likelihood that ignores "
    "the mean and trend, of Francke and de Vos (2007). The p-value is from a wild bootstrap of "
    "the best walks, after Cavaliere and Taylor (2008), so it allows for a changing variance."
)
RIVALS_METHOD = (
    "Shifts in level and bends in the trend are dated by generalised least squares, and weighed "
    "against walks by their likelihood. The range of a date follows Hansen (2000). Long memory is "
    "estimated by the exact local Whittle method of Shimotsu and Phillips (2005)."
)
HALF_LIFE_METHOD = (
    "The half-life is the time until the impulse response of an autoregression, with its order "
    "chosen by the AIC, first falls to one half. Its interval comes from the grid bootstrap of "
    "Hansen (1999), and is open-ended wherever the verdict leaves a unit root possible."
)
METHODS = (METHOD, RIVALS_METHOD, HALF_LIFE_METHOD)

_CYCLES = {"day": "daily", "week": "weekly", "year": "yearly"}
_CLOCK_UNITS = {"year": 31_557_600, "month": 2_629_800, "day": 86_400, "hour": 3600, "minute": 60}
_COUNTS = ("no", "one", "two", "three", "four")
_MOST_LISTED = 3


class Step(NamedTuple):
    """One thing done before the test. ``kind`` is spikes, logs, season, trend or blocks."""

    kind: str
    text: str


LOGS_TAKEN = Step("logs", "Logs were taken.")


def subject(verdict: Verdict) -> str:
    """What was tested, such as "Italy, log, 2009 to 2012"."""
    series = verdict.series
    parts = [series.name or "the series"]
    if verdict.logs:
        parts.append("log")
    if verdict.seasons:
        parts.append("seasonally adjusted")
    if verdict.spikes:
        parts.append(f"without {spikes_named(verdict.treated)}")
    if series.frequency != "undated":
        parts.append(f"{series.place(0)} to {series.place(-1)}")
    return ", ".join(parts)


def odds_phrase(odds: float) -> str:
    """Such as "12 to 1 for a unit root"."""
    ratio, side = (odds, "stationarity") if odds >= 1 else (1 / odds, "a unit root")
    if ratio < 1.25:
        return "about even"
    if ratio > 1000:
        return f"over 1,000 to 1 for {side}"
    return f"{float(f'{ratio:.2g}'):,g} to 1 for {side}"


def _listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))


# Breaks and long memory


def break_count(breaks: BreakFit) -> str:
    """Such as "two shifts"."""
    count = len(breaks.positions)
    return f"{_COUNTS[count]} {breaks.kind.removesuffix('s') if count == 1 else breaks.kind}"


def breaks_named(breaks: BreakFit, series: Observations) -> str:
    """Such as "two shifts in level, after 1972Q3 and 1980Q3"."""
    places = _listed([series.place(position - 1) for position in breaks.positions])
    if len(breaks.positions) > 1 and series.frequency == "undated":
        places = f"observations {places.replace('observation ', '')}"
    what = "level" if breaks.kind == SHIFTS else "its trend"
    return f"{break_count(breaks)} in {what}, after {places}"


def breaks_headline(verdict: Verdict) -> str:
    """The answer where the breaks are clear."""
    opening = "Stationary" if verdict.breaks.odds > DECISIVE_ODDS else "Probably stationary"
    return f"{opening} around {breaks_named(verdict.breaks, verdict.series)}."


def break_dates(breaks: BreakFit, series: Observations) -> str:
    """When each break comes, with the range of its date."""
    if len(series.values) < FEWEST_OBSERVATIONS:
        return f"No breaks are sought in fewer than {FEWEST_OBSERVATIONS} observations."
    if not breaks:
        return "No shift in level, or bend in a trend, explains the series better than chance."
    dates, named = [], "95% range: "
    for position, (first, last) in zip(breaks.positions, breaks.ranges, strict=True):
        date = series.place(position - 1)
        if first < last:
            ends = f"{series.place(first - 1)} to {series.place(last - 1)}"
            date, named = f"{date} ({named}{ends.replace('observation ', '')})", ""
        dates.append(date)
    noun, verb = ("level", "shift") if breaks.kind == SHIFTS else ("trend", "bend")
    return f"The {noun} {f'{verb}s' if breaks.clear else f'may {verb}'} after {_listed(dates)}."


def memory_brief(memory: Memory) -> str:
    """Such as "0.41 (0.29 to 0.53)"."""
    return f"{memory.estimate:.2f} ({memory.lower:.2f} to {memory.upper:.2f})".replace("-", "−")


def memory_sentence(memory: Memory) -> str:
    found = f"d = {memory_brief(memory).replace('(', '(95% interval: ')}"
    if memory:
        return f"Long memory: {found}. A walk with much noise can look the same."
    ends = f"{min(memory.estimates.values()):.2f} to {max(memory.estimates.values()):.2f}"
    return (
        f"No clear sign of long memory: {found}. With fewer or more frequencies it runs from "
        f"{ends.replace('-', '−')}; long memory needs a steady d, clearly between 0 and 1."
    )


# How long shocks last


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
    if not estimate or (found.wanders and found.may_never_fade):
        if found.lower < 1:
            quickest = f"half of one may go in {lower}"
            return f"Shocks may never fade in full, though {quickest} ({interval})."
        return f"Shocks may never fade. If they do, half takes at least {lower} ({interval})."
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


def half_life_brief(found: Decay) -> str:
    """The half-life for a row of numbers, such as "6.4 months (3 to 12 months)"."""
    if not isfinite(found.estimate) or (found.wanders and found.may_never_fade):
        return "may never fade"
    lower, estimate = (
        span(x, found.frequency, found.spacing) for x in (found.lower, found.estimate)
    )
    if found.upper < 1:
        return estimate
    if isfinite(found.upper):
        return f"{estimate} ({_from_to(lower, span(found.upper, found.frequency, found.spacing))})"
    return f"{estimate}, {'but part may never fade' if found.may_never_fade else 'or far longer'}"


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


def spikes_named(treated: Treated) -> str:
    """Such as "the spike at 1980Q1"."""
    places = [treated.typed.place(position) for position in treated.spikes]
    if len(places) > _MOST_LISTED:
        return f"{len(places):,} spikes"
    return f"the {'spike' if len(places) == 1 else 'spikes'} at {_listed(places)}"


def treatment_steps(treated: Treated) -> list[Step]:
    steps = []
    if treated.spikes:
        steps.append(Step("spikes", f"Set aside first: {spikes_named(treated)}."))
    if treated.logs:
        steps.append(LOGS_TAKEN)
    if treated.seasons:
        names = season_names(treated.seasons, treated.series.frequency)
        steps.append(Step("season", f"Taken out first: {names}."))
    return steps


def steps_taken(verdict: Verdict) -> tuple[Step, ...]:
    steps = treatment_steps(verdict.treated)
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
