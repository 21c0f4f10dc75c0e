"""The overview's table: a row for each series, with its small chart, its grade and its flags."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from wavecore.amounts import amount
from wavecore.analyses.blocks import Entry, Formats, Listing, ListingRow
from wavecore.analyses.screen.columns import Column
from wavecore.analyses.screen.glance import Glance, span_words
from wavecore.analyses.screen.settings import ScreenSettings
from wavecore.answers import grades
from wavecore.answers.overview.quality import on_scale
from wavecore.answers.persistence.screening import UNTESTED
from wavecore.data.wording import counted
from wavecore.figures.sparklines import sparkline
from wavecore.figures.theme import BLUE, GREY, ORANGE, SKY

Writer = Callable[..., str]
_ALIKE = 100
_SYMBOLS = {
    grades.STATIONARY: ("●", BLUE),
    grades.LEANS: ("◐", SKY),
    grades.CANNOT_TELL: ("○", GREY),
    grades.UNIT_ROOT: ("■", ORANGE),
    UNTESTED: ("–", GREY),
}
_MOST_IN_VIEW = 20
"""Rows. In a notebook, a longer table is folded away."""
_LARGEST_FIRST = ("last", "change", "low", "high", "correlation", "flags", "length", "gaps")
_FORMATS: Formats = dict.fromkeys(("Last", "Low", "High"), amount) | {
    "Change": lambda value: amount(value, signed=True),
    "Change, %": lambda value: amount(value, digits=2, signed=True),
    "Correlation": lambda value: f"{value:.2f}".replace("-", "−"),
}


def listing(
    glance: Glance,
    moves: pd.DataFrame,
    span: str,
    columns: Sequence[Column],
    verdicts: pd.DataFrame,
    chosen: ScreenSettings,
) -> Listing:
    """``moves`` is the overview's table over ``span``, and ``verdicts`` the screen's."""
    table = moves.reset_index().assign(
        name=[label.name for label in glance.labels],
        grade=verdicts["grade"].to_numpy(),
        flags=[
            _flags(glance, row, x) for (_, row), x in zip(moves.iterrows(), columns, strict=True)
        ],
    )
    order = _order(glance, table, chosen)
    over = span_words(span, glance.found.frequency)
    units = {label.unit for label in glance.labels}
    unit = units.pop() if len(units) == 1 else ""
    writers = _writers(table)
    rows = [_row(glance, at, table.iloc[at], columns[at], writers[at], unit) for at in order]
    headings = {
        "name": "Series",
        "similar": "Chart",
        "last": f"Last, {unit}" if unit else "Last",
        "change": f"Change over {over}",
        "low": "Low",
        "high": "High",
        "correlation": "Correlation with the rest",
        "grade": "Grade",
        "flags": "Flags",
    }
    return Listing(
        f"The series, with changes over {over}",
        _frame(glance, table).iloc[order].reset_index(drop=True),
        _FORMATS,
        essential=len(order) <= _MOST_IN_VIEW,
        rows=rows,
        headings=headings,
        kind=ScreenSettings,
        order=chosen.order,
        descending=(chosen.order in _LARGEST_FIRST) != chosen.reverse,
    )


def _flags(glance: Glance, row: pd.Series, column: Column) -> str:
    flags = []
    if row["spikes"]:
        flags.append(counted(row["spikes"], "typo"))
    if row["stale"]:
        flags.append(counted(row["stale"], "stale value"))
    if row["gaps"]:
        flags.append(counted(row["gaps"], "gap"))
    if column.prepared and (filled := int(column.prepared.filled.to_numpy().sum())):
        flags.append(f"{filled:,} filled in")
    if column.breaks:
        flags.append(counted(len(column.breaks), "break" if column.clear else "possible break"))
    return ", ".join(flags)


def _order(glance: Glance, table: pd.DataFrame, chosen: ScreenSettings) -> list[int]:
    """The rows' positions. A series that lacks the sorted number comes last either way."""
    ranks = {grade: rank for rank, grade in enumerate(grades.GRADES)}
    keys: dict[str, Any] = {
        "similar": np.argsort(glance.found.sharing.order),
        "file": table.index,
        "name": table["name"].str.casefold(),
        "change": table["size"],
        "grade": table["grade"].map(ranks),
        "flags": table["spikes"] + table["gaps"] + (table["stale"] > 0) + (table["flags"] != ""),
        "half_life": table["grade"].map(ranks),
        "length": table["nobs"],
    }
    key = pd.Series(keys[chosen.order] if chosen.order in keys else table[chosen.order])
    ascending = (chosen.order in _LARGEST_FIRST) == chosen.reverse
    return key.sort_values(ascending=ascending, kind="stable").index.tolist()


