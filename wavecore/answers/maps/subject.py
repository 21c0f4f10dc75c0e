"""What a map is drawn of, and what the two kinds of map have in common."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.maps.patches import Mask
from wavecore.checks import Floats
from wavecore.errors import InputError
from wavecore.lazy import cached_property
from wavecore.observations import Observations
from wavecore.series.autoregression import first_order_root
from wavecore.series.stale import find_stale, stale_changes
from wavecore.series.validation import standardise, testable
from wavecore.unitroot.adf import ADF

FEWEST_DATES = 32
MOST_DATES = 10_000
"""A longer series is averaged in blocks. No screen could show its fastest swings anyway."""
_CLEARLY_STATIONARY = -3.43
"""The 1% critical value of the Dickey–Fuller t-ratio with a constant (MacKinnon 2010)."""
_HIGHEST_ROOT = 0.98
"""A turbulent start can make that test reject in a series that plainly wanders."""


@dataclass(frozen=True, eq=False)
class Mapped:
    """The series as they are transformed, one in each row of ``values``, about their means.

    Each date stands for ``block`` observations. ``live`` is false, and the value zero, where that
    series is stale.
    """

    values: Floats
    live: Mask
    index: pd.Index
    names: tuple[str | None, ...]
    frequency: str
    changes: bool
    block: int
    notes: tuple[str, ...]

    @cached_property
    def all_live(self) -> Mask:
        return np.asarray(self.live.all(axis=0))

    def frame(self, cells: Any, periods: Floats) -> pd.DataFrame:
        return pd.DataFrame(cells, pd.Index(periods * self.block, name="period"), self.index)


def mapped(columns: Sequence[Observations], changes: bool | str, notes: Sequence[str]) -> Mapped:
    """Take changes if asked or if any series wanders, and find the stale stretches."""
    checks.choice("changes", changes, ("auto", True, False))
    for series in columns:
        series.require(FEWEST_DATES, "a map by time and scale")
        testable(series)
    block = -(-len(columns[0].values) // MOST_DATES)
    dropped = len(columns[0].values) % block

    def blocks(rows: list[Any]) -> Any:
        return np.array(rows)[:, dropped:].reshape(len(rows), -1, block)

    values = blocks([series.values - series.values.mean() for series in columns]).mean(axis=-1)
    live = ~blocks([_stale(series.values) for series in columns]).any(axis=-1)
    if changes == "auto":
        changes = any(map(_wanders, values))
    if changes:
        values = np.diff(values, prepend=values[:, :1])
        # The first date has no change. The mean change stands in for it, and so adds no swing.
        values[:, 0] = values[:, 1:].mean(axis=-1)
    for series, row, used in zip(columns, values, live, strict=True):
        if used.sum() < FEWEST_DATES or np.ptp(row[used]) <= 1e-12 * np.ptp(series.values):
            raise InputError(
                f"{series.subject} hardly ever moves, so it has no map by time and scale. Choose "
                "another column or date range, or a coarser frequency."
            )
        row[:] = np.where(used, row - row[used].mean(), 0)
    first = columns[0]
    index = first.index[dropped + block // 2 :: block]
    names = tuple(series.name for series in columns)
    said = list(notes)
    if block > 1:
        said.append(
            f"The map is of means of {block} observations. To see faster swings, choose a range "
            f"of at most {MOST_DATES:,}."
        )
    if stale := np.count_nonzero(~live.all(axis=0)):
        said.append(f"{stale * block:,} stale or filled-in dates are left out.")
    return Mapped(values, live, index, names, first.frequency, bool(changes), block, tuple(said))


def _stale(values: Floats) -> Mask:
    """Stale quotes, in levels or in returns, and the jump with which they catch up."""
    stale = find_stale(values) | stale_changes(values)
    return stale | np.append(False, stale[:-1])


def _wanders(values: Floats) -> bool:
    """Whether a unit root is left standing. Taking changes in doubt does a map little harm."""
    with np.errstate(divide="ignore", invalid="ignore"):
        values = standardise(values, "c")
        rejected = ADF("c", "bic").statistic(values) < _CLEARLY_STATIONARY
        return not (rejected and first_order_root(values, "c") < _HIGHEST_ROOT)


@dataclass(frozen=True, eq=False, repr=False)
class ScaleMap:
    """Frames with a row for each period, in observations, and a column for each date.

    ``inside`` is false where the ends of the sample or a stale stretch spoil a cell. ``patches``
    has a row for each patch that is not chance, the weightiest first, and ``outlined`` holds that
    row's number in each of its cells, and 0 elsewhere.
    """

    pvalues: pd.DataFrame
    inside: pd.DataFrame
    outlined: pd.DataFrame
    patches: pd.DataFrame
    subject: Mapped
    draws: int

    @property
    def notes(self) -> tuple[str, ...]:
        """What was done to the data."""
        return self.subject.notes

    @property
    def changes(self) -> bool:
        """Whether the map is of the changes, and not of the series as given."""
        return self.subject.changes

    def to_frame(self) -> pd.DataFrame:
        """The patches that are not chance."""
        return self.patches.copy()
