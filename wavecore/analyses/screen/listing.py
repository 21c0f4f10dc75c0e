"""The overview's table: a row for each series, with its small chart, its grade and its flags."""

from collections.abc import Sequence
from math import inf
from typing import Any

import numpy as np
import pandas as pd

from wavecore.amounts import amount
from wavecore.analyses.blocks import Entry, Formats, Listing, ListingRow
from wavecore.analyses.screen.columns import Column
from wavecore.analyses.screen.glance import Glance, change_words, span_words
from wavecore.analyses.screen.settings import ScreenSettings
from wavecore.analyses.screen.wording import half_life_words
from wavecore.answers import grades
from wavecore.answers.overview.quality import on_scale
from wavecore.answers.persistence.screening import UNTESTED
from wavecore.data.wording import counted
from wavecore.figures.sparklines import sparkline
from wavecore.figures.theme import BLUE, GREY, ORANGE, SKY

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
    "With the rest": lambda value: f"{value:.2f}".replace("-", "−"),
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
    order = _order(glance, table, columns, chosen)
    over = span_words(span, glance.found.frequency)
    headings = {
        "name": "Series",
        "similar": "Chart",
        "last": "Last",
        "change": f"Change over {over}",
        "low": "Low",
        "high": "High",
        "correlation": "With the rest",
        "grade": "Grade",
        "flags": "Flags",
    }
    return Listing(
        f"The series, with changes over {over}",
        _frame(glance, table).iloc[order].reset_index(drop=True),
        _FORMATS,
        essential=len(order) <= _MOST_IN_VIEW,
        rows=[_row(glance, at, table.iloc[at], columns[at]) for at in order],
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


def _order(
    glance: Glance, table: pd.DataFrame, columns: Sequence[Column], chosen: ScreenSettings
) -> list[int]:
    """The rows' positions. A series that lacks the sorted number comes last either way."""
    ranks = {grade: rank for rank, grade in enumerate(grades.GRADES)}
    keys: dict[str, Any] = {
        "similar": np.argsort(glance.found.sharing.order),
        "file": table.index,
        "name": table["name"].str.casefold(),
        "change": table["size"],
        "grade": table["grade"].map(ranks),
        "flags": table["spikes"] + table["gaps"] + (table["stale"] > 0) + (table["flags"] != ""),
        "half_life": [x.half_life.estimate if x.half_life else inf for x in columns],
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
            "With the rest": table["correlation"],
            "Group": table["group"],
            "Grade": table["grade"],
            "Flags": table["flags"],
        }
    )
    return frame.loc[:, (frame.notna() & frame.astype(str).ne("")).any()]


def _row(glance: Glance, at: int, row: pd.Series, column: Column) -> ListingRow:
    found, label = glance.found, glance.labels[at]
    early = pd.notna(row["last_date"]) and row["last_date"] < found.frame.index[-1]
    change, _, percent = change_words(row, label).partition(" (") if row["nobs"] else ("–", "", "")
    company = "on its own" if at in found.sharing.loners else ""
    if pd.notna(row["group"]):
        company = f"group {row['group']}"
    correlation = _FORMATS["With the rest"](row["correlation"]).replace("nan", "–")
    # A long unit is in the caption or under the name, and would crowd each number.
    brief = len(label.unit) <= len("percent")
    last = label.amount(row["last"]) if brief else amount(row["last"])
    if not brief:
        change = amount(row["change"], signed=True)
    unit = "" if brief or len({x.unit for x in glance.labels}) == 1 else label.unit
    entries = [
        Entry(last, glance.date(row["last_date"]) if early else ""),
        Entry(change, percent.rstrip(")")),
        Entry(amount(row["low"])),
        Entry(amount(row["high"])),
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
    elif grade in grades.TREATED_AS_STATIONARY and column.half_life:
        remark = f"half-life {half_life_words(column.half_life)}"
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
