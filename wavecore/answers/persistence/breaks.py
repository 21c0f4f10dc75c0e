"""A series' breaks, with their dates, as a result that prints in words."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from wavecore.answers.persistence import wording
from wavecore.answers.persistence.treatment import Treated, treat
from wavecore.docstrings import shared_options
from wavecore.series.seasonal_adjustment import SeasonOption


@dataclass(frozen=True, eq=False, repr=False)
class Breaks:
    """What ``find_breaks`` returns. It is true if there are breaks, clear or possible."""

    treated: Treated

    def __bool__(self) -> bool:
        return bool(self.treated.breaks)

    @property
    def kind(self) -> str:
        return self.treated.breaks.kind

    @property
    def clear(self) -> bool:
        return self.treated.breaks.clear

    @property
    def positions(self) -> tuple[int, ...]:
        """Where each new stretch starts, counted from 0."""
        return self.treated.breaks.positions

    @property
    def dates(self) -> tuple[Any, ...]:
        """Each new stretch's first date, or without dates its first observation's number."""
        return tuple(self.treated.series.index[list(self.positions)])

    @property
    def ranges(self) -> tuple[tuple[Any, Any], ...]:
        """The earliest and the latest that each date may be, at about 95%."""
        index = self.treated.series.index
        return tuple((index[first], index[last]) for first, last in self.treated.breaks.ranges)

    @property
    def series(self) -> pd.Series:
        """The series as it was searched, after any logs and seasonal adjustment."""
        series = self.treated.series
        return pd.Series(series.values, series.index, name=series.name)

    @property
    def fitted(self) -> pd.Series:
        """Each stretch's mean or straight line, in the units of ``series``."""
        return pd.Series(self.treated.breaks.fitted, self.treated.series.index, name="fitted")

    @property
    def notes(self) -> tuple[str, ...]:
        steps = wording.treatment_steps(self.treated)
        return (*self.treated.series.notes, *(step.text for step in steps))

    def to_frame(self) -> pd.DataFrame:
        """A row for each break: its date, the range of that, and the fit on either side."""
        fitted = self.treated.breaks.fitted
        rows = [
            (date, *ends, fitted[at - 1], fitted[at])
            for date, ends, at in zip(self.dates, self.ranges, self.positions, strict=True)
        ]
        return pd.DataFrame(rows, columns=["date", "earliest", "latest", "before", "after"])

    def to_dict(self) -> dict[str, Any]:
        """Plain values, ready for JSON."""
        place = self.treated.series.place
        return {
            "kind": self.kind,
            "clear": self.clear,
            "dates": [place(at) for at in self.positions],
            "ranges": [[place(at) for at in ends] for ends in self.treated.breaks.ranges],
        }

    def __repr__(self) -> str:
        found = wording.break_dates(self.treated.breaks, self.treated.series)
        return " ".join([found, *self.notes])


@shared_options
def find_breaks(
    y: Any, *, transform: str = "level", season: SeasonOption = "auto", spikes: str = "auto"
) -> Breaks:
    """Find the shifts in level, or the bends in trend, between which a series is stationary.

    Up to four shifts or two bends are sought, at least a tenth of the sample apart. They must
    explain the series better than a random walk does, since every walk seems to have breaks.
    None is sought in fewer than 30 observations.

    Parameters
    ----------
    $y
    $transform
    $season
    $spikes

    Returns
    -------
    Breaks
        ``kind`` is "none", "shifts" or "bends". ``dates`` holds each new stretch's first date, and
        ``ranges`` the earliest and latest that each may be. Breaks that are not ``clear`` are only
        possible: a walk often looks as much like them. ``fitted`` is each stretch's mean or line.

    References
    ----------
    The rule is Wavecore's own. See Perron (1989) for the problem, Bai and Perron (2003) for the
    dating of several breaks, and Hansen (2000) for the ranges.

    Examples
    --------
    >>> import numpy as np, wavecore
    >>> noise = np.random.default_rng(1).normal(size=200)
    >>> found = wavecore.find_breaks(noise + 4 * (np.arange(1, 201) >= 120))
    >>> found.kind, found.dates, found.clear
    ('shifts', (120,), True)
    """
    return Breaks(treat(y, transform=transform, season=season, spikes=spikes))
