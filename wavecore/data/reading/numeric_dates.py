"""Dates written as bare numbers: 1990, 199001, 19900131, 1990.25, and Excel's and Unix's counts."""

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.data.reading.dates import (
    Stamps,
    blank_stamps,
    count_weeks,
    stamps_at,
    to_times,
    week_stamps,
)
from wavecore.data.reading.vocabulary import Grain
from wavecore.timeline import infer_frequency

_SHARE = 0.85
"""Of a column's numbers, how many must fit: titles and footnote marks share its column."""


def are_years(values: Floats, earliest: int = 1000) -> np.ndarray:
    return (values >= earliest) & (values <= 2200) & (values == np.floor(values))


def numeric_stamps(
    values: Floats, headed: bool, leading: bool, ancient: bool = False
) -> tuple[Stamps, str] | None:
    """Read a column's numbers as dates, with a note if the form needs one.

    Under a heading such as "Date" the numbers need only be valid; otherwise they must also advance
    like dates, and all forms but years must stand in the ``leading`` column. ``ancient``
    admits years before 1000.
    """
    values = np.where(np.abs(values) < 1e14, values, -1)
    years = are_years(values, 100 if ancient and values.min() >= 100 else 1000)
    if years.mean() >= _SHARE:
        stamps = _stamps(years, values, 1, 1, Grain.YEAR)
        if headed or _advance_like_years(values[years]):
            return stamps, ""
        if _uneven_years(values[years], leading):
            return stamps, "Unevenly spaced numbers were read as years."
    if not (headed or (leading and len(values) > 3)):
        return None
    for stamps, note in _readings(values, headed):
        stamps["grain"][np.isnat(to_times(stamps))] = Grain.NONE
        valid = stamps["grain"] != Grain.NONE
        # Annual figures often follow monthly ones in the same column.
        extra = years & ~valid
        fits = valid.mean() > 0.5 and (valid | extra).mean() >= _SHARE
        if fits and (headed or _advance_like_dates(to_times(stamps[valid]))):
            stamps[extra] = _stamps(extra, values, 1, 1, Grain.YEAR)[extra]
            return stamps, note
    return None


def _stamps(valid: np.ndarray, year: Floats, month: object, day: object, grain: Grain) -> Stamps:
    stamps = blank_stamps(len(year))
    for name, part in (("year", year), ("month", month), ("day", day)):
        stamps[name][valid] = np.broadcast_to(np.asarray(part), valid.shape)[valid]
    stamps["grain"][valid] = grain
    return stamps


def _readings(values: Floats, headed: bool) -> list[tuple[Stamps, str]]:
    whole, year, fraction = values == np.floor(values), np.floor(values), values % 1
    readings = []

    def add(valid: np.ndarray, year: Floats, month: Floats, day: object, grain: Grain) -> None:
        valid = valid & are_years(year, 1500)
        if valid.mean() > 0.5:
            form = f"Numbers such as {values[valid][len(year[valid]) // 2]:.10g} were read as"
            note = f"{form} {grain.name.lower()}s."
            readings.append((_stamps(valid, year, month, day, grain), note))

    def near(numbers: Floats, tolerance: float = 1e-6) -> np.ndarray:
        return np.abs(numbers - np.rint(numbers)) < tolerance

    add(whole, values // 10_000, values // 100 % 100, values % 100, Grain.DAY)
    weeks = whole & are_years(values // 100, 1900)
    if weeks.mean() > 0.5 and count_weeks((values[weeks] % 100).astype(int)):
        stamps = blank_stamps(len(values))
        stamps[weeks] = week_stamps(*np.divmod(values[weeks].astype(int), 100))
        readings.append((stamps, ""))
    add(whole, values // 100, values % 100, 1, Grain.MONTH)
    if set(np.unique(values[values > 9999] % 10)) == {1, 2, 3, 4}:
        add(whole, values // 10, 3 * (values % 10) - 2, 1, Grain.QUARTER)
    if set(np.unique(np.rint(fraction[values > 999] * 100))) == {10, 20, 30, 40}:
        add(~whole, year, 3 * np.rint(fraction * 10) - 2, 1, Grain.QUARTER)
    add(near(fraction * 100), year, np.rint(fraction * 100), 1, Grain.MONTH)
    add(near(fraction * 12, 0.05), year, np.rint(fraction * 12) + 1, 1, Grain.MONTH)
    add(near(fraction * 12 - 0.5, 0.07), year, np.floor(fraction * 12) + 1, 1, Grain.MONTH)
    add(near(fraction * 1e4) & (year <= 12), np.rint(fraction * 1e4), year, 1, Grain.MONTH)
    counts = [(3e3 if headed else 15e3, 80e3, 86_400.0, "1899-12-30", "Excel's day numbers")]
    if headed:
        counts += [(1e8, 4e9, 1, "1970", "Unix times"), (1e11, 4e12, 1e-3, "1970", "Unix times")]
    for low, high, seconds, origin, name in counts:
        valid = (values >= low) & (values <= high)
        # Without a heading, numbers that rise by one are more likely to count rows than days.
        if (~valid).sum() < min(5, len(valid) / 2) and (
            headed or (whole.all() and (np.diff(values) ** 2 > 1).any())
        ):
            elapsed = np.rint(np.where(valid, values, 0) * seconds).astype("timedelta64[s]")
            stamps = stamps_at(np.datetime64(origin, "s") + elapsed, Grain.DAY)
            stamps["grain"][~valid] = Grain.NONE
            readings.append((stamps, f"The dates were read as {name}."))
    return readings


def advance_steadily(stamps: Stamps) -> bool:
    """Whether dates move on in even steps, as no series of values would by chance."""
    if (stamps["grain"] == Grain.YEAR).all():
        return _advance_like_years(stamps["year"].astype(float))
    times = to_times(stamps)
    return _advance_like_dates(times[~np.isnat(times)])


def _uneven_years(years: Floats, leading: bool) -> bool:
    """Years of censuses or surveys: they run one way, within the age of statistics."""
    moves = np.diff(years)
    one_way = (moves >= 0).all() or (moves <= 0).all()
    enough = np.count_nonzero(moves) >= (2 if leading else 3)
    return bool(one_way and enough and years.min() >= 1700 and years.max() <= 2100)


def _advance_like_years(years: Floats) -> bool:
    distinct = np.unique(years)
    if len(distinct) < 3 or distinct[0] < 1200:
        return False
    step = np.diff(distinct).min()
    moves = np.diff(years)
    moves = moves[moves != 0]
    steady = max((moves == step).mean(), (moves == -step).mean()) >= 0.6
    complete = len(distinct) == len(years) == np.ptp(distinct) + 1 > 9 and distinct[0] > 1800
    return bool((step in (1, 2, 5, 10) and steady) or complete)


def _advance_like_dates(times: np.ndarray) -> bool:
    index = pd.DatetimeIndex(times)
    moves = np.diff(times) / np.timedelta64(1, "D")
    moves = moves[moves != 0]
    if moves.size < 3 or infer_frequency(index.unique().sort_values()) == "irregular":
        return False
    ratio = moves / np.quantile(moves, 0.5, method="lower")
    steady = ((ratio > 0.85) & (ratio < 1.15)) | ((ratio > 0) & (np.abs(moves) <= 4))
    return bool(steady.mean() >= 0.75)
