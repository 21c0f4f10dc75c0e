"""Settle what the dates of an axis leave open: the order of day and month, and the century."""

from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wavecore.data.gaps import MONTHS_IN
from wavecore.data.reading.axes import Axis
from wavecore.data.reading.dates import Stamps, to_times
from wavecore.data.reading.fiscal import first_month, years_to_add
from wavecore.data.reading.grid import Grid
from wavecore.data.reading.record import Record
from wavecore.data.reading.vocabulary import Grain
from wavecore.data.wording import quoted
from wavecore.errors import InputError
from wavecore.timeline import infer_frequency

Times = NDArray[np.datetime64]
DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
_FORECAST_YEARS = 12
"""How far ahead a two-digit year may lie before it is taken to be a century earlier."""


def settle_times(grid: Grid, axis: Axis, record: Record) -> Times:
    """The moment that each row of the axis stands for."""
    stamps = axis.stamps
    if stamps["loose"].any():
        stamps = _settle_order(grid, axis, record)
    if stamps["short"].any():
        stamps = _settle_century(stamps, record)
    if np.isin(stamps["grain"], (Grain.MONTH, Grain.QUARTER)).any():
        stamps = _settle_fiscal_years(stamps, grid.text(axis.rows[0], axis.column), record)
    times = to_times(stamps)
    if np.isnat(times).any():
        row = axis.rows[np.isnat(times)][0]
        written = " ".join(grid.text(row, column) for column in (axis.column, *axis.helpers))
        hint = ", or write every date in the same order" if stamps["loose"].any() else ""
        raise InputError(
            f"{quoted(written)} in {grid.row_noun} {grid.row_mark(row)} is not a real date. "
            f"Correct it{hint}."
        )
    if len(pd.unique(stamps["offset"])) > 1 and len(pd.unique(stamps["seconds"])) > 2:
        record.note("The times have different offsets from UTC, and were converted to UTC.")
        times = times - stamps["offset"].astype("timedelta64[m]")
    return times


def frequency_of(times: Times, grain: int = Grain.DAY) -> str:
    """The frequency of dates in any order. A few months or years apart are gaps, not a rhythm."""
    found = infer_frequency(pd.DatetimeIndex(np.sort(pd.unique(times))))
    named = {Grain.MONTH: "monthly", Grain.QUARTER: "quarterly", Grain.HALF: "semiannual"}
    named |= {Grain.YEAR: "annual", Grain.WEEK: "weekly"}
    if found == "irregular" and grain != Grain.DAY:
        steps = np.diff(np.unique(times.astype("datetime64[M]")).astype(np.int64))
        if steps.size < 3 or steps.min() <= MONTHS_IN.get(named[Grain(grain)], 1):
            return named[Grain(grain)]
    return found


def period_starts(times: Times, frequency: str) -> Times:
    """Date each month, quarter or year by its first day, and each day by its midnight."""
    if frequency in MONTHS_IN:
        months = times.astype("datetime64[M]")
        return (months - months.astype(np.int64) % MONTHS_IN[frequency]).astype(times.dtype)
    if frequency in ("intraday", "irregular"):
        return times
    return times.astype("datetime64[D]").astype(times.dtype)


def _settle_fiscal_years(stamps: Stamps, label: str, record: Record) -> Stamps:
    """Where January follows December under the same year, that year is a fiscal one."""
    parts = stamps["grain"] == stamps["grain"][stamps["grain"] >= Grain.MONTH].min()
    first = first_month(stamps["year"][parts], stamps["month"][parts])
    if first > 1:
        stamps = stamps.copy()
        stamps["year"][parts] += years_to_add(stamps["month"][parts], first, label, record)
    return stamps


def _in_order(stamps: Stamps, order: str) -> Stamps:
    stamps, loose = stamps.copy(), stamps["loose"]
    first, second, third = (stamps[name][loose] for name in ("day", "month", "year"))
    if order == "mdy":
        stamps["month"][loose], stamps["day"][loose] = first, second
    elif order == "ymd":
        stamps["year"][loose], stamps["day"][loose] = first, third
    return stamps


def _steadiness(times: Times) -> float:
    """Near 1 for dates that run one way and fill their calendar; near 0 for scattered ones."""
    moves = np.diff(times).astype(np.int64)
    steps = np.diff(np.unique(times.astype("datetime64[D]"))).astype(np.int64)
    if not steps.size:
        return 1.0
    one_way = max((moves >= 0).mean(), (moves <= 0).mean())
    return float(one_way**4 * min(np.median(steps) / steps.mean(), 1))