def _frame(glance: Glance, table: pd.DataFrame) -> pd.DataFrame:
    """All the digits, for downloads and reports. Columns with nothing in them are left out."""
    frame = pd.DataFrame(
        {
            "Series": table["name"],
            "Unit": [label.unit for label in glance.labels],
            "Last": table["last"],
            "Dated": table["last_date"].map(glance.date, na_action="ignore"),
            "Change": table["change"],
            "Change, %": table["percent"],
            "Low": table["low"],
            "High": table["high"],
            "Correlation": table["correlation"],
            "Group": table["group"],
            "Grade": table["grade"],
            "Flags": table["flags"],
        }
    )
    return frame.loc[:, (frame.notna() & frame.astype(str).ne("")).any()]


def _writers(table: pd.DataFrame) -> list[Writer]:
    """How to write each row's numbers. Series of about one size get the same decimals."""
    # The last value sets the size, unless it happens to be near zero.
    sizes = np.maximum(table["last"].abs(), (table["high"] - table["low"]) / _ALIKE)
    sizes = sizes.replace(0, 1).fillna(1)
    if sizes.max() < _ALIKE * sizes.min():
        sizes[:] = sizes.quantile(0.25)
    return [partial(_written, size) for size in sizes]


def _written(size: float, value: float, *, signed: bool = False) -> str:
    if not (1e-6 < size < 1e6 and np.isfinite(value)):
        return amount(value, signed=signed)
    decimals = max(0, 2 - int(np.floor(np.log10(size))))
    sign = "+" if signed and value else ""
    return f"{value:{sign},.{decimals}f}".replace("-", "−")


def _row(
    glance: Glance, at: int, row: pd.Series, column: Column, write: Writer, shared_unit: str
) -> ListingRow:
    found, unit = glance.found, "" if shared_unit else glance.labels[at].unit
    early = pd.notna(row["last_date"]) and row["last_date"] < found.frame.index[-1]
    percent = amount(row["percent"], "%", digits=2, signed=True) if pd.notna(row["percent"]) else ""
    company = "on its own" if at in found.sharing.loners else ""
    if pd.notna(row["group"]):
        company = f"group {row['group']}"
    correlation = _FORMATS["Correlation"](row["correlation"]).replace("nan", "–")
    entries = [
        Entry(write(row["last"]), glance.date(row["last_date"]) if early else ""),
        Entry(write(row["change"], signed=True), percent),
        Entry(write(row["low"])),
        Entry(write(row["high"])),
        Entry(correlation, company),
        _grade(row["grade"], column),
        Entry(row["flags"]),
    ]
    picture = _picture(glance, at, column)
    return ListingRow(row["series"], Entry(glance.names[at], unit), picture, entries)


def _grade(grade: str, column: Column) -> Entry:
    remark = ""
    if grade == UNTESTED:
        remark = "open it to see why"
    elif grade != column.grade:
        remark = f"{column.grade} if tested alone"
    elif column.clear:
        remark = "between its breaks"
    elif column.rival:
        remark = column.rival
    return Entry(grade.capitalize(), remark, *_SYMBOLS[grade])


def _picture(glance: Glance, at: int, column: Column) -> str:
    """The series, grey where it was not tested, with a line at each break."""
    quality, index = glance.found.quality, glance.found.frame.index
    values = on_scale(quality.values[:, [at]], quality.logs[[at]])[:, 0]
    # A holiday should not break the line as a gap does.
    values = pd.Series(values).ffill(limit_area="inside").mask(quality.gaps[:, at]).to_numpy()
    used = np.zeros(len(index), dtype=bool)
    if column.prepared and column.grade:
        tested = column.prepared.frame.index
        used = (index >= tested[0]) & (index <= tested[-1])
    return sparkline(values, used, marks=index.searchsorted(list(column.breaks)).tolist())
