"""Turn one table into a dataset: a column a series, a row a date, oldest first."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wavecore.data.dataset import Dataset
from wavecore.data.gaps import MONTHS_IN
from wavecore.data.reading import vocabulary as words
from wavecore.data.reading.blocks import Block
from wavecore.data.reading.columns import (
    bookkeeping,
    column_headings,
    note_left_out,
    sort_columns,
)
from wavecore.data.reading.delimited import refuse_split_numbers
from wavecore.data.reading.grid import Kind, Positions
from wavecore.data.reading.matrix import Matrix, find_matrix, section_titles, unfolded_times
from wavecore.data.reading.naming import (
    Field,
    best_fields,
    choose_fields,
    descriptions,
    heading_fields,
    join_labels,
    under_sections,
)
from wavecore.data.reading.numbers import settle_marks
from wavecore.data.reading.panel import constant_within, find_series, key_fields
from wavecore.data.reading.record import Record, require_size
from wavecore.data.reading.times import Times, frequency_of, period_starts
from wavecore.data.reading.vocabulary import Grain
from wavecore.data.wording import counted, listed, make_unique, plural, quoted
from wavecore.errors import InputError
from wavecore.timeline import FREQUENCIES, date_label

DUPLICATES = {
    "refuse": "Stop and tell me",
    "first": "Keep the first in the file",
    "last": "Keep the last in the file",
    "mean": "Take their mean",
}


def reshape(block: Block, record: Record) -> Dataset:
    """Read a table whose dates all have one grain and which holds at least one number."""
    grid = block.grid
    numeric, labelled, empty = sort_columns(block)
    headings = column_headings(block)
    delimiter = record.guesses.get("delimiter")
    headed = [] if grid.transposed else [row for row in block.above if grid.widths[row] > 1]
    if delimiter and delimiter.value == "," and headed:
        refuse_split_numbers(grid, max(headed, key=lambda row: grid.widths[row]), block.rows)
    series, numeric_keys = find_series(block, labelled, numeric, headings, record)
    numeric = np.setdiff1d(numeric, numeric_keys)
    other = bookkeeping(block, numeric, headings)
    if series.any() and len(series) > 3 * series.max():
        fixed = other | constant_within(grid.value[np.ix_(block.rows, numeric)], series)
        other = other if fixed.all() else fixed
    note_left_out(block, numeric[other], headings, "row numbers, codes or dates", record)
    numeric = numeric[~other]
    if empty.size:
        # Named as they would have been, had they held values.
        both = np.union1d(numeric, empty)
        labels = join_labels(best_fields(heading_fields(block, both)), len(both))
        called = dict(zip(both.tolist(), labels, strict=True))
        note_left_out(block, empty, called, "no values", record)
    keys = key_fields(block, [*labelled.tolist(), *numeric_keys], series, headings)
    naming = {field.mark for field in keys} if series.any() else set()
    unused = np.array([c for c in labelled if grid.column_mark(c) not in naming], dtype=np.intp)
    note_left_out(block, unused, headings, "labels or text", record)

    times, grain = block.times, Grain.NONE if block.grains is None else block.grains[0]
    if matrix := find_matrix(block, numeric):
        rest = np.setdiff1d(numeric, matrix.columns)
        note_left_out(block, rest, headings, "summaries", record)
        if rest.size and matrix.grain == Grain.MONTH and 6 < len(matrix.months) < 12:
            record.caution(
                f"Only {len(matrix.months)} months were recognised. If {quoted(headings[rest[0]])} "
                "is another, write its name in English."
            )
        numeric, grain = matrix.columns.ravel(), matrix.grain
    cells = np.ix_(block.rows, numeric)
    values = settle_marks(grid.value[cells], grid.style[cells], record)
    text = np.where(np.isnan(values) & (grid.kind[cells] > Kind.MISSING), grid.ids[cells], -1)
    names, about = _names(block, matrix or numeric, keys, series.max() + 1, record)
    if matrix and times is not None:
        times, months = unfolded_times(block, times, matrix, record), len(matrix.months)
        values, text = (cells.reshape(len(times), -1) for cells in (values, text))
        series = series.repeat(months)

    if times is None:
        places = pd.Series(series).groupby(series).cumcount().to_numpy()
        index, frequency = pd.RangeIndex(1, places.max() + 2), "undated"
    else:
        valued = np.asarray(~np.isnan(values).all(axis=1))
        times, frequency = _regular(times, grain, series, valued, record)
        _note_order(times, series, record)
        places, moments = pd.factorize(times, sort=True)
        index = pd.DatetimeIndex(moments, name="date")
    require_size(len(index), len(names))
    slots = places * (series.max() + 1) + series
    values, keep = _merge_repeats(values, slots, index[places], frequency, record)
    table = np.full((len(index), series.max() + 1, values.shape[1]), np.nan)
    table[places[keep], series[keep]] = values[keep]
    frame = pd.DataFrame(table.reshape(len(index), -1), index, names, copy=False)

    rows, columns = np.nonzero(text >= 0)
    found = pd.Series(grid.words.take(text[rows, columns]).to_pylist(), index[places[rows]], "str")
    owners = found.groupby(series[rows] * values.shape[1] + columns)
    text_cells = {names[owner]: cells.sort_index() for owner, cells in owners}
    described = {name: more for name, more in zip(names, about, strict=True) if more}
    return Dataset(frame, frequency, text_cells=text_cells, descriptions=described)


def _names(
    block: Block, columns: Positions | Matrix, keys: list[Field], count: int, record: Record
) -> tuple[list[str], list[str]]:
    """The name and description of each series."""
    grid, owners, about = block.grid, [""], [""]
    if count > 1:
        chosen = choose_fields(keys, grid.column_noun, record)
        owners, about = join_labels(chosen, count), descriptions(keys, chosen, count)
        if chosen and "" in owners:
            record.caution(
                "Some rows have no label, and were kept as a series of their own. If they belong "
                "to another series, fill in its name."
            )
        told = listed(
            (quoted(f.heading) if f.heading else f"{grid.column_noun} {f.mark}" for f in chosen),
            len(chosen),
        )
        record.note(
            f"The table is long: it was split into {count:,} groups by {told or 'its keys'}."
        )
    if isinstance(columns, Matrix):
        measures = _matrix_names(block, columns, titled=count == 1)
        details = [""] * len(measures)
    elif count > 1 and len(columns) == 1:
        measures, details = [""], [""]
    else:
        fields = heading_fields(block, columns)
        chosen = choose_fields(fields, grid.row_noun, record)
        measures = under_sections(block, columns, join_labels(chosen, len(columns)))
        details = descriptions(fields, chosen, len(columns))
        if chosen:
            marks = listed((field.mark for field in chosen), len(chosen))
            rest = [
                row for row in block.above if grid.row_mark(row) not in {f.mark for f in chosen}
            ]
            also = f" Headings or notes fill {grid.name_rows(np.array(rest))}." if rest else ""
            record.note(f"The names are in {plural(grid.row_noun, len(chosen))} {marks}.{also}")
        elif block.above.size:
            record.note(f"Skipped {grid.name_rows(block.above)}, above the data.")
        if len(columns) == 1 and keys and words.GENERIC.match(measures[0]):
            best = [min(keys, key=lambda field: field.rank)]
            measures, details = join_labels(best, 1), descriptions(keys, best, 1)
        measures = [
            name or f"{grid.column_noun.title()} {grid.column_mark(column)}"
            for name, column in zip(measures, columns, strict=True)
        ]
    # The label at the left of the sheet comes first, whichever way the dates run.
    order = -1 if grid.transposed else 1
    names = [
        ", ".join(filter(None, (owner, measure)[::order])) or f"Series {number}"
        for number, owner in enumerate(owners, 1)
        for measure in measures
    ]
    unique = make_unique(names)
    if renamed := [new for new, old in zip(unique, names, strict=True) if new != old]:
        record.note(
            f"Repeated names were numbered: {listed(map(quoted, renamed), len(renamed), 3)}."
        )
    return unique, [" · ".join(filter(None, (a, b))) for a in about for b in details]


def _matrix_names(block: Block, matrix: Matrix, titled: bool) -> list[str]:
    """Several series are named by the headings beside their months, and one by the title."""
    first = matrix.columns[0]
    if len(first) == 1:
        return [_title(block, matrix) if titled else ""]
    mark, columns = block.grid.row_mark(matrix.heading_row), np.sort(matrix.columns.ravel())
    fields = [
        replace(field, labels=field.labels.take(np.searchsorted(columns, first)))
        for field in heading_fields(block, columns)
        if field.mark != mark
    ]
    names = join_labels(best_fields(fields), len(first))
    return names if len(set(names)) > 1 else section_titles(block, matrix)


def _title(block: Block, matrix: Matrix) -> str:
    """What the lines above a table of years by months call it."""
    grid, rows, lines = block.grid, block.above[:-1], []
    if grid.transposed:
        grid, rows = grid.transpose(), np.arange(matrix.columns.min())
    kinds = grid.kind[rows]
    # A title is text, and has no run of values or months beside it.
    others = ((kinds == Kind.NUMBER) | (kinds == Kind.PART_OF_YEAR)).sum(axis=1)
    for row in rows[(kinds == Kind.TEXT).any(axis=1) & (others < 2)]:
        cells = [grid.text(row, column) for column in np.flatnonzero(grid.kind[row])[:2]]
        label = cells[0].lower() if len(cells) == 2 else ""
        lines.append(
            (not label.startswith(("series title", "title")), "series" not in label, row, cells)
        )
    if not lines:
        return "Value"
    _, unlabelled, _, cells = min(lines)
    return cells[0] if unlabelled and not cells[0].lower().startswith("title") else cells[-1]


def _regular(
    times: Times, grain: int, series: np.ndarray, valued: np.ndarray, record: Record
) -> tuple[Times, str]:
    """Find the frequency, and date each period by its start unless that would merge rows."""

    def distinct(moments: Times) -> int:
        return len(pd.unique(pd.factorize(moments)[0] * (series.max() + 1) + series))

    longest = series == np.argmax(np.bincount(series))
    frequency = frequency_of(times[longest], grain)
    if frequency == "daily" and frequency_of(times[valued]) == "business-daily":
        frequency = "business-daily"
    starts = period_starts(times, frequency)
    # One merger is a repeat to ask about, such as today's quote after this month's.
    if distinct(starts) < distinct(times) - 1:
        pooled = frequency_of(times, grain)
        starts = period_starts(times, pooled)
        fits = distinct(starts) == distinct(times)
        return (
            (starts, pooled)
            if fits
            else (times, "irregular" if pooled in MONTHS_IN else "intraday")
        )
    if (starts != times).any() and frequency in MONTHS_IN:
        record.note(f"Each {FREQUENCIES[frequency].unit} is dated by its first day.")
    return starts, frequency


def _note_order(times: Times, series: np.ndarray, record: Record) -> None:
    order = np.argsort(series, kind="stable")
    moves = np.diff(times[order]).astype(np.int64)[np.diff(series[order]) == 0]
    if (moves < 0).any():
        found = "are not in time order" if (moves > 0).any() else "run newest first"
        record.note(f"The dates in the file {found}; they were sorted oldest first.")


def _merge_repeats(
    values: np.ndarray, slots: np.ndarray, dates: pd.Index, frequency: str, record: Record
) -> tuple[np.ndarray, np.ndarray]:
    """Give rows that share a series and a date one value. Also return which rows to keep."""
    repeated = pd.Index(slots).duplicated(keep=False)
    if not repeated.any():
        return values, ~repeated
    groups = pd.DataFrame(values[repeated]).groupby(slots[repeated])
    clash = (groups.transform("max") > groups.transform("min")).any(axis=1).to_numpy()
    named = dates[repeated][clash if clash.any() else slice(None)].unique().sort_values()
    where = listed((date_label(when, frequency) for when in named), len(named))
    how = "first"
    if clash.any():
        problem = f"The file has different values for the same date: {where}."
        how = record.decide("duplicates", "refuse", DUPLICATES, f"{problem} Which should be kept?")
        if how == "refuse":
            raise InputError(
                f"{problem} Remove the duplicate rows, or choose to keep the first, the last or "
                "their mean."
            )
        record.note(f"{problem} The {how} was kept.")
    else:
        record.note(
            f"Duplicate rows that agree were merged, at {counted(len(named), 'date')}: {where}."
        )
    values = values.copy()
    values[repeated] = groups.transform(how).to_numpy()
    return values, ~pd.Index(slots).duplicated()