def _settle_order(grid: Grid, axis: Axis, record: Record) -> Stamps:
    stamps, loose = axis.stamps, np.flatnonzero(axis.stamps["loose"])
    sample = grid.text(axis.rows[loose[0]], axis.column)
    orders = ["mdy", "dmy"] if "/" in sample else ["dmy", "mdy"]
    if stamps["short"][loose].all():
        orders.append("ymd")
    times = {order: to_times(_with_century(_in_order(stamps, order))) for order in orders}
    impossible = {order: np.isnat(times[order]).sum() for order in orders}
    best, question = min(orders, key=lambda order: impossible[order]), ""
    if scores := {order: _steadiness(times[order]) for order in orders if not impossible[order]}:
        # Five-day weeks fill only 5/7 of their calendar, so only a clear lead counts.
        best, *rivals = (order for order in scores if scores[order] >= 0.6 * max(scores.values()))
        read = {o: period_starts(times[o], frequency_of(times[o])) for o in (best, *rivals)}
        # Any short run of dates also reads year first, but few people write that with slashes.
        for rival in (order for order in rivals if order != "ymd" or "-" in sample):
            differ = loose[read[best][loose] != read[rival][loose]]
            if differ.size and not question:
                one, other = (pd.Timestamp(times[order][differ[0]]) for order in (best, rival))
                question = (
                    f"Is {quoted(grid.text(axis.rows[differ[0]], axis.column))} {_spelt(one)} or "
                    f"{_spelt(other)}? Both fit the file equally well; it "
                    f"was read as {_spelt(one)}."
                )
    order = record.decide("date_order", best, DATE_ORDERS, question)
    if not question:
        record.note(f"Dates such as {quoted(sample)} were read {DATE_ORDERS[order].lower()}.")
    return _undo_spreadsheet_swap(_in_order(stamps, order), record)


def _spelt(when: pd.Timestamp) -> str:
    return f"{when.day} {when.month_name()} {when.year}"


def _undo_spreadsheet_swap(stamps: Stamps, record: Record) -> Stamps:
    """A spreadsheet that expects the other order converts the dates it can, wrongly."""
    converted = ~stamps["loose"] & (stamps["grain"] == Grain.DAY)
    if not converted.any() or stamps["day"][converted].max() > 12:
        return stamps
    swapped = stamps.copy()
    swapped["day"][converted], swapped["month"][converted] = (
        stamps["month"][converted],
        stamps["day"][converted],
    )

    def one_way(reading: Stamps) -> bool:
        index = pd.DatetimeIndex(to_times(_with_century(reading)))
        return bool(index.is_monotonic_increasing or index.is_monotonic_decreasing)

    if one_way(stamps) or not one_way(swapped):
        return stamps
    record.note(
        f"A spreadsheet seems to have swapped day and month in {converted.sum():,} of the dates. "
        "They were swapped back, which puts every row in time order."
    )
    return swapped


def _with_century(stamps: Stamps, century: int | None = None) -> Stamps:
    """Give two-digit years the centuries that keep them together and end nearest to today."""
    short = stamps["short"]
    if not short.any():
        return stamps
    years = stamps["year"][short].astype(np.int64)
    seen = np.unique(years)
    gaps = np.diff(seen, append=seen[0] + 100)
    if gaps.max() > 1:
        start = seen[(np.argmax(gaps) + 1) % len(seen)]
        years = start + (years - start) % 100
    else:
        years = np.unwrap(years, period=100).astype(np.int64)
    today = date.today().year
    if century is None:
        years += 100 * min(
            (today + _FORECAST_YEARS - years.max()) // 100, (today - years.min()) // 100
        )
    else:
        years += century - years.min() // 100 * 100
    stamps = stamps.copy()
    stamps["year"][short] = np.clip(years, 1, 9999)
    return stamps


def _settle_century(stamps: Stamps, record: Record) -> Stamps:
    guess = int(_with_century(stamps)["year"][stamps["short"]].min()) // 100 * 100
    choices = {str(century): f"{century}s" for century in (1700, 1800, 1900, 2000)}
    stamps = _with_century(stamps, int(record.decide("century", str(guess), choices)))
    years = stamps["year"][stamps["short"]]
    record.note(f"Years written with two digits were read as {years.min()} to {years.max()}.")
    return stamps
