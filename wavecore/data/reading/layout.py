"""Find the tables on a sheet: which way time runs, and where each table starts and ends."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from wavecore.data.reading.axes import Axis, find_axes, read_axis
from wavecore.data.reading.blocks import HEAD, Block, first_text, undated_block
from wavecore.data.reading.grid import Grid, Kind, Positions, position_of
from wavecore.data.reading.month_names import with_known_months
from wavecore.data.reading.numbers import matches
from wavecore.data.reading.numeric_dates import are_years
from wavecore.data.reading.record import MAX_TABLES, Record
from wavecore.data.reading.repairs import (
    carry_dates,
    follow_headings,
    only_parts_of_year,
    without_stamp,
)
from wavecore.data.reading.sequences import with_known_dates
from wavecore.data.reading.times import settle_times
from wavecore.data.reading.vocabulary import SIDE_DATE, Grain
from wavecore.data.wording import plural, quoted
from wavecore.errors import InputError


def find_blocks(grid: Grid, record: Record) -> list[Block]:
    """The tables of a sheet, in reading order."""
    if not (grid.kind == Kind.NUMBER).any():
        raise InputError(
            "No numbers were found. The file should hold a table with a column of numbers for "
            "each series; check that it is the right file and sheet."
        )
    if record.options.get("dates_in") != "none":
        grid = with_known_months(grid, record)
    down, across = _axes(grid)
    sheet = _with_inferred_dates(grid, down, across, record)
    if sheet is not grid:
        grid, (down, across) = sheet, _axes(sheet)
    choices = _axis_choices(sheet, down, across)
    if across and (not down or _runs_across(across, down)):
        grid = sheet.transpose()
        down = [axis for axis in find_axes(grid) if _heads_numbers(sheet, axis)] or across
    tables = _spans(grid, _table_axes(grid, down))
    marks = [grid.column_mark(axis.column) for axis, _ in tables] or ["none"]
    mark = record.decide("dates_in", marks[0], choices)
    if mark == "none":
        record.note("No dates were read, so the rows are numbered, and taken to be oldest first.")
        block = undated_block(sheet, record)
        if question := _unread_dates(block):
            record.doubt("dates_in", question)
        return [block]
    if mark.upper() not in marks:
        grid = sheet.transpose() if mark.isdigit() else sheet
        tables = _spans(grid, [_chosen_axis(grid, mark)])
    elif mark.upper() != marks[0]:
        tables = [tables[marks.index(mark.upper())]]
    first = tables[0][0]
    where = " and ".join(grid.column_mark(c) for c in sorted((first.column, *first.helpers)))
    record.note(f"The dates are in {plural(grid.column_noun, 1 + len(first.helpers))} {where}.")
    blocks = [block for table in tables for block in _dated_blocks(grid, *table, record)]
    if len(blocks) > MAX_TABLES:
        raise InputError(f"The sheet has over {MAX_TABLES} tables. Keep only those you need.")
    return blocks


def _axes(sheet: Grid) -> tuple[list[Axis], list[Axis]]:
    """The columns that hold dates, and the rows."""
    across = find_axes(sheet.transpose(HEAD), 8)
    return find_axes(sheet), [axis for axis in across if _heads_numbers(sheet, axis)]


def _with_inferred_dates(sheet: Grid, down: list[Axis], across: list[Axis], record: Record) -> Grid:
    """Read the labels that a line of dates left unread or, if there is none, any first line."""
    if record.options.get("dates_in") == "none":
        return sheet
    lines = [(sheet, column) for column in range(min(3, sheet.kind.shape[1]))]
    lines += [(sheet.transpose(), row) for row in range(min(20, sheet.kind.shape[0]))]
    if down or across:
        turned = bool(across) and (not down or _runs_across(across, down))
        grid = sheet.transpose() if turned else sheet
        axis = max(across if turned else down, key=lambda axis: axis.merit)
        valued = (grid.kind[:, axis.column + 1 :] == Kind.NUMBER).any(axis=1)
        valued[axis.rows] = False
        unread = matches(grid.texts(np.flatnonzero(valued), axis.column), r"\d{4}").any()
        mixed = np.ptp(axis.stamps["grain"]) or (turned and axis.distinct < len(axis.rows))
        lines = [(grid, axis.column)] if unread or mixed else []
    for grid, column in lines:
        if (mended := with_known_dates(grid, column, record)) is not grid:
            return mended.transpose() if mended.transposed else mended
    return sheet


def _axis_choices(sheet: Grid, down: list[Axis], across: list[Axis]) -> dict[str, str]:
    choices = {}
    for grid, axes in ((sheet, down[:30]), (sheet.transpose(), across)):
        for axis in axes:
            mark, first = grid.column_mark(axis.column), grid.text(axis.rows[0], axis.column)
            choices[mark] = f"{grid.column_noun.title()} {mark} ({first[:30]}, …)"
    for grid, most in ((sheet, 12), (sheet.transpose(HEAD), 6)):
        for column in np.flatnonzero(grid.kind.any(axis=0))[:most]:
            mark = grid.column_mark(column)
            choices.setdefault(mark, f"{grid.column_noun.title()} {mark}")
    return choices | {"none": "Nowhere: number the rows"}


def _chosen_axis(grid: Grid, mark: str) -> Axis:
    column = position_of(mark)
    axis = read_axis(grid, column, forced=True) if column < grid.kind.shape[1] else None
    if axis is None:
        raise InputError(
            f"{grid.column_noun.title()} {mark} holds no dates in a known form. Choose another, or "
            "write the dates as year-month-day."
        )
    return axis


def _spans(grid: Grid, axes: list[Axis]) -> list[tuple[Axis, Positions]]:
    """Give each axis the columns up to the next one."""
    edges = [min((axis.column, *axis.helpers)) for axis in axes] + [grid.kind.shape[1]]
    if axes and not grid.transposed:
        edges[0] = 0
    elif axes and edges[0] and _labels_periods(grid, axes[0], edges[0] - 1):
        edges[0] -= 1
    return [
        (axis, np.setdiff1d(np.arange(left, right), (axis.column, *axis.helpers)))
        for axis, (left, right) in zip(axes, pairwise(edges), strict=True)
    ]


def _labels_periods(grid: Grid, axis: Axis, column: int) -> bool:
    """Whether the line before the dates tells apart the values that share one."""
    shared = axis.distinct < len(axis.rows) or np.diff(axis.rows).min(initial=2) > 1
    kinds = grid.kind[axis.rows[0] :, column]
    return bool(shared and (kinds >= Kind.TEXT).sum() > 1 and not (kinds == Kind.NUMBER).any())


def _heads_numbers(grid: Grid, axis: Axis) -> bool:
    """Whether a row of dates stands over values, not over more dates or years."""
    below = np.s_[axis.column + 1 : axis.column + 2000, axis.rows]
    numbers = (grid.kind[below] == Kind.NUMBER).sum()
    first = np.s_[axis.column + 1 : axis.column + 4, axis.rows]
    repeated = (grid.value[first] == grid.value[axis.column, axis.rows]).sum() >= len(axis.rows)
    dates = (grid.kind[below] == Kind.DATE).sum()
    return bool(
        axis.distinct > 1
        and numbers > dates
        and not (repeated and are_years(grid.value[first]).all())
    )


def _runs_across(across: list[Axis], down: list[Axis]) -> bool:
    row, column = max(across, key=lambda a: a.merit), max(down, key=lambda a: a.merit)
    if row.distinct > column.distinct:
        return True
    # Periods as headings, beside a column such as "last updated" that dates nothing.
    incidental = not column.merit[0] or (column.distinct < len(column.rows) and not column.headed)
    return incidental and row.distinct == len(row.rows) > 2 and row.column < column.rows[0]


def _table_axes(grid: Grid, axes: list[Axis]) -> list[Axis]:
    """The best axis or, where tables stand side by side, one for each."""
    if not axes:
        return []
    best = max(axes, key=lambda axis: axis.merit)
    used = {column for axis in axes for column in (axis.column, *axis.helpers)}
    numeric = (grid.kind == Kind.NUMBER).sum(axis=0) > 1
    numeric[list(used)] = False
    if not numeric.any() and best.note and not best.headed:
        return []
    # Date columns with no values between them date the same table.
    passed = np.cumsum(numeric)
    groups: dict[int, Axis] = {}
    for axis in sorted(axes, key=lambda axis: axis.merit, reverse=True):
        own = axis.distinct == len(axis.rows) and not SIDE_DATE.search(axis.heading)
        if own and passed[axis.column] < passed[-1]:
            groups.setdefault(int(passed[axis.column]), axis)
    leaders = [groups[count] for count in sorted(groups)]
    if len(leaders) < 2 or best not in leaders:
        return [best]
    sizes = np.diff([*sorted(groups), passed[-1]])
    stems = {re.sub(r"[\W\d_]", "", axis.heading.lower()) for axis in leaders}
    apart = all(not grid.kind[a.rows, min((a.column, *a.helpers)) - 1].any() for a in leaders[1:])
    return leaders if apart or len(stems) == 1 or len(set(sizes)) == 1 else [best]


def _dated_blocks(grid: Grid, axis: Axis, columns: Positions, record: Record) -> list[Block]:
    """The table along one axis, or several if they are stacked with the dates starting afresh."""
    if axis.note:
        record.note(axis.note)
    axis = without_stamp(grid, axis, columns, record)
    axis = carry_dates(grid, axis, columns, record)
    kind = grid.kind[:, columns]
    keep = ~_stray_dates(grid, axis, kind)
    axis = replace(axis, rows=axis.rows[keep], stamps=axis.stamps[keep])
    times, grains = settle_times(grid, axis, record), axis.stamps["grain"].copy()
    days = grains == Grain.DAY
    if (grains == Grain.MONTH).any() and (times[days] == times[days].astype("datetime64[M]")).all():
        grains[days] = Grain.MONTH
    other = kind.any(axis=1) | (grid.kind[:, axis.column] != Kind.EMPTY)
    other[axis.rows] = False
    others = np.flatnonzero(other)
    _report_other_rows(grid, axis, columns, others, record)
    starts = [0]
    gaps = np.flatnonzero(np.diff(np.searchsorted(others, axis.rows)) > 0) + 1
    again = pd.Index(axis.keys).duplicated()[gaps]
    # A table of years by months that is too wide for its page goes on below with other months.
    for gap in np.flatnonzero(again)[:MAX_TABLES]:
        top, head = axis.rows[0] - 1, axis.rows[gaps[gap]] - 1
        if only_parts_of_year(grid, head, columns):
            again[gap] = grid.texts(head, columns[:9]).equals(grid.texts(top, columns[:9]))
    if again.any() and not ((kind[axis.rows] >= Kind.TEXT).mean(axis=0) > 0.9).any():
        starts += gaps[again | (grains[gaps] != grains[gaps - 1])][:MAX_TABLES].tolist()
    blocks: list[Block] = []
    for start, stop in pairwise([*starts, len(axis.rows)]):
        low, high = np.searchsorted(
            others, [axis.rows[start - 1] if start else 0, axis.rows[start]]
        )
        above = others[low:high][-HEAD:]
        if grid.transposed and not others[:high].size:
            above = others[others > axis.rows[-1]][:HEAD]  # The names stand at the right.
        titles = tuple(
            first_text(grid, row, np.r_[axis.column, columns[:20]]) for row in above[::-1]
        )
        if blocks and not kind[above].any():
            above = blocks[-1].above
        rows, part = axis.rows[start:stop], slice(start, stop)
        mended, own = follow_headings(grid, rows, columns, above, axis.column, record)
        blocks.append(
            Block(mended, rows, own, above, axis.column, times[part], grains[part], titles)
        )
    return blocks


def _stray_dates(grid: Grid, axis: Axis, kind: np.ndarray) -> np.ndarray:
    """Dates without values that a line of text parts from the table, such as a release date."""
    valued = np.flatnonzero(((kind == Kind.NUMBER) | (kind == Kind.MISSING)).any(axis=1)[axis.rows])
    if not valued.size:
        return np.zeros(len(axis.rows), dtype=bool)
    run = np.cumsum(np.diff(axis.rows, prepend=-1) > 1)
    return (run < run[valued[0]]) | (run > run[valued[-1]])


def _report_other_rows(
    grid: Grid, axis: Axis, columns: Positions, others: Positions, record: Record
) -> None:
    numeric = columns[(grid.kind[np.ix_(axis.rows, columns)] == Kind.NUMBER).any(axis=0)]
    valued = (grid.kind[np.ix_(others, numeric)] == Kind.NUMBER).any(axis=1)
    valued &= grid.kind[others, axis.column] != Kind.TIME_HEADING  # Headings may be numbers.
    damaged = matches(grid.texts(others, axis.column), r"^\W*\d|\d\W*$") & (
        others == axis.rows[0] - 1
    )
    lost = others[valued & ((others > axis.rows[0]) | damaged)]
    if lost.size:
        label = grid.text(lost[0], axis.column)
        found = f"{grid.name_rows(lost)}, with numbers but no readable date"
        found += f" ({quoted(label, 40)})" if label else ""
        if len(lost) > max(3, len(axis.rows) / 2):
            raise InputError(
                f"Too much of the table would be lost: {found}. Correct the dates, or say where "
                "they are."
            )
        # A row of totals is no loss, but a label that starts with a digit may be a mistyped date.
        if matches(grid.texts(lost, axis.column), r"^\W*\d").any():
            record.caution(f"Left out {found}.")
        record.note(f"Left out {found}.")
    if (notes := others[~valued & (others > axis.rows[0])]).size:
        record.note(f"Skipped {grid.name_rows(notes)}, with notes but no data.")


def _unread_dates(block: Block) -> str:
    """Ask about a line of labels that look like dates in an unknown form."""
    grid, rows = block.grid, block.rows
    for column in np.flatnonzero((grid.kind[rows] >= Kind.DATE).mean(axis=0) > 0.8)[:3]:
        headed = (grid.kind[: rows[0], column] == Kind.TIME_HEADING).any()
        if headed or matches(grid.texts(rows[:200], column), r"\d").mean() > 0.8:
            return (
                f"Does {grid.column_noun} {grid.column_mark(column)} hold dates? "
                f"{quoted(grid.text(rows[0], column))} is not in a known form, so the values were "
                "kept in the file's order. If the newest is first, write the dates as "
                "year-month-day."
            )
    return ""
