"""From a dataset to the series that a test sees: dates, frequency, spread, gaps, transformation."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wavecore.checks import choice
from wavecore.data.conversion import AGGREGATES, TARGETS, WEEKDAYS, coarser_frequencies, convert
from wavecore.data.dataset import Dataset
from wavecore.data.gaps import GAPS, close_gaps, span_label
from wavecore.data.wording import counted, listed, quoted
from wavecore.errors import InputError
from wavecore.timeline import FREQUENCIES, date_label, infer_frequency

TRANSFORMS = {
    "level": "Level (as it is)",
    "log": "Log",
    "difference": "Difference",
    "log_growth": "Log growth (%)",
    "seasonal_difference": "Seasonal difference",
    "seasonal_log_growth": "Seasonal log growth (%)",
}
_LABELS = {
    "level": "{}",
    "log": "log of {}",
    "difference": "change in {}",
    "log_growth": "log growth of {} (%)",
    "seasonal_difference": "seasonal change in {}",
    "seasonal_log_growth": "seasonal log growth of {} (%)",
}
_DAILY = {"daily", "business-daily"}


@dataclass(frozen=True)
class Preparation:
    """What to take from a dataset and what to do to it. Every field is plain JSON.

    ``column`` is the series under study ("" for the first) and ``columns`` the panel for methods
    that take several. ``start`` and ``end`` are ISO dates (a year, quarter or month means all of
    it) or, without dates, row numbers. ``frequency`` is a coarser one to convert to, by
    ``aggregate``, with weeks that end on ``weekday``. ``minus`` names a column to subtract.
    """

    column: str = ""
    columns: tuple[str, ...] = ()
    start: str | None = None
    end: str | None = None
    transform: str = "level"
    gaps: str = "refuse"
    frequency: str | None = None
    weekday: str = "Wednesday"
    aggregate: str = "last"
    minus: str | None = None

    def __post_init__(self) -> None:
        names = self.columns
        if not isinstance(names, list | tuple) or not all(isinstance(n, str) for n in names):
            raise InputError("columns must be a list of column names.")
        object.__setattr__(self, "columns", tuple(names))
        for name in ("column", "start", "end", "minus"):
            value = getattr(self, name)
            if not (isinstance(value, str) or (value is None and name != "column")):
                raise InputError(f"{name} must be text, not {quoted(value)}.")
        choice("transform", self.transform, TRANSFORMS)
        choice("gaps", self.gaps, GAPS)
        choice("frequency", self.frequency, (None, *TARGETS))
        choice("weekday", self.weekday, WEEKDAYS)
        choice("aggregate", self.aggregate, AGGREGATES)


@dataclass(frozen=True, eq=False)
class Prepared:
    """Columns without gaps, under their original names. ``label`` describes the first."""

    frame: pd.DataFrame
    frequency: str
    notes: tuple[str, ...]
    label: str

    @property
    def series(self) -> pd.Series:
        return self.frame.iloc[:, 0]

    @property
    def extent(self) -> str:
        """How many observations there are, and from when to when."""
        span = span_label(self.frame.index, self.frequency)
        return f"{len(self.frame):,} {self.frequency} observations, {span}"


def prepare(
    dataset: Dataset, preparation: Preparation, columns: Sequence[str] | None = None
) -> Prepared:
    """Prepare the series under study, or else ``columns`` over their common span.

    The steps run in this order: date range, frequency, spread, gaps, transformation. The spread is
    not taken when the column to subtract is itself one of ``columns``.
    """
    notes: list[str] = []
    names = [preparation.column or dataset.frame.columns[0]] if columns is None else list(columns)
    minus = preparation.minus or None
    if minus in names:
        if columns is None:
            raise InputError(f"{quoted(minus)} minus itself is zero. Subtract another column.")
        notes.append(f"No spread is taken, because {quoted(minus)} is one of the chosen columns.")
        minus = None
    frame = _select(dataset, names if minus is None else [*names, minus], preparation, notes)
    frame, frequency = _at_one_frequency(frame, dataset.frequency, preparation, notes)
    frame = close_gaps(frame, frequency, preparation.gaps, notes)
    subject = names[0]
    if minus is not None:
        frame, subject = frame[names].sub(frame[minus], axis=0), f"{subject} − {minus}"
        notes.append(f"Subtracted {quoted(minus)}, to give a spread.")
    frame = _transform(frame, frequency, preparation.transform, minus)
    if minus is not None and preparation.transform != "level":
        subject = f"({subject})"
    return Prepared(frame, frequency, tuple(notes), _LABELS[preparation.transform].format(subject))


def column_frequency(column: pd.Series, frequency: str) -> str:
    """A column's own frequency, which is coarser than its table's if it skips rows regularly."""
    present = column.index[column.notna()]
    if len(present) == len(column) or len(present) < 4:
        return frequency
    own = infer_frequency(present)
    if frequency == "irregular" or (frequency, own) == ("daily", "business-daily"):
        return own
    return own if own in coarser_frequencies(frequency) else frequency


def _select(
    dataset: Dataset, names: list[str], preparation: Preparation, notes: list[str]
) -> pd.DataFrame:
    if not names or len(set(names)) < len(names):
        raise InputError("Choose at least one column, and each column only once.")
    known = dataset.frame.columns
    for name in names:
        if name not in known:
            offered = listed(map(quoted, known), len(known), 8)
            raise InputError(f"There is no column {quoted(name)}. The columns are {offered}.")
    frame = dataset.frame[names]
    keep = np.ones(len(frame), dtype=bool)
    if preparation.start:
        keep &= frame.index >= _bounds(preparation.start, frame.index)[0]
    if preparation.end:
        keep &= frame.index < _bounds(preparation.end, frame.index)[1]
    frame = frame[keep]
    for name in names:
        _check_cells(frame[name], dataset, preparation.gaps, notes)
    return frame


def _bounds(text: str, index: pd.Index) -> tuple[object, object]:
    """The start of the row or the period that the text names, and the start of the next."""
    if not isinstance(index, pd.DatetimeIndex):
        if not re.fullmatch(r"[0-9]{1,9}", text):
            raise InputError(f"The data have no dates, so give a row number, not {quoted(text)}.")
        return int(text), int(text) + 1
    if quarter := re.fullmatch(r"([0-9]{4})[ -]?[Qq]([1-4])", text):
        month = np.datetime64(f"{quarter[1]}-01") + 3 * (int(quarter[2]) - 1)
        return month.astype("datetime64[us]"), (month + 3).astype("datetime64[us]")
    if re.fullmatch(r"[0-9]{4}(-\d\d(-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,6})?)?)?)?)?", text):
        try:
            when = np.datetime64(text)
            return when.astype("datetime64[us]"), (when + 1).astype("datetime64[us]")
        except ValueError:
            pass
    raise InputError(f"{quoted(text)} is not a date. Write 2008, 2008Q3, 2008-09 or 2008-09-15.")


def _check_cells(column: pd.Series, dataset: Dataset, gaps: str, notes: list[str]) -> None:
    subject, frequency = f"Column {quoted(column.name)}", dataset.frequency
    text = dataset.text_cells.get(str(column.name))
    if text is not None and len(text := text[text.index.isin(column.index)]):
        cells = (f"{quoted(cell, 30)} at {date_label(at, frequency)}" for at, cell in text.items())
        found = f"{subject} has text where a number should be: {listed(cells, len(text), 3)}."
        if gaps == "refuse":
            raise InputError(
                f"{found} Correct the file, or choose under “Gaps” on the Data page how to treat "
                "such cells as missing."
            )
        notes.append(f"{found} Such cells count as missing.")
    infinite = column.index[np.isinf(column)]
    if len(infinite):
        places = listed((date_label(at, frequency) for at in infinite), len(infinite))
        raise InputError(
            f"{subject} has an infinite value at {places}. Correct the file, or choose a date "
            "range without it."
        )
    if column.isna().all():
        present = dataset.frame[column.name].dropna().index
        cover = f" It covers {span_label(present, frequency)}." if len(present) else ""
        raise InputError(
            f"{subject} has no values in the chosen date range.{cover} Choose another range or "
            "column."
        )


def _at_one_frequency(
    frame: pd.DataFrame, frequency: str, preparation: Preparation, notes: list[str]
) -> tuple[pd.DataFrame, str]:
    own = {name: column_frequency(frame[name], frequency) for name in frame}
    target = preparation.frequency
    if target is None or set(own.values()) == {target}:
        found = set(own.values())
        if found == {frequency}:
            return frame, frequency
        if len(found) > 1 and found != _DAILY:
            each = listed((f"{quoted(name)} is {kind}" for name, kind in own.items()), len(own))
            raise InputError(
                f"The columns differ in frequency: {each}. Convert them to a common frequency on "
                "the Data page."
            )
        coarsest = max(found, key=list(FREQUENCIES).index)
        notes.append(f"The values are {coarsest}, in a table whose rows are {frequency}.")
        return frame.dropna(how="all"), coarsest
    converted = []
    for name, source in own.items():
        if source == target and target != "weekly":
            converted.append(frame[name].dropna())
            continue
        if target not in (source, *coarser_frequencies(source)):
            raise InputError(
                f"Column {quoted(name)} is {source}, so it cannot be made {target}. Keep its "
                "frequency, or choose a coarser one."
            )
        how = preparation.weekday, preparation.aggregate
        converted.append(convert(frame[name], source, target, *how, notes))
    unit = FREQUENCIES[target].unit
    period = f"week ending on {preparation.weekday}" if target == "weekly" else unit
    taken = AGGREGATES[preparation.aggregate].lower()
    notes.append(f"Converted to {target} data by the {taken} of each {period}.")
    frame = pd.concat(converted, axis=1, sort=True)
    if frame.isna().all().any():
        raise InputError(f"The data do not cover one whole {unit}. Choose a finer frequency.")
    return frame, infer_frequency(frame.index) if target == "daily" else target


def _transform(
    frame: pd.DataFrame, frequency: str, transform: str, minus: str | None
) -> pd.DataFrame:
    if "log" in transform:
        for name in frame:
            _require_positive(frame[name], frequency, minus)
        frame = pd.DataFrame(np.log(frame.to_numpy()), frame.index, frame.columns)
    if transform in ("level", "log"):
        return frame
    lag = FREQUENCIES[frequency].season if transform.startswith("seasonal") else 1
    if lag is None:
        raise InputError(
            f"The data are {frequency}, so they have no seasons to difference. Choose the plain "
            "difference or log growth."
        )
    if len(frame) <= lag:
        raise InputError(
            f"Column {quoted(frame.columns[0])} has {counted(len(frame), 'observation')}, too few "
            f"for a difference over {counted(lag, 'period')}. Choose a longer date range."
        )
    return frame.diff(lag).iloc[lag:] * (100 if "growth" in transform else 1)


def _require_positive(column: pd.Series, frequency: str, minus: str | None) -> None:
    bad = column[column <= 0]
    if len(bad):
        subject = quoted(column.name) + (f" minus {quoted(minus)}" if minus else "")
        more = f" (and is not positive at {len(bad) - 1:,} more)" if len(bad) > 1 else ""
        raise InputError(
            f"Logs need positive values, but column {subject} is {bad.iloc[0]:g} at "
            f"{date_label(bad.index[0], frequency)}{more}. Use the level or the difference, or a "
            "date range in which it is positive."
        )
