"""Several series over their common span, checked, or a refusal that names the column at fault."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats
from wavecore.errors import InputError
from wavecore.series.detrending import detrend
from wavecore.series.validation import standardise, testable
from wavecore.timeline import date_label, infer_frequency

MAX_SERIES = 20
MAX_ROWS = 100_000
REDUNDANT = 1e-6
"""A series is redundant if the others leave less than this share of its size unexplained."""


@dataclass(frozen=True, eq=False)
class Panel:
    """Checked series, one a row of ``values``."""

    values: Floats
    names: tuple[str, ...]
    index: pd.Index
    notes: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        return len(self.names)

    @property
    def nobs(self) -> int:
        return len(self.index)

    def series(self, name: str) -> pd.Series:
        return pd.Series(self.values[self.names.index(name)], self.index, name=name)

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.values.T, self.index, list(self.names))

    def select(self, positions: Sequence[int]) -> "Panel":
        """Some of the series, which need no second check."""
        names = tuple(self.names[k] for k in positions)
        return Panel(self.values[list(positions)], names, self.index, self.notes)

    def with_first(self, dependent: Any) -> "Panel":
        """The same series with the one named ``dependent`` first. None keeps their order."""
        if dependent is None:
            return self
        first = self.names.index(checks.choice("dependent", str(dependent), self.names))
        return self.select([first, *(k for k in range(self.count) if k != first)])

    def standardised(self, trend: str) -> tuple[Floats, Floats]:
        """The series in units that cost no digits, and what each was divided by."""
        values = standardise(self.values, trend)
        return values, np.ptp(self.values, axis=-1) / np.ptp(values, axis=-1)

    def require(self, needed: int, purpose: str, remedy: str = "") -> None:
        """Refuse fewer than ``needed`` common observations."""
        _require(self.count, self.nobs, needed, purpose, remedy)

    def too_regular(self, position: int, test: str) -> InputError:
        """The refusal for a series that leaves a statistic undefined."""
        return InputError(
            f"Column “{self.names[position]}” is too regular for {test}: it hardly ever changes, "
            "or it follows exactly from the other columns and past values. Leave it out, or "
            "choose another date range or a coarser frequency."
        )


def observations_needed(count: int) -> int:
    """The least that any test of ``count`` series asks for."""
    return 4 * count + 16


def triangular_factor(rows: Floats) -> Floats:
    """The lower factor of rows × rowsᵀ. Not forming that product keeps twice the digits."""
    return np.asarray(np.linalg.qr(rows.mT, mode="r")).mT


def first_dependent(rows: Floats, factor: Floats) -> int | None:
    """The first of ``rows`` that those before it explain, given their ``triangular_factor``."""
    sizes = np.linalg.norm(rows, axis=-1)
    explained = np.abs(np.diagonal(factor)) <= REDUNDANT * sizes + 1e-13 * sizes.max()
    return int(explained.argmax()) if explained.any() else None


def as_panel(frame: Any) -> Panel:
    """Check a table with a series in each column and time down the rows."""
    if isinstance(frame, Panel):
        return frame
    table, notes = _common_span(_as_table(frame))
    count = table.shape[1]
    _require(count, len(table), observations_needed(count), "a cointegration test")
    try:
        columns = [testable(table.iloc[:, k]) for k in range(count)]
    except InputError as error:
        # After a cut, observations are counted from the start of the common span.
        raise InputError(" ".join([*notes, str(error)])) from None
    values = np.array([column.values for column in columns])
    panel = Panel(values, tuple(table.columns), table.index, notes)
    _refuse_redundant(panel)
    return panel


def _require(count: int, nobs: int, needed: int, purpose: str, remedy: str = "") -> None:
    if nobs < needed:
        remedy = remedy or f"Use a longer span{' or fewer series' if count > 2 else ''}."
        raise InputError(
            f"The {count} series have {nobs:,} observations in common, and {purpose} on {count} "
            f"series needs at least {needed:,}. {remedy}"
        )


def _as_table(frame: Any) -> pd.DataFrame:
    try:
        if isinstance(frame, list | tuple) and all(isinstance(x, pd.Series) for x in frame):
            frame = pd.concat(frame, axis=1, sort=True)
        table = pd.DataFrame(frame)
    except (ValueError, TypeError) as error:
        raise InputError(
            "A table is needed here, with a series in each column and time down the rows."
        ) from error
    if not 2 <= table.shape[1] <= MAX_SERIES:
        turned = " Time must run down the rows." if table.shape[1] > len(table) else ""
        raise InputError(
            f"A cointegration test takes 2 to {MAX_SERIES} series, not {table.shape[1]:,}. Choose "
            f"{'more' if table.shape[1] < 2 else 'fewer'} columns.{turned}"
        )
    if len(table) > MAX_ROWS:
        raise InputError(
            f"The series have {len(table):,} observations, and a cointegration test takes at "
            f"most {MAX_ROWS:,}. Choose a shorter date range or a coarser frequency."
        )
    named = isinstance(frame, pd.DataFrame | Mapping)
    names = [str(name) if named else f"Series {k}" for k, name in enumerate(table.columns, 1)]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"Two columns are called “{name}”. Leave one out, or rename it.")
    dated = isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex)
    index = table.index if dated else pd.RangeIndex(1, len(table) + 1)
    return table.set_axis(names, axis=1).set_axis(index)


def _common_span(table: pd.DataFrame) -> tuple[pd.DataFrame, tuple[str, ...]]:
    present = table.notna().to_numpy()
    for name, any_value in zip(table.columns, present.any(axis=0), strict=True):
        if not any_value:
            raise InputError(f"Column “{name}” has no values. Leave it out.")
    starts, ends = present.argmax(axis=0), len(table) - present[::-1].argmax(axis=0)
    start, end = starts.max(), ends.min()
    late, early = table.columns[starts.argmax()], table.columns[ends.argmin()]
    if start >= end:
        raise InputError(
            f"Column “{early}” ends before “{late}” starts, so they have no observations in "
            "common. Leave one of them out."
        )
    if end - start == len(table):
        return table, ()
    cut = table.iloc[start:end]
    first, last = (date_label(when, infer_frequency(table.index)) for when in cut.index[[0, -1]])
    causes = []
    if start > starts.min():
        causes.append(f"“{late}” starts last")
    if end < ends.max():
        causes.append(f"“{early}” ends first")
    reason = f": {' and '.join(causes)}" if causes else ""
    return cut, (f"The series were cut to their common span, {first} to {last}{reason}.",)


def _refuse_redundant(panel: Panel) -> None:
    changes = detrend(np.diff(panel.standardised("c")[0]), "c")
    changes /= np.linalg.norm(changes, axis=-1, keepdims=True)
    position = first_dependent(changes, triangular_factor(changes))
    if position is not None:
        weights = np.abs(np.linalg.lstsq(changes[:position].T, changes[position])[0])
        sources = [f"“{panel.names[k]}”" for k in np.flatnonzero(weights > 1e-4 * weights.max())]
        kind = "combination" if len(sources) > 1 else "copy"
        raise InputError(
            f"Column “{panel.names[position]}” is redundant: apart from units, a constant or a "
            f"trend, it is an exact {kind} of {', '.join(sources)}. Leave one of these columns out."
        )
