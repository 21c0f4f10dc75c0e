"""Lengths and stretches of time as people say them: "2 to 8 weeks", "from May 2008 to …"."""

from typing import Any

import pandas as pd

from wavecore.timeline import FREQUENCIES, date_label

_UNITS: dict[str, dict[str, float]] = {
    "daily": {"day": 1, "week": 7, "month": 30.44, "year": 365.25},
    "business-daily": {"day": 1, "week": 5, "month": 21, "year": 252},
    "weekly": {"week": 1, "month": 4.348, "year": 52.18},
    "monthly": {"month": 1, "year": 12},
    "quarterly": {"quarter": 1, "year": 4},
    "semiannual": {"year": 2},
}
"""How many observations make each unit, shortest first."""
_TWICE = 1.95
_DAYS_FOR_MONTHS = 75
"""Over a longer stretch, a map's dates are too blurred to name the day."""


def units_of(frequency: str) -> dict[str, float]:
    return _UNITS.get(frequency, {FREQUENCIES[frequency].unit: 1})


def _amount(observations: float, frequency: str, fewest: float = _TWICE) -> tuple[str, str]:
    """A rounded number of the longest unit that it holds ``fewest`` times, and that unit."""
    units = units_of(frequency)
    fitting = [unit for unit, size in units.items() if observations >= fewest * size]
    unit = fitting[-1] if fitting else next(iter(units))
    count = observations / units[unit]
    if count < 3 and unit == "year":
        return f"{max(round(2 * count) / 2, 0.5):g}", unit
    return f"{round(count, -1) if count > 100 else max(count, 1):,.0f}", unit


def length_label(observations: float, frequency: str, fewest: float = _TWICE) -> str:
    """Such as "1 day", "2.5 years" or "11 months"."""
    amount, unit = _amount(observations, frequency, fewest)
    return f"{amount} {unit}" if amount == "1" else f"{amount} {unit}s"


def lengths_label(shortest: float, longest: float, frequency: str) -> str:
    """Such as "2 to 8 weeks", "3 days to 4 months" or "about 5 years"."""
    (low, unit), high = _amount(shortest, frequency), length_label(longest, frequency)
    if length_label(shortest, frequency) == high:
        return f"about {high}"
    if unit == _amount(longest, frequency)[1]:
        return f"{low} to {high}"
    return f"{length_label(shortest, frequency)} to {high}"


def dates_label(start: Any, end: Any, frequency: str) -> str:
    """Such as "from September 2008 to March 2009"."""
    start, end = (x.to_timestamp() if isinstance(x, pd.Period) else x for x in (start, end))
    if not isinstance(start, pd.Timestamp):
        return f"from observation {start:,} to {end:,}"
    first, last = (date_label(when, frequency) for when in (start, end))
    by_month = (end - start).days >= _DAYS_FOR_MONTHS or frequency == "monthly"
    if by_month and frequency not in ("annual", "quarterly"):
        first, last = (f"{when.month_name()} {when.year}" for when in (start, end))
    return f"in {first}" if first == last else f"from {first} to {last}"
