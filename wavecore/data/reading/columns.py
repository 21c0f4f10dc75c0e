"""Sort a table's columns into series, labels, and numbers that are not data."""

from collections import Counter

import numpy as np
import pandas as pd

from wavecore.data.reading import vocabulary as words
from wavecore.data.reading.blocks import Block
from wavecore.data.reading.grid import Kind, Positions
from wavecore.data.reading.numbers import matches
from wavecore.data.reading.record import Record
from wavecore.data.wording import listed, plural, quoted


def sort_columns(block: Block) -> tuple[Positions, Positions, Positions]:
    """The columns of numbers, those of labels, and those with a heading or marks but no values."""
    kinds = block.kinds()
    numbers, texts = (kinds == Kind.NUMBER).sum(axis=0), (kinds >= Kind.DATE).sum(axis=0)
    numeric = (numbers > 0) & (numbers >= texts / 2)
    # Rather than find no series at all, take a column in which text prevails, and report the text.
    numeric = numeric if numeric.any() else numbers > 0
    headed = block.grid.kind[np.ix_(block.above[-1:], block.columns)].any(axis=0)
    wide = not block.grid.transposed and block.times is not None and pd.Index(block.times).is_unique
    if wide and numeric.sum() == 1:
        # A lone series is named better by contrast with those that hold only missing values.
        numeric |= (texts == 0) & (kinds == Kind.MISSING).all(axis=0)
    empty = (
        ~numeric
        & (numbers + texts == 0)
        & (kinds.any(axis=0) | (headed & (not block.grid.transposed)))
    )
    return block.columns[numeric], block.columns[~numeric & (texts > 0)], block.columns[empty]


def column_headings(block: Block) -> dict[int, str]:
    """What each column is called in the row that heads the dates, or else in the nearest row.

    Where the dates run across, it is the most varied column of labels that calls each row.
    """
    grid, rows = block.grid, block.above
    if block.time_column is not None:
        # In a row of frequencies, "Month" does not say that a column holds months.
        rows = rows[~matches(grid.texts(rows, block.time_column), words.FREQUENCY_LABEL)]
    headings = dict.fromkeys(block.columns.tolist(), "")
    order = list(rows)
    if grid.transposed:
        order = sorted(
            rows, key=lambda row: len(grid.texts(row, block.columns[:500]).unique()) - row / 1e6
        )
    elif block.time_column is not None:
        order += list(rows[grid.kind[rows, block.time_column] == Kind.TIME_HEADING])
    for row in order:
        filled = block.columns[grid.kind[row, block.columns] != Kind.EMPTY]
        headings.update(zip(filled.tolist(), grid.texts(row, filled).to_pylist(), strict=True))
    return headings


def bookkeeping(block: Block, numeric: Positions, headings: dict[int, str]) -> np.ndarray:
    """Which columns of numbers count rows, repeat the calendar or hold codes."""
    grid = block.grid
    observed = np.array([bool(words.OBSERVATION.match(headings[column])) for column in numeric])
    if observed.any() and not grid.transposed:
        return ~observed
    found, uses = np.zeros(len(numeric), dtype=bool), Counter(headings.values())
    head = grid.value[np.ix_(block.rows[:50], numeric)]
    whole = np.flatnonzero((np.isnan(head) | (head == np.floor(head))).all(axis=0))
    years = None if block.times is None else pd.DatetimeIndex(block.times).year.to_numpy()
    for position in whole if not grid.transposed else ():
        column, heading = numeric[position], headings[numeric[position]]
        values = grid.value[block.rows, column]
        leads = position == 0 and (block.time_column is None or column < block.time_column)
        with np.errstate(invalid="ignore"):
            steps = np.diff(values)
        counting = len(values) > 2 and (np.abs(steps) == 1).mean() > 0.9
        calendar = words.CALENDAR.match(heading) and len(heading) > 1 and uses[heading] == 1
        unlabelled = words.ROW_NUMBER.match(heading) and (leads or heading)
        found[position] = (
            (counting and unlabelled and (leads or values[0] in (0, 1)))
            or (counting and leads and len(values) > 9 and min(values[0], values[-1]) in (0, 1))
            or (
                leads
                and not heading
                and block.above.size
                and pd.Index(values).is_unique
                and years is not None
            )
            or (calendar and _like_calendar(values))
            or (years is not None and np.array_equal(values, years))
            or words.CODE.match(heading)
            or (words.REMARK.search(heading) and len(pd.unique(values)) < 6)
        )
    return found & ~found.all()


def _like_calendar(values: np.ndarray) -> bool:
    values = values[~np.isnan(values)]
    return bool(((values >= 0) & (values <= 366)).all() or ((values > 999) & (values < 2200)).all())


def note_left_out(
    block: Block, columns: Positions, headings: dict[int, str], reason: str, record: Record
) -> None:
    if len(columns):
        grid = block.grid
        names = (quoted(headings[c], 40) if headings[c] else grid.column_mark(c) for c in columns)
        noun = plural(grid.column_noun, len(columns))
        record.note(f"Not series ({reason}): {noun} {listed(names, len(columns))}.")
