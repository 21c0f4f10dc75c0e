"""Tables of years by months or quarters, whichever of the two runs down the page."""

from dataclasses import dataclass

import numpy as np

from wavecore.data.reading.axes import parts_of_year
from wavecore.data.reading.blocks import Block
from wavecore.data.reading.fiscal import first_month, is_fiscal, years_to_add
from wavecore.data.reading.grid import Kind, Positions
from wavecore.data.reading.numbers import matches
from wavecore.data.reading.record import Record
from wavecore.data.reading.times import Times
from wavecore.data.reading.vocabulary import Grain
from wavecore.data.wording import quoted


@dataclass(frozen=True, eq=False)
class Matrix:
    """``columns`` has a row for each month, in the file's order, and a column for each series."""

    columns: Positions
    months: np.ndarray
    grain: Grain
    heading_row: int


def find_matrix(block: Block, columns: Positions) -> Matrix | None:
    """The months or quarters that head these columns of an annual table, if any do."""
    if block.grains is None or (block.grains != Grain.YEAR).any():
        return None
    grid = block.grid
    for row in block.above[::-1]:
        if np.array_equal(grid.value[row, columns][:13], np.arange(1, 13)):
            return Matrix(columns[:, None], np.arange(1, 13), Grain.MONTH, row)
        texts = grid.texts(row, columns)
        if "Q5" in texts.to_pylist():  # quintiles
            continue
        grains, months = parts_of_year(grid, row, columns).T
        # Fewer than six months count only if nothing else heads the table, and M1 is not money.
        named = grains.all() and not matches(texts, r"\d").any()
        for grain, fewest in ((Grain.MONTH, 4 if named else 6), (Grain.QUARTER, 4)):
            own = np.flatnonzero(grains == grain)
            order = list(dict.fromkeys(months[own]))
            if len(order) < fewest or len(columns) - len(own) > 28 + len(own):
                continue
            # Months that come again are another series if all do, and else a summary.
            places = [own[months[own] == month] for month in order]
            count = min(map(len, places))
            table = np.array([columns[place[:count]] for place in places])
            return Matrix(table, np.array(order), grain, row)
    return None


def unfolded_times(block: Block, years: Times, matrix: Matrix, record: Record) -> Times:
    """The date of each cell, year by year."""
    months = matrix.months
    label = block.grid.text(block.rows[0], block.time_column or 0)
    record.note(f"Years by {matrix.grain.name.lower()}s were unfolded into one run of dates.")
    first = first_month(np.repeat([0, 1], len(months)), np.tile(months, 2))
    if first > 1:
        months = months + 12 * years_to_add(months, first, label, record)
    elif is_fiscal(label):
        record.caution(
            f"{quoted(label)} is a fiscal year, but the file does not say when it starts. Its "
            "parts were dated from January, so the dates may be some months out."
        )
    return (years.astype("datetime64[M]")[:, None] + (months - 1)).astype(years.dtype).ravel()


def section_titles(block: Block, matrix: Matrix) -> list[str]:
    """For each series, the last line without values before its first month, if there is one."""
    grid, bare = block.grid, block.columns[~block.kinds().any(axis=0)]
    titles = bare[grid.kind[matrix.heading_row, bare] == Kind.TEXT]
    before = np.searchsorted(titles, matrix.columns[0])
    return [grid.text(matrix.heading_row, titles[at - 1]) if at else "" for at in before]
