"""From a sheet's cells to one dataset: choose a frequency, join its tables, tidy the ends."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wavecore.data.dataset import Dataset
from wavecore.data.gaps import holidays, span_label
from wavecore.data.joining import side_by_side
from wavecore.data.reading.blocks import Block
from wavecore.data.reading.doubts import raise_doubts
from wavecore.data.reading.grid import Grid, Kind
from wavecore.data.reading.layout import find_blocks
from wavecore.data.reading.legend import (
    legend_lines,
    settle_dashes,
    settle_words,
    stated_frequencies,
    without_missing_codes,
)
from wavecore.data.reading.record import Record, require_size
from wavecore.data.reading.reshaping import reshape
from wavecore.data.reading.times import frequency_of
from wavecore.data.reading.vocabulary import GENERIC
from wavecore.data.wording import counted, listed, quoted
from wavecore.errors import InputError
from wavecore.timeline import date_label


def read_grid(grid: Grid, record: Record) -> Dataset:
    """Read the tables of a sheet that have the chosen frequency."""
    record.preview = grid.corner()
    stated = stated_frequencies(grid)
    blocks = find_blocks(grid, record)
    legend = legend_lines(grid, blocks)
    blocks = _at_one_frequency(blocks, record)
    settle_dashes(blocks, legend, record)
    settle_words(blocks, legend, record)
    parts = [reshape(block, record) for block in blocks]
    dataset = parts[0]
    if len(parts) > 1:
        record.note(f"The sheet holds {len(parts)} tables, which were joined on their dates.")
        dates = len(pd.unique(np.concatenate([part.frame.index for part in parts])))
        require_size(dates, sum(part.frame.shape[1] for part in parts))
        generic = all(GENERIC.match(name) for part in parts for name in part.frame)
        dataset = side_by_side(parts, _titles(blocks), rename=generic)
    dataset = _without_empty_parts(without_missing_codes(dataset, legend, record), record)
    _note_text_cells(dataset, record)
    frame, frequency = dataset.frame, dataset.frequency
    record.note(
        f"Found {counted(frame.shape[1], 'series', 'series')} in {counted(len(frame), 'row')}: "
        f"{frequency}, {span_label(frame.index, frequency)}."
    )
    raise_doubts(dataset, stated, record)
    return dataset


def _at_one_frequency(blocks: list[Block], record: Record) -> list[Block]:
    """Of the first table's frequencies take the finest, and every table that shares it."""
    found: dict[str, list[Block]] = {}
    for block in blocks:
        valued = (block.kinds() == Kind.NUMBER).any(axis=1)
        if block.times is None or block.grains is None:
            found["undated"] = [block]
            continue
        grains, counts = np.unique(block.grains[valued], return_counts=True)
        # One or two odd dates do not make a finer table.
        for grain in grains[np.argsort(counts < min(3, counts.max(initial=0)), kind="stable")]:
            own = block.grains == grain
            frequency = frequency_of(block.times[own], grain)
            daily = next((name for name in found if name.endswith("daily")), frequency)
            frequency = daily if frequency.endswith("daily") else frequency
            found.setdefault(frequency, []).append(block if own.all() else block.only(own))
    if not found:
        raise InputError(
            "Dates were found, but no numbers beside them. Check that the download holds data, "
            "and that its columns are separated as expected."
        )
    if len(found) == 1 and "frequency" not in record.options:
        return next(iter(found.values()))
    sizes = {name: counted(sum(len(b.rows) for b in found[name]), "date") for name in found}
    choices = {name: f"{name.capitalize()} ({size})" for name, size in sizes.items()}
    chosen = record.decide("frequency", next(iter(found)), choices)
    if chosen not in found:
        raise InputError(
            f"The file has no {chosen} table; its dates are {listed(found, len(found))}. To "
            "convert a series to another frequency, read it first."
        )
    if rest := [choices[name].lower() for name in found if name != chosen]:
        record.note(
            f"The file mixes frequencies. The {chosen} data were read; choose another frequency "
            f"for the rest: {listed(rest, len(rest))}."
        )
    return found[chosen]


def _titles(blocks: list[Block]) -> list[str]:
    """The nearest line above the tables that differs for each, or else their numbers."""
    for titles in zip(*(block.titles for block in blocks), strict=False):
        if len(set(titles)) == len(titles) and all(titles):
            return list(titles)
    return [f"Table {number}" for number in range(1, len(blocks) + 1)]


def _without_empty_parts(dataset: Dataset, record: Record) -> Dataset:
    frame, frequency = dataset.frame, dataset.frequency
    present = frame.notna().to_numpy()
    if not present.any():
        raise InputError(
            "No numbers are left. Check the decimal mark, and the number for a missing value."
        )
    columns, rows = (
        present.any(axis=0) | frame.columns.isin(dataset.text_cells),
        present.any(axis=1),
    )
    if not columns.all():
        names = frame.columns[~columns]
        record.note(f"Left out series with no values: {listed(map(quoted, names), len(names))}.")
    if dataset.text_cells:
        rows |= frame.index.isin(np.concatenate([c.index for c in dataset.text_cells.values()]))
    keep = np.maximum.accumulate(rows) & np.maximum.accumulate(rows[::-1])[::-1]
    if not keep.all():
        record.note(f"Trimmed {counted(int((~keep).sum()), 'date')} without values at the ends.")
    if frequency == "business-daily":
        weekdays = frame.index.day_of_week
        closed = ~np.isin(weekdays, weekdays[rows])
        closed[~closed] = holidays(~rows[~closed])
        if skipped := int((closed & keep).sum()):
            record.note(
                f"Skipped {counted(skipped, 'day')} without values: weekends or market holidays."
            )
        keep &= ~closed
    return (
        dataset
        if keep.all() and columns.all()
        else replace(dataset, frame=frame.loc[keep, columns])
    )


def _note_text_cells(dataset: Dataset, record: Record) -> None:
    if total := sum(map(len, dataset.text_cells.values())):
        cells = (
            f"{quoted(text, 30)} in {quoted(name)} at {date_label(when, dataset.frequency)}"
            for name, column in dataset.text_cells.items()
            for when, text in column.items()
        )
        record.note(f"Text stands where a number should be: {listed(cells, total, 3)}.")
