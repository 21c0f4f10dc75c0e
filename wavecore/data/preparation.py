"""From a dataset to the series that a test sees: dates, spikes, frequency, gaps, transformation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore.data.conversion import at_frequency, at_own_frequency
from wavecore.data.dataset import Dataset
from wavecore.data.gaps import span_label
from wavecore.data.labels import Label, label_of
from wavecore.data.remedies import PreparationError, Remedy
from wavecore.data.selection import check_cells, select
from wavecore.data.settings import Preparation
from wavecore.data.spikes import Spikes, set_aside
from wavecore.data.stretch import Coverage
from wavecore.data.transformation import (
    LABELS,
    SHORT_NAMES,
    TRANSFORMS,
    resolve,
    touched,
    transformed,
    unit_after,
)
from wavecore.data.wording import quoted
from wavecore.series.stale import find_stale

__all__ = ["TRANSFORMS", "Preparation", "Prepared", "prepare"]


@dataclass(frozen=True, eq=False)
class Prepared:
    """Columns without gaps, under their original names, and what was done to get them."""

    frame: pd.DataFrame
    frequency: str
    notes: tuple[str, ...]
    label: str
    """What the first column holds, such as "log of Real GDP"."""
    title: str
    """What is tested, such as "Italy, log, 2009–2012"."""
    transform: str
    """The transformation that was applied, which is never "auto"."""
    levels: pd.DataFrame
    """The rows of ``frame`` before the transformation."""
    whole: pd.DataFrame
    """The columns over the whole date range, untransformed and with NaN in the gaps."""
    gaps: tuple[tuple[Any, Any], ...]
    """The first and last index value of each gap."""
    stretch_note: str
    """One sentence to stand beside an answer if a rule for gaps changed the data, or else ""."""
    remedies: tuple[Remedy, ...]
    """Other ways to treat the gaps."""
    as_typed: pd.DataFrame
    """``frame`` with the spikes left in, except any that is not positive and would need a log."""
    spikes: Mapping[str, pd.Series]
    """For each column that had any set aside, the spikes as typed, untransformed and by date."""
    kept_spikes: Mapping[str, pd.Series]
    """The same for spikes that the user chose to keep."""
    spike_note: str
    """A sentence on the spikes, set aside or kept, or else ""."""
    spike_remedies: tuple[Remedy, ...]
    """The other way to treat them."""
    invented: pd.DataFrame
    """Which values of ``frame`` rest on a filled gap, or on what stands in for a spike."""
    filled: pd.DataFrame
    """Which of them rest on a filled gap."""
    stale: pd.DataFrame
    """Which values of ``frame`` are real, but lie in a stretch that barely moves."""
    labels: Mapping[str, Label]
    """The name of each column, and the unit of its ``levels``."""

    @property
    def series(self) -> pd.Series:
        return self.frame.iloc[:, 0]

    @property
    def unit(self) -> str:
        """The unit of the first column of ``frame``, or "" if it is unknown or a log."""
        return unit_after(self.transform, self.labels[self.frame.columns[0]].unit)

    @property
    def nobs(self) -> int:
        """The number of rows in which no value is invented."""
        return int((~self.invented.to_numpy().any(axis=1)).sum())

    @property
    def extent(self) -> str:
        """How many observations there are, and from when to when."""
        dated = self.frequency != "undated"
        count = f"{self.nobs:,} {f'{self.frequency} ' if dated else ''}observations"
        if filled := len(self.frame) - self.nobs:
            count += f" and {filled:,} filled in"
        return f"{count}, {span_label(self.frame.index, self.frequency)}" if dated else count


def prepare(
    dataset: Dataset, preparation: Preparation, columns: Sequence[str] | None = None
) -> Prepared:
    """Prepare the series under study, or else ``columns`` over their common span.

    The steps run in this order: date range, spikes, frequency, gaps, spread, transformation. The
    spread is not taken when the column to subtract is itself one of ``columns``. A problem that
    another preparation would cure raises ``PreparationError``, which names the changes.
    """
    notes: list[str] = []
    names = [preparation.column or dataset.frame.columns[0]] if columns is None else list(columns)
    minus = preparation.minus or None
    if minus in names:
        if columns is None:
            raise PreparationError(
                f"{quoted(minus)} minus itself is zero. Subtract another column.",
                [Remedy("Subtract nothing", {"minus": None})],
            )
        notes.append(f"No spread is taken, because {quoted(minus)} is one of the chosen columns.")
        minus = None
    needed = names if minus is None else [*names, minus]
    whole = select(dataset, needed, preparation.start, preparation.end)
    try:
        check_cells(whole, dataset, preparation, notes)
        versions = set_aside(whole, preparation)
        whole, frequency = _at_one_frequency(versions.chosen, dataset.frequency, preparation, notes)
        coverage = Coverage(whole, frequency, names, preparation)
        whole = coverage.whole
        stretch = coverage.close_gaps(notes)
        levels = _spread(stretch.frame, minus)
        transform = resolve(preparation.transform, levels, minus)
        frame = transformed(levels, frequency, transform, minus)
    except PreparationError as error:
        error.whole = _spread(whole, minus)
        raise

    def like_stretch(version: pd.DataFrame) -> pd.DataFrame:
        if version is versions.chosen:
            return stretch.frame
        converted, _ = _at_one_frequency(version, dataset.frequency, preparation, [])
        return converted.reindex(stretch.frame.index).mask(stretch.filled, stretch.frame)

    def in_frame(flags: np.ndarray) -> pd.DataFrame:
        """Flags on the values of the stretch, carried through the spread and the transformation."""
        if minus is not None:
            flags = flags[:, :-1] | flags[:, -1:]
        return pd.DataFrame(touched(flags, len(frame)), frame.index, frame.columns)

    typed = like_stretch(versions.typed)
    spikes = Spikes(typed, like_stretch(versions.smooth), preparation)
    labels = _labels(dataset, preparation, names, minus)
    spike_note = spikes.note(
        frequency, {x: label_of(dataset, x, preparation.labels) for x in needed}
    )
    notes += filter(None, [spike_note])
    if minus is not None:
        notes.append(f"Subtracted {quoted(minus)}, to give a spread.")
    subject = labels[names[0]].name
    bracketed = subject if minus is None or transform == "level" else f"({subject})"
    what = subject if len(names) == 1 else f"{len(names)} series"
    typed = _spread(typed, minus)
    stale = np.column_stack([find_stale(column) for column in stretch.frame.to_numpy().T])
    filled = in_frame(stretch.filled)
    return Prepared(
        frame=frame,
        frequency=frequency,
        notes=tuple(notes),
        label=LABELS[transform].format(bracketed),
        title=", ".join(filter(None, (what, SHORT_NAMES[transform], _years(frame.index)))),
        transform=transform,
        levels=levels.iloc[len(levels) - len(frame) :],
        whole=_spread(whole, minus),
        gaps=stretch.gaps,
        stretch_note=stretch.note,
        remedies=stretch.remedies,
        as_typed=_as_typed(typed, levels, frequency, transform) if spikes.aside.any() else frame,
        spikes=_by_column(typed, spikes.aside),
        kept_spikes=_by_column(typed, spikes.kept),
        spike_note=spike_note,
        spike_remedies=spikes.remedies(),
        invented=in_frame(stretch.filled | spikes.aside),
        filled=filled,
        stale=in_frame(stale) & ~filled.to_numpy(),
        labels=labels,
    )


def _labels(
    dataset: Dataset, preparation: Preparation, names: list[str], minus: str | None
) -> dict[str, Label]:
    labels = {name: label_of(dataset, name, preparation.labels) for name in names}
    if minus is None:
        return labels
    other = label_of(dataset, minus, preparation.labels)
    return {
        name: Label(f"{own.name} − {other.name}", own.unit if own.unit == other.unit else "")
        for name, own in labels.items()
    }


def _as_typed(
    typed: pd.DataFrame, levels: pd.DataFrame, frequency: str, transform: str
) -> pd.DataFrame:
    if "log" in transform:
        typed = typed.where(typed > 0, levels)
    return transformed(typed, frequency, transform)


def _by_column(typed: pd.DataFrame, flags: np.ndarray) -> dict[str, pd.Series]:
    """The flagged values of each column. A further column of flags is the one subtracted."""
    count = typed.shape[1]
    flags = flags[:, :count] | flags[:, count:].any(axis=1, keepdims=True)
    return {name: typed[name][own] for name, own in zip(typed, flags.T, strict=True) if own.any()}


def _at_one_frequency(
    frame: pd.DataFrame, frequency: str, preparation: Preparation, notes: list[str]
) -> tuple[pd.DataFrame, str]:
    if preparation.frequency is None:
        return at_own_frequency(frame, frequency, notes)
    return at_frequency(
        frame, frequency, preparation.frequency, preparation.weekday, preparation.aggregate, notes
    )


def _spread(frame: pd.DataFrame, minus: str | None) -> pd.DataFrame:
    return frame if minus is None else frame.drop(columns=minus).sub(frame[minus], axis=0)


def _years(index: pd.Index) -> str:
    if not isinstance(index, pd.DatetimeIndex):
        return f"observations {index[0]}–{index[-1]}"
    first, last = index[0].year, index[-1].year
    return str(first) if first == last else f"{first}–{last}"
