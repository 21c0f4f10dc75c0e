"""Find the gaps in a table of series, and close them in the way the user chose."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wavecore.data.wording import counted, listed, quoted
from wavecore.errors import InputError
from wavecore.limits import MAX_OBSERVATIONS
from wavecore.timeline import date_label

GAPS = {
    "refuse": "Stop and tell me",
    "longest": "Use the longest complete stretch",
    "interpolate": "Fill by straight-line interpolation",
    "drop": "Drop the dates with gaps",
}
MONTHS_IN = {"monthly": 1, "quarterly": 3, "semiannual": 6, "annual": 12}
LONGEST_HOLIDAY = 5
"""Trading days in a row that a market may be shut; a longer silence is a gap."""

REMEDIES = (
    "Under “Gaps” on the Data page, choose the longest complete stretch, interpolation or "
    "dropping those dates; or choose another date range."
)


def close_gaps(frame: pd.DataFrame, frequency: str, how: str, notes: list[str]) -> pd.DataFrame:
    """Return the columns over their common span with no value missing, noting each change."""
    frame = _trim(frame, frequency, notes)
    frame, market = _on_calendar(frame, frequency)
    if market:
        frame = _skip_holidays(frame, notes)
    missing = frame.isna().to_numpy().any(axis=1)
    if not missing.any():
        return frame
    where = _describe(frame.index, missing, frequency)
    dates = counted(int(missing.sum()), "observation" if frequency == "undated" else "date")
    if how == "refuse":
        names = frame.columns[frame.isna().any()]
        subject = listed(map(quoted, names), len(names))
        subject = f"Column {subject} has" if len(names) == 1 else f"Columns {subject} have"
        raise InputError(f"{subject} a gap, with no value at {where}. {REMEDIES}")
    if how == "interpolate":
        notes.append(
            f"Filled {dates} by straight-line interpolation ({where}). Filled values are smoother "
            "than real ones."
        )
        return frame.reset_index(drop=True).interpolate().set_axis(frame.index)
    if how == "drop":
        notes.append(f"Dropped {dates} with no value ({where}); the rest count as consecutive.")
        return frame[~missing]
    starts, stops = _runs(~missing)
    best = len(starts) - 1 - int(np.argmax((stops - starts)[::-1]))
    frame = frame.iloc[starts[best] : stops[best]]
    notes.append(
        f"Kept the longest complete stretch, {span_label(frame.index, frequency)}, because of "
        f"gaps at {where}."
    )
    return frame


def span_label(index: pd.Index, frequency: str) -> str:
    """Write "1990Q1 to 2008Q4", or the one date of a span of one."""
    first, last = date_label(index[0], frequency), date_label(index[-1], frequency)
    return first if len(index) == 1 else f"{first} to {last}"


def holidays(missing: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Which trading days without a value lie in a run short enough to be a holiday."""
    starts, stops = _runs(missing)
    short = missing.copy()
    short[missing] = np.repeat(stops - starts <= LONGEST_HOLIDAY, stops - starts)
    return short


def _runs(flags: NDArray[np.bool_]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]


def _describe(index: pd.Index, flags: NDArray[np.bool_], frequency: str) -> str:
    starts, stops = _runs(flags)
    spans = (span_label(index[a:b], frequency) for a, b in zip(starts, stops, strict=True))
    return listed(spans, len(starts))


def _trim(frame: pd.DataFrame, frequency: str, notes: list[str]) -> pd.DataFrame:
    complete = np.flatnonzero(frame.notna().to_numpy().all(axis=1))
    if complete.size == 0:
        spans = (
            f"{quoted(name)} covers {span_label(frame[name].dropna().index, frequency)}"
            for name in frame
            if frame[name].notna().any()
        )
        raise InputError(
            f"The columns have no date in common: {listed(spans, frame.shape[1])}. Choose other "
            "columns, or convert them to a coarser frequency."
        )
    kept = frame.iloc[complete[0] : complete[-1] + 1]
    if len(kept) < len(frame):
        reason = "has values" if frame.shape[1] == 1 else "all the columns have in common"
        reason = f"in which the series {reason}" if frame.shape[1] == 1 else f"that {reason}"
        notes.append(
            f"Trimmed {counted(len(frame) - len(kept), 'row')} at the ends, to the span {reason}: "
            f"{span_label(kept.index, frequency)}."
        )
    return kept


def _on_calendar(frame: pd.DataFrame, frequency: str) -> tuple[pd.DataFrame, bool]:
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
    complete = frame.notna().to_numpy().all(axis=1)
    counts = np.bincount(index.day_of_week[complete], minlength=7)
    # Stray weekend quotes do not make the weekend part of the trading week.
    rest = [day for day in np.argsort(counts, kind="stable")[:2] if counts[day] < counts.max() / 2]
    if frequency == "daily" and len(index) < 14:
        rest = []
    days = pd.date_range(index[0].normalize(), index[-1].normalize(), unit=index.unit)
    absent = days[~days.day_of_week.isin(rest)].difference(index.normalize())
    frame = frame[complete | ~index.day_of_week.isin(rest)]
    return frame.reindex(frame.index.union(absent)), bool(rest) or frequency == "business-daily"


def _skip_holidays(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    holiday = holidays(frame.isna().to_numpy().any(axis=1))
    if holiday.any():
        scope = "a value" if frame.shape[1] == 1 else "a value in every column"
        notes.append(
            f"Skipped {counted(int(holiday.sum()), 'trading day')} without {scope}, taken to be "
            f"market holidays ({_describe(frame.index, holiday, 'daily')})."
        )
    return frame[~holiday]
