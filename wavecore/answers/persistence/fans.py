"""What follows from a verdict: the series continued under both stories, weighed by the odds."""

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.persistence.stories import Story, tell_story
from wavecore.answers.persistence.verdict import Verdict
from wavecore.checks import Floats
from wavecore.errors import InputError
from wavecore.observations import Observations
from wavecore.series.stale import stale_changes
from wavecore.timeline import FREQUENCIES

LONGEST_HORIZON = 2000
_USUAL_LONGEST = 260
_YEARS = (20, 10, 5, 2, 1)
_MONTHS = {"monthly": 1, "quarterly": 3, "semiannual": 6, "annual": 12}
_LONGEST_FITTED = 20_000
_CYCLES_AVERAGED = 3
_LARGEST_GROWTH = 30
"""The log of the factor by which an explosive series may be continued."""


def usual_horizon(series: Observations) -> int:
    """At most a fifth of the sample, in whole years where that is possible."""
    most = min(max(len(series.values) // 5, 4), _USUAL_LONGEST)
    per_year = FREQUENCIES[series.frequency].per_year or np.inf
    return next((round(n * per_year) for n in _YEARS if n * per_year <= most), most)


def recent_past(series: pd.Series, horizon: int) -> pd.Series:
    """As much of a series as is drawn before its forecast."""
    return series.iloc[-max(3 * horizon, 40) :]


def later_index(series: Observations, count: int) -> pd.Index:
    """The ``count`` dates, or observation numbers, that come after the series."""
    index, frequency, steps = series.index, series.frequency, range(1, count + 1)
    if isinstance(index, pd.PeriodIndex):
        return pd.period_range(index[-1] + 1, periods=count)
    if not isinstance(index, pd.DatetimeIndex):
        return pd.RangeIndex(index[-1] + 1, index[-1] + 1 + count)
    index = index.as_unit("us")  # Nanoseconds end in the year 2262.
    if frequency in _MONTHS:
        day = {"day": 31} if index[-3:].is_month_end.all() else {}
        offsets = (pd.DateOffset(months=k * _MONTHS[frequency], **day) for k in steps)
        return pd.DatetimeIndex([index[-1] + offset for offset in offsets])
    if frequency == "business-daily":
        rest_days = np.argsort(np.bincount(index.day_of_week, minlength=7), kind="stable")[:2]
        days = index[-1] + pd.to_timedelta(np.arange(1, 2 * count + 3), unit="D")
        return days[~days.day_of_week.isin(rest_days)][:count]
    return pd.DatetimeIndex(index[-1] + pd.Series(index).diff().median() * np.array(steps))


def _season(verdict: Verdict, horizon: int) -> Story:
    """The latest seasonal pattern, repeated. One that wanders is less sure with every cycle."""
    if not verdict.seasons:
        return Story(np.zeros(horizon), np.zeros(horizon))
    given = verdict.given.values
    pattern = (np.log(given) if verdict.logs else given) - verdict.series.values
    period, steps = max(season.period for season in verdict.seasons), np.arange(1, horizon + 1)
    cycles = np.ceil(steps / period)
    back = cycles + np.arange(min(_CYCLES_AVERAGED, len(pattern) // period))[:, None]
    earlier = np.rint(len(pattern) - 1 + steps - back * period).astype(int).clip(0)
    drift = np.var(pattern[round(period) :] - pattern[: -round(period)])
    return Story(pattern[earlier].mean(axis=0), drift * (cycles + 1))


def _story(verdict: Verdict, horizon: int, *, fades: bool) -> Story:
    y = verdict.series.values[-_LONGEST_FITTED:]
    origin, unit = 0.0 if verdict.trend == "n" else y.mean(), np.ptp(y)
    quoted = ~stale_changes(np.diff(y))
    kind = {"fades": fades, "explodes": bool(verdict.explosive_root) and not fades}
    scaled = tell_story((y - origin) / unit, verdict.trend, horizon, quoted, verdict.seed, **kind)
    return Story(origin + unit * scaled.mean, unit**2 * scaled.variance)


def _stretch(verdict: Verdict, horizon: int) -> Story:
    """The line after the last clear break, continued. New breaks come as often as before."""
    if not verdict.breaks.clear:
        return Story(np.zeros(horizon), np.zeros(horizon))
    fitted, at = verdict.breaks.fitted, np.array(verdict.breaks.positions)
    slopes, steps = np.diff(fitted), np.arange(1, horizon + 1)
    jumps, kinks = slopes[at - 1] - slopes[at - 2], slopes[at] - slopes[at - 2]
    variance = (np.sum(jumps**2) * steps + np.sum(kinks**2) * steps**3 / 3) / len(fitted)
    return Story(fitted[-1] + slopes[-1] * steps, variance)


def _fade_weight(verdict: Verdict) -> float:
    """The weight of the story in which shocks fade, from the odds that set the grade."""
    odds = verdict.odds
    if verdict.breaks.clear:
        odds = verdict.breaks.odds
    elif verdict.coarse and verdict.walks_when_coarse:
        odds = min(odds, verdict.coarse.odds)
    return odds / (1 + odds)


def _quantiles(stories: list[Story], weights: list[float], shares: Floats) -> Floats:
    """A row for each of ``shares``, from a mixture of normal distributions, by bisection."""
    from scipy.special import ndtr, ndtri

    means = np.array([story.mean for story in stories])[:, None]
    spreads = np.sqrt([story.variance + 1e-300 for story in stories])[:, None]
    each = means + spreads * ndtri(shares)[:, None]
    low, high = each.min(axis=0), each.max(axis=0)
    for _ in range(30 if len(stories) > 1 else 0):
        middle = (low + high) / 2
        below = np.tensordot(weights, ndtr((middle - means) / spreads), 1) < shares[:, None]
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return (low + high) / 2


def forecast_of(verdict: Verdict, horizon: int | None = None, level: float = 0.9) -> pd.DataFrame:
    """The forecast of the series behind a verdict. The options are those of ``forecast``."""
    level = checks.number("The level of the band", level, 0.5, 0.99)
    horizon = usual_horizon(verdict.series) if horizon is None else horizon
    horizon = checks.whole("The horizon", horizon, 1, LONGEST_HORIZON)
    if (root := verdict.explosive_root) and horizon > (most := _LARGEST_GROWTH / np.log(abs(root))):
        raise InputError(
            f"{verdict.series.subject} is explosive, and {horizon:,} steps would take it past any "
            f"meaning. Choose a horizon of at most {max(int(most), 1):,}, or forecast its logs."
        )
    season, weight = _season(verdict, horizon), _fade_weight(verdict)
    stay = _story(verdict, horizon, fades=False) + season
    fade = _story(verdict.less_breaks, horizon, fades=True) + _stretch(verdict, horizon) + season
    shares = np.array([0.5, (1 - level) / 2, (1 + level) / 2])
    fans = {
        "": _quantiles([stay, fade], [1 - weight, weight], shares),
        "stay_": _quantiles([stay], [1.0], shares),
        "fade_": _quantiles([fade], [1.0], shares),
    }
    columns = {
        prefix + name: values
        for prefix, fan in fans.items()
        for name, values in zip(("estimate", "lower", "upper"), fan, strict=True)
    }
    table = pd.DataFrame(columns, later_index(verdict.series, horizon))
    if verdict.logs:
        table = pd.DataFrame(np.exp(table.clip(-700, 700)))
    past = recent_past(pd.Series(verdict.given.values, verdict.given.index), horizon)
    table.attrs = {
        "level": level,
        "fade_weight": weight,
        "logs": verdict.logs,
        "notes": list(verdict.given.notes),
        "breaks": verdict.breaks.clear,
        "name": verdict.given.name,
        "past": past.tolist(),
        "past_index": past.index.astype(str).tolist(),
    }
    return table
