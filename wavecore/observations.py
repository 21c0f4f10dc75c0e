"""Turn whatever a caller passes as a series into finite floats, or say what is wrong and where."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.errors import InputError
from wavecore.lazy import cached_property
from wavecore.limits import MAX_OBSERVATIONS
from wavecore.timeline import date_label, infer_frequency

# Squares of values outside this range overflow or vanish.
_SMALLEST, _LARGEST = 1e-140, 1e140


@dataclass(frozen=True, eq=False)
class Observations:
    """One checked series. Undated observations are numbered from 1, as they were given.

    ``notes`` say what was dropped. A public function passes them on in its result.
    """

    values: Floats
    index: pd.Index
    name: str | None = None
    notes: tuple[str, ...] = ()

    @cached_property
    def frequency(self) -> str:
        return infer_frequency(self.index)

    @property
    def subject(self) -> str:
        """The series as the subject of a sentence."""
        return _subject(self.name)

    def place(self, position: int) -> str:
        """The date, or else the number, of the observation at a zero-based position."""
        return date_label(self.index[position], self.frequency)

    def require(self, needed: int, purpose: str, remedy: str = "Use a longer series.") -> None:
        """Refuse a series with fewer than ``needed`` observations."""
        if len(self.values) < needed:
            raise InputError(
                f"{self.subject} has {len(self.values):,} observations, and {purpose} needs at "
                f"least {needed:,}. {remedy}"
            )

    def require_variation(self) -> None:
        """Refuse a series that is constant up to rounding error."""
        if np.ptp(self.values) <= 8 * np.spacing(np.abs(self.values).max()):
            raise InputError(
                f"{self.subject} is constant (it is {self.values[0]:g} from {self.place(0)} to "
                f"{self.place(-1)}), so there is nothing to analyse. Choose another column or "
                "date range."
            )


def as_observations(y: Any) -> Observations:
    """Check an array, list or pandas object that holds one series, oldest value first.

    Missing values at the ends, as ``diff()`` leaves, are dropped with a note.
    """
    if isinstance(y, Observations):
        return y
    column = _one_column(y)
    dated = isinstance(column.index, pd.DatetimeIndex | pd.PeriodIndex)
    index = column.index if dated else pd.RangeIndex(1, len(column) + 1)
    name = None if column.name is None else str(column.name)
    if dated and not (index.is_monotonic_increasing and index.is_unique):
        raise InputError(
            f"{_subject(name)} has dates that are missing, repeated or not in time order. Sort "
            "it oldest first, with one value for each date."
        )
    present = column.notna().to_numpy()
    if not present.any():
        raise InputError(f"{_subject(name)} has no values. Choose another column.")
    kept, notes = _between_ends(present, "missing value")
    if notes:
        column, index = column.iloc[kept], index[kept]
    numeric = pd.api.types.is_numeric_dtype(column)
    numbers = column if numeric else pd.to_numeric(column.astype("string"), errors="coerce")
    values = numbers.to_numpy(dtype=float, na_value=np.nan, copy=True)
    series = Observations(values, index, name, notes)
    _refuse_unusable(series, column)
    return series


def trim_ends(frame: pd.DataFrame) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """A table from its first complete row to its last, and a note if that drops any.

    Call it before checking the columns one by one, which could leave them out of line.
    """
    complete = frame.notna().to_numpy().all(axis=1)
    if not complete.any():
        raise InputError("The series have no dates in common. Choose series that overlap.")
    kept, notes = _between_ends(complete, "incomplete row")
    return frame.iloc[kept], notes


def _between_ends(present: np.ndarray, noun: str) -> tuple[slice, tuple[str, ...]]:
    counts = {"start": int(present.argmax()), "end": int(present[::-1].argmax())}
    dropped = " and ".join(
        f"{count:,} {noun if count == 1 else f'{noun}s'} at the {side}"
        for side, count in counts.items()
        if count
    )
    notes = (f"Dropped {dropped}.",) if dropped else ()
    return slice(counts["start"], len(present) - counts["end"]), notes


def _subject(name: str | None) -> str:
    return "The series" if name is None else f"Column “{name}”"


def _one_column(y: Any) -> pd.Series:
    if isinstance(y, pd.DataFrame) and y.shape[1] == 1:
        y = y.iloc[:, 0]
    if not isinstance(y, pd.Series):
        try:
            array = y if isinstance(y, np.ma.MaskedArray) else np.asarray(y)
        except ValueError:
            array = np.empty(())
        if array.ndim == 2 and array.shape[1] == 1:
            array = array[:, 0]
        if array.ndim != 1:
            raise InputError(
                "One series is needed here: a list, an array or a single column of numbers. "
                "From a table, pick one column."
            )
        y = pd.Series(array)
    if pd.api.types.is_complex_dtype(y):
        raise InputError("The series holds complex numbers. Pass real numbers.")
    if not 0 < len(y) <= MAX_OBSERVATIONS:
        raise InputError(
            f"The series has {len(y):,} observations; from 1 to {MAX_OBSERVATIONS:,} are "
            "accepted. Choose another date range or frequency."
        )
    return y


def _refuse_unusable(series: Observations, column: pd.Series) -> None:
    bad = np.flatnonzero(~np.isfinite(series.values))
    if bad.size:
        first = int(bad[0])
        where = series.place(first) + (f" (and {bad.size - 1:,} more)" if bad.size > 1 else "")
        if np.isinf(series.values[first]):
            problem = f"an infinite value at {where}. Correct or remove it"
        elif column.isna().iloc[first]:
            problem = f"a gap at {where}. Fill it, or use a stretch without gaps"
        else:
            text = str(column.iloc[first])[:40]
            problem = f"the text “{text}” at {where}. Replace it with a number"
        raise InputError(f"{series.subject} has {problem}.")
    size = np.abs(series.values).max()
    if size and not _SMALLEST < size < _LARGEST:
        raise InputError(
            f"{series.subject} has values of size {size:.0e}, too extreme to square. Express it "
            "in other units."
        )
