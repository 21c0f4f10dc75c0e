"""Find the columns of a grid that can serve as its time axis."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from wavecore.data.reading import vocabulary as words
from wavecore.data.reading.dates import (
    Stamps,
    blank_stamps,
    count_weeks,
    parse_clock,
    parse_dates,
    week_stamps,
)
from wavecore.data.reading.grid import Grid, Kind, Positions, part_key
from wavecore.data.reading.numbers import Style, matches
from wavecore.data.reading.numeric_dates import advance_steadily, are_years, numeric_stamps
from wavecore.data.reading.record import MAX_TABLES
from wavecore.data.reading.vocabulary import Grain
from wavecore.lazy import cached_property


@dataclass(frozen=True, eq=False)
class Axis:
    """The rows that have a date in ``column``, completed from the columns in ``helpers``."""

    column: int
    rows: Positions
    stamps: Stamps
    heading: str
    headed: bool
    helpers: tuple[int, ...] = ()
    note: str = ""
    numeric: bool = False

    @cached_property
    def keys(self) -> np.ndarray:
        """Numbers that are equal where the dates are."""
        key = np.zeros(len(self.rows), np.int64)
        for name, size in (("grain", 8), ("year", 3000), ("month", 100), ("day", 100)):
            key = key * size + self.stamps[name]
        return key * 400_000_000 + np.rint(self.stamps["seconds"] * 1000).astype(np.int64)

    @cached_property
    def distinct(self) -> int:
        return len(pd.unique(self.keys))

    @cached_property
    def doubtful(self) -> bool:
        """Whether these are bare numbers that do not advance like dates, and so may be values."""
        return self.numeric and not advance_steadily(self.stamps)

    @property
    def merit(self) -> tuple[bool, int, bool]:
        return not words.SIDE_DATE.search(self.heading), self.distinct, self.headed


def find_axes(grid: Grid, most: int = MAX_TABLES + 1) -> list[Axis]:
    """Every column that reads as dates, left to right."""
    numbers = (grid.kind == Kind.NUMBER).sum(axis=0)
    dates = (grid.kind == Kind.DATE).sum(axis=0)
    years = are_years(grid.value).sum(axis=0)
    headed = (grid.kind[:200] == Kind.TIME_HEADING).any(axis=0)
    likely = headed | ((dates > 1) & (dates + years >= numbers / 2))
    likely |= (years > 1) & (years >= 0.8 * numbers)
    leading = np.flatnonzero(numbers + dates > 1)[:1]
    likely[leading] = True
    found = (read_axis(grid, int(c), leading=c in leading) for c in np.flatnonzero(likely)[:most])
    axes = [axis for axis in found if axis is not None]
    # Beside a column that plainly dates every row, a heading such as "Month" is not proof enough.
    plain = [a for a in axes if a.merit[0] and a.distinct == len(a.rows) and not a.doubtful]
    longest = max((len(axis.rows) for axis in plain), default=0)
    return [axis for axis in axes if not (axis.doubtful and longest >= 0.7 * len(axis.rows))]


def read_axis(grid: Grid, column: int, leading: bool = True, forced: bool = False) -> Axis | None:
    """Read one column as dates, if it is."""
    kind = grid.kind[:, column]
    dated, numeric = np.flatnonzero(kind == Kind.DATE), np.flatnonzero(kind == Kind.NUMBER)
    body = dated if len(dated) >= len(numeric) else numeric
    if not body.size:
        return None
    headings = np.flatnonzero(kind[: body[len(body) // 2]] == Kind.TIME_HEADING)
    heading = grid.text(headings[-1], column) if headings.size else ""
    headed = forced or bool(heading and not words.EITHER_TIME_OR_VALUE.match(heading))
    stamps, note = blank_stamps(len(kind)), ""
    if dated.size:
        stamps[dated] = parse_dates(grid.texts(dated, column))
        # "14-Jan" is a year and a month only if the months move on; else it lacks its year.
        if (np.diff(stamps["month"][dated]) == 0).sum() > len(dated) / 2 and matches(
            grid.texts(dated[:50], column), r"^\d\d?-\pL+$"
        ).all():
            return None
        _read_weeks(grid, column, heading, stamps)
    # "(1)" is a footnote's mark.
    values = np.where(grid.style[:, column] & Style.BRACKETED, np.nan, grid.value[:, column])
    if body is numeric:
        # Years with footnotes, which are text, fill the gaps between those without.
        noted = dated[stamps["grain"][dated] == Grain.YEAR]
        values[noted] = stamps["year"][noted]
        rows = np.flatnonzero(~np.isnan(values))
        if not rows.size:
            return None
        ancient = bool(re.fullmatch(words.YEAR, heading.lower()))
        reading = numeric_stamps(values[rows], headed, leading, ancient)
        if reading is None and _spelt_out(grid, column, numeric):
            reading = numeric_stamps(values[rows], True, leading)
        if reading is None:
            return None
        stamps[rows], note = reading
    else:
        years = are_years(values)
        stamps["year"][years], stamps["grain"][years] = values[years], Grain.YEAR
    helpers = _complete(grid, column, stamps)
    rows = np.flatnonzero(stamps["grain"])
    if len(rows) < (1 if headed else 2):
        return None
    heading = heading or heading_of(grid, column, rows[0])
    if stamps["grain"][rows[-1]] == Grain.WEEK:
        note = "The dates are numbered weeks. Each is dated by its first day."
    return Axis(column, rows, stamps[rows], heading, headed, helpers, note, body is numeric)


def _read_weeks(grid: Grid, column: int, heading: str, stamps: Stamps) -> None:
    """Read "2015-07" as a week, in place, if the heading says so or "2015-14" follows."""
    rows = np.flatnonzero(stamps["grain"] == Grain.MONTH)
    rows = rows[matches(grid.texts(rows, column), r"^[^\pL]*$")]
    weekly = re.fullmatch(rf"(?:year\W?)?(?:{words.WEEK})", heading.lower())
    if rows.size and (weekly or count_weeks(stamps["month"][rows])):
        stamps[rows] = week_stamps(stamps["year"][rows], stamps["month"][rows])


def _spelt_out(grid: Grid, column: int, rows: Positions) -> bool:
    """A year or two need no heading to be believed if months stand beside or above them."""
    above = grid.kind[max(rows[0] - 1, 0), column:] == Kind.PART_OF_YEAR
    if above.sum() > 3 and not above[0] and are_years(grid.value[rows, column]).all():
        return True
    parts = _part_column(grid, column, rows)
    return parts is not None and bool((grid.kind[:, parts[0]] == Kind.PART_OF_YEAR).any())


def heading_of(grid: Grid, column: int, first_row: int) -> str:
    """The nearest text above a row."""
    above = np.flatnonzero(grid.kind[:first_row, column])
    return grid.text(above[-1], column) if above.size else ""


def parts_of_year(grid: Grid, rows: Positions | int, columns: Positions | int) -> np.ndarray:
    """The grain and first month that each cell names, as two columns; zeros for other cells."""
    encoded = pc.dictionary_encode(part_key(grid.texts(rows, columns)))
    known = [words.PARTS_OF_YEAR.get(word, (0, 0)) for word in encoded.dictionary.to_pylist()]
    return np.array(known, dtype=np.int16).reshape(-1, 2)[encoded.indices.to_numpy()]


def _complete(grid: Grid, column: int, stamps: Stamps) -> tuple[int, ...]:
    """Add, in place, the parts of the dates that stand in other cells. Return their columns."""
    rows = np.flatnonzero(stamps["grain"])
    if not rows.size:
        return ()
    everything = np.arange(len(stamps))
    latest = np.maximum.accumulate(np.where(stamps["grain"] > 0, everything, -1))
    # "2020 Jan", "Feb", "Mar": the year is written only when it changes.
    bare = np.flatnonzero((grid.kind[:, column] == Kind.PART_OF_YEAR) & (latest >= 0))
    if len(bare) > 1:
        stamps[bare] = stamps[latest[bare]]
        stamps["grain"][bare], stamps["month"][bare] = parts_of_year(grid, bare, column).T
        return ()
    if (stamps["grain"][rows] == Grain.DAY).all():
        clocks = np.flatnonzero((grid.kind[rows] == Kind.CLOCK).all(axis=0))
        if clocks.size and not stamps["seconds"].any():
            stamps["seconds"][rows] = parse_clock(grid.texts(rows, int(clocks[0])))
            return (int(clocks[0]),)
    if (stamps["grain"][rows] == Grain.YEAR).mean() < 0.9:
        return ()
    found = _part_column(grid, column, rows)
    if found is None:
        return ()
    helper, grain = found
    own = (stamps["grain"] == Grain.YEAR) | (grid.kind[:, column] == Kind.EMPTY)
    wanted = Kind.PART_OF_YEAR if grain == Grain.NONE else Kind.NUMBER
    present = grid.kind[:, helper] == wanted
    own |= _date_remarks(grid, helper, present & ~own, present, stamps)
    latest = np.maximum.accumulate(np.where(stamps["grain"] > 0, everything, -1))
    # A year beside a part that cannot be read is not a date.
    unread = rows[~present[rows] & (grid.kind[rows, helper] != Kind.EMPTY)]
    rows = np.flatnonzero(own & present & (latest >= 0))
    stamps[rows] = stamps[latest[rows]]
    stamps["grain"][unread] = Grain.NONE
    numbers = np.clip(np.nan_to_num(grid.value[rows, helper]), 0, 99).astype(np.int16)
    if grain == Grain.NONE:
        stamps["grain"][rows], stamps["month"][rows] = parts_of_year(grid, rows, helper).T
    elif grain == Grain.WEEK:
        stamps[rows] = week_stamps(stamps["year"][rows], numbers)
    else:
        annual = (numbers == 13) & (grain == Grain.MONTH)
        stamps["month"][rows] = np.where(
            annual, 1, numbers if grain == Grain.MONTH else 3 * numbers - 2
        )
        stamps["grain"][rows] = np.where(annual, Grain.YEAR, grain)
    return (helper, *_add_days(grid, helper, rows, stamps))


def _date_remarks(
    grid: Grid, helper: int, remarks: np.ndarray, present: np.ndarray, stamps: Stamps
) -> np.ndarray:
    """Which rows go on counting the months although a remark stands in place of their year.

    One at the turn of a year is given that year, in place, if the years around it leave room.
    """
    found = np.zeros(len(remarks), dtype=bool)
    if not remarks.any():
        return found
    rows = np.flatnonzero(present)
    named = parts_of_year(grid, rows, helper)[:, 1]
    places = np.unique(np.where(named > 0, named, grid.value[rows, helper]), return_inverse=True)[1]
    moves, turn = np.diff(places), places.max()
    step = 1 if (moves == 1).sum() >= (moves == -1).sum() else -1
    for at in np.flatnonzero(remarks[rows[1:]] & (np.diff(rows) == 1))[:MAX_TABLES]:
        row = rows[at + 1]
        found[row] = moves[at] == step
        if moves[at] == -step * turn:
            dated = np.flatnonzero(stamps["grain"])
            around = stamps[dated[max(np.searchsorted(dated, row) - 1, 0) :][:2]]
            if len(around) == 2 and around["year"][1] != around["year"][0]:
                stamps[row], found[row] = around[0], True
                stamps["year"][row] += step
    return found


def _add_days(grid: Grid, months: int, rows: Positions, stamps: Stamps) -> tuple[int, ...]:
    if not rows.size or (stamps["grain"][rows] != Grain.MONTH).any():
        return ()
    for column in _small_integers(grid, months, rows, 31):
        heading, days = heading_of(grid, column, rows[0]).lower(), grid.value[rows, column]
        counting = not heading and len(rows) > 31 and (np.diff(days) == 1).mean() > 0.7
        if re.fullmatch(words.DAY, heading) or (counting and days.max() > 27):
            stamps["day"][rows], stamps["grain"][rows] = np.nan_to_num(days), Grain.DAY
            return (column,)
    return ()


def _nearby(grid: Grid, column: int) -> list[int]:
    """The columns around one, nearest first."""
    around = range(max(column - 30, 0), min(column + 31, grid.kind.shape[1]))
    return sorted(around, key=lambda other: abs(other - column - 0.1))[1:]


def _small_integers(grid: Grid, near: int, rows: Positions, largest: int) -> list[int]:
    columns = _nearby(grid, near)
    values = grid.value[np.ix_(rows[:500], np.array(columns, dtype=np.intp))]
    fits = ((values >= 1) & (values <= largest) & (values == np.floor(values))).mean(axis=0) > 0.7
    return [
        column
        for column, fit in zip(columns, fits, strict=True)
        if fit and np.nanmax(np.abs(grid.value[rows, column])) < 100
    ]


def _part_column(grid: Grid, column: int, rows: Positions) -> tuple[int, Grain] | None:
    """The column that splits these years, and the grain of its numbers (NONE if it has words)."""
    found = []
    below = np.arange(rows[0], len(grid.kind))
    for other in _nearby(grid, column):
        named = below[grid.kind[below, other] == Kind.PART_OF_YEAR]
        filled = (grid.kind[rows, other] != Kind.EMPTY).sum()
        if len(named) < 2 or (grid.kind[rows, other] == Kind.PART_OF_YEAR).sum() <= 0.7 * filled:
            continue
        grains, months = parts_of_year(grid, named, other).T
        # M1 to M3 are also measures of money, and S1 a sector.
        sure = len(set(months)) > 3 or (grid.kind[: rows[0], other] == Kind.TIME_HEADING).any()
        if sure:
            found.append((grains.min(), other, Grain.NONE))
    for other in _small_integers(grid, column, rows, 53):
        heading = heading_of(grid, other, rows[0]).lower()
        numbers = grid.value[rows[0] : rows[-1] + 1, other]
        top = np.nanmax(numbers)
        cycling = len(numbers) > top and (np.abs(np.diff(numbers)) == 1).mean() >= 0.7
        cycling &= top in (4, 12) and abs(other - column) == 1
        repeats = len(np.unique(grid.value[rows, column])) < len(numbers) / 2
        for grain, pattern in (
            (Grain.WEEK, words.WEEK),
            (Grain.QUARTER, words.QUARTERS),
            (Grain.MONTH, words.MONTH),
        ):
            if re.fullmatch(pattern, heading) and (repeats or heading != "q"):
                found.append((Grain.MONTH + 0.5 if grain == Grain.WEEK else grain, other, grain))
        unnamed = cycling and not (words.CODE.match(heading) or words.KEY.search(heading))
        if repeats and top <= 13 and (unnamed or re.fullmatch(r"p[eé]riod[eo]?|per", heading)):
            found.append((Grain.YEAR, other, Grain.QUARTER if top <= 4 else Grain.MONTH))
    return min(found)[1:] if found else None
