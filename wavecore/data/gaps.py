"""Find the gaps in a table of series: absent periods, empty cells and stale repeated quotes."""

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.data.wording import listed
from wavecore.errors import InputError
from wavecore.limits import MAX_OBSERVATIONS
from wavecore.series.stale import Flags, runs
from wavecore.timeline import date_label

GAPS = {
    "longest": "Use the longest usable stretch",
    "interpolate": "Fill by straight-line interpolation",
    "drop": "Drop the dates with gaps",
    "refuse": "Stop and tell me",
}
STALE = {"gap": "Count stale quotes as gaps", "keep": "Keep repeated values"}
SPIKES = {"auto": "Set them aside", "keep": "Keep them as typed"}
MONTHS_IN = {"monthly": 1, "quarterly": 3, "semiannual": 6, "annual": 12}
LONGEST_HOLIDAY = 5
"""Trading days in a row that a market may be shut; a longer silence is a gap."""

SHORTEST_STALE_RUN = {"business-daily": 20, "daily": 28, "weekly": 8}
"""Repeats in a row: four weeks of daily quotes, or eight of weekly ones. Coarser data are seldom
quotes, and are never called stale."""
STALE_CHANCE = 0.001
"""A run is stale if the series' ordinary share of repeats would give one as long this rarely."""
LIVELY_CHANGES, LIVELY_SHARE = 30, 0.25
"""Only a series that has a stretch with this many changes, on this share of its dates, can be
stale. One that moves in rare steps, such as a policy rate, has none."""


def span_label(index: pd.Index, frequency: str) -> str:
    """Write "1990Q1 to 2008Q4", or the one date of a span of one."""
    first, last = date_label(index[0], frequency), date_label(index[-1], frequency)
    return first if len(index) == 1 else f"{first} to {last}"


def longest_run(flags: Flags) -> slice:
    """The longest run of true values, and of equal ones the latest; empty if there is none."""
    starts, stops = runs(flags)
    if not len(starts):
        return slice(0, 0)
    best = len(starts) - 1 - int(np.argmax((stops - starts)[::-1]))
    return slice(int(starts[best]), int(stops[best]))


def describe_runs(index: pd.Index, flags: Flags, frequency: str, most: int = 5) -> str:
    """The dates of the first few runs of true values."""
    starts, stops = runs(flags)
    spans = (span_label(index[a:b], frequency) for a, b in zip(starts, stops, strict=True))
    return listed(spans, len(starts), most)


def holidays(missing: Flags) -> Flags:
    """Which trading days without a value lie in a run short enough to be a holiday."""
    return missing & ~_in_runs_of(missing, LONGEST_HOLIDAY + 1)


def long_repeats(values: Floats, frequency: str) -> tuple[Flags, bool]:
    """Which values of one column lie in a long run of repeats, and whether those runs are stale.

    The first value of a run is a fresh quote, and is not marked. Missing values do not end a run.
    """
    marked, present = np.zeros(len(values), dtype=bool), ~np.isnan(values)
    if frequency not in SHORTEST_STALE_RUN:
        return marked, False
    repeated = np.diff(values[present], prepend=np.nan) == 0
    long = _in_runs_of(repeated, SHORTEST_STALE_RUN[frequency])
    if not long.any():
        return marked, False
    changed = ~repeated[longest_run(~long)]
    lively = bool(changed.sum() >= LIVELY_CHANGES and changed.mean() >= LIVELY_SHARE)
    if lively and (ordinary := repeated[~long].mean()):
        long &= _in_runs_of(repeated, np.log(STALE_CHANCE / len(repeated)) / np.log(ordinary))
    marked[present] = long
    return marked, lively


def _in_runs_of(flags: Flags, length: float) -> Flags:
    """Which true values lie in a run of at least this length."""
    starts, stops = runs(flags)
    long = flags.copy()
    long[flags] = np.repeat(stops - starts >= length, stops - starts)
    return long


def on_calendar(frame: pd.DataFrame, frequency: str) -> tuple[pd.DataFrame, bool]:
    """Add an empty row for each absent period. Also say whether the week has days of rest."""
    index = frame.index
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 2:
        return frame, False
    if frequency in ("daily", "business-daily"):
        return _on_daily_calendar(frame, index, frequency)
    if frequency == "weekly":
        ticks, step, unit = index.to_numpy().astype("datetime64[D]").astype(np.int64), 7, "D"
    elif frequency in MONTHS_IN:
        ticks = index.to_numpy().astype("datetime64[M]").astype(np.int64)
        step, unit = MONTHS_IN[frequency], "M"
    else:
        return frame, False
    absent = np.maximum(np.rint(np.diff(ticks) / step).astype(np.int64) - 1, 0)
    if not absent.any():
        return frame, False
    within = np.arange(absent.sum()) - np.repeat(np.cumsum(absent) - absent, absent) + 1
    added = (np.repeat(ticks[:-1], absent) + step * within).astype(f"datetime64[{unit}]")
    return frame.reindex(index.union(pd.DatetimeIndex(added.astype(index.dtype)))), False


def _on_daily_calendar(
    frame: pd.DataFrame, index: pd.DatetimeIndex, frequency: str
) -> tuple[pd.DataFrame, bool]:
    if (index[-1] - index[0]).days > MAX_OBSERVATIONS:
        raise InputError("The dates span too many days. Choose a shorter date range.")
    present = frame.notna().to_numpy()
    complete = present.all(axis=1)
    counted_days = complete if complete.any() else present.any(axis=1)
    counts = np.bincount(index.day_of_week[counted_days], minlength=7)
    # Stray weekend quotes do not make the weekend part of the trading week.
    rest = [day for day in np.argsort(counts, kind="stable")[:2] if counts[day] < counts.max() / 2]
    if frequency == "daily" and np.ptp(np.flatnonzero(counted_days)) + 1 < 14:
        rest = []
    days = pd.date_range(index[0].normalize(), index[-1].normalize(), unit=index.unit)
    absent = days[~days.day_of_week.isin(rest)].difference(index.normalize())
    frame = frame[complete | ~index.day_of_week.isin(rest)]
    return frame.reindex(frame.index.union(absent)), bool(rest) or frequency == "business-daily"
