"""Where each series stands, and how far it has moved."""

from typing import Any

import numpy as np
import pandas as pd

from wavecore.answers.overview.quality import LONGEST_HOLIDAY, Quality

SPANS = {
    "period": "the last period",
    "week": "the last week",
    "month": "the last month",
    "quarter": "the last quarter",
    "year": "the last year",
    "5 years": "the last 5 years",
    "10 years": "the last 10 years",
    "all": "the whole span",
}
_OFFSETS = {
    "week": pd.DateOffset(weeks=1),
    "month": pd.DateOffset(months=1),
    "quarter": pd.DateOffset(months=3),
    "year": pd.DateOffset(years=1),
    "5 years": pd.DateOffset(years=5),
    "10 years": pd.DateOffset(years=10),
}
_COMPARABLE = 10
"""Series whose usual steps differ by less than this factor are taken to share a unit."""


def spans_for(index: pd.Index) -> list[str]:
    """The spans that are longer than a step of these dates, and that they cover."""
    fitting = []
    if isinstance(index, pd.DatetimeIndex) and len(index) > 2:
        fitting = [x for x in _OFFSETS if index[0] <= _before(index[-1], x) < index[-2]]
    return ["period", *fitting, "all"]


def usual_span(index: pd.Index) -> str:
    """The last month of daily or weekly data, the last year of others, or else the last period."""
    return next((x for x in ("month", "year") if x in spans_for(index)), "period")


def _before(when: pd.Timestamp, span: str) -> pd.Timestamp:
    earlier = when - _OFFSETS[span]
    # A month before 30 June is 31 May.
    return earlier + pd.offsets.MonthEnd(0) if when.is_month_end and span != "week" else earlier


def moves(index: pd.Index, quality: Quality, span: str) -> pd.DataFrame:
    """A row for each series, from its real values. ``size`` ranks the moves that are current."""
    slack = LONGEST_HOLIDAY if quality.daily else 1
    rows = [_row(index, y, span, slack) for y in quality.values.T]
    table = pd.DataFrame(rows, columns=["last", "last_date", "start", "low", "high", "current"])
    table["change"] = table["last"] - table["start"]
    ratio = (table["last"] / table["start"]).where(quality.logs)
    table["percent"] = 100 * (ratio - 1)
    sizes = np.log(ratio).where(quality.logs, table["change"])
    usual = pd.DataFrame(quality.changes).abs().mean()
    if not quality.logs.all() and (quality.logs.any() or usual.max() > _COMPARABLE * usual.min()):
        sizes /= usual.where(usual > 0)
    table["size"] = sizes.where(table["current"].eq(True))
    return table.drop(columns=["start", "current"])


def _row(index: pd.Index, y: np.ndarray, span: str, slack: int) -> dict[str, Any]:
    """A span that starts on a holiday starts from the last value within ``slack`` rows."""
    rows = np.flatnonzero(np.isfinite(y))
    if not rows.size:
        return {}
    last = rows[-1]
    if span == "all":
        start, current = rows[0], True
    elif span == "period":
        start, current = last - 1, last >= len(y) - slack
    else:
        start = index.searchsorted(_before(index[last], span), "right") - 1
        current = index[last] > _before(index[-1], span)
    earlier = rows[(rows <= start) & (rows > start - slack) & (rows < last)]
    return {
        "last": y[last],
        "last_date": index[last],
        "start": y[earlier[-1]] if earlier.size else np.nan,
        "low": y[rows].min(),
        "high": y[rows].max(),
        "current": bool(current),
    }
